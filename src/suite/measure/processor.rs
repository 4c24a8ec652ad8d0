//! Which CPU this is, and whether it is real.

use std::env::consts::ARCH;

use super::system_files::{bytes, field, macos_sysctl, read};

/// The makers whose generic perf events differ in meaning.
#[cfg(target_os = "linux")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vendor {
    Intel,
    Amd,
    Arm,
    Other,
}

#[cfg(target_os = "linux")]
impl Vendor {
    pub(super) fn detect() -> Vendor {
        match (ARCH, field(&cpuinfo(), "vendor_id")) {
            ("aarch64", _) => Vendor::Arm,
            (_, Some("GenuineIntel")) => Vendor::Intel,
            (_, Some("AuthenticAMD" | "HygonGenuine")) => Vendor::Amd,
            _ => Vendor::Other,
        }
    }
}

fn cpuinfo() -> String {
    read("/proc/cpuinfo").unwrap_or_default()
}

pub(super) fn name() -> String {
    let cpuinfo = cpuinfo();
    if is_qemu(ARCH, &cpuinfo) {
        return format!("emulated {ARCH}");
    }
    name_in(&cpuinfo)
        .or_else(|| macos_sysctl("machdep.cpu.brand_string"))
        .or_else(|| std::env::var("PROCESSOR_IDENTIFIER").ok())
        .unwrap_or_else(|| format!("unknown {ARCH} CPU"))
}

fn name_in(cpuinfo: &str) -> Option<String> {
    if let Some(implementer) = field(cpuinfo, "CPU implementer") {
        return Some(arm_name(implementer, field(cpuinfo, "CPU part")?));
    }
    let name = field(cpuinfo, "model name")?;
    // Hypervisors often cut the name down to a brand that spans many generations.
    match (field(cpuinfo, "cpu family"), field(cpuinfo, "model\t")) {
        (Some(family), Some(model)) if !name.contains(|c: char| c.is_ascii_digit()) => {
            Some(format!("{name} (family {family}, model {model})"))
        }
        _ => Some(name.to_owned()),
    }
}

/// Arm CPUs report numbers and no name.
fn arm_name(implementer: &str, part: &str) -> String {
    let name = match (implementer, part) {
        ("0x41", "0xd08") => "Arm Cortex-A72",
        ("0x41", "0xd0b") => "Arm Cortex-A76",
        ("0x41", "0xd0c") => "Arm Neoverse N1",
        ("0x41", "0xd40") => "Arm Neoverse V1",
        ("0x41", "0xd49") => "Arm Neoverse N2",
        ("0x41", "0xd4f") => "Arm Neoverse V2",
        ("0x61", _) => return format!("Apple silicon (part {part})"),
        _ => return format!("Arm (implementer {implementer}, part {part})"),
    };
    name.to_owned()
}

/// The name of the emulator that this process runs under, where that can be told.
pub(super) fn emulator() -> Option<&'static str> {
    if std::env::var("LD_PRELOAD").is_ok_and(|libraries| libraries.contains("vgpreload")) {
        Some("Valgrind")
    } else if is_qemu(ARCH, &cpuinfo()) {
        Some("qemu")
    } else {
        (macos_sysctl("sysctl.proc_translated")? == "1").then_some("Rosetta")
    }
}

/// qemu-user shows either the host's `/proc/cpuinfo` or one with the reserved implementer 0.
fn is_qemu(arch: &str, cpuinfo: &str) -> bool {
    let implementer = field(cpuinfo, "CPU implementer");
    match arch {
        "aarch64" => implementer == Some("0x00") || field(cpuinfo, "vendor_id").is_some(),
        "x86_64" => implementer.is_some() || cpuinfo.contains("QEMU TCG"),
        _ => false,
    }
}

/// Whether a hypervisor runs this system, where that can be told.
pub(super) fn is_virtual() -> Option<bool> {
    if let Some(flags) = field(&cpuinfo(), "flags") {
        return Some(flags.split(' ').any(|flag| flag == "hypervisor"));
    }
    let product = read("/sys/class/dmi/id/product_name")?;
    let virtual_products = ["Virtual", "KVM", "QEMU", "Compute Engine"];
    virtual_products
        .iter()
        .any(|name| product.contains(name))
        .then_some(true)
}

/// The size of the data cache at `level`, as seen from the first core that this thread may use.
pub(super) fn cache_bytes(level: u8) -> Option<u64> {
    let core = super::pinning::allowed_cores()
        .first()
        .copied()
        .unwrap_or(0);
    let from_sysfs = (0..8).find_map(|index| {
        let file = |name| {
            read(format!(
                "/sys/devices/system/cpu/cpu{core}/cache/index{index}/{name}"
            ))
        };
        let wanted = file("level")? == level.to_string() && file("type")? != "Instruction";
        bytes(&file("size").filter(|_| wanted)?)
    });
    let from_sysctl = || {
        let cache = if level == 1 {
            "l1d".into()
        } else {
            format!("l{level}")
        };
        let performance_cores = macos_sysctl(&format!("hw.perflevel0.{cache}cachesize"));
        bytes(&performance_cores.or_else(|| macos_sysctl(&format!("hw.{cache}cachesize")))?)
    };
    from_sysfs.or_else(from_sysctl).filter(|&size| size > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const X86: &str =
        "vendor_id\t: AuthenticAMD\ncpu family\t: 25\nmodel\t\t: 17\nmodel name\t: AMD EPYC";
    const ARM: &str = "CPU implementer\t: 0x41\nCPU part\t: 0xd0c";

    #[test]
    fn both_architectures_get_a_telling_name() {
        assert_eq!(name_in(X86).unwrap(), "AMD EPYC (family 25, model 17)");
        assert_eq!(name_in(&format!("{X86} 9654")).unwrap(), "AMD EPYC 9654");
        assert_eq!(name_in(ARM).unwrap(), "Arm Neoverse N1");
        assert_eq!(name_in(""), None);
    }

    #[test]
    fn a_cpu_of_another_architecture_means_emulation() {
        assert!(is_qemu("aarch64", X86) && is_qemu("x86_64", ARM));
        assert!(is_qemu("aarch64", "CPU implementer\t: 0x00"));
        assert!(!is_qemu("aarch64", ARM) && !is_qemu("x86_64", X86) && !is_qemu("aarch64", ""));
    }
}
