//! Units and aspects as text that reads back as the same thing.

use num_rational::Rational32;
use num_traits::{One, Signed};

use super::read::{Preference, Reader, choose_scales, fold_symbol};
use super::time;
use super::unit::{Base, Count, Origin, Term, Unit};
use crate::model::{EntryId, Field};
use crate::number::script::exponent_suffix;

/// A unit in symbols, with identifiers only where a symbol would be read as something else.
pub fn unit(reader: &Reader, unit: &Unit) -> String {
    let mut plain = unit.clone();
    plain.aspect = None;
    for term in plain.terms.iter_mut().filter(|term| !term.is_qualified) {
        term.aspect = None;
    }
    with_aspects(reader, &plain)
}

/// With an aspect too for each unit that is an angle on one scale and a count on another, for a
/// mark that units share, and for a prefixed point, which could be a difference.
pub fn explicit(reader: &Reader, unit: &Unit) -> String {
    let (network, mut unit) = (reader.network(), unit.clone());
    let is_lone = !unit.is_compound();
    for term in &mut unit.terms {
        let is_open = |&scale: &EntryId| {
            let is_prefixed_point = is_lone
                && term.prefix.is_some()
                && network.differences.scale_for(scale).is_some()
                && !network.differences.is_scale(scale);
            network.other_ratio_scale(scale).is_some() || is_prefixed_point
        };
        if let Some(scale) = term
            .scale()
            .filter(|scale| is_open(scale) || is_shared_mark(reader, *scale))
        {
            term.aspect = term.aspect.or(network.aspects_of(scale).first().copied());
        }
    }
    with_aspects(reader, &unit)
}

/// Whether a scale's symbol is a mark such as ′, which is read as the foot too.
fn is_shared_mark(reader: &Reader, scale: EntryId) -> bool {
    let symbol = reader.registry().symbol(scale);
    !symbol.contains(char::is_alphabetic) && reader.meanings(&symbol).len() > 1
}

/// Whether a unit has no number in it but a divisor such as that of `L/100 km`.
pub fn can_spell(unit: &Unit) -> bool {
    unit.terms
        .iter()
        .enumerate()
        .all(|(index, term)| match term.count() {
            Some(count) => {
                let divides_unit = unit
                    .terms
                    .get(index + 1)
                    .is_some_and(|next| next.exponent.is_negative());
                count != Count::Pi && term.exponent == (-1).into() && divides_unit
            }
            None => true,
        })
}

/// With each aspect that the unit has.
fn with_aspects(reader: &Reader, unit: &Unit) -> String {
    match &unit.origin {
        Origin::Own if let Some(whole) = unit.aspect => {
            format!("({})<{}>", product(reader, unit), aspect(reader, whole))
        }
        Origin::Own => product(reader, unit),
        Origin::Since(instant) => {
            format!(
                "{} since {}",
                product(reader, unit),
                time::format(instant).unwrap_or_default()
            )
        }
        Origin::Calendar => time::CALENDAR.into(),
    }
}

/// An aspect's name, or its identifier if the name is not its alone.
pub fn aspect(reader: &Reader, aspect: EntryId) -> String {
    let name = reader.registry().name(aspect);
    match reader.aspect(&name) {
        Ok(Some(found)) if found == aspect => name,
        _ => reader.registry().uid_name(aspect).into(),
    }
}

/// With a solidus if all the negative powers come last.
fn product(reader: &Reader, unit: &Unit) -> String {
    let join = |terms: &[Term], sign: i32| powers(reader, terms, sign, !unit.is_compound());
    let above = unit
        .terms
        .iter()
        .take_while(|term| !term.exponent.is_negative())
        .count();
    let (top, bottom) = unit.terms.split_at(above);
    if (top.is_empty() && !unit.has_count())
        || bottom.is_empty()
        || !bottom.iter().all(|term| term.exponent.is_negative())
    {
        join(&unit.terms, 1)
    } else if bottom.len() == 1 {
        format!("{}/{}", join(top, 1), join(bottom, -1))
    } else {
        format!("{}/({})", join(top, 1), join(bottom, -1))
    }
}

/// Some of a compound's terms, as they are written within it.
pub fn terms(reader: &Reader, terms: &[Term]) -> String {
    powers(reader, terms, 1, false)
}

