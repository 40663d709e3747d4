//! Query M-layer registries, and convert with them exactly.
//!
//! The M-layer expresses a measurement as a token, a scale and an aspect (the kind of quantity), so
//! that software can tell hertz from becquerel and torque from energy.
//!
//! ```
//! let registry = mlayer::Registry::builtin();
//!
//! let celsius = registry.convert("72", "°F", "°C", None)?;
//! assert_eq!(celsius.exact.as_deref(), Some("200/9"));
//! assert!(registry.convert("1", "Hz", "Bq", None).is_err());
//!
//! assert!(registry.aspects().iter().any(|aspect| aspect.id == "ml_length"));
//! assert!(registry.unit_systems().iter().any(|system| system.id == "si_system"));
//! assert!(registry.units_of_system("SI")?.iter().any(|unit| unit.symbol == "Pa"));
//!
//! let lengths = registry.units_for_aspect("length")?;
//! let foot = lengths.iter().find(|unit| unit.symbol == "ft").unwrap();
//! assert_eq!(foot.conversions[0], "ft → m: y = 0.3048·x");
//! # Ok::<(), mlayer::Error>(())
//! ```
//!
//! Start at [`Registry`]. `examples/certificate.rs` shows a plan, an uncertainty and a refusal.
#![warn(missing_docs)]
#![cfg_attr(not(test), warn(clippy::disallowed_methods))]
// Without the window, what only it calls is unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod api;
mod check;
mod convert;
mod edit;
mod formula;
mod model;
mod number;
mod recognition;
mod review;
mod sorting;
mod store;
#[cfg(test)]
mod testing;
mod wording;
mod work;

// The two fronts are reachable for this package's binaries, tests and benchmark. They are not
// part of the API.
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "gui")]
#[doc(hidden)]
pub mod ui;

pub use api::{
    Change, Comparison, Contribution, Converted, Error, ErrorKind, Finding, Item, Offer, Plan,
    Registry, Request, Severity, Spellings, Verdict,
};
use wording::{counted, is_deceptive, printable, printable_json, printable_lines, without_accents};
