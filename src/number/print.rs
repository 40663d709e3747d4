//! Numbers as text. Everything printed here is accepted by the reader.

use std::fmt::{self, Write as _};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};

use super::script::{exponent_suffix, superscript};
use super::{Number, Repr, read_literal, ten_to};

/// The most significant digits that can be asked for.
pub const MAX_DIGITS: usize = 50;

/// Where the decimal point goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Notation {
    /// Plain for everyday magnitudes, scientific beyond them.
    #[default]
    Automatic,
    Plain,
    Scientific,
    /// Scientific, with an exponent that is a multiple of three.
    Engineering,
}

/// How to round and lay out a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Style {
    pub digits: usize,
    pub notation: Notation,
}

impl Style {
    pub const fn digits(digits: usize) -> Self {
        Self {
            digits,
            notation: Notation::Automatic,
        }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self::digits(15)
    }
}

/// How printed digits relate to the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exactness {
    Exact,
    /// The value is exact, but has more digits than were printed.
    Rounded,
    /// The value has no exact form; every printed digit is right.
    Approximate,
}

/// Decimal text, and how it relates to the value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rendered {
    pub text: String,
    pub exactness: Exactness,
}

impl Exactness {
    pub fn label(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Rounded => "exact, rounded for display",
            Self::Approximate => "approximate",
        }
    }
}

impl Number {
    /// Decimal text such as `22.2222` or `1.6e-19`, rounded half to even, without trailing zeros.
    pub fn render(&self, style: Style) -> Rendered {
        let digits = style.digits.clamp(1, MAX_DIGITS);
        let (rounded, exactness) = match self.to_rational() {
            Some(value) => {
                let rounded = Decimal::round(&value, digits);
                let exactness = if rounded.is_exact {
                    Exactness::Exact
                } else {
                    Exactness::Rounded
                };
                (rounded, exactness)
            }
            None if self.is_exact() => (self.certain_digits(digits), Exactness::Rounded),
            None => (self.certain_digits(digits), Exactness::Approximate),
        };
        Rendered {
            text: rounded.text(style.notation),
            exactness,
        }
    }

    /// Decimal text with this many significant digits.
    pub fn rounded(&self, digits: usize) -> String {
        self.render(Style::digits(digits)).text
    }

    /// Ten digits for use in a sentence, with an ellipsis where more follow.
    pub fn brief(&self) -> String {
        let style = Style::digits(10);
        let Rendered {
            mut text,
            exactness,
        } = self.render(style);
        if exactness == Exactness::Exact {
            return text;
        }
        // Zeros that only pad a rounded whole number must not be followed by an ellipsis.
        if self.to_f64().abs() >= 1e10 {
            text = self
                .render(Style {
                    notation: Notation::Scientific,
                    ..style
                })
                .text;
        }
        text.insert(text.find('e').unwrap_or(text.len()), '…');
        text
    }

    /// Typeset in its plainest exact form, such as `0.3048`, `1/0.9144` or `π/180`, or else
    /// [briefly](Self::brief).
    pub fn concise(&self) -> String {
        const MAX_EXACT_LENGTH: usize = 16;
        let exact = self.exact_form();
        let as_reciprocal = || {
            let decimal = Decimal::terminating(&self.abs().recip().ok()?.to_rational()?)?;
            let (sign, divisor) = (
                if self.is_positive() { "" } else { "-" },
                decimal.text(Notation::Automatic),
            );
            (exact.as_ref()?.contains('/') && !divisor.contains('e'))
                .then(|| format!("{sign}1/{divisor}"))
        };
        // `1/101.325` shows where it comes from, and `40/4053` does not.
        let is_plainer = |own: &String| {
            exact
                .as_ref()
                .is_some_and(|exact| exact.len() > 5 && own.len() <= exact.len() + 2)
        };
        let plainest = as_reciprocal()
            .filter(is_plainer)
            .or(exact)
            .filter(|form| form.len() <= MAX_EXACT_LENGTH);
        typeset(&plainest.unwrap_or_else(|| self.brief()))
    }

