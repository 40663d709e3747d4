//! A function or parameter that cannot be parsed or evaluated.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::formula::FormulaError;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::error(
    "unreadable-formula",
    "A formula cannot be read",
    "The function or one of its parameters cannot be read, or its value cannot be worked out. \
     The entry is never used.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in Kind::MAPPINGS
        .into_iter()
        .flat_map(|kind| audit.registry.of_kind(kind))
    {
        let Err(error) = entry.function() else {
            continue;
        };
        let field = match error {
            FormulaError::Undefined(_) | FormulaError::Placeholder => continue,
            FormulaError::Parameter { .. } => Field::Parameters,
            _ => Field::Function,
        };
        if audit.is_sound(id) {
            audit
                .raise(&RULE, id, FormulaFault::Unusable(error.clone()))
                .in_field(field);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_field_at_fault_is_named() {
        let field = |conversion, message| {
            fires(
                &RULE,
                units("a b").converts(&[conversion]),
                "a → b",
                message,
            )
            .field
        };
        assert_eq!(field("a b 2*x +", "at character"), Some(Field::Function));
        assert_eq!(field("a b 2^3", "parameter a"), Some(Field::Parameters));
        spares(&RULE, units("a b").converts(&["a b 2**3"]));
    }
}
