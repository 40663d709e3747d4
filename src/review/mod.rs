//! The differences between two registries, by what they mean, and reports of them.

mod age;
mod chains;
mod change;
mod compare;
mod conflicts;
mod consequence;
mod contribution;
pub mod export;
mod fields;
mod files;
mod findings;
pub mod git;
mod groups;
mod impact;
mod key;
mod lines;
mod order;
mod preview;
mod reach;
mod routes;
mod rules;
mod senses;
mod snapshot;
mod spellings;
mod standard_rows;
#[cfg(test)]
mod tests;
mod upstream;
mod verdict;
mod wording;

use std::collections::BTreeSet;

pub use age::{Age, Both};
pub use change::{Change, ChangeType, FieldChange};
pub use conflicts::{WordedConflict, worded_conflicts, worded_notes};
pub use consequence::{Risk, RouteEffect};
pub use contribution::Contribution;
pub use files::{Account, FileChange};
pub use findings::FindingChanges;
pub use groups::{ChangeGroup, groups};
pub use lines::{DiffLine, Fate};
pub use preview::MergePreview;
pub use snapshot::{Gap, Snapshot};
pub use upstream::{against_upstream, read_upstream};
use uuid::Uuid;
pub use verdict::Verdict;

use crate::check::Confirmation;
use crate::counted;
use crate::edit::{Adoption, Edit, Facet, Version, delete_with_dependents};
use crate::sorting::Arrange;
use crate::store::{Spread, StoreError, diff_lines};
use crate::work::Progress;

/// How a newer version of a registry differs from an older one.
pub struct Review {
    pub versions: Both<Version>,
    /// What each side is, for people.
    pub names: Both<String>,
    /// The riskiest first.
    pub changes: Vec<Change>,
    /// Ordered by effect.
    pub routes: Vec<RouteChange>,
    /// Whether there were too many routes to follow them all.
    pub routes_are_partial: bool,
    pub findings: FindingChanges,
    /// Every file that differs, the most worrying first.
    pub files: Vec<FileChange>,
    pub gaps: Vec<Gap>,
    /// What a [`Contribution`] could not carry into its layout, for people.
    pub left_out: Vec<String>,
    names_lost: usize,
    /// The identifiers that stand for another thing, where the changes do not show that.
    reused_identifiers: Vec<String>,
    /// None if nothing differs that could matter.
    pub verdict: Option<Verdict>,
}

/// A route, as a report lists it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RouteChange {
    pub effect: RouteEffect,
    pub text: String,
    pub scales: [Option<Uuid>; 2],
}

impl Review {
    /// If the work is cancelled the review is incomplete.
    pub fn new(Both { old, new }: Both<Snapshot>, progress: &Progress) -> Self {
        let versions = Both {
            old: &old.version,
            new: &new.version,
        };
        let holdings = Both {
            old: old.files,
            new: new.files,
        };
        let mut files = files::differences(versions, holdings, &old.places);
        let mut changes = compare::changes(versions);

        let irregularities = versions.map(|version| version.folder.irregularities());
        // Some rules apply to one layout alone, which makes no difference between a register and its copy.
        let is_translation = versions.map(|own| own.folder.layout().is_tables()).differ()
            && !files.iter().any(|file| file.account.is_unexplained());
        let is_same = (files.is_empty() || is_translation)
            && changes
                .iter()
                .all(|change| is_translation && change.is_reordering())
            && !irregularities.differ();
        let ((old_report, new_report), (routes, routes_are_partial)) = rayon::join(
            || {
                if is_same {
                    return Default::default();
                }
                let check = |age: Age| versions[age].check(progress);
                rayon::join(|| check(Age::Old), || check(Age::New))
            },
            || trace_consequences(versions, &mut changes, progress),
        );
        files::explain(&mut files, versions, &changes);
        let findings = FindingChanges::between(
            versions,
            Both {
                old: &old_report,
                new: &new_report,
            },
        );
        findings::mark_confirmations(&new_report, &mut changes);
        let faults_old_entries = findings.mark_errors(&mut changes);
        changes.arrange_by_key(Change::order);
        findings.add_evidence(&mut changes);
        let names_lost = compare::names_lost(versions.map(Version::registry));
        let verdicts = changes.iter().map(Verdict::of_change);
        let verdict = verdicts
            .chain(files.iter().filter_map(Verdict::of_file))
            .chain((!findings.added.is_empty()).then_some(Verdict::Patch))
            .chain((faults_old_entries || names_lost > 0).then_some(Verdict::Major))
            .max();
        Self {
            gaps: gaps_that_matter([old.gaps, new.gaps].concat(), &files),
            versions: Both {
                old: old.version,
                new: new.version,
            },
            names: Both {
                old: old.name,
                new: new.name,
            },
            changes,
            routes,
            routes_are_partial,
            findings,
            files,
            left_out: Vec::new(),
            reused_identifiers: Vec::new(),
            names_lost,
            verdict,
        }
    }

