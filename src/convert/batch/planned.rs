//! The plan for a column, once its source is known.

use super::differences::{DifferenceHint, marked_request};
use super::error::{BatchError, ColumnDoubt, Contradiction};
use super::stated::{StatedUnit, UnitPlace, UnitSource};
use crate::convert::answer;
use crate::convert::read::Reader;
use crate::convert::request::Request;
use crate::convert::route::Plan;

pub struct Planned {
    pub request: Request,
    pub plan: Plan,
    pub doubts: Vec<ColumnDoubt>,
}

impl Planned {
    pub fn new(reader: &Reader, request: Request) -> Result<Self, BatchError> {
        match answer::plan(reader, &request) {
            Ok(plan) => Ok(Self {
                request,
                plan,
                doubts: Vec::new(),
            }),
            Err(refusal) => Err(BatchError::Refused {
                refusal,
                request: Box::new(request),
            }),
        }
    }

    /// The plan for a column whose heading speaks of differences. What the user says outweighs a
    /// likely hint, and a certain hint outweighs the table's bare unit. Evenly matched, they are
    /// asked about.
    pub fn heeding(
        reader: &Reader,
        request: Request,
        hint: DifferenceHint,
        source: UnitSource,
        column: &str,
    ) -> Result<Self, BatchError> {
        let is_certain = hint == DifferenceHint::Certain;
        let is_from_user = source == UnitSource::User || request.has_aspect();
        let marked = marked_request(reader, &request);
        if is_certain
            && !is_from_user
            && let Some(marked) = marked
        {
            return Self::new(reader, marked);
        }
        let mut planned = Self::new(reader, request)?;
        // A plain factor is the same for points and for their differences.
        if planned
            .plan
            .line()
            .is_some_and(|line| line.offset.is_zero())
        {
            return Ok(planned);
        }
        match marked {
            Some(marked) if is_certain => Err(BatchError::Contradiction(Box::new(Contradiction {
                column: column.into(),
                stated: StatedUnit {
                    text: marked.from,
                    place: UnitPlace::Heading,
                },
                taken: planned.request.from,
            }))),
            Some(marked) if !is_from_user => Err(BatchError::PointsOrDifferences {
                column: column.into(),
                points: planned.request.from,
                differences: marked.from,
            }),
            // `U (dBV)` is a voltage, and no uncertainty.
            None if !is_certain => Ok(planned),
            _ => {
                planned.doubts.push(ColumnDoubt::Differences(column.into()));
                Ok(planned)
            }
        }
    }
}
