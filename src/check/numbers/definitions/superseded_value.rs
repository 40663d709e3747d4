//! A measured value that a later adjustment has replaced.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "superseded-value",
    "A factor is an outdated measured value",
    "The unit is or was measured, and the factor is within 10 parts per million of today's value. \
     It was probably right for an earlier adjustment of the constants.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    /// The first value is that of CODATA 2010.
    #[test]
    fn an_electronvolt_from_before_2019() {
        let electronvolt = |joules| labelled("electronvolt", "eV", "joule", "J", joules);
        fires(
            &RULE,
            electronvolt("1.602176565E-19"),
            "eV → J",
            "by today's value",
        );
        spares(&RULE, electronvolt("1.602176634E-19"));
    }
}
