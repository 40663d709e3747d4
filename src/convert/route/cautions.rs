//! Warnings of what a permitted route loses or takes on trust.

use num_traits::Signed;

use super::angles::{angles_in, coherent_angle};
use super::goal::Goal;
use super::plan::Plan;
use super::reduction::coherent_size;
use crate::convert::network::Network;
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::unit::Unit;
use crate::model::{Dimensions, Mapping};

pub fn of(reader: &Reader, goal: &Goal<'_>, plan: &Plan) -> Vec<Note> {
    // A cast from one aspect to another has allowed for any angle. One from no aspect has not.
    let changes_aspect = |cast: &Mapping| {
        cast.is_cast && cast.from_aspect.is_some() && cast.from_aspect != cast.to_aspect
    };
    let allows_for_angles = plan
        .entries()
        .filter_map(|id| reader.registry().mapping(id))
        .any(changes_aspect);
    let mut notes = if allows_for_angles {
        Vec::new()
    } else {
        dropped_angles(reader, goal)
    };
    if !allows_for_angles && adds_angle(reader, goal) {
        notes.push(Note::AngleAdded);
    }
    notes.extend(unexpressed_aspects(reader.network(), goal));
    let [from, to] = [goal.source, goal.target].map(|unit| fraction_of(reader.network(), unit));
    if from.zip(to).is_some_and(|(from, to)| from != to) {
        notes.push(Note::UnlikeFractions {
            from: Box::new(goal.source.clone()),
            to: Box::new(goal.target.clone()),
        });
    }
    notes
}

fn dropped_angles(reader: &Reader, goal: &Goal<'_>) -> Vec<Note> {
    let network = reader.network();
    let family = |unit: &Unit| unit.single_scale().map(|scale| network.families.of(scale));
    let is_within_family =
        family(goal.source).is_some() && family(goal.source) == family(goal.target);
    let is_restricted = goal
        .source
        .scales()
        .any(|scale| network.families.is_restricted(scale));
    let are_ratios = goal
        .source
        .scales()
        .chain(goal.target.scales())
        .all(|scale| network.registry().is_ratio(scale));
    if is_within_family || !is_restricted || !are_ratios {
        return Vec::new();
    }
    let kept = angles_in(reader, goal.target);
    let dropped = angles_in(reader, goal.source)
        .into_keys()
        .filter(|family| !kept.contains_key(family));
    dropped
        .filter_map(|family| coherent_angle(network, family))
        .map(Note::AngleDropped)
        .collect()
}

fn adds_angle(reader: &Reader, goal: &Goal<'_>) -> bool {
    if goal.action != Intent::Cast || goal.target.single_scale().is_some() {
        return false;
    }
    let given = angles_in(reader, goal.source);
    angles_in(reader, goal.target)
        .keys()
        .any(|family| !given.contains_key(family))
}

fn unexpressed_aspects(network: &Network, goal: &Goal<'_>) -> Vec<Note> {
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
    let mut notes = Vec::new();
    let stated = of_whole.into_iter().chain(point_as_difference);
    for (scale, aspect) in stated.chain(of_terms) {
        let lists_aspects = network.registry().declared_aspects(scale).next().is_some();
        if !network.expresses(scale, aspect) && (goal.action == Intent::Cast || lists_aspects) {
            notes.push(Note::NotExpressed { scale, aspect });
        }
    }
    notes
}

/// The dimensions of what a ratio of two like quantities is a ratio of: mass, for `mg/kg`.
fn fraction_of(network: &Network, unit: &Unit) -> Option<Dimensions> {
    let registry = network.registry();
    if let Some(aspect) = unit.own_aspect() {
        let mut equations = network.relations().iter();
        return equations.find_map(|(_, equation)| match equation.factors[..] {
            [top, bottom] if equation.result == aspect && top.aspect == bottom.aspect => {
                registry.aspect_dimension(top.aspect)
            }
            _ => None,
        });
    }
    let measured = unit.only(|term| term.scale().is_some());
    let [top, bottom] = &measured.terms[..] else {
        return None;
    };
    if !top.exponent.is_positive()
        || !coherent_size(network, &measured.terms)?
            .dimensions
            .exponents
            .is_zero()
    {
        return None;
    }
    let dimensions = coherent_size(network, std::slice::from_ref(top))?.dimensions;
    let is_ratio = bottom.exponent.is_negative() && !dimensions.exponents.is_zero();
    if is_ratio {
        registry.in_base_dimensions(&dimensions)
    } else {
        None
    }
}
