//! Taking in what others have changed, on disk or upstream.

use std::path::PathBuf;

use super::{Workbench, file_work};
use crate::edit::{Edit, Workspace};
use crate::model::Entry;
use crate::ui::command::{Command, Comparison, TakenMerge};
use crate::ui::jobs::JobKind;

impl Workbench {
    pub(super) fn reread(&mut self) {
        let workspace = &self.session.workspace;
        let Some(root) = workspace.root().map(PathBuf::from) else {
            return;
        };
        let (saved, revision) = (workspace.saved().clone(), workspace.revision());
        let is_to_merge = !workspace.unsaved_paths().is_empty() && !workspace.has_undone_a_merge();
        let edited = is_to_merge.then(|| workspace.folder().clone());
        self.start(JobKind::Rereading, move |progress| match edited {
            Some(edited) => file_work::reread_and_merge(&root, &saved, &edited, revision, progress),
            None => file_work::reread(&root, &saved),
        });
    }

    /// Takes in what changed on disk, if anything did.
    pub(super) fn reload(&mut self) {
        if let Some(change) = self.session.on_disk.take() {
            self.keeping_selection(|workspace| workspace.reload(change.folder));
            self.views.review.leave_merge_with_disk();
            self.status = "The registry changed on disk, and was reloaded.".into();
            self.notices.failure = None;
        }
    }

    pub(super) fn take_merge(
        &mut self,
        TakenMerge {
            folder,
            revision,
            on_disk,
            news,
        }: TakenMerge,
    ) {
        if revision != self.session.workspace.revision() {
            // A review follows the edits by itself, and the disk is looked at again.
            return self.session.signal_disk_change();
        }
        self.notices
            .failure
            .take_if(|_| std::mem::take(&mut self.has_failed_to_save));
        if let Some(change) = on_disk {
            self.keeping_selection(|workspace| workspace.take_merge(change.folder, folder));
            self.session.on_disk = None;
            self.views.review.leave_merge_with_disk();
            self.status = "Merged a change on disk. Not saved yet.".into();
        } else {
            let edit = Edit::several("update from upstream", [Edit::Replace(folder)]);
            self.select(None);
            self.views.review.forget_update();
            self.commands.extend([
                Command::Edit(edit),
                Command::Review(Comparison::Upstream),
                Command::Tell("The update is merged, and not saved yet.".into()),
            ]);
        }
        if !news.is_empty() {
            const MAX_SHOWN: usize = 4;
            let shown = news[..news.len().min(MAX_SHOWN)].join(" ");
            self.notices.warning = Some(format!(
                "A change on disk was merged with your edits. {shown}"
            ));
        }
    }

    /// For a change after which entries may have other ids.
    fn keeping_selection(&mut self, change: impl FnOnce(&mut Workspace)) {
        let selected = self.selected_entry().map(Entry::identity);
        change(&mut self.session.workspace);
        let mut entries = self.session.workspace.folder().entries();
        let same =
            entries.find_map(|(id, entry)| (Some(entry.identity()) == selected).then_some(id));
        drop(entries);
        self.select(same);
        self.views.forget_drafts();
    }
}
