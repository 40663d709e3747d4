//! Changes to the fields that steer the converter, where nothing more exact has been found to say.

use std::collections::BTreeSet;

use super::age::Both;
use super::change::{Change, Subject};
use super::consequence::Consequence;
use crate::model::{Entry, EntryId, Field, Kind, Operation, Registry, ScaleType, Value, Word};

pub fn assess(registries: Both<&Registry>, change: &mut Change) {
    if let (Kind::AspectRelation, None, Some(id)) =
        (change.kind, change.entry.old, change.entry.new)
        && let Some(rival) = rival_relation(registries.new, id)
    {
        change.add(Consequence::RivalRelation(rival));
    }
    let Some(ids) = change.entry.zip() else {
        return;
    };
    if change.kind == Kind::Scale && change.is_reordering() {
        change.add(Consequence::OtherPrecedence);
    }
    if change.is_breaking() {
        return;
    }
    let consequence = |field| {
        let values = Both::from_fn(|age| registries[age][ids[age]].get(field));
        of_field(field, values)
    };
    let mut consequences: Vec<_> = altered_fields(change).filter_map(consequence).collect();
    // Two fields can say this, and only what they come to together matters.
    let is_systematic = Both::from_fn(|age| {
        let scale = registries[age].main_scale(ids[age]);
        scale.is_some_and(|scale| registries[age].is_systematic(scale))
    });
    if is_systematic.differ()
        && (change.alters(Field::Systematic) || change.alters(Field::SystematicInSystem))
    {
        consequences.push(of_rule(Field::Systematic, is_systematic.old));
    }
    for consequence in consequences {
        change.add(consequence);
    }
}

/// Tells the first change to the table of operations if that now allows less, or something else.
pub fn assess_arithmetic(registries: Both<&Registry>, changes: &mut [Change]) {
    let Some(change) = changes
        .iter_mut()
        .find(|own| own.kind == Kind::ScaleOperation)
    else {
        return;
    };
    let words = |words: &'static [&'static str]| words.iter().copied().chain([""]);
    for (operation, first) in words(Operation::WORDS)
        .flat_map(|own| words(ScaleType::WORDS).map(move |first| (own, first)))
    {
        for second in words(ScaleType::WORDS) {
            let Both { old, new } = registries.map(|registry| {
                let applies = |row: &&Entry| {
                    (row.text(Field::Operation), row.text(Field::FirstOperand))
                        == (operation, first)
                        && ["", second].contains(&row.text(Field::SecondOperand))
                };
                let row = registry.table(Kind::ScaleOperation).find(applies)?;
                Some((row.get(Field::ResultType), row.get(Field::Natures)))
            });
            if old.is_some() && old != new {
                return change.add(Consequence::OtherArithmetic);
            }
        }
    }
}

/// Another relation that ties the same aspects together but for one, which has the same dimension.
fn rival_relation(registry: &Registry, id: EntryId) -> Option<EntryId> {
    let aspects = |relation| {
        let equation = registry.equation(relation)?;
        let factors = equation.factors.iter().map(|power| power.aspect);
        Some(factors.chain([equation.result]).collect::<BTreeSet<_>>())
    };
    let own = aspects(id)?;
    let competes = |other: &EntryId| {
        let theirs = aspects(*other).unwrap_or_default();
        match own.symmetric_difference(&theirs).collect::<Vec<_>>()[..] {
            [&a, &b] => {
                own.len() == theirs.len()
                    && registry.aspect_dimension(a) == registry.aspect_dimension(b)
            }
            _ => false,
        }
    };
    registry
        .ids(Kind::AspectRelation)
        .iter()
        .copied()
        .find(competes)
}

pub fn altered_fields(change: &Change) -> impl Iterator<Item = Field> {
    change.fields.iter().filter_map(|own| match own.subject {
        Subject::Field(field) => Some(field),
        _ => None,
    })
}

fn of_field(field: Field, values: Both<&Value>) -> Option<Consequence> {
    use Field as F;
    let is_set = values.map(|value| *value == Value::Flag(true));
    let is_narrower = match field {
        F::MustBeStated if is_set.differ() => is_set.new,
        // With none of these listed, any is allowed.
        F::Aspects | F::Natures => values.old.items().is_empty() || !keeps_items(values),
        F::Qualifiers => values.old.item(0) != values.new.item(0) && !values.old.is_absent(),
        F::Refines | F::Differences | F::System | F::PrefixedRoot => !values.old.is_absent(),
        F::Nature | F::Range | F::Levels | F::Dimension | F::ScaleType => true,
        F::Basis | F::BasisPairs | F::Index | F::DataType | F::Factors | F::ResultAspect => true,
        F::Operation | F::FirstOperand | F::SecondOperand | F::ResultType => true,
        _ => return None,
    };
    Some(of_rule(field, is_narrower))
}

fn of_rule(field: Field, is_narrower: bool) -> Consequence {
    if is_narrower {
        Consequence::RuleAltered(field)
    } else {
        Consequence::RuleWidened(field)
    }
}

fn keeps_items(Both { old, new }: Both<&Value>) -> bool {
    let is_kept = |item: &Value| new.items().iter().any(|own| own.means_the_same_as(item));
    old.items().iter().all(is_kept)
}
