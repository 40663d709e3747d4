//! What the claims that hold under any aspect have to say of one aspect's own.
//!
//! Their sizes are worked out once, so that an aspect costs only as much as it has claims.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks;
use super::claim::{Claim, Vertex};
use super::graph::{Graph, Tree};
use crate::model::EntryId;

/// A connected part with no more claims than this is a witness as a whole.
const WHOLE: usize = 600;
/// In a larger one, the most vertices round each end of a claim, and the most claims at each.
const NEAR_VERTICES: usize = 8;
const NEAR_CLAIMS: usize = 12;

pub struct Backbone<'g, 'a> {
    graph: &'g Graph<'a>,
    tree: Tree<'g, 'a>,
    /// The claims of each connected part, by its root.
    parts: FxHashMap<usize, Vec<usize>>,
}

impl<'g, 'a> Backbone<'g, 'a> {
    pub fn new(graph: &'g Graph<'a>) -> Self {
        let tree = graph.tree(graph.spanning(&graph.by_trust()));
        let mut parts = FxHashMap::<_, Vec<_>>::default();
        for claim in 0..graph.claims.len() {
            let [vertex, _] = graph.link(claim);
            parts.entry(tree.root(vertex)).or_default().push(claim);
        }
        Self { graph, tree, parts }
    }

    /// If some claims agree exactly, with each other and with the sizes, this gives the entries
    /// that another route confirms.
    pub fn bears_out(&self, own: &[&Claim]) -> Option<Vec<EntryId>> {
        let mut anchors = Vec::new();
        for (vertex, (scale, model)) in self.ends(own) {
            let line = self.tree.to_root(vertex)?;
            anchors.push(Claim {
                from: scale,
                to: self.graph.vertex(self.tree.root(vertex)),
                line: line.clone(),
                entry: scale,
                ..*model
            });
        }
        let claims: Vec<_> = anchors.iter().chain(own.iter().copied()).collect();
        let graph = Graph::new(&claims);
        let tree = graph.tree(graph.spanning(&Vec::from_iter(0..claims.len())));
        if !tree.is_complete() || !(0..claims.len()).all(|claim| tree.holds_exactly(claim)) {
            return None;
        }
        let corroborated = |block: Vec<usize>| {
            blocks::corroborated(
                &block
                    .into_iter()
                    .map(|index| claims[index])
                    .collect::<Vec<_>>(),
            )
        };
        Some(
            blocks::blocks(&graph)
                .into_iter()
                .flat_map(corroborated)
                .collect(),
        )
    }

    /// The claims here that can close a cycle with `own`, or testify about one.
    pub fn witnesses(&self, own: &[&Claim]) -> impl Iterator<Item = &'a Claim> + use<'g, 'a> {
        let mut ends_by_root = BTreeMap::<_, Vec<_>>::new();
        for vertex in self.ends(own).into_keys() {
            ends_by_root
                .entry(self.tree.root(vertex))
                .or_default()
                .push(vertex);
        }
        let mut chosen = BTreeSet::<usize>::new();
        for (root, ends) in ends_by_root.iter().filter(|(_, ends)| ends.len() > 1) {
            if self.parts[root].len() <= WHOLE {
                chosen.extend(&self.parts[root]);
                continue;
            }
            for &[from, to] in ends.array_windows() {
                chosen.extend(self.tree.path_between([from, to]));
            }
            chosen.extend(ends.iter().flat_map(|&end| self.near(end)));
        }
        let graph = self.graph;
        chosen.into_iter().map(move |claim| graph.claims[claim])
    }

    /// The vertices here at which some claims end, each with its scale and one such claim.
    fn ends<'c>(&self, own: &[&'c Claim]) -> BTreeMap<usize, (EntryId, &'c Claim)> {
        let mut ends = BTreeMap::new();
        for &claim in own {
            for scale in claim.ends().into_iter().filter_map(Vertex::scale) {
                let vertex = self.graph.number(Vertex::Scale(scale));
                ends.extend(vertex.map(|vertex| (vertex, (scale, claim))));
            }
        }
        ends
    }

    fn near(&self, start: usize) -> Vec<usize> {
        let (mut pending, mut seen) = (VecDeque::from([start]), FxHashSet::default());
        let mut claims = Vec::new();
        while seen.len() < NEAR_VERTICES
            && let Some(vertex) = pending.pop_front()
        {
            if seen.insert(vertex) {
                for &claim in self.graph.claims_at(vertex).iter().take(NEAR_CLAIMS) {
                    claims.push(claim);
                    pending.push_back(self.graph.other_end(claim, vertex));
                }
            }
        }
        claims
    }
}
