//! One unit of a label, the variants that it may be, and what its qualifiers leave of them.

use num_rational::Rational32;
use smol_str::SmolStr;

use super::known::UnitId;
use super::vocabulary::{Prefixed, Vocabulary};
use super::words;

#[derive(Clone)]
pub struct Term {
    pub exponent: Rational32,
    /// The units that the words name.
    named: Vec<UnitId>,
    /// Those and their variants, as far as the qualifiers allow them.
    possible: Vec<Prefixed>,
    /// The words of the name, which each variant has too.
    name: Vec<SmolStr>,
    qualifiers: Vec<SmolStr>,
}

#[derive(Clone)]
pub struct Variant {
    pub unit: Prefixed,
    /// Whether the words usually mean it, as “foot” does the international foot.
    pub is_usual: bool,
}

/// What a qualifier does to a term, from the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It chooses among like units, as “survey” does among feet.
    Variant,
    /// It makes another kind of unit, as “fluid” does of the ounce.
    OtherDimensions,
    /// It changes nothing, as “mass” does to the gram.
    Allowed,
}

impl Term {
    /// Just these units.
    pub fn exactly(units: Vec<Prefixed>, exponent: Rational32) -> Self {
        Self {
            exponent,
            named: units.iter().map(|own| own.unit).collect(),
            possible: units,
            name: Vec::new(),
            qualifiers: Vec::new(),
        }
    }

    /// These units, and each variant whose names have all the words of theirs. That is `spoken`
    /// if they have such a name, and else their shortest.
    pub fn with_variants(
        vocabulary: &Vocabulary<'_>,
        units: Vec<Prefixed>,
        spoken: &str,
        exponent: Rational32,
    ) -> Self {
        let mut term = Self::exactly(units.clone(), exponent);
        for Prefixed { unit, prefix } in units {
            let names = vocabulary.unit(unit).names.iter();
            let is_spoken = |name: &&Vec<SmolStr>| spoken.ends_with(&name.join(" "));
            let longest_spoken = names
                .clone()
                .filter(is_spoken)
                .max_by_key(|name| name.len());
            let Some(name) = longest_spoken.or(names.min_by_key(|name| name.len())) else {
                continue;
            };
            for unit in vocabulary.namesakes(unit) {
                let variant = Prefixed {
                    unit,
                    prefix: prefix.clone(),
                };
                let mut its_names = vocabulary.unit(unit).names.iter();
                if its_names.any(|other| name.iter().all(|word| other.contains(word)))
                    && !term.possible.contains(&variant)
                {
                    term.possible.push(variant);
                }
            }
            term.name.extend_from_slice(name);
        }
        term
    }

    /// None if the qualifier would leave no variant.
    pub fn fit(&self, vocabulary: &Vocabulary<'_>, qualifier: &SmolStr) -> Option<Fit> {
        let mut narrowed = self.clone();
        narrowed.narrow(vocabulary, qualifier).then_some(())?;
        let has_named_dimensions = |own: &Prefixed| {
            (self.named.iter())
                .any(|&id| vocabulary.dimensions(id) == vocabulary.dimensions(own.unit))
        };
        Some(match self.knows(vocabulary, qualifier) {
            true if narrowed.possible.iter().any(has_named_dimensions) => Fit::Variant,
            true => Fit::OtherDimensions,
            false => Fit::Allowed,
        })
    }

    /// Whether a qualifier is a word of one of its variants.
    fn knows(&self, vocabulary: &Vocabulary<'_>, qualifier: &str) -> bool {
        (self.possible.iter()).any(|own| vocabulary.unit(own.unit).is_named_by(qualifier))
    }

    /// Keeps the variants that a qualifier allows, and says whether there are any.
    pub fn narrow(&mut self, vocabulary: &Vocabulary<'_>, qualifier: &SmolStr) -> bool {
        let has = |id, word| vocabulary.unit(id).is_named_by(word);
        let is_known = self.knows(vocabulary, qualifier);
        let is_allowed = |id: UnitId| match qualifier.as_str() {
            country if words::is_country(country) => {
                has(id, country) || !(has(id, "us") || has(id, "imperial"))
            }
            word if words::is_neutral(word) => true,
            word if is_known => has(id, word),
            word if words::is_plain(word) => self.named.contains(&id),
            word => {
                (vocabulary.dimensions(id)).is_some_and(|own| vocabulary.is_aspect_of(word, own))
            }
        };
        let allowed = Vec::from_iter(
            self.possible
                .iter()
                .filter(|own| is_allowed(own.unit))
                .cloned(),
        );
        self.possible = allowed;
        self.qualifiers.push(qualifier.clone());
        !self.possible.is_empty()
    }

    /// The usual ones are those that leave fewest words unsaid, and then have most of the
    /// qualifiers. A variant of other dimensions, such as the fluid ounce, needs a qualifier.
    pub fn variants(&self, vocabulary: &Vocabulary<'_>) -> Vec<Variant> {
        let hits = |id| {
            let named = |word: &&SmolStr| vocabulary.unit(id).is_named_by(word);
            self.qualifiers.iter().filter(named).count()
        };
        let is_unsaid = |word: &&SmolStr| {
            !self.name.contains(word)
                && !self.qualifiers.iter().any(|own| words::matches(own, word))
        };
        let rank = |id| {
            let names = vocabulary.unit(id).names.iter();
            let unsaid = names
                .map(|name| name.iter().filter(is_unsaid).count())
                .min();
            match self.named.contains(&id) {
                true => (0, std::cmp::Reverse(hits(id))),
                false if hits(id) == 0 => (unsaid.unwrap_or(0).max(1), std::cmp::Reverse(0)),
                false => (unsaid.unwrap_or(0), std::cmp::Reverse(hits(id))),
            }
        };
        let best = self.possible.iter().map(|own| rank(own.unit)).min();
        let mut variants = Vec::from_iter(self.possible.iter().map(|own| Variant {
            unit: own.clone(),
            is_usual: Some(rank(own.unit)) == best,
        }));
        let dimensions = |variant: &Variant| vocabulary.dimensions(variant.unit.unit);
        let usual = Vec::from_iter(variants.iter().filter(|own| own.is_usual).map(dimensions));
        variants.retain(|own| usual.contains(&dimensions(own)) || hits(own.unit.unit) > 0);
        variants
    }
}
