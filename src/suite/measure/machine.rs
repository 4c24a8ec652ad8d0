//! The description of this machine that is stored with results. It names no host, user or path.

use std::env::consts::{ARCH, OS};

pub(crate) use super::memory::available_memory;
use super::system_files::read;
use super::{environment, memory, pinning, processor};
use crate::cpu::Kernel;
use crate::suite::results::Machine;

/// Once the thread is pinned, the caches and the governor are those of its core.
pub(crate) fn describe() -> Machine {
    let settings = environment::settings().into_iter();
    Machine {
        cpu: processor::name(),
        arch: ARCH.into(),
        os: operating_system(),
        logical_cores: logical_cores(),
        l1d_bytes: processor::cache_bytes(1),
        l2_bytes: processor::cache_bytes(2),
        l3_bytes: processor::cache_bytes(3),
        memory_bytes: memory::total(),
        page_bytes: memory::page_bytes(),
        huge_page_bytes: memory::huge_page_bytes(),
        kernel: Kernel::best().level().name().into(),
        choices: Default::default(),
        emulated: processor::emulator().is_some(),
        settings: settings
            .filter_map(|setting| Some((setting.name.into(), setting.state?)))
            .collect(),
    }
}

fn operating_system() -> String {
    // What follows the version number is free text, and a home-built kernel may put a name there.
    let release = read("/proc/sys/kernel/osrelease").unwrap_or_default();
    let version = release
        .split(|c: char| c != '.' && !c.is_ascii_digit())
        .next();
    format!("{OS} {}", version.unwrap_or_default())
        .trim_end()
        .to_owned()
}

/// All of the machine's cores, whether or not this thread is pinned.
pub(super) fn logical_cores() -> usize {
    let stat = read("/proc/stat").unwrap_or_default();
    let listed = stat
        .lines()
        .skip(1)
        .filter(|line| line.starts_with("cpu"))
        .count();
    listed.max(pinning::allowed_cores().len()).max(1)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_description_is_whole_even_when_pinned() {
        let cores = pinning::allowed_cores().len();
        let _pinning = pinning::pin(None).unwrap();
        let machine = describe();
        assert!(machine.logical_cores >= cores);
        assert!(machine.os.starts_with("linux "));
        assert!(machine.page_bytes.unwrap().is_power_of_two());
        assert!(available_memory().unwrap() <= machine.memory_bytes.unwrap());
    }
}
