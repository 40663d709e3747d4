//! Which fields a form has, and where.

use crate::formula::Template;
use crate::model::Accuracy;
use crate::model::{Entry, Field, Kind, ScaleType};

/// The fields that are under “More fields” in every form.
const RARE: [Field; 23] = [
    Field::RangePoints,
    Field::DefinedAs,
    Field::PrefixRange,
    Field::WrittenAs,
    Field::Refines,
    Field::Qualifiers,
    Field::MustBeStated,
    Field::Translations,
    Field::Source,
    Field::Url,
    Field::Tags,
    Field::UcumCode,
    Field::UcumDescription,
    Field::Zero,
    Field::Range,
    Field::RecognisedBy,
    Field::AlsoIn,
    Field::SystematicInSystem,
    Field::Special,
    Field::Accuracy,
    Field::Uncertainty,
    Field::MeasuredConstant,
    Field::Subject,
];

/// Whether a field means anything for this entry, given its other fields.
pub fn applies(entry: &Entry, field: Field) -> bool {
    let has = |field| !entry.get(field).is_absent();
    match field {
        Field::Parameters => has_parameters(entry),
        _ if has(field) => true,
        Field::Dimensions
        | Field::Prefix
        | Field::PrefixedRoot
        | Field::SystematicInSystem
        | Field::Special => has(Field::System),
        Field::PrefixedFactor => has(Field::PrefixedRoot),
        Field::Table => last_of_function(entry) == Field::Table,
        Field::Basis => !has(Field::BasisPairs),
        Field::BasisPairs => false,
        Field::Uncertainty => entry.word(Field::Accuracy) == Some(Accuracy::Measured),
        Field::MeasuredConstant => has(Field::Uncertainty),
        Field::RangePoints => entry.word(Field::ScaleType) == Some(ScaleType::Bounded),
        _ => true,
    }
}

/// Whether a field is in view from the start. That never depends on the text typed in it.
pub fn is_prominent(entry: &Entry, field: Field) -> bool {
    let scale_type = entry.word::<ScaleType>(Field::ScaleType);
    match (entry.kind(), field) {
        (Kind::Scale, Field::Range) => scale_type == Some(ScaleType::Bounded),
        (Kind::Scale, Field::Differences) => scale_type == Some(ScaleType::Logarithmic),
        (Kind::Scale, Field::Levels) => {
            matches!(scale_type, Some(ScaleType::Ordinal | ScaleType::Nominal))
        }
        (Kind::Scale, Field::System | Field::Dimensions | Field::Prefix) => {
            entry.link(Field::System).is_some()
        }
        (Kind::Scale, Field::Symbols | Field::Name | Field::Symbol)
        | (Kind::Reference, Field::Systematic | Field::QuantitySystem) => false,
        (_, Field::PrefixedRoot | Field::PrefixedFactor) => {
            entry.link(Field::PrefixedRoot).is_some()
        }
        _ => !RARE.contains(&field),
    }
}

/// Where the keyboard goes: to what is still missing, or else to the top.
pub fn first_to_fill(entry: &Entry, fields: &[Field]) -> Option<Field> {
    let is_missing = |&&field: &&Field| match field {
        Field::Name => entry.text(field).is_empty(),
        Field::Function => entry.function().is_err(),
        _ => entry.kind().requires(field) && entry.get(field).is_absent(),
    };
    fields.iter().find(is_missing).or(fields.first()).copied()
}

/// The last of the fields that make up the function, after which its preview goes.
pub fn last_of_function(entry: &Entry) -> Field {
    match entry.source().template() {
        Some(Template::Table) => Field::Table,
        _ if has_parameters(entry) => Field::Parameters,
        _ => Field::Function,
    }
}

fn has_parameters(entry: &Entry) -> bool {
    let source = entry.source();
    let takes_none = matches!(
        source.template(),
        Some(Template::Identity | Template::Table)
    );
    !takes_none || !source.parameters.is_empty() || entry.get(Field::Parameters).is_absent()
}
