//! The library's promised interface. Its types are the plain faces of those within.

mod converted;
mod converting;
mod error;
mod examining;
mod request;

use std::fmt;
use std::path::{Path, PathBuf};

pub use converted::{Contribution, Converted};
pub use converting::{Plan, Spellings};
pub use error::{Error, ErrorKind, Offer};
pub use examining::{Change, Comparison, Finding, Severity, Verdict};
pub use request::Request;

use crate::convert::present;
use crate::counted;
use crate::edit::Version;
use crate::model::{EntryId, Field, Kind};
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
        let root = disk::find_root(folder.as_ref()).map_err(Error::of_storage)?;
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
        .map_err(Error::of_storage)?;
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
