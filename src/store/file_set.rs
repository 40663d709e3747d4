//! Files that hold lists of records. Copies share their files, so a copy is a cheap snapshot.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::concept::kind_of_folder;
use super::file::{Content, Entries, Slot};
use super::{Draft, File, Record, StoreError};
use crate::model::{Entry, EntryId};
use crate::sorting::Arrange;

/// Ordered by path. Each record has an id that no other has or has had.
#[derive(Clone, Debug, Default)]
pub struct FileSet {
    files: Vec<Arc<File>>,
    next_id: u32,
    /// By id. It is dropped when a record comes, goes or moves, and made again when needed.
    positions: OnceLock<Arc<[Option<SlotAddress>]>>,
}

#[derive(Clone, Copy, Debug)]
struct SlotAddress {
    file: u32,
    slot: u32,
}

/// A record, and where it is in its folder.
#[derive(Clone, Copy)]
pub struct FiledRecord<'a> {
    pub file: &'a File,
    /// How many records come before it in the file.
    pub index: usize,
    pub record: &'a Arc<Record>,
}

impl FileSet {
    /// Whether one is a clone of the other, with no edit since.
    pub fn is_clone_of(&self, other: &Self) -> bool {
        self.next_id == other.next_id
            && (self.files.iter().map(Arc::as_ptr)).eq(other.files.iter().map(Arc::as_ptr))
    }

    /// Gives each record an id.
    pub fn new(mut files: Vec<File>) -> Self {
        files.arrange_by(|a, b| a.path.cmp(&b.path));
        let mut set = Self::default();
        set.files = files.into_iter().map(|file| set.give_ids(file)).collect();
        set
    }

    /// Other files, whose records have ids that this set gave out.
    pub fn with_files(&self, mut files: Vec<Arc<File>>) -> Self {
        files.arrange_by(|a, b| a.path.cmp(&b.path));
        Self {
            files,
            next_id: self.next_id,
            positions: OnceLock::new(),
        }
    }

    /// A copy for keeping a long time, without what can be worked out again.
    pub fn archived(&self) -> Self {
        self.with_files(self.files.clone())
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.files.iter().map(Arc::as_ref)
    }

    pub fn shared_files(&self) -> &[Arc<File>] {
        &self.files
    }

    pub fn file(&self, path: &str) -> Option<&Arc<File>> {
        self.file_index(path).ok().map(|index| &self.files[index])
    }

    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Arc<Entry>)> {
        self.files()
            .flat_map(File::records)
            .filter_map(|(id, record)| Some((id, record.entry.as_ref().ok()?)))
    }

    /// Takes the same time in a set of any size.
    pub fn find(&self, id: EntryId) -> Option<FiledRecord<'_>> {
        let SlotAddress { file, slot } = self.address(id)?;
        let (file, index) = (&self.files[file as usize], slot as usize);
        Some(FiledRecord {
            file,
            index,
            record: &file.slots()[index].record,
        })
    }

    pub fn entry(&self, id: EntryId) -> Option<&Arc<Entry>> {
        self.find(id)?.record.entry.as_ref().ok()
    }

    pub fn draft(&self, id: EntryId) -> Result<Draft, StoreError> {
        let gone = || StoreError::BadEdit("the entry no longer exists".into());
        self.find(id).ok_or_else(gone)?.record.draft()
    }

    /// Touches only the files that hold these records, since it runs for each keystroke in a form.
    pub fn update(&mut self, drafts: &FxHashMap<EntryId, Draft>) -> Result<(), StoreError> {
        for (&id, draft) in drafts {
            let Some(SlotAddress { file, slot }) = self.address(id) else {
                continue;
            };
            let entries = Arc::make_mut(&mut self.files[file as usize]).entries_mut()?;
            let slot = &mut entries.slots[slot as usize];
            let text = slot.record.lay_out(&draft.json, slot.indent());
            slot.record = Arc::new(Record::from_text(&text)?);
        }
        Ok(())
    }

    pub fn remove(&mut self, ids: &BTreeSet<EntryId>) {
        let files = self.files_to_rearrange();
        for file in files.iter_mut() {
            if file.slots().iter().any(|slot| ids.contains(&slot.id))
                && let Content::Entries(entries) = &mut Arc::make_mut(file).content
            {
                for index in (0..entries.slots.len()).rev() {
                    if ids.contains(&entries.slots[index].id) {
                        entries.remove(index);
                    }
                }
            }
        }
        files.retain(|file| !(file.is_made && file.slots().is_empty()));
    }

    /// Replaces, adds or removes a whole file. Its records get new ids.
    pub fn put_file(&mut self, path: &str, file: Option<File>) {
        self.files_to_rearrange().retain(|own| own.path != path);
        if let (Some(file), Err(index)) = (file, self.file_index(path)) {
            let file = self.give_ids(file);
            self.files.insert(index, file);
        }
    }

    /// A file's records, for rearranging them. The file is made if it is new.
    pub fn entries_mut(&mut self, path: &str) -> Result<&mut Entries, StoreError> {
        let index = self.file_index(path).unwrap_or_else(|index| {
            let file = File::empty(path.into(), self.model_for(path).as_ref());
            self.files.insert(index, Arc::new(file));
            index
        });
        Arc::make_mut(&mut self.files_to_rearrange()[index]).entries_mut()
    }

    /// A record whose style an empty file can follow, from the same folder if possible.
    pub fn model_for(&self, path: &str) -> Option<Slot> {
        let is_neighbour = |file: &&File| {
            kind_of_folder(&file.path) == kind_of_folder(path) && !file.is_lone_object()
        };
        let neighbours = self.files().filter(is_neighbour);
        neighbours
            .chain(self.files())
            .find_map(|file| file.slots().last())
            .cloned()
    }

    pub fn new_id(&mut self) -> EntryId {
        let id = EntryId(self.next_id);
        self.next_id += 1;
        id
    }

    /// From now on, gives out none of the ids that `other` has.
    pub fn pass_ids_of(&mut self, other: &Self) {
        self.next_id = self.next_id.max(other.next_id);
    }

    fn give_ids(&mut self, mut file: File) -> Arc<File> {
        if let Content::Entries(entries) = &mut file.content {
            for slot in &mut entries.slots {
                slot.id = self.new_id();
            }
        }
        Arc::new(file)
    }

    fn address(&self, id: EntryId) -> Option<SlotAddress> {
        let positions = self.positions.get_or_init(|| self.positions());
        *positions.get(id.0 as usize)?
    }

    fn positions(&self) -> Arc<[Option<SlotAddress>]> {
        let mut positions = vec![None; self.next_id as usize];
        for (file, content) in (0..).zip(self.files()) {
            for (slot, (id, _)) in (0..).zip(content.records()) {
                positions[id.0 as usize] = Some(SlotAddress { file, slot });
            }
        }
        positions.into()
    }

    /// The only way to the files for a change that may shift a record.
    fn files_to_rearrange(&mut self) -> &mut Vec<Arc<File>> {
        self.positions.take();
        &mut self.files
    }

    fn file_index(&self, path: &str) -> Result<usize, usize> {
        self.files
            .binary_search_by(|file| file.path.as_str().cmp(path))
    }
}
