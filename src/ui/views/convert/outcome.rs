//! Everything that the converter shows for one input, worked out in the background.

use std::sync::Arc;

use super::end::End;
use super::hints::{Hint, hints};
use crate::convert::present::{self, UncertaintyBudget, WordedNote, WordedRefusal, WordedStep};
use crate::convert::{Answer, CodedUnit, Plan, Reader, Refusal, Request, Target, Unit};
use crate::formula::Stacked;
use crate::ui::session::{Generation, Indexed};
use crate::ui::settings::Query;

#[derive(Clone, PartialEq)]
pub struct OutcomeKey {
    pub generation: Generation,
    pub query: Query,
    pub typing_in: Option<End>,
}

pub struct Outcome {
    pub indexed: Arc<Indexed>,
    pub query: Query,
    /// The query as fields, unless it is a calculation.
    pub request: Option<Request>,
    pub resolution: Resolution,
    /// The units of the request, where they can be read.
    pub source: Option<Unit>,
    pub target: Option<Unit>,
    pub targets: Vec<Target>,
    pub hints: Vec<Hint>,
}

pub enum Resolution {
    /// Too little has been typed to complain about.
    Incomplete,
    Answered(Box<Answered>),
    Refused(Refused),
}

pub struct Answered {
    pub answer: Answer,
    /// How the input was read.
    pub reading: Vec<Fact>,
    /// The source and the target, if either has a divisor.
    pub fractions: Option<[Stacked; 2]>,
    pub steps: Vec<WordedStep>,
    pub notes: Vec<WordedNote>,
    pub budget: Option<UncertaintyBudget>,
    pub coded_unit: CodedUnit,
}

pub struct Refused {
    pub refusal: Refusal,
    pub worded: WordedRefusal,
}

pub struct Fact {
    pub label: &'static str,
    pub text: String,
}

impl Outcome {
    pub fn new(
        indexed: Arc<Indexed>,
        OutcomeKey {
            query, typing_in, ..
        }: OutcomeKey,
    ) -> Self {
        let converter = indexed.version.converter.clone();
        let reader = converter.reader();
        let (request, resolution) = match &query {
            Query::Line(line) => (
                converter.request_in(line),
                Resolution::of(reader, converter.evaluate(line, None)),
            ),
            Query::Fields(request) if is_complete(request) => (
                Some(request.clone()),
                Resolution::of(reader, converter.answer(request)),
            ),
            Query::Fields(request) => (Some(request.clone()), Resolution::Incomplete),
        };
        let mut outcome = Self {
            indexed,
            query,
            request: request.clone(),
            resolution,
            source: None,
            target: None,
            targets: Vec::new(),
            hints: Vec::new(),
        };
        let Some(request) = request else {
            return outcome;
        };
        if let Resolution::Answered(answered) = &outcome.resolution {
            let plan = &answered.answer.plan;
            outcome.targets = converter.targets(&request, Some(plan));
            outcome.source = Some(plan.source.clone());
            outcome.target = Some(plan.target.clone());
        } else {
            outcome.targets = converter.targets(&request, None);
            // Values on other scales would be those of one reading, while the user is asked which.
            if matches!(&outcome.resolution, Resolution::Refused(refused) if refused.refusal.has_several_readings())
            {
                for target in &mut outcome.targets {
                    target.answer = None;
                }
            }
            outcome.source = reader.first_unit_in(request.syntax, &request.from);
            outcome.target = reader.first_unit_in(request.syntax, &request.to);
        }
        if let Some(end) = typing_in {
            outcome.hints = hints(&converter, &request, end, &outcome.targets);
        }
        outcome
    }

    pub fn reader(&self) -> &Reader {
        self.indexed.version.converter.reader()
    }
}

impl Resolution {
    fn of(reader: &Reader, result: Result<Answer, Refusal>) -> Self {
        match result {
            Ok(answer) => Self::Answered(Box::new(Answered {
                reading: reading(reader, &answer.plan),
                fractions: fractions(reader, &answer.plan),
                steps: present::steps(reader, &answer.plan),
                notes: present::notes(reader, &answer.plan),
                budget: UncertaintyBudget::of(reader, &answer),
                coded_unit: answer.coded_unit(reader),
                answer,
            })),
            Err(refusal) => Self::Refused(Refused {
                worded: present::refusal(reader, &refusal),
                refusal,
            }),
        }
    }
}

fn is_complete(request: &Request) -> bool {
    [&request.value, &request.from, &request.to]
        .iter()
        .all(|text| !text.trim().is_empty())
}

fn fractions(reader: &Reader, plan: &Plan) -> Option<[Stacked; 2]> {
    let ends = [&plan.source, &plan.target].map(|unit| present::fraction(reader, unit));
    ends.iter().any(|end| !end.below.is_empty()).then_some(ends)
}

fn reading(reader: &Reader, plan: &Plan) -> Vec<Fact> {
    let (registry, ends) = (reader.registry(), [&plan.source, &plan.target]);
    let mut facts = Vec::new();
    let mut add = |label, mut texts: Vec<String>| {
        texts.dedup();
        if !texts.is_empty() {
            facts.push(Fact {
                label,
                text: texts.join("  →  "),
            });
        }
    };
    if !plan.target.terms.is_empty() {
        add(
            "Read as",
            ends.map(|unit| present::unit(registry, unit)).into(),
        );
    }
    add(
        "Aspect",
        plan.aspect
            .iter()
            .map(|&aspect| registry.name(aspect))
            .collect(),
    );
    add(
        "Dimensions",
        ends.iter()
            .filter_map(|unit| present::dimensions(reader, unit))
            .collect(),
    );
    facts
}
