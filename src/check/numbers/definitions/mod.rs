//! Holds each conversion against the definitions of the two units that it joins.
//!
//! Most units have one route, so nothing else can tell that their factor is wrong.

mod comparison;
mod doubtful_definition;
mod near_definition;
mod superseded_value;

use comparison::{Closeness, Verification, compare};
use rustc_hash::FxHashMap;

use super::disagreement::{definition_mismatch, rounded_factor};
use crate::check::Confirmation;
use crate::check::audit::{Audit, Check};
use crate::check::fault::{Disagreement, Evidence, Leg, NumberFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::formula::Function;
use crate::model::{EntryId, Field, Mapping};
use crate::recognition::Recognised;
use crate::sorting::Arrange;

pub const CHECK: Check = Check::of_results(
    &[
        &doubtful_definition::RULE,
        &superseded_value::RULE,
        &near_definition::RULE,
    ],
    run,
);

pub const RETRACTION: Check = Check::of_results(&[], retract_doubts);

/// The most copies of a mistake that are shown as evidence.
const MAX_SHOWN: usize = 12;

/// What the copies of one departure from a definition have in common.
#[derive(PartialEq, Eq, Hash)]
struct Departure {
    scale: EntryId,
    rule: &'static str,
    /// How much too large the scale is made, to a few digits.
    ratio: String,
}

struct Held<'r> {
    mapping: &'r Mapping,
    comparison: Verification<'r>,
}

fn run(audit: &mut Audit<'_>) {
    let Some(recognised) = audit.recognised() else {
        return;
    };
    let mut departures = Vec::new();
    for (mapping, function) in audit.sound_functions() {
        if is_a_definition(audit, mapping, function) {
            audit.confirm(mapping.id, Confirmation::Definition);
            continue;
        }
        let Some(comparison) = compare(audit.registry, &recognised, mapping, function) else {
            continue;
        };
        // Between two aspects the sizes of the units say nothing, as between ITS-90 and kelvin.
        let changes_aspect =
            mapping.from_aspect.is_some() && mapping.from_aspect != mapping.to_aspect;
        if let Some(confirmation) = comparison.confirmation().filter(|_| !changes_aspect) {
            audit.confirm(mapping.id, confirmation);
        }
        // A cast may change what is measured, so it need not keep the size.
        if let Some(rule) = rule(&comparison).filter(|_| !mapping.is_cast) {
            departures.push((
                rule,
                Held {
                    mapping,
                    comparison,
                },
            ));
        }
    }
    for (rule, mut copies) in by_mistake(departures) {
        // “1 atm is …” is easier to judge than its reciprocal, so that direction leads.
        copies.arrange_by_key(|copy| copy.mapping.from != copy.comparison.subject);
        raise(audit, &recognised, rule, &copies);
    }
}

/// A doubt is no news once another rule has found the conversion wrong.
fn retract_doubts(audit: &mut Audit<'_>) {
    let mut raised = std::mem::take(&mut audit.raised);
    raised.retain(|own| {
        *own.rule != doubtful_definition::RULE || own.entries.iter().all(|&id| audit.is_sound(id))
    });
    audit.raised = raised;
}

type Departing<'r> = (&'static Rule, Held<'r>);

fn by_mistake(departures: Vec<Departing<'_>>) -> Vec<(&'static Rule, Vec<Held<'_>>)> {
    // A scale whose dimensions are wrong is at odds with all that it converts to.
    let mut misfits = FxHashMap::<EntryId, usize>::default();
    for (
        _,
        Held {
            mapping,
            comparison,
        },
    ) in &departures
    {
        if comparison.closeness == Closeness::OtherDimensions {
            for scale in [mapping.from, mapping.to] {
                *misfits.entry(scale).or_default() += 1;
            }
        }
    }
    let (mut groups, mut indices) = (Vec::new(), FxHashMap::default());
    for (rule, mut held) in departures {
        let comparison = &mut held.comparison;
        if comparison.closeness == Closeness::OtherDimensions {
            let ends = [held.mapping.from, held.mapping.to];
            let weight = |scale: &EntryId| (misfits[scale], *scale == comparison.subject);
            comparison.subject = ends
                .into_iter()
                .max_by_key(weight)
                .unwrap_or(comparison.subject);
        }
        let departure = Departure {
            scale: comparison.subject,
            rule: rule.name,
            ratio: comparison.ratio_text(),
        };
        let index = *indices.entry(departure).or_insert(groups.len());
        if index == groups.len() {
            groups.push((rule, Vec::new()));
        }
        let (_, copies) = &mut groups[index];
        copies.push(held);
    }
    groups
}

