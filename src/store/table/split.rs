//! Splits delimited text into rows without changing a byte of them.
//!
//! A CSV library would hand over cells and not the text that they came from, and it lets a stray
//! quotation mark swallow the rest of the file.

use std::io::{self, Read};
use std::ops::Range;

/// A quoted cell that has not ended after this many bytes is taken to be a stray quotation mark.
const MAX_QUOTED_BYTES: usize = 1 << 17;
const MAX_ROW_BYTES: usize = 16 << 20;

/// What parts the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Comma,
    Bar,
    /// Any run of spaces and tabs.
    Spaces,
    /// Two or more spaces, so that a cell may hold single ones.
    WideSpaces,
    /// Each row is one cell.
    None,
}

/// One row as it stands in the input.
#[derive(Clone, Copy)]
pub struct RawRow<'a> {
    /// Counted from 1 at the top of the file, as a spreadsheet does.
    pub number: u64,
    pub text: &'a [u8],
    pub ending: &'a [u8],
    /// Where in the text each cell is, with its padding and quotation marks.
    pub cells: &'a [Range<usize>],
    /// The first cell that opens a quotation mark and never closes it.
    pub open_quote: Option<usize>,
}

pub struct RowReader<R> {
    input: R,
    delimiter: Delimiter,
    buffer: Vec<u8>,
    start: usize,
    is_at_end: bool,
    cells: Vec<Range<usize>>,
    count: u64,
}

/// The bytes of a row, and of the line ending after them.
#[derive(Clone, Copy)]
pub struct Extent {
    pub length: usize,
    pub ending: usize,
    open_quote: Option<usize>,
}

impl Delimiter {
    /// Of two that split a table equally well, the earlier one is taken.
    pub const ALL: [Self; 7] = [
        Self::Tab,
        Self::Semicolon,
        Self::Comma,
        Self::Bar,
        Self::Spaces,
        Self::WideSpaces,
        Self::None,
    ];

    /// What is written between two cells.
    pub fn text(self) -> &'static str {
        match self {
            Self::Tab => "\t",
            Self::Semicolon => ";",
            Self::Comma => ",",
            Self::Bar => "|",
            Self::Spaces => " ",
            Self::WideSpaces => "  ",
            Self::None => "",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Tab => "tabs",
            Self::Semicolon => "semicolons",
            Self::Comma => "commas",
            Self::Bar => "bars",
            Self::Spaces => "spaces",
            Self::WideSpaces => "double spaces",
            Self::None => "one column",
        }
    }

    /// With such a delimiter no cell can be empty.
    pub fn is_spaces(self) -> bool {
        matches!(self, Self::Spaces | Self::WideSpaces)
    }
}

impl<'a> RawRow<'a> {
    /// A cell with its quotation marks. One that the row lacks is empty.
    pub fn written(&self, index: usize) -> &'a [u8] {
        self.cells
            .get(index)
            .map_or(&[], |cell| self.text[cell.clone()].trim_ascii())
    }

    #[inline]
    pub fn cell(&self, index: usize) -> &'a [u8] {
        match self.cells.get(index).map(|cell| &self.text[cell.clone()]) {
            Some(bare @ [first, .., last]) if *first.min(last) > b'"' => bare,
            written => unquoted(written.unwrap_or_default()),
        }
    }

    /// The number of cells, leaving out empty ones at the end.
    pub fn filled_width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }
}

impl<R: Read> RowReader<R> {
    pub fn new(input: R, delimiter: Delimiter) -> Self {
        Self {
            input,
            delimiter,
            buffer: Vec::new(),
            start: 0,
            is_at_end: false,
            cells: Vec::new(),
            count: 0,
        }
    }

    pub fn next(&mut self) -> io::Result<Option<RawRow<'_>>> {
        let extent = loop {
            match split_row(
                &self.buffer[self.start..],
                self.delimiter,
                self.is_at_end,
                &mut self.cells,
            ) {
                Some(Extent {
                    length: 0,
                    ending: 0,
                    ..
                }) => return Ok(None),
                Some(extent) => break extent,
                None => self.refill()?,
            }
        };
        let (text, rest) = self.buffer[self.start..].split_at(extent.length);
        self.start += extent.length + extent.ending;
        self.count += 1;
        Ok(Some(RawRow {
            number: self.count,
            text,
            ending: &rest[..extent.ending],
            cells: &self.cells,
            open_quote: extent.open_quote,
        }))
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        if self.buffer.len() > MAX_ROW_BYTES {
            return Err(io::Error::other(format!(
                "a row is longer than the limit of {} MB",
                MAX_ROW_BYTES >> 20
            )));
        }
        let wanted = self.buffer.len().max(1 << 18) as u64;
        self.is_at_end = self
            .input
            .by_ref()
            .take(wanted)
            .read_to_end(&mut self.buffer)?
            == 0;
        Ok(())
    }
}

