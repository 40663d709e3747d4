//! A symbolic link that leads out of the registry.

use crate::check::audit::{Audit, Check};
use crate::check::rule::Rule;
use crate::store::Irregularity;

pub const RULE: Rule = Rule::warning(
    "outside-link",
    "A file leads out of the registry",
    "A symbolic link leads to entries outside the registry's folder. They are read and saved \
     there, so a copy of the folder alone is not the same registry.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    audit.raise_irregularities(&RULE, |own| matches!(own, Irregularity::OutsideLink { .. }));
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::store::disk;
    use crate::testing::{move_and_link, on_disk};

    #[test]
    fn a_link_within_the_registry_will_do() {
        let elsewhere = tempfile::tempdir().unwrap();
        let linked = |target: &dyn Fn(&std::path::Path) -> std::path::PathBuf| {
            let directory = on_disk(&units("a b").converts(&["a b 2"]).into());
            move_and_link(&directory.path().join("scales"), &target(directory.path()));
            disk::read(directory.path())
        };
        let outside = linked(&|_| elsewhere.path().join("scales"));
        fires(&RULE, outside, "scales", "leads out of the registry");
        spares(&RULE, linked(&|root| root.join("data")));
    }
}
