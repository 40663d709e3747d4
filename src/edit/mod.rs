//! Undoable operations on an open registry. Both fronts make every change through here.

mod adopt;
pub mod define;
mod deletion;
mod fixes;
mod followers;
mod half_made;
pub mod linear;
mod matcher;
mod merge;
mod operation;
pub mod propose;
mod rename;
pub mod sheet;
mod succession;
#[cfg(test)]
mod tests;
pub mod upstream;
mod version;
mod workspace;

pub use adopt::{Adoption, Facet};
pub use deletion::{Dependents, delete_with_dependents};
pub use fixes::{Fixed, fix_all};
pub use followers::Follower;
pub use half_made::{HalfMade, half_made};
pub use merge::{Adjustment, Merge, MergeNote};
pub use operation::Edit;
pub use succession::Successions;
pub use version::Version;
pub use workspace::{Touched, Workspace};
