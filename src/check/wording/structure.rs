//! Faults of files, fields, identifiers and links, in words.

use std::fmt;

use super::Names;
use crate::check::fault::{LinkEnd, StructureFault};
use crate::check::field_problem::FieldProblem;
use crate::convert::present;
use crate::model::{Uid, Word};
use crate::store::{FileFault, folder_of};

pub fn message(names: &Names<'_>, fault: &StructureFault) -> String {
    use StructureFault as F;
    match fault {
        F::UnreadableFile(FileFault {
            message,
            line,
            column,
        }) => format!("{message} (line {line}, column {column})"),
        F::Irregular(irregularity) => irregularity.to_string(),
        F::Manifest(mismatch) => mismatch.to_string(),
        F::NotAnEntry(reason) => reason.to_string(),
        F::InvalidFields { flaws, problems } => {
            let problems = problems
                .iter()
                .map(|(field, problem)| format!("{}: {problem}", field.label()));
            flaws
                .iter()
                .map(ToString::to_string)
                .chain(problems)
                .collect::<Vec<_>>()
                .join("; ")
        }
        F::RepeatedKeys(keys) => format!("the key “{}” is given more than once", keys.join("”, “")),
        F::Nameless => "it has no name".into(),
        F::InvalidUcumCode { code, error } => format!(
            "“{code}” is not a UCUM code: {}",
            present::syntax_error(error)
        ),
        F::WrongFolder(kind) => format!(
            "this {} belongs in the folder {}",
            kind.noun(),
            folder_of(*kind)
        ),
        F::RepeatedUuid { first, repeat } => {
            let (own, other) = (names.identifier(*repeat), names.identifier(*first));
            format!(
                "{own} has the same UUID as {other} at {}",
                names.place(*first)
            )
        }
        F::RepeatedName { first } => format!(
            "the name {} is already used at {}",
            names.identifier(*first),
            names.place(*first)
        ),
        F::RepeatedEnds { first } => {
            format!("another entry at {} has the same ends", names.place(*first))
        }
        F::RepeatedRow { first } => format!(
            "{} is already defined at {}",
            names.name(*first),
            names.place(*first)
        ),
        F::BrokenLink { field, link, leads } => format!(
            "the link “{}” {}",
            field.label(),
            link_end(&link.name, *leads)
        ),
        F::StaleLinks(links) => links
            .iter()
            .map(|link| stale_link(names, link))
            .collect::<Vec<_>>()
            .join("; "),
        F::ExponentCount { count, system } => {
            let due = names.registry.basis(*system).len();
            format!(
                "there are {count} exponents, but {} has {due} base units",
                names.name(*system)
            )
        }
        F::BaseUnitDimensions {
            system,
            position,
            due,
            stated,
        } => {
            let (number, system) = (position + 1, names.name(*system));
            format!("as base unit {number} of {system} it has the dimensions {due}, not {stated}")
        }
        F::BaseUnitSize { system } => {
            format!("a base unit of {} has the size 1", names.name(*system))
        }
        F::AspectExponentCount { count, due } => {
            format!("there are {count} exponents, but {due} base dimensions")
        }
        F::StrongerScale {
            admitted,
            scale,
            scale_type,
        } => {
            let (admitted, own, scale) =
                (admitted.word(), scale_type.word(), names.identifier(*scale));
            format!("it is {admitted}, but the {own} scale {scale} expresses it")
        }
    }
}

fn link_end(name: &str, leads: LinkEnd) -> String {
    match leads {
        LinkEnd::WrongKind(kind) => format!(
            "leads to {name}, which is an entry of the kind “{}”",
            kind.noun()
        ),
        LinkEnd::Namesake => format!("has the name {name} but not that entry's UUID"),
        LinkEnd::Nowhere => format!("leads to {name}, which does not exist"),
    }
}

fn stale_link(names: &Names<'_>, link: &Uid) -> String {
    let current = names
        .registry
        .resolve(link)
        .map_or("", |id| names.identifier(id));
    format!(
        "the link says {}, but that entry is now called {current}",
        link.name
    )
}

impl fmt::Display for FieldProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAChoice { text, choices } => {
                write!(f, "“{text}” is not one of {}", choices.join(", "))
            }
            Self::EmptyName => f.write_str("the name is empty"),
            Self::Exponents(error) => error.fmt(f),
            Self::NotAWholeNumber => f.write_str("expected a whole number"),
            Self::NotADate => f.write_str("expected a date such as 2019-05-20"),
            Self::EndsBeforeStart => f.write_str("the version ends before it takes effect"),
            Self::NotAPositiveFraction => f.write_str("expected two numbers above zero"),
            Self::NotAPositiveNumber => f.write_str("expected a number above zero"),
            Self::Bound(error) => error.fmt(f),
            Self::EmptyRange => f.write_str("the lower bound is not below the upper one"),
            Self::RepeatedLevel(level) => write!(f, "“{level}” is listed twice"),
            Self::NotAnExponent => {
                f.write_str("each exponent must be a whole number or a fraction")
            }
        }
    }
}
