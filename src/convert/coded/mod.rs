//! A unit as other software writes it.

use num_rational::Rational32;
use num_traits::One;

use super::codes::{self, CodedPrefix, Currency, NAMED_UNITS, NamedUnit, PREFIXES, UNITS_ADDRESS};
use super::read::{Preference, Reader, cited_name, squeezed};
use super::request::{Mode, UnitSyntax};
use super::route::{self, Goal};
use super::unit::{Base, Count, Origin, Term, Unit};
use crate::formula::Affine;
use crate::model::{Entry, Field, multiply_exponents};
use crate::number::Number;

/// The spellings of a unit. Each is there only if it reads back as the same unit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CodedUnit {
    pub ucum: Option<String>,
    pub dsi: Option<String>,
    /// The address in the SI Reference Point.
    pub uri: Option<String>,
}

impl CodedUnit {
    pub fn of(reader: &Reader, unit: &Unit) -> Self {
        let speller = |power, joint| CodeWriter {
            reader,
            power,
            joint,
        };
        let is_same = |text: &String| reads_back(reader, UnitSyntax::Ordinary, text, unit);
        let address = speller(address_power, ".").product(unit, "one");
        Self {
            ucum: ucum(reader, unit),
            dsi: speller(dsi_power, "")
                .product(unit, r"\one")
                .filter(is_same),
            uri: address
                .map(|path| format!("{UNITS_ADDRESS}{path}"))
                .filter(is_same),
        }
    }

    /// Each spelling that exists, after its name.
    pub fn labelled(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [
            ("UCUM", &self.ucum),
            ("D-SI", &self.dsi),
            ("SI URI", &self.uri),
        ]
        .into_iter()
        .filter_map(|(label, text)| Some((label, text.as_deref()?)))
    }
}

pub fn ucum(reader: &Reader, unit: &Unit) -> Option<String> {
    let writer = CodeWriter {
        reader,
        power: ucum_power,
        joint: ".",
    };
    let code = writer.product(unit, "1")?.replace("./", "/");
    reads_back(reader, UnitSyntax::Ucum, &code, unit).then_some(code)
}

struct CodeWriter<'a> {
    reader: &'a Reader,
    /// One term, which is of this reference unless it is a number.
    power: fn(&Term, Option<&Entry>) -> Option<String>,
    joint: &'static str,
}

impl CodeWriter<'_> {
    /// No code has a place for a mark such as the g of psig, or for an origin.
    fn product(&self, unit: &Unit, one: &str) -> Option<String> {
        if unit.origin != Origin::Own || unit.terms.iter().any(|term| term.is_qualified) {
            return None;
        }
        let mut powers = Vec::new();
        for term in &unit.terms {
            powers.extend(
                self.term(term)
                    .map(|own| vec![own])
                    .or_else(|| self.parts(term))?,
            );
        }
        Some(if powers.is_empty() {
            one.into()
        } else {
            powers.join(self.joint)
        })
    }

    fn term(&self, term: &Term) -> Option<String> {
        let registry = self.reader.registry();
        let reference = term.scale().and_then(|scale| registry.label_bearer(scale));
        (self.power)(term, reference.map(|id| &registry[id]))
    }

    /// The terms of a scale whose symbol or UCUM code is a compound. The first takes its prefix.
    fn parts(&self, whole: &Term) -> Option<Vec<String>> {
        let (reader, scale) = (self.reader, whole.scale()?);
        let mut parts = match reader.symbol_terms(scale) {
            Some(terms) => terms.to_vec(),
            None => {
                let code =
                    reader.registry()[reader.registry().label_bearer(scale)?].text(Field::UcumCode);
                reader.first_unit_in(UnitSyntax::Ucum, code)?.terms
            }
        };
        let first = parts.first_mut()?;
        first.prefix = first.prefix.take().or_else(|| whole.prefix.clone());
        let raised = |part: &Term| {
            self.term(&Term {
                exponent: multiply_exponents(part.exponent, whole.exponent)?,
                ..part.clone()
            })
        };
        parts.iter().map(raised).collect()
    }
}

