//! One entry of a registry, as far as it could be read.

use std::fmt;
use std::sync::OnceLock;

use uuid::Uuid;

use super::{Field, Kind, Uid, Value, Word};
use crate::formula::{FormulaError, Function, Source};

/// Stands for an entry for as long as its registry is open, through edits, renames and undo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntryId(pub u32);

/// The known fields of an entry. It is immutable: an edit makes a new one.
#[derive(Debug)]
pub struct Entry {
    kind: Kind,
    values: Vec<(Field, Value)>,
    function: OnceLock<Box<Result<Function, FormulaError>>>,
}

/// An entry's name and symbol in one further locale. Either may be empty.
#[derive(Clone, Copy)]
pub struct Translation<'a> {
    pub locale: &'a str,
    pub name: &'a str,
    pub symbol: &'a str,
}

/// What makes two entries, in two versions of a registry, the same entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    Named(Uuid),
    /// The scale and aspect on each side.
    Ends {
        is_cast: bool,
        ends: [Uuid; 4],
    },
}

impl Entry {
    pub fn new(kind: Kind, values: Vec<(Field, Value)>) -> Self {
        Self {
            kind,
            values,
            function: OnceLock::new(),
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The fields that are present.
    pub fn values(&self) -> &[(Field, Value)] {
        &self.values
    }

    pub fn get(&self, field: Field) -> &Value {
        self.values
            .iter()
            .find(|(known, _)| *known == field)
            .map_or(const { &Value::Absent }, |(_, value)| value)
    }

    pub fn text(&self, field: Field) -> &str {
        self.get(field).as_str()
    }

    pub fn texts(&self, field: Field) -> impl Iterator<Item = &str> {
        self.get(field).items().iter().map(Value::as_str)
    }

    pub fn translations(&self) -> impl Iterator<Item = Translation<'_>> {
        self.get(Field::Translations)
            .items()
            .iter()
            .map(|row| Translation {
                locale: row.item(0).as_str(),
                name: row.item(1).as_str(),
                symbol: row.item(2).as_str(),
            })
    }

    pub fn flag(&self, field: Field) -> Option<bool> {
        if let Value::Flag(flag) = self.get(field) {
            Some(*flag)
        } else {
            None
        }
    }

    pub fn word<W: Word>(&self, field: Field) -> Option<W> {
        W::from_word(self.text(field))
    }

    pub fn link(&self, field: Field) -> Option<&Uid> {
        self.get(field).as_uid()
    }

    pub fn uid(&self) -> Option<&Uid> {
        self.link(Field::Uid)
    }

    /// Whether people have nothing but its identifier to call it by. A scale goes by its reference.
    pub fn is_nameless(&self) -> bool {
        let lacks = |field| self.text(field).trim().is_empty();
        match self.kind {
            Kind::Aspect => lacks(Field::Name) && !self.uid().is_some_and(Uid::is_no_aspect),
            Kind::Reference => lacks(Field::Name) && lacks(Field::Symbol),
            Kind::Scale => false,
            kind => kind.fields().contains(&Field::Name) && lacks(Field::Name),
        }
    }

    /// Every link to another entry, with the field that holds it.
    pub fn links(&self) -> Vec<(Field, &Uid)> {
        let mut links = Vec::new();
        for (field, value) in self.values.iter().filter(|(field, _)| *field != Field::Uid) {
            value.for_each_uid(&mut |uid| links.push((*field, uid)));
        }
        links
    }

    pub fn identity(&self) -> Identity {
        let uuid = |field| self.link(field).map_or(Uuid::nil(), |uid| uid.uuid);
        let first_aspect = if self.kind == Kind::Cast {
            Field::FromAspect
        } else {
            Field::Aspect
        };
        if self.kind.is_mapping() {
            let ends = [Field::From, first_aspect, Field::To, Field::ToAspect].map(uuid);
            Identity::Ends {
                is_cast: self.kind == Kind::Cast,
                ends,
            }
        } else {
            Identity::Named(uuid(Field::Uid))
        }
    }

    /// The fields that differ in more than the names in their links. An identifier counts by its
    /// UUID too.
    pub fn differing_fields(&self, other: &Self) -> Vec<Field> {
        let mut fields = Vec::new();
        for (field, _) in self.values.iter().chain(&other.values) {
            if !fields.contains(field) && !self.get(*field).means_the_same_as(other.get(*field)) {
                fields.push(*field);
            }
        }
        fields
    }

    /// The text of a conversion's or cast's function.
    pub fn source(&self) -> Source {
        Source {
            function: self.text(Field::Function).into(),
            parameters: self.get(Field::Parameters).to_pairs(),
        }
    }

    /// A conversion's or cast's function, compiled on first use.
    pub fn function(&self) -> Result<&Function, &FormulaError> {
        (**self
            .function
            .get_or_init(|| Box::new(self.source().compile())))
        .as_ref()
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(uuid) => write!(f, "{uuid}"),
            Self::Ends { is_cast, ends } => {
                f.write_str(if *is_cast { "cast" } else { "conversion" })?;
                ends.iter()
                    .filter(|end| !end.is_nil())
                    .try_for_each(|end| write!(f, " {end}"))
            }
        }
    }
}
