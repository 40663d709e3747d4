//! Converting and calculating with a registry. No unit is known here by name.
//!
//! A request passes through these stages. Each uses only those above it, and has its own errors.
//!
//! | Stage | Turns | Into |
//! |---|---|---|
//! | [`syntax`] | a line, or the fields of a request | one tree |
//! | [`network`] | the registry's entries | chains of conversions |
//! | [`read`] | a tree | the [`Unit`]s that it may mean |
//! | [`route`] | two units | a [`Plan`], which carries a [`Token`] |
//! | [`calculate`] | a looked-up calculation | a quantity |
//! | [`answer`] | all readings of a request | an [`Answer`], or a [`Refusal`] with offers |
//! | [`batch`] | a table, and requests for its columns | the table with more columns |
//! | [`present`] | any of these | sentences and JSON |

mod answer;
pub mod batch;
mod calculate;
mod choices;
mod coded;
mod codes;
#[cfg(test)]
mod laws;
mod network;
mod next_terms;
mod note;
pub mod present;
mod read;
mod request;
mod route;
mod select;
mod spell;
mod syntax;
#[cfg(test)]
mod tests;
mod time;
mod token;
mod uncertainty;
mod unit;

use std::sync::{Arc, OnceLock};

pub use answer::{Answer, Completion, Place, Refusal, Suggestion, Target};
pub use coded::CodedUnit;
pub use network::{Arrival, Hop, Kinship, Network, descent, line_of};
pub use read::{Meaning, Preference, RaisedWord, Reader, fold_symbol, outlines};
pub use request::{Intent, Mode, Request, Side, UnitSyntax};
pub use route::{CoherentSize, Plan, coherent_size};
pub use syntax::SyntaxError;
pub use syntax::ucum::error_in as ucum_error;
pub use token::{Token, UncertaintyStyle};
pub use unit::{Base, Origin, Prefix, Term, Unit};

use crate::model::{EntryId, Kind, Registry};
use crate::number::Number;

/// A registry, with the tables for converting. Each is built when it is first needed.
pub struct Converter {
    registry: Arc<Registry>,
    network: OnceLock<Arc<Network>>,
    reader: OnceLock<Reader>,
}

impl Converter {
    pub fn new(registry: Registry) -> Arc<Self> {
        Arc::new(Self {
            registry: Arc::new(registry),
            network: OnceLock::new(),
            reader: OnceLock::new(),
        })
    }

    /// Builds every table now, so that no later call has to wait for one.
    pub fn prepare(&self) {
        self.reader().prepare();
        self.registry.prepare();
    }

    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    pub fn network(&self) -> &Arc<Network> {
        self.network
            .get_or_init(|| Arc::new(Network::new(self.registry.clone())))
    }

    pub fn reader(&self) -> &Reader {
        self.reader
            .get_or_init(|| Reader::new(self.network().clone()))
    }

    /// Converts or casts one value.
    pub fn answer(&self, request: &Request) -> Result<Answer, Refusal> {
        answer::conversion(self.reader(), request)
    }

    /// Evaluates a line such as `1 m + 20 cm to mm`. A number equal to `fill` is a missing value.
    pub fn evaluate(&self, line: &str, fill: Option<&Number>) -> Result<Answer, Refusal> {
        answer::line(self.reader(), line, fill)
    }

    /// A line such as `72 °F to K` as the fields of a request, if it converts one value.
    pub fn request_in(&self, line: &str) -> Option<Request> {
        answer::request_in(self.reader(), line)
    }

    /// The unit that a text stands for, if it can stand for no other.
    pub fn only_unit(&self, text: &str) -> Result<Unit, Refusal> {
        answer::only_unit(self.reader(), text)
    }

    /// The plan for a request's units, which holds for every value.
    pub fn plan(&self, request: &Request) -> Result<Plan, Refusal> {
        answer::plan(self.reader(), request)
    }

    /// Carries the value of a request along the plan that was made for it.
    pub fn apply(&self, plan: &Plan, request: &Request) -> Result<Answer, Refusal> {
        answer::along(self.reader(), plan, request)
    }

    /// Every scale that the source of a request converts to, nearest first.
    pub fn targets(&self, request: &Request, settled: Option<&Plan>) -> Vec<Target> {
        answer::targets(self.reader(), request, settled)
    }

    /// What the last word of a unit expression might become.
    pub fn completions(&self, text: &str) -> Vec<Completion> {
        answer::completions(self.reader(), text)
    }

    /// The plans from a scale to the coherent unit of its dimensions and back, where they exist.
    pub fn coherent_plans(&self, scale: EntryId) -> Vec<Plan> {
        route::coherent_plans(self.reader(), scale)
    }

    /// The conversion between two units, without an aspect or else under the first of `aspects`
    /// that has one.
    pub fn plan_between(&self, from: &Unit, to: &Unit, aspects: &[EntryId]) -> Option<Plan> {
        let mut aspects = [None].into_iter().chain(aspects.iter().copied().map(Some));
        aspects.find_map(|aspect| {
            route::find(
                self.reader(),
                &route::Goal::conversion(from, to, aspect),
                Mode::Default,
            )
            .ok()
        })
    }

    /// Whether a scale is one of angles.
    pub fn is_angle(&self, scale: EntryId) -> bool {
        let radian = self.reader().radian().and_then(|unit| unit.lone_scale());
        let families = &self.network().families;
        radian.is_some_and(|radian| families.of(radian) == families.of(scale))
    }

    /// The aspects that the registry's relations give to a product for certain.
    pub fn aspects_of_product(&self, unit: &Unit) -> Vec<EntryId> {
        let mut aspects = Vec::new();
        for related in route::related_aspects(self.network(), unit) {
            if related.is_certain && !aspects.contains(&related.aspect) {
                aspects.push(related.aspect);
            }
        }
        aspects
    }

    /// The entries of some kinds that go with an aspect and belong to a system.
    pub fn select(
        &self,
        kinds: &[Kind],
        aspect: Option<&str>,
        system: Option<&str>,
    ) -> Result<Vec<EntryId>, Refusal> {
        Ok(select::entries(self, kinds, aspect, system)?)
    }

    /// A unit, with the aspects of its terms, as text that reads back as the same unit.
    pub fn spell(&self, unit: &Unit) -> String {
        spell::explicit(self.reader(), unit)
    }

    /// An aspect as text that reads back as the same aspect.
    pub fn spell_aspect(&self, aspect: EntryId) -> String {
        spell::aspect(self.reader(), aspect)
    }
}
