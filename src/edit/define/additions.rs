//! New entries that link to one another, gathered in the form that the layout has for them.

use smol_str::SmolStr;

use super::DefineError;
use crate::edit::propose::numbered;
use crate::edit::{Edit, Version};
use crate::formula::Source;
use crate::model::{
    Convention, Entry, EntryId, Field, Kind, Registry, Uid, Value, conventional_name,
};
use crate::sorting::Arrange;
use crate::store::{Draft, Layout, Provision};

pub type FieldValues = Vec<(Field, Value)>;

pub struct Additions<'a> {
    pub version: &'a Version,
    entries: Vec<Entry>,
    /// The entry that all the others are added for.
    pub main: Option<Uid>,
    /// The names of identifiers that are taken, though the registry does not have them yet.
    pub reserved: Vec<SmolStr>,
}

/// The aspects that a conversion holds under.
#[derive(Clone, Copy)]
pub enum Under<'a> {
    /// Any. A layout that states each conversion under an aspect gets it under each of these.
    Any(&'a [Uid]),
    Only(&'a [Uid]),
}

impl<'a> Additions<'a> {
    pub fn new(version: &'a Version) -> Self {
        Self {
            version,
            entries: Vec::new(),
            main: None,
            reserved: Vec::new(),
        }
    }

    pub fn registry(&self) -> &'a Registry {
        self.version.registry()
    }

    pub fn layout(&self) -> Layout {
        self.version.folder.layout()
    }

    /// The links to some entries of the registry.
    pub fn links(&self, ids: &[EntryId]) -> Vec<Uid> {
        ids.iter()
            .filter_map(|&id| self.registry()[id].uid().cloned())
            .collect()
    }

    /// An identifier by the registry's convention, with a random UUID.
    pub fn new_identifier(&self, kind: Kind, values: &[(Field, Value)]) -> Uid {
        let name = conventional_name(self.registry(), &Entry::new(kind, values.into()));
        Uid::random(&self.unused(&name))
    }

    /// The identifier that an entry has elsewhere, as far as it suits this registry.
    pub fn identifier_like(&self, original: &Entry, values: &[(Field, Value)]) -> Uid {
        match original.uid() {
            Some(uid)
                if self.registry().convention == Convention::Concept
                    && self.registry().by_uuid(uid.uuid).is_none() =>
            {
                Uid {
                    name: self.unused(&uid.name).into(),
                    uuid: uid.uuid,
                }
            }
            _ => self.new_identifier(original.kind(), values),
        }
    }

    pub fn add_named(&mut self, kind: Kind, mut values: FieldValues) -> Uid {
        let uid = self.new_identifier(kind, &values);
        values.push((Field::Uid, Value::Uid(uid.clone())));
        self.add(kind, values);
        uid
    }

    /// What only describes an entry is left out where the layout has no place for it. Levels are
    /// what a scale is, so they stay, and the layout refuses them.
    pub fn add(&mut self, kind: Kind, mut values: FieldValues) {
        let layout = self.layout();
        values.retain(|(field, value)| {
            let is_needed = matches!(field, Field::Uid | Field::Levels | Field::Table);
            let is_empty = value.says_nothing()
                && !matches!(field, Field::Parameters | Field::Prefixable | Field::Basis);
            !is_empty && (is_needed || layout.provision(kind, *field) == Provision::Stored)
        });
        values.arrange_by_key(|(field, _)| kind.fields().iter().position(|own| own == field));
        self.entries.push(Entry::new(kind, values));
    }

    /// `others` are the further fields of each conversion.
    pub fn add_conversion(
        &mut self,
        [from, to]: [&Uid; 2],
        function: &Source,
        under: Under<'_>,
        others: &[(Field, Value)],
    ) -> Result<(), DefineError> {
        let mut values = vec![
            (Field::From, Value::Uid(from.clone())),
            (Field::To, Value::Uid(to.clone())),
            (Field::Function, Value::Text(function.function.clone())),
            (Field::Parameters, Value::pairs(&function.parameters)),
        ];
        values.extend_from_slice(others);
        match under {
            Under::Any(aspects)
                if !self.layout().is_tables()
                    || aspects.is_empty() && self.layout().has_no_aspect() =>
            {
                self.add(Kind::Conversion, values)
            }
            Under::Any([]) | Under::Only([]) => return Err(DefineError::NeedsAspect),
            Under::Any(aspects) | Under::Only(aspects) => {
                for aspect in aspects {
                    let link = (Field::Aspect, Value::Uid(aspect.clone()));
                    self.add(Kind::AspectConversion, [&[link], &values[..]].concat());
                }
            }
        }
        Ok(())
    }

    pub fn into_edit(mut self) -> Edit {
        self.entries
            .arrange_by_key(|entry| self.main.is_some() && entry.uid() == self.main.as_ref());
        let create = |entry: &Entry| Edit::Create {
            path: None,
            draft: Draft::new(entry.kind(), entry.values()),
        };
        Edit::several("new unit", self.entries.iter().map(create))
    }

    /// The names of the new entries' identifiers.
    pub fn identifiers(&self) -> impl Iterator<Item = &SmolStr> {
        self.entries
            .iter()
            .filter_map(|entry| Some(&entry.uid()?.name))
    }

    /// Whether there is a scale among them that later units may be joined to as well.
    pub fn has_helper(&self) -> bool {
        let units = self
            .entries
            .iter()
            .filter(|entry| entry.kind() == Kind::Reference);
        units.count() > 1
            || self
                .entries
                .iter()
                .any(|entry| !entry.get(Field::System).is_absent())
    }

    fn unused(&self, wanted: &str) -> String {
        let is_added = |name: &str| {
            self.identifiers()
                .chain(&self.reserved)
                .any(|taken| taken == name)
        };
        numbered(wanted, |name| {
            self.registry().by_name(name).is_some() || is_added(name)
        })
    }
}

pub fn list_of(links: &[Uid]) -> Value {
    Value::List(links.iter().cloned().map(Value::Uid).collect())
}

pub fn labels(name: &str, symbol: &str) -> FieldValues {
    vec![
        (Field::Name, Value::text(name)),
        (Field::Symbol, Value::text(symbol)),
    ]
}
