//! A reference that no scale is based on.

use crate::check::audit::{Audit, Check};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;
use crate::model::Kind;

pub const RULE: Rule = Rule::note(
    "unused-reference",
    "A unit has no scale",
    "No scale is based on the reference, so no value can be expressed in it.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for &id in audit.registry.ids(Kind::Reference) {
        if audit.registry.scales_of(id).is_empty() {
            audit.raise(&RULE, id, CareFault::UnusedReference);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Field;

    #[test]
    fn a_reference_needs_a_scale() {
        fires(
            &RULE,
            units("a b").on_scale("b", Field::Reference, link("local_a")),
            "unit b",
            "no scale uses it",
        );
        spares(&RULE, units("a b"));
    }
}
