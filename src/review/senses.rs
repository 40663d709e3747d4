//! What a version takes a typed word for, and whether two versions agree on that.

use uuid::Uuid;

use super::age::{Age, Both};
use super::consequence::Sense;
use super::reach::uuid;
use crate::convert::{Meaning, Preference, Request, Term, Unit, line_of};
use crate::edit::Version;
use crate::model::EntryId;
use crate::number::Number;

/// Units are run together, or qualified, only in short words.
const LONGEST_EXPRESSION: usize = 12;

pub fn of_unit(version: &Version, word: &str) -> Vec<Sense> {
    let reader = version.converter.reader();
    let meanings = reader.meanings(word);
    if !meanings.is_empty()
        || word.len() > LONGEST_EXPRESSION
        || !word.chars().all(char::is_alphabetic)
    {
        return meanings.into_iter().map(Sense::Word).collect();
    }
    let units = reader.units(word, Preference::Points).unwrap_or_default();
    let is_registered = |unit: &Unit| unit.terms.iter().all(|term| term.scale().is_some());
    units
        .into_iter()
        .filter(is_registered)
        .map(Sense::Expression)
        .collect()
}

pub fn of_aspect(version: &Version, word: &str) -> Vec<Sense> {
    let aspect = version.converter.reader().aspect(word).ok().flatten();
    aspect.into_iter().map(Sense::Aspect).collect()
}

pub fn are_the_same(versions: Both<&Version>, word: &str, senses: &Both<Vec<Sense>>) -> bool {
    let are_alike = |old: &Sense, new: &Sense| match (old, new) {
        (Sense::Word(old), Sense::Word(new)) => are_like_words(versions, Both { old, new }),
        (Sense::Aspect(old), Sense::Aspect(new)) => {
            uuid(versions.old, *old) == uuid(versions.new, *new)
        }
        (Sense::Expression(old), Sense::Expression(new)) => {
            parts(versions.old, old) == parts(versions.new, new)
        }
        (Sense::Expression(old), _) => {
            is_one(versions.new, word, &versions.old.converter.spell(old))
        }
        (_, Sense::Expression(new)) => {
            is_one(versions.old, word, &versions.new.converter.spell(new))
        }
        _ => false,
    };
    let Both { old, new } = senses;
    old.iter()
        .all(|old| new.iter().any(|new| are_alike(old, new)))
        && new
            .iter()
            .all(|new| old.iter().any(|old| are_alike(old, new)))
}

fn is_one(version: &Version, from: &str, to: &str) -> bool {
    let answer = version
        .converter
        .answer(&Request::conversion("1", from, to));
    answer.is_ok_and(|answer| answer.token.number().is_some_and(Number::is_one))
}

/// What makes a term the same in any version.
#[derive(PartialEq)]
struct LastingTerm {
    scale: Option<Uuid>,
    aspect: Option<Uuid>,
    size: Number,
    exponent: num_rational::Rational32,
}

fn parts(version: &Version, unit: &Unit) -> Vec<LastingTerm> {
    let lasting = |term: &Term| LastingTerm {
        scale: term.scale().and_then(|id| uuid(version, id)),
        aspect: term.aspect.or(unit.aspect).and_then(|id| uuid(version, id)),
        size: term.prefix_factor(),
        exponent: term.exponent,
    };
    unit.terms.iter().map(lasting).collect()
}

/// A registered `km` is like the metre with its prefix, if either version says that it is.
fn are_like_words(versions: Both<&Version>, meanings: Both<&Meaning>) -> bool {
    let Some(uuids) = Both::from_fn(|age| uuid(versions[age], meanings[age].entry)).zip() else {
        return false;
    };
    let sizes = meanings.map(|own| {
        own.prefix
            .as_ref()
            .map_or_else(Number::one, |prefix| prefix.factor.clone())
    });
    if !uuids.differ() {
        return sizes.old.equals(&sizes.new);
    }
    Age::ALL.into_iter().any(|age| {
        let registry = versions[age].registry();
        let scales = uuids
            .map(|uuid| registry.main_scale(registry.by_uuid(uuid)?))
            .zip();
        let factor = scales.and_then(|Both { old, new }| factor(versions[age], old, new));
        factor.is_some_and(|factor| (&sizes.old * &factor).equals(&sizes.new))
    })
}

/// How many of one scale another is, by the sizes that they state or by a chain.
fn factor(version: &Version, from: EntryId, to: EntryId) -> Option<Number> {
    let registry = version.registry();
    if let (Some(from), Some(to)) = (registry.placement(from), registry.placement(to))
        && let (Some(from_size), Some(to_size)) = (&from.size, &to.size)
        && (from.prefixed.is_some() || to.prefixed.is_some())
        && from.has_dimensions_of(to)
    {
        return from_size.divide(to_size).ok();
    }
    let line = line_of(&version.converter.network().any_chain(from, to, None)?)?;
    line.offset.is_zero().then_some(line.factor)
}
