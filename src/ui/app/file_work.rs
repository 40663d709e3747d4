//! The slow part of opening, saving, importing and exporting. Each runs in the background, and
//! gives the command that takes up its result.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::FixKind;
use crate::counted;
use crate::edit::define::UnitList;
use crate::edit::{self, Fixed, Merge, Version, Workspace, sheet, upstream};
use crate::model::{EntryId, Kind};
use crate::review::{read_upstream, worded_notes};
use crate::store::merge::{Decisions, Sides};
use crate::store::recovery::{Abandoned, Revived};
use crate::store::{
    self, ExportNote, Folder, Journal, StoreError, UpstreamSource, disk, spreadsheet,
};
use crate::ui::command::{
    Command, Comparison, FileEvent, MergeSource, Opened, PathPurpose, Prompt, ProposedImport,
    Recovered, SourceQuestion, TakenMerge,
};
use crate::ui::session::{DiskChange, Indexed};
use crate::work::Progress;

/// With no path, opens the built-in registry.
pub fn open(path: Option<PathBuf>, locale: Option<String>) -> Command {
    let Some(path) = path else {
        return opened(Workspace::builtin(), None, locale);
    };
    match Workspace::open(&path) {
        Ok(workspace) => opened(workspace, None, locale),
        Err(error) => Command::ask_again(PathPurpose::Open, path, error),
    }
}

/// Opens a registry, and puts the edits back as one undoable step.
pub fn recover(Abandoned { file, unsaved }: Abandoned, locale: Option<String>) -> Command {
    let restore = || -> Result<_, StoreError> {
        let mut workspace = Workspace::open(&unsaved.root)?;
        let Revived {
            saved,
            edited,
            without_base,
        } = unsaved.revive(workspace.folder());
        workspace.revive(saved, edited)?;
        Ok((workspace, without_base))
    };
    match restore() {
        Ok((workspace, without_base)) => {
            opened(workspace, Some(Recovered { file, without_base }), locale)
        }
        Err(error) => Command::Fail(format!(
            "The edits were not recovered: {error}. They are kept, and are offered again at the \
             next start; if the folder has moved, move it back first."
        )),
    }
}

pub fn save(root: &Path, saved: &Folder, folder: Folder, next: Option<Box<Command>>) -> Command {
    Command::File(match store::save::save(root, saved, &folder) {
        Ok(paths) => FileEvent::Saved {
            folder,
            written: paths.len(),
            next,
        },
        Err(error) => FileEvent::SaveFailed(error),
    })
}

pub fn reread(root: &Path, saved: &Folder) -> Command {
    Command::File(FileEvent::Reread(change_on_disk(root, saved)))
}

/// Merges a change on disk with the edits, unless some of them collide with it.
pub fn reread_and_merge(
    root: &Path,
    saved: &Folder,
    edited: &Folder,
    revision: u64,
    progress: &Progress,
) -> Command {
    let mut change = match change_on_disk(root, saved) {
        Some(change) if !change.paths.is_empty() => change,
        other => return Command::File(FileEvent::Reread(other)),
    };
    let sides = Sides {
        base: saved,
        ours: edited,
        theirs: &change.folder,
    };
    let merge = match Merge::new(sides, &Decisions::default()) {
        Ok(merge) if merge.conflicts.is_empty() => merge,
        outcome => {
            change.conflicts = outcome.map_or(0, |merge| merge.conflicts.len());
            return Command::File(FileEvent::Reread(Some(change)));
        }
    };
    let mut news = worded_notes(&merge);
    if let errors @ [first, ..] = &merge.errors_beyond(&[edited], progress)[..] {
        let errors = counted(errors.len(), "new error");
        news.insert(
            0,
            format!(
                "It brings {errors}, such as {}: {}.",
                first.title, first.message
            ),
        );
    }
    Command::File(FileEvent::Merged(Box::new(TakenMerge {
        folder: merge.folder,
        revision,
        on_disk: Some(change),
        news,
    })))
}

pub fn start(path: PathBuf, source: Option<UpstreamSource>, locale: Option<String>) -> Command {
    let make = || {
        let upstream = source
            .as_ref()
            .map(|source| read_upstream(source, None))
            .transpose()?;
        store::create(&upstream::new_registry(upstream.as_ref())?, &path)?;
        Workspace::open(&path)
    };
    match make() {
        Ok(workspace) => opened(workspace, None, locale),
        Err(error) => ask_again(Some(path), source, &error),
    }
}

