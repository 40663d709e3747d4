//! One row of a sheet, as the fields of an entry.

use uuid::Uuid;

use super::cell;
use super::error::{CellError, SheetError};
use super::header::{ENDS, Header, Heading};
use super::mangling::{Returned, refuse_dates_within};
use crate::check::field_problem;
use crate::formula::FormulaError;
use crate::model::{Entry, Field, Identity, Kind, Registry, Type, Value};
use crate::store::spreadsheet::{RecordRow, Records};
use crate::store::table::SheetCell;

pub struct SheetRow<'a> {
    pub registry: &'a Registry,
    /// The kind of the table.
    pub table: Kind,
    pub header: &'a Header,
    pub record: &'a RecordRow,
    pub records: &'a Records,
}

impl SheetRow<'_> {
    /// Refuses a row whose cells may not be under their headings.
    pub fn require_aligned(&self) -> Result<(), SheetError> {
        let cells = &self.record.cells;
        let surplus = (self.header.width()..cells.len()).find(|&column| cells[column].is_filled());
        let swallowing = (0..cells.len()).find(|&column| self.holds_a_row(column));
        let (column, problem) = match (self.record.open_quote, swallowing, surplus) {
            (Some(column), ..) => (column, CellError::OpenQuote),
            (None, Some(column), _) => (column, CellError::HoldsRow),
            (None, None, Some(column)) => (column, CellError::Surplus(cells[column].text())),
            (None, None, None) => return Ok(()),
        };
        let heading = self.header.heading(column).map_or_else(
            || format!("column {}", column + 1),
            |heading| heading.label().into(),
        );
        Err(SheetError::Cell {
            row: self.record.number,
            column: Some(column),
            heading,
            problem: Box::new(problem),
        })
    }

    pub fn filled_cells(&self) -> usize {
        let is_read = |(column, cell): &(usize, &SheetCell)| {
            cell.is_filled() && self.header.heading(*column).is_some()
        };
        self.record.cells.iter().enumerate().filter(is_read).count()
    }

    /// In a table of conversions, one with an aspect holds for that aspect alone.
    pub fn kind(&self) -> Kind {
        let has_aspect = self
            .cell(Heading::Field(Field::Aspect))
            .is_some_and(SheetCell::is_filled);
        if self.table == Kind::Conversion && has_aspect {
            Kind::AspectConversion
        } else {
            self.table
        }
    }

    /// The name in the identifier, if one is given.
    pub fn name(&self) -> Result<Option<String>, SheetError> {
        self.changed_text(Heading::Field(Field::Uid), "")
    }

    pub fn identity(&self) -> Result<Option<Identity>, SheetError> {
        if self.table.is_mapping() {
            let mut ends = Vec::new();
            for field in ENDS {
                let text = self.changed_text(Heading::Field(field), "")?;
                ends.push((field, self.value(field, &text.unwrap_or_default())?));
            }
            return Ok(Some(Entry::new(self.kind(), ends).identity()));
        }
        let Some(text) = self.changed_text(Heading::Uuid, "")? else {
            let namesake = self.name()?.and_then(|name| self.registry.by_name(&name));
            return Ok(namesake.map(|id| self.registry[id].identity()));
        };
        match text.parse().map(Uuid::from_u128).or_else(|_| text.parse()) {
            Ok(uuid) => Ok(Some(Identity::Named(uuid))),
            Err(_) => Err(self.error(Heading::Uuid, CellError::NotAUuid(text))),
        }
    }

    /// The fields but the identifier that the row changes, each of which must be well formed.
    pub fn changes(&self, entry: &Entry) -> Result<Vec<(Field, Value)>, SheetError> {
        let mut changes = Vec::new();
        for &field in entry
            .kind()
            .fields()
            .iter()
            .filter(|&&field| field != Field::Uid)
        {
            let heading = Heading::Field(field);
            if let Some(text) = self.changed_text(heading, &heading.text(entry))? {
                changes.push((field, self.value(field, &text)?));
            }
        }
        changes.retain(|(field, value)| value != entry.get(*field));
        let changed = Entry::new(
            entry.kind(),
            changes.iter().chain(entry.values()).cloned().collect(),
        );
        for (field, value) in &changes {
            let problem = match changed.function() {
                Err(FormulaError::Placeholder) if entry.kind().is_mapping() => None,
                Err(error) if matches!(field, Field::Function | Field::Parameters) => {
                    Some(CellError::Formula(error.clone()))
                }
                _ => field_problem(&changed, *field, value).map(CellError::Invalid),
            };
            if let Some(problem) = problem {
                return Err(self.error(Heading::Field(*field), problem));
            }
        }
        Ok(changes)
    }

    pub fn error(&self, heading: Heading, problem: CellError) -> SheetError {
        SheetError::Cell {
            row: self.record.number,
            column: self.header.column(heading),
            heading: heading.label().into(),
            problem: Box::new(problem),
        }
    }

    /// Two stray quotation marks make one cell of the rows between them. So does opening a file
    /// with the wrong delimiter, of each row. Such a cell has an identifier between delimiters.
    fn holds_a_row(&self, column: usize) -> bool {
        let text = self.record.cells[column].text();
        let is_list = matches!(self.header.heading(column), Some(Heading::Field(field)) if matches!(field.value_type(), Type::List(_)));
        let inner = match text.split_once('\n') {
            Some((_, further_lines)) if !is_list || text.contains([',', '\t']) => further_lines,
            _ if self.filled_cells() == 1 => &text,
            _ => return false,
        };
        let parts: Vec<_> = inner.split([',', ';', '\t', '\r', '\n']).collect();
        parts.len() > 1
            && parts
                .iter()
                .any(|part| self.registry.by_name(part.trim_matches('"')).is_some())
    }

    /// None if the sheet has no such column, or the row ends before it.
    fn cell(&self, heading: Heading) -> Option<&SheetCell> {
        self.record.cells.get(self.header.column(heading)?)
    }

    fn changed_text(&self, heading: Heading, exported: &str) -> Result<Option<String>, SheetError> {
        let Some(cell) = self.cell(heading) else {
            return Ok(None);
        };
        let returned = Returned {
            cell,
            heading,
            exported,
            is_legacy_text: self.records.is_legacy_text,
            is_plain_ascii: self.records.is_plain_ascii,
            marks: self
                .header
                .column(heading)
                .map(|column| self.records.marks[column]),
        };
        returned
            .change()
            .map_err(|problem| self.error(heading, problem))
    }

    fn value(&self, field: Field, text: &str) -> Result<Value, SheetError> {
        let read = || match cell::read(self.registry, field.value_type(), text)? {
            Value::Absent if field == Field::Parameters => Ok(Value::List(Vec::new())),
            value => refuse_dates_within(field, &value).map(|()| value),
        };
        read().map_err(|problem| self.error(Heading::Field(field), problem))
    }
}
