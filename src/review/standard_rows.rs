//! A registry's first row of a table puts the whole built-in table out of force.

use super::age::Both;
use super::change::{Change, ChangeType};
use super::consequence::Consequence;
use crate::model::{Entry, Field, Kind, Registry};

pub fn assess(registries: Both<&Registry>, changes: &mut [Change]) {
    for kind in Kind::ALL
        .into_iter()
        .filter(|kind| kind.has_standard_table())
    {
        let is_first_row =
            |change: &&mut Change| change.kind == kind && change.change_type == ChangeType::Added;
        if registries.old.ids(kind).is_empty()
            && let Some(change) = changes.iter_mut().find(is_first_row)
        {
            let is_kept = |row: &Entry| registries.new.table(kind).any(|own| says_all_of(own, row));
            let lost = registries.old.table(kind).filter(|row| !is_kept(row));
            let names: Vec<_> = lost.map(name).collect();
            if !names.is_empty() {
                change.add(Consequence::RowsDisplaced(names));
            }
        }
    }
}

fn says_all_of(own: &Entry, standard: &Entry) -> bool {
    standard.values().iter().all(|(field, value)| {
        let is_optional = matches!(field, Field::Uid | Field::Symbols | Field::Translations);
        is_optional || field.is_descriptive() || own.get(*field).means_the_same_as(value)
    })
}

fn name(row: &Entry) -> String {
    match (row.text(Field::Name), row.uid()) {
        ("", Some(uid)) => uid.name.to_string(),
        (name, _) => name.into(),
    }
}
