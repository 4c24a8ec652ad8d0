//! Whether the CPU is real, and whether it is shared with other guests.

use std::env::consts::ARCH;
use std::path::Path;

use super::system_files::{SystemFiles, field, macos_sysctl};

/// The name of the emulator that this process runs under, where that can be told.
pub(super) fn emulator(files: &SystemFiles) -> Option<&'static str> {
    // qemu comes first: `/proc/cpuinfo` is not to be believed under it.
    if is_qemu(files) {
        Some("qemu")
    } else if std::env::var("LD_PRELOAD").is_ok_and(|libraries| libraries.contains("vgpreload")) {
        Some("Valgrind")
    } else {
        (macos_sysctl("sysctl.proc_translated")? == "1").then_some("Rosetta")
    }
}

pub(super) fn is_qemu(files: &SystemFiles) -> bool {
    let cpuinfo = files.read("/proc/cpuinfo").unwrap_or_default();
    let maps = files.file_behind("/proc/self/maps");
    maps.is_some_and(|file| is_made_by_qemu(&file)) || cpuinfo_betrays_qemu(ARCH, &cpuinfo)
}

/// qemu-user can make up a `/proc/cpuinfo` that passes for a real CPU's. But it must make up the
/// memory map too, and serves that from a file that bears its name.
fn is_made_by_qemu(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default();
    name.to_string_lossy().contains("qemu-open")
}

/// A CPU of another architecture, or one of those that qemu invents for a whole emulated system.
fn cpuinfo_betrays_qemu(arch: &str, cpuinfo: &str) -> bool {
    let implementer = field(cpuinfo, "CPU implementer");
    match arch {
        "aarch64" => implementer == Some("0x00") || field(cpuinfo, "vendor_id").is_some(),
        "x86_64" => implementer.is_some() || cpuinfo.contains("QEMU TCG"),
        _ => false,
    }
}

/// Whether a hypervisor runs this system, where that can be told.
pub(super) fn is_virtual(files: &SystemFiles) -> Option<bool> {
    let cpuinfo = files.read("/proc/cpuinfo").unwrap_or_default();
    if let Some(flags) = field(&cpuinfo, "flags") {
        return Some(flags.split(' ').any(|flag| flag == "hypervisor"));
    }
    let product = files.read("/sys/class/dmi/id/product_name")?;
    let virtual_products = ["Virtual", "KVM", "QEMU", "Compute Engine"];
    virtual_products
        .iter()
        .any(|name| product.contains(name))
        .then_some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cpu_of_another_architecture_means_emulation() {
        let (x86, arm) = ("vendor_id\t: AuthenticAMD", "CPU implementer\t: 0x41");
        let betrays = cpuinfo_betrays_qemu;
        assert!(betrays("aarch64", x86) && betrays("x86_64", arm));
        assert!(betrays("aarch64", "CPU implementer\t: 0x00"));
        assert!(!betrays("aarch64", arm) && !betrays("x86_64", x86) && !betrays("aarch64", ""));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn qemu_is_known_by_its_memory_map_whatever_cpu_it_claims() {
        let real = SystemFiles::made_up(&[("/proc/self/maps", "")]);
        assert!(!is_qemu(&real));
        for name in ["/memfd:qemu-open (deleted)", "/tmp/qemu-open.Xa81Qz"] {
            let emulated = SystemFiles::made_up(&[(name, ""), ("/proc/self/stat", "")]);
            let maps = emulated.path("/proc/self/maps");
            std::os::unix::fs::symlink(emulated.path(name), maps).unwrap();
            assert_eq!(emulator(&emulated), Some("qemu"));
        }
    }
}
