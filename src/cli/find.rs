//! The entry that an argument names.

use std::collections::BTreeSet;

use uuid::Uuid;

use super::context::Failure;
use crate::model::{Entry, EntryId, Field, Mapping, Registry, Uid};

/// An entry by its identifier's name or UUID, its mlayer.org id, or its ends.
pub fn find(registry: &Registry, name: &str) -> Result<EntryId, Failure> {
    let uids = registry.all().filter_map(|(_, entry)| entry.uid());
    let namesakes = uids.filter(|uid| uid.name == name);
    let uuids = BTreeSet::from_iter(namesakes.map(|uid| uid.uuid.to_string()));
    if uuids.len() > 1 {
        let uuids = Vec::from_iter(uuids).join(", ");
        let message = format!("“{name}” fits several entries; name one by its UUID: {uuids}");
        return Err(Failure::unusable(message));
    }
    if let Some(id) = by_identifier(registry, name) {
        return Ok(id);
    }
    match by_ends(registry, name).unwrap_or_default()[..] {
        [] => {}
        [only] => return Ok(only.id),
        ref several => return Err(which_of(registry, name, several)),
    }
    let near: Vec<_> = registry
        .all()
        .filter_map(|(_, entry)| near_name(entry, name))
        .take(5)
        .collect();
    let mut message = format!("no entry is called “{name}”");
    if !near.is_empty() {
        message += &format!("; did you mean {}?", near.join(", "));
    }
    Err(Failure::unusable(message))
}

fn by_identifier(registry: &Registry, name: &str) -> Option<EntryId> {
    let uuid = name.parse().map(Uuid::from_u128).or_else(|_| name.parse());
    registry
        .by_name(name)
        .or_else(|| registry.by_uuid(uuid.unwrap_or_else(|_| Uid::of_row(name))))
}

/// `FROM->TO`, where either end may have `@ASPECT`. `FROM@` starts from no aspect, and a bare `FROM`
/// from any.
fn by_ends<'a>(registry: &'a Registry, name: &str) -> Option<Vec<&'a Mapping>> {
    let named = |name: &str| by_identifier(registry, name.trim());
    let end = |text: &str| match text.split_once('@') {
        None => Some((named(text)?, None)),
        Some((scale, "")) => Some((named(scale)?, Some(None))),
        Some((scale, aspect)) => Some((named(scale)?, Some(Some(named(aspect)?)))),
    };
    let (from, to) = name.split_once("->")?;
    let ((from, from_aspect), (to, to_aspect)) = (end(from)?, end(to)?);
    let fits = |own: &&Mapping| {
        (own.to, own.to_aspect) == (to, to_aspect.flatten())
            && from_aspect.is_none_or(|aspect| aspect == own.from_aspect)
    };
    Some(registry.leaving(from).iter().filter(fits).collect())
}

fn which_of(registry: &Registry, name: &str, several: &[&Mapping]) -> Failure {
    let end = |scale, aspect: Option<EntryId>| {
        let aspect = aspect.map_or("", |aspect| registry.uid_name(aspect));
        format!("{}@{aspect}", registry.uid_name(scale))
    };
    let full_name = |own: &&Mapping| {
        let (from, to) = (end(own.from, own.from_aspect), end(own.to, own.to_aspect));
        format!("{from}->{to} ({})", registry.name(own.id))
    };
    let names: Vec<_> = several.iter().map(full_name).collect();
    Failure::unusable(format!(
        "“{name}” fits several entries; name one in full, or open it in the window: {}",
        names.join("; ")
    ))
}

/// The entry's identifier, if `name` is a slip for it, or is the entry's name or symbol.
fn near_name<'a>(entry: &'a Entry, name: &str) -> Option<&'a str> {
    let own = &entry.uid()?.name;
    let is_label = [Field::Name, Field::Symbol]
        .iter()
        .any(|&field| entry.text(field) == name);
    (is_label || strsim::osa_distance(own, name) <= 2).then_some(own)
}
