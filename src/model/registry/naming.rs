//! What entries are called on screen.

use std::collections::BTreeSet;

use super::Registry;
use crate::formula::Function;
use crate::model::{Entry, EntryId, Field, Kind, Uid, typeset_symbol};

impl Registry {
    /// The name in the entry's identifier.
    pub fn uid_name(&self, id: EntryId) -> &str {
        self[id].uid().map_or("", |uid| &uid.name)
    }

    /// The identifier names that an entry goes by: its own, or those of a conversion's ends.
    pub fn uid_names(&self, id: EntryId) -> Vec<String> {
        let fields = [
            Field::Uid,
            Field::From,
            Field::To,
            Field::Aspect,
            Field::FromAspect,
            Field::ToAspect,
        ];
        let current = |link: &Uid| {
            self.resolve(link)
                .map_or(link.name.as_str(), |id| self.uid_name(id))
                .to_owned()
        };
        let mut names: Vec<_> = fields
            .into_iter()
            .filter_map(|field| self[id].link(field))
            .map(current)
            .collect();
        names.dedup();
        names
    }

    /// What to call an entry in a list or a sentence.
    pub fn name(&self, id: EntryId) -> String {
        self.name_of(&self[id])
    }

    pub fn name_of(&self, entry: &Entry) -> String {
        let linked = |field| {
            entry
                .link(field)
                .map_or_else(|| "?".into(), |link| self.link_name(link))
        };
        let end = |field| {
            self.follow(entry, field)
                .map_or_else(|| linked(field), |scale| self.short_name(scale))
        };
        let name = match entry.kind() {
            Kind::Aspect if entry.uid().is_some_and(Uid::is_no_aspect) => "no aspect".into(),
            Kind::Scale => self.scale_name(entry),
            Kind::Conversion => format!("{} → {}", end(Field::From), end(Field::To)),
            Kind::AspectConversion => {
                format!(
                    "{} → {} ⟨{}⟩",
                    end(Field::From),
                    end(Field::To),
                    linked(Field::Aspect)
                )
            }
            Kind::Cast => {
                format!(
                    "{} ⟨{}⟩ → {} ⟨{}⟩",
                    end(Field::From),
                    linked(Field::FromAspect),
                    end(Field::To),
                    linked(Field::ToAspect)
                )
            }
            Kind::ScaleOperation => {
                let [operation, first, second] =
                    [Field::Operation, Field::FirstOperand, Field::SecondOperand]
                        .map(|field| entry.text(field));
                format!("{operation}: {first}, {second}")
                    .trim_matches([':', ',', ' '])
                    .into()
            }
            Kind::Waiver => format!("{}: {}", entry.text(Field::Rule), entry.text(Field::About)),
            _ => self.localised(entry, Field::Name).to_owned(),
        };
        if name.is_empty() {
            entry.uid().map_or("(unnamed)", |uid| &uid.name).into()
        } else {
            name
        }
    }

    /// The name of what a link leads to, or the name that it was written with.
    pub fn link_name(&self, link: &Uid) -> String {
        self.resolve(link)
            .map_or_else(|| link.name.to_string(), |id| self.name(id))
    }

    /// The typeset symbol of an entry, which for most scales is their reference's.
    pub fn symbol(&self, id: EntryId) -> String {
        let entry = &self[self.label_bearer(id).unwrap_or(id)];
        let symbol = self.localised(entry, Field::Symbol);
        if matches!(entry.kind(), Kind::Reference | Kind::Scale) {
            typeset_symbol(symbol)
        } else {
            symbol.into()
        }
    }

    /// A scale's symbol, with whatever tells it from other scales with that symbol.
    pub fn short_name(&self, scale: EntryId) -> String {
        match self.symbol(scale) {
            symbol if symbol.is_empty() => self.name(scale),
            symbol if self.scale(scale).is_none() => symbol,
            symbol => symbol + &self.distinction(scale, Field::Symbol),
        }
    }

    /// What a conversion or cast says: `1 yd = 0.9144 m`, or its name and its formula.
    pub fn statement(&self, id: EntryId) -> String {
        match (self.mapping(id), self[id].function()) {
            (Some(mapping), Ok(function)) => {
                self.statement_of(mapping.from, &self.short_name(mapping.to), function)
            }
            (None, Ok(function)) => format!("{}: {}", self.name(id), function.typeset()),
            (_, Err(error)) => format!("{}: {error}", self.name(id)),
        }
    }

    /// The same for any function from a scale to a unit.
    pub fn statement_of(&self, from: EntryId, to: &str, function: &Function) -> String {
        let from = self.short_name(from);
        match function.factor() {
            Some(factor) => {
                let amount = |number: &str, unit: &str| {
                    if unit == "1" {
                        number.into()
                    } else {
                        format!("{number} {unit}")
                    }
                };
                format!("{} = {}", amount("1", &from), amount(&factor.concise(), to))
            }
            None => format!("{from} → {to}: {}", function.typeset()),
        }
    }

    pub fn locale(&self) -> Option<&str> {
        self.locale.as_deref()
    }

    /// Every name that an entry can be searched by, in lower case.
    pub fn search_text(&self, id: EntryId) -> String {
        let mut words = vec![self.name(id), self.symbol(id)];
        words.extend(self.uid_names(id));
        for named in [Some(id), self.scale(id).and_then(|scale| scale.reference)]
            .into_iter()
            .flatten()
        {
            words.extend(
                [
                    Field::Name,
                    Field::Symbol,
                    Field::Symbols,
                    Field::Translations,
                    Field::Tags,
                ]
                .map(|field| self[named].get(field).to_string()),
            );
            let aliases = self
                .users(named)
                .iter()
                .filter(|&&user| self[user].kind() == Kind::Alias);
            words.extend(aliases.map(|&alias| self.name(alias)));
        }
        words.join(" ").to_lowercase()
    }

    /// The locales, besides the default, that any entry has.
    pub fn locales(&self) -> BTreeSet<&str> {
        self.all()
            .flat_map(|(_, entry)| entry.translations())
            .map(|translation| translation.locale)
            .collect()
    }

    /// The name or the symbol.
    fn localised<'a>(&self, entry: &'a Entry, field: Field) -> &'a str {
        let chosen = entry
            .translations()
            .find(|translation| self.locale() == Some(translation.locale));
        let translated = chosen.map(|own| {
            if field == Field::Name {
                own.name
            } else {
                own.symbol
            }
        });
        translated
            .filter(|text| !text.is_empty())
            .unwrap_or(entry.text(field))
    }

    fn scale_name(&self, scale: &Entry) -> String {
        let own = [Field::Name, Field::Symbol].map(|field| scale.text(field));
        let name = match own.into_iter().find(|text| !text.is_empty()) {
            Some(text) => text.into(),
            None => match self.follow(scale, Field::Reference) {
                Some(unit) => self.name(unit),
                None => return String::new(),
            },
        };
        match scale.uid().and_then(|uid| self.resolve(uid)) {
            Some(id) if self.scale(id).is_some() => name + &self.distinction(id, Field::Name),
            _ => name,
        }
    }
}
