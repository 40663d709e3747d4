//! What a merge would do to a registry, before it is taken.

use rustc_hash::FxHashSet;

use super::conflicts::{WordedConflict, worded_conflicts, worded_notes};
use super::{Both, Review, RouteChange, Snapshot};
use crate::edit::upstream::{Provenance, provenances};
use crate::edit::{Adjustment, Merge, Version};
use crate::model::Kind;
use crate::store::Folder;
use crate::work::Progress;

pub struct MergePreview {
    pub merged: Folder,
    /// Settled or not.
    pub conflicts: Vec<WordedConflict>,
    pub notes: Vec<String>,
    /// Those of the review's routes that start or end at a scale that only we have.
    pub own_routes: Vec<RouteChange>,
}

impl MergePreview {
    /// With the review from our registry to the result, which is called `name`. Ours is taken with
    /// the identifiers that the merge has given it, so that each unit is compared with itself.
    pub fn new(merge: Merge, name: &str, progress: &Progress) -> (Self, Review) {
        let sides = Both {
            old: Snapshot::new(Version::new(merge.sides.ours.clone()), "your registry"),
            new: Snapshot::new(Version::new(merge.folder.clone()), name),
        };
        let mut review = Review::new(sides.map(Snapshot::without_upstream), progress);
        let reused = merge
            .notes
            .iter()
            .filter_map(|note| match &note.adjustment {
                Adjustment::Moved {
                    old,
                    is_reused: true,
                    ..
                } => Some(old.to_string()),
                _ => None,
            });
        review.note_reused_identifiers(reused.collect());
        let added = provenances(&merge.sides.base, &merge.sides.ours);
        let added = added
            .into_iter()
            .filter(|(_, own)| *own == Provenance::Local);
        let scales = added
            .filter_map(|(id, _)| merge.sides.ours.entry(id))
            .filter(|own| own.kind() == Kind::Scale);
        let scales: FxHashSet<_> = scales.filter_map(|entry| Some(entry.uid()?.uuid)).collect();
        let is_own = |route: &&RouteChange| {
            route
                .scales
                .iter()
                .flatten()
                .any(|own| scales.contains(own))
        };
        let preview = Self {
            conflicts: worded_conflicts(&merge),
            notes: worded_notes(&merge),
            own_routes: review.routes.iter().filter(is_own).cloned().collect(),
            merged: merge.folder,
        };
        (preview, review)
    }
}
