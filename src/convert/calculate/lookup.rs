//! One reading of a calculation's tree, with its values read and its units looked up.

use num_traits::One;
use smol_str::SmolStr;

use super::error::CalculationError;
use super::inputs::{self, InputCounter};
use super::quantity::Quantity;
use super::tree::Calculation;
use super::{mixed, points, uncertainty};
use crate::convert::note::{Note, Notes};
use crate::convert::read::{
    self, Choices, Doubt, Likelihood, LookupError, Mention, Preference, Purpose, Reader,
};
use crate::convert::syntax::line::at_plus_minus;
use crate::convert::syntax::tree::{
    Expression, Factor, Joint, MathFunction, Piece, Portion, WrittenUnit,
};
use crate::convert::syntax::{SyntaxProblem, statements};
use crate::convert::time;
use crate::convert::token::Token;
use crate::convert::uncertainty::{Coverage, UncertainInput};
use crate::convert::unit::{Origin, Unit};
use crate::model::Operation;
use crate::number::{DecimalSign, Number, ReadError, read_measured};

const OPERAND: Purpose = Purpose {
    preference: Preference::Points,
    aspect: None,
    is_operand: true,
};

pub struct Lookup<'a> {
    pub reader: &'a Reader,
    /// A number equal to this is a missing value.
    fill: Option<&'a Number>,
    pub choices: &'a mut Choices,
    pub has_definitions: bool,
    /// The names that have been defined so far.
    pub named: Vec<NamedValue>,
    inputs: InputCounter,
    pub notes: Notes,
    pub unknown_word: Option<LookupError>,
}

pub struct NamedValue {
    pub name: SmolStr,
    pub value: Calculation,
    pub is_used: bool,
}

impl<'a> Lookup<'a> {
    pub fn new(reader: &'a Reader, fill: Option<&'a Number>, choices: &'a mut Choices) -> Self {
        Self {
            reader,
            fill,
            choices,
            has_definitions: false,
            named: Vec::new(),
            inputs: InputCounter::default(),
            notes: Notes::default(),
            unknown_word: None,
        }
    }

    pub fn expression(
        &mut self,
        expression: &Expression<'_>,
    ) -> Result<Calculation, CalculationError> {
        Ok(match expression {
            Expression::Quantity { value, unit } => {
                let quantity = self.quantity(*value, unit.as_ref())?;
                self.as_division(*value, &quantity)
                    .unwrap_or_else(|| quantity.into())
            }
            Expression::Mixed(portions) => self.mixed(portions)?.into(),
            Expression::Uncertain { value, spreads } => self.uncertain(value, spreads)?.into(),
            Expression::Covered(inner, coverage, mark) => self.covered(inner, coverage, *mark)?,
            Expression::Scaled(inner, exponent) => {
                let (mut operand, factor) = (
                    self.expression(inner)?,
                    Number::power_of_ten((*exponent).into()).within_limit()?,
                );
                inputs::amend(&mut operand, |input| {
                    (input.value, input.spread) = (&input.value * &factor, &input.spread * &factor);
                });
                operand
            }
            Expression::Name(name) => self.value_of(*name)?,
            Expression::Call(function, argument) => {
                let is_natural = *function == MathFunction::Log
                    && self
                        .choices
                        .takes_other(Doubt::Logarithm, Likelihood::Plain);
                let function = match function {
                    MathFunction::Log if is_natural => MathFunction::Ln,
                    MathFunction::Log => MathFunction::Log10,
                    other => *other,
                };
                Calculation::Call(function, self.boxed(argument)?)
            }
            Expression::Bracket(inner) => self.expression(inner)?,
            Expression::Instant(date) => {
                let instant = time::parse(date.text()).map_err(LookupError::from)?;
                Quantity::new(Token::Time(instant), self.reader.calendar()?).into()
            }
            Expression::Whole(number) => Quantity::from(Number::from(*number)).into(),
            Expression::WithUnit { number, unit } => self.with_unit(number, unit)?,
            Expression::Negation(inner) => Calculation::Negation(self.boxed(inner)?),
            Expression::Root(inner) => Calculation::Root(self.boxed(inner)?),
            Expression::Chain { first, rest } => self.chain(first, rest)?,
            Expression::Comparison {
                left,
                relation,
                right,
            } => {
                let (mut left, mut right) = (self.boxed(left)?, self.boxed(right)?);
                points::settle_comparison(self.reader, &mut left, &mut right, self.choices);
                Calculation::Comparison {
                    left,
                    relation: *relation,
                    right,
                }
            }
        })
    }

