//! Entries that join different dimensions.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::bridges::{self, Clash};
use crate::check::audit::{Audit, Check};
use crate::check::fault::{NumberFault, Objection};
use crate::check::rule::Rule;
use crate::model::{EntryId, Field, Placement};
use crate::sorting::Arrange;

pub const RULE: Rule = Rule::error(
    "dimension-mismatch",
    "Dimensions disagree",
    "A conversion joins units of different dimensions, directly or through units that state none, \
     a prefixed unit has other dimensions than its root, or a scale is said to express an aspect of other dimensions. Only a \
     physical constant, under an aspect, may bridge dimensions.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// For each entry that states dimensions, who agrees and who does not.
#[derive(Default)]
struct Ballot(BTreeMap<EntryId, Votes>);

#[derive(Default)]
struct Votes {
    support: usize,
    /// Each with the entry that raises it.
    objections: Vec<(EntryId, Objection)>,
}

impl Ballot {
    fn vote(
        &mut self,
        about: &Placement,
        witness: EntryId,
        agrees: bool,
        objection: impl FnOnce() -> Objection,
    ) {
        let votes = self.0.entry(about.stated_by).or_default();
        if agrees {
            votes.support += 1;
        } else {
            votes.objections.push((witness, objection()));
        }
    }
}

fn run(audit: &mut Audit<'_>) {
    let mut ballot = Ballot::default();
    let clashes = poll_conversions(audit, &mut ballot);
    for (scale, _) in audit.registry.scales() {
        if let Some(own) = audit.sound_placement(scale) {
            poll_root(audit, &mut ballot, scale, own);
            poll_aspects(audit, &mut ballot, scale, own);
        }
    }
    blame_units(audit, ballot);
    for clash in clashes.into_iter().chain(bridges::clashes(audit)) {
        blame_conversion(audit, &clash);
    }
}

/// Only a factor under an aspect, or in a cast, may be a constant with dimensions of its own.
fn poll_conversions<'a>(audit: &Audit<'a>, ballot: &mut Ballot) -> Vec<Clash<'a>> {
    let mut clashes = Vec::new();
    for (mapping, function) in audit.sound_functions() {
        let (Some(from), Some(to)) = (
            audit.sound_placement(mapping.from),
            audit.sound_placement(mapping.to),
        ) else {
            continue;
        };
        let has_no_constant =
            mapping.is_general() || function.line().is_some_and(|line| line.factor.is_one());
        if from.system != to.system || !has_no_constant {
            continue;
        }
        let agrees = from.has_dimensions_of(to);
        for (own, other, scale) in [(from, to, mapping.to), (to, from, mapping.from)] {
            ballot.vote(own, mapping.id, agrees, || Objection::ConvertsWith {
                scale,
                dimensions: other.system_dimensions(),
            });
        }
        if !agrees {
            clashes.push(Clash { mapping, from, to });
        }
    }
    clashes
}

fn poll_root(audit: &Audit<'_>, ballot: &mut Ballot, scale: EntryId, own: &Placement) {
    if let Some(root) = audit.converter.network().prefixes.root(scale)
        && let Some(other) = audit.sound_placement(root.scale)
    {
        let agrees = own.has_dimensions_of(other) || own.system != other.system;
        ballot.vote(own, root.scale, agrees, || {
            Objection::Root(other.system_dimensions())
        });
    }
}

fn poll_aspects(audit: &Audit<'_>, ballot: &mut Ballot, scale: EntryId, own: &Placement) {
    let registry = audit.registry;
    let aspects: Vec<_> = registry
        .declared_aspects(scale)
        .filter(|&aspect| audit.is_sound(aspect))
        .collect();
    if aspects.is_empty() {
        return;
    }
    let Some(restated) = registry.in_base_dimensions(&own.system_dimensions()) else {
        return;
    };
    for aspect in aspects {
        if let Some(dimension) = registry.aspect_dimension(aspect) {
            ballot.vote(own, aspect, dimension == restated, || {
                Objection::Expresses { aspect, dimension }
            });
        }
    }
}

