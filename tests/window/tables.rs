//! Each table of the data model: an edit to it, and the effect that this has.

use eframe::egui::Key;
use tempfile::TempDir;

use crate::common::{copy_of_builtin, excerpt_of_builtin, excerpt_with};
use crate::driver::Window;

fn with_window(registry: TempDir, task: impl FnOnce(&mut Window)) {
    task(&mut Window::open(Some(registry.path())));
}

#[test]
fn an_aspect_s_dimension_is_checked_against_its_relations() {
    with_window(excerpt_of_builtin(), |window| {
        window
            .go("ml_speed")
            .fill("Exponent of T", "-2")
            .click("Problems")
            .sees("The two sides of a relation differ in dimension");
    });
}

#[test]
fn a_unit_takes_prefixes_only_if_it_is_prefixable() {
    with_window(excerpt_of_builtin(), |window| {
        window
            .convert("1 kft to ft")
            .sees("Unknown unit")
            .open_row("References", "foot")
            .click("Takes prefixes")
            .convert("1 kft to ft")
            .sees("1000 ft");
    });
}

#[test]
fn a_scale_s_aspects_decide_what_is_offered() {
    with_window(excerpt_with(&["si_special", "si_systematic"]), |window| {
        window
            .go("ml_si_becquerel_ratio")
            .sees("Bq → s⁻¹: y = x")
            .pick("Add to aspects", "photon energy");
        window.convert("1 Bq to Hz").sees("As photon energy: 1 Hz");
    });
}

#[test]
fn an_aspect_conversion_and_a_cast_are_followed_at_once() {
    with_window(excerpt_with(&["si_special", "si_systematic"]), |window| {
        window
            .open_row("Aspect conversions", "ml_activity")
            .pick("Aspect", "frequency")
            .convert("1 1/s to Bq")
            .lacks("As activity")
            .sees("Cast to activity");
        window
            .open_row("Casts", "ml_activity")
            .click("Delete entry…")
            .click("Delete")
            .convert("1 1/s to Bq")
            .lacks("Cast to activity");
    });
}

#[test]
fn systems_have_dates_and_filter_the_tables() {
    with_window(copy_of_builtin(), |window| {
        window
            .go("si_system")
            .fill("Replaced on", "2001-01-01")
            .sees("ends before it takes effect")
            .fill("Replaced on", "")
            .sees("0 errors");
        window
            .go("References")
            .fill("Filter", "foot")
            .pick("Filter by system", "ISQ")
            .sees("Nothing matches")
            .lacks("cubic foot per minute");
        window
            .go("isq_system")
            .pick("Unit system", "US customary")
            .sees("0 errors")
            .go("References")
            .sees("cubic foot per minute");
    });
}

#[test]
fn a_new_prefix_is_parsed() {
    with_window(excerpt_of_builtin(), |window| {
        window
            .go("Prefixes")
            .click("New prefix")
            .type_text("myria")
            .fill("Symbol", "my")
            .fill("Factor", "1E4")
            .convert("1 myriagram to kg")
            .sees("10 kg");
    });
}

#[test]
fn a_new_alias_is_parsed_and_searched() {
    with_window(excerpt_of_builtin(), |window| {
        window
            .go("Aliases")
            .click("New alias")
            .type_text("klick")
            .pick("Stands for", "si_km")
            .convert("2 klicks to m")
            .sees("2000 m");
        assert_eq!(
            window.open_row("References", "klick").value("Name"),
            "kilometre"
        );
    });
}

#[test]
fn a_translation_is_shown_in_its_locale() {
    with_window(excerpt_of_builtin(), |window| {
        window
            .open_row("References", "foot")
            .click("More fields")
            .click("Add to translations")
            .fill("Translations 1 locale", "nl")
            .fill("Translations 1 name", "voet");
        window
            .convert("1 voet to in")
            .sees("foot  →  inch")
            .click("View")
            .click("Language of names")
            .click("nl")
            .sees("voet  →  inch");
    });
}

#[test]
fn a_base_dimension_s_symbol_is_used() {
    with_window(excerpt_with(&["si_systematic", "time"]), |window| {
        window
            .open_row("Base dimensions", "length")
            .fill("Symbol", "Λ")
            .convert("1 m/s to km/h")
            .sees("Λ·T⁻¹");
    });
}

#[test]
fn a_scale_type_says_whether_tokens_are_text() {
    with_window(excerpt_with(&["logarithmic"]), |window| {
        window
            .convert("1 dB to B")
            .fill("Value", "loud")
            .sees("is not a number")
            .open_row("Scale types", "logarithmic")
            .click("Data type")
            .click("text");
        window.control(Key::Num1).fill("To", "dB").sees("loud dB");
    });
}

#[test]
fn a_scale_operation_makes_arithmetic_legal() {
    with_window(excerpt_with(&["logarithmic"]), |window| {
        window
            .convert("3 dBm + 3 dBm")
            .sees("is not defined")
            .go("Scale operations")
            .click("New scale operation");
        for field in ["First operand", "Second operand", "Result type"] {
            window.click(field).click("logarithmic");
        }
        window.convert("3 dBm + 3 dBm").sees("6 dBm");
    });
}

#[test]
fn an_aspect_relation_suggests_the_aspect_of_a_result() {
    with_window(excerpt_with(&["si_special", "si_systematic"]), |window| {
        window
            .open_row("Aspect relations", "Ohm")
            .fill("Name", "the resistor law")
            .convert("2 A * 3 Ω")
            .sees("(the resistor law)");
        window
            .open_row("Aspect relations", "resistor")
            .fill("Factors 1 exponent", "2")
            .sees("the product of the factors is")
            .convert("2 A * 3 Ω")
            .lacks("resistor law");
    });
}

#[test]
fn levels_and_their_table_are_edited_as_tables() {
    with_window(excerpt_with(&["classifications"]), |window| {
        window
            .open_row("Conversions", "ABO Jansky")
            .fill("Table 1 to", "II")
            .sees("not one-to-one")
            .fill("Table 2 to", "I")
            .convert("O ABO to Jansky_group")
            .sees("II Jansky_group");
        window
            .open_row("Scales", "Mohs_mineral")
            .click("Move up Levels 2")
            .click("Problems")
            .sees("not monotonic");
    });
}

#[test]
fn every_table_and_form_draws_with_all_its_glyphs_and_labels() {
    let mut window = Window::open(None);
    let tables = [
        "Aspects",
        "References",
        "Scales",
        "Conversions",
        "Aspect conversions",
        "Casts",
        "Unit systems",
        "Quantity systems",
        "Prefixes",
        "Aliases",
        "Base dimensions",
        "Scale types",
        "Scale operations",
        "Aspect relations",
    ];
    for table in tables {
        window.click(table).press(Key::ArrowDown).sees("Storage");
    }
    window
        .press(Key::F1)
        .sees("The kind of quantity")
        .sees("Ctrl+K")
        .press(Key::Escape)
        .lacks("The kind of quantity");
    let registry = mlayer::Registry::builtin();
    let items = registry.aspects().into_iter().chain(
        registry
            .aspects()
            .into_iter()
            .flat_map(|aspect| registry.units_for_aspect(&aspect.id).unwrap()),
    );
    let characters: std::collections::BTreeSet<char> = items
        .flat_map(|item| {
            format!("{}{}", item.name, item.symbol)
                .chars()
                .collect::<Vec<_>>()
        })
        .collect();
    window
        .convert(&characters.into_iter().collect::<String>())
        .sees("Ω");
}
