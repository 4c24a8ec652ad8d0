//! Sources of noise, each with its fix. Nothing here changes a setting.

use super::system_files::{SystemFiles, field};
use super::{build, emulation, memory, pinning, topology};
use crate::cpu::memory::huge_page_bytes;

const CPU: &str = "/sys/devices/system/cpu";

/// One thing that bears on the quality of a measurement.
pub(crate) struct Diagnosis {
    pub name: &'static str,
    /// Absent where the system does not say.
    pub state: Option<String>,
    /// Present if the state is not the best one for measuring.
    pub fix: Option<String>,
    /// Whether every run should warn of it, and not only `doctor`.
    serious: bool,
}

impl Diagnosis {
    fn new(name: &'static str, state: Option<String>) -> Diagnosis {
        Diagnosis {
            name,
            state,
            fix: None,
            serious: false,
        }
    }

    fn advise_if(mut self, poor: impl FnOnce(&str) -> bool, fix: &str) -> Diagnosis {
        self.fix = self
            .state
            .as_deref()
            .is_some_and(poor)
            .then(|| fix.to_owned());
        self
    }

    fn serious(self, serious: bool) -> Diagnosis {
        Diagnosis { serious, ..self }
    }

    fn warning(self) -> Option<String> {
        let fix = self.fix.filter(|_| self.serious)?;
        Some(format!("{}: {}; {fix}", self.name, self.state?))
    }
}

/// The machine's lasting settings.
pub(super) fn settings(files: &SystemFiles) -> Vec<Diagnosis> {
    let core = pinning::current_core();
    vec![
        governor(files, core),
        turbo(files),
        smt(files),
        huge_pages(files),
        virtualisation(files),
        store_bypass(files),
        perf_permissions(files.perf_paranoia()),
    ]
}

/// The settings, and the circumstances of this process.
pub(crate) fn findings() -> Vec<Diagnosis> {
    let files = &SystemFiles::real();
    let mut findings = settings(files);
    findings.extend([
        load(other_running_tasks(files), topology::logical_cores(files)),
        optimisation(),
        emulation(files),
    ]);
    findings
}

/// What a run should say before it starts.
pub(crate) fn warnings() -> Vec<String> {
    findings()
        .into_iter()
        .filter_map(Diagnosis::warning)
        .collect()
}

fn governor(files: &SystemFiles, core: usize) -> Diagnosis {
    let file = |name| files.read(format!("{CPU}/cpu{core}/cpufreq/{name}"));
    let state = file("scaling_governor");
    // Elsewhere `powersave` holds the lowest clock. These drivers, in their active mode, give that
    // name to their usual policy, which follows the load.
    let is_active = file("scaling_driver").is_some_and(|driver| {
        ["intel_pstate", "amd-pstate-epp", "amd_pstate_epp"].contains(&&*driver)
    });
    let serious = state.as_deref() == Some("powersave") && !is_active;
    let effect = if serious {
        "is held at its lowest"
    } else {
        "follows the load"
    };
    Diagnosis::new("governor", state)
        .advise_if(
            |state| state != "performance",
            &format!("the clock {effect}, so run `sudo cpupower frequency-set -g performance`"),
        )
        .serious(serious)
}

fn on_or_off(on: bool) -> String {
    if on { "on" } else { "off" }.into()
}

fn turbo(files: &SystemFiles) -> Diagnosis {
    // Intel's driver has a switch of its own, with the opposite sense.
    let (file, off) = match files.read(format!("{CPU}/intel_pstate/no_turbo")) {
        Some(_) => (format!("{CPU}/intel_pstate/no_turbo"), "1"),
        None => (format!("{CPU}/cpufreq/boost"), "0"),
    };
    let fix = format!("the clock follows the temperature, so run `echo {off} | sudo tee {file}`");
    Diagnosis::new(
        "turbo",
        files.read(&file).map(|value| on_or_off(value != off)),
    )
    .advise_if(|state| state == "on", &fix)
}

fn smt(files: &SystemFiles) -> Diagnosis {
    let fix = format!(
        "a sibling thread shares the core, so keep it idle or run `echo off | sudo tee {CPU}/smt/control`"
    );
    Diagnosis::new(
        "SMT",
        files
            .read(format!("{CPU}/smt/active"))
            .map(|value| on_or_off(value == "1")),
    )
    .advise_if(|state| state == "on", &fix)
}

fn huge_pages(files: &SystemFiles) -> Diagnosis {
    let switch = huge_page_bytes().and_then(|size| memory::huge_page_switch(files, size));
    let (mode, file) = switch.map(|switch| (switch.mode, switch.file)).unzip();
    let fix = format!(
        "large tables will pay for TLB misses, so run `echo madvise | sudo tee {}`",
        file.unwrap_or_default()
    );
    Diagnosis::new("huge pages", mode).advise_if(|mode| mode == "never", &fix)
}

fn virtualisation(files: &SystemFiles) -> Diagnosis {
    let state = emulation::is_virtual(files)
        .map(|guest| if guest { "virtual machine" } else { "none" }.into());
    Diagnosis::new("virtualisation", state).advise_if(
        |state| state != "none",
        "other guests share the cores and caches, so trust ratios over times, or use bare metal",
    )
}

