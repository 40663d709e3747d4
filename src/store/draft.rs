//! The content of an entry while it is being changed.

use serde_json::{Value as Json, json};

use super::concept::{FORMAT, FORMAT_KEY, KIND_KEY, ROW_KEY, tag_of};
use super::{StoreError, codec};
use crate::model::{Field, Kind, Value};

/// The content of an entry apart from its layout: known fields and unknown keys alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    pub(super) kind: Kind,
    pub(super) json: Json,
}

impl Draft {
    /// An entry with these fields and no others, its keys in the customary order.
    pub fn new(kind: Kind, values: &[(Field, Value)]) -> Self {
        let mut draft = Self {
            kind,
            json: json!({ KIND_KEY: tag_of(kind) }),
        };
        if !kind.is_classic() {
            draft.json[FORMAT_KEY] = FORMAT.into();
        }
        let (identifier, others): (Vec<_>, Vec<_>) =
            values.iter().partition(|(field, _)| *field == Field::Uid);
        for (field, value) in identifier.into_iter().chain(others) {
            draft.set(*field, value);
        }
        draft
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn with(mut self, values: &[(Field, Value)]) -> Self {
        for (field, value) in values {
            self.set(*field, value);
        }
        self
    }

    pub fn set(&mut self, field: Field, value: &Value) {
        codec::encode(&mut self.json, self.kind, field, value);
        // Keys that depend on a link make no sense without it.
        match (field, value, self.json.as_object_mut()) {
            (Field::System, Value::Absent, Some(members)) => {
                members.shift_remove("system");
            }
            // A translated entry's link is taken for its source, so it goes with that.
            (Field::Source, Value::Absent, Some(members)) if members.contains_key(ROW_KEY) => {
                self.set(Field::Url, &Value::Absent)
            }
            (Field::PrefixedRoot, Value::Absent, _) => {
                self.set(Field::PrefixedFactor, &Value::Absent)
            }
            _ => {}
        }
    }

    /// Sets the value at a JSON pointer, adding the last key or element if it is new.
    pub fn set_pointer(&mut self, pointer: &str, json: &str) -> Result<(), StoreError> {
        let value: Json = serde_json::from_str(json).map_err(|error| {
            StoreError::BadEdit(format!(
                "“{json}” is not JSON ({error}); text needs double quotes"
            ))
        })?;
        let nowhere = || {
            StoreError::BadEdit(format!(
                "the entry has no place “{pointer}”; a pointer looks like /locale/default/name"
            ))
        };
        let (parent, last) = pointer.rsplit_once('/').ok_or_else(nowhere)?;
        match self.json.pointer_mut(parent).ok_or_else(nowhere)? {
            Json::Object(members) => {
                members.insert(last.replace("~1", "/").replace("~0", "~"), value);
            }
            Json::Array(elements) if last == "-" => elements.push(value),
            Json::Array(elements) => {
                let index: usize = last.parse().map_err(|_| nowhere())?;
                *elements.get_mut(index).ok_or_else(nowhere)? = value;
            }
            _ => return Err(nowhere()),
        }
        Ok(())
    }

    /// Keeps only some of the cells that a translated entry has from its row.
    pub(super) fn retain_cells(&mut self, is_kept: impl Fn(&str) -> bool) {
        if let Some(cells) = self.json.get_mut(ROW_KEY).and_then(Json::as_object_mut) {
            cells.retain(|column, _| is_kept(column));
        }
    }
}
