//! How large a defined unit is, and how firm that figure is.

use crate::convert::{Converter, Hop, Term, coherent_size, descent, line_of};
use crate::formula::Affine;
use crate::model::{Accuracy, Dimensions, EntryId, Field, Registry, ScaleType};

/// How far a measured value has moved between adjustments of the constants since 1973.
const ADJUSTMENT: f64 = 1e-5;
/// How far the electromagnetic units moved in 2019, when the magnetic constant became measured.
const CONVENTION: f64 = 1e-8;
/// The constants that were measured until the SI fixed them in 2019.
const ONCE_MEASURED: [&str; 3] = ["si.e", "si.h", "si.k"];

#[derive(Clone, Debug)]
pub struct Measure {
    /// In the order of the defining registry's base units.
    pub dimensions: Dimensions,
    /// To the coherent unit.
    pub line: Affine,
    /// The line's factor, near enough to tell variants apart.
    pub size: f64,
    /// The relative error that rounded digits in the definition could explain.
    pub allowance: f64,
    pub firmness: Firmness,
}

/// From the firmest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Firmness {
    Exact,
    Conventional,
    /// It is or was measured, so a registry may hold a value that was right in its day.
    Adjusted,
    /// It rests on the checked registry's own word.
    Own,
}

impl Measure {
    pub fn of(definitions: &Converter, scale: EntryId) -> Option<Self> {
        let (registry, network) = (definitions.registry(), definitions.network());
        let (hops, ratio_scale) = match registry.scale_type(scale)? {
            ScaleType::Ratio => (descent(network, scale, None)?.hops, scale),
            ScaleType::Interval => {
                let mut search = network.search(scale, None);
                let end = search.find(|&id| registry.is_systematic(id))?;
                (search.hops(), end)
            }
            _ => return None,
        };
        let to_ratio_scale = if ratio_scale == scale {
            Affine::identity()
        } else {
            line_of(&hops)?
        };
        let coherent = coherent_size(network, &[Term::of(ratio_scale)])?;
        let accuracy = |hop: &Hop| registry[hop.entry?].word::<Accuracy>(Field::Accuracy);
        let inexact = hops.iter().filter(|hop| accuracy(hop).is_some());
        let firmness = hops.iter().map(|hop| match accuracy(hop) {
            Some(Accuracy::Measured) => Firmness::Adjusted,
            _ if rests_on_former_measurement(registry, hop) => Firmness::Adjusted,
            Some(Accuracy::Conventional) => Firmness::Conventional,
            None => Firmness::Exact,
        });
        let line = to_ratio_scale.then(&Affine::scaling(coherent.size));
        Some(Self {
            dimensions: coherent.dimensions.exponents,
            size: line.factor.to_f64(),
            line,
            allowance: inexact.map(|hop| hop.function.rounding_allowance()).sum(),
            firmness: firmness.max().unwrap_or(Firmness::Exact),
        })
    }
}

impl Firmness {
    /// The relative difference that an earlier value may have.
    pub fn drift(self) -> f64 {
        match self {
            Self::Exact | Self::Own => 0.0,
            Self::Conventional => CONVENTION,
            Self::Adjusted => ADJUSTMENT,
        }
    }
}

fn rests_on_former_measurement(registry: &Registry, hop: &Hop) -> bool {
    let parameters = hop.entry.map(|id| registry[id].source().parameters);
    parameters.unwrap_or_default().iter().any(|(_, text)| {
        let mut names = text.split(|c: char| !c.is_alphanumeric() && c != '.');
        names.any(|name| ONCE_MEASURED.contains(&name))
    })
}
