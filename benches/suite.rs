//! `cargo bench [-- FILTER]`: the catalogue of `hashlab run` under criterion, ending in the same
//! report. `HASHLAB_PROFILE` and `HASHLAB_OUT` stand in for `--profile` and `--out`.

use std::process::ExitCode;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use hashlab::suite::Suite;

fn main() -> ExitCode {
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
