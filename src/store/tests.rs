use proptest::prelude::*;

use super::*;
use crate::convert::present;
use crate::edit::{Dependents, Edit, Version};
use crate::model::{Field, Kind, Value};
use crate::testing::{bytes_of, folder, motley_registry, seeded, small_registry, uid, unit};

const PATH: &str = "references/a.json";

/// Applies an edit to the first entry of a file, and returns the file's new text.
fn edited(text: &str, edit: impl FnOnce(crate::model::EntryId) -> Edit) -> String {
    let mut folder = folder(&[(PATH, text)]);
    let first = folder.entries().next().unwrap().0;
    edit(first).apply(&mut folder).unwrap();
    String::from_utf8(folder.file(PATH).unwrap().bytes().unwrap()).unwrap()
}

fn fault(bytes: &str) -> String {
    let folder = folder(&[(PATH, bytes)]);
    let FileFault {
        message,
        line,
        column,
    } = folder.file(PATH).unwrap().fault().unwrap().clone();
    format!("{line}:{column}: {message}")
}

#[test]
fn the_embedded_registry_is_valid_ascii_json_in_flat_folders() {
    for (path, bytes) in bytes_of(builtin::folder()) {
        assert!(bytes.is_ascii() && path.matches('/').count() == 1, "{path}");
        serde_json::from_slice::<Vec<serde_json::Value>>(&bytes).unwrap();
    }
    assert!(builtin::folder().file("aspects/no_aspect.json").is_some());
}

#[test]
fn every_encoding_is_read_and_kept() {
    let registry = motley_registry();
    let index = registry.index(None);
    assert_eq!(index.name(index.by_name("local_e").unwrap()), "unité");
    assert_eq!(
        (
            index.ids(Kind::Reference).len(),
            index.ids(Kind::Scale).len()
        ),
        (5, 5)
    );
    assert!(bytes_of(&registry)["scales/wide.json"].starts_with(&[0xff, 0xfe, b'[', 0]));
    assert!(bytes_of(&registry)["references/lone.JSON"].contains(&0xe9));
}

#[test]
fn changing_a_field_changes_only_its_text() {
    let text = "\u{feff}[\r\n\t{ \"__entry__\":\"Reference\",\r\n\
                \t\t\"uid\" : [\"a\",\r\n 340282366920938463463374607431768211455 ],\r\n\
                \t\t\"odd\": 1.50E+3, \
                \"locale\": {\"default\":{\"name\":\"\\u0061\",   \"symbol\":\"old\"}}}\r\n]";
    let result = edited(text, |id| Edit::Set {
        id,
        field: Field::Symbol,
        value: Value::text("µm"),
    });
    assert_eq!(result, text.replace("\"old\"", "\"\\u00b5m\""));
}

#[test]
fn a_new_key_and_a_new_entry_follow_their_neighbours() {
    let text =
        "[\r\n\t{\r\n\t\t\"__entry__\": \"Reference\",\r\n\t\t\"uid\": [\"a\", 1]\r\n\t}\r\n]";
    let tagged = edited(text, |id| Edit::Set {
        id,
        field: Field::Tags,
        value: Value::List(vec![Value::text("x")]),
    });
    assert_eq!(tagged, text.replace("1]", "1],\r\n\t\t\"tags\": [\"x\"]"));

    let uid = Value::Uid(crate::model::Uid {
        name: "b".into(),
        uuid: uuid::Uuid::from_u128(2),
    });
    let added = edited(text, |_| Edit::Create {
        path: Some(PATH.into()),
        draft: Draft::new(Kind::Reference, &[(Field::Uid, uid)]),
    });
    assert_eq!(
        added,
        text.replace(
            "\t}",
            "\t},\r\n\t{\r\n\t\t\"__entry__\": \"Reference\",\r\n\t\t\"uid\": [\"b\", 2]\r\n\t}"
        )
    );
}

