//! Aspects that a request gives to scales that are not registered as expressing them.

use super::error::RouteError;
use super::goal::Goal;
use super::plan::{Fit, Plan};
use crate::convert::network::Network;
use crate::convert::note::Note;
use crate::convert::request::Intent;

/// Marks a plan that takes such an aspect on trust. A narrow one, such as rms, is never taken so.
pub fn judge(network: &Network, goal: &Goal<'_>, plan: &mut Plan) -> Result<(), RouteError> {
    let of_whole = goal
        .source
        .single_scale()
        .zip(goal.aspect.or(goal.to_aspect));
    let of_terms = goal
        .source
        .terms
        .iter()
        .chain(&goal.target.terms)
        .filter_map(|term| term.scale().zip(term.aspect));
    // A general conversion leads from the kelvin to Δ°C, whatever the kelvins were.
    let differences = &network.differences;
    let of_target = goal.target.single_scale().zip(goal.to_aspect);
    let point_as_difference = of_target.filter(|&(scale, aspect)| {
        differences.is_scale(scale) && differences.is_aspect_of_points(aspect)
    });
    let stated = of_whole.into_iter().chain(point_as_difference);
    for (scale, aspect) in stated.chain(of_terms) {
        let lists_aspects = network.registry().declared_aspects(scale).next().is_some();
        if !network.expresses(scale, aspect) && (goal.action == Intent::Cast || lists_aspects) {
            if network.registry().wider_aspect(aspect).is_some() {
                return Err(goal.no_route());
            }
            plan.strain(Fit::Forced, Note::NotExpressed { scale, aspect });
        }
    }
    Ok(())
}
