//! The errors of parsing and of looking up, in words.

use crate::convert::codes::UNITS_ADDRESS;
use crate::convert::read::{LookupError, Reader, near_aspects, near_units};
use crate::convert::syntax::{
    DsiProblem, MAX_LENGTH, MAX_TERMS, SyntaxError, SyntaxProblem, UcumProblem,
};
use crate::convert::time;
use crate::convert::time::TimeError;
use crate::model::{EntryId, Field};

pub fn error(reader: &Reader, lookup_error: &LookupError) -> String {
    let registry = reader.registry();
    let identifiers = |ids: &[EntryId]| {
        ids.iter()
            .map(|&id| registry.uid_name(id))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match lookup_error {
        LookupError::Syntax(error) => syntax_error(error),
        LookupError::At(_, inner) => error(reader, inner),
        LookupError::NoUnit => "no unit is given".into(),
        LookupError::UnknownUnit(word) => format!("unknown unit “{word}”"),
        LookupError::UnknownName(word) => {
            format!("“{word}” is neither a unit nor a name that is defined before it")
        }
        LookupError::UnregisteredCode(code) => {
            format!("no unit of this registry goes by the code “{code}”")
        }
        LookupError::ScaledPoint(code) => format!(
            "values in “{code}” are points or levels, and this registry has no such multiple of it"
        ),
        LookupError::NoDifferences(word) => format!(
            "values in “{word}” are points or levels, and it has no scale for their differences"
        ),
        LookupError::StrayMark { mark, unit } => format!(
            "“{mark}” is a mark that “{unit}” does not take; leave it out, or write “·” for a product"
        ),
        LookupError::UnknownIdentifier(name) => format!("no scale has the identifier “{name}”"),
        LookupError::UnknownAspect(name) => format!("unknown aspect “{name}”"),
        LookupError::SharedAspectName { name, aspects } => {
            format!(
                "“{name}” names several aspects; choose one of {}",
                identifiers(aspects)
            )
        }
        LookupError::UnknownSystem { name, known } => {
            format!(
                "unknown system “{name}”; the registry has {}",
                identifiers(known)
            )
        }
        LookupError::NoSecond => format!(
            "dates need a unit with the symbol “{}”, and this registry has none",
            time::SECOND
        ),
        LookupError::NoValue => "no value is given".into(),
        LookupError::NotALevel { text, scale } => {
            let levels: Vec<_> = registry[*scale].texts(Field::Levels).collect();
            format!(
                "“{text}” is not a level of {}, which has {}",
                registry.name(*scale),
                levels.join(", ")
            )
        }
        LookupError::Number(error) => error.to_string(),
        LookupError::Time(error) => time_error(error),
    }
}

/// What may have been meant, if the error is about an unknown word.
pub fn near_matches(reader: &Reader, error: &LookupError) -> Vec<String> {
    match error {
        LookupError::At(_, inner) => near_matches(reader, inner),
        LookupError::UnknownUnit(word) => near_units(reader, word),
        LookupError::UnknownAspect(name) => near_aspects(reader, name),
        _ => Vec::new(),
    }
}

fn syntax_problem(problem: &SyntaxProblem) -> String {
    use SyntaxProblem as P;
    match problem {
        P::TooLong => format!("the expression is longer than the limit of {MAX_LENGTH} characters"),
        P::TooDeep { limit } => format!("nesting deeper than the limit of {limit} levels"),
        P::TooManyTerms => format!("more than the limit of {MAX_TERMS} terms"),
        P::Unexpected(character) => format!("unexpected “{character}”"),
        P::ExpectedUnit => "expected a unit".into(),
        P::ExpectedValue => "expected a value".into(),
        P::ExpectedOperator => "expected an operator between two values, as in 5 ft + 3 in".into(),
        P::ExpectedExponent => "expected an exponent".into(),
        P::ExpectedDate => "expected a date such as 2014-01-01".into(),
        P::UnclosedBracket => "expected “)”".into(),
        P::UnclosedAspect => "the aspect's angle bracket is not closed".into(),
        P::UnclosedQuotation => "the quotation mark is not closed".into(),
        P::NumberInUnit => {
            "a number cannot be part of a unit, except as an exponent or as in L/100 km".into()
        }
        P::BadExponent => "an exponent is a whole number or a fraction, within ±1000".into(),
        P::AspectOnBracket => "an aspect belongs to one term, not to a bracket".into(),
        P::LooseDate => "a date is written with hyphens and leading zeros, as 2010-01-02".into(),
        P::PairOfLimits => {
            "this looks like an upper and a lower limit; convert each, or give the midpoint with ±"
                .into()
        }
        P::Range => {
            "this looks like a range; convert each end, or put spaces round a minus sign".into()
        }
        P::PowerAfterUncertainty => {
            "this may raise the value or its uncertainty; write (10 ± 1)^2".into()
        }
        P::BadCoverage => "a coverage factor is a number above zero, as in (k=2)".into(),
        P::LooseCoverage => {
            "a mark such as (k=2) belongs once, right after a value with an uncertainty".into()
        }
        P::ExpectedDefinition => {
            "each statement but the last gives a name to a value, as in side = 2 m".into()
        }
        P::ReservedName(name) => format!("“{name}” has a meaning of its own, and cannot be a name"),
        P::RepeatedName(name) => format!("“{name}” is defined twice"),
        P::TargetInDefinition => "only the last statement can convert with “to”".into(),
        P::ProductAfterDivisor => {
            "this may multiply the divisor or the quotient; write * or brackets".into()
        }
        P::TooManyOperands => "with its names written out, this calculation is too large".into(),
        P::Dsi(DsiProblem::PrefixWithoutUnit) => "a unit must follow this prefix".into(),
        P::Dsi(DsiProblem::PowerWithoutUnit) => r"\tothe comes once, right after a unit".into(),
        P::Dsi(DsiProblem::NothingAfterPer) => r"a unit must follow \per".into(),
        P::Ucum(problem) => ucum_problem(problem),
        P::OtherAddress => format!("the address of a unit starts with {UNITS_ADDRESS}"),
        P::UnknownFunction(name) => format!(
            "“{name}” is not a known function; there are sqrt, ln, log10, exp, abs, sin, cos, \
             tan, asin, acos and atan"
        ),
    }
}

pub fn syntax_error(error: &SyntaxError) -> String {
    format!(
        "{} (at character {})",
        syntax_problem(&error.problem),
        error.character
    )
}

fn ucum_problem(problem: &UcumProblem) -> String {
    match problem {
        UcumProblem::Character(' ') => "a code has no spaces; a product is written with “.”".into(),
        UcumProblem::Character(other) => {
            format!("a code is in ASCII, and cannot have “{other}”")
        }
        UcumProblem::ExpectedOperator => "expected “.” or “/”".into(),
        UcumProblem::UnknownSymbol(symbol) => format!("UCUM has no unit “{symbol}”"),
        UcumProblem::TakesNoPrefix(atom) => format!("in UCUM, “{atom}” takes no prefix"),
        UcumProblem::Unclosed(mark) => format!("the “{mark}” is not closed"),
        UcumProblem::BadNumber => format!("a number in a code is from 1 to {}", u32::MAX),
    }
}

fn time_error(error: &TimeError) -> String {
    let not_a_date =
        |text, cause| format!("“{text}” is not a date such as 2014-01-01T12:00: {cause}");
    match error {
        TimeError::LeapSecond(text) => {
            format!(
                "“{text}” is a leap second; days are counted as 86,400 seconds, so it has no place"
            )
        }
        TimeError::NotIso8601(text) => not_a_date(
            text,
            "the year, month and day come in that order, parted by hyphens",
        ),
        TimeError::Impossible { text, cause } => not_a_date(text, cause),
    }
}
