//! A cast that takes an aspect away.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::warning(
    "cast-without-aspect",
    "A cast drops the aspect",
    "The cast goes from an aspect to no aspect, which throws away what the M-layer is there to \
     keep. Its ends are probably swapped.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (mapping, _) in audit.sound_functions() {
        if let (Some(aspect), None) = (mapping.from_aspect, mapping.to_aspect) {
            audit
                .raise(&RULE, mapping.id, FormulaFault::DropsAspect(aspect))
                .in_field(Field::ToAspect);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_cast_may_only_add_or_change_an_aspect() {
        let cast = |from, to| units("a b").aspects("rate").casts(from, to, "a b 1");
        fires(
            &RULE,
            cast("rate", ""),
            "a ⟨rate⟩ → b ⟨no aspect⟩",
            "from rate to no aspect",
        );
        spares(&RULE, cast("", "rate"));
    }
}
