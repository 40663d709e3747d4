//! Adding the rows of a list, each after those that it is defined by.
//!
//! The registry is indexed anew only when a row needs what has been added since the last time.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::known::{self, Known};
use super::{ListedUnit, RowOutcome};
use crate::check::Severity;
use crate::convert::Preference;
use crate::edit::define::additions::Additions;
use crate::edit::define::{DefineError, UnitRequest, scales, take};
use crate::edit::{Edit, Version};
use crate::model::{EntryId, Field, Kind, Value};
use crate::number::read_literal;
use crate::store::{Folder, Provision};
use crate::work::Progress;

pub struct Added {
    pub version: Version,
    /// With the index of the row that each is the unit of.
    pub references: Vec<(usize, EntryId)>,
    /// The names of the built-in units that definitions needed.
    pub taken: Vec<String>,
}

struct Adder {
    added: Added,
    /// The files of `added.version`, with the units that it does not know yet.
    folder: Folder,
    /// The names and symbols of those.
    unindexed: Vec<String>,
    /// The names of their identifiers.
    identifiers: Vec<SmolStr>,
}

pub fn add_all(before: &Version, rows: &mut [ListedUnit], progress: &Progress) -> Added {
    let mut adder = Adder {
        added: Added {
            version: before.clone(),
            references: Vec::new(),
            taken: Vec::new(),
        },
        folder: before.folder.clone(),
        unindexed: Vec::new(),
        identifiers: Vec::new(),
    };
    for index in in_order_of_need(rows) {
        let row = &mut rows[index];
        match adder.add(row) {
            _ if progress.is_cancelled() => break,
            Ok(Some(reference)) => adder.added.references.push((index, reference)),
            Ok(None) | Err(DefineError::Exists { .. }) => {
                row.outcome = RowOutcome::Known;
                row.remarks
                    .retain(|(severity, _)| *severity == Severity::Note);
            }
            Err(error) => row.refuse(error.to_string()),
        }
    }
    adder.index();
    adder.added
}

/// The readable rows in their own order, but each after those whose units its definition names.
fn in_order_of_need(rows: &[ListedUnit]) -> Vec<usize> {
    let mut waiting =
        Vec::from_iter((0..rows.len()).filter(|&index| rows[index].outcome == RowOutcome::Added));
    let mut order = Vec::new();
    while !waiting.is_empty() {
        let labels = |index: &usize| labels(&rows[*index].request);
        let undefined = FxHashSet::from_iter(waiting.iter().flat_map(labels));
        let is_ready = |index: &usize| {
            let mut needed = words(&rows[*index].request.definition);
            needed.all(|word| labels(index).contains(&word) || !undefined.contains(word))
        };
        let (mut ready, mut rest): (Vec<_>, Vec<_>) = waiting.iter().copied().partition(is_ready);
        if ready.is_empty() {
            ready.push(rest.remove(0));
        }
        order.extend(ready);
        waiting = rest;
    }
    order
}

fn labels(request: &UnitRequest) -> [&str; 2] {
    [&request.symbol, &request.name]
}

/// A degree's factor in kelvins gives its step and says nothing of its zero, so it is taken as a
/// unit of differences.
fn keep_to_differences(row: &mut ListedUnit) {
    let is_degree =
        |label: &str| label.starts_with(['°', 'º']) || label.to_lowercase().starts_with("deg");
    let definition = &row.request.definition;
    let step = definition
        .strip_suffix(" K")
        .filter(|step| read_literal(step).is_ok());
    if let Some(step) = step.filter(|_| labels(&row.request).into_iter().any(is_degree)) {
        let advice = format!(
            "this is for differences only; temperatures need a definition with the zero, as in “{definition} from 0 °C”"
        );
        row.request.definition = format!("{step} Δ°C");
        row.remarks.push((Severity::Warning, advice));
    }
}

/// The runs of letters that may be units.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphabetic() && !"°%_".contains(c));
    words.filter(|word| !word.is_empty())
}

