//! Which of the next words are one unit, and which unit that is.

use super::Reader;
use super::lexicon::Meaning;
use super::spellings::{self, Spelling, WordPart};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::syntax::tree::{Atom, Factor, Joint, Piece};
use crate::sorting::Arrange;

/// The most words in the name of one unit.
const MAX_WORDS: usize = 6;

/// The words that are one unit's name or symbol, with any qualifier.
pub struct Phrase<'t> {
    pub word: Piece<'t>,
    /// Two if it is run together. The only one has no meanings if the word is unknown.
    pub parts: Vec<WordPart>,
    /// Digits at the end of the last word that are not part of the name.
    pub digits: &'t str,
    /// The byte after its last word or its qualifier.
    pub end: usize,
}

/// `factors` start with the one whose word is `first`.
pub fn read<'t>(
    reader: &Reader,
    first: Piece<'t>,
    factors: &[Factor<'t>],
    choices: &mut Choices,
) -> Phrase<'t> {
    let runs = runs_from(first, factors);
    let literal = literal(reader, &runs);
    let mut options = Vec::new();
    if literal.parts[0].meanings.is_empty() {
        options.extend(cuts(reader, literal.word, factors[0].joint));
    }
    if choices.allows_repairs() {
        options.extend(repairs(reader, &runs, &literal));
        // A slip is likelier than a product that nobody uses.
        options.arrange_by_key(|(_, spelling)| spelling.likelihood == Likelihood::Unconfirmed);
    }
    let likelihoods = options.iter().map(|(_, spelling)| spelling.likelihood);
    let likelihoods: Vec<_> = [Likelihood::Plain].into_iter().chain(likelihoods).collect();
    let phrase = match choices.pick(Doubt::Spelling(literal.word.text().into()), &likelihoods) {
        0 => literal,
        index => {
            let (word, spelling) = options.swap_remove(index - 1);
            let run = runs
                .iter()
                .find(|run| run.end >= word.end)
                .copied()
                .unwrap_or(word);
            Phrase::new(run, word, spelling.parts)
        }
    };
    with_further_qualifier(reader, phrase, choices)
}

/// The first word, then it with the next, and so on while one space or hyphen parts them.
pub fn runs_from<'t>(first: Piece<'t>, factors: &[Factor<'t>]) -> Vec<Piece<'t>> {
    let mut runs = vec![first];
    for next in factors.iter().take(MAX_WORDS).skip(1) {
        let gap = &first.source[runs[runs.len() - 1].end..next.piece.start];
        match next.atom {
            Atom::Word(word) if gap == " " || gap == "-" => runs.push(Piece {
                end: word.end,
                ..first
            }),
            // A symbol may have a bracket in it, as dB(A) does.
            Atom::Bracket(_) if gap.trim().is_empty() => runs.push(Piece {
                end: next.piece.end,
                ..first
            }),
            _ => break,
        }
    }
    runs
}

impl<'t> Phrase<'t> {
    fn new(run: Piece<'t>, word: Piece<'t>, parts: Vec<WordPart>) -> Self {
        Self {
            word,
            parts,
            digits: &run.text()[word.text().len()..],
            end: run.end,
        }
    }
}

/// The longest run of words that is a unit's symbol or name, or else one word that may be unknown.
fn literal<'t>(reader: &Reader, runs: &[Piece<'t>]) -> Phrase<'t> {
    for &run in runs.iter().rev() {
        for word in [run, without_last_digits(run)] {
            let meanings = reader.meanings(word.text());
            let phrase = Phrase::new(run, word, vec![WordPart::of(meanings)]);
            if !phrase.parts[0].meanings.is_empty() && has_usual_power(reader, &phrase) {
                return phrase;
            }
        }
    }
    let first = runs[0];
    let identified = reader
        .by_identifier(first.text())
        .map(|entry| WordPart::of(Meaning::unprefixed(&[entry])));
    // A qualifier may have a hyphen in it, as in `Vp-p`.
    let mut tight = runs.iter().rev().filter(|run| !run.text().contains(' '));
    let qualified =
        || tight.find_map(|&run| Some((run, spellings::qualified(reader, run.text())?)));
    match identified.map(|part| (first, part)).or_else(qualified) {
        Some((run, part)) => Phrase::new(run, run, vec![part]),
        None => Phrase::new(first, first, vec![WordPart::of(Vec::new())]),
    }
}

/// The 2 of `m2` is an exponent, and the 7 of `H7` and the 2 of `N2` are seldom one.
fn has_usual_power(reader: &Reader, phrase: &Phrase<'_>) -> bool {
    let power = |exponent| WordPart {
        exponent,
        ..phrase.parts[0].clone()
    };
    match phrase.digits.parse() {
        Ok(exponent @ 2..=4) => spellings::is_in_use(reader, &[power(exponent)]),
        _ => phrase.digits.is_empty(),
    }
}

