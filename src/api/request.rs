//! What is asked of a plan.

use crate::convert::{self, Intent, UnitSyntax};

/// The units and aspects of a conversion or a cast, for [`Registry::plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request(convert::Request);

impl Request {
    /// A conversion between two units, as people write them, in D-SI or as URIs.
    pub fn new(from: &str, to: &str) -> Self {
        Self(convert::Request::conversion("", from, to))
    }

    /// Gives the values an aspect, by its name, alias or identifier.
    #[must_use]
    pub fn aspect(mut self, aspect: &str) -> Self {
        self.0.aspect = aspect.into();
        self
    }

    /// Makes it a cast, to this aspect if one is given.
    #[must_use]
    pub fn cast(mut self, to_aspect: Option<&str>) -> Self {
        self.0.action = Intent::Cast;
        self.0.to_aspect = to_aspect.unwrap_or_default().into();
        self
    }

    /// Reads both units as UCUM codes.
    #[must_use]
    pub fn ucum(mut self) -> Self {
        self.0.syntax = UnitSyntax::Ucum;
        self
    }

    pub(super) fn of_units(request: &convert::Request) -> Self {
        Self(convert::Request {
            value: String::new(),
            ..request.clone()
        })
    }

    pub(super) fn with_value(&self, value: &str) -> convert::Request {
        convert::Request {
            value: value.into(),
            ..self.0.clone()
        }
    }
}
