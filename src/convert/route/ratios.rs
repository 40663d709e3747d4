//! Ratios of unlike quantities are rivals: mg/kg is not µL/L, and mV/V is not strain.
//!
//! Each still converts to a bare number, or to a unit such as the per cent that says no more.

use num_traits::Signed;

use super::error::RouteError;
use super::goal::Goal;
use super::reduction::coherent_size;
use crate::convert::network::Network;
use crate::convert::read::Reader;
use crate::convert::unit::{Term, Unit};
use crate::model::{Dimensions, EntryId, Field};

/// What a unit says that it is a ratio of.
struct Ratio {
    aspect: Option<EntryId>,
    /// The dimensions of the quantities that it may be a ratio of: mass, for `mg/kg` and `wt%`.
    of: Vec<Dimensions>,
}

pub fn refuse_unlike(reader: &Reader, goal: &Goal<'_>) -> Result<(), RouteError> {
    let network = reader.network();
    let source = Ratio::new(network, goal.source, goal.aspect.or(goal.to_aspect));
    if source.says_nothing(network) {
        return Ok(());
    }
    let target = Ratio::new(network, goal.target, goal.target.own_aspect());
    let are_alike = (source.aspect.is_some() && source.aspect == target.aspect)
        || source
            .of
            .iter()
            .any(|dimensions| target.of.contains(dimensions));
    if are_alike || target.says_nothing(network) {
        Ok(())
    } else {
        Err(RouteError::UnlikeRatios(goal.ends()))
    }
}

pub fn is_ratio_of_quantities(network: &Network, unit: &Unit) -> bool {
    cancelling(network, unit).is_some()
}

/// Whether each term has dimensions, as an angle has not, and their product has none.
pub fn cancels_in_full(network: &Network, unit: &Unit) -> bool {
    let is_plain = |terms| base_dimensions(network, terms).map(|dimensions| dimensions.is_zero());
    is_plain(&unit.terms) == Some(true)
        && unit
            .terms
            .chunks(1)
            .all(|term| is_plain(term) == Some(false))
}

/// Whether `share` is one kind of fraction of a mixture, and `whole` measures it in another way.
/// The kinds are those that have a mark, such as w/w and v/v.
pub fn is_share_of_other(network: &Network, share: &Unit, whole: &Unit) -> bool {
    let is_measure = |dimensions: &Dimensions| {
        let mut results = network.relations().iter().map(|(_, own)| own.result);
        results.any(|aspect| {
            has_mark(network, aspect) && divided_in(network, aspect).contains(dimensions)
        })
    };
    let of = Ratio::new(network, share, share.own_aspect()).of;
    of.iter().any(is_measure)
        && base_dimensions(network, &whole.terms)
            .is_some_and(|whole| is_measure(&whole) && !of.contains(&whole))
}

impl Ratio {
    fn new(network: &Network, unit: &Unit, aspect: Option<EntryId>) -> Self {
        let of = Vec::from_iter(cancelling(network, unit));
        if !of.is_empty() {
            return Self { aspect: None, of };
        }
        let registry = network.registry();
        let sole_aspect = || {
            let mut declared = registry.declared_aspects(unit.lone_scale()?);
            declared.next().filter(|_| declared.next().is_none())
        };
        let is_dimensionless = |&aspect: &EntryId| {
            registry
                .aspect_dimension(aspect)
                .is_some_and(|of| of.is_zero())
        };
        let aspect = aspect.or_else(sole_aspect).filter(is_dimensionless);
        let of = aspect.map_or_else(Vec::new, |aspect| divided_in(network, aspect));
        Self { aspect, of }
    }

    /// A mark such as RH says that a per cent is no other ratio, though no relation says which.
    fn says_nothing(&self, network: &Network) -> bool {
        self.of.is_empty() && !self.aspect.is_some_and(|aspect| has_mark(network, aspect))
    }
}

fn has_mark(network: &Network, aspect: EntryId) -> bool {
    let mut marks = network.registry()[aspect].texts(Field::Qualifiers);
    marks.next().is_some()
}

/// The dimensions of each quantity that a relation divides by its like to give this aspect.
fn divided_in(network: &Network, aspect: EntryId) -> Vec<Dimensions> {
    let relations = network.relations().iter();
    let of = relations.filter_map(|(_, equation)| match equation.factors[..] {
        [top, bottom] if equation.result == aspect && top.aspect == bottom.aspect => {
            network.registry().aspect_dimension(top.aspect)
        }
        _ => None,
    });
    of.collect()
}

fn base_dimensions(network: &Network, terms: &[Term]) -> Option<Dimensions> {
    let size = coherent_size(network, terms)?;
    network.registry().in_base_dimensions(&size.dimensions)
}

/// The dimensions of the only term above the line, if it has its like below: `mg/kg`, `µm/(m·K)`.
/// Among several, terms may cancel by chance, as the hours of `ppm/h·d` do.
fn cancelling(network: &Network, unit: &Unit) -> Option<Dimensions> {
    let measured = unit.terms.iter().filter(|term| term.scale().is_some());
    let (above, below): (Vec<_>, Vec<_>) = measured.partition(|term| term.exponent.is_positive());
    let ([above], false) = (&above[..], below.is_empty()) else {
        return None;
    };
    let dimensions = |term: &Term| {
        let upright = Term {
            exponent: term.exponent.abs(),
            ..term.clone()
        };
        base_dimensions(network, &[upright])
    };
    let of = dimensions(above).filter(|of| !of.is_zero())?;
    below
        .into_iter()
        .filter_map(dimensions)
        .find(|other| *other == of)
}
