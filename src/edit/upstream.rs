//! A registry and its upstream: starting from one, telling what is local, and taking its changes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Merge;
use crate::model::{Entry, EntryId, Kind, Uid};
use crate::store::merge::{Decisions, Sides, say_the_same};
use crate::store::{File, Folder, Layout, StoreError, Upstream, loadable};

/// How an entry stands to the upstream's, unless it is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Local,
    Modified,
}

/// A registry in the concept layout, which has a place for whatever a lab may add. Without an
/// upstream it holds only the entry for “no aspect”, which the reference implementation needs.
pub fn new_registry(upstream: Option<&Upstream>) -> Result<Folder, StoreError> {
    let Some(upstream) = upstream else {
        let mut folder = Folder::default();
        loadable::add_no_aspect(&mut folder)?;
        return Ok(folder);
    };
    let mut folder = upstream
        .snapshot
        .copy_in_concept_layout()
        .with_irregularities([]);
    upstream.record_in(&mut folder)?;
    Ok(folder)
}

/// What a registry that has had no upstream is taken to have last seen of `latest`: all of it, unless
/// it shares no entry with that. Then it has deleted nothing, and an update brings everything.
pub fn assumed_last_seen(folder: &Folder, latest: &Upstream) -> Result<Upstream, StoreError> {
    let own: FxHashSet<_> = folder
        .entries()
        .map(|(_, entry)| entry.identity())
        .collect();
    let is_shared = |entry: &Entry| {
        own.contains(&entry.identity()) && !entry.uid().is_some_and(Uid::is_no_aspect)
    };
    let mut known = latest.clone();
    if !latest.snapshot.entries().any(|(_, entry)| is_shared(entry)) {
        known.snapshot = new_registry(None)?;
    }
    Ok(known)
}

/// Merges what upstream has changed since it was `known`, and remembers it as it is now.
pub fn update(
    folder: &Folder,
    known: &Upstream,
    latest: &Upstream,
    decisions: &Decisions,
) -> Result<Merge, StoreError> {
    if let Some(table) = lost_table(&known.snapshot, &latest.snapshot) {
        return Err(StoreError::IncompleteUpstream(table.into()));
    }
    let sides = Sides {
        base: &known.snapshot,
        ours: &folder.without_upstream(),
        theirs: &latest.snapshot,
    };
    let mut merge = Merge::new(sides, decisions)?;
    merge.folder = merge.folder.with_upstream_of(folder);
    latest.record_in(&mut merge.folder)?;
    Ok(merge)
}

/// A table, or a folder of the concept layout, that had entries and is gone altogether. That is
/// what a copy or a download looks like that was cut short.
pub fn lost_table<'a>(known: &'a Folder, latest: &Folder) -> Option<&'a str> {
    fn table_of(file: &File) -> &str {
        file.path.split('/').next().unwrap_or_default()
    }
    let is_essential = |file: &&File| match known.layout() {
        Layout::Concept => (file.records()).any(|(id, _)| {
            known
                .entry(id)
                .is_some_and(|entry| entry.kind() != Kind::Waiver)
        }),
        _ => file.records().next().is_some(),
    };
    let is_kept =
        |table: &str| (latest.own_files()).any(|file| table_of(file).eq_ignore_ascii_case(table));
    let mut tables = known.own_files().filter(is_essential).map(table_of);
    tables.find(|table| known.layout() == latest.layout() && !is_kept(table))
}

/// The entries that are not as `upstream` has them.
pub fn provenances(upstream: &Folder, folder: &Folder) -> FxHashMap<EntryId, Provenance> {
    let upstream = upstream.comparable_with(folder);
    let mut originals = FxHashMap::<_, Vec<_>>::default();
    for (id, entry) in upstream.entries() {
        originals
            .entry(entry.identity())
            .or_default()
            .extend(upstream.record(id));
    }
    let provenance = |(id, identity)| match (originals.get(&identity), folder.record(id)?) {
        (None, _) => Some((id, Provenance::Local)),
        (Some(twins), own) if twins.iter().any(|twin| say_the_same(twin, own)) => None,
        _ => Some((id, Provenance::Modified)),
    };
    folder
        .entries()
        .map(|(id, entry)| (id, entry.identity()))
        .filter_map(provenance)
        .collect()
}

impl Provenance {
    pub fn word(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Modified => "modified",
        }
    }
}
