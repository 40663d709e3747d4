//! What the unit tests of several modules share.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed};
use uuid::Uuid;

use crate::check::{Finding, Severity};
use crate::edit::{Edit, Version, delete_with_dependents, propose};
use crate::model::{EntryId, Field, Kind, Uid, Value};
use crate::store::{Folder, Layout, RawFile, builtin};

/// A property-test configuration that tries the same cases on every run.
///
/// It tries the first quarter of `cases`, unless `MLAYER_ALL_CASES` is set. `MLAYER_FUZZ=N` tries
/// N times all of them, from a fresh seed.
pub fn seeded(cases: u32) -> Config {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(0x4d4c),
        failure_persistence: None,
        ..Config::default()
    };
    let fuzz = env::var("MLAYER_FUZZ").ok();
    match fuzz.and_then(|times| times.parse::<u32>().ok()) {
        Some(times) => Config {
            cases: cases * times,
            max_global_rejects: u32::MAX,
            rng_seed: RngSeed::Random,
            ..config
        },
        None if env::var_os("MLAYER_ALL_CASES").is_some() => config,
        None => Config {
            cases: cases.div_ceil(4),
            ..config
        },
    }
}

/// An identifier as JSON, with a UUID that follows from its name.
pub fn uid(name: &str) -> String {
    format!(
        r#"["{name}", {}]"#,
        Uuid::new_v5(&Uuid::NAMESPACE_OID, name.as_bytes()).as_u128()
    )
}

