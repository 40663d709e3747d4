//! Turns the copies of one mistake into a finding.

use super::claim::{Claim, Ground, Vertex};
use super::solve::{Dissent, Ruling};
use super::{
    definition_mismatch, inverse_mismatch, prefix_mismatch, rounded_factor, route_mismatch,
};
use crate::check::audit::Audit;
use crate::check::fault::{Against, Disagreement, Evidence, Leg, NumberFault, Remedy};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::{EntryId, Field, Registry, Value};
use crate::recognition::FactorText;

/// The most legs of a route, and the most copies, that are shown as evidence.
const MAX_SHOWN: usize = 12;

pub fn finding(audit: &mut Audit<'_>, copies: &[Dissent<'_>]) {
    let Some((first, others)) = copies.split_first() else {
        return;
    };
    let Dissent {
        claim,
        route,
        implied,
        ruling,
    } = first;
    let (against, is_even) = (against(first), *ruling == Ruling::Suspect);
    let rule = match ruling {
        Ruling::Rounded => &rounded_factor::RULE,
        Ruling::Wrong | Ruling::Suspect => rule(against),
    };
    if *ruling != Ruling::Rounded {
        audit.distrust(copies.iter().map(|copy| copy.claim.entry));
    }
    // Where the evidence is even, the other route is no better a witness against anything else.
    if is_even {
        audit.distrust(route.iter().map(|step| step.entry));
    }
    let repairs: Option<Vec<_>> = copies
        .iter()
        .map(|copy| repair(audit.registry, copy))
        .collect();
    let (written, implied) = (claim.line.clone(), implied.clone());
    let accounts = Disagreement {
        from: claim.from,
        to: claim.to.scale(),
        written,
        implied,
        against,
        is_even,
    };
    let raised = audit.raise(
        rule,
        claim.entry,
        NumberFault::Disagreement(Box::new(accounts)),
    );
    raised.evidence = evidence(first, others);
    if is_even && let [inverse] = route[..] {
        raised.entries.push(inverse.entry);
    }
    raised.entries.extend(
        others
            .iter()
            .map(|copy| copy.claim.entry)
            .filter(|&entry| entry != claim.entry),
    );
    raised
        .in_field(field(claim.ground))
        .witnessed_by(
            route
                .iter()
                .filter(|step| step.ground != Ground::Definition)
                .map(|step| step.entry),
        )
        .offer(Remedy::UseImpliedValue, repairs.unwrap_or_default());
}

fn against(Dissent { claim, route, .. }: &Dissent<'_>) -> Against {
    let has = |ground| route.iter().any(|step| step.ground == ground);
    match route[..] {
        _ if has(Ground::Definition) => Against::Definition,
        [] => Against::SameScale,
        _ if claim.ground != Ground::Conversion => Against::OtherEntries,
        _ if !has(Ground::Conversion) => Against::Prefixes,
        [only] if Vertex::Scale(only.from) == claim.to => Against::Inverse,
        _ => Against::OtherRoute,
    }
}

fn rule(against: Against) -> &'static Rule {
    match against {
        Against::Definition
        | Against::LikelyDefinition
        | Against::PresentValue
        | Against::Parts => &definition_mismatch::RULE,
        Against::SameScale | Against::OtherRoute => &route_mismatch::RULE,
        Against::OtherEntries | Against::Prefixes => &prefix_mismatch::RULE,
        Against::Inverse => &inverse_mismatch::RULE,
    }
}

fn field(ground: Ground) -> Field {
    match ground {
        Ground::Conversion => Field::Parameters,
        Ground::Root => Field::PrefixedFactor,
        Ground::Size | Ground::Definition => Field::Prefix,
    }
}

fn evidence(first: &Dissent<'_>, others: &[Dissent<'_>]) -> Vec<Evidence> {
    let mut evidence = vec![Evidence::Here(leg(first.claim))];
    evidence.extend(
        first
            .route
            .iter()
            .take(MAX_SHOWN)
            .map(|step| Evidence::OtherRoute(leg(step))),
    );
    evidence.push(Evidence::Implied(first.implied.clone()));
    evidence.extend(
        others
            .iter()
            .take(MAX_SHOWN)
            .map(|copy| Evidence::Likewise(leg(copy.claim))),
    );
    evidence
}

fn leg(claim: &Claim) -> Leg {
    match claim.ground {
        Ground::Conversion => Leg::Conversion(claim.entry),
        Ground::Definition => Leg::Definition {
            scale: claim.from,
            line: claim.line.clone(),
        },
        Ground::Size | Ground::Root => Leg::StatedSize {
            scale: claim.from,
            line: claim.line.clone(),
        },
    }
}

/// The product of the factors along a route, in their own spellings.
fn text_of_route(registry: &Registry, start: EntryId, route: &[&Claim]) -> Option<FactorText> {
    let (mut product, mut reached) = (FactorText::default(), Some(start));
    for step in route {
        let source =
            Some(registry[step.entry].source()).filter(|_| step.ground == Ground::Conversion)?;
        let is_forward = Some(step.from) == reached;
        reached = if is_forward {
            registry.mapping(step.entry).map(|own| own.to)
        } else {
            Some(step.from)
        };
        let factor = FactorText::of(source.parameter("a").unwrap_or("1"));
        product = product.times(&factor, (if is_forward { 1 } else { -1 }).into())?;
    }
    Some(product)
}

/// The correction, if the other route is exact or is plainly what the claim was rounded from.
fn repair(
    registry: &Registry,
    Dissent {
        claim,
        route,
        implied,
        ruling,
    }: &Dissent<'_>,
) -> Option<Repair> {
    let is_no_rounding =
        |step: &&Claim| step.allowance == 0.0 || step.allowance >= 10.0 * claim.allowance;
    let is_certain = match ruling {
        Ruling::Suspect => false,
        Ruling::Wrong => true,
        Ruling::Rounded => {
            claim.line.agrees_with(implied, claim.allowance) && route.iter().all(is_no_rounding)
        }
    };
    if !is_certain {
        None
    } else if claim.ground == Ground::Conversion {
        let text = text_of_route(registry, claim.from, route).unwrap_or_default();
        let corrected = text.correct(&registry[claim.entry].source(), implied)?;
        Some(Repair::SetFunction(claim.entry, corrected))
    } else {
        Some(Repair::Set(
            claim.entry,
            field(claim.ground),
            Value::from_fraction(&implied.factor)?,
        ))
    }
}
