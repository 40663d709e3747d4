//! The concept layout: which folder, tag and key holds what.

use crate::model::{Field, Kind};

pub const KIND_KEY: &str = "__entry__";
/// The reference implementation reads the entry for “no aspect” from this very file.
pub const NO_ASPECT_FILE: &str = "aspects/no_aspect.json";

/// Holds the cells of the row that an entry was translated from, apart from its labels and links.
pub const ROW_KEY: &str = "mlayer_org";
pub const FORMAT_KEY: &str = "__format__";
/// The format version of the kinds of entry that this program adds to the concept layout.
pub const FORMAT: u32 = 1;

fn folder_and_tag(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Aspect => ("aspects", "Aspect"),
        Kind::Reference => ("references", "Reference"),
        Kind::Scale => ("scales", "Scale"),
        Kind::Conversion => ("conversion", "Conversion"),
        Kind::AspectConversion => ("scales_for", "ScalesForAspect"),
        Kind::Cast => ("casting", "Cast"),
        Kind::UnitSystem => ("systems", "UnitSystem"),
        Kind::QuantitySystem => ("quantity_systems", "QuantitySystem"),
        Kind::Prefix => ("prefixes", "Prefix"),
        Kind::Alias => ("aliases", "Alias"),
        Kind::BaseDimension => ("base_dimensions", "BaseDimension"),
        Kind::ScaleType => ("scale_types", "ScaleType"),
        Kind::ScaleOperation => ("scale_operations", "ScaleOperation"),
        Kind::AspectRelation => ("aspect_relations", "AspectRelation"),
        Kind::Waiver => ("waivers", "Waiver"),
    }
}

pub fn folder_of(kind: Kind) -> &'static str {
    let (folder, _) = folder_and_tag(kind);
    folder
}

pub fn tag_of(kind: Kind) -> &'static str {
    let (_, tag) = folder_and_tag(kind);
    tag
}

pub fn kind_of_tag(tag: &str) -> Option<Kind> {
    Kind::ALL.into_iter().find(|&kind| tag_of(kind) == tag)
}

/// The kind of entry that belongs at a path within a registry.
pub fn kind_of_folder(path: &str) -> Option<Kind> {
    let folder = path.split('/').next()?;
    Kind::ALL
        .into_iter()
        .find(|&kind| folder_of(kind) == folder)
}

/// The keys that lead to a field within an entry.
pub fn path_of(kind: Kind, field: Field) -> &'static [&'static str] {
    use Field as F;
    let has_locale = matches!(
        kind,
        Kind::Aspect | Kind::Reference | Kind::Scale | Kind::Prefix | Kind::BaseDimension
    );
    match field {
        F::Uid => &["uid"],
        F::Name if has_locale => &["locale", "default", "name"],
        F::Name => &["name"],
        F::Symbol => &["locale", "default", "symbol"],
        F::Translations => &["locale"],
        F::Symbols => &["symbols"],
        F::Definition => &["definition"],
        F::Source => &["source"],
        F::Url => &["metadata", "url"],
        F::Tags => &["tags"],
        F::Dimension => &["dimension"],
        F::ScaleType => &["scale_type"],
        F::Nature => &["nature"],
        F::Prefixable => &["prefixable"],
        F::PrefixRange => &["prefix_range"],
        F::WrittenAs => &["written_as"],
        F::Refines => &["refines"],
        F::Qualifiers => &["qualifiers"],
        F::MustBeStated => &["must_be_stated"],
        F::Differences => &["differences"],
        F::Condition => &["condition"],
        F::System => &["system", "uid"],
        F::Dimensions => &["system", "dimensions"],
        F::Prefix => &["system", "prefix"],
        F::PrefixedRoot => &["system", "prefixed", "uid"],
        F::PrefixedFactor => &["system", "prefixed", "prefix"],
        F::SystematicInSystem => &["system", "systematic"],
        F::Special => &["system", "special"],
        F::Systematic => &["systematic"],
        F::RecognisedBy => &["recognised_by"],
        F::AlsoIn => &["also_in"],
        F::QuantitySystem => &["quantity_system"],
        F::UcumCode => &["UCUM", "code"],
        F::UcumDescription => &["UCUM", "description"],
        F::DefinedAs => &["defined_as"],
        F::Zero => &["zero"],
        F::Range => &["range"],
        F::RangePoints => &["range_points"],
        F::Reference => &["reference"],
        F::Aspects => &["aspects"],
        F::Levels => &["levels"],
        F::Aspect => &["aspect"],
        F::From if kind == Kind::Cast => &["src", "0"],
        F::To if kind == Kind::Cast => &["dst", "0"],
        F::From => &["src"],
        F::To => &["dst"],
        F::FromAspect => &["src", "1"],
        F::ToAspect => &["dst", "1"],
        F::Function => &["function"],
        F::Parameters => &["parameters"],
        F::Table => &["table"],
        F::Accuracy => &["accuracy"],
        F::Uncertainty => &["uncertainty"],
        F::MeasuredConstant => &["measured_constant"],
        F::Basis | F::BasisPairs => &["basis"],
        F::Version => &["version"],
        F::EffectiveDate => &["effective_date"],
        F::EndDate => &["end_date"],
        F::UnitSystem => &["unit_system"],
        F::Factor => &["factor"],
        F::Target => &["target"],
        F::Index => &["index"],
        F::DataType => &["data_type"],
        F::Operation => &["operation"],
        F::FirstOperand => &["operand1"],
        F::SecondOperand => &["operand2"],
        F::ResultType | F::ResultAspect => &["result"],
        F::Natures => &["natures"],
        F::Factors => &["factors"],
        F::Rule => &["rule"],
        F::Reason => &["reason"],
        F::About => &["about"],
        F::Subject => &["subject"],
    }
}
