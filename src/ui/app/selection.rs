//! The selected entry, with those before and after it.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::EntryId;

#[derive(Default)]
pub struct Selection {
    pub current: Option<EntryId>,
    /// Empty unless several rows of a table are selected. The current one is among them.
    pub several: Arc<BTreeSet<EntryId>>,
    back: Vec<EntryId>,
    forward: Vec<EntryId>,
}

impl Selection {
    pub fn go_to(&mut self, id: Option<EntryId>) {
        self.back.extend(std::mem::replace(&mut self.current, id));
        self.forward.clear();
    }

    /// What an action on the selection is for.
    pub fn all(&self) -> BTreeSet<EntryId> {
        self.several.iter().copied().chain(self.current).collect()
    }

    pub fn can_go_back(&self) -> bool {
        !self.back.is_empty()
    }

    pub fn can_go_forward(&self) -> bool {
        !self.forward.is_empty()
    }

    pub fn go_back(&mut self) {
        self.several = Arc::default();
        if let Some(id) = self.back.pop() {
            self.forward.extend(self.current.replace(id));
        }
    }

    pub fn go_forward(&mut self) {
        self.several = Arc::default();
        if let Some(id) = self.forward.pop() {
            self.back.extend(self.current.replace(id));
        }
    }
}
