//! What follows from a change.

use std::sync::Arc;

use super::age::{Age, Both};
use crate::convert::{Meaning, Unit};
use crate::formula::{FormulaError, Function, Shape};
use crate::model::{EntryId, Field, Placement};
use crate::number::Number;

/// What a change can do to those who rely on the registry, from the worst to the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Risk {
    /// An identifier now stands for something else.
    Meaning,
    Result,
    RouteLost,
    IdentifierRemoved,
    IdentifierRenamed,
    Edit,
    Addition,
    /// The same value in other words, or in another file.
    Cosmetic,
}

#[derive(Clone, Debug)]
pub enum Consequence {
    /// `heir` now stands for what this did.
    StandsForAnotherThing {
        heir: Option<EntryId>,
    },
    /// A field that is part of what the identifier means has changed.
    MeansSomethingElse(Field),
    OtherDimensions(Box<Both<Placement>>),
    /// The size in coherent units.
    OtherSize(Both<Number>),
    OtherPrefixFactor(Both<Number>),
    OtherLevels,
    OtherResult(Shift),
    FunctionBroken(FormulaError),
    FunctionMended,
    /// What a new or mended function makes of 1.
    Gives(Number),
    Respelled,
    CastLost,
    /// `has_heir` says whether another entry has taken over the name.
    IdentifierRemoved {
        has_heir: bool,
    },
    IdentifierRenamed,
    RoutesLost(Vec<Route>),
    /// The entry is on these routes before and after.
    ChainsMoved(Vec<Route>),
    /// These routes take the entry only before, or only after.
    Rerouted(Vec<Route>),
    RoutesGained(Vec<Route>),
    /// These new routes join units that the old registry kept apart.
    RivalsJoined(Vec<Route>),
    /// Words that were understood, and now are not or mean something else.
    WordsChanged(Vec<WordChange>),
    WordsGained(Vec<String>),
    /// The rows of a table that are no longer in force, by name.
    RowsDisplaced(Vec<String>),
    /// A field that steers the converter now allows less, or something else.
    RuleAltered(Field),
    RuleWidened(Field),
    /// Another of a unit's ratio scales now comes first.
    OtherPrecedence,
    OtherArithmetic,
    /// A new relation competes with this one.
    RivalRelation(EntryId),
    LinkStale,
    LinkMended,
}

#[derive(Clone, Debug)]
pub struct WordChange {
    pub word: String,
    pub meanings: Both<Vec<Sense>>,
}

/// One thing that a typed word may stand for.
#[derive(Clone, Debug)]
pub enum Sense {
    Word(Meaning),
    /// Units that are run together, as in `Nm`, or one with a qualifier, as in `psig`.
    Expression(Unit),
    Aspect(EntryId),
}

/// A value for which a function's result has moved.
#[derive(Clone, Debug)]
pub struct Shift {
    pub input: Number,
    pub results: Both<Number>,
    pub is_inverted: bool,
}

/// A conversion between two scales that became possible or impossible, or whose result moved.
#[derive(Clone, Debug)]
pub struct Route {
    /// The version that the entries are in: the new one, unless only the old one has the route.
    pub age: Age,
    pub from: EntryId,
    pub to: EntryId,
    pub aspect: Option<EntryId>,
    /// Set if both versions have the route.
    pub shift: Option<Arc<Shift>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RouteEffect {
    Lost,
    Moved,
    Gained,
}

impl Consequence {
    pub fn risk(&self) -> Risk {
        match self {
            Self::StandsForAnotherThing { .. }
            | Self::MeansSomethingElse(_)
            | Self::OtherDimensions(_)
            | Self::RivalsJoined(_) => Risk::Meaning,
            Self::WordsChanged(words) if words.iter().any(|own| !own.meanings.new.is_empty()) => {
                Risk::Result
            }
            Self::OtherPrecedence
            | Self::OtherArithmetic
            | Self::RivalRelation(_)
            | Self::WordsChanged(_)
            | Self::RowsDisplaced(_)
            | Self::RuleAltered(_) => Risk::RouteLost,
            Self::WordsGained(_) | Self::RuleWidened(_) => Risk::Addition,
            Self::LinkStale => Risk::IdentifierRenamed,
            Self::LinkMended => Risk::Edit,
            Self::OtherSize(_)
            | Self::OtherPrefixFactor(_)
            | Self::OtherLevels
            | Self::OtherResult(_)
            | Self::ChainsMoved(_) => Risk::Result,
            Self::FunctionBroken(_) | Self::CastLost | Self::RoutesLost(_) | Self::Rerouted(_) => {
                Risk::RouteLost
            }
            Self::IdentifierRemoved { .. } => Risk::IdentifierRemoved,
            Self::IdentifierRenamed => Risk::IdentifierRenamed,
            Self::FunctionMended | Self::Gives(_) | Self::RoutesGained(_) => Risk::Addition,
            Self::Respelled => Risk::Cosmetic,
        }
    }
}

impl Shift {
    /// None if the two functions agree.
    pub fn between(functions: Both<&Function>) -> Option<Self> {
        let Both { old, new } = functions;
        if old.shape() == new.shape() && *old.shape() != Shape::Curve {
            return None;
        }
        let is_inverted = functions.map(Function::line).zip().is_some_and(|lines| {
            lines.old.offset.is_zero() && (&lines.old.factor * &lines.new.factor).is_one()
        });
        [1, 2, 10, -10, 200, 1000]
            .map(Number::from)
            .into_iter()
            .find_map(|input| {
                let results = functions
                    .map(|function| function.apply(&input).ok())
                    .zip()?;
                (!results.old.equals(&results.new)).then_some(Self {
                    input,
                    results,
                    is_inverted,
                })
            })
    }

    /// How far the result moved, as the size of the logarithm of the ratio.
    pub fn size(&self) -> f64 {
        let ratio = self.results.new.divide(&self.results.old);
        ratio.map_or(f64::MAX, |ratio| ratio.to_f64().abs().ln().abs())
    }
}

impl Route {
    pub fn effect(&self) -> RouteEffect {
        match (&self.shift, self.age) {
            (Some(_), _) => RouteEffect::Moved,
            (None, Age::Old) => RouteEffect::Lost,
            (None, Age::New) => RouteEffect::Gained,
        }
    }
}

impl RouteEffect {
    pub const ALL: [Self; 3] = [Self::Lost, Self::Moved, Self::Gained];

    pub fn title(self) -> &'static str {
        match self {
            Self::Lost => "Conversions that became impossible",
            Self::Moved => "Results that moved through chains",
            Self::Gained => "Conversions that became possible",
        }
    }
}