    /// The value and its uncertainty, ending at the same decimal place. The uncertainty keeps two
    /// digits, or one where that is all it has.
    pub fn render_with_uncertainty(
        &self,
        uncertainty: &Self,
        notation: Notation,
    ) -> (String, String) {
        let mut spread = Decimal::round(&uncertainty.bounds().middle(), 2);
        if !spread.is_exact && spread.digits.len() == 1 {
            spread.digits.push('0');
        }
        let value = self.bounds().middle();
        if spread.digits == "0" {
            return (
                self.render(Style {
                    notation,
                    ..Style::default()
                })
                .text,
                spread.digits,
            );
        }
        let place = spread.exponent + 1 - spread.digits.len() as i64;
        let scaled = (value * ten_to(-place)).round().to_integer();
        let digits = scaled.magnitude().to_string();
        let exponent = place + digits.len() as i64 - 1;
        let value = Decimal {
            is_negative: scaled.is_negative(),
            digits,
            exponent,
            is_exact: false,
        };
        (value.text(notation), spread.text(notation))
    }

    /// The same as one text, with the uncertainty in the last places of the value: `254.26(20)`.
    pub fn render_concisely(&self, uncertainty: &Self, notation: Notation) -> String {
        let (value, spread) = self.render_with_uncertainty(uncertainty, notation);
        let (mantissa, power) = value.split_at(value.find('e').unwrap_or(value.len()));
        let exponent: i32 = power.trim_start_matches('e').parse().unwrap_or(0);
        let decimals = mantissa.split_once('.').map_or(0, |(_, own)| own.len());
        let spread = read_literal(&spread).unwrap_or_else(|_| uncertainty.clone());
        let in_last_places = &spread * &Self::power_of_ten(decimals as i32 - exponent);
        let style = Style {
            notation: Notation::Plain,
            ..Style::default()
        };
        format!("{mantissa}({}){power}", in_last_places.render(style).text)
    }

    /// The whole value in symbols, such as `0.3048`, `200/9` or `3π/2`.
    pub fn exact_form(&self) -> Option<String> {
        self.symbolic(&Symbols::Typeset)
    }

    /// The value in the registry's formula language, spelt so that every implementation reads it
    /// alike.
    pub fn formula_text(&self) -> Option<String> {
        self.symbolic(&Symbols::Formula)
    }

    fn symbolic(&self, symbols: &Symbols) -> Option<String> {
        let Repr::Exact(exact) = &self.0 else {
            return None;
        };
        let mut text = String::new();
        for (power, value) in exact.terms() {
            text += match (text.is_empty(), value.is_negative()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            // A formula with a slash in it must not hold a power of ten.
            let is_alone = exact.terms().len() == 1 || matches!(symbols, Symbols::Typeset);
            text += &symbols.term(
                &value.abs(),
                *power,
                if is_alone {
                    Notation::Automatic
                } else {
                    Notation::Plain
                },
            );
        }
        Some(if text.is_empty() { "0".into() } else { text })
    }

    /// As many of `digits` as both bounds agree on.
    fn certain_digits(&self, digits: usize) -> Decimal {
        let bounds = self.bounds();
        if bounds.sign().is_eq() {
            return Decimal::round(&BigRational::zero(), 1);
        }
        let agreed = |digits| {
            let (low, high) = (
                Decimal::round(&bounds.low, digits),
                Decimal::round(&bounds.high, digits),
            );
            (low.digits == high.digits && low.exponent == high.exponent).then_some(low)
        };
        (1..=digits)
            .rev()
            .find_map(agreed)
            .unwrap_or_else(|| Decimal::round(&bounds.middle(), 1))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .exact_form()
                .unwrap_or_else(|| self.render(Style::default()).text),
        )
    }
}

enum Symbols {
    Typeset,
    Formula,
}

impl Symbols {
    fn term(&self, value: &BigRational, power: i32, notation: Notation) -> String {
        if power == 0 {
            return Decimal::terminating(value)
                .map_or_else(|| value.to_string(), |decimal| decimal.text(notation));
        }
        let (pi, times) = match (self, power.abs()) {
            (Self::Typeset, size) => (format!("π{}", exponent_suffix(size.into())), ""),
            (Self::Formula, 1) => ("number.pi".to_owned(), "*"),
            (Self::Formula, size) => (format!("number.pi**{size}"), "*"),
        };
        let with_pi = |n: &BigInt| {
            if n.is_one() {
                pi.clone()
            } else {
                format!("{n}{times}{pi}")
            }
        };
        match (power > 0, value.denom().is_one()) {
            (true, true) => with_pi(value.numer()),
            (true, false) => format!("{}/{}", with_pi(value.numer()), value.denom()),
            (false, true) => format!("{}/{pi}", value.numer()),
            (false, false) => format!("{}/({})", value.numer(), with_pi(value.denom())),
        }
    }
}

