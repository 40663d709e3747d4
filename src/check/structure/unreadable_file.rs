//! A file that is not JSON.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::error(
    "unreadable-file",
    "A file cannot be read",
    "The file cannot be read as JSON, so none of its entries is loaded. It is kept as it is \
     when the registry is saved.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for file in audit.folder.own_files() {
        if let Some(fault) = file.fault() {
            audit.raise_for_file(
                &RULE,
                &file.path,
                fault.line,
                StructureFault::UnreadableFile(fault.clone()),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn links_into_the_file_are_not_reported_again() {
        let ending = |end| {
            units("a b")
                .converts(&["a b 2"])
                .edited("scales", "}\n]", end)
        };
        fires(
            &RULE,
            ending("},\n]"),
            "scales/local.json",
            "trailing comma",
        );
        spares(&RULE, ending("}\r\n\t]"));
    }
}
