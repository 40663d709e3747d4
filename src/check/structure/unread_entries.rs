//! Entries in a place that the layout does not have.

use crate::check::audit::{Audit, Check};
use crate::check::rule::Rule;
use crate::store::Irregularity;

pub const RULE: Rule = Rule::error(
    "unread-entries",
    "Some entries are where nothing reads them",
    "JSON files with entries lie in a folder that the layout does not have, such as \
     `conversions` for `conversion`, so none of them is loaded. Rename the folder, or move them.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    audit.raise_irregularities(&RULE, |own| {
        matches!(own, Irregularity::UnreadEntries { .. })
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::{Folder, disk, export};
    use crate::testing::{on_disk, put};

    fn with_file(path: &str, text: &str) -> Folder {
        let directory = on_disk(&units("a b").converts(&["a b 2"]).into());
        put(directory.path(), path, text);
        disk::read(directory.path())
    }

    #[test]
    fn a_misnamed_folder_or_a_lone_file() {
        let older_spelling = r#"[{"__type__": "Conversion", "src": [], "dst": []}]"#;
        let misnamed = with_file("conversion_casting/x.json", older_spelling);
        fires(
            &RULE,
            misnamed,
            "conversion_casting",
            "in its 1 file are not",
        );
        let lone = with_file("aspects.json", r#"[{"__entry__": "Aspect"}]"#);
        fires(&RULE, lone, "aspects.json", "no such file");
        spares(&RULE, with_file("tools/package.json", r#"{"name": "x"}"#));
    }

    #[test]
    fn a_registry_within_the_registry_is_its_own() {
        let folder = units("a b").converts(&["a b 2"]).into();
        let directory = on_disk(&folder);
        export(&folder, None, &directory.path().join("backup/may")).unwrap();
        spares(&RULE, disk::read(directory.path()));
    }
}