#[test]
fn a_new_file_has_the_line_ends_of_its_neighbours() {
    let on_one_line = "[\n  {\"__entry__\": \"Reference\", \"uid\": [\"a\", 1]}\n]\n";
    let spread = on_one_line
        .replace(", \"uid", ",\n   \"uid")
        .replace('{', "{\n   ");
    for text in [on_one_line, &spread] {
        for newline in ["\n", "\r\n"] {
            let text = text.replace('\n', newline);
            let mut folder = folder(&[(PATH, &text)]);
            let draft = folder.draft(folder.entries().next().unwrap().0).unwrap();
            folder.append("references/b.json", &draft).unwrap();
            assert_eq!(
                bytes_of(&folder)["references/b.json"],
                text.as_bytes(),
                "{text:?}"
            );
        }
    }
}

#[test]
fn of_a_repeated_parameter_the_last_counts() {
    let once = small_registry("ab", &["a b 2"]);
    let twice =
        crate::testing::replaced(&once, "conversion", r#""a": "2""#, r#""a": "2", "a": "3""#);
    assert_eq!(crate::testing::result_in(&twice, "1 a to b"), "3");
}

#[test]
fn bad_json_is_explained_with_its_place() {
    assert_eq!(
        fault("[\n  {\"a\": 1},\n]"),
        "3:1: JSON does not allow a trailing comma"
    );
    assert_eq!(fault("[\n  // old\n]"), "2:3: JSON does not allow comments");
    assert_eq!(
        fault("[{'a': 1}]"),
        "1:3: JSON needs straight double quotes"
    );
    assert_eq!(fault(""), "1:1: the file is empty");
    assert_eq!(
        fault(&["[".repeat(50_000), "]".repeat(50_000)].concat()),
        "1:65: nested deeper than the limit of 64 levels"
    );
}

#[test]
fn a_new_file_cannot_leave_the_registry() {
    for path in [
        "../x.json",
        "scales/../../x.json",
        "/etc/x.json",
        "scales\\..\\x.json",
        "C:/x.json",
        "scales/x.txt",
        "x.json",
    ] {
        assert!(validate_new_path(path).is_err(), "{path}");
    }
    assert!(validate_new_path("scales/lab/pressure.json").is_ok());
}

#[test]
fn a_new_file_has_a_name_that_windows_allows() {
    for (path, cause) in [
        ("scales/nul.json", "device"),
        ("scales/Aux .old.json", "device"),
        ("scales/com²/x.json", "device"),
        ("scales/CONIN$.json", "device"),
        ("scales/lab./x.json", "ends in"),
        ("scales/lab /x.json", "ends in"),
        ("scales/why?.json", "none of"),
    ] {
        let message = validate_new_path(path).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for path in [
        "scales/console.json",
        "scales/com10.json",
        "scales/a b.json",
    ] {
        assert!(validate_new_path(path).is_ok(), "{path}");
    }
}

#[test]
fn a_new_file_or_folder_differs_from_the_others_in_more_than_letter_case() {
    let moved = |mut folder: Folder, name: &str, path: &str| {
        let (id, path) = (folder.index(None).by_name(name).unwrap(), path.into());
        Edit::Move { id, path }.apply(&mut folder).map(|_| folder)
    };
    let first = "references/lab/längen.json";
    let folder = moved(small_registry("ab", &[]), "local_a", first).unwrap();
    for path in ["references/lab/LÄNGEN.json", "references/Lab/other.json"] {
        let error = moved(folder.clone(), "local_b", path).err().unwrap();
        assert!(error.to_string().contains("letter case"), "{error}");
    }
    assert!(moved(folder, "local_b", "references/lab/other.json").is_ok());
}

#[test]
fn an_entry_of_a_later_format_is_kept_but_not_interpreted() {
    let text = format!(
        r#"[{{"__entry__": "Prefix", "__format__": 2, "uid": {}}}]"#,
        uid("p")
    );
    let registry = folder(&[("prefixes/p.json", &text)]);
    assert_eq!(registry.entries().count(), 0);
    assert_eq!(bytes_of(&registry)["prefixes/p.json"], text.as_bytes());
}

#[test]
fn the_mlayer_org_layout_is_translated_with_its_origins() {
    let registry = folder(&[
        (
            "aspects.json",
            r#"[{"id": "AS1", "ml_name": "as_null", "name": "null"}]"#,
        ),
        (
            "units.json",
            r#"[{"id": "UN1", "ml_name": "si_m", "name": "metre", "symbol": "m"},
            {"id": "UN2", "ml_name": "ip_ft", "name": "foot", "symbol": "ft"}]"#,
        ),
        (
            "scales.json",
            r#"[{"id": "SC1", "ml_name": "ra_m", "type": "ratio", "unit_id": "UN1"},
            {"id": "SC2", "ml_name": "ra_ft", "type": "ratio", "unit_id": "UN2"}]"#,
        ),
        (
            "functions.json",
            r#"[{"id": "FN2", "py_function": "lambda x: a*x"},
            {"id": "FN5", "py_function": null}]"#,
        ),
        (
            "conversions.json",
            r#"[{"src_scale_id": "SC2", "dst_scale_id": "SC1", "aspect_id": "AS1",
            "function_id": "FN2", "parameters": "{'a':0.3048}"},
            {"src_scale_id": "SC1", "dst_scale_id": "SC2", "aspect_id": "AS1",
            "function_id": "FN5", "parameters": "{}"}]"#,
        ),
    ]);
    let version = Version::new(registry);
    assert_eq!(
        version
            .converter
            .evaluate("10 ra_ft to ra_m", None)
            .unwrap()
            .token
            .exact_form()
            .unwrap(),
        "3.048"
    );
    let refusal = version.converter.evaluate("1 m to ft", None).unwrap_err();
    let refusal = present::refusal(version.converter.reader(), &refusal);
    assert!(refusal.message.contains("placeholder"));
    assert_eq!(
        super::Locator::new(&version.folder)
            .locate(version.registry().by_name("ra_ft").unwrap(), None)
            .to_string(),
        "scales.json:2 (SC2)"
    );
}

