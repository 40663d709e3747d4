//! `list` and `show`.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::arguments::ListOptions;
use super::context::{Context, Exit, Failure, Status};
use super::find::find;
use crate::convert::present;
use crate::counted;
use crate::edit::{Version, sheet};
use crate::formula::Function;
use crate::model::{EntryId, Kind, Registry};
use crate::store::{KeyValue, Locator, spreadsheet};

/// A longer cell pushes the rest of its own line to the right, and not the whole column.
const MAX_COLUMN_WIDTH: usize = 48;

pub fn list(context: &Context<'_>, options: &ListOptions) -> Exit {
    let mut version = context.open()?;
    let is_borrowed =
        |&kind: &Kind| kind.has_standard_table() && version.registry().ids(kind).is_empty();
    if options.kind.iter().all(is_borrowed) {
        version = Version::builtin();
    }
    let converter = &version.converter;
    let kinds = options.kind;
    let ids = converter
        .select(kinds, options.aspect.as_deref(), options.system.as_deref())
        .map_err(|refusal| {
            Failure::unusable(present::refusal(converter.reader(), &refusal).to_string())
        })?;
    if let Some(path) = &options.output {
        return write_sheet(
            context,
            path,
            &sheet::export(version.registry(), kinds[0], &ids),
        );
    }
    let json = || {
        let locator = Locator::new(&version.folder);
        ids.iter()
            .map(|&id| to_json(version, &locator, id))
            .collect()
    };
    context.print(json, || table(version.registry(), &ids));
    Ok(Status::Done)
}

pub fn show(context: &Context<'_>, name: &str) -> Exit {
    let version = context.open()?;
    let (registry, locator) = (version.registry(), Locator::new(&version.folder));
    let id = find(registry, name)?;
    let users = || {
        registry
            .users(id)
            .iter()
            .map(|&user| titled(registry, user))
    };
    let json = || {
        let mut report = to_json(version, &locator, id);
        report["used_by"] = users().collect();
        report
    };
    let lines = || {
        let mut lines = vec![format!(
            "{}, at {}",
            titled(registry, id),
            locator.locate(id, None)
        )];
        lines.extend(content(version, id));
        lines.extend(users().map(|user| format!("  used by {user}")));
        lines
    };
    context.print(json, lines);
    Ok(Status::Done)
}

/// The kind as scripts know it.
pub fn kind_name(kind: Kind) -> String {
    kind.table().noun().replace(' ', "_")
}

fn write_sheet(context: &Context<'_>, path: &Path, rows: &[Vec<String>]) -> Exit {
    spreadsheet::write(path, rows)?;
    let entries = rows.len() - 1;
    context.print(
        || json!({"written": [path], "entries": entries}),
        || {
            vec![format!(
                "{} written to {}",
                counted(entries, "row"),
                path.display()
            )]
        },
    );
    Ok(Status::Done)
}

fn table(registry: &Registry, ids: &[EntryId]) -> Vec<String> {
    let rows: Vec<_> = ids.iter().map(|&id| cells(registry, id)).collect();
    let [first, second] = [0, 1].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(MAX_COLUMN_WIDTH)
    });
    rows.iter()
        .map(|[a, b, c]| format!("{a:first$}  {b:second$}  {c}").trim_end().into())
        .collect()
}

fn cells(registry: &Registry, id: EntryId) -> [String; 3] {
    let entry = &registry[id];
    if entry.kind().is_mapping() {
        let function = entry
            .function()
            .map_or_else(ToString::to_string, Function::typeset);
        [registry.name(id), function, String::new()]
    } else {
        [
            registry.uid_name(id).into(),
            registry.name(id),
            registry.symbol(id),
        ]
    }
}

fn titled(registry: &Registry, id: EntryId) -> String {
    format!("{} {}", registry[id].kind().noun(), registry.name(id))
}

fn content(version: &Version, id: EntryId) -> Vec<String> {
    let entry = &version.registry()[id];
    let mut lines = Vec::new();
    for (field, value) in entry.values() {
        lines.push(format!("  {}: {value}", field.label()));
    }
    lines.extend(entry.uid().map(|uid| format!("  UUID: {}", uid.number())));
    let unknown = version
        .folder
        .record(id)
        .map(|record| record.unknown_keys());
    for KeyValue { pointer, json } in unknown.unwrap_or_default() {
        lines.push(format!("  {pointer}: {json}"));
    }
    lines
}

fn to_json(version: &Version, locator: &Locator<'_>, id: EntryId) -> Json {
    let (registry, converter) = (version.registry(), &version.converter);
    let (entry, location) = (&registry[id], locator.locate(id, None));
    let written = locator
        .record(id)
        .and_then(|own| serde_json::from_str::<Json>(own.text()).ok());
    let mut report = json!({
        "kind": kind_name(entry.kind()),
        "name": entry.uid().map(|uid| uid.name.as_str()),
        "uuid": entry.uid().map(|uid| uid.number().to_string()),
        "title": registry.name(id),
        "symbol": registry.symbol(id),
        "file": location.file,
        "line": location.line,
        "id": location.row,
        "entry": written,
    });
    if let Some(scale) = registry.main_scale(id) {
        let plans = converter.coherent_plans(scale);
        report["conversions"] = plans
            .iter()
            .map(|plan| present::summary(converter.reader(), plan))
            .collect();
    }
    report
}
