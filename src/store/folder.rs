//! A whole registry as a set of files. Copies share their files, so a copy is a cheap snapshot.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::file::{Content, Slot};
use super::layout::{folder_of, kind_of_folder, validate_new_path};
use super::org::{self, Import, SourceRows};
use super::scan::Trust;
use super::survey::Survey;
use super::{
    Draft, File, FileFault, Irregularity, Location, RawFile, Record, StoreError, embedded,
};
use crate::model::{Entry, EntryId, Kind, Registry};

/// Below this, starting threads costs more than it saves.
const PARALLEL_BYTES: usize = 1 << 20;

/// The files of a registry, ordered by path.
#[derive(Clone, Debug, Default)]
pub struct Folder {
    files: Vec<Arc<File>>,
    next_id: u32,
    /// By entry id. It is dropped when an entry comes, goes or moves, and made again when needed.
    positions: OnceLock<Arc<[Option<SlotAddress>]>>,
    /// Set if the files were translated from the mlayer.org layout.
    import: Option<Arc<Import>>,
    irregularities: Arc<[Irregularity]>,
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

impl Folder {
    /// Reads what a survey has found.
    pub fn surveyed(survey: &Survey<'_>) -> Self {
        Self::from_raw(survey.read()).with_irregularities(Irregularity::found_by(survey))
    }

    /// Reads files in either layout.
    pub fn from_raw(mut raw: Vec<RawFile>) -> Self {
        if org::is_layout(raw.iter().map(|file| file.path.as_str())) {
            let (files, import) = org::import(raw);
            return Self {
                import: Some(Arc::new(import)),
                ..Self::from_concept(files, Trust::Trusted)
            };
        }
        raw.retain(|file| kind_of_folder(&file.path).is_some() || file.path.contains('/'));
        Self::from_concept(raw, Trust::Checked)
    }

    pub(super) fn from_concept(raw: Vec<RawFile>, trust: Trust) -> Self {
        let read = |RawFile { path, bytes }| match bytes {
            Ok(bytes) if kind_of_folder(&path).is_some() => File::read(path, bytes, trust),
            Ok(bytes) => File::opaque(path, Some(bytes), None),
            Err(reason) => File::opaque(path, None, Some(FileFault::new(reason))),
        };
        let size: usize = raw
            .iter()
            .flat_map(|file| &file.bytes)
            .map(|bytes| bytes.len())
            .sum();
        let mut files: Vec<_> = if size > PARALLEL_BYTES {
            raw.into_par_iter().map(read).collect()
        } else {
            raw.into_iter().map(read).collect()
        };
        files.sort_by(|a, b| a.path.cmp(&b.path));
        let mut folder = Self::default();
        folder.files = files
            .into_iter()
            .map(|file| folder.give_ids(file))
            .collect();
        folder
    }

    pub fn index(&self, locale: Option<SmolStr>) -> Registry {
        let entries = self.entries().map(|(id, entry)| (id, entry.clone()));
        Registry::new(entries, embedded::standard_tables, locale)
    }

    /// Whether the user's files are in the mlayer.org layout, which is read but never written.
    pub fn is_imported(&self) -> bool {
        self.import.is_some()
    }

    /// Whether a path is that of a table whose rows are not entries, or of a translation's copy of
    /// one.
    pub fn is_carried_table(&self, path: &str) -> bool {
        path.starts_with(org::CARRYING_FOLDER)
            || self.is_imported()
                && self
                    .file(&format!("{}{path}", org::CARRYING_FOLDER))
                    .is_some()
    }

    /// What was noticed beside the files when they were read.
    pub fn irregularities(&self) -> &[Irregularity] {
        &self.irregularities
    }

    pub fn with_irregularities(self, irregularities: impl Into<Arc<[Irregularity]>>) -> Self {
        Self {
            irregularities: irregularities.into(),
            ..self
        }
    }

    /// The same entries, standing on their own in the concept layout.
    pub fn detached(&self) -> Self {
        Self {
            import: None,
            ..self.clone()
        }
    }

