//! The text of one entry, together with what was read from it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde_json::Value as Json;
use smol_str::SmolStr;

use super::columns::fields_of;
use super::concept::{FORMAT, FORMAT_KEY, KIND_KEY, ROW_KEY, kind_of_tag, path_of};
use super::flaw::{Flaw, NotAnEntry};
use super::row::Row;
use super::scan::{Node, Scanned, count_lines};
use super::{Draft, StoreError, codec, rewrite};
use crate::model::{Entry, Field, Kind, Value};
use crate::sorting::Arrange;

/// One element of a file's array.
#[derive(Debug)]
pub struct Record {
    text: Text,
    /// The entry, or why the element is not one that this program knows.
    pub entry: Result<Arc<Entry>, NotAnEntry>,
    pub flaws: Vec<Flaw>,
    /// Every check asks for these, and most records outlast many checks.
    repeated_keys: OnceLock<Box<[String]>>,
}

#[derive(Debug)]
enum Text {
    /// Records that were read together share the text of their file.
    Written {
        buffer: Arc<Cow<'static, str>>,
        range: Range<usize>,
    },
    /// Most translated entries are never asked for their text.
    Translated {
        kept: KeptCells,
        text: OnceLock<String>,
    },
}

/// The cells of a row that go with its entry.
#[derive(Debug, PartialEq, Eq)]
pub struct KeptCells {
    pub row: Arc<Row>,
    /// The columns whose text the entry's fields hold to the letter.
    pub apart_from: &'static [&'static str],
}

/// A value in an entry that no field accounts for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyValue {
    /// A JSON pointer.
    pub pointer: String,
    /// Compact JSON.
    pub json: String,
}

impl KeyValue {
    /// Whether this keeps what a row of the mlayer.org layout said before it was translated.
    pub fn is_from_import(&self) -> bool {
        self.column().is_some()
    }

    /// Whether it is a cell that a field is read from.
    pub fn is_twin(&self) -> bool {
        self.column()
            .is_some_and(|column| !fields_of(column).is_empty())
    }

    /// Itself, or if it holds the cells of a row, those of them that no field or identifier shows.
    pub fn into_cells(self) -> Vec<Self> {
        if self.pointer.strip_prefix('/') != Some(ROW_KEY) {
            return vec![self];
        }
        let row = Row::parse(&self.json);
        let cell = |(column, cell): (&str, &Json)| Self {
            pointer: format!("{}/{column}", self.pointer),
            json: cell.to_string(),
        };
        row.cells()
            .filter(|(column, _)| *column != "id")
            .map(cell)
            .filter(|own| !own.is_twin())
            .collect()
    }

    fn column(&self) -> Option<&str> {
        self.pointer
            .strip_prefix('/')?
            .strip_prefix(ROW_KEY)?
            .strip_prefix('/')
    }
}

impl Record {
    pub(super) fn read(buffer: &Arc<Cow<'static, str>>, node: Node<'_>) -> Self {
        let (entry, flaws) = match kind_of(node) {
            Ok(kind) => {
                let (entry, flaws) = codec::decode(kind, node, codec::Depth::Whole);
                (Ok(Arc::new(with_link_as_source(entry, node))), flaws)
            }
            Err(reason) => (Err(reason), Vec::new()),
        };
        Self {
            text: Text::Written {
                buffer: buffer.clone(),
                range: node.range(),
            },
            entry,
            flaws,
            repeated_keys: OnceLock::new(),
        }
    }

    /// The entry that a row of a table stands for.
    pub(super) fn translated(kind: Kind, values: Vec<(Field, Value)>, kept: KeptCells) -> Self {
        let entry = Entry::new(kind, values);
        let is_missing = |&field: &Field| kind.requires(field) && entry.get(field).is_absent();
        let is_incomplete = kind.fields().iter().any(is_missing);
        let mut record = Self {
            text: Text::Translated {
                kept,
                text: OnceLock::new(),
            },
            entry: Ok(Arc::new(entry)),
            flaws: Vec::new(),
            repeated_keys: OnceLock::new(),
        };
        if is_incomplete {
            record.flaws = Self::from_text(record.text()).map_or(Vec::new(), |own| own.flaws);
        }
        record
    }

    pub(super) fn from_text(text: &str) -> Result<Self, StoreError> {
        // Scanned inside brackets, so that the limit on nesting counts as it will when the file is
        // read.
        let buffer = Arc::new(Cow::from(format!("[{text}]")));
        let scanned =
            Scanned::checked(&buffer).map_err(|error| StoreError::BadEdit(error.message))?;
        let node = scanned
            .root()
            .get("0")
            .ok_or_else(|| StoreError::BadEdit("the entry is empty".into()))?;
        Ok(Self::read(&buffer, node))
    }