pub fn choose_upstream(
    root: &Path,
    mut folder: Folder,
    revision: u64,
    source: UpstreamSource,
) -> Command {
    let mut choose = || {
        let latest = read_upstream(&source, Some(root))?;
        let known = upstream::assumed_last_seen(&folder, &latest)?;
        known.record_in(&mut folder)?;
        Ok(known.snapshot.differing_paths(&latest.snapshot).is_empty())
    };
    match choose() {
        Ok(is_up_to_date) => Command::File(FileEvent::Reworked {
            folder,
            revision,
            label: "choose the upstream".into(),
            review: if is_up_to_date {
                Comparison::Upstream
            } else {
                Comparison::Merge(MergeSource::Upstream(None))
            },
        }),
        Err(error) => ask_again(None, Some(source), &error),
    }
}

/// A copy of the built-in registry has that as its upstream.
pub fn save_as(
    mut folder: Folder,
    source: Option<&Path>,
    path: &Path,
) -> Result<(Folder, Vec<ExportNote>), StoreError> {
    if source.is_none() {
        read_upstream(&UpstreamSource::BuiltIn, None)?.record_in(&mut folder)?;
    }
    let notes = store::export(&folder, source, path)?;
    Ok((folder, notes))
}

pub fn restore_journals(root: &Path, mut folder: Folder, revision: u64) -> Command {
    for journal in Journal::foreign(root) {
        folder.restore_from(&journal);
    }
    Command::File(FileEvent::Reworked {
        folder,
        revision,
        label: "restore".into(),
        review: Comparison::Unsaved,
    })
}

pub fn fix_all(folder: Folder, revision: u64, kind: FixKind, progress: &Progress) -> Command {
    let Fixed { folder, count } = edit::fix_all(&Version::new(folder), &[kind], progress);
    let label = format!("fix {}", counted(count, "finding"));
    Command::File(FileEvent::Reworked {
        folder,
        revision,
        label,
        review: Comparison::Unsaved,
    })
}

pub fn remove_journals(root: &Path, saved: &Folder) -> Command {
    match Journal::foreign(root).iter().try_for_each(Journal::remove) {
        Ok(()) => reread(root, saved),
        Err(error) => Command::Fail(error.to_string()),
    }
}

/// Those of `ids` that have been deleted meanwhile are left out.
pub fn export_table(folder: &Folder, kind: Kind, mut ids: Vec<EntryId>, path: PathBuf) -> Command {
    let registry = folder.index(None);
    ids.retain(|&id| registry.get(id).is_some());
    match spreadsheet::write(&path, &sheet::export(&registry, kind, &ids)) {
        Ok(()) => Command::Tell(format!(
            "Exported {} to {}.",
            counted(ids.len(), "row"),
            path.display()
        )),
        Err(error) => Command::ask_again(PathPurpose::ExportTable(kind), path, error),
    }
}

pub fn import_table(folder: Folder, revision: u64, kind: Kind, path: PathBuf) -> Command {
    match sheet::import_file(&folder, kind, &path, None) {
        Ok(sheet::Imported {
            folder: proposed,
            notes,
        }) => Command::Review(Comparison::Import(ProposedImport {
            name: path.display().to_string(),
            proposed: Arc::new(Version::new(proposed)),
            notes: notes.into(),
            revision,
        })),
        Err(error) => Command::ask_again(PathPurpose::ImportTable(kind), path, error),
    }
}

pub fn read_unit_list(
    folder: Folder,
    revision: u64,
    path: PathBuf,
    progress: &Progress,
) -> Command {
    match UnitList::read(&path, None) {
        Ok(list) => Command::Ask(Prompt::UnitList {
            proposal: Box::new(list.propose(&Version::new(folder), progress)),
            revision,
        }),
        Err(error) => Command::ask_again(PathPurpose::UnitList, path, error),
    }
}

fn change_on_disk(root: &Path, saved: &Folder) -> Option<DiskChange> {
    let folder = disk::read_if_changed(root, saved)?;
    Some(DiskChange {
        paths: folder.differing_paths(saved),
        folder,
        conflicts: 0,
        serial: uuid::Uuid::new_v4(),
    })
}

fn ask_again(
    new_folder: Option<PathBuf>,
    source: Option<UpstreamSource>,
    error: &StoreError,
) -> Command {
    Command::Ask(Prompt::Source(SourceQuestion {
        new_folder,
        source,
        error: Some(error.to_string()),
    }))
}

fn opened(workspace: Workspace, recovered: Option<Recovered>, locale: Option<String>) -> Command {
    let indexed = Indexed::of(&workspace, locale);
    Command::File(FileEvent::Opened(Box::new(Opened {
        workspace,
        indexed,
        recovered,
    })))
}