    /// A copy for keeping a long time, without what can be worked out again.
    pub fn archived(&self) -> Self {
        Self {
            positions: OnceLock::new(),
            ..self.clone()
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.files.iter().map(Arc::as_ref)
    }

    pub fn file(&self, path: &str) -> Option<&File> {
        self.file_index(path).ok().map(|index| &*self.files[index])
    }

    /// The bytes of a file, unless it is not here or could not be read from the disk.
    pub fn bytes(&self, path: &str) -> Option<Vec<u8>> {
        self.file(path)?.bytes()
    }

    /// The files as the user has them, which for an imported registry are the original tables.
    pub fn own_files(&self) -> impl Iterator<Item = &File> {
        let files = self
            .import
            .as_ref()
            .map_or(&self.files, |import| &import.originals);
        files.iter().map(Arc::as_ref)
    }

    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Arc<Entry>)> {
        self.files()
            .flat_map(File::records)
            .filter_map(|(id, record)| Some((id, record.entry.as_ref().ok()?)))
    }

    /// Takes the same time in a registry of any size.
    pub fn find(&self, id: EntryId) -> Option<FiledRecord<'_>> {
        let positions = self.positions.get_or_init(|| self.positions());
        let SlotAddress { file, slot } = (*positions.get(id.0 as usize)?)?;
        let (file, index) = (&self.files[file as usize], slot as usize);
        Some(FiledRecord {
            file,
            index,
            record: &file.slots()[index].record,
        })
    }

    pub fn record(&self, id: EntryId) -> Option<&Arc<Record>> {
        Some(self.find(id)?.record)
    }

    pub fn entry(&self, id: EntryId) -> Option<&Arc<Entry>> {
        self.record(id)?.entry.as_ref().ok()
    }

    /// An entry's content, for changing it.
    pub fn draft(&self, id: EntryId) -> Result<Draft, StoreError> {
        let gone = || StoreError::BadEdit("the entry no longer exists".into());
        self.record(id).ok_or_else(gone)?.draft()
    }

    /// Where an imported entry came from.
    pub fn origin(&self, id: EntryId) -> Option<&Location> {
        Some(&self.source_rows(id)?.own)
    }

    pub(super) fn source_rows(&self, id: EntryId) -> Option<&SourceRows> {
        let import = self.import.as_ref()?;
        let found = self.find(id)?;
        import.source_rows.get(&found.file.path)?.get(found.index)
    }

    /// The paths whose bytes differ between two folders, or that only one of them has.
    pub fn differing_paths(&self, other: &Self) -> Vec<String> {
        let differs = |file: &&File| {
            other
                .file(&file.path)
                .is_none_or(|twin| !std::ptr::eq(*file, twin) && !file.has_same_bytes(twin))
        };
        let missing = other.files().filter(|file| self.file(&file.path).is_none());
        let files = self.files().filter(differs).chain(missing);
        let paths: BTreeSet<_> = files.map(|file| file.path.clone()).collect();
        paths.into_iter().collect()
    }

    /// The file that a new entry goes to unless the user chooses another.
    pub fn default_path(&self, kind: Kind) -> String {
        let mut candidates = self
            .files()
            .filter(|file| kind_of_folder(&file.path) == Some(kind) && file.fault().is_none());
        match (candidates.next(), candidates.next()) {
            (Some(only), None) if kind != Kind::Aspect => only.path.clone(),
            _ => format!("{}/local.json", folder_of(kind)),
        }
    }

    /// Changes the content of some entries. Each stays in its place and keeps its layout.
    pub fn update(&mut self, drafts: &FxHashMap<EntryId, Draft>) -> Result<(), StoreError> {
        for file in &mut self.files {
            if !file
                .slots()
                .iter()
                .any(|slot| drafts.contains_key(&slot.id))
            {
                continue;
            }
            for slot in &mut Arc::make_mut(file).entries_mut()?.slots {
                if let Some(draft) = drafts.get(&slot.id) {
                    let text = slot.record.lay_out(draft, slot.indent());
                    slot.record = Arc::new(Record::from_text(&text)?);
                }
            }
        }
        Ok(())
    }

