//! Why a text does not follow the grammar, and the limits that the grammar sets.

use std::ops::Range;

use smol_str::SmolStr;

pub const MAX_LENGTH: usize = 1000;
pub const MAX_TERMS: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub problem: SyntaxProblem,
    /// The bytes of the character at fault. It is empty at the end of the text.
    pub span: Range<usize>,
    /// That character's number, counted from 1.
    pub character: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxProblem {
    TooLong,
    TooDeep {
        limit: usize,
    },
    TooManyTerms,
    Unexpected(char),
    ExpectedUnit,
    ExpectedValue,
    ExpectedOperator,
    ExpectedExponent,
    ExpectedDate,
    UnclosedBracket,
    UnclosedAspect,
    UnclosedQuotation,
    NumberInUnit,
    /// Not a whole number or a fraction, or too large.
    BadExponent,
    AspectOnBracket,
    /// A date in another spelling than ISO 8601's.
    LooseDate,
    /// `4-20 mA`.
    Range,
    /// `25 mm +0.02/-0.01 mm`.
    PairOfLimits,
    /// `10 ± 1 ^ 2`.
    PowerAfterUncertainty,
    BadCoverage,
    /// A mark such as `(k=2)` follows something other than one uncertainty.
    LooseCoverage,
    ExpectedDefinition,
    ReservedName(SmolStr),
    RepeatedName(SmolStr),
    TargetInDefinition,
    /// `a / 2 b`.
    ProductAfterDivisor,
    /// With every name replaced by what it stands for.
    TooManyOperands,
    Dsi(DsiProblem),
    Ucum(UcumProblem),
    /// An address that is not that of a unit in the SI Reference Point.
    OtherAddress,
    UnknownFunction(SmolStr),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DsiProblem {
    PrefixWithoutUnit,
    PowerWithoutUnit,
    NothingAfterPer,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UcumProblem {
    /// A space, or a character beyond ASCII.
    Character(char),
    ExpectedOperator,
    UnknownSymbol(SmolStr),
    /// The unit is not a metric one.
    TakesNoPrefix(SmolStr),
    Unclosed(char),
    BadNumber,
}

impl SyntaxError {
    /// A problem with the character at the byte `at` of `text`.
    pub fn new(problem: SyntaxProblem, text: &str, at: usize) -> Self {
        let length = text[at..].chars().next().map_or(0, char::len_utf8);
        Self {
            problem,
            span: at..at + length,
            character: text[..at].chars().count() + 1,
        }
    }
}
