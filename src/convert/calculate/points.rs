//! Whether an operand such as 5 °C or 300 K is a point or a difference.

use num_traits::{One, Signed};

use super::quantity::Quantity;
use super::tree::Calculation;
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal};
use crate::convert::token::Token;
use crate::convert::unit::{Base, Multiple, Term, Unit};
use crate::model::{EntryId, Operation};
use crate::number::{ArithmeticError, Number};

/// An operand on an interval scale beside one on a ratio scale, which could be a point too.
struct PointAndAmount {
    /// The aspect that makes a point of the one on the ratio scale.
    aspect: EntryId,
    /// Whether that one is so large as to look like a point.
    looks_like_point: bool,
    /// Whether it is so small that nobody means a point, as in `5 K + 20 °C`.
    is_slight: bool,
    is_point_negative: bool,
}

/// What a product says about a temperature among its factors.
struct Product {
    /// The scales that the units of its factors divide by.
    per: Vec<EntryId>,
    /// Whether it has several points or a power, as products of differences seldom do.
    needs_true_zero: bool,
}

pub fn settle_chain(
    reader: &Reader,
    first: &mut Calculation,
    rest: &mut [(Operation, Calculation)],
    choices: &mut Choices,
) {
    let units = rest.iter().flat_map(|(_, operand)| operand.units());
    let divisors = (first.units().into_iter().chain(units))
        .flat_map(|unit| &unit.terms)
        .filter(|term| term.exponent.is_negative());
    let operands = std::iter::once(&*first).chain(rest.iter().map(|(_, operand)| operand));
    let points = operands.filter_map(|own| points_of(reader, own)).count();
    let product = Product {
        per: divisors.filter_map(Term::scale).collect(),
        needs_true_zero: points > 1 || (rest.iter()).any(|(own, _)| *own == Operation::Power),
    };
    for (index, (operation, operand)) in rest.iter_mut().enumerate() {
        if matches!(operation, Operation::Addition | Operation::Subtraction) {
            settle_sum(reader, first, *operation, operand, index, choices);
        } else {
            product.settle_factor(reader, first, choices);
            product.settle_factor(reader, operand, choices);
        }
    }
}

/// The name in `ΔT = 5 °C` says that it is a difference, and that in `dT = 5 °C` may say so.
pub fn settle_named(reader: &Reader, name: &str, value: &mut Calculation, choices: &mut Choices) {
    let Some(points) = points_of(reader, value) else {
        return;
    };
    if name.starts_with(['Δ', '∆', 'δ']) || name.to_lowercase().starts_with("delta") {
        make_difference(reader, value);
    } else if ["dT", "dt"].iter().any(|start| name.starts_with(start))
        && let Some(&aspect) = reader.network().aspects_of(points).first()
    {
        match choices.either(Doubt::Point, true) {
            true => make_difference(reader, value),
            false => make_point(value, aspect),
        }
    }
}

/// Beside a difference, a limit such as 0.2 °C is meant as one.
pub fn settle_comparison(
    reader: &Reader,
    left: &mut Calculation,
    right: &mut Calculation,
    choices: &mut Choices,
) {
    mend_limit(reader, right, left, choices);
    mend_limit(reader, left, right, choices);
}

/// `0.05 °C to mK` is rather a difference, since points are seldom given in so small a unit.
/// Returns whether it was in doubt.
pub fn settle_source(
    reader: &Reader,
    source: &mut Calculation,
    target: &Unit,
    choices: &mut Choices,
) -> bool {
    let network = reader.network();
    let is_submultiple = target.single().is_some_and(|Multiple { scale, factor }| {
        let root = network.prefixes.root(scale);
        let factor = root.map_or(factor.clone(), |root| &root.factor * &factor);
        route::is_absolute(network, scale) && factor.compare(&Number::one()).is_lt()
    });
    let has_prefix = |unit: &&Unit| unit.terms.iter().any(|term| term.prefix.is_some());
    let aspect = points_of(reader, source)
        .filter(|_| is_submultiple && !source.units().iter().any(has_prefix))
        .and_then(|points| network.aspects_of(points).first().copied());
    let Some(aspect) = aspect else {
        return false;
    };
    let is_large = |(token, _): &(&Token, &Unit)| {
        token
            .number()
            .is_some_and(|value| value.abs().compare(&10.into()).is_gt())
    };
    if choices.either(Doubt::Point, source.operands().iter().any(is_large)) {
        make_point(source, aspect);
    } else {
        make_difference(reader, source);
    }
    true
}

