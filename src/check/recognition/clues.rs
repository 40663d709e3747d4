//! What each of a unit's labels says that it is, and what they come to together.

use super::factor::Qualified;
use super::reading::UnitReading;
use super::vocabulary::Vocabulary;
use super::{REJECTED, name, symbol, ucum};
use crate::model::{Dimensions, Entry, EntryId, Field, Registry, ScaleType};
use crate::sorting::Arrange;

/// What comes before the name of the unit in an address of the SI Reference Point.
const UNIT_PATH: &str = "/SI/units/";

/// The fields of a reference that clues are read from.
const LABELS: [Field; 6] = [
    Field::DefinedAs,
    Field::Uid,
    Field::UcumCode,
    Field::Name,
    Field::Url,
    Field::Symbol,
];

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
    /// Whether a qualifier may name a variant that has no definition.
    is_open: bool,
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
        // A register may put the bel on a ratio scale, and its symbol is the byte's too.
        let is_level = vocabulary
            .definitions
            .names_a_level(reference.text(Field::Name));
        if !has_size
            || is_level
            || registry.has_own_symbol(scale)
            || reference.text(Field::DefinedAs).trim() == REJECTED
        {
            return None;
        }
        let (clues, is_open) = gather(vocabulary, registry, reference, &registry[scale]);
        let conclusive = clues.first()?.kind <= ClueKind::Uuid;
        let heard = if conclusive { &clues[..1] } else { &clues[..] };
        let mut identifications = Vec::<Identification>::new();
        for reading in heard.iter().flat_map(|clue| &clue.readings) {
            if !identifications
                .iter()
                .any(|own| own.dimensions == reading.dimensions)
            {
                let mut identification = Identification::of(heard, &reading.dimensions);
                identification.is_open = !conclusive && is_open;
                identification.is_certain &=
                    conclusive || identification.clues.len() > 1 && !is_open;
                identifications.push(identification);
            }
        }
        // Beside the name “metre”, the symbol `m` is not that of the electron mass.
        if identifications.iter().any(|own| !own.is_guess) {
            let readings = || heard.iter().flat_map(|clue| &clue.readings);
            identifications.retain(|own| {
                !own.is_guess
                    || readings().any(|other| other.is_usual && other.dimensions == own.dimensions)
            });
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
            is_open: false,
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
        candidates.arrange_by_key(|own| !own.is_usual);
        identification.is_certain &= candidates.iter().filter(|own| own.is_usual).count() == 1;
        identification
    }

    fn hear(&mut self, clue: &Clue, readings: &[&UnitReading]) {
        let is_allowed = |own: &UnitReading| readings.iter().any(|other| other.is_like(own));
        let is_usual = |own: &UnitReading| {
            let mut usual = readings.iter().filter(|other| other.is_usual);
            usual.any(|other| other.is_like(own))
        };
        if !self.candidates.iter().any(is_allowed) {
            // The first clue, or one at odds with those before it.
            self.is_certain &= self.candidates.is_empty();
            for &reading in readings {
                if !self.candidates.iter().any(|own| own.is_like(reading)) {
                    self.candidates
                        .push(UnitReading::clone(reading).unvouched());
                }
            }
        } else if clue.vouches {
            self.candidates.retain(is_allowed);
        } else {
            self.lean(is_allowed, is_usual);
        }
        for candidate in &mut self.candidates {
            candidate.is_usual |= clue.vouches && is_usual(candidate);
        }
        self.is_guess &= !clue.vouches;
        self.clues.push(clue.kind);
    }

    /// A bare symbol rules nothing out, since `gpm` is also written for imperial gallons. But it
    /// can say which is usual: “horsepower” with `PS` is the metric one.
    fn lean(
        &mut self,
        is_allowed: impl Fn(&UnitReading) -> bool,
        is_usual: impl Fn(&UnitReading) -> bool,
    ) {
        let mut usual = self.candidates.iter().filter(|own| own.is_usual);
        let overrules =
            !self.is_guess && !usual.any(&is_usual) && self.candidates.iter().any(&is_usual);
        let narrows = |own: &UnitReading| own.is_usual && is_allowed(own);
        if overrules {
            self.is_certain = false;
            for candidate in &mut self.candidates {
                candidate.is_usual = is_usual(candidate);
            }
        } else if self.candidates.iter().any(narrows) {
            for candidate in &mut self.candidates {
                candidate.is_usual = narrows(candidate);
            }
        }
    }

    pub fn is_conclusive(&self) -> bool {
        self.clues[0] <= ClueKind::Uuid
    }

    /// Whether the unit could as well be a variant that has no definition, so that fitting one
    /// that has confirms nothing.
    pub fn is_vague(&self) -> bool {
        self.is_open || self.is_guess && self.candidates.len() > 1
    }

    /// The candidates that a value is expected to fit: the usual ones, or else all.
    pub fn favourites(&self) -> &[UnitReading] {
        match self.candidates.partition_point(|own| own.is_usual) {
            0 => &self.candidates,
            count => &self.candidates[..count],
        }
    }
}

