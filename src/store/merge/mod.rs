//! The three-way merge of files: by entry or row, and then by field.
//!
//! Each file of the result starts as one side's, with that side's formatting, and only the records
//! that have to differ from it are touched. A conflict never stops the merge. It is listed, and
//! settled as [`Decisions`] says, so the same merge can be run again as the user makes up their mind.

mod alike;
mod assemble;
mod conflict;
mod decide;
mod element;
mod fields;
mod lone;
mod markers;
mod revival;
mod verdicts;

use std::collections::{BTreeMap, BTreeSet};

pub use alike::say_the_same;
pub use conflict::{Conflict, Decisions, Disputed, Sides, Winner};
pub use lone::{LONE_FILE, identity_clashes, is_lone_manifest, is_registry_file, lone_file};
pub use markers::with_markers;

use super::file_set::FileSet;
use super::org::{self, Register};
use super::table_name::TableName;
use super::{File, Folder, Spread, StoreError};
use crate::model::{EntryId, Kind};

pub struct MergedFolder {
    /// Its entries keep the ids that they have on our side, where that side has changes.
    pub folder: Folder,
    pub conflicts: Vec<Conflict>,
    /// Entries that are to be deleted, and are still there because others depend on them.
    pub doomed: Vec<EntryId>,
}

/// The result has our layout, or theirs if they have moved from one mlayer.org layout to the other.
pub fn merge(sides: Sides<&Folder>, decisions: &Decisions) -> Result<MergedFolder, StoreError> {
    let Sides { base, ours, theirs } = sides.map(Folder::layout);
    let mut merged = if ours.is_tables() && ours == theirs && ours == base {
        of_tables(sides, decisions)?
    } else if ours.is_tables() && theirs.is_tables() && ours != theirs && ours == base {
        let mut merged = of_entries(sides.swapped(), &decisions.swapped())?;
        merged.conflicts = merged
            .conflicts
            .into_iter()
            .map(Conflict::swapped)
            .collect();
        merged
    } else {
        of_entries(sides, decisions)?
    };
    let upstreams = sides.map(|own| own.upstream.as_ref());
    let (upstream, conflict) = assemble::whole_file(upstreams, decisions);
    merged.folder.upstream = upstream.cloned();
    merged.conflicts.extend(conflict);
    Ok(merged)
}

/// Makes the ids of dimensions, functions and points stand for the same rows on all sides.
pub fn align_parts(sides: &mut Sides<Folder>) -> Result<(), StoreError> {
    let Sides { base, ours, theirs } = sides;
    let renumbering =
        |folders: [&Folder; 3], find: fn(&Register, &Register, &Register) -> _| match folders
            .map(|folder| folder.register.as_deref())
        {
            [Some(base), Some(follower), Some(leader)] => find(base, follower, leader),
            _ => BTreeMap::new(),
        };
    let by_them = renumbering([base, ours, theirs], org::moved_parts);
    // Where we have made the same moves, our ids are theirs already.
    let by_us = renumbering([base, theirs, ours], org::moved_parts);
    if by_us.is_empty() {
        base.renumber(&by_them)?;
        ours.renumber(&by_them)?;
    } else if by_them.is_empty() {
        base.renumber(&by_us)?;
        theirs.renumber(&by_us)?;
    }
    ours.renumber(&renumbering([base, ours, theirs], org::clashing_parts))
}

/// Ids for rows of a kind that no side has.
pub fn unused_ids(
    sides: Sides<&Folder>,
    kind: Kind,
) -> impl Iterator<Item = smol_str::SmolStr> + use<> {
    let registers: Vec<_> = sides
        .iter()
        .filter_map(|own| own.register.as_deref())
        .collect();
    TableName::of_kind(kind)
        .map(|table| org::unused_ids(&registers, table))
        .into_iter()
        .flatten()
}

fn of_tables(sides: Sides<&Folder>, decisions: &Decisions) -> Result<MergedFolder, StoreError> {
    let sets = sides.map(Folder::stored);
    let (mut files, conflicts, doomed) = of_sets(sets, decisions)?;
    let changed = |side: &Folder| BTreeSet::from_iter(side.differing_paths(sides.base));
    let (by_us, by_them) = (changed(sides.ours), changed(sides.theirs));
    if !by_us.is_empty() && !by_them.is_empty() {
        org::renew_manifest(&mut files, |path| {
            by_us.contains(path) || by_them.contains(path)
        })?;
    }
    Ok(MergedFolder {
        folder: Folder::of_register(Register::of_files(files)),
        conflicts,
        doomed,
    })
}

fn of_entries(sides: Sides<&Folder>, decisions: &Decisions) -> Result<MergedFolder, StoreError> {
    let (entries, conflicts, doomed) = of_sets(sides.map(|own| &own.entries), decisions)?;
    let mut folder = sides.ours.clone();
    folder.entries = entries;
    // What only follows from other cells, or was lost with the older layout, is no reason to stop.
    let losses = folder.settle_what_fits(Spread::Alone)?;
    match losses.iter().find(|loss| !loss.is_derived()) {
        Some(loss) => Err(StoreError::NoPlace(format!(
            "{loss}, so the changes cannot be merged in place; a registry in the concept layout can \
             take them"
        ))),
        None => Ok(MergedFolder {
            folder,
            conflicts,
            doomed,
        }),
    }
}

fn of_sets(
    sets: Sides<&FileSet>,
    decisions: &Decisions,
) -> Result<(FileSet, Vec<Conflict>, Vec<EntryId>), StoreError> {
    // A file that one side cannot read says nothing of its entries, least of all that they are gone.
    let opaque = sets
        .iter()
        .flat_map(|set| set.files())
        .filter(|file| file.is_opaque());
    let opaque: BTreeSet<_> = opaque.map(|file| file.path.as_str()).collect();
    let elements = sets.map(|set| element::Elements::of(set, &opaque));
    let verdicts = decide::decide(&elements, decisions);
    let (mut files, ids) = assemble::assemble(sets, &opaque, &elements, &verdicts.outcomes)?;
    let mut conflicts = verdicts.conflicts;
    for path in opaque {
        let versions = sets.map(|set| set.file(path));
        let (file, conflict) = assemble::whole_file(versions, decisions);
        if file.map(std::sync::Arc::as_ptr) != versions.ours.map(std::sync::Arc::as_ptr) {
            files.put_file(path, file.map(|own| File::clone(own)));
        }
        conflicts.extend(conflict);
    }
    let doomed = verdicts.doomed.iter().map(|key| ids[key]).collect();
    Ok((files, conflicts, doomed))
}