/// The powers and products that an unknown word may be cut into, each without its last digits.
fn cuts<'t>(reader: &Reader, word: Piece<'t>, joint: Joint) -> Vec<(Piece<'t>, Spelling)> {
    let stem = without_last_digits(word);
    let exponent = &word.text()[stem.text().len()..];
    if exponent.len() > 1 || exponent == "0" {
        return Vec::new();
    }
    let meanings = reader.meanings(stem.text());
    if meanings.is_empty() {
        let mut products = spellings::of_unknown_word(reader, stem.text());
        for product in products.iter_mut().filter(|_| !exponent.is_empty()) {
            product.likelihood = Likelihood::Unconfirmed;
        }
        return products
            .into_iter()
            .map(|product| (stem, product))
            .collect();
    }
    // After an operator, as in `W/K4`, digits can be nothing else.
    let likelihood = match joint {
        Joint::Solidus | Joint::Dot => Likelihood::Plain,
        _ => Likelihood::Unconfirmed,
    };
    let parts = vec![WordPart::of(meanings)];
    vec![(stem, Spelling { parts, likelihood })]
}

/// The repairs of the literal phrase, after those of any longer run, such as `MM HG`.
fn repairs<'t>(
    reader: &Reader,
    runs: &[Piece<'t>],
    literal: &Phrase<'t>,
) -> Vec<(Piece<'t>, Spelling)> {
    let longer = runs.iter().rev().filter(|run| run.end > literal.word.end);
    let mut options = Vec::new();
    for &run in longer {
        options.extend(
            spellings::repairs(reader, run.text(), &[])
                .into_iter()
                .map(|own| (run, own)),
        );
    }
    let (meanings, stem) = (
        &literal.parts[0].meanings,
        without_last_digits(literal.word),
    );
    let has_exponent =
        meanings.is_empty() && ["2", "3"].contains(&&literal.word.text()[stem.text().len()..]);
    let word = if has_exponent { stem } else { literal.word };
    let mended = spellings::repairs(reader, word.text(), meanings);
    options.extend(mended.into_iter().map(|spelling| (word, spelling)));
    options
}

/// Takes in a qualifier that stands apart: `kPa(g)`, `V rms`, `% v/v`.
fn with_further_qualifier<'t>(
    reader: &Reader,
    mut phrase: Phrase<'t>,
    choices: &mut Choices,
) -> Phrase<'t> {
    let after = &phrase.word.source[phrase.end..];
    let ([part], "") = (&mut phrase.parts[..], phrase.digits) else {
        return phrase;
    };
    for qualifier in &reader.lexicon.qualifiers {
        if let Some(found) = WrittenMark::at_start(reader, after, &qualifier.text)
            && let Some(qualified) =
                spellings::with_aspect(reader, &part.meanings, qualifier.aspect)
            && !(found.may_be_unit
                && choices.takes_other(
                    Doubt::Spelling(qualifier.text.clone()),
                    Likelihood::Fallback,
                ))
        {
            *part = qualified;
            phrase.end += found.length;
            break;
        }
    }
    phrase
}

/// A qualifier as it stands after a unit.
struct WrittenMark {
    length: usize,
    /// The g of `bar g` is also the gram.
    may_be_unit: bool,
}

impl WrittenMark {
    fn at_start(reader: &Reader, after: &str, qualifier: &str) -> Option<Self> {
        let spaced = after.trim_start_matches([' ', '-']);
        let bracketed = spaced.strip_prefix('(');
        let (written, rest) = bracketed
            .unwrap_or(spaced)
            .split_at_checked(qualifier.len())?;
        if !written.eq_ignore_ascii_case(qualifier) {
            return None;
        }
        let rest = if bracketed.is_some() {
            rest.strip_prefix(')')?
        } else {
            rest
        };
        let may_be_unit = bracketed.is_none() && !reader.meanings(written).is_empty();
        let is_whole = match bracketed {
            Some(_) => true,
            None if may_be_unit => {
                written == qualifier && (rest.is_empty() || rest.starts_with([' ', '/', ')']))
            }
            None => !rest.starts_with(char::is_alphanumeric),
        };
        is_whole.then_some(Self {
            length: after.len() - rest.len(),
            may_be_unit,
        })
    }
}

pub fn without_last_digits(piece: Piece<'_>) -> Piece<'_> {
    let stem = piece.text().trim_end_matches(|c: char| c.is_ascii_digit());
    Piece {
        end: piece.start + stem.len(),
        ..piece
    }
}
