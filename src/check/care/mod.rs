//! Rules about tidiness. They yield notes only.

mod legacy_encoding;
mod naming_convention;
mod no_route;
mod repeated_unit;
mod shared_symbol;
mod unused_reference;

use super::audit::Check;

pub const CHECKS: &[Check] = &[
    naming_convention::CHECK,
    shared_symbol::CHECK,
    repeated_unit::CHECK,
    unused_reference::CHECK,
    no_route::CHECK,
    legacy_encoding::CHECK,
];
