//! Entries that an edit has left without something that they need.

use super::upstream::provenances;
use crate::model::{Entry, EntryId, Field};
use crate::sorting::Arrange;
use crate::store::{FlawKind, Folder};

pub struct HalfMade {
    pub id: EntryId,
    /// What is missing, or cannot be read.
    pub fields: Vec<Field>,
    /// Whether it has never been saved.
    pub is_new: bool,
}

/// What was missing when the registry was last saved is not counted, nor an entry that is as the
/// upstream has it.
pub fn half_made(saved: &Folder, edited: &Folder, upstream: Option<&Folder>) -> Vec<HalfMade> {
    let mut found = Vec::new();
    for (id, entry) in edited.entries() {
        let earlier = saved.entry(id);
        if earlier.is_some_and(|own| own.values() == entry.values()) {
            continue;
        }
        let known = earlier.map_or(Vec::new(), |own| lacking(saved, id, own));
        let mut fields = lacking(edited, id, entry);
        fields.retain(|field| !known.contains(field));
        if !fields.is_empty() {
            found.push(HalfMade {
                id,
                fields,
                is_new: earlier.is_none(),
            });
        }
    }
    if let Some(upstream) = upstream.filter(|_| !found.is_empty()) {
        let departures = provenances(upstream, edited);
        found.retain(|own| departures.contains_key(&own.id));
    }
    found
}

fn lacking(folder: &Folder, id: EntryId, entry: &Entry) -> Vec<Field> {
    let flaws = folder.record(id).map_or(&[][..], |record| &record.flaws);
    let missing = flaws
        .iter()
        .filter(|flaw| flaw.kind == FlawKind::Missing || entry.get(flaw.field).is_absent());
    let mut fields: Vec<_> = missing.map(|flaw| flaw.field).collect();
    if entry.is_nameless() {
        fields.push(Field::Name);
    }
    if entry.kind().is_mapping() && entry.function().is_err() {
        fields.push(Field::Function);
    }
    fields.arrange();
    fields.dedup();
    fields
}
