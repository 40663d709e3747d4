//! An entry whose function has no formula yet.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::formula::FormulaError;
use crate::model::Field;

pub const RULE: Rule = Rule::note(
    "placeholder-function",
    "A function has no formula",
    "The entry names a function that has no formula yet. A request that needs it is refused; it \
     is never taken for the identity.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for mapping in audit.registry.mappings() {
        if let Err(error @ FormulaError::Placeholder) = audit.registry[mapping.id].function() {
            audit
                .raise(&RULE, mapping.id, FormulaFault::Unusable(error.clone()))
                .in_field(Field::Function);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_identity_is_no_placeholder() {
        fires(
            &RULE,
            units("a b").converts(&["a b ml_math.undefined(x)"]),
            "a → b",
            "a placeholder",
        );
        spares(&RULE, units("a b").converts(&["a b x"]));
    }
}
