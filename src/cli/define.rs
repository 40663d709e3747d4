//! `define`.

use serde_json::{Value as Json, json};

use super::arguments::DefineOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use super::entries::kind_name;
use crate::edit::define::{DefineError, UnitProposal, UnitRequest};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &DefineOptions) -> Exit {
    if let Some(file) = &options.list {
        return super::unit_list::run(context, file, options);
    }
    let text = |option: &Option<String>| option.clone().unwrap_or_default();
    let request = UnitRequest {
        symbol: text(&options.symbol),
        name: text(&options.name),
        definition: text(&options.definition),
        aspect: text(&options.aspect),
        source: text(&options.source),
    };
    if options.definition.is_some() && request.definition.trim().is_empty() {
        return Err(Failure::unusable("the definition is empty"));
    }
    let (before, mut workspace) = context.open_for_change(!options.dry_run)?;
    let proposal = match request.propose(&before, &Progress::default()) {
        Ok(proposal) => proposal,
        Err(error) => return Ok(print_refusal(context, &error)),
    };
    let mut written = Vec::new();
    if let Some(workspace) = &mut workspace {
        workspace.apply(&proposal.edit)?;
        written = workspace.save()?;
    }
    proposal
        .warnings
        .iter()
        .for_each(|text| warn(&format!("warning: {text}")));
    context.print(
        || json!({"written": written, "added": added(&proposal), "warnings": proposal.warnings}),
        || lines(&proposal, &written),
    );
    Ok(Status::Done)
}

fn lines(proposal: &UnitProposal, written: &[String]) -> Vec<String> {
    let facts = proposal
        .facts
        .iter()
        .map(|fact| format!("{}: {}", fact.label.to_lowercase(), fact.text));
    let outcome = if written.is_empty() {
        "nothing was saved".into()
    } else {
        format!("saved {}", written.join(", "))
    };
    facts.chain([outcome]).collect()
}

fn added(proposal: &UnitProposal) -> Vec<Json> {
    let registry = proposal.version.registry();
    let entry = |&id: &_| {
        let name = registry[id].uid().map(|uid| uid.name.as_str());
        json!({"kind": kind_name(registry[id].kind()), "name": name, "title": registry.name(id)})
    };
    proposal.added.iter().map(entry).collect()
}

fn print_refusal(context: &Context<'_>, error: &DefineError) -> Status {
    let message = error.to_string();
    if matches!(error, DefineError::Exists { .. }) {
        warn(&format!("warning: {message}"));
        context.print(
            || json!({"written": [], "added": [], "warnings": [message]}),
            || vec!["nothing changed".into()],
        );
        return Status::Done;
    }
    warn(&format!("error: {message}"));
    let mut suggestions = Vec::new();
    for choice in error.choices() {
        warn(&format!("  {}: {}", choice.label, choice.definition));
        suggestions.push(json!({"label": choice.label, "definition": choice.definition}));
    }
    context.print(
        || json!({"error": message, "suggestions": suggestions}),
        Vec::new,
    );
    if error.is_unreadable() {
        Status::Unusable
    } else {
        Status::Negative
    }
}
