//! A lab's registry and its upstream.

use crate::edit::upstream::{Provenance, new_registry, provenances, update};
use crate::edit::{Version, fix_all};
use crate::model::{Field, Value};
use crate::review::export::{Format, Remark, Submission, render};
use crate::review::{
    Both, Change, ChangeType, Contribution, MergePreview, Review, Snapshot, against_upstream,
};
use crate::store::merge::{Decisions, Winner};
use crate::store::{Folder, Layout, Upstream, UpstreamSource};
use crate::testing::*;

fn upstream(snapshot: Folder) -> Upstream {
    Upstream {
        source: UpstreamSource::Folder("register".into()),
        place: "source/json/".into(),
        snapshot,
    }
}

/// With the atmosphere's two factors corrected, the four of the psi made exact, and two units added.
fn lab(upstream: &Upstream) -> Folder {
    let folder = reread(&new_registry(Some(upstream)).unwrap());
    let folder = fix_all(
        &Version::new(folder),
        &crate::check::FixKind::ALL,
        &Default::default(),
    )
    .folder;
    let folder = with_unit(&folder, ["rod", "rd"], "33/2", "SC65", None);
    reread(&with_unit(&folder, ["lab step", "stp"], "3", "SC65", None))
}

fn contribute(lab: &Folder, is_chosen: impl Fn(&Change) -> bool) -> (Review, Contribution) {
    let upstream = Upstream::of(lab).unwrap().unwrap();
    let local = Review::new(
        against_upstream(&upstream, &Version::new(lab.clone()), "lab"),
        &Default::default(),
    );
    let mut submission = Submission::default();
    local
        .changes
        .iter()
        .for_each(|own| submission.withhold(&own.key(), !is_chosen(own)));
    let contribution =
        Contribution::new(&upstream, &local, &submission, &Default::default()).unwrap();
    (local, contribution)
}

fn text(review: &Review, format: Format, submission: &Submission) -> String {
    String::from_utf8(render(review, format, submission)).unwrap()
}

#[test]
fn the_snapshot_keeps_every_byte() {
    for snapshot in [motley_registry(), register(Layout::Org2026)] {
        let lab = reread(&new_registry(Some(&upstream(snapshot.clone()))).unwrap());
        assert_eq!(
            bytes_of(&Upstream::of(&lab).unwrap().unwrap().snapshot),
            bytes_of(&snapshot)
        );
        assert!(provenances(&snapshot, &lab).is_empty());
    }
}

#[test]
fn local_and_modified_entries_are_told_apart() {
    let upstream = upstream(register(Layout::Org2025));
    let lab = lab(&upstream);
    let found = provenances(&upstream.snapshot, &lab);
    let count = |wanted| found.values().filter(|own| **own == wanted).count();
    assert_eq!(
        (count(Provenance::Local), count(Provenance::Modified)),
        (8, 2 + 4)
    );
    assert_eq!(found[&id_in(&lab, "SC850 SC13 AS14")], Provenance::Modified);
}

#[test]
fn a_correction_goes_out_as_its_rows_lines_with_ids_and_evidence() {
    for layout in [Layout::Org2025, Layout::Org2026] {
        let (local, contribution) = contribute(&lab(&upstream(register(layout))), |own| {
            own.title.contains("atm")
        });
        let Both { old, new } = &contribution.review.versions;
        assert_eq!(changed_lines(&old.folder, &new.folder).len(), 4);
        assert_eq!(grave_findings(&new.folder), Vec::<&str>::new());
        let patch = text(&contribution.review, Format::Patch, &Submission::default());
        assert!(
            patch.contains("+++ b/source/json/conversions.json")
                && patch.contains("+    \"parameters\": \"{'a':'101325'}\"")
        );
        assert_eq!(patch.contains("manifest.json"), layout == Layout::Org2026);

        let mut submission = Submission::default();
        let remark = Remark {
            comment: "By the 10th CGPM".into(),
            ..Remark::default()
        };
        local
            .changes
            .iter()
            .for_each(|own| submission.set_remark(&own.key(), remark.clone()));
        let report = text(
            &contribution.review,
            Format::Text,
            &contribution.carry_remarks(&local, &submission),
        );
        for part in [
            "(SC850 → SC13)",
            "a = 1013250  ⇒  a = 101325",
            "101325 Pa by definition",
            "Evidence: ",
            "By the 10th CGPM",
        ] {
            assert!(report.contains(part), "{part} in {report}");
        }
    }
}

