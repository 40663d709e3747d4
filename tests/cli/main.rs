//! The command line, as a script sees it.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod gnu_units;
mod safety;
mod upstream;
