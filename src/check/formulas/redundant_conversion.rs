//! An aspect-specific conversion that repeats a general one.

use super::shadowing;
use crate::check::audit::{Audit, Check};
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "redundant-conversion",
    "A conversion repeats a general one",
    "An aspect-specific conversion shadows an aspect-independent one with the same function. It \
     changes no result today, but a correction has to be made in both.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    shadowing::raise_where(audit, &RULE, |own, general| own == general);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_same_function_between_the_same_scales() {
        let with = |own| {
            units("a b")
                .aspects("span")
                .converts(&["a b 2"])
                .converts_under("span", own)
        };
        fires(&RULE, with("a b 4/2"), "a → b ⟨span⟩", "it shadows");
        spares(&RULE, with("b a 1/2"));
    }
}
