use proptest::prelude::*;

use super::{Adjustment, Merge};
use crate::edit::{Edit, delete_with_dependents};
use crate::model::{Field, Kind, Value};
use crate::store::merge::{Decisions, Disputed, Sides, Winner, identity_clashes, lone_file};
use crate::store::{Folder, Layout};
use crate::testing::*;

fn merge_for(winner: Option<Winner>, base: &Folder, ours: &Folder, theirs: &Folder) -> Merge {
    // Each side comes from its own files, as it does from a disk or from git.
    let Sides { base, ours, theirs } = Sides { base, ours, theirs }.map(reread);
    Merge::new(
        Sides {
            base: &base,
            ours: &ours,
            theirs: &theirs,
        },
        &Decisions::all(winner),
    )
    .unwrap()
}

#[track_caller]
fn cleanly(base: &Folder, ours: &Folder, theirs: &Folder) -> Folder {
    let merge = merge_for(None, base, ours, theirs);
    assert!(merge.conflicts.is_empty(), "{:#?}", merge.conflicts);
    reread(&merge.folder)
}

/// The result for each side, of a merge with just one conflict.
#[track_caller]
fn disputed(base: &Folder, ours: &Folder, theirs: &Folder) -> (Disputed, [Folder; 2]) {
    let conflicts = merge_for(None, base, ours, theirs).conflicts;
    assert_eq!(conflicts.len(), 1, "{conflicts:#?}");
    let result = |winner| reread(&merge_for(Some(winner), base, ours, theirs).folder);
    (
        conflicts[0].disputed.clone(),
        [Winner::Mine, Winner::Theirs].map(result),
    )
}

fn lab() -> Folder {
    small_registry("abc", &["a b 2", "b a 1/2", "b c 3", "c b 1/3"])
}

fn named(folder: &Folder, unit: &str, name: &str) -> Folder {
    with_field(folder, unit, Field::Name, Value::text(name))
}

fn without(folder: &Folder, name: &str) -> Folder {
    after(
        folder,
        delete_with_dependents(&folder.index(None), &[id_in(folder, name)].into()),
    )
}

fn renamed(folder: &Folder, old: &str, new: &str) -> Folder {
    after(
        folder,
        Edit::Rename {
            id: id_in(folder, old),
            name: new.into(),
        },
    )
}

fn text(folder: &Folder, name: &str, field: Field) -> String {
    folder
        .entry(id_in(folder, name))
        .unwrap()
        .get(field)
        .to_string()
}

fn names(folder: &Folder) -> Vec<String> {
    let registry = folder.index(None);
    registry
        .ids(Kind::Reference)
        .iter()
        .map(|&id| registry.name(id))
        .collect()
}

#[test]
fn two_fields_of_one_entry_merge_and_one_field_does_not() {
    let base = lab();
    let ours = named(&base, "local_a", "ours");
    let with_symbol = with_field(&base, "local_a", Field::Symbol, Value::text("A"));
    assert_eq!(
        bytes_of(&cleanly(&base, &ours, &with_symbol)),
        bytes_of(&named(&with_symbol, "local_a", "ours"))
    );

    let (part, [mine, theirs]) = disputed(&base, &ours, &named(&with_symbol, "local_a", "theirs"));
    assert_eq!(part, Disputed::Fields(vec![Field::Name]));
    assert_eq!(
        [&mine, &theirs].map(|own| text(own, "local_a", Field::Name)),
        ["ours", "theirs"]
    );
    assert_eq!(text(&mine, "local_a", Field::Symbol), "A");
}

#[test]
fn a_function_is_merged_whole_and_by_its_value() {
    let (base, ends) = (lab(), "ml_a_ratio ml_b_ratio");
    let factor = |text| with_factor(&base, ends, text);
    assert_eq!(
        result_in(&cleanly(&base, &factor("2.5"), &factor("5/2")), "2 a to b"),
        "5"
    );
    assert_eq!(
        result_in(&cleanly(&base, &factor("7"), &factor("4/2")), "1 a to b"),
        "7"
    );
    let reciprocal = with_field(&base, ends, Field::Function, Value::text("lambda x: a/x"));
    let (_, [mine, theirs]) = disputed(&base, &factor("8"), &reciprocal);
    assert_eq!(
        [&mine, &theirs].map(|own| result_in(own, "4 a to b")),
        ["32", "0.5"]
    );
}

