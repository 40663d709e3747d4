//! What the unit tests of several modules share.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed};
use uuid::Uuid;

use crate::edit::{Edit, Version, delete_with_dependents, propose};
use crate::model::{Field, Kind, Value};
use crate::store::{Folder, RawFile};

/// A property-test configuration that tries the same cases on every run.
///
/// `MLAYER_FUZZ=N` tries N times as many, from a fresh seed.
pub fn seeded(cases: u32) -> Config {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(0x4d4c),
        failure_persistence: None,
        ..Config::default()
    };
    match std::env::var("MLAYER_FUZZ")
        .ok()
        .and_then(|times| times.parse::<u32>().ok())
    {
        Some(times) => Config {
            cases: cases * times,
            max_global_rejects: u32::MAX,
            rng_seed: RngSeed::Random,
            ..config
        },
        None => config,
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

pub fn bytes_of(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    folder
        .files()
        .map(|file| (file.path.clone(), file.bytes().unwrap()))
        .collect()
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
        5 => delete_with_dependents(version.registry(), id),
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
