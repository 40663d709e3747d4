//! Adding the rows of a list, each after those that it is defined by.
//!
//! The registry is indexed anew only when a row needs what has been added since the last time.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::known::{self, Known};
use super::{ListedUnit, RowOutcome, words};
use crate::check::Severity;
use crate::convert::{Preference, Unit, present};
use crate::edit::define::additions::Additions;
use crate::edit::define::{DefineError, UnitRequest, account, scales, take};
use crate::edit::{Edit, Version};
use crate::model::{EntryId, Field, Kind, Placement, Value};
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

/// What a row's symbol stands for in the definitions of other rows.
enum Meaning {
    Added(EntryId),
    /// None where the converter has to tell, as when two rows have the symbol.
    Known(Option<Unit>),
    /// With the row's number.
    LeftOut(u64),
}

struct Adder {
    added: Added,
    symbols: FxHashMap<String, Meaning>,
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
        symbols: FxHashMap::default(),
        folder: before.folder.clone(),
        unindexed: Vec::new(),
        identifiers: Vec::new(),
    };
    let refused = rows.iter().filter(|row| row.outcome == RowOutcome::Refused);
    adder
        .symbols
        .extend(refused.map(|row| (row.request.symbol.clone(), Meaning::LeftOut(row.number))));
    for index in in_order_of_need(rows) {
        let row = &mut rows[index];
        let meaning = adder.add(row).unwrap_or_else(|error| {
            row.refuse(error.to_string());
            Meaning::LeftOut(row.number)
        });
        match meaning {
            _ if progress.is_cancelled() => break,
            Meaning::Added(reference) => adder.added.references.push((index, reference)),
            Meaning::Known(_) => row.outcome = RowOutcome::Known,
            Meaning::LeftOut(_) => {}
        }
        let symbol = adder.symbols.entry(row.request.symbol.clone());
        symbol
            .and_modify(|earlier| *earlier = Meaning::Known(None))
            .or_insert(meaning);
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
            let definition = &rows[*index].request.definition;
            let mut needed = words::of(definition, |word| undefined.contains(word))
                .into_iter()
                .map(|word| word.unit);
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
            "this is for differences only; for temperatures, give the definition “{definition} from …”, with the temperature at which it reads 0"
        );
        row.request.definition = format!("{step} Δ°C");
        row.remarks.push((Severity::Warning, advice));
    }
}

fn built_in_unit(word: &str) -> Option<Unit> {
    match word {
        "1" => Version::builtin().converter.reader().first_unit(word),
        _ => account::meaning(Version::builtin(), word),
    }
}

/// Whether a word is the symbol of a coherent SI unit, as `S` and `K` are.
fn is_of_the_si(word: &str) -> bool {
    let registry = Version::builtin().registry();
    let scale = built_in_unit(word).and_then(|unit| unit.exact_scale());
    scale.is_some_and(|scale| {
        registry.symbol(scale) == word
            && registry
                .placement(scale)
                .is_some_and(Placement::is_coherent)
    })
}

