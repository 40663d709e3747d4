//! The library's promised interface: the data model's queries, and conversion.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::convert::{Refusal, Request, present};
use crate::counted;
use crate::edit::Version;
use crate::model::{EntryId, Field, Kind};
use crate::number::Style;
use crate::store::{self, disk};

/// An M-layer registry, read into memory.
#[derive(Clone)]
pub struct Registry {
    version: Version,
    root: Option<PathBuf>,
    warnings: Vec<String>,
}

/// An aspect, unit system or unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The name in its identifier, such as `ml_length`.
    pub id: String,
    /// The UUID in its identifier.
    pub uuid: u128,
    /// What people call it.
    pub name: String,
    /// Its symbol, which is empty if it has none.
    pub symbol: String,
    /// Its definition, or else a link to one.
    pub definition: Option<String>,
    /// For a unit, its conversions to and from the coherent unit, such as `ft → m: y = 0.3048·x`.
    pub conversions: Vec<String>,
}

/// The result of [`Registry::convert`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The value, to 15 significant digits.
    pub value: String,
    /// The whole value, such as `200/9` or `π/2`, unless it is approximate or not a number.
    pub exact: Option<String>,
    /// The uncertainty of the value, in the same unit, if the input had one.
    pub uncertainty: Option<String>,
    /// For a target such as `ft in`, the value parted among those units. `value` is then the total
    /// in the last of them.
    pub mixed: Option<String>,
    /// The unit, in a spelling that [`Registry::convert`] accepts.
    pub unit: String,
    /// What should be known about the result, such as that it rests on a measured value.
    pub notes: Vec<String>,
}

/// Why a call failed or a conversion was refused, in a sentence.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl fmt::Display) -> Error {
    Error(cause.to_string())
}

impl Registry {
    /// The registry that is part of this library.
    pub fn builtin() -> Self {
        Self {
            version: Version::builtin().clone(),
            root: None,
            warnings: Vec::new(),
        }
    }

    /// Reads a folder in the concept or the mlayer.org layout. What cannot be read is left out,
    /// and listed by [`Registry::warnings`].
    ///
    /// # Errors
    /// If the folder cannot be reached or holds no registry.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let root = disk::find_root(folder.as_ref()).map_err(error)?;
        let folder = disk::read(&root);
        Ok(Self {
            warnings: store::warnings(&folder),
            version: Version::new(folder),
            root: Some(root),
        })
    }

    /// One line for each file or entry that was left out when the registry was opened, for each
    /// link that leads out of its folder, and for each unfinished save that was not obeyed.
    ///
    /// The first of them is repeated in the notes of every result, and in every refusal.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes a copy of the registry, in the concept layout, with the other visible files in its
    /// folder. From outside that folder it takes only what [`Registry::warnings`] names.
    ///
    /// # Errors
    /// If the folder is not new or empty, or cannot be written.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        store::export(
            &self.version.folder.copy_in_concept_layout(),
            self.root.as_deref(),
            folder.as_ref(),
        )
        .map_err(error)?;
        Ok(())
    }

    /// Every aspect.
    pub fn aspects(&self) -> Vec<Item> {
        self.items(self.version.registry().ids(Kind::Aspect))
    }

    /// Every unit system.
    pub fn unit_systems(&self) -> Vec<Item> {
        self.items(self.version.registry().ids(Kind::UnitSystem))
    }

    /// The units of a system, which is given by its name or identifier.
    ///
    /// # Errors
    /// If there is no such system.
    pub fn units_of_system(&self, system: &str) -> Result<Vec<Item>, Error> {
        self.units(None, Some(system))
    }

    /// The units that express an aspect, which is given by its name, alias or identifier.
    ///
    /// # Errors
    /// If there is no such aspect.
    pub fn units_for_aspect(&self, aspect: &str) -> Result<Vec<Item>, Error> {
        self.units(Some(aspect), None)
    }

    /// Converts a value between two unit expressions, in default mode.
    ///
    /// # Errors
    /// If a text cannot be read, or the registry does not allow the conversion.
    pub fn convert(
        &self,
        value: &str,
        from: &str,
        to: &str,
        aspect: Option<&str>,
    ) -> Result<Converted, Error> {
        let converter = &self.version.converter;
        let aspect = aspect.unwrap_or_default().into();
        let request = Request {
            aspect,
            ..Request::conversion(value, from, to)
        };
        let answer = converter
            .answer(&request)
            .map_err(|refusal| self.refused(&refusal))?;
        let mut notes = present::notes(converter.reader(), &answer.plan);
        if self.root.is_some() {
            notes.extend(self.version.cautions(&answer.plan));
        }
        let (token, style) = (&answer.token, Style::default());
        Ok(Converted {
            value: token.render(style).text,
            exact: token.exact_form(),
            uncertainty: token.uncertainty().map(|own| own.render(style).text),
            mixed: answer.in_several_units(style, str::to_owned),
            unit: answer.unit,
            notes: notes
                .into_iter()
                .map(|note| note.text)
                .chain(self.reminder())
                .collect(),
        })
    }

    fn units(&self, aspect: Option<&str>, system: Option<&str>) -> Result<Vec<Item>, Error> {
        let ids = self
            .version
            .converter
            .select(&[Kind::Reference], aspect, system);
        Ok(self.items(&ids.map_err(|refusal| self.refused(&refusal))?))
    }

    fn items(&self, ids: &[EntryId]) -> Vec<Item> {
        ids.iter().filter_map(|&id| self.item(id)).collect()
    }

    fn item(&self, id: EntryId) -> Option<Item> {
        let (registry, converter) = (self.version.registry(), &self.version.converter);
        let entry = &registry[id];
        let uid = entry.uid()?;
        let definitions = [Field::Definition, Field::Url].map(|field| entry.text(field));
        let plans = registry
            .scales_of(id)
            .iter()
            .flat_map(|&own| converter.coherent_plans(own));
        Some(Item {
            id: uid.name.to_string(),
            uuid: uid.number(),
            name: registry.name(id),
            symbol: registry.symbol(id),
            definition: definitions
                .into_iter()
                .find(|text| !text.is_empty())
                .map(Into::into),
            conversions: plans
                .map(|plan| present::summary(converter.reader(), &plan))
                .collect(),
        })
    }

    fn refused(&self, refusal: &Refusal) -> Error {
        let refusal = present::refusal(self.version.converter.reader(), refusal);
        match self.reminder() {
            Some(reminder) => error(format!("{refusal} ({reminder})")),
            None => error(refusal),
        }
    }

    fn reminder(&self) -> Option<String> {
        let first = self.warnings.first()?;
        let warnings = counted(self.warnings.len(), "warning");
        Some(format!(
            "The registry was opened with {warnings}, such as {first}."
        ))
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("root", &self.root)
            .finish_non_exhaustive()
    }
}
