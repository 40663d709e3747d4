//! Two systematic scales for one dimension and prefix.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::model::Field;

pub const RULE: Rule = Rule::formal_error(
    "repeated-systematic",
    "Two scales are systematic for the same dimensions",
    "Two systematic scales have the same dimensions and prefix, so a compound expression cannot \
     select one. The reference implementation stops at this.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let place = |id| {
        let placement = audit.sound_placement(id)?;
        Some((
            id,
            (
                placement.system,
                &placement.dimensions,
                placement.size.as_ref()?.to_rational()?,
            ),
        ))
    };
    let systematic = audit
        .registry
        .scales()
        .filter(|(_, scale)| scale.is_systematic);
    for Repeat {
        mut first,
        mut repeat,
    } in repeats(systematic.filter_map(|(id, _)| place(id)))
    {
        // Of m⁻² and m·m⁻³, the longer spelling is the one that should not be systematic.
        let length = |scale| {
            audit
                .converter
                .reader()
                .symbol_terms(scale)
                .map_or(1, <[_]>::len)
        };
        if length(first) > length(repeat) {
            std::mem::swap(&mut first, &mut repeat);
        }
        audit
            .raise(&RULE, repeat, NumberFault::RepeatedSystematic { first })
            .in_field(Field::Systematic)
            .witnessed_by([first]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    #[test]
    fn another_size_is_another_place() {
        let of_size = |size| {
            system_with("a").placed("a", "[1, 0]", size).on_scale(
                "a",
                Field::Systematic,
                Value::Flag(true),
            )
        };
        fires(
            &RULE,
            of_size("1"),
            "unit a",
            "ml_m_ratio at scales/local.json:2 is already systematic",
        );
        spares(&RULE, of_size("1000"));
    }
}
