//! After a merge with no conflict, each unit has the size that its side gave it, and nothing
//! converts that converted on neither side.

use proptest::prelude::*;

use super::Merge;
use crate::convert::Converter;
use crate::edit::define::UnitRequest;
use crate::model::Field;
use crate::number::Number;
use crate::store::merge::{Decisions, Sides};
use crate::store::{Folder, Layout, builtin};
use crate::testing::{register, reread, seeded, version_of};

/// Like units, rivals and unlike units, each with an aspect where the layout needs one.
const BUILT_IN_ANCHORS: [&str; 9] = ["m", "ft", "kg", "Hz", "Bq", "s^-1", "Gy/h", "Sv/h", "m/s^5"];
const REGISTER_ANCHORS: [&str; 3] = ["m", "ft", "kg"];

/// One side's unit `zk`: so many of an anchor, directly or by way of another new unit.
#[derive(Clone, Debug)]
struct Addition {
    anchor: prop::sample::Index,
    size: u8,
    by_way_of: Option<&'static str>,
    name: &'static str,
}

fn additions() -> impl Strategy<Value = Addition> {
    let by_way_of = prop::option::of(prop::sample::select(&["za", "zb"][..]));
    let name = prop::sample::select(&["zork", "zork", "zorkmid"][..]);
    (any::<prop::sample::Index>(), 1u8..3, by_way_of, name).prop_map(
        |(anchor, half, by_way_of, name)| Addition {
            anchor,
            size: 2 * half,
            by_way_of,
            name,
        },
    )
}

fn define(folder: &Folder, name: &str, symbol: &str, definition: String) -> Folder {
    let request = UnitRequest {
        name: name.into(),
        symbol: symbol.into(),
        definition,
        ..UnitRequest::default()
    };
    let proposal = request.propose(&version_of(folder), &Default::default());
    reread(&proposal.unwrap().version.folder)
}

impl Addition {
    fn made_to(&self, base: &Folder, anchor: &str) -> Folder {
        match self.by_way_of {
            None => define(base, self.name, "zk", format!("{} {anchor}", self.size)),
            Some(symbol) => {
                let step = define(base, symbol, symbol, format!("2 {anchor}"));
                define(
                    &step,
                    self.name,
                    "zk",
                    format!("{} {symbol}", self.size / 2),
                )
            }
        }
    }
}

/// The answer, or the results that are offered.
fn results(converter: &Converter, line: &str) -> Vec<Number> {
    let answers = match converter.evaluate(line, None) {
        Ok(answer) => vec![answer],
        Err(refusal) => Vec::from_iter(refusal.suggestions.into_iter().map(|offer| offer.answer)),
    };
    let numbers = answers.iter().filter_map(|answer| answer.token.number());
    numbers.cloned().collect()
}

#[test]
fn units_of_one_size_but_two_kinds_stay_apart() {
    let base = builtin::folder();
    let pairs = [
        ["2 Sv/h", "2 Gy/h"],
        ["2 Bq/kg", "2 Hz/kg"],
        ["2 Bq", "2 s^-1"],
        ["2 Sv", "2 m^2/s^2"],
        ["2 J", "2 kg·m^2/s^2"],
        ["2 W/kg", "2 VA/kg"],
        ["2 kelvin", "1 zk = 2 kelvin from 10 °C"],
    ];
    for pair in pairs.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        let [ours, theirs] = pair.map(|definition| define(base, "zork", "zk", definition.into()));
        let sides = Sides {
            base,
            ours: &ours,
            theirs: &theirs,
        };
        let merged = Merge::new(sides, &Decisions::default()).unwrap().folder;
        let units = merged
            .entries()
            .filter(|(_, entry)| entry.text(Field::Symbol) == "zk");
        assert_eq!(units.count(), 2, "{pair:?}");
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_clean_merge_keeps_each_size_and_joins_nothing_unlike(
        layout in prop::sample::select(vec![Layout::Concept, Layout::Org2025, Layout::Org2026]),
        additions in [additions(), additions()],
    ) {
        let (base, anchors) = match layout {
            Layout::Concept => (builtin::folder().clone(), &BUILT_IN_ANCHORS[..]),
            _ => (register(layout), &REGISTER_ANCHORS[..]),
        };
        let used = additions.each_ref().map(|addition| *addition.anchor.get(anchors));
        let [ours, theirs] = [0, 1].map(|side| additions[side].made_to(&base, used[side]));
        let sides = Sides { base: &base, ours: &ours, theirs: &theirs };
        let merge = Merge::new(sides, &Decisions::default()).unwrap();
        if !merge.conflicts.is_empty() {
            // Only two sizes or two names for a unit of one anchor are in dispute.
            let [own, other] = additions.each_ref().map(|addition| (addition.size, addition.name));
            prop_assert!(used[0] == used[1] && own != other);
            return Ok(());
        }
        let merged = version_of(&reread(&merge.folder)).converter;
        for (addition, anchor) in additions.iter().zip(used) {
            let sizes = results(&merged, &format!("1 zk to {anchor}"));
            prop_assert!(sizes.contains(&i64::from(addition.size).into()), "{sizes:?}");
        }
        let before = version_of(&base).converter;
        for [from, to] in [used, [used[1], used[0]]] {
            let line = format!("1 {from} to {to}");
            prop_assert_eq!(results(&merged, &line), results(&before, &line));
            prop_assert_eq!(merged.evaluate(&line, None).is_ok(), before.evaluate(&line, None).is_ok());
        }
    }
}
