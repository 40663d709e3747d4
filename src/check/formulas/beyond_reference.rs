//! A function that the reference implementation has no way to express.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "beyond-reference",
    "The reference implementation cannot use a formula",
    "The function has a logarithm or a table, which the reference implementation lacks. The \
     registry loads there, but this entry fails when it is used.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_logarithm_but_not_a_power() {
        let scales = || units("a b").aspects("power").typed("a", "logarithmic");
        fires(
            &RULE,
            scales().converts_under("power", "b a 10*math.log10(x)"),
            "b → a ⟨power⟩",
            "math.log10",
        );
        spares(&RULE, scales().converts(&["a b 10**(x/10)"]));
    }
}
