//! A scale with more structure than its aspect admits.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::model::{EntryId, Field, Kind, ScaleType};

pub const RULE: Rule = Rule::warning(
    "aspect-type",
    "A scale has more structure than its aspect allows",
    "A scale expresses an aspect whose scale type has less structure than its own, and so \
     allows arithmetic that means nothing for that aspect.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    for (aspect, entry) in registry.of_kind(Kind::Aspect) {
        let Some(admitted) = entry.word::<ScaleType>(Field::ScaleType) else {
            continue;
        };
        let is_stronger = |&scale: &EntryId| {
            registry
                .scale_type(scale)
                .is_some_and(|own| own.strength() > admitted.strength())
                && registry.declared_aspects(scale).any(|own| own == aspect)
        };
        let scales: Vec<_> = registry
            .users(aspect)
            .iter()
            .copied()
            .filter(is_stronger)
            .collect();
        if let Some(&scale) = scales.first()
            && let Some(scale_type) = registry.scale_type(scale)
        {
            let fault = StructureFault::StrongerScale {
                admitted,
                scale,
                scale_type,
            };
            audit
                .raise(&RULE, aspect, fault)
                .in_field(Field::ScaleType)
                .witnessed_by(scales);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    #[test]
    fn a_scale_may_be_weaker_than_its_aspect() {
        let with = |aspect_type, scale_type| {
            let hardness = units("a")
                .aspects("hardness")
                .with(Field::ScaleType, text(aspect_type));
            hardness.typed("a", scale_type).on_scale(
                "a",
                Field::Aspects,
                Value::List(vec![link("ml_hardness")]),
            )
        };
        fires(
            &RULE,
            with("ordinal", "ratio"),
            "hardness",
            "it is ordinal, but the ratio scale",
        );
        spares(&RULE, with("ratio", "ordinal"));
    }
}
