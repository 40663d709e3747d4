//! The aspects that the registry's aspect relations give to a product.

use num_rational::Rational32;
use num_traits::{One, Zero};

use super::reduction::coherent_size;
use crate::convert::network::Network;
use crate::convert::unit::{Term, Unit};
use crate::model::{AspectPower, Dimensions, EntryId, multiply_exponents};

pub struct RelatedAspect {
    pub aspect: EntryId,
    pub relation: EntryId,
    /// Whether each factor of the relation has a term of its own, and not only the dimensions.
    pub is_certain: bool,
}

#[derive(PartialEq, Eq)]
enum TermFit {
    ByAspects,
    ByDimensions,
}

/// One for each relation that the terms of a unit fit, solved for any one of its aspects.
pub fn related_aspects(network: &Network, unit: &Unit) -> Vec<RelatedAspect> {
    let mut related = Vec::new();
    if unit.terms.len() < 2 {
        return related;
    }
    for (id, equation) in network.relations() {
        // With the result on the same side as the factors, the whole is equal to one.
        let mut powers = equation.factors.clone();
        powers.push(AspectPower {
            aspect: equation.result,
            exponent: -Rational32::one(),
        });
        // That strain is length over length does not make a length of every product with one.
        let is_ratio = matches!(equation.factors[..], [top, bottom] if top.aspect == bottom.aspect);
        let first = if is_ratio { equation.factors.len() } else { 0 };
        for index in first..powers.len() {
            let Some(solved) = solved_for(&powers, index) else {
                continue;
            };
            if let Some(fit) = fit(network, &unit.terms, &solved) {
                related.push(RelatedAspect {
                    aspect: powers[index].aspect,
                    relation: *id,
                    is_certain: fit == TermFit::ByAspects,
                });
            }
        }
    }
    related
}

/// The product that one aspect is equal to, given powers whose product is one.
fn solved_for(powers: &[AspectPower], index: usize) -> Option<Vec<AspectPower>> {
    let mut others = powers.to_vec();
    let own = others.remove(index).exponent;
    if own.is_zero() {
        return None;
    }
    for other in &mut others {
        other.exponent = multiply_exponents(other.exponent, -own.recip())?;
    }
    Some(others)
}

/// Whether each aspect is carried by a term of its power, or one of them by all the terms left
/// over.
fn fit(network: &Network, terms: &[Term], powers: &[AspectPower]) -> Option<TermFit> {
    let carries = |term: &Term, aspect| match term.aspect {
        Some(own) => own == aspect,
        None => term
            .scale()
            .is_some_and(|scale| network.aspects_of(scale).contains(&aspect)),
    };
    let (mut left, mut unmatched) = (Vec::from_iter(terms), Vec::new());
    for power in powers {
        match left
            .iter()
            .position(|term| term.exponent == power.exponent && carries(term, power.aspect))
        {
            Some(position) => drop(left.remove(position)),
            None => unmatched.push(power),
        }
    }
    match unmatched[..] {
        [] => left.is_empty().then_some(TermFit::ByAspects),
        [power] => {
            let fits = left.len() < terms.len()
                && left.iter().any(|term| term.exponent != power.exponent)
                && have_dimensions_of(network, &Vec::from_iter(left.into_iter().cloned()), power)?;
            fits.then_some(TermFit::ByDimensions)
        }
        _ => None,
    }
}

fn have_dimensions_of(network: &Network, terms: &[Term], power: &AspectPower) -> Option<bool> {
    let registry = network.registry();
    let actual = registry.in_base_dimensions(&coherent_size(network, terms)?.dimensions)?;
    Some(
        actual
            == Dimensions::default()
                .times(&registry.aspect_dimension(power.aspect)?, power.exponent)?,
    )
}
