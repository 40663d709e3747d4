//! What a proposed unit comes to, and what speaks against it.

use rustc_hash::FxHashSet;

use super::{DefineError, UnitProposal};
use crate::check::Severity;
use crate::convert::{Converter, Preference, Term, Unit, coherent_size, line_of, present};
use crate::counted;
use crate::edit::Version;
use crate::formula::Affine;
use crate::model::{EntryId, Field, Kind};
use crate::sorting::Arrange;
use crate::work::Progress;

/// How many scales are looked through for one of the same size.
const MAX_SEARCHED: usize = 2000;
/// The most of anything that one line names.
const MAX_NAMED: usize = 6;

pub struct UnitFact {
    pub label: &'static str,
    pub text: String,
}

pub fn complete(
    proposal: &mut UnitProposal,
    before: &Version,
    progress: &Progress,
) -> Result<(), DefineError> {
    let mut warnings = std::mem::take(&mut proposal.warnings);
    if let Some(scale) = proposal.version.registry().main_scale(proposal.reference) {
        warnings.extend(clashes(&proposal.version, proposal.reference, before)?);
        warnings.extend(same_size(proposal, scale));
        proposal.facts = facts(proposal, scale);
    }
    let (report, mut told) = (proposal.version.check(progress), FxHashSet::default());
    for finding in proposal.added.iter().flat_map(|&id| report.about(id)) {
        if finding.rule.severity != Severity::Note && told.insert(finding.key()) {
            warnings.push(format!("{}: {}", finding.rule.heading, finding.message));
        }
    }
    proposal.warnings = warnings;
    Ok(())
}

fn facts(
    UnitProposal {
        version,
        reference,
        added,
        ..
    }: &UnitProposal,
    scale: EntryId,
) -> Vec<UnitFact> {
    let (converter, registry, mut facts) = (&version.converter, version.registry(), Vec::new());
    let mut tell = |label, texts: Vec<String>| {
        if !texts.is_empty() {
            facts.push(UnitFact {
                label,
                text: listed(&texts),
            });
        }
    };
    tell(
        "Unit",
        vec![format!(
            "{} ({})",
            registry.name(*reference),
            registry.symbol(*reference)
        )],
    );
    let (scales, mut ends) = (registry.scales_of(*reference), FxHashSet::default());
    let own = added
        .iter()
        .filter_map(|&id| registry.mapping(id))
        .filter(|own| scales.contains(&own.from) || scales.contains(&own.to));
    let mut own: Vec<_> = own.filter(|own| ends.insert((own.from, own.to))).collect();
    own.arrange_by_key(|own| own.id);
    for mapping in own.iter().take(MAX_NAMED) {
        tell("Converts", vec![registry.statement(mapping.id)]);
    }
    tell(
        "Levels",
        Some(
            registry[scale]
                .texts(Field::Levels)
                .collect::<Vec<_>>()
                .join(" < "),
        )
        .into_iter()
        .filter(|text| !text.is_empty())
        .collect(),
    );
    if let Some(own) = coherent_size(converter.network(), &[Term::of(scale)]) {
        tell(
            "Size",
            vec![
                format!(
                    "{} {}",
                    own.size.concise(),
                    registry.typeset_dimensions(&own.dimensions)
                )
                .trim_end_matches(" 1")
                .into(),
            ],
        );
    }
    tell(
        "Dimensions",
        present::dimensions(converter.reader(), &Unit::of(scale))
            .into_iter()
            .collect(),
    );
    tell(
        "Aspects",
        converter
            .network()
            .own_aspects(scale)
            .into_iter()
            .map(|id| registry.name(id))
            .collect(),
    );
    tell(
        "Identifiers",
        [*reference]
            .iter()
            .chain(scales)
            .map(|&id| registry.uid_name(id).into())
            .collect(),
    );
    let count = |kind: Kind| {
        let count = added
            .iter()
            .filter(|&&id| registry[id].kind().table() == kind)
            .count();
        (count > 0).then(|| {
            if count == 1 {
                counted(1, kind.noun())
            } else {
                format!("{count} {}", kind.title().to_lowercase())
            }
        })
    };
    tell("Adds", Kind::ALL.into_iter().filter_map(count).collect());
    facts
}

