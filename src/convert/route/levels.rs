//! Compounds with a logarithmic term: gains per length, and densities of levels.

use num_rational::Rational32;
use num_traits::One;

use super::error::RouteError;
use super::goal::Goal;
use super::plan::{Basis, Plan};
use crate::convert::network::{Hop, Network, is_plain_factor};
use crate::convert::read::Reader;
use crate::convert::unit::{Term, Unit};
use crate::formula::Affine;
use crate::model::{EntryId, ScaleType};
use crate::number::Number;

/// Finds the plan between two units without logarithmic terms.
pub type Linear<'a> = &'a dyn Fn(&Unit, &Unit) -> Result<Plan, RouteError>;

/// A unit as its logarithmic term, if it has one, and the rest.
struct Split {
    logarithm: Option<Logarithm>,
    rest: Unit,
}

#[derive(Clone, Copy)]
struct Logarithm {
    scale: EntryId,
    exponent: Rational32,
}

/// The ratio scale that a level is the logarithm of.
struct Antilogarithm {
    scale: EntryId,
    from_level: Vec<Hop>,
    to_level: Vec<Hop>,
}

/// Whether a level is that of an amplitude, and so rises by the larger of the steps that its gain
/// has for a factor of ten: 20 dB, and not 10.
pub fn is_of_amplitude(network: &Network, level: EntryId) -> bool {
    let step = |scale, aspect| {
        let antilogarithm = antilogarithm_under(network, scale, aspect)?;
        shift(&antilogarithm, &10.into())
    };
    let steps = |scale| {
        network
            .aspects_of(scale)
            .into_iter()
            .filter_map(move |aspect| step(scale, aspect))
    };
    let gain = network.levels.gain_for(level);
    gain.zip(steps(level).next())
        .is_some_and(|(gain, own)| steps(gain).any(|least| least.compare(&own).is_lt()))
}

pub fn applies(network: &Network, goal: &Goal<'_>) -> bool {
    let has_one = |unit: &&Unit| {
        unit.is_compound() && unit.terms.iter().any(|term| is_logarithmic(network, term))
    };
    [goal.source, goal.target].iter().any(has_one)
}

pub fn route(reader: &Reader, goal: &Goal<'_>, linear: Linear<'_>) -> Result<Plan, RouteError> {
    let network = reader.network();
    let (source, target) = (
        Split::of(network, goal.source)?,
        Split::of(network, goal.target)?,
    );
    let mut plan = goal.empty_plan();
    if let Some((from, to)) = source.logarithm.zip(target.logarithm)
        && from.exponent == to.exponent
        && let Some(hops) = network.chain(from.scale, to.scale, None)
    {
        let rest = linear(&source.rest, &target.rest)?;
        if network.levels.is_gain(to.scale) && is_plain_factor(&hops) {
            plan.push_hops(network.registry(), &hops, from.exponent)?;
            plan.append(rest);
        } else {
            // A factor in the rest moves a level by its logarithm, which is often exact.
            let antilogarithm = antilogarithm(network, to)?;
            let offset = rest
                .line()
                .and_then(|rest| shift(&antilogarithm, &rest.factor));
            let offset = offset.ok_or_else(|| goal.no_route())?;
            plan.push_hops(network.registry(), &hops, Rational32::one())?;
            plan.push_line(
                Basis::LevelPerUnit,
                Affine {
                    factor: Number::one(),
                    offset,
                },
            );
        }
        return Ok(plan);
    }
    let [from, to] = [&source, &target].map(|side| {
        side.logarithm
            .map(|own| antilogarithm(network, own))
            .transpose()
    });
    let (from, to) = (from?, to?);
    if let Some(from) = &from {
        plan.push_hops(network.registry(), &from.from_level, Rational32::one())?;
    }
    let [plain_source, plain_target] = [(&source, &from, goal.source), (&target, &to, goal.target)]
        .map(|(side, own, whole)| {
            own.as_ref()
                .map_or_else(|| whole.clone(), |own| side.with(own.scale))
        });
    plan.append(linear(&plain_source, &plain_target)?);
    if let Some(to) = &to {
        plan.push_hops(network.registry(), &to.to_level, Rational32::one())?;
    }
    Ok(plan)
}

impl Split {
    fn of(network: &Network, unit: &Unit) -> Result<Self, RouteError> {
        let mut logarithms = unit
            .terms
            .iter()
            .filter(|term| is_logarithmic(network, term))
            .filter_map(|term| {
                Some(Logarithm {
                    scale: term.scale()?,
                    exponent: term.exponent,
                })
            });
        let logarithm = logarithms.next();
        match logarithms.next() {
            Some(second) => Err(RouteError::NotARatioScale(second.scale)),
            None => Ok(Self {
                logarithm,
                rest: unit.only(|term| !is_logarithmic(network, term)),
            }),
        }
    }

    fn with(&self, scale: EntryId) -> Unit {
        Unit::from_terms(
            [Term::of(scale)]
                .into_iter()
                .chain(self.rest.terms.iter().cloned())
                .collect(),
        )
    }
}

fn is_logarithmic(network: &Network, term: &Term) -> bool {
    term.scale()
        .and_then(|scale| network.registry().scale_type(scale))
        == Some(ScaleType::Logarithmic)
}

fn antilogarithm(network: &Network, level: Logarithm) -> Result<Antilogarithm, RouteError> {
    let under = |aspect| antilogarithm_under(network, level.scale, aspect);
    let is_level = level.exponent.is_one() && network.levels.gain_for(level.scale).is_some();
    let found = if is_level {
        network.aspects_of(level.scale).into_iter().find_map(under)
    } else {
        None
    };
    found.ok_or(RouteError::NotARatioScale(level.scale))
}

fn antilogarithm_under(
    network: &Network,
    level: EntryId,
    aspect: EntryId,
) -> Option<Antilogarithm> {
    let mut search = network.search(level, Some(aspect));
    let scale = search.find(|&scale| network.registry().is_ratio(scale))?;
    Some(Antilogarithm {
        scale,
        to_level: network.any_chain(scale, level, Some(aspect))?,
        from_level: search.hops(),
    })
}

/// How far a level rises when its quantity is multiplied by `factor`.
fn shift(antilogarithm: &Antilogarithm, factor: &Number) -> Option<Number> {
    let level = |value: Number| {
        antilogarithm
            .to_level
            .iter()
            .try_fold(value, |value, hop| hop.function.apply(&value).ok())
    };
    // The quantity at level zero keeps a reference such as 20 µPa out of the logarithm.
    let reference = antilogarithm
        .from_level
        .iter()
        .try_fold(Number::zero(), |value, hop| hop.function.apply(&value).ok())?;
    level(&reference * factor)
}
