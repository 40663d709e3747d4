//! A scale that nothing leads to or from, or that is cut off from the base units.

use crate::check::audit::{Audit, Check};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;
use crate::convert::{Term, coherent_size};
use crate::model::EntryId;

pub const RULE: Rule = Rule::note(
    "no-route",
    "A scale is cut off from the others",
    "No conversion, cast or prefix leads to or from the scale, and it is not systematic, so its \
     values can be expressed in no other way. Or it has dimensions, but converts only with units \
     that are as far from the base units as it is.",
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
        } else if is_cut_off(audit, id) {
            audit.raise(&RULE, id, CareFault::NoRouteToBase);
        }
    }
}

/// Whether a ratio scale has dimensions, but no size in base units.
fn is_cut_off(audit: &Audit<'_>, scale: EntryId) -> bool {
    audit.registry.is_ratio(scale)
        && audit
            .sound_placement(scale)
            .is_some_and(|placement| !placement.dimensions.is_zero())
        && coherent_size(audit.converter.network(), &[Term::of(scale)]).is_none()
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
