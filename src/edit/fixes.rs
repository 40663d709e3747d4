//! Applying every certain fix at once.

use rustc_hash::FxHashSet;

use super::{Edit, Version};
use crate::check::Repair;
use crate::model::EntryId;
use crate::store::Folder;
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
pub fn fix_all(start: &Version, progress: &Progress) -> Fixed {
    let (mut version, mut count) = (start.clone(), 0);
    for _ in 0..MAX_ROUNDS {
        let report = version.check(progress);
        let (mut folder, mut touched, before) =
            (version.folder.clone(), FxHashSet::default(), count);
        for fix in report.active().filter_map(|finding| finding.fix.as_ref()) {
            if progress.is_cancelled()
                || fix
                    .repairs
                    .iter()
                    .any(|own| touched.contains(&subject(own)))
            {
                continue;
            }
            let mut attempt = folder.clone();
            if Edit::from(fix).apply(&mut attempt).is_ok()
                && !attempt.differing_paths(&folder).is_empty()
            {
                touched.extend(fix.repairs.iter().map(subject));
                (folder, count) = (attempt, count + 1);
            }
        }
        if count == before {
            break;
        }
        version = Version::new(folder);
    }
    Fixed {
        folder: version.folder,
        count,
    }
}

/// None for the manifest.
fn subject(repair: &Repair) -> Option<EntryId> {
    match repair {
        Repair::Set(id, ..)
        | Repair::SetFunction(id, _)
        | Repair::Move(id, _)
        | Repair::Delete(id) => Some(*id),
        Repair::RenewManifest => None,
    }
}
