//! The command line: the same core as the window, for scripts and CI.

mod arguments;
mod batch;
mod batch_options;
mod change;
mod check;
mod context;
mod convert;
mod converting;
mod define;
mod diff;
mod entries;
mod find;
mod findings;
mod merge;
mod restore;
mod shared_options;
mod shell;
mod unit_list;
mod upstream;

use std::cell::OnceCell;
use std::process::ExitCode;

use arguments::{Arguments, Verb};
use clap::Parser;
use context::{Context, Exit, Failure, Status, warn, write_out};
use serde_json::{Value as Json, json};

/// Runs the `mlayer` command with the process's arguments.
pub fn main() -> ExitCode {
    let status = match Arguments::try_parse_from(shell::arguments()) {
        Ok(arguments) => run_and_report(&arguments),
        Err(error) => print_usage(&error),
    };
    if matches!(status, Status::Unusable)
        && let Some(advice) = shell::advice_on_quoting()
    {
        warn(&format!("note: {advice}"));
    }
    ExitCode::from(status as u8)
}

fn run_and_report(arguments: &Arguments) -> Status {
    let context = Context {
        registry: arguments.registry.as_deref(),
        is_json: arguments.json,
        write_error: OnceCell::new(),
    };
    let status = run(&context, &arguments.verb).unwrap_or_else(|Failure { status, message }| {
        warn(&format!("error: {message}"));
        context.print(|| error_json(&message), Vec::new);
        status
    });
    context.write_error.get().map_or(status, unwritten)
}

fn unwritten(error: &std::io::Error) -> Status {
    warn(&format!("error: the output is incomplete: {error}"));
    Status::Unusable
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
        Verb::Define(options) => define::run(context, options),
        Verb::Rename { old, new } => change::rename(context, old, new),
        Verb::Export { new_dir } => change::export(context, new_dir),
        Verb::Import(options) => diff::import(context, options),
        Verb::Check(options) => check::run(context, options),
        Verb::Diff(options) if options.upstream => upstream::diff(context, options),
        Verb::Diff(options) => diff::run(context, options),
        Verb::Restore(options) => restore::run(context, options),
        Verb::Init(options) => upstream::init(context, options),
        Verb::Update(options) => upstream::update(context, options),
        Verb::Merge(options) => merge::run(context, options),
    }
}

/// Prints the help, the version or what is wrong with the arguments.
fn print_usage(error: &clap::Error) -> Status {
    let printed = error.print().and_then(|()| write_out(&[]));
    if error.use_stderr() {
        if std::env::args_os().any(|argument| argument == "--json") {
            let _ = write_out(format!("{:#}\n", error_json(error.to_string().trim())).as_bytes());
        }
        return Status::Unusable;
    }
    match printed {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => unwritten(&error),
        _ => Status::Done,
    }
}

fn error_json(message: &str) -> Json {
    json!({"error": message, "suggestions": []})
}
