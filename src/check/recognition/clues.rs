//! What each of a unit's labels says that it is, and what they come to together.

use super::factor::Qualified;
use super::reading::UnitReading;
use super::vocabulary::Vocabulary;
use super::{REJECTED, name, symbol};
use crate::model::{Dimensions, Entry, EntryId, Field, Registry, ScaleType};

/// What comes before the name of the unit in an address of the SI Reference Point.
const UNIT_PATH: &str = "/SI/units/";

/// From the weightiest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ClueKind {
    /// The curator's word.
    Confirmation,
    Uuid,
    UcumCode,
    Name,
    Source,
    Identifier,
    Symbol,
}

pub struct Clue {
    pub kind: ClueKind,
    pub text: String,
    pub readings: Vec<UnitReading>,
    /// A bare symbol does not: a few letters can stand for anything in a local registry.
    pub vouches: bool,
}

pub struct Recognition {
    /// The weightiest first. Each has a reading, unless it is a confirmation that cannot be read.
    pub clues: Vec<Clue>,
    /// One for each dimension that a clue allows.
    pub identifications: Vec<Identification>,
}

/// What a unit is if it has some dimensions.
pub struct Identification {
    pub dimensions: Dimensions,
    /// The usual ones first. It is never empty.
    pub candidates: Vec<UnitReading>,
    pub clues: Vec<ClueKind>,
    /// Whether the first candidate is beyond doubt what the labels mean.
    pub is_certain: bool,
    /// Whether no clue vouches for it.
    pub is_guess: bool,
}

impl Recognition {
    pub(super) fn of(
        vocabulary: &Vocabulary<'_>,
        registry: &Registry,
        scale: EntryId,
    ) -> Option<Self> {
        let own = registry.scale(scale)?;
        let reference = &registry[own.reference?];
        let has_size = matches!(
            own.scale_type?,
            ScaleType::Ratio | ScaleType::Interval | ScaleType::Bounded
        );
        if !has_size || reference.text(Field::DefinedAs).trim() == REJECTED {
            return None;
        }
        let (clues, qualified) = gather(vocabulary, reference, &registry[scale]);
        let conclusive = clues.first()?.kind <= ClueKind::Uuid;
        let heard = if conclusive { &clues[..1] } else { &clues[..] };
        let mut identifications = Vec::<Identification>::new();
        for reading in heard.iter().flat_map(|clue| &clue.readings) {
            if !identifications
                .iter()
                .any(|own| own.dimensions == reading.dimensions)
            {
                let mut identification = Identification::of(heard, &reading.dimensions);
                let is_open = qualified.has_unknown && !qualified.has_chosen;
                identification.is_certain &=
                    conclusive || identification.clues.len() > 1 && !is_open;
                identifications.push(identification);
            }
        }
        Some(Self {
            clues,
            identifications,
        })
    }

    /// A clue that shares no reading with a weightier one, though it is no chance likeness.
    pub fn contradiction(&self, vocabulary: &Vocabulary<'_>) -> Option<[&Clue; 2]> {
        let (first, others) = self.clues.split_first()?;
        let pairs = |other: &'_ Clue, test: &dyn Fn(&UnitReading, &UnitReading) -> bool| {
            first
                .readings
                .iter()
                .any(|a| other.readings.iter().any(|b| test(a, b)))
        };
        let are_related = |a: &UnitReading, b: &UnitReading| {
            b.is_usual && (a.dimensions == b.dimensions || a.is_akin_to(b, vocabulary))
        };
        let contradicts = |other: &&Clue| {
            !pairs(other, &UnitReading::is_like) && (other.vouches || pairs(other, &are_related))
        };
        // The curator has seen the labels, and decided.
        let other = others
            .iter()
            .find(contradicts)
            .filter(|_| first.kind != ClueKind::Confirmation)
            .filter(|other| first.vouches || other.vouches)?;
        Some([first, other])
    }
}

impl Identification {
    fn of(clues: &[Clue], dimensions: &Dimensions) -> Self {
        let mut identification = Self {
            dimensions: dimensions.clone(),
            candidates: Vec::new(),
            clues: Vec::new(),
            is_certain: true,
            is_guess: true,
        };
        for clue in clues {
            let readings = clue
                .readings
                .iter()
                .filter(|own| own.dimensions == *dimensions);
            let readings: Vec<_> = readings.collect();
            if readings.is_empty() {
                identification.is_certain &= !clue.vouches;
            } else {
                identification.hear(clue, &readings);
            }
        }
        let candidates = &mut identification.candidates;
        candidates.sort_by_key(|own| !own.is_usual);
        identification.is_certain &= candidates.iter().filter(|own| own.is_usual).count() == 1;
        identification
    }

