//! Undoable operations on an open registry. Both fronts make every change through here.

mod adopt;
mod operation;
pub mod propose;
pub mod sheet;
#[cfg(test)]
mod tests;
mod version;
mod workspace;

pub use adopt::{Adoption, Part};
pub use operation::Edit;
pub use version::Version;
pub use workspace::Workspace;
