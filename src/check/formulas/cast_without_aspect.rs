//! A cast that takes an aspect away.

use crate::check::{Audit, Rule, Severity};
use crate::model::Field;

pub const RULE: Rule = Rule::new("cast-without-aspect", Severity::Warning, run, EXPLANATION);

const EXPLANATION: &str = "The cast goes from an aspect to no aspect, which throws away what the M-layer is there to keep. \
    Its ends are probably swapped.";

fn run(audit: &mut Audit<'_>) {
    for (mapping, _) in audit.sound_functions() {
        if let (Some(aspect), None) = (mapping.from_aspect, mapping.to_aspect) {
            audit.report(
                &RULE,
                mapping.id,
                Some(Field::ToAspect),
                format!("it goes from {} to no aspect", audit.registry.name(aspect)),
            );
        }
    }
}
