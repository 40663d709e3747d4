//! A finding as JSON, which `check` and the reviews both print.

use serde_json::{Value as Json, json};

use crate::check::Finding;
use crate::model::Registry;

pub fn to_json(registry: &Registry, finding: &Finding) -> Json {
    json!({
        "rule": finding.rule.name,
        "severity": finding.rule.severity.word(),
        "message": format!("{}: {}", finding.title, finding.message),
        "file": finding.location.file,
        "line": finding.location.line,
        "id": finding.location.row,
        "entries": finding.uid_names(registry),
        "details": finding.details.iter().map(|detail| detail.text.as_str()).collect::<Json>(),
        "fix": finding.fix.as_ref().map(|fix| &fix.label),
    })
}