/// A unit is at fault if its root or an aspect objects, or if conversions outvote it.
fn blame_units(audit: &mut Audit<'_>, ballot: Ballot) {
    let registry = audit.registry;
    let mut suspects: Vec<_> = ballot
        .0
        .into_iter()
        .filter(|(_, votes)| !votes.objections.is_empty())
        .collect();
    // Those with most against them go first, and take the objections that they explain with them.
    suspects.arrange_by_key(|(id, votes)| {
        (
            votes.support as isize - votes.objections.len() as isize,
            *id,
        )
    });
    let mut explained = FxHashSet::default();
    for (
        id,
        Votes {
            support,
            mut objections,
        },
    ) in suspects
    {
        objections.retain(|(witness, _)| {
            !explained.contains(witness)
                && registry
                    .placement(*witness)
                    .is_none_or(|own| audit.is_sound(own.stated_by))
        });
        let is_outvoted = objections.len() > support.max(1);
        let is_conversion = |witness: &EntryId| registry.mapping(*witness).is_some();
        let decisive = match objections
            .iter()
            .find(|(witness, _)| !is_conversion(witness))
        {
            None if is_outvoted => objections.first(),
            other => other,
        };
        let (Some((_, objection)), Some(own)) = (decisive, registry.stated_placement(id)) else {
            continue;
        };
        let witnesses = || objections.iter().map(|(witness, _)| *witness);
        if is_outvoted {
            explained.extend(witnesses().filter(is_conversion));
        }
        let fault = NumberFault::OwnDimensions {
            stated: own.system_dimensions(),
            objection: objection.clone(),
        };
        audit
            .raise(&RULE, id, fault)
            .in_field(Field::Dimensions)
            .witnessed_by(witnesses());
    }
}

/// Unless one of its units has taken the blame.
fn blame_conversion(audit: &mut Audit<'_>, Clash { mapping, from, to }: &Clash<'_>) {
    if [mapping.id, from.stated_by, to.stated_by]
        .iter()
        .all(|&id| audit.is_sound(id))
    {
        let inverses: Vec<_> = audit
            .registry
            .inverses(mapping)
            .map(|inverse| inverse.id)
            .collect();
        audit.distrust(inverses.iter().copied());
        let fault = NumberFault::JoinsDimensions {
            from: from.system_dimensions(),
            to: to.system_dimensions(),
        };
        audit
            .raise(&RULE, mapping.id, fault)
            .witnessed_by([from.stated_by, to.stated_by])
            .entries
            .extend(inverses);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn only_a_constant_under_an_aspect_bridges_dimensions() {
        fires(
            &RULE,
            system_with("").converts(&["m s 3"]),
            "m → s",
            "it joins the dimensions m and s",
        );
        spares(
            &RULE,
            system_with("")
                .aspects("delay")
                .converts_under("delay", "m s 3"),
        );
    }

    #[test]
    fn dimensions_are_carried_through_units_that_have_none() {
        let lengths = || system_with("a b").converts(&["a m 2", "b m 4", "b a 2"]);
        fires(
            &RULE,
            lengths().converts(&["b s 3"]),
            "b → s",
            "it joins the dimensions m and s",
        );
        spares(&RULE, lengths());
        let converter =
            crate::testing::version_of(&lengths().converts(&["b s 3"]).into()).converter;
        assert!(converter.evaluate("1 m to s", None).is_err());

        let under_two = system_with("a")
            .aspects("length time")
            .converts_under("length", "a m 2");
        fires(
            &RULE,
            under_two.converts_under("time", "a s 3"),
            "a → s ⟨time⟩",
            "joins the dimensions",
        );

        let under_length = || {
            let sketch = system_with("a").aspects("length");
            (sketch.converts_under("length", "m a 2")).converts_under("length", "a s 3")
        };
        fires(
            &RULE,
            under_length(),
            "a → s ⟨length⟩",
            "joins the dimensions",
        );
        let converter = crate::testing::version_of(&under_length().into()).converter;
        assert!(converter.evaluate("1 m to s", None).is_err());
    }

    #[test]
    fn a_unit_that_its_conversions_outvote_is_blamed() {
        let with = |dimensions| {
            let lengths = system_with("a b")
                .placed("a", dimensions, "2")
                .placed("b", "[1, 0]", "4");
            lengths.converts(&["a m 2", "a b 1/2", "b m 4"])
        };
        fires(
            &RULE,
            with("[2, 0]"),
            "unit a",
            "are m², but it converts with m",
        );
        spares(&RULE, with("[1, 0]"));
    }
}
