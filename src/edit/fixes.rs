//! Applying the certain fixes of some kinds at once.

use rustc_hash::FxHashSet;

use super::{Edit, Version};
use crate::check::{Fix, FixKind, Repair};
use crate::model::EntryId;
use crate::store::{Folder, Spread, StoreError};
use crate::work::Progress;

/// A fix can bring another finding to light, which an earlier rule had hidden.
const MAX_ROUNDS: usize = 5;

pub struct Fixed {
    pub folder: Folder,
    /// How many findings' fixes were applied.
    pub count: usize,
}

/// Silenced findings are left alone. A fix that touches an entry which another has touched waits
/// for the next round, since it was worked out from the entry as it was.
pub fn fix_all(start: &Version, kinds: &[FixKind], progress: &Progress) -> Fixed {
    let (mut version, mut count) = (start.clone(), 0);
    for _ in 0..MAX_ROUNDS {
        let report = version.check(progress);
        let fixes: Vec<_> = report
            .active()
            .filter(|finding| finding.fix_kind().is_some_and(|kind| kinds.contains(&kind)))
            .filter_map(|finding| finding.fix.as_ref())
            .collect();
        // Writing tables takes a moment, so that is done once, unless they cannot hold some fix.
        let mut round = apply_each(&version.folder, &fixes, Edit::apply_to_entries, progress);
        if round.folder.settle(Spread::Everywhere).is_err() {
            round = apply_each(&version.folder, &fixes, Edit::apply, progress);
        }
        if round.folder.differing_paths(&version.folder).is_empty() {
            break;
        }
        count += round.count;
        version = Version::new(round.folder);
    }
    Fixed {
        folder: version.folder,
        count,
    }
}

type Application = fn(&Edit, &mut Folder) -> Result<Option<EntryId>, StoreError>;

fn apply_each(start: &Folder, fixes: &[&Fix], apply: Application, progress: &Progress) -> Fixed {
    let (mut folder, mut count, mut touched) = (start.clone(), 0, FxHashSet::default());
    for &fix in fixes {
        if progress.is_cancelled()
            || fix
                .repairs
                .iter()
                .any(|own| touched.contains(&subject(own)))
        {
            continue;
        }
        let mut attempt = folder.clone();
        let has_changed = |attempt: &Folder| {
            !attempt.differing_paths(&folder).is_empty()
                || !attempt
                    .detached()
                    .differing_paths(&folder.detached())
                    .is_empty()
        };
        if apply(&Edit::from(fix), &mut attempt).is_ok() && has_changed(&attempt) {
            touched.extend(fix.repairs.iter().map(subject));
            (folder, count) = (attempt, count + 1);
        }
    }
    Fixed { folder, count }
}

/// None for the manifest.
fn subject(repair: &Repair) -> Option<EntryId> {
    match repair {
        Repair::Set(id, ..)
        | Repair::SetFunction(id, _)
        | Repair::Move(id, _)
        | Repair::Delete(id) => Some(*id),
        Repair::Create(..) | Repair::RenewManifest => None,
    }
}
