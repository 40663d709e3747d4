//! Whether the registry has a row's unit already, as far as the row's digits tell.

use crate::convert::{Converter, Preference, Unit, present};
use crate::edit::define::{DefineError, UnitRequest};
use crate::formula::{Affine, Source};
use crate::model::EntryId;
use crate::number::Number;

const NEAR: f64 = 1e-5;

pub enum Known {
    BySymbol,
    /// The reference, which lacks the row's symbol.
    ByName(EntryId),
    /// By a factor that is off as cut digits or an older constant would make it.
    Nearly(DefineError),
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
    let sizes = |label: &str| {
        let units = converter
            .reader()
            .units(label, Preference::Differences)
            .unwrap_or_default();
        let with_size = |known: Unit| {
            Some((
                converter
                    .plan_between(&known, unit, &aspects)?
                    .line()?
                    .factor,
                known,
            ))
        };
        Vec::from_iter(units.into_iter().filter_map(with_size))
    };
    let (by_symbol, mut by_name) = (sizes(&request.symbol), sizes(&request.name));
    let stated = Affine::scaling(factor.clone());
    let function = Source::of_line(&stated).and_then(|source| source.compile().ok());
    let allowance = function.map_or(0.0, |function| function.rounding_allowance());
    let is_stated = |size: &Number| stated.agrees_with(&Affine::scaling(size.clone()), allowance);
    if by_symbol.iter().any(|(size, _)| is_stated(size)) {
        return Ok(Some(Known::BySymbol));
    }
    by_name.retain(|(_, known)| known.exact_scale().is_some());
    let mut fitting = by_name.iter().filter(|(size, _)| is_stated(size));
    if let Some(reference) =
        fitting.find_map(|(_, known)| converter.registry().unit_of(known.exact_scale()?))
    {
        return Ok(Some(Known::ByName(reference)));
    }
    let is_meant =
        |(_, known): &&(Number, Unit)| known.exact_scale().is_none() || request.name.is_empty();
    let only_namesake = by_name.first().filter(|_| by_name.len() == 1);
    match only_namesake.or(by_symbol.iter().find(is_meant)) {
        None => Ok(None),
        Some((size, known)) => {
            let name = present::unit(converter.registry(), known);
            let is_near =
                stated.agrees_with(&Affine::scaling(size.clone()), NEAR.max(2.0 * allowance));
            let size = format!("{} {}", size.concise(), converter.spell(unit));
            let difference = DefineError::OtherSize { name, size };
            if is_near {
                Ok(Some(Known::Nearly(difference)))
            } else {
                Err(difference)
            }
        }
    }
}
