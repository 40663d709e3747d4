//! Finds the least weight of claims that must be wrong for all the others to agree.
//!
//! A spanning tree fixes the size of every vertex against a root. Each claim outside the tree
//! closes a cycle, and either agrees with it or does not, so cycles of every length are covered.
//! The tree may itself hold a wrong claim: it is improved by swapping one of its claims for a
//! dissenting one, for as long as that lowers the weight of dissent.
//!
//! Weighing one swap takes a pass over all claims. In a large set, [`consensus`]
//! therefore supplies a better tree to start from, and [`support`] rules most swaps out.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::Claim;
use super::graph::{Graph, Tree};
use super::{consensus, support};
use crate::check::fault::Unfinished;
use crate::formula::Affine;
use crate::model::EntryId;
use crate::sorting::Arrange;
use crate::work::Budget;

/// The most claims that the search for culprits weighs before it settles, and the most passes that
/// it makes over a set too large for that.
const BUDGET: usize = 400_000;
const PASSES: usize = 12;
/// The number of claims from which a set is large.
const LARGE: usize = 100;

#[derive(Default)]
pub struct Judgement<'a> {
    pub dissents: Vec<Dissent<'a>>,
    /// What was given up on, with an entry that it concerns.
    pub unfinished: Vec<(EntryId, Unfinished)>,
    /// The conversions that were held against more than their own inverse.
    pub on_cycles: Vec<EntryId>,
}

/// A claim that the others do not bear out exactly.
pub struct Dissent<'a> {
    pub claim: &'a Claim,
    /// The other route between the claim's ends.
    pub route: Vec<&'a Claim>,
    pub implied: Affine,
    pub ruling: Ruling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    /// The written digits explain the difference.
    Rounded,
    Wrong,
    /// Wrong, unless it is a claim on the other route that is: the evidence is even.
    Suspect,
}

/// Claims by their index, in rising order.
struct Blame {
    wrong: Vec<usize>,
    /// Those of them that another explanation of the same weight would clear.
    tied: FxHashSet<usize>,
    is_unfinished: bool,
}

/// Judges some claims that are all connected.
pub fn solve<'a>(claims: &[&'a Claim]) -> Judgement<'a> {
    let graph = Graph::new(claims);
    let mut order = graph.by_trust();
    if claims.len() >= LARGE {
        let outvoted = consensus::outvoted(&graph);
        order.arrange_by_key(|&index| outvoted[index]);
    }
    let tree = graph.tree(graph.spanning(&order));
    let mut judgement = Judgement::default();
    if !tree.is_complete() {
        judgement
            .unfinished
            .push((claims[0].entry, Unfinished::Products));
    }
    if (0..claims.len()).all(|index| tree.holds_exactly(index)) {
        return judgement;
    }
    let blame = lightest_blame(&graph, &order, tree);
    if blame.is_unfinished {
        judgement
            .unfinished
            .push((claims[0].entry, Unfinished::Blame));
    }

    order.retain(|index| blame.wrong.binary_search(index).is_err());
    order.arrange_by(|&a, &b| by_plainness(claims[a], claims[b]));
    let tree = graph.tree(graph.spanning(&order));
    let dissent = |index: usize| {
        let route = tree.path(index).into_iter().map(|step| claims[step]);
        Some(Dissent {
            claim: claims[index],
            route: route.collect(),
            implied: tree.implied(index)?,
            ruling: blame.ruling(index),
        })
    };
    let inexact = (0..claims.len()).filter(|&index| !tree.holds_exactly(index));
    judgement.dissents = inexact.filter_map(dissent).collect();
    judgement
}

impl Blame {
    fn ruling(&self, index: usize) -> Ruling {
        match self.wrong.binary_search(&index) {
            Ok(_) if self.tied.contains(&index) => Ruling::Suspect,
            Ok(_) => Ruling::Wrong,
            Err(_) => Ruling::Rounded,
        }
    }
}

/// The order for explaining by. Of two decimals, the shorter is likelier to be the exact one.
fn by_plainness(a: &Claim, b: &Claim) -> Ordering {
    let is_decimal = |claim: &Claim| claim.allowance > 0.0;
    is_decimal(a)
        .cmp(&is_decimal(b))
        .then(a.ground.cmp(&b.ground))
        .then(b.allowance.total_cmp(&a.allowance))
}

fn lightest_blame<'g, 'a>(graph: &'g Graph<'a>, order: &[usize], mut tree: Tree<'g, 'a>) -> Blame {
    let size = graph.claims.len();
    let weight = |indices: &[usize]| -> usize {
        indices
            .iter()
            .map(|&index| graph.claims[index].weight())
            .sum()
    };
    let mut budget = Budget::new(BUDGET.max(PASSES * size));
    let mut wrong = tree.wrong();
    'improving: loop {
        let outweighed = if size >= LARGE {
            support::outweighed(graph, &wrong)
        } else {
            FxHashSet::default()
        };
        let (mut tied, mut is_unfinished) = (FxHashSet::default(), false);
        for dissenter in wrong
            .iter()
            .copied()
            .filter(|own| !outweighed.contains(own))
        {
            if budget.is_spent() {
                // Without a search there is no telling that the other side is not the wrong one.
                tied.insert(dissenter);
                is_unfinished = true;
                continue;
            }
            let path = tree.path(dissenter);
            let affordable = budget.left() / size + 1;
            let swaps = path
                .iter()
                .take(affordable)
                .map(|&replaced| tree.swapped(replaced, dissenter));
            let rivals = swaps
                .chain(regrown(graph, order, &wrong, dissenter))
                .map(|members| {
                    budget.spend(size);
                    let rival = graph.tree(members);
                    (rival.wrong(), rival)
                });
            let Some((fewer, best)) = rivals.min_by_key(|(wrong, _)| weight(wrong)) else {
                continue;
            };
            match weight(&fewer).cmp(&weight(&wrong)) {
                Ordering::Less => {
                    (wrong, tree) = (fewer, best);
                    continue 'improving;
                }
                Ordering::Equal => {
                    let is_cleared = |own: &&usize| fewer.binary_search(own).is_err();
                    tied.extend(outweighed.iter().filter(is_cleared).chain([&dissenter]));
                }
                Ordering::Greater => is_unfinished |= path.len() > affordable,
            }
        }
        return Blame {
            wrong,
            tied,
            is_unfinished,
        };
    }
}

/// The tree that trusts `dissenter` above each link between two vertices that weighs no more.
///
/// A single swap cannot get there when the present tree holds two copies of the same mistake.
fn regrown(
    graph: &Graph<'_>,
    order: &[usize],
    wrong: &[usize],
    dissenter: usize,
) -> Option<Vec<bool>> {
    let sound = || {
        order
            .iter()
            .copied()
            .filter(|index| wrong.binary_search(index).is_err())
    };
    let mut link_weights = FxHashMap::<_, usize>::default();
    for index in sound() {
        *link_weights.entry(graph.link(index)).or_default() += graph.claims[index].weight();
    }
    let (firm, weak): (Vec<_>, Vec<_>) = sound()
        .partition(|&index| link_weights[&graph.link(index)] > graph.claims[dissenter].weight());
    let members = graph.spanning(&[&firm[..], &[dissenter], &weak].concat());
    members[dissenter].then_some(members)
}
