//! Notes in words.

use std::fmt;

use super::budget;
use super::units::{self, aspect_choice};
use crate::convert::answer::AspectChoice;
use crate::convert::note::Note;
use crate::convert::read::{Reader, near_units};
use crate::convert::route::{self, Plan};
use crate::convert::spell;
use crate::model::{Accuracy, Field};
use crate::number::Style;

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
        Note::OtherReading { text, token, unit } => {
            let value = token.display(Style::digits(10), str::to_owned);
            format!(
                "It could also be read as {text}, which gives {value} {}.",
                spell::unit(reader, unit)
            )
        }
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
        Note::UnlikeFractions { from, to } => format!(
            "{} and {} are fractions of different quantities. Only their numbers were equated.",
            spell::unit(reader, from),
            spell::unit(reader, to)
        ),
        Note::SuggestedAspect { aspect, relation } => {
            format!("Suggested aspect: {} ({}).", name(aspect), name(relation))
        }
        Note::UnregisteredWord(word) => {
            let near = near_units(reader, word)
                .first()
                .map(|near| format!(" Did you mean {near}?"))
                .unwrap_or_default();
            format!("“{word}” is not in the registry, and counts as a base unit of its own.{near}")
        }
        Note::OutsideRange { value, range } => {
            format!("{value} is outside the range of the scale, which is {range}.")
        }
        Note::AngleDropped(unit) => {
            format!("An angle was dropped: each {} now counts as 1.", name(unit))
        }
        Note::NotLinear { estimate, unit } => {
            let effect = match estimate {
                Some(own) => format!(
                    "the next terms make the standard uncertainty about {} {}",
                    own.rounded(2),
                    budget::spread_symbol(reader, unit)
                ),
                None => "within two standard uncertainties of an input there is no result".into(),
            };
            format!("First order is not enough here: {}.", effect.trim_end())
        }
        Note::LikeInputs(text) => format!(
            "{text} is written twice, and counts as two independent values. If it is one, give it \
             a name: x = {text}; …"
        ),
        Note::UncertaintyDropped => {
            "This kind of result cannot show the uncertainty, which is left out.".into()
        }
        Note::TakenAsRadians { is_doubtful: false } => {
            "A plain number is taken as an angle in radians.".into()
        }
        Note::TakenAsRadians { is_doubtful: true } => {
            "A plain number is taken as an angle in radians. For degrees, write ° after it.".into()
        }
        Note::NameHidesUnit { name, unit } => format!(
            "On its own, “{name}” is read as the name, and not as the {}.",
            units::unit(registry, unit)
        ),
        Note::PlusMinusAsSum => {
            "“+-” is read as adding a negative value. For an uncertainty, write ± or +/-.".into()
        }
        Note::UnusedName(name) => format!("“{name}” is defined, but is not used."),
        Note::BareUnit { word, unit } => format!(
            "“{word}” is not read as a name here, but as the unit {}.",
            units::unit(registry, unit)
        ),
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
        Note::RegisteredCast {
            from,
            to,
            token,
            unit,
        } => {
            let cast = aspect_choice(
                registry,
                AspectChoice::Cast {
                    from: Some(*from),
                    to: *to,
                },
            );
            let value = token.display(Style::digits(10), str::to_owned);
            format!(
                "The registered {cast} gives {value} {}.",
                spell::unit(reader, unit)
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
