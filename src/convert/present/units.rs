//! Units, dimensions and choices in words.

use crate::convert::answer::{AspectChoice, Suggestion};
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::route::dimensions_of;
use crate::convert::unit::{Base, Origin, Term, Unit};
use crate::convert::{spell, time};
use crate::formula::Stacked;
use crate::model::{EntryId, Field, Registry};
use crate::number::script::exponent_suffix;

/// How a unit was understood: `kilometre · hour⁻¹`.
pub fn unit(registry: &Registry, unit: &Unit) -> String {
    let terms = unit
        .terms
        .iter()
        .map(|own| term(registry, own))
        .collect::<Vec<_>>()
        .join(" · ");
    match &unit.origin {
        Origin::Own if terms.is_empty() => "a plain number".into(),
        Origin::Own => terms,
        Origin::Since(instant) => format!(
            "{terms} since {}",
            time::format(instant).unwrap_or_default()
        ),
        Origin::Calendar => "date and time".into(),
    }
}

/// A unit in symbols, parted at its fraction bar.
pub fn fraction(reader: &Reader, unit: &Unit) -> Stacked {
    let mut divisors = unit.only(|term| term.exponent < 0.into());
    if divisors.terms.is_empty() || unit.origin != Origin::Own {
        return Stacked {
            above: spell::unit(reader, unit),
            below: String::new(),
        };
    }
    divisors
        .terms
        .iter_mut()
        .for_each(|term| term.exponent = -term.exponent);
    let above = spell::terms(reader, &unit.only(|term| term.exponent > 0.into()).terms);
    Stacked {
        above: if above.is_empty() { "1".into() } else { above },
        below: spell::terms(reader, &divisors.terms),
    }
}

/// A unit's dimensions, if it has any.
pub fn dimensions(reader: &Reader, unit: &Unit) -> Option<String> {
    Some(
        reader
            .registry()
            .describe_dimensions(&dimensions_of(reader.network(), unit)?),
    )
}

/// A unit in symbols, or in words if it has none.
pub fn symbols(reader: &Reader, own: &Unit) -> String {
    match spell::unit(reader, own) {
        text if text.is_empty() => unit(reader.registry(), own),
        text => text,
    }
}

/// What follows a unit's name to give its aspect, if it has one.
pub fn aspect_suffix(registry: &Registry, aspect: Option<EntryId>) -> String {
    aspect
        .map(|aspect| format!(" ⟨{}⟩", registry.name(aspect)))
        .unwrap_or_default()
}

/// Such as “as frequency” or “US gallon”.
pub fn choice(reader: &Reader, Suggestion { choice, answer, .. }: &Suggestion) -> String {
    let registry = reader.registry();
    let named = |own: &Unit| match own.lone_scale() {
        Some(scale)
            if reader.network().other_ratio_scale(scale).is_none()
                && !reader.network().differences.is_scale(scale) =>
        {
            unit(registry, own)
        }
        _ => spell::explicit(reader, own),
    };
    let sides: Vec<_> = choice
        .given
        .iter()
        .cloned()
        .chain(choice.units.iter().map(named))
        .collect();
    let aspect = choice
        .aspect
        .map(|aspect| aspect_choice(registry, aspect))
        .unwrap_or_default();
    let joint = if sides.is_empty() || aspect.is_empty() {
        ""
    } else {
        ", "
    };
    let mut label = format!("{}{joint}{aspect}", sides.join(" to "));
    for note in answer.plan.notes.iter() {
        match note {
            Note::Conditional(cast) => {
                label += &format!(", {}", registry[*cast].text(Field::Condition))
            }
            Note::BelowTrueZero(_) if !label.is_empty() => label += ", which is below true zero",
            _ => {}
        }
    }
    if label.is_empty() {
        "as written".into()
    } else {
        label
    }
}

pub fn aspect_choice(registry: &Registry, choice: AspectChoice) -> String {
    match choice {
        AspectChoice::As(aspect) => format!("as {}", registry.name(aspect)),
        AspectChoice::Cast { from: None, to } => format!("cast to {}", registry.name(to)),
        AspectChoice::Cast {
            from: Some(from),
            to,
        } => format!("cast from {} to {}", registry.name(from), registry.name(to)),
    }
}

fn term(registry: &Registry, term: &Term) -> String {
    let name = match &term.base {
        Base::Word(word) => format!("“{word}”"),
        Base::Scale(scale) => registry.name(*scale),
        Base::Count(count) => count.number().to_string(),
    };
    let prefix = match &term.prefix {
        Some(prefix) if name.contains(' ') => format!("{}-", prefix.name),
        Some(prefix) => prefix.name.clone(),
        None => String::new(),
    };
    format!(
        "{prefix}{name}{}{}",
        aspect_suffix(registry, term.aspect),
        exponent_suffix(term.exponent)
    )
}