/// Whether the defining registry has the same entry, which settles curves and tables too.
fn is_a_definition(audit: &Audit<'_>, mapping: &Mapping, function: &Function) -> bool {
    let Some(defining) = audit.definitions.map(|own| own.registry()) else {
        return false;
    };
    let entry = &audit.registry[mapping.id];
    let source = entry
        .link(Field::From)
        .and_then(|uid| defining.by_uuid(uid.uuid));
    let is_rejected = |scale| audit.is_rejected(scale);
    let is_twin = |own: &Mapping| {
        let twin = &defining[own.id];
        twin.identity() == entry.identity()
            && twin.get(Field::Table) == entry.get(Field::Table)
            && twin.function().is_ok_and(|own| own.reads_like(function))
    };
    source.is_some_and(|scale| defining.leaving(scale).iter().any(is_twin))
        && ![mapping.from, mapping.to].into_iter().any(is_rejected)
}

fn rule(comparison: &Verification<'_>) -> Option<&'static Rule> {
    match comparison.closeness {
        Closeness::Exact => None,
        Closeness::Rounded => comparison.is_certain.then_some(&rounded_factor::RULE),
        Closeness::Superseded => Some(&superseded_value::RULE),
        _ if comparison.is_guess() => None,
        Closeness::Imprecise => Some(&near_definition::RULE),
        Closeness::Wrong if comparison.is_certain => Some(&definition_mismatch::RULE),
        _ => Some(&doubtful_definition::RULE),
    }
}

fn raise(
    audit: &mut Audit<'_>,
    recognised: &Recognised<'_>,
    rule: &'static Rule,
    copies: &[Held<'_>],
) {
    let registry = audit.registry;
    let ids = || copies.iter().map(|copy| copy.mapping.id);
    let Held {
        mapping,
        comparison,
    } = &copies[0];
    let fault = match (
        &comparison.implied,
        registry[mapping.id]
            .function()
            .ok()
            .and_then(Function::line),
    ) {
        (Some(implied), Some(written)) => NumberFault::Disagreement(Box::new(Disagreement {
            from: mapping.from,
            to: Some(mapping.to),
            written: written.clone(),
            implied: implied.clone(),
            against: comparison.against(),
            is_even: false,
        })),
        _ => NumberFault::JoinsDefinitions(comparison.ends.map(|end| {
            let names = recognised.vocabulary.definitions.base_symbols();
            end.identification.dimensions.typeset(&names)
        })),
    };
    let repair = |Held {
                      mapping,
                      comparison,
                  }: &Held<'_>| {
        let is_sure = comparison.is_certain && comparison.closeness.has_a_fix();
        let implied = comparison.implied.as_ref().filter(|_| is_sure)?;
        Some(Repair::SetFunction(
            mapping.id,
            (comparison.text_of_factor).correct(&registry[mapping.id].source(), implied)?,
        ))
    };
    let repairs: Option<Vec<_>> = copies.iter().map(repair).collect();

    if rule.discredits {
        audit.distrust(ids());
    }
    audit.note_as_compared(ids());
    let raised = audit
        .raise(rule, mapping.id, fault)
        .in_field(Field::Parameters);
    raised.entries.extend(ids().skip(1));
    raised
        .evidence
        .push(Evidence::Here(Leg::Conversion(mapping.id)));
    let mut ends = comparison.ends;
    ends.arrange_by_key(|end| end.scale != comparison.subject);
    for end in ends
        .iter()
        .filter(|end| end.scale == comparison.subject || !end.identification.is_certain)
    {
        let reference = registry.scale(end.scale).and_then(|own| own.reference);
        let identified = reference.map(|id| recognised.identified(id, end.identification));
        raised.evidence.extend(identified.map(Evidence::Recognised));
    }
    let variant = comparison
        .variant
        .as_ref()
        .map(|own| own.candidate(&recognised.vocabulary));
    raised.evidence.extend(variant.map(Evidence::ValueOf));
    raised
        .evidence
        .extend(comparison.implied.clone().map(Evidence::Defined));
    let others = ids().skip(1).take(MAX_SHOWN);
    raised
        .evidence
        .extend(others.map(|id| Evidence::Likewise(Leg::Conversion(id))));
    raised.offer(Remedy::UseImpliedValue, repairs.unwrap_or_default());
}
