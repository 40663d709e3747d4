//! Numbers and unit symbols within any text, set as in print.
//!
//! Digits are grouped by spacing, and markup is hidden and not removed, so text that is copied from
//! the window still reads back.

use std::ops::Range;

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{Align, Color32, FontSelection, RichText, Ui};

use crate::number;
use crate::sorting::Arrange;

/// A shorter run of digits, such as a year, stays whole.
const MIN_GROUPED: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Placing {
    Plain,
    /// After a thin space.
    Group,
    Lowered,
    Raised,
    Hidden,
}

pub fn typeset(ui: &Ui, text: impl Into<RichText>) -> LayoutJob {
    let mut plain = LayoutJob::default();
    text.into().append_to(
        &mut plain,
        ui.style(),
        FontSelection::Default,
        Align::Center,
    );
    // Most labels are only words.
    if !plain
        .text
        .bytes()
        .any(|byte| matches!(byte, b'0'..=b'9' | b'{'))
    {
        return plain;
    }
    let format = plain
        .sections
        .first()
        .map(|own| own.format.clone())
        .unwrap_or_default();
    let (text, mut job) = (with_powers_of_ten(&plain.text), LayoutJob::default());
    for (range, placing) in placings(&text) {
        let gap = if placing == Placing::Group {
            format.font_id.size * 0.2
        } else {
            0.0
        };
        job.append(&text[range], gap, placing.applied_to(format.clone()));
    }
    job
}

impl Placing {
    fn applied_to(self, mut format: TextFormat) -> TextFormat {
        let size = format.font_id.size;
        match self {
            Self::Plain | Self::Group => {}
            Self::Hidden => (format.font_id.size, format.color) = (0.1, Color32::TRANSPARENT),
            Self::Lowered => {
                (format.font_id.size, format.valign, format.line_height) =
                    (size * 0.72, Align::BOTTOM, Some(size * 0.85))
            }
            Self::Raised => (format.font_id.size, format.valign) = (size * 0.72, Align::TOP),
        }
        format
    }
}

/// `9.87e-7` becomes `9.87×10⁻⁷`.
fn with_powers_of_ten(text: &str) -> String {
    let (mut set, mut done) = (String::new(), 0);
    for Range { start, end } in numbers(text) {
        if text[start..end].contains(['e', 'E']) {
            set.extend([&text[done..start], &number::typeset(&text[start..end])]);
            done = end;
        }
    }
    set + &text[done..]
}

/// The numbers that stand alone, and so are no part of an identifier, a path or a place in a file.
fn numbers(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_in_word =
        |c: char| c.is_alphabetic() && c != 'π' || c.is_ascii_digit() || "_.:#".contains(c);
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let starts = text
        .match_indices(|c: char| c.is_ascii_digit())
        .map(|(at, _)| at);
    starts
        .filter(move |&at| !text[..at].ends_with(is_in_word))
        .filter_map(move |start| {
            let mut end = digits(start);
            if text[end..].starts_with('.') && digits(end + 1) > end + 1 {
                end = digits(end + 1);
            }
            let power = text[end..]
                .trim_start_matches('…')
                .strip_prefix(['e', 'E'])
                .map(|rest| rest.strip_prefix(['-', '+']).unwrap_or(rest));
            if let Some(at) = power
                .map(|rest| text.len() - rest.len())
                .filter(|&at| (1..=4).contains(&(digits(at) - at)))
            {
                end = digits(at);
            }
            let word_start = text[..start].rfind(' ').map_or(0, |at| at + 1);
            let is_in_path = text[word_start..start].contains(['_', '\\', '~', ':'])
                || text[word_start..].starts_with('/');
            // Such as the 61672 of IEC 61672-1.
            let word_before = text[..start]
                .strip_suffix(' ')
                .and_then(|rest| rest.rsplit(' ').next());
            let is_a_document = word_before.is_some_and(|word| {
                word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_uppercase())
            });
            (!is_a_document
                && !is_in_path
                && !text[end..].starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_'))
            .then_some(start..end)
        })
}

fn placings(text: &str) -> Vec<(Range<usize>, Placing)> {
    let mut changes: Vec<_> = numbers(text)
        .flat_map(|number| groups(text, number))
        .map(|at| (at, Placing::Group))
        .collect();
    let mut done = 0;
    for (at, _) in text.match_indices(['_', '^', '(']) {
        if let Some((content, placing)) = script(text, at).filter(|_| at >= done) {
            done = content.end + 1;
            changes.retain(|(start, _)| !(at..done).contains(start));
            changes.extend([
                (at, Placing::Hidden),
                (content.start, placing),
                (content.end, Placing::Hidden),
                (done, Placing::Plain),
            ]);
        }
    }
    changes.insert(0, (0, Placing::Plain));
    changes.arrange_by_key(|(start, _)| *start);
    let ends = changes
        .iter()
        .skip(1)
        .map(|(start, _)| *start)
        .chain([text.len()]);
    changes
        .iter()
        .zip(ends)
        .map(|(&(start, placing), end)| (start..end, placing))
        .filter(|(range, _)| !range.is_empty() || text.is_empty())
        .collect()
}

