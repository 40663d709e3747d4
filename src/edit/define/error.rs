//! Why a unit cannot be added.

use crate::model::EntryId;
use crate::number::ArithmeticError;
use crate::store::StoreError;

#[derive(Debug, thiserror::Error)]
pub enum DefineError {
    #[error("a unit needs a name or a symbol")]
    NoName,
    #[error("the {0} holds a character that cannot be seen, or a line break")]
    HiddenCharacter(&'static str),
    #[error("neither side of “{equation}” is a number of {symbol}, as in “1 {symbol} = 3 ft”")]
    NotAbout { equation: String, symbol: String },
    #[error(
        "a definition is one equation, or two for fixed points, as in “0 °Ré = 0 °C; 80 °Ré = 100 °C”"
    )]
    Shape,
    #[error("in “{text}”: {message}")]
    Amount {
        text: String,
        message: String,
        is_unreadable: bool,
        choices: Vec<OtherDefinition>,
    },
    #[error("“{0}” is not a number of some unit")]
    NotAnAmount(String),
    #[error("the registry has no unit “{word}”{}", if *.is_built_in { "; take it from the built-in registry first" } else { "" })]
    UnknownUnit { word: String, is_built_in: bool },
    #[error(
        "{0} is a mark beside a unit, as the g of psig is, and no part of one; define the unit without it, and mark the values"
    )]
    Qualified(String),

    #[error("“{0}” has an uncertainty; give the value alone, and mark the conversion as measured")]
    Uncertain(String),
    #[error("the factor has no exact form; give it in digits, or as a fraction or a multiple of π")]
    Inexact,
    #[error("a unit's size must be above zero, and its values must rise with the other unit's")]
    NotPositive,
    #[error("the two fixed points must differ on both sides")]
    SamePoints,
    #[error(
        "{0} is a point on its scale; say where the new zero lies, as in “… from 0 {0}”, or write Δ{0} for a unit of differences"
    )]
    PointAsSize(String),
    #[error("{0} is a scale of differences, so no point lies on it")]
    DifferenceAsPoint(String),
    #[error(
        "{unit} is on a {scale_type} scale, and only a ratio or interval scale can define a unit"
    )]
    ScaleType {
        unit: String,
        scale_type: &'static str,
    },
    #[error("{0} does not convert to {1}")]
    UnlikeUnits(String, String),
    #[error("the registry does not say how large {0} is in base units")]
    UnknownSize(String),
    #[error("the registry's unit system lacks a base unit for {0}")]
    NoBaseUnit(String),
    #[error(
        "an ordinal scale needs two levels or more, each named once, as in “low < medium < high”"
    )]
    Levels,
    #[error("{0}")]
    Aspect(String),
    #[error("{unit} does not express {aspect}")]
    OtherAspect { unit: String, aspect: String },
    #[error(
        "this conversion holds only under an aspect, and the definition does not tell which; name one"
    )]
    NeedsAspect,
    #[error("the built-in registry has no unit “{name}”; {}give a definition", or_take(.near))]
    NotBuiltIn { name: String, near: Vec<String> },
    #[error("the built-in registry has several units “{name}”: {}", .names.join(", "))]
    SeveralBuiltIn { name: String, names: Vec<String> },
    #[error("the registry has {name} already, and there it is {size}")]
    OtherSize { name: String, size: String },
    #[error("it rests on “{word}” of row {row}, which is left out")]
    RestsOnRow { word: String, row: u64 },
    #[error("“{0}” may be this list's unit or the SI's; write the unit's name")]
    AlsoOfTheSi(String),
    /// Nothing is wrong, and there is nothing to add.
    #[error("the registry has this unit already, as {name}")]
    Exists {
        name: String,
        reference: Option<EntryId>,
    },
    #[error(transparent)]
    Arithmetic(#[from] ArithmeticError),
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// The definition with one reading of a doubtful unit settled.
#[derive(Clone, Debug)]
pub struct OtherDefinition {
    pub label: String,
    pub definition: String,
}

impl DefineError {
    /// Whether the input could not be read, as opposed to being understood and refused.
    pub fn is_unreadable(&self) -> bool {
        match self {
            Self::Amount { is_unreadable, .. } => *is_unreadable,
            Self::NoName
            | Self::HiddenCharacter(_)
            | Self::NotAbout { .. }
            | Self::Shape
            | Self::NotAnAmount(_)
            | Self::UnknownUnit { .. }
            | Self::Levels
            | Self::Aspect(_)
            | Self::NotBuiltIn { .. } => true,
            _ => false,
        }
    }

    pub fn choices(&self) -> &[OtherDefinition] {
        match self {
            Self::Amount { choices, .. } => choices,
            _ => &[],
        }
    }
}

fn or_take(near: &[String]) -> String {
    if near.is_empty() {
        String::new()
    } else {
        format!("take {}, or ", near.join(", "))
    }
}
