//! From the factors of a tree to mentions of units.
//!
//! The registry decides which runs of words are one name. Of the words left over, `per` divides,
//! and `square` and its like are exponents.

use num_rational::Rational32;

use super::error::LookupError;
use super::lexicon::Meaning;
use super::mention::Mention;
use super::scales::{Candidate, Preference, choose_scales};
use super::spellings::{self, WordPart};
use super::{Reader, coded_mentions, phrase};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::codes::{self, UcumSymbol};
use crate::convert::syntax::tree::{Atom, Factor, Joint, Piece};
use crate::convert::syntax::{MAX_TERMS, SyntaxProblem};
use crate::convert::unit::Count;
use crate::model::{ScaleType, multiply_exponents};

const POWERS_BEFORE: &[(&str, i32)] = &[
    ("square", 2),
    ("sq", 2),
    ("cubic", 3),
    ("cu", 3),
    ("quartic", 4),
    ("quintic", 5),
    ("sextic", 6),
];
const POWERS_AFTER: &[(&str, i32)] = &[("squared", 2), ("cubed", 3)];

pub fn of<'t>(
    reader: &Reader,
    factors: &[Factor<'t>],
    choices: &mut Choices,
) -> Result<Vec<Mention<'t>>, LookupError> {
    let mentions = within_brackets(reader, factors, choices)?;
    // A number is part of a unit only as what something is given per.
    let is_typed_factor = |mention: &&Mention<'_>| {
        let is_digits = mention
            .word
            .text()
            .starts_with(|c: char| c.is_ascii_digit());
        mention.count.is_some() && is_digits && mention.exponent > 0.into()
    };
    match mentions.iter().find(is_typed_factor) {
        Some(count) => Err(count.word.error(SyntaxProblem::NumberInUnit).into()),
        None => Ok(mentions),
    }
}

fn within_brackets<'t>(
    reader: &Reader,
    factors: &[Factor<'t>],
    choices: &mut Choices,
) -> Result<Vec<Mention<'t>>, LookupError> {
    let mut walk = Walk {
        reader,
        choices,
        rest: factors,
        is_below: false,
    };
    let mut mentions = Vec::new();
    while let Some(first) = walk.rest.first() {
        let term = walk.term()?;
        if let (Some(unit), [mark], Joint::Blank) = (mentions.last(), &term[..], first.joint) {
            refuse_stray_mark(reader, unit, mark)?;
        }
        mentions.extend(term);
        if mentions.len() > MAX_TERMS {
            return Err(first.piece.error(SyntaxProblem::TooManyTerms).into());
        }
    }
    Ok(mentions)
}

struct Walk<'a, 't> {
    reader: &'a Reader,
    choices: &'a mut Choices,
    /// The factors that have yet to be read.
    rest: &'a [Factor<'t>],
    /// Whether the last term was a divisor.
    is_below: bool,
}

