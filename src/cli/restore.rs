//! `restore`: deciding about the journal of an unfinished save that is not known to be the user's.

use serde_json::json;

use super::arguments::RestoreOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use super::diff;
use crate::edit::{Edit, Version};
use crate::review::{Both, Review, Snapshot};
use crate::store::{Journal, disk};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &RestoreOptions) -> Exit {
    let chosen = options.dir.as_deref().or(context.registry);
    let root = disk::find_root(chosen.ok_or(Failure::unusable("name the registry's folder"))?)?;
    if options.discard {
        let journals = Journal::foreign(&root);
        journals.iter().try_for_each(Journal::remove)?;
        let names: Vec<_> = journals.iter().map(|journal| &journal.name).collect();
        let lines = || names.iter().map(|name| format!("removed {name}")).collect();
        context.print(|| json!({"removed": names}), lines);
        return Ok(Status::Done);
    }
    let mut workspace = options
        .apply
        .then(|| context.open_for_editing(Some(&root)))
        .transpose()?;
    let current = match &workspace {
        Some(workspace) => workspace.folder().clone(),
        None => context.read_with_warnings(Some(&root))?.folder.clone(),
    };
    let (journals, mut restored) = (Journal::foreign(&root), current.clone());
    for journal in &journals {
        restored.restore_from(journal);
    }
    let mut is_undecided = !journals.is_empty() && !options.apply;
    if let Some(workspace) = &mut workspace {
        let is_whole = |journal: &&Journal| {
            journal
                .claims()
                .is_some_and(|own| own.changed_since.is_empty())
        };
        let (whole, others): (Vec<_>, Vec<_>) = journals.iter().partition(is_whole);
        workspace.apply(&Edit::Replace(restored.clone()))?;
        workspace.save()?;
        whole.into_iter().try_for_each(Journal::remove)?;
        for Journal { name, .. } in others {
            warn(&format!(
                "warning: {name} could not be restored in full, and is kept until --discard removes it"
            ));
            is_undecided = true;
        }
    }
    let sides = Both {
        old: Snapshot::new(Version::new(current), "the files as they are"),
        new: Snapshot::new(Version::new(restored), "those from before the save"),
    };
    diff::print_as_text(context, &Review::new(sides, &Progress::default()));
    if is_undecided && !options.apply {
        warn("note: nothing was changed; --apply restores, and --discard keeps the files");
    } else if journals.is_empty() {
        warn("note: there is no unfinished save that needs a decision");
    }
    Ok(Status::negative_if(is_undecided))
}
