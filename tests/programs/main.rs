//! Users' own programs, end to end. When a test starts this program again, it plays the user's,
//! which is why it has no test harness.

mod against;
#[path = "../command_line/command.rs"]
#[allow(dead_code, reason = "these tests use a part")]
mod command;
mod own_contenders;

use std::process::ExitCode;

fn main() -> ExitCode {
    if let Some(suite) = own_contenders::suite().or_else(against::suite) {
        return hashlab::cli::main(suite);
    }
    if !std::env::args().any(|argument| argument == "--list") {
        own_contenders::test();
        #[cfg(target_os = "linux")]
        against::test();
    }
    ExitCode::SUCCESS
}
