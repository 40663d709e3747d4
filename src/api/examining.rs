//! Checking one registry, and comparing two.

use super::Registry;
use crate::review::{self, Both, Review, Snapshot};
use crate::work::Progress;
use crate::{check, model};

/// A mistake or an oddity in a registry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the rule, such as `definition-mismatch`.
    pub rule: String,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong, and with what.
    pub message: String,
    /// The file, from the registry's folder.
    pub file: String,
    /// The line in that, counted from 1.
    pub line: usize,
    /// The names in the identifiers of the entries at fault.
    pub entries: Vec<String>,
}

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A result can be wrong, or an entry cannot be used.
    Error,
    /// It is likely a mistake.
    Warning,
    /// It is a matter of tidiness.
    Note,
}

/// How a newer registry differs from an older one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// There is none if nothing differs that could matter.
    pub verdict: Option<Verdict>,
    /// The riskiest first.
    pub changes: Vec<Change>,
    /// The findings that only the newer one has.
    pub findings_added: Vec<Finding>,
    /// What could not be compared, and what the changes do not show.
    pub warnings: Vec<String>,
}

/// The class of a whole change, in the terms of semantic versioning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// Nothing changes for those who use the registry.
    Patch,
    /// It adds to the registry, and breaks nothing.
    Minor,
    /// It can break what relies on the registry.
    Major,
}

/// One entry that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// `added`, `removed`, `changed`, `renamed` or `moved`.
    pub action: String,
    /// The entry, for people.
    pub title: String,
    /// What it means for those who use the registry, in sentences.
    pub impact: Vec<String>,
    /// Whether it can break what relies on the registry.
    pub is_breaking: bool,
}

impl Registry {
    /// Runs every rule. Findings that the registry waives are left out.
    pub fn check(&self) -> Vec<Finding> {
        let report = self.version.check(&Progress::default());
        let registry = self.version.registry();
        report.active().map(|own| finding(registry, own)).collect()
    }

    /// What it means to go from this registry to `newer`.
    pub fn compare(&self, newer: &Self) -> Comparison {
        let sides = Both {
            old: self.snapshot("the older registry"),
            new: newer.snapshot("the newer registry"),
        };
        let review = Review::new(sides, &Progress::default());
        let added = review.findings.added.iter();
        Comparison {
            verdict: review.verdict.map(|verdict| match verdict {
                review::Verdict::Patch => Verdict::Patch,
                review::Verdict::Minor => Verdict::Minor,
                review::Verdict::Major => Verdict::Major,
            }),
            changes: review.changes.iter().map(change).collect(),
            findings_added: added
                .map(|own| finding(newer.version.registry(), own))
                .collect(),
            warnings: review.alerts(),
        }
    }

    fn snapshot(&self, name: &str) -> Snapshot {
        let version = self.version.clone();
        match &self.root {
            Some(root) => Snapshot::of_folder(version, name, root),
            None => Snapshot::new(version, name),
        }
    }
}

fn finding(registry: &model::Registry, found: &check::Finding) -> Finding {
    Finding {
        rule: found.rule.name.into(),
        severity: match found.rule.severity {
            check::Severity::Error => Severity::Error,
            check::Severity::Warning => Severity::Warning,
            check::Severity::Note => Severity::Note,
        },
        message: format!("{}: {}", found.title, found.message),
        file: found.location.file.clone(),
        line: found.location.line,
        entries: found.uid_names(registry),
    }
}

fn change(own: &review::Change) -> Change {
    Change {
        action: own.change_type.word().into(),
        title: own.title.clone(),
        impact: own.impact.clone(),
        is_breaking: own.is_breaking(),
    }
}