fn ucum_power(term: &Term, reference: Option<&Entry>) -> Option<String> {
    let symbol = match (&term.base, reference) {
        (Base::Count(Count::Whole(10)), _) => "10*".into(),
        (Base::Count(Count::Whole(whole)), _) if term.exponent.is_one() => {
            return Some(whole.to_string());
        }
        (Base::Count(Count::Whole(whole)), _) => return Some(format!("/{whole}")),
        (Base::Count(Count::Pi), _) => "[pi]".into(),
        (_, reference) => {
            let stated = reference?.text(Field::UcumCode).trim();
            let (inner, code) = match named(reference?) {
                Some((prefix, unit)) if stated.is_empty() => (prefix, unit.ucum),
                _ => (None, stated),
            };
            let prefix = prefix_of(term, inner)?;
            if code.is_empty() || prefix.is_some_and(|own| own.ucum.is_empty()) {
                return None;
            }
            format!("{}{code}", prefix.map_or("", |own| own.ucum))
        }
    };
    let is_simple = codes::ucum_symbol(&symbol).is_some() || term.count().is_some();
    if !is_simple && !term.exponent.is_one() {
        return None;
    }
    Some(symbol + &whole_exponent(term.exponent)?)
}

fn dsi_power(term: &Term, reference: Option<&Entry>) -> Option<String> {
    let (inner, unit) = named(reference?)?;
    let prefix = prefix_of(term, inner)?.map(|own| format!(r"\{}", own.name));
    let power =
        (!term.exponent.is_one()).then(|| format!(r"\tothe{{{}}}", Number::from(term.exponent)));
    Some(format!(
        r"{}\{}{}",
        prefix.unwrap_or_default(),
        unit.name.to_lowercase(),
        power.unwrap_or_default()
    ))
    .filter(|text| !text.contains('/'))
}

fn address_power(term: &Term, reference: Option<&Entry>) -> Option<String> {
    let (inner, unit) = named(reference?).filter(|(_, unit)| unit.currency == Currency::Both)?;
    let prefix = prefix_of(term, inner)?.map_or("", |own| own.name);
    Some(format!(
        "{prefix}{}{}",
        unit.name,
        whole_exponent(term.exponent)?
    ))
}

/// The current name of a reference, by its UCUM code, its own name or the address that it cites.
fn named(reference: &Entry) -> Option<(Option<&'static CodedPrefix>, &'static NamedUnit)> {
    let with_code = |code: &str| {
        let is_its = |unit: &&NamedUnit| unit.ucum == code && !code.is_empty();
        NAMED_UNITS.iter().find(is_its)
    };
    let code = reference.text(Field::UcumCode).trim();
    let by_code = || {
        let whole = with_code(code).map(|unit| (None, unit));
        whole.or_else(|| {
            codes::ucum_symbol(code).and_then(|own| Some((own.prefix, with_code(own.atom)?)))
        })
    };
    let (prefix, unit) = codes::named_unit(&squeezed(reference.text(Field::Name)))
        .or_else(by_code)
        .or_else(|| codes::named_unit(&cited_name(reference)?))?;
    let unit = with_code(unit.ucum).unwrap_or(unit);
    (unit.currency != Currency::ReadOnly).then_some((prefix, unit))
}

/// The one prefix of a term whose unit has `inner` in its name. There is no code for two.
fn prefix_of(
    term: &Term,
    inner: Option<&'static CodedPrefix>,
) -> Option<Option<&'static CodedPrefix>> {
    let Some(own) = &term.prefix else {
        return Some(inner);
    };
    let is_its = |prefix: &&CodedPrefix| prefix.factor().is_some_and(|factor| factor == own.factor);
    PREFIXES
        .iter()
        .find(is_its)
        .filter(|_| inner.is_none())
        .map(Some)
}

fn whole_exponent(exponent: Rational32) -> Option<String> {
    let text = if exponent.is_one() {
        String::new()
    } else {
        exponent.to_string()
    };
    exponent.is_integer().then_some(text)
}

/// A difference of 5 Δ°C has no code, since `Cel` is read as a point.
fn reads_back(reader: &Reader, syntax: UnitSyntax, text: &str, unit: &Unit) -> bool {
    let is_same = |read: &Unit| {
        let plan = route::find(reader, &Goal::conversion(unit, read, None), Mode::Default);
        let kind = |own: &Unit| {
            own.lone_scale()
                .and_then(|scale| reader.registry().scale_type(scale))
        };
        let is_alike = kind(unit)
            .zip(kind(read))
            .is_none_or(|(own, theirs)| own == theirs);
        is_alike
            && plan
                .ok()
                .and_then(|own| own.line())
                .is_some_and(|line| line.equals(&Affine::identity()))
    };
    let readings = reader.units_in(syntax, text, Preference::Points);
    readings.is_ok_and(|readings| readings.iter().any(is_same))
}

#[cfg(test)]
mod tests;
