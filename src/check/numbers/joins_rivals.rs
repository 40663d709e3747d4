//! Conversions that lead from a scale to its rival, as from the hertz to the becquerel.

use rustc_hash::FxHashSet;

use crate::check::audit::{Audit, Check};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::model::{EntryId, Mapping};

/// How many scales that list no aspects are followed from one that does.
const MAX_FOLLOWED: usize = 200;

pub const RULE: Rule = Rule::error(
    "joins-rivals",
    "A conversion joins rivals",
    "Conversions that hold under any aspect lead from one scale to another, and the two list no \
     aspect in common, as hertz and becquerel do. Only a cast may do that.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (from, _) in audit.registry.scales() {
        if audit.covers(from)
            && let Some(mapping) = way_to_rival(audit, from)
        {
            let inverses = Vec::from_iter(audit.registry.inverses(mapping).map(|own| own.id));
            audit.distrust(inverses.iter().copied());
            let fault = NumberFault::JoinsRivals {
                from,
                to: mapping.to,
            };
            audit
                .raise(&RULE, mapping.id, fault)
                .entries
                .extend(inverses);
        }
    }
}

/// The conversion that arrives at a rival of `scale`.
fn way_to_rival<'a>(audit: &Audit<'a>, scale: EntryId) -> Option<&'a Mapping> {
    let network = audit.converter.network();
    let mut pending = vec![(scale, network.carried_over(None, scale)?)];
    let mut seen = FxHashSet::from_iter([scale]);
    while let Some((from, start)) = pending.pop().filter(|_| seen.len() < MAX_FOLLOWED) {
        let leaving = audit.registry.leaving(from).iter();
        for mapping in leaving.filter(|own| own.is_general() && audit.is_sound(own.id)) {
            if network.leads_to_rival(start, mapping.to) {
                return Some(mapping);
            }
            let onward = network.carried_over(Some(start), mapping.to);
            if let Some(start) = onward.filter(|start| start.scale == scale)
                && seen.insert(mapping.to)
            {
                pending.push((mapping.to, start));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::{Field, Value};
    use crate::testing::version_of;

    #[test]
    fn a_unit_between_two_rivals_is_reported_and_not_crossed() {
        let with = |aspect_of_b| {
            let listing = |aspect| Value::List(vec![link(&format!("ml_{aspect}"))]);
            (units("a b c").aspects("frequency activity"))
                .on_scale("a", Field::Aspects, listing("frequency"))
                .on_scale("b", Field::Aspects, listing(aspect_of_b))
                .converts(&["a c 2", "c a 1/2", "c b 1/2", "b c 2"])
        };
        let converts = |aspect| {
            let converter = version_of(&with(aspect).into()).converter;
            converter.evaluate("1 a to b", None).is_ok()
        };
        fires(&RULE, with("activity"), "c → b", "from unit a to unit b");
        spares(&RULE, with("frequency"));
        assert!(converts("frequency") && !converts("activity"));
    }
}
