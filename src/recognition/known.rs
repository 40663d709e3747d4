//! A unit that labels can name, and the words that it goes by.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::measure::Measure;
use super::words;
use crate::model::EntryId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(pub(super) usize);

pub struct KnownUnit {
    pub source: Source,
    pub name: String,
    pub symbol: String,
    /// The words of each of its names, apart from those of compounds.
    pub names: Vec<Vec<SmolStr>>,
    /// The words of its symbols' subscripts.
    pub subscripts: Vec<SmolStr>,
    pub(super) measure: OnceLock<Option<Measure>>,
}

/// Where a unit's size comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// A ratio scale of the defining registry.
    Scale(EntryId),
    Calculation(&'static str),
    /// A conversion of the registry that is being checked.
    Own,
}

#[derive(Default)]
pub(super) struct LabelIndex {
    /// By the words of a name, with spaces between them.
    pub by_name: FxHashMap<String, Vec<UnitId>>,
    /// The symbols that the defining registry's converter does not know.
    pub by_symbol: FxHashMap<SmolStr, Vec<UnitId>>,
    pub by_head: FxHashMap<SmolStr, Vec<UnitId>>,
}

impl KnownUnit {
    pub fn new(source: Source, name: &str, symbol: &str) -> Self {
        Self {
            source,
            name: name.into(),
            symbol: symbol.into(),
            names: Vec::new(),
            subscripts: Vec::new(),
            measure: OnceLock::new(),
        }
    }

    pub fn scale(&self) -> Option<EntryId> {
        match self.source {
            Source::Scale(scale) => Some(scale),
            _ => None,
        }
    }

    /// Whether a qualifier is one of its words.
    pub fn is_named_by(&self, qualifier: &str) -> bool {
        let mut own = self.names.iter().flatten().chain(&self.subscripts);
        own.any(|word| words::matches(qualifier, word))
    }

    pub fn heads(&self) -> impl Iterator<Item = &SmolStr> {
        self.names.iter().filter_map(|name| head(name))
    }
}

impl LabelIndex {
    pub fn add_name(&mut self, id: UnitId, unit: &mut KnownUnit, name: &str) {
        let mut name = words::of(name);
        name.retain(|word| word != "at");
        push_new(self.by_name.entry(name.join(" ")).or_default(), id);
        if let Some(head) = head(&name).filter(|_| !name.iter().any(|own| words::is_grammar(own))) {
            push_new(self.by_head.entry(head.clone()).or_default(), id);
            unit.names.push(name);
        }
    }

    pub fn add_symbol(&mut self, id: UnitId, symbol: SmolStr) {
        push_new(self.by_symbol.entry(symbol).or_default(), id);
    }
}

/// The word that the variants of a unit share: the “ton” of “short ton-force” and “ton of TNT”.
fn head(name: &[SmolStr]) -> Option<&SmolStr> {
    const AFTER_THE_HEAD: [&str; 5] = ["force", "mercury", "refrigeration", "tnt", "water"];
    let mut last_first = name.iter().rev();
    last_first.find(|word| !AFTER_THE_HEAD.contains(&word.as_str()) && !words::is_temperature(word))
}

pub(super) fn push_new(units: &mut Vec<UnitId>, id: UnitId) {
    if !units.contains(&id) {
        units.push(id);
    }
}
