//! Converting, casting and calculating.

use std::fmt;

use super::{Contribution, Converted, Error, Registry, Request};
use crate::convert::present::{self, BudgetRow, UncertaintyBudget};
use crate::convert::{self, Answer, CodedUnit, Refusal};
use crate::number::{Number, Style};

/// A route that has been found once, for any number of values.
#[derive(Clone)]
pub struct Plan {
    registry: Registry,
    request: Request,
    route: convert::Plan,
    cautions: Vec<String>,
}

/// A unit as other software writes it, in each spelling that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spellings {
    /// Such as `km.h-1`.
    pub ucum: Option<String>,
    /// Such as `\kilo\metre\hour\tothe{-1}`.
    pub dsi: Option<String>,
    /// The unit's address in the SI Reference Point.
    pub uri: Option<String>,
}

impl Registry {
    /// Converts a value between two unit expressions, in default mode.
    ///
    /// # Errors
    /// If a text cannot be read, or the registry does not allow the conversion.
    pub fn convert(
        &self,
        value: &str,
        from: &str,
        to: &str,
        aspect: Option<&str>,
    ) -> Result<Converted, Error> {
        let request = Request::new(from, to).aspect(aspect.unwrap_or_default());
        self.answered(self.version.converter.answer(&request.with_value(value)))
    }

    /// Converts a value where the aspect may change, to `to_aspect` if that is given.
    ///
    /// # Errors
    /// If a text cannot be read, or the registry does not allow the cast.
    pub fn cast(
        &self,
        value: &str,
        from: &str,
        to: &str,
        aspect: Option<&str>,
        to_aspect: Option<&str>,
    ) -> Result<Converted, Error> {
        let request = Request::new(from, to)
            .aspect(aspect.unwrap_or_default())
            .cast(to_aspect);
        self.answered(self.version.converter.answer(&request.with_value(value)))
    }

    /// Calculates a line such as `side = 2.0 ± 0.1 m; side * side to cm²`.
    ///
    /// # Errors
    /// If the line cannot be read, or the registry does not allow one of its operations.
    pub fn evaluate(&self, line: &str) -> Result<Converted, Error> {
        self.answered(self.version.converter.evaluate(line, None))
    }

    /// Finds the route for a request, so that many values can take it.
    ///
    /// # Errors
    /// If a text cannot be read, or there is no one route for all values. Offers are for the value 1.
    pub fn plan(&self, request: &Request) -> Result<Plan, Error> {
        let route = self.version.converter.plan(&request.with_value(""));
        let route = route.map_err(|refusal| self.refused(&refusal))?;
        Ok(Plan {
            registry: self.clone(),
            request: request.clone(),
            cautions: self.cautions(&route),
            route,
        })
    }

    /// A unit expression in UCUM, in D-SI and as a URI.
    ///
    /// # Errors
    /// If the text is not a unit, or may stand for several.
    pub fn spellings(&self, unit: &str) -> Result<Spellings, Error> {
        let converter = &self.version.converter;
        let unit = converter
            .only_unit(unit)
            .map_err(|refusal| self.refused(&refusal))?;
        let CodedUnit { ucum, dsi, uri } = CodedUnit::of(converter.reader(), &unit);
        Ok(Spellings { ucum, dsi, uri })
    }

    pub(super) fn converted(&self, answer: &Answer) -> Converted {
        self.with_cautions(answer, &self.cautions(&answer.plan))
    }

    fn answered(&self, result: Result<Answer, Refusal>) -> Result<Converted, Error> {
        let answer = result.map_err(|refusal| self.refused(&refusal))?;
        Ok(self.converted(&answer))
    }

    /// The built-in registry is known to have no errors.
    fn cautions(&self, route: &convert::Plan) -> Vec<String> {
        let found = self.root.iter().flat_map(|_| self.version.cautions(route));
        found.map(|note| note.text).chain(self.reminder()).collect()
    }

    fn with_cautions(&self, answer: &Answer, cautions: &[String]) -> Converted {
        let (reader, token, style) = (
            self.version.converter.reader(),
            &answer.token,
            Style::default(),
        );
        let text = |number: &Number| number.render(style).text;
        let contribution = |row: BudgetRow| Contribution {
            sensitivity: text(&row.sensitivity),
            uncertainty: text(&row.contribution),
            input: row.input,
        };
        let rows = UncertaintyBudget::of(reader, answer)
            .into_iter()
            .flat_map(|budget| budget.rows);
        let notes = present::notes(reader, &answer.plan)
            .into_iter()
            .map(|note| note.text);
        Converted {
            value: token.render(style).text,
            exact: token.exact_form(),
            uncertainty: token.uncertainty().combined().as_ref().map(text),
            budget: rows.map(contribution).collect(),
            mixed: answer.in_several_units(style, str::to_owned),
            unit: answer.unit.clone(),
            notes: notes.chain(cautions.iter().cloned()).collect(),
        }
    }
}

impl Plan {
    /// The result for one value, such as `72` or `20.0 ± 0.5`.
    ///
    /// # Errors
    /// If the value cannot be read, or lies outside what the route is defined for.
    pub fn apply(&self, value: &str) -> Result<Converted, Error> {
        let (registry, request) = (&self.registry, self.request.with_value(value));
        let answer = registry.version.converter.apply(&self.route, &request);
        let answer = answer.map_err(|refusal| registry.refused(&refusal))?;
        Ok(registry.with_cautions(&answer, &self.cautions))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("request", &self.request)
            .finish_non_exhaustive()
    }
}
