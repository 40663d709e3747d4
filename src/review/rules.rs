//! Changes to the fields that steer the converter, where nothing more exact has been found to say.

use super::age::Both;
use super::change::{Change, Subject};
use super::consequence::Consequence;
use crate::model::{Field, Registry, Value};

pub fn assess(registries: Both<&Registry>, change: &mut Change) {
    let Some(ids) = change.entry.zip() else {
        return;
    };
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
        F::Qualifiers | F::WrittenAs => !keeps_items(values),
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