#[test]
fn a_conversion_goes_out_with_its_unit_and_comes_back_adopted() {
    for layout in [Layout::Org2025, Layout::Org2026] {
        let known = upstream(register(layout));
        let lab = lab(&known);
        let (_, contribution) = contribute(&lab, |own| {
            own.kind.is_mapping() && own.title.contains("rd")
        });
        assert_eq!(contribution.review.left_out, Vec::<String>::new());
        let accepted = reread(&contribution.review.versions.new.folder);
        assert_eq!(result_in(&accepted, "2 rod<length> to ft"), "33");
        assert!(
            !bytes_of(&accepted)
                .values()
                .any(|bytes| String::from_utf8_lossy(bytes).contains("stp"))
        );
        assert_eq!(
            accepted.index(None).by_name("ra_local_rod").is_some(),
            layout == Layout::Org2025
        );

        let merge = update(
            &lab,
            &known,
            &upstream(accepted.clone()),
            &Decisions::default(),
        )
        .unwrap();
        assert!(merge.conflicts.is_empty(), "{:#?}", merge.conflicts);
        let updated = reread(&merge.folder);
        assert_eq!(result_in(&updated, "2 rod to stp"), "11");
        assert_eq!(grave_findings(&updated), Vec::<&str>::new());
        let (left, _) = contribute(&updated, |_| true);
        assert!(
            left.changes
                .iter()
                .all(|own| !own.title.contains("rod") && !own.title.contains("rd")),
            "{:#?}",
            left.changes
        );

        // Had they corrected the factor on the way, ours would not go on standing before it.
        let scale = accepted.index(None).scales_of(id_in(&accepted, "UN283"))[0];
        let ends = format!("{} SC65 AS3", accepted.citation(scale).unwrap());
        let corrected = upstream(with_factor(&accepted, &ends, "17"));
        let merge = update(
            &lab,
            &known,
            &corrected,
            &Decisions::all(Some(Winner::Theirs)),
        )
        .unwrap();
        assert_eq!(
            (
                merge.conflicts.len(),
                result_in(&merge.folder, "1 rod to ft")
            ),
            (1, "17".into())
        );
    }
}

#[test]
fn a_unit_stays_behind_with_its_way_to_the_others() {
    let lab = with_unit(
        &lab(&upstream(register(Layout::Org2025))),
        ["chain", "chn"],
        "4",
        "ml_local_rod_ratio",
        None,
    );
    let (_, Contribution { review }) = contribute(&lab, |own| {
        !own.kind.is_mapping() || own.title.contains("chn")
    });
    for unit in ["rod", "chain"] {
        let start = format!("The scale {unit} is left out");
        assert!(review.left_out.iter().any(|text| text.starts_with(&start)));
    }
    assert!(!review.changes.iter().any(|own| own.title.contains("rod")));
}

#[test]
fn a_result_is_not_said_to_move_because_its_unit_s_id_has() {
    let known = upstream(register(Layout::Org2025));
    let mut swapped = known.snapshot.clone();
    swapped
        .renumber(
            &[("SC2", "SC65"), ("SC65", "SC2")]
                .map(|(old, new)| (old.into(), new.into()))
                .into(),
        )
        .unwrap();
    let merge = update(
        &lab(&known),
        &known,
        &upstream(swapped),
        &Decisions::default(),
    )
    .unwrap();
    let (preview, review) = MergePreview::new(merge, "updated", &Default::default());
    assert!(
        review.routes.is_empty() && preview.notes.len() == 2,
        "{:?}",
        review.routes
    );
    assert!(review.alerts()[0].ends_with("must change: SC2, SC65."));
}

