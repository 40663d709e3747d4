//! An element of a file that is not a known kind of entry.

use crate::check::{Audit, Rule, Severity};
use crate::store::File;

pub const RULE: Rule = Rule::new("unknown-entry", Severity::Error, run, EXPLANATION);

const EXPLANATION: &str = "The element is not an entry of a known kind. It is kept when the registry is saved, but the \
    reference implementation stops at it.";

fn run(audit: &mut Audit<'_>) {
    for (id, record) in audit.folder.files().flat_map(File::records) {
        if let Err(reason) = &record.entry {
            audit.report(&RULE, id, None, reason.clone());
        }
    }
}
