//! The command line: the same core as the window, for scripts and CI.

mod arguments;
mod batch;
mod batch_options;
mod change;
mod check;
mod context;
mod convert;
mod converting;
mod diff;
mod digits;
mod entries;
mod find;

use std::io::Write;
use std::process::ExitCode;

use arguments::{Arguments, Verb};
use clap::Parser;
use context::{Context, Exit, Failure, emit, warn};
use serde_json::{Value as Json, json};

/// Runs the `mlayer` command with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| exit_on_usage(&error));
    let context = Context {
        registry: arguments.registry.as_deref(),
        is_json: arguments.json,
    };
    let status = run(&context, &arguments.verb).unwrap_or_else(|Failure { status, message }| {
        warn(&format!("error: {message}"));
        context.print(|| error_json(&message), Vec::new);
        status
    });
    let _ = std::io::stdout().flush();
    ExitCode::from(status as u8)
}

fn run(context: &Context<'_>, verb: &Verb) -> Exit {
    match verb {
        Verb::Convert(options) => convert::convert(context, options),
        Verb::Cast { options, to_aspect } => convert::cast(context, options, to_aspect.as_deref()),
        Verb::Eval(options) => convert::evaluate(context, options),
        Verb::Batch(options) => batch::run(context, options),
        Verb::List(options) => entries::list(context, options),
        Verb::Show { name } => entries::show(context, name),
        Verb::Set {
            name,
            json_pointer,
            json_value,
        } => change::set(context, name, json_pointer, json_value),
        Verb::Rename { old, new } => change::rename(context, old, new),
        Verb::Export { new_dir } => change::export(context, new_dir),
        Verb::Import(options) => diff::import(context, options),
        Verb::Check(options) => check::run(context, options),
        Verb::Diff(options) => diff::run(context, options),
    }
}

/// Prints the help, the version or what is wrong with the arguments.
fn exit_on_usage(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        emit(format!("{:#}\n", error_json(error.to_string().trim())).as_bytes());
    }
    error.exit()
}

fn error_json(message: &str) -> Json {
    json!({"error": message, "suggestions": []})
}
