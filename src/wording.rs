//! Small helpers for words and messages.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A count with its noun: “1 error”, “2 errors”.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `angstrom` for `ångström`, to compare or to sort by.
pub fn without_accents(text: &str) -> String {
    if text.is_ascii() {
        return text.into();
    }
    text.nfd()
        .filter(|&c| !is_combining_mark(c))
        .nfc()
        .collect()
}

/// One line in which text from a registry cannot act on a terminal, hide a part of itself or turn
/// round. Each character that would is shown by its code, as `<U+202E>`.
pub fn printable(text: &str) -> String {
    replace_deceptive(text, |c| format!("<U+{:04X}>", u32::from(c)))
}

/// The same for each line of a text.
pub fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

/// JSON text of the same value, with escapes for the characters that [`printable`] would replace.
pub fn printable_json(json: &str) -> String {
    replace_deceptive(json, |c| match c {
        // Within strings these are escaped already.
        '\n' | '\r' | '\t' => c.into(),
        _ => {
            let units = c.encode_utf16(&mut [0; 2]).to_vec();
            units.iter().map(|unit| format!("\\u{unit:04x}")).collect()
        }
    })
}

/// The joiners U+200C and U+200D are not among these, because some scripts are spelt with them.
pub fn is_deceptive(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}' | '\u{200e}' | '\u{200f}'
            | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}'
            | '\u{fff9}'..='\u{fffb}' | '\u{e0000}'..='\u{e007f}')
}

fn replace_deceptive(text: &str, replacement: impl Fn(char) -> String) -> String {
    let mut replaced = String::with_capacity(text.len());
    for c in text.chars() {
        if is_deceptive(c) {
            replaced += &replacement(c);
        } else {
            replaced.push(c);
        }
    }
    replaced
}
