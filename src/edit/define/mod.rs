//! A whole unit from one line: its reference, its scales and its conversions, as one edit.

mod account;
mod additions;
mod anchor;
mod counterpart;
mod error;
mod list;
mod scales;
mod statement;
mod take;
#[cfg(test)]
mod tests;

pub use account::UnitFact;
use additions::Additions;
pub use error::{DefineError, OtherDefinition};
pub use list::{ListProposal, ListedUnit, RowOutcome, UnitList};
pub use take::builtin_units_like;

use super::{Edit, Version};
use crate::model::EntryId;
use crate::work::Progress;

/// What the curator has typed. Any part may be empty, if the others make up for it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UnitRequest {
    pub name: String,
    pub symbol: String,
    /// If it is empty, the built-in unit with this name or symbol is taken.
    pub definition: String,
    pub aspect: String,
    pub source: String,
}

/// A unit that has been tried out on a copy of the registry.
pub struct UnitProposal {
    /// The last entry that it makes is the unit's reference, unless the registry has that.
    pub edit: Edit,
    /// The registry with the unit.
    pub version: Version,
    pub reference: EntryId,
    pub added: Vec<EntryId>,
    /// What was derived, for people.
    pub facts: Vec<UnitFact>,
    pub warnings: Vec<String>,
}

impl UnitRequest {
    pub fn propose(
        &self,
        before: &Version,
        progress: &Progress,
    ) -> Result<UnitProposal, DefineError> {
        let mut additions = Additions::new(before);
        let (original, mut warnings) = if self.definition.trim().is_empty() {
            (
                Some(take::add(&mut additions, self.name_in_builtin())?),
                Vec::new(),
            )
        } else {
            (None, scales::add(&mut additions, self)?)
        };
        let edit = additions.into_edit();
        let mut folder = before.folder.clone();
        let last = edit.apply(&mut folder)?;
        let version = Version::in_locale(folder, before.registry().locale().map(Into::into));
        let registry = version.registry();
        let is_added = |id: &EntryId| before.registry().get(*id).is_none();
        let added: Vec<_> = registry.all().map(|(id, _)| id).filter(is_added).collect();
        let reference = last
            .and_then(|id| registry.unit_of(id))
            .ok_or(DefineError::NoName)?;
        warnings
            .extend(original.and_then(|original| take::other_size(original, &version, reference)));
        let edit = Edit::several(format!("new unit {}", registry.name(reference)), [edit]);
        let mut proposal = UnitProposal {
            edit,
            version,
            reference,
            added,
            facts: Vec::new(),
            warnings,
        };
        account::complete(&mut proposal, before, progress)?;
        Ok(proposal)
    }

    fn name_in_builtin(&self) -> &str {
        if self.name.trim().is_empty() {
            self.symbol.trim()
        } else {
            self.name.trim()
        }
    }
}
