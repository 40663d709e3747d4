//! The conversions that changes made possible or impossible, and the results that moved in chains.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use uuid::Uuid;

use super::age::{Age, Both};
use super::chains::{Causes, ChainWalk, Deviation, Divergence, cost_of_arithmetic};
use super::change::{Change, ChangeType};
use super::consequence::{Consequence, Risk, Route, RouteEffect, Shift};
use super::reach::{self, Relay, Seeds, uuid};
use super::rules::altered_fields;
use crate::convert::Kinship;
use crate::edit::Version;
use crate::formula::Function;
use crate::model::{Field, Kind};
use crate::work::{Budget, Progress};

/// The steps that following routes may take in any registry, and the further steps for each entry.
const BUDGET: usize = 3_000_000;
const BUDGET_PER_ENTRY: usize = 100;
/// What it costs to record and word a route.
const ROUTE_COST: usize = 20;

pub struct Followed {
    pub routes: Vec<Route>,
    /// Whether the budget ran out.
    pub is_partial: bool,
}

/// Follows every route near a change, and adds what it finds to the changes on that route.
pub fn follow(versions: Both<&Version>, changes: &mut [Change], progress: &Progress) -> Followed {
    let mut starts = Starts::default();
    for (index, change) in changes.iter().enumerate() {
        if can_alter_routes(change) {
            starts.add(versions, index, change);
        }
    }
    let entries = versions.new.folder.entries().count();
    let mut tally = Tally {
        versions,
        budget: Budget::new(BUDGET + BUDGET_PER_ENTRY * entries),
        routes: Vec::new(),
        by_change: BTreeMap::new(),
        rivals: BTreeMap::new(),
    };
    while !progress.is_cancelled()
        && !tally.budget.is_spent()
        && let Some((aspect, scales)) = starts.seeds.pop_first()
    {
        let scales = reach::neighbourhood(
            versions,
            aspect,
            scales,
            &mut starts.seeds,
            &mut tally.budget,
        );
        let walk = ChainWalk {
            versions,
            causes: &starts.causes,
            changed_scales: &starts.changed_scales,
            aspect,
            among: &scales.iter().copied().collect(),
        };
        tally.follow(&walk, &scales);
    }
    for (index, routes) in tally.rivals {
        changes[index].add(Consequence::RivalsJoined(routes));
    }
    for ((index, effect), routes) in tally.by_change {
        let change = &mut changes[index];
        change.add(match effect {
            RouteEffect::Lost => Consequence::RoutesLost(routes),
            RouteEffect::Moved
                if matches!(change.change_type, ChangeType::Changed | ChangeType::Moved) =>
            {
                Consequence::ChainsMoved(routes)
            }
            RouteEffect::Moved => Consequence::Rerouted(routes),
            RouteEffect::Gained => Consequence::RoutesGained(routes),
        });
    }
    Followed {
        routes: tally.routes,
        is_partial: tally.budget.is_spent(),
    }
}

/// Whether a field of a scale or reference bears on where chains lead.
fn shapes_network(field: Field) -> bool {
    use Field as F;
    matches!(
        field,
        F::Aspects
            | F::Systematic
            | F::SystematicInSystem
            | F::ScaleType
            | F::Reference
            | F::System
            | F::Dimensions
            | F::Prefix
            | F::PrefixedRoot
            | F::PrefixedFactor
    )
}

fn can_alter_routes(change: &Change) -> bool {
    match change.change_type {
        ChangeType::Added | ChangeType::Removed => true,
        ChangeType::Changed => {
            !matches!(change.risk, Risk::Edit | Risk::Cosmetic)
                || altered_fields(change).any(shapes_network)
        }
        ChangeType::Moved => change.is_reordering() && change.kind.is_mapping(),
        ChangeType::Renamed => false,
    }
}

/// Where the changes lie.
#[derive(Default)]
struct Starts {
    causes: Both<Causes>,
    changed_scales: Both<Causes>,
    seeds: Seeds,
}

impl Starts {
    fn add(&mut self, versions: Both<&Version>, index: usize, change: &Change) {
        for (age, &id) in change.entry.present() {
            let version = versions[age];
            let registry = version.registry();
            let (aspect, scales) = match registry.mapping(id).filter(|mapping| !mapping.is_cast) {
                Some(conversion) => (conversion.from_aspect, vec![conversion.from, conversion.to]),
                None if change.kind == Kind::Scale => (None, vec![id]),
                None => (None, registry.scales_of(id).into()),
            };
            if change.kind.is_mapping() {
                // An edit explains more than a change of place, which comes later in the list.
                self.causes[age].entry(id).or_insert(index);
            } else if change.change_type == ChangeType::Changed
                && altered_fields(change).any(shapes_network)
            {
                self.changed_scales[age].extend(scales.iter().map(|&scale| (scale, index)));
            }
            let seeds = self.seeds.entry(aspect.and_then(|id| uuid(version, id)));
            let scales = scales.into_iter().filter_map(|scale| uuid(version, scale));
            seeds.or_default().extend(scales);
        }
    }
}

