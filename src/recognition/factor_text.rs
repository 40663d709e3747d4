//! A factor as the product of the expressions that define it, such as `43560*(1200/3937)**2`.

use num_rational::Rational32;
use num_traits::{One, Signed, Zero};
use smol_str::SmolStr;

use crate::formula::{Affine, Source, constant, invites_misreading};
use crate::model::{add_exponents, multiply_exponents};
use crate::number::Number;

/// No number that is this short is better told by its parts.
const SHORT: usize = 10;

/// Each text with its power.
#[derive(Clone, Debug, Default)]
pub struct FactorText(Vec<(SmolStr, Rational32)>);

impl FactorText {
    pub fn of(text: &str) -> Self {
        let is_one = constant(text).is_ok_and(|value| value.is_one());
        Self(Vec::from_iter(
            (!is_one).then(|| (text.trim().into(), Rational32::one())),
        ))
    }

    pub fn times(mut self, other: &Self, power: Rational32) -> Option<Self> {
        for (text, exponent) in &other.0 {
            let exponent = multiply_exponents(*exponent, power)?;
            match self.0.iter_mut().find(|(known, _)| known == text) {
                Some((_, sum)) => *sum = add_exponents(*sum, exponent)?,
                None => self.0.push((text.clone(), exponent)),
            }
        }
        self.0.retain(|(_, exponent)| !exponent.is_zero());
        Some(self)
    }

    /// A function changed to be `line`, whose factor this is.
    pub fn correct(&self, source: &Source, line: &Affine) -> Option<Source> {
        let mut corrected = source.corrected_to(line)?;
        let has_changed = corrected.parameter("a") != source.parameter("a");
        // A factor that was only upside down keeps its own terms.
        let written = Self::of(source.parameter("a").unwrap_or_default());
        let turned = Self::default().times(&written, (-1).into())?;
        let defining = [self, &turned]
            .into_iter()
            .find_map(|terms| terms.text_for(&line.factor));
        for (name, text) in &mut corrected.parameters {
            let is_factor = name == "a" && constant(text).is_ok_and(|own| own.equals(&line.factor));
            if let Some(defining) = defining.as_ref().filter(|_| is_factor && has_changed) {
                *text = defining.into();
            }
        }
        Some(corrected)
    }

    /// The text of a parameter, unless it would not be read as `value` by every program.
    pub fn text_for(&self, value: &Number) -> Option<String> {
        let short = |value: &Number| {
            value
                .formula_text()
                .filter(|text| text.len() <= SHORT && !text.contains('/'))
        };
        let reciprocal = || Some(format!("1/{}", short(&value.recip().ok()?)?));
        let is_faithful = |text: &String| {
            !invites_misreading(text) && constant(text).is_ok_and(|read| read.equals(value))
        };
        let texts = [short(value), reciprocal(), Some(self.text())];
        texts.into_iter().flatten().find(is_faithful)
    }

    fn text(&self) -> String {
        let [above, below] = [true, false].map(|is_above| {
            let side = self
                .0
                .iter()
                .filter(|(_, power)| power.is_positive() == is_above);
            let powers = side.map(|(text, power)| match power.abs() {
                power if power.is_one() => text.to_string(),
                power => format!("{}**{}", bracketed(text), bracketed(&power.to_string())),
            });
            Vec::from_iter(powers).join("*")
        });
        match (above.as_str(), below.as_str()) {
            (above, "") => above.into(),
            ("", below) => format!("1/{}", bracketed(below)),
            (above, below) => format!("{above}/{}", bracketed(below)),
        }
    }
}

fn bracketed(text: &str) -> String {
    match text.contains(['*', '/']) {
        true => format!("({text})"),
        false => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corrected(terms: &FactorText, written: &str, due: &str) -> String {
        let mut source = Source::of_line(&Affine::scaling(2.into())).unwrap();
        source.parameters = vec![("a".into(), written.into())];
        let line = Affine::scaling(constant(due).unwrap());
        terms
            .correct(&source, &line)
            .unwrap()
            .parameter("a")
            .unwrap()
            .into()
    }

    #[test]
    fn a_correction_is_written_as_the_unit_is_defined() {
        let square_feet = FactorText::of("43560")
            .times(&FactorText::of("1200/3937"), 2.into())
            .unwrap();
        assert_eq!(
            corrected(&square_feet, "4046.856", "62726400000/15499969"),
            "43560*(1200/3937)**2"
        );
        let unknown = FactorText::default();
        assert_eq!(
            corrected(&unknown, "si.c**2/7", "7/si.c**2"),
            "1/(si.c**2/7)"
        );
    }
}
