//! A conversion at odds with a definition that may not be its unit's.

use crate::check::rule::Rule;

pub const RULE: Rule = Rule::warning(
    "doubtful-definition",
    "A factor may differ from the unit's definition",
    "A conversion fits no built-in unit that its labels suggest, but the unit is recognised by \
     one clue only, has variants, or is made of the registry's own units; or the value is close \
     enough to be another edition's. Confirm or reject the identification.",
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::check::{Confirmation, Severity};
    use crate::edit::Version;
    use crate::model::Field;
    use crate::work::Progress;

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
        spares(&RULE, labelled("mille", "mi", "metre", "m", "1609.344"));
    }

    /// Each factor is right, and each label was once taken for another unit's.
    #[test]
    fn a_label_that_is_understood_in_part_or_not_at_all_raises_no_alarm() {
        for (name, symbol, to_name, to_symbol, factor) in [
            ("foot (Cape)", "ft", "metre", "m", "0.314858"),
            (
                "barrel (US) per day",
                "barrel (US)/d",
                "litre per day",
                "L/d",
                "158.987294928",
            ),
            (
                "barrel (UK petroleum)",
                "bbl (UK liq.)",
                "litre",
                "L",
                "159.11315",
            ),
            ("radian per second", "rad/s", "hertz", "Hz", "0.159154943"),
            ("inch of water", "inH2O", "pascal", "Pa", "248.64"),
            ("inch Hg", "inHg", "pascal", "Pa", "3386.389"),
            (
                "reciprocal ohm metre",
                "1/(Ω·m)",
                "siemens per metre",
                "S/m",
                "1",
            ),
        ] {
            let found = findings(
                &RULE,
                &labelled(name, symbol, to_name, to_symbol, factor).into(),
            );
            assert!(
                found
                    .iter()
                    .all(|finding| finding.rule.severity == Severity::Note),
                "{found:#?}"
            );
        }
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

    /// Each factor is right for the unit that is meant, which is not the usual one.
    #[test]
    fn a_variant_that_the_labels_allow_is_never_an_error() {
        let in_metres = |name, symbol, factor| labelled(name, symbol, "metre", "m", factor);
        let in_litres = |name, symbol, factor| labelled(name, symbol, "litre", "L", factor);
        for registry in [
            in_metres("nautical mile", "nmi", "1853.184").on_unit(
                "x1",
                Field::UcumCode,
                text("[nmi_br]"),
            ),
            in_metres("foot (US)", "ft", "1200/3937"),
            in_metres("light year", "ly", "9.46053E15"),
            in_litres("litre (1901)", "l", "1.000028"),
            in_litres("barrel (US)", "bbl", "119.240471196"),
            in_litres("fluid ounce (US food labelling)", "fl oz", "0.030"),
            labelled("international ohm", "Ω", "ohm", "Ω", "1.00049"),
            labelled(
                "gallon per minute",
                "gpm",
                "litre per minute",
                "L/min",
                "4.54609",
            ),
        ] {
            let found = findings(&RULE, &registry.into());
            for finding in found {
                assert!(
                    finding.rule.severity != Severity::Error && finding.fix.is_none(),
                    "{finding:#?}"
                );
            }
        }
    }

    #[test]
    fn a_qualifier_or_a_symbol_chooses_the_variant() {
        for (name, symbol, to_name, to_symbol, right, of_another) in [
            ("statute mile", "mi", "metre", "m", "1609.344", "1852"),
            (
                "barrel of oil",
                "bbl",
                "litre",
                "L",
                "158.987294928",
                "115.627123584",
            ),
            (
                "horsepower",
                "PS",
                "watt",
                "W",
                "735.49875",
                "550*0.3048*4.4482216152605",
            ),
        ] {
            let with = |factor| labelled(name, symbol, to_name, to_symbol, factor);
            spares(&RULE, with(right));
            assert_eq!(findings(&RULE, &with(of_another).into()).len(), 1, "{name}");
        }
    }

    #[test]
    fn a_unit_that_may_be_any_variant_is_not_confirmed() {
        let confirmed = |name| {
            let registry = labelled(name, "mi", "metre", "m", "1609.344");
            let report = Version::new(registry.into()).check(&Progress::default());
            report.count_with(Confirmation::Definition)
        };
        assert_eq!(
            ["mile", "Irish mile", "mile (Irish)"].map(confirmed),
            [1, 0, 0]
        );
    }

    #[test]
    fn a_compound_ucum_code_chooses_the_variant() {
        let flow = labelled(
            "gallon per minute",
            "gpm",
            "litre per minute",
            "L/min",
            "4.54609",
        );
        let coded = flow.on_unit("x1", Field::UcumCode, text("[gal_br]/min"));
        let found = findings(&RULE, &coded.into());
        assert!(
            found.iter().all(|own| own.field != Some(Field::Parameters)),
            "{found:#?}"
        );
    }

    #[test]
    fn a_confirmation_of_other_dimensions() {
        let foot = labelled("foot", "ft", "metre", "m", "0.3048");
        let as_pound = foot.on_unit("x1", Field::DefinedAs, text("lb"));
        fires(&RULE, as_pound, "ft → m", "dimensions");
    }

    #[test]
    fn an_own_unit_leaves_its_symbol_to_a_defined_one_beside_it() {
        let registry = units("x1 x2 x3 x4")
            .labelled("x1", "mole of electrons", "F")
            .labelled("x2", "coulomb", "C")
            .labelled("x3", "farad", "F")
            .labelled("x4", "farad per metre", "F/m");
        spares(&RULE, registry.converts(&["x1 x2 96485.33"]));
    }

    #[test]
    fn whole_numbers_can_be_honest_roundings() {
        let mile = |metres| findings(&RULE, &labelled("mile", "mi", "metre", "m", metres).into());
        let rules = ["1609", "1610", "1619"].map(|metres| mile(metres)[0].rule.name);
        assert_eq!(
            rules,
            ["rounded-factor", "rounded-factor", "definition-mismatch"]
        );
    }

    #[test]
    fn a_serial_number_is_no_power() {
        let numbered = units("u2 u3")
            .labelled("u2", "second weight", "wa")
            .labelled("u3", "third weight", "wb");
        spares(&RULE, numbered.converts(&["u2 u3 5"]));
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
