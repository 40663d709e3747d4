//! `diff` and `import`, which both print a review.

use serde_json::{Value as Json, json};

use super::arguments::{DiffOptions, ImportOptions};
use super::context::{Context, Exit, Failure, Status, emit, warn};
use super::{check, entries};
use crate::check::Finding;
use crate::counted;
use crate::edit::sheet::{self, Imported};
use crate::edit::{Edit, Version};
use crate::review::export::{self, Format, Provenance, Submission};
use crate::review::{Age, Both, Change, FieldChange, Review, RouteEffect, git};
use crate::store::{Folder, disk};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &DiffOptions) -> Exit {
    let (folders, provenance) = read_sides(options)?;
    let Both { old, new } = folders.map(Version::new);
    let review = Review::new(old, new, &Progress::default());
    let submission = Submission {
        author: options.author.clone(),
        description: options.description.clone(),
        ..Submission::default()
    };
    if options.format == Format::Patch && review.errors_added() > 0 {
        let errors = counted(review.errors_added(), "error");
        warn(&format!("warning: this change introduces {errors}"));
    }
    print(context, &review, options.format, &provenance, &submission);
    let status = Status::negative_if(review.has_differences());
    // The process is about to end, which frees two large registries sooner than dropping them.
    std::mem::forget(review);
    Ok(status)
}

pub fn import(context: &Context<'_>, options: &ImportOptions) -> Exit {
    let mut workspace = options
        .apply
        .then(|| context.open_for_editing())
        .transpose()?;
    let current = match &workspace {
        Some(workspace) => Version::new(workspace.folder().clone()),
        None => context.open()?.clone(),
    };
    let Imported {
        folder: proposed,
        notes,
    } = sheet::import_file(
        &current.folder,
        options.kind[0],
        &options.file,
        options.sheet.as_deref(),
    )?;
    notes.iter().for_each(|note| warn(&format!("note: {note}")));
    let review = Review::new(
        current,
        Version::new(proposed.clone()),
        &Progress::default(),
    );
    if let Some(workspace) = &mut workspace {
        workspace.apply(&Edit::Replace(proposed))?;
        workspace.save()?;
    }
    let provenance = Provenance {
        old: "the registry".into(),
        new: options.file.display().to_string(),
        ..Provenance::default()
    };
    print(
        context,
        &review,
        Format::Text,
        &provenance,
        &Submission::default(),
    );
    Ok(Status::negative_if(
        review.has_differences() && !options.apply,
    ))
}

fn read_sides(options: &DiffOptions) -> Result<(Both<Folder>, Provenance), Failure> {
    let first = disk::find_root(&options.old_dir)?;
    let first_name = options.old_dir.display().to_string();
    if let Some(second) = &options.new_dir {
        let provenance = Provenance {
            old: first_name,
            new: second.display().to_string(),
            path_prefix: git::prefix(&first).unwrap_or_default(),
        };
        let folders = Both {
            old: disk::read(&first),
            new: disk::read(&disk::find_root(second)?),
        };
        return Ok((folders, provenance));
    }
    let revision = options.git.as_deref().unwrap_or_default();
    let provenance = Provenance {
        old: format!("revision {revision}"),
        new: first_name,
        path_prefix: git::prefix(&first)?,
    };
    Ok((
        Both {
            old: git::read(&first, revision)?,
            new: disk::read(&first),
        },
        provenance,
    ))
}

fn print(
    context: &Context<'_>,
    review: &Review,
    format: Format,
    provenance: &Provenance,
    submission: &Submission,
) {
    if context.is_json {
        context.print(|| review_json(review), Vec::new);
    } else {
        emit(&export::render(review, format, provenance, submission));
    }
}

fn review_json(review: &Review) -> Json {
    let findings = |age: Age, findings: &[Finding]| -> Json {
        let registry = review.versions[age].registry();
        findings
            .iter()
            .map(|finding| check::to_json(registry, finding))
            .collect()
    };
    let routes = |effect| -> Json {
        review
            .routes_with(effect)
            .iter()
            .map(|route| route.text.as_str())
            .collect()
    };
    json!({
        "changes": review.changes.iter().map(change_json).collect::<Json>(),
        "findings_added": findings(Age::New, &review.findings_added),
        "findings_fixed": findings(Age::Old, &review.findings_fixed),
        "routes_gained": routes(RouteEffect::Gained),
        "routes_lost": routes(RouteEffect::Lost),
        "results_moved": routes(RouteEffect::Moved),
        "routes_are_partial": review.routes_are_partial,
        "unreadable_files": review.unreadable,
    })
}

fn change_json(change: &Change) -> Json {
    json!({
        "change": change.change_type.word(),
        "kind": entries::kind_name(change.kind),
        "entries": change.names,
        "title": change.title,
        "file": change.location.file,
        "line": change.location.line,
        "id": change.location.row,
        "fields": change.fields.iter().map(field_json).collect::<Json>(),
        "impact": null_if_empty(&change.impact.join(" ")),
        "breaking": change.is_breaking(),
    })
}

fn field_json(field: &FieldChange) -> Json {
    json!({
        "field": field.subject.label(),
        "before": null_if_empty(&field.before),
        "after": null_if_empty(&field.after),
    })
}

fn null_if_empty(text: &str) -> Json {
    if text.is_empty() {
        Json::Null
    } else {
        text.into()
    }
}
