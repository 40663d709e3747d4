//! Where a table goes, with cells added to its rows.

use super::TableLayout;
use super::error::TableError;
use super::role::RowRole;
use super::split::RawRow;

/// One cell of a new column.
#[derive(Clone, Debug, Default)]
pub struct AddedCell {
    pub text: String,
    /// Whether the text is a plain number, with either decimal sign.
    pub is_number: bool,
}

pub trait TableSink {
    /// `added` is empty for a row that is no part of the table.
    fn push(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        role: RowRole,
        added: &[AddedCell],
    ) -> Result<(), TableError>;

    fn finish(self: Box<Self>) -> Result<(), TableError>;
}

impl AddedCell {
    pub fn word(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_number: false,
        }
    }

    /// The number as a workbook holds it, unless it is too large or too small for one.
    pub(super) fn float(&self) -> Option<f64> {
        let value: f64 = self.text.replace(',', ".").parse().ok()?;
        (self.is_number && (value.is_normal() || self.text == "0")).then_some(value)
    }
}
