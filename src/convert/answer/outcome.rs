//! What comes of a request: an answer, or a refusal with the requests that would have one.

use std::ops::Range;

use num_traits::Signed;

use super::mixed::{self, GreaterUnit};
use crate::convert::calculate::CalculationError;
use crate::convert::coded::CodedUnit;
use crate::convert::read::{LookupError, Reader};
use crate::convert::request::{Intent, Request, Side};
use crate::convert::route::{ApplyError, Plan, RouteError};
use crate::convert::spell;
use crate::convert::token::{Token, UncertaintyStyle};
use crate::convert::uncertainty::Coverage;
use crate::convert::unit::Unit;
use crate::model::EntryId;
use crate::number::Style;

/// A result, and how it came about.
#[derive(Clone, Debug)]
pub struct Answer {
    pub token: Token,
    /// The result's unit as text that reads back. It is empty where the token stands alone.
    pub unit: String,
    pub plan: Plan,
    /// The units before the last, of a target such as `ft in`.
    pub(super) greater: Vec<GreaterUnit>,
    /// Whether the token is the half-width of a tolerance such as ±0.5 °C.
    pub is_tolerance: bool,
    /// Whether its unit starts with one such as %, which after a bare ± would read as relative.
    is_in_fraction: bool,
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub cause: Box<Cause>,
    pub place: Option<Place>,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Lookup(LookupError),
    Route(RouteError),
    Apply(ApplyError),
    Calculation(CalculationError),
    TwoAspects(EntryId, EntryId),
    /// The two texts are joined only by this action, and only once an aspect is named.
    NeedsAspect {
        from: Unit,
        to: Unit,
        action: Intent,
    },
    /// Several readings work, and give different results.
    SeveralReadings,
    TooManyReadings,
    /// The only reading is one that nobody is likely to mean, and there is no target to confirm it.
    Unconfirmed,
    /// One side is marked with an aspect that the other could be taken not to have.
    StatedOnOneSide(EntryId),
    /// A turn is not counted where an angle is in play.
    TurnBesideAngle,
    /// A term of a product has this aspect, and the target has nothing to match it.
    LostInProduct(EntryId),
    ToleranceNeedsValue,
    MixedColumn,
}

/// The bytes of an input that a refusal is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub side: Side,
    pub span: Range<usize>,
}

/// A more specific request that does have an answer.
#[derive(Clone, Debug)]
pub struct Suggestion {
    pub choice: Choice,
    pub request: Request,
    /// The same as one line, if a line was typed and no cast is needed.
    pub line: Option<String>,
    pub answer: Answer,
}

/// What a suggestion settles that the request left open.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The reading of the value or the calculation, where that was in doubt.
    pub given: Option<String>,
    /// The reading of the source, the target or both, where the suggestions differ in it.
    pub units: Vec<Unit>,
    pub aspect: Option<AspectChoice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AspectChoice {
    As(EntryId),
    /// `from` is there if the choice gives the source another aspect than the target.
    Cast {
        from: Option<EntryId>,
        to: EntryId,
    },
}

impl Answer {
    pub(in crate::convert) fn new(reader: &Reader, token: Token, mut plan: Plan) -> Self {
        let registry = reader.registry();
        // What was given as rms, or as gauge pressure, says so in the result.
        if let Some(aspect) = plan
            .aspect
            .filter(|&aspect| registry.wider_aspect(aspect).is_some())
            && plan
                .target
                .lone_scale()
                .is_some_and(|scale| registry.is_ratio(scale))
        {
            let term = &mut plan.target.terms[0];
            (term.aspect, term.is_qualified) = (Some(aspect), true);
        }
        let mut unit = spell::unit(reader, &plan.target);
        if matches!(token, Token::Time(_) | Token::Truth(_)) || unit == "1" {
            unit.clear();
        }
        let is_fraction = |scale| reader.network().is_fraction(scale);
        let is_in_fraction = !unit.is_empty()
            && match &plan.target.terms[..] {
                [_, second, ..] if second.exponent.is_negative() => false,
                [first, ..] => !first.is_qualified && first.scale().is_some_and(is_fraction),
                [] => false,
            };
        Self {
            is_in_fraction,
            token,
            unit,
            plan,
            greater: Vec::new(),
            is_tolerance: false,
        }
    }

    /// People's notation has no spelling for some codes, such as UCUM's `10*3/L`.
    pub(super) fn with_typed_unit(mut self, typed: &str) -> Self {
        if !spell::can_spell(&self.plan.target) && !typed.trim().is_empty() {
            self.unit = typed.trim().into();
        }
        self
    }

