//! Claims as a graph, and the spanning trees that fix a size for each of its vertices.
//!
//! Claims and vertices are both known here by their index.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::claim::{Claim, Ground, Vertex};
use crate::formula::Affine;
use crate::sorting::Arrange;

pub struct Graph<'a> {
    pub claims: Vec<&'a Claim>,
    vertices: Vec<Vertex>,
    numbers: FxHashMap<Vertex, usize>,
    /// Each claim's two vertices.
    ends: Vec<[usize; 2]>,
    /// The claims at each vertex.
    incident: Vec<Vec<usize>>,
}

/// One tree for each connected part of a graph.
pub struct Tree<'g, 'a> {
    graph: &'g Graph<'a>,
    /// Whether each claim is in the tree.
    members: Vec<bool>,
    positions: Vec<Position>,
}

#[derive(Clone, Default)]
struct Position {
    /// From this vertex to the root. None if the numbers grew past their limit on the way.
    to_root: Option<Affine>,
    up: Option<Parent>,
    depth: usize,
    root: Option<usize>,
}

#[derive(Clone, Copy)]
struct Parent {
    vertex: usize,
    claim: usize,
}

impl<'a> Graph<'a> {
    pub fn new(claims: &[&'a Claim]) -> Self {
        let (mut vertices, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |vertex| {
            *numbers.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() - 1
            })
        };
        let ends: Vec<_> = claims
            .iter()
            .map(|claim| claim.ends().map(&mut number))
            .collect();
        let mut incident = vec![Vec::new(); numbers.len()];
        for (claim, &[from, to]) in ends.iter().enumerate() {
            incident[from].push(claim);
            incident[to].push(claim);
        }
        Self {
            claims: claims.into(),
            vertices,
            numbers,
            ends,
            incident,
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn vertex(&self, number: usize) -> Vertex {
        self.vertices[number]
    }

    pub fn number(&self, vertex: Vertex) -> Option<usize> {
        self.numbers.get(&vertex).copied()
    }

    pub fn claims_at(&self, vertex: usize) -> &[usize] {
        &self.incident[vertex]
    }

    pub fn starts_at(&self, claim: usize, vertex: usize) -> bool {
        let [from, _] = self.ends[claim];
        from == vertex
    }

    pub fn other_end(&self, claim: usize, vertex: usize) -> usize {
        let [from, to] = self.ends[claim];
        if from == vertex { to } else { from }
    }

    /// Definitions first, then the claims with the most digits, then the weightiest.
    pub fn by_trust(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.claims.len()).collect();
        let is_own = |claim: &Claim| claim.ground != Ground::Definition;
        order.arrange_by(|&a, &b| {
            let (a, b) = (self.claims[a], self.claims[b]);
            is_own(a)
                .cmp(&is_own(b))
                .then(a.allowance.total_cmp(&b.allowance))
                .then(b.weight().cmp(&a.weight()))
        });
        order
    }

    /// A claim's two vertices, whichever way it leads.
    pub fn link(&self, claim: usize) -> [usize; 2] {
        let [from, to] = self.ends[claim];
        [from.min(to), from.max(to)]
    }

    /// Kruskal's algorithm: which claims join the tree when they are offered in this order.
    pub fn spanning(&self, order: &[usize]) -> Vec<bool> {
        let mut parents: Vec<_> = (0..self.incident.len()).collect();
        let mut members = vec![false; self.claims.len()];
        for &claim in order {
            let [left, right] = self.ends[claim].map(|mut vertex| {
                while parents[vertex] != vertex {
                    parents[vertex] = parents[parents[vertex]];
                    vertex = parents[vertex];
                }
                vertex
            });
            parents[left] = right;
            members[claim] = left != right;
        }
        members
    }

    /// A root is the busiest vertex of its part, which keeps the numbers small.
    pub fn tree(&self, members: Vec<bool>) -> Tree<'_, 'a> {
        let mut tree = Tree {
            graph: self,
            members,
            positions: vec![Position::default(); self.vertex_count()],
        };
        let mut roots: Vec<_> = (0..self.vertex_count()).collect();
        roots.arrange_by_key(|&vertex| Reverse((self.incident[vertex].len(), vertex)));
        for root in roots {
            if tree.positions[root].root.is_none() {
                tree.grow_from(root);
            }
        }
        tree
    }
}

impl Tree<'_, '_> {
    pub fn root(&self, vertex: usize) -> usize {
        self.positions[vertex].root.unwrap_or(vertex)
    }

