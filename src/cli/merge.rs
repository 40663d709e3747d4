//! `merge`, of three folders or of three files.

use std::io::Write;
use std::path::Path;

use serde_json::{Value as Json, json};

use super::arguments::MergeOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use super::findings;
use crate::counted;
use crate::edit::upstream::lost_table;
use crate::edit::{Edit, Merge};
use crate::review::{WordedConflict, git, worded_conflicts, worded_notes};
use crate::sorting::Arrange;
use crate::store::merge::{self, Decisions, LONE_FILE, Sides, Winner};
use crate::store::own_file::write_atomically;
use crate::store::tree::{Disk, FileTree};
use crate::store::{AtPath, Folder, StoreError, disk};
use crate::work::Progress;

pub fn run(context: &Context<'_>, options: &MergeOptions) -> Exit {
    let paths = Sides {
        base: options.base.as_path(),
        ours: &options.ours,
        theirs: &options.theirs,
    };
    let decisions = Decisions::all(options.prefer);
    for path in paths.iter() {
        path.metadata().at(path)?;
    }
    match paths.iter().filter(|path| path.is_dir()).count() {
        0 => of_files(context, paths, options, &decisions),
        3 => of_folders(context, paths, &decisions),
        _ => Err(Failure::unusable("give three folders or three files")),
    }
}

/// Nothing is written while a conflict is open.
fn of_folders(context: &Context<'_>, paths: Sides<&Path>, decisions: &Decisions) -> Exit {
    let read = |path| Ok::<_, StoreError>(disk::read(&disk::find_root(path)?));
    let (base, theirs) = (read(paths.base)?, read(paths.theirs)?);
    let mut workspace = context.open_for_editing(Some(paths.ours))?;
    let ours = workspace.folder().clone();
    if let Some(table) = lost_table(&base, &theirs) {
        return Err(Failure::unusable(format!(
            "{} lacks {table}, as an incomplete copy would; if there are to be no such entries, leave a file with an empty list in their place",
            paths.theirs.display()
        )));
    }
    let merge = Merge::new(
        Sides {
            base: &base,
            ours: &ours,
            theirs: &theirs,
        },
        decisions,
    )?;
    let mut written = Vec::new();
    if merge.open_conflicts(decisions) == 0 {
        workspace.apply(&Edit::Replace(merge.folder.clone()))?;
        written = workspace.save()?;
    }
    report(context, &merge, decisions, &[&ours], &written, None)
}

/// Open conflicts are marked in the file, as git expects of a merge driver.
fn of_files(
    context: &Context<'_>,
    paths: Sides<&Path>,
    options: &MergeOptions,
    decisions: &Decisions,
) -> Exit {
    let read = |path| Disk.read(path).at(path).map(merge::lone_file);
    let sides = Sides {
        base: read(paths.base)?,
        ours: read(paths.ours)?,
        theirs: read(paths.theirs)?,
    };
    let bytes_of = |folder: &Folder| folder.bytes(LONE_FILE).unwrap_or_default();
    let (name, marker_size) = (
        options.name.as_deref().unwrap_or(paths.ours),
        options.marker_size.into(),
    );
    let write =
        |bytes: &[u8]| write_atomically(paths.ours, |file| file.write_all(bytes)).at(paths.ours);
    if !merge::is_registry_file(sides.each_ref(), name) {
        let merged = git::merge_file(paths, marker_size, options.prefer).map_err(|error| {
            Failure::unusable(format!(
                "{} is no file of entries, and git cannot merge its lines: {error}",
                name.display()
            ))
        })?;
        write(&merged.bytes)?;
        let doubts = Vec::from_iter(
            merged
                .has_conflicts
                .then(|| "both sides have changed the same lines".into()),
        );
        return report_whole_file(context, paths.ours, name, &doubts);
    }
    let clashes = merge::identity_clashes(sides.each_ref());
    if !clashes.is_empty() {
        let bytes = merge::with_markers(
            &bytes_of(&sides.ours),
            &bytes_of(&sides.theirs),
            marker_size,
        );
        write(&bytes)?;
        let worded = |clash| {
            format!("{clash}; only a merge of the three folders can settle the links to it")
        };
        let mut doubts: Vec<_> = clashes.iter().map(worded).collect();
        doubts.arrange();
        return report_whole_file(context, paths.ours, name, &doubts);
    }
    let merge = Merge::of_aligned(sides.clone(), decisions)?;
    let mut bytes = bytes_of(&merge.folder);
    if merge.open_conflicts(decisions) > 0 {
        let theirs = Merge::of_aligned(sides.clone(), &Decisions::all(Some(Winner::Theirs)))?;
        bytes = merge::with_markers(&bytes, &bytes_of(&theirs.folder), marker_size);
    }
    let mut written = Vec::new();
    if bytes != bytes_of(&sides.ours) {
        write(&bytes)?;
        written.push(paths.ours.display().to_string());
    }
    let is_changed = |side: &Folder| bytes_of(side) != bytes_of(&sides.base);
    if merge::is_lone_manifest(&sides.ours) && is_changed(&sides.ours) && is_changed(&sides.theirs)
    {
        warn(
            "warning: a manifest cannot be merged without its tables; “mlayer check” reports it, and its fix makes it true",
        );
    }
    // Alone, a file has errors on both sides for each link that leaves it.
    report(
        context,
        &merge,
        decisions,
        &[&sides.ours, &sides.theirs],
        &written,
        Some(name),
    )
}