#[test]
fn what_the_upstream_s_layout_cannot_hold_is_named() {
    let lab = lab(&upstream(register(Layout::Org2026)));
    let lab = with_field(&lab, "local_rod", Field::UcumCode, Value::text("[rd_us]"));
    let lab = with_field(
        &lab,
        "ml_local_lab_step_ratio",
        Field::ScaleType,
        Value::text("ordinal"),
    );
    let (_, Contribution { review }) = contribute(&lab, |_| true);
    let told = review.left_out.join("\n");
    assert!(
        told.contains("A part of the reference rod is left out") && told.contains("UCUM code"),
        "{told}"
    );
    assert!(
        told.contains("The scale lab step is left out") && told.contains("no scale type “ordinal”"),
        "{told}"
    );
    assert_eq!(
        grave_findings(&review.versions.new.folder),
        Vec::<&str>::new()
    );
}

#[test]
fn an_update_tells_which_of_the_lab_s_results_move() {
    let known = upstream(register(Layout::Org2025));
    let (lab, latest) = (
        lab(&known),
        upstream(with_factor(&known.snapshot, "SC65 SC2 AS3", "0.3")),
    );
    let merge = update(&lab, &known, &latest, &Decisions::default()).unwrap();
    let (preview, review) = MergePreview::new(merge, "updated", &Default::default());
    assert_eq!(review.changes.len(), 1);
    let moved: Vec<_> = preview
        .own_routes
        .iter()
        .map(|own| own.text.as_str())
        .collect();
    assert!(
        moved
            .iter()
            .any(|own| own.starts_with("1 rd gave 5.0292 m ⟨length⟩, now 4.95")),
        "{moved:?}"
    );
    assert_eq!(
        bytes_of(&Upstream::of(&preview.merged).unwrap().unwrap().snapshot),
        bytes_of(&latest.snapshot)
    );
}

#[test]
fn ids_that_changed_their_meaning_come_first() {
    let side = |layout| Snapshot::new(Version::new(register(layout)), "");
    let review = Review::new(
        Both {
            old: side(Layout::Org2025),
            new: side(Layout::Org2026),
        },
        &Default::default(),
    );
    let rows: Vec<_> = review
        .changes
        .iter()
        .take(4)
        .filter_map(|own| own.location.row.as_deref())
        .collect();
    assert_eq!(rows, ["UN6", "UN7", "SC6", "SC7"]);
    assert!(review.changes[2].impact[0].ends_with("For mole there is now SC7."));
    assert!(
        review
            .changes
            .iter()
            .all(|own| own.change_type != ChangeType::Renamed)
    );
    assert!(
        review
            .alerts()
            .iter()
            .any(|own| own.contains("by their ids alone"))
    );
}

#[test]
fn a_conflict_over_a_deletion_says_what_the_other_side_changed() {
    let known = upstream(register(Layout::Org2025));
    let lab = reread(&new_registry(Some(&known)).unwrap());
    let deletion =
        crate::edit::delete_with_dependents(&lab.index(None), &[id_in(&lab, "ip_ft")].into());
    let latest = replaced(&known.snapshot, "units.json", "\"ip_ft\"", "\"ip_foot\"");
    let merge = update(
        &after(&lab, deletion),
        &known,
        &upstream(latest),
        &Decisions::default(),
    );
    let conflicts = crate::review::worded_conflicts(&merge.unwrap());
    assert_eq!(
        conflicts[0].values.iter().collect::<Vec<_>>(),
        [
            "identifier “ip_ft”",
            "deleted",
            "kept, with identifier “ip_foot”"
        ]
    );
}

#[test]
fn a_unit_that_comes_along_brings_its_way_to_the_upstream() {
    let folder = reread(&new_registry(Some(&upstream(register(Layout::Org2026)))).unwrap());
    let folder = with_unit(&folder, ["rod", "rd"], "33/2", "SC65", Some("AS3"));
    let registry = folder.index(None);
    let (rod, _) = registry
        .scales()
        .find(|(id, _)| registry.name(*id) == "rod")
        .unwrap();
    let lab = with_unit(
        &folder,
        ["chain", "chn"],
        "4",
        registry.uid_name(rod),
        Some("AS3"),
    );
    let is_chain = |change: &Change| change.title.contains("chain") || change.title.contains("chn");
    let (_, contribution) = contribute(&reread(&lab), is_chain);
    let submitted = &contribution.review.versions.new.folder;
    assert_eq!(result_in(submitted, "1 chn to ft"), "66");
}
