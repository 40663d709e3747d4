//! Two entries with one identifier name.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::formal_error(
    "repeated-name",
    "Two entries have the same identifier",
    "Two entries have the same name in their identifiers. Links still work, but the name alone \
     no longer says which is meant.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let sound = audit.registry.all().filter(|(id, _)| audit.is_sound(*id));
    for Repeat { first, repeat } in
        repeats(sound.filter_map(|(id, entry)| Some((id, &entry.uid()?.name))))
    {
        audit
            .raise(&RULE, repeat, StructureFault::RepeatedName { first })
            .in_field(Field::Uid)
            .witnessed_by([first]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn letter_case_tells_names_apart() {
        let second_as = |name| units("").aspects("x y").edited("aspects", "ml_y", name);
        fires(
            &RULE,
            second_as("ml_x"),
            "y",
            "the name ml_x is already used",
        );
        spares(&RULE, second_as("ml_X"));
    }
}