    pub fn to_root(&self, vertex: usize) -> Option<&Affine> {
        self.positions[vertex].to_root.as_ref()
    }

    /// Whether every vertex has a size. A claim at one that has none is not put to the test.
    pub fn is_complete(&self) -> bool {
        self.positions.iter().all(|own| own.to_root.is_some())
    }
    /// The members of the tree that has one claim in place of another.
    pub fn swapped(&self, old: usize, new: usize) -> Vec<bool> {
        let mut members = self.members.clone();
        (members[old], members[new]) = (false, true);
        members
    }

    pub fn holds_exactly(&self, claim: usize) -> bool {
        let line = &self.graph.claims[claim].line;
        self.members[claim]
            || self
                .ends_to_root(claim)
                .is_none_or(|(from, to)| line.then(to).equals(from))
    }

    /// What the tree says that a claim should be.
    pub fn implied(&self, claim: usize) -> Option<Affine> {
        let (from, to) = self.ends_to_root(claim)?;
        Some(from.then(&to.inverse().ok()?))
    }

    /// The claims of the tree that lead from a claim's start to its end.
    pub fn path(&self, claim: usize) -> Vec<usize> {
        self.path_between(self.graph.ends[claim])
    }

    pub fn path_between(&self, mut ends: [usize; 2]) -> Vec<usize> {
        let mut halves = [Vec::new(), Vec::new()];
        while ends[0] != ends[1] {
            let deeper = usize::from(self.positions[ends[1]].depth > self.positions[ends[0]].depth);
            let Some(up) = self.positions[ends[deeper]].up else {
                break;
            };
            halves[deeper].push(up.claim);
            ends[deeper] = up.vertex;
        }
        halves[1].reverse();
        halves.concat()
    }

    /// The claims that differ from the tree by more than rounding explains.
    pub fn wrong(&self) -> Vec<usize> {
        let claims = &self.graph.claims;
        let is_rounding = |claim: usize| {
            let allowance = self
                .path(claim)
                .into_iter()
                .chain([claim])
                .map(|step| claims[step].allowance)
                .sum();
            self.implied(claim)
                .is_none_or(|implied| claims[claim].line.agrees_with(&implied, allowance))
        };
        (0..claims.len())
            .filter(|&claim| !self.holds_exactly(claim) && !is_rounding(claim))
            .collect()
    }

    fn grow_from(&mut self, root: usize) {
        self.positions[root] = Position {
            to_root: Some(Affine::identity()),
            root: Some(root),
            ..Position::default()
        };
        let mut pending = vec![root];
        while let Some(vertex) = pending.pop() {
            let arrived_by = self.positions[vertex].up.map(|up| up.claim);
            for &claim in self.graph.claims_at(vertex) {
                if !self.members[claim] || Some(claim) == arrived_by {
                    continue;
                }
                let (child, line) = (
                    self.graph.other_end(claim, vertex),
                    &self.graph.claims[claim].line,
                );
                let step = if self.graph.starts_at(claim, child) {
                    Some(line.clone())
                } else {
                    line.inverse().ok()
                };
                let parent = &self.positions[vertex];
                let to_root = step
                    .zip(parent.to_root.as_ref())
                    .and_then(|(step, rest)| step.then(rest).within_limit().ok());
                self.positions[child] = Position {
                    to_root,
                    up: Some(Parent { vertex, claim }),
                    depth: parent.depth + 1,
                    root: Some(root),
                };
                pending.push(child);
            }
        }
    }

    fn ends_to_root(&self, claim: usize) -> Option<(&Affine, &Affine)> {
        let [from, to] =
            self.graph.ends[claim].map(|vertex| self.positions[vertex].to_root.as_ref());
        from.zip(to)
    }
}
