//! The main results in plain words. One that the run lacks is `None`.

use super::words::{self, number, times};
use crate::suite::advice::programs::{self, of_kind};
use crate::suite::advice::view::{Comparison, View};
use crate::suite::results::names::*;
use crate::suite::results::{KeyKind, Workload};

/// Those that open the answer.
pub(crate) fn of_programs(view: &View) -> Vec<String> {
    [general_programs(view), udb3(view)]
        .into_iter()
        .flatten()
        .collect()
}

/// Those that the README quotes.
pub(super) fn all(view: &View) -> [Option<String>; 4] {
    [
        general_programs(view),
        udb3(view),
        batch_lookups(view),
        hashing(view),
    ]
}

fn general_programs(view: &View) -> Option<String> {
    let programs = programs::programs(view)?;
    let worst = programs.ratios.last()?;
    let (name, speed_up) = (words::workload(worst.comparison), words::speed_up(worst));
    Some(match programs.ratios.len() {
        1 => format!(
            "In one whole program, \"{name}\", hashlab::HashMap has {speed_up} the speed of hashbrown."
        ),
        count => format!(
            "Over {count} whole programs, hashlab::HashMap has {} the speed of hashbrown (geometric mean). Its worst is \"{name}\", at {speed_up}.",
            times(programs.mean)
        ),
    })
}

fn against(view: &View, comparison: &Comparison, subject: &str, others: &[&str]) -> Option<String> {
    words::speeds(view, comparison, subject, others, &|name| {
        words::title(view.results, name)
    })
}

fn udb3(view: &View) -> Option<String> {
    let tasks = of_kind(view, Workload::is_udb3);
    let task = |&task: &&Comparison| {
        let verb = if task.workload == Some(Workload::Udb3Count) {
            "counts"
        } else {
            "inserts or removes"
        };
        let speed = against(view, task, MAP, &[HASHBROWN_AS_SHIPPED, BOOST])?;
        let peak = |name| Some(number(task.case(name)?.measurement.peak_bytes_per_entry?));
        let memory = (peak(MAP).zip(peak(HASHBROWN_AS_SHIPPED))).map(|(ours, theirs)| {
            format!(", and peaks at {ours} bytes an entry to hashbrown's {theirs}")
        });
        Some(format!("{verb} at {speed}{}.", memory.unwrap_or_default()))
    };
    let sentences: Vec<String> = tasks.iter().filter_map(task).collect();
    let setting = words::setting(tasks.first()?);
    (!sentences.is_empty()).then(|| {
        format!(
            "On the udb3 benchmark, with {setting}, hashlab::HashMap {}",
            sentences.join(" It ")
        )
    })
}

fn batch_lookups(view: &View) -> Option<String> {
    let mut largest_first = view
        .by_size(Workload::Hits, KeyKind::Random)
        .into_iter()
        .rev();
    largest_first.find_map(|hits| {
        let speed = against(view, hits, CUCKOO_BATCH, &[HASHBROWN, HASHBROWN_PREFETCH])?;
        Some(format!(
            "Among {}, CuckooMap looks up many at once at {speed}.",
            words::setting(hits)
        ))
    })
}

fn hashing(view: &View) -> Option<String> {
    let arrays = view.by_size(Workload::HashBatch, KeyKind::Random).pop()?;
    let [mersenne, tabulation] =
        [MULTIPLY_MOD_PRIME, TABULATION].map(|ours| against(view, arrays, ours, &[AHASH]));
    Some(format!(
        "On arrays of integers, multiply-mod-prime hashes at {}, and tabulation at {}.",
        mersenne?, tabulation?
    ))
}
