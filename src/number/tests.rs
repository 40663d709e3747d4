use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn number(text: &str) -> Number {
    read_number(text, DecimalSign::Unknown).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn reads_what_people_type() {
    for (typed, exact) in [
        ("1,5", "1.5"),
        ("0,234", "0.234"),
        ("1234,567", "1234.567"),
        ("1.234", "1.234"),
        ("1 234.5", "1234.5"),
        ("1\u{202f}234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1'000", "1000"),
        ("0.123 45", "0.12345"),
        ("−1.72×10⁻⁸", "-1.72e-8"),
        ("1.72 x 10^-8", "1.72e-8"),
        ("3/8", "0.375"),
        ("-1 3/8", "-1.375"),
        ("1½", "1.5"),
        (".5", "0.5"),
        ("200/9", "200/9"),
        ("3pi/2", "3π/2"),
        ("9/(5π)", "9/(5π)"),
        ("7 - 2π", "7 - 2π"),
    ] {
        assert_eq!(number(typed).to_string(), exact, "{typed}");
    }
}

#[test]
fn refuses_what_is_not_one_number() {
    for text in [
        "",
        "-",
        ".",
        "1 2",
        "12,34,56",
        "1.2.3",
        "2020-01-05",
        "1/2/2024",
        "1e",
        "(3.25)",
        "1/0",
        "abc",
        "1e999999999",
    ] {
        assert!(read_number(text, DecimalSign::Unknown).is_err(), "{text}");
    }
}

#[test]
fn asks_about_a_mark_that_could_group_thousands() {
    let message = read_number("1,234", DecimalSign::Unknown)
        .unwrap_err()
        .to_string();
    assert_eq!(
        message,
        "“1,234” could mean 1.234 or 1234; write one of those"
    );
    assert_eq!(
        read_number("1,234", DecimalSign::Comma),
        Ok(number("1.234"))
    );
    assert_eq!(read_number("1,234", DecimalSign::Point), Ok(number("1234")));
    assert!(read_number("1.234", DecimalSign::Comma).is_err());
}

#[test]
fn reads_uncertainties() {
    for (typed, value, spread) in [
        ("20.0 ± 0.5", "20", "0.5"),
        ("(20.0 +/- 0.5)", "20", "0.5"),
        ("20.0(5)", "20", "0.5"),
        ("(1.23 ± 0.04)×10³", "1230", "40"),
        ("20.0(1.5)", "20", "1.5"),
        ("6.67430(15)e-11", "6.6743e-11", "1.5e-15"),
    ] {
        let expected = Measured {
            value: number(value),
            uncertainty: Some(number(spread)),
        };
        assert_eq!(
            read_measured(typed, DecimalSign::Unknown),
            Ok(expected),
            "{typed}"
        );
    }
    let pair = number("68").render_with_uncertainty(&number("0.9"), Notation::Automatic);
    assert_eq!(pair, ("68.0".into(), "0.9".into()));
}

#[test]
fn prints_in_each_notation() {
    let check = |text, digits, notation, expected: &str, exactness| {
        assert_eq!(
            number(text).render(Style { digits, notation }),
            Rendered {
                text: expected.into(),
                exactness
            }
        );
    };
    check(
        "200/9",
        6,
        Notation::Automatic,
        "22.2222",
        Exactness::Rounded,
    );
    check("0.125", 2, Notation::Automatic, "0.12", Exactness::Rounded);
    check("999.96", 4, Notation::Automatic, "1000", Exactness::Rounded);
    check(
        "12345",
        15,
        Notation::Scientific,
        "1.2345e4",
        Exactness::Exact,
    );
    check(
        "0.00012",
        15,
        Notation::Engineering,
        "120e-6",
        Exactness::Exact,
    );
    check("1e-9", 15, Notation::Plain, "0.000000001", Exactness::Exact);
    check(
        "π",
        30,
        Notation::Plain,
        "3.14159265358979323846264338328",
        Exactness::Rounded,
    );
}

/// The digits are those of the constants in Abramowitz and Stegun, table 1.1.
#[test]
fn approximate_values_are_right_in_every_digit() {
    let root = number("2").pow(&number("1/2")).unwrap();
    assert_eq!(
        root.render(Style::digits(20)),
        Rendered {
            text: "1.4142135623730950488".into(),
            exactness: Exactness::Approximate
        }
    );
    assert_eq!(
        number("10").ln().unwrap().rounded(20),
        "2.302585092994045684"
    );
    assert_eq!(
        number("1").exp().unwrap().rounded(20),
        "2.7182818284590452354"
    );
    assert_eq!(
        number("2").log10().unwrap().rounded(20),
        "0.30102999566398119521"
    );
    assert_eq!((&(&root * &root) - &number("2")).rounded(15), "0");
}

/// The digits are from mpmath, working to 1,200.
#[test]
fn functions_are_right_to_fifty_digits_at_any_size() {
    let two_to_3000 = number("2").pow(&number("3000")).unwrap();
    let cases = [
        (
            number("1e-900").ln(),
            "-2072.3265836946411156161923092159277868409913397659",
        ),
        (
            number("1.000000000000000000000000000001").ln(),
            "9.999999999999999999999999999995e-31",
        ),
        (
            number("1/3").exp(),
            "1.3956124250860895286281253196025868375979065151994",
        ),
        (
            number("π").exp(),
            "23.1406926327792690057290863679485473802661062426",
        ),
        (
            number("-9000").exp(),
            "2.2369839634889846927815026359600528904390958411422e-3909",
        ),
        (
            number("-1/3").sin(),
            "-0.32719469679615224417334408526762060606430140689376",
        ),
        (
            number("1e22").sin(),
            "-0.85220084976718880177270589375302936826176215041004",
        ),
        (
            two_to_3000.sin(),
            "-0.90239603770322910545120450384154692218094614783386",
        ),
        (
            Ok(number("-7/3").atan()),
            "-1.1659045405098131959192487626303088255466980635019",
        ),
        (Ok(number("1e-900").atan()), "1e-900"),
    ];
    for (result, digits) in cases {
        assert_eq!(result.unwrap().rounded(50), digits);
    }
    assert_eq!(number("1e900").sin(), Err(ArithmeticError::AngleTooLarge));
}

#[test]
fn roots_logarithms_and_wraps_stay_exact_where_they_can() {
    assert_eq!(number("27/8").pow(&number("-2/3")), Ok(number("4/9")));
    assert_eq!(number("0.001").log10(), Ok(number("-3")));
    let range = |low, high| WrapRange {
        low: number(low),
        high: number(high),
    };
    assert_eq!(range("0", "2π").wrap(&number("7")), Ok(number("7 - 2π")));
    assert_eq!(
        range("-180", "180").wrap(&number("180")),
        Ok(number("-180"))
    );
    assert_eq!(
        number("9").pow(&number("387420489")),
        Err(ArithmeticError::TooLarge)
    );
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn exact_forms_read_back(
        top in -99_999i64..99_999,
        bottom in 1i64..9999,
        tens in -40..40,
        pi in -2i64..3,
        plus in -2i64..3,
    ) {
        let fraction = Number::from(top).divide(&bottom.into()).unwrap();
        let power_of_pi = Number::pi().pow(&pi.into()).unwrap();
        let term = &(&fraction * &Number::power_of_ten(tens)) * &power_of_pi;
        let value = &term + &plus.into();
        prop_assert_eq!(number(&value.to_string()), value.clone());
        let shown = value.rounded(12);
        prop_assert_eq!(number(&typeset(&shown)), number(&shown));
    }

    #[test]
    fn any_text_is_read_or_refused(text in "[-+0-9.,e^*/() π±×⁻²½_']{0,24}|\\PC{0,12}") {
        if let Ok(measured) = read_measured(&text, DecimalSign::Unknown) {
            prop_assert!(!measured.value.rounded(15).is_empty());
        }
    }
}
