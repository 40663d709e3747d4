//! Answers and refusals in words, and as JSON. No other part of `convert` makes a sentence.

mod budget;
pub mod json;
mod lookups;
mod notes;
mod operations;
mod refusals;
mod routes;
mod steps;
pub mod tables;
mod units;

pub use budget::{BudgetRow, UncertaintyBudget};
pub use lookups::syntax_error;
pub use notes::{WordedNote, notes};
pub use refusals::{WordedRefusal, refusal};
pub use steps::{WordedStep, steps, summary};
pub use units::{aspect_suffix, dimensions, fraction, unit};