#[test]
fn our_conversions_follow_a_function_to_its_new_id() {
    let base = register(Layout::Org2026);
    let ours = with_unit(&base, ["rod", "rd"], "33/2", "SC65", Some("AS3"));
    let mut theirs = base.clone();
    let swapped = [("FN2", "FN3"), ("FN3", "FN2")].map(|(old, new)| (old.into(), new.into()));
    theirs.renumber(&swapped.into()).unwrap();
    for [ours, theirs] in [[&ours, &theirs], [&theirs, &ours]] {
        assert_eq!(result_in(&cleanly(&base, ours, theirs), "2 rd to ft"), "33");
    }
}

#[test]
fn our_links_follow_two_scales_of_a_unit_that_swap_their_ids() {
    let base = register(Layout::Org2026);
    let ours = with_unit(&base, ["step", "stp"], "2", "SC808", Some("AS3"));
    let mut theirs = base.clone();
    let swapped = [("SC808", "SC74"), ("SC74", "SC808")].map(|(old, new)| (old.into(), new.into()));
    theirs.renumber(&swapped.into()).unwrap();
    let merged = cleanly(&base, &ours, &theirs).index(None);
    let step = merged
        .scales()
        .find(|(id, _)| merged.symbol(*id) == "stp")
        .unwrap()
        .0;
    assert!(merged.is_ratio(merged.leaving(step)[0].to));
}

#[test]
fn the_driver_sees_a_row_move_to_another_id() {
    let base = register(Layout::Org2026);
    let mut moved = base.clone();
    moved
        .renumber(&[("SC65".into(), "SC5000".into())].into())
        .unwrap();
    let added = with_unit(&base, ["rod", "rd"], "33/2", "SC65", Some("AS3"));
    let sides = Sides {
        base: &base,
        ours: &added,
        theirs: &moved,
    };
    let files = sides.map(|side| lone_file(side.bytes("scales.json").unwrap()));
    let clashes = Vec::from_iter(
        identity_clashes(files.each_ref())
            .iter()
            .map(ToString::to_string),
    );
    assert_eq!(clashes, ["one side has moved SC65 to another id"]);
}

#[test]
fn lists_take_the_additions_and_removals_of_both() {
    let tagged = |folder: &Folder, tags: &str| {
        with_field(
            folder,
            "local_a",
            Field::Tags,
            Value::List(tags.split(' ').map(Value::text).collect()),
        )
    };
    let base = tagged(&lab(), "x y");
    assert_eq!(
        text(
            &cleanly(&base, &tagged(&base, "y m"), &tagged(&base, "x y t")),
            "local_a",
            Field::Tags
        ),
        "y, m, t"
    );
}

#[test]
fn each_file_keeps_our_formatting_when_they_have_laid_it_out_anew() {
    let (base, path) = (lab(), "references/units.json");
    let ours = named(&base, "local_a", "ours");
    let mut theirs = with_unit(
        &named(&base, "local_c", "theirs"),
        ["d", "d"],
        "4",
        "ml_c_ratio",
        None,
    );
    let json: serde_json::Value = serde_json::from_slice(&theirs.bytes(path).unwrap()).unwrap();
    theirs.put_file(
        path,
        Some(format!("{json:#}").replace('\n', "\r\n").as_bytes()),
    );
    let merged = cleanly(&base, &ours, &theirs);
    let lines = String::from_utf8(merged.bytes(path).unwrap()).unwrap();
    assert_eq!((lines.lines().count(), lines.contains('\r')), (6, false));
    assert_eq!(names(&merged), ["ours", "unit b", "theirs", "d"]);
}

