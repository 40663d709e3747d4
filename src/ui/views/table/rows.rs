//! The texts of a table's rows, and which of them are shown in which order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::columns::{Shows, columns, first_order};
use super::fit::{FilledColumn, TableCell};
use crate::check::Report;
use crate::edit::upstream::Provenance;
use crate::formula::constant;
use crate::model::{EntryId, Kind};
use crate::sorting::Arrange;
use crate::store::Folder;
use crate::ui::session::{Indexed, Provenances};
use crate::ui::widgets;
use crate::without_accents;

#[derive(Clone, Default, PartialEq)]
pub struct Arrangement {
    pub filter: String,
    pub system: Option<EntryId>,
    pub origin: OriginFilter,
    pub sort: Option<Sort>,
}

/// Which entries pass, by how they stand to the upstream's.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OriginFilter {
    #[default]
    Any,
    Only(Provenance),
    Either,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Sort {
    pub column: Shows,
    pub is_reversed: bool,
}

pub struct AllRows {
    pub indexed: Arc<Indexed>,
    kind: Kind,
    /// Those that any row has something in.
    pub columns: Vec<FilledColumn>,
    pub rows: Vec<TableRow>,
}

pub struct TableRow {
    pub id: EntryId,
    /// One for each column of its kind.
    pub cells: Vec<TableCell>,
    pub is_unsaved: bool,
    search_text: String,
}

/// The rows that pass the filter, in order.
pub struct ShownRows {
    pub arrangement: Arrangement,
    pub all: Arc<AllRows>,
    order: Vec<usize>,
    positions: FxHashMap<EntryId, usize>,
}

impl OriginFilter {
    pub const ALL: [Self; 4] = [
        Self::Any,
        Self::Only(Provenance::Local),
        Self::Only(Provenance::Modified),
        Self::Either,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Any => "All entries",
            Self::Only(Provenance::Local) => "Local",
            Self::Only(Provenance::Modified) => "Modified",
            Self::Either => "Local or modified",
        }
    }

    fn passes(self, provenance: Option<&Provenance>) -> bool {
        match self {
            Self::Any => true,
            Self::Only(wanted) => provenance == Some(&wanted),
            Self::Either => provenance.is_some(),
        }
    }
}

impl Arrangement {
    /// Goes from ascending to descending, and then back to the table's first order.
    pub fn cycle_sort(&mut self, column: Shows) {
        self.sort = match self.sort.filter(|sort| sort.column == column) {
            None => Some(Sort {
                column,
                is_reversed: false,
            }),
            Some(Sort {
                is_reversed: false, ..
            }) => Some(Sort {
                column,
                is_reversed: true,
            }),
            Some(_) => None,
        };
    }
}

impl AllRows {
    /// The report may lag a moment behind the index.
    pub fn new(indexed: Arc<Indexed>, saved: &Folder, report: Option<&Report>, kind: Kind) -> Self {
        let (converter, folder) = (&indexed.version.converter, &indexed.version.folder);
        let columns = columns(kind);
        let registry = converter.registry();
        let is_saved = saved_test(saved, folder, kind);
        let row = |&id: &EntryId| {
            let cell = |shows: &Shows| TableCell {
                text: shows.text(converter, report, id),
                remark: shows.remark(registry, id),
            };
            let cells: Vec<_> = columns.all.iter().map(cell).collect();
            let words = cells
                .iter()
                .map(|cell| format!(" {} {}", cell.text, cell.remark).to_lowercase());
            let search_text = registry.search_text(id) + &words.collect::<String>();
            TableRow {
                id,
                cells,
                is_unsaved: !is_saved(id),
                search_text,
            }
        };
        let rows: Vec<_> = registry.ids(kind).iter().map(row).collect();
        let filled = |(index, &shows)| {
            FilledColumn::of(
                index,
                shows,
                index < columns.identifying,
                rows.iter().map(|row| &row.cells[index]),
            )
        };
        let columns = columns.all.iter().enumerate().filter_map(filled).collect();
        drop(is_saved);
        Self {
            indexed,
            kind,
            columns,
            rows,
        }
    }
}