/// For a file that was not merged entry by entry. Each of the `conflicts` is a reason in words.
fn report_whole_file(
    context: &Context<'_>,
    written: &Path,
    name: &Path,
    conflicts: &[String],
) -> Exit {
    let json = || {
        let conflict = |title| {
            json!({
                "title": title, "file": name, "id": null, "field": "The whole file",
                "original": null, "mine": null, "theirs": null, "settled": null,
            })
        };
        let conflicts: Json = conflicts.iter().map(conflict).collect();
        json!({"written": [written], "conflicts": conflicts, "notes": [], "errors_added": []})
    };
    let lines = || {
        let outcome = match conflicts {
            [] => "Merged line by line.",
            _ => "The file has both sides between git's markers.",
        };
        let lines = (conflicts.iter()).map(|own| format!("{}: conflict: {own}", name.display()));
        lines.chain([outcome.into()]).collect()
    };
    context.print(json, lines);
    Ok(Status::negative_if(!conflicts.is_empty()))
}

/// `known` are the versions whose errors are no news, and `file` is the one that was merged alone.
fn report(
    context: &Context<'_>,
    merge: &Merge,
    decisions: &Decisions,
    known: &[&Folder],
    written: &[String],
    file: Option<&Path>,
) -> Exit {
    let (mut conflicts, notes) = (worded_conflicts(merge), worded_notes(merge));
    let name = |path: &str| {
        file.map_or(path.into(), |file| {
            path.replace(LONE_FILE, &file.display().to_string())
        })
    };
    for conflict in &mut conflicts {
        (conflict.path, conflict.title) = (name(&conflict.path), name(&conflict.title));
    }
    let open = merge.open_conflicts(decisions);
    let mut errors = if open == 0 {
        merge.errors_beyond(known, &Progress::default())
    } else {
        Vec::new()
    };
    for error in &mut errors {
        (error.location.file, error.message) = (name(&error.location.file), name(&error.message));
        warn(&format!(
            "warning: the merge brings a new error: {}: {} [{}]",
            error.title, error.message, error.rule.name
        ));
    }
    let json = || {
        let registry = merge.folder.index(None);
        json!({
            "written": written,
            "conflicts": conflicts_json(&conflicts, decisions),
            "notes": notes,
            "errors_added": errors.iter().map(|own| findings::to_json(&registry, own)).collect::<Json>(),
        })
    };
    let outcome = match (open, file) {
        (1.., None) => unsettled(open, "Nothing was written"),
        (1.., Some(_)) => unsettled(
            open,
            "The rest is merged, and the file has both sides between git's markers",
        ),
        _ if written.is_empty() => "Merged; ours had it all already.".into(),
        (0, None) => format!("Merged: saved {}.", written.join(", ")),
        (0, Some(_)) => "Merged.".into(),
    };
    context.print(json, || {
        [lines(&conflicts, &notes, decisions), vec![outcome]].concat()
    });
    Ok(Status::negative_if(open > 0))
}

pub fn unsettled(count: usize, outcome: &str) -> String {
    format!(
        "{}. {outcome}. --prefer mine or --prefer theirs settles every conflict for one side.",
        counted(count, "conflict")
    )
}

pub fn conflicts_json(conflicts: &[WordedConflict], decisions: &Decisions) -> Json {
    let json = |conflict: &WordedConflict| {
        let values = conflict
            .values
            .each_ref()
            .map(|own| Some(own).filter(|text| !text.is_empty()));
        json!({
            "title": conflict.title,
            "file": conflict.path,
            "id": conflict.row,
            "field": conflict.subject,
            "original": values.base,
            "mine": values.ours,
            "theirs": values.theirs,
            "settled": decisions.of(&conflict.key).map(word),
        })
    };
    conflicts.iter().map(json).collect()
}

pub fn lines(conflicts: &[WordedConflict], notes: &[String], decisions: &Decisions) -> Vec<String> {
    let mut lines: Vec<_> = notes.iter().map(|note| format!("note: {note}")).collect();
    for WordedConflict {
        key,
        path,
        row,
        title,
        subject,
        values,
    } in conflicts
    {
        let row = row
            .iter()
            .filter(|row| *row != title)
            .map(|row| format!(" ({row})"))
            .collect::<String>();
        let settled = decisions
            .of(key)
            .map(|side| format!(", settled for {}", word(side)));
        lines.push(format!(
            "{path}: conflict{}: {title}{row}: {subject}",
            settled.unwrap_or_default()
        ));
        for (side, value) in ["Original:", "Mine:", "Theirs:"]
            .into_iter()
            .zip(values.iter())
        {
            lines.push(format!(
                "    {side:9} {}",
                if value.is_empty() { "(none)" } else { value }
            ));
        }
    }
    lines
}

fn word(side: Winner) -> &'static str {
    match side {
        Winner::Mine => "mine",
        Winner::Theirs => "theirs",
    }
}
