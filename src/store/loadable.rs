//! Spellings of a register's entries that say the same, and that the reference implementation loads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Draft, Folder, NO_ASPECT_FILE, StoreError, builtin};
use crate::formula::foreign_names;
use crate::model::{EntryId, Field, Kind, Registry, Value};
use crate::number::Number;
use crate::sorting::Arrange;

struct Respelling {
    id: EntryId,
    field: Field,
    value: Value,
}

impl Folder {
    /// As tables beside tables, and otherwise as its translation, so that like meets like.
    pub fn comparable_with(&self, other: &Self) -> Self {
        if other.layout().is_tables() || !self.layout().is_tables() {
            return self.clone();
        }
        // What cannot be respelt is still a true translation, and the check reports it.
        respelt(self, other).unwrap_or_else(|_| self.detached())
    }

    /// The same entries in the concept layout, with what else the tables hold in a folder that no program reads.
    pub fn copy_in_concept_layout(&self) -> Self {
        let mut copy = self.comparable_with(&Self::default());
        for file in self.register.iter().flat_map(|own| own.carried_files()) {
            copy.entries.put_file(&file.path.clone(), Some(file));
        }
        copy
    }
}

/// Gives a registry the entry for “no aspect”.
pub fn add_no_aspect(folder: &mut Folder) -> Result<(), StoreError> {
    if let Some(draft) = no_aspect_draft() {
        folder.append(NO_ASPECT_FILE, &draft)?;
    }
    Ok(())
}

pub fn no_aspect_draft() -> Option<Draft> {
    let builtin = builtin::folder();
    builtin.draft(no_aspect_in(builtin)?).ok()
}

/// The reference implementation takes the first entry of that file for it.
pub fn no_aspect_in(folder: &Folder) -> Option<EntryId> {
    let (id, _) = folder.file(NO_ASPECT_FILE)?.records().next()?;
    folder.entry(id)?.uid()?.is_no_aspect().then_some(id)
}

/// The entries of `tables`, respelt except where an existing `copy` has kept the rows' spelling.
fn respelt(tables: &Folder, copy: &Folder) -> Result<Folder, StoreError> {
    let copied: FxHashMap<_, _> = (copy.entries())
        .map(|(_, entry)| (entry.identity(), entry))
        .collect();
    let (registry, mut drafts) = (tables.index(None), FxHashMap::default());
    for Respelling { id, field, value } in respellings(&registry) {
        let twin = copied.get(&registry[id].identity());
        if twin.is_none_or(|twin| twin.get(field) != registry[id].get(field)) {
            let draft = drafts.remove(&id).map_or_else(|| tables.draft(id), Ok)?;
            drafts.insert(id, draft.with(&[(field, value)]));
        }
    }
    let mut translation = tables.detached();
    translation.update(&drafts)?;
    if no_aspect_in(tables).is_none() && (copied.is_empty() || no_aspect_in(copy).is_some()) {
        add_no_aspect(&mut translation)?;
    }
    Ok(translation)
}

/// What a copy in the concept layout writes otherwise than the tables do.
fn respellings(registry: &Registry) -> Vec<Respelling> {
    let mut all = moved_systematic_flags(registry);
    for (id, entry) in registry.all() {
        let mut respell = |field, value| all.push(Respelling { id, field, value });
        if let Some(exponents) = decimal_exponents(registry, id) {
            respell(Field::Dimensions, exponents);
        }
        if entry.kind() == Kind::UnitSystem
            && let Some(name) = as_identifier(entry.text(Field::Name))
        {
            respell(Field::Name, name);
        }
        let mut parameters = entry.get(Field::Parameters).items().iter();
        if parameters.any(|row| foreign_names(row.item(1).as_str()).next().is_some())
            && let Some(source) = entry.source().without_foreign_parameters()
        {
            respell(Field::Function, Value::Text(source.function));
            respell(Field::Parameters, Value::pairs(&source.parameters));
        }
    }
    all
}

/// An entry's dimensions with `1.5` for `3/2`, if they have fractions and each is such a decimal.
pub fn decimal_exponents(registry: &Registry, id: EntryId) -> Option<Value> {
    let has_fraction = |text: &str| text.contains('/');
    if !has_fraction(registry[id].text(Field::Dimensions)) {
        return None;
    }
    let respelt = registry.stated_placement(id)?.dimensions.to_string();
    (!has_fraction(&respelt)).then(|| Value::text(respelt))
}

/// `cgs_emu` for `cgs-emu`, if that is needed and is enough.
pub fn as_identifier(name: &str) -> Option<Value> {
    let respelt = name.replace(['-', ' '], "_");
    (respelt != name && is_identifier(&respelt)).then(|| Value::text(respelt))
}

/// Of Python's keywords, only `in` and `as` are the symbols of units.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !["in", "as"].contains(&name)
}

/// That program stops at a systematic scale whose exponents it cannot read, and at a second one of
/// one size. It does not read the flag from a reference, so that is where theirs go.
fn moved_systematic_flags(registry: &Registry) -> Vec<Respelling> {
    let mut flagged = registry.ids(Kind::Scale).to_vec();
    flagged.retain(|&scale| registry[scale].flag(Field::Systematic) == Some(true));
    // Of m⁻² and m·m⁻³, the plainer one stays.
    flagged.arrange_by_key(|&scale| registry.symbol(scale).len());
    let (mut seen, mut moves) = (FxHashSet::default(), Vec::new());
    for scale in flagged {
        let is_loaded = registry.placement(scale).is_some_and(|placement| {
            let size = placement.size.as_ref().and_then(Number::to_rational);
            !placement.dimensions.to_string().contains('/')
                && seen.insert((placement.system, &placement.dimensions, size))
        });
        let reference = registry.unit_of(scale).filter(|_| !is_loaded);
        if let Some(reference) = reference.filter(|&unit| registry.scales_of(unit) == [scale]) {
            let flags = [
                (scale, Field::Systematic, Value::Absent),
                (reference, Field::SystematicInSystem, Value::Flag(true)),
            ];
            moves.extend(flags.map(|(id, field, value)| Respelling { id, field, value }));
        }
    }
    moves
}
