//! Why a calculation has no result, in words.

use super::{lookups, routes, units};
use crate::convert::calculate::{CalculationError, OperandKind};
use crate::convert::read::Reader;
use crate::convert::syntax::tree::MathFunction;
use crate::model::{Operation, ScaleType, Word};

pub fn error(reader: &Reader, error: &CalculationError) -> String {
    use CalculationError as E;
    let registry = reader.registry();
    let operand = |kind: &OperandKind| {
        format!(
            "{} ({})",
            units::unit(registry, &kind.unit),
            kind.scale_type.word()
        )
    };
    match error {
        E::NotDefined {
            operation,
            left,
            right,
        } => {
            let weaker = if left.scale_type == ScaleType::Ratio {
                right.scale_type
            } else {
                left.scale_type
            };
            let reason = why_undefined(*operation, weaker);
            format!(
                "{} is not defined for {} and {}{reason}",
                operation.word(),
                operand(left),
                operand(right)
            )
        }
        E::WrongNature {
            operation,
            aspect,
            nature,
        } => {
            format!(
                "{} is not allowed for {}, which is {}",
                operation.word(),
                registry.name(*aspect),
                nature.word()
            )
        }
        E::DifferentAspects(left, right) => {
            format!(
                "{} and {} are different aspects",
                registry.name(*left),
                registry.name(*right)
            )
        }
        E::OperandsDoNotConvert(cause) => {
            format!(
                "the operands must convert to one another, but {}",
                routes::error(reader, cause)
            )
        }
        E::ShareOfOther(both) => {
            let [share, whole] = both.each_ref().map(|unit| units::symbols(reader, unit));
            format!(
                "{share} is no fraction of what {whole} measures: a density or a molar mass is missing"
            )
        }
        E::NoScaleOfDifferences(scale) => format!(
            "{} has no ratio scale for its differences",
            registry.name(*scale)
        ),
        E::UnrankedLevel(level) => {
            format!("the scale does not list “{level}”, so its order is unknown")
        }
        E::NotANumber(text) => format!("“{text}” is not a number"),
        E::ExponentWithUnit(unit) => {
            format!(
                "an exponent must be a plain number, but this one is in {}",
                units::symbols(reader, unit)
            )
        }
        E::GainAsFactor(unit) => format!(
            "a gain is not a factor, so it does not multiply a value in {}; add it to a level \
             instead",
            units::symbols(reader, unit)
        ),
        E::ExponentTooLarge => {
            "the exponent of a unit must be a whole number or a fraction, within ±1000".into()
        }
        E::SecondUnit(unit) => format!(
            "a unit follows a bracket that is already in {}; write “to” for converting, \
             or “*” for a product",
            units::symbols(reader, unit)
        ),
        E::TargetOfComparison => "the result of a comparison has no unit to convert".into(),
        E::NotMixed => {
            "expected an operator between two values, unless they are parts of one quantity in \
            ever smaller units, as in 5 ft 3 in"
                .into()
        }
        E::InfiniteSlope => "a function is infinitely steep at an uncertain value, so the \
            uncertainty cannot be carried to first order"
            .into(),
        E::UncertainExponentOfUnit => {
            "the exponent of a unit cannot be uncertain; divide by the unit first".into()
        }
        E::WrongArgument(function, unit) => format!(
            "{} takes {}, but this value is in {}",
            function.name(),
            suited_argument(*function),
            units::symbols(reader, unit)
        ),
        E::UncertainComparison => {
            "a value with an uncertainty is neither surely more nor less than another".into()
        }
        E::SpreadOfOtherKind => {
            "an uncertainty must be in a multiple of the value's unit, or a fraction of the value"
                .into()
        }
        E::FractionOfLevel => "a fraction of a level’s number means nothing; give the \
            uncertainty on the level’s own scale, or convert the level first"
            .into(),
        E::Undecided => {
            "this cannot be decided: two values agree in all the digits that were worked out, \
            and the calculation has numbers that need more"
                .into()
        }
        E::SecondSpread => "this value has an uncertainty already".into(),
        E::BareTerm(number) => format!(
            "the term {number} of the uncertainty has no unit; it may be counts of the last digit, \
             or a value, so write it with its unit"
        ),
        E::Lookup(_, error) => lookups::error(reader, error),
        E::Route(error) => routes::error(reader, error),
        E::Apply(error) => routes::apply_error(reader, error),
        E::Arithmetic(error) => error.to_string(),
    }
}

fn suited_argument(function: MathFunction) -> &'static str {
    match function {
        MathFunction::Abs => "a value on a scale with a true zero",
        MathFunction::Sin | MathFunction::Cos | MathFunction::Tan => "a plane angle",
        _ => "a plain number, such as the ratio of two like quantities",
    }
}

fn why_undefined(operation: Operation, scale_type: ScaleType) -> &'static str {
    use ScaleType as T;
    match (scale_type, operation) {
        (T::Interval | T::Bounded, Operation::Addition) => {
            ": two points cannot be added, only a point and a difference"
        }
        (T::Interval, Operation::Subtraction) => ": a point cannot be taken from a difference",
        (T::Interval, Operation::Comparison | Operation::Equality) => {
            ": a point does not compare with a difference"
        }
        (T::Interval, _) => ": an interval scale has no true zero",
        (T::Bounded, _) => ": a bounded scale wraps round, and has neither order nor true zero",
        (T::Logarithmic, Operation::Addition) => {
            ": two levels cannot be added, only a level and a gain; to add their \
            quantities, convert them to a ratio scale first"
        }
        (T::Logarithmic, _) => ": convert the level to a ratio scale first",
        (T::Ordinal, _) => ": ordinal tokens only compare",
        (T::Nominal, _) => ": nominal tokens are only equal or not",
        (T::Ratio, _) => " in this registry's table of scale operations",
    }
}