/// Where a number's groups of three digits start, counted from its decimal point.
fn groups(text: &str, number: Range<usize>) -> Vec<usize> {
    let point = text[number.clone()]
        .find('.')
        .map_or(number.end, |at| number.start + at);
    let (whole, fraction) = (point - number.start, number.end.saturating_sub(point + 1));
    let before = (3..whole)
        .step_by(3)
        .filter(|_| whole >= MIN_GROUPED)
        .map(|count| point - count);
    let after = (3..fraction)
        .step_by(3)
        .filter(|_| fraction >= MIN_GROUPED)
        .map(|count| point + 1 + count);
    before.chain(after).collect()
}

/// The content of `_{th}`, `^{5/2}`, `^(1/2)` or the `(5/2)` of `cm(5/2)`, if one starts here.
fn script(text: &str, at: usize) -> Option<(Range<usize>, Placing)> {
    let forms = [
        ("_{", '}', Placing::Lowered),
        ("^{", '}', Placing::Raised),
        ("^(", ')', Placing::Raised),
        ("(", ')', Placing::Raised),
    ];
    let (opening, closing, placing) = forms
        .into_iter()
        .find(|(opening, ..)| text[at..].starts_with(opening))?;
    let start = at + opening.len();
    let content = start..start + text[start..].find(closing)?;
    let is_fraction = |own: &str| {
        own.split_once('/').is_some_and(|(top, bottom)| {
            top.parse::<i32>().is_ok() && bottom.parse::<u32>().is_ok()
        })
    };
    let follows_a_symbol =
        text[..at].ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == '}');
    // An identifier such as `ra_ip_Btu_{th}` is shown to the letter.
    let is_an_identifier = text[..at]
        .rsplit([' ', '·', '(', '/', '}'])
        .next()
        .is_some_and(|word| word.contains('_'));
    let is_power = is_fraction(&text[content.clone()])
        && (opening != "(" || text[..at].ends_with(char::is_alphabetic));
    let is_a_function =
        opening == "(" && ["exp", "ln"].iter().any(|name| text[..at].ends_with(name));
    (follows_a_symbol && !is_an_identifier && !is_a_function && (closing == '}' || is_power))
        .then_some((content, placing))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With a space between groups, and ↓ or ↑ before what is lowered or raised.
    fn set(text: &str) -> String {
        let text = with_powers_of_ten(text);
        let part = |(range, placing): (Range<usize>, Placing)| match placing {
            Placing::Plain => text[range].to_owned(),
            Placing::Group => format!(" {}", &text[range]),
            Placing::Lowered => format!("↓{}", &text[range]),
            Placing::Raised => format!("↑{}", &text[range]),
            Placing::Hidden => String::new(),
        };
        placings(&text).into_iter().map(part).collect()
    }

    #[test]
    fn numbers_are_grouped_and_have_powers_of_ten() {
        assert_eq!(
            set("101325 Pa, 0.9144 m and 1/4046.856422…"),
            "101 325 Pa, 0.9144 m and 1/4046.856 422…"
        );
        assert_eq!(set("9.87e-7 or 6.933472E+00"), "9.87×10⁻⁷ or 6.933 472×10⁰");
        for whole in [
            "in 2026",
            "IEC 61672-1",
            "conversions.json:13358",
            "SC12345",
            "lab_12345",
            "/tmp/123456",
            "12345abc",
            "1e5f3a",
            "",
        ] {
            assert_eq!(set(whole), whole);
        }
    }

    #[test]
    fn markup_is_lowered_and_raised() {
        assert_eq!(set("Btu_{th}·cm^{5/2}"), "Btu↓th·cm↑5/2");
        assert_eq!(set("g(1/2)·cm(-1/2)·K^(1/2)"), "g↑1/2·cm↑-1/2·K↑1/2");
        for plain in [
            "(1/2)·x",
            "pica (1/6 in)",
            "ln(1/2)",
            "a_{b",
            "fl_oz",
            "\"ra_ip_ft_{US}\"",
            "_{x}",
        ] {
            assert_eq!(set(plain), plain);
        }
    }
}
