//! What holds for the rules together. Each rule's own cases are in its file.

use std::collections::BTreeSet;

use super::numbers::disagreement::route_mismatch;
use super::rule::Rule;
use super::testing::{Sketch, findings, units};
use super::*;
use crate::edit::{Edit, Version, propose};

/// Scripts and stored waivers depend on these names. The list may only grow.
const RELEASED_RULES: &str = "\
    unreadable-file unknown-entry invalid-field repeated-key wrong-folder \
    repeated-uuid repeated-name repeated-pair repeated-row broken-link stale-link basis-mismatch \
    aspect-type unreadable-formula undefined-parameter placeholder-function unused-parameter \
    non-positive-factor not-invariant level-table should-be-cast shadowed-conversion \
    redundant-conversion cast-without-aspect misread-parameter symbol-mismatch dimension-mismatch \
    aspect-mismatch relation-mismatch inverse-mismatch route-mismatch prefix-mismatch \
    definition-mismatch rounded-factor repeated-systematic range-mismatch cast-mismatch round-trip \
    naming-convention shared-symbol unused-reference no-route legacy-encoding";

fn rules(checks: &[Check]) -> impl Iterator<Item = &'static Rule> {
    checks.iter().flat_map(|check| check.rules).copied()
}

#[test]
fn the_built_in_registry_has_no_error_and_no_warning() {
    let report = Version::builtin().check(&Progress::default());
    let grave: Vec<_> = report
        .all()
        .iter()
        .filter(|finding| finding.rule.severity != Severity::Note)
        .collect();
    assert!(grave.is_empty(), "{grave:#?}");
}

#[test]
fn a_waiver_silences_its_finding_through_a_rename() {
    let mut folder = Folder::from(units("a b").converts(&["a b -2"]));
    let (index, rule) = (folder.index(None), &route_mismatch::RULE);
    propose::waive(&index, &findings(rule, &folder)[0], "deliberate")
        .apply(&mut folder)
        .unwrap();
    Edit::Rename {
        id: index.by_name("ml_a_ratio").unwrap(),
        name: "ml_z_ratio".into(),
    }
    .apply(&mut folder)
    .unwrap();
    assert!(findings(rule, &folder).is_empty() && folder.file("waivers/local.json").is_some());
}

#[test]
fn no_released_rule_has_lost_its_name() {
    let names: Vec<_> = GROUPS
        .iter()
        .flat_map(|(_, checks)| rules(checks))
        .map(|rule| rule.name)
        .collect();
    for released in RELEASED_RULES.split(' ') {
        assert!(names.contains(&released), "{released}");
    }
}

#[test]
fn the_manual_lists_every_rule() {
    let row = |rule: &Rule| {
        format!(
            "| `{}` | {} | {} |\n",
            rule.name,
            rule.severity.word(),
            rule.explanation
        )
    };
    let section = |(title, checks)| {
        let rows: String = rules(checks).map(row).collect();
        format!("## {title}\n\n| Rule | Severity | Meaning |\n|---|---|---|\n{rows}")
    };
    let expected = GROUPS.map(section).join("\n");
    let manual = std::fs::read_to_string("docs/checks.md")
        .unwrap()
        .replace('\r', "");
    assert!(
        manual.ends_with(&expected),
        "docs/checks.md should end with:\n{expected}"
    );
}

/// Unit `i` has the size `i + 1`. A link with a third number is wrong by that factor, both ways.
fn linked(count: usize, links: impl Iterator<Item = (usize, usize, usize)>) -> Sketch {
    let names: Vec<_> = (0..count).map(|unit| format!("u_{unit}")).collect();
    links.fold(units(&names.join(" ")), |sketch, (from, to, error)| {
        let (top, bottom) = ((from + 1) * error, to + 1);
        sketch.converts(&[
            &format!("u_{from} u_{to} {top}/{bottom}"),
            &format!("u_{to} u_{from} {bottom}/{top}"),
        ])
    })
}

