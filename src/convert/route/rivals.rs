//! Named terms of equal dimensions must convert to each other, so Sv/h does not become Gy/h.

use num_traits::Signed;

use super::error::RouteError;
use super::goal::Goal;
use super::pairing::aspects_agree;
use super::reduction::{TermDescent, descent_of_term};
use crate::convert::network::{Kinship, Network};
use crate::convert::read::Reader;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, Placement};

/// A term whose scale is not systematic.
struct NamedTerm<'a> {
    scale: EntryId,
    is_divisor: bool,
    aspect: Option<EntryId>,
    /// The one that it converts under, whether or not it was written.
    implied_aspect: Option<EntryId>,
    placement: &'a Placement,
}

/// A term of the source and one of the target that could stand for each other.
struct Counterparts {
    from: EntryId,
    to: EntryId,
    convert: bool,
}

pub fn refuse(reader: &Reader, goal: &Goal<'_>) -> Result<(), RouteError> {
    let network = reader.network();
    let targets = named_terms(reader, goal.target);
    let mut pairs = Vec::new();
    for from in named_terms(reader, goal.source) {
        for to in &targets {
            if from.is_divisor == to.is_divisor && from.placement.has_dimensions_of(to.placement) {
                pairs.push(Counterparts {
                    from: from.scale,
                    to: to.scale,
                    convert: converts(network, &from, to),
                });
            }
        }
    }
    // Two terms that do not convert are no matter if each has another partner that does.
    let sound = || pairs.iter().filter(|pair| pair.convert);
    let is_stranded = |pair: &&Counterparts| {
        !sound().any(|other| other.from == pair.from) || !sound().any(|other| other.to == pair.to)
    };
    match pairs.iter().find(is_stranded) {
        Some(pair) => Err(RouteError::RivalTerms {
            from: pair.from,
            to: pair.to,
        }),
        None => Ok(()),
    }
}

/// A scale that stands for a compound, such as a unit defined in Sv/h, brings that one's terms too.
fn named_terms<'a>(reader: &'a Reader, unit: &Unit) -> Vec<NamedTerm<'a>> {
    let network = reader.network();
    let named = |term: &Term, is_inverted: bool| {
        let scale = term
            .scale()
            .filter(|&scale| !network.registry().is_systematic(scale))?;
        let TermDescent {
            descent,
            aspect: implied_aspect,
        } = descent_of_term(network, scale, term.aspect)?;
        Some(NamedTerm {
            scale,
            is_divisor: term.exponent.is_negative() != is_inverted,
            aspect: term.aspect,
            implied_aspect,
            placement: descent.placement,
        })
    };
    let whole = unit.spelt.as_ref().map(|spelt| Term::of(spelt.scale));
    let mut all = Vec::new();
    for term in if whole.is_some() {
        whole.as_slice()
    } else {
        &unit.terms
    } {
        all.extend(named(term, false));
        let inner = term
            .scale()
            .and_then(|scale| reader.defining_terms(scale))
            .unwrap_or_default();
        all.extend(
            inner
                .iter()
                .filter_map(|own| named(own, term.exponent.is_negative())),
        );
    }
    all
}

fn converts(network: &Network, from: &NamedTerm<'_>, to: &NamedTerm<'_>) -> bool {
    let stated = from.aspect.or(to.aspect);
    let aspect = stated.or(from.implied_aspect).or(to.implied_aspect);
    aspects_agree(from.aspect, to.aspect)
        && network.kinship(from.scale, to.scale, aspect) == Kinship::Alike
}
