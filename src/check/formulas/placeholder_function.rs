//! An entry whose function has no formula yet.

use crate::check::{Audit, Rule, Severity};
use crate::formula::FormulaError;
use crate::model::Field;

pub const RULE: Rule = Rule::new("placeholder-function", Severity::Note, run, EXPLANATION);

const EXPLANATION: &str = "The entry names a function that has no formula yet. A request that needs it is refused; it is \
    never taken for the identity.";

fn run(audit: &mut Audit<'_>) {
    for mapping in audit.registry.mappings() {
        if let Err(error @ FormulaError::Placeholder) = audit.registry[mapping.id].function() {
            audit.report(&RULE, mapping.id, Some(Field::Function), error.to_string());
        }
    }
}