#[test]
fn an_entry_that_they_move_takes_our_edit_along() {
    let base = lab();
    let moved = after(
        &base,
        Edit::Move {
            id: id_in(&base, "local_a"),
            path: "references/new.json".into(),
        },
    );
    let merged = cleanly(&base, &named(&base, "local_a", "ours"), &moved);
    assert_eq!(
        merged.own_path(id_in(&merged, "local_a")),
        Some("references/new.json")
    );
    assert_eq!(names(&merged), ["ours", "unit b", "unit c"]);
}

#[test]
fn our_new_links_follow_their_rename() {
    let base = lab();
    let ours = with_unit(&base, ["rod", "rd"], "5", "ml_c_ratio", None);
    let merged = cleanly(&base, &ours, &renamed(&base, "ml_c_ratio", "ml_see_ratio"));
    assert_eq!(
        (grave_findings(&merged), result_in(&merged, "1 rod to c")),
        (vec![], "5".into())
    );
}

#[test]
fn what_one_deletes_and_the_other_uses_or_changes_is_a_conflict() {
    let base = lab();
    let (user, deleter) = (
        with_unit(&base, ["rod", "rd"], "5", "ml_c_ratio", None),
        without(&base, "local_c"),
    );
    for (results, kept) in [
        (disputed(&base, &user, &deleter).1, 0),
        (disputed(&base, &deleter, &user).1, 1),
    ] {
        assert_eq!(result_in(&results[kept], "1 rod to c"), "5");
        assert_eq!(names(&results[1 - kept]), ["unit a", "unit b", "rod"]);
        assert!(results.iter().all(|own| grave_findings(own).is_empty()));
    }
    let (part, [mine, theirs]) = disputed(&base, &named(&base, "local_c", "ours"), &deleter);
    assert_eq!(part, Disputed::Existence { users: vec![] });
    assert_eq!((names(&mine).len(), names(&theirs).len()), (3, 2));
    assert_eq!(
        names(&cleanly(
            &base,
            &renamed(&base, "ml_b_ratio", "ml_bee_ratio"),
            &deleter
        ))
        .len(),
        2
    );
}

#[test]
fn a_deleted_unit_stays_or_goes_whole_by_one_decision() {
    let concept = (lab(), "ml_c_ratio", ("1 b to c", "3"));
    let tables = (register(Layout::Org2026), "SC65", ("1250 ft to m", "381"));
    for (base, scale, (line, result)) in [concept, tables] {
        let registry = base.index(None);
        let scale = id_in(&base, scale);
        let unit = registry.scale(scale).unwrap().reference.unwrap();
        let set = |id| Edit::Set {
            id,
            field: Field::Name,
            value: Value::text(format!("{id:?}")),
        };
        let changer = after(&base, Edit::several("", [set(unit), set(scale)]));
        let deleter = after(&base, delete_with_dependents(&registry, &[unit].into()));

        let conflicts = merge_for(None, &base, &deleter, &changer).conflicts;
        assert_eq!(conflicts.len(), 2);
        assert_eq!(conflicts[0].key, conflicts[1].key);
        let merged = |winner| reread(&merge_for(Some(winner), &base, &deleter, &changer).folder);
        assert_eq!(result_in(&merged(Winner::Theirs), line), result);
        assert_eq!(
            merged(Winner::Theirs).entries().count(),
            base.entries().count()
        );
        assert_eq!(
            merged(Winner::Mine).entries().count(),
            deleter.entries().count()
        );
    }
}

#[test]
fn a_file_that_one_side_cannot_read_loses_nothing() {
    let base = lab();
    let broken = replaced(&base, "references", "]\n", ",]\n");
    let (part, [mine, theirs]) = disputed(&base, &named(&base, "local_a", "ours"), &broken);
    assert_eq!(part, Disputed::File);
    assert_eq!(
        (names(&mine).len(), bytes_of(&theirs)),
        (3, bytes_of(&broken))
    );
}

