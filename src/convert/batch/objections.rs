//! What a table says against the way a column is converted: a refusal if that is plain, and
//! otherwise a doubt.

use std::collections::BTreeSet;

use super::column::{Agreement, PlannedColumn};
use super::differences::is_unit_of_differences;
use super::error::{BatchError, ColumnDoubt, Contradiction};
use super::factor::factor_in;
use super::stated::{self, StatedUnit, UnitPlace, UnitSource};
use super::unit_column::UnitColumn;
use crate::convert::answer::must_be_stated;
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::spell;
use crate::model::{EntryId, Field};
use crate::store::table::TableShape;

impl PlannedColumn {
    /// A `Δ°C` that was meant for one column must not pass unseen for the next, in `°C`.
    pub(super) fn doubt_points(&mut self, reader: &Reader, above: &[StatedUnit]) {
        let stated = above.iter().find_map(|own| reader.first_unit(&own.text));
        let scale = stated.and_then(|unit| unit.lone_scale());
        if is_unit_of_differences(reader, &self.plan.source)
            && scale.is_some_and(|scale| reader.network().differences.scale_for(scale).is_some())
        {
            self.doubts.push(ColumnDoubt::Points(self.name.clone()));
        }
    }

    /// Units that may be another column's are neither taken nor passed over in silence.
    pub(super) fn doubt_unit_column(
        &mut self,
        reader: &Reader,
        shape: &TableShape,
        unit_column: UnitColumn,
        above: &[StatedUnit],
    ) {
        let (UnitColumn::Certain(units) | UnitColumn::Likely(units)) = unit_column;
        let is_taken = self.units_beside == Some(units);
        let is_stated_above = || {
            let mut agreements = above.iter().map(|own| self.agreement(reader, &own.text));
            agreements.any(|agreement| agreement == Agreement::Same)
        };
        let has_other_units = || {
            let mut texts = BTreeSet::from_iter(shape.first_cells(units)).into_iter();
            texts.any(|text| self.agreement(reader, text) == Agreement::Different)
        };
        let is_in_doubt = match unit_column {
            UnitColumn::Certain(_) => is_stated_above() && has_other_units(),
            UnitColumn::Likely(_) if is_taken => true,
            UnitColumn::Likely(_) => {
                self.source == UnitSource::User && !is_stated_above() && has_other_units()
            }
        };
        if is_in_doubt {
            self.doubts.push(ColumnDoubt::UnitColumn {
                column: self.name.clone(),
                units,
                is_taken,
            });
        }
    }

    /// Nothing tells whether the values were multiplied by a heading's factor or are still to be.
    pub(super) fn doubt_factor(&mut self, reader: &Reader, heading: &str, above: &[StatedUnit]) {
        let is_part_of_unit = |own: &StatedUnit| {
            stated::power_and_unit(&own.text).is_some_and(|(_, unit)| stated::is_unit(reader, unit))
        };
        if let Some(factor) = factor_in(heading)
            && !above.iter().any(is_part_of_unit)
        {
            self.doubts.push(ColumnDoubt::Factor {
                column: self.name.clone(),
                factor: factor.into(),
            });
        }
    }

    /// The *gauge* of `Gauge pressure (bar)` qualifies the unit, so the values are not absolute.
    pub(super) fn hold_against_qualifiers(
        &mut self,
        reader: &Reader,
        heading: &str,
    ) -> Result<(), BatchError> {
        let (source, target) = (&self.plan.source, &self.plan.target);
        let is_cast = self.request.action == Intent::Cast;
        let shared_aspect = target.own_aspect().filter(|_| !is_cast);
        let Some(taken_as) = source.own_aspect().or(shared_aspect) else {
            return Ok(());
        };
        let registry = reader.registry();
        let has_qualifier = |own: EntryId| registry[own].texts(Field::Qualifiers).next().is_some();
        let is_at_odds = |text: &String| {
            let aspect = reader.first_unit(text).and_then(|unit| unit.own_aspect());
            aspect.is_some_and(|own| {
                own != taken_as
                    && has_qualifier(own)
                    && (must_be_stated(registry, own) || must_be_stated(registry, taken_as))
            })
        };
        let bare = spell::unit(reader, &source.under(None));
        let words = heading.split(|c: char| !c.is_alphabetic());
        let qualified = words
            .filter(|word| word.chars().count() > 1)
            .map(|word| format!("{bare} {}", word.to_lowercase()))
            .find(is_at_odds);
        let Some(text) = qualified else {
            return Ok(());
        };
        let contradiction = Contradiction {
            column: self.name.clone(),
            stated: StatedUnit {
                text,
                place: UnitPlace::Heading,
            },
            taken: self.request.from.clone(),
        };
        match self.source {
            // In `Gauge reading` the word may mean the instrument.
            UnitSource::User => self.doubts.push(ColumnDoubt::Unit(contradiction)),
            UnitSource::Table(_) => return Err(BatchError::Contradiction(Box::new(contradiction))),
        }
        Ok(())
    }

    /// The row of units and the heading each have their say, by the first unit that they name.
    pub(super) fn hold_against(
        &mut self,
        reader: &Reader,
        above: Vec<StatedUnit>,
    ) -> Result<(), BatchError> {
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