    fn value_of(&mut self, name: Piece<'_>) -> Result<Calculation, LookupError> {
        let named = self.named.iter_mut().find(|own| own.name == name.text());
        let named = named.ok_or_else(|| unknown_name(name))?;
        named.is_used = true;
        Ok(named.value.clone())
    }

    fn uncertain(
        &mut self,
        value: &Expression<'_>,
        spreads: &[Expression<'_>],
    ) -> Result<Quantity, CalculationError> {
        let mut quantity = self.evaluated(value)?;
        if let Some((start, text)) = may_share_power(value, spreads)
            && let Some((value, _)) =
                at_plus_minus(&read::settled_number(&text, start, self.choices))
        {
            let registry = self.reader.registry();
            quantity.token = read::token(registry, value, &quantity.unit, DecimalSign::Unknown)?;
        }
        for spread in spreads {
            let spread = self.evaluated(spread)?;
            quantity = uncertainty::attach(self.reader, quantity, spread, self.choices)?;
        }
        quantity.token = self.inputs.number(quantity.token);
        Ok(quantity)
    }

    fn covered(
        &mut self,
        value: &Expression<'_>,
        coverage: &Coverage,
        mark: Piece<'_>,
    ) -> Result<Calculation, CalculationError> {
        let (mut operand, mut was_standard) = (self.expression(value)?, false);
        inputs::amend(&mut operand, |input| {
            was_standard = input.coverage == Coverage::Standard;
            input.coverage = coverage.clone();
        });
        if was_standard && value.is_literal() {
            Ok(operand)
        } else {
            Err(mark.error(SyntaxProblem::LooseCoverage).into())
        }
    }

    fn evaluated(&mut self, expression: &Expression<'_>) -> Result<Quantity, CalculationError> {
        Ok(super::evaluate(self.reader, &self.expression(expression)?)?.quantity)
    }

    fn boxed(&mut self, expression: &Expression<'_>) -> Result<Box<Calculation>, CalculationError> {
        self.expression(expression).map(Box::new)
    }

    /// The root sign of `√100 Hz` may cover the unit too.
    fn with_unit(
        &mut self,
        written: &Expression<'_>,
        unit: &WrittenUnit<'_>,
    ) -> Result<Calculation, CalculationError> {
        if let Expression::Root(inner) = written
            && let Expression::Quantity {
                value: Some(value),
                unit: None,
            } = **inner
            && value.before().ends_with('√')
            && !self
                .choices
                .takes_other(Doubt::Operand(value.start), Likelihood::Plain)
        {
            return Ok(Calculation::Root(Box::new(
                self.quantity(Some(value), Some(unit))?.into(),
            )));
        }
        let number = self.boxed(written)?;
        let unit = self.unit(&unit.product.factors, unit.origin)?;
        // In `(10 ± 0.2) V` the input is a voltage.
        if let Calculation::Operand { token, .. } = &*number
            && let Some(input) = token.as_input()
            && written.is_literal()
            && !number.has_unit()
        {
            let input = UncertainInput {
                unit: unit.clone(),
                ..input.clone()
            };
            return Ok(Quantity::new(input.into(), unit).into());
        }
        Ok(Calculation::WithUnit { number, unit })
    }

    fn chain(
        &mut self,
        written: &Expression<'_>,
        further: &[(Operation, Expression<'_>)],
    ) -> Result<Calculation, CalculationError> {
        let mut first = self.expression(written)?;
        let mut rest = Vec::new();
        for (operation, operand) in further {
            if let Expression::Quantity {
                value: Some(value), ..
            } = operand
                && value.before().ends_with('+')
                && value.text().starts_with(['-', '−'])
            {
                self.notes.add(Note::PlusMinusAsSum);
            }
            rest.push((*operation, self.expression(operand)?));
        }
        if let Some((Operation::Division, divisor)) = further.first()
            && let Some(start) = start_of_fraction(written, divisor)
            && let Calculation::Operand {
                token: numerator, ..
            } = &first
            && let Calculation::Operand {
                token: denominator,
                unit,
            } = &rest[0].1
            && let Some(Ok(fraction)) = numerator
                .number()
                .zip(denominator.number())
                .map(|(top, bottom)| top.divide(bottom))
            && self
                .choices
                .takes_other(Doubt::Operand(start), Likelihood::Plain)
        {
            first = Quantity::new(fraction.into(), unit.clone()).into();
            rest.remove(0);
        }
        points::settle_chain(self.reader, &mut first, &mut rest, self.choices);
        Ok(if rest.is_empty() {
            first
        } else {
            Calculation::Chain {
                first: Box::new(first),
                rest,
            }
        })
    }

    /// `1/50 Hz` is a fraction of a hertz, unless only a division by 50 Hz fits.
    fn as_division(
        &mut self,
        value: Option<Piece<'_>>,
        quantity: &Quantity,
    ) -> Option<Calculation> {
        let value = value.filter(|_| !quantity.unit.terms.is_empty())?;
        let (top, bottom) = value.text().split_once('/')?;
        let [top, bottom] = [top, bottom].map(|part| part.parse::<i64>().ok().map(Number::from));
        let divisor = Quantity::new(bottom?.into(), quantity.unit.clone());
        let division = Calculation::of_two(
            Quantity::from(top?).into(),
            Operation::Division,
            divisor.into(),
        );
        if self
            .choices
            .takes_other(Doubt::Operand(value.start), Likelihood::Fallback)
        {
            return Some(division);
        }
        self.notes.add(Note::ReadAs(
            Calculation::from(quantity.clone()).text(self.reader),
        ));
        None
    }

    fn mixed(&mut self, portions: &[Portion<'_>]) -> Result<Quantity, CalculationError> {
        let mut parts = Vec::new();
        for Portion { value, unit } in portions {
            let mentions = self
                .reader
                .mentions(&[Factor::of_word(*unit)], self.choices)?;
            mentions.iter().try_for_each(Mention::require_known)?;
            let unit = self
                .reader
                .unit_of(&mentions, Preference::Points.into(), self.choices);
            parts.push(Quantity::new(self.token(Some(*value), &unit)?, unit));
        }
        mixed::total(
            self.reader,
            &parts,
            portions[0].value.text().starts_with(['-', '−']),
        )
    }

    fn quantity<'t>(
        &mut self,
        mut value: Option<Piece<'t>>,
        written: Option<&WrittenUnit<'t>>,
    ) -> Result<Quantity, LookupError> {
        let mut unit = Unit::default();
        if let Some(written) = written {
            let mut factors = &written.product.factors[..];
            if value.is_none()
                && let Some(level) = self.level_in(factors)
            {
                (value, factors) = (Some(level), &factors[1..]);
            }
            unit = self.unit(factors, written.origin)?;
            if value.is_none() && self.has_definitions {
                self.doubt_bare_unit(written.product.piece(), &unit)?;
            }
        }
        let token = self.token(value, &unit)?;
        self.notes
            .add_all(read::range_warning(self.reader.registry(), &token, &unit));
        Ok(Quantity::new(token, unit))
    }

    /// Among names, a word with no value before it is likelier a name that was never defined.
    fn doubt_bare_unit(&mut self, written: Piece<'_>, unit: &Unit) -> Result<(), LookupError> {
        let words = unit
            .words()
            .into_keys()
            .map(SmolStr::as_str)
            .collect::<Vec<_>>();
        if !words.is_empty() {
            let found = statements::occurrences(written, &words);
            return Err(unknown_name(found.first().copied().unwrap_or(written)));
        }
        self.notes.add(Note::BareUnit {
            word: written.text().into(),
            unit: Box::new(unit.clone()),
        });
        Ok(())
    }

    fn token(&mut self, value: Option<Piece<'_>>, unit: &Unit) -> Result<Token, LookupError> {
        let text = value.map_or("1".into(), |value| {
            read::settled_number(value.text(), value.start, self.choices)
        });
        let token = read::token(self.reader.registry(), &text, unit, DecimalSign::Unknown)?;
        Ok(if token.is_fill_value(self.fill) {
            Token::Fill
        } else {
            self.inputs.number(token)
        })
    }

    /// The first word, if the others name a scale whose tokens are words: `quartz Mohs_mineral`.
    fn level_in<'t>(&self, factors: &[Factor<'t>]) -> Option<Piece<'t>> {
        let (first, others) = factors.split_first()?;
        if first.joint != Joint::Blank || others.first()?.joint != Joint::Blank {
            return None;
        }
        let to_the_letter = &mut Choices::default();
        let mentions = self.reader.mentions(others, to_the_letter).ok()?;
        let scale = self
            .reader
            .unit_of(&mentions, OPERAND, to_the_letter)
            .lone_scale()?;
        first
            .bare_word()
            .filter(|_| self.reader.registry().has_levels(scale))
    }

