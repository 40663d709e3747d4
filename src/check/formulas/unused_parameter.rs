//! A parameter that the function does not mention.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{FormulaFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::warning(
    "unused-parameter",
    "A parameter is never used",
    "A parameter is given that the function never uses. Whoever changes it will expect an \
     effect, and get none.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (mapping, _) in audit.sound_functions() {
        let mut source = audit.registry[mapping.id].source();
        let unused: Vec<_> = source
            .unused_parameters()
            .into_iter()
            .map(String::from)
            .collect();
        if !unused.is_empty() {
            source
                .parameters
                .retain(|(name, _)| !unused.iter().any(|own| own == name));
            audit
                .raise(&RULE, mapping.id, FormulaFault::UnusedParameters(unused))
                .in_field(Field::Parameters)
                .offer(
                    Remedy::RemoveParameters,
                    [Repair::SetFunction(mapping.id, source)],
                );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_letter_within_a_name_is_no_use() {
        let with = |function| {
            units("a b")
                .converts(&["a b 2"])
                .with(Field::Function, text(function))
        };
        fires_with_fix(
            &RULE,
            with("lambda x: number.pi*x"),
            "a → b",
            "the parameter “a”",
        );
        spares(&RULE, with("lambda x: number.pi*x/a"));
    }
}
