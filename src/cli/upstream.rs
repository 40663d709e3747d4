//! `init`, `update` and `diff --upstream`.

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::arguments::{DiffOptions, InitOptions, UpdateOptions};
use super::context::{Context, Exit, Failure, Status, warn};
use super::find::find;
use super::{diff, merge};
use crate::counted;
use crate::edit::{Dependents, Edit, Version, Workspace, upstream};
use crate::review::export::{Format, Submission};
use crate::review::{Age, Contribution, MergePreview, Review, against_upstream, read_upstream};
use crate::store::merge::Decisions;
use crate::store::{self, Folder, StoreError, Upstream, UpstreamSource, disk};
use crate::work::Progress;

/// The most of the lab's own results that the text lists.
const MAX_OWN_RESULTS: usize = 40;

pub fn init(context: &Context<'_>, options: &InitOptions) -> Exit {
    let from = options.from.as_deref().or(context.registry);
    let source = from.map_or(UpstreamSource::BuiltIn, |path| {
        UpstreamSource::Folder(path.into())
    });
    let start = (!options.empty)
        .then(|| read_upstream(&source, None))
        .transpose()?;
    let folder = upstream::new_registry(start.as_ref())?;
    store::create(&folder, &options.new_dir)?;
    let source = start.map(|own| own.source.to_string());
    let line = || match &source {
        Some(source) => format!(
            "started {} from {source}, which is its upstream",
            options.new_dir.display()
        ),
        None => format!("started {}, empty", options.new_dir.display()),
    };
    context.print(
        || json!({"written": [options.new_dir], "upstream": source}),
        || vec![line()],
    );
    Ok(Status::Done)
}

pub fn update(context: &Context<'_>, options: &UpdateOptions) -> Exit {
    let chosen = options.dir.as_deref().or(context.registry);
    let root = disk::find_root(chosen.ok_or(Failure::unusable("name the registry's folder"))?)?;
    let mut workspace = options
        .apply
        .then(|| context.open_for_editing(Some(&root)))
        .transpose()?;
    let own = match &workspace {
        Some(workspace) => Version::new(workspace.folder().clone()),
        None => context.read_with_warnings(Some(&root))?.clone(),
    };
    let known = Upstream::of(&own.folder)?;
    let latest = read_upstream(&source(options, known.as_ref())?, Some(&root))?;
    let decisions = Decisions::all(options.prefer);
    let is_first = known.is_none();
    let known = known.map_or_else(|| upstream::assumed_last_seen(&own.folder, &latest), Ok)?;
    let merge = upstream::update(&own.folder, &known, &latest, &decisions)?;
    let open = merge.open_conflicts(&decisions);
    let (preview, review) = MergePreview::new(merge, "the updated one", &Progress::default());
    let written = match &mut workspace {
        Some(workspace) if open == 0 => save(workspace, &preview.merged)?,
        _ => Vec::new(),
    };
    let brings_something = review.has_differences() || !preview.notes.is_empty();
    let is_pending = !options.apply && (brings_something || is_first);
    let outcome = match open {
        0 if is_first && !brings_something => first_outcome(&latest, &own.folder, options.apply),
        1.. => merge::unsettled(open, "Nothing was written"),
        0 if is_pending => "Nothing was written; --apply takes the update.".into(),
        0 if written.is_empty() => {
            format!("The registry is up to date with {}.", latest.source)
        }
        0 => format!(
            "Updated from {}: saved {}.",
            latest.source,
            counted(written.len(), "file")
        ),
    };
    print_update(context, &preview, &review, &decisions, &written, &outcome);
    if review.errors_added() > 0 {
        warn(&format!(
            "warning: the update brings {}",
            counted(review.errors_added(), "new error")
        ));
    }
    Ok(Status::negative_if(open > 0 || is_pending))
}

pub fn diff(context: &Context<'_>, options: &DiffOptions) -> Exit {
    let own = context.read_with_warnings(Some(&options.old_dir))?;
    let upstream = Upstream::of(&own.folder)?.ok_or_else(no_upstream)?;
    let (name, progress) = (options.old_dir.display().to_string(), Progress::default());
    let local = Review::new(against_upstream(&upstream, own, &name), &progress);
    let mut submission = diff::submission(options);
    if options.only.is_empty() && options.format == Format::Text {
        return diff::report(context, local, options, &submission);
    }
    withhold_all_but(&options.only, &local, &mut submission)?;
    let contribution = Contribution::new(&upstream, &local, &submission, &progress)?;
    diff::report(context, contribution.review, options, &submission)
}

