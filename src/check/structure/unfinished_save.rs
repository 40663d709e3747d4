//! The journal of a save that was cut short.

use crate::check::audit::{Audit, Check};
use crate::check::rule::Rule;
use crate::store::Irregularity;

pub const RULE: Rule = Rule::warning(
    "unfinished-save",
    "A save was cut short",
    "The folder holds the journal of a save that was cut short. The user's own is undone at the \
     next edit. Any other is not obeyed; the window and `mlayer restore` offer to restore from it \
     or to remove it.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    audit.raise_irregularities(&RULE, |own| {
        own.awaits_decision() || matches!(own, Irregularity::OwnJournal { .. })
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::disk;
    use crate::testing::{on_disk, plant_journal};

    #[test]
    fn the_files_that_it_claims_are_named() {
        let directory = on_disk(&units("a b").converts(&["a b 2"]).into());
        let root = directory.path();
        spares(&RULE, disk::read(root));
        plant_journal(root, "conversion/local.json", Some("[]"));
        let message = "claims to have changed conversion/local.json";
        fires(&RULE, disk::read(root), ".mlayer-save", message);
    }
}
