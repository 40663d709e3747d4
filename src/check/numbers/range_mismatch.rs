//! A wrap onto a range that is not that of its target.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::check::audit::{Audit, Check};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::formula::Shape;
use crate::model::{EntryId, Field};
use crate::number::WrapRange;

pub const RULE: Rule = Rule::error(
    "range-mismatch",
    "A function wraps into the wrong range",
    "A function wraps its result into another range than the target scale has, by its own \
     account or by that of most entries that lead to it.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

/// The most wraps that stand for election as the commonest.
const MAX_CANDIDATES: usize = 100;

fn run(audit: &mut Audit<'_>) {
    let mut wraps_onto = BTreeMap::<_, Vec<_>>::new();
    for (mapping, function) in audit.sound_functions() {
        if let Shape::Wrapped { range, .. } = function.shape() {
            wraps_onto
                .entry(mapping.to)
                .or_default()
                .push((mapping.id, range));
        }
    }
    for (scale, wraps) in wraps_onto {
        let Some(due) = audit
            .registry
            .stated_range(scale)
            .or_else(|| commonest(&wraps))
        else {
            continue;
        };
        for (id, own) in wraps {
            if audit.registry.is_ratio(scale) {
                audit
                    .raise(&RULE, id, NumberFault::WrapOntoRatio)
                    .in_field(Field::To)
                    .witnessed_by([scale]);
            } else if !own.equals(&due) {
                let fault = NumberFault::OtherRange {
                    own: own.clone(),
                    due: due.clone(),
                };
                audit
                    .raise(&RULE, id, fault)
                    .in_field(Field::Parameters)
                    .witnessed_by([scale]);
            }
        }
    }
}

/// Of equally common ranges, the first.
fn commonest(wraps: &[(EntryId, &WrapRange)]) -> Option<WrapRange> {
    let ranges = || wraps.iter().map(|(_, range)| *range);
    ranges()
        .take(MAX_CANDIDATES)
        .min_by_key(|&range| Reverse(ranges().filter(|&other| other == range).count()))
        .cloned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn wrapping(scale_type: &str, bounds: &str) -> Sketch {
        let scales = units("a b")
            .aspects("turn")
            .typed("b", scale_type)
            .on_scale("b", Field::Range, words("0 360"));
        scales.casts(
            "",
            "turn",
            &format!("a b ml_math.bounded_convert(x,1,{bounds})"),
        )
    }

    #[test]
    fn a_wrap_has_the_range_of_its_target() {
        let title = "a ⟨no aspect⟩ → b ⟨turn⟩";
        fires(
            &RULE,
            wrapping("bounded", "-180,180"),
            title,
            "into [-180, 180), but the range of the target is [0, 360)",
        );
        spares(&RULE, wrapping("bounded", "0,720/2"));
    }

    #[test]
    fn a_ratio_scale_has_no_range() {
        fires(
            &RULE,
            wrapping("ratio", "0,360"),
            "a ⟨no aspect⟩ → b ⟨turn⟩",
            "the target is a ratio scale",
        );
    }
}