    /// The entry exactly as it is written.
    pub fn text(&self) -> &str {
        match (&self.text, &self.entry) {
            (Text::Written { buffer, range }, _) => &buffer[range.clone()],
            (Text::Translated { kept, text }, Ok(entry)) => {
                text.get_or_init(|| rewrite::render_flat(&kept.with_entry(entry)))
            }
            (Text::Translated { .. }, Err(_)) => "{}",
        }
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        if let (Some(own), Some(theirs)) = (self.kept(), other.kept())
            && let (Ok(left), Ok(right)) = (&self.entry, &other.entry)
            && own == theirs
        {
            return left.values() == right.values();
        }
        std::ptr::eq(self, other) || self.text() == other.text()
    }

    /// Whether the entry has just been read from a row, and so is in no file of its own.
    pub fn is_translated(&self) -> bool {
        self.kept().is_some()
    }

    /// The row that the entry has just been translated from.
    pub(super) fn row(&self) -> Option<&Arc<Row>> {
        Some(&self.kept()?.row)
    }

    /// A cell of the row that the entry was once translated from, if it keeps that.
    pub fn kept_cell(&self, column: &str) -> Option<SmolStr> {
        match self.row() {
            Some(row) => row.text(column).map(Into::into),
            None => self.with_node(|node| node.at(&[ROW_KEY, column])?.to_text())?,
        }
    }

    /// The text of other content in this record's layout.
    pub(super) fn lay_out(&self, json: &Json, indent: &str) -> String {
        self.with_node(|node| rewrite::rewrite(node, json, indent))
            .unwrap_or_else(|| rewrite::render(json, indent))
    }

    pub(super) fn json(&self) -> Option<Json> {
        serde_json::from_str(self.text()).ok()
    }

    fn kept(&self) -> Option<&KeptCells> {
        match &self.text {
            Text::Written { .. } => None,
            Text::Translated { kept, .. } => Some(kept),
        }
    }

    /// Whether the entry was translated from the mlayer.org layout, now or before it was saved.
    pub fn is_imported(&self) -> bool {
        self.kept().is_some() || self.text().contains("\"mlayer_org\"")
    }

    pub fn draft(&self) -> Result<Draft, StoreError> {
        let kind = self
            .entry
            .as_ref()
            .map_err(|reason| StoreError::BadEdit(reason.to_string()))?
            .kind();
        let json = serde_json::from_str(self.text())
            .map_err(|error| StoreError::BadEdit(format!("the entry cannot be edited: {error}")))?;
        Ok(Draft { kind, json })
    }

    pub fn unknown_keys(&self) -> Vec<KeyValue> {
        let Ok(entry) = &self.entry else {
            return Vec::new();
        };
        let fields = entry
            .kind()
            .fields()
            .iter()
            .map(|&field| path_of(entry.kind(), field));
        let known: Vec<&[&str]> = fields
            .filter(|path| *path != ["locale"])
            .chain([&[KIND_KEY][..], &[FORMAT_KEY]])
            .collect();
        let mut found = Vec::new();
        self.with_node(|node| collect_unknown(node, "", &known, &mut found));
        found
    }

    /// The single values under unknown keys and in fields that could not be read, so that two
    /// records can be compared whatever the order of their keys.
    pub fn uninterpreted_values(&self) -> Vec<KeyValue> {
        let mut values = Vec::new();
        for KeyValue { pointer, json } in self.unknown_keys() {
            let keeps_no_cells = json == "{}" && pointer.strip_prefix('/') == Some(ROW_KEY);
            if !keeps_no_cells && let Ok(json) = serde_json::from_str(&json) {
                collect_single_values(pointer, json, &mut values);
            }
        }
        if !self.flaws.is_empty()
            && let Ok(draft) = self.draft()
        {
            for flaw in &self.flaws {
                let pointer = format!("/{}", path_of(draft.kind, flaw.field).join("/"));
                if let Some(json) = draft.json.pointer(&pointer) {
                    collect_single_values(pointer, json.clone(), &mut values);
                }
            }
        }
        values
    }

    /// The keys that occur more than once in one object.
    pub fn repeated_keys(&self) -> &[String] {
        self.repeated_keys.get_or_init(|| {
            let mut found = Vec::new();
            if self.kept().is_none() {
                self.with_node(|node| collect_repeated(node, &mut found));
            }
            found.into()
        })
    }

