use proptest::prelude::*;

use super::LAYOUTS;
use crate::edit::{Edit, Workspace, delete_with_dependents, propose};
use crate::formula::Template;
use crate::model::{Field, Kind, Value};
use crate::store::{Folder, Layout, disk};
use crate::testing::*;

fn refusal(folder: &Folder, edit: Edit) -> String {
    edit.apply(&mut folder.clone()).unwrap_err().to_string()
}

fn set(folder: &Folder, name: &str, field: Field, value: Value) -> Edit {
    let id = id_in(folder, name);
    Edit::Set { id, field, value }
}

fn without(folder: &Folder, name: &str) -> Folder {
    after(
        folder,
        delete_with_dependents(&folder.index(None), &[id_in(folder, name)].into()),
    )
}

fn rows(folder: &Folder, path: &str) -> Vec<serde_json::Value> {
    serde_json::from_slice(&folder.bytes(path).unwrap()).unwrap()
}

/// Each table is as Python's `json.dumps` writes it, and sorted.
#[track_caller]
fn assert_well_kept(folder: &Folder) {
    let is_later = folder.layout() == Layout::Org2026;
    for (path, bytes) in bytes_of(folder)
        .into_iter()
        .filter(|(path, _)| path != "manifest.json")
    {
        let mut table = serde_json::Value::from(rows(folder, &path));
        if is_later {
            table.sort_all_objects();
        }
        let text = if is_later {
            format!("{table:#}\n")
        } else {
            format!("{table:#}").replace('°', "\\u00b0")
        };
        assert_eq!(String::from_utf8(bytes).unwrap(), text);
        let columns = [
            "id",
            "src_scale_id",
            "dst_scale_id",
            "aspect_id",
            "scale_id",
        ];
        let key = |row: &serde_json::Value| columns.map(|own| row[own].as_str().map(str::to_owned));
        assert!(rows(folder, &path).is_sorted_by_key(key), "{path}");
    }
    assert_eq!(folder.manifest_mismatches(), []);
}

#[test]
fn a_factor_is_corrected_on_its_own_lines_under_every_aspect_that_repeats_it() {
    for layout in LAYOUTS {
        let folder = register(layout);
        let edited = with_factor(&folder, "SC853 SC13 AS14", "6894.75729");
        assert_eq!(
            changed_lines(&folder, &edited)
                .iter()
                .map(|line| line.split("'a':").nth(1).unwrap().trim_end_matches(','))
                .collect::<Vec<_>>(),
            [
                "'6894.757'}\"",
                "'6894.75729'}\"",
                "'6.894757E+03'}\"",
                "'6894.75729'}\""
            ]
        );
        assert_well_kept(&edited);
    }
}

#[test]
fn a_row_that_agrees_only_in_passing_is_not_taken_along() {
    let apart = replaced(
        &register(Layout::Org2025),
        "conversions.json",
        "'6.894757E+03'",
        "'68'",
    );
    let typed = ["6", "68", "689"].iter().fold(apart, |folder, text| {
        with_factor(&folder, "SC853 SC13 AS14", text)
    });
    assert_eq!(result_in(&typed, "1 psi<stress> to Pa"), "68");
    assert_eq!(result_in(&typed, "1 psi<pressure> to Pa"), "689");
}

#[test]
fn the_systematic_scale_corrects_a_shared_row_and_any_other_moves() {
    for layout in LAYOUTS {
        let (folder, exponents) = (register(layout), Value::text("[-1, 1, -3, 0, 0]"));
        let corrected = with_field(&folder, "UN33", Field::Dimensions, exponents.clone());
        let lines = changed_lines(&folder, &corrected);
        assert!(
            lines.len() == 2
                && lines[1].starts_with("dimensions.json: +\"exponents\": \"[-1,1,-3,0,0]\""),
            "{lines:?}"
        );

        let moved = with_field(&folder, "UN13", Field::Dimensions, exponents);
        assert_eq!(
            moved
                .entry(id_in(&moved, "UN33"))
                .unwrap()
                .text(Field::Dimensions),
            "[-1,1,-2,0,0]"
        );
        assert!(
            rows(&moved, "dimensions.json")
                .iter()
                .any(|row| row["id"] == "DI12" && row["exponents"] == "[-1,1,-3,0,0]")
        );
        assert_well_kept(&moved);

        let back = with_field(
            &moved,
            "UN13",
            Field::Dimensions,
            Value::text("[-1, 1, -2, 0, 0]"),
        );
        assert_eq!(bytes_of(&back), bytes_of(&folder));
    }
}

