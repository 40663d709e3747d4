//! An operand or a result.

use super::error::CalculationError;
use super::tree::Calculation;
use crate::convert::network::Network;
use crate::convert::route::is_absolute;
use crate::convert::token::Token;
use crate::convert::unit::{Origin, Unit};
use crate::model::{EntryId, ScaleType};
use crate::number::{Number, Style};

#[derive(Clone, Debug)]
pub struct Quantity {
    pub token: Token,
    pub unit: Unit,
    pub aspect: Option<EntryId>,
}

impl Quantity {
    /// Only a unit of one term gives its aspect: a force times a length may be work or torque.
    pub fn new(token: Token, unit: Unit) -> Self {
        Self {
            token,
            aspect: unit.own_aspect(),
            unit,
        }
    }

    /// A gain is the difference between two levels, and adds up as a value on a ratio scale does.
    pub fn scale_type(&self, network: &Network) -> ScaleType {
        let of_scale = |scale| {
            network
                .registry()
                .scale_type(scale)
                .filter(|_| !network.levels.is_gain(scale))
        };
        if matches!(self.token, Token::Truth(_)) {
            ScaleType::Nominal
        } else if self.unit.origin != Origin::Own {
            ScaleType::Interval
        } else {
            let scale = self.level(network).or(self.unit.lone_scale());
            scale.and_then(of_scale).unwrap_or(ScaleType::Ratio)
        }
    }

    /// Whether it is on a scale such as the kelvin's, and does not say what it is there.
    pub fn may_be_point(&self, network: &Network) -> bool {
        let scale = self.unit.lone_scale();
        self.aspect.is_none() && scale.is_some_and(|scale| is_absolute(network, scale))
    }

    /// The scale of a level, such as the dBm of dBm/Hz.
    pub fn level(&self, network: &Network) -> Option<EntryId> {
        self.unit
            .scales()
            .find(|&scale| network.levels.gain_for(scale).is_some())
    }

    /// The aspect that two quantities have, if either has one.
    pub fn common_aspect(&self, other: &Self) -> Result<Option<EntryId>, CalculationError> {
        match (self.aspect, other.aspect) {
            (Some(own), Some(other)) if own != other => {
                Err(CalculationError::DifferentAspects(own, other))
            }
            (own, other) => Ok(own.or(other)),
        }
    }
}

impl From<Quantity> for Calculation {
    fn from(Quantity { token, unit, .. }: Quantity) -> Self {
        Self::Operand { token, unit }
    }
}

impl From<Number> for Quantity {
    fn from(value: Number) -> Self {
        Self::new(value.into(), Unit::default())
    }
}

/// A token's number, or nothing if it is a fill value.
pub fn number(token: &Token) -> Result<Option<&Number>, CalculationError> {
    match token {
        Token::Text(_) | Token::Truth(_) => Err(CalculationError::NotANumber(
            token.render(Style::default()).text,
        )),
        _ => Ok(token.number()),
    }
}

/// Applies an operation to the numbers of two tokens. If either is missing, so is the result.
pub fn with_numbers<T: Into<Token>>(
    left: &Token,
    right: &Token,
    operation: impl FnOnce(&Number, &Number) -> Result<T, CalculationError>,
) -> Result<Token, CalculationError> {
    match (number(left)?, number(right)?) {
        (Some(left), Some(right)) => Ok(operation(left, right)?.into()),
        _ => Ok(Token::Fill),
    }
}

pub fn unit_of_differences(network: &Network, points: &Quantity) -> Result<Unit, CalculationError> {
    if let Some(gain) = points
        .level(network)
        .and_then(|level| network.levels.gain_for(level))
    {
        return Ok(Unit::of(gain));
    }
    let registry = network.registry();
    let is_own_unit =
        points.unit.origin != Origin::Own || points.scale_type(network) == ScaleType::Ratio;
    let scale = match points.unit.lone_scale() {
        Some(scale) if !is_own_unit => scale,
        _ => return Ok(points.unit.without_origin()),
    };
    let sibling = || {
        let siblings = registry.scales_of(registry.scale(scale)?.reference?);
        siblings
            .iter()
            .copied()
            .find(|&other| registry.is_ratio(other))
    };
    let found = network.differences.scale_for(scale).or_else(sibling);
    found
        .map(Unit::of)
        .ok_or(CalculationError::NoScaleOfDifferences(scale))
}