    fn unit(
        &mut self,
        factors: &[Factor<'_>],
        origin: Option<Piece<'_>>,
    ) -> Result<Unit, LookupError> {
        let mentions = self.reader.mentions(factors, self.choices)?;
        refuse_functions_and_prepositions(&mentions)?;
        for mention in &mentions {
            let word = mention.word.text();
            match mention.require_known() {
                Err(error) if read::resembles_a_unit(self.reader, word) => return Err(error),
                Err(error) => {
                    self.unknown_word.get_or_insert(error);
                    self.notes.add(Note::UnregisteredWord(word.into()));
                }
                Ok(()) => {}
            }
        }
        let mut unit = self.reader.unit_of(&mentions, OPERAND, self.choices);
        if let Some(date) = origin {
            unit.origin = Origin::Since(time::parse(date.text())?);
        }
        Ok(unit)
    }
}

fn unknown_name(word: Piece<'_>) -> LookupError {
    LookupError::UnknownName(word.text().into()).at(word.span())
}

/// Where `1.5 ± 0.1e-3` starts, and that text, if its power of ten may be meant for both numbers.
fn may_share_power(value: &Expression<'_>, spreads: &[Expression<'_>]) -> Option<(usize, String)> {
    let (
        Expression::Quantity {
            value: Some(value),
            unit: None,
        },
        [
            Expression::Quantity {
                value: Some(spread),
                ..
            },
        ],
    ) = (value, spreads)
    else {
        return None;
    };
    let text = format!("{} ± {}", value.text(), spread.text());
    (read_measured(&text, DecimalSign::Unknown) == Err(ReadError::SharedPower))
        .then_some((value.start, text))
}

