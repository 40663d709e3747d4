//! What an edit says that the tables have no place for.

use std::fmt;

use crate::model::{EntryId, Field, Kind};
use crate::store::Layout;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    pub entry: EntryId,
    pub layout: Layout,
    pub unheld: Unheld,
    /// Whether it only came along with what the user asked for, as a new entry's defaults do.
    pub is_incidental: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unheld {
    Kind(Kind),
    Field(Field),
    Derived(Field),
    /// A JSON pointer.
    Key(String),
    OtherId,
    NoAspect,
    /// The name of an entry that is no row.
    Link(String),
    Function,
    ScaleType(String),
    PrefixFactor,
    PlacementWithoutScale,
    SystemWithoutDimensions,
    /// The name of a unit.
    BaseUnit(String),
    RootWithoutScale,
    /// With the most characters that the register's database takes.
    TooLong(Field, usize),
}

impl Loss {
    pub fn is_derived(&self) -> bool {
        matches!(self.unheld, Unheld::Derived(_))
    }

    /// Whether the entry is left out altogether.
    pub fn is_whole(&self) -> bool {
        matches!(
            self.unheld,
            Unheld::Kind(_) | Unheld::Function | Unheld::TooLong(..)
        )
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} ", self.layout)?;
        match &self.unheld {
            Unheld::Kind(Kind::Conversion) | Unheld::NoAspect => {
                f.write_str("needs an aspect for every conversion and cast")
            }
            Unheld::Kind(kind) => write!(f, "has no table of {}", kind.title().to_lowercase()),
            Unheld::Field(field) => write!(f, "has no place for “{}”", field.label()),
            Unheld::Derived(Field::Uid) => f.write_str("knows a row by its id alone, which stays"),
            Unheld::Derived(field) => {
                let origin = match field {
                    Field::Url => "the source",
                    Field::Range => "the conversions onto the scale",
                    Field::PrefixedRoot | Field::PrefixedFactor => "the symbols and the conversions",
                    _ => "a scale's being systematic, special or prefixed",
                };
                write!(f, "does not store “{}”, which follows from {origin}", field.label())
            }
            Unheld::Key(pointer) => write!(f, "has no place for the key {pointer}"),
            Unheld::OtherId => f.write_str("takes a UUID from its row's id, which stays"),
            Unheld::Link(name) => write!(f, "has no row for {name}"),
            Unheld::Function => f.write_str(
                "takes functions in plain Python, so it has no level tables and no other use of ml_math",
            ),
            Unheld::ScaleType(word) => write!(f, "lists no scale type “{word}” in scaletypes.json"),
            Unheld::PrefixFactor => f.write_str("needs a prefix that has this factor"),
            Unheld::PlacementWithoutScale => {
                f.write_str("places a unit in a system through its scale, so add that first")
            }
            Unheld::SystemWithoutDimensions => f.write_str("needs dimensions with a unit system"),
            Unheld::BaseUnit(name) => {
                write!(f, "needs a scale and an aspect for each base unit, and {name} lacks them")
            }
            Unheld::TooLong(field, most) => {
                write!(f, "takes at most {most} characters for “{}”", field.label())
            }
            Unheld::RootWithoutScale => f.write_str("needs a scale of the unit that is prefixed"),
        }
    }
}
