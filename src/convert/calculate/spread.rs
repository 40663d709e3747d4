//! What the terms after a ± come to. Each is in a unit, or is a fraction of the value.

use num_traits::Signed;

use super::error::CalculationError;
use super::quantity::{Quantity, number, unit_of_differences};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal};
use crate::convert::syntax::tree::Piece;
use crate::convert::uncertainty::UncertainInput;
use crate::convert::unit::{Term, Unit};
use crate::model::ScaleType;
use crate::number::Number;

/// One term of an uncertainty, with its unit looked up.
pub struct SpreadTerm<'t> {
    pub written: Piece<'t>,
    pub size: Number,
    pub unit: Unit,
}

/// `value ± terms`. The terms add up, as those of an instrument's tolerance do.
pub fn attach(
    reader: &Reader,
    mut value: Quantity,
    mut terms: Vec<SpreadTerm<'_>>,
    choices: &mut Choices,
) -> Result<Quantity, CalculationError> {
    let Some(centre) = number(&value.token)?.cloned() else {
        return Ok(value);
    };
    if !value.token.uncertainty().is_empty() {
        return Err(CalculationError::SecondSpread);
    }
    let mut is_shared = false;
    if value.unit.terms.is_empty() && terms.iter().all(|term| term.unit == terms[0].unit) {
        is_shared = share_unit(reader, &mut value, &centre, &mut terms, choices);
    }
    let mut total = Number::zero();
    for term in &terms {
        let is_bare = term.unit.terms.is_empty() && !value.unit.terms.is_empty();
        if is_bare && terms.len() > 1 {
            return Err(CalculationError::BareTerm(term.written.text().into()));
        }
        let per_unit = if is_shared {
            Number::one()
        } else if is_relative(reader, &value, &centre, term, choices) {
            if value.scale_type(reader.network()) == ScaleType::Logarithmic {
                return Err(CalculationError::FractionOfLevel);
            }
            &centre * &factor(reader, &term.unit, &Unit::default())?
        } else if is_bare || term.unit == value.unit {
            Number::one()
        } else {
            let spread = Quantity::new(term.size.clone().into(), term.unit.clone());
            let [from, to] =
                [&spread, &value].map(|side| unit_of_differences(reader.network(), side));
            factor(reader, &from?, &to?)?
        };
        let size = (&term.size * &per_unit).abs();
        // The 15 V of `10 V ± 5 ppm + 15 V` are no term of an uncertainty, if they can be an operand.
        if terms.len() > 1 && !centre.is_zero() && (&size + &size).compare(&centre.abs()).is_gt() {
            choices.demote(Likelihood::Fallback);
        }
        total = &total + &size;
    }
    let token = UncertainInput::typed(centre, total, value.unit.clone()).into();
    Ok(Quantity { token, ..value })
}

/// Gives a value without a unit the one that follows its uncertainty. Returns whether that is the
/// unit of the terms too.
fn share_unit(
    reader: &Reader,
    value: &mut Quantity,
    centre: &Number,
    terms: &mut [SpreadTerm<'_>],
    choices: &mut Choices,
) -> bool {
    let (mut unit, doubt) = (terms[0].unit.clone(), Doubt::Spread(terms[0].written.start));
    let is_shared = match &unit.terms[..] {
        // `23 ± 10 %` is 23 % give or take 10 %, or the number 23 give or take a tenth of it.
        [only] if is_bare_fraction(reader, only) => {
            let is_above_one = factor(reader, &unit, &Unit::default())
                .is_ok_and(|factor| (centre * &factor).compare(&Number::one()).is_gt());
            if choices.either(doubt, is_above_one) {
                return false;
            }
            true
        }
        // In `100 ± 0.1 % psi` the fraction is the spread's, and the rest is the value's.
        [first, second, ..] if is_bare_fraction(reader, first) && second.exponent.is_positive() => {
            let fraction = Unit::from_terms(vec![unit.terms.remove(0)]);
            terms
                .iter_mut()
                .for_each(|term| term.unit = fraction.clone());
            unit = Unit::from_terms(unit.terms);
            false
        }
        _ => true,
    };
    *value = Quantity::new(value.token.clone(), unit);
    is_shared
}

/// Whether this reading takes a term for a fraction of the value.
fn is_relative(
    reader: &Reader,
    value: &Quantity,
    centre: &Number,
    term: &SpreadTerm<'_>,
    choices: &mut Choices,
) -> bool {
    let doubt = Doubt::Spread(term.written.start);
    if term.unit.terms.is_empty() {
        let is_amount = value.scale_type(reader.network()) == ScaleType::Ratio;
        return is_amount && looks_relative(centre, term) && choices.either(doubt, true);
    }
    let is_lone_fraction =
        (term.unit.lone_term()).is_some_and(|only| is_bare_fraction(reader, only));
    let as_number = factor(reader, &term.unit, &Unit::default()).ok();
    let Some(as_number) = as_number.filter(|_| is_lone_fraction || term.unit.terms.len() > 1)
    else {
        return false;
    };
    let in_own_unit = factor(reader, &term.unit, &value.unit).ok();
    match in_own_unit.filter(|_| !value.unit.terms.is_empty()) {
        None => true,
        // `2 mV/V ± 5 µV/V`.
        Some(_) if !is_lone_fraction => false,
        // Only per cents are given per cent of themselves.
        Some(_) if value.unit.lone_scale() == term.unit.lone_scale() => {
            as_number.compare(&Number::power_of_ten(-2)).is_ge() && choices.either(doubt, false)
        }
        // Nobody means `200 ppm ± 2 %` to be 200 ± 20 000 ppm.
        Some(factor) => {
            let is_too_wide = (&term.size * &factor).compare(&centre.abs()).is_gt();
            !centre.is_zero() && (is_too_wide || choices.either(doubt, true))
        }
    }
}

/// A relative uncertainty is a power of ten, as in `10 MHz ± 1e-9`, or at least as small as one is
/// beside the value's own decimals. That of `25.4 mm ± 0.05` is in millimetres.
fn looks_relative(centre: &Number, term: &SpreadTerm<'_>) -> bool {
    let is_below = |exponent| term.size.compare(&Number::power_of_ten(exponent)).is_lt();
    let has_power = term.written.text().contains(['e', 'E', '×', 'x', '^', '⁻']);
    let is_whole = centre.floor().is_some_and(|floor| floor == *centre);
    term.size.is_positive()
        && !centre.is_zero()
        && (has_power && is_below(0) || is_below(if is_whole { -3 } else { -5 }))
}

/// The per cent is one, unless a mark such as RH says what it is a fraction of.
pub fn is_bare_fraction(reader: &Reader, term: &Term) -> bool {
    let is_fraction = |scale| reader.network().is_fraction(scale);
    term.aspect.is_none() && term.scale().is_some_and(is_fraction)
}

fn factor(reader: &Reader, from: &Unit, to: &Unit) -> Result<Number, CalculationError> {
    let plan = route::find(reader, &Goal::conversion(from, to, None), Mode::Default);
    let line = plan.map_err(CalculationError::OperandsDoNotConvert)?.line();
    line.map(|line| line.factor)
        .ok_or(CalculationError::SpreadOfOtherKind)
}
