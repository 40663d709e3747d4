//! What the rules look at, and what they have found so far.

use std::cell::OnceCell;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::confirmation::Confirmation;
use super::fault::{Evidence, Fault, Remedy, StructureFault};
use super::finding::Repair;
use super::rule::Rule;
use crate::convert::Converter;
use crate::formula::Function;
use crate::model::{EntryId, Field, Kind, Mapping, Placement, Registry};
use crate::recognition::{Definitions, REJECTED, Recognised};
use crate::store::{Folder, Irregularity, Location, Locator};

/// One search of a registry.
pub struct Check {
    /// The rules whose findings it yields. The manual's list is held against these.
    #[cfg_attr(not(test), expect(dead_code))]
    pub rules: &'static [&'static Rule],
    pub run: fn(&mut Audit<'_>),
    /// Whether it finds entries that can be used, but give wrong results.
    pub finds_wrong_results: bool,
}

pub struct Audit<'a> {
    pub folder: &'a Folder,
    pub converter: &'a Converter,
    pub registry: &'a Registry,
    pub definitions: Option<&'a Definitions>,
    pub locator: Locator<'a>,
    pub raised: Vec<Raised>,
    /// The scales to look at, if not all.
    scope: Option<&'a FxHashSet<EntryId>>,
    /// The readable functions in scope. Many rules go through them, so they are gathered once.
    functions: OnceCell<Vec<(&'a Mapping, &'a Function)>>,
    blamed: FxHashSet<EntryId>,
    recognised: OnceCell<Rc<Recognised<'a>>>,
    /// The conversions that a finding already compares with their definition.
    compared: FxHashSet<EntryId>,
    pub confirmations: FxHashMap<EntryId, Confirmation>,
}

/// A finding before it is put into words.
pub struct Raised {
    pub rule: &'static Rule,
    pub culprit: Culprit,
    pub fault: Fault,
    pub field: Option<Field>,
    /// Starts with the culprit, if that is an entry.
    pub entries: Vec<EntryId>,
    pub witnesses: Vec<EntryId>,
    pub evidence: Vec<Evidence>,
    pub remedy: Option<Remedy>,
    pub repairs: Vec<Repair>,
}

pub enum Culprit {
    /// An element of a file, whether or not it could be read as an entry.
    Record(EntryId),
    File(Location),
}

/// An item whose key an earlier item has.
pub struct Repeat {
    pub first: EntryId,
    pub repeat: EntryId,
}

impl Check {
    pub const fn new(rules: &'static [&'static Rule], run: fn(&mut Audit<'_>)) -> Self {
        Self {
            rules,
            run,
            finds_wrong_results: false,
        }
    }

    pub const fn of_results(rules: &'static [&'static Rule], run: fn(&mut Audit<'_>)) -> Self {
        Self {
            rules,
            run,
            finds_wrong_results: true,
        }
    }
}

impl<'a> Audit<'a> {
    pub fn new(
        folder: &'a Folder,
        converter: &'a Converter,
        definitions: Option<&'a Definitions>,
        scope: Option<&'a FxHashSet<EntryId>>,
    ) -> Self {
        Self {
            folder,
            converter,
            registry: converter.registry(),
            definitions,
            locator: Locator::new(folder),
            raised: Vec::new(),
            scope,
            functions: OnceCell::new(),
            blamed: FxHashSet::default(),
            recognised: OnceCell::new(),
            compared: FxHashSet::default(),
            confirmations: FxHashMap::default(),
        }
    }

    /// Records a finding about an entry. The caller may add a field, a fix or further entries.
    pub fn raise(
        &mut self,
        rule: &'static Rule,
        culprit: EntryId,
        fault: impl Into<Fault>,
    ) -> &mut Raised {
        if rule.discredits {
            self.blamed.insert(culprit);
        }
        let mut raised = Raised::new(rule, Culprit::Record(culprit), fault.into());
        if self.registry.get(culprit).is_some() {
            raised.entries.push(culprit);
        }
        self.raised.push_mut(raised)
    }

    pub fn raise_for_file(
        &mut self,
        rule: &'static Rule,
        path: &str,
        line: usize,
        fault: impl Into<Fault>,
    ) -> &mut Raised {
        let location = Location {
            file: path.into(),
            line,
            row: None,
        };
        self.raised
            .push_mut(Raised::new(rule, Culprit::File(location), fault.into()))
    }

