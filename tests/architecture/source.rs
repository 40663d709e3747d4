//! The library's modules, and what each takes from the others. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// From the crate's root.
pub type ModulePath = Vec<String>;

pub struct Source {
    pub modules: BTreeMap<ModulePath, Module>,
}

/// One file.
#[derive(Default)]
pub struct Module {
    pub text: String,
    children: Vec<String>,
    /// Every name that it defines.
    names: BTreeSet<String>,
    /// The paths in its `use` items. That of a glob ends in `*`.
    uses: Vec<Vec<String>>,
    /// The paths in its code that start at the crate's root or at a parent.
    mentions: Vec<Vec<String>>,
}

impl Source {
    pub fn get() -> &'static Self {
        static SOURCE: LazyLock<Source> = LazyLock::new(Source::read);
        &SOURCE
    }

    fn read() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut modules = BTreeMap::new();
        let mut pending = vec![ModulePath::new()];
        while let Some(path) = pending.pop() {
            let base = root.join(path.join("/"));
            let files = [
                base.join("lib.rs"),
                base.join("mod.rs"),
                base.with_extension("rs"),
            ];
            let text = files
                .iter()
                .find_map(|file| std::fs::read_to_string(file).ok())
                .unwrap();
            let mut module = Module {
                text: text.clone(),
                ..Module::default()
            };
            module.visit_file(&syn::parse_file(&text).unwrap());
            pending.extend(module.children.iter().map(|name| child(&path, name)));
            modules.insert(path, module);
        }
        Self { modules }
    }

    /// The modules that define what a module uses, through any number of re-exports.
    pub fn imports(&self, user: &ModulePath) -> BTreeSet<ModulePath> {
        let module = &self.modules[user];
        module
            .uses
            .iter()
            .chain(&module.mentions)
            .filter_map(|path| self.home(user, path))
            .collect()
    }

    /// The module that defines what a path names, unless that is in another crate.
    fn home(&self, from: &ModulePath, path: &[String]) -> Option<ModulePath> {
        let Some((first, rest)) = path.split_first() else {
            return Some(from.clone());
        };
        let module = &self.modules[from];
        match first.as_str() {
            "crate" => self.home(&Vec::new(), rest),
            "super" => self.home(&from[..from.len() - 1].to_vec(), rest),
            "self" | "*" => self.home(from, rest),
            _ if module.children.contains(first) => self.home(&child(from, first), rest),
            _ if module.names.contains(first) => Some(from.clone()),
            _ => module.uses.iter().find_map(|used| {
                let (last, parent) = used.split_last()?;
                let leads_on = (last == first || last == "*") && self.is_ours(from, used);
                leads_on.then(|| self.home(from, &[parent, path].concat()))?
            }),
        }
    }

    fn is_ours(&self, from: &ModulePath, path: &[String]) -> bool {
        matches!(path[0].as_str(), "crate" | "super")
            || self.modules[from].children.contains(&path[0])
    }
}

impl Module {
    fn add_use(&mut self, parent: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.add_use(&child(parent, &path.ident), &path.tree),
            UseTree::Name(name) => self.uses.push(child(parent, &name.ident)),
            UseTree::Rename(rename) => self.uses.push(child(parent, &rename.ident)),
            UseTree::Glob(_) => self.uses.push(child(parent, "*")),
            UseTree::Group(group) => group
                .items
                .iter()
                .for_each(|tree| self.add_use(parent, tree)),
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(module) if module.attrs.iter().any(is_for_tests) => return,
            Item::Mod(module) => self.children.push(module.ident.to_string()),
            Item::Use(item) => self.add_use(&[], &item.tree),
            Item::Struct(item) => self.names.extend([item.ident.to_string()]),
            Item::Enum(item) => self.names.extend([item.ident.to_string()]),
            Item::Trait(item) => self.names.extend([item.ident.to_string()]),
            Item::Type(item) => self.names.extend([item.ident.to_string()]),
            Item::Fn(item) => self.names.extend([item.sig.ident.to_string()]),
            Item::Const(item) => self.names.extend([item.ident.to_string()]),
            Item::Static(item) => self.names.extend([item.ident.to_string()]),
            // Our macros define enums: `enum Name` in their text, or `Name { … }` in a call.
            Item::Macro(item) => self.names.extend(defined_by(&item.mac)),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments: Vec<_> = path
            .segments
            .iter()
            .map(|own| own.ident.to_string())
            .collect();
        if segments.len() > 1 && matches!(segments[0].as_str(), "crate" | "super") {
            self.mentions.push(segments);
        }
        visit::visit_path(self, path);
    }
}

fn child(parent: &[String], name: impl ToString) -> Vec<String> {
    [parent, &[name.to_string()]].concat()
}

fn is_for_tests(attribute: &syn::Attribute) -> bool {
    attribute
        .parse_args::<syn::Ident>()
        .is_ok_and(|condition| condition == "test")
}

fn defined_by(call: &syn::Macro) -> Vec<String> {
    let text = call.tokens.to_string();
    let words: Vec<_> = text.split_whitespace().collect();
    let named = words
        .windows(2)
        .filter(|pair| pair[0] == "enum" || pair[1] == "{");
    named
        .map(|pair| pair[usize::from(pair[0] == "enum")].to_owned())
        .collect()
}
