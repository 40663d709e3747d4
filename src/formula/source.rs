//! A function as the registry writes it: a lambda and its named parameters.

use std::sync::Arc;

use smol_str::SmolStr;

use super::misreading::invites_misreading;
use super::{Affine, FormulaError, Function, Shape, analyse, constant, parse};

/// The text of a function and of its parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    pub function: SmolStr,
    pub parameters: Vec<(SmolStr, SmolStr)>,
}

/// The functions that nearly every entry uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Template {
    Identity,
    Ratio,
    Interval,
    Bounded,
    Reciprocal,
    Table,
}

impl Template {
    pub const ALL: [Self; 6] = [
        Self::Identity,
        Self::Ratio,
        Self::Interval,
        Self::Bounded,
        Self::Reciprocal,
        Self::Table,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Identity => "Same value: y = x",
            Self::Ratio => "Factor: y = a·x",
            Self::Interval => "Factor and offset: y = a·x + b",
            Self::Bounded => "Factor, wrapped into a range",
            Self::Reciprocal => "Reciprocal: y = c/x",
            Self::Table => "Table of levels",
        }
    }

    pub fn function(self) -> &'static str {
        match self {
            Self::Identity => "lambda x: x",
            Self::Ratio => "lambda x: ml_math.ratio_convert(x,a)",
            Self::Interval => "lambda x: ml_math.interval_convert(x,a,b)",
            Self::Bounded => "lambda x: ml_math.bounded_convert(x,a,y_lb,y_ub)",
            Self::Reciprocal => "lambda x: c/x",
            Self::Table => "lambda x: ml_math.lookup(x)",
        }
    }

    /// The same function in plain Python, where that is short.
    pub fn plain_function(self) -> &'static str {
        match self {
            Self::Ratio => "lambda x: a*x",
            Self::Interval => "lambda x: a*x + b",
            _ => self.function(),
        }
    }

    /// The template with its parameters taken from `known` where it has them, and neutral
    /// otherwise.
    pub fn source(self, known: &[(SmolStr, SmolStr)]) -> Source {
        let defaults: &[(&str, &str)] = match self {
            Self::Identity | Self::Table => &[],
            Self::Ratio => &[("a", "1")],
            Self::Interval => &[("a", "1"), ("b", "0")],
            Self::Bounded => &[("a", "1"), ("y_lb", "0"), ("y_ub", "360")],
            Self::Reciprocal => &[("c", "1")],
        };
        let parameter = |&(name, default): &(&str, &str)| {
            known
                .iter()
                .find(|(other, _)| other == name)
                .cloned()
                .unwrap_or((name.into(), default.into()))
        };
        Source {
            function: self.function().into(),
            parameters: defaults.iter().map(parameter).collect(),
        }
    }
}

impl Source {
    /// The usual spelling of a straight line, if it is exact.
    pub fn of_line(line: &Affine) -> Option<Self> {
        let template = match (line.factor.is_one(), line.offset.is_zero()) {
            (true, true) => Template::Identity,
            (false, true) => Template::Ratio,
            (_, false) => Template::Interval,
        };
        let (a, b) = (line.factor.formula_text()?, line.offset.formula_text()?);
        Some(template.source(&[("a".into(), a.into()), ("b".into(), b.into())]))
    }

    pub fn compile(&self) -> Result<Function, FormulaError> {
        let body = parse::function(&self.function, &mut |name| {
            let tree = parse::expression(self.parameter(name)?, &mut |_| None);
            Some(tree.map_err(|cause| FormulaError::Parameter {
                name: name.into(),
                cause: Box::new(cause),
            }))
        })?;
        Ok(Function {
            shape: analyse::shape(&body)?,
            body: Arc::new(body),
        })
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.parameters
            .iter()
            .find(|(other, _)| other == name)
            .map(|(_, text)| text.as_str())
    }

    pub fn template(&self) -> Option<Template> {
        let is_own = |text: &str| squeezed(text) == squeezed(&self.function);
        Template::ALL
            .into_iter()
            .find(|template| is_own(template.function()) || is_own(template.plain_function()))
    }

    /// Whether two texts are spellings of one function.
    pub fn means_the_same_as(&self, other: &Self) -> bool {
        let is_shared = |(name, text): &(SmolStr, SmolStr)| {
            other.parameter(name).is_some_and(|twin| {
                twin == text || matches!((constant(text), constant(twin)), (Ok(a), Ok(b)) if a == b)
            })
        };
        if squeezed(&self.function) == squeezed(&other.function) {
            return self.parameters.len() == other.parameters.len()
                && self.parameters.iter().all(is_shared);
        }
        match (self.compile(), other.compile()) {
            (Ok(own), Ok(other)) => own.shape == other.shape && own.shape != Shape::Curve,
            _ => false,
        }
    }

    /// The parameters that the function never mentions.
    pub fn unused_parameters(&self) -> Vec<&str> {
        let words = || {
            self.function
                .split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '.'))
        };
        self.parameters
            .iter()
            .map(|(name, _)| name.as_str())
            .filter(|name| words().all(|word| word != *name))
            .collect()
    }

    /// The same function changed to be `line`, touching as little of its text as possible.
    pub fn corrected_to(&self, line: &Affine) -> Option<Self> {
        let current = self.compile().ok()?;
        let mut edited = self.clone();
        for (name, text) in &mut edited.parameters {
            match (name.as_str(), current.line()) {
                ("a", Some(old)) if old.factor != line.factor => {
                    *text = line.factor.formula_text()?.into()
                }
                ("b", Some(old)) if old.offset != line.offset => {
                    *text = line.offset.formula_text()?.into()
                }
                _ => {}
            }
        }
        match current.shape() {
            _ if edited.is_line(line) => Some(edited),
            Shape::Wrapped { .. } => None,
            _ => Self::of_line(line),
        }
    }

    /// The exact inverse. A plain factor keeps its defining expression, as `1/(…)`.
    pub fn inverse(&self) -> Option<Self> {
        match self.compile().ok()?.shape {
            Shape::Affine(line) => {
                let inverse = line.inverse().ok()?;
                self.with_factor_inverted(&inverse)
                    .or_else(|| Self::of_line(&inverse))
            }
            Shape::Reciprocal(_) | Shape::Lookup => Some(self.clone()),
            Shape::Wrapped { .. } | Shape::Curve => None,
        }
    }

    /// The plainest reciprocal of the factor's text, if that is the line `inverse`.
    fn with_factor_inverted(&self, inverse: &Affine) -> Option<Self> {
        if inverse.factor.is_one() {
            return None;
        }
        let factor = self.parameter("a")?.trim();
        let spellings = [
            factor.strip_prefix("1/").map(Into::into),
            Some(format!("1/{factor}")),
            Some(format!("1/({factor})")),
        ];
        spellings
            .into_iter()
            .flatten()
            .filter(|text| !invites_misreading(text))
            .map(|text| Template::Ratio.source(&[("a".into(), text.into())]))
            .find(|source| source.is_line(inverse))
    }

    fn is_line(&self, line: &Affine) -> bool {
        self.compile()
            .is_ok_and(|function| function.line() == Some(line))
    }
}

fn squeezed(text: &str) -> String {
    text.replace(' ', "")
}
