//! A cast that disagrees with the conversions between its scales.

use super::cut_short;
use crate::check::Confirmation;
use crate::check::audit::{Audit, Check};
use crate::check::fault::{Evidence, Leg, NumberFault, Remedy, Unfinished};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::convert::{Hop, line_of};
use crate::formula::Affine;
use crate::model::{EntryId, Field, Mapping};
use crate::work::Budget;

pub const RULE: Rule = Rule::error(
    "cast-mismatch",
    "A cast disagrees with the conversions",
    "The cast gives another number than the conversions between the same scales do, or, if it \
     only adds an aspect, than their prefixes do.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

/// What other entries make of a cast's two scales.
struct Implied {
    line: Affine,
    /// Empty if the line follows from the sizes of the two.
    hops: Vec<Hop>,
}

/// The most entries that the searches for chains look at, in any registry and for each cast.
const BUDGET: usize = 2_000_000;
const BUDGET_PER_CAST: usize = 100;

fn run(audit: &mut Audit<'_>) {
    let mut casts = audit.sound_functions();
    casts.retain(|(mapping, _)| mapping.is_cast);
    let budget = &mut Budget::new(BUDGET + BUDGET_PER_CAST * casts.len());
    for (done, &(cast, function)) in casts.iter().enumerate() {
        if budget.is_spent() {
            return cut_short::raise(audit, cast.id, Unfinished::Casts(casts.len() - done));
        }
        let Some(Implied { line, hops }) =
            by_conversions(audit, cast, budget).or_else(|| by_sizes(audit, cast, budget))
        else {
            continue;
        };
        let allowance = function.rounding_allowance()
            + hops
                .iter()
                .map(|hop| hop.function.rounding_allowance())
                .sum::<f64>();
        if function
            .line()
            .is_some_and(|own| own.agrees_with(&line, allowance))
        {
            audit.confirm(cast.id, Confirmation::Route);
            continue;
        }
        let corrected = if allowance == 0.0 {
            audit.registry[cast.id].source().corrected_to(&line)
        } else {
            None
        };
        let route = || hops.iter().filter_map(|hop| hop.entry);
        let fault = NumberFault::CastDiffers {
            cast: cast.id,
            implied: line,
            by_prefixes: hops.is_empty(),
        };
        let raised = audit
            .raise(&RULE, cast.id, fault)
            .in_field(Field::Function)
            .witnessed_by(route());
        raised
            .evidence
            .extend(route().map(Leg::Conversion).map(Evidence::OtherRoute));
        raised.offer(
            Remedy::UseImpliedValue,
            corrected.map(|source| Repair::SetFunction(cast.id, source)),
        );
    }
}

/// By a sound chain between the cast's scales, in either direction.
fn by_conversions(audit: &Audit<'_>, cast: &Mapping, budget: &mut Budget) -> Option<Implied> {
    let network = audit.converter.network();
    // A chain says nothing under an aspect that one end does not express: rad/s is not a frequency.
    let is_shared =
        |&aspect: &Option<EntryId>| network.if_expressed(aspect, &[cast.from, cast.to]) == aspect;
    [cast.from_aspect, cast.to_aspect]
        .into_iter()
        .filter(is_shared)
        .find_map(|aspect| {
            sound_chain(audit, cast.from, cast.to, aspect, budget).or_else(|| {
                let back = sound_chain(audit, cast.to, cast.from, aspect, budget)?;
                Some(Implied {
                    line: back.line.inverse().ok()?,
                    ..back
                })
            })
        })
}

fn sound_chain(
    audit: &Audit<'_>,
    from: EntryId,
    to: EntryId,
    aspect: Option<EntryId>,
    budget: &mut Budget,
) -> Option<Implied> {
    let hops = chain(audit, from, to, aspect, budget)?;
    let has_sound_size = |scale| {
        audit
            .registry
            .placement(scale)
            .is_none_or(|placement| audit.is_sound(placement.stated_by))
    };
    let is_sound = |hop: &Hop| match hop.entry {
        Some(entry) => audit.is_sound(entry),
        None => has_sound_size(hop.from) && has_sound_size(hop.to),
    };
    if hops.is_empty() || !hops.iter().all(is_sound) {
        return None;
    }
    Some(Implied {
        line: line_of(&hops)?,
        hops,
    })
}

fn chain(
    audit: &Audit<'_>,
    from: EntryId,
    to: EntryId,
    aspect: Option<EntryId>,
    budget: &mut Budget,
) -> Option<Vec<Hop>> {
    const HOP_COST: usize = 10;
    let mut search = audit.converter.network().search(from, aspect);
    let hops = search.chain_to(to);
    budget.spend(search.work() + HOP_COST * hops.as_ref().map_or(0, Vec::len));
    hops
}

/// For a cast that only adds an aspect, between like ratio scales that no conversion joins.
fn by_sizes(audit: &Audit<'_>, cast: &Mapping, budget: &mut Budget) -> Option<Implied> {
    let (from, to) = (
        audit.sound_placement(cast.from)?,
        audit.sound_placement(cast.to)?,
    );
    let are_alike = audit.registry.is_ratio(cast.from)
        && audit.registry.is_ratio(cast.to)
        && from.has_dimensions_of(to);
    let mut is_joined = |from, to| chain(audit, from, to, cast.to_aspect, budget).is_some();
    if cast.from_aspect.is_some()
        || !are_alike
        || is_joined(cast.from, cast.to)
        || is_joined(cast.to, cast.from)
    {
        return None;
    }
    let factor = from.size.as_ref()?.divide(to.size.as_ref()?).ok()?;
    Some(Implied {
        line: Affine::scaling(factor),
        hops: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    const TITLE: &str = "a ⟨no aspect⟩ → b ⟨rate⟩";

    #[test]
    fn a_cast_follows_the_conversion_even_backwards() {
        let cast = |cast| {
            units("a b")
                .aspects("rate")
                .converts(&["b a 1/2"])
                .casts("", "rate", cast)
        };
        fires_with_fix(&RULE, cast("a b 3"), TITLE, "the conversions give y = 2·x");
        spares(&RULE, cast("a b 2"));
    }

    #[test]
    fn without_a_conversion_it_follows_the_sizes() {
        let sized = || {
            system_with("a b")
                .aspects("rate")
                .placed("a", "[0, -1]", "1000")
                .placed("b", "[0, -1]", "1")
        };
        fires_with_fix(
            &RULE,
            sized().casts("", "rate", "a b 1"),
            TITLE,
            "the prefixes give y = 1000·x",
        );
        spares(&RULE, sized().casts("", "rate", "a b 1000"));
    }
}
