//! A conversion that is a straight line, as the two numbers that a curator types.

use smol_str::SmolStr;

use super::Edit;
use crate::convert::{Converter, Unit};
use crate::formula::{Affine, Source, Template, constant, invites_misreading};
use crate::model::{Entry, EntryId, Field};
use crate::number::{DecimalSign, Number, read_number};

/// The texts of `y = factor·x + offset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineTexts {
    pub factor: String,
    /// None if the function has no place for one.
    pub offset: Option<String>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum LineError {
    #[error("a number is needed here")]
    Empty,
    #[error("a factor cannot be zero")]
    Zero,
    #[error("{0}")]
    Unreadable(String),
}

impl LineTexts {
    /// None unless the function is one of the usual spellings of a line, with nothing else to it.
    pub fn of(source: &Source) -> Option<Self> {
        let text = |name| source.parameter(name).map(String::from);
        match (source.template()?, source.parameters.len()) {
            (Template::Identity, 0) => Some(Self {
                factor: "1".into(),
                offset: None,
            }),
            (Template::Ratio, 1) => Some(Self {
                factor: text("a")?,
                offset: None,
            }),
            (Template::Interval, 2) => Some(Self {
                factor: text("a")?,
                offset: Some(text("b")?),
            }),
            _ => None,
        }
    }

    /// The edit that makes an entry's function this line, and rewrites no more of it than that takes.
    pub fn to_edit(&self, id: EntryId, old: &Source) -> Result<Edit, LineError> {
        let (factor, value) = stored(&self.factor, old.parameter("a"))?;
        if value.is_zero() {
            return Err(LineError::Zero);
        }
        if old.template() == Some(Template::Identity) {
            let new = if value.is_one() {
                old.clone()
            } else {
                Template::Ratio.source(&[("a".into(), factor)])
            };
            return Ok(Edit::set_function(id, &new));
        }
        let mut parameters = old.parameters.clone();
        for (name, text) in &mut parameters {
            match &self.offset {
                Some(offset) if name == "b" => *text = stored(offset, Some(text))?.0,
                _ => text.clone_from(&factor),
            }
        }
        let new = Source {
            parameters,
            ..old.clone()
        };
        Ok(Edit::set_function(id, &new))
    }
}

/// A typed number in the registry's formula language, which `π/180` and `0,5` are not, and its value.
fn stored(typed: &str, old: Option<&str>) -> Result<(SmolStr, Number), LineError> {
    let text = typed.trim();
    let value = match (constant(text), read_number(text, DecimalSign::Unknown)) {
        _ if text.is_empty() => return Err(LineError::Empty),
        (Ok(value), _) if old == Some(typed) => return Ok((typed.into(), value)),
        (Ok(value), _) if !invites_misreading(text) || !value.is_exact() => {
            return Ok((text.into(), value));
        }
        (Ok(value), _) | (_, Ok(value)) => value,
        (_, Err(error)) if text.contains(',') => {
            return Err(LineError::Unreadable(error.to_string()));
        }
        (Err(error), _) => return Err(LineError::Unreadable(error.to_string())),
    };
    let text = value
        .formula_text()
        .ok_or_else(|| LineError::Unreadable("this number has no exact form".into()))?;
    Ok((text.into(), value))
}

/// The function of a conversion or cast that has yet to be given one. No result can rest on it.
pub fn blank_function() -> Source {
    Template::Ratio.source(&[("a".into(), SmolStr::default())])
}

/// What the other entries imply between the scales of a conversion or cast.
pub fn implied_function(converter: &Converter, entry: &Entry) -> Option<Source> {
    let registry = converter.registry();
    let [from, to] = [Field::From, Field::To].map(|end| registry.follow(entry, end));
    let mut aspects: Vec<_> = [Field::Aspect, Field::FromAspect, Field::ToAspect]
        .into_iter()
        .filter_map(|field| registry.follow(entry, field))
        .collect();
    if entry.link(Field::Aspect).is_none() {
        aspects.extend(converter.network().own_aspects(from?));
    }
    Source::of_line(&line_between(converter, [from?, to?], &aspects)?)
}

/// The line from one scale to another, by a route in either direction.
pub fn line_between(
    converter: &Converter,
    scales: [EntryId; 2],
    aspects: &[EntryId],
) -> Option<Affine> {
    let [from, to] = scales.map(Unit::of);
    let line = |from, to| converter.plan_between(from, to, aspects)?.line();
    line(&from, &to).or_else(|| line(&to, &from)?.inverse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_stored_as_typed_or_else_as_the_formula_language_has_it() {
        for (typed, due) in [
            ("0.3048*3", "0.3048*3"),
            (" 1/3 ", "1/3"),
            ("π/180", "number.pi/180"),
            ("0,5", "0.5"),
            ("2.5×10⁻³", "0.0025"),
        ] {
            assert_eq!(stored(typed, None).map(|(text, _)| text), Ok(due.into()));
        }
        for typed in ["", "1,234", "3 ft", "1/0"] {
            assert!(stored(typed, None).is_err(), "{typed}");
        }
    }
}
