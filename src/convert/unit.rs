//! A unit expression after its words have been looked up.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_rational::Rational32;
use num_traits::{One, Zero};
use smol_str::SmolStr;

use crate::model::{EntryId, add_exponents};
use crate::number::Number;

/// A product of powers of scales.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    pub terms: Vec<Term>,
    /// The registered scale that the terms spell: kN·m is 1000 of the scale N·m.
    pub spelt: Option<Multiple>,
    pub origin: Origin,
    /// The aspect of a compound as a whole.
    pub aspect: Option<EntryId>,
}

/// A number of times one scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiple {
    pub scale: EntryId,
    pub factor: Number,
}

/// What a unit's values are counted from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// The scale's own zero.
    #[default]
    Own,
    /// An instant, in seconds after the start of 1970.
    Since(Number),
    /// Values are dates and times.
    Calendar,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub base: Base,
    /// A prefix that has no entry of its own.
    pub prefix: Option<Arc<Prefix>>,
    pub exponent: Rational32,
    pub aspect: Option<EntryId>,
    /// Whether the aspect was written as a qualifier, like the g of psig, and is printed as one.
    pub is_qualified: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Base {
    Scale(EntryId),
    /// A word that the registry does not know, counted as a base unit of its own.
    Word(SmolStr),
    Count(Count),
}

/// A number within a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// The 100 of `L/100 km`.
    Whole(u32),
    /// Only a UCUM code has it.
    Pi,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Prefix {
    pub symbol: String,
    pub name: String,
    pub factor: Number,
}

impl Count {
    pub fn number(self) -> Number {
        match self {
            Self::Whole(whole) => i64::from(whole).into(),
            Self::Pi => Number::pi(),
        }
    }
}

impl Term {
    pub fn of(scale: EntryId) -> Self {
        Self {
            base: Base::Scale(scale),
            prefix: None,
            exponent: Rational32::one(),
            aspect: None,
            is_qualified: false,
        }
    }

    pub fn scale(&self) -> Option<EntryId> {
        if let Base::Scale(scale) = self.base {
            Some(scale)
        } else {
            None
        }
    }

    pub fn count(&self) -> Option<Count> {
        if let Base::Count(count) = self.base {
            Some(count)
        } else {
            None
        }
    }

    pub fn prefix_factor(&self) -> Number {
        self.prefix
            .as_ref()
            .map_or_else(Number::one, |prefix| prefix.factor.clone())
    }
}

impl Unit {
    pub fn of(scale: EntryId) -> Self {
        Self::from_terms(vec![Term::of(scale)])
    }

    pub fn from_terms(terms: Vec<Term>) -> Self {
        Self {
            terms,
            ..Self::default()
        }
    }

    /// The only term, if there is just one and it is to the first power.
    pub fn lone_term(&self) -> Option<&Term> {
        match &self.terms[..] {
            [term] if term.exponent.is_one() => Some(term),
            _ => None,
        }
    }

    pub fn lone_scale(&self) -> Option<EntryId> {
        self.lone_term()?.scale()
    }

    /// The one registered scale that this is or spells, and how many of it.
    pub fn single(&self) -> Option<Multiple> {
        if self.spelt.is_some() {
            return self.spelt.clone();
        }
        let term = self.lone_term()?;
        Some(Multiple {
            scale: term.scale()?,
            factor: term.prefix_factor(),
        })
    }

    /// The scale of [`Self::single`], whatever the factor.
    pub fn single_scale(&self) -> Option<EntryId> {
        self.spelt
            .as_ref()
            .map(|spelt| spelt.scale)
            .or_else(|| self.lone_scale())
    }

    /// The scale of [`Self::single`], if this is just one of it.
    pub fn exact_scale(&self) -> Option<EntryId> {
        self.single()
            .filter(|single| single.factor.is_one())
            .map(|single| single.scale)
    }

    pub fn is_compound(&self) -> bool {
        self.lone_term().is_none()
    }

    pub fn has_count(&self) -> bool {
        self.terms.iter().any(|term| term.count().is_some())
    }

    /// The scales of the terms, leaving out unregistered words.
    pub fn scales(&self) -> impl Iterator<Item = EntryId> {
        self.terms.iter().filter_map(Term::scale)
    }

    /// The unregistered words, each with its total exponent.
    pub fn words(&self) -> BTreeMap<&SmolStr, Rational32> {
        let mut words = BTreeMap::<_, Rational32>::new();
        for term in &self.terms {
            if let Base::Word(word) = &term.base {
                let sum = words.entry(word).or_default();
                *sum = add_exponents(*sum, term.exponent).unwrap_or(term.exponent);
            }
        }
        words.retain(|_, exponent| !exponent.is_zero());
        words
    }

    /// The same unit for differences: `s` for `s since 2014-01-01`.
    pub fn without_origin(&self) -> Self {
        Self {
            origin: Origin::Own,
            ..self.clone()
        }
    }

    /// The aspect of the whole, or of its only term.
    pub fn own_aspect(&self) -> Option<EntryId> {
        self.aspect.or_else(|| self.lone_term()?.aspect)
    }

    /// The same unit with an aspect for the whole.
    pub fn under(&self, aspect: Option<EntryId>) -> Self {
        let mut unit = self.clone();
        match &mut unit.terms[..] {
            [term] if term.exponent.is_one() => (term.aspect, term.is_qualified) = (aspect, false),
            _ => unit.aspect = aspect,
        }
        unit
    }

    /// The terms that `keep` accepts, as a unit of their own.
    pub fn only(&self, keep: impl Fn(&Term) -> bool) -> Self {
        Self::from_terms(
            self.terms
                .iter()
                .filter(|term| keep(term))
                .cloned()
                .collect(),
        )
    }
}

impl Origin {
    /// The instant that values are counted from, if they are times.
    pub fn instant(&self) -> Option<Number> {
        match self {
            Self::Own => None,
            Self::Since(instant) => Some(instant.clone()),
            Self::Calendar => Some(Number::zero()),
        }
    }
}
