use eframe::egui::Key;

use crate::driver::Window;

#[test]
fn one_line_fills_the_fields_and_the_result_can_be_copied() {
    let mut window = Window::open(None);
    window
        .type_text("72 °F to °C")
        .sees("22.22222222 °C")
        .sees("= (200/9) °C")
        .sees("exact, rounded for display")
        .sees("531.67 °R");
    assert_eq!(window.value("From"), "°F");
    assert_eq!(window.click("Copy the number").clipboard(), "22.22222222");
    assert_eq!(
        window.click("Copy with the unit").clipboard(),
        "22.22222222 °C"
    );
    assert!(
        window
            .click("Copy the expression as JSON")
            .clipboard()
            .contains("245795086332095731716589481707012001072")
    );
    window
        .click("Swap")
        .fill("Value", "20.0(5)")
        .sees("68.0 ± 0.9 °F")
        .click("°C → °F")
        .sees("y = (9/5)·x + 32");
    assert!(window.comes_to_rest());
}

#[test]
fn an_aspect_is_offered_with_its_result() {
    Window::open(None)
        .convert("300 K to °C")
        .sees("needs an aspect")
        .sees("As temperature difference: 300 Δ°C")
        .click("As thermodynamic temperature: 26.85 °C")
        .lacks("needs an aspect")
        .sees("26.85 °C");
}

#[test]
fn an_ambiguous_gallon_is_asked_about() {
    let mut window = Window::open(None);
    window
        .convert("1 gal to L")
        .sees("US gallon: 3.785411784 L")
        .click("imperial gallon: 4.54609 L")
        .lacks("more than one way");
    assert_eq!(window.value("From"), "gal_imp");
}

#[test]
fn a_reading_is_taken_with_one_key_and_shown_as_a_fraction() {
    Window::open(None)
        .convert("18 µm/m·K to µin/in·°F")
        .sees("more than one way")
        .alt(Key::Num1)
        .sees("10 µin/(in·°F)")
        .sees("µm over m·K to µin over in·°F");
}

#[test]
fn after_a_reading_is_taken_typing_goes_on_at_the_end() {
    let mut window = Window::open(None);
    window
        .fill("One line", "1 gal to L")
        .alt(Key::Num1)
        .type_text("/h");
    let line = window.value("One line");
    assert!(line.contains("gal_") && line.ends_with(" to L/h"), "{line}");
}

#[test]
fn a_calculation_can_go_on_to_a_cast() {
    Window::open(None)
        .convert("(1 + 1) barg to bara")
        .click("Cast to absolute pressure, at one standard atmosphere: 3.01325 bar(a)")
        .sees("This holds only at one standard atmosphere");
}

#[test]
fn units_are_completed_and_slips_mended() {
    let mut window = Window::open(None);
    window
        .fill("Value", "1")
        .fill("From", "nauti")
        .click("Use nautical mile")
        .fill("To", "kilom")
        .click("Use kilometre")
        .sees("1.852 km");
    window
        .fill("To", "metr")
        .sees("Unknown unit “metr”")
        .click("metre")
        .sees("1852 m");
}

#[test]
fn terms_and_text_stay_in_step() {
    let mut window = Window::open(None);
    window
        .fill("Value", "1.5")
        .click("Build from terms")
        .pick("Add a term to From", "metre")
        .pick("Add a term to From", "second");
    window
        .fill("From term 2 exponent", "-1")
        .pick("From term 1 aspect", "length")
        .fill("To", "ft/min")
        .sees("295.2755906 ft/min");
    assert_eq!(
        (
            window.value("From").as_str(),
            window.value("To term 2 exponent").as_str()
        ),
        ("m<length>/s", "-1")
    );
    assert_eq!(window.click("Move up To term 2").value("To"), "min⁻¹·ft");
    assert_eq!(
        window
            .click("Remove To term 1")
            .sees("The dimensions differ")
            .value("To"),
        "ft"
    );
}

#[test]
fn a_calculation_is_answered_in_the_one_line() {
    Window::open(None)
        .convert("2 N * 3 m in J")
        .sees("6 J")
        .convert("2 * 150 K to °C")
        .click("As thermodynamic temperature: 26.85 °C")
        .lacks("needs an aspect")
        .sees("26.85 °C")
        .convert("5 apples / 10 s")
        .sees("a base unit of its own");
}

#[test]
fn an_offered_cast_does_not_outlive_its_source() {
    let mut window = Window::open(None);
    window
        .convert("100 psig to kPa")
        .alt(Key::Num2)
        .sees("790.8007293");
    window
        .fill("From", "psi")
        .sees("689.4757293")
        .lacks("790.8007293");
}

#[test]
fn several_lines_have_a_budget_that_can_be_copied() {
    let mut window = Window::open(None);
    window
        .type_text("U = 4.999 ± 0.0032 V")
        .shift(Key::Enter)
        .type_text("I = 19.661 ± 0.0095 mA")
        .shift(Key::Enter)
        .type_text("U / I to Ω")
        .press(Key::Enter)
        .sees("254.26 ± 0.20 Ω")
        .sees("63.7 %");
    assert_eq!(window.value("One line").lines().count(), 3);
    let table = window.click("Copy the budget as a table").clipboard();
    assert!(
        table.lines().nth(2).unwrap().starts_with("I\t19.661\tmA\t"),
        "{table}"
    );
    window
        .click("Concise")
        .sees("254.26(20) Ω")
        .click("Coverage factor")
        .control(Key::A)
        .type_text("2")
        .press(Key::Enter);
    assert_eq!(
        window.click("Copy with the unit").clipboard(),
        "254.26(41) Ω (k=2)"
    );
}

#[test]
fn a_unit_is_copied_as_other_software_writes_it() {
    let mut window = Window::open(None);
    window
        .convert("10 m/s to km/h")
        .click("Copy the unit as other software writes it")
        .click("Copy as D-SI");
    assert_eq!(window.clipboard(), r"\kilo\metre\hour\tothe{-1}");
}

#[test]
fn ucum_changes_how_the_line_and_the_fields_are_read() {
    let mut window = Window::open(None);
    window
        .convert("6 g/L.h to g.h/L")
        .click("UCUM")
        .sees("6 g·h/L");
    assert_eq!(window.value("From"), "g/L.h");
    window
        .fill("From", "[in_i]2")
        .fill("To", "cm2")
        .sees("38.7096 cm²")
        .fill("To", "sqft")
        .sees("UCUM has no unit “sqft”");
}