/// What the name and the symbol stood for before, and whether the symbol can be read now.
pub fn clashes(
    version: &Version,
    reference: EntryId,
    before: &Version,
) -> Result<Vec<String>, DefineError> {
    let (converter, registry, mut warnings) = (&version.converter, version.registry(), Vec::new());
    let (name, symbol) = (registry.name(reference), registry.symbol(reference));
    let scale = registry.main_scale(reference).ok_or(DefineError::NoName)?;
    let read = |version: &Version, text| {
        version
            .converter
            .reader()
            .units(text, Preference::Points)
            .unwrap_or_default()
    };
    let names = |units: &[Unit]| {
        listed(
            &units
                .iter()
                .map(|unit| present::unit(before.registry(), unit))
                .collect::<Vec<_>>(),
        )
    };

    let (same, others): (Vec<_>, Vec<_>) = read(before, &symbol)
        .into_iter()
        .partition(|unit| is_same_size(converter, scale, unit));
    if before.registry().get(reference).is_some() {
        return Ok(warnings);
    }
    if let Some(unit) = same
        .iter()
        .find(|unit| unit.lone_term().is_some() || unit.exact_scale().is_some())
    {
        let reference = unit
            .single_scale()
            .and_then(|scale| registry.unit_of(scale));
        return Err(DefineError::Exists {
            name: present::unit(registry, unit),
            reference,
        });
    }
    let now = read(version, &symbol);
    let is_read = |unit: &Unit| {
        unit.exact_scale()
            .is_some_and(|own| registry.unit_of(own) == Some(reference))
    };
    // Nearly any few letters can be cut into a product that nobody uses.
    if others.iter().any(|unit| unit.terms.len() < 2)
        || !others.is_empty() && meaning(before, &symbol).is_some()
    {
        let outcome = if meaning(version, &symbol).is_some_and(|unit| is_read(&unit)) {
            "the new unit takes it over"
        } else {
            "with both the converter has to ask which is meant"
        };
        warnings.push(format!(
            "The symbol {symbol} is taken: it stands for {}, and {outcome}",
            names(&others)
        ));
    }
    if !now.iter().any(is_read) && same.is_empty() {
        warnings.push(format!("The converter cannot read “{symbol}” as this unit's symbol, so it has to be written by its name or identifier"));
    }
    let mut namesakes = read(before, &name);
    namesakes.retain(|unit| name != symbol && unit.lone_term().is_some());
    if !namesakes.is_empty() {
        warnings.push(format!(
            "The name {name} is taken: it stands for {}",
            names(&namesakes)
        ));
    }
    Ok(warnings)
}

/// The registered unit that a symbol is read as with no question.
pub fn meaning(version: &Version, symbol: &str) -> Option<Unit> {
    let answer = version.converter.evaluate(&format!("1 {symbol}"), None);
    Some(answer.ok()?.plan.target).filter(|unit| unit.words().is_empty())
}

fn is_same_size(converter: &Converter, scale: EntryId, unit: &Unit) -> bool {
    let plan = converter.plan_between(
        &Unit::of(scale),
        unit,
        &converter.network().aspects_of(scale),
    );
    plan.and_then(|plan| plan.line())
        .is_some_and(|line| line.equals(&Affine::identity()))
}

/// The units that the registry has already, and that convert to the new one with a factor of 1.
fn same_size(UnitProposal { version, added, .. }: &UnitProposal, scale: EntryId) -> Option<String> {
    let (registry, network) = (version.registry(), version.converter.network());
    let mut search = network.search(scale, network.aspects_of(scale).first().copied());
    let mut twins = Vec::new();
    for _ in 0..MAX_SEARCHED {
        let Some(other) = search.next() else { break };
        // Every named coherent unit is one of its systematic scale, and is no repeat of that.
        let is_its_base = registry.is_systematic(other)
            && network.families.of(other) != network.families.of(scale)
            && registry.placement(scale).is_some();
        if !added.contains(&other)
            && !is_its_base
            && line_of(&search.hops()).is_some_and(|line| line == Affine::identity())
        {
            twins.push(registry.name(other));
        }
    }
    (!twins.is_empty()).then(|| format!("A unit of this size exists already: {}", listed(&twins)))
}

fn listed(texts: &[String]) -> String {
    let shown = texts[..texts.len().min(MAX_NAMED)].join(", ");
    match texts.len().saturating_sub(MAX_NAMED) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
