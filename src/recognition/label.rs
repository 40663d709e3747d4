//! A name or a symbol as a product of known units.
//!
//! The converter's grammar says which words there are, and their powers. Here each run of words is
//! looked up, and whatever is no unit has to qualify one. If it does not, the label has no reading.

use std::ops::Range;

use num_rational::Rational32;
use num_traits::{One, Signed};
use smol_str::SmolStr;

use super::parted::{Parted, Qualifier};
use super::reading::UnitReading;
use super::term::{Fit, Term};
use super::vocabulary::Vocabulary;
use super::words;
use crate::convert::{Base, Preference, RaisedWord, Unit, UnitSyntax, outlines};
use crate::model::multiply_exponents;
use crate::number::{Number, read_literal};

/// The most words in the name of one unit.
const LONGEST_UNIT: usize = 6;
/// A bracket with one of these is about the unit, and does not say which it is.
const REMARKS: [&str; 5] = ["unit", "also", "not", "ratio", "equivalent"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Script {
    Name,
    Symbol,
    /// Symbols as they are printed for a candidate, each of which means one unit.
    Exact,
}

#[derive(Default)]
pub struct Label {
    pub readings: Vec<UnitReading>,
    /// Whether a qualifier has chosen among variants.
    pub has_chosen: bool,
    /// Whether it has a known unit in it, and a word beside that which is not understood.
    pub is_partly_understood: bool,
    pub has_unknown_bracket: bool,
    /// Whether a symbol is known only by cutting it, which proves nothing on its own.
    pub is_far_fetched: bool,
}

/// One reading of the grammar, with its words looked up.
struct Product<'v> {
    vocabulary: &'v Vocabulary<'v>,
    script: Script,
    terms: Vec<Term>,
    /// Where each term stands in the text.
    spans: Vec<Range<usize>>,
    multiple: Number,
    label: Label,
}

pub fn read(vocabulary: &Vocabulary<'_>, text: &str, script: Script) -> Label {
    let mut label = read_one(vocabulary, text, script);
    // Lists give synonyms as “troy ounce or apothecary ounce”.
    if label.readings.is_empty() && script == Script::Name && text.contains(" or ") {
        let synonyms = text
            .split(" or ")
            .map(|text| read_one(vocabulary, text, script));
        label = (synonyms.into_iter().find(|own| !own.readings.is_empty())).unwrap_or(label);
    }
    label
}

/// A UCUM code, or an address in the SI Reference Point.
pub fn read_code(vocabulary: &Vocabulary<'_>, syntax: UnitSyntax, code: &str) -> Label {
    let units = vocabulary
        .reader()
        .units_in(syntax, code, Preference::Differences);
    let mut product = Product::new(vocabulary, Script::Exact);
    let is_known = units.is_ok_and(|units| product.push_unit(&units[0], 1.into(), 0..0));
    Label {
        readings: if is_known {
            product.readings()
        } else {
            Vec::new()
        },
        // Such as `[ft_br]`, which names a variant that has no definition.
        is_partly_understood: !is_known && code.contains('_'),
        ..Label::default()
    }
}

fn read_one(vocabulary: &Vocabulary<'_>, text: &str, script: Script) -> Label {
    if text.trim().is_empty() {
        return Label::default();
    }
    let parted = match script {
        Script::Name => Parted::of_name(text),
        Script::Symbol | Script::Exact => Parted::of_symbol(text),
    };
    let whole = match script {
        Script::Name => vocabulary.with_name(&words::of(text).join(" ")),
        // A prefix may stand apart, as in “m °C”.
        Script::Symbol | Script::Exact => vocabulary.with_symbol(&text.trim().replace(" °", "°")),
    };
    let mut label = Label::default();
    for (index, outline) in outlines(&parted.text).iter().enumerate() {
        let other = Product::of(vocabulary, script, &parted, outline);
        if index == 0 {
            label = other;
            continue;
        }
        // Some write “per” before each divisor, which shows in the dimensions.
        let is_new = |own: &UnitReading| {
            label
                .readings
                .iter()
                .all(|known| known.dimensions != own.dimensions)
        };
        let further = Vec::from_iter(other.readings.into_iter().filter(is_new));
        label.readings.extend(further);
    }
    // A name or a symbol may be one unit's, whatever its parts say, as “pound per square inch” is.
    let mut of_whole = UnitReading::of_units(vocabulary, whole);
    of_whole.retain(|own| !label.readings.iter().any(|known| known.is_like(own)));
    label.is_partly_understood &= of_whole.is_empty();
    label.readings.extend(of_whole);
    label
}

