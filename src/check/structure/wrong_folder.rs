//! An entry in the folder of another kind.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::store::{folder_of, kind_of_folder};

pub const RULE: Rule = Rule::warning(
    "wrong-folder",
    "An entry is in the wrong folder",
    "The entry is in the folder for another kind of entry. It is loaded all the same, but \
     people and other programs will not look for it there.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in audit.registry.all() {
        let path = audit.locator.path(id);
        if kind_of_folder(path) != Some(entry.kind()) {
            let proper = format!(
                "{}/{}",
                folder_of(entry.kind()),
                path.rsplit('/').next().unwrap_or_default()
            );
            audit
                .raise(&RULE, id, StructureFault::WrongFolder(entry.kind()))
                .offer(Remedy::MoveTo(proper.clone()), [Repair::Move(id, proper)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::Folder;

    #[test]
    fn a_subfolder_will_do() {
        let in_file = |path| {
            let mut folder = Folder::from(units("a b"));
            folder.put_file(
                path,
                Some(crate::testing::conversion("a", "b", "2").as_bytes()),
            );
            folder
        };
        fires_with_fix(
            &RULE,
            in_file("casting/x.json"),
            "a → b",
            "belongs in the folder conversion",
        );
        spares(&RULE, in_file("conversion/casting/x.json"));
    }
}