impl Adder {
    fn add(&mut self, row: &mut ListedUnit) -> Result<Meaning, DefineError> {
        keep_to_differences(row);
        let is_named = |label: &String| {
            labels(&row.request)
                .iter()
                .any(|own| words::has(own, label))
        };
        if self.unindexed.iter().any(is_named) {
            self.index();
        }
        let request = UnitRequest {
            definition: self.spelt_out(row)?,
            ..row.request.clone()
        };
        let version = self.added.version.clone();
        let known = match scales::size(&version, &request)? {
            Some((factor, unit)) => known::find(&version.converter, &request, &factor, &unit)?,
            None => match request.propose(&version, &Progress::default()) {
                Err(DefineError::Exists { .. }) => return Ok(Meaning::Known(None)),
                _ => None,
            },
        };
        if let Some(known) = known {
            row.remarks = Vec::from_iter(self.remark_on(&known, &request.symbol)?);
            return Ok(Meaning::Known(Some(known.unit)));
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
        reference.map(Meaning::Added).ok_or(DefineError::NoName)
    }

    /// The definition with each unit in a spelling that the registry reads as the list means it.
    fn spelt_out(&mut self, row: &ListedUnit) -> Result<String, DefineError> {
        let mut definition = row.request.definition.clone();
        for amount in scales::amounts(&row.request)? {
            let words = words::of(amount, |word| self.symbols.contains_key(word));
            if words.is_empty() {
                self.built_in("1")?;
            }
            let mut spelt = String::from(amount);
            for word in words.iter().rev() {
                if let Some(unit) = self.unit_for(word.unit, row.is_in_si)? {
                    spelt.replace_range(
                        word.span.clone(),
                        &word.respelt(&self.added.version.converter, &unit),
                    );
                }
            }
            let start = definition.rfind(amount).unwrap_or_default();
            definition.replace_range(start..start + amount.len(), &spelt);
        }
        Ok(definition)
    }

    /// A symbol of the list stands for that row's unit, unless the SI has it for another.
    fn unit_for(&mut self, word: &str, is_in_si: bool) -> Result<Option<Unit>, DefineError> {
        if self.unindexed.iter().any(|label| label == word) {
            self.index();
        }
        let listed = match self.symbols.get(word) {
            Some(Meaning::Known(unit)) => unit.clone(),
            Some(Meaning::Added(reference)) => self
                .added
                .version
                .registry()
                .main_scale(*reference)
                .map(Unit::of),
            Some(Meaning::LeftOut(row)) if !(is_in_si && is_of_the_si(word)) => {
                return Err(DefineError::RestsOnRow {
                    word: word.into(),
                    row: *row,
                });
            }
            Some(Meaning::LeftOut(_)) => return self.built_in(word),
            None => {
                let known = self
                    .added
                    .version
                    .converter
                    .reader()
                    .units(word, Preference::Points)
                    .unwrap_or_default();
                match &known[..] {
                    [only] if only.exact_scale().is_some() => Some(only.clone()),
                    _ if known.iter().any(|unit| unit.exact_scale().is_some()) => None,
                    // Without the pascal, a registry might read `Pa` as a prefix and another unit.
                    _ => return self.built_in(word),
                }
            }
        };
        if !self.symbols.contains_key(word) || !is_of_the_si(word) {
            return Ok(listed);
        }
        let of_si = self.built_in(word)?;
        let reference = |unit: &Option<Unit>| {
            self.added
                .version
                .registry()
                .unit_of(unit.as_ref()?.single_scale()?)
        };
        match is_in_si || reference(&listed) == reference(&of_si) {
            true => Ok(of_si),
            false => Err(DefineError::AlsoOfTheSi(word.into())),
        }
    }

    /// Gives a known unit the row's symbol if that is free, and says what there is to say.
    fn remark_on(
        &mut self,
        known: &Known,
        symbol: &str,
    ) -> Result<Option<(Severity, String)>, DefineError> {
        let version = self.added.version.clone();
        let registry = version.registry();
        let name = present::unit(registry, &known.unit);
        let reference = known
            .unit
            .exact_scale()
            .and_then(|scale| registry.unit_of(scale));
        let has_place = self
            .folder
            .layout()
            .provision(Kind::Reference, Field::Symbols)
            == Provision::Stored;
        let meaning = account::meaning(&version, symbol);
        Ok(Some(match (&known.difference, meaning, reference) {
            (Some(difference), ..) => (Severity::Note, difference.to_string()),
            _ if symbol.is_empty() => return Ok(None),
            (_, Some(_), _) if !known.lacks_symbol => return Ok(None),
            (_, Some(other), _) => {
                let other = present::unit(registry, &other);
                (
                    Severity::Warning,
                    format!("{symbol} stands for {other} here, so it is not added to {name}"),
                )
            }
            (_, None, Some(id)) if known.lacks_symbol && has_place => {
                let symbols = [
                    registry[id].get(Field::Symbols).items(),
                    &[Value::text(symbol)],
                ]
                .concat();
                let (field, value) = (Field::Symbols, Value::List(symbols));
                self.apply(&Edit::Set { id, field, value })?;
                self.index();
                (
                    Severity::Note,
                    format!("{symbol} is added as another symbol for {name}"),
                )
            }
            _ => (
                Severity::Note,
                format!("its factor is that of {name}, which {symbol} alone does not settle"),
            ),
        }))
    }

    /// What the built-in registry reads a word as, which is taken from there if it is lacking. None
    /// if it has a prefix, or no one meaning.
    fn built_in(&mut self, word: &str) -> Result<Option<Unit>, DefineError> {
        let builtin = Version::builtin();
        let Some((meant, scale)) =
            built_in_unit(word).and_then(|unit| Some((unit.clone(), unit.single_scale()?)))
        else {
            return Ok(None);
        };
        if take::counterpart(&self.added.version, scale).is_none() {
            self.index();
        }
        if take::counterpart(&self.added.version, scale).is_none() {
            let version = self.added.version.clone();
            let mut additions = Additions::new(&version);
            match take::add(&mut additions, builtin.registry().uid_name(scale)) {
                Err(DefineError::Exists { .. }) => return Ok(None),
                taken => self.added.taken.push(builtin.registry().name(taken?)),
            }
            self.apply(&additions.into_edit())?;
            self.index();
        }
        let plain = meant.exact_scale().filter(|_| meant.own_aspect().is_none());
        Ok(plain
            .and_then(|scale| take::counterpart(&self.added.version, scale))
            .map(Unit::of))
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
