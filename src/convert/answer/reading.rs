//! One way to take what was typed, and what comes of it.

use super::marks;
use super::mixed::GreaterUnit;
use super::outcome::{Answer, Cause, Refusal};
use crate::convert::calculate::{self, Calculation, Quantity};
use crate::convert::note::Note;
use crate::convert::read::{self, LookupError, Reader};
use crate::convert::request::{Intent, Mode, Request, Side};
use crate::convert::route::{self, Goal, Plan};
use crate::convert::spell;
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::{EntryId, Registry};

#[derive(Clone)]
pub struct Reading {
    pub given: Given,
    /// The source's unit, if a calculation has no target.
    pub target: Unit,
    pub greater: Vec<GreaterUnit>,
    pub has_target: bool,
    pub is_target_in_doubt: bool,
    pub framing: Framing,
    /// As much of what was typed as the fields of a request can hold.
    pub typed: Request,
}

/// The quantity that is to be converted.
#[derive(Clone)]
pub struct Given {
    pub calculation: Calculation,
    pub quantity: Quantity,
    /// The steps and notes of the calculation.
    pub working: Plan,
    pub unknown_word: Option<LookupError>,
    /// Whether it is one value in one unit, as it was typed.
    pub is_literal: bool,
    pub is_tolerance: bool,
    pub is_value_in_doubt: bool,
    pub is_unit_in_doubt: bool,
}

/// What a request says beside its units.
#[derive(Clone, Copy)]
pub struct Framing {
    pub action: Intent,
    pub aspect: Option<EntryId>,
    pub to_aspect: Option<EntryId>,
    pub mode: Mode,
}

impl Framing {
    pub fn of(reader: &Reader, request: &Request) -> Result<Self, LookupError> {
        let (aspect, to_aspect) = (
            reader.aspect(&request.aspect)?,
            reader.aspect(&request.to_aspect)?,
        );
        let to_aspect = to_aspect.filter(|_| request.action == Intent::Cast);
        Ok(Self {
            action: request.action,
            aspect,
            to_aspect,
            mode: request.mode,
        })
    }
}

impl Given {
    pub fn new(reader: &Reader, calculation: Calculation) -> Result<Self, Refusal> {
        let result = calculate::evaluate(reader, &calculation)?;
        let mut given = Self {
            calculation,
            quantity: result.quantity,
            working: Plan {
                steps: result.steps,
                notes: result.notes,
                ..Plan::default()
            },
            unknown_word: None,
            is_literal: false,
            is_tolerance: false,
            is_value_in_doubt: false,
            is_unit_in_doubt: false,
        };
        if given.is_product() {
            let related = route::related_aspects(reader.network(), &given.quantity.unit);
            let suggested = related.iter().map(|related| Note::SuggestedAspect {
                aspect: related.aspect,
                relation: related.relation,
            });
            given.working.notes.add_all(suggested);
        }
        Ok(given)
    }

    /// Takes another reading of the calculation, which was therefore in doubt.
    pub fn replace(&mut self, reader: &Reader, calculation: Calculation) -> Result<(), Refusal> {
        self.quantity = calculate::evaluate(reader, &calculation)?.quantity;
        self.calculation = calculation;
        (self.is_value_in_doubt, self.is_unit_in_doubt) = (true, true);
        Ok(())
    }

    /// Whether arithmetic made its unit, which was not typed as such.
    pub fn is_product(&self) -> bool {
        let is_result = |unit: &&Unit| unit.terms == self.quantity.unit.terms;
        !self.calculation.units().iter().any(is_result)
    }

    /// A text that has only this reading.
    pub fn text(&self, reader: &Reader) -> String {
        let sign = if self.is_tolerance { "±" } else { "" };
        format!("{sign}{}", self.calculation.text(reader))
    }
}

impl Reading {
    pub fn without_target(given: Given, framing: Framing, typed: Request) -> Self {
        Self {
            typed,
            target: given.quantity.unit.clone(),
            given,
            greater: Vec::new(),
            has_target: false,
            is_target_in_doubt: false,
            framing,
        }
    }

    pub fn answer(&self, reader: &Reader) -> Result<Answer, Refusal> {
        self.carry(reader, self.plan(reader)?)
    }

    pub fn plan(&self, reader: &Reader) -> Result<Plan, Refusal> {
        let goal = self.goal()?;
        if !self.has_target {
            return Ok(goal.empty_plan());
        }
        let plan = route::find(reader, &goal, self.framing.mode).map_err(|error| {
            match &self.given.unknown_word {
                // On the way to a registered unit, an unknown word is a slip and not a thing
                // counted.
                Some(unknown) => Refusal::of_text(Side::Line, unknown.clone()),
                None => error.into(),
            }
        })?;
        let registry = reader.registry();
        if let Some(aspect) = marks::lost_in_product(registry, goal.source, goal.target) {
            return Err(Cause::LostInProduct(aspect).into());
        }
        if let Some(aspect) = self.half_stated_aspect(registry) {
            return Err(Cause::StatedOnOneSide(aspect).into());
        }
        if self.given.is_tolerance && !plan.is_plain_factor() {
            return Err(Cause::ToleranceNeedsValue.into());
        }
        Ok(plan)
    }

