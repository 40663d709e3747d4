//! `diff` and `import`, which both print a review.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::arguments::{DiffOptions, ImportOptions};
use super::context::{Context, Exit, Failure, Status, warn};
use super::{entries, findings};
use crate::check::{Confirmation, Finding};
use crate::edit::sheet::{self, Imported};
use crate::edit::{Edit, Version};
use crate::review::export::{self, Format, Submission};
use crate::review::{
    Account, Age, Both, Change, FieldChange, FileChange, Review, RouteEffect, Snapshot, Verdict,
};
use crate::store::disk;
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &DiffOptions) -> Exit {
    let review = Review::new(read_sides(options)?, &Progress::default());
    report(context, review, options, &submission(options))
}

pub fn submission(options: &DiffOptions) -> Submission {
    Submission {
        author: options.author.clone(),
        description: options.description.clone(),
        ..Submission::default()
    }
}

pub fn report(
    context: &Context<'_>,
    review: Review,
    options: &DiffOptions,
    submission: &Submission,
) -> Exit {
    if options.format == Format::Patch {
        for warning in export::patch_warnings(&review) {
            warn(&format!("warning: {warning}"));
        }
    }
    print(context, &review, options.format, submission);
    let status = Status::negative_if(review.has_differences());
    // The process is about to end, which frees two large registries sooner than dropping them.
    std::mem::forget(review);
    Ok(status)
}

pub fn import(context: &Context<'_>, options: &ImportOptions) -> Exit {
    let (current, mut workspace) = context.open_for_change(options.apply)?;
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
    let sides = Both {
        old: Snapshot::new(current, "the registry"),
        new: Snapshot::new(
            Version::new(proposed.clone()),
            options.file.display().to_string(),
        ),
    };
    let review = Review::new(sides, &Progress::default());
    if let Some(workspace) = &mut workspace {
        workspace.apply(&Edit::Replace(proposed))?;
        workspace.save()?;
    }
    print_as_text(context, &review);
    Ok(Status::negative_if(
        review.has_differences() && !options.apply,
    ))
}

pub fn print_as_text(context: &Context<'_>, review: &Review) {
    print(context, review, Format::Text, &Submission::default());
}

fn read_sides(options: &DiffOptions) -> Result<Both<Snapshot>, Failure> {
    let read = |chosen: &Path| {
        let root = disk::find_root(chosen)?;
        let version = Version::new(disk::read(&root));
        Ok::<_, Failure>(Snapshot::of_folder(
            version,
            chosen.display().to_string(),
            &root,
        ))
    };
    let first = &options.old_dir;
    let (old, new) = match (&options.new_dir, &options.git) {
        (Some(second), _) => rayon::join(|| read(first), || read(second)),
        (None, revision) => {
            let (root, revision) = (
                disk::find_root(first)?,
                revision.as_deref().unwrap_or_default(),
            );
            rayon::join(
                || Ok(Snapshot::of_revision(&root, revision)?),
                || read(first),
            )
        }
    };
    Ok(Both {
        old: old?,
        new: new?,
    })
}

fn print(context: &Context<'_>, review: &Review, format: Format, submission: &Submission) {
    if context.is_json {
        context.print(|| review_json(review), Vec::new);
    } else {
        context.print_document(&export::render(review, format, submission));
    }
}

pub fn review_json(review: &Review) -> Json {
    let findings = |age: Age, findings: &[Finding]| -> Json {
        let registry = review.versions[age].registry();
        findings
            .iter()
            .map(|finding| findings::to_json(registry, finding))
            .collect()
    };
    let routes = |effect| -> Json {
        review
            .routes_with(effect)
            .iter()
            .map(|route| route.text.as_str())
            .collect()
    };
    let unreadable = review
        .files
        .iter()
        .filter(|file| file.account == Account::Unreadable);
    json!({
        "verdict": review.verdict.map(Verdict::word),
        "changes": review.changes.iter().map(change_json).collect::<Json>(),
        "findings_added": findings(Age::New, &review.findings.added),
        "findings_silenced": findings(Age::New, &review.findings.silenced),
        "findings_lapsed": findings(Age::Old, &review.findings.lapsed),
        "findings_fixed": findings(Age::Old, &review.findings.fixed),
        "routes_gained": routes(RouteEffect::Gained),
        "routes_lost": routes(RouteEffect::Lost),
        "results_moved": routes(RouteEffect::Moved),
        "routes_are_partial": review.routes_are_partial,
        "unreadable_files": unreadable.map(|file| file.path.as_str()).collect::<Json>(),
        "files": review.files.iter().map(file_json).collect::<Json>(),
        "warnings": review.alerts(),
    })
}

fn file_json(file: &FileChange) -> Json {
    json!({
        "file": file.path,
        "change": file.change_type.word(),
        "content": match file.account {
            Account::Unreadable => "unreadable",
            Account::UnreadRows { .. } => "unread-entries",
            Account::OtherJson => "other-json",
            Account::Entries | Account::Supporting => "entries",
            Account::OtherFile => "other",
            Account::Respelled => "layout",
            Account::LineEnds => "line-ends",
        },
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
        "evidence": change.evidence,
        "breaking": change.is_breaking(),
    "confirmation": change.confirmation.map(Confirmation::word),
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