    fn note_reused_identifiers(&mut self, identifiers: Vec<String>) {
        if !identifiers.is_empty() {
            self.verdict = Some(Verdict::Major);
        }
        self.reused_identifiers = identifiers;
    }

    /// What could not be compared counts as a difference, since it may be one.
    pub fn has_differences(&self) -> bool {
        self.verdict.is_some()
            || self
                .gaps
                .iter()
                .any(|gap| matches!(gap, Gap::NotInRevision(_)))
    }

    pub fn errors_added(&self) -> usize {
        self.findings.errors_added().count()
    }

    /// Such as “Verdict: minor. It adds to the registry, and breaks nothing.”
    pub fn verdict_sentence(&self) -> Option<String> {
        let verdict = self.verdict?;
        let is_open =
            verdict < Verdict::Major && (self.routes_are_partial || !self.gaps.is_empty());
        let word = verdict.word();
        Some(if is_open {
            format!("Verdict: at least {word}, as far as the change could be followed.")
        } else {
            format!("Verdict: {word}. {}.", verdict.meaning())
        })
    }

    /// What a reader must know before relying on the list of changes.
    pub fn alerts(&self) -> Vec<String> {
        let files = self
            .files
            .iter()
            .filter(|file| file.account.is_unexplained());
        let files = files.map(|file| format!("{}.", wording::file(file)));
        let routes = self
            .routes_are_partial
            .then(|| wording::PARTIAL_ROUTES.into());
        let unchecked = self
            .changes
            .iter()
            .filter(|own| own.confirmation == Some(Confirmation::Unchecked));
        let unchecked = wording::unchecked(unchecked.count());
        let left_out = self.left_out.iter().map(|text| format!("{text}."));
        left_out
            .chain(files)
            .chain(wording::reused_identifiers(&self.reused_identifiers))
            .chain(wording::names_lost(self.names_lost))
            .chain(self.gaps.iter().map(wording::gap))
            .chain(routes)
            .chain(unchecked)
            .collect()
    }

    pub fn routes_with(&self, effect: RouteEffect) -> &[RouteChange] {
        let start = self.routes.partition_point(|route| route.effect < effect);
        let end = self.routes.partition_point(|route| route.effect <= effect);
        &self.routes[start..end]
    }

    /// One sentence, such as “3 changes: 2 added, 1 renamed; 1 breaking.”
    pub fn summary(&self) -> String {
        if self.changes.is_empty() {
            return if self.has_differences() {
                "The difference is not in the entries that could be compared.".into()
            } else {
                "No entry differs in meaning.".into()
            };
        }
        let mut parts = Vec::new();
        for change_type in ChangeType::ALL {
            let count = self
                .changes
                .iter()
                .filter(|own| own.change_type == change_type)
                .count();
            if count > 0 {
                parts.push(format!("{count} {}", change_type.word()));
            }
        }
        let breaking = self
            .changes
            .iter()
            .filter(|change| change.is_breaking())
            .count();
        let total = counted(self.changes.len(), "change");
        format!("{total}: {}; {breaking} breaking.", parts.join(", "))
    }