fn powers(reader: &Reader, terms: &[Term], sign: i32, is_lone: bool) -> String {
    let with_joint = |term: &Term| {
        let joint = if matches!(term.base, Base::Count(_)) {
            " "
        } else {
            "·"
        };
        power(reader, term, term.exponent * sign, is_lone) + joint
    };
    terms
        .iter()
        .map(with_joint)
        .collect::<String>()
        .trim_end_matches('·')
        .to_owned()
}

fn power(reader: &Reader, term: &Term, exponent: Rational32, is_lone: bool) -> String {
    let base = match &term.base {
        Base::Word(word) => word.to_string(),
        Base::Count(count) => count.number().to_string(),
        Base::Scale(scale) => TermSpelling::new(reader, term, *scale, is_lone).text(),
    };
    let written = |id: EntryId| match reader.registry()[id].texts(Field::Qualifiers).next() {
        Some(mark) if term.is_qualified => format!("({mark})"),
        _ => format!("<{}>", aspect(reader, id)),
    };
    let aspect = term.aspect.map(written).unwrap_or_default();
    format!("{base}{aspect}{}", exponent_suffix(exponent))
}

/// The search for a word that stands for one term's scale and prefix.
struct TermSpelling<'a> {
    reader: &'a Reader,
    term: &'a Term,
    scale: EntryId,
    /// The scale's main symbol, without the prefix.
    symbol: String,
    is_lone: bool,
}

impl<'a> TermSpelling<'a> {
    fn new(reader: &'a Reader, term: &'a Term, scale: EntryId, is_lone: bool) -> Self {
        let symbol = fold_symbol(&reader.registry().symbol(scale)).to_string();
        Self {
            reader,
            term,
            scale,
            symbol,
            is_lone,
        }
    }

    fn text(&self) -> String {
        if self.symbol == "1" && self.is_lone && self.is_read_as_whole() {
            return self.symbol.clone();
        }
        for word in self.words() {
            if self.reads_back(&word, Preference::differences_if(!self.is_lone)) {
                return word;
            }
            if self.reads_back(&word, Preference::Differences) {
                return format!("Δ{word}");
            }
        }
        let is_bare = self.term.aspect.is_none();
        if self.term.prefix.is_some() {
            self.prefixed(&self.symbol)
        } else if is_bare && self.is_lone && self.term.exponent.is_one() && self.is_read_as_whole()
        {
            self.symbol.clone()
        } else if is_bare && !self.is_lone && self.reader.symbol_terms(self.scale).is_some() {
            format!("({})", self.symbol)
        } else {
            format!("\"{}\"", self.reader.registry().uid_name(self.scale))
        }
    }

    /// The symbols of the scale and of its reference, and then the name.
    fn words(&self) -> Vec<String> {
        let registry = self.reader.registry();
        let reference = registry.label_bearer(self.scale).unwrap_or(self.scale);
        let mut words = vec![self.prefixed(&self.symbol)];
        for id in [self.scale, reference] {
            words.extend(
                registry[id]
                    .texts(Field::Symbols)
                    .map(|symbol| self.prefixed(symbol)),
            );
        }
        let prefix = self.term.prefix.as_ref().map_or("", |prefix| &prefix.name);
        let name = format!("{prefix}{}", registry.name(reference));
        if name.chars().all(|c| c.is_alphabetic() || c == ' ') {
            words.push(name);
        }
        words
    }

    fn prefixed(&self, symbol: &str) -> String {
        let prefix = self
            .term
            .prefix
            .as_ref()
            .map_or("", |prefix| &prefix.symbol);
        format!("{prefix}{symbol}")
    }

    fn reads_back(&self, word: &str, preference: Preference) -> bool {
        let (registry, meanings) = (self.reader.registry(), self.reader.meanings(word));
        let chosen = choose_scales(registry, &meanings, preference);
        let Some((first, others)) = chosen.split_first() else {
            return false;
        };
        // A shared symbol will do only if it is the main symbol of this unit alone.
        let is_main = word == self.prefixed(&self.symbol);
        let has_rival = others
            .iter()
            .any(|other| !is_main || fold_symbol(&registry.symbol(other.scale)) == self.symbol);
        let other_scale = self.reader.network().other_ratio_scale(first.scale);
        (first.scale == self.scale || other_scale == Some(self.scale))
            && first.meaning.prefix == self.term.prefix
            && !has_rival
    }

    /// Whether the symbol, as a whole expression, stands for this scale and no other.
    fn is_read_as_whole(&self) -> bool {
        let units = self
            .reader
            .units(&self.symbol, Preference::Differences)
            .unwrap_or_default();
        matches!(&units[..], [only] if only.single_scale() == Some(self.scale))
    }
}