/// Puts the cells of the first row in `cells`. `None` means that more text is needed to tell.
pub fn split_row(
    text: &[u8],
    delimiter: Delimiter,
    is_complete: bool,
    cells: &mut Vec<Range<usize>>,
) -> Option<Extent> {
    cells.clear();
    if delimiter.is_spaces() {
        let length = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
        let ending = line_ending(&text[length..], is_complete)?;
        split_at_spaces(&text[..length], delimiter.text().len(), cells);
        return Some(Extent {
            length,
            ending,
            open_quote: None,
        });
    }
    let mark = delimiter.text().bytes().next().unwrap_or(b'\n');
    let (mut start, mut open_quote) = (0, None);
    loop {
        let mut at = start;
        while text.get(at) == Some(&b' ') {
            at += 1;
        }
        if text.get(at) == Some(&b'"') {
            match quoted_length(&text[at..], mark) {
                Some(length) if at + length < text.len() || is_complete => at += length,
                _ if !is_complete && text.len() - at < MAX_QUOTED_BYTES => return None,
                _ => open_quote = open_quote.or(Some(cells.len())),
            }
        }
        at += text[at..]
            .iter()
            .position(|&byte| byte == mark || (byte <= b'\r' && matches!(byte, b'\n' | b'\r')))
            .unwrap_or(text.len() - at);
        cells.push(start..at);
        if matches!(text.get(at), None | Some(b'\r' | b'\n')) {
            let ending = line_ending(&text[at..], is_complete)?;
            return Some(Extent {
                length: at,
                ending,
                open_quote,
            });
        }
        start = at + 1;
    }
}

/// A cell without its padding and quotation marks.
fn unquoted(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        bare => bare,
    }
}

/// The length of the line ending that `rest` starts with, unless more text is needed to tell.
fn line_ending(rest: &[u8], is_complete: bool) -> Option<usize> {
    match rest {
        [] | [b'\r'] | [b'\r', b'\r'] if !is_complete => None,
        [] => Some(0),
        // A program that turns LF into CR LF a second time leaves this.
        [b'\r', b'\r', b'\n', ..] => Some(3),
        [b'\r', b'\n', ..] => Some(2),
        _ => Some(1),
    }
}

/// A tab parts two cells as `least` spaces do.
fn split_at_spaces(line: &[u8], least: usize, cells: &mut Vec<Range<usize>>) {
    let is_gap = |at: usize| {
        line[at] == b'\t'
            || line[at..]
                .iter()
                .take(least)
                .all(|byte| b" \t".contains(byte))
    };
    let mut at = 0;
    while let Some(padding) = line[at..].iter().position(|byte| !b" \t".contains(byte)) {
        let start = at + padding;
        at = start;
        if line[start] == b'"' {
            at += quoted_length(&line[start..], b' ').unwrap_or(0);
        }
        at = (at..line.len())
            .find(|&at| is_gap(at))
            .unwrap_or(line.len());
        cells.push(start..at);
    }
}

/// The length of the quoted text at the start of a cell, unless the quotation mark is a stray one.
fn quoted_length(text: &[u8], mark: u8) -> Option<usize> {
    let text = &text[..text.len().min(MAX_QUOTED_BYTES)];
    let mut at = 1;
    loop {
        at += memchr::memchr(b'"', text.get(at..)?)? + 1;
        match text.get(at) {
            Some(b'"') => at += 1,
            None | Some(b'\r' | b'\n') => return Some(at),
            Some(&next) if next == mark => return Some(at),
            // The cell goes on, as `"A,1"(RE)` does, unless this mark rather opens another cell.
            Some(&next) => {
                let is_on_one_line = memchr::memchr2(b'\n', b'\r', &text[..at]).is_none();
                return (text[at - 2] != mark && (is_on_one_line || next == b' ')).then_some(at);
            }
        }
    }
}
