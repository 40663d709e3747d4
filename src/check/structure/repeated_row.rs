//! Two rows of a small table that claim the same place.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::warning(
    "repeated-row",
    "A row is repeated",
    "Two aspects or scale types have one name, two aspects one address in the SI Reference Point, \
     two base dimensions one position, or two scale operations the same operands. A name then has \
     to be settled by its identifier, and of the others only the first has any effect.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// Such an address names one quantity, where that of a document may be cited for many.
const QUANTITY_PATH: &str = "si-digital-framework.org/quantities/";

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
    let addresses = audit
        .registry
        .of_kind(Kind::Aspect)
        .map(|(id, aspect)| (id, aspect.text(Field::Url)));
    for Repeat { first, repeat } in
        repeats(addresses.filter(|(_, url)| url.contains(QUANTITY_PATH)))
    {
        audit
            .raise(&RULE, repeat, StructureFault::RepeatedRow { first })
            .in_field(Field::Url)
            .witnessed_by([first]);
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

    #[test]
    fn two_aspects_may_cite_one_document_but_not_one_quantity() {
        let citing = |url| {
            let aspects = units("").aspects("x y").set("ml_x", Field::Url, text(url));
            aspects.set("ml_y", Field::Url, text(url))
        };
        fires(
            &RULE,
            citing("https://si-digital-framework.org/quantities/MAFD"),
            "y",
            "x is already defined",
        );
        spares(&RULE, citing("https://doi.org/10.1351/goldbook.M03722"));
    }
}
