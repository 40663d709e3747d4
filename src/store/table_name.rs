//! The tables of the mlayer.org layouts.

use crate::model::Kind;

/// Lists each table's size and hash.
pub const MANIFEST: &str = "manifest.json";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TableName {
    Aspects,
    Units,
    Systems,
    Prefixes,
    Scales,
    Conversions,
    Casts,
    /// The pairs of an aspect and a scale that expresses it.
    AspectScales,
    Dimensions,
    Functions,
    /// What zero points and bounds stand for. These are not the concept layout's references.
    Points,
    ScaleTypes,
}

impl TableName {
    pub const ALL: [Self; 12] = [
        Self::Aspects,
        Self::Units,
        Self::Systems,
        Self::Prefixes,
        Self::Scales,
        Self::Conversions,
        Self::Casts,
        Self::AspectScales,
        Self::Dimensions,
        Self::Functions,
        Self::Points,
        Self::ScaleTypes,
    ];

    /// The tables whose rows link to dimensions, functions and points.
    pub const USERS_OF_PARTS: [Self; 3] = [Self::Scales, Self::Conversions, Self::Casts];

    pub fn of_path(path: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|table| table.file().eq_ignore_ascii_case(path))
    }

    pub fn of_kind(kind: Kind) -> Option<Self> {
        Some(match kind {
            Kind::Aspect => Self::Aspects,
            Kind::Reference => Self::Units,
            Kind::UnitSystem => Self::Systems,
            Kind::Prefix => Self::Prefixes,
            Kind::Scale => Self::Scales,
            Kind::Conversion | Kind::AspectConversion => Self::Conversions,
            Kind::Cast => Self::Casts,
            _ => return None,
        })
    }

    pub fn file(self) -> &'static str {
        match self {
            Self::Aspects => "aspects.json",
            Self::Units => "units.json",
            Self::Systems => "systems.json",
            Self::Prefixes => "prefixes.json",
            Self::Scales => "scales.json",
            Self::Conversions => "conversions.json",
            Self::Casts => "casts.json",
            Self::AspectScales => "aspectscales.json",
            Self::Dimensions => "dimensions.json",
            Self::Functions => "functions.json",
            Self::Points => "references.json",
            Self::ScaleTypes => "scaletypes.json",
        }
    }

    /// What the ids of its rows start with, if they have any.
    pub fn id_letters(self) -> Option<&'static str> {
        Some(match self {
            Self::Aspects => "AS",
            Self::Units => "UN",
            Self::Systems => "SY",
            Self::Prefixes => "PR",
            Self::Scales => "SC",
            Self::Dimensions => "DI",
            Self::Functions => "FN",
            Self::Points => "RF",
            Self::Conversions | Self::Casts | Self::AspectScales | Self::ScaleTypes => return None,
        })
    }

    /// Whether each row is an entry. The other tables' rows are parts of entries.
    pub fn holds_entries(self) -> bool {
        self <= Self::Casts
    }
}

/// Whether these paths, relative to a folder, make it a registry in an mlayer.org layout.
pub fn are_tables<'a>(paths: impl Iterator<Item = &'a str>) -> bool {
    let is_essential = |table: &TableName| matches!(table, TableName::Units | TableName::Scales);
    paths
        .filter_map(TableName::of_path)
        .filter(is_essential)
        .count()
        >= 2
}
