//! `check`.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use super::arguments::CheckOptions;
use super::context::{Context, Exit, Failure, Status};
use super::diff;
use super::findings::to_json;
use crate::check::{Confirmation, Finding, FixKind, Report, Severity};
use crate::counted;
use crate::edit::{Edit, Fixed, Version, fix_all};
use crate::model::{EntryId, Kind};
use crate::review::{Both, Review, Snapshot};
use crate::store::{Location, Locator, below, disk};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &CheckOptions) -> Exit {
    let fixed = options.fix.then(|| fix(context, options)).transpose()?;
    let version = match &fixed {
        Some((review, _)) => &review.versions.new,
        None => context.read(options.dir.as_deref())?,
    };
    if let Some((review, count)) = &fixed
        && !context.is_json
    {
        if *count > 0 {
            diff::print_as_text(context, review);
        }
        let findings = counted(*count, "finding");
        context.print(Json::default, || {
            vec![format!("fixed {findings}"), String::new()]
        });
    }
    let report = version.check(&Progress::default());
    let is_shown =
        |finding: &&Finding| !options.no_notes || finding.rule.severity != Severity::Note;
    let shown: Vec<_> = report.active().filter(is_shown).collect();
    let json = || {
        let findings = shown
            .iter()
            .map(|finding| to_json(version.registry(), finding));
        let counts =
            Confirmation::ALL.map(|own| (own.word().to_owned(), report.count_with(own).into()));
        let mut json = json!({
            "findings": findings.collect::<Json>(),
            "silenced": report.silenced(),
            "confirmation": Json::Object(counts.into_iter().collect()),
            "unconfirmed": unconfirmed(version, &report),
        });
        if let Some((review, _)) = &fixed {
            json["fixed"] = diff::review_json(review);
        }
        json
    };
    let lines = || {
        let root = options
            .dir
            .as_deref()
            .or(context.registry)
            .map(root_from_here);
        let root = root.unwrap_or_default();
        shown
            .iter()
            .flat_map(|finding| lines(&root, finding))
            .chain(report.confirmation_summary())
            .chain([totals(&report)])
            .collect()
    };
    context.print(json, lines);
    let has_denied_warnings = options.deny_warnings && report.count(Severity::Warning) > 0;
    Ok(Status::negative_if(
        report.count(Severity::Error) > 0 || has_denied_warnings,
    ))
}

/// Saves the fixes, and gives a review of them and their number.
fn fix(context: &Context<'_>, options: &CheckOptions) -> Result<(Review, usize), Failure> {
    let mut workspace = context.open_for_editing(options.dir.as_deref())?;
    let before = Version::new(workspace.folder().clone());
    let mut kinds = vec![FixKind::Errors];
    kinds.extend(options.deny_warnings.then_some(FixKind::Warnings));
    kinds.extend(options.roundings.then_some(FixKind::Roundings));
    let Fixed { folder, count } = fix_all(&before, &kinds, &Progress::default());
    workspace.apply(&Edit::Replace(folder.clone()))?;
    workspace.save()?;
    let sides = Both {
        old: Snapshot::new(before, "the registry"),
        new: Snapshot::new(Version::new(folder), "the fixed one"),
    };
    Ok((Review::new(sides, &Progress::default()), count))
}

/// The conversions and casts that no definition confirms.
fn unconfirmed(version: &Version, report: &Report) -> Json {
    let (registry, locator) = (version.registry(), Locator::new(&version.folder));
    let row = |&id: &EntryId| {
        let confirmation = report
            .confirmation(id)
            .filter(|own| *own != Confirmation::Definition)?;
        let Location { file, line, row } = locator.locate(id, None);
        let title = registry.name(id);
        Some(
            json!({"title": title, "confirmation": confirmation.word(), "file": file, "line": line, "id": row}),
        )
    };
    let ids = Kind::MAPPINGS.iter().flat_map(|&kind| registry.ids(kind));
    ids.filter_map(row).collect()
}

/// Paths that start where the user is let an editor or a CI page jump to the line.
fn root_from_here(chosen: &Path) -> PathBuf {
    let root = disk::find_root(chosen).unwrap_or_default();
    let here = std::env::current_dir().ok();
    here.and_then(|here| root.strip_prefix(here).ok())
        .unwrap_or(&root)
        .into()
}

fn lines(root: &Path, finding: &Finding) -> Vec<String> {
    let Finding {
        rule,
        title,
        message,
        location,
        ..
    } = finding;
    let mut lines = vec![format!(
        "{}:{}: {}: {title}{}: {message} [{}]",
        below(root, &location.file).display(),
        location.line,
        rule.severity.word(),
        location.row_suffix(),
        rule.name
    )];
    let details: Vec<_> = match rule.severity {
        Severity::Note => finding.corrected_value().into_iter().collect(),
        Severity::Error | Severity::Warning => finding.details.iter().collect(),
    };
    lines.extend(details.iter().map(|detail| format!("    {}", detail.text)));
    lines
}

fn totals(report: &Report) -> String {
    let counts = Severity::ALL.map(|severity| counted(report.count(severity), severity.word()));
    match report.silenced() {
        0 => counts.join(", "),
        silenced => format!("{}, {silenced} silenced", counts.join(", ")),
    }
}
