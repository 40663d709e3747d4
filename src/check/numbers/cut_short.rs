//! Numbers that the other rules gave up on.

use crate::check::audit::Audit;
use crate::check::fault::{NumberFault, Unfinished};
use crate::check::rule::Rule;
use crate::model::EntryId;

pub const RULE: Rule = Rule::warning(
    "cut-short",
    "A check could not be finished",
    "A part of the registry was too large or too tangled to be checked in full, so it may hold \
     further errors, or have one blamed on the wrong entry.",
);

/// `entry` is one in the part that was given up on.
pub fn raise(audit: &mut Audit<'_>, entry: EntryId, unfinished: Unfinished) {
    audit.raise(&RULE, entry, NumberFault::Unfinished(unfinished));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    /// A ring of 14 units whose factors go up seven times, and down again.
    fn ring(exponent: i32) -> Sketch {
        let names: Vec<_> = ('a'..='n').collect();
        let conversion = |index: usize| {
            let sign = if index < 7 { 1 } else { -1 };
            format!(
                "{} {} 1e{}",
                names[index],
                names[(index + 1) % 14],
                sign * exponent
            )
        };
        let conversions: Vec<_> = (0..14).map(conversion).collect();
        let conversions: Vec<_> = conversions.iter().map(String::as_str).collect();
        units("a b c d e f g h i j k l m n").converts(&conversions)
    }

    #[test]
    fn a_cycle_whose_product_is_past_the_limit_on_numbers() {
        fires(&RULE, ring(900), "a → b", "grow too large");
        spares(&RULE, ring(90));
    }
}