/// The clues, and whether a label may name a variant that has no definition.
fn gather(
    vocabulary: &Vocabulary<'_>,
    registry: &Registry,
    reference: &Entry,
    scale: &Entry,
) -> (Vec<Clue>, bool) {
    let (mut clues, mut is_open) = (Vec::new(), false);
    let mut add = |kind, text: &str, (readings, qualified): (Vec<UnitReading>, Qualified)| {
        // An identifier's underscores part words of any kind, not just subscripts.
        is_open |= qualified.has_unknown && kind != ClueKind::Identifier;
        // The digit that ends an identifier may be a serial number as well as a power.
        let is_telling = match kind {
            ClueKind::Identifier => UnitReading::has_several_parts,
            _ => UnitReading::is_compound,
        };
        let is_bare = !qualified.has_chosen && !readings.iter().any(is_telling);
        if !readings.is_empty() || kind == ClueKind::Confirmation {
            clues.push(Clue {
                kind,
                text: text.into(),
                readings,
                vouches: !(is_bare && kind >= ClueKind::Identifier),
            });
        }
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
    let by_uuid = UnitReading::of_units(vocabulary, &vocabulary.with_uuid_of(reference, scale));
    let is_settled =
        !by_uuid.is_empty() && has_labels_of_its_definition(vocabulary, registry, reference);
    add(ClueKind::Uuid, identifier, (by_uuid, Qualified::default()));
    if is_settled {
        return (clues, is_open);
    }
    add(ClueKind::UcumCode, code, ucum::read(vocabulary, code));
    // In “newton per metre (metre)”, written `N.m-1.(m)`, the brackets hold a factor and no qualifier.
    if !(own_name.ends_with(')') && own_symbol.ends_with(')') && own_symbol.contains(".(")) {
        add(ClueKind::Name, own_name, name::read(vocabulary, own_name));
    }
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
    (clues, is_open)
}

/// Such labels have been held against each other in the defining registry, and tell nothing new.
fn has_labels_of_its_definition(
    vocabulary: &Vocabulary<'_>,
    registry: &Registry,
    reference: &Entry,
) -> bool {
    let defining = vocabulary.definitions.registry();
    let twin = reference.uid().and_then(|uid| defining.by_uuid(uid.uuid));
    let is_alike = |twin: EntryId| {
        let mut fields = LABELS.into_iter();
        fields.all(|field| defining[twin].get(field) == reference.get(field))
    };
    !std::ptr::eq(registry, defining) && twin.is_some_and(is_alike)
}

/// As a name, or else as a symbol.
fn read_either(vocabulary: &Vocabulary<'_>, text: &str) -> (Vec<UnitReading>, Qualified) {
    let is_wordy = text.chars().all(|c| c.is_alphabetic() || c == '_');
    match is_wordy.then(|| name::read(vocabulary, text)) {
        Some((readings, qualified)) if !readings.is_empty() => (readings, qualified),
        _ => symbol::read(vocabulary, text),
    }
}
