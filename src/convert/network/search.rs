//! Chains of conversions under one aspect, shortest first.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Network;
use crate::convert::unit::Multiple;
use crate::formula::{Affine, FormulaError, Function, Shape};
use crate::model::{EntryId, Mapping, Registry};

/// One step from a scale to another.
#[derive(Clone, Debug)]
pub struct Hop {
    pub from: EntryId,
    pub to: EntryId,
    /// None for a step that follows from prefixes.
    pub entry: Option<EntryId>,
    pub function: Function,
}

/// A breadth-first search. It yields each scale once, by the shortest chain, in a fixed order.
pub struct Search<'a> {
    network: &'a Network,
    aspect: Option<EntryId>,
    reached: Vec<Reached>,
    /// How many of them have had their ways on queued. A hub's are not queued until they are needed.
    expanded: usize,
    pending: VecDeque<Lead<'a>>,
    work: usize,
    seen: FxHashSet<(EntryId, History)>,
    yielded: FxHashSet<EntryId>,
}

/// The last hop of a chain, and the position in the search of the chain before it.
pub struct Arrival {
    pub hop: Hop,
    pub after: usize,
}

struct Reached {
    scale: EntryId,
    history: History,
    arrival: Option<Arrival>,
}

/// A way on that has yet to be followed. `after` is an index into what was reached.
enum Lead<'a> {
    Start(EntryId),
    Entry {
        after: usize,
        mapping: &'a Mapping,
    },
    Prefix {
        after: usize,
        from: EntryId,
        step: &'a Multiple,
    },
}

/// What a chain has been through, which limits where it may go on to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct History {
    has_offset: bool,
    has_difference: bool,
    has_wrapped: bool,
}

impl Hop {
    pub fn along<'r>(registry: &'r Registry, mapping: &Mapping) -> Result<Self, &'r FormulaError> {
        let function = registry[mapping.id].function()?.clone();
        Ok(Self {
            from: mapping.from,
            to: mapping.to,
            entry: Some(mapping.id),
            function,
        })
    }
}

impl<'a> Search<'a> {
    pub(super) fn new(network: &'a Network, from: EntryId, aspect: Option<EntryId>) -> Self {
        Self {
            network,
            aspect,
            reached: Vec::new(),
            expanded: 0,
            work: 0,
            pending: VecDeque::from([Lead::Start(from)]),
            seen: FxHashSet::default(),
            yielded: FxHashSet::default(),
        }
    }

    /// The chain to the scale that was yielded last.
    pub fn hops(&self) -> Vec<Hop> {
        let mut hops = Vec::new();
        let mut arrival = self.reached.last().and_then(|last| last.arrival.as_ref());
        while let Some(Arrival { hop, after }) = arrival {
            hops.push(hop.clone());
            arrival = self.reached[*after].arrival.as_ref();
        }
        hops.reverse();
        hops
    }

    /// The shortest chain to `target`. It is the one that iterating would find, but the other ways
    /// on from the last scale but one are not looked at.
    pub fn chain_to(&mut self, target: EntryId) -> Option<Vec<Hop>> {
        while self.advance()? != target {
            let after = self.last_position();
            let from = self.reached[after].scale;
            let conversions = self.network.conversions_between(from, target, self.aspect);
            let steps = self.network.prefixes.steps(from).iter();
            let last = conversions
                .into_iter()
                .map(|mapping| Lead::Entry { after, mapping })
                .chain(
                    steps
                        .filter(|step| step.scale == target)
                        .map(|step| Lead::Prefix { after, from, step }),
                )
                .find_map(|lead| self.follow(lead));
            if let Some(last) = last {
                self.reached.push(last);
                break;
            }
        }
        Some(self.hops())
    }

    /// The position of the chain to the scale that was yielded last. The empty chain is at 0.
    pub fn last_position(&self) -> usize {
        self.reached.len().saturating_sub(1)
    }

    /// How many entries have been looked at so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Every chain that has been found, by its position.
    pub fn into_arrivals(self) -> Vec<Option<Arrival>> {
        self.reached.into_iter().map(|own| own.arrival).collect()
    }

