//! One difference between two versions.

use std::cmp::Reverse;

use uuid::Uuid;

use super::age::Both;
use super::consequence::{Consequence, Risk};
use crate::check::{Confirmation, Rule};
use crate::model::{EntryId, Field, Identity, Kind};
use crate::store::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeType {
    Added,
    Removed,
    Changed,
    Renamed,
    /// To another file.
    Moved,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub change_type: ChangeType,
    pub kind: Kind,
    pub entry: Both<Option<EntryId>>,
    pub title: String,
    /// The identifier names involved, on either side.
    pub names: Vec<String>,
    pub location: Location,
    pub fields: Vec<FieldChange>,
    pub consequences: Vec<Consequence>,
    /// The consequences, for people.
    pub impact: Vec<String>,
    /// What the checks had against the entry before, and what that rested on.
    pub evidence: Vec<String>,
    pub risk: Risk,
    /// The errors that the new entry has and the old registry did not, for people.
    pub errors: Vec<WordedError>,
    /// What bears out a conversion or cast that is new, or whose function changed.
    pub confirmation: Option<Confirmation>,
    pub(super) counterpart: Counterpart,
}

#[derive(Clone, Debug)]
pub struct WordedError {
    pub rule: &'static Rule,
    pub message: String,
}

/// Finds the same entry in any version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Counterpart {
    pub identity: Identity,
    /// How many entries with this identity come before it, where a registry repeats one.
    pub occurrence: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldChange {
    pub subject: Subject,
    /// For people, with names in place of identifiers. It is empty where the field is absent.
    pub before: String,
    pub after: String,
    /// The same, with links named as [keys](super::key) have them.
    pub(super) in_key: Both<String>,
}

/// The part of an entry that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Field(Field),
    Kind,
    File,
    /// Its place among the entries that it competes with.
    Order,
    /// The name in a link whose UUID stays.
    LinkName,
    /// A JSON pointer that no field accounts for.
    UnknownKey(String),
    /// A JSON pointer to a cell of the mlayer.org layout, as it was before translation.
    ImportedCell(String),
}

impl ChangeType {
    pub const ALL: [Self; 5] = [
        Self::Added,
        Self::Removed,
        Self::Changed,
        Self::Renamed,
        Self::Moved,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
            Self::Renamed => "renamed",
            Self::Moved => "moved",
        }
    }
}

impl Subject {
    pub fn label(&self) -> &str {
        match self {
            Self::Field(field) => field.label(),
            Self::Kind => "Kind",
            Self::File => "File",
            Self::Order => "Position",
            Self::LinkName => "Name in a link",
            Self::UnknownKey(pointer) | Self::ImportedCell(pointer) => pointer,
        }
    }
}

impl Change {
    pub fn is_breaking(&self) -> bool {
        self.risk <= Risk::IdentifierRenamed
    }

    pub fn brings_error(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn is_reordering(&self) -> bool {
        self.fields.iter().any(|own| own.subject == Subject::Order)
    }

    pub fn alters(&self, field: Field) -> bool {
        self.fields
            .iter()
            .any(|change| change.subject == Subject::Field(field))
    }

    /// Identifies the change for a reviewer's tick and comment, which settings store under it. A
    /// further edit gives it another key.
    pub fn key(&self) -> String {
        let mut text = format!("{} {}", self.change_type.word(), self.counterpart.identity);
        for field in &self.fields {
            text.extend(["\n", &field.in_key.old, "\n", &field.in_key.new]);
        }
        Uuid::new_v5(&Uuid::NAMESPACE_OID, text.as_bytes()).to_string()
    }

    /// The change in one line, such as “changed conversion ft → m”.
    pub fn headline(&self) -> String {
        let (word, noun) = (self.change_type.word(), self.kind.noun());
        format!("{word} {noun} {}{}", self.title, self.location.row_suffix())
    }

    pub(super) fn add(&mut self, consequence: Consequence) {
        self.risk = self.risk.min(consequence.risk());
        self.consequences.push(consequence);
    }

    /// Smaller for changes that a reviewer should see sooner.
    pub(super) fn order(&self) -> impl Ord + use<> {
        let risk = if self.brings_error() {
            self.risk.min(Risk::Result)
        } else {
            self.risk
        };
        let breaks_with_error = self.brings_error() && self.is_breaking();
        let is_reassigned = self
            .consequences
            .iter()
            .any(|own| matches!(own, Consequence::StandsForAnotherThing { .. }));
        let shift = self
            .consequences
            .iter()
            .find_map(|consequence| match consequence {
                Consequence::OtherResult(shift) => Some(shift.size()),
                _ => None,
            });
        // The bits of a float that is not negative are in the order of its value.
        (
            risk,
            Reverse(is_reassigned),
            Reverse(breaks_with_error),
            Reverse(shift.unwrap_or(0.0).to_bits()),
            self.kind,
        )
    }
}
