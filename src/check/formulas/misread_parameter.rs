//! A parameter that the reference implementation takes for another value.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{FormulaFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::formula::{misread_as, without_powers_of_ten};
use crate::model::Field;

pub const RULE: Rule = Rule::warning(
    "misread-parameter",
    "Other programs misread a number",
    "The reference implementation picks a fraction with a power of ten out of a parameter and \
     drops the rest, so that 0.3048/1E3 becomes 3.048 and 1E6/1E3 becomes 1000000.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (mapping, _) in audit.sound_functions() {
        let mut source = audit.registry[mapping.id].source();
        let mut misread = Vec::new();
        for (_, text) in &mut source.parameters {
            if let Some(taken) = misread_as(text) {
                misread.push((text.clone(), taken));
                *text = without_powers_of_ten(text).into();
            }
        }
        if !misread.is_empty() {
            let is_mended = source
                .parameters
                .iter()
                .all(|(_, text)| misread_as(text).is_none());
            audit
                .raise(&RULE, mapping.id, FormulaFault::MisreadParameters(misread))
                .in_field(Field::Parameters)
                .offer(
                    Remedy::Respell,
                    is_mended.then_some(Repair::SetFunction(mapping.id, source)),
                );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::formula::{Misreading, constant};

    #[test]
    fn a_decimal_over_a_power_of_ten() {
        fires_with_fix(
            &RULE,
            units("a b").converts(&["a b 0.3048/1E3"]),
            "a → b",
            "misreads 0.3048/1E3",
        );
        spares(&RULE, units("a b").converts(&["a b 3048/1E7"]));
    }

    /// The values are those that the reference implementation 0.3.0 gives.
    #[test]
    fn exactly_what_the_reference_implementation_misreads() {
        let misread = [
            ("1E3/3.6E3", "1000/3"),
            ("1E6/1E3", "1000000"),
            ("2E3/1E3", "0.003"),
            ("5*1E6/1E3*2", "1000"),
            ("1e+2/3*7", "100/3"),
            ("7-2/1E3", "-0.002"),
        ];
        for (text, taken) in misread {
            assert_eq!(
                misread_as(text),
                constant(taken).ok().map(Misreading::As),
                "{text}"
            );
        }
        assert_eq!(misread_as("1E3/0.3048"), Some(Misreading::DivisionByZero));
        for text in [
            "1/2.54E-2",
            "1/10**3",
            "1E3/7",
            "25/1E3",
            "1E5/si.c**2",
            "1/9.80665E+00",
        ] {
            assert_eq!(misread_as(text), None, "{text}");
        }
    }
}
