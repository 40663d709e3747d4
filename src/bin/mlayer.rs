//! The command line.

fn main() -> std::process::ExitCode {
    mlayer::cli::main()
}
