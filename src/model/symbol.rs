//! Unit symbols as they are printed.

use crate::number::script::superscript;

const MAX_BARE_EXPONENT: u32 = 12;

/// Sets a plain-text unit symbol: `kg.m2.s-2` becomes `kg·m²·s⁻²`.
pub fn typeset_symbol(symbol: &str) -> String {
    if symbol.ends_with('.') || !symbol.contains(|c: char| c == '.' || c.is_ascii_digit()) {
        return symbol.trim().into();
    }
    symbol
        .trim()
        .split('.')
        .map(typeset_power)
        .collect::<Vec<_>>()
        .join("·")
}

fn typeset_power(power: &str) -> String {
    let mut stem = power.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.len() < power.len() {
        stem = stem.strip_suffix('-').unwrap_or(stem);
    }
    // Digits after an underscore belong to a subscript, unless braces have closed it.
    let is_in_subscript = stem.contains('_') && !stem.contains('}');
    // The 60 of `inH2O60` is part of the name. With a sign, digits can only be an exponent.
    let is_in_name = power[stem.len()..]
        .parse()
        .is_ok_and(|exponent: u32| exponent > MAX_BARE_EXPONENT);
    let follows_unit = stem.ends_with(|c: char| c.is_alphabetic() || c == ')' || c == '}');
    if follows_unit && !is_in_subscript && !is_in_name {
        format!("{stem}{}", superscript(&power[stem.len()..]))
    } else {
        power.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_that_end_a_name_are_no_exponent() {
        let typeset = ["kg.m2.s-2", "inH2O60", "cal15", "m10", "s-15"].map(typeset_symbol);
        assert_eq!(typeset, ["kg·m²·s⁻²", "inH2O60", "cal15", "m¹⁰", "s⁻¹⁵"]);
    }
}
