//! The texts that the key of a change is made of.
//!
//! Settings store ticks and comments under those keys, so this is a format: it stays as it is,
//! however entries come to be named on screen.

use crate::model::{Entry, Field, Kind, Registry, ScaleType, Uid, Value};

pub fn link_name(registry: &Registry, link: &Uid) -> String {
    let scale = registry
        .resolve(link)
        .map(|id| &registry[id])
        .filter(|entry| entry.kind() == Kind::Scale);
    let Some(scale) = scale else {
        return registry.link_name(link);
    };
    let own = [Field::Name, Field::Symbol].map(|field| scale.text(field));
    match (
        own.into_iter().find(|text| !text.is_empty()),
        registry.follow(scale, Field::Reference),
    ) {
        (Some(text), _) => text.into(),
        (None, Some(unit)) => registry.name(unit) + &qualifier(registry, scale),
        (None, None) => registry.link_name(link),
    }
}

fn qualifier(registry: &Registry, scale: &Entry) -> String {
    let siblings = registry
        .follow(scale, Field::Reference)
        .map_or(&[][..], |unit| registry.scales_of(unit));
    let count_of = |scale_type| {
        let is_such =
            |&&id: &&_| registry.scale_type(id) == scale_type && !registry.has_own_symbol(id);
        siblings.iter().filter(is_such).take(2).count()
    };
    let scale_type = scale.word::<ScaleType>(Field::ScaleType);
    let [name, unit] =
        [Field::Uid, Field::Reference].map(|field| scale.link(field).map_or("", |uid| &uid.name));
    let is_main = scale_type == Some(ScaleType::Ratio) && name.contains(unit);
    let range = scale.get(Field::Range);
    match scale_type {
        Some(ScaleType::Bounded) if !range.is_absent() => {
            format!(" [{}, {})", bound(range.item(0)), bound(range.item(1)))
        }
        _ if !is_main && count_of(scale_type) > 1 => format!(" ({name})"),
        Some(ScaleType::Ratio) if count_of(Some(ScaleType::Interval)) > 0 => " (difference)".into(),
        Some(ScaleType::Bounded) => " (bounded)".into(),
        _ => String::new(),
    }
}

fn bound(bound: &Value) -> String {
    bound
        .as_str()
        .replace("number.", "")
        .replace("pi", "π")
        .replace('*', "")
        .replace('-', "−")
}
