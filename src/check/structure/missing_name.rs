//! An entry that has nothing to be called by.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::warning(
    "missing-name",
    "An entry has no name",
    "The entry has no name, or a unit has neither a name nor a symbol, so people can find it only \
     by its identifier.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in audit.registry.all() {
        if entry.is_nameless() && audit.is_sound(id) {
            audit
                .raise(&RULE, id, StructureFault::Nameless)
                .in_field(Field::Name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Kind;

    #[test]
    fn an_aspect_needs_a_name() {
        let aspect = |name| units("").add(Kind::Aspect, "ml_span", [(Field::Name, text(name))]);
        fires(&RULE, aspect(""), "ml_span", "it has no name");
        spares(&RULE, aspect("span"));
    }

    #[test]
    fn a_symbol_will_do_for_a_unit() {
        fires(
            &RULE,
            units("a").labelled("a", "", ""),
            "local_a",
            "it has no name",
        );
        spares(&RULE, units("a").labelled("a", "", "a"));
    }
}