/// A reference `local_NAME` and its ratio scale `ml_NAME_ratio`, as the two entries' JSON.
pub fn unit(name: &str) -> [String; 2] {
    let (reference, scale) = (
        uid(&format!("local_{name}")),
        uid(&format!("ml_{name}_ratio")),
    );
    let names = format!(r#"{{"name": "unit {name}", "symbol": "{name}"}}"#);
    let kind = r#""__entry__": "Scale""#;
    [
        format!(
            r#"{{"__entry__": "Reference", "uid": {reference}, "locale": {{"default": {names}}}}}"#
        ),
        format!(r#"{{{kind}, "uid": {scale}, "reference": {reference}, "scale_type": "ratio"}}"#),
    ]
}

pub fn conversion(from: &str, to: &str, factor: &str) -> String {
    let [from, to] = [from, to].map(|name| uid(&format!("ml_{name}_ratio")));
    let function = format!(r#""function": "lambda x: a*x", "parameters": {{"a": "{factor}"}}"#);
    format!(r#"{{"__entry__": "Conversion", "src": {from}, "dst": {to}, {function}}}"#)
}

pub fn folder<B: AsRef<[u8]>>(files: &[(&str, B)]) -> Folder {
    Folder::from_raw(
        files
            .iter()
            .map(|(path, bytes)| RawFile {
                path: (*path).into(),
                bytes: Ok(bytes.as_ref().to_vec().into()),
            })
            .collect(),
    )
}

/// A registry of one-letter units, and conversions between them written as `a b 2.5`.
pub fn small_registry(units: &str, conversions: &[&str]) -> Folder {
    let list = |entries: Vec<String>| format!("[\n  {}\n]\n", entries.join(",\n  "));
    let [references, scales] = [0, 1].map(|part| {
        list(
            units
                .chars()
                .map(|name| unit(&name.to_string())[part].clone())
                .collect(),
        )
    });
    let conversions = list(
        conversions
            .iter()
            .map(|line| conversion(&line[..1], &line[2..3], &line[4..]))
            .collect(),
    );
    folder(&[
        ("references/units.json", references),
        ("scales/units.json", scales),
        ("conversion/units.json", conversions),
    ])
}

/// A small register in an mlayer.org layout, whose atmosphere is ten times too large. In that of
/// 2026 the mole and the candela have changed places.
pub fn register(layout: Layout) -> Folder {
    let year = if layout == Layout::Org2025 {
        2025
    } else {
        2026
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/register-{year}"));
    crate::store::disk::read(&root)
}

/// An entry by its identifier's name or its row's id, or a conversion as `FROM TO ASPECT`.
#[track_caller]
pub fn id_in(folder: &Folder, name: &str) -> EntryId {
    let registry = folder.index(None);
    let named = |name: &str| {
        registry
            .by_name(name)
            .or(registry.by_uuid(Uid::of_row(name)))
            .expect(name)
    };
    match name.split(' ').map(named).collect::<Vec<_>>()[..] {
        [id] => id,
        ref ends => {
            let mut leaving = registry.leaving(ends[0]).iter();
            leaving
                .find(|own| own.to == ends[1] && own.to_aspect == ends.get(2).copied())
                .expect(name)
                .id
        }
    }
}

#[track_caller]
pub fn link_in(folder: &Folder, name: &str) -> Value {
    folder
        .entry(id_in(folder, name))
        .unwrap()
        .get(Field::Uid)
        .clone()
}

/// The folder with one field set.
#[track_caller]
pub fn with_field(folder: &Folder, name: &str, field: Field, value: Value) -> Folder {
    let id = id_in(folder, name);
    after(folder, Edit::Set { id, field, value })
}

#[track_caller]
pub fn with_factor(folder: &Folder, ends: &str, factor: &str) -> Folder {
    with_field(
        folder,
        ends,
        Field::Parameters,
        Value::pairs(&[("a".into(), factor.into())]),
    )
}

#[track_caller]
pub fn after(folder: &Folder, edit: Edit) -> Folder {
    let mut edited = folder.clone();
    edit.apply(&mut edited).unwrap();
    edited
}

/// The folder with a reference, its scale, and a conversion each way between that and `base`.
#[track_caller]
pub fn with_unit(
    folder: &Folder,
    [name, symbol]: [&str; 2],
    factor: &str,
    base: &str,
    aspect: Option<&str>,
) -> Folder {
    let mut folder = folder.clone();
    let (base, aspect) = (
        link_in(&folder, base),
        aspect.map(|name| link_in(&folder, name)),
    );
    let mut create = |kind, given: &[(Field, Value)]| {
        let edit = propose::create(&folder.index(None), kind, given);
        let id = edit.apply(&mut folder).unwrap().unwrap();
        (id, folder.entry(id).unwrap().get(Field::Uid).clone())
    };
    let (_, unit) = create(
        Kind::Reference,
        &[
            (Field::Name, Value::text(name)),
            (Field::Symbol, Value::text(symbol)),
        ],
    );
    let (_, scale) = create(Kind::Scale, &[(Field::Reference, unit)]);
    let kind = if aspect.is_some() {
        Kind::AspectConversion
    } else {
        Kind::Conversion
    };
    let parameters = Value::pairs(&[("a".into(), factor.into())]);
    let (conversion, _) = create(
        kind,
        &[
            (Field::From, scale),
            (Field::To, base),
            (Field::Aspect, aspect.unwrap_or_default()),
            (Field::Parameters, parameters),
        ],
    );
    after(&folder, propose::inverse(&folder, conversion).unwrap())
}

/// The tests of one run share the index and the report of the built-in registry.
pub fn version_of(folder: &Folder) -> Version {
    if builtin::is_itself(folder) {
        Version::builtin().clone()
    } else {
        Version::new(folder.clone())
    }
}

/// The exact result of a line.
#[track_caller]
pub fn result_in(folder: &Folder, line: &str) -> String {
    let answer = version_of(folder).converter.evaluate(line, None).unwrap();
    answer.token.exact_form().unwrap()
}

/// The lines that go and come between two folders, as `path: -line` and `path: +line`. Those of a
/// manifest are left out.
pub fn changed_lines(old: &Folder, new: &Folder) -> Vec<String> {
    let mut lines = Vec::new();
    for path in old
        .differing_paths(new)
        .into_iter()
        .filter(|path| path != "manifest.json")
    {
        let [old, new] =
            [old, new].map(|own| String::from_utf8(own.bytes(&path).unwrap_or_default()).unwrap());
        for change in similar::TextDiff::from_lines(&old, &new).iter_all_changes() {
            if change.tag() != similar::ChangeTag::Equal {
                lines.push(format!("{path}: {}{}", change.tag(), change.value().trim()));
            }
        }
    }
    lines
}

/// The small registries of the tests do without the entry for “no aspect”.
pub fn is_about_no_aspect(finding: &Finding) -> bool {
    finding.rule.name == "not-loadable" && finding.title == crate::store::NO_ASPECT_FILE
}

/// The rule of each error and warning.
pub fn grave_findings(folder: &Folder) -> Vec<&'static str> {
    let report = version_of(folder).check(&Default::default());
    let grave = report
        .active()
        .filter(|own| own.rule.severity != Severity::Note && !is_about_no_aspect(own));
    grave.map(|finding| finding.rule.name).collect()
}

/// The folder as a later start of the program would read it.
pub fn reread(folder: &Folder) -> Folder {
    let files: Vec<_> = bytes_of(folder).into_iter().collect();
    self::folder(
        &files
            .iter()
            .map(|(path, bytes)| (path.as_str(), bytes))
            .collect::<Vec<_>>(),
    )
}

pub fn bytes_of(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    folder
        .own_files()
        .map(|file| (file.path.clone(), file.bytes().unwrap()))
        .collect()
}

/// A registry with the first occurrence of a text replaced, in the first file below `path` that has
/// it.
pub fn replaced(base: &Folder, path: &str, old: &str, new: &str) -> Folder {
    let texts = bytes_of(base)
        .into_iter()
        .map(|(path, bytes)| (path, String::from_utf8(bytes).unwrap()));
    let (path, text) = texts
        .filter(|(own, _)| own.starts_with(path))
        .find(|(_, text)| text.contains(old))
        .expect(old);
    let mut changed = base.clone();
    changed.put_file(&path, Some(text.replacen(old, new, 1).as_bytes()));
    changed
}

/// A temporary folder that holds the registry.
pub fn on_disk(folder: &Folder) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    crate::store::export(folder, None, directory.path()).unwrap();
    directory
}

/// Writes a file below `root`, with the folders that it needs.
pub fn put(root: &Path, path: &str, content: impl AsRef<[u8]>) {
    fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
    fs::write(root.join(path), content).unwrap();
}

/// Moves a file or folder, and leaves a symbolic link to it in its place.
#[cfg(unix)]
pub fn move_and_link(path: &Path, target: &Path) {
    fs::rename(path, path.parent().unwrap().join(target)).unwrap();
    std::os::unix::fs::symlink(target, path).unwrap();
}

/// A journal as release 1 wrote them, which says that a save has replaced or made one file.
pub fn plant_journal(root: &Path, path: &str, old_text: Option<&str>) {
    let manifest = format!(r#"{{"format": 1, "paths": ["{path}"], "new_folders": []}}"#);
    put(root, ".mlayer-save/manifest.json", manifest);
    put(
        root,
        ".mlayer-save/0.new",
        fs::read(root.join(path)).unwrap_or_default(),
    );
    if let Some(text) = old_text {
        put(root, ".mlayer-save/0.old", text);
    }
}

/// A small registry whose files differ in layout, line endings and encoding.
pub fn motley_registry() -> Folder {
    let plain = bytes_of(&small_registry(
        "abcd",
        &["a b 2", "b a 1/2", "b c 3", "c d 1E3"],
    ));
    let text = |path: &str| String::from_utf8(plain[path].clone()).unwrap();
    let expanded = format!(
        "{:#}",
        serde_json::from_str::<serde_json::Value>(&text("scales/units.json")).unwrap()
    );
    let utf16 = |text: String| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    folder(&[
        (
            "references/units.json",
            format!(
                "\u{feff}{}",
                text("references/units.json").replace('\n', "\r\n")
            )
            .into_bytes(),
        ),
        (
            "references/lone.JSON",
            [b" ", unit("e")[0].replace("unit e", "unit#").as_bytes()]
                .concat()
                .iter()
                .map(|&byte| if byte == b'#' { 0xe9 } else { byte })
                .collect(),
        ),
        (
            "scales/units.json",
            expanded.replace("  ", "\t").into_bytes(),
        ),
        ("scales/empty.json", b"[]".into()),
        (
            "scales/wide.json",
            utf16(format!("\u{feff}[\r\n {}\r\n]", unit("e")[1])),
        ),
        (
            "conversion/units.json",
            text("conversion/units.json").into_bytes(),
        ),
        ("aspects/broken.json", b"[{,]".into()),
    ])
}

/// Random choices from which [`random_edit`] makes an edit that suits the registry as it then is.
pub fn edit_choices() -> impl Strategy<Value = Vec<(u8, usize, String)>> {
    proptest::collection::vec((0u8..10, 0usize..1000, "[a-zé°\" \\\\]{0,6}"), 1..14)
}

pub fn random_edit(folder: &Folder, (what, which, text): &(u8, usize, String)) -> Option<Edit> {
    let version = Version::new(folder.clone());
    let entries: Vec<_> = folder.entries().collect();
    let (id, entry) = *entries.get(which.checked_rem(entries.len())?)?;
    let set = |field, value| Edit::Set { id, field, value };
    Some(match what {
        0 => set(Field::Source, Value::text(text)),
        1 => set(
            Field::Tags,
            Value::List(text.chars().map(|c| Value::text(c.to_string())).collect()),
        ),
        2 => {
            let (field, _) = entry.values().get(which % 3)?;
            set(*field, Value::Absent)
        }
        3 => Edit::Rename {
            id,
            name: format!("renamed_{}", text.len()),
        },
        4 => propose::duplicate(folder, version.registry(), id).ok()?,
        5 => delete_with_dependents(version.registry(), &[id].into()),
        6 => Edit::Move {
            id,
            path: [
                "scales/empty.json",
                "scales/wide.json",
                "references/lone.JSON",
                "casting/new/one.json",
            ][which % 4]
                .into(),
        },
        7 => propose::create(
            version.registry(),
            Kind::ALL[which % 8],
            &[(Field::Name, Value::text(text))],
        ),
        8 => propose::inverse(folder, id)?,
        _ => Edit::SetPointer {
            id,
            pointer: "/extra".into(),
            json: format!("{{\"n\": [{which}, 1.50]}}"),
        },
    })
}
