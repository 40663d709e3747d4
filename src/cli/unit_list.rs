//! `define --list`.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::arguments::DefineOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use crate::check::Severity;
use crate::edit::Edit;
use crate::edit::define::{ListedUnit, UnitList};
use crate::work::Progress;

pub fn run(context: &Context<'_>, file: &Path, options: &DefineOptions) -> Exit {
    let list = UnitList::read(file, options.sheet.as_deref())
        .map_err(|error| Failure::unusable(error.to_string()))?;
    let (before, mut workspace) = context.open_for_change(options.apply)?;
    let proposal = list.propose(&before, &Progress::default());
    let mut written = Vec::new();
    if let Some(workspace) = workspace.as_mut().filter(|_| proposal.has_changes) {
        workspace.apply(&Edit::Replace(proposal.version.folder.clone()))?;
        written = workspace.save()?;
    }
    proposal
        .notes
        .iter()
        .for_each(|note| warn(&format!("note: {note}")));
    let outcome = match (written.is_empty(), options.apply) {
        (false, _) => format!("saved {}", written.join(", ")),
        (true, true) => "nothing changed".into(),
        (true, false) => "nothing was saved; --apply adds the units".into(),
    };
    context.print(
        || json!({"rows": proposal.rows.iter().map(to_json).collect::<Json>(), "notes": proposal.notes, "written": written}),
        || proposal.rows.iter().flat_map(lines).chain([proposal.summary(), outcome.clone()]).collect(),
    );
    let has_errors = proposal
        .rows
        .iter()
        .any(|row| row.severity() == Some(Severity::Error));
    Ok(Status::negative_if(has_errors))
}

fn lines(row: &ListedUnit) -> Vec<String> {
    let remarks = row
        .remarks
        .iter()
        .map(|(severity, text)| format!("    {}: {text}", severity.word()));
    let first = format!("row {}: {} [{}]", row.number, row.title(), row.verdict());
    [first].into_iter().chain(remarks).collect()
}

fn to_json(row: &ListedUnit) -> Json {
    let remark = |(severity, text): &(Severity, String)| json!({"severity": severity.word(), "message": text});
    json!({
        "row": row.number,
        "name": row.request.name,
        "symbol": row.request.symbol,
        "definition": row.request.definition,
        "outcome": row.outcome.word(),
        "confirmation": row.confirmation.map(|confirmation| confirmation.word()),
        "remarks": row.remarks.iter().map(remark).collect::<Json>(),
    })
}
