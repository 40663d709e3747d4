//! What can be wrong with an element of a file that is sound JSON.

use std::fmt;

use crate::model::{Field, Type};

/// Why an element is not an entry that this program knows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotAnEntry {
    #[error("an entry should be an object in braces")]
    NotAnObject,
    #[error("the entry has no “{}” to say what it is", super::concept::KIND_KEY)]
    NoKind,
    #[error("“{0}” is not a known kind of entry")]
    UnknownKind(String),
    #[error("the entry has format {0}, which needs a newer version of this program")]
    LaterFormat(u32),
}

/// A field that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    pub field: Field,
    /// The keys that lead to what is at fault.
    pub path: &'static [&'static str],
    pub kind: FlawKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FlawKind {
    Missing,
    NotAnObject,
    /// Holds the start of what is there.
    WrongType(String),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = self.path.join(".");
        match &self.kind {
            FlawKind::Missing => write!(f, "“{key}” is missing"),
            FlawKind::NotAnObject => write!(f, "“{key}” should be an object"),
            FlawKind::WrongType(found) => write!(
                f,
                "“{key}” should be {}, but is {found}",
                expectation(self.field)
            ),
        }
    }
}

fn expectation(field: Field) -> &'static str {
    match field.value_type() {
        _ if matches!(field, Field::Parameters | Field::Translations) => "an object of texts",
        Type::Identifier | Type::Link(_) => "a name and a whole-number UUID in brackets",
        Type::Flag => "1, 0, true or false",
        Type::Row(_) => "a list of two items",
        Type::List(Type::Link(_)) => "a list of identifiers",
        Type::List(Type::Row(_)) => "a list of pairs",
        Type::List(_) => "a list of texts",
        _ => "text in quotes",
    }
}