    /// Reaches one more scale, or one again with another history.
    fn advance(&mut self) -> Option<EntryId> {
        loop {
            let Some(lead) = self.pending.pop_front() else {
                self.reached.get(self.expanded)?;
                self.add_leads(self.expanded);
                self.expanded += 1;
                continue;
            };
            if let Some(reached) = self.follow(lead)
                && self.seen.insert((reached.scale, reached.history))
            {
                return Some(self.reached.push_mut(reached).scale);
            }
        }
    }

    /// Where a lead ends, unless its function is unusable or the chain may not take it.
    fn follow(&self, lead: Lead<'a>) -> Option<Reached> {
        let (hop, after) = match lead {
            Lead::Start(scale) => {
                return Some(Reached {
                    scale,
                    history: History::start(self.network, scale),
                    arrival: None,
                });
            }
            Lead::Entry { after, mapping } => {
                (Hop::along(self.network.registry(), mapping).ok()?, after)
            }
            Lead::Prefix { after, from, step } => {
                let hop = Hop {
                    from,
                    to: step.scale,
                    entry: None,
                    function: Affine::scaling(step.factor.clone()).into(),
                };
                (hop, after)
            }
        };
        Some(Reached {
            scale: hop.to,
            history: self.reached[after].history.after(self.network, &hop)?,
            arrival: Some(Arrival { hop, after }),
        })
    }

    /// Queues the ways on from what was reached at a position.
    fn add_leads(&mut self, after: usize) {
        let Reached {
            scale: from,
            history,
            ..
        } = self.reached[after];
        if history.has_wrapped {
            return;
        }
        self.work +=
            self.network.registry().leaving(from).len() + self.network.prefixes.steps(from).len();
        for mapping in self.network.conversions_from(from, self.aspect) {
            if !self.seen.contains(&(mapping.to, history)) {
                self.pending.push_back(Lead::Entry { after, mapping });
            }
        }
        for step in self.network.prefixes.steps(from) {
            if !self.seen.contains(&(step.scale, history)) {
                self.pending.push_back(Lead::Prefix { after, from, step });
            }
        }
    }
}

impl Iterator for Search<'_> {
    type Item = EntryId;

    fn next(&mut self) -> Option<EntryId> {
        loop {
            let scale = self.advance()?;
            if self.yielded.insert(scale) {
                return Some(scale);
            }
        }
    }
}

impl History {
    fn start(network: &Network, scale: EntryId) -> Self {
        Self {
            has_difference: network.holds_differences(scale),
            ..Self::default()
        }
    }

    /// Points and differences never mix, and nothing follows a wrap.
    fn after(self, network: &Network, hop: &Hop) -> Option<Self> {
        let shape = hop.function.shape();
        let next = Self {
            has_offset: self.has_offset
                || matches!(shape, Shape::Affine(line) if !line.offset.is_zero()),
            has_difference: self.has_difference || Self::start(network, hop.to).has_difference,
            has_wrapped: matches!(shape, Shape::Wrapped { .. }),
        };
        let is_mixed = next.has_offset && next.has_difference;
        if self.has_wrapped || is_mixed {
            None
        } else {
            Some(next)
        }
    }
}

/// Whether hops that were found separately may follow one another.
pub fn is_sound(network: &Network, hops: &[Hop]) -> bool {
    let Some(first) = hops.first() else {
        return true;
    };
    let start = History::start(network, first.from);
    hops.iter()
        .try_fold(start, |history, hop| history.after(network, hop))
        .is_some()
}

/// The straight line that a chain amounts to, leaving aside a final wrap.
pub fn line_of(hops: &[Hop]) -> Option<Affine> {
    hops.iter().try_fold(Affine::identity(), |line, hop| {
        line.then(hop.function.line()?).within_limit().ok()
    })
}

/// Whether a chain only multiplies, so that it can be raised to a power.
pub fn is_plain_factor(hops: &[Hop]) -> bool {
    hops.iter()
        .all(|hop| matches!(hop.function.shape(), Shape::Affine(_)))
        && line_of(hops).is_some_and(|line| line.offset.is_zero())
}
