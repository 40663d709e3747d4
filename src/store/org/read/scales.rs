//! How the rows of units and scales become references and scales.
//!
//! The tables place each scale in a system, where the concept layout places its reference. So a
//! unit takes the placement of its first scale whose size is known, and its other scales state
//! their own.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::labels::{RowFields, prefix_factor};
use super::prefixed::{self, Prefixing};
use super::{RowRecords, mappings};
use crate::formula::{Template, constant};
use crate::model::{EntryId, Field, Kind, Uid, Value};
use crate::number::Number;
use crate::store::Layout;
use crate::store::org::python;
use crate::store::org::table::{StoredRow, Tables};
use crate::store::row::Row;
use crate::store::table_name::TableName;

/// Under this name a scale keeps those of its pairs with aspects that say more than that.
pub const PAIRS_CELL: &str = "aspectscales";

pub struct ScaleReader<'a> {
    tables: &'a Tables,
    layout: Layout,
    /// As a numerator and a denominator, by the prefix's id.
    prefix_factors: FxHashMap<&'a str, Value>,
    /// In the layout of 2026, by the scale's id.
    prefixings: FxHashMap<&'a str, Prefixing<'a>>,
}

/// A scale's place in a system.
struct PlacedScale {
    fields: RowFields,
    states_size: bool,
}

struct WrapBounds {
    numbers: [Number; 2],
    texts: [Value; 2],
}

/// What the units take from their scales, by each unit's id.
#[derive(Default)]
struct Inherited<'a> {
    placements: FxHashMap<&'a str, RowFields>,
    recognising_systems: FxHashMap<&'a str, Option<Uid>>,
}

impl<'a> ScaleReader<'a> {
    pub fn new(tables: &'a Tables, layout: Layout) -> Self {
        let factor = |row: &'a Row| Some((row.id()?, Value::from_fraction(&prefix_factor(row)?)?));
        Self {
            tables,
            layout,
            prefixings: if layout == Layout::Org2026 {
                prefixed::find(tables)
            } else {
                FxHashMap::default()
            },
            prefix_factors: tables[TableName::Prefixes]
                .cells()
                .filter_map(factor)
                .collect(),
        }
    }

    /// The scale whose row places a unit in a system.
    pub fn placing_scale(&self, unit: &str) -> Option<EntryId> {
        let mut rows = self.tables[TableName::Scales].rows.iter();
        let places = |row: &Row| {
            row.text("unit_id") == Some(unit)
                && self.placement(row).is_some_and(|own| own.states_size)
        };
        rows.find(|row| places(&row.cells)).map(|row| row.slot)
    }

    pub(super) fn references_and_scales(&self) -> (RowRecords, RowRecords) {
        let (pairs, ranges) = (self.pairs_by_scale(), self.wrapped_ranges());
        let (mut inherited, mut scales) = (Inherited::default(), RowRecords::new());
        for row in &self.tables[TableName::Scales].rows {
            let (cells, id) = (&row.cells, row.cells.id().unwrap_or_default());
            let pairs = pairs.get(id).map_or(&[][..], Vec::as_slice);
            let mut fields = self.scale(row, pairs, ranges.get(id));
            self.place(cells, &mut fields, &mut inherited);
            scales.push((
                row.slot,
                fields.into_record_keeping(Kind::Scale, with_pairs(cells, pairs)),
            ));
        }
        let reference = |row: &Arc<StoredRow>| {
            let (id, mut fields) = (row.cells.id().unwrap_or_default(), RowFields::named(row));
            fields.append(inherited.placements.remove(id).unwrap_or_default());
            fields.put_link(
                Field::RecognisedBy,
                inherited.recognising_systems.remove(id).flatten(),
            );
            fields.into_record(Kind::Reference, row)
        };
        (
            self.tables[TableName::Units]
                .rows
                .iter()
                .map(reference)
                .collect(),
            scales,
        )
    }

