//! One file of a registry: its records, and the text between them.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::Value as Json;
use smol_str::SmolStr;

use super::rewrite::{indent_in, render};
use super::scan::{JsonError, Node, Scanned, Trust};
use super::{Encoding, Record, StoreError};
use crate::model::EntryId;

/// A file as it comes from a disk or a repository.
#[derive(Clone, Debug)]
pub struct RawFile {
    pub path: String,
    /// The content, or why it could not be had.
    pub bytes: Result<Cow<'static, [u8]>, String>,
}

/// A file as it would be written.
#[derive(Clone, Debug)]
pub struct File {
    /// Relative to the registry's folder, with forward slashes.
    pub path: String,
    pub(super) content: Content,
    /// Whether the file was made to hold a new entry, and so goes away with its last one.
    pub(super) is_made: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Entries(Entries),
    /// Bytes that are kept as they are: they could not be read as entries, or are not meant to be.
    Opaque {
        bytes: Option<Cow<'static, [u8]>>,
        fault: Option<FileFault>,
    },
}

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileFault {
    pub message: String,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Entries {
    encoding: Encoding,
    /// Up to and including the opening bracket. It is empty if the file is a lone object.
    pub head: SmolStr,
    pub slots: Vec<Slot>,
    tail: SmolStr,
}

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub id: EntryId,
    /// The white space before the record, and the comma if it is not the first.
    pub lead: SmolStr,
    pub record: Arc<Record>,
}

impl FileFault {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            line: 1,
            column: 1,
        }
    }
}

impl From<JsonError> for FileFault {
    fn from(error: JsonError) -> Self {
        Self {
            message: error.message,
            line: error.line,
            column: error.column,
        }
    }
}

/// The text of a file, in whichever encoding it has.
pub(super) fn decode(bytes: &[u8]) -> Result<(Encoding, Cow<'_, str>), FileFault> {
    let encoding = Encoding::detect(bytes);
    let invalid = || {
        FileFault::new(format!(
            "the file is not valid {}",
            encoding.charset().name()
        ))
    };
    Ok((encoding, encoding.decode(bytes).ok_or_else(invalid)?))
}

fn into_text(bytes: Cow<'static, [u8]>) -> Result<Cow<'static, str>, Cow<'static, [u8]>> {
    match bytes {
        _ if Encoding::detect(&bytes[..bytes.len().min(3)]) != Encoding::UTF8 => Err(bytes),
        Cow::Borrowed(bytes) => std::str::from_utf8(bytes)
            .map(Cow::from)
            .map_err(|_| bytes.into()),
        Cow::Owned(bytes) => String::from_utf8(bytes)
            .map(Cow::from)
            .map_err(|error| error.into_bytes().into()),
    }
}

impl File {
    /// Reads a file. Its records get their ids when it joins a folder.
    pub(super) fn read(path: String, bytes: Cow<'static, [u8]>, trust: Trust) -> Self {
        // UTF-8 without a mark, which nearly every file is, needs no copy.
        let (encoding, text) = match into_text(bytes) {
            Ok(text) => (Encoding::UTF8, text),
            Err(bytes) => match decode(&bytes) {
                Ok((encoding, text)) => (encoding, text.into_owned().into()),
                Err(fault) => return Self::opaque(path, Some(bytes), Some(fault)),
            },
        };
        let text = Arc::new(text);
        match Entries::read(encoding, &text, trust) {
            Ok(entries) => Self {
                path,
                content: Content::Entries(entries),
                is_made: false,
            },
            Err(fault) => Self::opaque(
                path,
                Some([encoding.mark(), encoding.encode(&text)].concat().into()),
                Some(fault),
            ),
        }
    }

    pub(super) fn opaque(
        path: String,
        bytes: Option<Cow<'static, [u8]>>,
        fault: Option<FileFault>,
    ) -> Self {
        Self {
            path,
            content: Content::Opaque { bytes, fault },
            is_made: false,
        }
    }

