//! Two rows of a small table that claim the same place.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::warning(
    "repeated-row",
    "A row is repeated",
    "Two aspects or scale types have one name, two base dimensions one position, or two scale \
     operations the same operands. A name then has to be settled by its identifier, and of the \
     others only the first has any effect.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// The fields that tell the rows of each kind apart. The first is never empty in a complete row.
const KEYS: [(Kind, &[Field]); 4] = [
    (Kind::Aspect, &[Field::Name]),
    (Kind::BaseDimension, &[Field::Index]),
    (Kind::ScaleType, &[Field::Name]),
    (
        Kind::ScaleOperation,
        &[Field::Operation, Field::FirstOperand, Field::SecondOperand],
    ),
];

fn run(audit: &mut Audit<'_>) {
    for (kind, fields) in KEYS {
        let rows = audit
            .registry
            .of_kind(kind)
            .filter(|(id, row)| audit.is_sound(*id) && !row.text(fields[0]).is_empty());
        let keys = rows.map(|(id, row)| {
            (
                id,
                fields
                    .iter()
                    .map(|&field| row.text(field))
                    .collect::<Vec<_>>(),
            )
        });
        for Repeat { first, repeat } in repeats(keys) {
            audit
                .raise(&RULE, repeat, StructureFault::RepeatedRow { first })
                .in_field(fields[0])
                .witnessed_by([first]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn two_aspects_may_share_a_symbol_but_not_a_name() {
        let both_with = |field| {
            units("")
                .aspects("x y")
                .set("ml_x", field, text("z"))
                .set("ml_y", field, text("z"))
        };
        fires(&RULE, both_with(Field::Name), "z", "z is already defined");
        spares(&RULE, both_with(Field::Symbol));
    }
}
