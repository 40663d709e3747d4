//! The content of a field.

use std::fmt;

use smol_str::SmolStr;

use super::Uid;
use crate::number::{Number, read_literal};

/// A field's content. Its shape is given by the field's [`Type`](super::Type).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    Absent,
    Text(SmolStr),
    Flag(bool),
    Uid(Uid),
    List(Vec<Value>),
}

impl Value {
    pub fn text(text: impl Into<SmolStr>) -> Self {
        Self::Text(text.into())
    }

    pub fn pairs(pairs: &[(SmolStr, SmolStr)]) -> Self {
        Self::List(
            pairs
                .iter()
                .map(|(left, right)| {
                    Self::List(vec![Self::Text(left.clone()), Self::Text(right.clone())])
                })
                .collect(),
        )
    }

    pub fn is_absent(&self) -> bool {
        *self == Self::Absent
    }

    /// Whether the value says no more than its absence would.
    pub fn says_nothing(&self) -> bool {
        match self {
            Self::Absent | Self::Flag(false) => true,
            Self::Text(text) => text.is_empty(),
            Self::List(items) => items.is_empty(),
            Self::Flag(true) | Self::Uid(_) => false,
        }
    }

    /// The text, or nothing if this is not text.
    pub fn as_str(&self) -> &str {
        if let Self::Text(text) = self {
            text
        } else {
            ""
        }
    }

    pub fn as_uid(&self) -> Option<&Uid> {
        if let Self::Uid(uid) = self {
            Some(uid)
        } else {
            None
        }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self {
            items
        } else {
            &[]
        }
    }

    pub fn item(&self, index: usize) -> &Self {
        self.items().get(index).unwrap_or(const { &Self::Absent })
    }

    pub fn to_pairs(&self) -> Vec<(SmolStr, SmolStr)> {
        self.items()
            .iter()
            .map(|row| (row.item(0).as_str().into(), row.item(1).as_str().into()))
            .collect()
    }

    /// The positive number that a numerator and a denominator make.
    pub fn to_fraction(&self) -> Option<Number> {
        let part = |index| {
            read_literal(self.item(index).as_str().trim())
                .ok()
                .filter(Number::is_positive)
        };
        let (top, bottom) = (part(0)?, part(1)?);
        if bottom.is_one() {
            Some(top)
        } else {
            top.divide(&bottom).ok()
        }
    }

    /// The numerator and denominator of a rational number.
    pub fn from_fraction(number: &Number) -> Option<Self> {
        let (top, bottom) = number.to_rational()?.into_raw();
        Some(Self::List(vec![
            Self::text(top.to_string()),
            Self::text(bottom.to_string()),
        ]))
    }

    pub fn for_each_uid<'a>(&'a self, visit: &mut impl FnMut(&'a Uid)) {
        match self {
            Self::Uid(uid) => visit(uid),
            _ => self
                .items()
                .iter()
                .for_each(|item| item.for_each_uid(visit)),
        }
    }

    /// A copy in which each link is what `replace` makes of it.
    pub fn map_uids(&self, replace: &impl Fn(&Uid) -> Uid) -> Self {
        match self {
            Self::Uid(uid) => Self::Uid(replace(uid)),
            Self::List(items) => {
                Self::List(items.iter().map(|item| item.map_uids(replace)).collect())
            }
            other => other.clone(),
        }
    }

    /// Equality in which links count by their UUID alone.
    pub fn means_the_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Uid(left), Self::Uid(right)) => left.uuid == right.uuid,
            (Self::List(left), Self::List(right)) => {
                left.len() == right.len()
                    && left
                        .iter()
                        .zip(right)
                        .all(|(left, right)| left.means_the_same_as(right))
            }
            _ => self == other,
        }
    }

    /// The value in words, with each link named by `name`.
    pub fn describe(&self, name: &dyn Fn(&Uid) -> String) -> String {
        match self {
            Self::Absent => String::new(),
            Self::Text(text) => text.to_string(),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
            Self::Uid(uid) => name(uid),
            Self::List(items) => {
                let separator = if items.iter().any(|item| matches!(item, Self::List(_))) {
                    "; "
                } else {
                    ", "
                };
                items
                    .iter()
                    .map(|item| item.describe(name))
                    .collect::<Vec<_>>()
                    .join(separator)
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&|uid| uid.name.to_string()))
    }
}