fn source(options: &UpdateOptions, known: Option<&Upstream>) -> Result<UpstreamSource, Failure> {
    match (&options.from, known.map(|own| &own.source)) {
        _ if options.from_builtin => Ok(UpstreamSource::BuiltIn),
        (Some(path), _) => Ok(UpstreamSource::Folder(path.clone())),
        (None, Some(UpstreamSource::Folder(path))) if !path.exists() => {
            Err(Failure::unusable(format!(
                "the upstream is no longer at {}; say where it is now with --from",
                path.display()
            )))
        }
        (None, known) => known.cloned().ok_or_else(no_upstream),
    }
}

fn no_upstream() -> Failure {
    Failure::unusable(format!(
        "{}; give it the one that it was copied from, with “mlayer update DIR --from UPSTREAM --apply”",
        StoreError::NoUpstream
    ))
}

fn save(workspace: &mut Workspace, folder: &Folder) -> Result<Vec<String>, StoreError> {
    workspace.apply(&Edit::Replace(folder.clone()))?;
    workspace.save()
}

/// Without an earlier snapshot, nothing can be told of who changed what.
fn first_outcome(upstream: &Upstream, own: &Folder, is_applied: bool) -> String {
    let local = upstream::provenances(&upstream.snapshot, own).len();
    let (verb, advice) = if is_applied {
        ("is now", "")
    } else {
        ("would be", " --apply saves that.")
    };
    format!(
        "The upstream {verb} {}. No entry changes, and every difference from it counts as your own \
         ({local} new or modified), so name the version that this registry was copied from, and \
         then update from a later one.{advice}",
        upstream.source
    )
}

fn print_update(
    context: &Context<'_>,
    preview: &MergePreview,
    review: &Review,
    decisions: &Decisions,
    written: &[String],
    outcome: &str,
) {
    let results: Vec<_> = preview
        .own_routes
        .iter()
        .map(|route| route.describe())
        .collect();
    if !context.is_json && review.has_differences() {
        diff::print_as_text(context, review);
    }
    let json = || {
        let mut json = diff::review_json(review);
        json["own_results"] = results.clone().into();
        json["conflicts"] = merge::conflicts_json(&preview.conflicts, decisions);
        json["notes"] = preview.notes.clone().into();
        json["written"] = Json::from(written);
        json
    };
    let lines = || {
        let mut lines = Vec::new();
        if !results.is_empty() {
            lines.extend([
                String::new(),
                format!("== Results of your own units ({})", results.len()),
            ]);
            lines.extend(
                results
                    .iter()
                    .take(MAX_OWN_RESULTS)
                    .map(|text| format!("  {text}")),
            );
            if results.len() > MAX_OWN_RESULTS {
                lines.push(format!("  and {} more", results.len() - MAX_OWN_RESULTS));
            }
        }
        lines.extend(merge::lines(&preview.conflicts, &preview.notes, decisions));
        lines.extend(review.has_differences().then(String::new));
        lines.push(outcome.into());
        lines
    };
    context.print(json, lines);
}

/// With no name, nothing is withheld.
fn withhold_all_but(
    names: &[String],
    local: &Review,
    submission: &mut Submission,
) -> Result<(), Failure> {
    let mut chosen = FxHashSet::default();
    for name in names {
        let found =
            Age::ALL.map(|age| find(local.versions[age].registry(), name).map(|id| (age, id)));
        if let [Err(_), Err(failure)] = found {
            return Err(failure);
        }
        for (age, id) in found.into_iter().flatten() {
            let built_on = Dependents::of(local.versions[age].registry(), &[id].into()).doomed;
            chosen.extend(
                built_on
                    .into_iter()
                    .chain([id])
                    .map(|id| (age as usize, id)),
            );
        }
    }
    for change in local.changes.iter().filter(|_| !names.is_empty()) {
        let is_chosen = change
            .entry
            .present()
            .any(|(age, id)| chosen.contains(&(age as usize, *id)));
        submission.withhold(&change.key(), !is_chosen);
    }
    Ok(())
}
