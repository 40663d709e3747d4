//! Two conversions, or two casts, with the same ends.

use crate::check::audit::{Audit, Check, Repeat, repeats};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::Mapping;

pub const RULE: Rule = Rule::error(
    "repeated-pair",
    "Two entries join the same scales",
    "Two entries join the same scales in the same direction under the same aspect. One of them \
     may have its ends swapped. The reference implementation stops at this.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    let ends = |mapping: &Mapping| {
        (
            mapping.is_cast,
            mapping.from,
            mapping.from_aspect,
            mapping.to,
            mapping.to_aspect,
        )
    };
    for Repeat { first, repeat } in repeats(
        registry
            .mappings()
            .map(|mapping| (mapping.id, ends(mapping))),
    ) {
        let raised = audit
            .raise(&RULE, repeat, StructureFault::RepeatedEnds { first })
            .witnessed_by([first]);
        if registry[repeat].function().is_ok()
            && registry[repeat].values() == registry[first].values()
        {
            raised.offer(Remedy::DeleteCopy, [Repair::Delete(repeat)]);
        } else {
            // Either may be the wrong one, so neither is evidence against anything else.
            audit.distrust([first]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn only_a_true_copy_is_deleted() {
        fires_with_fix(
            &RULE,
            units("a b").converts(&["a b 2", "a b 2"]),
            "a → b",
            "the same ends",
        );
        fires(
            &RULE,
            units("a b").converts(&["a b 2", "a b 1/2"]),
            "a → b",
            "the same ends",
        );
        spares(&RULE, units("a b").converts(&["a b 2", "b a 1/2"]));
    }
}
