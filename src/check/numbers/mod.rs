//! Rules that hold entries against each other, in exact arithmetic.

mod aspect_mismatch;
mod bridges;
mod cast_mismatch;
mod cut_short;
mod definitions;
mod difference_mismatch;
mod dimension_mismatch;
pub mod disagreement;
mod joins_rivals;
mod label_mismatch;
mod range_mismatch;
mod relation_mismatch;
mod repeated_systematic;
mod round_trip;
mod symbol_mismatch;

use super::audit::Check;

pub const CHECKS: &[Check] = &[
    symbol_mismatch::CHECK,
    dimension_mismatch::CHECK,
    joins_rivals::CHECK,
    aspect_mismatch::CHECK,
    relation_mismatch::CHECK,
    definitions::CHECK,
    disagreement::CHECK,
    definitions::RETRACTION,
    label_mismatch::CHECK,
    repeated_systematic::CHECK,
    range_mismatch::CHECK,
    cast_mismatch::CHECK,
    difference_mismatch::CHECK,
    round_trip::CHECK,
];
