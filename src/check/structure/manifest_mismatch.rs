//! A manifest that is not true of its tables.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::warning(
    "manifest-mismatch",
    "The manifest does not match the tables",
    "The manifest of an mlayer.org register gives another number of rows or another hash than a \
     table has, or lists a table that is missing. The table was changed by hand, or did not arrive \
     whole.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for mismatch in audit.folder.manifest_mismatches() {
        let repair = mismatch.is_renewable().then_some(Repair::RenewManifest);
        let (path, line) = (mismatch.path.clone(), mismatch.line);
        audit
            .raise_for_file(&RULE, &path, line, StructureFault::Manifest(mismatch))
            .offer(Remedy::RenewManifest, repair);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::edit::{Version, fix_all};
    use crate::store::{Folder, Layout};
    use crate::testing::register;

    fn sound() -> Folder {
        fix_all(
            &Version::new(register(Layout::Org2026)),
            &crate::check::FixKind::ALL,
            &Default::default(),
        )
        .folder
    }

    fn with(path: &str, old: &str, new: &str) -> Folder {
        replaced(&sound(), path, old, new)
    }

    #[test]
    fn each_table_has_the_listed_rows_and_hash() {
        spares(&RULE, sound());
        fires_with_fix(
            &RULE,
            with("units.json", "\"foot\"", "\"Foot\""),
            "manifest.json",
            "hash is not that of units.json",
        );
        let other_count = with("manifest.json", "\"row_count\": 3,", "\"row_count\": 30,");
        fires_with_fix(&RULE, other_count, "manifest.json", "as 30, but it is 3");
    }

    #[test]
    fn line_ends_that_git_has_changed_do_not_count() {
        let mut folder = sound();
        let text = String::from_utf8(folder.bytes("units.json").unwrap()).unwrap();
        folder.put_file("units.json", Some(text.replace('\n', "\r\n").as_bytes()));
        spares(&RULE, folder);
    }

    #[test]
    fn a_listed_table_is_there() {
        let mut folder = sound();
        folder.put_file("casts.json", None);
        fires(
            &RULE,
            folder,
            "manifest.json",
            "casts.json, which is not there",
        );
    }
}
