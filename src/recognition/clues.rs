//! What each of a unit's labels says that it is, and what they come to together.

use super::REJECTED;
use super::label::{self, Label, Script};
use super::reading::UnitReading;
use super::vocabulary::Vocabulary;
use crate::convert::UnitSyntax;
use crate::model::{Dimensions, Entry, EntryId, Field, Registry, ScaleType};
use crate::sorting::Arrange;

/// What comes before the unit in an address of the SI Reference Point.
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
        let Clues {
            clues,
            has_unread_label,
        } = gather(vocabulary, registry, reference, &registry[scale]);
        let conclusive = clues.first()?.kind <= ClueKind::Uuid;
        let heard = if conclusive { &clues[..1] } else { &clues[..] };
        let mut identifications = Vec::<Identification>::new();
        for reading in heard.iter().flat_map(|clue| &clue.readings) {
            if !identifications
                .iter()
                .any(|own| own.dimensions == reading.dimensions)
            {
                let mut identification = Identification::of(heard, &reading.dimensions);
                let is_independent = |kind: &&ClueKind| **kind != ClueKind::Identifier;
                let witnesses = identification.clues.iter().filter(is_independent).count();
                identification.is_certain &= conclusive
                    || witnesses > 1
                        && !has_unread_label
                        && identification.candidates[0].is_built_in(vocabulary);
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
        // Labels of other dimensions are more often misread than mistaken, unless they are plain.
        let are_related = |a: &UnitReading, b: &UnitReading| {
            let is_si = a.is_of_the_si(vocabulary);
            let is_plain = match (a.lone(), b.lone()) {
                (Some(named), Some(other)) => {
                    a.is_akin_to(b, vocabulary)
                        || is_si && named.prefix.is_none() && other.prefix.is_none()
                }
                (None, None) => is_si && b.is_of_the_si(vocabulary),
                _ => false,
            };
            b.is_usual
                && !a.has_own_unit(vocabulary)
                && !b.has_own_unit(vocabulary)
                && (a.dimensions == b.dimensions || is_plain)
        };
        let contradicts = |other: &&Clue| {
            let is_code =
                |clue: &Clue| clue.kind < ClueKind::Name || clue.kind == ClueKind::Identifier;
            // The last letter of an identifier is as likely a serial as a symbol.
            let is_chance = other.kind == ClueKind::Identifier && !other.vouches;
            !is_chance
                && !pairs(other, &UnitReading::is_like)
                && (other.vouches && (is_code(first) || is_code(other))
                    || pairs(other, &are_related))
        };
        let divisions = first
            .text
            .split(' ')
            .filter(|word| ["per", "reciprocal"].contains(&&*word.to_lowercase()));
        // Nothing shows how “per” after “per” is to be bracketed.
        if first.kind == ClueKind::Name
            && divisions.count() > 1
            && !first.readings[0].is_of_the_si(vocabulary)
        {
            return None;
        }
        let other = others
            .iter()
            .find(contradicts)
            // The curator has seen the labels, and decided.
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
                    let mut candidate = reading.clone();
                    candidate.is_usual = false;
                    self.candidates.push(candidate);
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
        self.is_guess && self.candidates.len() > 1
    }

    /// The candidates that a value is expected to fit: the usual ones, or else all.
    pub fn favourites(&self) -> &[UnitReading] {
        match self.candidates.partition_point(|own| own.is_usual) {
            0 => &self.candidates,
            count => &self.candidates[..count],
        }
    }
}

#[derive(Default)]
struct Clues {
    clues: Vec<Clue>,
    /// Whether a name, a symbol or a code was not understood in full.
    has_unread_label: bool,
}

impl Clues {
    fn add(&mut self, kind: ClueKind, text: &str, label: Label) {
        let Label {
            mut readings,
            has_chosen,
            ..
        } = label;
        if label.is_far_fetched && kind != ClueKind::Confirmation {
            let earlier = || self.clues.iter().flat_map(|clue| &clue.readings);
            readings.retain(|own| earlier().any(|other| other.is_like(own)));
        }
        let is_label = matches!(kind, ClueKind::UcumCode | ClueKind::Name | ClueKind::Symbol);
        self.has_unread_label |= is_label && readings.is_empty() && !text.is_empty();
        // The digit that ends an identifier may be a serial number as well as a power.
        let is_telling = match kind {
            ClueKind::Identifier => UnitReading::has_several_parts,
            _ => UnitReading::is_compound,
        };
        let vouches = kind < ClueKind::Identifier || has_chosen || readings.iter().any(is_telling);
        if !readings.is_empty() || kind == ClueKind::Confirmation {
            self.clues.push(Clue {
                kind,
                text: text.into(),
                readings,
                vouches,
            });
        }
    }
}