    fn hear(&mut self, clue: &Clue, readings: &[&UnitReading]) {
        let is_allowed = |own: &UnitReading| readings.iter().any(|other| other.is_like(own));
        if self.candidates.iter().any(is_allowed) {
            self.candidates.retain(is_allowed);
        } else {
            // The first clue, or one at odds with those before it.
            self.is_certain &= self.candidates.is_empty();
            for &reading in readings {
                if !self.candidates.iter().any(|own| own.is_like(reading)) {
                    self.candidates
                        .push(UnitReading::clone(reading).unvouched());
                }
            }
        }
        for candidate in &mut self.candidates {
            let is_usual = |own: &&UnitReading| own.is_usual && own.is_like(candidate);
            candidate.is_usual |= clue.vouches && readings.iter().any(is_usual);
        }
        self.is_guess &= !clue.vouches;
        self.clues.push(clue.kind);
    }

    /// The candidates that a value is expected to fit: the usual ones, or else all.
    pub fn favourites(&self) -> &[UnitReading] {
        match self.candidates.partition_point(|own| own.is_usual) {
            0 => &self.candidates,
            count => &self.candidates[..count],
        }
    }
}

fn gather(vocabulary: &Vocabulary<'_>, reference: &Entry, scale: &Entry) -> (Vec<Clue>, Qualified) {
    let (mut clues, mut all_qualifiers) = (Vec::new(), Qualified::default());
    let mut add = |kind, text: &str, (readings, qualified): (Vec<UnitReading>, Qualified)| {
        all_qualifiers.has_chosen |= qualified.has_chosen && !qualified.has_unknown;
        all_qualifiers.has_unknown |= qualified.has_unknown;
        let is_bare = !qualified.has_chosen && !readings.iter().any(UnitReading::is_compound);
        if !readings.is_empty() || kind == ClueKind::Confirmation {
            clues.push(Clue {
                kind,
                text: text.into(),
                readings,
                vouches: !(is_bare && kind >= ClueKind::Identifier),
            });
        }
    };
    let outright = |units: &[_]| {
        (
            UnitReading::of_units(vocabulary, units),
            Qualified::default(),
        )
    };
    let [confirmed, code, own_name, own_symbol] = [
        Field::DefinedAs,
        Field::UcumCode,
        Field::Name,
        Field::Symbol,
    ]
    .map(|field| reference.text(field).trim());
    if !confirmed.is_empty() {
        let readings = symbol::read_exactly(vocabulary, confirmed);
        add(
            ClueKind::Confirmation,
            confirmed,
            (readings, Qualified::default()),
        );
    }
    let identifier = reference.uid().map_or("", |uid| &uid.name);
    add(
        ClueKind::Uuid,
        identifier,
        outright(&vocabulary.with_uuid_of(reference, scale)),
    );
    add(
        ClueKind::UcumCode,
        code,
        outright(vocabulary.with_ucum_code(code)),
    );
    add(ClueKind::Name, own_name, name::read(vocabulary, own_name));
    let address = reference.text(Field::Url);
    if let Some((_, last)) = address.split_once(UNIT_PATH) {
        add(ClueKind::Source, address, read_either(vocabulary, last));
    }
    // An identifier starts with its system or family, and often only repeats another label.
    if let Some((_, rest)) = identifier.split_once('_')
        && rest != own_symbol
        && !rest.replace('_', " ").eq_ignore_ascii_case(own_name)
    {
        add(
            ClueKind::Identifier,
            identifier,
            read_either(vocabulary, rest),
        );
    }
    add(
        ClueKind::Symbol,
        own_symbol,
        symbol::read(vocabulary, own_symbol),
    );
    (clues, all_qualifiers)
}

/// As a name, or else as a symbol.
fn read_either(vocabulary: &Vocabulary<'_>, text: &str) -> (Vec<UnitReading>, Qualified) {
    let is_wordy = text.chars().all(|c| c.is_alphabetic() || c == '_');
    match is_wordy.then(|| name::read(vocabulary, text)) {
        Some((readings, qualified)) if !readings.is_empty() => (readings, qualified),
        _ => symbol::read(vocabulary, text),
    }
}
