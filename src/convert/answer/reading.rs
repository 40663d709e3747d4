//! One way to take what was typed, and what comes of it.

use super::marks;
use super::mixed::GreaterUnit;
use super::outcome::{Answer, Cause, Refusal};
use crate::convert::calculate::Calculation;
use crate::convert::note::Note;
use crate::convert::read::{self, LookupError, Reader};
use crate::convert::request::{Intent, Mode, Request, Side};
use crate::convert::route::{self, Goal, Plan, RouteError};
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
}

/// The quantity that is to be converted.
#[derive(Clone)]
pub struct Given {
    /// A fault in the value counts only once the units have been found to fit.
    pub token: Result<Token, Refusal>,
    pub unit: Unit,
    pub aspect: Option<EntryId>,
    pub calculation: Option<Calculation>,
    /// The steps and notes of the calculation.
    pub working: Plan,
    pub unknown_word: Option<LookupError>,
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
    pub fn new(token: Result<Token, Refusal>, unit: Unit) -> Self {
        Self {
            token,
            aspect: unit.own_aspect(),
            unit,
            calculation: None,
            working: Plan::default(),
            unknown_word: None,
            is_tolerance: false,
            is_value_in_doubt: false,
            is_unit_in_doubt: false,
        }
    }

    pub fn has_pi(&self) -> bool {
        self.token.as_ref().is_ok_and(Token::has_pi)
    }

    /// A text that has only this reading.
    pub fn text(&self, reader: &Reader) -> String {
        let operand = || Calculation::Operand {
            token: self.token.clone().unwrap_or(Token::Fill),
            unit: self.unit.clone(),
        };
        let sign = if self.is_tolerance { "±" } else { "" };
        format!(
            "{sign}{}",
            self.calculation
                .clone()
                .unwrap_or_else(operand)
                .text(reader)
        )
    }
}

impl Reading {
    pub fn without_target(given: Given, framing: Framing) -> Self {
        Self {
            target: given.unit.clone(),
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
        if self.given.calculation.is_none() && hides_angle(reader, &goal, &plan) {
            return Err(RouteError::DifferentAngles(goal.ends()).into());
        }
        let is_narrow = |note: &Note| match note {
            Note::NotExpressed { aspect, .. } => registry.wider_aspect(*aspect).is_some(),
            _ => false,
        };
        if plan.notes.iter().any(is_narrow) {
            return Err(goal.no_route().into());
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
        let (registry, input) = (reader.registry(), self.given.token.clone()?);
        let token = if self.has_target {
            route::apply_with_factors(registry, &plan, &input)?
        } else {
            input.clone()
        };
        plan.notes
            .add_all(read::range_warning(registry, &input, &plan.source));
        // A sum of kelvins may be a difference, and then may be negative.
        if self.given.calculation.is_none() || self.given.aspect.is_some() {
            plan.notes
                .add_all(route::below_zero(reader.network(), &plan, &input));
        }
        let is_uncertain = |token: &Token| token.uncertainty().has_typed_input();
        let operands = self
            .given
            .calculation
            .iter()
            .flat_map(Calculation::operands);
        if matches!(token, Token::Time(_) | Token::Text(_))
            && (is_uncertain(&input) || operands.map(|(own, _)| own).any(is_uncertain))
        {
            plan.notes.add(Note::UncertaintyDropped);
        }
        let mut whole = self.given.working.clone();
        (whole.source, whole.target, whole.aspect) =
            (plan.source.clone(), plan.target.clone(), plan.aspect);
        whole.append(plan);
        Ok(Answer {
            greater: self.greater.clone(),
            is_tolerance: self.given.is_tolerance,
            ..Answer::new(reader, token, whole)
        })
    }

    /// The aspect that the request or the source gives the source.
    pub fn source_aspect(&self) -> Option<EntryId> {
        self.framing.aspect.or(self.given.aspect)
    }

    /// An aspect such as gauge pressure, if a qualifier gives it to one side and the other is
    /// silent.
    pub fn half_stated_aspect(&self, registry: &Registry) -> Option<EntryId> {
        let (term, aspect) = match (
            self.given.aspect,
            self.target.own_aspect(),
            self.framing.aspect,
        ) {
            (Some(aspect), None, None) => (self.given.unit.lone_term()?, aspect),
            (None, Some(aspect), None)
                if !marks::has_mark_of(registry, &self.given.unit, aspect) =>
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
            agreed(self.framing.aspect, self.given.aspect)?,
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
            source: &self.given.unit,
            target: &self.target,
            aspect,
            to_aspect,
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

/// A calculation may lose an angle to become a torque or work, but a stiffness in N·m/° is neither.
fn hides_angle(reader: &Reader, goal: &Goal<'_>, plan: &Plan) -> bool {
    let is_restricted = |scale| reader.network().families.is_restricted(scale);
    goal.action == Intent::Convert
        && plan
            .notes
            .iter()
            .any(|note| matches!(note, Note::AngleDropped(_)))
        && goal.source.single_scale().is_none()
        && goal.target.single_scale().is_some_and(is_restricted)
}
