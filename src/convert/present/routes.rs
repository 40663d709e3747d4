//! Why there is no route, or no result along one, in words.

use super::units::{self, aspect_suffix, symbols};
use super::{lookups, steps};
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::route::{ApplyError, Ends, Obstacle, RouteError, obstacle};
use crate::convert::spell;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, SystemDimensions};

pub fn error(reader: &Reader, error: &RouteError) -> String {
    use RouteError as E;
    let registry = reader.registry();
    let both = |ends: &Ends| {
        format!(
            "{} and {}",
            symbols(reader, &ends.source),
            symbols(reader, &ends.target)
        )
    };
    let lone = |term: &Term| spell::unit(reader, &Unit::from_terms(vec![term.clone()]));
    match error {
        E::NoRoute(ends) => no_route(reader, ends),
        E::DifferentDimensions { ends, from, to } => {
            different_dimensions(reader, ends, Some(from), Some(to))
        }
        E::DifferentThings { ends, word } => {
            let (source, target) = (
                units::unit(registry, &ends.source),
                units::unit(registry, &ends.target),
            );
            format!("{source} and {target} count different things: “{word}” is not in the registry")
        }
        E::DifferentAngles(ends) => format!(
            "{} do not hold the same angle, and a conversion would hide a factor such as 2π; \
             only a cast may do that",
            both(ends)
        ),
        E::InstantAndDuration => {
            "a point in time and a duration do not convert; say what the duration \
            is counted from, as in “s since 2014-01-01”"
                .into()
        }
        E::RivalTerms { from, to } => {
            let other_aspect = if from == to {
                " under another aspect"
            } else {
                ""
            };
            let (from, to) = (registry.short_name(*from), registry.short_name(*to));
            format!(
                "{from} and {to}{other_aspect} have the same dimensions, but do not convert to \
                 each other"
            )
        }
        E::UnlikeRatios(ends) => format!(
            "{} are ratios of different quantities, and do not convert to each other",
            both(ends)
        ),
        E::NotARatioScale(scale) => format!(
            "{} is not a ratio scale, so it cannot be part of a compound or convert to one",
            registry.name(*scale)
        ),
        E::NoDescent { scale, aspect } => no_descent(reader, *scale, *aspect),
        E::MixedSystems(unit) => format!(
            "the terms of {} belong to different unit systems",
            symbols(reader, unit)
        ),
        E::ExponentTooLarge => "an exponent of the dimensions is beyond the limit of ±1000".into(),
        E::CastToCompound => {
            "a cast between two aspects needs a single registered scale as its target".into()
        }
        E::BrokenEntry(id) => {
            let cause = registry[*id]
                .function()
                .err()
                .map(ToString::to_string)
                .unwrap_or_default();
            format!("the entry {} cannot be used: {cause}", registry.name(*id))
        }
        E::UnequalTermCounts => {
            "the two sides have different numbers of terms, so they do not pair off".into()
        }
        E::UnpairedTerm { term, target } => {
            format!(
                "{} converts to no term of {} that has the same exponent",
                lone(term),
                symbols(reader, target)
            )
        }
        E::StrictPrefix(term) => format!(
            "{} has no entry of its own, and strict mode does not apply prefixes",
            lone(term)
        ),
        E::StrictCompound => {
            "in strict mode a compound is reached only from a compound of the same form".into()
        }
        E::StrictNoEntry(ends) => no_entry(reader, ends),
        E::StrictNoSize(scale) => format!(
            "{} has no dimensions and size in a unit system",
            registry.short_name(*scale)
        ),
        E::StrictDifferentSizes(ends) => format!(
            "{} have different prefixes, which strict mode does not apply",
            both(ends)
        ),
        E::StrictNoSystematicScale(unit) => format!(
            "no systematic scale is registered for {}",
            symbols(reader, unit)
        ),
        E::Arithmetic(error) => error.to_string(),
        E::Lookup(error) => lookups::error(reader, error),
    }
}

