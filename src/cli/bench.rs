//! The catalogue, for criterion to drive.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::ensure;
use clap::ValueEnum;

use super::output::{DEFAULT_FOLDER, Folder};
use super::progress::{catch_interrupts, interrupted};
use super::run::{announce, conclude};
use super::selection::plan;
use super::{Outcome, execute};
use crate::suite::Suite;
use crate::suite::cases::{Profile, catalogue};
use crate::suite::measure::runner::Trial;
use crate::suite::measure::session::Session;
use crate::suite::results::Run;

/// Takes that many samples, and returns their time. With 0, it only sets the case up.
type Sample<'a> = &'a mut dyn FnMut(u64) -> Duration;

/// Unwinds out of the driver, which has no other way to leave a case without a time.
struct Abandoned;

/// For `benches/suite.rs` only, and not part of the stable interface.
///
/// Offers `drive` each case's id, its operations in a sample, and the way to sample it.
pub fn bench(suite: Suite, drive: impl FnMut(&str, u64, Sample)) -> ExitCode {
    // Criterion prints with `println!`, and would abort with a backtrace on a closed pipe.
    #[cfg(target_os = "linux")]
    // SAFETY: the default action installs no handler.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
    }
    execute(|out| run(&suite, drive, out))
}

fn run(
    suite: &Suite,
    mut drive: impl FnMut(&str, u64, Sample),
    out: &mut dyn Write,
) -> anyhow::Result<Outcome> {
    let given = |flag: &str| std::env::args().any(|argument| argument == flag);
    // `cargo test --benches` runs each case once, without that flag.
    let testing = !given("--bench") || given("--test");
    let profile = match std::env::var("HASHLAB_PROFILE") {
        Ok(name) => Profile::from_str(&name, true).map_err(|_| {
            anyhow::anyhow!("HASHLAB_PROFILE is {name:?}; it must be smoke, quick or full")
        })?,
        Err(_) if testing => Profile::Smoke,
        Err(_) => Profile::Quick,
    };
    let path = std::env::var_os("HASHLAB_OUT").map_or(PathBuf::from(DEFAULT_FOLDER), PathBuf::from);
    let folder = (!testing && !given("--list"))
        .then(|| Folder::prepare(&path))
        .transpose()?;
    let run = Run {
        command: "bench".to_owned(),
        profile: profile.name().to_owned(),
        seed: 1,
        ..Run::default()
    };
    let mut session = Session::start(run, None)?;
    if folder.is_some() {
        announce(&session);
        catch_interrupts();
    }

    'cases: for comparison in catalogue(plan(profile, 1, &session.results.machine), suite.roster()?)
    {
        for case in &comparison.cases {
            if interrupted() {
                break 'cases;
            }
            let mut trial = None;
            let mut sample = |count: u64| {
                let trial = trial.get_or_insert_with(|| Trial::new(&comparison, case));
                let times = (0..count).map(|_| trial.sample(&mut session.counters));
                times
                    .sum::<Option<Duration>>()
                    .unwrap_or_else(|| resume_unwind(Box::new(Abandoned)))
            };
            let driven = catch_unwind(AssertUnwindSafe(|| {
                drive(&comparison.id(case), comparison.ops as u64, &mut sample)
            }));
            if let Some(panic) = driven.err().filter(|panic| !panic.is::<Abandoned>()) {
                resume_unwind(panic);
            }
            if let Some(trial) = trial {
                trial.record(case, &mut session.results);
            }
        }
    }
    let results = &session.results;
    let Some(folder) = folder else {
        return Ok(if results.has_failure() {
            Outcome::Failure
        } else {
            Outcome::Success
        });
    };
    ensure!(
        !results.contenders.is_empty() || interrupted(),
        "the filter matches no case of the {} profile; `cargo bench -- --list` prints them",
        profile.name()
    );
    conclude(session, &folder, out)
}
