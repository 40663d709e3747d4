//! The values of a calculation as they were typed: numbers, units and uncertainties.

use super::error::CalculationError;
use super::lookup::Lookup;
use super::mixed;
use super::quantity::Quantity;
use super::spread::{self, SpreadTerm};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::note::Note;
use crate::convert::read::{self, LookupError, Mention, Preference, Purpose};
use crate::convert::request::Side;
use crate::convert::route;
use crate::convert::syntax::tree::{
    Expression, Factor, Joint, Piece, Portion, Spread, WrittenUnit,
};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::Operation;
use crate::number::{DecimalSign, Number, ReadError, read_measured, read_number};

impl Lookup<'_> {
    pub(super) fn quantity<'t>(
        &mut self,
        value: Option<Piece<'t>>,
        written: Option<&WrittenUnit<'t>>,
    ) -> Result<Quantity, CalculationError> {
        let (value, unit) = match written {
            None => (value, Unit::default()),
            Some(written) => match self.level_in(value, written) {
                Some((level, unit)) => (Some(level), unit),
                None => (value, self.unit(written, self.purpose)?),
            },
        };
        if let (None, Some(written)) = (value, written) {
            self.require_registered(written.piece, &unit)?;
        }
        let token = self.token(value, &unit)?;
        let outside = read::range_warning(self.reader.registry(), &token, &unit);
        self.notes.add_all(outside);
        Ok(Quantity::new(token, unit))
    }

    pub(super) fn mixed(&mut self, portions: &[Portion<'_>]) -> Result<Quantity, CalculationError> {
        let mut parts = Vec::new();
        for Portion { value, unit } in portions {
            let mentions = (self.reader).mentions(&[Factor::of_word(*unit)], self.choices)?;
            mentions.iter().try_for_each(Mention::require_known)?;
            let unit = (self.reader).unit_of(&mentions, Preference::Points.into(), self.choices);
            parts.push(Quantity::new(self.token(Some(*value), &unit)?, unit));
        }
        let is_negative = portions[0].value.text().starts_with(['-', '−', '–']);
        let has_hyphen = |portion: &Portion<'_>| portion.value.before().trim_end().ends_with('-');
        if portions[1..].iter().any(has_hyphen) && !mixed::are_customary(self.reader, &parts) {
            return Err(CalculationError::NotMixed);
        }
        mixed::total(self.reader, &parts, is_negative)
    }

    pub(super) fn uncertain(
        &mut self,
        written: &Expression<'_>,
        spreads: &[Spread<'_>],
    ) -> Result<Quantity, CalculationError> {
        let mut value = self.evaluated(written)?;
        if let Some(power) = self.shared_power(written, spreads)? {
            value.token =
                (&value.token.number().cloned().unwrap_or_else(Number::zero) * &power).into();
        }
        // A unit that may prove to be the value's too is read as that would be.
        let purpose = match value.unit.terms.is_empty() {
            true => self.purpose,
            false => Purpose {
                is_operand: true,
                ..Preference::Differences.into()
            },
        };
        let mut terms = Vec::new();
        for Spread {
            size,
            factors,
            unit,
        } in spreads
        {
            let text = read::number_text(size.text(), self.choices);
            let mut number = read_number(&text, DecimalSign::Unknown).map_err(LookupError::from)?;
            for (operation, factor) in factors {
                number = match (self.evaluated(factor)?.token, operation) {
                    (Token::Number(_, uncertainty), _) if uncertainty.has_typed_input() => {
                        return Err(CalculationError::SecondSpread);
                    }
                    (Token::Number(factor, _), Operation::Division) => number.divide(&factor)?,
                    (Token::Number(factor, _), _) => (&number * &factor).within_limit()?,
                    _ => return Err(CalculationError::SpreadOfOtherKind),
                };
            }
            if number.sign().is_lt() {
                return Err(LookupError::from(ReadError::NegativeUncertainty).into());
            }
            let unit = unit.as_ref().map(|unit| self.unit(unit, purpose));
            terms.push(SpreadTerm {
                written: *size,
                size: number,
                unit: unit.transpose()?.unwrap_or_default(),
            });
        }
        let mut quantity = spread::attach(self.reader, value, terms, self.choices)?;
        quantity.token = self.inputs.number(quantity.token);
        Ok(quantity)
    }

    pub(super) fn unit(
        &mut self,
        written: &WrittenUnit<'_>,
        purpose: Purpose,
    ) -> Result<Unit, CalculationError> {
        let (reader, doubts) = (self.reader, self.choices.doubts_met());
        let mut look_up = |counts_words| {
            let purpose = Purpose {
                counts_words,
                ..purpose
            };
            reader.look_up(written, purpose, self.choices)
        };
        let unit = look_up(false).or_else(|unknown| {
            if !self.purpose.counts_words {
                return Err(unknown);
            }
            let unit = look_up(true)?;
            let words = unit.words().into_keys().cloned();
            self.notes.add_all(words.map(Note::UnregisteredWord));
            self.unknown_word.get_or_insert(unknown);
            Ok(unit)
        });
        self.doubts_in_units += self.choices.doubts_met() - doubts;
        let unit = unit.map_err(|error| CalculationError::Lookup(written.side, error))?;
        if written.side == Side::Line
            && has_loose_factor(written)
            && unit.terms.len() > 1
            && unit.words().is_empty()
            && route::systematic_scale(reader.network(), &unit).is_none()
        {
            self.choices.demote(Likelihood::Unconfirmed);
        }
        Ok(unit)
    }

    fn token(&mut self, value: Option<Piece<'_>>, unit: &Unit) -> Result<Token, LookupError> {
        let text = value.map_or("1".into(), |value| {
            read::number_text(value.text(), self.choices)
        });
        let token = read::token(self.reader.registry(), &text, unit, DecimalSign::Unknown)?;
        Ok(if token.is_fill_value(self.fill) {
            Token::Fill
        } else {
            self.inputs.number(token)
        })
    }

    /// The power of ten of `1.5 ± 0.1e-3`, if this reading takes it for that of the value too.
    fn shared_power(
        &mut self,
        value: &Expression<'_>,
        spreads: &[Spread<'_>],
    ) -> Result<Option<Number>, LookupError> {
        let (
            Expression::Quantity {
                value: Some(value),
                unit: None,
            },
            [Spread { size, .. }],
        ) = (value, spreads)
        else {
            return Ok(None);
        };
        let both = format!("{} ± {}", value.text(), size.text());
        let is_open = read_measured(&both, DecimalSign::Unknown) == Err(ReadError::SharedPower);
        if !is_open || !self.choices.either(Doubt::SharedPower(value.start), true) {
            return Ok(None);
        }
        let power = size
            .text()
            .trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        let power = read::number_text(&format!("1{power}"), self.choices);
        Ok(Some(read_number(&power, DecimalSign::Unknown)?))
    }

    /// A level and its scale, if the last word names a scale whose tokens are words:
    /// `quartz Mohs_mineral`.
    fn level_in<'t>(
        &self,
        value: Option<Piece<'t>>,
        written: &WrittenUnit<'t>,
    ) -> Option<(Piece<'t>, Unit)> {
        let factors = written.factors();
        let start = value.unwrap_or(written.piece).start;
        let splits = (1..factors.len()).take_while(|&at| factors[at].joint == Joint::Blank);
        splits
            .filter(|_| written.side == Side::Line)
            .find_map(|at| {
                let to_the_letter = &mut Choices::default();
                let mentions = self.reader.mentions(&factors[at..], to_the_letter).ok()?;
                let [only] = &mentions[..] else { return None };
                let scale = self
                    .reader
                    .registry()
                    .main_scale(only.meanings.first()?.entry)?;
                let level = Piece {
                    start,
                    ..factors[at - 1].piece
                };
                let has_levels = self.reader.registry().has_levels(scale);
                has_levels.then(|| (level, Unit::of(scale)))
            })
    }

    /// A word with no value before it is no thing that is counted.
    fn require_registered(&self, written: Piece<'_>, unit: &Unit) -> Result<(), LookupError> {
        let Some(word) = unit.words().into_keys().next() else {
            return Ok(());
        };
        let start = written.start + written.text().find(word.as_str()).unwrap_or(0);
        let error = match self.has_definitions {
            true => LookupError::UnknownName(word.clone()),
            false => LookupError::UnknownUnit(word.clone()),
        };
        Err(error.at(start..start + word.len()))
    }
}

/// Whether a factor is joined so loosely that it may be no unit: the constant of `300 K * R`, or the
/// nitrogen of `10 mg N/L`.
fn has_loose_factor(written: &WrittenUnit<'_>) -> bool {
    let factors = written.factors();
    let follows_star =
        |factor: &Factor<'_>| factor.joint == Joint::Star && factor.piece.before().ends_with(' ');
    let is_bare = |factor: &Factor<'_>| factor.joint == Joint::Blank && factor.exponent.is_none();
    factors.iter().any(follows_star)
        || (factors.len() > 1
            && factors[..2].iter().all(is_bare)
            && factors.iter().all(|factor| factor.exponent.is_none()))
}