    /// How many lines below the entry's first line a field starts.
    pub(super) fn line_of(&self, field: Field) -> Option<usize> {
        let path = path_of(self.entry.as_ref().ok()?.kind(), field);
        self.with_node(|node| Some(count_lines(&self.text()[..node.at(path)?.range().start])))?
    }

    pub(super) fn with_node<T>(&self, inspect: impl FnOnce(Node<'_>) -> T) -> Option<T> {
        Scanned::trusted(self.text())
            .ok()
            .map(|scanned| inspect(scanned.root()))
    }
}

impl KeptCells {
    fn with_entry(&self, entry: &Entry) -> Json {
        let mut json = Draft::new(entry.kind(), entry.values()).json;
        // Parameters that are no dictionary stay as they are, and are reported.
        if entry.get(Field::Parameters).is_absent()
            && let Some(text) = self.row.text("parameters")
        {
            json["parameters"] = text.into();
        }
        let is_kept = |(column, cell): &(&str, &Json)| match cell {
            Json::Null => false,
            Json::String(_) | Json::Array(_) => !self.apart_from.contains(column),
            _ => true,
        };
        let cells = self.row.cells().filter(is_kept);
        json[ROW_KEY] = cells.map(|(column, cell)| (column, cell.clone())).collect();
        json
    }
}

/// Copies that release 1 made of an mlayer.org register have each row's source as a link alone.
fn with_link_as_source(entry: Entry, node: Node<'_>) -> Entry {
    let link = entry.get(Field::Url);
    if link.is_absent() || !entry.get(Field::Source).is_absent() || node.get(ROW_KEY).is_none() {
        return entry;
    }
    Entry::new(
        entry.kind(),
        [entry.values(), &[(Field::Source, link.clone())]].concat(),
    )
}

fn kind_of(node: Node<'_>) -> Result<Kind, NotAnEntry> {
    if !node.is_object() {
        return Err(NotAnEntry::NotAnObject);
    }
    let tag = node.members().find(|(key, _)| key.is_text(KIND_KEY));
    let tag = tag
        .and_then(|(_, tag)| tag.as_str())
        .ok_or(NotAnEntry::NoKind)?;
    let kind = kind_of_tag(&tag).ok_or_else(|| NotAnEntry::UnknownKind(tag.to_string()))?;
    if !kind.is_classic()
        && let Some(Ok(format)) = node.get(FORMAT_KEY).map(|format| format.raw().parse())
        && format > FORMAT
    {
        return Err(NotAnEntry::LaterFormat(format));
    }
    Ok(kind)
}

fn collect_unknown(object: Node<'_>, pointer: &str, known: &[&[&str]], found: &mut Vec<KeyValue>) {
    for (key, value) in object.members() {
        let key = key.as_str().unwrap_or_default();
        let step = if pointer == "/locale" {
            "default"
        } else {
            &key
        };
        let inner: Vec<&[&str]> = known
            .iter()
            .filter(|path| path[0] == step)
            .map(|path| &path[1..])
            .collect();
        let pointer = format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1"));
        if inner.is_empty() {
            let compact = serde_json::from_str::<Json>(value.raw())
                .map_or_else(|_| value.raw().into(), |json| json.to_string());
            found.push(KeyValue {
                pointer,
                json: compact,
            });
        } else if inner.iter().all(|path| !path.is_empty()) {
            collect_unknown(value, &pointer, &inner, found);
        }
    }
}

fn collect_single_values(pointer: String, mut json: Json, values: &mut Vec<KeyValue>) {
    match json {
        Json::Object(members) if !members.is_empty() => {
            for (key, member) in members {
                collect_single_values(format!("{pointer}/{key}"), member, values);
            }
        }
        _ => {
            json.sort_all_objects();
            values.push(KeyValue {
                pointer,
                json: json.to_string(),
            });
        }
    }
}

fn collect_repeated(node: Node<'_>, found: &mut Vec<String>) {
    let mut keys: Vec<_> = node.members().filter_map(|(key, _)| key.as_str()).collect();
    keys.arrange();
    found.extend(
        keys.chunk_by(PartialEq::eq)
            .filter(|run| run.len() > 1)
            .map(|run| run[0].to_string()),
    );
    node.children()
        .filter(|child| child.is_object() || child.is_array())
        .for_each(|child| collect_repeated(child, found));
}
