//! A conversion at odds with a definition that may not be its unit's.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::warning(
    "doubtful-definition",
    "A conversion fits no built-in unit that its labels suggest, but the unit is recognised by \
     one clue only, has variants, or is made of the registry's own units; or the value is just \
     past its last digit. Confirm or reject the identification.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn any_variant_will_do_where_none_is_named() {
        let gallon = |litres| labelled("gallon", "gal", "litre", "L", litres);
        let finding = fires(
            &RULE,
            gallon("3.9"),
            "gal → L",
            "if it is the unit that it seems",
        );
        let details: String = finding
            .details
            .iter()
            .map(|own| own.text.as_str())
            .collect();
        assert!(
            details.contains("US gallon") && details.contains("imperial gallon"),
            "{details}"
        );
        spares(&RULE, gallon("4.54609"));
        spares(&RULE, gallon("3.785411784"));
    }

    #[test]
    fn one_clue_is_never_an_error() {
        fires(
            &RULE,
            labelled("mille", "mi", "metre", "m", "1625"),
            "mi → m",
            "1609.344",
        );
        fires(
            &RULE,
            labelled("foot (Cape)", "ft", "metre", "m", "0.314858"),
            "ft → m",
            "0.3048",
        );
        spares(&RULE, labelled("mille", "mi", "metre", "m", "1609.344"));
    }

    #[test]
    fn the_value_of_a_variant_under_the_plain_name() {
        let finding = fires(
            &RULE,
            labelled("foot", "ft", "metre", "m", "1200/3937"),
            "ft → m",
            "0.3048 m",
        );
        assert!(
            finding
                .details
                .iter()
                .any(|own| own.text.contains("that of US survey foot"))
        );
    }

    #[test]
    fn a_compound_is_held_against_the_registry_s_own_parts() {
        let with_speed = |factor: &str| {
            units("a b c d")
                .labelled("a", "span", "sp")
                .labelled("b", "metre", "m")
                .labelled("c", "span per minute", "sp/min")
                .labelled("d", "metre per second", "m/s")
                .converts(&["a b 0.24", &format!("c d {factor}")])
        };
        fires(
            &RULE,
            with_speed("0.24"),
            "sp/min → m/s",
            "0.004 m/s by its parts",
        );
        spares(&RULE, with_speed("0.004"));
    }

    #[test]
    fn units_of_unlike_dimensions() {
        fires(
            &RULE,
            labelled("pound-force", "lbf", "kilogram", "kg", "0.45359237"),
            "lbf → kg",
            "dimensions",
        );
    }
}
