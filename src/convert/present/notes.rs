//! Notes in words.

use std::fmt;

use super::units;
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::route::{self, Plan};
use crate::convert::spell;
use crate::model::{Accuracy, Field};

#[derive(Clone, Debug)]
pub struct WordedNote {
    pub text: String,
    pub is_warning: bool,
}

pub fn notes(reader: &Reader, plan: &Plan) -> Vec<WordedNote> {
    plan.notes
        .iter()
        .map(|own| WordedNote {
            text: note(reader, own),
            is_warning: own.is_warning(),
        })
        .collect()
}

pub fn note(reader: &Reader, note: &Note) -> String {
    let registry = reader.registry();
    let name = |id: &_| registry.name(*id);
    match note {
        Note::RestsOn {
            entry,
            accuracy: Accuracy::Measured,
        } => {
            let size = match route::relative_uncertainty(registry, *entry) {
                Some(relative) => format!("a relative uncertainty of {}", relative.rounded(2)),
                None => "an uncertainty of its own".into(),
            };
            format!(
                "{} rests on a measured value, which has {size}.",
                name(entry)
            )
        }
        Note::RestsOn {
            entry,
            accuracy: Accuracy::Conventional,
        } => format!("{} rests on a conventional value.", name(entry)),
        Note::LeapSecondsIgnored => {
            "Times are UTC, and every day counts as 86,400 s: leap seconds are left out.".into()
        }
        Note::ReadAs(text) => format!("Read as {text}."),
        Note::HoldsUnder(aspects) => {
            format!(
                "The result is the same as {}.",
                aspects
                    .iter()
                    .map(name)
                    .collect::<Vec<_>>()
                    .join(" and as ")
            )
        }
        Note::Conditional(cast) => format!(
            "This holds only {}.",
            registry[*cast].text(Field::Condition)
        ),
        Note::BelowTrueZero(unit) => {
            format!(
                "A value is below 0 {}. Only a difference can be that low.",
                spell::unit(reader, unit)
            )
        }
        Note::SuggestedAspect { aspect, relation } => {
            format!("Suggested aspect: {} ({}).", name(aspect), name(relation))
        }
        Note::UnregisteredWord(word) => {
            format!("“{word}” is not in the registry, and counts as a base unit of its own.")
        }
        Note::OutsideRange { value, range } => {
            format!("{value} is outside the range of the scale, which is {range}.")
        }
        Note::AngleDropped(unit) => {
            format!("An angle was dropped: each {} now counts as 1.", name(unit))
        }
        Note::AngleCountsAsOne(unit) => {
            format!("In this product, each {} counts as 1.", name(unit))
        }
        Note::LikeInputs(text) => format!(
            "{text} is written twice, and counts as two independent values. If it is one, give it \
             a name: x = {text}; …"
        ),
        Note::UncertaintyDropped => {
            "This kind of result cannot show the uncertainty, which is left out.".into()
        }
        Note::TakenAsRadians => "A plain number is taken as an angle in radians.".into(),
        Note::NameHidesUnit { name, unit } => format!(
            "“{name}” is read as the name, and not as the {}.",
            units::unit(registry, unit)
        ),
        Note::UnusedName(name) => format!("“{name}” is defined, but is not used."),
        Note::AnnotationsIgnored => {
            "The two codes differ in what they have in braces, which counts as 1.".into()
        }
        Note::AngleAdded => "An angle was brought in that the source does not have.".into(),
        Note::NotExpressed { scale, aspect } => {
            format!(
                "{} is not registered as expressing {}.",
                registry.short_name(*scale),
                name(aspect)
            )
        }
    }
}

impl fmt::Display for WordedNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}",
            if self.is_warning { "warning" } else { "note" },
            self.text
        )
    }
}
