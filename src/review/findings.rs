//! How the findings of two versions differ.

use rustc_hash::{FxHashMap, FxHashSet};

use super::age::Both;
use super::change::{Change, ChangeType, WordedError};
use super::compare::counterparts;
use super::consequence::Risk;
use crate::check::{Confirmation, Finding, Report, Severity};
use crate::edit::Version;
use crate::model::{EntryId, Field};

/// The fields that say how large a unit is, and of which dimensions.
const NUMBER_FIELDS: [Field; 5] = [
    Field::Function,
    Field::Parameters,
    Field::Dimensions,
    Field::Prefix,
    Field::PrefixedFactor,
];

#[derive(Default)]
pub struct FindingChanges {
    pub added: Vec<Finding>,
    /// Those that a waiver hides and did not hide before, whether or not they are new.
    pub silenced: Vec<Finding>,
    /// Those that are gone only because a unit is no longer held against its definition.
    pub lapsed: Vec<Finding>,
    pub fixed: Vec<Finding>,
}

impl FindingChanges {
    pub fn between(versions: Both<&Version>, Both { old, new }: Both<&Report>) -> Self {
        fn silenced(report: &Report) -> impl Iterator<Item = &Finding> {
            report.all().iter().filter(|own| own.waiver.is_some())
        }
        let gone = only_in(old.active(), new.all().iter());
        let (lapsed, fixed) = part_lapsed(gone, versions, new);
        Self {
            added: only_in(new.active(), old.active()),
            silenced: only_in(silenced(new), silenced(old)),
            lapsed,
            fixed,
        }
    }

    pub fn errors_added(&self) -> impl Iterator<Item = &Finding> {
        self.added.iter().filter(is_error)
    }

    pub fn count(&self) -> usize {
        self.added.len() + self.silenced.len() + self.lapsed.len() + self.fixed.len()
    }

    /// Gives each change that mends a finding the words of that finding.
    pub(super) fn add_evidence(&self, changes: &mut [Change]) {
        let grave = self
            .fixed
            .iter()
            .filter(|own| own.rule.severity != Severity::Note);
        let by_entry: FxHashMap<_, _> = grave
            .flat_map(|own| own.entries.iter().map(move |id| (*id, own)))
            .collect();
        let mut told = FxHashSet::default();
        for change in changes
            .iter_mut()
            .filter(|own| own.change_type != ChangeType::Renamed)
        {
            let Some(finding) = change.entry.old.and_then(|id| by_entry.get(&id)) else {
                continue;
            };
            let Finding {
                rule,
                title,
                message,
                ..
            } = finding;
            change.evidence.push(format!(
                "This mends the {} in {title}: {message}.",
                rule.severity.word()
            ));
            let grounds: Vec<_> = finding.grounds().map(|own| own.text.as_str()).collect();
            if !grounds.is_empty() && told.insert(finding.key()) {
                change
                    .evidence
                    .push(format!("Evidence: {}.", grounds.join("; ")));
            }
        }
    }

    /// Marks the changes that bring an error. Returns whether one falls on an entry that the old
    /// version has too.
    pub(super) fn mark_errors(&self, changes: &mut [Change]) -> bool {
        let mut faulted = FxHashMap::<_, Vec<_>>::default();
        for Finding {
            rule,
            message,
            entries,
            ..
        } in self.errors_added()
        {
            for &id in entries {
                faulted.entry(id).or_default().push(WordedError {
                    rule,
                    message: message.clone(),
                });
            }
        }
        let mut added = FxHashSet::default();
        for change in changes {
            let is_written = matches!(change.change_type, ChangeType::Added | ChangeType::Changed);
            if is_written && let Some(errors) = change.entry.new.and_then(|id| faulted.get(&id)) {
                change.errors.clone_from(errors);
            }
            if change.change_type == ChangeType::Added {
                added.extend(change.entry.new);
            }
        }
        faulted.keys().any(|id| !added.contains(id))
    }
}

/// Tells each new or changed factor what the checks of the new version can say for it.
pub(super) fn mark_confirmations(report: &Report, changes: &mut [Change]) {
    for change in changes {
        let is_written = change.change_type == ChangeType::Added
            || [Field::Function, Field::Parameters, Field::Table]
                .iter()
                .any(|&field| change.alters(field));
        if is_written && change.risk != Risk::Cosmetic {
            change.confirmation = change.entry.new.and_then(|id| report.confirmation(id));
        }
    }
}

/// Parts the findings that are gone into those that have lapsed and those that are fixed. A rename
/// can keep a unit from being recognised, and its wrong factor is then as wrong as it was.
fn part_lapsed(
    gone: Vec<Finding>,
    versions: Both<&Version>,
    new_report: &Report,
) -> (Vec<Finding>, Vec<Finding>) {
    if !gone.iter().any(Finding::rests_on_a_definition) {
        return (Vec::new(), gone);
    }
    let new_ids: FxHashMap<_, _> = counterparts(&versions.new.folder).into_iter().collect();
    let new_id_of: FxHashMap<_, _> = counterparts(&versions.old.folder)
        .into_iter()
        .filter_map(|(counterpart, id)| Some((id, *new_ids.get(&counterpart)?)))
        .collect();
    let Both { old, new } = versions.map(Version::registry);
    let has_its_numbers = |id: &EntryId| {
        new_id_of.get(id).is_some_and(|&new_id| {
            let fields = old[*id].differing_fields(&new[new_id]);
            !fields.iter().any(|field| NUMBER_FIELDS.contains(field))
        })
    };
    let is_still_checked = |&id: &EntryId| match new_report.confirmation(id) {
        Some(confirmation) => confirmation == Confirmation::Definition,
        None => new
            .unit_of(id)
            .is_some_and(|unit| new_report.identified(unit).is_some()),
    };
    gone.into_iter().partition(|finding| {
        let Finding {
            entries, witnesses, ..
        } = finding;
        finding.rests_on_a_definition()
            && entries.iter().chain(witnesses).all(has_its_numbers)
            && !entries
                .iter()
                .filter_map(|id| new_id_of.get(id))
                .any(is_still_checked)
    })
}

fn is_error(finding: &&Finding) -> bool {
    finding.rule.severity == Severity::Error
}

/// A file can have several findings of one rule, so they are counted off against each other.
fn only_in<'a>(
    own: impl Iterator<Item = &'a Finding>,
    others: impl Iterator<Item = &'a Finding>,
) -> Vec<Finding> {
    let mut known = FxHashMap::<_, usize>::default();
    for finding in others {
        *known.entry(finding.key()).or_default() += 1;
    }
    let mut unmatched = Vec::new();
    for finding in own {
        match known.get_mut(&finding.key()) {
            Some(count @ 1..) => *count -= 1,
            _ => unmatched.push(finding.clone()),
        }
    }
    unmatched
}