/// The routes that have been found to differ.
struct Tally<'a> {
    versions: Both<&'a Version>,
    budget: Budget,
    routes: Vec<Route>,
    by_change: BTreeMap<(usize, RouteEffect), Vec<Route>>,
    rivals: BTreeMap<usize, Vec<Route>>,
}

impl Tally<'_> {
    fn follow(&mut self, walk: &ChainWalk<'_>, sources: &[Uuid]) {
        let mut walked = FxHashMap::<Uuid, Vec<Divergence>>::default();
        for &source in sources {
            if self.budget.is_spent() {
                return;
            }
            // Most units lead only to their hub, and need no search of their own.
            let relays = self
                .versions
                .map(|version| reach::relay(version, source, walk.aspect));
            if let Some(Both { old, new }) = relays.zip()
                && old == new
                && let Some(onward) = walked.get(&new.to)
            {
                for divergence in onward.iter().filter(|own| own.target != source) {
                    self.record(source, walk.aspect, &relayed(&new, divergence));
                }
                continue;
            }
            let divergences = walk.divergences(source, &mut self.budget);
            for divergence in &divergences {
                self.record(source, walk.aspect, divergence);
            }
            walked.insert(source, divergences);
        }
    }

    fn record(&mut self, source: Uuid, aspect: Option<Uuid>, divergence: &Divergence) {
        let Some(route) = self.route(source, aspect, divergence) else {
            return;
        };
        let (effect, causes) = (route.effect(), &divergence.causes);
        // The change to a conversion already says what became of that conversion's own result.
        if effect == RouteEffect::Moved && divergence.is_one_hop && !causes.is_empty() {
            return;
        }
        self.budget.spend(ROUTE_COST + causes.len());
        let joins_rivals = effect == RouteEffect::Gained
            && are_rivals(
                self.versions.old,
                [source, divergence.target],
                aspect.is_some(),
            );
        for &index in causes {
            let routes = if joins_rivals {
                self.rivals.entry(index).or_default()
            } else {
                self.by_change.entry((index, effect)).or_default()
            };
            routes.push(route.clone());
        }
        self.routes.push(route);
    }

    fn route(
        &mut self,
        source: Uuid,
        aspect: Option<Uuid>,
        divergence: &Divergence,
    ) -> Option<Route> {
        let (age, shift) = match &divergence.outcome {
            Deviation::OnlyIn(age) => (*age, None),
            Deviation::Moved(lines) => {
                self.budget.spend(4 * cost_of_arithmetic(&lines.new));
                let Both { old, new } = &lines.clone().map(Function::from);
                (Age::New, Some(Shift::between(Both { old, new })?.into()))
            }
        };
        let registry = self.versions[age].registry();
        Some(Route {
            age,
            from: registry.by_uuid(source)?,
            to: registry.by_uuid(divergence.target)?,
            aspect: aspect.and_then(|uuid| registry.by_uuid(uuid)),
            shift,
        })
    }
}

fn relayed(relay: &Relay, onward: &Divergence) -> Divergence {
    Divergence {
        target: onward.target,
        outcome: match &onward.outcome {
            Deviation::OnlyIn(age) => Deviation::OnlyIn(*age),
            Deviation::Moved(lines) => {
                Deviation::Moved(Both::from_fn(|age| relay.line.then(&lines[age])))
            }
        },
        causes: onward.causes.clone(),
        is_one_hop: false,
    }
}

/// Whether a version gives two scales of one dimension aspects, and none in common, as it does the
/// hertz and the becquerel. A route under an aspect may rightly join scales of unlike dimensions.
fn are_rivals(version: &Version, scales: [Uuid; 2], is_under_aspect: bool) -> bool {
    let (registry, network) = (version.registry(), version.converter.network());
    let [Some(from), Some(to)] = scales.map(|uuid| registry.by_uuid(uuid)) else {
        return false;
    };
    let are_alike = match (registry.placement(from), registry.placement(to)) {
        (Some(from), Some(to)) => from.has_dimensions_of(to),
        _ => !is_under_aspect,
    };
    are_alike
        && registry.scale(from).and(registry.scale(to)).is_some()
        && network.kinship(from, to, None) == Kinship::Rivals
}
