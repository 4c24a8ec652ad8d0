//! `cargo bench [-- FILTER]`: the catalogue of `hashlab run` under criterion, ending in the same
//! report. `HASHLAB_PROFILE` and `HASHLAB_OUT` stand in for `--profile` and `--out`.

use std::env;
use std::process::{Command, ExitCode};
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use hashlab::suite::Suite;

/// The name after `--load-baseline`, if no baseline is named to compare it with.
fn lone_baseline(arguments: &[String]) -> Option<&str> {
    let compares =
        |argument: &String| argument.starts_with("--baseline") || argument.starts_with("-b");
    if arguments.iter().any(compares) {
        return None;
    }
    let mut rest = arguments.iter();
    match rest.find_map(|argument| argument.strip_prefix("--load-baseline"))? {
        "" => rest.next().map(String::as_str),
        joined => joined.strip_prefix('='),
    }
}

fn main() -> ExitCode {
    // Criterion shows a stored baseline only beside another, and reads only the process's own
    // arguments. So start again, comparing the baseline with itself.
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let Some(name) = lone_baseline(&arguments) {
        let status = env::current_exe()
            .and_then(|this| {
                Command::new(this)
                    .arg(format!("--baseline={name}"))
                    .args(&arguments)
                    .status()
            })
            .expect("the benchmark can start itself");
        return ExitCode::from(status.code().unwrap_or(1) as u8);
    }
    // Short, because there are hundreds of cases and one iteration is already a whole sample.
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(20))
        .measurement_time(Duration::from_millis(100))
        .nresamples(2000)
        .configure_from_args();
    hashlab::cli::bench(Suite::new(), |id, ops, sample| {
        let (area, rest) = id.split_once('/').unwrap_or(("hashlab", id));
        let mut group = criterion.benchmark_group(area);
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(ops));
        group.bench_function(rest, |bencher| {
            sample(0);
            bencher.iter_custom(&mut *sample);
        });
    })
}
