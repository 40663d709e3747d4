//! Converts one cell: quickly where that is certain to be right, and exactly in any case.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Batch;
use super::column::{Agreement, PlannedColumn};
use super::differences::is_unit_of_differences;
use super::quick::{PlainDecimal, QuickRoute, is_overload};
use super::stated::{self, UnitPlace, UnitSource};
use crate::convert::answer::Refusal;
use crate::convert::note::Note;
use crate::convert::read::{self, LookupError};
use crate::convert::route::{self, ApplyError, Plan};
use crate::convert::syntax::tolerance;
use crate::convert::token::{Token, means_missing};
use crate::convert::unit::Origin;
use crate::number::{DecimalSign, Number, ReadError, read_literal};
use crate::store::table::{
    AddedCell, CellForm, DoubtfulNumber, Misfit, RawRow, TableLayout, is_no_number,
};

/// The most results, and the most units of cells, that are remembered.
const MAX_REMEMBERED: usize = 4096;

pub enum CellOutcome {
    Converted,
    /// The new cell is the old one, as it was written.
    Missing,
    /// An overload code, an infinity or a spreadsheet's error. The new cell is empty.
    Faulty,
    Bad(Box<BadCell>),
}

/// Why a cell has no result.
#[derive(Debug)]
pub enum BadCell {
    Unreadable(LookupError),
    DoubtfulSign(DoubtfulNumber),
    /// Other cells of the column have a unit, and nothing else names one.
    NoUnit(String),
    OwnUnit {
        unit: String,
        refusal: Refusal,
    },
    NoResult(ApplyError),
    /// One value would convert with this warning, which among many would go unseen.
    Doubtful(Note),
    /// A tolerance, or a value in a unit such as Δ°C.
    DifferenceAmongPoints,
    /// The unit of `10 ± 5 mV`, in a column of volts, may be that of the uncertainty alone.
    UnitAfterUncertainty(String),
    ResultIsFill,
    Misfit(Misfit),
}

pub struct CellConverter<'a> {
    batch: &'a Batch<'a>,
    column: &'a PlannedColumn,
    own: CellRoute,
    /// For the units that cells name. None stands for the column's own.
    by_unit: FxHashMap<String, Result<Option<CellRoute>, Refusal>>,
    /// Whether a cell may go without a unit.
    has_unit: bool,
    fill_text: Option<String>,
}

/// How the cells in one unit are converted.
struct CellRoute {
    plan: Plan,
    quick: Option<QuickRoute>,
    takes_tolerances: bool,
    /// The true zero, if there is one that a value can fall below.
    lowest: Option<Number>,
    /// The results that took exact arithmetic, by the text of their value.
    remembered: FxHashMap<String, AddedCell>,
}

impl<'a> CellConverter<'a> {
    pub fn new(batch: &'a Batch<'a>, column: &'a PlannedColumn) -> Self {
        Self {
            batch,
            column,
            own: CellRoute::new(batch, column.plan.clone()),
            by_unit: FxHashMap::default(),
            has_unit: column.source != UnitSource::Table(UnitPlace::Cells),
            fill_text: batch.fill.map(|fill| fill.render(batch.style).text),
        }
    }

    /// `new` keeps its memory from row to row.
    pub fn convert(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        new: &mut AddedCell,
    ) -> CellOutcome {
        new.text.clear();
        new.is_number = true;
        let outcome = self
            .write(layout, row, new)
            .unwrap_or_else(CellOutcome::Bad);
        let outcome = match outcome {
            CellOutcome::Converted if self.fill_text.as_ref() == Some(&new.text) => {
                CellOutcome::Bad(Box::new(BadCell::ResultIsFill))
            }
            other => other,
        };
        match outcome {
            CellOutcome::Converted
                if self.column.marks.has_decimal_comma
                    && (new.is_number || new.text.contains('±')) =>
            {
                new.text = new.text.replace('.', ",")
            }
            CellOutcome::Bad(_) | CellOutcome::Faulty => new.text.clear(),
            _ => {}
        }
        outcome
    }

