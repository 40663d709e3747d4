//! A label parted into a text for the converter's grammar, and the qualifiers that stand beside it.

use smol_str::SmolStr;

use super::words;

/// Numbers stand in braces, which makes words of them.
#[derive(Default)]
pub struct Parted {
    pub text: String,
    pub qualifiers: Vec<Qualifier>,
}

/// What stands in brackets or in a subscript, or is a temperature.
pub struct Qualifier {
    /// The byte of the text that it followed.
    pub at: usize,
    pub text: String,
    pub words: Vec<SmolStr>,
}

impl Parted {
    pub fn of_name(name: &str) -> Self {
        let name = with_decimal_points(name)
            .replace("the (", "the ")
            .replace("per (", "per ");
        let name = name.replace(" -- ", " (");
        let (name, basis) = name
            .split_once("based on")
            .filter(|(start, _)| !start.ends_with('('))
            .unwrap_or((&name, ""));
        let (mut parted, mut rest) = (Self::default(), name);
        while !rest.is_empty() {
            let (before, after) = rest.split_at(rest.find(['(', '[']).unwrap_or(rest.len()));
            for word in words::of(before) {
                match word {
                    _ if words::is_temperature(&word) => parted.qualify(&word),
                    _ if words::is_number(&word) => parted.text += &format!(" {{{word}}}"),
                    _ => parted.text += &format!(" {word}"),
                }
            }
            let (inside, after) = bracket(after);
            parted.qualify(inside);
            rest = after;
        }
        parted.qualify(basis);
        parted
    }

    pub fn of_symbol(symbol: &str) -> Self {
        let symbol = with_decimal_points(symbol.trim());
        let (mut parted, mut rest) = (Self::default(), symbol.as_str());
        while let Some(next) = rest.chars().next() {
            let before = parted.text.trim_end_matches([' ', '_']);
            let follows_unit = !before.is_empty() && !before.ends_with(|c| "/(·⋅.*^-−".contains(c));
            let digits = rest
                .find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(rest.len());
            let lowered = rest
                .find(|c| !('₀'..='₉').contains(&c))
                .unwrap_or(rest.len());
            let (inside, after) = bracket(rest);
            let is_exponent = inside
                .chars()
                .all(|c| c.is_ascii_digit() || "-/".contains(c));
            rest = match next {
                '(' if follows_unit && is_exponent && !parted.text.ends_with([' ', '_']) => {
                    parted.text += &rest[..rest.len() - after.len()];
                    after
                }
                '(' | '[' | '{' if follows_unit => {
                    parted.text.truncate(before.len());
                    parted.qualify(inside);
                    after
                }
                // The ₂ of H₂O is no qualifier.
                '₀'..='₉' if !rest[lowered..].starts_with(char::is_alphanumeric) => {
                    let plain = rest[..lowered]
                        .chars()
                        .filter_map(|c| char::from_digit(c as u32 - '₀' as u32, 10));
                    parted.qualify(&String::from_iter(plain));
                    &rest[lowered..]
                }
                '0'..='9'
                    if parted.text.is_empty()
                        || parted.text.ends_with(['/', '(', '·'])
                            && !parted.text.ends_with("^(") =>
                {
                    parted.text += &format!("{{{}}} ", &rest[..digits]);
                    &rest[digits..]
                }
                _ => {
                    parted.text.push(next);
                    &rest[next.len_utf8()..]
                }
            };
        }
        parted.text = parted.text.replace("} ³", "}³").replace("} ⁶", "}⁶");
        parted
    }

    fn qualify(&mut self, text: &str) {
        for text in text
            .split(',')
            .map(str::trim)
            .filter(|text| !text.is_empty())
        {
            let mut words = words::of(&text.replace('/', " "));
            // “US survey foot” says which foot the unit is made of.
            if words.iter().any(|word| word == "survey") {
                words.retain(|word| word != "foot");
            }
            if words.iter().filter(|word| words::is_country(word)).count() > 1 {
                words.retain(|word| !words::is_country(word));
            }
            let (at, text) = (self.text.len(), text.into());
            self.qualifiers.push(Qualifier { at, text, words });
        }
    }
}

/// What is in the bracket that a text starts with, and what follows it.
fn bracket(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0
    };
    match text.find(closes) {
        Some(end) if end > 0 => (&text[1..end], &text[end + 1..]),
        _ => (text.get(1..).unwrap_or_default(), ""),
    }
}

/// A comma between digits is a decimal sign, unless three digits follow it.
fn with_decimal_points(text: &str) -> String {
    let mut parts = text.split(',');
    let mut joined = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let digits = part.bytes().take_while(u8::is_ascii_digit).count();
        joined += match (joined.ends_with(|c: char| c.is_ascii_digit()), digits) {
            (false, _) | (_, 0) => ",",
            (_, 3) => "",
            _ => ".",
        };
        joined += part;
    }
    joined
}
