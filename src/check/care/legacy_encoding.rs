//! A file whose encoding had to be assumed.

use crate::check::audit::{Audit, Check};
use crate::check::fault::CareFault;
use crate::check::rule::Rule;

pub const RULE: Rule = Rule::note(
    "legacy-encoding",
    "A file's encoding had to be assumed",
    "The file is not UTF-8 or UTF-16, so it is read as Windows-1252. If it was saved in another \
     code page its accented letters are shown wrongly, though they are saved as they were.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for file in audit
        .folder
        .files()
        .filter(|file| file.has_assumed_encoding())
    {
        audit.raise_for_file(&RULE, &file.path, 1, CareFault::AssumedEncoding);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::Folder;

    fn aspect_named(name: &[u8]) -> Folder {
        let start =
            br#"[{"__entry__": "Aspect", "uid": ["ml_x", 1], "locale": {"default": {"name": ""#;
        crate::testing::folder(&[("aspects/a.json", [start, name, br#""}}}]"#].concat())])
    }

    #[test]
    fn bytes_that_are_not_unicode() {
        fires(
            &RULE,
            aspect_named(b"duret\xe9"),
            "aspects/a.json",
            "Windows-1252",
        );
        spares(&RULE, aspect_named("dureté".as_bytes()));
    }
}
