//! Every field of every kind of entry: its label, its type and what it is for.
//!
//! Forms, spreadsheets, reviews and the store all work from this one table.

use super::{Accuracy, DataType, Kind, Nature, Operation, PrefixRange, ScaleType, Word};

/// The shape of a field's [`Value`](super::Value).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Identifier,
    Text,
    /// Text that holds a whole number.
    Integer,
    /// Text that holds an ISO 8601 date.
    Date,
    /// Text that holds one exponent for each base unit or base dimension.
    Exponents,
    Choice(&'static [&'static str]),
    Flag,
    Link(&'static [Kind]),
    /// A fixed number of parts.
    Row(&'static [RowPart]),
    List(&'static Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowPart {
    pub label: &'static str,
    pub value_type: Type,
    pub role: PartRole,
}

/// What a part of a row is, as far as a form has to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartRole {
    Plain,
    /// A few letters that name the row.
    Key,
    /// The power of the part before it.
    Exponent,
    /// What the part before it is divided by.
    Denominator,
}

const fn part(label: &'static str, value_type: Type) -> RowPart {
    RowPart {
        label,
        value_type,
        role: PartRole::Plain,
    }
}

const fn text_as(label: &'static str, role: PartRole) -> RowPart {
    RowPart {
        label,
        value_type: TEXT,
        role,
    }
}

const ASPECT: Type = Type::Link(&[Kind::Aspect]);
const REFERENCE: Type = Type::Link(&[Kind::Reference]);
const SCALE: Type = Type::Link(&[Kind::Scale]);
const UNIT_SYSTEM: Type = Type::Link(&[Kind::UnitSystem]);
const SCALE_TYPE: Type = Type::Choice(ScaleType::WORDS);
const TEXT: Type = Type::Text;
const TEXTS: Type = Type::List(&TEXT);
const FRACTION: Type = Type::Row(&[
    part("numerator", TEXT),
    text_as("denominator", PartRole::Denominator),
]);
const TRANSLATION: Type = Type::Row(&[
    text_as("locale", PartRole::Key),
    part("name", TEXT),
    part("symbol", TEXT),
]);
const BOUNDS: Type = Type::Row(&[part("from", TEXT), part("up to", TEXT)]);
const PARAMETER: Type = Type::Row(&[text_as("name", PartRole::Key), part("value", TEXT)]);
const LEVEL_PAIR: Type = Type::Row(&[part("from", TEXT), part("to", TEXT)]);
const BASE_SCALE: Type = Type::Row(&[part("scale", SCALE), part("aspect", ASPECT)]);
const ASPECT_POWER: Type = Type::Row(&[
    part("aspect", ASPECT),
    text_as("exponent", PartRole::Exponent),
]);

macro_rules! fields {
    ($($name:ident: $label:literal, $type:expr, $help:literal;)+) => {
        /// One editable part of an entry.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Field { $(#[doc = $help] $name),+ }

        impl Field {
            pub fn label(self) -> &'static str {
                match self { $(Self::$name => $label),+ }
            }

            pub fn value_type(self) -> Type {
                match self { $(Self::$name => const { $type }),+ }
            }

            pub fn help(self) -> &'static str {
                match self { $(Self::$name => $help),+ }
            }
        }
    };
}

