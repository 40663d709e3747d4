//! What releases have promised to programs, to scripts and to users' files.
//!
//! A later release may add to these tests and to their samples. It may not weaken or alter them.
//! The samples that only the window reads are opened in `tests/window/stored.rs`.

mod calculating;
mod command_line;
#[path = "../common/mod.rs"]
mod common;
mod define;
mod library;
mod shape;
mod stored;
mod upstream;