#[test]
fn spreadsheets_hold_no_formulas() {
    let directory = tempfile::tempdir().unwrap();
    let rows = vec![
        ["a", "b", "c", "d"].map(String::from).to_vec(),
        [
            "=1+1",
            "-5",
            "'=x",
            "340282366920938463463374607431768211455",
        ]
        .map(String::from)
        .to_vec(),
    ];
    for name in ["t.csv", "t.tsv", "t.xlsx"] {
        spreadsheet::write(&directory.path().join(name), &rows).unwrap();
        let read = spreadsheet::read(&directory.path().join(name), None, &["a", "b"]).unwrap();
        let texts = read.rows[0]
            .cells
            .iter()
            .map(|cell| spreadsheet::unguarded(&cell.text()).to_owned());
        assert_eq!([read.headings.clone(), texts.collect()], rows[..]);
    }
    assert!(
        std::fs::read_to_string(directory.path().join("t.csv"))
            .unwrap()
            .contains("'=1+1,'-5,''=x")
    );
}

/// Replaces a few tokens of a file with others, which keeps it valid JSON more often than random
/// bytes would.
fn mangle(text: &str, cuts: &[(usize, usize)]) -> String {
    const TOKENS: [&str; 14] = [
        "null",
        "[]",
        "{}",
        "1e999",
        "-1",
        "\"\"",
        "\"\\ud800\"",
        "[[1]]",
        "true",
        "\"9**9**9\"",
        "\"[1/0]\"",
        ",",
        "\"0\"",
        "\"é\"",
    ];
    let mut parts: Vec<_> = text
        .split_inclusive([':', ',', '['])
        .map(String::from)
        .collect();
    for &(at, token) in cuts {
        let at = at % parts.len();
        let end = parts[at].find([']', '}', ',']).unwrap_or(parts[at].len());
        parts[at].replace_range(..end, TOKENS[token % TOKENS.len()]);
    }
    parts.concat()
}

