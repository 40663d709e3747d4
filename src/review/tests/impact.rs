//! What changes to the built-in registry are said to do, and how they are classed.

use super::*;
use crate::model::{Kind, Operation, Registry, Uid, Word};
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
    assert_says(&removed, Verdict::Major, "Gb (was gigabit, now gilbert)");
    assert_says(&removed, Verdict::Major, "No longer understood: giga");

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

#[test]
fn names_are_typed_too() {
    let swapped = setting("foot", Field::Name, Value::text("mile"));
    assert_says(&swapped, Verdict::Major, "mile (was mile, now mile [");
    let aspect = setting(
        "ml_amplitude_ratio",
        Field::Name,
        Value::text("power ratio"),
    );
    assert_says(
        &aspect,
        Verdict::Major,
        "No longer understood: power ratio.",
    );
}

#[test]
fn an_addition_that_takes_over_an_expression() {
    assert_says(&after(|_| new_unit("Ws")), Verdict::Major, "Ws (was watt");
    let marks = Value::List(["rms", "RMS", "AC", "ac", "s"].map(Value::text).into());
    assert_says(
        &setting("ml_rms_voltage", Field::Qualifiers, marks),
        Verdict::Major,
        "Vs (was volt",
    );
    let spelt = setting(
        "si_N.m",
        Field::Symbols,
        Value::List(vec![Value::text("Nm")]),
    );
    assert!(spelt.verdict < Some(Verdict::Major), "{:?}", lines(&spelt));
}

#[test]
fn a_new_row_that_competes_with_an_old_one() {
    let relation = after(|_| {
        let power = |name| Value::List(vec![link(name), Value::text("1")]);
        let values = [
            (Field::Uid, Value::Uid(Uid::random("relation_x"))),
            (Field::Name, Value::text("x")),
            (Field::ResultAspect, link("ml_torque")),
            (
                Field::Factors,
                Value::List(vec![power("ml_power"), power("ml_time")]),
            ),
        ];
        create(Kind::AspectRelation, &values)
    });
    assert_says(&relation, Verdict::Major, "now in doubt");
    let operation = after(|_| {
        let values = [
            (Field::Uid, Value::Uid(Uid::random("operation_x"))),
            (Field::Operation, Value::text(Operation::WORDS[0])),
            (Field::FirstOperand, Value::text("ratio")),
            (Field::ResultType, Value::text("ordinal")),
        ];
        let path = Some("scale_operations/a.json".into());
        Edit::Create {
            path,
            draft: Draft::new(Kind::ScaleOperation, &values),
        }
    });
    assert_says(&operation, Verdict::Major, "Some arithmetic");
}

#[test]
fn an_order_that_decides_between_two_routes() {
    let (by_b, by_c) = (["a b 2", "b d 3"], ["a c 2", "c d 4"]);
    let [old, new] =
        [[by_b, by_c], [by_c, by_b]].map(|order| small_registry("abcd", &order.concat()));
    assert_says(&review(&old, &new), Verdict::Major, "1 a gave 6 d, now 8");
}

#[test]
fn falling_back_on_the_same_built_in_table_breaks_nothing() {
    let removed =
        after(|registry| Edit::Delete(registry.ids(Kind::Prefix).iter().copied().collect()));
    assert_eq!(
        removed.verdict,
        Some(Verdict::Patch),
        "{:?}",
        lines(&removed)
    );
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
