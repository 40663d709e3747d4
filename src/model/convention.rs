//! The convention for the names of identifiers.

use super::{Convention, Entry, Field, Kind, Registry, ScaleType, Word};
use crate::number::script::lowered;

/// The part of the convention that a name breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    HasSpace,
    LacksMlPrefix,
    LacksScaleType(ScaleType),
    LacksFamily,
    LacksSystemSuffix,
}

/// The identifier name that the convention suggests for an entry.
pub fn conventional_name(registry: &Registry, entry: &Entry) -> String {
    let name = slug_or_new(&entry.text(Field::Name).to_lowercase());
    let is_register = registry.convention == Convention::Register;
    match entry.kind() {
        Kind::Aspect if is_register => format!("as_{name}"),
        Kind::Prefix if is_register => format!("pr_{name}"),
        Kind::UnitSystem if is_register => name,
        Kind::Aspect => format!("ml_{name}"),
        Kind::Reference => {
            let system = registry
                .follow(entry, Field::System)
                .or_else(|| registry.follow(entry, Field::RecognisedBy));
            let family = system.map_or("local", |system| {
                registry.uid_name(system).trim_end_matches("_system")
            });
            let symbol = slug(entry.text(Field::Symbol));
            format!(
                "{family}_{}",
                if symbol.contains(['.', '-']) {
                    symbol
                } else {
                    name
                }
            )
        }
        Kind::Scale => {
            let reference = entry.link(Field::Reference).map_or("new", |uid| &uid.name);
            let scale_type = entry.word(Field::ScaleType).unwrap_or(ScaleType::Ratio);
            match scale_type {
                ScaleType::Bounded if is_register => format!("bi_{reference}"),
                _ if is_register => format!("{}_{reference}", &scale_type.word()[..2]),
                _ => format!("ml_{reference}_{}", scale_type.word()),
            }
        }
        Kind::UnitSystem | Kind::QuantitySystem => format!("{name}_system"),
        Kind::ScaleOperation => {
            let parts = [Field::Operation, Field::FirstOperand, Field::SecondOperand]
                .map(|field| entry.text(field));
            format!("ml_operation_{}", slug_or_new(&parts.join(" ")))
        }
        Kind::Waiver => format!("ml_waiver_{}", slug_or_new(entry.text(Field::Rule))),
        kind => format!("ml_{}_{name}", slug(kind.noun())),
    }
}

pub fn breach_of_convention(entry: &Entry) -> Option<Breach> {
    let name = &entry.uid()?.name;
    match entry.kind() {
        _ if name.contains(char::is_whitespace) => Some(Breach::HasSpace),
        Kind::Aspect | Kind::Scale if !name.starts_with("ml_") => Some(Breach::LacksMlPrefix),
        Kind::Scale => {
            let scale_type: ScaleType = entry.word(Field::ScaleType)?;
            let has_suffix = name.contains(&format!("_{}", scale_type.word()));
            if has_suffix {
                None
            } else {
                Some(Breach::LacksScaleType(scale_type))
            }
        }
        Kind::Reference if !name.contains('_') => Some(Breach::LacksFamily),
        Kind::UnitSystem if !name.ends_with("_system") => Some(Breach::LacksSystemSuffix),
        _ => None,
    }
}

fn slug(text: &str) -> String {
    let text: String = text
        .replace('·', ".")
        .chars()
        .map(|c| lowered(c).unwrap_or(c))
        .collect();
    let words = text.split(|c: char| !(c.is_ascii_alphanumeric() || c == '.' || c == '-'));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

fn slug_or_new(text: &str) -> String {
    match slug(text) {
        slug if slug.is_empty() => "new".into(),
        slug => slug,
    }
}
