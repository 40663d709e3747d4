//! A place in a text, and the small steps that every part of the grammar takes from it.

use super::error::{MAX_LENGTH, SyntaxError, SyntaxProblem};
use super::tree::Piece;
use crate::number::script::lowered;

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    text: &'t str,
    pub at: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Result<Self, SyntaxError> {
        if text.chars().nth(MAX_LENGTH).is_some() {
            return Err(SyntaxError::new(SyntaxProblem::TooLong, text, 0));
        }
        Ok(Self { text, at: 0 })
    }

    /// A cursor at the start of a piece, which ends where the piece does.
    pub fn within(piece: Piece<'t>) -> Self {
        Self {
            text: &piece.source[..piece.end],
            at: piece.start,
        }
    }

    /// A cursor further on, at which `rest` is left. That must be an end of the text.
    pub fn before(&self, rest: &str) -> Self {
        Self {
            at: self.start_of(rest),
            ..*self
        }
    }

    /// Whether only spaces are left.
    pub fn is_at_end(&self) -> bool {
        self.rest().trim_start().is_empty()
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn passed(&self) -> &'t str {
        &self.text[..self.at]
    }

    /// The byte at which `rest` starts, which must be an end of the text.
    pub fn start_of(&self, rest: &str) -> usize {
        self.text.len() - rest.len()
    }

    pub fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    /// Passes the first of `marks` that the rest starts with, if there is one.
    pub fn eat(&mut self, marks: &[&str]) -> bool {
        let found = marks.iter().find(|mark| self.rest().starts_with(**mark));
        self.at += found.map_or(0, |mark| mark.len());
        found.is_some()
    }

    /// The same after any spaces, which stay if no mark follows them.
    pub fn eat_after_space(&mut self, marks: &[&str]) -> bool {
        let mut ahead = *self;
        ahead.skip_space();
        let is_found = ahead.eat(marks);
        if is_found {
            *self = ahead;
        }
        is_found
    }

    /// Passes this many bytes.
    pub fn take(&mut self, length: usize) -> Piece<'t> {
        self.at += length;
        self.since(self.at - length)
    }

    /// Passes any raised digits and signs, and returns them as plain ones.
    pub fn take_raised(&mut self) -> String {
        let mut plain = String::new();
        for raised in self.rest().chars() {
            let Some(low) = lowered(raised) else { break };
            plain.push(low);
            self.at += raised.len_utf8();
        }
        plain
    }

    /// What has been passed since the byte `start`.
    pub fn since(&self, start: usize) -> Piece<'t> {
        Piece {
            source: self.text,
            start,
            end: self.at,
        }
    }

    pub fn error(&self, problem: SyntaxProblem) -> SyntaxError {
        SyntaxError::new(problem, self.text, self.at)
    }
}

/// The word at the start of `text`, which is empty if there is none.
pub fn first_word(text: &str) -> &str {
    &text[..word_length(text)]
}

/// The length of the word at the start of `text`. Braces hold a qualifier, as in `cal_{th}`, and
/// square brackets a part of a UCUM code, as in `B[10.nV]`.
pub fn word_length(text: &str) -> usize {
    const PUNCTUATION: &str = "·⋅∙•*×./⁄^()!\"<>⟨⟩,+-−–±=≤≥≠÷→";
    if mark_length(text) > 0 {
        return mark_length(text);
    }
    let mut open_braces = 0;
    let ends_word = |c: char| {
        let opens = c == '{' || (c == '[' && text.contains(']'));
        open_braces += i32::from(opens) - i32::from(c == '}' || c == ']');
        open_braces <= 0 && (c.is_whitespace() || PUNCTUATION.contains(c) || lowered(c).is_some())
    };
    text.find(ends_word).unwrap_or(text.len())
}

/// The length of a mark for feet, inches, minutes or seconds at the start of `text`.
pub fn mark_length(text: &str) -> usize {
    // A straight quotation mark that has a partner may open an identifier.
    let opens_identifier = text.strip_prefix('"').is_some_and(|rest| {
        let name = rest.split_once('"').map(|(name, _)| name);
        name.is_some_and(|name| name.starts_with(char::is_alphabetic) && !name.ends_with(' '))
    });
    let marks = ["''", "′′", "’’", "'", "′", "’", "\"", "″", "”"];
    match marks.iter().find(|mark| text.starts_with(**mark)) {
        Some(mark) if !opens_identifier => mark.len(),
        _ => 0,
    }
}

pub fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
