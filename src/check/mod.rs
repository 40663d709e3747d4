//! Findings and their fixes.
//!
//! Rules run from the most basic to the most far-reaching. An entry that one rule has found at
//! fault is left out of the later ones, so that one wrong entry gives one finding. Rules raise
//! typed [faults](fault), and only [`wording`] makes sentences of them.

mod audit;
mod care;
mod fault;
mod field_problem;
mod finding;
mod formulas;
#[cfg(test)]
mod mutation_tests;
mod numbers;
mod report;
mod rule;
mod structure;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod wording;

use audit::{Audit, Check};
pub use field_problem::{FieldProblem, field_problem};
pub use finding::{Finding, Fix, Repair};
pub use report::Report;
pub use rule::Severity;
use rustc_hash::FxHashSet;

use crate::convert::Converter;
use crate::model::EntryId;
use crate::store::Folder;
use crate::work::Progress;

/// Every check under the title of its group, in the order in which they run.
const GROUPS: [(&str, &[Check]); 4] = [
    ("Structure", structure::CHECKS),
    ("Formulas", formulas::CHECKS),
    ("Numbers", numbers::CHECKS),
    ("Care", care::CHECKS),
];

/// Audits a registry. `definitions` is the registry that its units are compared with, if any.
///
/// If the work is cancelled the report is incomplete.
pub fn run(
    folder: &Folder,
    converter: &Converter,
    definitions: Option<&Converter>,
    progress: &Progress,
) -> Report {
    let mut audit = Audit::new(folder, converter, definitions, None);
    let total = all_checks().count() as u64;
    for (done, check) in (0..).zip(all_checks()) {
        if progress.is_cancelled() {
            break;
        }
        progress.report(done, total);
        (check.run)(&mut audit);
    }
    Report::new(wording::findings(audit))
}

/// Audits only the numbers that some scales are connected with, which is quick in any registry.
pub fn run_near(
    folder: &Folder,
    converter: &Converter,
    definitions: &Converter,
    scales: Vec<EntryId>,
) -> Report {
    let mut audit = Audit::new(
        folder,
        converter,
        Some(definitions),
        Some(connected(converter, scales)),
    );
    for check in all_checks().filter(|check| check.finds_wrong_results) {
        (check.run)(&mut audit);
    }
    Report::new(wording::findings(audit))
}

fn all_checks() -> impl Iterator<Item = &'static Check> {
    GROUPS.into_iter().flat_map(|(_, checks)| checks)
}

fn connected(converter: &Converter, scales: Vec<EntryId>) -> FxHashSet<EntryId> {
    let (mut pending, mut reached) = (scales, FxHashSet::default());
    while let Some(scale) = pending.pop() {
        if reached.insert(scale) {
            pending.extend(
                converter
                    .registry()
                    .mappings_at(scale)
                    .flat_map(|mapping| [mapping.from, mapping.to]),
            );
            pending.extend(converter.network().prefixes.neighbours(scale));
        }
    }
    reached
}
