//! The crates that are linked into the programs, and their licence files.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::camino::{Utf8Path, Utf8PathBuf};
use cargo_metadata::{MetadataCommand, Package};
use spdx::{Expression, ParseMode};

use crate::{Notice, standard_text};

/// Licences that allow a package under ours, if it carries their notices.
const ACCEPTED: [&str; 11] = [
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "MPL-2.0",
    "Unicode-3.0",
    "Zlib",
];

/// The metadata also lists crates that no feature turns on, so `cargo tree` chooses among them.
pub fn linked_for(target: &str) -> Result<Vec<Package>> {
    let tree = Command::new("cargo")
        .args(["tree", "--locked", "--package=mlayer", "--target", target])
        .args(["--edges=normal,no-proc-macro", "--prefix=none"])
        .output()?;
    let errors = String::from_utf8_lossy(&tree.stderr);
    ensure!(tree.status.success(), "cargo tree failed: {errors}");
    let tree = String::from_utf8(tree.stdout)?;
    let linked: BTreeSet<_> = tree.lines().collect();
    let options = ["--locked", "--filter-platform", target].map(String::from);
    let mut packages = MetadataCommand::new()
        .other_options(options)
        .exec()?
        .packages;
    packages.retain(|package| {
        linked.contains(format!("{} v{}", package.name, package.version).as_str())
    });
    Ok(packages)
}

/// A crate that was published without its licence files gets the standard texts.
pub fn notice(package: &Package) -> Result<Notice> {
    let name = format!("{} {}", package.name, package.version);
    let terms = package.license.as_deref();
    let terms = terms.with_context(|| format!("{name} names no licence"))?;
    let expression = Expression::parse_mode(terms, ParseMode::LAX)?;
    let accepted = |required: &spdx::LicenseReq| {
        let id = required.license.id()?;
        ACCEPTED.contains(&id.name).then_some(id.name)
    };
    ensure!(
        expression.evaluate(|required| accepted(required).is_some()),
        "{name} is under {terms}, which a package may not be able to honour"
    );
    let mut texts = Vec::new();
    for path in licence_files(folder_of(package))? {
        texts.push(String::from_utf8_lossy(&fs::read(path)?).into_owned());
    }
    if texts.is_empty() {
        let named = expression.requirements();
        for licence in named.filter_map(|named| accepted(&named.req)) {
            texts.push(standard_text(licence)?);
        }
    }
    Ok(Notice {
        title: format!("{name} ({terms})"),
        holders: holders(package),
        texts,
    })
}

pub fn folder_of(package: &Package) -> &Utf8Path {
    let manifest = &package.manifest_path;
    manifest.parent().unwrap_or(manifest)
}

fn holders(package: &Package) -> String {
    let authors = match &package.authors[..] {
        [] => format!("The authors of {}", package.name),
        authors => authors.join(", "),
    };
    let source = package.repository.as_deref().unwrap_or_default();
    format!("{authors}\n{source}")
}

/// At any depth, because code that a crate has taken from elsewhere keeps its licence beside it.
fn licence_files(folder: &Utf8Path) -> Result<BTreeSet<Utf8PathBuf>> {
    let mut found = BTreeSet::new();
    for child in folder.read_dir_utf8()? {
        let path = child?.into_path();
        let name = path.file_name().unwrap_or_default().to_lowercase();
        let is_licence = ["licen", "unlicen", "copying", "copyright", "notice"]
            .iter()
            .any(|start| name.starts_with(start));
        if path.is_dir() {
            found.extend(licence_files(&path)?);
        } else if folder.ends_with("LICENSES") || is_licence && !name.ends_with(".rs") {
            found.insert(path);
        }
    }
    Ok(found)
}