#[test]
fn a_new_unit_gets_unused_ids_and_the_rows_that_it_needs() {
    for (layout, scale) in LAYOUTS.into_iter().zip(["SC854", "SC1732"]) {
        let folder = register(layout);
        let edited = with_unit(&folder, ["rod", "r°"], "33/2", "SC65", Some("AS3"));
        assert_well_kept(&edited);
        assert!(
            changed_lines(&folder, &edited)
                .iter()
                .all(|line| line.contains(": +"))
        );
        let read = reread(&edited);
        assert_eq!(result_in(&read, "2 rod to ft"), "33");
        assert_eq!(read.index(None).name(id_in(&read, scale)), "rod");
        assert_eq!(read.index(None).name(id_in(&read, "UN283")), "rod");
        let listed = read
            .entry(id_in(&read, scale))
            .unwrap()
            .get(Field::Aspects)
            .to_string();
        assert_eq!(listed, if layout == Layout::Org2026 { "AS3" } else { "" });
        assert_eq!(bytes_of(&without(&edited, "UN283")), bytes_of(&folder));
    }
}

#[test]
fn the_id_of_a_deleted_row_is_not_used_again() {
    let folder = without(&register(Layout::Org2025), "UN282");
    let edited = with_unit(&folder, ["rod", "rd"], "33/2", "SC65", Some("AS3"));
    assert_eq!(
        edited.citation(id_in(&edited, "local_rod")).unwrap(),
        "UN283"
    );
}

#[test]
fn a_formula_that_is_typed_leaves_one_new_function() {
    for layout in LAYOUTS {
        let folder = register(layout);
        let typed = ["lambda x: a", "lambda x: a/", "lambda x: a/x*number.pi"]
            .iter()
            .fold(folder.clone(), |own, text| {
                with_field(&own, "SC65 SC2 AS3", Field::Function, Value::text(*text))
            });
        let functions = rows(&typed, "functions.json");
        assert_eq!(functions.len(), 5);
        assert_eq!(functions[4]["py_function"], "lambda x: a/x*math.pi");
        assert_eq!(
            (&functions[4]["id"], &functions[4]["py_names_in_scope"]),
            (&"FN5".into(), &"{'a'}".into())
        );
        let back = with_field(
            &typed,
            "SC65 SC2 AS3",
            Field::Function,
            Value::text(Template::Ratio.function()),
        );
        assert_eq!(bytes_of(&back), bytes_of(&folder));
    }
}

#[test]
fn sources_aspects_and_zero_points_go_to_their_tables() {
    let folder = register(Layout::Org2026);
    let edited = with_field(
        &folder,
        "UN129",
        Field::Source,
        Value::text("NIST SP 811; B.8 | https://example.org"),
    );
    let edited = with_field(
        &edited,
        "SC65",
        Field::Aspects,
        Value::List(vec![link_in(&folder, "AS92")]),
    );
    let edited = with_field(&edited, "SC1731", Field::Zero, Value::text("one watt"));
    assert_well_kept(&edited);
    let row = |path, column: &str, text: &str| {
        rows(&edited, path)
            .into_iter()
            .find(|own| own[column] == text)
            .unwrap()
    };
    assert_eq!(
        row("units.json", "id", "UN129")["sources"],
        serde_json::json!(["NIST SP 811; B.8", "https://example.org"])
    );
    assert_eq!(
        row("aspectscales.json", "scale_id", "SC65")["aspect_id"],
        "AS92"
    );
    assert_eq!(
        row("scales.json", "id", "SC1731")["in_point"],
        row("references.json", "name", "one watt")["id"]
    );
}