/// Whether this reading takes kelvins that were calculated for a difference, on their way to °C.
/// Those of `300 K - 290 K` are likely one, and those of `300 K - 5 K` are not.
pub fn gives_a_difference(
    reader: &Reader,
    calculation: &Calculation,
    result: &Quantity,
    choices: &mut Choices,
) -> bool {
    let Calculation::Chain { first, rest } = calculation else {
        return false;
    };
    let is_much_less = || {
        let first = super::evaluate(reader, first).ok()?.quantity;
        let (first, result) = (first.token.number()?, result.token.number()?);
        Some((result + result).compare(first).is_le())
    };
    result.may_be_point(reader.network())
        && match rest.first() {
            Some((Operation::Subtraction, _)) => {
                is_much_less() == Some(true) && choices.either(Doubt::Point, true)
            }
            _ => is_change(reader, calculation),
        }
}

/// Whether it is a product with a rate in it, such as `2 K/min * 90 min`. That is a change,
/// however large it is.
fn is_change(reader: &Reader, calculation: &Calculation) -> bool {
    let is_above = |term: &Term| {
        let is_absolute = |scale| route::is_absolute(reader.network(), scale);
        term.exponent.is_one() && term.scale().is_some_and(is_absolute)
    };
    let is_rate = |unit: &&Unit| unit.terms.len() > 1 && unit.terms.iter().any(is_above);
    calculation.is_product() && calculation.units().iter().any(is_rate)
}

fn mend_limit(
    reader: &Reader,
    limit: &mut Calculation,
    other: &Calculation,
    choices: &mut Choices,
) {
    let differences = &reader.network().differences;
    if choices.allows_repairs()
        && points_of(reader, limit).is_some()
        && super::evaluate(reader, other).is_ok_and(|own| differences.is_unit(&own.quantity.unit))
        && choices.takes_other(Doubt::Point, Likelihood::Repair)
    {
        make_difference(reader, limit);
    }
}

fn settle_sum(
    reader: &Reader,
    left: &mut Calculation,
    operation: Operation,
    right: &mut Calculation,
    index: usize,
    choices: &mut Choices,
) {
    let (doubt, is_sum) = (Doubt::Term(index), operation == Operation::Addition);
    if let Some(pair) = PointAndAmount::of(reader, right, left) {
        // 5 K + −40 °C cannot start from 5 K, which would end below zero.
        if is_sum && (pair.is_slight || pair.is_point_negative && !pair.looks_like_point) {
            return;
        }
        let keeps_point = choices.takes_other(doubt, Likelihood::Plain);
        if keeps_point {
            // Naming its aspect leaves the printed line with this reading alone.
            make_point(right, pair.aspect);
        } else {
            make_difference(reader, right);
        }
        if !keeps_point || !is_sum {
            make_point(left, pair.aspect);
        }
    } else if let Some(pair) = PointAndAmount::of(reader, left, right) {
        if !pair.looks_like_point {
            return;
        }
        let is_point_too = choices.takes_other(doubt, Likelihood::Plain);
        if is_point_too {
            make_point(right, pair.aspect);
        }
        if is_point_too && is_sum {
            make_difference(reader, left);
        } else {
            make_point(left, pair.aspect);
        }
    } else if points_of(reader, right).is_some() && points_of(reader, left).is_some() {
        if is_sum && choices.takes_other(doubt, Likelihood::Repair) {
            make_difference(reader, right);
        } else if !is_sum && may_be_correction(left, right) {
            settle_correction(reader, right, index, choices);
        }
    }
}

/// The 0.2 °C of `20.5 °C - 0.2 °C` is as likely a correction as a second temperature.
fn may_be_correction(left: &Calculation, right: &Calculation) -> bool {
    let size = |operand: &Calculation| Some(operand.operands().first()?.0.number()?.abs());
    size(left).zip(size(right)).is_some_and(|(left, right)| {
        right.is_positive()
            && right.compare(&Number::one()).is_lt()
            && (&right * &10.into()).compare(&left).is_le()
    })
}

