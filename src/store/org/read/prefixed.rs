//! Prefixed scales in the layout of 2026, which has no table of prefixes.
//!
//! It gives the kilometre a conversion to the metre under each aspect that someone has listed. A
//! prefix holds under every aspect, so a scale is read as a prefixed form of another where its symbol
//! is a prefix and that one's symbol, and every conversion between the two has that prefix's factor.

use rustc_hash::FxHashMap;

use super::mappings;
use crate::formula::constant;
use crate::model::{Field, Kind, Value};
use crate::number::Number;
use crate::sorting::Arrange;
use crate::store::embedded;
use crate::store::org::table::Tables;
use crate::store::row::Row;
use crate::store::table_name::TableName;

pub struct Prefixing<'a> {
    pub root: &'a Row,
    /// As a numerator and a denominator.
    pub factor: Value,
}

/// By the id of the prefixed scale.
pub fn find(tables: &Tables) -> FxHashMap<&str, Prefixing<'_>> {
    let prefixes = prefixes();
    let labelled: FxHashMap<_, _> = tables[TableName::Scales]
        .cells()
        .filter_map(|row| labelled(tables, row))
        .collect();
    let mut factors = FxHashMap::default();
    // For each pair of a scale and its root, the prefix's factor unless a conversion is at odds with it.
    let mut pairs = FxHashMap::<[&str; 2], Option<&Number>>::default();
    for row in tables[TableName::Conversions].cells() {
        let [Some(from), Some(to)] = ["src_scale_id", "dst_scale_id"].map(|own| row.text(own))
        else {
            continue;
        };
        for (pair, is_upward) in [([from, to], false), ([to, from], true)] {
            let [Some((_, own)), Some((_, root))] = pair.map(|id| labelled.get(id)) else {
                break;
            };
            let Some(prefix) = own.strip_suffix(root).and_then(|start| prefixes.get(start)) else {
                continue;
            };
            let written = [row.text("function_id"), row.text("parameters")];
            let factor: &Option<Number> = factors
                .entry(written)
                .or_insert_with(|| plain_factor(tables, row));
            let agrees = factor.as_ref().is_some_and(|own| {
                if is_upward {
                    (own * prefix).is_one()
                } else {
                    own == prefix
                }
            });
            pairs
                .entry(pair)
                .or_insert(Some(prefix))
                .take_if(|_| !agrees);
        }
    }
    let mut pairs: Vec<_> = pairs
        .into_iter()
        .filter_map(|(pair, factor)| Some((pair, factor?)))
        .collect();
    // Of two roots, the one with the lower id is taken.
    pairs.arrange_by_key(|([_, root], _)| std::cmp::Reverse((root.len(), *root)));
    let prefixing = |([own, root], factor): ([_; 2], _)| {
        let (root, _) = labelled[root];
        Some((
            own,
            Prefixing {
                root,
                factor: Value::from_fraction(factor)?,
            },
        ))
    };
    pairs.into_iter().filter_map(prefixing).collect()
}

/// A ratio scale's id, with its row and its unit's symbol.
fn labelled<'a>(tables: &'a Tables, scale: &'a Row) -> Option<(&'a str, (&'a Row, &'a str))> {
    let symbol = tables
        .follow(scale, "unit_id", TableName::Units)?
        .cells
        .text("symbol")?;
    let is_plain = scale.text("type") == Some("ratio") && !symbol.is_empty();
    is_plain.then_some((scale.id()?, (scale, symbol)))
}

fn plain_factor(tables: &Tables, row: &Row) -> Option<Number> {
    let function = mappings::source(tables, row)?.compile().ok()?;
    let line = function.line().filter(|line| line.offset.is_zero())?;
    Some(line.factor.clone())
}

/// The built-in ones, by each of their symbols.
fn prefixes() -> FxHashMap<&'static str, Number> {
    let mut prefixes = FxHashMap::default();
    for prefix in embedded::standard_tables()
        .iter()
        .filter(|own| own.kind() == Kind::Prefix)
    {
        if let Ok(factor) = constant(prefix.text(Field::Factor)) {
            let symbols = prefix
                .texts(Field::Symbols)
                .chain([prefix.text(Field::Symbol)]);
            prefixes.extend(symbols.map(|symbol| (symbol, factor.clone())));
        }
    }
    // The micro sign and the Greek letter look alike.
    if let Some(micro) = prefixes.get("\u{b5}").or(prefixes.get("\u{3bc}")).cloned() {
        prefixes.extend([("\u{b5}", micro.clone()), ("\u{3bc}", micro)]);
    }
    prefixes
}