/// Any byte, but often one that means something in JSON or in an encoding.
fn telling_byte() -> impl Strategy<Value = u8> {
    let telling = proptest::sample::select(b"[]{}\",: \n\0\xff\xfe".as_slice());
    prop_oneof![any::<u8>(), telling]
}

/// The starts of the paths of some built-in files that link to one another.
const LINKED_FILES: [&str; 7] = [
    "references/si_base.json",
    "scales/si_base.json",
    "systems/",
    "conversion/temperature.json",
    "scales/temperature.json",
    "references/temperature.json",
    "aspect_relations/",
];

fn open_and_use_mangled(mangled: usize, cuts: &[(usize, usize)]) {
    let builtin = bytes_of(builtin::folder());
    let mut files = LINKED_FILES.map(|start| {
        let (path, bytes) = builtin
            .iter()
            .find(|(path, _)| path.starts_with(start))
            .unwrap();
        (path.as_str(), String::from_utf8(bytes.clone()).unwrap())
    });
    let (path, text) = &mut files[mangled];
    *text = mangle(text, cuts);
    let (path, text) = (*path, text.clone());
    let version = Version::new(folder(&files));
    assert_eq!(bytes_of(&version.folder)[path], text.as_bytes());
    let report = version.check(&Default::default());
    assert!(
        report
            .all()
            .iter()
            .all(|finding| !finding.message.is_empty())
    );
    for line in ["1 kg*m/s^2 to g*m/s^2", "1 °C to K"] {
        if let Err(refusal) = version.converter.evaluate(line, None) {
            assert!(
                !present::refusal(version.converter.reader(), &refusal)
                    .message
                    .is_empty()
            );
        }
    }
    let registry = version.registry();
    for (id, entry) in version.folder.entries() {
        assert!(!registry.name(id).is_empty() || entry.uid().is_some());
        assert!(!Dependents::of(registry, &[id].into()).doomed.contains(&id));
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn any_bytes_are_kept_as_they_are(bytes in proptest::collection::vec(telling_byte(), 0..40)) {
        prop_assert_eq!(&bytes_of(&folder(&[(PATH, &bytes)]))[PATH], &bytes);
    }

    #[test]
    fn a_mangled_registry_opens_and_can_be_checked(
        file in 0..LINKED_FILES.len(),
        cuts in proptest::collection::vec((0usize..9999, 0usize..99), 1..4),
    ) {
        open_and_use_mangled(file, &cuts);
    }
}

#[test]
fn unknown_keys_are_listed() {
    let registry = folder(&[(
        PATH,
        unit("a")[0].replace(r#""symbol""#, r#""plural": "as", "symbol""#),
    )]);
    let (_, record) = registry.file(PATH).unwrap().records().next().unwrap();
    assert_eq!(
        record.unknown_keys(),
        [KeyValue {
            pointer: "/locale/default/plural".into(),
            json: "\"as\"".into()
        }]
    );
}

#[test]
fn entries_are_found_after_others_come_and_go() {
    let mut registry = small_registry("abc", &["a b 2", "b c 3"]);
    let assert_all_found = |registry: &Folder| {
        for file in registry.files() {
            for (index, (id, record)) in file.records().enumerate() {
                let found = registry.find(id).unwrap();
                assert_eq!((&found.file.path, found.index), (&file.path, index));
                assert_eq!(found.record.text(), record.text());
            }
        }
    };
    assert_all_found(&registry);
    let (first, _) = registry.entries().next().unwrap();
    let draft = registry.draft(first).unwrap();
    registry.remove(&[first].into());
    assert!(registry.find(first).is_none());
    assert_all_found(&registry);
    registry.append("aspects/first.json", &draft).unwrap();
    assert_all_found(&registry);
    registry.put_file("aspects/first.json", None);
    assert_all_found(&registry);
}