    fn write(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        new: &mut AddedCell,
    ) -> Result<CellOutcome, Box<BadCell>> {
        if let Some(misfit) = layout.shape.misfit(row) {
            return Err(Box::new(BadCell::Misfit(misfit)));
        }
        let (column, bytes) = (self.column, row.cell(self.column.index));
        if self.has_unit
            && column.units_beside.or(column.signs_beside).is_none()
            && self
                .own
                .write_quickly(bytes, column.marks.decimal_byte(), new)
        {
            return Ok(CellOutcome::Converted);
        }
        let mut written = layout.decode(bytes);
        if !written.is_empty()
            && column
                .signs_beside
                .is_some_and(|signs| row.cell(signs) == b"-")
        {
            written = format!("-{written}").into();
        }
        let beside = column
            .units_beside
            .map(|beside| layout.decode(row.cell(beside)));
        let outcome =
            self.write_text(written.trim(), beside.as_deref().unwrap_or_default(), new)?;
        if matches!(outcome, CellOutcome::Missing) {
            *new = AddedCell {
                is_number: read_literal(&written).is_ok(),
                text: written.into(),
            };
        }
        Ok(outcome)
    }

    fn write_text(
        &mut self,
        text: &str,
        unit_beside: &str,
        new: &mut AddedCell,
    ) -> Result<CellOutcome, Box<BadCell>> {
        let (batch, marks, source) = (self.batch, self.column.marks, &self.column.plan.source);
        let has_levels = source
            .lone_scale()
            .is_some_and(|scale| batch.reader.registry().has_levels(scale));
        if text.is_empty() || (means_missing(text) && !has_levels) {
            return Ok(CellOutcome::Missing);
        }
        if is_no_number(text) && !means_missing(text) {
            return Ok(CellOutcome::Faulty);
        }
        if has_levels || source.origin == Origin::Calendar {
            return self
                .own
                .write_exactly(batch, text, DecimalSign::Unknown, new);
        }
        let size = tolerance(text);
        let (value, unit) = stated::in_cell(size.unwrap_or(text));
        let (value, sign) = match CellForm::of(value) {
            CellForm::Number => (
                marks.with_point(value).map_err(BadCell::DoubtfulSign)?,
                DecimalSign::Point,
            ),
            _ if is_bare_product(value) => return Err(not_a_number(text)),
            _ => (Cow::Borrowed(value), marks.certain_sign()),
        };
        let route = self.route(text, unit, unit_beside)?;
        if size.is_some() {
            return route.write_tolerance(batch, &value, sign, new);
        }
        if sign == DecimalSign::Point && route.write_quickly(value.as_bytes(), Some(b'.'), new) {
            return Ok(CellOutcome::Converted);
        }
        route.write_exactly(batch, &value, sign, new)
    }

    /// `own_unit` stands in the cell itself. Unknown words beside it are taken for remarks.
    fn route(
        &mut self,
        cell: &str,
        own_unit: &str,
        unit_beside: &str,
    ) -> Result<&mut CellRoute, Box<BadCell>> {
        let (batch, column) = (self.batch, self.column);
        let unit = if own_unit.is_empty() {
            unit_beside
        } else {
            own_unit
        };
        if unit.is_empty() {
            return if self.has_unit {
                Ok(&mut self.own)
            } else {
                Err(Box::new(BadCell::NoUnit(cell.into())))
            };
        }
        if !self.by_unit.contains_key(unit) {
            if self.by_unit.len() == MAX_REMEMBERED {
                self.by_unit.clear();
            }
            let route = match column.agreement(batch.reader, unit) {
                Agreement::Same => Ok(None),
                _ => column
                    .plan_from(batch.reader, unit)
                    .map(|plan| Some(CellRoute::new(batch, plan))),
            };
            self.by_unit.insert(unit.into(), route);
        }
        match self.by_unit.get_mut(unit) {
            None | Some(Ok(None)) => Ok(&mut self.own),
            Some(Ok(Some(route)))
                if !column.plan.is_plain_factor()
                    && is_unit_of_differences(batch.reader, &route.plan.source) =>
            {
                Err(Box::new(BadCell::DifferenceAmongPoints))
            }
            Some(Ok(Some(_))) if self.has_unit && !own_unit.is_empty() && has_spread(cell) => {
                Err(Box::new(BadCell::UnitAfterUncertainty(cell.into())))
            }
            Some(Ok(Some(route))) => {
                let is_news = |note: &&Note| note.is_warning() && !column.plan.notes.has_warning();
                let warning = route.plan.notes.iter().find(is_news).cloned();
                warning.map_or(Ok(route), |warning| {
                    Err(Box::new(BadCell::Doubtful(warning)))
                })
            }
            Some(Err(refusal)) if refusal.is_unreadable() && refusal.suggestions.is_empty() => {
                if own_unit.is_empty() && self.has_unit {
                    Ok(&mut self.own)
                } else if own_unit.is_empty() {
                    Err(Box::new(BadCell::NoUnit(cell.into())))
                } else {
                    Err(not_a_number(cell))
                }
            }
            Some(Err(refusal)) => Err(Box::new(BadCell::OwnUnit {
                unit: unit.into(),
                refusal: refusal.clone(),
            })),
        }
    }
}