impl<'v> Product<'v> {
    fn new(vocabulary: &'v Vocabulary<'v>, script: Script) -> Self {
        Self {
            vocabulary,
            script,
            terms: Vec::new(),
            spans: Vec::new(),
            multiple: Number::one(),
            label: Label::default(),
        }
    }

    fn of(
        vocabulary: &'v Vocabulary<'v>,
        script: Script,
        parted: &Parted,
        outline: &[RaisedWord],
    ) -> Label {
        let mut product = Self::new(vocabulary, script);
        let left_over = product.look_up(&parted.text, outline);
        let mut is_understood = true;
        for word in left_over {
            is_understood &= product.qualify_by_word(&parted.text, word);
        }
        // In “newton per metre (metre)” the bracket is another factor, and no qualifier.
        let is_factor = |bracket: &Qualifier| {
            parted.text[..bracket.at].ends_with(&format!(" {}", bracket.text))
        };
        let remarks = Vec::from_iter(
            parted
                .qualifiers
                .iter()
                .filter(|own| is_factor(own) || !product.qualify_by_bracket(own)),
        );
        let mut readings = if is_understood {
            product.readings()
        } else {
            Vec::new()
        };
        product.label.has_unknown_bracket = !remarks.is_empty();
        for remark in remarks {
            heed(vocabulary, remark, &mut readings);
        }
        Label {
            is_partly_understood: readings.is_empty() && !product.terms.is_empty(),
            readings,
            ..product.label
        }
    }

    fn readings(&self) -> Vec<UnitReading> {
        UnitReading::all(self.vocabulary, &self.terms, &self.multiple)
    }

    /// Makes a term of each longest run of words that is a unit, and returns the other words.
    fn look_up(&mut self, text: &str, outline: &[RaisedWord]) -> Vec<Range<usize>> {
        let (mut left_over, mut start, mut adjectives) = (Vec::new(), 0, 0);
        while start < outline.len() {
            let adjoin = |pair: &[RaisedWord]| are_adjoining(text, &pair[0].span, &pair[1].span);
            let available = 1 + outline[start..]
                .windows(2)
                .take_while(|pair| adjoin(pair))
                .count();
            let taken = (1..=available.min(LONGEST_UNIT)).rev().find(|&length| {
                let span = outline[start].span.start..outline[start + length - 1].span.end;
                // The “square” of “square statute mile” stands before an adjective.
                let exponent = joint_exponent(&outline[start - adjectives..start + length]);
                exponent.is_some_and(|exponent| self.push_run(text, span, exponent))
            });
            if taken.is_none() {
                left_over.push(outline[start].span.clone());
            }
            adjectives = if taken.is_none() && available > 1 {
                adjectives + 1
            } else {
                0
            };
            start += taken.unwrap_or(1);
        }
        left_over
    }

    /// Says whether the words are a unit or a number.
    fn push_run(&mut self, text: &str, span: Range<usize>, exponent: Rational32) -> bool {
        let run = &text[span.clone()];
        let number = run
            .strip_prefix('{')
            .and_then(|rest| read_literal(rest.strip_suffix('}')?).ok());
        if let Some(power) = number.and_then(|number| number.powr(exponent).ok()) {
            self.multiple = &self.multiple * &power;
            return true;
        }
        if self.script != Script::Name {
            return self.push_symbol(run, span, exponent);
        }
        let units = self.vocabulary.with_name(run);
        let is_unit = !units.is_empty();
        if is_unit {
            self.label.has_chosen |= run.contains(' ');
            self.push(
                Term::with_variants(self.vocabulary, units, run, exponent),
                span,
            );
        }
        is_unit
    }

