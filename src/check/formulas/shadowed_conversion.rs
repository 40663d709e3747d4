//! An aspect-specific conversion that replaces a general one.

use super::shadowing;
use crate::check::audit::{Audit, Check};
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::warning(
    "shadowed-conversion",
    "One conversion overrides another with a different result",
    "An aspect-specific conversion joins the same scales as an aspect-independent one, and \
     replaces it with another function under that aspect. Then the general one is not general.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    shadowing::raise_where(audit, &RULE, |own, general| own != general);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn another_function_between_the_same_scales() {
        // Curves are held against no route, so no other rule speaks first.
        let with = |own| {
            let scales = units("a b c").aspects("span").typed("a", "logarithmic");
            scales.converts(&["a b 10**x"]).converts_under("span", own)
        };
        fires(&RULE, with("a b 2*x"), "a → b ⟨span⟩", "it shadows");
        spares(&RULE, with("a c 2*x"));
    }
}