pub fn apply_error(reader: &Reader, error: &ApplyError) -> String {
    match error {
        ApplyError::OutsideDomain { step, value, cause } => {
            let (title, value, formula) = (
                steps::title(reader, step),
                value.brief(),
                steps::formula(step),
            );
            format!(
                "the value reaches {title} as {value}, which is outside the domain of \
                 {formula}: {cause}"
            )
        }
        ApplyError::NoRow { step, level } => format!(
            "the table of {} has no row for “{level}”",
            steps::title(reader, step)
        ),
        ApplyError::NotANumber(error) => error.to_string(),
        ApplyError::TooUncertain => "the uncertainty is too large to be carried: within two \
            standard uncertainties of an input there is no result, or none that a series describes"
            .into(),
        ApplyError::DateOutOfRange => "the date is outside the years 0 to 9999".into(),
    }
}

/// Shows both sides, and what stands between them.
fn no_route(reader: &Reader, ends: &Ends) -> String {
    let registry = reader.registry();
    let (source, target) = (symbols(reader, &ends.source), symbols(reader, &ends.target));
    let list = |aspects: &[EntryId]| {
        aspects
            .iter()
            .take(4)
            .map(|&id| registry.name(id))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let reason = match obstacle(reader.network(), ends) {
        Some(Obstacle::Dimensions { from, to }) => {
            return different_dimensions(reader, ends, from.as_ref(), to.as_ref());
        }
        Some(Obstacle::NoSharedAspect { from, to }) => {
            format!(
                ": {source} expresses {}, and {target} expresses {}",
                list(&from),
                list(&to)
            )
        }
        Some(Obstacle::OtherAspects { scale, aspects }) => {
            format!(
                ": {} expresses only {}",
                registry.short_name(scale),
                list(&aspects)
            )
        }
        Some(Obstacle::OnlyTheOtherWay) => {
            ": only the other direction is registered, and an entry is never run backwards".into()
        }
        None => String::new(),
    };
    let under = ends
        .to_aspect
        .map(|aspect| format!(" as {}", registry.name(aspect)))
        .unwrap_or_default();
    format!(
        "there is no {} from {source} to {target}{under}{reason}",
        noun(ends.action)
    )
}

fn different_dimensions(
    reader: &Reader,
    ends: &Ends,
    from: Option<&SystemDimensions>,
    to: Option<&SystemDimensions>,
) -> String {
    let side = |unit, dimensions: Option<&SystemDimensions>| {
        let dimensions =
            dimensions.map_or("1".into(), |own| reader.registry().describe_dimensions(own));
        format!("{} is {dimensions}", symbols(reader, unit))
    };
    format!(
        "the dimensions differ: {}, and {}",
        side(&ends.source, from),
        side(&ends.target, to)
    )
}

fn no_descent(reader: &Reader, scale: EntryId, aspect: Option<EntryId>) -> String {
    let name = reader.registry().short_name(scale);
    let hint = aspect.map(|aspect| {
        format!(
            " without an aspect; write it as {name}<{}>",
            spell::aspect(reader, aspect)
        )
    });
    format!(
        "{name} does not convert to a systematic scale{}",
        hint.unwrap_or_default()
    )
}

fn no_entry(reader: &Reader, ends: &Ends) -> String {
    let registry = reader.registry();
    let end = |unit: &Unit, aspect| {
        let name: String = unit
            .scales()
            .map(|scale| registry.short_name(scale))
            .collect();
        name + &aspect_suffix(registry, aspect)
    };
    let (from, to) = (
        end(&ends.source, ends.aspect),
        end(&ends.target, ends.to_aspect),
    );
    format!(
        "no {} from {from} to {to} is registered, and strict mode uses one entry only",
        noun(ends.action)
    )
}

fn noun(action: Intent) -> &'static str {
    match action {
        Intent::Convert => "conversion",
        Intent::Cast => "cast",
    }
}