    /// The edit that makes `own` agree with one side on this change, with what that needs.
    pub fn adopt(&self, change: &Change, side: Age, own: &Version) -> Edit {
        let mut entries = compare::counterparts(&own.folder).into_iter();
        let ours =
            entries.find_map(|(counterpart, id)| (counterpart == change.counterpart).then_some(id));
        let facet = match change.change_type {
            ChangeType::Renamed => Facet::Name,
            ChangeType::Moved => Facet::File,
            _ => Facet::Content,
        };
        let edit = match change.entry[side] {
            Some(theirs) => {
                let source = self.versions[side].clone();
                Some(Edit::Adopt(Box::new(Adoption {
                    source,
                    theirs,
                    ours,
                    facet,
                })))
            }
            None => ours.map(|ours| delete_with_dependents(own.registry(), &[ours].into())),
        };
        Edit::several(
            if side == Age::Old {
                "revert change"
            } else {
                "take change"
            },
            edit,
        )
    }

    /// The same for several changes, by their positions, as one step. Each sees the one before.
    pub fn adopt_all(
        &self,
        changes: &[usize],
        side: Age,
        own: &Version,
    ) -> Result<Edit, StoreError> {
        if let [only] = changes {
            return Ok(self.adopt(&self.changes[*only], side, own));
        }
        let (mut version, mut label) = (own.clone(), String::new());
        for &index in changes {
            let (edit, mut folder) = (
                self.adopt(&self.changes[index], side, &version),
                version.folder,
            );
            edit.apply_to_entries(&mut folder)?;
            (version, label) = (Version::new(folder), edit.label());
        }
        version.folder.settle(Spread::Alone)?;
        Ok(Edit::several(label, [Edit::Replace(version.folder)]))
    }

    /// The entry's JSON on the two sides, as a line diff.
    pub fn raw_diff(&self, change: &Change) -> Vec<DiffLine<&str>> {
        let Both { old, new } = Both::from_fn(|age| {
            let record = change.entry[age].and_then(|id| self.versions[age].folder.record(id));
            record
                .map_or("", |record| record.text())
                .lines()
                .collect::<Vec<_>>()
        });
        let operations = diff_lines(similar::Algorithm::Myers, &old, &new, None);
        lines::of_operations(&operations, &old, &new)
    }
}

/// Adds to each change what follows from it elsewhere, and words it. Returns the routes that
/// differ, and whether there were too many to follow.
fn trace_consequences(
    versions: Both<&Version>,
    changes: &mut Vec<Change>,
    progress: &Progress,
) -> (Vec<RouteChange>, bool) {
    let registries = versions.map(Version::registry);
    standard_rows::assess(registries, changes);
    rules::assess_arithmetic(registries, changes);
    spellings::assess(versions, changes);
    let followed = routes::follow(versions, changes, progress);
    for change in changes.iter_mut() {
        rules::assess(registries, change);
        change.impact = wording::impact(registries, change, followed.is_partial);
    }
    changes.retain(|change| !change.is_reordering() || !change.consequences.is_empty());
    let listed = |route: &consequence::Route| RouteChange {
        scales: [route.from, route.to].map(|id| reach::uuid(versions[route.age], id)),
        text: wording::route(registries, route),
        effect: route.effect(),
    };
    let mut routes: Vec<_> = followed.routes.iter().map(listed).collect();
    routes.arrange();
    (routes, followed.is_partial)
}

/// A filter is of no concern on a file that is the same with it and without.
fn gaps_that_matter(mut gaps: Vec<Gap>, files: &[FileChange]) -> Vec<Gap> {
    let differing: BTreeSet<_> = files.iter().map(|file| &file.path).collect();
    gaps.retain(|gap| !matches!(gap, Gap::Filtered { path, .. } if !differing.contains(path)));
    gaps.arrange();
    gaps.dedup();
    gaps
}

impl RouteChange {
    /// With what became of it.
    pub fn describe(&self) -> String {
        match self.effect {
            RouteEffect::Lost => format!("{}: now impossible", self.text),
            RouteEffect::Moved => self.text.clone(),
            RouteEffect::Gained => format!("{}: now possible", self.text),
        }
    }
}

impl FileChange {
    /// What became of the file, in a sentence without its full stop.
    pub fn describe(&self) -> String {
        wording::file(self)
    }
}
