//! A conversion that is at odds with its inverse alone.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::error(
    "inverse-mismatch",
    "A conversion and its inverse disagree",
    "A conversion and its inverse do not undo each other.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn one_against_one_is_even_evidence() {
        fires(
            &RULE,
            units("a b").converts(&["a b 2", "b a 2"]),
            "b → a",
            "the evidence is even",
        );
        spares(&RULE, units("a b").converts(&["a b 2", "b a 0.5"]));
    }

    #[test]
    fn more_than_rounding_explains() {
        fires(
            &RULE,
            units("a b").converts(&["a b 3.29084", "b a 0.3048"]),
            "b → a",
            "by its inverse",
        );
    }
}
