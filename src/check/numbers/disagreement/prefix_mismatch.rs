//! A conversion and the stated sizes of its units, at odds with each other.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::error(
    "prefix-mismatch",
    "A factor disagrees with the prefixes",
    "A conversion disagrees with the prefixes of its units, or a unit's prefix disagrees with \
     the conversions round it.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn of_size(size: &str) -> Sketch {
        system_with("a").placed("a", "[1, 0]", size)
    }

    #[test]
    fn a_size_outweighs_one_conversion() {
        fires_with_fix(
            &RULE,
            of_size("1000").converts(&["a m 100"]),
            "a → m",
            "but 1000 m by the prefixes",
        );
        spares(&RULE, of_size("1000").converts(&["a m 1000"]));
    }

    #[test]
    fn two_conversions_outweigh_a_size() {
        let registry = of_size("100").converts(&["a m 1000", "m a 1/1000"]);
        fires_with_fix(&RULE, registry, "unit a", "but 1000 m by the other entries");
    }
}
