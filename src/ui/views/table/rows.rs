//! The texts of a table's rows, and which of them are shown in which order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::columns::columns;
use crate::check::Report;
use crate::edit::upstream::Provenance;
use crate::model::{EntryId, Kind};
use crate::number::{DecimalSign, read_number};
use crate::ui::session::{Indexed, Provenances};
use crate::ui::widgets;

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
    pub column: usize,
    pub is_reversed: bool,
}

pub struct AllRows {
    pub indexed: Arc<Indexed>,
    rows: Vec<TableRow>,
}

pub struct TableRow {
    pub id: EntryId,
    pub cells: Vec<String>,
    search_text: String,
}

/// The rows that pass the filter, in order.
pub struct ShownRows {
    pub arrangement: Arrangement,
    all: Arc<AllRows>,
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
    /// Goes from ascending to descending to the order of the files.
    pub fn cycle_sort(&mut self, column: usize) {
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
    pub fn new(indexed: Arc<Indexed>, report: Option<&Report>, kind: Kind) -> Self {
        let (converter, columns) = (&indexed.version.converter, columns(kind));
        let registry = converter.registry();
        let row = |&id: &EntryId| {
            let cells: Vec<_> = columns
                .iter()
                .map(|column| column.shows.text(converter, report, id))
                .collect();
            let search_text = format!(
                "{} {}",
                registry.search_text(id),
                cells.join(" ").to_lowercase()
            );
            TableRow {
                id,
                cells,
                search_text,
            }
        };
        Self {
            rows: registry.ids(kind).iter().map(row).collect(),
            indexed,
        }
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
        if let Some(sort) = arrangement.sort {
            order.sort_by_cached_key(|&index| rows[index].rank(sort));
            if sort.is_reversed {
                order.reverse();
            }
        } else if !filter.is_empty() {
            // What is called just what was typed comes before what merely mentions it.
            order.sort_by_cached_key(|&index| !rows[index].is_called(&filter));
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
    /// Numbers go by their value, and empty cells come last in either direction.
    fn rank(&self, sort: Sort) -> impl Ord + use<> {
        let text = &self.cells[sort.column];
        let value = read_number(text, DecimalSign::Point)
            .ok()
            .and_then(|number| number.to_rational());
        (
            text.is_empty() != sort.is_reversed,
            value,
            text.to_lowercase(),
        )
    }

    fn is_called(&self, lower_case: &str) -> bool {
        self.cells
            .iter()
            .take(2)
            .any(|cell| cell.to_lowercase() == lower_case)
    }
}
