//! The chains from one scale in both versions, and where they part.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::age::{Age, Both};
use super::reach::uuid;
use crate::convert::{Arrival, Hop};
use crate::edit::Version;
use crate::formula::Affine;
use crate::model::EntryId;
use crate::work::Budget;

/// What reaching a scale costs, beside looking at one entry.
const STEP_COST: usize = 4;

/// The index of the change to each entry.
pub type Causes = FxHashMap<EntryId, usize>;

/// A scale that the source reaches in only one version, or with another result.
#[derive(Clone)]
pub struct Divergence {
    pub target: Uuid,
    pub outcome: Deviation,
    /// The changes that lie on the way, in either version.
    pub causes: BTreeSet<usize>,
    pub is_one_hop: bool,
}

#[derive(Clone)]
pub enum Deviation {
    OnlyIn(Age),
    Moved(Both<Affine>),
}

/// The chains from one scale in one version. They share their beginnings, and go by their
/// position in the search.
#[derive(Default)]
struct Chains {
    arrivals: Vec<Option<Arrival>>,
    /// The shortest chain to each scale.
    positions: FxHashMap<Uuid, usize>,
    /// The scales that may be converted to, nearest first, and the same as a set.
    targets: Vec<Uuid>,
    is_target: FxHashSet<Uuid>,
    uses_aspect: Vec<bool>,
    /// The longest beginning of each chain, itself included, whose last hop a change lies on.
    last_changed: Vec<Option<usize>>,
    /// Worked out when they are needed. Not every chain is a straight line.
    lines: FxHashMap<usize, Option<Affine>>,
}

/// What a walk from one scale is told.
pub struct ChainWalk<'a> {
    pub versions: Both<&'a Version>,
    pub causes: &'a Both<Causes>,
    /// The scales that were changed, or whose reference was.
    pub changed_scales: &'a Both<Causes>,
    pub aspect: Option<Uuid>,
    pub among: &'a FxHashSet<Uuid>,
}

impl ChainWalk<'_> {
    pub fn divergences(&self, source: Uuid, budget: &mut Budget) -> Vec<Divergence> {
        let mut chains = Both::from_fn(|age| self.chains(age, source, budget));
        let twins = twins(self.versions.new, &chains);
        let gained = chains
            .new
            .targets
            .iter()
            .filter(|own| !chains.old.is_target.contains(own));
        let targets: Vec<_> = chains.old.targets.iter().chain(gained).copied().collect();
        let mut divergences = Vec::new();
        for target in targets {
            let ends = Both::from_fn(|age| chains[age].end_at(target));
            // A route that needs no aspect is reported once, and not again under each aspect.
            let is_news = self.aspect.is_none()
                || ends
                    .present()
                    .any(|(age, &end)| chains[age].uses_aspect[end]);
            let outcome = match ends.zip() {
                _ if !is_news => continue,
                Some(ends) if twins[ends.new] == Some(ends.old) => continue,
                Some(ends) => {
                    let lines = Both::from_fn(|age| chains[age].line(ends[age], budget));
                    match lines.zip().filter(Both::differ) {
                        Some(lines) => Deviation::Moved(lines),
                        None => continue,
                    }
                }
                None => Deviation::OnlyIn(if ends.old.is_some() {
                    Age::Old
                } else {
                    Age::New
                }),
            };
            let causes = self.causes_on(&chains, ends, [source, target]);
            budget.spend(causes.len());
            divergences.push(Divergence {
                target,
                outcome,
                causes,
                is_one_hop: ends
                    .present()
                    .all(|(age, &end)| chains[age].before(end) == Some(0)),
            });
            if budget.is_spent() {
                break;
            }
        }
        divergences
    }

    fn chains(&self, age: Age, source: Uuid, budget: &mut Budget) -> Chains {
        let version = self.versions[age];
        let (registry, network) = (version.registry(), version.converter.network());
        let mut chains = Chains::default();
        let Some(source) = registry
            .by_uuid(source)
            .filter(|&id| registry.scale(id).is_some())
        else {
            return chains;
        };
        let aspect = self.aspect.and_then(|uuid| registry.by_uuid(uuid));
        let aspect = network.if_expressed(aspect, &[source]);
        let mut search = network.search(source, aspect);
        let mut reached = Vec::new();
        while let Some(scale) = search.next() {
            reached.push((scale, search.last_position()));
        }
        budget.spend(search.work() + STEP_COST * reached.len());
        chains.arrivals = search.into_arrivals();
        for (position, arrival) in chains.arrivals.iter().enumerate() {
            let (mut uses_aspect, mut last_changed) = (false, None);
            if let Some(Arrival { hop, after }) = arrival {
                let mapping = hop.entry.and_then(|id| registry.mapping(id));
                uses_aspect =
                    chains.uses_aspect[*after] || mapping.is_some_and(|own| !own.is_general());
                let is_changed = self.causes_of(age, hop).next().is_some();
                last_changed = is_changed
                    .then_some(position)
                    .or(chains.last_changed[*after]);
            }
            chains.uses_aspect.push(uses_aspect);
            chains.last_changed.push(last_changed);
        }
        for (scale, position) in reached {
            let Some(target) = uuid(version, scale) else {
                continue;
            };
            chains.positions.insert(target, position);
            let may_end_here =
                !chains.uses_aspect[position] || network.if_expressed(aspect, &[scale]).is_some();
            if scale != source && may_end_here && self.among.contains(&target) {
                chains.targets.push(target);
                chains.is_target.insert(target);
            }
        }
        chains
    }

    /// A hop without an entry follows from what its two scales state.
    fn causes_of(&self, age: Age, hop: &Hop) -> impl Iterator<Item = usize> {
        let causes = match hop.entry {
            Some(entry) => [self.causes[age].get(&entry), None],
            None => self.changes_to(age, [hop.from, hop.to]),
        };
        causes.into_iter().flatten().copied()
    }

    /// The changes to two scales, unless one of them came or went, which explains more.
    fn changes_to(&self, age: Age, scales: [EntryId; 2]) -> [Option<&usize>; 2] {
        let is_in_both = |&scale: &EntryId| {
            let uuid = uuid(self.versions[age], scale);
            let is_in = |age: &Age| {
                uuid.and_then(|own| self.versions[*age].registry().by_uuid(own))
                    .is_some()
            };
            Age::ALL.iter().all(is_in)
        };
        let changes = scales.map(|scale| self.changed_scales[age].get(&scale));
        if changes != [None; 2] && scales.iter().all(is_in_both) {
            changes
        } else {
            [None; 2]
        }
    }

    fn causes_on(
        &self,
        chains: &Both<Chains>,
        ends: Both<Option<usize>>,
        scales: [Uuid; 2],
    ) -> BTreeSet<usize> {
        let mut causes = BTreeSet::new();
        for (age, &end) in ends.present() {
            let mut changed = chains[age].last_changed[end];
            while let Some(Arrival { hop, after }) =
                changed.and_then(|position| chains[age].arrivals[position].as_ref())
            {
                causes.extend(self.causes_of(age, hop));
                changed = chains[age].last_changed[*after];
            }
        }
        if causes.is_empty() {
            for (age, _) in ends.present() {
                let ids = scales.map(|uuid| self.versions[age].registry().by_uuid(uuid));
                if let [Some(from), Some(to)] = ids {
                    causes.extend(self.changes_to(age, [from, to]).into_iter().flatten());
                }
            }
        }
        causes
    }
}