impl Adder {
    /// Returns the unit's reference, unless the registry has the unit already.
    fn add(&mut self, row: &mut ListedUnit) -> Result<Option<EntryId>, DefineError> {
        keep_to_differences(row);
        let request = row.request.clone();
        self.prepare_for(&request)?;
        let version = self.added.version.clone();
        match scales::size(&version, &request)? {
            Some((factor, unit)) => {
                match known::find(&version.converter, &request, &factor, &unit)? {
                    Some(Known::BySymbol) => return Ok(None),
                    Some(Known::Nearly(difference)) => {
                        row.remarks.push((Severity::Note, difference.to_string()));
                        return Ok(None);
                    }
                    Some(Known::ByName(reference)) => {
                        return self.add_symbol(reference, row).map(|()| None);
                    }
                    None => {}
                }
            }
            // This refuses one that the registry has.
            None => _ = request.propose(&version, &Progress::default())?,
        }
        let mut additions = Additions::new(&version);
        additions.reserved = self.identifiers.clone();
        let warnings = scales::add(&mut additions, &request)?;
        let has_helper = additions.has_helper();
        self.identifiers.extend(additions.identifiers().cloned());
        let reference = self.apply(&additions.into_edit())?;
        row.remarks
            .extend(warnings.into_iter().map(|text| (Severity::Warning, text)));
        let labels = labels(&request)
            .into_iter()
            .filter(|label| !label.is_empty());
        self.unindexed.extend(labels.map(String::from));
        // The next row of the same dimensions has to find the scale that they come down to.
        if has_helper {
            self.index();
        }
        Ok(reference)
    }

    /// Makes the registry know each unit that a row names.
    fn prepare_for(&mut self, request: &UnitRequest) -> Result<(), DefineError> {
        let is_named = |label: &String| {
            labels(request).contains(&label.as_str())
                || request.definition.contains(label)
                || words(&request.symbol).any(|word| word == label)
        };
        if self.unindexed.iter().any(is_named) {
            self.index();
        }
        let mut needed = scales::amounts(request)?.into_iter().flat_map(words);
        needed.try_for_each(|word| self.take_if_lacking(word))
    }

    fn add_symbol(&mut self, reference: EntryId, row: &mut ListedUnit) -> Result<(), DefineError> {
        let (registry, symbol) = (self.added.version.registry(), &row.request.symbol);
        if symbol.is_empty() {
            return Ok(());
        }
        let mut symbols = registry[reference].get(Field::Symbols).items().to_vec();
        symbols.push(Value::text(symbol));
        let main = registry.symbol(reference);
        row.remarks.push(
            match self
                .folder
                .layout()
                .provision(Kind::Reference, Field::Symbols)
            {
                Provision::Stored => {
                    let (field, value) = (Field::Symbols, Value::List(symbols));
                    self.apply(&Edit::Set {
                        id: reference,
                        field,
                        value,
                    })?;
                    self.index();
                    (
                        Severity::Note,
                        format!("{symbol} is added as another symbol for {main}"),
                    )
                }
                _ => (
                    Severity::Note,
                    format!("it is written {main} here, and this layout has no place for {symbol}"),
                ),
            },
        );
        Ok(())
    }

    /// Without the pascal, a registry might read `Pa` as a prefix and another unit.
    fn take_if_lacking(&mut self, word: &str) -> Result<(), DefineError> {
        let known = self
            .added
            .version
            .converter
            .reader()
            .units(word, Preference::Points);
        if known.is_ok_and(|units| units.iter().any(|unit| unit.exact_scale().is_some())) {
            return Ok(());
        }
        let builtin = Version::builtin();
        let meant = builtin.converter.evaluate(&format!("1 {word}"), None).ok();
        let Some(unit) = meant.and_then(|answer| {
            builtin
                .registry()
                .unit_of(answer.plan.target.single_scale()?)
        }) else {
            return Ok(());
        };
        if take::is_in(&self.added.version, unit) {
            return Ok(());
        }
        self.index();
        let version = self.added.version.clone();
        let mut additions = Additions::new(&version);
        take::add(&mut additions, builtin.registry().uid_name(unit))?;
        self.apply(&additions.into_edit())?;
        self.added.taken.push(builtin.registry().name(unit));
        self.index();
        Ok(())
    }

    /// An edit that fails leaves nothing behind.
    fn apply(&mut self, edit: &Edit) -> Result<Option<EntryId>, DefineError> {
        let mut folder = self.folder.clone();
        let last = edit.apply(&mut folder)?;
        self.folder = folder;
        Ok(last)
    }

    fn index(&mut self) {
        let version = &mut self.added.version;
        if !self.folder.differing_paths(&version.folder).is_empty() {
            *version = Version::in_locale(
                self.folder.clone(),
                version.registry().locale().map(Into::into),
            );
        }
        self.unindexed.clear();
        self.identifiers.clear();
    }
}
