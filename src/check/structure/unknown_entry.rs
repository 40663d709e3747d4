//! An element of a file that is not a known kind of entry.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::store::File;

pub const RULE: Rule = Rule::error(
    "unknown-entry",
    "An entry is of an unknown kind",
    "The element is not an entry of a known kind. It is kept when the registry is saved, but \
     the reference implementation stops at it.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, record) in audit.folder.files().flat_map(File::records) {
        if let Err(reason) = &record.entry {
            audit.raise(&RULE, id, StructureFault::NotAnEntry(reason.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn an_unknown_key_is_no_unknown_entry() {
        let edited = |old, new| {
            units("a b")
                .converts(&["a b 2"])
                .edited("conversion", old, new)
        };
        fires(
            &RULE,
            edited("Conversion", "Convertion"),
            "conversion/local.json:2",
            "not a known kind",
        );
        spares(&RULE, edited("\"src\"", "\"shelf\": 3, \"src\""));
    }
}