/// Tells whether an entry is saved as it is. After a merge, the two sides may have other ids.
fn saved_test<'a>(
    saved: &'a Folder,
    edited: &'a Folder,
    kind: Kind,
) -> impl Fn(EntryId) -> bool + 'a {
    let mut by_identity = FxHashMap::<_, Vec<_>>::default();
    for (id, entry) in saved.entries().filter(|(_, entry)| entry.kind() == kind) {
        by_identity
            .entry(entry.identity())
            .or_default()
            .extend(saved.find(id));
    }
    move |id| {
        let Some((own, entry)) = edited.find(id).zip(edited.entry(id)) else {
            return false;
        };
        let mut twins = by_identity.get(&entry.identity()).into_iter().flatten();
        twins.any(|twin| twin.file.path == own.file.path && twin.record.has_same_text(own.record))
    }
}

impl ShownRows {
    pub fn new(
        all: Arc<AllRows>,
        arrangement: &Arrangement,
        provenances: Option<&Provenances>,
    ) -> Self {
        let (registry, rows) = (all.indexed.version.registry(), &all.rows);
        let filter = arrangement.filter.trim().to_lowercase();
        let system = arrangement.system.filter(|&id| registry.get(id).is_some());
        let passes = |row: &TableRow| {
            widgets::has_words(&row.search_text, &filter)
                && provenances.is_none_or(|all| arrangement.origin.passes(all.get(&row.id)))
                && system.is_none_or(|system| registry.is_in_system(row.id, system))
        };
        let mut order: Vec<_> = (0..rows.len())
            .filter(|&index| passes(&rows[index]))
            .collect();
        let sort = arrangement.sort.unwrap_or(Sort {
            column: first_order(all.kind),
            is_reversed: false,
        });
        let column = columns(all.kind)
            .all
            .iter()
            .position(|own| *own == sort.column)
            .unwrap_or(0);
        order.arrange_by_key(|&index| rows[index].rank(column, sort));
        if sort.is_reversed {
            order.reverse();
        }
        if arrangement.sort.is_none() && !filter.is_empty() {
            // What is called just what was typed comes before what merely mentions it.
            order.arrange_by_key(|&index| !rows[index].is_called(&filter));
        }
        let positions = order.iter().map(|&index| rows[index].id).zip(0..).collect();
        Self {
            arrangement: arrangement.clone(),
            all,
            order,
            positions,
        }
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn len_unfiltered(&self) -> usize {
        self.all.rows.len()
    }

    pub fn row(&self, position: usize) -> &TableRow {
        &self.all.rows[self.order[position]]
    }

    pub fn position(&self, id: EntryId) -> Option<usize> {
        self.positions.get(&id).copied()
    }

    pub fn ids(&self) -> Vec<EntryId> {
        (0..self.len())
            .map(|position| self.row(position).id)
            .collect()
    }
}

impl TableRow {
    /// Numbers go by their value, a scale by its name, and empty cells come last in either direction.
    fn rank(&self, column: usize, sort: Sort) -> impl Ord + use<> {
        let key = |cell: &TableCell| {
            let name = if cell.remark.is_empty() {
                &cell.text
            } else {
                &cell.remark
            };
            without_accents(&name.to_lowercase())
        };
        let text = &self.cells[column].text;
        let is_numeric = matches!(sort.column, Shows::Plain(_));
        let value = is_numeric
            .then(|| constant(text).ok()?.to_rational())
            .flatten();
        let starts_with_a_sign = !key(&self.cells[column]).starts_with(char::is_alphanumeric);
        let ties: Vec<_> = self.cells.iter().take(3).map(key).collect();
        (
            text.is_empty() != sort.is_reversed,
            value,
            starts_with_a_sign,
            key(&self.cells[column]),
            ties,
        )
    }

    fn is_called(&self, lower_case: &str) -> bool {
        self.cells.iter().take(2).any(|cell| {
            [&cell.text, &cell.remark]
                .iter()
                .any(|text| text.to_lowercase() == lower_case)
        })
    }
}
