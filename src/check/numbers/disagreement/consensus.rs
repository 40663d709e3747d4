//! A quick guess at which claims are wrong, in floating point, for the exact search to start from.
//!
//! Sizes spread from one vertex. Each further vertex takes the size that most of its placed
//! neighbours give it, and the one with the clearest majority goes first, so that a wrong claim is
//! usually outvoted before anything is built on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::claim::{Claim, Ground};
use super::graph::Graph;
use crate::sorting::Arrange;

/// The most sizes that are counted for one vertex.
const MAX_CANDIDATES: usize = 8;
/// What floating point may lose along a route.
const NOISE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Size {
    logarithm: f64,
    /// What rounded factors on the way here could explain.
    allowance: f64,
}

/// The sizes that a vertex has been given, with the weight behind each, the weightiest first.
#[derive(Clone, Default)]
struct SizeVotes(Vec<(Size, usize)>);

/// For each claim of a connected graph, whether it differs from the sizes that most claims give.
pub fn outvoted(graph: &Graph<'_>) -> Vec<bool> {
    let mut sizes = vec![None; graph.vertex_count()];
    let mut ballots = vec![SizeVotes::default(); graph.vertex_count()];
    let mut outvoted = vec![false; graph.claims.len()];
    let root = (0..sizes.len()).max_by_key(|&vertex| graph.claims_at(vertex).len());
    let mut pending = BinaryHeap::from_iter(root.map(|root| (0, Reverse(root))));
    while let Some((margin, Reverse(vertex))) = pending.pop() {
        if sizes[vertex].is_some() || margin != ballots[vertex].margin() {
            continue;
        }
        let size = ballots[vertex].winner();
        sizes[vertex] = Some(size);
        for &index in graph.claims_at(vertex) {
            let (claim, other) = (graph.claims[index], graph.other_end(index, vertex));
            let implied = size.across(claim, graph.starts_at(index, vertex));
            match sizes[other] {
                Some(placed) => {
                    outvoted[index] =
                        claim.ground != Ground::Definition && !implied.agrees_with(placed);
                }
                None => {
                    ballots[other].add(implied, claim.weight());
                    pending.push((ballots[other].margin(), Reverse(other)));
                }
            }
        }
    }
    outvoted
}

impl Size {
    fn across(self, claim: &Claim, is_forwards: bool) -> Self {
        let step = claim.line.factor.to_f64().abs().ln();
        Self {
            logarithm: self.logarithm + if is_forwards { -step } else { step },
            allowance: self.allowance + claim.allowance,
        }
    }

    fn agrees_with(self, other: Self) -> bool {
        (self.logarithm - other.logarithm).abs() <= self.allowance + other.allowance + NOISE
    }
}

impl SizeVotes {
    fn add(&mut self, size: Size, weight: usize) {
        match self.0.iter_mut().find(|(own, _)| own.agrees_with(size)) {
            Some((_, total)) => *total += weight,
            None => self.0.push((size, weight)),
        }
        self.0.arrange_by_key(|(_, weight)| Reverse(*weight));
        self.0.truncate(MAX_CANDIDATES);
    }

    fn margin(&self) -> usize {
        let weight = |rank: usize| self.0.get(rank).map_or(0, |(_, weight)| *weight);
        weight(0) - weight(1)
    }

    fn winner(&self) -> Size {
        let origin = Size {
            logarithm: 0.0,
            allowance: 0.0,
        };
        self.0.first().map_or(origin, |(size, _)| *size)
    }
}
