//! What else stays when a record is kept that one side has deleted.

use rustc_hash::FxHashSet;

use super::conflict::{Sides, Winner};
use super::element::{Element, Elements};
use super::verdicts::{Survivor, Verdicts};

/// A record with the side that still has it.
pub type OneSided<'a> = (Winner, &'a Element<'a>);

/// A kept scale needs its unit, and a kept unit is of no use without the scales and conversions that
/// were deleted with it. `dropped` are the records whose deletion nobody has disputed.
pub fn revive<'a>(
    elements: &'a Sides<Elements<'a>>,
    verdicts: &mut Verdicts<'a>,
    mut kept: Vec<OneSided<'a>>,
    dropped: &[OneSided<'a>],
) {
    let mut units = FxHashSet::default();
    while !kept.is_empty() {
        while let Some((keeper, element)) = kept.pop() {
            let survivor = Survivor::as_it_is(keeper, element);
            verdicts.outcomes.insert(&element.key, survivor);
            units.extend(element.is_of_a_unit().then_some(&element.key));
            let needs = elements.of(keeper).linked_from(element);
            let missing = needs.filter(|own| !verdicts.outcomes.contains_key(&own.key));
            kept.extend(missing.map(|own| (keeper, own)));
        }
        let has_lost_its_cause = |&(keeper, element): &OneSided<'a>| {
            let needs = elements.of(keeper).linked_from(element);
            let needs: Vec<_> = needs.filter(|own| own.is_of_a_unit()).collect();
            !verdicts.outcomes.contains_key(&element.key)
                && needs.iter().any(|own| units.contains(&own.key))
                && needs
                    .iter()
                    .all(|own| verdicts.outcomes.contains_key(&own.key))
        };
        if !units.is_empty() {
            kept.extend(dropped.iter().copied().filter(has_lost_its_cause));
        }
    }
}
