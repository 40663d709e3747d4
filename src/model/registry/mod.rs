//! An immutable, indexed view of all entries.

mod aspects;
mod distinction;
mod mappings;
mod naming;
mod scales;
mod systems;

use std::ops::Index;
use std::sync::{Arc, OnceLock};

pub use aspects::{AspectPower, Equation};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use uuid::Uuid;

use super::{Convention, Entry, EntryId, Field, Kind, Mapping, Scale, Type, Uid};

/// Supplies the tables that a registry uses when it has none of its own.
pub type StandardTables = fn() -> &'static [Arc<Entry>];

/// The entries of a registry, with their links followed.
///
/// Where a UUID, name or pair is repeated, the first entry wins. Entries with broken links are
/// listed, but take no part in conversions.
pub struct Registry {
    entries: Vec<Option<Arc<Entry>>>,
    by_kind: [Vec<EntryId>; Kind::ALL.len()],
    by_uuid: FxHashMap<Uuid, EntryId>,
    repeats_a_uuid: bool,
    by_name: FxHashMap<SmolStr, EntryId>,
    scales: FxHashMap<EntryId, Scale>,
    scales_of_reference: FxHashMap<EntryId, Vec<EntryId>>,
    mappings: FxHashMap<EntryId, Mapping>,
    leaving: FxHashMap<EntryId, Vec<Mapping>>,
    users: OnceLock<FxHashMap<EntryId, Vec<EntryId>>>,
    namesakes: OnceLock<distinction::Namesakes>,
    standard_tables: StandardTables,
    locale: Option<SmolStr>,
    pub convention: Convention,
}

impl Registry {
    /// Indexes `entries`. Names and symbols are given in `locale` where an entry has it.
    pub fn new(
        entries: impl Iterator<Item = (EntryId, Arc<Entry>)>,
        standard_tables: StandardTables,
        locale: Option<SmolStr>,
    ) -> Self {
        let mut registry = Self {
            entries: Vec::new(),
            by_kind: Default::default(),
            by_uuid: FxHashMap::default(),
            repeats_a_uuid: false,
            by_name: FxHashMap::default(),
            scales: FxHashMap::default(),
            scales_of_reference: FxHashMap::default(),
            mappings: FxHashMap::default(),
            leaving: FxHashMap::default(),
            users: OnceLock::new(),
            namesakes: OnceLock::new(),
            standard_tables,
            locale,
            convention: Convention::default(),
        };
        let entries: Vec<_> = entries.collect();
        registry.by_uuid.reserve(entries.len() / 2);
        registry.by_name.reserve(entries.len() / 2);
        registry.entries.reserve(entries.len());
        for (id, entry) in entries {
            registry.by_kind[entry.kind() as usize].push(id);
            if let Some(uid) = entry.uid() {
                registry.repeats_a_uuid |= *registry.by_uuid.entry(uid.uuid).or_insert(id) != id;
                registry.by_name.entry(uid.name.clone()).or_insert(id);
            }
            let slot = id.0 as usize;
            registry
                .entries
                .resize(registry.entries.len().max(slot + 1), None);
            registry.entries[slot] = Some(entry);
        }
        registry.follow_links();
        registry
    }

    fn follow_links(&mut self) {
        self.scales = self
            .ids(Kind::Scale)
            .iter()
            .map(|&id| (id, self.resolve_scale(id)))
            .collect();
        for id in &self.by_kind[Kind::Scale as usize] {
            if let Some(reference) = self.scales[id].reference {
                self.scales_of_reference
                    .entry(reference)
                    .or_default()
                    .push(*id);
            }
        }
        let ids = Kind::MAPPINGS.into_iter().flat_map(|kind| self.ids(kind));
        let mappings: Vec<_> = ids.filter_map(|&id| self.resolve_mapping(id)).collect();
        self.mappings.reserve(mappings.len());
        for mapping in mappings {
            self.mappings.insert(mapping.id, mapping);
            self.leaving.entry(mapping.from).or_default().push(mapping);
        }
    }

    /// Builds now what would otherwise be built when it is first needed.
    pub fn prepare(&self) {
        self.all_users();
        self.namesakes();
    }

    pub fn get(&self, id: EntryId) -> Option<&Entry> {
        self.entries.get(id.0 as usize)?.as_deref()
    }

    pub fn ids(&self, kind: Kind) -> &[EntryId] {
        &self.by_kind[kind as usize]
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = (EntryId, &Entry)> {
        self.ids(kind).iter().map(|&id| (id, &self[id]))
    }

    pub fn all(&self) -> impl Iterator<Item = (EntryId, &Entry)> {
        Kind::ALL.into_iter().flat_map(|kind| self.of_kind(kind))
    }

    /// The entries of a kind that are in force: the registry's own, or else the standard ones.
    pub fn table(&self, kind: Kind) -> impl Iterator<Item = &Entry> {
        let standard = if self.ids(kind).is_empty() && kind.has_standard_table() {
            (self.standard_tables)()
        } else {
            &[]
        };
        let standard = standard
            .iter()
            .map(|entry| &**entry)
            .filter(move |entry| entry.kind() == kind);
        self.of_kind(kind).map(|(_, entry)| entry).chain(standard)
    }

    pub fn by_name(&self, name: &str) -> Option<EntryId> {
        self.by_name.get(name).copied()
    }

    pub fn by_uuid(&self, uuid: Uuid) -> Option<EntryId> {
        self.by_uuid.get(&uuid).copied()
    }

    /// The entry that a link leads to. The name matters only where the UUID is repeated.
    pub fn resolve(&self, link: &Uid) -> Option<EntryId> {
        let first = self.by_uuid(link.uuid)?;
        let is_named = |id: &EntryId| self[*id].uid() == Some(link);
        if self.repeats_a_uuid && !is_named(&first) {
            return self.by_name(&link.name).filter(is_named).or(Some(first));
        }
        Some(first)
    }

    /// The entry that a field links to, if it is of a kind that the field allows.
    pub fn follow(&self, entry: &Entry, field: Field) -> Option<EntryId> {
        let Type::Link(kinds) = field.value_type() else {
            return None;
        };
        self.resolve(entry.link(field)?)
            .filter(|&id| kinds.contains(&self[id].kind()))
    }

    /// The entries that link to this one.
    pub fn users(&self, id: EntryId) -> &[EntryId] {
        self.all_users().get(&id).map_or(&[], Vec::as_slice)
    }

    fn all_users(&self) -> &FxHashMap<EntryId, Vec<EntryId>> {
        self.users.get_or_init(|| {
            let mut users = FxHashMap::<EntryId, Vec<EntryId>>::default();
            for (user, entry) in self.all() {
                for used in entry
                    .links()
                    .into_iter()
                    .filter_map(|(_, link)| self.resolve(link))
                {
                    let list = users.entry(used).or_default();
                    if list.last() != Some(&user) {
                        list.push(user);
                    }
                }
            }
            users
        })
    }

    /// The entries that a field leads to, whether it holds one link or a list of them.
    pub fn follow_all<'a>(
        &'a self,
        entry: &'a Entry,
        field: Field,
    ) -> impl Iterator<Item = EntryId> + 'a {
        let listed = entry
            .get(field)
            .items()
            .iter()
            .filter_map(|link| self.resolve(link.as_uid()?));
        self.follow(entry, field).into_iter().chain(listed)
    }
}

impl Index<EntryId> for Registry {
    type Output = Entry;

    /// For ids that came from this registry. Use [`Registry::get`] for one that may be out of date.
    fn index(&self, id: EntryId) -> &Entry {
        self.get(id).expect("the id comes from this registry")
    }
}
