//! Merging the members of one record that both sides have changed.

use serde_json::Value as Json;

use super::alike::{Members, are_alike, are_like_values, group_of};
use super::conflict::{Sides, Winner};
use crate::store::concept::ROW_KEY;

/// The lists whose order says nothing, so that each side's additions and removals can be made.
const SETS: [&str; 7] = [
    "aspects",
    "also_in",
    "qualifiers",
    "sources",
    "symbols",
    "tags",
    "written_as",
];

/// Keys that both sides have changed, and differently.
pub struct Collision<'a> {
    /// The JSON pointer of their object.
    pub pointer: &'a str,
    pub keys: &'a [&'a str],
    pub objects: Sides<Option<&'a Members>>,
}

pub fn merge(
    pointer: &str,
    objects: Sides<Option<&Members>>,
    settle: &mut dyn FnMut(&Collision<'_>) -> Winner,
) -> Members {
    let (mut merged, mut done) = (Members::new(), Vec::new());
    for key in objects
        .ours
        .into_iter()
        .chain(objects.theirs)
        .flat_map(Members::keys)
    {
        if done.contains(&key.as_str()) {
            continue;
        }
        let keys = group_of(pointer, key);
        done.extend(&keys);
        let is_same = |a: &Option<&Members>, b: &Option<&Members>| {
            keys.iter()
                .all(|key| a.and_then(|own| own.get(*key)) == b.and_then(|own| own.get(*key)))
        };
        let by_meaning = || {
            let winner = objects.plain_winner(|a, b| are_alike(pointer, &keys, *a, *b))?;
            // A conversion that both have added is spelt as an upstream has taken it.
            let is_adopted = objects.base.is_none()
                && keys.contains(&"function")
                && are_alike(pointer, &keys, objects.ours, objects.theirs);
            Some(if is_adopted { Winner::Theirs } else { winner })
        };
        let winner = objects.plain_winner(is_same).or_else(by_meaning);
        if winner.is_none()
            && keys.len() == 1
            && let Some(value) =
                merge_within(pointer, key, objects.map(|own| own?.get(key)), settle)
        {
            merged.insert(key.clone(), value);
            continue;
        }
        let winner = winner.unwrap_or_else(|| {
            settle(&Collision {
                pointer,
                keys: &keys,
                objects,
            })
        });
        for key in keys {
            let value = objects.of(winner).and_then(|own| own.get(key));
            merged.extend(value.map(|value| (key.to_owned(), value.clone())));
        }
    }
    merged
}

/// None unless both sides have a container there that can be merged part by part.
fn merge_within(
    pointer: &str,
    key: &str,
    values: Sides<Option<&Json>>,
    settle: &mut dyn FnMut(&Collision<'_>) -> Winner,
) -> Option<Json> {
    match (values.ours?, values.theirs?) {
        (Json::Object(_), Json::Object(_)) => {
            let objects = values.map(|own| own?.as_object());
            let inner = format!("{pointer}/{key}");
            Some(Json::Object(if key == ROW_KEY {
                merge(&inner, objects, &mut settle_kept_cells)
            } else {
                merge(&inner, objects, settle)
            }))
        }
        (Json::Array(ours), Json::Array(theirs)) if SETS.contains(&key) => {
            let base = values
                .base
                .and_then(Json::as_array)
                .map_or(&[][..], Vec::as_slice);
            let has =
                |list: &[Json], item: &Json| list.iter().any(|own| are_like_values(key, own, item));
            let kept = ours
                .iter()
                .filter(|item| has(theirs, item) || !has(base, item));
            let added = theirs
                .iter()
                .filter(|item| !has(ours, item) && !has(base, item));
            Some(kept.chain(added).cloned().collect())
        }
        _ => None,
    }
}

/// A side drops a cell when it edits the field that the cell is the twin of, and it stays dropped.
fn settle_kept_cells(collision: &Collision<'_>) -> Winner {
    let has = |key: &&str| {
        collision
            .objects
            .ours
            .is_some_and(|own| own.contains_key(*key))
    };
    if collision.keys.iter().any(has) {
        Winner::Theirs
    } else {
        Winner::Mine
    }
}

/// A value in a few words, with a link by its name.
pub fn describe(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Array(items) => match &items[..] {
            [Json::String(name), Json::Number(_)] => name.clone(),
            _ => items.iter().map(describe).collect::<Vec<_>>().join(", "),
        },
        Json::Object(members) => {
            let members = members
                .iter()
                .map(|(key, own)| format!("{key} = {}", describe(own)));
            members.collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}
