//! A result in several units, such as 5 ft 3 in. Its token is the total in the last of them.

use crate::convert::calculate::counts_in_first;
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::spell;
use crate::convert::token::Token;
use crate::convert::unit::{Term, Unit};
use crate::number::{Number, Style, read_literal};

/// One of the units before the last.
#[derive(Clone, Debug)]
pub struct GreaterUnit {
    pub symbol: String,
    /// How many of the last unit make one of it.
    size: Number,
}

/// A target as its last unit and the greater ones, if this reading takes it for a list of units.
pub fn split(
    reader: &Reader,
    text: &str,
    target: Unit,
    choices: &mut Choices,
) -> (Unit, Vec<GreaterUnit>) {
    let is_list = target.terms.len() > 1 && text.split_whitespace().count() == target.terms.len();
    match is_list.then(|| as_list(reader, &target.terms)).flatten() {
        Some(list) if choices.takes_other(Doubt::Mixed, Likelihood::Plain) => list,
        _ => (target, Vec::new()),
    }
}

/// Whole numbers of each greater unit, and the rest in the unit `last`.
pub fn display(
    token: &Token,
    greater: &[GreaterUnit],
    last: &str,
    style: Style,
    number: impl Fn(&Token) -> String,
) -> Option<String> {
    let value = token.number().filter(|_| !greater.is_empty())?;
    // Rounding comes first, so that it carries: 5 ft 11.999… in is 6 ft 0 in.
    let mut rest = read_literal(&value.abs().rounded(style.digits)).ok()?;
    let mut text = String::from(if value.sign().is_lt() { "-" } else { "" });
    for GreaterUnit { symbol, size } in greater {
        let whole = rest.divide(size).ok()?.floor()?;
        rest = &rest - &(&whole * size);
        text += &format!(
            "{}{}{symbol} ",
            Token::from(whole).in_full(),
            gap_before(symbol)
        );
    }
    let rest = Token::Number(rest, token.uncertainty().clone());
    Some(format!("{text}{}{}{last}", number(&rest), gap_before(last)))
}

fn as_list(reader: &Reader, terms: &[Term]) -> Option<(Unit, Vec<GreaterUnit>)> {
    let mut units: Vec<_> = terms
        .iter()
        .map(|term| Unit::from_terms(vec![term.clone()]))
        .collect();
    let counts = counts_in_first(reader, &units)?;
    let (last, of_last) = (units.pop()?, counts.last()?);
    let greater = |(unit, count)| {
        Some(GreaterUnit {
            symbol: spell::unit(reader, unit),
            size: of_last.divide(count).ok()?,
        })
    };
    Some((
        last,
        units
            .iter()
            .zip(&counts)
            .map(greater)
            .collect::<Option<_>>()?,
    ))
}

/// The signs of degrees, minutes and seconds stand against their numbers.
fn gap_before(symbol: &str) -> &'static str {
    if symbol.contains(char::is_alphabetic) {
        " "
    } else {
        ""
    }
}