impl CellRoute {
    fn new(batch: &Batch<'_>, plan: Plan) -> Self {
        let lowest = route::lowest_input(batch.reader.network(), &plan);
        Self {
            quick: QuickRoute::new(batch, &plan, lowest.as_ref()),
            takes_tolerances: plan.is_plain_factor(),
            plan,
            lowest,
            remembered: FxHashMap::default(),
        }
    }

    fn write_quickly(&self, cell: &[u8], point: Option<u8>, new: &mut AddedCell) -> bool {
        let write =
            |quick: &QuickRoute| quick.write(PlainDecimal::read(cell, point)?, &mut new.text);
        self.quick.as_ref().and_then(write).is_some()
    }

    fn write_tolerance(
        &mut self,
        batch: &Batch<'_>,
        size: &str,
        sign: DecimalSign,
        new: &mut AddedCell,
    ) -> Result<CellOutcome, Box<BadCell>> {
        if !self.takes_tolerances {
            return Err(Box::new(BadCell::DifferenceAmongPoints));
        }
        let outcome = self.write_exactly(batch, size, sign, new)?;
        new.text.insert(0, '±');
        new.is_number = false;
        Ok(outcome)
    }

    fn write_exactly(
        &mut self,
        batch: &Batch<'_>,
        text: &str,
        sign: DecimalSign,
        new: &mut AddedCell,
    ) -> Result<CellOutcome, Box<BadCell>> {
        if let Some(known) = self.remembered.get(text) {
            new.clone_from(known);
            return Ok(CellOutcome::Converted);
        }
        let (registry, plan) = (batch.reader.registry(), &self.plan);
        let token = read::token(registry, text, &plan.source, sign).map_err(BadCell::Unreadable)?;
        if token == Token::Fill || token.is_fill_value(batch.fill) {
            return Ok(CellOutcome::Missing);
        }
        if token
            .number()
            .is_some_and(|value| is_overload(value.to_f64()))
        {
            return Ok(CellOutcome::Faulty);
        }
        let is_too_low = token
            .number()
            .zip(self.lowest.as_ref())
            .is_some_and(|(value, lowest)| value.compare(lowest).is_lt());
        let below_zero = || route::below_zero(batch.reader.network(), plan, &token);
        if let Some(warning) = read::range_warning(registry, &token, &plan.source)
            .or_else(|| is_too_low.then(below_zero)?)
        {
            return Err(Box::new(BadCell::Doubtful(warning)));
        }
        let result = route::apply_in_full(registry, plan, &token).map_err(BadCell::NoResult)?;
        new.text = result.display(batch.style, str::to_owned);
        new.is_number = matches!(result, Token::Number(..)) && result.uncertainty().is_empty();
        if self.remembered.len() < MAX_REMEMBERED {
            self.remembered.insert(text.into(), new.clone());
        }
        Ok(CellOutcome::Converted)
    }
}

/// In a cell, `2x10` is a size or a count of packs. Only a power of ten or π may multiply.
fn is_bare_product(value: &str) -> bool {
    value
        .split_once(['x', '×', '*', '·'])
        .is_some_and(|(_, factor)| {
            let has_exponent = factor.trim_start().strip_prefix("10").is_some_and(|rest| {
                rest.starts_with(|c: char| !c.is_ascii_digit() && !" .,".contains(c))
            });
            !has_exponent
                && !factor.starts_with('*')
                && !value.contains('π')
                && !value.contains("pi")
        })
}

fn has_spread(cell: &str) -> bool {
    tolerance(cell).is_none() && ["±", "+/-", "+-"].iter().any(|sign| cell.contains(sign))
}

fn not_a_number(cell: &str) -> Box<BadCell> {
    Box::new(BadCell::Unreadable(ReadError::not_a_number(cell).into()))
}