    /// Adds an entry at the end of a file, in that file's style. The file is made if it is new.
    pub fn append(&mut self, path: &str, draft: &Draft) -> Result<EntryId, StoreError> {
        let id = self.new_id();
        self.append_as(id, path, draft)?;
        Ok(id)
    }

    pub fn append_as(&mut self, id: EntryId, path: &str, draft: &Draft) -> Result<(), StoreError> {
        let model = self.model_for(path);
        let entries = self.file_mut(path)?.entries_mut()?;
        let record = Record::from_text(&entries.lay_out(draft, model.as_ref()))?;
        entries.insert(entries.slots.len(), id, Arc::new(record), model.as_ref());
        Ok(())
    }

    /// Puts a record from another version of the registry here with its text as it is.
    pub fn insert_verbatim(
        &mut self,
        id: Option<EntryId>,
        path: &str,
        index: usize,
        record: &Record,
    ) -> Result<EntryId, StoreError> {
        let id = id.unwrap_or_else(|| self.new_id());
        let model = self.model_for(path);
        let entries = self.file_mut(path)?.entries_mut()?;
        let record = Arc::new(Record::from_text(&entries.escaped(record.text()))?);
        match entries.slots.iter_mut().find(|slot| slot.id == id) {
            Some(slot) => slot.record = record,
            None => entries.insert(index, id, record, model.as_ref()),
        }
        Ok(id)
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

    /// Replaces, adds or (with no bytes) removes a whole file.
    pub fn put_file(&mut self, path: &str, bytes: Option<&[u8]>) {
        self.files_to_rearrange().retain(|file| file.path != path);
        if let (Some(bytes), Err(index)) = (bytes, self.file_index(path)) {
            let file = self.give_ids(File::read(
                path.into(),
                bytes.to_vec().into(),
                Trust::Checked,
            ));
            self.files_to_rearrange().insert(index, file);
        }
    }

    fn give_ids(&mut self, mut file: File) -> Arc<File> {
        if let Content::Entries(entries) = &mut file.content {
            for slot in &mut entries.slots {
                slot.id = self.new_id();
            }
        }
        Arc::new(file)
    }

    fn new_id(&mut self) -> EntryId {
        let id = EntryId(self.next_id);
        self.next_id += 1;
        id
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

    /// The only way to the files for a change that may shift an entry.
    fn files_to_rearrange(&mut self) -> &mut Vec<Arc<File>> {
        self.positions.take();
        &mut self.files
    }

    fn file_index(&self, path: &str) -> Result<usize, usize> {
        self.files
            .binary_search_by(|file| file.path.as_str().cmp(path))
    }

    fn file_mut(&mut self, path: &str) -> Result<&mut File, StoreError> {
        let index = match self.file_index(path) {
            Ok(index) => index,
            Err(index) => {
                self.refuse_bad_new_path(path)?;
                self.files_to_rearrange()
                    .insert(index, Arc::new(File::empty(path.into())));
                index
            }
        };
        Ok(Arc::make_mut(&mut self.files_to_rearrange()[index]))
    }

    fn refuse_bad_new_path(&self, path: &str) -> Result<(), StoreError> {
        validate_new_path(path)?;
        if self
            .files()
            .any(|file| file.path.eq_ignore_ascii_case(path))
        {
            return Err(StoreError::BadPath {
                path: path.into(),
                reason: "another file's name differs only in letter case",
            });
        }
        Ok(())
    }

    /// An entry whose style an empty file can follow, from the same folder if possible.
    fn model_for(&self, path: &str) -> Option<Slot> {
        let neighbours = self
            .files()
            .filter(|file| kind_of_folder(&file.path) == kind_of_folder(path));
        neighbours
            .chain(self.files())
            .find_map(|file| file.slots().last())
            .cloned()
    }
}
