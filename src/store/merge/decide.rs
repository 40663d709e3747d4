//! Deciding for each record whether it stays, in which file, and with what content.

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::alike::{content, say_the_same};
use super::conflict::{Conflict, Decisions, Disputed, Sides, Winner};
use super::element::{Element, ElementKey, Elements, is_manifest};
use super::fields::{self, Collision};
use super::revival::{OneSided, revive};
use super::verdicts::{Survivor, Verdicts};
use crate::model::{EntryId, Field};
use crate::store::columns::fields_of;
use crate::store::concept::path_of;
use crate::store::row::Row;
use crate::store::table_name::TableName;

type Versions<'a> = Sides<Option<&'a Element<'a>>>;

struct Arbiter<'a, 'd> {
    elements: &'a Sides<Elements<'a>>,
    decisions: &'d Decisions,
    /// For what one side has deleted, the records of the other that have come to link to it.
    new_users: FxHashMap<ElementKey, Vec<EntryId>>,
    verdicts: Verdicts<'a>,
    /// Of the records that one side has deleted, those that stay and those that go undisputed.
    kept: Vec<OneSided<'a>>,
    dropped: Vec<OneSided<'a>>,
}

pub fn decide<'a>(elements: &'a Sides<Elements<'a>>, decisions: &Decisions) -> Verdicts<'a> {
    let mut arbiter = Arbiter {
        elements,
        decisions,
        new_users: new_users(elements),
        verdicts: Verdicts::default(),
        kept: Vec::new(),
        dropped: Vec::new(),
    };
    let only_theirs = elements
        .theirs
        .iter()
        .filter(|own| elements.ours.get(&own.key).is_none());
    for element in elements.ours.iter().chain(only_theirs) {
        let versions = elements.each_ref().map(|side| side.get(&element.key));
        let survivor = match (versions.ours, versions.theirs) {
            (Some(ours), Some(theirs)) => Some(arbiter.on_both_sides(versions, ours, theirs)),
            (Some(_), None) => arbiter.on_one_side(versions, element, Winner::Mine),
            _ => arbiter.on_one_side(versions, element, Winner::Theirs),
        };
        arbiter
            .verdicts
            .outcomes
            .extend(survivor.map(|own| (&element.key, own)));
    }
    revive(
        elements,
        &mut arbiter.verdicts,
        arbiter.kept,
        &arbiter.dropped,
    );
    arbiter.verdicts
}

