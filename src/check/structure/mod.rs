//! Rules about files, fields, identifiers and links.

mod aspect_type;
mod basis_mismatch;
mod broken_link;
mod invalid_field;
mod repeated_key;
mod repeated_name;
mod repeated_pair;
mod repeated_row;
mod repeated_uuid;
mod stale_link;
mod unknown_entry;
mod unreadable_file;
mod wrong_folder;

pub use invalid_field::problem as field_problem;

pub const RULES: &[&super::Rule] = &[
    &unreadable_file::RULE,
    &unknown_entry::RULE,
    &invalid_field::RULE,
    &repeated_key::RULE,
    &wrong_folder::RULE,
    &repeated_uuid::RULE,
    &repeated_name::RULE,
    &repeated_pair::RULE,
    &repeated_row::RULE,
    &broken_link::RULE,
    &stale_link::RULE,
    &basis_mismatch::RULE,
    &aspect_type::RULE,
];
