//! The real window, driven by clicking and typing on controls that are found by their labels.
//!
//! The harness also fails on any glyph that the fonts lack, and on any control without a label.

mod auditing;
#[path = "../common/mod.rs"]
mod common;
mod converting;
mod corpus;
mod driver;
mod editing;
mod keeping;
mod many_values;
mod reviewing;
mod rows;
mod stored;
mod tables;
mod typing;
mod units;
mod upstream;
