//! Numbers as people type and paste them.

use num_rational::BigRational;

use super::Number;
use super::literal::{MAX_LITERAL_DIGITS, ReadError, read_literal};
use super::script::lowered;

const MAX_NESTING: usize = 16;

/// What is known, from its surroundings, about the decimal sign of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DecimalSign {
    #[default]
    Unknown,
    Point,
    Comma,
}

/// Reads a typed value: decimals with either sign, grouped digits, `×10⁻⁸`, fractions and multiples
/// of π.
pub fn read_number(text: &str, sign: DecimalSign) -> Result<Number, ReadError> {
    if text.len() > 4 * MAX_LITERAL_DIGITS {
        return Err(ReadError::OutOfRange);
    }
    // Accountants write a negative number in brackets, so those cannot simply be dropped.
    if text.trim().strip_prefix('(').is_some_and(|rest| {
        rest.split_once(')')
            .is_some_and(|(_, after)| after.is_empty())
    }) {
        return Err(ReadError::not_a_number(text.trim()));
    }
    // Hexadecimal digits are no product with zero.
    if text.trim().trim_start_matches(['+', '-']).starts_with("0x") {
        return Err(ReadError::not_a_number(text.trim()));
    }
    let plain = plain_spelling(text.trim());
    let mut reader = NumberParser {
        original: text.trim(),
        rest: &plain,
        sign,
        depth: 0,
    };
    let value = reader.sum()?;
    if reader.rest.trim().is_empty() {
        Ok(value)
    } else {
        Err(reader.invalid())
    }
}

