//! Why a calculation has no result.

use crate::convert::read::LookupError;
use crate::convert::request::Side;
use crate::convert::route::{ApplyError, RouteError};
use crate::convert::syntax::SyntaxError;
use crate::convert::syntax::tree::MathFunction;
use crate::convert::unit::Unit;
use crate::model::{EntryId, Nature, Operation, ScaleType};
use crate::number::ArithmeticError;

#[derive(Clone, Debug)]
pub enum CalculationError {
    /// The registry's table of scale operations has no row for it.
    NotDefined {
        operation: Operation,
        left: Box<OperandKind>,
        right: Box<OperandKind>,
    },
    WrongNature {
        operation: Operation,
        aspect: EntryId,
        nature: Nature,
    },
    DifferentAspects(EntryId, EntryId),
    OperandsDoNotConvert(RouteError),
    NoScaleOfDifferences(EntryId),
    UnrankedLevel(String),
    NotANumber(String),
    ExponentWithUnit(Box<Unit>),
    ExponentTooLarge,
    /// A gain multiplies a quantity in this unit, as if its number were a factor.
    GainAsFactor(Box<Unit>),
    /// A fraction of one kind, such as a mass fraction, is taken of an amount of another.
    ShareOfOther(Box<[Unit; 2]>),
    /// A unit follows a bracket that has this one already.
    SecondUnit(Box<Unit>),
    TargetOfComparison,
    /// Values follow one another, but not in ever smaller units of one kind.
    NotMixed,
    /// A function has an upright tangent at an uncertain value, as the root has at zero.
    InfiniteSlope,
    UncertainExponentOfUnit,
    /// The function means nothing for a quantity in this unit.
    WrongArgument(MathFunction, Box<Unit>),
    UncertainComparison,
    SpreadOfOtherKind,
    /// A relative uncertainty is meant for what a level stands for, and not for its number.
    FractionOfLevel,
    /// The result may be zero, or too small for the working precision.
    Undecided,
    /// The value of `10.0(1) ± 0.2` has an uncertainty already.
    SecondSpread,
    /// One of several terms of an uncertainty has no unit, and is this number.
    BareTerm(String),
    /// With the text that the error points into.
    Lookup(Side, LookupError),
    Route(RouteError),
    Apply(ApplyError),
    Arithmetic(ArithmeticError),
}

#[derive(Clone, Debug)]
pub struct OperandKind {
    pub unit: Unit,
    pub scale_type: ScaleType,
}

impl From<ApplyError> for CalculationError {
    fn from(error: ApplyError) -> Self {
        Self::Apply(error)
    }
}

impl From<ArithmeticError> for CalculationError {
    fn from(error: ArithmeticError) -> Self {
        Self::Arithmetic(error)
    }
}

impl From<LookupError> for CalculationError {
    fn from(error: LookupError) -> Self {
        Self::Lookup(Side::Line, error)
    }
}

impl From<SyntaxError> for CalculationError {
    fn from(error: SyntaxError) -> Self {
        LookupError::from(error).into()
    }
}
