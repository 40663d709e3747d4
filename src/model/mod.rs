//! Typed entries, identifiers, dimensions, and the indexed [`Registry`]. Nothing here does I/O.

mod aspect;
mod dimensions;
mod entry;
mod field;
mod kind;
mod mapping;
mod naming;
mod registry;
mod scale;
mod uid;
mod value;
mod vocabulary;

pub use dimensions::{Dimensions, add_exponents, multiply_exponents};
pub use entry::{Entry, EntryId, Flaw, Identity};
pub use field::{Field, Type};
pub use kind::Kind;
pub use mapping::Mapping;
pub use naming::{conventional_name, follows_convention, typeset_symbol};
pub use registry::Registry;
pub use scale::{Placement, Scale, read_bound};
pub use uid::Uid;
pub use value::Value;
pub use vocabulary::{Accuracy, DataType, Nature, Operation, ScaleType, Word};
