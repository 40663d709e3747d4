//! The shape of the source that docs/architecture.md describes.

mod source;

use std::collections::{BTreeMap, BTreeSet};

use source::{ModulePath, Source};

/// Each uses only those before it.
const LAYERS: [&str; 15] = [
    "sorting",
    "wording",
    "work",
    "number",
    "formula",
    "model",
    "store",
    "convert",
    "recognition",
    "check",
    "edit",
    "review",
    "api",
    "cli",
    "ui",
];

#[test]
fn modules_use_only_those_before_them() {
    let source = Source::get();
    let layer = |module: &ModulePath| {
        let name = module.first()?;
        Some(
            LAYERS
                .iter()
                .position(|layer| layer == name)
                .expect("every module has a layer"),
        )
    };
    for module in source.modules.keys().filter(|module| !module.is_empty()) {
        for used in source.imports(module) {
            assert!(layer(&used) <= layer(module), "{module:?} uses {used:?}");
        }
    }
}

#[test]
fn only_a_module_and_its_children_import_each_other() {
    let source = Source::get();
    let mut imports = BTreeMap::new();
    for module in source.modules.keys() {
        let mut used = source.imports(module);
        used.retain(|other| !other.starts_with(module) && !module.starts_with(other));
        imports.insert(module.clone(), used);
    }
    assert!(
        imports.values().map(BTreeSet::len).sum::<usize>() > 1000,
        "imports were missed"
    );
    assert_eq!(in_circles(imports), [] as [ModulePath; 0]);
}

#[test]
fn a_circle_is_found() {
    let path = |name: &str| vec![name.to_owned()];
    let imports = [("a", "b"), ("b", "c"), ("c", "b"), ("d", "a")];
    let imports = imports.map(|(user, used)| (path(user), BTreeSet::from([path(used)])));
    assert_eq!(in_circles(imports.into()), [path("b"), path("c")]);
}

#[test]
fn views_know_nothing_of_the_application() {
    let source = Source::get();
    let app = ["ui", "app"].map(String::from);
    let may_know =
        |module: &ModulePath| module.len() < 2 || module.starts_with(&app) || module[1] == "launch";
    for module in source.modules.keys().filter(|module| !may_know(module)) {
        assert!(
            !source
                .imports(module)
                .iter()
                .any(|used| used.starts_with(&app)),
            "{module:?}"
        );
    }
}

#[test]
fn every_rule_has_a_file_with_a_case_that_fires_and_one_that_does_not() {
    let source = Source::get();
    let rules: Vec<_> = source
        .modules
        .iter()
        .filter(|(_, module)| module.text.contains(": Rule ="))
        .collect();
    assert!(rules.len() >= 43);
    for (path, module) in rules {
        let text: String = module.text.split_whitespace().collect();
        assert_eq!(text.matches(":Rule=").count(), 1, "{path:?}");
        assert!(
            text.contains("fires(&RULE") || text.contains("fires_with_fix(&RULE"),
            "{path:?}"
        );
        assert!(text.contains("spares(&RULE"), "{path:?}");
    }
}

/// What is left when modules that import nothing, or that nothing imports, are taken away in turn.
fn in_circles(mut imports: BTreeMap<ModulePath, BTreeSet<ModulePath>>) -> Vec<ModulePath> {
    loop {
        let is_inner = |module: &&ModulePath| {
            imports[*module]
                .iter()
                .any(|used| imports.contains_key(used))
                && imports.values().any(|used| used.contains(*module))
        };
        let inner: Vec<_> = imports.keys().filter(is_inner).cloned().collect();
        if inner.len() == imports.len() {
            return inner;
        }
        imports.retain(|module, _| inner.contains(module));
    }
}
