//! A key that occurs twice in one object.

use crate::check::audit::{Audit, Check};
use crate::check::fault::StructureFault;
use crate::check::rule::Rule;
use crate::store::File;

pub const RULE: Rule = Rule::formal_error(
    "repeated-key",
    "A key is given twice",
    "An object has the same key twice. The last one counts and the others are ignored, which is \
     rarely what was meant.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, record) in audit.folder.files().flat_map(File::records) {
        let keys = record.repeated_keys();
        if !keys.is_empty() {
            audit.raise(&RULE, id, StructureFault::RepeatedKeys(keys.into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn the_same_key_may_stand_in_another_object() {
        let after = |member: &str| {
            units("a").edited(
                "scales",
                "\"scale_type\"",
                &format!("{member}, \"scale_type\""),
            )
        };
        fires(
            &RULE,
            after(r#""scale_type": "interval""#),
            "unit a",
            "“scale_type” is given more than once",
        );
        spares(&RULE, after(r#""old": {"scale_type": "interval"}"#));
    }
}
