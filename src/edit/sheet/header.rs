//! The columns of a sheet, and the fields that they hold.

use super::cell;
use super::error::{SheetError, SheetNote};
use crate::model::{Entry, Field, Kind};
use crate::store::spreadsheet::Records;
use crate::store::table::{SheetCell, column_names};

/// The fields that tell one conversion or cast from another.
pub const ENDS: [Field; 5] = [
    Field::From,
    Field::To,
    Field::Aspect,
    Field::FromAspect,
    Field::ToAspect,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    Field(Field),
    Uuid,
}

/// None stands for a column that is not one of the table's.
pub struct Header(Vec<Option<Heading>>);

impl Heading {
    /// A table of conversions may hold those of aspects too.
    pub fn all(kind: Kind) -> Vec<Self> {
        let last = match kind {
            Kind::Conversion => Some(Self::Field(Field::Aspect)),
            _ => (!kind.is_mapping()).then_some(Self::Uuid),
        };
        kind.fields()
            .iter()
            .copied()
            .map(Self::Field)
            .chain(last)
            .collect()
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Field(field) => field.label(),
            Self::Uuid => "UUID",
        }
    }

    pub fn text(self, entry: &Entry) -> String {
        match self {
            Self::Field(field) => cell::write(field.value_type(), entry.get(field)),
            // With hyphens, a spreadsheet cannot mistake the UUID for a number and round it.
            Self::Uuid => entry
                .uid()
                .map(|uid| uid.uuid.to_string())
                .unwrap_or_default(),
        }
    }

    fn is_written(self, text: &str) -> bool {
        let words: Vec<_> = text
            .split(|c: char| c.is_whitespace() || c == '_')
            .filter(|word| !word.is_empty())
            .collect();
        self.label().eq_ignore_ascii_case(&words.join(" "))
    }
}

impl Header {
    pub fn new(
        kind: Kind,
        records: &Records,
        notes: &mut Vec<SheetNote>,
    ) -> Result<Self, SheetError> {
        let known = Heading::all(kind);
        let width = records
            .headings
            .iter()
            .rposition(|text| !text.is_empty())
            .map_or(0, |last| last + 1);
        let texts = &records.headings[..width];
        let header = Self(
            texts
                .iter()
                .map(|text| known.iter().copied().find(|own| own.is_written(text)))
                .collect(),
        );
        if header.0.iter().flatten().count() < 2 {
            let examples: Vec<_> = known.into_iter().take(4).map(Heading::label).collect();
            return Err(SheetError::NoHeader(examples.join(", ")));
        }
        for (column, name) in column_names(texts).into_iter().enumerate() {
            let is_filled = || {
                records
                    .rows
                    .iter()
                    .any(|row| row.cells.get(column).is_some_and(SheetCell::is_filled))
            };
            let is_end = kind.is_mapping()
                && ENDS
                    .iter()
                    .any(|&end| Heading::Field(end).is_written(&name));
            match header.0[column] {
                Some(heading) if header.column(heading) != Some(column) => {
                    return Err(SheetError::RepeatedColumn(name));
                }
                None if is_end && is_filled() => return Err(SheetError::ColumnOfOtherKind(name)),
                None if kind == Kind::Reference && name.eq_ignore_ascii_case("factor") => {
                    notes.push(SheetNote::UnitList)
                }
                None if is_filled() => notes.push(SheetNote::ExtraColumn(name)),
                _ => {}
            }
        }
        Ok(header)
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn column(&self, heading: Heading) -> Option<usize> {
        self.0.iter().position(|own| *own == Some(heading))
    }

    pub fn heading(&self, column: usize) -> Option<Heading> {
        *self.0.get(column)?
    }
}