impl Chains {
    fn end_at(&self, target: Uuid) -> Option<usize> {
        self.is_target
            .get(&target)
            .map(|target| self.positions[target])
    }

    fn before(&self, position: usize) -> Option<usize> {
        Some(self.arrivals[position].as_ref()?.after)
    }

    fn line(&mut self, end: usize, budget: &mut Budget) -> Option<Affine> {
        let mut unknown = Vec::new();
        let mut position = end;
        let mut line = loop {
            match (self.lines.get(&position), &self.arrivals[position]) {
                (Some(known), _) => break known.clone(),
                (None, None) => break Some(Affine::identity()),
                (None, Some(Arrival { hop, after })) => {
                    unknown.push((position, hop));
                    position = *after;
                }
            }
        };
        for (position, hop) in unknown.into_iter().rev() {
            line = line.and_then(|line| line.then(hop.function.line()?).within_limit().ok());
            budget.spend(line.as_ref().map_or(1, cost_of_arithmetic));
            self.lines.insert(position, line.clone());
        }
        line
    }
}

/// Exact arithmetic takes time with the square of the digits.
pub fn cost_of_arithmetic(line: &Affine) -> usize {
    let digits = line.factor.digit_span() as usize;
    10 + digits + digits * digits / 200
}

/// For each new chain, the old one that has the same functions between the same scales.
fn twins(new_version: &Version, Both { old, new }: &Both<Chains>) -> Vec<Option<usize>> {
    let mut twins = Vec::with_capacity(new.arrivals.len());
    for arrival in &new.arrivals {
        let twin = |Arrival { hop, after }: &Arrival| {
            let position = *old.positions.get(&uuid(new_version, hop.to)?)?;
            let earlier = old.arrivals[position].as_ref()?;
            let is_same = twins[*after] == Some(earlier.after)
                && earlier.hop.function.shape() == hop.function.shape();
            is_same.then_some(position)
        };
        twins.push(arrival.as_ref().map_or(Some(0), twin));
    }
    twins
}
