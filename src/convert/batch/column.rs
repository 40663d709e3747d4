//! Which column is converted, and from what unit.

use super::differences::{self, is_unit_of_differences};
use super::error::{BatchError, ColumnDoubt, Contradiction};
use super::hint::DifferenceHint;
use super::planned::Planned;
use super::stated::{self, StatedUnit, UnitPlace, UnitSource};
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
        let units_beside =
            stated::column_of_units(reader, shape, index).filter(|_| !order.ignores_stated_unit);
        let in_cells = || stated::in_cells(reader, shape, index, units_beside);
        let (request, source) = if order.request.from.trim().is_empty() {
            let stated = above.iter().cloned().chain(in_cells().next());
            let unit = stated_source(reader, &order.request, stated)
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
        if hint.is_none() && column.takes_points_for_differences(reader, &above) {
            column.doubts.push(ColumnDoubt::Points(column.name.clone()));
        }
        column.hold_against(reader, above)?;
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

    /// A `Δ°C` that was meant for one column must not pass unseen for the next, in `°C`.
    fn takes_points_for_differences(&self, reader: &Reader, above: &[StatedUnit]) -> bool {
        let stated = above.iter().find_map(|own| reader.first_unit(&own.text));
        let scale = stated.and_then(|unit| unit.lone_scale());
        is_unit_of_differences(reader, &self.plan.source)
            && scale.is_some_and(|scale| reader.network().differences.scale_for(scale).is_some())
    }

    /// A column in `10³ Pa` is one in kPa.
    fn agrees_after_scaling(&self, power: &str, plan: &Plan) -> bool {
        let power = read_number(power, DecimalSign::Point);
        match (power, plan.line(), self.plan.line()) {
            (Ok(power), Some(line), Some(own)) => Affine::scaling(power).then(&line).equals(&own),
            _ => false,
        }
    }

    /// The row of units and the heading each have their say, by the first unit that they name.
    fn hold_against(&mut self, reader: &Reader, above: Vec<StatedUnit>) -> Result<(), BatchError> {
        let judged: Vec<_> = above
            .into_iter()
            .map(|stated| (self.agreement(reader, &stated.text), stated))
            .collect();
        for is_heading in [false, true] {
            let own = || {
                judged
                    .iter()
                    .filter(|(_, stated)| (stated.place != UnitPlace::UnitsRow) == is_heading)
            };
            let of_its_kind = own()
                .find(|(agreement, _)| matches!(agreement, Agreement::Same | Agreement::Different));
            let is_firm = |stated: &StatedUnit| stated.place != UnitPlace::EndOfHeading;
            let of_another_kind = || {
                own().find(|(agreement, stated)| {
                    *agreement == Agreement::OfAnotherKind && is_firm(stated)
                })
            };
            let Some((agreement, stated)) = of_its_kind.or_else(of_another_kind) else {
                continue;
            };
            let contradiction = Contradiction {
                column: self.name.clone(),
                stated: stated.clone(),
                taken: self.request.from.clone(),
            };
            match agreement {
                Agreement::Same => {}
                Agreement::Different if is_firm(stated) => {
                    return Err(BatchError::Contradiction(Box::new(contradiction)));
                }
                // The A of `Temp (A)` may be a channel.
                _ => self.doubts.push(ColumnDoubt::Unit(contradiction)),
            }
        }
        Ok(())
    }
}

/// How well a text serves as the source of a request, from the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SourceFit {
    Converts,
    HasOffers,
    IsUnit,
}

/// The first of those that fit best.
fn stated_source(
    reader: &Reader,
    request: &Request,
    stated: impl Iterator<Item = StatedUnit>,
) -> Option<StatedUnit> {
    let fit = |unit: &StatedUnit| {
        let is_loose = unit.place == UnitPlace::EndOfHeading;
        match answer::plan(reader, &with_source(request, &unit.text)) {
            _ if is_loose && unit.text.chars().count() == 1 => None,
            Ok(_) => Some(SourceFit::Converts),
            Err(refusal) if !refusal.suggestions.is_empty() => Some(SourceFit::HasOffers),
            Err(_) => {
                (!is_loose && stated::is_unit(reader, &unit.text)).then_some(SourceFit::IsUnit)
            }
        }
    };
    let mut fitting: Vec<_> = stated
        .filter_map(|unit| Some((fit(&unit)?, unit)))
        .collect();
    // `T (°C) (K)` is in K, even if K raises a question and °C would not.
    let is_in_heading = |unit: &StatedUnit| unit.place == UnitPlace::Heading;
    let last_word = fitting.iter().position(|(fit, unit)| {
        *fit == SourceFit::HasOffers && is_in_heading(unit) && stated::is_unit(reader, &unit.text)
    });
    if let Some(last_word) = last_word {
        let mut others = fitting.split_off(last_word + 1);
        others.retain(|(_, unit)| unit.place == UnitPlace::Cells);
        fitting.extend(others);
    }
    let best = fitting.into_iter().min_by_key(|(fit, _)| *fit);
    best.map(|(_, unit)| unit)
}

fn with_source(request: &Request, unit: &str) -> Request {
    Request {
        from: unit.into(),
        ..request.clone()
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
