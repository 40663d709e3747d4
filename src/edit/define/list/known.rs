//! Whether the registry has a row's unit already, as far as the row's digits tell.

use crate::convert::{Converter, Preference, Unit, present};
use crate::edit::define::{DefineError, UnitRequest};
use crate::formula::{Affine, Source, is_rounding_of};
use crate::number::Number;

const NEAR: f64 = 1e-5;

pub struct Known {
    pub unit: Unit,
    pub lacks_symbol: bool,
    /// Where the factor is off as cut digits or an older constant would make it.
    pub difference: Option<DefineError>,
}

/// The row says that its unit is `factor` times `unit`. It may share the symbol of another unit,
/// but it may not give another size to a name or to a product of known units.
pub fn find(
    converter: &Converter,
    request: &UnitRequest,
    factor: &Number,
    unit: &Unit,
) -> Result<Option<Known>, DefineError> {
    let aspects = Vec::from_iter(
        unit.scales()
            .flat_map(|scale| converter.network().aspects_of(scale)),
    );
    let readings = |label: &str| {
        converter
            .reader()
            .units(label, Preference::Differences)
            .unwrap_or_default()
    };
    let sizes = |units: &[Unit]| {
        let size = |known| {
            Some(
                converter
                    .plan_between(known, unit, &aspects)?
                    .line()?
                    .factor,
            )
        };
        Vec::from_iter(
            units
                .iter()
                .filter_map(|known| Some((size(known)?, known.clone()))),
        )
    };
    let (of_symbol, mut of_name) = (readings(&request.symbol), readings(&request.name));
    of_name.retain(|known| known.single_scale().is_some());
    let (by_symbol, by_name) = (sizes(&of_symbol), sizes(&of_name));
    if let ([named], true) = (&of_name[..], by_name.is_empty())
        && of_symbol.contains(named)
        && request.name != request.symbol
    {
        return Err(DefineError::UnlikeUnits(
            converter.spell(named),
            converter.spell(unit),
        ));
    }
    let stated = Affine::scaling(factor.clone());
    let function = Source::of_line(&stated).and_then(|source| source.compile().ok());
    let allowance = function.map_or(0.0, |function| function.rounding_allowance());
    let is_within =
        |size: &Number, allowance| stated.agrees_with(&Affine::scaling(size.clone()), allowance);
    let fits = |(size, _): &&(Number, Unit)| {
        is_within(size, allowance) || is_rounding_of(factor.to_f64(), size.to_f64())
    };
    let is_meant = |(_, known): &&(Number, Unit)| known.terms.len() > 1 || request.name.is_empty();
    // “US gallon” says more than `gal`.
    let only_namesake = by_name.first().filter(|_| by_name.len() == 1);
    let meant = (by_name.iter().find(fits).or(only_namesake))
        .or(by_symbol.iter().find(fits))
        .or(by_symbol.iter().find(is_meant));
    let Some(meant @ (size, known)) = meant else {
        return Ok(None);
    };
    let difference = (!fits(&meant)).then(|| DefineError::OtherSize {
        name: present::unit(converter.registry(), known),
        size: format!("{} {}", size.concise(), converter.spell(unit)),
    });
    let lacks_symbol =
        difference.is_none() && !by_symbol.iter().any(|(other, _)| other.equals(size));
    match difference {
        Some(difference) if !is_within(size, NEAR.max(2.0 * allowance)) => Err(difference),
        // A prefixed unit has no entry that could take the symbol, so it gets one.
        _ if lacks_symbol && known.exact_scale().is_none() && !request.symbol.is_empty() => {
            Ok(None)
        }
        _ => Ok(Some(Known {
            unit: known.clone(),
            lacks_symbol,
            difference,
        })),
    }
}