    fn scale(&self, row: &StoredRow, pairs: &[&Row], wrapped_range: Option<&Value>) -> RowFields {
        let (tables, cells) = (self.tables, &*row.cells);
        let mut fields = RowFields::identified(row);
        fields.put_text(Field::Name, cells.text("name"));
        fields.put_text(Field::Symbol, cells.text("symbol"));
        fields.put_link(
            Field::Reference,
            tables.link(cells, "unit_id", TableName::Units),
        );
        let scale_type = cells.text("type").map(|word| match word {
            "bounded_interval" => "bounded",
            "prefixed_ratio" => "ratio",
            other => other,
        });
        fields.put(Field::ScaleType, scale_type.map(Value::text));
        let aspects = pairs
            .iter()
            .filter_map(|pair| tables.link(pair, "aspect_id", TableName::Aspects));
        let aspects: Vec<_> = aspects.map(Value::Uid).collect();
        fields.put(
            Field::Aspects,
            (!aspects.is_empty()).then_some(Value::List(aspects)),
        );
        let bounds = ["ref_point_l", "ref_point_h"].map(|own| cells.text(own).map(python::bound));
        let range = match bounds {
            [Some(low), Some(high)] => Some(Value::List(vec![Value::text(low), Value::text(high)])),
            _ => wrapped_range
                .filter(|_| scale_type == Some("bounded"))
                .cloned(),
        };
        fields.put(Field::Range, range);
        let points = ["bi_point_l", "bi_point_h"].map(|column| self.point(cells, column));
        if points != [None; 2] {
            let words = points.map(|own| Value::text(own.unwrap_or_default()));
            fields.put(Field::RangePoints, Some(Value::List(words.into())));
        }
        fields.put_text(
            Field::Zero,
            cells.text("ref_point").or(self.point(cells, "in_point")),
        );
        fields.put_sources(cells);
        fields
    }

    /// Puts a scale's placement among its own fields, or leaves it to its unit.
    fn place(&self, scale: &'a Row, fields: &mut RowFields, inherited: &mut Inherited<'a>) {
        let unit = scale.text("unit_id").unwrap_or_default();
        let system = || self.tables.link(scale, "system_id", TableName::Systems);
        let mut systematic = Field::Systematic;
        match self.placement(scale) {
            Some(first) if first.states_size && !inherited.placements.contains_key(unit) => {
                inherited.placements.insert(unit, first.fields);
            }
            Some(own) => {
                systematic = Field::SystematicInSystem;
                fields.append(own.fields);
            }
            None => {
                _ = inherited
                    .recognising_systems
                    .entry(unit)
                    .or_insert_with(system)
            }
        }
        fields.put_flag(systematic, self.is_systematic(scale));
        if scale.text("system_dimensions_id").is_none() {
            fields.put_link(Field::RecognisedBy, system());
        }
    }

    fn placement(&self, scale: &Row) -> Option<PlacedScale> {
        let tables = self.tables;
        let dimensions = &tables
            .follow(scale, "system_dimensions_id", TableName::Dimensions)?
            .cells;
        let mut fields = RowFields::default();
        fields.put_link(
            Field::System,
            Some(tables.link(dimensions, "formal_system_id", TableName::Systems)?),
        );
        fields.put(
            Field::Dimensions,
            Some(Value::text(dimensions.text("exponents")?)),
        );
        let (root, factor) = match scale.id().and_then(|id| self.prefixings.get(id)) {
            Some(Prefixing { root, factor }) => (Some(*root), Some(factor)),
            None => (
                tables
                    .follow(scale, "root_scale_id", TableName::Scales)
                    .map(|row| &*row.cells),
                scale
                    .text("prefix_id")
                    .and_then(|id| self.prefix_factors.get(id)),
            ),
        };
        let size = match root {
            _ if self.is_coherent(scale) => Value::from_fraction(&Number::one()),
            Some(root) if self.is_coherent(root) => factor.cloned(),
            _ => None,
        };
        let states_size = size.is_some();
        fields.put(Field::Prefix, size);
        if let Some(root) = root.and_then(|root| tables.link(root, "unit_id", TableName::Units)) {
            fields.put_link(Field::PrefixedRoot, Some(root));
            fields.put(Field::PrefixedFactor, factor.cloned());
        }
        fields.put_flag(Field::Special, scale.is("is_special"));
        Some(PlacedScale {
            fields,
            states_size,
        })
    }

