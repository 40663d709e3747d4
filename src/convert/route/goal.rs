//! A request with its words looked up.

use super::error::{Ends, RouteError};
use super::plan::Plan;
use crate::convert::request::Intent;
use crate::convert::unit::Unit;
use crate::model::EntryId;

#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub action: Intent,
    pub source: &'a Unit,
    pub target: &'a Unit,
    pub aspect: Option<EntryId>,
    /// For a conversion, the same as `aspect`.
    pub to_aspect: Option<EntryId>,
    /// Whether arithmetic made the source's unit, which therefore says no more than its terms do.
    pub is_product: bool,
}

impl<'a> Goal<'a> {
    pub fn conversion(source: &'a Unit, target: &'a Unit, aspect: Option<EntryId>) -> Self {
        Self {
            action: Intent::Convert,
            source,
            target,
            aspect,
            to_aspect: aspect,
            is_product: false,
        }
    }

    /// Whether no registered cast is needed: the aspect stays, or there was none.
    pub fn keeps_aspect(&self) -> bool {
        self.aspect.is_none() || self.aspect == self.to_aspect
    }

    /// Whether the terms of the two sides are to be matched with each other.
    pub fn may_pair_off(&self) -> bool {
        self.keeps_aspect() && self.source.is_compound() && self.target.is_compound()
    }

    pub fn empty_plan(&self) -> Plan {
        Plan {
            source: self.source.clone(),
            target: self.target.clone(),
            aspect: self.to_aspect,
            ..Plan::default()
        }
    }

    pub fn ends(&self) -> Box<Ends> {
        let Self {
            action,
            source,
            target,
            aspect,
            to_aspect,
            ..
        } = *self;
        Box::new(Ends {
            action,
            source: source.clone(),
            target: target.clone(),
            aspect,
            to_aspect,
        })
    }

    pub fn no_route(&self) -> RouteError {
        RouteError::NoRoute(self.ends())
    }
}