    /// A new file, with the line ends of the one that `model` is in.
    pub(super) fn empty(path: String, model: Option<&Slot>) -> Self {
        let is_crlf = model.is_some_and(|slot| slot.lead.contains("\r\n"));
        let entries = Entries {
            encoding: Encoding::UTF8,
            head: "[".into(),
            slots: Vec::new(),
            tail: if is_crlf { "]\r\n" } else { "]\n" }.into(),
        };
        Self {
            path,
            content: Content::Entries(entries),
            is_made: true,
        }
    }

    /// A file of translated entries, as a copy in the concept layout has it.
    pub(super) fn of_records(path: &str, records: Vec<(EntryId, Arc<Record>)>) -> Self {
        let tail = if records.is_empty() { "]\n" } else { "\n]\n" };
        let leads = ["\n  "].into_iter().chain(std::iter::repeat(",\n  "));
        let slot = |((id, record), lead)| Slot {
            id,
            lead: SmolStr::new_static(lead),
            record,
        };
        let entries = Entries {
            encoding: Encoding::UTF8,
            head: "[".into(),
            slots: records.into_iter().zip(leads).map(slot).collect(),
            tail: tail.into(),
        };
        Self {
            path: path.into(),
            content: Content::Entries(entries),
            is_made: false,
        }
    }

    /// Whether the file is one object, with no list round it.
    pub(super) fn is_lone_object(&self) -> bool {
        matches!(&self.content, Content::Entries(entries) if entries.head.is_empty())
    }

    pub(super) fn is_opaque(&self) -> bool {
        matches!(self.content, Content::Opaque { .. })
    }

    pub fn fault(&self) -> Option<&FileFault> {
        match &self.content {
            Content::Entries(_) => None,
            Content::Opaque { fault, .. } => fault.as_ref(),
        }
    }

    /// Whether the file is in a single-byte code page, which cannot be told from the bytes.
    pub fn has_assumed_encoding(&self) -> bool {
        match &self.content {
            Content::Entries(entries) => entries.encoding.charset().is_single_byte(),
            Content::Opaque { .. } => false,
        }
    }

    /// Whether the file could not be read, but has this name in quotes somewhere.
    pub fn is_unreadable_and_mentions(&self, name: &str) -> bool {
        let Content::Opaque {
            bytes: Some(bytes),
            fault: Some(_),
        } = &self.content
        else {
            return false;
        };
        memchr::memmem::find(
            bytes,
            &Encoding::detect(bytes).encode(&format!("\"{name}\"")),
        )
        .is_some()
    }

    pub fn records(&self) -> impl Iterator<Item = (EntryId, &Arc<Record>)> {
        self.slots().iter().map(|slot| (slot.id, &slot.record))
    }

    pub(super) fn slots(&self) -> &[Slot] {
        match &self.content {
            Content::Entries(entries) => &entries.slots,
            Content::Opaque { .. } => &[],
        }
    }

    pub(super) fn entries_mut(&mut self) -> Result<&mut Entries, StoreError> {
        match &mut self.content {
            Content::Entries(entries) => Ok(entries),
            Content::Opaque { .. } => Err(StoreError::BadPath {
                path: self.path.clone(),
                reason: "the file could not be read",
            }),
        }
    }

    pub fn has_bytes(&self) -> bool {
        !matches!(self.content, Content::Opaque { bytes: None, .. })
    }

    /// The file's bytes, unless they could not be read from the disk.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        match &self.content {
            Content::Opaque { bytes, .. } => bytes.as_deref().map(Vec::from),
            Content::Entries(entries) => {
                let middle = entries
                    .slots
                    .iter()
                    .flat_map(|slot| [&slot.lead, slot.record.text()]);
                let text: String = [&*entries.head]
                    .into_iter()
                    .chain(middle)
                    .chain([&*entries.tail])
                    .collect();
                Some([entries.encoding.mark(), entries.encoding.encode(&text)].concat())
            }
        }
    }

    /// Compares without putting the bytes together, which would be slow for a long file.
    pub(super) fn has_same_bytes(&self, other: &Self) -> bool {
        let (Content::Entries(left), Content::Entries(right)) = (&self.content, &other.content)
        else {
            return self.bytes() == other.bytes();
        };
        let is_same =
            |(a, b): (&Slot, &Slot)| a.lead == b.lead && a.record.has_same_text(&b.record);
        (left.encoding, &left.head, &left.tail, left.slots.len())
            == (right.encoding, &right.head, &right.tail, right.slots.len())
            && left.slots.iter().zip(&right.slots).all(is_same)
    }
}

