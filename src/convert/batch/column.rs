//! Which column is converted, and from what unit.

use super::differences::{self, is_unit_of_differences};
use super::error::{BatchError, ColumnDoubt};
use super::hint::DifferenceHint;
use super::planned::Planned;
use super::source::{may_serve, stated_source, with_source};
use super::stated::{self, StatedUnit, UnitSource};
use super::unit_column::UnitColumn;
use crate::convert::answer::{self, Refusal};
use crate::convert::read::{Preference, Reader};
use crate::convert::request::{Request, UnitSyntax};
use crate::convert::route::Plan;
use crate::convert::spell;
use crate::convert::unit::Unit;
use crate::formula::Affine;
use crate::number::script::lowered;
use crate::number::{DecimalSign, read_number};
use crate::store::table::{ColumnChoice, NumberMarks, TableLayout, column_names};

/// What the user asks of one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnOrder {
    pub column: ColumnChoice,
    /// Without a source, the unit is the one that the table states.
    pub request: Request,
    /// Whether a unit in the heading or in the row of units is passed over.
    pub ignores_stated_unit: bool,
}

#[derive(Clone, Debug)]
pub struct PlannedColumn {
    pub index: usize,
    /// The heading, or else the column's number in words.
    pub name: String,
    /// With the unit that is converted from.
    pub request: Request,
    pub plan: Plan,
    pub source: UnitSource,
    pub doubts: Vec<ColumnDoubt>,
    pub marks: NumberMarks,
    /// The column that holds the unit of each value.
    pub(super) units_beside: Option<usize>,
    /// The column that holds the sign of each value.
    pub(super) signs_beside: Option<usize>,
    heading: String,
}

/// How a unit that a table states stands to the one that a column is converted from.
#[derive(PartialEq, Eq)]
pub(super) enum Agreement {
    Same,
    /// It converts to the same target, with other results.
    Different,
    OfAnotherKind,
    NoUnit,
}

impl PlannedColumn {
    pub fn new(
        reader: &Reader,
        layout: &TableLayout,
        order: &ColumnOrder,
    ) -> Result<Self, BatchError> {
        let shape = &layout.shape;
        let index = order
            .column
            .find(&shape.headings)
            .map_err(BatchError::Column)?;
        let name = column_names(&shape.headings).swap_remove(index);
        let above = if order.ignores_stated_unit {
            Vec::new()
        } else {
            stated::above_column(shape, index)
        };
        let unit_column =
            UnitColumn::of(reader, shape, index).filter(|_| !order.ignores_stated_unit);
        let is_source_open = order.request.from.trim().is_empty();
        let serves = |unit: &StatedUnit| may_serve(reader, &order.request, unit);
        let units_beside = match unit_column {
            Some(UnitColumn::Certain(units)) => Some(units),
            Some(UnitColumn::Likely(units)) if is_source_open && !above.iter().any(serves) => {
                let first = stated::in_cells(reader, shape, index, Some(units)).next();
                let is_of_use =
                    stated::has_bare_cells(shape, index) && first.as_ref().is_some_and(serves);
                is_of_use.then_some(units)
            }
            _ => None,
        };
        let in_cells = || stated::in_cells(reader, shape, index, units_beside);
        let (request, source) = if is_source_open {
            let has_bare_cells = units_beside.is_none() && stated::has_bare_cells(shape, index);
            let in_cell = in_cells().next();
            let unit = stated_source(reader, &order.request, &above, in_cell, has_bare_cells)
                .ok_or_else(|| BatchError::NoUnit(name.clone()))?;
            (
                with_source(&order.request, &unit.text),
                UnitSource::Table(unit.place),
            )
        } else {
            (order.request.clone(), UnitSource::User)
        };
        let hint = DifferenceHint::of_column(shape, index).filter(|_| !order.ignores_stated_unit);
        let Planned {
            request,
            plan,
            doubts,
        } = match hint {
            Some(hint) => Planned::heeding(reader, request, hint, source, in_cells(), &name)?,
            None => Planned::new(reader, request, &name)?,
        };
        let marks = layout.marks(index);
        let heading = shape.headings[index].clone();
        let mut column = Self {
            index,
            name,
            request,
            plan,
            source,
            doubts,
            marks,
            units_beside,
            signs_beside: shape.column_of_signs(index),
            heading,
        };
        if !order.ignores_stated_unit {
            if hint.is_none() {
                column.doubt_points(reader, &above);
            }
            if let Some(units) = unit_column {
                column.doubt_unit_column(reader, shape, units, &above);
            }
            for heading in shape.headings_over(index) {
                column.doubt_factor(reader, heading, &above);
                column.hold_against_qualifiers(reader, heading)?;
            }
            column.hold_against(reader, above)?;
        }
        match marks.open_question(shape, index) {
            Some(number) => Err(BatchError::Doubtful(number)),
            None => Ok(column),
        }
    }