/// With it disabled, a load waits for the addresses of all earlier stores.
fn store_bypass(files: &SystemFiles) -> Diagnosis {
    let status = files.read("/proc/self/status").unwrap_or_default();
    let state = field(&status, "Speculation_Store_Bypass").and_then(|state| match state {
        "thread mitigated" | "thread force mitigated" | "globally mitigated" => Some("disabled"),
        "thread vulnerable" | "vulnerable" | "not vulnerable" => Some("not disabled"),
        _ => None,
    });
    Diagnosis::new("speculative store bypass", state.map(String::from)).advise_if(
        |state| state == "disabled",
        "a sandbox or a boot option slows some loops many times over, so measure with the setting that your program will have",
    )
}

fn perf_permissions(paranoia: Option<i32>) -> Diagnosis {
    Diagnosis::new(
        "perf permissions",
        paranoia.map(|level| format!("perf_event_paranoid={level}")),
    )
    .advise_if(
        |_| paranoia > Some(2),
        "counting events needs CAP_SYS_ADMIN, so run `sudo sysctl kernel.perf_event_paranoid=2`",
    )
}

/// The fewest seen in a few looks. The load average would still remember the compiler.
fn other_running_tasks(files: &SystemFiles) -> Option<usize> {
    let look = |_| {
        std::thread::sleep(std::time::Duration::from_millis(5));
        let loadavg = files.read("/proc/loadavg")?;
        let running: usize = loadavg.split(' ').nth(3)?.split_once('/')?.0.parse().ok()?;
        Some(running.saturating_sub(1))
    };
    // Long enough for the other commands of a pipeline to start.
    let mut looks = (0..40).filter_map(look);
    let mut fewest = looks.next()?;
    while fewest > 0
        && let Some(running) = looks.next()
    {
        fewest = fewest.min(running);
    }
    Some(fewest)
}

fn load(others: Option<usize>, cores: usize) -> Diagnosis {
    let busy = others.is_some_and(|others| others * 4 >= cores);
    let state = others.map(|others| match others {
        0 => "idle".into(),
        1 => format!("1 other task running on {cores} cores"),
        _ => format!("{others} other tasks running on {cores} cores"),
    });
    Diagnosis::new("load", state)
        .advise_if(
            |_| busy,
            "a busy machine gives noisy times, so stop other work first",
        )
        .serious(true)
}

fn optimisation() -> Diagnosis {
    let optimised = build::describe().optimised;
    Diagnosis::new(
        "build",
        Some(
            if optimised {
                "optimised"
            } else {
                "debug build"
            }
            .into(),
        ),
    )
    .advise_if(
        |_| !optimised,
        "its times mean little, so build with `cargo build --release`",
    )
    .serious(true)
}

fn emulation(files: &SystemFiles) -> Diagnosis {
    Diagnosis::new(
        "emulation",
        Some(emulation::emulator(files).unwrap_or("none").into()),
    )
    .advise_if(
        |state| state != "none",
        "emulated times say nothing about a real CPU, so run natively",
    )
    .serious(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_governor_that_holds_the_lowest_clock_warns_on_every_run() {
        let under = |driver, name| {
            let files = SystemFiles::made_up(&[]);
            files.write(&format!("{CPU}/cpu3/cpufreq/scaling_driver"), driver);
            files.write(&format!("{CPU}/cpu3/cpufreq/scaling_governor"), name);
            let diagnosis = governor(&files, 3);
            (diagnosis.fix.is_some(), diagnosis.warning().is_some())
        };
        for passive in ["acpi-cpufreq", "intel_cpufreq", "amd-pstate"] {
            assert_eq!(under(passive, "powersave"), (true, true));
            assert_eq!(under(passive, "schedutil"), (true, false));
        }
        for active in ["intel_pstate", "amd-pstate-epp", "amd_pstate_epp"] {
            assert_eq!(under(active, "powersave"), (true, false));
            assert_eq!(under(active, "performance"), (false, false));
        }
        assert!(governor(&SystemFiles::made_up(&[]), 3).fix.is_none());
    }

    #[test]
    fn every_state_of_store_bypass_that_linux_prints_is_understood() {
        for (printed, state) in [
            ("thread mitigated", Some("disabled")),
            ("thread force mitigated", Some("disabled")),
            ("globally mitigated", Some("disabled")),
            ("thread vulnerable", Some("not disabled")),
            ("vulnerable", Some("not disabled")),
            ("not vulnerable", Some("not disabled")),
            ("unknown", None),
        ] {
            let status = format!("Seccomp:\t2\nSpeculation_Store_Bypass:\t{printed}\n");
            let found = store_bypass(&SystemFiles::made_up(&[("/proc/self/status", &status)]));
            assert_eq!(found.state.as_deref(), state);
            assert_eq!(found.fix.is_some(), state == Some("disabled"));
        }
    }

    #[test]
    fn load_is_judged_against_the_number_of_cores() {
        assert!(load(Some(1), 2).warning().is_some());
        assert!(load(Some(1), 64).warning().is_none());
        assert!(load(Some(0), 1).warning().is_none());
    }

    #[test]
    fn paranoia_above_two_needs_a_fix() {
        let needs_fix = [-1, 2, 3].map(|level| perf_permissions(Some(level)).fix.is_some());
        assert_eq!(needs_fix, [false, false, true]);
    }
}
