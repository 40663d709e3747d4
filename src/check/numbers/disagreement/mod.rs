//! Holds every conversion and prefix against every other route between the same scales.
//!
//! One search yields the findings of five rules, which differ in what the culprit is at odds with.

mod backbone;
mod blocks;
mod claim;
mod components;
mod consensus;
mod definition;
pub mod definition_mismatch;
mod gather;
mod graph;
mod grouping;
mod inverse_mismatch;
mod prefix_mismatch;
mod raise;
pub mod rounded_factor;
pub mod route_mismatch;
mod solve;
mod support;

use claim::Ground;
use solve::{Judgement, Ruling};

use super::cut_short;
use crate::check::Confirmation;
use crate::check::audit::{Audit, Check};
use crate::model::Field;

pub const CHECK: Check = Check::of_results(
    &[
        &inverse_mismatch::RULE,
        &route_mismatch::RULE,
        &prefix_mismatch::RULE,
        &definition_mismatch::RULE,
        &rounded_factor::RULE,
        &cut_short::RULE,
    ],
    run,
);

fn run(audit: &mut Audit<'_>) {
    let gathered = gather::claims(audit);
    for (id, fault) in gathered.misplaced {
        audit
            .raise(&definition_mismatch::RULE, id, fault)
            .in_field(Field::Dimensions);
    }
    let Judgement {
        mut dissents,
        unfinished,
        on_cycles,
    } = components::judge(&gathered.claims);
    for entry in on_cycles {
        audit.confirm(entry, Confirmation::Route);
    }
    // What was held against its definitions directly has been judged with more care.
    dissents.retain(|own| {
        let mut grounds = own.route.iter().map(|step| step.ground);
        let is_known =
            own.ruling == Ruling::Rounded || grounds.any(|own| own == Ground::Definition);
        !(is_known && audit.was_compared(own.claim.entry))
    });
    for (entry, what) in unfinished {
        cut_short::raise(audit, entry, what);
    }
    for copies in grouping::by_mistake(audit.registry, dissents) {
        raise::finding(audit, &copies);
    }
}