impl<'t> Walk<'_, 't> {
    /// One unit or bracket, with the count and the words round it that raise it to a power.
    fn term(&mut self) -> Result<Vec<Mention<'t>>, LookupError> {
        let start = self.rest[0].piece;
        self.is_below = self.divides();
        let count = self.count()?;
        let before = self.word_before(POWERS_BEFORE);
        let mut mentions = self.factor(before.is_some())?;
        for exponent in before.into_iter().chain(self.word_after()) {
            raise(&mut mentions, exponent.into(), start)?;
        }
        mentions.splice(..0, count);
        if self.is_below {
            raise(&mut mentions, (-1).into(), start)?;
        }
        Ok(mentions)
    }

    /// In `J/kg·K` the kelvin may be below the line or above it. `*` works from left to right.
    fn divides(&mut self) -> bool {
        let joint = self.rest[0].joint;
        if joint == Joint::Solidus || self.word_before(&[("per", -1)]).is_some() {
            return true;
        }
        // Nobody writes a negative power below the line.
        let is_negative = self.rest[0]
            .exponent
            .is_some_and(|exponent| exponent < 0.into());
        self.is_below
            && !is_negative
            && match joint {
                Joint::Star => self.choices.takes_other(Doubt::Star, Likelihood::Repair),
                _ => !self.choices.takes_other(Doubt::Solidus, Likelihood::Plain),
            }
    }

    fn count(&mut self) -> Result<Option<Mention<'t>>, LookupError> {
        let [first, _, ..] = self.rest else {
            return Ok(None);
        };
        let Atom::Count(digits) = first.atom else {
            return Ok(None);
        };
        let count = digits.text().parse().ok().filter(|&count| count > 0);
        let count = count.ok_or_else(|| digits.error(SyntaxProblem::NumberInUnit))?;
        self.rest = &self.rest[1..];
        Ok(Some(Mention::of_count(
            digits,
            Count::Whole(count),
            1.into(),
        )))
    }

    /// Passes one of `words` if something follows for it to apply to, and returns its exponent.
    fn word_before(&mut self, words: &[(&str, i32)]) -> Option<i32> {
        if is_adjoining(self.rest.get(1)?) {
            self.keyword(words)
        } else {
            None
        }
    }

    fn word_after(&mut self) -> Option<i32> {
        if is_adjoining(self.rest.first()?) {
            self.keyword(POWERS_AFTER)
        } else {
            None
        }
    }

    fn keyword(&mut self, words: &[(&str, i32)]) -> Option<i32> {
        let word = self.rest.first()?.bare_word()?;
        let (_, exponent) = words
            .iter()
            .find(|(keyword, _)| keyword.eq_ignore_ascii_case(word.text()))?;
        // “per cent” is the name of a unit, not a division.
        let with_next = phrase::runs_from(word, self.rest).get(1).copied();
        if with_next.is_some_and(|name| !self.reader.meanings(name.text()).is_empty()) {
            return None;
        }
        self.rest = &self.rest[1..];
        Some(*exponent)
    }

    /// After “square” a unit ends before “per”, though “foot per second” is the name of one.
    fn factor(&mut self, ends_before_per: bool) -> Result<Vec<Mention<'t>>, LookupError> {
        let first = &self.rest[0];
        let lone = |word, meanings| vec![Mention::of(word, meanings)];
        let mut is_run_together = false;
        let (mut end, mut digits) = (first.piece.start, "");
        let mut mentions = match &first.atom {
            Atom::Bracket(inner) => within_brackets(self.reader, &inner.factors, self.choices)?,
            Atom::One(one) => lone(*one, Meaning::unprefixed(self.reader.lexicon.whole("1"))),
            Atom::Identifier(name) => lone(*name, self.identified(*name)?),
            Atom::Count(digits) => return Err(digits.error(SyntaxProblem::NumberInUnit).into()),
            Atom::Spelt(units) if units.len() > 1 && first.exponent.is_some() => {
                return Err(first.piece.error(SyntaxProblem::BadExponent).into());
            }
            Atom::Spelt(units) => {
                coded_mentions::of_spelt(self.reader, first.piece, units, self.choices)?
            }
            Atom::Word(word) if let Some((code, symbol)) = self.bracketed_code(*word) => {
                digits = &word.text()[code.text().len()..];
                let mentions = coded_mentions::of_symbol(self.reader, code, symbol, 1.into())?;
                coded_mentions::refuse_scaled_point(self.reader, &mentions)?;
                mentions
            }
            Atom::Word(word) => {
                is_run_together = true;
                let is_per = |next: &Factor<'_>| {
                    next.bare_word()
                        .is_some_and(|word| word.text().eq_ignore_ascii_case("per"))
                };
                let per = self.rest[1..]
                    .iter()
                    .position(is_per)
                    .filter(|_| ends_before_per);
                let factors = per.map_or(self.rest, |index| &self.rest[..=index]);
                let phrase = phrase::read(self.reader, *word, factors, self.choices);
                (end, digits) = (phrase.end, phrase.digits);
                phrase
                    .parts
                    .into_iter()
                    .map(|part| of_part(phrase.word, part))
                    .collect()
            }
        };
        let further = self.rest[1..]
            .iter()
            .take_while(|factor| factor.piece.start < end)
            .count();
        let last = &self.rest[further];
        self.rest = &self.rest[further + 1..];
        if first.is_difference {
            self.mark_as_difference(&mut mentions[0])?;
        }
        if let Some(name) = last.aspect {
            self.set_aspect(&mut mentions, name)?;
        }
        // In a word that is run together, such as `Nm²`, an exponent is that of the last unit.
        let raised = if is_run_together {
            mentions.len() - 1
        } else {
            0
        };
        let root = first.is_root.then(|| Rational32::new(1, 2));
        for exponent in root.into_iter().chain(exponent_of(last, digits)?) {
            raise(&mut mentions[raised..], exponent, last.piece)?;
        }
        Ok(mentions)
    }

    /// A UCUM code with square brackets, such as the `[in_i]` of `[in_i]2`, can be nothing else.
    fn bracketed_code(&self, word: Piece<'t>) -> Option<(Piece<'t>, UcumSymbol)> {
        let code = phrase::without_last_digits(word);
        if !code.text().contains('[') || !self.reader.meanings(code.text()).is_empty() {
            return None;
        }
        Some((code, codes::ucum_symbol(code.text())?))
    }

    fn identified(&self, name: Piece<'t>) -> Result<Vec<Meaning>, LookupError> {
        match self.reader.by_identifier(name.text()) {
            Some(entry) => Ok(Meaning::unprefixed(&[entry])),
            None => Err(LookupError::UnknownIdentifier(name.text().into()).at(name.span())),
        }
    }

    /// A Δ must not be passed over: 5 dB more is not 5 dBm.
    fn mark_as_difference(&self, mention: &mut Mention<'t>) -> Result<(), LookupError> {
        let registry = self.reader.registry();
        let scales = choose_scales(registry, &mention.meanings, Preference::Differences);
        let may_hold_differences = |own: &Candidate<'_>| match registry.scale_type(own.scale) {
            None | Some(ScaleType::Ratio | ScaleType::Bounded) => true,
            Some(_) => self.reader.network().levels.is_gain(own.scale),
        };
        if !scales.is_empty() && !scales.iter().any(may_hold_differences) {
            let word = mention.word;
            return Err(LookupError::NoDifferences(word.text().into()).at(word.span()));
        }
        mention.is_difference = true;
        Ok(())
    }

    fn set_aspect(&self, mentions: &mut [Mention<'t>], name: Piece<'t>) -> Result<(), LookupError> {
        let aspect = self
            .reader
            .aspect(name.text())
            .map_err(|error| error.at(name.span()))?;
        let [mention] = mentions else {
            return Err(name.error(SyntaxProblem::AspectOnBracket).into());
        };
        mention.aspect = aspect;
        mention.is_qualified = false;
        Ok(())
    }
}

