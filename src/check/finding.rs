//! A fault as it is reported: with its place, its words, and its fix.

use rustc_hash::FxHashSet;

use super::fault::{Against, Evidence, Fault, FormulaFault, NumberFault, StructureFault};
use super::rule::{Rule, Severity};
use crate::formula::{FormulaError, Source};
use crate::model::{EntryId, Field, Registry, Value};
use crate::recognition::Identified;
use crate::store::{Draft, Location};

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub fault: Fault,
    /// What the finding is about, for people.
    pub title: String,
    /// The fault, for people.
    pub message: String,
    /// For a number that is disputed.
    pub contrast: Option<Contrast>,
    pub details: Vec<Detail>,
    pub location: Location,
    /// The entries at fault, the likeliest culprit first.
    pub entries: Vec<EntryId>,
    /// The entries that they conflict with.
    pub witnesses: Vec<EntryId>,
    pub field: Option<Field>,
    pub fix: Option<Fix>,
    /// Identifies the culprit through renames and across versions. Waivers store it.
    pub subject: String,
    /// The entry that silences the finding.
    pub waiver: Option<EntryId>,
}

#[derive(Clone, Debug)]
pub struct Detail {
    pub evidence: Evidence,
    pub text: String,
    /// The same in two columns: the part that it plays, and what it says.
    pub role: &'static str,
    pub statement: String,
    /// The entry that says it.
    pub entry: Option<EntryId>,
}

/// What an entry says beside what it should say, for people.
#[derive(Clone, Debug)]
pub struct Contrast {
    /// Such as `1 atm = 1013250 Pa`.
    pub here: String,
    /// Such as “by definition”.
    pub ground: String,
    pub due: String,
    /// Such as “a ratio of 10”.
    pub gap: String,
}

/// A correction that is certain.
#[derive(Clone, Debug)]
pub struct Fix {
    pub label: String,
    pub repairs: Vec<Repair>,
}

/// The fixes that are applied together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FixKind {
    Errors,
    /// With the notes, other than those on roundings.
    Warnings,
    Roundings,
}

impl FixKind {
    pub const ALL: [Self; 3] = [Self::Errors, Self::Warnings, Self::Roundings];
}

#[derive(Clone, Debug)]
pub enum Repair {
    Set(EntryId, Field, Value),
    SetFunction(EntryId, Source),
    Move(EntryId, String),
    Delete(EntryId),
    /// With the path of its file.
    Create(String, Draft),
    RenewManifest,
}

impl Finding {
    /// What is the same for a finding in every version that has it.
    pub fn key(&self) -> (&'static str, &str) {
        (self.rule.name, &self.subject)
    }

    /// None if it has no fix.
    pub fn fix_kind(&self) -> Option<FixKind> {
        self.fix.as_ref().map(|_| match self.rule.severity {
            Severity::Error => FixKind::Errors,
            Severity::Note if matches!(self.fault, Fault::Number(NumberFault::Disagreement(_))) => {
                FixKind::Roundings
            }
            Severity::Warning | Severity::Note => FixKind::Warnings,
        })
    }

    /// Whether the fault shows in the entry's own text, so that a form needs no audit to see it.
    pub fn is_malformed_value(&self) -> bool {
        match &self.fault {
            Fault::Structure(StructureFault::InvalidFields { .. }) => true,
            Fault::Formula(FormulaFault::Unusable(error)) => *error != FormulaError::Placeholder,
            _ => false,
        }
    }

    /// The line that says what the other entries imply, if the fix would write that.
    pub fn corrected_value(&self) -> Option<&Detail> {
        self.fix.as_ref()?;
        self.details
            .iter()
            .find(|detail| matches!(detail.evidence, Evidence::Implied(_) | Evidence::Defined(_)))
    }

    /// The details that speak against the entry, without those that only repeat the mistake.
    pub fn grounds(&self) -> impl Iterator<Item = &Detail> {
        self.details
            .iter()
            .filter(|own| !matches!(own.evidence, Evidence::Here(_) | Evidence::Likewise(_)))
    }

    /// The details that say more than the contrast does.
    pub fn further_details(&self) -> impl Iterator<Item = &Detail> {
        let is_in_contrast = |own: &Detail| {
            matches!(
                own.evidence,
                Evidence::Here(_) | Evidence::Implied(_) | Evidence::Defined(_)
            )
        };
        self.details
            .iter()
            .filter(move |own| self.contrast.is_none() || !is_in_contrast(own))
    }

    /// Whether the finding says that an entry's number is wrong. Silencing it does not change that.
    pub fn disputes_a_number(&self) -> bool {
        use NumberFault as F;
        self.rule.severity != Severity::Note
            && matches!(
                self.fault,
                Fault::Number(
                    F::Disagreement(_)
                        | F::JoinsDefinitions(_)
                        | F::JoinsDimensions { .. }
                        | F::CastDiffers { .. }
                        | F::NumberComesBack { .. }
                        | F::LevelComesBack { .. }
                        | F::OtherRange { .. }
                )
            )
    }

    /// Whether the finding holds only as long as a unit is recognised.
    pub fn rests_on_a_definition(&self) -> bool {
        match &self.fault {
            Fault::Number(NumberFault::Disagreement(accounts)) => matches!(
                accounts.against,
                Against::Definition | Against::LikelyDefinition | Against::PresentValue
            ),
            Fault::Number(
                NumberFault::JoinsDefinitions(_) | NumberFault::DefinedDimensions { .. },
            ) => true,
            _ => false,
        }
    }

    /// A conversion and its inverse, if they disagree and nothing tells which is right.
    pub fn even_pair(&self) -> Option<[EntryId; 2]> {
        match (&self.fault, &self.entries[..]) {
            (Fault::Number(NumberFault::Disagreement(accounts)), &[first, second, ..])
                if accounts.is_even && matches!(accounts.against, Against::Inverse) =>
            {
                Some([first, second])
            }
            _ => None,
        }
    }

    /// The unit that the finding holds against a definition, for the curator to confirm or reject.
    pub fn identified(&self) -> Option<&Identified> {
        self.details
            .iter()
            .find_map(|detail| match &detail.evidence {
                Evidence::Recognised(identified) => Some(identified),
                _ => None,
            })
    }

    /// The identifier names of the entries at fault; for a conversion, of its scales and aspect.
    pub fn uid_names(&self, registry: &Registry) -> Vec<String> {
        let mut seen = FxHashSet::default();
        self.entries
            .iter()
            .flat_map(|&id| registry.uid_names(id))
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }
}
