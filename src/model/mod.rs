//! Typed entries, identifiers, dimensions, and the indexed [`Registry`]. Nothing here does I/O.

mod convention;
mod dimensions;
mod entry;
mod field;
mod kind;
mod labels;
mod mapping;
mod registry;
mod scale;
mod schema;
mod symbol;
mod uid;
mod value;
mod vocabulary;

pub use convention::{Breach, breach_of_convention, conventional_name};
pub use dimensions::{Dimensions, DimensionsError, add_exponents, multiply_exponents};
pub use entry::{Entry, EntryId, Identity};
pub use field::{Field, PartRole, RowPart, Type};
pub use kind::Kind;
pub use labels::Labels;
pub use mapping::Mapping;
pub use registry::{AspectPower, Equation, Registry};
pub use scale::{Placement, Prefixed, Scale, SystemDimensions, read_range};
pub use symbol::typeset_symbol;
pub use uid::{Convention, Uid};
pub use value::Value;
pub use vocabulary::{Accuracy, DataType, Nature, Operation, PrefixRange, ScaleType, Word};
