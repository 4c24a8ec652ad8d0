//! Keeping the measuring thread on one core.

use anyhow::bail;
use core_affinity::CoreId;

use super::system_files::read;

/// The outcome of [`pin`]. On Linux, dropping it gives the thread its earlier cores back.
#[derive(Debug)]
pub(crate) struct Pinning {
    /// The core that the thread was confirmed to be pinned to.
    pub core: Option<usize>,
    pub warning: Option<String>,
    #[cfg(target_os = "linux")]
    earlier: Vec<usize>,
}

/// The cores that the calling thread may run on. Their numbers can be sparse.
pub(crate) fn allowed_cores() -> Vec<usize> {
    let cores = core_affinity::get_core_ids().unwrap_or_default();
    cores.into_iter().map(|core| core.id).collect()
}

/// Writes cores as `taskset` does: `0-3,8`.
pub(crate) fn core_list(cores: &[usize]) -> String {
    let ranges = cores.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    ranges.collect::<Vec<_>>().join(",")
}

/// Pins the calling thread. Failing to is an error only if a core was `requested`.
pub(crate) fn pin(requested: Option<usize>) -> anyhow::Result<Pinning> {
    let allowed = allowed_cores();
    if let Some(core) = requested.filter(|core| !allowed.is_empty() && !allowed.contains(core)) {
        bail!(
            "core {core} is not available; the allowed cores are {}",
            core_list(&allowed)
        );
    }
    let chosen = requested.or_else(|| choose(&allowed, speed));
    let core = chosen.filter(|core| allowed.contains(core) && pin_and_confirm(*core));
    let pinning = Pinning {
        core,
        warning: core.is_none().then(|| {
            "this system would not pin the run to a core, so expect more noise; Linux can".into()
        }),
        #[cfg(target_os = "linux")]
        earlier: allowed,
    };
    if let (Some(core), None) = (requested, pinning.core) {
        bail!("this system would not pin the run to core {core}; leave out --core to run unpinned");
    }
    Ok(pinning)
}

/// The last of the fast cores: core 0 takes most interrupts, and efficiency cores would mislead.
fn choose(allowed: &[usize], speed: impl Fn(usize) -> u64) -> Option<usize> {
    let fastest = allowed.iter().map(|&core| speed(core)).max()?;
    // Cores of one kind differ by a few percent in their top frequency.
    allowed
        .iter()
        .copied()
        .rfind(|&core| speed(core) >= fastest - fastest / 10)
}

/// A figure that orders this machine's cores by speed, or 0 where the system gives none.
fn speed(core: usize) -> u64 {
    let figure = |file| {
        read(format!("/sys/devices/system/cpu/cpu{core}/{file}"))?
            .parse()
            .ok()
    };
    figure("cpufreq/cpuinfo_max_freq")
        .or_else(|| figure("cpu_capacity"))
        .unwrap_or(0)
}

fn pin_and_confirm(core: usize) -> bool {
    // Only on Linux does the list of cores reflect the thread's own mask.
    core_affinity::set_for_current(CoreId { id: core })
        && (!cfg!(target_os = "linux") || allowed_cores() == [core])
}

#[cfg(target_os = "linux")]
impl Drop for Pinning {
    fn drop(&mut self) {
        // SAFETY: a zeroed `cpu_set_t` is the empty set, the cores came out of a set of the same
        // size, and the call reads only that many bytes.
        unsafe {
            let mut set: libc::cpu_set_t = std::mem::zeroed();
            self.earlier
                .iter()
                .for_each(|&core| libc::CPU_SET(core, &mut set));
            libc::sched_setaffinity(0, size_of_val(&set), &set);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn pinning_holds_until_it_is_dropped() {
        let before = allowed_cores();
        for requested in [None, Some(before[0])] {
            let pinning = pin(requested).unwrap();
            assert_eq!(allowed_cores(), [requested.or(pinning.core).unwrap()]);
            assert_eq!(pinning.warning, None);
            drop(pinning);
            assert_eq!(allowed_cores(), before);
        }
    }

    #[test]
    fn a_core_outside_the_allowed_set_is_refused_with_the_set() {
        let message = pin(Some(usize::MAX)).unwrap_err().to_string();
        assert!(message.ends_with(&core_list(&allowed_cores())), "{message}");
    }

    #[test]
    fn the_default_is_the_last_performance_core() {
        assert_eq!(
            choose(&[0, 1, 2, 3], |core| [5000, 4800, 3800, 3800][core]),
            Some(1)
        );
        assert_eq!(choose(&[2, 7], |_| 0), Some(7));
        assert_eq!(choose(&[], |_| 0), None);
    }

    #[test]
    fn lists_are_written_as_ranges() {
        assert_eq!(core_list(&[0, 1, 2, 5, 8, 9]), "0-2,5,8-9");
    }
}