    fn push_symbol(&mut self, symbol: &str, span: Range<usize>, exponent: Rational32) -> bool {
        let vocabulary = self.vocabulary;
        let mut units = vocabulary.with_symbol(symbol);
        if units.is_empty() && !symbol.contains([' ', '-']) {
            let stem = symbol.trim_end_matches(|c: char| c.is_ascii_digit());
            if let Ok(power @ 2..=9) = symbol[stem.len()..].parse::<i32>() {
                return self.push_symbol(stem, span, exponent * power);
            }
            if symbol.contains('_') {
                return self.push_subscripted(symbol, span, exponent);
            }
            units = vocabulary.with_unusual_prefix(symbol);
            if units.is_empty() && symbol.len() > 1 {
                units = vocabulary.with_symbol(&symbol.to_lowercase());
            }
            let cut = vocabulary
                .reader()
                .first_unit(symbol)
                .filter(|_| units.is_empty());
            let is_cut = cut.is_some_and(|unit| self.push_unit(&unit, exponent, span.clone()));
            self.label.is_far_fetched |= is_cut || !units.is_empty();
            if is_cut {
                return true;
            }
        }
        let is_main = |unit| symbol.ends_with(&vocabulary.unit(unit).symbol);
        if self.script == Script::Exact && units.iter().any(|own| is_main(own.unit)) {
            units.retain(|own| is_main(own.unit));
        }
        let is_unit = !units.is_empty();
        match self.script == Script::Exact || symbol.contains('_') {
            _ if !is_unit => {}
            true => self.push(Term::exactly(units, exponent), span),
            false => self.push(Term::with_variants(vocabulary, units, "", exponent), span),
        }
        self.label.has_chosen |= is_unit && symbol.contains('_');
        is_unit
    }

    /// `fl_oz`, `lb_av` or `sidereal_d`.
    fn push_subscripted(&mut self, symbol: &str, span: Range<usize>, exponent: Rational32) -> bool {
        if self.push_symbol(&symbol.replace('_', " "), span.clone(), exponent) {
            return true;
        }
        let splits = [
            symbol.split_once('_'),
            symbol.rsplit_once('_').map(|(start, end)| (end, start)),
        ];
        splits.into_iter().flatten().any(|(stem, subscript)| {
            let units = self.vocabulary.with_symbol(stem);
            let mut term = Term::with_variants(self.vocabulary, units, "", exponent);
            let words = words::of(subscript);
            let is_unit =
                !words.is_empty() && words.iter().all(|word| term.narrow(self.vocabulary, word));
            if is_unit {
                self.label.has_chosen = true;
                self.push(term, span.clone());
            }
            is_unit
        })
    }

    /// Takes in what the converter has read, and says whether all of it is known.
    fn push_unit(&mut self, unit: &Unit, power: Rational32, span: Range<usize>) -> bool {
        unit.terms.iter().all(|term| {
            let Some(exponent) = multiply_exponents(term.exponent, power) else {
                return false;
            };
            match &term.base {
                Base::Scale(scale) => {
                    let units = self.vocabulary.of_entry(*scale, term.prefix.as_ref());
                    self.push(Term::exactly(units, exponent), span.clone());
                    true
                }
                Base::Count(count) => count.number().powr(exponent).is_ok_and(|power| {
                    self.multiple = &self.multiple * &power;
                    true
                }),
                Base::Word(_) => false,
            }
        })
    }

    fn push(&mut self, term: Term, span: Range<usize>) {
        self.terms.push(term);
        self.spans.push(span);
    }

