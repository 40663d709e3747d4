//! The value in an expression.

use serde::{Deserialize, Serialize};

use super::time;
use super::uncertainty::{UncertainInput, Uncertainty};
use super::unit::Unit;
use crate::number::{
    DecimalSign, Exactness, MAX_DIGITS, Measured, Number, ReadError, Rendered, Style, read_literal,
    read_measured,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Number, Uncertainty),
    /// A level of an ordinal or nominal scale.
    Text(String),
    /// An instant, in seconds after the start of 1970.
    Time(Number),
    Truth(bool),
    /// A value that is missing.
    Fill,
}

/// How an uncertainty is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct UncertaintyStyle {
    /// It counts as the decimal that it is written as.
    pub coverage_factor: f64,
    /// `254.26(20)`, and not `254.26 ± 0.20`.
    pub is_concise: bool,
}

impl Default for UncertaintyStyle {
    fn default() -> Self {
        Self {
            coverage_factor: 1.0,
            is_concise: false,
        }
    }
}

impl UncertaintyStyle {
    pub const MAX_COVERAGE_FACTOR: f64 = 1000.0;

    pub fn factor(self) -> Number {
        let factor = read_literal(&self.coverage_factor.to_string()).ok();
        factor
            .filter(Number::is_positive)
            .unwrap_or_else(Number::one)
    }
}

impl Token {
    /// A value as it was typed.
    pub fn typed(Measured { value, uncertainty }: Measured, unit: &Unit) -> Self {
        match uncertainty {
            Some(spread) => UncertainInput::typed(value, spread, unit.clone()).into(),
            None => value.into(),
        }
    }

    pub fn number(&self) -> Option<&Number> {
        match self {
            Self::Number(value, _) | Self::Time(value) => Some(value),
            _ => None,
        }
    }

    pub fn uncertainty(&self) -> &Uncertainty {
        static NONE: Uncertainty = Uncertainty::NONE;
        match self {
            Self::Number(_, uncertainty) => uncertainty,
            _ => &NONE,
        }
    }

    /// The input that this is, if it was typed with an uncertainty and nothing was done to it.
    pub fn as_input(&self) -> Option<&UncertainInput> {
        self.uncertainty().as_input(self.number()?)
    }

    /// The same with another uncertainty, if it is a number.
    pub fn with_uncertainty(self, uncertainty: Uncertainty) -> Self {
        match self {
            Self::Number(value, _) => Self::Number(value, uncertainty),
            other => other,
        }
    }

    /// The value alone, as text that reads back.
    pub fn render(&self, style: Style) -> Rendered {
        let exact = |text: &str| Rendered {
            text: text.into(),
            exactness: Exactness::Exact,
        };
        match self {
            Self::Number(value, _) => value.render(style),
            Self::Time(seconds) => {
                let text = time::format(seconds).unwrap_or_default();
                let is_whole = time::parse(&text).is_ok_and(|read| read == *seconds);
                let exactness = if is_whole {
                    Exactness::Exact
                } else {
                    Exactness::Rounded
                };
                Rendered { text, exactness }
            }
            Self::Text(text) => exact(text),
            Self::Truth(truth) => exact(&truth.to_string()),
            Self::Fill => exact("NaN"),
        }
    }

    pub fn has_pi(&self) -> bool {
        self.number()
            .is_some_and(|value| value.is_exact() && value.to_rational().is_none())
    }

    /// Whether this is the number that stands for a missing value.
    pub fn is_fill_value(&self, fill: Option<&Number>) -> bool {
        fill.is_some() && self.number() == fill
    }

    /// The standard uncertainty, unless it is only that of factors and lies beyond the digits shown.
    pub fn shown_uncertainty(&self, style: Style) -> Option<Number> {
        let uncertainty = self.uncertainty().combined()?;
        let last_digit = &self.number()?.abs() * &Number::power_of_ten(-(style.digits as i32));
        (self.uncertainty().has_typed_input() || uncertainty.compare(&last_digit).is_gt())
            .then_some(uncertainty)
    }

