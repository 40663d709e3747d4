//! A factor that is only rounded.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "rounded-factor",
    "A factor is rounded, though it has an exact value",
    "A factor differs from another route by no more than its written digits explain. Its \
     defining expression would make every route agree.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_exact_form_is_offered() {
        let finding = fires_with_fix(
            &RULE,
            units("a b").converts(&["a b 3.28084", "b a 0.3048"]),
            "a → b",
            "a ratio of 1.000000032",
        );
        assert_eq!(
            finding.corrected_value().unwrap().text,
            "the others imply y = (1/0.3048)·x"
        );
        spares(
            &RULE,
            units("a b").converts(&["a b 1/0.3048", "b a 0.3048"]),
        );
    }
}
