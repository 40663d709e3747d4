//! A conversion that is filed under an aspect of other dimensions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Evidence, NumberFault};
use crate::check::rule::Rule;
use crate::model::{EntryId, Field, Placement};
use crate::sorting::Arrange;

pub const RULE: Rule = Rule::warning(
    "aspect-mismatch",
    "A scale does not have the dimensions of its aspect",
    "Most conversions under the aspect are between scales of one dimension, and this one has \
     another. It is probably filed under the wrong aspect.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// One end of a conversion under an aspect.
struct ConversionEnd<'a> {
    conversion: EntryId,
    placement: &'a Placement,
}

fn run(audit: &mut Audit<'_>) {
    for ((aspect, _), mut ends) in ends_by_aspect_and_system(audit) {
        ends.arrange_by_key(|end| &end.placement.dimensions.0);
        let mut groups: Vec<_> = ends
            .chunk_by(|a, b| a.placement.dimensions == b.placement.dimensions)
            .collect();
        groups.arrange_by_key(|group| Reverse(group.len()));
        let majority = groups[0];
        for group in groups.iter().filter(|group| group.len() < majority.len()) {
            let [own, usual] = [group, majority].map(|ends| ends[0].placement.system_dimensions());
            let fault = NumberFault::OddAmongAspect { aspect, own, usual };
            let raised = audit
                .raise(&RULE, group[0].conversion, fault)
                .in_field(Field::Aspect);
            raised
                .evidence
                .push(Evidence::Elsewhere(majority[0].conversion));
            raised
                .entries
                .extend(group.iter().map(|end| end.conversion));
            raised.entries.dedup();
        }
    }
}

/// Leaves out aspects such as photon energy, which span several dimensions on purpose.
fn ends_by_aspect_and_system<'a>(
    audit: &Audit<'a>,
) -> BTreeMap<(EntryId, EntryId), Vec<ConversionEnd<'a>>> {
    let mut ends = BTreeMap::<_, Vec<_>>::new();
    let mut bridging = FxHashSet::default();
    for (mapping, _) in audit.sound_conversions() {
        let Some(aspect) = mapping.from_aspect else {
            continue;
        };
        let placements = [mapping.from, mapping.to].map(|scale| audit.sound_placement(scale));
        if let [Some(from), Some(to)] = placements
            && from.system == to.system
            && from.dimensions != to.dimensions
        {
            bridging.insert(aspect);
        }
        for placement in placements.into_iter().flatten() {
            ends.entry((aspect, placement.system))
                .or_default()
                .push(ConversionEnd {
                    conversion: mapping.id,
                    placement,
                });
        }
    }
    ends.retain(|(aspect, _), _| !bridging.contains(aspect));
    ends
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_odd_one_out_is_named() {
        let with_time_under = |aspect| {
            let lengths = system_with("a b h")
                .aspects("span wait")
                .converts_under("span", "a m 2")
                .converts_under("span", "b m 3");
            lengths.converts_under(aspect, "h s 3600")
        };
        fires(
            &RULE,
            with_time_under("span"),
            "h → s ⟨span⟩",
            "are s, but elsewhere span is m",
        );
        spares(&RULE, with_time_under("wait"));
    }
}
