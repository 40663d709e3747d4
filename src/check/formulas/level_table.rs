//! A table of levels that is incomplete, out of order or not one-to-one.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{FormulaFault, TableFault};
use crate::check::rule::Rule;
use crate::formula::Shape;
use crate::model::{EntryId, Field, Mapping, Registry, ScaleType};
use crate::sorting::Arrange;

pub const RULE: Rule = Rule::error(
    "level-table",
    "A table of levels does not fit its scales",
    "The table of a conversion must give each level of the source a different level of the \
     target, and between ordinal scales must keep their order. A cast may merge levels.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

/// A level of the source, and what it becomes.
type LevelPair = (SmolStr, SmolStr);

fn run(audit: &mut Audit<'_>) {
    for (mapping, function) in audit.sound_functions() {
        if *function.shape() == Shape::Lookup
            && let Err(fault) = examine(audit.registry, mapping)
        {
            audit
                .raise(&RULE, mapping.id, FormulaFault::Table(fault))
                .in_field(Field::Table);
        }
    }
}

fn examine(registry: &Registry, mapping: &Mapping) -> Result<(), TableFault> {
    let rows = registry[mapping.id].get(Field::Table).to_pairs();
    let (from, to) = (ranks(registry, mapping.from), ranks(registry, mapping.to));
    let (mut inputs, mut outputs) = (FxHashSet::default(), FxHashSet::default());
    for (input, output) in &rows {
        for (level, levels, scale) in [(input, &from, mapping.from), (output, &to, mapping.to)] {
            if !levels.is_empty() && !levels.contains_key(level.as_str()) {
                return Err(TableFault::NotALevel {
                    level: level.clone(),
                    scale,
                });
            }
        }
        if !inputs.insert(input.as_str()) {
            return Err(TableFault::TwoRows(input.clone()));
        }
        if !outputs.insert(output.as_str()) && !mapping.is_cast {
            return Err(TableFault::SharedResult(output.clone()));
        }
    }
    if let Some(level) = registry[mapping.from]
        .texts(Field::Levels)
        .find(|level| !inputs.contains(level))
    {
        return Err(TableFault::NoRow(level.into()));
    }
    if [mapping.from, mapping.to]
        .iter()
        .all(|&scale| registry.scale_type(scale) == Some(ScaleType::Ordinal))
    {
        require_order(&rows, &from, &to)?;
    }
    if rows.is_empty() {
        Err(TableFault::Empty)
    } else {
        Ok(())
    }
}

fn ranks(registry: &Registry, scale: EntryId) -> FxHashMap<&str, usize> {
    registry[scale].texts(Field::Levels).zip(0..).collect()
}

fn require_order(
    rows: &[LevelPair],
    from: &FxHashMap<&str, usize>,
    to: &FxHashMap<&str, usize>,
) -> Result<(), TableFault> {
    let rank = |(input, output): &LevelPair| {
        Some((
            *from.get(input.as_str())?,
            *to.get(output.as_str())?,
            input.clone(),
        ))
    };
    let mut ranked: Vec<_> = rows.iter().filter_map(rank).collect();
    ranked.arrange();
    for [(_, earlier, lower), (_, later, higher)] in ranked.array_windows() {
        if earlier > later {
            return Err(TableFault::Reversed {
                lower: lower.clone(),
                higher: higher.clone(),
            });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    fn table(scale_type: &str, rows: &[&str]) -> Sketch {
        let levels = units("a b")
            .on_scale("a", Field::Levels, words("1 2"))
            .on_scale("b", Field::Levels, words("lo hi"));
        let conversion = levels
            .typed("a", scale_type)
            .typed("b", scale_type)
            .converts(&["a b ml_math.lookup(x)"]);
        conversion.with(
            Field::Table,
            Value::List(rows.iter().copied().map(words).collect()),
        )
    }

    #[test]
    fn each_level_has_one_result_of_its_own() {
        fires(
            &RULE,
            table("nominal", &["1 lo"]),
            "a → b",
            "“2” has no row",
        );
        fires(
            &RULE,
            table("nominal", &["1 lo", "1 hi"]),
            "a → b",
            "“1” has two rows",
        );
        fires(
            &RULE,
            table("nominal", &["1 lo", "2 lo"]),
            "a → b",
            "not one-to-one",
        );
        fires(
            &RULE,
            table("nominal", &["1 lo", "2 mid"]),
            "a → b",
            "“mid” is not a level",
        );
        spares(&RULE, table("nominal", &["1 lo", "2 hi"]));
    }

    #[test]
    fn only_ordinal_scales_keep_their_order() {
        fires(
            &RULE,
            table("ordinal", &["1 hi", "2 lo"]),
            "a → b",
            "not monotonic",
        );
        spares(&RULE, table("ordinal", &["2 hi", "1 lo"]));
        spares(&RULE, table("nominal", &["1 hi", "2 lo"]));
    }
}
