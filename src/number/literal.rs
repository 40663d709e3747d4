//! Numbers as programs write them, and why a text is no number.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{ArithmeticError, Number, ten_to};

pub(super) const MAX_LITERAL_DIGITS: usize = 1000;
const MAX_EXPONENT: u64 = 1000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("“{0}” is not a number")]
    NotANumber(String),
    #[error("“{text}” could mean {decimal} or {grouped}; write one of those")]
    Ambiguous {
        text: String,
        decimal: String,
        grouped: String,
    },
    #[error(
        "a number may have at most {MAX_LITERAL_DIGITS} digits and an exponent of at most \
         ±{MAX_EXPONENT}"
    )]
    OutOfRange,
    #[error(
        "the power of ten may be meant for the value too; write it as (1.23 ± 0.04)e3, or after \
         each number"
    )]
    SharedPower,
    #[error("an uncertainty cannot be negative")]
    NegativeUncertainty,
    #[error(transparent)]
    Arithmetic(#[from] ArithmeticError),
}

impl ReadError {
    pub fn not_a_number(text: &str) -> Self {
        Self::NotANumber(text.chars().take(60).collect())
    }
}

/// Reads a decimal literal such as `-2.54E-2`, and nothing looser.
pub fn read_literal(text: &str) -> Result<Number, ReadError> {
    if let Ok(whole) = text.parse::<i128>() {
        return Ok(BigRational::from_integer(whole.into()).into());
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = unsigned(mantissa)
        .split_once('.')
        .unwrap_or((unsigned(mantissa), ""));
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(unsigned(exponent)) {
        return Err(ReadError::not_a_number(text));
    }
    let exponent = match exponent.parse::<i64>() {
        Ok(exponent)
            if exponent.unsigned_abs() <= MAX_EXPONENT && digits.len() <= MAX_LITERAL_DIGITS =>
        {
            exponent
        }
        _ => return Err(ReadError::OutOfRange),
    };
    let digits: BigInt = digits.parse().map_err(|_| ReadError::not_a_number(text))?;
    let (up, down) = ten_to(exponent - fraction.len() as i64).into_raw();
    let size = BigRational::new(digits * up, down);
    Ok(if mantissa.starts_with('-') {
        -size
    } else {
        size
    }
    .into())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}
