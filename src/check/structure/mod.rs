//! Rules about files, fields, identifiers and links.

mod aspect_type;
mod basis_mismatch;
mod broken_link;
mod invalid_field;
mod invalid_ucum_code;
mod manifest_mismatch;
mod missing_name;
mod outside_link;
mod repeated_key;
mod repeated_name;
mod repeated_pair;
mod repeated_row;
mod repeated_uuid;
mod stale_link;
mod unfinished_save;
mod unknown_entry;
mod unread_entries;
mod unreadable_file;
mod wrong_folder;

use super::audit::Check;

pub const CHECKS: &[Check] = &[
    unreadable_file::CHECK,
    unread_entries::CHECK,
    outside_link::CHECK,
    unfinished_save::CHECK,
    manifest_mismatch::CHECK,
    unknown_entry::CHECK,
    invalid_field::CHECK,
    missing_name::CHECK,
    invalid_ucum_code::CHECK,
    repeated_key::CHECK,
    wrong_folder::CHECK,
    repeated_uuid::CHECK,
    repeated_name::CHECK,
    repeated_pair::CHECK,
    repeated_row::CHECK,
    broken_link::CHECK,
    stale_link::CHECK,
    basis_mismatch::CHECK,
    aspect_type::CHECK,
];