fn gather(
    vocabulary: &Vocabulary<'_>,
    registry: &Registry,
    reference: &Entry,
    scale: &Entry,
) -> Clues {
    let mut found = Clues::default();
    let [confirmed, code, name, symbol] = [
        Field::DefinedAs,
        Field::UcumCode,
        Field::Name,
        Field::Symbol,
    ]
    .map(|field| reference.text(field).trim());
    if !confirmed.is_empty() {
        found.add(
            ClueKind::Confirmation,
            confirmed,
            label::read(vocabulary, confirmed, Script::Exact),
        );
    }
    let identifier = reference.uid().map_or("", |uid| &uid.name);
    let readings = UnitReading::of_units(vocabulary, vocabulary.with_uuid_of(reference, scale));
    let is_settled =
        !readings.is_empty() && has_labels_of_its_definition(vocabulary, registry, reference);
    found.add(
        ClueKind::Uuid,
        identifier,
        Label {
            readings,
            ..Label::default()
        },
    );
    if is_settled {
        return found;
    }
    let of_code = label::read_code(vocabulary, UnitSyntax::Ucum, code);
    // A name that only repeats the symbol is no second clue, nor an identifier made from either.
    let is_repeat = squeezed(name) == squeezed(symbol) && name.is_ascii();
    let (of_name, of_symbol) = (
        read_either(vocabulary, name),
        label::read(vocabulary, symbol, Script::Symbol),
    );
    // “Irish mile” may be no mile that is defined, whatever its symbol is, and so may `mi (Irish)`.
    let is_unknown_variant = of_code.is_partly_understood
        || of_name.is_partly_understood
        || of_symbol.is_partly_understood && of_symbol.has_unknown_bracket && !of_name.has_chosen;
    let is_plain = |own: &UnitReading| own.is_compound() && own.is_of_the_si(vocabulary);
    found.add(ClueKind::UcumCode, code, of_code);
    let has_name = !of_name.readings.is_empty();
    found.add(ClueKind::Name, name, of_name);
    let address = reference.text(Field::Url);
    if address.contains(UNIT_PATH) {
        found.add(
            ClueKind::Source,
            address,
            label::read_code(vocabulary, UnitSyntax::Ordinary, address),
        );
    }
    if is_unknown_variant {
        found.has_unread_label = true;
        found.clues.retain(|clue| clue.kind != ClueKind::Name);
        if of_symbol.readings.first().is_some_and(is_plain) {
            found.add(ClueKind::Symbol, symbol, of_symbol);
        }
        return found;
    }
    // An identifier starts with its system or family.
    if let Some((_, rest)) = identifier.split_once('_')
        && rest != symbol
        && (name.is_empty() || !squeezed(rest).contains(&squeezed(name)))
    {
        found.add(
            ClueKind::Identifier,
            identifier,
            read_either(vocabulary, rest),
        );
    }
    if !(is_repeat && has_name) {
        found.add(ClueKind::Symbol, symbol, of_symbol);
    }
    found
}

/// Only the letters and digits that an identifier would keep.
fn squeezed(text: &str) -> String {
    let kept = text.chars().filter(char::is_ascii_alphanumeric);
    kept.map(|c| c.to_ascii_lowercase()).collect()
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
fn read_either(vocabulary: &Vocabulary<'_>, text: &str) -> Label {
    let has_operators =
        !text.contains(' ') && text.contains(|c: char| c.is_numeric() || "./·{".contains(c));
    let label = label::read(
        vocabulary,
        text,
        if has_operators {
            Script::Symbol
        } else {
            Script::Name
        },
    );
    // A short word that is no name may be a symbol, as in `si_Pa`.
    if label.readings.is_empty() && (text.len() <= 3 || text.contains('_')) {
        return label::read(vocabulary, text, Script::Symbol);
    }
    label
}
