//! A workbook with cells added to one sheet.
//!
//! The cells are spliced into that sheet's XML, so that formulas, formats, charts and the other
//! sheets stay as they are.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};
use rust_xlsxwriter::utility::{column_name_to_number, row_col_to_cell};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::Sheet;
use crate::store::table::TableLayout;
use crate::store::table::error::TableError;
use crate::store::table::role::RowRole;
use crate::store::table::sink::{AddedCell, TableSink};
use crate::store::table::split::RawRow;

const MAX_COLUMNS: usize = 16_384;

type Archive = ZipArchive<Cursor<Arc<[u8]>>>;

pub struct PatchedWorkbook<'w> {
    output: &'w mut dyn Write,
    workbook: Arc<[u8]>,
    sheet: String,
    /// The first new column, counted from 0.
    column: usize,
    /// By the row's number.
    added: BTreeMap<u64, Vec<AddedCell>>,
}

impl<'w> PatchedWorkbook<'w> {
    pub fn new(output: &'w mut dyn Write, sheet: &Sheet) -> Self {
        Self {
            output,
            workbook: sheet.workbook.clone(),
            sheet: sheet.name.clone(),
            column: sheet.width(),
            added: BTreeMap::new(),
        }
    }

    fn patched(&mut self) -> io::Result<Vec<u8>> {
        let mut archive = ZipArchive::new(Cursor::new(self.workbook.clone()))?;
        let path = path_of_sheet(&mut archive, &self.sheet)?;
        let xml = self.with_cells(&part(&mut archive, &path)?)?;
        let patched = archive.index_for_name(&path);
        let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..archive.len() {
            if Some(index) == patched {
                copy.start_file(&path, SimpleFileOptions::default())?;
                copy.write_all(xml.as_bytes())?;
            } else {
                copy.raw_copy_file(archive.by_index_raw(index)?)?;
            }
        }
        Ok(copy.finish()?.into_inner())
    }

    fn with_cells(&mut self, xml: &str) -> io::Result<String> {
        let (mut reader, mut patched) = (Reader::from_str(xml), String::new());
        reader.config_mut().expand_empty_elements = true;
        let (mut row, mut next_column, mut copied) = (0, 0, 0);
        // The current row's new cells until they are written, and the columns that they fill.
        let (mut pending, mut filled) = (String::new(), 0..0);
        loop {
            let start = reader.buffer_position() as usize;
            let mut is_dropped = false;
            let is_place = match reader.read_event().map_err(io::Error::other)? {
                Event::Start(tag) if tag.local_name().as_ref() == "row" => {
                    row = attribute(&tag, "r")
                        .and_then(|number| number.parse().ok())
                        .unwrap_or(row + 1);
                    let cells = self.added.remove(&row).unwrap_or_default();
                    let prefix = tag.name().as_ref().trim_end_matches("row").to_owned();
                    (pending, filled) = (
                        self.cells_xml(&prefix, row, &cells),
                        self.column..self.column + cells.len(),
                    );
                    next_column = 0;
                    false
                }
                Event::Start(tag) if tag.local_name().as_ref() == "c" => {
                    let letters = attribute(&tag, "r")
                        .map(|name| name.replace(|c: char| !c.is_ascii_uppercase(), ""));
                    let column = letters
                        .filter(|letters| (1..=3).contains(&letters.len()))
                        .map_or(next_column, |letters| {
                            column_name_to_number(&letters).into()
                        });
                    next_column = column + 1;
                    // A cell there has a format and no value.
                    is_dropped = filled.contains(&column);
                    reader.read_to_end(tag.name()).map_err(io::Error::other)?;
                    column >= self.column
                }
                // The extent of the sheet is optional, and would be wrong.
                Event::Start(tag) if tag.local_name().as_ref() == "dimension" => {
                    reader.read_to_end(tag.name()).map_err(io::Error::other)?;
                    is_dropped = true;
                    true
                }
                Event::End(tag) => tag.local_name().as_ref() == "row" && next_column > 0,
                Event::Eof => return Ok(patched + &xml[copied..]),
                _ => false,
            };
            if is_place {
                patched += &xml[copied..start];
                patched += &std::mem::take(&mut pending);
                copied = if is_dropped {
                    reader.buffer_position() as usize
                } else {
                    start
                };
            }
        }
    }

    /// `prefix` is that of the sheet's namespace, with its colon.
    fn cells_xml(&self, prefix: &str, row: u64, cells: &[AddedCell]) -> String {
        let element = |(column, cell): (usize, &AddedCell)| {
            let place = row_col_to_cell(row as u32 - 1, column as u16);
            let text = escape(cell.text.replace(char::is_control, " "));
            match cell.float() {
                Some(value) => format!(
                    r#"<{prefix}c r="{place}"><{prefix}v>{value:e}</{prefix}v></{prefix}c>"#
                ),
                None if text.is_empty() => format!(r#"<{prefix}c r="{place}"/>"#),
                None => {
                    let inline = format!("<{prefix}is><{prefix}t>{text}</{prefix}t></{prefix}is>");
                    format!(r#"<{prefix}c r="{place}" t="inlineStr">{inline}</{prefix}c>"#)
                }
            }
        };
        (self.column..).zip(cells).map(element).collect()
    }
}

impl TableSink for PatchedWorkbook<'_> {
    fn push(
        &mut self,
        _: &TableLayout,
        row: &RawRow<'_>,
        _: RowRole,
        added: &[AddedCell],
    ) -> Result<(), TableError> {
        if self.column + added.len() > MAX_COLUMNS {
            return Err(io::Error::other("the sheet has no room for another column").into());
        }
        if added.iter().any(|cell| !cell.text.is_empty()) {
            self.added.insert(row.number, added.into());
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<(), TableError> {
        let bytes = self.patched()?;
        Ok(self.output.write_all(&bytes)?)
    }
}

fn path_of_sheet(archive: &mut Archive, name: &str) -> io::Result<String> {
    let id = look_up(&part(archive, "xl/workbook.xml")?, ("name", name), "id");
    let relations = part(archive, "xl/_rels/workbook.xml.rels")?;
    let target = id.and_then(|id| look_up(&relations, ("Id", &id), "Target"));
    let target = target.ok_or_else(|| {
        io::Error::other(format!(
            "the workbook does not say where the sheet “{name}” is"
        ))
    })?;
    Ok(target
        .strip_prefix('/')
        .map_or_else(|| format!("xl/{target}"), String::from))
}

fn part(archive: &mut Archive, path: &str) -> io::Result<String> {
    let mut text = String::new();
    archive.by_name(path)?.read_to_string(&mut text)?;
    Ok(text.trim_start_matches('\u{feff}').into())
}

/// The `wanted` attribute of the first element that has it beside this key and value.
fn look_up(xml: &str, (key, value): (&str, &str), wanted: &str) -> Option<String> {
    let mut reader = Reader::from_str(xml);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag)
                if attribute(&tag, key).as_deref() == Some(value)
                    && attribute(&tag, wanted).is_some() =>
            {
                return attribute(&tag, wanted);
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .flatten()
        .find(|own| own.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into())
}
