//! Many units at once, from a lab's spreadsheet.

mod adder;
mod columns;
mod known;
#[cfg(test)]
mod tests;
mod words;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{UnitRequest, account};
use crate::check::{Confirmation, Report, Severity};
use crate::counted;
use crate::edit::Version;
use crate::model::EntryId;
use crate::work::Progress;

pub struct UnitList {
    rows: Vec<ListedUnit>,
    notes: Vec<String>,
}

/// A list that has been tried out on a copy of the registry.
pub struct ListProposal {
    /// The registry with the units.
    pub version: Version,
    pub rows: Vec<ListedUnit>,
    /// About the list as a whole.
    pub notes: Vec<String>,
    pub has_changes: bool,
}

pub struct ListedUnit {
    /// Counted from 1 at the top of the file.
    pub number: u64,
    pub request: UnitRequest,
    /// Whether the list says that the unit of its factor is the SI's.
    is_in_si: bool,
    pub outcome: RowOutcome,
    pub confirmation: Option<Confirmation>,
    pub remarks: Vec<(Severity, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowOutcome {
    Added,
    /// The registry converts it already, by the same factor.
    Known,
    Refused,
}

impl UnitList {
    pub fn propose(mut self, before: &Version, progress: &Progress) -> ListProposal {
        let adder::Added {
            version,
            references,
            taken,
        } = adder::add_all(before, &mut self.rows, progress);
        if !taken.is_empty() {
            self.notes.push(format!(
                "these are taken from the built-in registry: {}",
                taken.join(", ")
            ));
        }
        let mut first_rows = FxHashMap::default();
        for row in self
            .rows
            .iter_mut()
            .filter(|row| row.outcome == RowOutcome::Added && !row.request.symbol.is_empty())
        {
            let first = *first_rows
                .entry(row.request.symbol.clone())
                .or_insert(row.number);
            if first != row.number {
                row.remarks.push((Severity::Warning, format!("row {first} has this symbol too, so the converter has to ask which is meant")));
            }
        }
        let report = version.check(progress);
        for (index, reference) in references {
            self.rows[index].audit(reference, [before, &version], &report);
        }
        let is_taken = |row: &ListedUnit| row.outcome != RowOutcome::Refused;
        let has_changes = self.rows.iter().any(is_taken)
            && !version.folder.differing_paths(&before.folder).is_empty();
        ListProposal {
            version,
            has_changes,
            rows: self.rows,
            notes: self.notes,
        }
    }
}

impl ListProposal {
    pub fn count(&self, outcome: RowOutcome) -> usize {
        self.rows
            .iter()
            .filter(|row| row.outcome == outcome)
            .count()
    }

    /// Such as “28 new units (2 with an error), 1 known already, 1 left out”.
    pub fn summary(&self) -> String {
        let is_faulty = |row: &&ListedUnit| {
            row.outcome == RowOutcome::Added && row.severity() == Some(Severity::Error)
        };
        let faulty = match self.rows.iter().filter(is_faulty).count() {
            0 => String::new(),
            count => format!(" ({count} with an error)"),
        };
        let [added, known, refused] = [RowOutcome::Added, RowOutcome::Known, RowOutcome::Refused]
            .map(|outcome| self.count(outcome));
        format!(
            "{}{faulty}, {known} known already, {refused} left out",
            counted(added, "new unit")
        )
    }
}

impl ListedUnit {
    fn new(number: u64, request: UnitRequest) -> Self {
        Self {
            number,
            request,
            is_in_si: false,
            outcome: RowOutcome::Added,
            confirmation: None,
            remarks: Vec::new(),
        }
    }

    pub fn title(&self) -> String {
        let UnitRequest {
            name,
            symbol,
            definition,
            ..
        } = &self.request;
        let label = if name.is_empty() || symbol.is_empty() {
            format!("{name}{symbol}")
        } else {
            format!("{name} ({symbol})")
        };
        if definition.is_empty() {
            label
        } else {
            format!("{label}: {definition}")
        }
    }

    /// What comes of it, in a few words.
    pub fn verdict(&self) -> &'static str {
        match self.outcome {
            RowOutcome::Added => self.confirmation.unwrap_or(Confirmation::Unchecked).label(),
            RowOutcome::Known => "known already",
            RowOutcome::Refused => "left out",
        }
    }

    /// That of its gravest remark.
    pub fn severity(&self) -> Option<Severity> {
        self.remarks.iter().map(|(severity, _)| *severity).min()
    }

    fn refuse(&mut self, reason: String) {
        self.outcome = RowOutcome::Refused;
        self.remarks = vec![(Severity::Error, reason)];
    }

    fn audit(&mut self, reference: EntryId, [before, after]: [&Version; 2], report: &Report) {
        let registry = after.registry();
        let scales = registry.scales_of(reference);
        // Later rows may be defined by this one, so its own conversions are the first of each scale.
        let anchor_of = |scale| {
            registry
                .leaving(scale)
                .iter()
                .min_by_key(|mapping| mapping.id)
        };
        let conversions = Vec::from_iter(
            scales
                .iter()
                .filter_map(|&scale| Some(anchor_of(scale)?.id)),
        );
        self.confirmation = conversions.first().and_then(|&id| report.confirmation(id));
        let entries = [&[reference], scales, &conversions].concat();
        let mut told = FxHashSet::default();
        for finding in entries.into_iter().flat_map(|id| report.about(id)) {
            if finding.rule.severity != Severity::Note && told.insert(finding.key()) {
                self.remarks
                    .push((finding.rule.severity, finding.message.clone()));
            }
        }
        let clashes = account::clashes(after, reference, before).unwrap_or_default();
        self.remarks
            .extend(clashes.into_iter().map(|text| (Severity::Warning, text)));
    }
}

impl RowOutcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Known => "known",
            Self::Refused => "refused",
        }
    }
}
