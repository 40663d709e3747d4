//! Rules about one function at a time.

mod beyond_reference;
mod cast_without_aspect;
mod foreign_name;
mod level_table;
mod misread_parameter;
mod non_positive_factor;
mod not_invariant;
mod not_loadable;
mod placeholder_function;
mod redundant_conversion;
mod shadowed_conversion;
mod shadowing;
mod should_be_cast;
mod undefined_parameter;
mod unreadable_formula;
mod unused_parameter;

use super::audit::Check;

pub const CHECKS: &[Check] = &[
    unreadable_formula::CHECK,
    undefined_parameter::CHECK,
    placeholder_function::CHECK,
    unused_parameter::CHECK,
    non_positive_factor::CHECK,
    not_invariant::CHECK,
    level_table::CHECK,
    should_be_cast::CHECK,
    shadowed_conversion::CHECK,
    redundant_conversion::CHECK,
    cast_without_aspect::CHECK,
    misread_parameter::CHECK,
    foreign_name::CHECK,
    not_loadable::CHECK,
];
