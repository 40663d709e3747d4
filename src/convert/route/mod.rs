//! Finding the steps from one unit to another, and carrying a token along them.

mod angles;
mod apply;
mod cast;
mod coherent;
mod derived;
mod error;
mod expressed;
mod goal;
mod implied;
mod levels;
mod limits;
mod measured_factor;
mod obstacle;
mod pairing;
mod plan;
mod ratios;
mod reduction;
mod relations;
mod rivals;
mod strict;

pub use angles::{coherent_angle_in, gains_angle, has_angle};
pub use apply::{
    ApplyError, apply, apply_in_full, apply_with_factors, as_token_of, with_next_terms,
};
pub use coherent::coherent_plans;
pub use error::{Ends, RouteError};
pub use goal::Goal;
pub use levels::is_of_amplitude;
pub use limits::{below_zero, from_true_zero, is_absolute, lowest_input, value_below_zero};
pub use measured_factor::relative_uncertainty;
pub use obstacle::{Obstacle, obstacle};
pub use plan::{Basis, Fit, Plan, Step};
pub use ratios::{cancels_in_full, is_ratio_of_quantities, is_share_of_other};
pub use reduction::{
    CoherentSize, coherent_size, dimensions_of, require_ratio_terms, systematic_scale,
};
pub use relations::related_aspects;

use super::note::Note;
use super::read::Reader;
use super::request::Mode;
use super::unit::{Base, Unit};
use crate::formula::Affine;
use crate::model::Mapping;
use crate::number::Number;

/// Default mode asks strict mode first, and so keeps every strict answer.
pub fn find(reader: &Reader, goal: &Goal<'_>, mode: Mode) -> Result<Plan, RouteError> {
    let goal = &Goal {
        is_product: goal.is_product || angles::is_known_product(reader, goal.source),
        ..*goal
    };
    let has = |wanted: fn(&Base) -> bool| {
        goal.source
            .terms
            .iter()
            .chain(&goal.target.terms)
            .any(|term| wanted(&term.base))
    };
    let is_default = mode == Mode::Default;
    let mut plan = match (goal.source.origin.instant(), goal.target.origin.instant()) {
        (Some(from), Some(to)) => between_origins(reader, goal, &from - &to, mode)?,
        (Some(_), None) | (None, Some(_)) => return Err(RouteError::InstantAndDuration),
        _ if is_default && levels::applies(reader.network(), goal) => {
            let linear =
                |from: &Unit, to: &Unit| find(reader, &Goal::conversion(from, to, None), mode);
            levels::route(reader, goal, &linear)?
        }
        _ if has(|base| matches!(base, Base::Count(_))) => past_counts(reader, goal, mode)?,
        _ if has(|base| matches!(base, Base::Word(_))) => past_words(reader, goal, mode)?,
        _ => match strict::route(reader.network(), goal) {
            Err(_) if is_default => {
                ratios::refuse_unlike(reader, goal)?;
                derived::route(reader, goal).or_else(|error| {
                    implied::route(reader, goal)
                        .or_else(|| round_a_cast(reader, goal))
                        .ok_or(error)
                })?
            }
            strict => strict?,
        },
    };
    (plan.source, plan.target) = (goal.source.clone(), goal.target.clone());
    angles::judge(reader, goal, &mut plan);
    expressed::judge(reader.network(), goal, &mut plan)?;
    Ok(plan)
}

/// A registered cast, with conversions that lead a compound to it and on from it.
fn round_a_cast(reader: &Reader, goal: &Goal<'_>) -> Option<Plan> {
    let registry = reader.registry();
    if goal.keeps_aspect()
        || goal
            .source
            .single_scale()
            .and(goal.target.single_scale())
            .is_some()
    {
        return None;
    }
    let convert = |from: &Unit, to: &Unit, aspect| {
        find(reader, &Goal::conversion(from, to, aspect), Mode::Default).ok()
    };
    let fits =
        |cast: &&Mapping| (cast.from_aspect, cast.to_aspect) == (goal.aspect, goal.to_aspect);
    registry.casts().filter(fits).find_map(|cast| {
        let (start, end) = (Unit::of(cast.from), Unit::of(cast.to));
        let mut plan = goal.empty_plan();
        plan.append(convert(goal.source, &start, goal.aspect)?);
        plan.append(
            strict::route(
                reader.network(),
                &Goal {
                    source: &start,
                    target: &end,
                    ..*goal
                },
            )
            .ok()?,
        );
        plan.append(convert(&end, goal.target, goal.to_aspect)?);
        Some(plan)
    })
}

/// The numbers in the units are factors before and after the plan for the rest.
fn past_counts(reader: &Reader, goal: &Goal<'_>, mode: Mode) -> Result<Plan, RouteError> {
    if mode == Mode::Strict {
        return Err(RouteError::StrictCompound);
    }

    let product = |unit: &Unit| {
        unit.terms
            .iter()
            .try_fold(Number::one(), |product, term| match term.count() {
                Some(count) => (&product * &count.number().powr(term.exponent)?).within_limit(),
                None => Ok(product),
            })
    };
    let [source, target] =
        [goal.source, goal.target].map(|unit| unit.only(|term| term.count().is_none()));
    let rest = find(
        reader,
        &Goal {
            source: &source,
            target: &target,
            ..*goal
        },
        mode,
    )?;
    let mut plan = Plan {
        aspect: rest.aspect,
        ..Plan::default()
    };
    plan.push_factor(Basis::Counts, product(goal.source)?);
    plan.append(rest);
    plan.push_factor(Basis::Counts, product(goal.target)?.recip()?);
    Ok(plan)
}

/// Unregistered words must be the same on both sides, and then take no part.
fn past_words(reader: &Reader, goal: &Goal<'_>, mode: Mode) -> Result<Plan, RouteError> {
    let (given, wanted) = (goal.source.words(), goal.target.words());
    if given != wanted
        && let Some(word) = given.into_keys().chain(wanted.into_keys()).next()
    {
        return Err(RouteError::DifferentThings {
            ends: goal.ends(),
            word: word.clone(),
        });
    }
    let registered = |unit: &Unit| unit.only(|term| term.scale().is_some());
    find(
        reader,
        &Goal {
            source: &registered(goal.source),
            target: &registered(goal.target),
            ..*goal
        },
        mode,
    )
}

/// By way of seconds, in which the source's origin is `shift` later than the target's.
fn between_origins(
    reader: &Reader,
    goal: &Goal<'_>,
    shift: Number,
    mode: Mode,
) -> Result<Plan, RouteError> {
    let second = reader.second().map_err(RouteError::Lookup)?;
    let convert =
        |from: &Unit, to: &Unit| find(reader, &Goal::conversion(from, to, goal.aspect), mode);
    let mut plan = convert(&goal.source.without_origin(), &second)?;
    plan.push_line(
        Basis::ChangeOfOrigin,
        Affine {
            factor: Number::one(),
            offset: shift,
        },
    );
    plan.steps
        .extend(convert(&second, &goal.target.without_origin())?.steps);
    plan.notes.add(Note::LeapSecondsIgnored);
    Ok(plan)
}
