//! The window.
//!
//! Views draw from an [`env::Env`] and change nothing but their own state. They send commands, which
//! the [`Workbench`] runs after the frame. Whatever could be slow is worked out by [`background`].

mod action;
mod app;
mod background;
mod command;
mod convert;
mod dialogs;
mod env;
mod files;
mod form;
mod launch;
mod picker;
mod review;
mod session;
mod settings;
mod shell;
mod theme;
mod views;
mod widgets;

pub use app::Workbench;
pub use launch::main;
