//! Which scales the graph shows, and what joins each pair of them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{Finding, Report, Severity};
use crate::convert::Converter;
use crate::convert::present::aspect_suffix;
use crate::model::{EntryId, Kind, Mapping, Registry};
use crate::sorting::Arrange;

/// A frame goes through all that is drawn, so there has to be a limit. No register comes near it.
const MAX_SCALES: usize = 1500;
/// Round a scale, the neighbours' neighbours are added while there are fewer than this.
const SPARSE: usize = 16;
const MAX_STATEMENTS: usize = 6;
const MAX_DISPUTES: usize = 40;

/// What the graph is drawn round.
#[derive(Clone, Copy, PartialEq)]
pub struct Focus {
    /// A scale or an aspect.
    pub centre: EntryId,
    /// The aspect that the entries round a scale are limited to.
    pub aspect: Option<EntryId>,
    /// An entry whose disagreement is shown alone.
    pub cycle: Option<EntryId>,
}

pub struct Neighbourhood {
    pub scales: Vec<EntryId>,
    /// The gravest last, so that they are drawn on top.
    pub edges: Vec<Edge>,
    /// One entry for each disagreement among the scales round the centre, with its name.
    pub disputes: Vec<(EntryId, String)>,
    pub is_partial: bool,
}

/// Stands for everything that joins two scales, in either direction.
pub struct Edge {
    /// Positions among the scales.
    pub ends: [usize; 2],
    /// By end, whether anything leads to it.
    pub arrives: [bool; 2],
    /// The gravest first. There are none for a step that follows from a prefix.
    pub entries: Vec<EntryId>,
    /// What they say, each once.
    pub statements: Vec<String>,
    pub is_cast: bool,
    pub standing: Standing,
    /// The heading of the error, if it has one.
    pub error: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Sound,
    /// On the route that an entry with an error disagrees with.
    Witness,
    Faulty,
}

struct Surveyor<'a> {
    converter: &'a Converter,
    registry: &'a Registry,
    report: &'a Report,
    aspect: Option<EntryId>,
}

impl Focus {
    pub fn on(centre: EntryId) -> Self {
        Self {
            centre,
            aspect: None,
            cycle: None,
        }
    }
}

/// The error or warning that says that an entry's number is wrong, or else its first error.
pub fn dispute_of(report: &Report, id: EntryId) -> Option<&Finding> {
    report
        .about(id)
        .find(|own| own.disputes_a_number() || own.rule.severity == Severity::Error)
}

impl Neighbourhood {
    pub fn of(
        converter: &Converter,
        report: &Report,
        Focus {
            centre,
            aspect,
            cycle,
        }: Focus,
    ) -> Self {
        let registry = converter.registry();
        let kind = registry.get(centre).map(|entry| entry.kind());
        let surveyor = Surveyor {
            converter,
            registry,
            report,
            aspect: if kind == Some(Kind::Aspect) {
                Some(centre)
            } else {
                aspect
            },
        };
        let mut scales = match kind {
            None => Vec::new(),
            Some(Kind::Aspect) => surveyor.scales_of(centre),
            Some(_) => surveyor.round(centre),
        };
        let is_partial = scales.len() > MAX_SCALES;
        scales.truncate(MAX_SCALES);
        let findings = surveyor.disputes(&scales);
        let named = |finding: &&Finding| Some((*finding.entries.first()?, finding.title.clone()));
        let disputes = findings.iter().filter_map(named).collect();
        let mut witnesses: FxHashSet<_> = findings
            .iter()
            .flat_map(|own| &own.witnesses)
            .copied()
            .collect();

        let alone = cycle.and_then(|id| Some((registry.mapping(id)?, dispute_of(report, id)?)));
        if let Some((mapping, finding)) = alone {
            scales = surveyor.cycle(mapping, finding);
            witnesses = scales
                .iter()
                .flat_map(|&scale| registry.leaving(scale))
                .map(|own| own.id)
                .collect();
            witnesses.extend(
                scales
                    .iter()
                    .filter_map(|&scale| Some(registry.placement(scale)?.stated_by)),
            );
        } else {
            let on_routes = witnesses
                .iter()
                .flat_map(|&id| surveyor.scales_in(id))
                .collect::<BTreeSet<_>>();
            scales.extend(
                on_routes
                    .into_iter()
                    .filter(|own| !scales.contains(own))
                    .collect::<Vec<_>>(),
            );
        }
        Self {
            edges: surveyor.edges(&scales, &witnesses),
            scales,
            disputes,
            is_partial,
        }
    }
}

