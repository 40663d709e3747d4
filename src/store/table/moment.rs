//! Dates and times of day, as loggers and spreadsheets spell them.

use jiff::civil::Date;

/// The first three letters of each month in English, and in German where that differs.
const MONTHS: [&[&str]; 12] = [
    &["jan"],
    &["feb"],
    &["mar", "mär", "mrz"],
    &["apr"],
    &["may", "mai"],
    &["jun"],
    &["jul"],
    &["aug"],
    &["sep"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "dez"],
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// One of the parts of a date.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DatePart {
    Digits { value: i16, length: usize },
    Month(i16),
}

/// Whether a cell is a date, a time of day, or both.
pub fn is_moment(cell: &str) -> bool {
    if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let cell = without_weekday(cell);
    match date_at_start(cell) {
        Some((_, "")) => true,
        Some((_, rest)) => {
            is_clock(rest.trim_start_matches(['T', ' ', '_', '-']))
                || is_clock(rest.trim_start_matches(", "))
        }
        None => is_clock(cell),
    }
}

/// The days that a text may mean. `5/6/2019` may mean two, and a year of two digits two centuries.
pub fn possible_dates(text: &str) -> Vec<Date> {
    let text = without_weekday(text);
    let Some((parts, time)) = date_at_start(text) else {
        return Vec::from_iter(text.parse().ok().filter(|_| text.len() == 8));
    };
    let is_midnight =
        time.chars().all(|c| "0:. TZ".contains(c)) || time.trim().starts_with("12:00:00 AM");
    let [first, second, third] = parts[..] else {
        return Vec::new();
    };
    let orders = match (first, second) {
        _ if !is_midnight => vec![],
        (DatePart::Digits { length: 4, .. }, _) => vec![(first, second, third)],
        (DatePart::Month(_), _) => vec![(third, first, second)],
        (_, DatePart::Month(_)) => vec![(third, second, first)],
        _ if text.contains(['/', '-']) => vec![(third, second, first), (third, first, second)],
        _ => vec![(third, second, first)],
    };
    let mut dates = Vec::new();
    for (year, month, day) in orders {
        let centuries: &[i16] = match year {
            DatePart::Digits { length: 4, .. } => &[0],
            _ => &[2000, 1900],
        };
        let date = |century| {
            Date::new(
                century + year.value(),
                month.value().try_into().ok()?,
                day.value().try_into().ok()?,
            )
            .ok()
        };
        dates.extend(centuries.iter().filter_map(date));
    }
    dates.dedup();
    dates
}

impl DatePart {
    /// The part that a text starts with, and the rest.
    fn at_start(text: &str) -> Option<(Self, &str)> {
        let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let length = text.len() - after_digits.len();
        if matches!(length, 1 | 2 | 4) {
            let value = text[..length].parse().ok()?;
            return Some((Self::Digits { value, length }, after_digits));
        }
        let rest = text.trim_start_matches(char::is_alphabetic);
        let name = text[..text.len() - rest.len()].to_lowercase();
        let (at, third) = name.char_indices().nth(2)?;
        let (start, ending) = name.split_at(at + third.len_utf8());
        let month = MONTHS.iter().position(|names| names.contains(&start))?;
        is_month_ending(ending).then_some((Self::Month(month as i16 + 1), rest))
    }

    fn value(self) -> i16 {
        let (Self::Digits { value, .. } | Self::Month(value)) = self;
        value
    }

    fn is_month(self) -> bool {
        matches!(self, Self::Month(_))
    }
}

/// What follows the first three letters in a month's full name.
fn is_month_ending(ending: &str) -> bool {
    [
        "", "uary", "ruary", "uar", "ruar", "ch", "z", "il", "e", "i", "y", "ust", "t", "tember",
        "ober", "ember",
    ]
    .contains(&ending)
}

/// Three numbers with one mark between them, or a month's name with one or two numbers.
fn date_at_start(text: &str) -> Option<(Vec<DatePart>, &str)> {
    let (first, mut rest) = DatePart::at_start(text)?;
    let (mut parts, mut gaps) = (vec![first], Vec::new());
    while parts.len() < 3
        && let next = rest.trim_start_matches(['-', '/', '.', ',', ' '])
        && let gap @ 1..=2 = rest.len() - next.len()
        && let Some((part, after)) = DatePart::at_start(next)
        && !after.starts_with(':')
    {
        parts.push(part);
        gaps.push(&rest[..gap]);
        rest = after;
    }
    let is_date = match parts.iter().filter(|part| part.is_month()).count() {
        0 => {
            matches!(gaps[..], ["-", "-"] | ["/", "/"] | [".", "."])
                && matches!(parts[1], DatePart::Digits { length: 1 | 2, .. })
        }
        1 => parts.len() > 1 && !gaps.contains(&","),
        _ => false,
    };
    is_date.then_some((parts, rest))
}

/// `10:30`, `10:30:15,123` or `10.30.15`, with any of PM, a zone, an offset and a year after it.
fn is_clock(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || ":.,".contains(c));
    let clock = &text[..text.len() - rest.len()];
    let is_zone = |word: &str| {
        let (name, offset) = word.split_once(['+', '-']).unwrap_or((word, ""));
        let is_year = name.len() == 4 && name.starts_with("20") && name.parse::<u16>().is_ok();
        let is_name = name.len() <= 4
            && (name.bytes().all(|byte| byte.is_ascii_uppercase()) || ["am", "pm"].contains(&name));
        (is_year || is_name)
            && (name.len() + offset.len() == word.len() || offset.replace(':', "").len() == 4)
    };
    let has_form = match clock.split_once(':') {
        Some((hours, rest)) => {
            hours.parse::<u32>().is_ok()
                && rest
                    .get(..2)
                    .is_some_and(|minutes| minutes.parse::<u8>().is_ok())
                && !clock.ends_with(',')
        }
        None => clock.split('.').map(str::len).take(3).eq([2, 2, 2]),
    };
    has_form && rest.split(' ').all(is_zone)
}

fn without_weekday(text: &str) -> &str {
    match text.split_once(' ') {
        Some((day, rest))
            if WEEKDAYS
                .iter()
                .any(|own| own.eq_ignore_ascii_case(day.trim_end_matches(','))) =>
        {
            rest.trim_start()
        }
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_has_each_meaning_that_its_spelling_allows() {
        let dates = |text| {
            possible_dates(text)
                .iter()
                .map(Date::to_string)
                .collect::<Vec<_>>()
        };
        for text in [
            "2019-05-20",
            "2019/5/20",
            "20190520",
            "20.05.2019",
            "5/20/2019",
            "20/5/2019",
            "20 May 2019",
            "May 20, 2019",
            "20-May-2019",
            "20. Mai 2019",
            "2019-05-20 00:00:00",
        ] {
            assert_eq!(dates(text), ["2019-05-20"], "{text}");
        }
        assert_eq!(dates("5/6/2019"), ["2019-06-05", "2019-05-06"]);
        assert_eq!(dates("20-May-60"), ["2060-05-20", "1960-05-20"]);
        for text in ["2019-02-29", "20-May", "2019-05-20 10:30", "43605", "soon"] {
            assert!(dates(text).is_empty(), "{text}");
        }
    }
}