    pub fn raise_irregularities(
        &mut self,
        rule: &'static Rule,
        is_wanted: fn(&Irregularity) -> bool,
    ) {
        for irregularity in self.folder.irregularities() {
            if is_wanted(irregularity) {
                let fault = StructureFault::Irregular(irregularity.clone());
                self.raise_for_file(rule, irregularity.path(), 1, fault);
            }
        }
    }

    /// Keeps later rules from reasoning from some entries.
    pub fn distrust(&mut self, entries: impl IntoIterator<Item = EntryId>) {
        self.blamed.extend(entries);
    }

    /// Records what bears an entry out, unless something better does.
    pub fn confirm(&mut self, id: EntryId, confirmation: Confirmation) {
        let known = self.confirmations.entry(id).or_insert(confirmation);
        *known = confirmation.min(*known);
    }

    pub fn note_as_compared(&mut self, entries: impl IntoIterator<Item = EntryId>) {
        self.compared.extend(entries);
    }

    pub fn was_compared(&self, id: EntryId) -> bool {
        self.compared.contains(&id)
    }

    /// What each scale in scope claims to be, if there are definitions to go by.
    pub fn recognised(&self) -> Option<Rc<Recognised<'a>>> {
        let definitions = self.definitions?;
        let recognise = || {
            let scales = self.registry.ids(Kind::Scale).iter().copied();
            let scales: Vec<_> = scales.filter(|&scale| self.covers(scale)).collect();
            Rc::new(Recognised::new(self.registry, definitions, &scales))
        };
        Some(self.recognised.get_or_init(recognise).clone())
    }

    /// Whether the curator has said that a scale's unit is none of the defined ones.
    pub fn is_rejected(&self, scale: EntryId) -> bool {
        let reference = self.registry.scale(scale).and_then(|own| own.reference);
        reference.is_some_and(|id| self.registry[id].text(Field::DefinedAs).trim() == REJECTED)
    }

    pub fn covers(&self, scale: EntryId) -> bool {
        self.scope.is_none_or(|scope| scope.contains(&scale))
    }

    pub fn is_sound(&self, id: EntryId) -> bool {
        !self.blamed.contains(&id)
    }

    /// A scale's placement, unless a rule has faulted the entry that states it.
    pub fn sound_placement(&self, scale: EntryId) -> Option<&'a Placement> {
        self.registry
            .placement(scale)
            .filter(|placement| self.is_sound(placement.stated_by))
    }

    /// Each conversion and cast that no rule has faulted yet, with its function.
    pub fn sound_functions(&self) -> Vec<(&'a Mapping, &'a Function)> {
        let readable = self.functions.get_or_init(|| {
            let covered = self
                .registry
                .mappings()
                .filter(|mapping| self.covers(mapping.from) && self.covers(mapping.to));
            covered
                .filter_map(|mapping| Some((mapping, self.registry[mapping.id].function().ok()?)))
                .collect()
        });
        readable
            .iter()
            .filter(|(mapping, _)| self.is_sound(mapping.id))
            .copied()
            .collect()
    }

    /// The same without the casts.
    pub fn sound_conversions(&self) -> Vec<(&'a Mapping, &'a Function)> {
        let mut functions = self.sound_functions();
        functions.retain(|(mapping, _)| !mapping.is_cast);
        functions
    }
}

impl Raised {
    fn new(rule: &'static Rule, culprit: Culprit, fault: Fault) -> Self {
        Self {
            rule,
            culprit,
            fault,
            field: None,
            entries: Vec::new(),
            witnesses: Vec::new(),
            evidence: Vec::new(),
            remedy: None,
            repairs: Vec::new(),
        }
    }

    pub fn in_field(&mut self, field: Field) -> &mut Self {
        self.field = Some(field);
        self
    }

    pub fn witnessed_by(&mut self, witnesses: impl IntoIterator<Item = EntryId>) -> &mut Self {
        self.witnesses.extend(witnesses);
        self
    }

    /// Adds to the fix. Without any repair there is no fix.
    pub fn offer(
        &mut self,
        remedy: Remedy,
        repairs: impl IntoIterator<Item = Repair>,
    ) -> &mut Self {
        self.repairs.extend(repairs);
        if !self.repairs.is_empty() {
            self.remedy = Some(remedy);
        }
        self
    }
}

pub fn repeats<K: Hash + Eq>(items: impl Iterator<Item = (EntryId, K)>) -> Vec<Repeat> {
    let mut firsts = FxHashMap::default();
    let paired = items.map(|(id, key)| Repeat {
        first: *firsts.entry(key).or_insert(id),
        repeat: id,
    });
    paired.filter(|pair| pair.first != pair.repeat).collect()
}