fields! {
    Uid: "Identifier", Type::Identifier,
        "The name by which other entries and programs refer to this one.";
    Name: "Name", TEXT, "What people call it.";
    Symbol: "Symbol", TEXT, "How it is written in an expression.";
    Translations: "Translations", Type::List(&TRANSLATION),
        "Its name and symbol in further locales.";
    Symbols: "Other symbols", TEXTS, "Further spellings that the converter accepts.";
    Definition: "Definition", TEXT, "What it means, in words.";
    Source: "Source", TEXT, "The document that the entry rests on.";
    Url: "Link", TEXT, "A web address for its definition.";
    Tags: "Tags", TEXTS, "Free labels.";
    Dimension: "Dimension", Type::Exponents, "One exponent for each base dimension.";
    ScaleType: "Scale type", SCALE_TYPE,
        "The structure of the data, which decides what arithmetic is meaningful.";
    Nature: "Nature", Type::Choice(Nature::WORDS),
        "Extrinsic aspects grow with the amount of a thing; intrinsic ones do not.";
    Prefixable: "Takes prefixes", Type::Flag, "Whether any prefix may be put before it.";
    PrefixRange: "Which prefixes", Type::Choice(PrefixRange::WORDS),
        "Limits the prefixes, so that a symbol such as mt is not taken for a prefixed unit.";
    WrittenAs: "Loosely written as", Type::List(&REFERENCE),
        "Units that people write when they mean this one. It is offered in their place.";
    Refines: "A kind of", ASPECT, "A wider aspect. Each scale of that one expresses this one too.";
    Qualifiers: "Qualifiers", TEXTS, "Marks that name it beside a unit, as the g of psig does.";
    MustBeStated: "Must be stated", Type::Flag,
        "A unit without its qualifier is not taken to have this aspect.";
    Differences: "Scale of differences", SCALE,
        "For a level, the scale of its gains and of the difference between two levels.";
    Condition: "Holds", TEXT, "What the result takes for granted, such as “for a sine wave”.";
    System: "Unit system", UNIT_SYSTEM, "The system in which its dimensions are stated.";
    Dimensions: "Dimensions", Type::Exponents, "One exponent for each base unit of the system.";
    Prefix: "Size in coherent units", FRACTION, "How many of the system's coherent unit it is.";
    PrefixedRoot: "Prefixed form of", REFERENCE, "The unit that it is a multiple of.";
    PrefixedFactor: "Size in that unit", FRACTION, "How many of the root unit it is.";
    SystematicInSystem: "Systematic in its system", Type::Flag,
        "Its name is a product of powers of base units.";
    Special: "Special name", Type::Flag, "It is one of the system's specially named units.";
    Systematic: "Systematic", Type::Flag, "Compound expressions of these dimensions resolve to it.";
    RecognisedBy: "Recognised by", UNIT_SYSTEM, "The system that it belongs to or is accepted in.";
    AlsoIn: "Also in", Type::List(&UNIT_SYSTEM),
        "Further systems that share it, as the foot is shared.";
    QuantitySystem: "Quantity system", Type::Link(&[Kind::QuantitySystem]),
        "The system of quantities that it goes with.";
    UcumCode: "UCUM code", TEXT, "Its code in the Unified Code for Units of Measure.";
    UcumDescription: "UCUM description", TEXT, "Its name in the Unified Code for Units of Measure.";
    DefinedAs: "Defined as", TEXT,
        "The built-in unit that the checks hold it against, such as ft_US or lb·ft⁻³, or “none”.";
    Zero: "Zero point", TEXT, "What a value of zero stands for.";
    Range: "Range", BOUNDS, "The bounds of a bounded scale; the upper one is excluded.";
    RangePoints: "Ends of the range", BOUNDS, "What the two bounds stand for, in words.";
    Reference: "Reference", REFERENCE, "The unit, or other reference, that it is based on.";
    Aspects: "Aspects", Type::List(&ASPECT), "The aspects that it expresses.";
    Levels: "Levels", TEXTS, "The tokens of an ordinal or nominal scale, lowest first.";
    Aspect: "Aspect", ASPECT, "The only aspect for which the conversion holds.";
    From: "From scale", SCALE, "The scale of the input.";
    FromAspect: "From aspect", ASPECT, "The aspect of the input.";
    To: "To scale", SCALE, "The scale of the result.";
    ToAspect: "To aspect", ASPECT, "The aspect of the result.";
    Function: "Function", TEXT, "The formula, as “lambda x: …”.";
    Parameters: "Parameters", Type::List(&PARAMETER), "The values of the names in the formula.";
    Table: "Table", Type::List(&LEVEL_PAIR), "The result for each level of the source scale.";
    Accuracy: "Accuracy", Type::Choice(Accuracy::WORDS),
        "Set this where the factor is not exact by definition.";
    Uncertainty: "Uncertainty of the factor", TEXT,
        "The standard uncertainty of a measured factor. It serves the inverse conversion too.";
    MeasuredConstant: "Measured constant", TEXT,
        "What the factor is proportional to. Factors that name the same are one input of a budget.";
    Basis: "Base units", Type::List(&REFERENCE),
        "The base units, in the order of the exponents in dimensions.";
    BasisPairs: "Base scales", Type::List(&BASE_SCALE),
        "The base scales and their aspects, in the order of the exponents in dimensions.";
    Version: "Version", TEXT, "The edition.";
    EffectiveDate: "Effective from", Type::Date, "The day on which this version took effect.";
    EndDate: "Replaced on", Type::Date, "The day on which this version was replaced.";
    UnitSystem: "Unit system", UNIT_SYSTEM, "The system of units that goes with it.";
    Factor: "Factor", TEXT, "What the prefix multiplies a unit by.";
    Target: "Stands for", Type::Link(&[Kind::Aspect, Kind::Reference]),
        "The aspect or unit that this is another name of.";
    Index: "Position", Type::Integer,
        "Its place among the exponents of a dimension, counted from 0.";
    DataType: "Data type", Type::Choice(DataType::WORDS), "Whether tokens are numbers or text.";
    Operation: "Operation", Type::Choice(Operation::WORDS), "What is done.";
    FirstOperand: "First operand", SCALE_TYPE, "The scale type on the left.";
    SecondOperand: "Second operand", SCALE_TYPE, "The scale type on the right; none allows any.";
    ResultType: "Result type", SCALE_TYPE, "The scale type of the result.";
    Natures: "Natures", Type::List(&Type::Choice(Nature::WORDS)),
        "The natures of aspect that it is allowed for; none allows all.";
    ResultAspect: "Resulting aspect", ASPECT, "The left side of the equation.";
    Factors: "Factors", Type::List(&ASPECT_POWER), "The aspects whose product is the right side.";
    Rule: "Rule", TEXT, "The rule whose finding is silenced.";
    Reason: "Reason", TEXT, "Why the finding is accepted.";
    About: "About", TEXT, "What the finding was about.";
    Subject: "Subject key", TEXT, "Identifies the entry or file, whatever it is renamed to.";
}

impl Field {
    /// What a form says under the field, where its label is a term of art.
    pub fn explanation(self) -> Option<&'static str> {
        match self {
            Self::Systematic | Self::SystematicInSystem => Some(
                "A systematic scale is made of base units alone, as m·s⁻¹ is. Compound expressions of its dimensions come down to it.",
            ),
            Self::Reference => Kind::Reference.meaning(),
            Self::Aspects | Self::Aspect | Self::FromAspect => Kind::Aspect.meaning(),
            _ => None,
        }
    }

    /// Whether the field only documents an entry, so that no result can depend on it.
    pub fn is_descriptive(self) -> bool {
        matches!(
            self,
            Self::Source
                | Self::Url
                | Self::Tags
                | Self::Definition
                | Self::UcumDescription
                | Self::DefinedAs
                | Self::RecognisedBy
                | Self::AlsoIn
                | Self::Special
                | Self::RangePoints
        )
    }
}
