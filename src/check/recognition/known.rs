//! A unit or prefix that labels can name, and the words and symbols that it goes by.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::measure::Measure;
use super::words;
use crate::convert::fold_symbol;
use crate::formula::constant;
use crate::model::{Entry, EntryId, Field};
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnitId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrefixId(pub(super) usize);

/// A ratio scale with a definition, or one of the checked registry's own.
pub struct KnownUnit {
    /// In the defining registry.
    pub scale: Option<EntryId>,
    pub name: String,
    pub symbol: String,
    /// Its name, then its aliases. Those of compounds are left out.
    pub names: Vec<KnownName>,
    /// Every word that a qualifier could name it by.
    pub words: Vec<SmolStr>,
    pub(super) measure: OnceLock<Option<Measure>>,
}

/// “US survey acre-foot” has the head “acre foot”, and “inch of water” the complement “water”.
pub struct KnownName {
    pub words: Vec<SmolStr>,
    pub head: Vec<SmolStr>,
    pub complement: Vec<SmolStr>,
}

pub struct KnownPrefix {
    pub name: String,
    pub symbols: Vec<SmolStr>,
    pub factor: Number,
}

#[derive(Clone, Default)]
pub(super) struct LabelIndex {
    pub by_symbol: FxHashMap<SmolStr, Vec<UnitId>>,
    /// By what comes before a symbol's subscript.
    pub by_stem: FxHashMap<SmolStr, Vec<UnitId>>,
    pub by_head: FxHashMap<SmolStr, Vec<UnitId>>,
    /// The names that are those of compounds, such as “pound per square inch”.
    pub by_whole_name: FxHashMap<Vec<SmolStr>, Vec<UnitId>>,
}

impl LabelIndex {
    /// Files a reference's labels under `id`, and returns the unit that is to have that id.
    pub fn add(
        &mut self,
        id: UnitId,
        entry: &Entry,
        aliases: &[&str],
        scale: Option<EntryId>,
    ) -> KnownUnit {
        let mut unit = KnownUnit {
            scale,
            name: entry.text(Field::Name).into(),
            symbol: entry.text(Field::Symbol).into(),
            names: Vec::new(),
            words: Vec::new(),
            measure: OnceLock::new(),
        };
        let is_product = unit.symbol.contains('·');
        for name in [entry.text(Field::Name)].iter().chain(aliases) {
            let words = words::of(name);
            unit.words.extend(words.iter().cloned());
            if is_product || words.iter().any(|word| words::is_grammar(word)) {
                push_new(self.by_whole_name.entry(words).or_default(), id);
            } else if let Some(name) = KnownName::of(name, words) {
                let last = name.head[name.head.len() - 1].clone();
                push_new(self.by_head.entry(last).or_default(), id);
                unit.names.push(name);
            }
        }
        for symbol in [entry.text(Field::Symbol)]
            .into_iter()
            .chain(entry.texts(Field::Symbols))
        {
            push_new(self.by_symbol.entry(fold_symbol(symbol)).or_default(), id);
            if let Some((stem, subscript)) = symbol.split_once('_') {
                push_new(self.by_stem.entry(stem.into()).or_default(), id);
                unit.words.extend(words::of(subscript));
            }
        }
        unit
    }
}

impl KnownName {
    fn of(name: &str, words: Vec<SmolStr>) -> Option<Self> {
        let unconditioned = name.split(" at ").next()?;
        let (core, complement) = unconditioned
            .split_once(" of ")
            .unwrap_or((unconditioned, ""));
        let head = words::of(core.rsplit(' ').next()?);
        (!head.is_empty()).then(|| Self {
            words,
            head,
            complement: words::of(complement),
        })
    }
}

impl KnownPrefix {
    pub(super) fn of(entry: &Entry) -> Option<Self> {
        let symbols = [entry.text(Field::Symbol)]
            .into_iter()
            .chain(entry.texts(Field::Symbols));
        Some(Self {
            name: entry.text(Field::Name).into(),
            symbols: symbols.map(fold_symbol).collect(),
            factor: constant(entry.text(Field::Factor)).ok()?,
        })
    }
}

fn push_new(units: &mut Vec<UnitId>, id: UnitId) {
    if units.last() != Some(&id) {
        units.push(id);
    }
}
