//! Two entries with one UUID.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::error(
    "repeated-uuid",
    "Two entries have the same UUID",
    "Two entries have the same UUID, so a link cannot say which of them it means.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    for Repeat { first, repeat } in repeats(
        registry
            .all()
            .filter_map(|(id, entry)| Some((id, entry.uid()?.uuid))),
    ) {
        let unknown_keys = |id| audit.locator.record(id).map(|record| record.unknown_keys());
        let is_copy = registry[repeat].values() == registry[first].values()
            && unknown_keys(repeat) == unknown_keys(first);
        audit
            .raise(
                &RULE,
                repeat,
                StructureFault::RepeatedUuid { first, repeat },
            )
            .in_field(Field::Uid)
            .witnessed_by([first])
            .offer(
                Remedy::DeleteCopy,
                is_copy.then_some(Repair::Delete(repeat)),
            );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::{Kind, Uid, Value};

    fn aspects(identifiers: [(&str, u128); 2]) -> Sketch {
        identifiers
            .into_iter()
            .fold(units(""), |sketch, (name, number)| {
                let uid = Value::Uid(Uid {
                    name: name.into(),
                    uuid: uuid::Uuid::from_u128(number),
                });
                sketch
                    .add(Kind::Aspect, name, [(Field::Name, text(name))])
                    .with(Field::Uid, uid)
            })
    }

    #[test]
    fn only_a_true_copy_is_deleted() {
        fires(
            &RULE,
            aspects([("ml_x", 1), ("ml_y", 1)]),
            "ml_y",
            "the same UUID as ml_x",
        );
        fires_with_fix(
            &RULE,
            aspects([("ml_x", 1), ("ml_x", 1)]),
            "ml_x",
            "the same UUID",
        );
        // A float could not tell these two apart.
        spares(
            &RULE,
            aspects([("ml_x", u128::MAX), ("ml_y", u128::MAX - 1)]),
        );
    }
}