    /// Carries the value along a plan.
    pub fn carry(&self, reader: &Reader, mut plan: Plan) -> Result<Answer, Refusal> {
        let (registry, input) = (reader.registry(), &self.given.quantity.token);
        let token = self.result(reader, &plan)?;
        plan.notes
            .add_all(read::range_warning(registry, input, &plan.source));
        // A sum of kelvins may be a difference, and then may be negative.
        if self.given.is_literal || self.given.quantity.aspect.is_some() {
            plan.notes
                .add_all(route::below_zero(reader.network(), &plan, input));
        }
        let is_uncertain = |token: &Token| token.uncertainty().has_typed_input();
        let mut operands = self.given.calculation.operands().into_iter();
        if matches!(token, Token::Time(_) | Token::Text(_))
            && operands.any(|(operand, _)| is_uncertain(operand))
        {
            plan.notes.add(Note::UncertaintyDropped);
        }
        let mut whole = self.given.working.clone();
        (whole.source, whole.target, whole.aspect) =
            (plan.source.clone(), plan.target.clone(), plan.aspect);
        whole.append(plan);
        let mut answer = Answer::new(reader, token, whole).with_typed_unit(&self.typed.to);
        (answer.greater, answer.is_tolerance) = (self.greater.clone(), self.given.is_tolerance);
        Ok(answer)
    }

    fn result(&self, reader: &Reader, plan: &Plan) -> Result<Token, Refusal> {
        let (registry, given) = (reader.registry(), &self.given);
        let result = route::apply_with_factors(registry, plan, &given.quantity.token)?;
        let is_operand = matches!(given.calculation, Calculation::Operand { .. });
        if result.uncertainty().is_empty() || (is_operand && plan.line().is_some()) {
            return Ok(result);
        }
        Ok(route::with_next_terms(registry, plan, result, |shift| {
            let mut moved = given.calculation.clone();
            moved.change(&mut |token, _| {
                if let Some(token) = token {
                    *token = token.shifted(shift);
                }
            });
            Some(calculate::evaluate(reader, &moved).ok()?.quantity.token)
        })?)
    }

    /// The aspect that the request or the source gives the source.
    pub fn source_aspect(&self) -> Option<EntryId> {
        self.framing.aspect.or(self.given.quantity.aspect)
    }

    /// An aspect such as gauge pressure, if a qualifier gives it to one side and the other is
    /// silent.
    pub fn half_stated_aspect(&self, registry: &Registry) -> Option<EntryId> {
        let (term, aspect) = match (
            self.given.quantity.aspect,
            self.target.own_aspect(),
            self.framing.aspect,
        ) {
            (Some(aspect), None, None) => (self.given.quantity.unit.lone_term()?, aspect),
            (None, Some(aspect), None)
                if !marks::has_mark_of(registry, &self.given.quantity.unit, aspect) =>
            {
                (self.target.lone_term()?, aspect)
            }
            _ => return None,
        };
        let must_be_stated = marks::must_be_stated(registry, aspect);
        (must_be_stated && term.is_qualified && self.framing.action == Intent::Convert)
            .then_some(aspect)
    }

    /// A line that has only this reading, apart from any cast.
    pub fn line(&self, reader: &Reader) -> String {
        let given = self.given.text(reader);
        let target = match self.framing.aspect {
            _ if !self.has_target => return given,
            Some(aspect) if self.framing.action == Intent::Convert && self.greater.is_empty() => {
                spell::explicit(reader, &self.target.under(Some(aspect)))
            }
            _ => self.target_text(reader),
        };
        format!("{given} to {target}")
    }

    pub fn target_text(&self, reader: &Reader) -> String {
        let last = spell::explicit(reader, &self.target);
        let greater: String = self
            .greater
            .iter()
            .map(|unit| format!("{} ", unit.symbol))
            .collect();
        if last.is_empty() {
            "1".into()
        } else {
            greater + &last
        }
    }

    fn goal(&self) -> Result<Goal<'_>, Refusal> {
        let (of_source, of_target) = (
            agreed(self.framing.aspect, self.given.quantity.aspect)?,
            self.target.own_aspect(),
        );
        let (aspect, to_aspect) = match self.framing.action {
            _ if !self.has_target => (of_source, of_source),
            Intent::Convert => agreed(of_source, of_target).map(|aspect| (aspect, aspect))?,
            Intent::Cast => (
                of_source,
                self.framing.to_aspect.or(of_target).or(of_source),
            ),
        };
        Ok(Goal {
            action: self.framing.action,
            source: &self.given.quantity.unit,
            target: &self.target,
            aspect,
            to_aspect,
            is_product: self.given.is_product(),
        })
    }
}

/// The aspect that is given in either of two places.
fn agreed(first: Option<EntryId>, second: Option<EntryId>) -> Result<Option<EntryId>, Refusal> {
    match (first, second) {
        (Some(first), Some(second)) if first != second => {
            Err(Cause::TwoAspects(first, second).into())
        }
        _ => Ok(first.or(second)),
    }
}
