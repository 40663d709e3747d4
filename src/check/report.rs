//! All findings of one audit.

use std::cmp::Reverse;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::audit::Audit;
use super::confirmation::Confirmation;
use super::finding::{Finding, FixKind};
use super::rule::Severity;
use super::wording;
use crate::convert::Plan;
use crate::model::{EntryId, Kind, Registry};
use crate::recognition::Identified;
use crate::sorting::Arrange;

/// The gravest first.
#[derive(Debug, Default)]
pub struct Report {
    findings: Vec<Finding>,
    by_entry: FxHashMap<EntryId, Vec<usize>>,
    counts: [usize; Severity::ALL.len()],
    fix_kinds: FxHashSet<FixKind>,
    /// Of each conversion and cast.
    confirmations: FxHashMap<EntryId, Confirmation>,
    confirmation_counts: [usize; Confirmation::ALL.len()],
    /// By reference.
    identified: FxHashMap<EntryId, Identified>,
}

/// An entry that a result rests on, and its error.
pub struct Caution<'a> {
    pub entry: EntryId,
    pub finding: &'a Finding,
}

impl Report {
    pub(super) fn new(mut audit: Audit<'_>) -> Self {
        let registry = audit.registry;
        let (confirmed, identified) =
            (std::mem::take(&mut audit.confirmations), identified(&audit));
        let mut report = Self {
            identified,
            ..Self::of_findings(wording::findings(audit))
        };
        let disputes = report.findings.iter().filter(|own| own.disputes_a_number());
        let disputed: FxHashSet<_> = disputes.flat_map(|own| &own.entries).collect();
        for id in Kind::MAPPINGS.iter().flat_map(|&kind| registry.ids(kind)) {
            let confirmation = match confirmed.get(id) {
                _ if disputed.contains(id) => Confirmation::Contradicted,
                Some(&confirmation) => confirmation,
                None => Confirmation::Unchecked,
            };
            report.confirmations.insert(*id, confirmation);
            report.confirmation_counts[confirmation as usize] += 1;
        }
        report
    }

    /// None for an entry that is no conversion or cast.
    pub fn confirmation(&self, id: EntryId) -> Option<Confirmation> {
        self.confirmations.get(&id).copied()
    }

    pub fn count_with(&self, confirmation: Confirmation) -> usize {
        self.confirmation_counts[confirmation as usize]
    }

    /// Such as “Conversions and casts: 7 confirmed by a definition, …”, if there are any.
    pub fn confirmation_summary(&self) -> Option<String> {
        let parts =
            Confirmation::ALL.map(|own| format!("{} {}", self.count_with(own), own.label()));
        let total = self.confirmations.len();
        (total > 0).then(|| format!("Conversions and casts: {}", parts.join(", ")))
    }

    /// What a reference was recognised as.
    pub fn identified(&self, reference: EntryId) -> Option<&Identified> {
        self.identified.get(&reference)
    }

    fn of_findings(mut findings: Vec<Finding>) -> Self {
        findings.arrange_by(|a, b| {
            (a.rule.severity, a.rule.name, &a.location).cmp(&(
                b.rule.severity,
                b.rule.name,
                &b.location,
            ))
        });
        let mut report = Self::default();
        for (index, finding) in findings
            .iter()
            .enumerate()
            .filter(|(_, finding)| finding.waiver.is_none())
        {
            report.counts[finding.rule.severity as usize] += 1;
            report.fix_kinds.extend(finding.fix_kind());
            for &id in &finding.entries {
                report.by_entry.entry(id).or_default().push(index);
            }
        }
        Self { findings, ..report }
    }

    /// Every finding, silenced ones included.
    pub fn all(&self) -> &[Finding] {
        &self.findings
    }

    pub fn active(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.waiver.is_none())
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts[severity as usize]
    }

    /// Whether an active finding has a fix of this kind.
    pub fn has_fixes(&self, kind: FixKind) -> bool {
        self.fix_kinds.contains(&kind)
    }

    pub fn silenced(&self) -> usize {
        self.findings.len() - self.counts.iter().sum::<usize>()
    }

    /// The active findings that hold an entry at fault, the gravest first.
    pub fn about(&self, id: EntryId) -> impl Iterator<Item = &Finding> {
        self.by_entry
            .get(&id)
            .into_iter()
            .flatten()
            .map(|&index| &self.findings[index])
    }

    /// The errors in what a plan rests on.
    pub fn cautions(&self, registry: &Registry, plan: &Plan) -> Vec<Caution<'_>> {
        let mut entries: Vec<_> = plan.entries().collect();
        let uses_stated_sizes = plan.steps.is_empty() || entries.len() < plan.steps.len();
        if uses_stated_sizes {
            entries.extend(
                plan.scales()
                    .filter_map(|scale| Some(registry.placement(scale)?.stated_by)),
            );
        }
        let caution = |entry| {
            Some(Caution {
                entry,
                finding: self.about(entry).find(|finding| finding.rule.discredits)?,
            })
        };
        let mut cautions: Vec<_> = entries.into_iter().filter_map(caution).collect();
        cautions.dedup_by_key(|caution| caution.entry);
        cautions
    }
}

/// Each reference's likeliest identification, unless that rests on a bare symbol.
fn identified(audit: &Audit<'_>) -> FxHashMap<EntryId, Identified> {
    let mut by_reference = FxHashMap::default();
    let Some(recognised) = audit.recognised() else {
        return by_reference;
    };
    for (id, scale) in audit.registry.scales() {
        let vouched = recognised
            .identifications(id)
            .iter()
            .filter(|own| !own.is_guess);
        let likeliest = vouched.min_by_key(|own| (!own.is_certain, Reverse(own.clues.len())));
        if let Some((reference, identification)) = scale.reference.zip(likeliest) {
            let identify = || recognised.identified(reference, identification);
            by_reference.entry(reference).or_insert_with(identify);
        }
    }
    by_reference
}

impl fmt::Display for Caution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { title, message, .. } = self.finding;
        write!(
            f,
            "This result rests on {title}, which has an error: {message}."
        )
    }
}
