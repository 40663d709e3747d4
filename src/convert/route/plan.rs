//! The steps that lead from one unit to another.

use std::sync::Arc;

use num_rational::Rational32;
use num_traits::One;

use crate::convert::network::Hop;
use crate::convert::note::{Note, Notes};
use crate::convert::unit::{Prefix, Term, Unit};
use crate::formula::{Affine, Function, Shape};
use crate::model::{EntryId, Field, Registry};
use crate::number::{ArithmeticError, Number};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub source: Unit,
    pub target: Unit,
    /// The aspect of the result.
    pub aspect: Option<EntryId>,
    pub steps: Vec<Step>,
    pub notes: Notes,
    pub fit: Fit,
}

/// How well a route fits what was asked, from the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    #[default]
    Full,
    /// It is sound, but loses something that the source says, as `rad/s` to `1/s` does.
    Lossy,
    /// It is taken on the user's word, where the registry does not vouch for it.
    Forced,
    /// It takes an aspect that the request does not name. Like those below, it is only offered.
    NeedsAspect,
    NeedsCast,
    /// It takes an aspect that joins unlike dimensions, which few requests are about.
    FarFetched,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub basis: Basis,
    pub function: Function,
}

/// What a step rests on.
#[derive(Clone, Debug)]
pub enum Basis {
    /// A hop that is taken for a term with this exponent.
    Hop {
        hop: Hop,
        exponent: Rational32,
    },
    Prefix(Arc<Prefix>),
    /// The prefixes of a whole unit, against the registered scale that it is a multiple of.
    PrefixesOf(Unit),
    /// The size in coherent units that this entry states.
    CoherentSize(EntryId),
    ChangeOfOrigin,
    /// The numbers in two units, such as the 100 of `L/100 km`.
    Counts,
    /// The other terms of a level's compound, such as the bandwidth of a density.
    LevelPerUnit,
}

/// Whether a term is being left, as the source's are, or arrived at.
#[derive(Clone, Copy)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    pub fn exponent_of(self, term: &Term) -> Rational32 {
        match self {
            Self::Down => term.exponent,
            Self::Up => -term.exponent,
        }
    }
}

impl Step {
    /// The conversion or cast that the step applies.
    pub fn entry(&self) -> Option<EntryId> {
        match &self.basis {
            Basis::Hop { hop, .. } => hop.entry,
            _ => None,
        }
    }
}

impl Plan {
    /// The whole plan as one straight line, if it is one.
    pub fn line(&self) -> Option<Affine> {
        self.steps
            .iter()
            .try_fold(Affine::identity(), |line, step| {
                match step.function.shape() {
                    Shape::Affine(next) => line.then(next).within_limit().ok(),
                    _ => None,
                }
            })
    }

    /// A plain factor is the same for points and for their differences.
    pub fn is_plain_factor(&self) -> bool {
        self.line().is_some_and(|line| line.offset.is_zero())
    }

    /// Whether two plans give the same result for every value, as far as can be told.
    pub fn agrees_with(&self, other: &Self) -> bool {
        if let Some((own, theirs)) = self.line().zip(other.line()) {
            return own.equals(&theirs);
        }
        // A curve is slow to work out.
        if self.has_steps_of(other) {
            return true;
        }
        let at = |plan: &Self, value: i64| {
            plan.steps
                .iter()
                .try_fold(Number::from(value), |value, step| {
                    step.function.apply(&value).ok()
                })
        };
        [2, 7]
            .into_iter()
            .all(|value| match (at(self, value), at(other, value)) {
                (Some(own), Some(theirs)) => own.equals(&theirs),
                _ => self.entries().eq(other.entries()),
            })
    }

    /// Goes on with the steps of another plan.
    pub fn append(&mut self, further: Self) {
        self.steps.extend(further.steps);
        self.notes.add_all(further.notes);
        self.fit = self.fit.max(further.fit);
    }

    /// Records that the plan fits no better than `fit`, and why.
    pub(super) fn strain(&mut self, fit: Fit, reason: Note) {
        self.fit = self.fit.max(fit);
        self.notes.add(reason);
    }

    pub fn entries(&self) -> impl Iterator<Item = EntryId> {
        self.steps.iter().filter_map(Step::entry)
    }

    /// The scales of both sides.
    pub fn scales(&self) -> impl Iterator<Item = EntryId> {
        self.source.scales().chain(self.target.scales())
    }

    fn has_steps_of(&self, other: &Self) -> bool {
        let are_alike = |(own, theirs): (&Step, &Step)| {
            own.entry() == theirs.entry() && own.function.is_written_like(&theirs.function)
        };
        self.steps.len() == other.steps.len() && self.steps.iter().zip(&other.steps).all(are_alike)
    }

    pub(super) fn push_line(&mut self, basis: Basis, line: Affine) {
        if line != Affine::identity() {
            self.steps.push(Step {
                basis,
                function: line.into(),
            });
        }
    }

    pub(super) fn push_factor(&mut self, basis: Basis, factor: Number) {
        self.push_line(basis, Affine::scaling(factor));
    }

    pub(super) fn push_prefix(
        &mut self,
        term: &Term,
        direction: Direction,
    ) -> Result<(), ArithmeticError> {
        if let Some(prefix) = &term.prefix {
            self.push_factor(
                Basis::Prefix(prefix.clone()),
                prefix.factor.powr(direction.exponent_of(term))?,
            );
        }
        Ok(())
    }

    /// With an exponent other than one, the hops must be plain factors.
    pub(super) fn push_hops(
        &mut self,
        registry: &Registry,
        hops: &[Hop],
        exponent: Rational32,
    ) -> Result<(), ArithmeticError> {
        for hop in hops {
            let function = match hop.function.line() {
                Some(line) if !exponent.is_one() => {
                    Affine::scaling(line.factor.powr(exponent)?).into()
                }
                _ => hop.function.clone(),
            };
            if let Some(entry) = hop.entry
                && let Some(accuracy) = registry[entry].word(Field::Accuracy)
            {
                self.notes.add(Note::RestsOn { entry, accuracy });
            }
            if let Some(entry) = hop.entry
                && !registry[entry].text(Field::Condition).is_empty()
            {
                self.notes.add(Note::Conditional(entry));
            }
            self.steps.push(Step {
                basis: Basis::Hop {
                    hop: hop.clone(),
                    exponent,
                },
                function,
            });
        }
        Ok(())
    }
}
