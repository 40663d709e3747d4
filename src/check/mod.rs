//! Findings and their fixes.
//!
//! Rules run from the most basic to the most far-reaching. An entry that one rule has found at
//! fault is left out of the later ones, so that one wrong entry gives one finding. Rules raise
//! typed [faults](fault), and only [`wording`] makes sentences of them.

mod audit;
mod care;
mod confirmation;
mod fault;
mod field_problem;
mod finding;
mod formulas;
#[cfg(test)]
mod list_tests;
#[cfg(test)]
mod mutation_tests;
mod numbers;
#[cfg(test)]
mod register_tests;
mod report;
mod rule;
mod structure;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod vicinity;
mod wording;

use audit::{Audit, Check};
pub use confirmation::Confirmation;
pub use field_problem::{FieldProblem, field_problem};
pub use finding::{Contrast, Detail, Finding, Fix, FixKind, Repair};

pub use report::Report;
pub use rule::{Rule, Severity};
pub use vicinity::Vicinity;
pub use wording::recognition::identified as describe_identified;

use crate::convert::Converter;
use crate::recognition::Definitions;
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
    definitions: Option<&Definitions>,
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
    Report::new(audit)
}

/// Audits only the numbers that join some scales, which is quick in any registry.
pub fn run_near(
    folder: &Folder,
    converter: &Converter,
    definitions: &Definitions,
    vicinity: &Vicinity,
) -> Report {
    let mut audit = Audit::new(folder, converter, Some(definitions), Some(&vicinity.scales));
    for check in all_checks().filter(|check| check.finds_wrong_results) {
        (check.run)(&mut audit);
    }
    Report::new(audit)
}

fn all_checks() -> impl Iterator<Item = &'static Check> {
    GROUPS.into_iter().flat_map(|(_, checks)| checks)
}
