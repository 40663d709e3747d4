//! The uncertainty that a registry states for a factor.

use super::plan::{Basis, Step};
use crate::convert::uncertainty::{InputIdentity, UncertainInput, Uncertainty};
use crate::convert::unit::{Term, Unit};
use crate::formula::constant;
use crate::model::{EntryId, Field, Mapping, Registry};
use crate::number::{ArithmeticError, Number};

/// What the factor of a step adds to the uncertainty of its result for `value`.
pub fn uncertainty(registry: &Registry, step: &Step, value: &Number) -> Option<Uncertainty> {
    let Basis::Hop { hop, exponent } = &step.basis else {
        return None;
    };
    let (stating, input) = stated_for(registry, hop.entry?)?;
    let exponent = if Some(stating) == hop.entry {
        *exponent
    } else {
        -*exponent
    };
    let scaled = &(&step.function.line()?.factor * value) * &exponent.into();
    let sensitivity = scaled.divide(&input.value).ok()?;
    Uncertainty::of(input)
        .times(|| Ok::<_, ArithmeticError>(sensitivity))
        .ok()
}

/// The relative standard uncertainty of an entry's factor, if it or its inverse states one.
pub fn relative_uncertainty(registry: &Registry, entry: EntryId) -> Option<Number> {
    let (_, input) = stated_for(registry, entry)?;
    Some(input.spread.divide(&input.value).ok()?.abs())
}

/// An entry and its inverse rest on one measurement, so one of them speaks for both.
fn stated_for(registry: &Registry, entry: EntryId) -> Option<(EntryId, UncertainInput)> {
    let mapping = registry.mapping(entry)?;
    std::iter::once(mapping)
        .chain(registry.inverses(mapping))
        .filter_map(|own| Some((own.id, stated_by(registry, own)?)))
        .min_by_key(|(id, input)| (input.name.is_none(), *id))
}

fn stated_by(registry: &Registry, mapping: &Mapping) -> Option<UncertainInput> {
    let entry = &registry[mapping.id];
    let spread = Some(entry.text(Field::Uncertainty)).filter(|text| !text.is_empty())?;
    let spread = constant(spread).ok().filter(Number::is_positive)?;
    let factor = entry.function().ok()?.line()?.factor.clone();
    let name = Some(entry.text(Field::MeasuredConstant).trim()).filter(|name| !name.is_empty());
    let per_source = Term {
        exponent: (-1).into(),
        ..Term::of(mapping.from)
    };
    let unit = Unit::from_terms(vec![Term::of(mapping.to), per_source]);
    Some(UncertainInput {
        identity: match name {
            Some(name) => InputIdentity::Constant(name.into()),
            None => InputIdentity::Factor(mapping.id),
        },
        name: name.map(Into::into),
        ..UncertainInput::typed(factor, spread, unit)
    })
}