/// The identifiers in each error and warning. Each must be sure enough to offer a fix.
fn blamed(sketch: Sketch) -> BTreeSet<BTreeSet<String>> {
    let version = Version::new(sketch.into());
    let report = version.check(&Progress::default());
    let grave = report.active().filter(|own| {
        own.rule.severity != Severity::Note && !crate::testing::is_about_no_aspect(own)
    });
    let names = |finding: &Finding| {
        assert!(finding.fix.is_some(), "{}", finding.message);
        finding.uid_names(version.registry()).into_iter().collect()
    };
    grave.map(names).collect()
}

fn pair(from: usize, to: usize) -> BTreeSet<String> {
    [from, to].map(|unit| format!("ml_u_{unit}_ratio")).into()
}

#[test]
fn many_mistakes_in_one_large_web_are_each_blamed_rightly() {
    const UNITS: usize = 400;
    let error = |unit: usize| if unit.is_multiple_of(10) { 10 } else { 1 };
    let planted = || (10..UNITS).step_by(10);

    let steps = (1..UNITS).map(|unit| (unit, unit - 1, error(unit)));
    let ladder = linked(
        UNITS,
        steps.chain((2..UNITS).map(|unit| (unit, unit - 2, 1))),
    );
    assert_eq!(
        blamed(ladder),
        planted().map(|unit| pair(unit, unit - 1)).collect()
    );

    let spokes = (1..UNITS).map(|unit| (unit, 0, error(unit)));
    let wheel = linked(
        UNITS,
        spokes.chain((2..UNITS).map(|unit| (unit, unit - 1, 1))),
    );
    assert_eq!(blamed(wheel), planted().map(|unit| pair(unit, 0)).collect());
}

#[test]
fn an_aspect_s_mistake_is_found_against_a_large_hub() {
    let hub = linked(400, (1..400).map(|unit| (unit, 0, 1))).aspects("good bad");
    let sketch = hub
        .converts_under("good", "u_199 u_99 2")
        .converts_under("bad", "u_299 u_99 4");
    let mut wrong = pair(299, 99);
    wrong.insert("ml_bad".into());
    assert_eq!(blamed(sketch), [wrong].into());
}

#[test]
fn one_conversion_checks_its_vicinity_and_says_that_it_did_no_more() {
    let spokes = (1..1500).map(|unit| (unit, 0, if unit == 1400 { 10 } else { 1 }));
    let rim = (2..1500).map(|unit| (unit, unit - 1, 1));
    let version = Version::new(linked(1500, spokes.chain(rim)).into());
    let notes = |line| {
        let notes = version.cautions(&version.converter.evaluate(line, None).unwrap().plan);
        notes.into_iter().map(|note| note.text).collect::<Vec<_>>()
    };
    let wrong = notes("1 ml_u_1400_ratio to ml_u_0_ratio");
    assert!(wrong[0].contains("has an error") && wrong[1].contains("nearest scales only"));
    assert_eq!(notes("1 ml_u_1300_ratio to ml_u_0_ratio").len(), 1);
}

#[test]
fn each_conversion_says_what_bears_it_out() {
    let sketch = units("x1 x2 p q r s t")
        .labelled("x1", "mile", "mi")
        .labelled("x2", "kilometre", "km")
        .converts(&["x1 x2 1.609344", "x2 x1 0.63"])
        .converts(&["p q 2", "q r 3", "p r 6", "s t 2", "t s 1/2"]);
    let version = Version::new(sketch.into());
    let report = version.check(&Progress::default());
    let confirmations = version
        .registry()
        .mappings()
        .map(|own| report.confirmation(own.id).unwrap().word());
    assert_eq!(
        confirmations.collect::<Vec<_>>(),
        [
            "definition",
            "contradicted",
            "route",
            "route",
            "route",
            "unchecked",
            "unchecked"
        ]
    );
}

#[test]
fn a_waiver_of_a_route_s_finding_holds_when_a_definition_takes_over() {
    let sketch = super::testing::labelled("mile", "mi", "metre", "m", "1600");
    let version = Version::new(sketch.into());
    let mut finding = version.check(&Progress::default()).all()[0].clone();
    finding.rule = &route_mismatch::RULE;
    let mut folder = version.folder.clone();
    propose::waive(version.registry(), &finding, "metric mile")
        .apply(&mut folder)
        .unwrap();
    assert_eq!(
        Version::new(folder)
            .check(&Progress::default())
            .count(Severity::Error),
        0
    );
}
