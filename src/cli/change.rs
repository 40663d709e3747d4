//! `set`, `rename` and `export`.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::json;

use super::context::{Context, Exit, Failure, Status, warn};
use super::find::find;
use crate::check::{Finding, Severity};
use crate::counted;
use crate::edit::{Edit, Version, Workspace};
use crate::model::EntryId;
use crate::store::{self, StoreError, disk};
use crate::work::Progress;

pub fn set(context: &Context<'_>, name: &str, pointer: &str, json: &str) -> Exit {
    change(context, name, |id| Edit::SetPointer {
        id,
        pointer: pointer.into(),
        json: json.into(),
    })
}

pub fn rename(context: &Context<'_>, old: &str, new: &str) -> Exit {
    change(context, old, |id| Edit::Rename {
        id,
        name: new.into(),
    })
}

pub fn export(context: &Context<'_>, destination: &Path) -> Exit {
    let source = context.registry.map(disk::find_root).transpose()?;
    let notes = store::export(
        &context.open()?.folder.copy_in_concept_layout(),
        source.as_deref(),
        destination,
    )?;
    let notes: Vec<_> = notes.iter().map(ToString::to_string).collect();
    notes.iter().for_each(|note| warn(&format!("note: {note}")));
    context.print(
        || json!({"written": [destination], "notes": notes}),
        || vec![format!("written to {}", destination.display())],
    );
    Ok(Status::Done)
}

fn change(context: &Context<'_>, name: &str, edit: impl FnOnce(EntryId) -> Edit) -> Exit {
    let mut workspace = context.open_for_editing(None)?;
    let before = Version::new(workspace.folder().clone());
    let id = find(before.registry(), name)?;
    let edit = edit(id);
    match workspace.apply(&edit) {
        Err(StoreError::BadEdit(reason)) if edit.is_rename() => {
            return Err(Failure::refused(reason));
        }
        Err(StoreError::NoPlace(reason)) => return Err(Failure::refused(reason)),
        outcome => outcome?,
    };
    if let Some(damage) = damage(&workspace, id) {
        return Err(Failure::refused(format!(
            "nothing was changed, because the entry would be broken: {damage}"
        )));
    }
    let after = Version::new(workspace.folder().clone());
    let written = workspace.save()?;
    tell_of_links(&before, &after, id);
    warn_of_errors(&before, &after, id);
    let line = || {
        if written.is_empty() {
            "nothing changed".into()
        } else {
            format!("saved {}", written.join(", "))
        }
    };
    context.print(|| json!({"written": written}), || vec![line()]);
    Ok(Status::Done)
}

fn tell_of_links(before: &Version, after: &Version, id: EntryId) {
    let uuid = |version: &Version| Some(version.registry().get(id)?.uid()?.uuid);
    if uuid(before) != uuid(after) {
        let links = counted(after.registry().users(id).len(), "linking record");
        warn(&format!(
            "warning: the UUID changed, here and in {links}; data that holds the old one no longer \
             finds this entry"
        ));
    }
}

/// Warns of the entry's own errors, and of those that the edit has brought on others.
fn warn_of_errors(before: &Version, after: &Version, id: EntryId) {
    let report = after.check(&Progress::default());
    let is_error = |finding: &&Finding| finding.rule.severity == Severity::Error;
    let (own, others): (Vec<_>, Vec<_>) = report
        .active()
        .filter(is_error)
        .partition(|error| error.entries.contains(&id));
    for Finding { message, rule, .. } in own {
        warn(&format!(
            "warning: the entry has an error: {message} [{}]",
            rule.name
        ));
    }
    if others.is_empty() {
        return;
    }
    let earlier = before.check(&Progress::default());
    let known: FxHashSet<_> = earlier.active().map(Finding::key).collect();
    let new: Vec<_> = others
        .into_iter()
        .filter(|error| !known.contains(&error.key()))
        .collect();
    if let Some(Finding { title, message, .. }) = new.first() {
        let errors = counted(new.len(), "error");
        warn(&format!(
            "warning: the edit brings {errors} to other entries, such as {title}: {message}"
        ));
    }
}

/// What could be read of the saved entry and cannot be read of the edited one.
fn damage(workspace: &Workspace, id: EntryId) -> Option<String> {
    let (saved, edited) = (
        workspace.saved().record(id)?,
        workspace.folder().record(id)?,
    );
    match &edited.entry {
        Ok(_) => edited
            .flaws
            .iter()
            .find(|flaw| !saved.flaws.contains(flaw))
            .map(ToString::to_string),
        Err(reason) => Some(reason.to_string()),
    }
}