#[test]
fn the_same_unit_added_twice_becomes_one_and_the_same_name_two() {
    let base = lab();
    let add = |name, symbol, factor| with_unit(&base, [name, symbol], factor, "ml_c_ratio", None);
    let theirs = add("rod", "rd", "5");
    let merge = merge_for(None, &base, &add("rod", "rd", "10/2"), &theirs);
    assert!(
        merge.conflicts.is_empty()
            && merge
                .notes
                .iter()
                .all(|own| matches!(own.adjustment, Adjustment::Adopted { .. }))
    );
    assert_eq!(merge.folder.entries().count(), theirs.entries().count());
    assert_eq!(
        link_in(&merge.folder, "local_rod"),
        link_in(&theirs, "local_rod")
    );
    assert_eq!(
        merge_for(None, &base, &add("rod", "rd", "6"), &theirs)
            .conflicts
            .len(),
        2
    );

    let both = cleanly(&base, &add("rod", "r", "6"), &theirs);
    assert_eq!(
        [result_in(&both, "1 r to c"), result_in(&both, "1 rd to c")],
        ["6", "5"]
    );
    assert!(!grave_findings(&both).contains(&"repeated-name"));
}

#[test]
fn one_name_for_two_sizes_stays_two_units() {
    // One b is 3 c, and one foot (SC65) is 0.3048 m (SC2).
    let concept = (lab(), ["ml_b_ratio", "ml_c_ratio"], None, "6", "c");
    let tables = register(Layout::Org2026);
    let tables = (tables, ["SC65", "SC2"], Some("AS3"), "0.6096", "m");
    for (base, [our_base, their_base], aspect, same_size, target) in [concept, tables] {
        let add = |factor, scale| with_unit(&base, ["cubit", "cbt"], factor, scale, aspect);
        let ours = add("2", our_base);
        let reading_of = |merge: &Merge| {
            let converter = version_of(&reread(&merge.folder)).converter;
            let answer = converter.evaluate(&format!("1 cbt to {target}"), None);
            answer.ok().and_then(|own| own.token.exact_form())
        };
        let parted = |merge: &Merge| {
            let notes = merge.notes.iter();
            notes
                .filter(|own| own.adjustment == Adjustment::KeptApart)
                .count()
        };

        let same = merge_for(None, &base, &ours, &add(same_size, their_base));
        assert_eq!(
            (parted(&same), reading_of(&same)),
            (0, Some(same_size.into()))
        );

        let other = merge_for(None, &base, &ours, &add("7", their_base));
        assert!(other.conflicts.is_empty());
        assert_eq!((parted(&other), reading_of(&other)), (1, None));
        assert_eq!(names(&other.folder).len(), names(&base).len() + 2);
    }
}

#[test]
fn one_name_for_units_that_cannot_be_compared_stays_two_units() {
    let base = small_registry("abcd", &["a b 2", "b a 1/2", "c d 3", "d c 1/3"]);
    let add = |scale| with_unit(&base, ["link", "lk"], "5", scale, None);
    let merged = cleanly(&base, &add("ml_a_ratio"), &add("ml_c_ratio"));
    assert_eq!(names(&merged).len(), names(&base).len() + 2);
    assert!(
        version_of(&merged)
            .converter
            .evaluate("1 a to c", None)
            .is_err()
    );
}

#[test]
fn two_rows_that_took_one_id_both_stay() {
    for layout in [Layout::Org2025, Layout::Org2026] {
        let base = register(layout);
        let add = |name, factor, exponents: &str| {
            let added = with_unit(&base, [name, name], factor, "SC65", Some("AS3"));
            let scale = added.index(None).scales_of(id_in(&added, "UN283"))[0];
            let set = |field, value| Edit::Set {
                id: scale,
                field,
                value,
            };
            after(
                &added,
                Edit::several(
                    "",
                    [
                        set(Field::System, link_in(&base, "SY1")),
                        set(Field::Dimensions, Value::text(exponents)),
                    ],
                ),
            )
        };
        let merged = cleanly(
            &base,
            &add("rod", "33/2", "[5, 0, 0, 0, 0]"),
            &add("pace", "5", "[7, 0, 0, 0, 0]"),
        );
        assert_eq!(
            [
                result_in(&merged, "2 rod to ft"),
                result_in(&merged, "2 pace to ft")
            ],
            ["33", "10"]
        );
        let registry = merged.index(None);
        for (unit, name, exponent) in [("UN283", "pace", 7), ("UN284", "rod", 5)] {
            let unit = id_in(&merged, unit);
            assert_eq!(registry.name(unit), name);
            assert_eq!(
                registry
                    .placement(registry.scales_of(unit)[0])
                    .unwrap()
                    .dimensions
                    .0[0],
                exponent.into()
            );
        }
        assert_eq!(merged.manifest_mismatches(), []);
    }
}

