//! Proving from nearby routes alone that a dissenting claim is the one at fault.
//!
//! To believe a dissenting claim, one has to give up something on every sound route between its
//! ends. If such routes weigh more than the claim, and no other dissent needs them, that is never
//! the lighter explanation.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use crate::sorting::Arrange;

/// The most claims that the search for one route looks at.
const SEARCHED: usize = 200;

/// Two vertices, the lesser first.
type VertexPair = [usize; 2];

/// Those of `wrong`, which is in rising order, that are outweighed.
pub fn outweighed(graph: &Graph<'_>, wrong: &[usize]) -> FxHashSet<usize> {
    let (mut sound, mut dissenting) = (
        FxHashMap::<_, usize>::default(),
        BTreeMap::<_, Vec<_>>::new(),
    );
    for (index, claim) in graph.claims.iter().enumerate() {
        if wrong.binary_search(&index).is_ok() {
            dissenting.entry(graph.link(index)).or_default().push(index);
        } else {
            *sound.entry(graph.link(index)).or_default() += claim.weight();
        }
    }
    dissenting.retain(|&pair, claims| {
        let weight = claims.iter().map(|&own| graph.claims[own].weight()).sum();
        use_up(graph, &mut sound, pair, weight)
    });
    dissenting.retain(|&pair, _| route(graph, &sound, pair).is_some());
    dissenting.into_values().flatten().collect()
}

/// Uses up routes of `weight` between two vertices, and says whether there were enough.
fn use_up(
    graph: &Graph<'_>,
    sound: &mut FxHashMap<VertexPair, usize>,
    ends: VertexPair,
    mut weight: usize,
) -> bool {
    while weight > 0
        && let Some(route) = route(graph, sound, ends)
    {
        let taken = route
            .iter()
            .map(|pair| sound[pair])
            .fold(weight, usize::min);
        for pair in route {
            sound.entry(pair).and_modify(|left| *left -= taken);
        }
        weight -= taken;
    }
    weight == 0
}

/// A short route by links that have weight left, from the end with fewer claims.
fn route(
    graph: &Graph<'_>,
    sound: &FxHashMap<VertexPair, usize>,
    mut ends: VertexPair,
) -> Option<Vec<VertexPair>> {
    ends.arrange_by_key(|&end| graph.claims_at(end).len());
    let [start, goal] = ends;
    if start == goal {
        return Some(Vec::new());
    }
    let pair = |a: usize, b: usize| [a.min(b), a.max(b)];
    let is_open = |a, b| sound.get(&pair(a, b)).is_some_and(|&left| left > 0);
    let mut came_from = FxHashMap::from_iter([(start, start)]);
    let (mut pending, mut left) = (VecDeque::from([start]), SEARCHED);
    while let Some(mut vertex) = pending.pop_front() {
        if is_open(vertex, goal) {
            let mut route = vec![pair(vertex, goal)];
            while vertex != start {
                route.push(pair(vertex, came_from[&vertex]));
                vertex = came_from[&vertex];
            }
            return Some(route);
        }
        for &claim in graph.claims_at(vertex).iter().take(left) {
            let next = graph.other_end(claim, vertex);
            if is_open(vertex, next) && !came_from.contains_key(&next) {
                came_from.insert(next, vertex);
                pending.push_back(next);
            }
        }
        left = left.saturating_sub(graph.claims_at(vertex).len());
    }
    None
}