    /// The token and its unit. `dress` is applied to each number.
    pub fn display(&self, style: Style, dress: fn(&str) -> String) -> String {
        self.display_as(style, UncertaintyStyle::default(), dress)
    }

    /// The coverage factor is named wherever an input or the result has one.
    pub fn display_as(
        &self,
        style: Style,
        form: UncertaintyStyle,
        dress: fn(&str) -> String,
    ) -> String {
        let sign = if self.is_tolerance { "±" } else { "" };
        let number = |token: &Token| token.display_as(style, form, dress);
        let text = mixed::display(&self.token, &self.greater, &self.unit, style, number)
            .unwrap_or_else(|| match number(&self.token) {
                number if self.is_in_fraction && number.contains('±') => {
                    format!("({number}) {}", self.unit)
                }
                number => format!("{number} {}", self.unit),
            });
        let mut inputs = self.token.uncertainty().influences().iter();
        let is_marked =
            !form.factor().is_one() || inputs.any(|own| own.input.coverage != Coverage::Standard);
        let mark = match self.token.shown_uncertainty(style) {
            Some(_) if is_marked => Coverage::Expanded(form.factor()).suffix(),
            _ => String::new(),
        };
        format!("{sign}{}{mark}", text.trim_end())
    }

    /// The result's unit as other software writes it.
    pub fn coded_unit(&self, reader: &Reader) -> CodedUnit {
        match self.token {
            Token::Number(..) | Token::Fill => CodedUnit::of(reader, &self.plan.target),
            _ => CodedUnit::default(),
        }
    }

    /// The result as `5 ft 3 in`, if the target was several units.
    pub fn in_several_units(&self, style: Style, dress: fn(&str) -> String) -> Option<String> {
        let number = |token: &Token| token.display(style, dress);
        mixed::display(&self.token, &self.greater, &self.unit, style, number)
    }
}

impl Refusal {
    /// A refusal that points into the text of one side, if the error says where.
    pub(super) fn of_text(side: Side, error: LookupError) -> Self {
        Self {
            place: error.span().map(|span| Place { side, span }),
            ..error.into()
        }
    }

    /// Whether it only asks which of several things is meant.
    pub fn is_ambiguous(&self) -> bool {
        match *self.cause {
            Cause::SeveralReadings | Cause::Unconfirmed | Cause::StatedOnOneSide(_) => true,
            Cause::NeedsAspect { action, .. } => action == Intent::Convert,
            _ => false,
        }
    }

    pub fn has_several_readings(&self) -> bool {
        matches!(*self.cause, Cause::SeveralReadings)
    }

    /// Whether the two sides come so close that neither is likely to be misspelt.
    pub(super) fn rules_out_a_slip(&self) -> bool {
        matches!(
            *self.cause,
            Cause::Route(RouteError::UnlikeRatios(_))
                | Cause::Calculation(CalculationError::ShareOfOther(_))
        )
    }

    /// Whether the input could not be read at all, as opposed to being understood and refused.
    pub fn is_unreadable(&self) -> bool {
        match &*self.cause {
            Cause::Lookup(error) => error.is_unreadable(),
            Cause::Apply(ApplyError::NotANumber(_))
            | Cause::Calculation(
                CalculationError::SecondUnit(_)
                | CalculationError::NotMixed
                | CalculationError::Apply(ApplyError::NotANumber(_)),
            ) => true,
            _ => false,
        }
    }
}

impl Place {
    /// The text before the place, in it, and after it.
    pub fn split<'t>(&self, text: &'t str) -> Option<[&'t str; 3]> {
        Some([
            text.get(..self.span.start)?,
            text.get(self.span.clone())?,
            text.get(self.span.end..)?,
        ])
    }
}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        Self {
            cause: Box::new(cause),
            place: None,
            suggestions: Vec::new(),
        }
    }
}

impl From<LookupError> for Refusal {
    fn from(error: LookupError) -> Self {
        Cause::Lookup(error).into()
    }
}

impl From<RouteError> for Refusal {
    fn from(error: RouteError) -> Self {
        Cause::Route(error).into()
    }
}

impl From<ApplyError> for Refusal {
    fn from(error: ApplyError) -> Self {
        Cause::Apply(error).into()
    }
}

impl From<CalculationError> for Refusal {
    fn from(error: CalculationError) -> Self {
        match error {
            CalculationError::Lookup(side, error) => Self::of_text(side, error),
            error => Cause::Calculation(error).into(),
        }
    }
}
