//! The mark that says what an uncertainty stands for: `(k=2)`, `k = 2` or `(rectangular)`.

use super::cursor::Cursor;
use super::error::{SyntaxError, SyntaxProblem};
use crate::convert::uncertainty::{Coverage, Distribution};
use crate::number::{DecimalSign, Number, read_number};

/// Passes a mark, if one comes next.
pub fn mark(cursor: &mut Cursor<'_>) -> Result<Option<Coverage>, SyntaxError> {
    let Some((content, length)) = at_start(cursor.rest()) else {
        return Ok(None);
    };
    let coverage = read(content).ok_or_else(|| {
        cursor.skip_space();
        cursor.error(SyntaxProblem::BadCoverage)
    })?;
    cursor.at += length;
    Ok(Some(coverage))
}

pub fn starts_with_mark(text: &str) -> bool {
    at_start(text).is_some()
}

/// What a mark at the start of `text` holds, and where it ends.
fn at_start(text: &str) -> Option<(&str, usize)> {
    let mark = text.trim_start();
    let (content, rest) = match mark.strip_prefix('(') {
        Some(inner) => inner.split_once(')')?,
        None => {
            let inner = mark.strip_prefix(',').unwrap_or(mark);
            let factor = factor_in(inner)?.trim_start();
            let rest = factor.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
            (&inner[..inner.len() - rest.len()], rest)
        }
    };
    let is_mark = factor_in(content).is_some() || Distribution::from_word(content.trim()).is_some();
    is_mark.then_some((content, text.len() - rest.len()))
}

fn factor_in(content: &str) -> Option<&str> {
    content
        .trim_start()
        .strip_prefix('k')?
        .trim_start()
        .strip_prefix('=')
}

fn read(content: &str) -> Option<Coverage> {
    let Some(factor) = factor_in(content) else {
        return Distribution::from_word(content.trim()).map(Coverage::HalfWidth);
    };
    // A certificate often adds the level of confidence, as in `(k = 2, 95 %)`.
    let factor = match factor.split_once(", ") {
        Some((factor, level)) if level.trim_end().ends_with('%') => factor,
        _ => factor,
    };
    let factor = read_number(&factor.replace(',', "."), DecimalSign::Point).ok();
    factor.filter(Number::is_positive).map(Coverage::Expanded)
}
