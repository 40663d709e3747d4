//! The concept layout: which folder, tag and key holds what.

use super::StoreError;
use crate::model::{Field, Kind};

pub const KIND_KEY: &str = "__entry__";
pub const FORMAT_KEY: &str = "__format__";
/// The format version of the kinds of entry that this program adds to the concept layout.
pub const FORMAT: u32 = 1;

/// The files of the mlayer.org layout.
const ORG_TABLES: [&str; 10] = [
    "aspects.json",
    "casts.json",
    "conversions.json",
    "dimensions.json",
    "functions.json",
    "prefixes.json",
    "scales.json",
    "scaletypes.json",
    "systems.json",
    "units.json",
];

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

/// Whether a path within a registry is one that entries are read from, in either layout.
pub fn is_registry_path(path: &str) -> bool {
    let is_placed = kind_of_folder(path).is_some() && path.contains('/');
    is_json(path)
        && (is_placed || ORG_TABLES.contains(&path.to_lowercase().as_str()))
        && stays_inside(path)
}

pub fn is_json(path: &str) -> bool {
    path.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("json"))
}

/// The folders on the way to a relative path, the outermost first.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// Whether a relative path is free of hidden parts, and so of `..`, and of anything that makes it
/// absolute.
pub fn stays_inside(path: &str) -> bool {
    let is_plain = |part: &str| {
        let mut components = std::path::Path::new(part).components();
        !part.starts_with('.')
            && matches!(
                (components.next(), components.next()),
                (Some(std::path::Component::Normal(_)), None)
            )
    };
    path.split('/').all(is_plain)
}

/// Refuses a name for a new file that would leave the registry, or fail on another operating
/// system.
pub fn validate_new_path(path: &str) -> Result<(), StoreError> {
    let is_device = |part: &str| {
        let stem = part.split('.').next().unwrap_or_default().to_uppercase();
        let is_numbered = stem.len() == 4 && stem.ends_with(|c: char| c.is_ascii_digit());
        ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
            || (is_numbered && (stem.starts_with("COM") || stem.starts_with("LPT")))
    };
    let reason = if !stays_inside(path) {
        "a file must stay inside the registry, and no part of its name may be empty or start with \
         a dot"
    } else if path.contains(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c))
        || path.split('/').any(is_device)
        || path.len() > 200
    {
        "the name is not allowed on every operating system"
    } else if kind_of_folder(path).is_none() || !is_registry_path(path) {
        "the name must start with one of the registry's folders, such as scales/, and end in .json"
    } else {
        return Ok(());
    };
    Err(StoreError::BadPath {
        path: path.into(),
        reason,
    })
}

/// The keys that lead to a field within an entry.
pub fn path_of(kind: Kind, field: Field) -> &'static [&'static str] {
    use Field as F;
    let has_locale = matches!(
        kind,
        Kind::Aspect | Kind::Reference | Kind::Prefix | Kind::BaseDimension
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
