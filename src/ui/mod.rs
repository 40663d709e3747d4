//! The window.
//!
//! Each layer uses only those above it.
//!
//! | Layer | Is |
//! |---|---|
//! | [`theme`], [`widgets`], [`background`], [`desktop`] | colours, plain widgets, work off the UI thread, and how desktops differ |
//! | [`settings`], [`session`], [`picker`], [`editing`] | what is stored, what is open, a search of it, and the state of its editors |
//! | [`action`], [`command`], [`jobs`] | what can be asked of the application, as data |
//! | [`env`] | what a view is given, and where it sends its commands |
//! | [`controls`] | widgets that know the registry |
//! | [`views`], [`dialogs`], [`chrome`] | what is drawn; each changes only its own state |
//! | [`app`] | the [`Workbench`], which owns all state and runs the commands after a frame |

mod action;
mod app;
mod background;
mod chrome;
mod command;
mod controls;
mod desktop;
mod dialogs;
mod editing;
mod env;
mod jobs;
mod launch;
mod picker;
mod session;
mod settings;
mod theme;
mod views;
mod widgets;

pub use app::Workbench;
pub use launch::main;
