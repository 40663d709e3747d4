//! What every editor of entries shares, wherever it is drawn.

use eframe::egui::{Id, Response};
use rustc_hash::FxHashSet;

use crate::model::EntryId;

#[derive(Default)]
pub struct Editing {
    /// The last text field with the keyboard whose text is the registry's. In any other, undo
    /// belongs to the text.
    live_field: Option<Id>,
    /// The last one with text that the registry gets only when the field is left.
    draft_field: Option<Id>,
    /// The conversions and casts whose inverse the curator has told not to follow them.
    pub unlinked: FxHashSet<EntryId>,
}

impl Editing {
    /// Says whether a text field shows what the registry holds, or a draft that it does not.
    pub fn note_field(&mut self, field: &Response, is_live: bool) {
        if field.has_focus() {
            self.live_field = is_live.then_some(field.id);
            self.draft_field = (!is_live).then_some(field.id);
        }
    }

    /// The fields that were noted in this frame hold drafts after all.
    pub fn forget_field(&mut self) {
        self.live_field = None;
    }

    pub fn has_draft(&self, field: Id) -> bool {
        self.draft_field == Some(field)
    }

    pub fn is_live(&self, field: Id) -> bool {
        self.live_field == Some(field)
    }
}
