//! What the parser makes of a text.

use std::cmp::Ordering;
use std::ops::Range;

use num_rational::Rational32;

use super::error::{SyntaxError, SyntaxProblem};
use crate::convert::request::Side;
use crate::convert::uncertainty::Coverage;
use crate::model::Operation;

/// A stretch of the parsed text, which knows where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'t> {
    pub source: &'t str,
    pub start: usize,
    pub end: usize,
}

/// A unit expression: factors in the order in which they were written. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product<'t> {
    pub factors: Vec<Factor<'t>>,
}

/// One word or bracket of a unit expression. Several words may yet prove to be one name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor<'t> {
    pub joint: Joint,
    /// Everything after the joint.
    pub piece: Piece<'t>,
    pub is_root: bool,
    /// Whether a Δ asks for the scale of differences.
    pub is_difference: bool,
    pub atom: Atom<'t>,
    pub aspect: Option<Piece<'t>>,
    pub exponent: Option<Rational32>,
}

/// What stands before a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// Nothing, or only spaces.
    Blank,
    Hyphen,
    /// A dot, raised or on the line.
    Dot,
    /// `*` or `×`, as in a program.
    Star,
    Solidus,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom<'t> {
    Word(Piece<'t>),
    /// What stands between quotation marks.
    Identifier(Piece<'t>),
    /// The unit one, which is written out only to take an aspect.
    One(Piece<'t>),
    /// The 100 of `L/100 km`.
    Count(Piece<'t>),
    /// A whole unit in D-SI, or as an SI Reference Point URI.
    Spelt(Vec<SpeltUnit<'t>>),
    Bracket(Product<'t>),
}

/// One unit of a D-SI string or of a URI: the `\kilo\metre` of `\kilo\metre\hour\tothe{-1}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpeltUnit<'t> {
    pub piece: Piece<'t>,
    /// The prefix and the unit, in lower case and run together.
    pub name: String,
    pub exponent: Rational32,
    pub level: LineLevel,
}

/// Where a unit stands to a `\per`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineLevel {
    Above,
    Below,
    /// It follows a unit that is below the line, and has no `\per` of its own.
    Open,
}

/// All that was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<'t> {
    /// Each has a name.
    pub definitions: Vec<Statement<'t>>,
    pub result: Statement<'t>,
    /// Whether a ± stands before the result, as in `±0.5 °C`.
    pub is_tolerance: bool,
    pub target: Option<WrittenUnit<'t>>,
}

/// `side = 2.0 ± 0.1 m`, or the same without a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement<'t> {
    pub name: Option<Piece<'t>>,
    /// The text of the value.
    pub piece: Piece<'t>,
    pub value: Expression<'t>,
}

/// A calculation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression<'t> {
    /// At least one of the two is there.
    Quantity {
        value: Option<Piece<'t>>,
        unit: Option<WrittenUnit<'t>>,
    },
    /// `5 ft 3 in` or `12°30′`. A sign on the first part is that of the whole.
    Mixed(Vec<Portion<'t>>),
    /// `10 V ± 5 mV`, or `10 V ± (0.1 % + 5 mV)`, whose spreads add up.
    Uncertain {
        value: Box<Self>,
        spreads: Vec<Spread<'t>>,
    },
    /// An uncertain value with a mark such as `(k=2)`, which starts at the piece.
    Covered(Box<Self>, Coverage, Piece<'t>),
    /// An uncertain value times ten to this power.
    Scaled(Box<Self>, i16),
    /// A word that a definition has given a value.
    Name(Piece<'t>),
    Call(MathFunction, Box<Self>),
    Bracket(Box<Self>),
    /// A date, perhaps with a time.
    Instant(Piece<'t>),
    /// An exponent in raised digits.
    Whole(i64),
    /// `(1 + 2) m`.
    WithUnit {
        number: Box<Self>,
        unit: WrittenUnit<'t>,
    },
    Negation(Box<Self>),
    Root(Box<Self>),
    /// Operations of one precedence, from left to right.
    Chain {
        first: Box<Self>,
        rest: Vec<(Operation, Self)>,
    },
    Comparison {
        left: Box<Self>,
        relation: Relation,
        right: Box<Self>,
    },
}

/// One value and its unit in a mixed quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Portion<'t> {
    pub value: Piece<'t>,
    pub unit: Piece<'t>,
}

/// One term of an uncertainty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spread<'t> {
    pub size: Piece<'t>,
    /// The plain numbers that multiply or divide it, as in `± 0.01 V/√3`.
    pub factors: Vec<(Operation, Expression<'t>)>,
    pub unit: Option<WrittenUnit<'t>>,
}

/// The unit of an operand, or a target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenUnit<'t> {
    /// Without the origin.
    pub piece: Piece<'t>,
    /// The text that the piece is from.
    pub side: Side,
    pub form: UnitForm<'t>,
    /// The date after `since`.
    pub origin: Option<Piece<'t>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnitForm<'t> {
    Product(Product<'t>),
    /// A registered symbol that does not follow the grammar, or no text at all.
    Symbol,
    Ucum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathFunction {
    Ln,
    Log10,
    /// Either of those two.
    Log,
    Exp,
    Abs,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl<'t> Piece<'t> {
    pub fn whole(text: &'t str) -> Self {
        Self {
            source: text,
            start: 0,
            end: text.len(),
        }
    }

    pub fn text(&self) -> &'t str {
        &self.source[self.span()]
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn before(&self) -> &'t str {
        &self.source[..self.start]
    }

    pub fn after(&self) -> &'t str {
        &self.source[self.end..]
    }

    pub fn error(&self, problem: SyntaxProblem) -> SyntaxError {
        SyntaxError::new(problem, self.source, self.start)
    }
}

impl<'t> WrittenUnit<'t> {
    pub fn new(piece: Piece<'t>, form: UnitForm<'t>) -> Self {
        Self {
            piece,
            side: Side::Line,
            form,
            origin: None,
        }
    }

    /// There are none unless it is a product.
    pub fn factors(&self) -> &[Factor<'t>] {
        match &self.form {
            UnitForm::Product(product) => &product.factors,
            UnitForm::Symbol | UnitForm::Ucum => &[],
        }
    }

    /// With the origin.
    pub fn whole(&self) -> Piece<'t> {
        Piece {
            end: self.origin.unwrap_or(self.piece).end,
            ..self.piece
        }
    }
}

impl<'t> Line<'t> {
    /// Whether it is one value as it was typed, with no name or operation in it.
    pub fn is_literal(&self) -> bool {
        self.definitions.is_empty() && self.result.value.is_literal()
    }
}

impl<'t> Factor<'t> {
    /// A word with nothing round it.
    pub fn of_word(word: Piece<'t>) -> Self {
        Self {
            joint: Joint::Blank,
            piece: word,
            is_root: false,
            is_difference: false,
            atom: Atom::Word(word),
            aspect: None,
            exponent: None,
        }
    }
    /// The word, if the factor is one with nothing before or after it.
    pub fn bare_word(&self) -> Option<Piece<'t>> {
        match self.atom {
            Atom::Word(word) if word == self.piece => Some(word),
            _ => None,
        }
    }
}

impl<'t> Expression<'t> {
    /// The first operand alone, if there are no others.
    pub fn chain(first: Self, rest: Vec<(Operation, Self)>) -> Self {
        if rest.is_empty() {
            return first;
        }
        Self::Chain {
            first: Box::new(first),
            rest,
        }
    }

    /// The same with a unit after it. That of `(10 ± 5 %) V` is the value's and not the spread's.
    pub fn with_unit(self, unit: WrittenUnit<'t>) -> Self {
        match self {
            Self::Quantity { value, unit: None } => Self::Quantity {
                value,
                unit: Some(unit),
            },
            Self::Uncertain { value, spreads }
                if spreads.iter().any(|spread| spread.unit.is_some()) =>
            {
                let value = Box::new(value.with_unit(unit));
                Self::Uncertain { value, spreads }
            }
            Self::Covered(inner, coverage, mark) => {
                Self::Covered(Box::new(inner.with_unit(unit)), coverage, mark)
            }
            Self::Bracket(inner) if inner.has_spread() => inner.with_unit(unit),
            number => Self::WithUnit {
                number: Box::new(number),
                unit,
            },
        }
    }

    /// The same, with its number as the divisor of `numerator`: `(400/√3) V` for `√3 V`.
    pub fn with_numerator(self, numerator: Self) -> Self {
        let (divisor, unit) = match self {
            Self::Uncertain { value, spreads } => {
                let value = Box::new(value.with_numerator(numerator));
                return Self::Uncertain { value, spreads };
            }
            Self::Quantity { value, unit } => (Self::Quantity { value, unit: None }, unit),
            Self::WithUnit { number, unit } => (*number, Some(unit)),
            divisor => (divisor, None),
        };
        let quotient = Self::chain(numerator, vec![(Operation::Division, divisor)]);
        unit.into_iter().fold(quotient, Self::with_unit)
    }

    /// Whether it has no unit and no name in it.
    pub fn is_number(&self) -> bool {
        match self {
            Self::Quantity { unit, .. } => unit.is_none(),
            Self::Whole(_) => true,
            Self::Uncertain { value, spreads } => {
                value.is_number() && spreads.iter().all(|spread| spread.unit.is_none())
            }
            Self::Covered(inner, ..)
            | Self::Scaled(inner, _)
            | Self::Call(_, inner)
            | Self::Bracket(inner)
            | Self::Negation(inner)
            | Self::Root(inner) => inner.is_number(),
            Self::Chain { first, rest } => {
                first.is_number() && rest.iter().all(|(_, operand)| operand.is_number())
            }
            _ => false,
        }
    }

    /// Whether it is one value as it was typed, with no name or operation in it.
    pub fn is_literal(&self) -> bool {
        match self.inner() {
            Some(inner) => inner.is_literal(),
            None => matches!(
                self,
                Self::Quantity { .. } | Self::Mixed(_) | Self::Instant(_)
            ),
        }
    }

    /// Whether it is one value with a ±.
    pub fn has_spread(&self) -> bool {
        matches!(self, Self::Uncertain { .. }) || self.inner().is_some_and(Self::has_spread)
    }

    /// The unit of a literal's value, which may stand after its uncertainty.
    pub fn unit(&self) -> Option<&WrittenUnit<'t>> {
        match self {
            Self::Quantity { unit, .. } => unit.as_ref(),
            Self::WithUnit { unit, .. } => Some(unit),
            Self::Uncertain { value, spreads } if let [only] = &spreads[..] => {
                value.unit().or(only.unit.as_ref())
            }
            _ => self.inner()?.unit(),
        }
    }

    /// The value that this only adds a bracket, a unit or an uncertainty to.
    fn inner(&self) -> Option<&Self> {
        match self {
            Self::Uncertain { value: inner, .. }
            | Self::Covered(inner, ..)
            | Self::Scaled(inner, _)
            | Self::Bracket(inner)
            | Self::WithUnit { number: inner, .. } => Some(inner),
            _ => None,
        }
    }
}

impl MathFunction {
    /// The first name of each is the one that is printed.
    const NAMES: [(&str, Self); 15] = [
        ("ln", Self::Ln),
        ("log10", Self::Log10),
        ("lg", Self::Log10),
        ("log", Self::Log),
        ("exp", Self::Exp),
        ("abs", Self::Abs),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("arcsin", Self::Asin),
        ("acos", Self::Acos),
        ("arccos", Self::Acos),
        ("atan", Self::Atan),
        ("arctan", Self::Atan),
    ];

    pub fn named(word: &str) -> Option<Self> {
        let (_, function) = Self::NAMES.iter().find(|(name, _)| *name == word)?;
        Some(*function)
    }

    /// The function that is called at the start of `text`, and the length up to its argument.
    pub fn called_at(text: &str) -> Option<(Self, usize)> {
        let (word, _) = text.split_once('(')?;
        Some((Self::named(word.trim_end())?, word.len() + 1))
    }

    pub fn name(self) -> &'static str {
        let found = Self::NAMES.iter().find(|(_, function)| *function == self);
        found.map_or("", |(name, _)| name)
    }
}

impl Relation {
    /// Whether it is true of a left and a right side in this order.
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::AtLeast => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }

    pub fn sign(self) -> char {
        match self {
            Self::Less => '<',
            Self::AtMost => '≤',
            Self::Equal => '=',
            Self::Unequal => '≠',
            Self::AtLeast => '≥',
            Self::Greater => '>',
        }
    }

    /// What a scale type has to allow for it.
    pub fn operation(self) -> Operation {
        match self {
            Self::Equal | Self::Unequal => Operation::Equality,
            _ => Operation::Comparison,
        }
    }
}
