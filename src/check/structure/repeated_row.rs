//! Two rows of a small table that claim the same place.

use crate::check::{Audit, Rule, Severity, repeats};
use crate::model::{Field, Kind};

pub const RULE: Rule = Rule::new("repeated-row", Severity::Warning, run, EXPLANATION);

const EXPLANATION: &str = "Two base dimensions have one position, two scale types one name, or two scale operations the \
    same operands. Only the first has any effect.";

fn run(audit: &mut Audit<'_>) {
    const KEYS: [(Kind, &[Field]); 3] = [
        (Kind::BaseDimension, &[Field::Index]),
        (Kind::ScaleType, &[Field::Name]),
        (Kind::ScaleOperation, &[Field::Operation, Field::FirstOperand, Field::SecondOperand]),
    ];
    let registry = audit.registry;
    for (kind, fields) in KEYS {
        let keys = registry
            .of_kind(kind)
            .map(|(id, entry)| (id, fields.iter().map(|&field| entry.text(field)).collect::<Vec<_>>()));
        for (first, id) in repeats(keys) {
            let message =
                format!("{} at {} already takes this place", registry.name(first), audit.place(first));
            audit.report(&RULE, id, Some(fields[0]), message).witnessed_by([first]);
        }
    }
}
