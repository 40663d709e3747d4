use proptest::prelude::*;

use super::*;
use crate::model::{Field, Kind, Value};
use crate::store::{Folder, Layout, disk};
use crate::testing::*;

fn model(folder: &Folder) -> Vec<(Kind, Vec<(Field, Value)>)> {
    folder
        .entries()
        .map(|(_, entry)| (entry.kind(), entry.values().to_vec()))
        .collect()
}

#[test]
fn renaming_updates_every_use_and_refuses_a_taken_name() {
    let mut folder = small_registry("ab", &["a b 2", "b a 1/2"]);
    let id = folder.index(None).by_name("ml_a_ratio").unwrap();
    assert!(
        Edit::Rename {
            id,
            name: "ml_b_ratio".into()
        }
        .apply(&mut folder)
        .is_err()
    );
    Edit::Rename {
        id,
        name: "ml_new_ratio".into(),
    }
    .apply(&mut folder)
    .unwrap();
    let text = String::from_utf8(bytes_of(&folder).into_values().flatten().collect()).unwrap();
    assert_eq!(
        (
            text.matches("ml_new_ratio").count(),
            text.matches("ml_a_ratio").count()
        ),
        (3, 0)
    );
}

#[test]
fn deleting_takes_what_cannot_stand_alone_and_unlinks_the_rest() {
    let version = Version::builtin();
    let mut folder = version.folder.clone();
    for name in ["foot", "ml_kerma"] {
        let version = Version::new(folder.clone());
        let id = version.registry().by_name(name).unwrap();
        delete_with_dependents(version.registry(), &[id].into())
            .apply(&mut folder)
            .unwrap();
    }
    let after = Version::new(folder);
    assert!(
        after.registry().by_name("ml_foot_ratio").is_none()
            && after.registry().by_name("ml_si_gray_ratio").is_some()
    );
    assert_eq!(
        after
            .check(&Default::default())
            .count(crate::check::Severity::Error),
        0
    );
}

#[test]
fn an_inverse_does_not_take_over_the_uncertainty_of_another_factor() {
    let base = small_registry("ab", &["a b 4"]);
    let id = base.index(None).ids(Kind::Conversion)[0];
    let (field, value) = (Field::Uncertainty, Value::Text("0.04".into()));
    let measured = after(&base, Edit::Set { id, field, value });
    let both = after(&measured, super::propose::inverse(&measured, id).unwrap());
    let stating = both
        .entries()
        .filter(|(_, entry)| !entry.text(field).is_empty());
    assert_eq!(stating.count(), 1);
    let back = Version::new(both)
        .converter
        .evaluate("8 b to a", None)
        .unwrap();
    assert_eq!(
        back.token.uncertainty().combined().unwrap().to_string(),
        "0.02"
    );
}

#[test]
fn an_inverse_that_is_there_is_corrected_and_not_added_again() {
    let base = small_registry("ab", &["a b 4", "b a 1/2"]);
    let there = base.index(None).ids(Kind::Conversion)[0];
    let mended = after(&base, super::propose::inverse(&base, there).unwrap());
    assert_eq!(mended.entries().count(), base.entries().count());
    assert_eq!(result_in(&mended, "8 b to a"), "2");
    let again = after(&mended, super::propose::inverse(&mended, there).unwrap());
    assert_eq!(bytes_of(&again), bytes_of(&mended));
}

#[test]
fn a_run_of_typing_is_one_step_and_an_unedited_save_writes_nothing() {
    let directory = on_disk(&small_registry("a", &[]));
    let mut workspace = Workspace::open(directory.path()).unwrap();
    let id = workspace.folder().index(None).by_name("local_a").unwrap();
    for text in ["y", "ya", "yard"] {
        workspace
            .apply(&Edit::Typed {
                id,
                field: Field::Name,
                edit: Box::new(Edit::Set {
                    id,
                    field: Field::Name,
                    value: Value::text(text),
                }),
            })
            .unwrap();
    }
    assert_eq!(workspace.unsaved_paths(), ["references/units.json"]);
    workspace.undo();
    assert_eq!(workspace.undo_label(), None);
    assert!(workspace.save().unwrap().is_empty());
}

#[test]
fn only_what_agreed_with_an_entry_follows_it() {
    for (back, follows) in [
        ("1/3", true),
        ("0.333333", true),
        ("1/2", false),
        ("", false),
    ] {
        let base = small_registry("ab", &["a b 3", &format!("b a {back}")]);
        let registry = base.index(None);
        let followers = Follower::all_of(&registry, registry.ids(Kind::Conversion)[0]);
        assert_eq!(!followers.is_empty(), follows, "{back}");
    }
}

/// The registry after each of `texts` has stood in the formula of its first conversion.
fn with_formulas(base: &Folder, texts: impl IntoIterator<Item = String>) -> Folder {
    let directory = on_disk(base);
    let mut workspace = Workspace::open(directory.path()).unwrap();
    let registry = workspace.folder().index(None);
    let mut mappings = registry
        .all()
        .map(|(id, _)| (id, Follower::all_of(&registry, id)));
    let (id, followers) = mappings.find(|(_, own)| !own.is_empty()).unwrap();
    for text in texts {
        let (field, value) = (Field::Function, Value::text(text));
        let follow = Edit::Follow {
            leader: id,
            followers: followers.clone(),
        };
        let edit = Box::new(Edit::several("", [Edit::Set { id, field, value }, follow]));
        // A layout may refuse the text, which has to leave as little behind as a paste of it.
        let _ = workspace.apply(&Edit::Typed { id, field, edit });
    }
    workspace.folder().clone()
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn typing_a_formula_is_the_same_as_pasting_it(
        layout in prop::sample::select(vec![Layout::Concept, Layout::Org2025, Layout::Org2026]),
        body in r"[1-9]\*x([-+*/](x|[1-9]|x\*\*2)){0,3}\+?",
    ) {
        let base = match layout {
            Layout::Concept => small_registry("ab", &["a b 2", "b a 1/2"]),
            _ => register(layout),
        };
        let text = format!("lambda x: {body}");
        let typed = with_formulas(&base, (1..=text.len()).map(|end| text[..end].to_owned()));
        prop_assert_eq!(bytes_of(&typed), bytes_of(&with_formulas(&base, [text])));
    }

    #[test]
    fn edits_are_saved_faithfully_and_undone_to_the_byte(choices in edit_choices()) {
        let original = motley_registry();
        let directory = on_disk(&original);
        let mut workspace = Workspace::open(directory.path()).unwrap();
        for choice in &choices {
            let _ = random_edit(workspace.folder(), choice).map(|edit| workspace.apply(&edit));
        }
        let edited = bytes_of(workspace.folder());
        workspace.save().unwrap();
        let reloaded = disk::read(directory.path());
        prop_assert_eq!(model(&reloaded), model(workspace.folder()));
        prop_assert_eq!(&bytes_of(&reloaded), &edited);

        while workspace.undo_label().is_some() {
            workspace.undo();
        }
        workspace.save().unwrap();
        prop_assert_eq!(bytes_of(&disk::read(directory.path())), bytes_of(&original));
        while workspace.redo_label().is_some() {
            workspace.redo();
        }
        prop_assert_eq!(bytes_of(workspace.folder()), edited);
    }
}
