//! Parts the claims into sets that can be held against each other, and has each set judged.
//!
//! A route keeps to one aspect. First come the claims that hold under any, then each aspect's own
//! together with those. Claims that share no cycle say nothing of each other, and are judged apart.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::backbone::Backbone;
use super::blocks::{self, blocks};
use super::claim::{Claim, Ground};
use super::graph::Graph;
use super::solve::{Dissent, Judgement, Ruling, solve};
use crate::model::EntryId;
use crate::sorting::Arrange;

#[derive(Default)]
struct Court<'a> {
    judgement: Judgement<'a>,
    /// The latest ruling on what an entry claims on some ground.
    rulings: FxHashMap<(EntryId, Ground), Ruling>,
}

/// The dissents that are worth a finding, each claim once.
pub fn judge(claims: &[Claim]) -> Judgement<'_> {
    let mut by_aspect = BTreeMap::<_, Vec<&Claim>>::new();
    for claim in claims {
        by_aspect.entry(claim.aspect).or_default().push(claim);
    }
    let mut court = Court::default();
    let mut general = by_aspect.remove(&None).unwrap_or_default();
    court.hear(&general, None);
    if !by_aspect.is_empty() {
        general.retain(|claim| court.trusts(claim));
        let graph = Graph::new(&general);
        let backbone = Backbone::new(&graph);
        for (aspect, mut members) in by_aspect {
            if let Some(on_cycles) = backbone.bears_out(&members) {
                court.judgement.on_cycles.extend(on_cycles);
            } else {
                members.extend(backbone.witnesses(&members).filter(|own| court.trusts(own)));
                members.arrange_by_key(|claim| place(claim));
                court.hear(&members, aspect);
            }
        }
    }
    let Court {
        mut judgement,
        rulings,
    } = court;
    judgement
        .dissents
        .retain(|dissent| rulings[&key(dissent.claim)] == dissent.ruling && can_be_mended(dissent));
    judgement.unfinished.arrange_by_key(|(entry, _)| *entry);
    judgement.unfinished.dedup();
    judgement
}

impl<'a> Court<'a> {
    /// Judges each set of claims that lie on common cycles, if one of them has this aspect.
    fn hear(&mut self, claims: &[&'a Claim], aspect: Option<EntryId>) {
        let mut dissents = Vec::new();
        for block in blocks(&Graph::new(claims)) {
            let block: Vec<_> = block.into_iter().map(|index| claims[index]).collect();
            if block.iter().any(|claim| claim.aspect == aspect) {
                let judgement = solve(&block);
                if judgement.unfinished.is_empty() {
                    self.judgement
                        .on_cycles
                        .extend(blocks::corroborated(&block));
                }
                dissents.extend(judgement.dissents);
                self.judgement.unfinished.extend(judgement.unfinished);
            }
        }
        dissents.arrange_by_key(|dissent| place(dissent.claim));
        for dissent in dissents {
            let earlier = self.rulings.insert(key(dissent.claim), dissent.ruling);
            if earlier != Some(dissent.ruling) {
                self.judgement.dissents.push(dissent);
            }
        }
    }

    fn trusts(&self, claim: &Claim) -> bool {
        let ruling = self.rulings.get(&key(claim));
        ruling.is_none_or(|&ruling| ruling == Ruling::Rounded)
    }
}

/// All claims lie in one list, so their addresses give its order, by which ties are broken.
fn place(claim: &Claim) -> *const Claim {
    claim
}

fn key(claim: &Claim) -> (EntryId, Ground) {
    (claim.entry, claim.ground)
}

/// A definition is not the registry's to mend, and a size has no digits that could be rounded.
fn can_be_mended(dissent: &Dissent<'_>) -> bool {
    match dissent.claim.ground {
        Ground::Conversion => true,
        Ground::Definition => false,
        Ground::Root | Ground::Size => dissent.ruling != Ruling::Rounded,
    }
}