impl<'a> Surveyor<'a> {
    fn applies(&self, mapping: &Mapping) -> bool {
        self.aspect.is_none()
            || mapping.is_general()
            || [mapping.from_aspect, mapping.to_aspect].contains(&self.aspect)
    }

    fn mappings_at(&self, id: EntryId) -> impl Iterator<Item = &'a Mapping> {
        self.registry
            .mappings_at(id)
            .filter(|mapping| self.applies(mapping))
    }

    fn neighbours(&self, scale: EntryId) -> BTreeSet<EntryId> {
        let ends = self.mappings_at(scale).flat_map(|own| [own.from, own.to]);
        ends.chain(self.converter.network().prefixes.neighbours(scale))
            .filter(|&end| end != scale)
            .collect()
    }

    fn scales_of(&self, aspect: EntryId) -> Vec<EntryId> {
        let expressing = self
            .registry
            .scales()
            .map(|(id, _)| id)
            .filter(|&id| self.converter.network().is_known_to_express(id, aspect));
        let ends = self
            .registry
            .mappings_at(aspect)
            .flat_map(|own| [own.from, own.to]);
        ends.chain(expressing)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    fn round(&self, centre: EntryId) -> Vec<EntryId> {
        let near = self.neighbours(centre);
        let mut all = near.clone();
        for &scale in near.iter().take_while(|_| near.len() < SPARSE) {
            let further = &all | &self.neighbours(scale);
            if further.len() < SPARSE {
                all = further;
            }
        }
        all.remove(&centre);
        [centre].into_iter().chain(all).collect()
    }

    fn disputes(&self, scales: &[EntryId]) -> Vec<&'a Finding> {
        let (shown, mut seen): (FxHashSet<_>, _) = (scales.iter().collect(), FxHashSet::default());
        let leaving = scales
            .iter()
            .flat_map(|&scale| self.registry.leaving(scale));
        let inside = leaving.filter(|own| self.applies(own) && shown.contains(&own.to));
        inside
            .filter_map(|own| dispute_of(self.report, own.id))
            .filter(|own| seen.insert(own.key()))
            .take(MAX_DISPUTES)
            .collect()
    }

    fn scales_in(&self, id: EntryId) -> Vec<EntryId> {
        match self.registry.mapping(id) {
            Some(mapping) => vec![mapping.from, mapping.to],
            None => self.registry.main_scale(id).into_iter().collect(),
        }
    }

    /// In order round the cycle. A number that a definition contradicts has no witnesses, so the
    /// shortest other way between its scales is shown, if there is one.
    fn cycle(&self, mapping: &Mapping, finding: &Finding) -> Vec<EntryId> {
        let witnessed: BTreeSet<_> = finding
            .witnesses
            .iter()
            .flat_map(|&id| self.scales_in(id))
            .collect();
        let is_allowed = |scale: &EntryId| {
            witnessed.is_empty() || witnessed.contains(scale) || *scale == mapping.to
        };
        let (mut before, mut pending) = (
            FxHashMap::from_iter([(mapping.from, mapping.from)]),
            VecDeque::from([mapping.from]),
        );
        while let Some(scale) = pending
            .pop_front()
            .filter(|_| !before.contains_key(&mapping.to) && before.len() < MAX_SCALES)
        {
            for next in self.neighbours(scale).into_iter().filter(is_allowed) {
                if (scale, next) != (mapping.from, mapping.to) && !before.contains_key(&next) {
                    before.insert(next, scale);
                    pending.push_back(next);
                }
            }
        }
        let step_back = |scale: &EntryId| {
            (*scale != mapping.from).then(|| before.get(scale).copied().unwrap_or(mapping.from))
        };
        let mut scales: Vec<_> = std::iter::successors(Some(mapping.to), step_back).collect();
        scales.reverse();
        scales.extend(
            witnessed
                .into_iter()
                .filter(|own| !scales.contains(own))
                .collect::<Vec<_>>(),
        );
        scales
    }

    fn edges(&self, scales: &[EntryId], witnesses: &FxHashSet<EntryId>) -> Vec<Edge> {
        let positions: FxHashMap<_, _> = scales.iter().copied().zip(0..).collect();
        let mut pairs = BTreeMap::<[usize; 2], Vec<&Mapping>>::new();
        for (own, &scale) in scales.iter().enumerate() {
            let pair = |other| {
                positions
                    .get(&other)
                    .filter(|&&other| other != own)
                    .map(|&other| [own.min(other), own.max(other)])
            };
            for mapping in self
                .registry
                .leaving(scale)
                .iter()
                .filter(|mapping| self.applies(mapping))
            {
                pair(mapping.to)
                    .into_iter()
                    .for_each(|pair| pairs.entry(pair).or_default().push(mapping));
            }
            for pair in self
                .converter
                .network()
                .prefixes
                .neighbours(scale)
                .filter_map(pair)
            {
                pairs.entry(pair).or_default();
            }
        }
        let mut edges: Vec<_> = pairs
            .into_iter()
            .map(|(ends, mappings)| {
                self.edge(ends, ends.map(|end| scales[end]), mappings, witnesses)
            })
            .collect();
        edges.arrange_by_key(|edge| edge.standing);
        edges
    }

    fn edge(
        &self,
        ends: [usize; 2],
        scales: [EntryId; 2],
        mut mappings: Vec<&Mapping>,
        witnesses: &FxHashSet<EntryId>,
    ) -> Edge {
        let registry = self.registry;
        mappings.arrange_by_key(|own| {
            (
                dispute_of(self.report, own.id).is_none(),
                own.is_cast,
                own.from != registry.quieter_end(own),
            )
        });
        let error = mappings
            .first()
            .and_then(|own| dispute_of(self.report, own.id));
        let mut statements = Vec::new();
        for own in &mappings {
            let cast = if own.is_cast {
                format!(", cast to{}", aspect_suffix(registry, own.to_aspect))
            } else {
                String::new()
            };
            let statement = registry.statement(own.id) + &cast;
            if statements.len() < MAX_STATEMENTS && !statements.contains(&statement) {
                statements.push(statement);
            }
        }
        let prefixes = &self.converter.network().prefixes;
        let [own, other] = if prefixes
            .root(scales[1])
            .is_some_and(|root| root.scale == scales[0])
        {
            [scales[1], scales[0]]
        } else {
            scales
        };
        let step = prefixes.steps(own).iter().find(|step| step.scale == other);
        if let Some(step) = step.filter(|_| mappings.is_empty()) {
            statements.push(format!(
                "1 {} = {} {}",
                registry.short_name(own),
                step.factor.concise(),
                registry.short_name(other)
            ));
        }
        let is_placed_by_a_witness = |&scale: &EntryId| {
            step.is_some()
                && registry
                    .placement(scale)
                    .is_some_and(|own| witnesses.contains(&own.stated_by))
        };
        let is_witness =
            mappings.iter().any(|own| witnesses.contains(&own.id)) || is_placed_by_a_witness(&own);
        Edge {
            ends,
            arrives: scales.map(|end| step.is_some() || mappings.iter().any(|own| own.to == end)),
            entries: mappings.iter().map(|own| own.id).collect(),
            statements,
            is_cast: step.is_none() && mappings.iter().all(|own| own.is_cast),
            standing: if error.is_some() {
                Standing::Faulty
            } else if is_witness {
                Standing::Witness
            } else {
                Standing::Sound
            },
            error: error.map(|finding| finding.rule.heading),
        }
    }
}
