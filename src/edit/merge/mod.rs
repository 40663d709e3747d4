//! The one three-way merge: for an update from upstream, a change on disk, recovered edits and git.
//!
//! [`align`] first makes the three versions agree on what each identifier stands for. The store then
//! merges their files, and what follows from that for other entries is done last.

mod align;
#[cfg(test)]
mod laws;
mod restate;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Version;
use super::deletion::delete_with_dependents;
use super::rename::relink_all;
use crate::check::{Finding, Severity};
use crate::model::{EntryId, Kind, Registry, Uid};
use crate::store::merge::{self, Conflict, Decisions, MergedFolder, Sides};
use crate::store::{Folder, Spread, StoreError};
use crate::work::Progress;

pub struct Merge {
    pub folder: Folder,
    /// Settled or not.
    pub conflicts: Vec<Conflict>,
    pub notes: Vec<MergeNote>,
    /// The versions that the conflicts' ids are of.
    pub sides: Sides<Folder>,
}

/// Something that was done to an entry, so that it goes on meaning what it did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MergeNote {
    pub kind: Kind,
    /// For people.
    pub name: String,
    pub adjustment: Adjustment,
}

/// Identifiers are given by their row's id, or else by their name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Adjustment {
    /// They have added the same thing, and ours has become that.
    Adopted { old: SmolStr, new: SmolStr },
    /// They have added a unit of the same name and symbol, but not one that is shown to be the same. Both stay.
    KeptApart,
    /// They have given its identifier to another thing.
    GaveWay { old: SmolStr, new: SmolStr },
    /// They now have it under another identifier, or not at all. Our changes have gone along.
    Moved {
        old: SmolStr,
        new: Option<SmolStr>,
        /// Whether the old one stands for another thing.
        is_reused: bool,
    },
    /// They have taken our conversion under its aspects, and ours is now stated as theirs is.
    Restated,
}

impl MergeNote {
    fn new(registry: &Registry, id: EntryId, adjustment: Adjustment) -> Self {
        Self {
            kind: registry[id].kind(),
            name: registry.name(id),
            adjustment,
        }
    }
}

impl Merge {
    pub fn new(sides: Sides<&Folder>, decisions: &Decisions) -> Result<Self, StoreError> {
        // The result has our layout.
        let mut sides = sides.map(|side| side.comparable_with(sides.ours));
        let is_unchanged = |side: &Folder| side.differing_paths(&sides.base).is_empty();
        let has_like_layouts = sides.ours.layout().is_tables() == sides.theirs.layout().is_tables();
        if is_unchanged(&sides.theirs) || sides.ours.differing_paths(&sides.theirs).is_empty() {
            return Ok(Self::plain(sides.ours.clone(), sides));
        }
        let theirs_alone =
            (is_unchanged(&sides.ours) && has_like_layouts).then(|| sides.theirs.clone());
        let mut notes = Vec::new();
        if has_like_layouts {
            notes.extend(align::align(&mut sides)?);
            notes.extend(restate::restate_conversions(&mut sides)?);
        }
        let merge = match theirs_alone {
            Some(theirs) => Self::plain(theirs, sides),
            None => Self::of_aligned(sides, decisions)?,
        };
        Ok(Self { notes, ..merge })
    }

    /// For [one file](merge::lone_file). No identifier is changed, since other files link to it.
    pub fn of_aligned(sides: Sides<Folder>, decisions: &Decisions) -> Result<Self, StoreError> {
        let MergedFolder {
            mut folder,
            conflicts,
            doomed,
        } = merge::merge(sides.each_ref(), decisions)?;
        for id in doomed {
            delete_with_dependents(&folder.index(None), &[id].into()).apply(&mut folder)?;
        }
        follow_renames(&mut folder, &sides)?;
        Ok(Self {
            conflicts,
            ..Self::plain(folder, sides)
        })
    }

    pub fn open_conflicts(&self, decisions: &Decisions) -> usize {
        self.conflicts
            .iter()
            .filter(|own| decisions.of(&own.key).is_none())
            .count()
    }

    /// The errors that the result has, and none of the `known` versions.
    pub fn errors_beyond(&self, known: &[&Folder], progress: &Progress) -> Vec<Finding> {
        let check = |folder: &Folder| Version::new(folder.clone()).check(progress);
        let report = check(&self.folder);
        let errors = report
            .active()
            .filter(|own| own.rule.severity == Severity::Error);
        let mut errors: Vec<_> = errors.cloned().collect();
        for folder in known {
            if !errors.is_empty() {
                let report = check(folder);
                let keys: FxHashSet<_> = report.all().iter().map(Finding::key).collect();
                errors.retain(|error| !keys.contains(&error.key()));
            }
        }
        errors
    }

    fn plain(folder: Folder, sides: Sides<Folder>) -> Self {
        Self {
            folder,
            conflicts: Vec::new(),
            notes: Vec::new(),
            sides,
        }
    }
}

/// One side's new links have the names that the other side has changed.
fn follow_renames(folder: &mut Folder, sides: &Sides<Folder>) -> Result<(), StoreError> {
    let names = |folder: &Folder| -> FxHashMap<_, _> {
        let uids = folder.entries().filter_map(|(_, entry)| entry.uid());
        uids.map(|uid| (uid.uuid, uid.name.clone())).collect()
    };
    let (ours, theirs, mut renamed) = (names(&sides.ours), names(&sides.theirs), names(folder));
    renamed.retain(|uuid, _| {
        ours.get(uuid)
            .zip(theirs.get(uuid))
            .is_some_and(|(a, b)| a != b)
    });
    relink_all(folder, &|link| Uid {
        name: renamed.get(&link.uuid).unwrap_or(&link.name).clone(),
        uuid: link.uuid,
    })?;
    folder.settle(Spread::Alone)
}
