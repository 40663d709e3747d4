//! Dates and times as points on a scale of seconds.
//!
//! Every day has 86,400 seconds, as in POSIX time: leap seconds are not counted, and cannot be
//! written.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};
use jiff::fmt::temporal::Pieces;
use num_traits::ToPrimitive;

use crate::number::{Number, read_literal};

/// How the scale of dates and times is written as a unit.
pub const CALENDAR: &str = "UTC";
/// ISO 8601 counts in seconds, so this is the one symbol that the calendar needs of a registry.
pub const SECOND: &str = "s";

const EPOCH: Date = date(1970, 1, 1);

/// Why a text is not an instant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TimeError {
    LeapSecond(String),
    NotIso8601(String),
    /// It has the form of a date, but the calendar has no such day or time.
    Impossible {
        text: String,
        cause: String,
    },
}

pub fn is_calendar_name(text: &str) -> bool {
    [CALENDAR, "ISO", "ISO 8601", "date", "datetime", "timestamp"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(text))
}

/// The length of the date, with its time and offset, that `text` starts with.
pub fn length_at_start(text: &str) -> Option<usize> {
    // In a pattern, 0 stands for any digit.
    let fits = |at: usize, pattern: &str| {
        let matches =
            |(byte, wanted): (u8, u8)| byte == wanted || (wanted == b'0' && byte.is_ascii_digit());
        text.get(at..at + pattern.len())
            .is_some_and(|part| part.bytes().zip(pattern.bytes()).all(matches))
    };
    let after = |at: usize, patterns: &[&str]| {
        patterns
            .iter()
            .find(|pattern| fits(at, pattern))
            .map(|pattern| at + pattern.len())
    };
    let date_end = after(0, &["0000-00-00"])?;
    let Some(mut end) = after(date_end, &["T00:00:00", " 00:00:00", "T00:00", " 00:00"]) else {
        return Some(date_end);
    };
    if fits(end, ".0") || fits(end, ",0") {
        end += 1 + text[end + 1..]
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
    }
    Some(after(end, &["Z", "+00:00", "-00:00"]).unwrap_or(end))
}

/// The same, where leading zeros may be missing.
pub fn loose_length_at_start(text: &str) -> Option<usize> {
    let is_date = |end: &usize| {
        let date = padded(&text[..*end]);
        length_at_start(&date) == Some(date.len())
    };
    let word_ends = text.match_indices(' ').map(|(at, _)| at);
    let loose = word_ends.chain([text.len()]).take(2).filter(is_date).last();
    loose.max(length_at_start(text))
}

/// Whether a text starts like a date in some other spelling, such as `2010-1-2` or `2010/01/02`.
pub fn resembles_date(text: &str) -> bool {
    ['-', '/'].into_iter().any(|mark| {
        let lengths: Vec<_> = text
            .splitn(3, mark)
            .map(|part| {
                (
                    part.bytes().take_while(u8::is_ascii_digit).count(),
                    part.len(),
                )
            })
            .collect();
        matches!(lengths[..], [(4, 4), (1, 1) | (2, 2), (1 | 2, _)])
    })
}

/// Supplies the leading zeros that the origins in data files often lack: `1900-1-1 0:0:0`.
pub fn padded(text: &str) -> String {
    const MARKS: [char; 4] = ['-', ':', ' ', 'T'];
    let mut padded = String::new();
    for part in text.split_inclusive(MARKS) {
        let whole = part
            .trim_end_matches(MARKS)
            .split('.')
            .next()
            .unwrap_or_default();
        if whole.len() == 1 {
            padded.push('0');
        }
        padded.push_str(part);
    }
    padded
}

/// Reads an ISO 8601 date or date and time. Without an offset it is UTC.
pub fn parse(text: &str) -> Result<Number, TimeError> {
    let text = text.trim_end_matches(" UTC");
    if text.get(16..19) == Some(":60") {
        return Err(TimeError::LeapSecond(text.into()));
    }
    if length_at_start(text) != Some(text.len()) {
        return Err(TimeError::NotIso8601(text.into()));
    }
    let pieces = Pieces::parse(text).map_err(|error| TimeError::Impossible {
        text: text.into(),
        cause: error.to_string(),
    })?;
    let elapsed = pieces
        .date()
        .to_datetime(pieces.time().unwrap_or_default())
        .duration_since(EPOCH.into());
    let offset = pieces
        .to_numeric_offset()
        .map_or(0, |offset| offset.seconds());
    let fraction = &Number::from(i64::from(elapsed.subsec_nanos())) * &Number::power_of_ten(-9);
    Ok(&Number::from(elapsed.as_secs() - i64::from(offset)) + &fraction)
}

/// The instant to the nanosecond, if it lies in the years 0 to 9999.
pub fn format(seconds: &Number) -> Option<String> {
    let scaled = seconds * &Number::power_of_ten(9);
    let scaled = scaled
        .to_rational()
        .or_else(|| read_literal(&scaled.rounded(30)).ok()?.to_rational())?;
    let elapsed = SignedDuration::try_from_nanos_i128(scaled.round().to_integer().to_i128()?)?;
    DateTime::from(EPOCH)
        .checked_add(elapsed)
        .ok()
        .filter(|time| time.year() >= 0)
        .map(|time| time.to_string())
}
