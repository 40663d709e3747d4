use super::tree::{Atom, Expression, Factor, Joint, WrittenUnit};
use super::*;
use crate::convert::choices::{Choices, explore};
use crate::convert::request::{Request, UnitSyntax};
use crate::edit::Version;
use crate::model::Word;

/// A unit's tree as text, with `_` for a blank joint.
fn outline_unit(factors: &[Factor<'_>]) -> String {
    factors
        .iter()
        .map(outline_factor)
        .collect::<String>()
        .trim_start_matches('_')
        .into()
}

fn outline_factor(factor: &Factor<'_>) -> String {
    let joint = match factor.joint {
        Joint::Blank => "_",
        Joint::Hyphen => "-",
        Joint::Dot => "·",
        Joint::Star => "*",
        Joint::Solidus => "/",
    };
    let atom = match &factor.atom {
        Atom::Word(piece) | Atom::Identifier(piece) | Atom::One(piece) | Atom::Count(piece) => {
            piece.text().to_owned()
        }
        Atom::Spelt(units) => units
            .iter()
            .map(|own| format!("\\{}^{}", own.name, own.exponent))
            .collect(),
        Atom::Bracket(inner) => format!("({})", outline_unit(&inner.factors)),
    };
    let root = if factor.is_root { "√" } else { "" };
    let aspect = factor
        .aspect
        .map(|name| format!("<{}>", name.text()))
        .unwrap_or_default();
    let exponent = factor
        .exponent
        .map(|power| format!("^{power}"))
        .unwrap_or_default();
    format!("{joint}{root}{atom}{aspect}{exponent}")
}

fn calculation(text: &str) -> Result<Expression<'_>, SyntaxError> {
    Ok(line(text, vocabulary(), &mut Choices::default())?
        .result
        .value)
}

fn unit(text: &str) -> Result<WrittenUnit<'_>, SyntaxError> {
    super::unit(text, UnitSyntax::Ordinary, vocabulary())
}

fn vocabulary() -> &'static dyn Vocabulary {
    Version::builtin().converter.reader()
}

fn outline_line(line: &tree::Line<'_>) -> String {
    let target = line.target.as_ref();
    let target = target.map(|target| format!(" → {}", outline_unit(target.factors())));
    outline(&line.result.value) + &target.unwrap_or_default()
}

/// Every tree that a line has, the likeliest first.
fn readings(text: &str) -> Vec<String> {
    let trees = explore(false, |choices| line(text, vocabulary(), choices));
    let trees = trees.into_iter().filter_map(|tree| tree.outcome.ok());
    trees.map(|tree| outline_line(&tree)).collect()
}

/// A calculation's tree as text, with each quantity in square brackets.
fn outline(expression: &Expression<'_>) -> String {
    match expression {
        Expression::Quantity { value, unit } => {
            let value = value.map_or("", |value| value.text());
            let unit = unit
                .as_ref()
                .map(|unit| outline_unit(unit.factors()))
                .unwrap_or_default();
            format!("[{}]", format!("{value} {unit}").trim())
        }
        Expression::Mixed(portions) => portions
            .iter()
            .map(|own| format!("[{} {}]", own.value.text(), own.unit.text()))
            .collect(),
        Expression::Uncertain { value, spreads } => {
            let size = Expression::Quantity {
                value: Some(spreads[0].size),
                unit: spreads[0].unit.clone(),
            };
            format!("{} ± {}", outline(value), outline(&size))
        }
        Expression::Bracket(inner) => outline(inner),
        Expression::Covered(inner, coverage, _) => outline(inner) + &coverage.suffix(),
        Expression::Scaled(inner, exponent) => format!("({})e{exponent}", outline(inner)),
        Expression::Name(name) => name.text().into(),
        Expression::Call(function, inner) => format!("{}({})", function.name(), outline(inner)),
        Expression::Instant(date) => format!("[{}]", date.text()),
        Expression::Whole(number) => format!("[{number}]"),
        Expression::WithUnit { number, unit } => {
            format!("[{} {}]", outline(number), outline_unit(unit.factors()))
        }
        Expression::Negation(inner) => format!("-{}", outline(inner)),
        Expression::Root(inner) => format!("√{}", outline(inner)),
        Expression::Chain { first, rest } => {
            let rest = rest.iter().map(|(operation, operand)| {
                format!(" {} {}", &operation.word()[..3], outline(operand))
            });
            format!("({}{})", outline(first), rest.collect::<String>())
        }
        Expression::Comparison {
            left,
            relation,
            right,
        } => format!("{} {relation:?} {}", outline(left), outline(right)),
    }
}