#[test]
fn what_has_no_place_is_refused_with_the_reason() {
    let (old, new) = (register(Layout::Org2025), register(Layout::Org2026));
    let create = |folder: &Folder, kind| propose::create(&folder.index(None), kind, &[]);
    let pointer = |pointer: &str| Edit::SetPointer {
        id: id_in(&old, "UN2"),
        pointer: pointer.into(),
        json: "\"UN9\"".into(),
    };
    let table = Edit::set_function(id_in(&old, "SC65 SC2 AS3"), &Template::Table.source(&[]));
    let halves = Value::List(vec![Value::text("1"), Value::text("2")]);
    for (folder, edit, reason) in [
        (
            &old,
            set(&old, "UN2", Field::UcumCode, Value::text("m")),
            "has no place for “UCUM code”",
        ),
        (
            &old,
            set(&old, "SC65", Field::ScaleType, Value::text("ordinal")),
            "no scale type “ordinal”",
        ),
        (
            &old,
            set(&old, "UN282", Field::PrefixedFactor, halves.clone()),
            "a prefix that has this factor",
        ),
        (
            &old,
            set(&old, "UN2", Field::Prefix, halves),
            "follows from",
        ),
        (&old, create(&old, Kind::Alias), "no table of aliases"),
        (&old, pointer("/extra"), "no place for the key /extra"),
        (&old, pointer("/mlayer_org/id"), "id, which stays"),
        (&old, table, "no level tables"),
        (&new, create(&new, Kind::Conversion), "needs an aspect"),
        (
            &new,
            set(&new, "UN2", Field::Name, Value::text("é".repeat(101))),
            "at most 100 characters",
        ),
        (
            &new,
            Edit::Rename {
                id: id_in(&new, "UN2"),
                name: "metre".into(),
            },
            "by its id alone",
        ),
    ] {
        let message = refusal(folder, edit);
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn what_the_database_would_refuse_is_not_saved() {
    let base = register(Layout::Org2026);
    let nameless = with_field(&base, "AS3", Field::Name, Value::text(""));
    let mut repeated = base.clone();
    let copy = base.draft(id_in(&base, "SC65 SC2 AS3")).unwrap();
    Edit::Create {
        path: None,
        draft: copy,
    }
    .apply(&mut repeated)
    .unwrap();
    for (edited, reason) in [(nameless, "give AS3 one"), (repeated, "SC65, SC2, AS3")] {
        let directory = on_disk(&base);
        let refusal = crate::store::save::save(directory.path(), &base, &edited).unwrap_err();
        assert!(refusal.to_string().contains(reason), "{refusal}");
        assert_eq!(
            bytes_of(&crate::store::disk::read(directory.path())),
            bytes_of(&base)
        );
    }
}

#[test]
fn a_table_that_cannot_be_read_is_not_written() {
    let folder = replaced(&register(Layout::Org2025), "units.json", "[", "[,");
    let edit = propose::create(&folder.index(None), Kind::Reference, &[]);
    assert!(refusal(&folder, edit).contains("could not be read"));
    assert_eq!(
        with_factor(&folder, "SC65 SC2 AS3", "3").differing_paths(&folder),
        ["conversions.json"]
    );
}

/// An edit of any field that a form offers.
fn random_table_edit(
    folder: &Folder,
    choice @ (what, which, text): &(u8, usize, String),
) -> Option<Edit> {
    let entries: Vec<_> = folder.entries().collect();
    let (id, entry) = *entries.get(which.checked_rem(entries.len())?)?;
    let fields: Vec<_> = entry
        .kind()
        .fields()
        .iter()
        .filter(|own| folder.offers(id, **own))
        .collect();
    let field = **fields.get((which / 7).checked_rem(fields.len())?)?;
    let donors: Vec<_> = entries
        .iter()
        .filter(|(_, own)| own.kind() == entry.kind())
        .collect();
    let value = match field {
        _ if *what >= 4 => return random_edit(folder, choice),
        Field::Uid => return None,
        Field::Name | Field::Symbol | Field::Zero => Value::text(text),
        Field::Parameters => Value::pairs(&[("a".into(), text.trim().into())]),
        _ => donors[text.len() % donors.len()].1.get(field).clone(),
    };
    Some(Edit::Set { id, field, value })
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn edits_are_saved_as_shown_and_undone_to_the_byte(is_later: bool, choices in edit_choices()) {
        let original = register(LAYOUTS[usize::from(is_later)]);
        let directory = on_disk(&original);
        let mut workspace = Workspace::open(directory.path()).unwrap();
        for choice in &choices {
            let _ = random_table_edit(workspace.folder(), choice).map(|edit| workspace.apply(&edit));
        }
        prop_assume!(workspace.folder().require_constraints().is_ok());
        workspace.save().unwrap();
        let saved = disk::read(directory.path());
        let texts = |folder: &Folder| folder.files().map(|file| file.bytes()).collect::<Vec<_>>();
        prop_assert_eq!(texts(&saved), texts(workspace.folder()));
        prop_assert_eq!(saved.manifest_mismatches(), []);
        while workspace.undo_label().is_some() {
            workspace.undo();
        }
        workspace.save().unwrap();
        prop_assert_eq!(bytes_of(&disk::read(directory.path())), bytes_of(&original));
    }

    #[test]
    fn a_field_that_is_taken_reads_back(is_later: bool, what in 0u8..4, which in 0usize..1000, text in "[a-z0-9é'\"]{0,5}") {
        let mut folder = register(LAYOUTS[usize::from(is_later)]);
        if let Some(edit @ Edit::Set { id, field, value }) = &random_table_edit(&folder, &(what, which, text))
            && edit.apply(&mut folder).is_ok()
        {
            let read = folder.entry(*id).unwrap().get(*field);
            // A placement may have passed between a scale and its unit.
            let has_passed = !folder.offers(*id, *field);
            let is_blank = value.says_nothing() && (read.says_nothing() || *field == Field::Name);
            prop_assert!(read.means_the_same_as(value) || is_blank || has_passed, "{field:?}: {read:?} for {value:?}");
        }
    }
}