    pub fn new_heading(&self, reader: &Reader) -> String {
        format!(
            "{} ({})",
            self.heading.replace(['\r', '\n'], " "),
            self.new_unit(reader)
        )
    }

    pub fn target(&self, reader: &Reader) -> String {
        if self.request.syntax.is_ordinary() && spell::can_spell(&self.plan.target) {
            spell::unit(reader, &self.plan.target)
        } else {
            self.request.to.trim().into()
        }
    }

    /// The target in ASCII, which is the same in every encoding.
    pub fn new_unit(&self, reader: &Reader) -> String {
        let plain = |c: char| match c {
            '°' => "deg".into(),
            '\u{b5}' => "u".into(),
            '\u{3a9}' => "ohm".into(),
            '·' => ".".into(),
            'Δ' => "delta_".into(),
            c => lowered(c).unwrap_or(c).to_string(),
        };
        self.target(reader).chars().map(plain).collect()
    }

    /// The plan from another unit to this column's target. Among differences, °F is one too.
    pub(super) fn plan_from(&self, reader: &Reader, unit: &str) -> Result<Plan, Refusal> {
        let is_difference = is_unit_of_differences(reader, &self.plan.source);
        let mut request = self.request.clone();
        if self.syntax_of(reader, unit) != request.syntax {
            request.syntax = UnitSyntax::Ordinary;
            request.to = spell::explicit(reader, &self.plan.target);
        }
        let plan = |unit: &str| answer::plan(reader, &with_source(&request, unit));
        match is_difference.then(|| plan(&differences::marked(unit))) {
            Some(Ok(plan)) => Ok(plan),
            _ => plan(unit),
        }
    }

    /// A table may write `°C` though the request is in UCUM.
    fn syntax_of(&self, reader: &Reader, unit: &str) -> UnitSyntax {
        match self.request.syntax {
            UnitSyntax::Ucum if reader.first_unit_in(UnitSyntax::Ucum, unit).is_some() => {
                UnitSyntax::Ucum
            }
            _ => UnitSyntax::Ordinary,
        }
    }

    pub(super) fn agreement(&self, reader: &Reader, unit: &str) -> Agreement {
        if let Some((power, bare)) = stated::power_and_unit(unit)
            && let Ok(plan) = self.plan_from(reader, bare)
        {
            return if self.agrees_after_scaling(power, &plan) {
                Agreement::Same
            } else {
                Agreement::Different
            };
        }
        let syntax = self.syntax_of(reader, unit);
        let readings = reader
            .units_in(syntax, unit, Preference::Points)
            .unwrap_or_default();
        if readings
            .iter()
            .any(|reading| is_written_alike(reader, reading, &self.plan.source))
        {
            return Agreement::Same;
        }
        let plans = match self.plan_from(reader, unit) {
            Ok(plan) => vec![plan],
            Err(refusal) => refusal
                .suggestions
                .into_iter()
                .map(|offer| offer.answer.plan)
                .collect(),
        };
        let differences = &reader.network().differences;
        // K to Δ°C leaves a number as it is, but that does not make a column in K one in °C.
        let agrees = |plan: &Plan| {
            plan.agrees_with(&self.plan)
                && differences.is_unit(&plan.target) == differences.is_unit(&self.plan.target)
        };
        if plans.iter().any(agrees) {
            Agreement::Same
        } else if !plans.is_empty() {
            Agreement::Different
        } else if readings.is_empty() {
            Agreement::NoUnit
        } else {
            Agreement::OfAnotherKind
        }
    }

    /// A column in `10³ Pa` is one in kPa.
    fn agrees_after_scaling(&self, power: &str, plan: &Plan) -> bool {
        let power = read_number(power, DecimalSign::Point);
        match (power, plan.line(), self.plan.line()) {
            (Ok(power), Some(line), Some(own)) => Affine::scaling(power).then(&line).equals(&own),
            _ => false,
        }
    }
}

/// A table writes `°C` for a difference too, and `psi` for a gauge pressure, but never `Δ°C` for a
/// point.
fn is_written_alike(reader: &Reader, stated: &Unit, source: &Unit) -> bool {
    if is_unit_of_differences(reader, stated) && !is_unit_of_differences(reader, source) {
        return false;
    }
    let references = |unit: &Unit| {
        let reference = |scale| reader.registry().label_bearer(scale);
        unit.terms
            .iter()
            .map(|term| {
                (
                    term.scale().and_then(reference),
                    term.prefix.clone(),
                    term.exponent,
                )
            })
            .collect::<Vec<_>>()
    };
    let aspects = stated.own_aspect().zip(source.own_aspect());
    references(stated) == references(source) && aspects.is_none_or(|(own, theirs)| own == theirs)
}
