//! Faults of one function, in words.

use super::Names;
use crate::check::fault::{AllowedShape, FormulaFault, TableFault, Unloadable};
use crate::formula::Misreading;
use crate::model::Word;

pub fn message(names: &Names<'_>, fault: &FormulaFault) -> String {
    use FormulaFault as F;
    match fault {
        F::Unusable(error) => error.to_string(),
        F::UnusedParameters(unused) => format!(
            "the function does not use the parameter “{}”",
            unused.join("”, “")
        ),
        F::MisreadParameters(misread) => {
            let each = misread.iter().map(|(text, misreading)| match misreading {
                Misreading::As(taken) => format!("{text} as {}", taken.brief()),
                Misreading::DivisionByZero => {
                    format!("{text} as a division by zero, and cannot load this registry")
                }
            });
            format!(
                "the reference implementation misreads {}",
                each.collect::<Vec<_>>().join(" and ")
            )
        }
        F::ForeignName {
            name,
            stops_loading,
        } => {
            let outcome = if *stops_loading {
                "cannot load this registry"
            } else {
                "cannot use this entry"
            };
            format!("the reference implementation does not know {name}, and so {outcome}")
        }
        F::Unloadable(cause) => {
            let cause = match cause {
                Unloadable::Fraction => "an exponent is written as a fraction".into(),
                Unloadable::NoIdentifier(name) => format!("“{name}” is no identifier in Python"),
                Unloadable::LeadingZero(text) => format!("{text} has a leading zero"),
                Unloadable::NoAspectFile => {
                    "the entry for “no aspect” is not the first of this file".into()
                }
            };
            format!("{cause}, so the reference implementation cannot load this registry")
        }
        F::NonPositiveFactor(factor) => format!("the factor is {}", factor.brief()),
        F::EmptyRange(range) => format!("the range from {} to {} is empty", range.low, range.high),
        F::NotInvariant {
            entry,
            from,
            to,
            allowed,
        } => {
            let allowed = match allowed {
                AllowedShape::Factor => "a factor alone",
                AllowedShape::FactorAndOffset => "a factor and an offset",
                AllowedShape::Wrap => "a wrap into the target's range",
            };
            format!(
                "{} to {} allows {allowed}, but the function is {}",
                from.word(),
                to.word(),
                names.formula(*entry)
            )
        }
        F::Table(fault) => table(names, fault),
        F::Weakens {
            from,
            to,
            aspect_would_do,
        } => {
            let other_way = if *aspect_would_do {
                "restrict it to an aspect, or "
            } else {
                ""
            };
            format!(
                "it converts {} to {}; {other_way}make it a cast",
                from.word(),
                to.word()
            )
        }
        F::Shadows(general) => format!(
            "it shadows the aspect-independent conversion at {}",
            names.place(*general)
        ),
        F::DropsAspect(aspect) => format!("it goes from {} to no aspect", names.name(*aspect)),
    }
}

fn table(names: &Names<'_>, fault: &TableFault) -> String {
    match fault {
        TableFault::NotALevel { level, scale } => {
            format!("“{level}” is not a level of {}", names.name(*scale))
        }
        TableFault::TwoRows(level) => format!("“{level}” has two rows"),
        TableFault::SharedResult(level) => {
            format!("the table is not one-to-one: two levels give “{level}”")
        }
        TableFault::NoRow(level) => format!("“{level}” has no row"),
        TableFault::Reversed { lower, higher } => {
            format!("the table is not monotonic: “{lower}” comes out above “{higher}”")
        }
        TableFault::Empty => "the table has no rows".into(),
    }
}
