//! The biconnected components of a graph: the largest sets of claims of which any two lie on a
//! common cycle.

use super::claim::{Claim, Ground};
use super::graph::Graph;
use crate::model::EntryId;
use crate::sorting::Arrange;

/// A vertex on the path of the depth-first search.
struct Visit {
    vertex: usize,
    arrived_by: Option<usize>,
    /// How many of its claims have been looked at.
    next: usize,
    /// How many claims were waiting for a block before the one that it was arrived by.
    waiting_before: usize,
}

/// Each block that has a cycle, with its claims in rising order. This is Hopcroft and Tarjan's
/// algorithm, without recursion, since a chain may be as long as the registry.
pub fn blocks(graph: &Graph<'_>) -> Vec<Vec<usize>> {
    let loops =
        (0..graph.claims.len()).filter(|&claim| matches!(graph.link(claim), [a, b] if a == b));
    let mut blocks: Vec<_> = loops.map(|claim| vec![claim]).collect();
    let mut depths = vec![None; graph.vertex_count()];
    // The least depth that a cycle leads back to from each vertex or from below it.
    let mut highest = vec![0; graph.vertex_count()];
    let mut waiting = Vec::new();
    for root in 0..graph.vertex_count() {
        if depths[root].is_some() {
            continue;
        }
        depths[root] = Some(0);
        let mut path = vec![Visit {
            vertex: root,
            arrived_by: None,
            next: 0,
            waiting_before: 0,
        }];
        while let Some(mut visit) = path.pop() {
            let (vertex, depth) = (visit.vertex, path.len());
            let Some(&claim) = graph.claims_at(vertex).get(visit.next) else {
                let Some(parent) = path.last() else { break };
                highest[parent.vertex] = highest[parent.vertex].min(highest[vertex]);
                if highest[vertex] + 1 >= depth {
                    let mut block = waiting.split_off(visit.waiting_before);
                    block.arrange();
                    blocks.extend((block.len() > 1).then_some(block));
                }
                continue;
            };
            let is_way_back = visit.arrived_by == Some(claim);
            visit.next += 1;
            path.push(visit);
            let other = graph.other_end(claim, vertex);
            match depths[other] {
                None => {
                    (depths[other], highest[other]) = (Some(depth + 1), depth + 1);
                    path.push(Visit {
                        vertex: other,
                        arrived_by: Some(claim),
                        next: 0,
                        waiting_before: waiting.len(),
                    });
                    waiting.push(claim);
                }
                Some(above) if above < depth && !is_way_back => {
                    highest[vertex] = highest[vertex].min(above);
                    waiting.push(claim);
                }
                Some(_) => {}
            }
        }
    }
    blocks
}

/// The conversions of a block, unless it holds nothing but conversions between two scales.
pub fn corroborated(block: &[&Claim]) -> Vec<EntryId> {
    let is_conversion = |claim: &&&Claim| claim.ground == Ground::Conversion;
    let ends = block[0].ends();
    let is_repeat =
        |claim: &&Claim| is_conversion(&claim) && claim.ends().iter().all(|end| ends.contains(end));
    if block.iter().all(is_repeat) && ends[0] != ends[1] {
        return Vec::new();
    }
    block
        .iter()
        .filter(is_conversion)
        .map(|claim| claim.entry)
        .collect()
}
