//! The command line.

mod compare;
mod doctor;
mod keys;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "hashlab", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compare(compare::Args),
    Keys(keys::Args),
    Doctor(doctor::Args),
}

/// How a command that understood its input ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Success,
    /// A wrong answer, a broken guarantee or a regression.
    Failure,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let out = &mut anstream::stdout();
    let result = match Cli::parse().command {
        Command::Compare(args) => compare::run(&args, out),
        Command::Keys(args) => keys::run(&args, out),
        Command::Doctor(args) => doctor::run(&args, out),
    };
    match result {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::Failure) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