/// Replaces typographic characters with the ones on a keyboard.
fn plain_spelling(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut is_raised = false;
    for c in text.replace("**", "^").replace("pi", "π").chars() {
        let low = lowered(c);
        if low.is_some() && !is_raised {
            plain.push('^');
        }
        is_raised = low.is_some();
        match low.unwrap_or(c) {
            '−' | '–' => plain.push('-'),
            '×' | '·' | '⋅' | 'x' => plain.push('*'),
            '⁄' => plain.push('/'),
            '’' => plain.push('\''),
            '¼' => plain.push_str(" 1/4"),
            '½' => plain.push_str(" 1/2"),
            '¾' => plain.push_str(" 3/4"),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    // A paste may lose the raising of an exponent.
    plain
        .replace("  ", " ")
        .replace("*10-", "*10^-")
        .replace("* 10-", "* 10^-")
}

struct NumberParser<'a> {
    original: &'a str,
    rest: &'a str,
    sign: DecimalSign,
    depth: usize,
}

impl NumberParser<'_> {
    fn invalid(&self) -> ReadError {
        ReadError::not_a_number(self.original)
    }

    fn eat(&mut self, symbol: char) -> bool {
        let rest = self.rest.trim_start().strip_prefix(symbol);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// A sum is a value only where π forces it to be one: `2020-01-05` and `10-20` are not numbers.
    fn sum(&mut self) -> Result<Number, ReadError> {
        let mut sum = self.signed_product()?;
        while self.rest.trim_start().starts_with(['+', '-'])
            && (self.rest.contains('π') || sum.to_rational().is_none())
        {
            sum = (&sum + &self.signed_product()?).within_limit()?;
        }
        Ok(sum)
    }

    fn signed_product(&mut self) -> Result<Number, ReadError> {
        let is_negative = self.eat('-');
        if !is_negative {
            self.eat('+');
        }
        let mut product = self.power()?;
        while self.eat('*') || self.rest.trim_start().starts_with('π') {
            product = (&product * &self.power()?).within_limit()?;
        }
        // Nothing may follow a divisor: 1/2/2024 is a date, and 1/2π has two readings.
        if self.eat('/') {
            product = product.divide(&self.power()?)?;
        }
        Ok(if is_negative { -&product } else { product })
    }

    fn power(&mut self) -> Result<Number, ReadError> {
        let base = self.atom()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = if self.eat('-') {
            -&self.atom()?
        } else {
            self.eat('+');
            self.atom()?
        };
        Ok(base.pow(&exponent)?)
    }

    fn atom(&mut self) -> Result<Number, ReadError> {
        if self.eat('π') {
            return Ok(Number::pi());
        }
        if self.depth < MAX_NESTING && self.eat('(') {
            self.depth += 1;
            let inner = self.sum()?;
            self.depth -= 1;
            return if self.eat(')') {
                Ok(inner)
            } else {
                Err(self.invalid())
            };
        }
        self.rest = self.rest.trim_start();
        self.mixed_fraction().map_or_else(|| self.decimal(), Ok)
    }

    /// `1 3/8` or `1-3/8`.
    fn mixed_fraction(&mut self) -> Option<Number> {
        let (whole, fraction) = self.rest.split_once([' ', '-'])?;
        let (top, bottom) = fraction.split_once('/')?;
        let [whole, top, bottom] =
            [whole, top, bottom].map(|part| part.parse::<u32>().ok().map(i64::from));
        let (whole, top, bottom) = (whole?, top?, bottom?);
        if top >= bottom {
            return None;
        }
        self.rest = "";
        Some(&Number::from(whole) + &BigRational::new(top.into(), bottom.into()).into())
    }

    fn decimal(&mut self) -> Result<Number, ReadError> {
        let bytes = self.rest.as_bytes();
        let is_digit = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
        let mut end = 0;
        while is_digit(end)
            || matches!(bytes.get(end), Some(b'.' | b','))
            || (matches!(bytes.get(end), Some(b' ' | b'\'' | b'_')) && end > 0 && is_digit(end + 1))
        {
            end += 1;
        }
        let mantissa = self.ungrouped(&self.rest[..end])?;
        let exponent_start = end;
        if matches!(bytes.get(end), Some(b'e' | b'E')) {
            end += 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            while is_digit(end) {
                end += 1;
            }
        }
        let literal = format!("{mantissa}{}", &self.rest[exponent_start..end]);
        self.rest = &self.rest[end..];
        read_literal(&literal).map_err(|error| {
            if error == ReadError::OutOfRange {
                error
            } else {
                self.invalid()
            }
        })
    }

    /// Drops the grouping marks, and leaves a point as the decimal sign.
    fn ungrouped(&self, text: &str) -> Result<String, ReadError> {
        let is_grouped = |whole: &str| {
            let mut groups = whole.split(['.', ',', ' ', '\'', '_']);
            let first = groups.next().unwrap_or_default();
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.all(|group| group.len() == 3)
        };
        let last_mark = text
            .rfind(['.', ','])
            .filter(|&at| text.matches(&text[at..=at]).count() == 1);
        let could_group =
            is_grouped(text) && text.matches(|c: char| !c.is_ascii_digit()).count() == 1;
        let point = match (last_mark.map(|at| &text[at..=at]), self.sign) {
            (Some(","), DecimalSign::Point) if could_group => None,
            (Some(mark @ ","), DecimalSign::Unknown) | (Some(mark @ "."), DecimalSign::Comma)
                if could_group =>
            {
                let decimal = text.replace(mark, if mark == "," { "." } else { "," });
                return Err(ReadError::Ambiguous {
                    text: text.into(),
                    decimal,
                    grouped: text.replace(mark, ""),
                });
            }
            _ => last_mark,
        };
        let (whole, fraction) = point.map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
        let digits = |part: &str| {
            part.chars()
                .filter(char::is_ascii_digit)
                .collect::<String>()
        };
        let fraction_is_regular = fraction
            .split([' ', '\'', '_'])
            .rev()
            .skip(1)
            .all(|group| group.len() == 3);
        if (digits(whole) != whole && !is_grouped(whole)) || !fraction_is_regular {
            return Err(self.invalid());
        }
        Ok(format!("{}.{}", digits(whole), digits(fraction)))
    }
}
