use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn source(body: &str, parameters: &[(&str, &str)]) -> Source {
    let parameters = parameters
        .iter()
        .map(|&(name, text)| (name.into(), text.into()))
        .collect();
    Source {
        function: format!("lambda x: {body}").into(),
        parameters,
    }
}

#[track_caller]
fn check(body: &str, parameters: &[(&str, &str)], x: i64, y: &str, typeset: &str) {
    let function = source(body, parameters).compile().unwrap();
    assert_eq!(function.apply(&x.into()).unwrap().to_string(), y);
    assert_eq!(function.typeset(), typeset);
}

#[test]
fn evaluates_and_typesets() {
    check(
        "ml_math.interval_convert(x,a,b)",
        &[("a", "9/5"), ("b", "32")],
        100,
        "212",
        "y = (9/5)·x + 32",
    );
    check(
        "ml_math.interval_convert(x,a,b)",
        &[("a", "1"), ("b", "-273.15")],
        300,
        "26.85",
        "y = x − 273.15",
    );
    check("a*x", &[("a", "number.pi/180")], 90, "π/2", "y = (π/180)·x");
    check(
        "a*x",
        &[("a", "231*2.54E-2**3")],
        1,
        "0.003785411784",
        "y = 231·0.0254³·x",
    );
    check("-x**2 + 2**-1", &[], 3, "-8.5", "y = −x² + 2⁻¹");
    check("10*math.log10(x)", &[], 1000, "30", "y = 10·log₁₀(x)");
    let bounds = [("a", "1"), ("y_lb", "-180"), ("y_ub", "+180")];
    check(
        "ml_math.bounded_convert(x,a,y_lb,y_ub)",
        &bounds,
        270,
        "-90",
        "y = x, wrapped into [−180, 180)",
    );
}

#[test]
fn errors_name_the_cause_and_place() {
    let message =
        |body: &str, parameters| source(body, parameters).compile().unwrap_err().to_string();
    assert_eq!(
        message("a*x", &[]),
        "“a” is neither a parameter nor a known constant"
    );
    assert_eq!(message("(x", &[]), "expected “)” at character 13");
    assert_eq!(
        message("a*x", &[("a", "2^3")]),
        "parameter a: a power is written “**”; unexpected “^” at character 2"
    );
    assert_eq!(
        message("x*9**9**9**9", &[]),
        "the number would have more than 4,900 digits"
    );
    assert!(message("x*1e999999999", &[]).contains("exponent of at most"));
    assert!(message(&"(".repeat(50_000), &[]).contains("limit of 2000 characters"));
    assert!(message(&"(".repeat(500), &[]).contains("limit of 50 levels"));
    assert!(message("__import__('os')", &[]).contains("expected a number or a name"));
}

#[test]
fn the_slope_follows_the_chain_rule() {
    let slope = |body, x: i64| {
        let input = Sloped {
            value: x.into(),
            slope: Number::one(),
        };
        source(body, &[])
            .compile()
            .unwrap()
            .apply_sloped(&input)
            .unwrap()
            .slope
            .rounded(9)
    };
    assert_eq!(slope("12/x", 2), "-3");
    assert_eq!(slope("10*math.log10(x)", 1), "4.34294482");
    assert_eq!(slope("10**(x/10)", 10), "2.30258509");
}

#[test]
fn inverses_are_exact_and_keep_the_definition() {
    let inverse = |a| {
        source("a*x", &[("a", a)])
            .inverse()
            .unwrap()
            .parameter("a")
            .unwrap()
            .to_owned()
    };
    assert_eq!(inverse("0.9144"), "1/0.9144");
    assert_eq!(inverse("1/60"), "60");
    assert_eq!(inverse("3*0.3048"), "1/(3*0.3048)");
    assert_eq!(inverse("2.54E-2"), "5000/127");
    let celsius = source("a*x + b", &[("a", "9/5"), ("b", "32")])
        .inverse()
        .unwrap();
    assert_eq!(
        (celsius.parameter("a"), celsius.parameter("b")),
        (Some("5/9"), Some("-160/9"))
    );
}

#[test]
fn knows_what_the_reference_implementation_misreads() {
    assert_eq!(
        without_powers_of_ten("1/5.080235E+01/2.589998E+06*1E5/si.c**2"),
        "1/50.80235/2589998.0*100000/si.c**2"
    );
    assert!(invites_misreading("0.3048/1E3") && invites_misreading("1E3/1609.344"));
    assert!(
        !invites_misreading("1/1E9")
            && !invites_misreading("1/0.3048")
            && !invites_misreading("si.e/si.h")
            && !invites_misreading("1E-3")
    );
}

const FORMULA_PARTS: &str =
    r"([-+*/(), x]|\*\*|[0-9]{1,3}|\.|e|si\.h|number\.pi|math\.(log|exp|sqrt)\(|é){0,14}";

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn any_formula_is_used_or_refused(body in FORMULA_PARTS) {
        if let Ok(function) = source(&body, &[]).compile() {
            prop_assert!(function.typeset().starts_with("y = "));
            let by_tree = function.body.evaluate(&Sloped::constant(7.into()));
            if let (Shape::Affine(_), Ok(tree)) = (function.shape(), by_tree) {
                prop_assert!(function.apply(&7.into()).unwrap().equals(&tree.value));
            }
        }
    }
}

#[test]
fn a_product_is_gathered_over_one_bar() {
    let function = |body: &str| {
        Source {
            function: format!("lambda x: {body}").into(),
            parameters: Vec::new(),
        }
        .compile()
        .unwrap()
    };
    for (body, text) in [
        ("1/0.9144*x", "y = (1/0.9144)·x"),
        ("si.h*si.c/si.e/si.nano/x", "y = h·c/(e·10⁻⁹·x)"),
        ("x/(2/3) - (1 - 5/9)", "y = (3/2)·x − (1 − 5/9)"),
        ("1/2.5E-9/x", "y = 1/(2.5×10⁻⁹·x)"),
        ("1.01325E+05*x", "y = 101325·x"),
    ] {
        assert_eq!(function(body).typeset(), text);
    }
    let fraction = Stacked {
        above: "h·c".into(),
        below: "e·x".into(),
    };
    assert_eq!(
        function("si.h*si.c/si.e/x").stacked().last(),
        Some(&fraction)
    );
}