    /// Whether compound expressions resolve to the scale. The layout of 2026 flags every scale that
    /// is made of base units, the radian among them, and names the one in the row of dimensions.
    fn is_systematic(&self, scale: &Row) -> bool {
        let dimensions = self
            .tables
            .follow(scale, "system_dimensions_id", TableName::Dimensions);
        let named = dimensions.and_then(|row| {
            self.tables
                .follow(&row.cells, "systematic_scale_id", TableName::Scales)
        });
        match named {
            Some(named) if self.layout == Layout::Org2026 => named.cells.id() == scale.id(),
            _ => scale.is("is_systematic"),
        }
    }

    fn is_coherent(&self, scale: &Row) -> bool {
        ["is_systematic", "is_special", "is_augmented"]
            .iter()
            .any(|flag| scale.is(flag))
            || self.layout == Layout::Org2026 && self.is_systematic(scale)
    }

    /// What a zero or a bound stands for.
    fn point<'r>(&'r self, scale: &'r Row, column: &str) -> Option<&'r str> {
        let name = self
            .tables
            .follow(scale, column, TableName::Points)
            .and_then(|row| row.cells.text("name"));
        name.filter(|name| !name.is_empty()).or(scale.text(column))
    }

    fn pairs_by_scale(&self) -> FxHashMap<&'a str, Vec<&'a Row>> {
        let mut pairs = FxHashMap::<_, Vec<_>>::default();
        for pair in self.tables[TableName::AspectScales].cells() {
            if let Some(scale) = pair.text("scale_id") {
                pairs.entry(scale).or_default().push(pair);
            }
        }
        pairs
    }

    /// The layout of 2026 has the bounds of a scale as numbers only where something wraps onto it.
    /// Those that most rows give are taken, so that a wrong row is the one reported.
    fn wrapped_ranges(&self) -> FxHashMap<&'a str, Value> {
        let mut votes = FxHashMap::<&str, Vec<WrapBounds>>::default();
        let rows = [TableName::Conversions, TableName::Casts].map(|name| self.tables[name].cells());
        for row in rows
            .into_iter()
            .flatten()
            .filter(|_| self.layout == Layout::Org2026)
        {
            if row
                .text("parameters")
                .is_some_and(|own| own.contains("y_lb"))
                && let Some(source) = mappings::source(self.tables, row)
                && source.template() == Some(Template::Bounded)
                && let [Some(low), Some(high)] = ["y_lb", "y_ub"].map(|name| source.parameter(name))
                && let (Ok(from), Ok(to), Some(scale)) =
                    (constant(low), constant(high), row.text("dst_scale_id"))
            {
                votes.entry(scale).or_default().push(WrapBounds {
                    numbers: [from, to],
                    texts: [low, high].map(|text| Value::text(text.trim_start_matches('+'))),
                });
            }
        }
        let winner = |(scale, mut votes): (&'a str, Vec<WrapBounds>)| {
            const MAX_VOTES: usize = 64;
            votes.truncate(MAX_VOTES);
            let support = |own: &&WrapBounds| {
                votes
                    .iter()
                    .filter(|other| other.numbers == own.numbers)
                    .count()
            };
            Some((
                scale,
                Value::List(votes.iter().rev().max_by_key(support)?.texts.to_vec()),
            ))
        };
        votes.into_iter().filter_map(winner).collect()
    }
}

fn with_pairs(scale: &Arc<Row>, pairs: &[&Row]) -> Arc<Row> {
    let says_more = |(column, cell): (&str, &Json)| {
        !column.ends_with("_id")
            && !cell.is_null()
            && cell != ""
            && *cell != Json::Array(Vec::new())
    };
    let telling = pairs.iter().filter(|pair| pair.cells().any(says_more));
    let telling: Vec<_> = telling.map(|pair| pair.to_json()).collect();
    if telling.is_empty() {
        return scale.clone();
    }
    let mut row = Row::clone(scale);
    row.set(PAIRS_CELL, telling);
    Arc::new(row)
}
