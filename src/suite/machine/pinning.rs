//! Keeping the measuring thread on one core.

use anyhow::bail;
use core_affinity::CoreId;

use super::system_files::SystemFiles;
use super::topology::{core_list, fast_cores, on_efficiency_core};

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

/// The core that the calling thread is pinned to, or else the first that it may use.
pub(crate) fn current_core() -> usize {
    allowed_cores().first().copied().unwrap_or(0)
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
    let core = match requested {
        Some(core) => (allowed.contains(&core) && pin_and_confirm(core)).then_some(core),
        None => pin_to_best(&fast_cores(&SystemFiles::real(), &allowed), |core| {
            pin_and_confirm(core).then(on_efficiency_core)
        }),
    };
    let pinning = Pinning {
        core,
        // macOS pins for nobody, so its users could do nothing about a warning.
        warning: (core.is_none() && !cfg!(target_os = "macos")).then(|| {
            "this system would not pin the run to a core, so expect more noise; run it outside any sandbox".into()
        }),
        #[cfg(target_os = "linux")]
        earlier: allowed,
    };
    if let (Some(core), None) = (requested, pinning.core) {
        bail!("this system would not pin the run to core {core}; leave out --core to run unpinned");
    }
    Ok(pinning)
}

/// Pins to the last of `cores` that is no efficiency core, or else to the last of them: core 0
/// takes most interrupts. `visit` pins to a core, and then says whether it is an efficiency core,
/// which outside Linux can be learnt only by running there.
fn pin_to_best(cores: &[usize], mut visit: impl FnMut(usize) -> Option<bool>) -> Option<usize> {
    let last_first = || cores.iter().copied().rev();
    last_first()
        .find(|&core| visit(core) == Some(false))
        .or_else(|| last_first().find(|&core| visit(core).is_some()))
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
    fn the_default_is_the_last_performance_core_even_if_the_system_names_none() {
        let chosen = |cores: &[usize]| {
            let mut pinned = None;
            let core = pin_to_best(cores, |core| {
                pinned = Some(core);
                Some(core >= 2)
            });
            assert_eq!(core, pinned);
            core
        };
        assert_eq!(chosen(&[0, 1, 2, 3]), Some(1));
        assert_eq!(chosen(&[2, 7]), Some(7));
        assert_eq!(chosen(&[]), None);
        assert_eq!(pin_to_best(&[0, 1], |_| None), None);
    }
}