impl<'a> Arbiter<'a, '_> {
    fn on_both_sides(
        &mut self,
        versions: Versions<'a>,
        ours: &'a Element<'a>,
        theirs: &'a Element<'a>,
    ) -> Survivor<'a> {
        // What both have added goes where they have it, as the entries of an upstream do.
        let has_moved = versions
            .base
            .is_some_and(|base| base.file.path != ours.file.path);
        let placed_by = if has_moved || ours.file.path == theirs.file.path {
            Winner::Mine
        } else {
            Winner::Theirs
        };
        let of = |winner| {
            Survivor::as_it_is(
                placed_by,
                if winner == Winner::Mine { ours } else { theirs },
            )
        };
        let records = versions.map(|own| Some(&own?.slot.record));
        if let Some(winner) =
            records.plain_winner(|a, b| a.zip(*b).is_some_and(|(a, b)| a.has_same_text(b)))
        {
            return of(winner);
        }
        let objects = records.map(|own| content(own?));
        if objects.ours.is_none() || objects.theirs.is_none() {
            return of(Winner::Mine);
        }
        let merged = fields::merge(
            "",
            objects.each_ref().map(Option::as_ref),
            &mut |collision| {
                // The hashes are worked out again, and the rest tells of their export.
                if is_manifest(ours.file) {
                    return Winner::Theirs;
                }
                let disputed = disputed_keys(ours, collision);
                let key = self.unused_key(ours, &disputed);
                self.raise(key, versions, ours, disputed, values_in(collision))
            },
        );
        match &objects {
            Sides {
                ours: Some(own), ..
            } if *own == merged => of(Winner::Mine),
            Sides {
                theirs: Some(own), ..
            } if *own == merged => of(Winner::Theirs),
            _ => Survivor {
                merged: Some(Json::Object(merged)),
                ..of(Winner::Mine)
            },
        }
    }

    fn on_one_side(
        &mut self,
        versions: Versions<'a>,
        element: &'a Element<'a>,
        keeper: Winner,
    ) -> Option<Survivor<'a>> {
        let kept = Some(Survivor::as_it_is(keeper, element));
        let Some(base) = versions.base else {
            return kept;
        };
        let users = self.new_users.remove(&element.key).unwrap_or_default();
        let (is_used, is_changed) = (
            !users.is_empty(),
            !say_the_same(&base.slot.record, &element.slot.record),
        );
        let is_part =
            TableName::of_path(&element.file.path).is_some_and(|own| !own.holds_entries());
        let stays = match (is_used, is_changed) {
            (false, false) => {
                self.dropped.push((keeper, element));
                return None;
            }
            (true, _) if is_part => true,
            _ => {
                let values = versions.map(|own| Some(fields::describe(&own?.slot.record.json()?)));
                let key = self.deleted_unit_of(element, keeper).key.to_string();
                self.raise(
                    key,
                    versions,
                    element,
                    Disputed::Existence { users },
                    values,
                ) == keeper
            }
        };
        if stays {
            self.kept.push((keeper, element));
        } else if is_used {
            self.verdicts.doomed.push(&element.key);
        } else {
            return None;
        }
        kept
    }

    /// A reference, its scales and their conversions stay or go together, by one decision.
    fn deleted_unit_of(&self, mut element: &'a Element<'a>, keeper: Winner) -> &'a Element<'a> {
        /// From a conversion to a multiple, its root scale and that scale's reference.
        const MAX_STEPS: usize = 3;
        let is_deleted = |own: &&Element<'_>| {
            own.is_of_a_unit() && self.elements.of(keeper.other()).get(&own.key).is_none()
        };
        for _ in 0..MAX_STEPS {
            let mut needs = self.elements.of(keeper).linked_from(element);
            element = needs.find(is_deleted).unwrap_or(element);
        }
        element
    }

    fn unused_key(&self, element: &Element<'_>, disputed: &Disputed) -> String {
        let part = match disputed {
            Disputed::Fields(fields) => format!("{fields:?}"),
            Disputed::Key(pointer) => pointer.clone(),
            Disputed::Existence { .. } | Disputed::File => String::new(),
        };
        // Two columns may stand for one field.
        let mut key = format!("{} {part}", element.key);
        while self
            .verdicts
            .conflicts
            .iter()
            .rev()
            .take(32)
            .any(|own| own.key == key)
        {
            key.push('+');
        }
        key
    }

    fn raise(
        &mut self,
        key: String,
        versions: Versions<'a>,
        element: &Element<'_>,
        disputed: Disputed,
        values: Sides<Option<String>>,
    ) -> Winner {
        let winner = self.decisions.winner(&key);
        self.verdicts.conflicts.push(Conflict {
            key,
            path: element.file.path.clone(),
            row: element.row.as_ref().and_then(Row::identity),
            ids: versions.map(|own| Some(own?.slot.id)),
            disputed,
            values,
        });
        winner
    }
}

fn new_users(elements: &Sides<Elements<'_>>) -> FxHashMap<ElementKey, Vec<EntryId>> {
    let mut users = FxHashMap::<_, Vec<_>>::default();
    for side in [Winner::Mine, Winner::Theirs] {
        for user in elements.of(side).iter() {
            let base = elements.base.get(&user.key);
            if base.is_some_and(|own| own.slot.record.has_same_text(&user.slot.record)) {
                continue;
            }
            let earlier = base.map(Element::links).unwrap_or_default();
            for link in user
                .links()
                .into_iter()
                .filter(|link| !earlier.contains(link))
            {
                if elements.of(side.other()).get(&link).is_none() {
                    users.entry(link).or_default().push(user.slot.id);
                }
            }
        }
    }
    users
}

fn disputed_keys(
    element: &Element<'_>,
    Collision { pointer, keys, .. }: &Collision<'_>,
) -> Disputed {
    let steps: Vec<_> = pointer.split('/').skip(1).collect();
    let mut fields: Vec<Field> = match &element.slot.record.entry {
        Ok(entry) => {
            let is_within = |field: &&Field| {
                let rest = path_of(entry.kind(), **field).strip_prefix(&steps[..]);
                rest.and_then(<[_]>::first)
                    .is_some_and(|next| keys.contains(next))
            };
            entry
                .kind()
                .fields()
                .iter()
                .filter(is_within)
                .copied()
                .collect()
        }
        Err(_) if steps.is_empty() && keys == &["symbol"] => vec![Field::Symbol],
        Err(_) if steps.is_empty() => keys
            .iter()
            .filter_map(|own| fields_of(own).first().copied())
            .collect(),
        Err(_) => Vec::new(),
    };
    fields.dedup();
    if fields.is_empty() {
        Disputed::Key(format!("{pointer}/{}", keys.join(", ")))
    } else {
        Disputed::Fields(fields)
    }
}

fn values_in(collision: &Collision<'_>) -> Sides<Option<String>> {
    collision.objects.map(|object| {
        let values = collision
            .keys
            .iter()
            .filter_map(|key| object?.get(*key))
            .filter(|own| !own.is_null());
        let values: Vec<_> = values.map(fields::describe).collect();
        (!values.is_empty()).then(|| values.join("; "))
    })
}
