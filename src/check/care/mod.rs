//! Rules about tidiness. They yield notes only.

mod legacy_encoding;
mod naming_convention;
mod no_route;
mod shared_symbol;
mod unused_reference;

pub const RULES: &[&super::Rule] = &[
    &naming_convention::RULE,
    &shared_symbol::RULE,
    &unused_reference::RULE,
    &no_route::RULE,
    &legacy_encoding::RULE,
];
