//! Failures and refusals.

use std::fmt;

use super::{Converted, Registry, Request};
use crate::convert::{Refusal, present};

/// Why a call failed or a conversion was refused. It displays as a sentence.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    offers: Vec<Offer>,
}

/// What a caller can do about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A folder could not be read or written.
    Storage,
    /// A text is not a value, a unit or a name that the registry knows.
    Unreadable,
    /// The request leaves something open, which each of [`Error::offers`] settles.
    Ambiguous,
    /// The request was understood, and the registry does not allow it.
    Refused,
}

/// A more specific request that does have a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// What it settles, such as `as frequency` or `US gallon`.
    pub label: String,
    /// Its units and aspects, for [`Registry::plan`].
    pub request: Request,
    /// The result that it has.
    pub result: Converted,
}

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What may have been meant. Nothing in here is ever assumed.
    pub fn offers(&self) -> &[Offer] {
        &self.offers
    }

    pub(super) fn of_storage(cause: impl fmt::Display) -> Self {
        Self {
            kind: ErrorKind::Storage,
            message: cause.to_string(),
            offers: Vec::new(),
        }
    }
}

impl Registry {
    pub(super) fn refused(&self, refusal: &Refusal) -> Error {
        let worded = present::refusal(self.version.converter.reader(), refusal);
        let message = match self.reminder() {
            Some(reminder) => format!("{worded} ({reminder})"),
            None => worded.to_string(),
        };
        let kind = if refusal.is_unreadable() {
            ErrorKind::Unreadable
        } else if refusal.is_ambiguous() {
            ErrorKind::Ambiguous
        } else {
            ErrorKind::Refused
        };
        let offers = refusal.suggestions.iter().zip(worded.choices);
        let offers = offers.map(|(suggestion, label)| Offer {
            label,
            request: Request::of_units(&suggestion.request),
            result: self.converted(&suggestion.answer),
        });
        Error {
            kind,
            message,
            offers: offers.collect(),
        }
    }
}
