//! Two entries for one well-known unit.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;
use crate::model::{EntryId, Kind};

pub const RULE: Rule = Rule::note(
    "repeated-unit",
    "Two entries are the same unit",
    "Two references are recognised beyond doubt as one unit, on scales of the same type and \
     system. Values in them are alike, but only a conversion can tell software so.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let (registry, Some(recognised)) = (audit.registry, audit.recognised()) else {
        return;
    };
    // A systematic scale repeats a named one on purpose.
    let meaning = |&unit: &EntryId| {
        let scale = registry
            .main_scale(unit)
            .filter(|&scale| !registry.is_systematic(scale))?;
        let candidate = recognised.certain(scale)?.candidates[0].candidate(&recognised.vocabulary);
        let system = registry.placement(scale).map(|placement| placement.system);
        Some((unit, (candidate.name, registry.scale_type(scale), system)))
    };
    for Repeat { first, repeat } in
        repeats(registry.ids(Kind::Reference).iter().filter_map(meaning))
    {
        audit
            .raise(&RULE, repeat, CareFault::RepeatedUnit { first })
            .witnessed_by([first]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_second_foot_is_reported_and_the_survey_foot_is_not() {
        let feet = |name, symbol, factor| labelled(name, symbol, "foot", "ft", factor);
        fires(
            &RULE,
            feet("international foot", "ft", "1"),
            "foot",
            "the same unit as",
        );
        spares(&RULE, feet("US survey foot", "ft", "1200/3937/0.3048"));
    }
}