impl Entries {
    fn read(
        encoding: Encoding,
        text: &Arc<Cow<'static, str>>,
        trust: Trust,
    ) -> Result<Self, FileFault> {
        let mut scanned = match trust {
            Trust::Trusted => Scanned::trusted(text)?,
            Trust::Checked => Scanned::checked(text)?,
        };
        if let Cow::Borrowed(embedded) = **text {
            scanned.embedded = Some(embedded);
        }
        let root = scanned.root();
        let (mut end, nodes) = match root {
            _ if root.is_array() => (root.range().start + 1, root.children().collect()),
            _ if root.is_object() => (0, vec![root]),
            _ => {
                return Err(FileFault::new(
                    "the file should hold a list of entries in square brackets",
                ));
            }
        };
        let head = text[..end].into();
        let slot = |node: &Node<'_>| {
            let lead =
                text[std::mem::replace(&mut end, node.range().end)..node.range().start].into();
            Slot {
                id: EntryId(0),
                lead,
                record: Arc::new(Record::read(text, *node)),
            }
        };
        let slots = nodes.iter().map(slot).collect();
        Ok(Self {
            encoding,
            head,
            slots,
            tail: text[end..].into(),
        })
    }

    /// The text of a new entry in the style of the last one here, or else of `model`'s.
    pub fn lay_out(&self, json: &Json, model: Option<&Slot>) -> String {
        match self.slots.last().or(model) {
            Some(slot) => slot.record.lay_out(json, slot.indent()),
            None => render(json, "    "),
        }
    }

    /// JSON text from another file, with the characters that this file's encoding lacks escaped.
    pub fn escaped(&self, text: &str) -> String {
        let bytes = [self.encoding.mark(), self.encoding.encode(text)].concat();
        if self.encoding.decode(&bytes).as_deref() == Some(text) {
            return text.into();
        }
        let escape = |unit: u16| match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
            _ => format!("\\u{unit:04x}"),
        };
        text.encode_utf16().map(escape).collect()
    }

    pub fn insert(&mut self, index: usize, id: EntryId, record: Arc<Record>, model: Option<&Slot>) {
        let is_crlf = record.text().contains("\r\n") || self.tail.contains("\r\n");
        let newline = if is_crlf { "\r\n" } else { "\n" };
        if self.head.is_empty() {
            self.put_in_brackets(newline);
        }
        let first_lead = match self.slots.first() {
            Some(first) => first.lead.clone(),
            None => {
                let tail = self
                    .tail
                    .trim_start()
                    .replace("\r\n", "\n")
                    .replace('\n', newline);
                self.tail = format!("{newline}{tail}").into();
                format!("{newline}{}", model.map_or("    ", Slot::indent)).into()
            }
        };
        let later_lead = match &self.slots[..] {
            [_, .., last] => last.lead.clone(),
            _ => format!(",{first_lead}").into(),
        };
        let index = index.min(self.slots.len());
        self.slots.insert(
            index,
            Slot {
                id,
                lead: later_lead.clone(),
                record,
            },
        );
        if index == 0 {
            for (slot, lead) in self.slots.iter_mut().zip([first_lead, later_lead]) {
                slot.lead = lead;
            }
        }
    }

    /// Makes a list of a file that is a lone object.
    fn put_in_brackets(&mut self, newline: &str) {
        self.head = "[".into();
        for slot in &mut self.slots {
            slot.lead = newline.into();
        }
        self.tail = format!("{newline}]{}", self.tail).into();
    }

    pub fn remove(&mut self, index: usize) {
        let removed = self.slots.remove(index);
        match self.slots.first_mut() {
            Some(first) if index == 0 => first.lead = removed.lead,
            Some(_) => {}
            None if self.head.is_empty() => {
                (self.head, self.tail) = ("[".into(), format!("]{}", self.tail).into())
            }
            None => self.tail = self.tail.trim_start().into(),
        }
    }
}

impl Slot {
    pub fn indent(&self) -> &str {
        indent_in(&self.lead).unwrap_or_default()
    }
}