#[test]
fn a_unit_of_the_mole_stays_one_when_its_id_goes_to_the_candela() {
    let (base, theirs) = (register(Layout::Org2025), register(Layout::Org2026));
    for own in [base.copy_in_concept_layout(), base.clone()] {
        let ours = with_unit(&own, ["dozen moles", "dzm"], "12", "SC6", Some("AS7"));
        let merge = merge_for(None, &base, &ours, &theirs);
        assert!(merge.conflicts.is_empty(), "{:#?}", merge.conflicts);
        let merged = reread(&merge.folder);
        assert_eq!(result_in(&merged, "2 dzm to mol"), "24");
        assert_eq!(result_in(&merged, "30 dBm to dBW"), "0");
        assert_eq!(grave_findings(&merged), ["definition-mismatch"]);
        let followed = Adjustment::Moved {
            old: "SC6".into(),
            new: Some("SC7".into()),
            is_reused: true,
        };
        assert!(merge.notes.iter().any(|own| own.adjustment == followed));
        assert_eq!(merged.layout().is_tables(), own.layout().is_tables());

        // It is the same if we are the side that has moved on.
        let moved_on = if own.layout().is_tables() {
            theirs.clone()
        } else {
            theirs.copy_in_concept_layout()
        };
        let merged = cleanly(&base, &moved_on, &ours);
        assert_eq!(
            (result_in(&merged, "2 dzm to mol"), merged.layout()),
            ("24".into(), moved_on.layout())
        );
    }
}

#[test]
fn whichever_side_swaps_two_ids_the_other_s_links_and_edits_follow() {
    let base = register(Layout::Org2026);
    let mut swapper = base.clone();
    swapper
        .renumber(
            &[("SC2", "SC65"), ("SC65", "SC2")]
                .map(|(old, new)| (old.into(), new.into()))
                .into(),
        )
        .unwrap();
    let editor = with_unit(
        &with_factor(&base, "SC65 SC2 AS3", "0.3"),
        ["smoot", "smt"],
        "1.7018",
        "SC2",
        Some("AS3"),
    );
    for merged in [
        cleanly(&base, &swapper, &editor),
        cleanly(&base, &editor, &swapper),
    ] {
        assert_eq!(
            [
                result_in(&merged, "1 smt to m"),
                result_in(&merged, "1 ft to m")
            ],
            ["1.7018", "0.3"]
        );
        assert_eq!(merged.index(None).name(id_in(&merged, "SC2")), "foot");
    }
}

#[test]
fn a_respelled_unit_s_only_scale_is_followed_to_its_new_id() {
    let base = register(Layout::Org2025);
    let mut theirs = named(&base, "UN129", "international foot");
    theirs
        .renumber(&[("SC65".into(), "SC5000".into())].into())
        .unwrap();
    let merged = cleanly(
        &base,
        &with_unit(&base, ["rod", "rd"], "33/2", "SC65", Some("AS3")),
        &theirs,
    );
    assert_eq!(result_in(&merged, "2 rod to ft"), "33");
}

#[test]
fn a_clean_merge_can_bring_an_error() {
    let base = lab();
    let ours = with_factor(
        &with_factor(&base, "ml_a_ratio ml_b_ratio", "4"),
        "ml_b_ratio ml_a_ratio",
        "1/4",
    );
    let theirs = small_registry("abc", &["a b 2", "b a 1/2", "b c 3", "c b 1/3", "a c 6"]);
    let merge = merge_for(None, &base, &ours, &theirs);
    assert!(merge.conflicts.is_empty());
    assert_eq!(
        merge
            .errors_beyond(&[&ours, &theirs], &Default::default())
            .len(),
        1
    );
}

