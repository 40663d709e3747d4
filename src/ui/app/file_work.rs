//! The slow part of opening, saving, importing and exporting. Each runs in the background, and
//! gives the command that takes up its result.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::counted;
use crate::edit::{self, Edit, Fixed, Version, Workspace, sheet};
use crate::model::{EntryId, Kind};
use crate::store::recovery::Abandoned;
use crate::store::{self, Folder, Journal, StoreError, disk, spreadsheet};
use crate::ui::command::{
    Command, Comparison, FileEvent, Opened, PathPurpose, ProposedImport, Recovered,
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
        let mut folder = workspace.folder().clone();
        let conflicts = unsaved.conflicts(&folder);
        unsaved.apply_to(&mut folder);
        workspace.apply(&Edit::several("recover edits", [Edit::Replace(folder)]))?;
        Ok((workspace, conflicts))
    };
    match restore() {
        Ok((workspace, conflicts)) => {
            opened(workspace, Some(Recovered { file, conflicts }), locale)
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
    let change = |folder: Folder| DiskChange {
        paths: folder.differing_paths(saved),
        folder,
    };
    Command::File(FileEvent::Reread(
        disk::read_if_changed(root, saved).map(change),
    ))
}

pub fn restore_journals(root: &Path, mut folder: Folder, revision: u64) -> Command {
    for journal in Journal::foreign(root) {
        folder.restore_from(&journal);
    }
    Command::File(FileEvent::Reworked {
        folder,
        revision,
        label: "restore".into(),
    })
}

pub fn fix_all(folder: Folder, revision: u64, progress: &Progress) -> Command {
    let Fixed { folder, count } = edit::fix_all(&Version::new(folder), progress);
    let label = format!("fix {}", counted(count, "finding"));
    Command::File(FileEvent::Reworked {
        folder: folder.detached(),
        revision,
        label,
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

fn opened(workspace: Workspace, recovered: Option<Recovered>, locale: Option<String>) -> Command {
    let indexed = Indexed::of(&workspace, locale);
    Command::File(FileEvent::Opened(Box::new(Opened {
        workspace,
        indexed,
        recovered,
    })))
}