/// Where `1 / 20 ms` starts, if a division is between a whole number and a whole number of a unit.
fn start_of_fraction(dividend: &Expression<'_>, divisor: &Expression<'_>) -> Option<usize> {
    let is_whole = |value: &Piece<'_>| value.text().parse::<i64>().is_ok();
    match (dividend, divisor) {
        (
            Expression::Quantity {
                value: Some(top),
                unit: None,
            },
            Expression::Quantity {
                value: Some(bottom),
                unit: Some(_),
            },
        ) if is_whole(top) && is_whole(bottom) => Some(top.start),
        _ => None,
    }
}

/// Refuses words that would pass for units, but are plainly meant as something else.
fn refuse_functions_and_prepositions(mentions: &[Mention<'_>]) -> Result<(), LookupError> {
    for (index, mention) in mentions.iter().enumerate() {
        let word = mention.word;
        if mention.meanings.is_empty() && word.after().starts_with('(') {
            return Err(word
                .error(SyntaxProblem::UnknownFunction(word.text().into()))
                .into());
        }
        let is_between_units = index > 0 && index + 1 < mentions.len();
        let stands_apart = word.before().ends_with(' ') && word.after().starts_with(' ');
        if ["in", "as"].contains(&word.text())
            && is_between_units
            && stands_apart
            && mention.exponent.is_one()
        {
            return Err(word
                .error(SyntaxProblem::Preposition(word.text().into()))
                .into());
        }
    }
    Ok(())
}
