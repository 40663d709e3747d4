//! Writes rows as text, in the input's encoding.

use std::io::Write;

use super::TableLayout;
use super::error::TableError;
use super::role::RowRole;
use super::sink::{AddedCell, TableSink};
use super::split::{Delimiter, RawRow};
use crate::store::Encoding;

const FLUSH_BYTES: usize = 1 << 16;

pub struct TextSink<'w> {
    output: &'w mut dyn Write,
    encoding: Encoding,
    row_encoding: Encoding,
    delimiter: Delimiter,
    /// Whether the cells of the input are parted by the same delimiter, so that its bytes can stay.
    is_verbatim: bool,
    may_quote_numbers: bool,
    pending: Vec<u8>,
}

impl<'w> TextSink<'w> {
    pub fn new(
        output: &'w mut dyn Write,
        layout: &TableLayout,
        delimiter: Delimiter,
        has_decimal_comma: bool,
    ) -> Result<Self, TableError> {
        let own = layout.shape.delimiter;
        output.write_all(&layout.encoding.mark())?;
        Ok(Self {
            output,
            encoding: layout.encoding,
            row_encoding: layout.row_encoding(),
            delimiter,
            is_verbatim: delimiter == own || own == Delimiter::None,
            may_quote_numbers: has_decimal_comma && delimiter == Delimiter::Comma,
            pending: Vec::with_capacity(2 * FLUSH_BYTES),
        })
    }

    /// The new cells go after the last column, and before any cells that a row has too many.
    fn push_verbatim(
        &mut self,
        row: &RawRow<'_>,
        role: RowRole,
        width: usize,
        added: &[AddedCell],
    ) {
        let is_loose_head = self.delimiter.is_spaces() && role != RowRole::Data;
        let last = if is_loose_head {
            row.cells.last()
        } else {
            row.cells.get(width - 1)
        };
        let (own, surplus) = row
            .text
            .split_at(last.map_or(row.text.len(), |cell| cell.end));
        self.pending.extend_from_slice(own);
        for _ in row.cells.len()..if is_loose_head { 0 } else { width } {
            self.push_cell("");
        }
        for cell in added {
            // Only a decimal comma among commas could call for quotation marks.
            if cell.is_number && !cell.text.is_empty() && !self.may_quote_numbers {
                self.push_delimiter();
                self.pending.extend_from_slice(cell.text.as_bytes());
            } else {
                self.push_cell(&cell.text);
            }
        }
        if !surplus.is_empty() {
            self.pending.extend_from_slice(surplus);
        }
    }

    fn push_parted_anew(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        role: RowRole,
        added: &[AddedCell],
    ) {
        let mut cells = layout.cells(row, role);
        if !added.is_empty() {
            let width = layout.shape.width();
            cells.resize(cells.len().max(width), String::new());
            cells.splice(width..width, added.iter().map(|cell| cell.text.clone()));
        }
        if let Some((first, rest)) = cells.split_first() {
            self.push_text(first);
            rest.iter().for_each(|cell| self.push_cell(cell));
        }
    }

    fn push_delimiter(&mut self) {
        self.pending.extend(self.delimiter.text().bytes());
    }

    fn push_cell(&mut self, text: &str) {
        self.push_delimiter();
        match self.delimiter {
            Delimiter::Spaces | Delimiter::WideSpaces if text.is_empty() => self.push_text("NaN"),
            Delimiter::Spaces if text.contains(' ') => self.push_text(
                &text
                    .replace(" (", "(")
                    .replace(" ± ", "±")
                    .replace(' ', "_"),
            ),
            _ => self.push_text(text),
        }
    }

    fn push_text(&mut self, text: &str) {
        let mark = if self.delimiter.is_spaces() {
            b'"'
        } else {
            self.delimiter.text().as_bytes()[0]
        };
        if text
            .bytes()
            .any(|byte| byte == mark || matches!(byte, b'"' | b'\n' | b'\r'))
        {
            let quoted = format!("\"{}\"", text.replace('"', "\"\""));
            self.pending
                .extend_from_slice(&self.row_encoding.encode(&quoted));
        } else if text.is_ascii() {
            self.pending.extend_from_slice(text.as_bytes());
        } else {
            self.pending
                .extend_from_slice(&self.row_encoding.encode(text));
        }
    }

    fn flush(&mut self) -> Result<(), TableError> {
        if self.encoding.is_utf16() {
            self.output.write_all(
                &self
                    .encoding
                    .encode(&String::from_utf8_lossy(&self.pending)),
            )?;
        } else {
            self.output.write_all(&self.pending)?;
        }
        self.pending.clear();
        Ok(self.output.flush()?)
    }
}

impl TableSink for TextSink<'_> {
    fn push(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        role: RowRole,
        added: &[AddedCell],
    ) -> Result<(), TableError> {
        match (self.is_verbatim, added) {
            (true, _) if row.text.is_empty() => {}
            (true, []) => self.pending.extend_from_slice(row.text),
            (true, _) => self.push_verbatim(row, role, layout.shape.width(), added),
            (false, _) => self.push_parted_anew(layout, row, role, added),
        }
        self.pending.extend_from_slice(row.ending);
        if self.pending.len() > FLUSH_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<(), TableError> {
        self.flush()
    }
}