    /// A word qualifies the unit that it stands before, or else the one that it follows.
    fn qualify_by_word(&mut self, text: &str, word: Range<usize>) -> bool {
        let next = self.spans.partition_point(|span| span.end <= word.start);
        let stands_before = (self.spans.get(next))
            .is_some_and(|span| !text[word.end..span.start].split(' ').any(words::is_grammar));
        let near = [
            Some(next).filter(|_| stands_before),
            next.checked_sub(1),
            Some(next),
        ];
        let near = Vec::from_iter(
            near.into_iter()
                .flatten()
                .filter(|&index| index < self.terms.len()),
        );
        let words = words::of(&text[word]);
        !words.is_empty() && words.iter().all(|word| self.qualify(&near, &[], word))
    }

    /// A bracket qualifies the unit that it follows, or else another, as in “perm inch (0 °C)”.
    fn qualify_by_bracket(&mut self, qualifier: &Qualifier) -> bool {
        let before = self.spans.partition_point(|span| span.start < qualifier.at);
        let (near, all) = (
            [before.saturating_sub(1)],
            Vec::from_iter(0..self.terms.len()),
        );
        let (terms, has_chosen) = (self.terms.clone(), self.label.has_chosen);
        let mut words = qualifier.words.iter().filter(|word| *word != "unit");
        let is_understood = !terms.is_empty()
            && words.all(|word| {
                self.qualify(
                    &near,
                    if words::is_country(word) { &near } else { &all },
                    word,
                )
            });
        if !is_understood {
            (self.terms, self.label.has_chosen) = (terms, has_chosen);
        }
        is_understood
    }

    /// Narrows the term that a word fits best: one of the `near` ones, or else of the `others`.
    fn qualify(&mut self, near: &[usize], others: &[usize], word: &SmolStr) -> bool {
        let fit = |index: usize| self.terms[index].fit(self.vocabulary, word);
        let fits = near
            .iter()
            .chain(others)
            .filter_map(|&index| Some((fit(index)?, index)));
        let best =
            fits.min_by_key(|&(fit, index)| (fit != Fit::Variant, !near.contains(&index), fit));
        // Beside a symbol, a few letters that name no variant could be anything.
        let is_doubtful = |fit| {
            fit == Fit::Allowed
                && self.script != Script::Name
                && others.is_empty()
                && word.len() < 3
                && !words::is_country(word)
        };
        let Some((fit, index)) = best.filter(|(fit, _)| !is_doubtful(*fit)) else {
            return false;
        };
        self.label.has_chosen |= fit != Fit::Allowed;
        self.terms[index].narrow(self.vocabulary, word)
    }
}

/// A bracket may say the same again, as “(2240 lb)” and “(energy)” do, or be a remark. Any other may name a
/// variant that has no definition.
fn heed(vocabulary: &Vocabulary<'_>, bracket: &Qualifier, readings: &mut Vec<UnitReading>) {
    let again =
        [Script::Name, Script::Symbol].map(|script| read(vocabulary, &bracket.text, script));
    let is_said_again = |own: &UnitReading| {
        (bracket.words.iter()).all(|word| vocabulary.is_aspect_of(word, &own.dimensions))
            || again
                .iter()
                .flat_map(|label| &label.readings)
                .any(|other| other.is_like(own))
    };
    let is_remark = bracket.text.contains('=')
        || bracket
            .words
            .iter()
            .any(|word| REMARKS.contains(&word.as_str()));
    if !is_remark || readings.iter().any(is_said_again) {
        readings.retain(is_said_again);
        if let [only] = &mut readings[..] {
            only.is_usual = true;
        }
    }
}

fn are_adjoining(text: &str, first: &Range<usize>, second: &Range<usize>) -> bool {
    matches!(text.get(first.end..second.start), Some(" " | "-"))
}

/// The power of a unit of several words, any of which may bear the sign or the number.
fn joint_exponent(words: &[RaisedWord]) -> Option<Rational32> {
    let mut exponents = words.iter().map(|word| word.exponent);
    let size = (exponents.clone()).try_fold(Rational32::one(), |product, own| {
        multiply_exponents(product, own.abs())
    })?;
    Some(if exponents.any(|own| own.is_negative()) {
        -size
    } else {
        size
    })
}