#[test]
fn words_stay_apart_until_they_are_looked_up() {
    for (text, expected) in [
        ("pounds per square inch", "pounds_per_square_inch"),
        ("kilowatt-hours", "kilowatt-hours"),
        ("kg.m2 s-2", "kg·m2_s^-2"),
        ("1/(m<length>² K)", "/(m<length>^2_K)"),
        ("V/sqrt(Hz)", "V/√(Hz)"),
        ("cc!u-1!n", "cc^-1"),
    ] {
        assert_eq!(outline_unit(unit(text).unwrap().factors()), expected);
    }
}

#[test]
fn an_operator_belongs_to_the_unit_only_if_a_unit_follows() {
    for (text, expected) in [
        ("9.81 m/s^2 * 2 kg", "([9.81 m/s^2] mul [2 kg])"),
        ("4 nV/√Hz * sqrt(10 kHz)", "([4 nV/√Hz] mul √[10 kHz])"),
        ("4 nV/sqrt(Hz) * √(10 kHz)", "([4 nV/√(Hz)] mul √[10 kHz])"),
        ("2 m / (s * 3)", "([2 m] div ([s] mul [3]))"),
        ("2 m * pi", "([2 m] mul [pi])"),
        ("5 m-1 m", "([5 m] sub [1 m])"),
        ("5 m s-1 * 2", "([5 m_s^-1] mul [2])"),
        ("sqrt(4) m", "[√[4] m]"),
        ("2 * 5'-3 1/2\"", "([2] mul [5 '][3 1/2 \"])"),
        ("1h30min / 2", "([1 h][30 min] div [2])"),
        ("5 m2 s * 2", "([5 m2_s] mul [2])"),
        ("60 1/min * 2", "([60 /min] mul [2])"),
        ("2 * 10 V ± 5 mV", "([2] mul [10 V] ± [5 mV])"),
        ("√3/2", "(√[3] div [2])"),
        ("1 + 2 * 3² < 4", "([1] add ([2] mul [3²])) Less [4]"),
    ] {
        assert_eq!(outline(&calculation(text).unwrap()), expected);
    }
}

#[test]
fn a_target_is_part_of_the_tree() {
    assert_eq!(
        readings("3 * 10.0(1) mm to m"),
        ["([3] mul [10.0(1) mm]) → m"]
    );
    assert_eq!(readings("10 ppm+5 ppm→%"), ["([10 ppm] add [5 ppm]) → %"]);
    assert_eq!(readings("2 V in mV"), ["[2 V] → mV", "[2 V_in_mV]"]);
    assert_eq!(readings("2 lbf in to N m"), ["[2 lbf_in] → N_m"]);
}

#[test]
fn a_sign_that_may_be_an_operator_gives_both_trees() {
    assert_eq!(readings("5+-3"), ["[5] ± [3]", "([5] add [-3])"]);
    assert_eq!(readings("5*10-6"), ["[5*10-6]", "(([5] mul [10]) sub [6])"]);
    assert_eq!(
        readings("1/50 Hz"),
        ["([1] div [50 Hz])", "[([1] div [50]) Hz]"]
    );
    assert_eq!(readings("2 V-1"), ["[2 V^-1]", "([2 V] sub [1])"]);
}

#[test]
fn the_fields_build_the_tree_of_the_line() {
    for (value, text) in [
        ("10", "10 V to mV"),
        ("10 ± 5 %", "10 V ± 5 % to mV"),
        ("10 ± 0.2 (k=2)", "(10 ± 0.2) V (k=2) to mV"),
        ("3 * 10.0(1)", "(3 * 10.0(1)) V to mV"),
    ] {
        let request = Request::conversion(value, "V", "mV");
        let tree = fields(&request, vocabulary(), &mut Choices::default()).unwrap();
        assert_eq!([outline_line(&tree)], *readings(text));
    }
}

#[test]
fn the_length_of_a_line_is_counted_in_characters() {
    let of_length = |length: usize| format!("1 {}", "µ".repeat(length - 2));
    assert!(calculation(&of_length(MAX_LENGTH)).is_ok());
    let problem = calculation(&of_length(MAX_LENGTH + 1)).unwrap_err().problem;
    assert_eq!(problem, SyntaxProblem::TooLong);
}

#[test]
fn an_error_has_its_kind_and_place() {
    let summary = |error: SyntaxError| (error.problem, error.character);
    assert_eq!(
        summary(unit("µm/(s").unwrap_err()),
        (SyntaxProblem::UnclosedBracket, 6)
    );
    assert_eq!(
        summary(unit("m/").unwrap_err()),
        (SyntaxProblem::ExpectedUnit, 3)
    );
    assert_eq!(
        summary(calculation("1 +").unwrap_err()),
        (SyntaxProblem::ExpectedValue, 4)
    );
    assert_eq!(
        summary(calculation("2 * foo(3 m)").unwrap_err()),
        (SyntaxProblem::UnknownFunction("foo".into()), 5)
    );
}
