//! A conversion that is at odds with a chain of others.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::error(
    "route-mismatch",
    "Two routes give different results",
    "A conversion disagrees with another route between the same scales. The one that most other \
     entries contradict is named.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_wrong_factor_is_blamed_by_majority_even_if_its_inverse_agrees() {
        let square = || {
            let sides = units("a b c d")
                .converts(&["a b 2", "b a 1/2", "b c 3", "c b 1/3", "c d 5", "d c 1/5"]);
            sides.converts(&["b d 15", "d b 1/15", "a c 6", "c a 1/6"])
        };
        let message = "1 a is 300 d here, but 30 d by another route (a ratio of 10)";
        let finding = fires_with_fix(
            &RULE,
            square().converts(&["a d 300", "d a 1/300"]),
            "a → d",
            message,
        );
        assert_eq!(
            (finding.message.as_str(), finding.entries.len()),
            (message, 2)
        );
        spares(&RULE, square().converts(&["a d 30", "d a 1/30"]));
    }

    #[test]
    fn a_cycle_of_any_length_is_closed() {
        let ring = |last| {
            units("a b c d e f g h").converts(&[
                "a b 2", "b c 2", "c d 2", "d e 2", "e f 2", "f g 2", "g h 2", last,
            ])
        };
        assert_eq!(
            fires(&RULE, ring("h a 1/127"), "h → a", "the evidence is even")
                .witnesses
                .len(),
            7
        );
        spares(&RULE, ring("h a 1/128"));
    }

    #[test]
    fn a_mistake_in_as_many_copies_as_the_truth_gets_no_fix() {
        // Two pairs of equal units. Each conversion between the pairs is at odds with the one back.
        let pairs = units("a b c d")
            .converts(&[
                "a c 2", "a d 2", "b c 2", "b d 2", "c a 2", "d a 2", "c b 2", "d b 2",
            ])
            .converts(&["a b 1", "b a 1", "c d 1", "d c 1"]);
        let found = findings(&RULE, &pairs.into());
        assert!(!found.is_empty());
        for finding in found {
            assert!(
                finding.fix.is_none() && finding.message.contains("the evidence is even"),
                "{finding:#?}"
            );
        }
    }
}
