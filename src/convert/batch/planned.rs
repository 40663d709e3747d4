//! The plan for a column, once its source is known.

use super::differences::{is_unit_of_differences, marked_request};
use super::error::{BatchError, ColumnDoubt, Contradiction};
use super::hint::DifferenceHint;
use super::source::with_source;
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
    pub fn new(reader: &Reader, request: Request, column: &str) -> Result<Self, BatchError> {
        match answer::plan(reader, &request) {
            Ok(plan) => Ok(Self {
                request,
                plan,
                doubts: Vec::new(),
            }),
            Err(refusal) => Err(BatchError::Refused {
                column: column.into(),
                refusal,
                request: Box::new(request),
            }),
        }
    }

    /// The plan for a column whose heading speaks of differences. A Δ outweighs the table's bare
    /// unit, and the user's unit outweighs a mere word. Evenly matched, they are asked about.
    pub fn heeding(
        reader: &Reader,
        request: Request,
        hint: DifferenceHint,
        source: UnitSource,
        mut in_cells: impl Iterator<Item = StatedUnit>,
        column: &str,
    ) -> Result<Self, BatchError> {
        let is_certain = hint >= DifferenceHint::Delta;
        let is_from_user = source == UnitSource::User || request.has_aspect();
        let marked = marked_request(reader, &request);
        let target = reader.first_unit_in(request.syntax, &request.to);
        let asks_for_differences = target.is_some_and(|own| is_unit_of_differences(reader, &own));
        if (is_certain || asks_for_differences)
            && !is_from_user
            && let Some(marked) = marked
        {
            return Self::new(reader, marked, column);
        }
        let mut planned = Self::new(reader, request, column)?;
        // From °C to °C nothing is at stake, unless a cell is in °F.
        let has_offset = |unit: StatedUnit| {
            let request = with_source(&planned.request, &unit.text);
            answer::plan(reader, &request).is_ok_and(|plan| !plan.is_plain_factor())
        };
        let has_cells_at_stake = marked.is_some() && in_cells.any(has_offset);
        if planned.plan.is_plain_factor() && !has_cells_at_stake {
            return Ok(planned);
        }
        match marked {
            Some(marked) if is_certain => Err(BatchError::Contradiction(Box::new(Contradiction {
                column: column.into(),
                stated: StatedUnit {
                    text: marked.from,
                    place: match hint {
                        DifferenceHint::Tolerances => UnitPlace::Cells,
                        _ => UnitPlace::Heading,
                    },
                },
                taken: planned.request.from,
            }))),
            Some(marked) if !is_from_user => Err(BatchError::PointsOrDifferences {
                column: column.into(),
                points: planned.request.from,
                differences: marked.from,
            }),
            None if hint == DifferenceHint::LetterU => Ok(planned),
            marked => {
                planned.doubts.push(ColumnDoubt::Differences {
                    column: column.into(),
                    unit: marked.map(|request| request.from),
                });
                Ok(planned)
            }
        }
    }
}
