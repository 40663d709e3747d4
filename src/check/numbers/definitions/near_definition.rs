//! A factor that is a little off a definition, for a reason that is seldom a mistake.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "near-definition",
    "A factor is close to the unit's definition",
    "The factor is off by as little as cut digits or a rounded part would explain, or it is that \
     of a variant within 1 % that the labels allow, as the survey acre's is for “acre”.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_value_of_a_close_variant_under_the_plain_name() {
        let foot = |metres| labelled("foot", "ft", "metre", "m", metres);
        let finding = fires(&RULE, foot("1200/3937"), "ft → m", "0.3048 m");
        let mut details = finding.details.iter();
        assert!(details.any(|detail| detail.text.contains("that of US survey foot")));
        spares(&RULE, foot("0.3048"));
    }
}