fn start(which: u8) -> Folder {
    match which {
        0 => motley_registry(),
        1 => register(Layout::Org2025),
        _ => register(Layout::Org2026),
    }
}

fn edited(base: &Folder, choices: &[(u8, usize, String)]) -> Folder {
    choices.iter().fold(base.clone(), |folder, choice| {
        let mut attempt = folder.clone();
        let is_done =
            random_edit(&folder, choice).is_some_and(|edit| edit.apply(&mut attempt).is_ok());
        if is_done { attempt } else { folder }
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_merge_with_an_unchanged_side_gives_the_other_s_bytes(which in 0u8..3, choices in edit_choices()) {
        let base = start(which);
        let changed = reread(&edited(&base, &choices));
        for (ours, theirs) in [(&base, &changed), (&changed, &base), (&changed, &changed)] {
            // Once as it is used, and once past its shortcuts.
            let sides = Sides { base: &base, ours, theirs };
            let merges = [Merge::new(sides, &Decisions::default()), Merge::of_aligned(sides.map(Folder::clone), &Decisions::default())];
            for merge in merges.map(Result::unwrap) {
                prop_assert!(merge.conflicts.is_empty());
                prop_assert_eq!(changed.differing_paths(&merge.folder), Vec::<String>::new());
            }
        }
    }

    #[test]
    fn disjoint_edits_all_survive(which in 0u8..3, edits in proptest::collection::vec((0usize..40, 0usize..3, "[a-zé]{1,5}"), 1..12)) {
        let base = start(which);
        let units = base.index(None).ids(Kind::Reference).to_vec();
        let (mut sides, mut both) = ([base.clone(), base.clone()], base.clone());
        for (unit, field, text) in &edits {
            // A unit's name and tags are one side's, and its source is the other's.
            let (unit, is_source) = (unit % units.len(), *field == 2);
            let field = [Field::Name, Field::Tags, Field::Source][*field];
            let value = if field == Field::Tags { Value::List(vec![Value::text(text)]) } else { Value::text(text) };
            let edit = Edit::Set { id: units[unit], field, value };
            if edit.apply(&mut both.clone()).is_ok() {
                edit.apply(&mut both).unwrap();
                edit.apply(&mut sides[(unit + usize::from(is_source)) % 2]).unwrap();
            }
        }
        let merged = cleanly(&base, &sides[0], &sides[1]);
        prop_assert_eq!(merged.entries().count(), both.entries().count());
        for ((_, own), (_, wanted)) in merged.entries().zip(both.entries()) {
            prop_assert_eq!(own.differing_fields(wanted), []);
        }
        prop_assert_eq!(merged.manifest_mismatches(), []);
    }

    #[test]
    fn any_two_sides_merge_into_readable_files_with_no_new_broken_link(which in 0u8..3, ours in edit_choices(), theirs in edit_choices(), is_mine: bool) {
        let base = start(which);
        let (ours, theirs) = (edited(&base, &ours), edited(&base, &theirs));
        let winner = if is_mine { Winner::Mine } else { Winner::Theirs };
        let merged = reread(&merge_for(Some(winner), &base, &ours, &theirs).folder);
        let faults = |folder: &Folder| folder.own_files().filter(|own| own.fault().is_some()).count();
        prop_assert_eq!(faults(&merged), faults(&base));
        let has_broken_links = |folder: &Folder| {
            let registry = folder.index(None);
            let mut links = registry.all().flat_map(|(_, entry)| entry.links());
            links.any(|(_, link)| registry.resolve(link).is_none() && !link.is_no_aspect())
        };
        let has_lost_uid = |folder: &Folder| folder.entries().any(|(_, own)| !own.kind().is_mapping() && own.uid().is_none());
        if [&ours, &theirs].iter().all(|own| !has_broken_links(own) && !has_lost_uid(own)) {
            prop_assert!(!has_broken_links(&merged));
        }
    }
}
