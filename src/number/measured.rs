//! A value with the uncertainty that was typed with it.

use super::Number;
use super::literal::ReadError;
use super::read::{DecimalSign, read_number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measured {
    pub value: Number,
    pub uncertainty: Option<Number>,
}

/// Reads a value that may carry an uncertainty, as `20.0 ± 0.5` or `20.0(5)`.
pub fn read_measured(text: &str, sign: DecimalSign) -> Result<Measured, ReadError> {
    let text = text.trim();
    if let Some(parts) = Uncertain::with_plus_minus(text) {
        if parts.may_share_power() {
            return Err(ReadError::SharedPower);
        }
        parts.read(sign, 0)
    } else if let Some(parts) = Uncertain::in_brackets(text) {
        parts.read(sign, parts.last_place())
    } else {
        Ok(Measured {
            value: read_number(text, sign)?,
            uncertainty: None,
        })
    }
}

/// The texts of a value and its uncertainty.
struct Uncertain<'t> {
    whole: &'t str,
    value: &'t str,
    spread: &'t str,
    /// What follows both, such as `e3`.
    power: &'t str,
}

impl<'t> Uncertain<'t> {
    /// `1.23 ± 0.04` or `(1.23 ± 0.04)e3`.
    fn with_plus_minus(text: &'t str) -> Option<Self> {
        let bracketed = text
            .strip_prefix('(')
            .and_then(|inner| inner.split_once(')'));
        let (bare, power) = bracketed.unwrap_or((text, ""));
        let (value, spread) = ["±", "+/-", "+-"]
            .iter()
            .find_map(|mark| bare.split_once(mark))?;
        Some(Self {
            whole: text,
            value: value.trim(),
            spread: spread.trim(),
            power,
        })
    }

    /// `1.23(4)e3`.
    fn in_brackets(text: &'t str) -> Option<Self> {
        let (value, rest) = text.split_once('(')?;
        let (spread, power) = rest.split_once(')')?;
        let is_digit = |c: char| c.is_ascii_digit();
        let value = if value.contains(['.', ',']) {
            value.trim_end()
        } else {
            value
        };
        (value.ends_with(is_digit) && spread.starts_with(is_digit)).then_some(Self {
            whole: text,
            value,
            spread,
            power,
        })
    }

    /// In `1.23 ± 0.04e3`, the matching decimals suggest that the power is meant for both.
    fn may_share_power(&self) -> bool {
        let decimals = |text: &str| {
            let (_, fraction) = text.split_once(['.', ','])?;
            Some(fraction.bytes().take_while(u8::is_ascii_digit).count())
        };
        let has_power = |text: &str| text.contains(['e', 'E', '×', 'x', '*']);
        has_power(self.spread)
            && !has_power(self.value)
            && decimals(self.value).is_some_and(|count| decimals(self.spread) == Some(count))
    }

    /// Bare digits in brackets count in the last places of the value. A decimal stands for itself.
    fn last_place(&self) -> i32 {
        match self.value.rsplit_once(['.', ',']) {
            Some((_, fraction)) if !self.spread.contains(['.', ',']) => {
                -(fraction.bytes().filter(u8::is_ascii_digit).count() as i32)
            }
            _ => 0,
        }
    }

    /// The uncertainty counts in units of ten to the power `place`.
    fn read(&self, sign: DecimalSign, place: i32) -> Result<Measured, ReadError> {
        // In `2*10 ± 1` and `1/10.0(1)`, the uncertainty is that of the last number alone.
        let is_one_number = |text: &str| {
            let (mantissa, power) = text
                .split_once(['*', '×', 'x', '·'])
                .unwrap_or((text, "10^"));
            let is_power_of_ten = (power.trim_start().strip_prefix("10")).is_some_and(|exponent| {
                exponent.starts_with(|c: char| !c.is_ascii_digit() && !" .,".contains(c))
            });
            is_power_of_ten
                && (self.power.is_empty() && place == 0 || !mantissa.contains(['/', '^', 'π']))
        };
        let power = self.power.trim_start();
        if !is_one_number(self.value) || power.starts_with(['^', '²', '³']) {
            return Err(ReadError::not_a_number(self.whole));
        }
        let read = |text: &str| read_number(&format!("{text}{}", self.power), sign);
        let (value, spread) = (read(self.value)?, read(self.spread)?);
        if spread.sign().is_lt() {
            return Err(ReadError::NegativeUncertainty);
        }
        Ok(Measured {
            value,
            uncertainty: Some(&spread * &Number::power_of_ten(place)),
        })
    }
}
