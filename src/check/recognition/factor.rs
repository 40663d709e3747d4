//! One word of a label, the units that it may stand for, and what its qualifiers leave of them.

use num_rational::Rational32;
use smol_str::SmolStr;

use super::known::{PrefixId, UnitId};
use super::vocabulary::Vocabulary;
use super::words;
use crate::sorting::Arrange;

#[derive(Clone)]
pub struct LabelFactor {
    pub variants: Vec<Variant>,
    pub exponent: Rational32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Variant {
    pub unit: UnitId,
    pub prefix: Option<PrefixId>,
    pub fit: Fit,
}

/// How well a label fits a unit, from the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Only if a qualifier names it, as `t` can be the ton of TNT.
    IfQualified,
    /// As “foot” can be the survey foot.
    Possible,
    Usual,
}

/// What the qualifiers of a label came to.
#[derive(Clone, Copy, Default)]
pub struct Qualified {
    /// One of them chose among variants.
    pub has_chosen: bool,
    /// One of them may name a variant that has no definition.
    pub has_unknown: bool,
}

impl Variant {
    /// How many of a qualifier's words are its own.
    fn named_by(&self, vocabulary: &Vocabulary<'_>, qualifier: &[SmolStr]) -> usize {
        let own = &vocabulary.unit(self.unit).words;
        let is_named = |word: &&SmolStr| own.iter().any(|own| words::matches(word, own));
        qualifier.iter().filter(is_named).count()
    }
}

impl LabelFactor {
    /// A unit that is listed twice keeps its best fit.
    pub fn new(mut variants: Vec<Variant>) -> Self {
        variants.arrange_by_key(|own| (own.unit, std::cmp::Reverse(own.fit)));
        variants.dedup_by_key(|own| (own.unit, own.prefix));
        Self {
            variants,
            exponent: 1.into(),
        }
    }

    /// Keeps the variants that a qualifier's words name. If it names none, nothing changes.
    fn narrow(&mut self, vocabulary: &Vocabulary<'_>, qualifier: &[SmolStr]) -> bool {
        let dimensions = |variant: &Variant| Some(&vocabulary.measure(variant.unit)?.dimensions);
        let scored: Vec<_> = self
            .variants
            .iter()
            .map(|own| (*own, own.named_by(vocabulary, qualifier)))
            .collect();
        if scored.iter().all(|(_, score)| *score == 0) {
            return false;
        }
        let is_country = qualifier.iter().all(|word| words::is_country(word));
        let rivals = |of: Variant| {
            scored
                .iter()
                .filter(move |(own, _)| dimensions(own) == dimensions(&of))
        };
        let length = |own: &Variant| vocabulary.unit(own.unit).name.split(' ').count();
        self.variants.clear();
        for &(variant, score) in &scored {
            let best = || {
                rivals(variant)
                    .filter(|(_, own)| *own == score)
                    .map(|(own, _)| own)
            };
            let has_no_country = !vocabulary
                .unit(variant.unit)
                .words
                .iter()
                .any(|word| words::is_country(word));
            // “US” alone does not make an acre the survey acre, nor a barrel the dry one.
            let names = &vocabulary.unit(variant.unit).names;
            let says_more = names.first().is_some_and(|name| {
                let is_said = |word| name.head.contains(word) || words::is_country(word);
                !name.words.iter().all(is_said)
            });
            let fit = if is_country && (has_no_country || says_more && score > 0) {
                variant.fit
            } else if score == 0 || rivals(variant).any(|(_, other)| *other > score) {
                continue;
            } else if best().any(|other| {
                other.fit > variant.fit
                    || other.fit == variant.fit && length(other) < length(&variant)
            }) {
                Fit::Possible
            } else {
                Fit::Usual
            };
            self.variants.push(Variant { fit, ..variant });
        }
        true
    }
}

impl Qualified {
    /// Applies a qualifier to the factor at `index`, or else to any other that it fits.
    pub fn apply(
        &mut self,
        vocabulary: &Vocabulary<'_>,
        factors: &mut [LabelFactor],
        index: usize,
        qualifier: &[SmolStr],
    ) {
        // In “perm inch (0 °C)” the qualifier is the perm's, and makes no inch of mercury.
        let is_named =
            |own: &Variant| own.fit != Fit::IfQualified && own.named_by(vocabulary, qualifier) > 0;
        let mut order: Vec<_> = [index].into_iter().chain(0..factors.len()).collect();
        order.arrange_by_key(|&index| !factors[index].variants.iter().any(is_named));
        let mut order = order.into_iter();
        let is_harmless = |word: &SmolStr| {
            words::is_country(word) || words::is_neutral(word) || vocabulary.is_aspect_word(word)
        };
        if let Some(index) = order.find(|&index| factors[index].narrow(vocabulary, qualifier)) {
            let is_understood = |word: &SmolStr| {
                let mut variants = factors[index].variants.iter();
                is_harmless(word)
                    || words::is_plain(word)
                    || !vocabulary.with_head(word).is_empty()
                    || variants.any(|own| own.named_by(vocabulary, std::slice::from_ref(word)) > 0)
            };
            self.has_chosen = true;
            self.has_unknown |= !qualifier.iter().all(is_understood);
        } else if qualifier.iter().all(|word| words::is_plain(word)) {
            // The international ohm, unlike the international foot, is not the plain one.
            self.has_unknown |=
                factors[index].variants.len() == 1 && qualifier == ["international"];
            factors[index].variants.retain(|own| own.fit == Fit::Usual);
        } else {
            self.has_unknown |= !qualifier.iter().all(is_harmless);
        }
    }
}