/// `d.ddd × 10^exponent`.
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
    is_exact: bool,
}

impl Decimal {
    fn round(value: &BigRational, digits: usize) -> Self {
        if value.is_zero() {
            return Self {
                is_negative: false,
                digits: "0".into(),
                exponent: 0,
                is_exact: true,
            };
        }
        let exponent = decimal_exponent(value);
        let scale = ten_to(digits as i64 - 1 - exponent);
        let divisor = value.denom() * scale.denom();
        let (mut whole, rest) = (value.numer().abs() * scale.numer()).div_rem(&divisor);
        let twice: BigInt = &rest * 2;
        if twice > divisor || (twice == divisor && whole.is_odd()) {
            whole += 1;
        }
        let text = whole.to_string();
        Self {
            is_negative: value.is_negative(),
            exponent: exponent + (text.len() - digits) as i64,
            digits: text.trim_end_matches('0').to_owned(),
            is_exact: rest.is_zero(),
        }
    }

    fn terminating(value: &BigRational) -> Option<Self> {
        let digits = (value.numer().bits() / 3 + value.denom().bits() + 1) as usize;
        Some(Self::round(value, digits)).filter(|decimal| decimal.is_exact)
    }

    fn text(&self, notation: Notation) -> String {
        let mut text = String::new();
        write_decimal(
            &mut text,
            self.is_negative,
            &self.digits,
            self.exponent,
            notation,
        );
        text
    }
}

/// Lays out `digits`, whose first digit has the place value `10^exponent`.
pub fn write_decimal(
    out: &mut String,
    is_negative: bool,
    digits: &str,
    exponent: i64,
    notation: Notation,
) {
    let shown_exponent = match notation {
        Notation::Plain => 0,
        Notation::Automatic if (-6..15).contains(&exponent) => 0,
        Notation::Automatic | Notation::Scientific => exponent,
        Notation::Engineering => exponent.div_euclid(3) * 3,
    };
    let zeros = |count: i64| std::iter::repeat_n('0', count.max(0) as usize);
    let whole_digits = exponent - shown_exponent + 1;
    if is_negative {
        out.push('-');
    }
    if whole_digits <= 0 {
        out.push_str("0.");
        out.extend(zeros(-whole_digits));
        out.push_str(digits);
    } else if whole_digits >= digits.len() as i64 {
        out.push_str(digits);
        out.extend(zeros(if digits == "0" {
            0
        } else {
            whole_digits - digits.len() as i64
        }));
    } else {
        let (whole, fraction) = digits.split_at(whole_digits as usize);
        out.push_str(whole);
        out.push('.');
        out.push_str(fraction);
    }
    if shown_exponent != 0 {
        let _ = write!(out, "e{shown_exponent}");
    }
}

/// Dresses decimal text for display: `-1.6e-19` becomes `−1.6×10⁻¹⁹`.
pub fn typeset(decimal: &str) -> String {
    match decimal
        .split_once(['e', 'E'])
        .and_then(|(head, tail)| Some((head, tail.parse::<i32>().ok()?)))
    {
        Some((head, exponent)) => {
            format!(
                "{}×10{}",
                head.replace('-', "−"),
                superscript(&exponent.to_string())
            )
        }
        None => decimal.replace('-', "−"),
    }
}

/// The `n` for which `10^n ≤ |value| < 10^(n+1)`. The value must not be zero.
pub(super) fn decimal_exponent(value: &BigRational) -> i64 {
    let bits = value.numer().bits() as i64 - value.denom().bits() as i64;
    let reaches = |exponent| {
        let power = ten_to(exponent);
        value.numer().abs() * power.denom() >= power.numer() * value.denom()
    };
    let mut exponent = (bits * 30_103).div_euclid(100_000) + 1;
    while !reaches(exponent) {
        exponent -= 1;
    }
    exponent
}
