//! Matches each term of a compound with a term of another that it converts to.

use super::error::RouteError;
use super::goal::Goal;
use super::plan::{Direction, Plan};
use super::reduction::require_ratio_terms;
use crate::convert::network::{Hop, is_plain_factor};
use crate::convert::unit::Term;
use crate::model::{EntryId, Registry};
use crate::sorting::Arrange;

/// `connect` finds the hops from one scale to another under an aspect.
pub fn pair_off(
    registry: &Registry,
    goal: &Goal<'_>,
    connect: impl Fn(EntryId, EntryId, Option<EntryId>) -> Option<Vec<Hop>>,
) -> Result<Plan, RouteError> {
    require_ratio_terms(registry, goal.source)?;
    require_ratio_terms(registry, goal.target)?;
    let (sources, targets) = (&goal.source.terms, &goal.target.terms);
    if sources.len() != targets.len() {
        return Err(RouteError::UnequalTermCounts);
    }
    let link = |from: &Term, to: &Term| {
        if from.exponent != to.exponent || !aspects_agree(from.aspect, to.aspect) {
            return None;
        }
        connect(from.scale()?, to.scale()?, from.aspect.or(to.aspect))
            .filter(|hops| is_plain_factor(hops))
    };
    let links = sources
        .iter()
        .map(|from| targets.iter().map(|to| link(from, to)).collect())
        .collect();
    let mut matching = Matching {
        links,
        partners: vec![None; targets.len()],
    };
    for (index, term) in sources.iter().enumerate() {
        if !matching.find_partner(index, &mut vec![false; targets.len()]) {
            return Err(RouteError::UnpairedTerm {
                term: term.clone(),
                target: Box::new(goal.target.clone()),
            });
        }
    }

    let mut plan = goal.empty_plan();
    for (to, partner) in matching.partners.iter().enumerate() {
        let Some(from) = *partner else { continue };
        plan.push_prefix(&sources[from], Direction::Down)?;
        plan.push_hops(
            registry,
            matching.links[from][to].as_deref().unwrap_or_default(),
            sources[from].exponent,
        )?;
        plan.push_prefix(&targets[to], Direction::Up)?;
    }
    Ok(plan)
}

/// Whether two terms could be of one aspect.
pub fn aspects_agree(left: Option<EntryId>, right: Option<EntryId>) -> bool {
    left.is_none() || right.is_none() || left == right
}

/// A bipartite matching of source terms with target terms, both by their index.
struct Matching {
    /// The hops from each source to each target, where there are any.
    links: Vec<Vec<Option<Vec<Hop>>>>,
    /// The source that each target has been given to.
    partners: Vec<Option<usize>>,
}

impl Matching {
    /// Gives a source a target, moving others along if that helps.
    fn find_partner(&mut self, source: usize, tried: &mut [bool]) -> bool {
        let links = &self.links[source];
        let mut targets: Vec<_> = (0..links.len())
            .filter(|&target| links[target].is_some())
            .collect();
        targets.arrange_by_key(|&target| {
            (
                self.partners[target].is_some(),
                links[target].as_ref().map(Vec::len),
            )
        });
        for target in targets {
            if std::mem::replace(&mut tried[target], true) {
                continue;
            }
            if self.partners[target].is_none_or(|other| self.find_partner(other, tried)) {
                self.partners[target] = Some(source);
                return true;
            }
        }
        false
    }
}
