//! A whole registry: its files, and the entries that they hold. A copy is a cheap snapshot.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::concept::{folder_of, kind_of_folder};
use super::file_set::{FileSet, FiledRecord};
use super::org::{Loss, ManifestMismatch, Register, Spread};
use super::paths::{UPSTREAM_FILE, clash_in_case, validate_new_path};
use super::scan::Trust;
use super::survey::Survey;
use super::table_name::are_tables;
use super::{
    Draft, File, FileFault, Irregularity, Layout, Provision, RawFile, Record, StoreError, embedded,
    twins,
};
use crate::model::{Convention, Entry, EntryId, Field, Kind, Registry};

/// Below this, starting threads costs more than it saves.
const PARALLEL_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub struct Folder {
    /// The entries, in files of the concept layout. Edits are made here.
    pub(super) entries: FileSet,
    /// In an mlayer.org layout, the files that the user has. Edits reach them by [`Self::settle`].
    pub(super) register: Option<Arc<Register>>,
    pub(super) upstream: Option<Arc<File>>,
    irregularities: Arc<[Irregularity]>,
}

impl Folder {
    /// Reads what a survey has found.
    pub fn surveyed(survey: &Survey<'_>) -> Self {
        Self::from_raw(survey.read()).with_irregularities(Irregularity::found_by(survey))
    }

    /// Reads files in any layout.
    pub fn from_raw(mut raw: Vec<RawFile>) -> Self {
        let upstream = raw.iter().position(|file| file.path == UPSTREAM_FILE);
        let upstream = upstream.map(|index| Arc::new(read_file(raw.remove(index), Trust::Checked)));
        let folder = if are_tables(raw.iter().map(|file| file.path.as_str())) {
            Self::of_register(Register::read(raw))
        } else {
            raw.retain(|file| kind_of_folder(&file.path).is_some() || file.path.contains('/'));
            Self::from_concept(raw, Trust::Checked)
        };
        Self { upstream, ..folder }
    }

    pub(super) fn from_concept(raw: Vec<RawFile>, trust: Trust) -> Self {
        let read = |file| read_file(file, trust);
        let size: usize = raw
            .iter()
            .flat_map(|file| &file.bytes)
            .map(|bytes| bytes.len())
            .sum();
        let files = if size > PARALLEL_BYTES {
            raw.into_par_iter().map(read).collect()
        } else {
            raw.into_iter().map(read).collect()
        };
        Self {
            entries: FileSet::new(files),
            ..Self::default()
        }
    }

    pub(super) fn of_register(register: Register) -> Self {
        let mut folder = Self::default();
        folder.set_register(register);
        folder
    }

    pub fn index(&self, locale: Option<SmolStr>) -> Registry {
        let entries = self.entries().map(|(id, entry)| (id, entry.clone()));
        let mut registry = Registry::new(entries, embedded::standard_tables, locale);
        if self.layout().is_tables() {
            registry.convention = Convention::Register;
        }
        registry
    }

    pub fn layout(&self) -> Layout {
        self.register
            .as_ref()
            .map_or(Layout::Concept, |own| own.layout)
    }

