//! What a user asks for, before anything is looked up.

use serde::{Deserialize, Serialize};

/// A conversion or cast, in the user's own words. Settings store these.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Request {
    pub action: Intent,
    pub value: String,
    pub from: String,
    pub to: String,
    /// Empty for no aspect.
    pub aspect: String,
    /// For a cast; empty keeps the aspect.
    pub to_aspect: String,
    pub mode: Mode,
    #[serde(skip_serializing_if = "UnitSyntax::is_ordinary")]
    pub syntax: UnitSyntax,
}

/// Whether the aspect must stay as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Intent {
    #[default]
    Convert,
    Cast,
}

/// Whether to answer only what the reference implementation answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    #[default]
    Default,
    Strict,
}

/// How the units of a request are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UnitSyntax {
    /// As people write them. D-SI and URIs are told from that by their first characters.
    #[default]
    Ordinary,
    Ucum,
}

/// One of the texts of a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Value,
    From,
    To,
    /// A whole calculation.
    Line,
}

impl Request {
    pub fn conversion(value: &str, from: &str, to: &str) -> Self {
        Self {
            value: value.into(),
            from: from.into(),
            to: to.into(),
            ..Self::default()
        }
    }

    /// A line such as `2 [in_i]2 to cm2`. A UCUM code has no space in it, so each is one word.
    pub fn of_ucum_line(line: &str) -> Self {
        let is_mark = |word: &str| word.eq_ignore_ascii_case("to") || ["→", "->"].contains(&word);
        let words: Vec<_> = line.split_whitespace().collect();
        let (value, from, to) = match words[..] {
            [ref value @ .., from, mark, to] if is_mark(mark) => (value, from, to),
            [ref value @ .., from] if !value.is_empty() => (value, from, ""),
            _ => (&words[..], "", ""),
        };
        Self {
            syntax: UnitSyntax::Ucum,
            ..Self::conversion(&value.join(" "), from, to)
        }
    }

    /// Makes it a plain conversion again.
    pub fn drop_aspects(&mut self) {
        self.action = Intent::Convert;
        self.aspect.clear();
        self.to_aspect.clear();
    }

    pub fn has_aspect(&self) -> bool {
        !self.aspect.trim().is_empty()
    }

    /// The text of one of the fields.
    pub fn text(&self, side: Side) -> Option<&str> {
        match side {
            Side::From => Some(&self.from),
            Side::To => Some(&self.to),
            Side::Value => Some(&self.value),
            Side::Line => None,
        }
    }
}

impl UnitSyntax {
    pub fn is_ordinary(&self) -> bool {
        *self == Self::Ordinary
    }
}

impl Intent {
    /// The name of the command that does it.
    pub fn verb(self) -> &'static str {
        match self {
            Self::Convert => "convert",
            Self::Cast => "cast",
        }
    }
}