    /// The value with its uncertainty, if it has one. `dress` is applied to each number.
    pub fn display(&self, style: Style, dress: fn(&str) -> String) -> String {
        self.display_as(style, UncertaintyStyle::default(), dress)
    }

    pub fn display_as(
        &self,
        style: Style,
        form: UncertaintyStyle,
        dress: fn(&str) -> String,
    ) -> String {
        let Self::Number(value, _) = self else {
            return self.render(style).text;
        };
        let Some(standard) = self.shown_uncertainty(style) else {
            return dress(&self.render(style).text);
        };
        let expanded = &standard * &form.factor();
        if form.is_concise {
            return dress(&value.render_concisely(&expanded, style.notation));
        }
        let (value, spread) = value.render_with_uncertainty(&expanded, style.notation);
        format!("{} ± {}", dress(&value), dress(&spread))
    }

    /// Text that reads back as this token, with whatever uncertainty the user gave it.
    pub fn in_full(&self) -> String {
        let Self::Number(value, uncertainty) = self else {
            return self.render(Style::default()).text;
        };
        let (spread, mark) = match (self.as_input(), uncertainty.combined()) {
            (Some(input), _) => (input.spread.clone(), input.coverage.suffix()),
            (None, Some(standard)) if uncertainty.has_typed_input() => (standard, String::new()),
            _ => return in_full(value),
        };
        let spread = spread.render(Style::default()).text;
        let value = match in_full(value) {
            decimal if read_literal(&decimal).is_ok() => decimal,
            formula => format!("({formula})"),
        };
        let read = read_measured(&format!("{value} ± {spread}"), DecimalSign::Point);
        let own_power = if read == Err(ReadError::SharedPower) {
            "e0"
        } else {
            ""
        };
        format!("{value}{own_power} ± {spread}{mark}")
    }

    /// The value that it would have if each typed input were greater by `shift`.
    pub fn shifted(&self, shift: &dyn Fn(&UncertainInput) -> Number) -> Self {
        let Self::Number(value, uncertainty) = self else {
            return self.clone();
        };
        let moves = uncertainty.influences().iter();
        moves
            .fold(value.clone(), |sum, own| {
                &sum + &(&own.sensitivity * &shift(&own.input))
            })
            .into()
    }

    /// Whether two tokens are the same, as far as their numbers can be told apart.
    pub fn equals(&self, other: &Self) -> bool {
        let agree = |own: Option<&Number>, theirs: Option<&Number>| match own.zip(theirs) {
            Some((own, theirs)) => own.equals(theirs),
            None => own == theirs,
        };
        match self {
            Self::Number(..) => {
                let [own, theirs] = [self, other].map(|token| {
                    let uncertainty = token.uncertainty();
                    uncertainty
                        .combined()
                        .filter(|_| uncertainty.has_typed_input())
                });
                agree(self.number(), other.number()) && agree(own.as_ref(), theirs.as_ref())
            }
            _ => self == other,
        }
    }

    pub fn exact_form(&self) -> Option<String> {
        if let Self::Number(value, _) = self {
            value.exact_form()
        } else {
            None
        }
    }
}

impl From<Number> for Token {
    fn from(value: Number) -> Self {
        Self::Number(value, Uncertainty::NONE)
    }
}

impl From<UncertainInput> for Token {
    fn from(input: UncertainInput) -> Self {
        Self::Number(input.value.clone(), Uncertainty::of(input))
    }
}

/// A number as text that reads back, exactly if it is exact.
fn in_full(number: &Number) -> String {
    match number.render(Style::digits(MAX_DIGITS)) {
        Rendered {
            text,
            exactness: Exactness::Exact,
        } => text,
        Rendered { text, .. } => number.exact_form().unwrap_or(text),
    }
}

/// Whether a text is one of the usual ways of writing that there is no value.
pub fn means_missing(text: &str) -> bool {
    ["NaN", "NA", "N/A", "#N/A", "fill"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}
