//! What changes to the built-in registry are said to do, and how they are classed.

use super::*;
use crate::model::{Kind, Registry, Uid};
use crate::review::consequence::Consequence;
use crate::store::Draft;

/// The built-in registry against the same after an edit.
fn after(edit: impl FnOnce(&Registry) -> Edit) -> Review {
    let old = Version::builtin();
    let mut new = old.folder.clone();
    edit(old.registry()).apply(&mut new).unwrap();
    review(&old.folder, &new)
}

fn setting(name: &str, field: Field, value: Value) -> Review {
    after(|registry| Edit::Set {
        id: registry.by_name(name).unwrap(),
        field,
        value,
    })
}

fn link(name: &str) -> Value {
    let registry = Version::builtin().registry();
    Value::Uid(
        registry[registry.by_name(name).unwrap()]
            .uid()
            .unwrap()
            .clone(),
    )
}

fn create(kind: Kind, values: &[(Field, Value)]) -> Edit {
    Edit::Create {
        path: None,
        draft: Draft::new(kind, values),
    }
}

fn new_unit(symbol: &str) -> Edit {
    let uid = Value::Uid(Uid::random("lab_thing"));
    let reference = [
        (Field::Uid, uid.clone()),
        (Field::Name, Value::text("thing")),
        (Field::Symbol, Value::text(symbol)),
    ];
    let scale = [
        (Field::Uid, Value::Uid(Uid::random("ml_lab_thing_ratio"))),
        (Field::Reference, uid),
        (Field::ScaleType, Value::text("ratio")),
    ];
    Edit::several(
        "",
        [
            create(Kind::Reference, &reference),
            create(Kind::Scale, &scale),
        ],
    )
}

#[track_caller]
fn assert_says(review: &Review, verdict: Verdict, words: &str) {
    let text = document(review, Format::Text);
    assert!(text.contains(words), "{text}");
    assert_eq!(review.verdict, Some(verdict), "{text}");
}

#[test]
fn prefixes_that_a_unit_loses_or_gains() {
    let metre = setting("si_metre", Field::Prefixable, Value::Flag(false));
    assert_says(&metre, Verdict::Major, "No longer understood: ");
    let Consequence::WordsChanged(words) = &metre.changes[0].consequences[0] else {
        panic!("{:?}", lines(&metre));
    };
    assert!(words.iter().any(|own| own.word == "Gm"));
    let furlong = setting("us_furlong", Field::Prefixable, Value::Flag(true));
    assert_says(&furlong, Verdict::Minor, "Now understood: ");
}

#[test]
fn a_removed_prefix_and_a_first_prefix_of_one_s_own() {
    let removed = after(|registry| {
        let is_giga = |(_, own): &(_, &crate::model::Entry)| own.text(Field::Name) == "giga";
        Edit::Delete([registry.of_kind(Kind::Prefix).find(is_giga).unwrap().0].into())
    });
    assert_says(&removed, Verdict::Major, "No longer understood: G");

    let (old, mut new) = (small_registry("a", &[]), small_registry("a", &[]));
    let dozen = [
        (Field::Uid, Value::Uid(Uid::random("lab_dozen"))),
        (Field::Name, Value::text("dozen")),
        (Field::Symbol, Value::text("dz")),
        (Field::Factor, Value::text("12")),
    ];
    create(Kind::Prefix, &dozen).apply(&mut new).unwrap();
    assert_says(
        &review(&old, &new),
        Verdict::Major,
        "these no longer apply: ",
    );
}

#[test]
fn a_new_unit_that_takes_over_a_symbol() {
    let taking = after(|_| new_unit("Gs"));
    assert_says(&taking, Verdict::Major, "now ");
    let prefixed = after(|_| new_unit("ks"));
    assert_says(&prefixed, Verdict::Major, "ks (was kilosecond, now thing)");
    assert_says(
        &after(|_| new_unit("thg")),
        Verdict::Minor,
        "Verdict: minor",
    );
}

#[test]
fn the_becquerel_reaching_the_hertz_by_any_means() {
    let rivals = "between units that shared no aspect";
    let by_conversion = after(|_| {
        let values = [
            (Field::From, link("ml_si_becquerel_ratio")),
            (Field::To, link("ml_si_hertz_ratio")),
            (Field::Function, Value::text("lambda x: x")),
            (Field::Parameters, Value::List(Vec::new())),
        ];
        create(Kind::Conversion, &values)
    });
    assert_says(&by_conversion, Verdict::Major, rivals);
    let aspects = Value::List(vec![link("ml_activity"), link("ml_frequency")]);
    assert_says(
        &setting("ml_si_becquerel_ratio", Field::Aspects, aspects),
        Verdict::Major,
        rivals,
    );
    let systematic = setting("ml_si_hertz_ratio", Field::Systematic, Value::Flag(true));
    assert_says(&systematic, Verdict::Major, rivals);
}

#[test]
fn a_rule_of_the_converter_is_never_a_plain_edit() {
    let stated = setting("ml_length", Field::MustBeStated, Value::Flag(true));
    assert_says(&stated, Verdict::Major, "steers the converter");
    let sourced = setting("si_metre", Field::Source, Value::text("a book"));
    assert_says(&sourced, Verdict::Patch, "Verdict: patch");
}

/// Unit `i` is `i + 1` of unit 0, and converts with that alone. Unit 1 is `factor` of it instead.
fn hub(units: usize, factor: usize) -> Folder {
    use crate::testing::{conversion, unit};
    let (mut named, mut conversions) = ([Vec::new(), Vec::new()], Vec::new());
    for index in 0..units {
        let (name, size) = (
            format!("u{index}"),
            if index == 1 { factor } else { index + 1 },
        );
        for (list, entry) in named.iter_mut().zip(unit(&name)) {
            list.push(entry);
        }
        if index > 0 {
            conversions.push(conversion(&name, "u0", &size.to_string()));
            conversions.push(conversion("u0", &name, &format!("1/{size}")));
        }
    }
    let [references, scales] = named;
    let list = |entries: Vec<String>| format!("[{}]", entries.join(","));
    folder(&[
        ("references/all.json", list(references)),
        ("scales/all.json", list(scales)),
        ("conversion/all.json", list(conversions)),
    ])
}

#[test]
fn every_route_of_a_large_hub_is_followed() {
    let review = review(&hub(1500, 2), &hub(1500, 14));
    // Each of the 1,498 other spokes, to and from the changed one.
    assert_eq!(
        (review.routes.len(), review.routes_are_partial),
        (2 * 1498, false)
    );
    let is_unit_6 = |text: &str| text.contains("gave 3.5 ") && text.contains("now 0.5:");
    assert!(review.routes.iter().any(|own| is_unit_6(&own.text)));
}
