//! The views of the registry itself.

mod columns;
mod graph;
mod graph_layout;
mod problems;
mod table;

pub use graph::GraphView;
pub use problems::{ProblemsView, finding_actions};
pub use table::TableView;
