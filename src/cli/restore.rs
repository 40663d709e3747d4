//! `restore`: deciding about the journal of an unfinished save that is not known to be the user's.

use serde_json::json;

use super::arguments::RestoreOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use super::diff;
use crate::edit::{Edit, Version, Workspace};
use crate::review::{Both, Review, Snapshot};
use crate::store::{Journal, disk};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &RestoreOptions) -> Exit {
    let chosen = options.dir.as_deref().or(context.registry);
    let root = disk::find_root(chosen.ok_or(Failure::unusable("name the registry's folder"))?)?;
    let journals = Journal::foreign(&root);
    if options.discard {
        journals.iter().try_for_each(Journal::remove)?;
        let names: Vec<_> = journals.iter().map(|journal| &journal.name).collect();
        let lines = || names.iter().map(|name| format!("removed {name}")).collect();
        context.print(|| json!({"removed": names}), lines);
        return Ok(Status::Done);
    }
    let current = disk::read(&root);
    let mut restored = current.clone();
    for journal in &journals {
        journal.restore_in(&mut restored);
    }
    if options.apply {
        let mut workspace = Workspace::open(&root)?;
        if !workspace.folder().differing_paths(&current).is_empty() {
            return Err(Failure::refused(
                "the registry changed meanwhile; try again",
            ));
        }
        workspace.apply(&Edit::Replace(restored.clone()))?;
        workspace.save()?;
        journals.iter().try_for_each(Journal::remove)?;
    }
    let sides = Both {
        old: Snapshot::new(Version::new(current), "the files as they are"),
        new: Snapshot::new(Version::new(restored), "those from before the save"),
    };
    diff::print_as_text(context, &Review::new(sides, &Progress::default()));
    let is_undecided = !journals.is_empty() && !options.apply;
    if is_undecided {
        warn("note: nothing was changed; --apply restores, and --discard keeps the files");
    } else if journals.is_empty() {
        warn("note: there is no unfinished save to restore from");
    }
    Ok(Status::negative_if(is_undecided))
}
