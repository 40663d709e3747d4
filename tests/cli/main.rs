//! The command line, as a script sees it.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod gnu_units;

use std::process::Command;

use serde_json::Value as Json;

/// Runs `mlayer`, and returns its exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_mlayer")).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn json(arguments: &[&str]) -> (i32, Json) {
    let (code, output, errors) = run(&[&["--json"], arguments].concat());
    (code, serde_json::from_str(&output).unwrap_or_else(|_| panic!("{arguments:?}: {output}{errors}")))
}

fn text(path: &std::path::Path) -> &str {
    path.to_str().unwrap()
}
