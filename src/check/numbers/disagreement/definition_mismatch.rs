//! A unit that is at odds with the built-in definition of it.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::error(
    "definition-mismatch",
    "A factor differs from the unit's definition",
    "A factor, prefix or dimension disagrees with the built-in registry's definition of the \
     unit, which is recognised by its UUID, by the curator, or by two or more of its labels.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::Folder;

    fn with_pound(kilograms: &str) -> Folder {
        let (builtin, path) = (&crate::edit::Version::builtin().folder, "conversion/mass");
        let there = replaced(builtin, path, "\"0.45359237\"", &format!("\"{kilograms}\""));
        replaced(
            &there,
            path,
            "\"1/0.45359237\"",
            &format!("\"1/({kilograms})\""),
        )
    }

    #[test]
    fn a_factor_and_its_inverse_may_both_be_wrong() {
        fires_with_fix(
            &RULE,
            with_pound("0.5"),
            "lb → kg",
            "but 0.45359237 kg by definition",
        );
        spares(&RULE, with_pound("7000*0.00006479891"));
    }
}
