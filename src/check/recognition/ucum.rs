//! A UCUM code as a product of known units: `[gal_br]/min`, `kg.m-3`.

use super::factor::{Fit, LabelFactor, Qualified, Variant};
use super::reading::UnitReading;
use super::symbol;
use super::vocabulary::Vocabulary;

/// A code in square brackets that has no definition, such as `[ft_br]`, names an unknown variant.
pub fn read(vocabulary: &Vocabulary<'_>, code: &str) -> (Vec<UnitReading>, Qualified) {
    let whole = UnitReading::of_units(vocabulary, vocabulary.with_ucum_code(code));
    if !whole.is_empty() {
        return (whole, Qualified::default());
    }
    let factors = factors(vocabulary, code).unwrap_or_default();
    let readings = UnitReading::all(vocabulary, &factors);
    let qualified = Qualified {
        has_chosen: false,
        has_unknown: readings.is_empty() && code.contains(['[', '_']),
    };
    (readings, qualified)
}

/// A slash divides by the next unit alone. Parentheses and prefixes are not read.
fn factors(vocabulary: &Vocabulary<'_>, code: &str) -> Option<Vec<LabelFactor>> {
    let (mut factors, mut divides) = (Vec::new(), false);
    for piece in code.split_inclusive(['.', '/']) {
        let power = piece.trim_end_matches(['.', '/']);
        let atom = power.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
        let exponent = match &power[atom.len()..] {
            "" => 1.into(),
            digits => symbol::exponent(digits)?,
        };
        let &unit = vocabulary.with_ucum_code(atom).first()?;
        factors.push(LabelFactor {
            variants: vec![Variant {
                unit,
                prefix: None,
                fit: Fit::Usual,
            }],
            exponent: if divides { -exponent } else { exponent },
        });
        divides = piece.ends_with('/');
    }
    Some(factors)
}