fn settle_correction(
    reader: &Reader,
    right: &mut Calculation,
    index: usize,
    choices: &mut Choices,
) {
    let aspects = points_of(reader, right).map(|points| reader.network().aspects_of(points));
    if let Some(&aspect) = aspects.iter().flatten().next()
        && choices.takes_other(Doubt::Term(index), Likelihood::Plain)
    {
        make_point(right, aspect);
    } else {
        make_difference(reader, right);
    }
}

impl Product {
    /// A point cannot be multiplied. What was meant is a difference, or its distance from true
    /// zero. A coefficient per degree, as in `41 µV/°C * 100 °C`, leaves only the difference.
    fn settle_factor(&self, reader: &Reader, factor: &mut Calculation, choices: &mut Choices) {
        use Likelihood::{Plain, Repair};
        let Some(points) = points_of(reader, factor) else {
            return;
        };
        let degree = reader.network().differences.scale_for(points);
        if !self.needs_true_zero && degree.is_some_and(|degree| self.per.contains(&degree)) {
            return make_difference(reader, factor);
        }
        if !choices.allows_repairs() {
            return;
        }
        let is_absolute = match choices.pick(Doubt::Point, &[Plain, Repair, Repair]) {
            0 => return,
            index => (index == 1) == self.needs_true_zero,
        };
        if !is_absolute {
            make_difference(reader, factor);
        } else if let Ok(point) = super::evaluate(reader, factor)
            && let Some(absolute) = from_true_zero(reader, &point.quantity)
        {
            *factor = absolute.into();
        }
    }
}

impl PointAndAmount {
    fn of(reader: &Reader, point: &Calculation, other: &Calculation) -> Option<Self> {
        let network = reader.network();
        let points = points_of(reader, point)?;
        let is_change = is_change(reader, other);
        let other = super::evaluate(reader, other).ok()?.quantity;
        if !other.may_be_point(network) {
            return None;
        }
        let written = super::evaluate(reader, point).ok()?.quantity;
        let absolute = from_true_zero(reader, &written)?;
        let line = route::find(
            reader,
            &Goal::conversion(&other.unit, &absolute.unit, None),
            Mode::Default,
        )
        .ok()?
        .line()?;
        let amount = other.token.number()? * &line.factor;
        let (written, point) = (written.token, absolute.token.number()?);
        let times = |factor: i64| &amount * &factor.into();
        Some(Self {
            aspect: *network.aspects_of(points).first()?,
            looks_like_point: !is_change && times(2).compare(point).is_ge(),
            is_slight: is_change
                || (amount.compare(written.number()?).is_lt() && times(10).compare(point).is_lt()),
            is_point_negative: written.number()?.sign().is_lt(),
        })
    }
}

/// The interval scale of an operand that could be a difference instead.
fn points_of(reader: &Reader, operand: &Calculation) -> Option<EntryId> {
    let (Calculation::Operand { unit, .. } | Calculation::WithUnit { unit, .. }) = operand else {
        return None;
    };
    let scale = unit.lone_scale().filter(|_| unit.own_aspect().is_none())?;
    reader.network().differences.scale_for(scale).map(|_| scale)
}

fn from_true_zero(reader: &Reader, point: &Quantity) -> Option<Quantity> {
    let absolute = |token: &Token| route::from_true_zero(reader.network(), token, &point.unit);
    let (scale, value) = absolute(&point.token)?;
    let (_, one_higher) = absolute(&(point.token.number()? + &Number::one()).into())?;
    let slope = || Ok::<_, ArithmeticError>(&one_higher - &value);
    let uncertainty = point.token.uncertainty().times(slope).ok()?;
    Some(Quantity::new(
        Token::Number(value, uncertainty),
        Unit::of(scale),
    ))
}

fn make_difference(reader: &Reader, operand: &mut Calculation) {
    if let Some(scale) =
        points_of(reader, operand).and_then(|points| reader.network().differences.scale_for(points))
        && let Calculation::Operand { unit, .. } | Calculation::WithUnit { unit, .. } = operand
    {
        unit.terms[0].base = Base::Scale(scale);
    }
}

fn make_point(operand: &mut Calculation, aspect: EntryId) {
    if let Calculation::Operand { unit, .. } | Calculation::WithUnit { unit, .. } = operand {
        *unit = unit.under(Some(aspect));
    }
}
