//! A scale that nothing leads to or from.

use crate::check::audit::{Audit, Check};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "no-route",
    "Nothing converts to or from a scale",
    "No conversion, cast or prefix leads to or from the scale, and it is not systematic, so its \
     values can be expressed in no other way.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let (registry, network) = (audit.registry, audit.converter.network());
    for (id, scale) in registry.scales() {
        let has_entry = registry
            .users(id)
            .iter()
            .any(|&user| registry[user].kind().is_mapping());
        if !scale.is_systematic && !has_entry && network.prefixes.steps(id).is_empty() {
            audit.raise(&RULE, id, CareFault::NoRoute);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn one_direction_is_enough() {
        fires(
            &RULE,
            units("a b c").converts(&["a b 2"]),
            "unit c",
            "nothing converts",
        );
        spares(&RULE, units("a b c").converts(&["a b 2", "b c 3"]));
        spares(&RULE, system_with(""));
    }
}
