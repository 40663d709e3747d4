//! A name in a function that stands for nothing.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::formula::FormulaError;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::error(
    "undefined-parameter",
    "A formula uses a name that has no value",
    "The function uses a name that is neither one of its parameters nor a known constant. The \
     entry is never used.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in Kind::MAPPINGS
        .into_iter()
        .flat_map(|kind| audit.registry.of_kind(kind))
    {
        if let Err(error @ FormulaError::Undefined(_)) = entry.function()
            && audit.is_sound(id)
        {
            audit
                .raise(&RULE, id, FormulaFault::Unusable(error.clone()))
                .in_field(Field::Parameters);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_constant_needs_no_parameter() {
        fires(
            &RULE,
            units("a b").converts(&["a b k*x"]),
            "a → b",
            "“k” is neither a parameter",
        );
        spares(&RULE, units("a b").converts(&["a b si.k*x"]));
    }
}
