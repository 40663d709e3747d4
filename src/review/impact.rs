//! What a change does to the meaning and the results of the entry itself.

use super::age::Both;
use super::change::{Change, FieldChange, Subject};
use super::consequence::{Consequence, Risk, Shift};
use super::fields;
use crate::edit::Successions;
use crate::formula::{self, Shape};
use crate::model::{Entry, EntryId, Field, Kind, Registry};

/// The fields that are part of what an identifier means.
const DEFINING: [Field; 5] = [
    Field::ScaleType,
    Field::Range,
    Field::Levels,
    Field::Dimension,
    Field::Target,
];

/// Adds the consequences of a change to an entry that both versions have.
pub fn assess(
    change: &mut Change,
    registries: Both<&Registry>,
    ids: Both<EntryId>,
    successions: &Successions,
) {
    let entries = Both::from_fn(|age| &registries[age][ids[age]]);
    if change
        .fields
        .iter()
        .any(|field| field.subject == Subject::LinkName)
    {
        let links = entries.new.links();
        let is_stale = links
            .iter()
            .any(|(_, link)| fields::is_stale(registries.new, link));
        change.add(if is_stale {
            Consequence::LinkStale
        } else {
            Consequence::LinkMended
        });
    }
    if change.kind.is_mapping() {
        assess_function(change, entries);
        if entries.old.function().is_err() {
            change
                .consequences
                .extend(of_new_function(registries.new, ids.new));
        }
        return;
    }
    if entries.map(Entry::kind).differ() || successions.reassigned.contains(&ids.old) {
        let heir = successions.heirs.get(&ids.old).copied();
        change.add(Consequence::StandsForAnotherThing { heir });
    }
    for field in DEFINING {
        if change.alters(field) && !entries.old.get(field).is_absent() {
            change.add(Consequence::MeansSomethingElse(field));
        }
    }
    if let Some(consequence) = of_placement(registries, ids) {
        change.add(consequence);
    }
    let factors = entries.map(|entry| formula::constant(entry.text(Field::Factor)).ok());
    if let Some(factors) = factors.zip().filter(Both::differ) {
        change.add(Consequence::OtherPrefixFactor(factors));
    }
}

pub fn of_new_function(registry: &Registry, id: EntryId) -> Option<Consequence> {
    registry.mapping(id)?;
    let function = registry[id].function().ok()?;
    if *function.shape() == Shape::Lookup {
        return None;
    }
    function.apply(&1.into()).ok().map(Consequence::Gives)
}

pub fn of_removal(registries: Both<&Registry>, id: EntryId) -> Option<Consequence> {
    let entry = &registries.old[id];
    match entry.kind() {
        Kind::Cast => Some(Consequence::CastLost),
        Kind::Waiver => None,
        // The built-in table has taken over, with the same row.
        kind if kind.has_standard_table()
            && registries
                .new
                .table(kind)
                .any(|row| row.identity() == entry.identity()) =>
        {
            None
        }
        _ => Some(Consequence::IdentifierRemoved {
            has_heir: registries.new.by_name(&entry.uid()?.name).is_some(),
        }),
    }
}

fn assess_function(change: &mut Change, entries: Both<&Entry>) {
    let functions = match (entries.old.function(), entries.new.function()) {
        (Ok(old), Ok(new)) => Both { old, new },
        (Ok(_), Err(error)) => return change.add(Consequence::FunctionBroken(error.clone())),
        (Err(_), Ok(_)) => {
            change.risk = if change.is_breaking() {
                change.risk
            } else {
                Risk::Addition
            };
            return change.add(Consequence::FunctionMended);
        }
        (Err(_), Err(_)) => return,
    };
    if change.alters(Field::Table) {
        change.add(Consequence::OtherLevels);
    } else if let Some(shift) = Shift::between(functions) {
        change.add(Consequence::OtherResult(shift));
    } else if change.fields.iter().any(is_about_function) {
        if change.fields.iter().all(is_about_function) {
            change.risk = Risk::Cosmetic;
        }
        change.add(Consequence::Respelled);
    }
}

fn is_about_function(change: &FieldChange) -> bool {
    matches!(
        change.subject,
        Subject::Field(Field::Function | Field::Parameters) | Subject::ImportedCell(_)
    )
}

fn of_placement(registries: Both<&Registry>, ids: Both<EntryId>) -> Option<Consequence> {
    let placements = Both::from_fn(|age| registries[age].stated_placement(ids[age])).zip()?;
    // Exponents that only follow a reordered basis give the same product of base units.
    let products = Both::from_fn(|age| {
        registries[age].typeset_dimensions(&placements[age].system_dimensions())
    });
    if placements.old.dimensions != placements.new.dimensions && products.differ() {
        return Some(Consequence::OtherDimensions(Box::new(placements)));
    }
    let sizes = placements.map(|placement| placement.size).zip()?;
    sizes.differ().then_some(Consequence::OtherSize(sizes))
}