/// The `pk` of `0.3 ips pk` marks a peak value, though that unit takes no such mark. It is no peck.
fn refuse_stray_mark(
    reader: &Reader,
    unit: &Mention<'_>,
    mark: &Mention<'_>,
) -> Result<(), LookupError> {
    let word = mark.word.text();
    let is_mark = || {
        reader
            .lexicon
            .qualifiers
            .iter()
            .any(|known| known.text == word)
    };
    // The day of `kW d` and the mole of `J/K mol` are usual in products.
    let is_usual_unit = || {
        let is_unprefixed = mark.meanings.iter().all(|meaning| meaning.prefix.is_none());
        word.len() == 1 || (is_unprefixed && spellings::is_metric(reader, &mark.meanings))
    };
    if mark.meanings.is_empty() || !is_mark() || is_usual_unit() {
        return Ok(());
    }
    let error = LookupError::StrayMark {
        mark: word.into(),
        unit: unit.word.text().into(),
    };
    Err(error.at(mark.word.span()))
}

fn of_part(word: Piece<'_>, part: WordPart) -> Mention<'_> {
    Mention {
        exponent: part.exponent.into(),
        aspect: part.qualifier,
        is_qualified: part.qualifier.is_some(),
        ..Mention::of(word, part.meanings)
    }
}

/// Whether no operator stands before a factor.
fn is_adjoining(factor: &Factor<'_>) -> bool {
    matches!(factor.joint, Joint::Blank | Joint::Hyphen)
}

/// The exponent after a factor, or the one that its last digits proved to be.
fn exponent_of(factor: &Factor<'_>, digits: &str) -> Result<Option<Rational32>, LookupError> {
    match (digits.parse::<i32>(), factor.exponent) {
        _ if digits.is_empty() => Ok(factor.exponent),
        (Ok(whole), None) => Ok(Some(whole.into())),
        _ => Err(factor.piece.error(SyntaxProblem::BadExponent).into()),
    }
}

fn raise(
    mentions: &mut [Mention<'_>],
    exponent: Rational32,
    place: Piece<'_>,
) -> Result<(), LookupError> {
    for mention in mentions {
        let product = multiply_exponents(mention.exponent, exponent);
        mention.exponent = product.ok_or_else(|| place.error(SyntaxProblem::BadExponent))?;
    }
    Ok(())
}