    /// Whether a form should offer a field of this entry.
    pub fn offers(&self, id: EntryId, field: Field) -> bool {
        let (Some(register), Some(entry)) = (&self.register, self.entry(id)) else {
            return true;
        };
        self.layout().provision(entry.kind(), field) == Provision::Stored
            && register.is_written_on(id, entry, field)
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
            register: None,
            ..self.clone()
        }
    }

    pub fn without_upstream(&self) -> Self {
        Self {
            upstream: None,
            ..self.clone()
        }
    }

    pub fn with_upstream_of(self, other: &Self) -> Self {
        Self {
            upstream: other.upstream.clone(),
            ..self
        }
    }

    /// The file in which the registry remembers its upstream.
    pub fn upstream_file(&self) -> Option<&Arc<File>> {
        self.upstream.as_ref()
    }

    /// A copy for keeping a long time, without what can be worked out again.
    pub fn archived(&self) -> Self {
        Self {
            entries: self.entries.archived(),
            ..self.clone()
        }
    }

    /// The files of entries. In an mlayer.org layout they are those of its translation.
    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.entries.files()
    }

    pub fn file(&self, path: &str) -> Option<&File> {
        self.entries.file(path).map(Arc::as_ref)
    }

    /// The files as the user has them.
    pub fn own_files(&self) -> impl Iterator<Item = &File> {
        self.stored().files().chain(self.upstream.as_deref())
    }

    /// The bytes of one of those, unless it is not here or could not be read from the disk.
    pub fn bytes(&self, path: &str) -> Option<Vec<u8>> {
        self.own_file(path)?.bytes()
    }

    pub fn entries(&self) -> impl Iterator<Item = (EntryId, &Arc<Entry>)> {
        self.entries.entries()
    }

    /// Takes the same time in a registry of any size.
    pub fn find(&self, id: EntryId) -> Option<FiledRecord<'_>> {
        self.entries.find(id)
    }

    pub fn record(&self, id: EntryId) -> Option<&Arc<Record>> {
        Some(self.find(id)?.record)
    }

    pub fn entry(&self, id: EntryId) -> Option<&Arc<Entry>> {
        self.entries.entry(id)
    }

    /// An entry's content, for changing it.
    pub fn draft(&self, id: EntryId) -> Result<Draft, StoreError> {
        self.entries.draft(id)
    }

    /// The path of the user's file that holds an entry.
    pub fn own_path(&self, id: EntryId) -> Option<&str> {
        Some(&self.stored().find(id)?.file.path)
    }

    /// In an mlayer.org layout, how an entry's row is cited: `SC13`, or `SC850 → SC13`.
    pub fn citation(&self, id: EntryId) -> Option<String> {
        self.register.as_ref()?;
        self.record(id)?.row()?.citation()
    }

    /// What a table of an mlayer.org layout says that no entry does, as sorted rows. None if its
    /// rows are entries, or the path is no such table's.
    pub fn unread_rows(&self, path: &str) -> Option<Vec<String>> {
        self.register.as_ref()?.unread_rows(path)
    }

    /// Refuses tables that edits have left as the register's database would not take them.
    pub fn require_constraints(&self) -> Result<(), StoreError> {
        (self.register.as_deref()).map_or(Ok(()), Register::require_constraints)
    }

    pub fn missing_table(&self) -> Option<&'static str> {
        self.register.as_ref()?.missing_table()
    }

    pub fn manifest_mismatches(&self) -> Vec<ManifestMismatch> {
        self.register
            .as_ref()
            .map_or(Vec::new(), |own| own.manifest_mismatches())
    }

    /// The user's files whose bytes differ between two folders, or that only one of them has.
    pub fn differing_paths(&self, other: &Self) -> Vec<String> {
        let differs = |file: &&File| {
            let twin = other.own_file(&file.path);
            twin.is_none_or(|twin| !std::ptr::eq(*file, &**twin) && !file.has_same_bytes(twin))
        };
        let missing = other
            .own_files()
            .filter(|file| self.own_file(&file.path).is_none());
        let files = self.own_files().filter(differs).chain(missing);
        let paths: BTreeSet<_> = files.map(|file| file.path.clone()).collect();
        paths.into_iter().collect()
    }

    /// The file that a new entry goes to unless the user chooses another.
    pub fn default_path(&self, kind: Kind) -> String {
        // An upstream's translated files stay its own, so that what is local can be told at a glance.
        let is_translated = |file: &File| {
            file.records()
                .next()
                .is_some_and(|(_, own)| own.is_imported())
        };
        let mut candidates = self
            .files()
            .filter(|file| kind_of_folder(&file.path) == Some(kind) && file.fault().is_none());
        match (candidates.next(), candidates.next()) {
            (Some(only), None)
                if kind != Kind::Aspect && !(self.upstream.is_some() && is_translated(only)) =>
            {
                only.path.clone()
            }
            _ => format!("{}/local.json", folder_of(kind)),
        }
    }

    /// Changes the content of some entries. Each stays in its place and keeps its layout.
    pub fn update(&mut self, drafts: &FxHashMap<EntryId, Draft>) -> Result<(), StoreError> {
        let copy_of_row = |&id: &EntryId| {
            let is_copy = self.register.is_none() && self.record(id)?.is_imported();
            is_copy.then_some((id, self.entry(id)?.clone()))
        };
        let earlier: Vec<_> = drafts.keys().filter_map(copy_of_row).collect();
        self.entries.update(drafts)?;
        twins::drop_stale(&mut self.entries, &earlier)
    }

    /// Adds an entry at the end of a file, in that file's style. The file is made if it is new.
    pub fn append(&mut self, path: &str, draft: &Draft) -> Result<EntryId, StoreError> {
        let id = self.entries.new_id();
        self.append_as(id, path, draft)?;
        Ok(id)
    }

    pub fn append_as(&mut self, id: EntryId, path: &str, draft: &Draft) -> Result<(), StoreError> {
        self.refuse_bad_new_path(path)?;
        let model = self.entries.model_for(path);
        let entries = self.entries.entries_mut(path)?;
        let record = Record::from_text(&entries.lay_out(&draft.json, model.as_ref()))?;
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
        self.refuse_bad_new_path(path)?;
        let id = id.unwrap_or_else(|| self.entries.new_id());
        let model = self.entries.model_for(path);
        let entries = self.entries.entries_mut(path)?;
        let record = Arc::new(Record::from_text(&entries.escaped(record.text()))?);
        match entries.slots.iter_mut().find(|slot| slot.id == id) {
            Some(slot) => slot.record = record,
            None => entries.insert(index, id, record, model.as_ref()),
        }
        Ok(id)
    }

    pub fn remove(&mut self, ids: &BTreeSet<EntryId>) {
        self.entries.remove(ids);
    }

    /// Carries the edits into the user's files, and refuses them if the layout cannot hold them.
    /// After an error the folder is of no use.
    pub fn settle(&mut self, spread: Spread) -> Result<(), StoreError> {
        let losses = self.settle_what_fits(spread)?;
        match losses.into_iter().find(|loss| !loss.is_incidental) {
            Some(loss) => Err(StoreError::NoPlace(loss.to_string())),
            None => Ok(()),
        }
    }

    /// The same, but what the layout cannot hold is left out and listed.
    pub fn settle_what_fits(&mut self, spread: Spread) -> Result<Vec<Loss>, StoreError> {
        let Some(register) = &self.register else {
            return Ok(Vec::new());
        };
        let (register, losses) = register.write(&self.entries, spread)?;
        self.set_register(register);
        Ok(losses)
    }

    /// Makes the manifest of an mlayer.org layout say what the tables hold.
    pub fn renew_manifest(&mut self) -> Result<(), StoreError> {
        self.settle(Spread::Alone)?;
        if let Some(register) = &self.register {
            self.set_register(register.with_true_manifest()?);
        }
        Ok(())
    }

    /// Gives rows of an mlayer.org layout other ids, all at once, there and in every link.
    pub fn renumber(&mut self, ids: &BTreeMap<SmolStr, SmolStr>) -> Result<(), StoreError> {
        if let Some(register) = self.register.as_ref().filter(|_| !ids.is_empty()) {
            self.set_register(register.renumbered(ids)?);
        }
        Ok(())
    }

    /// Replaces, adds or (with no bytes) removes one of the user's files.
    pub fn put_file(&mut self, path: &str, bytes: Option<&[u8]>) {
        let raw = bytes.map(|bytes| RawFile {
            path: path.into(),
            bytes: Ok(bytes.to_vec().into()),
        });
        let read = |raw| read_file(raw, Trust::Checked);
        match &self.register {
            _ if path == UPSTREAM_FILE => self.upstream = raw.map(read).map(Arc::new),
            Some(register) => self.set_register(register.with_file(path, raw)),
            None => self.entries.put_file(path, raw.map(read)),
        }
    }

    pub(super) fn set_register(&mut self, register: Register) {
        self.entries = register.entries.clone();
        self.register = Some(Arc::new(register));
    }

    /// The user's files, apart from that of the upstream.
    pub(super) fn stored(&self) -> &FileSet {
        self.register
            .as_ref()
            .map_or(&self.entries, |own| &own.files)
    }

    fn own_file(&self, path: &str) -> Option<&Arc<File>> {
        if path == UPSTREAM_FILE {
            self.upstream.as_ref()
        } else {
            self.stored().file(path)
        }
    }

    fn refuse_bad_new_path(&self, path: &str) -> Result<(), StoreError> {
        if self.file(path).is_some() {
            return Ok(());
        }
        validate_new_path(path)?;
        if self.files().any(|file| clash_in_case(&file.path, path)) {
            return Err(StoreError::BadPath {
                path: path.into(),
                reason: "it differs only in letter case from another file or folder",
            });
        }
        Ok(())
    }
}

fn read_file(RawFile { path, bytes }: RawFile, trust: Trust) -> File {
    match bytes {
        Ok(bytes) if kind_of_folder(&path).is_some() => File::read(path, bytes, trust),
        Ok(bytes) => File::opaque(path, Some(bytes), None),
        Err(reason) => File::opaque(path, None, Some(FileFault::new(reason))),
    }
}
