//! The `hashlab` command.

fn main() -> std::process::ExitCode {
    hashlab::cli::main(hashlab::suite::Suite::new())
}
