//! The events that we ask for, and what the kernel maps them to on each make of CPU.

use perf_event::events::{self as perf, CacheOp, CacheResult, Hardware, Software, WhichCache};

use super::{CYCLES, INSTRUCTIONS};
use crate::suite::measure::processor::Vendor;

#[derive(Clone, Debug)]
pub(super) struct Event {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: perf::Event,
}

fn event(name: &'static str, kind: impl Into<perf::Event>, label: &'static str) -> Event {
    Event {
        name,
        label,
        kind: kind.into(),
    }
}

fn read_misses(which: WhichCache) -> perf::Event {
    perf::Cache {
        which,
        operation: CacheOp::READ,
        result: CacheResult::MISS,
    }
    .into()
}

pub(super) fn software() -> Vec<Event> {
    vec![
        event(
            "task-clock-ns",
            Software::TASK_CLOCK,
            "nanoseconds that the thread spent on a core",
        ),
        event(
            "page-faults",
            Software::PAGE_FAULTS,
            "page faults in user code",
        ),
    ]
}

/// Cycles and instructions come first so that they share a group, which IPC needs.
pub(super) fn hardware(vendor: Vendor) -> Vec<Event> {
    let (l1d, dtlb) = match vendor {
        Vendor::Intel => ("L1 data cache misses", "loads that missed every TLB level"),
        Vendor::Amd => (
            "L2 requests caused by L1 data cache misses",
            "second-level data TLB misses",
        ),
        Vendor::Arm => ("L1 data cache refills", "first-level data TLB refills"),
        Vendor::Other => ("L1 data cache read misses", "data TLB read misses"),
    };
    // The generic CACHE_MISSES is L3 on Intel, L2 on AMD and L1 on Arm. AMD has no generic
    // last-level event, so L2 is the deepest level that one thread can see there.
    let (llc_kind, llc) = match vendor {
        Vendor::Intel => (
            Hardware::CACHE_MISSES.into(),
            "last-level cache misses, prefetches included",
        ),
        Vendor::Amd => (
            Hardware::CACHE_MISSES.into(),
            "L2 misses, some of which hit L3: AMD has no generic L3 event",
        ),
        Vendor::Arm | Vendor::Other => {
            (read_misses(WhichCache::LL), "last-level cache read misses")
        }
    };
    vec![
        event(CYCLES, Hardware::CPU_CYCLES, "core cycles in user code"),
        event(
            INSTRUCTIONS,
            Hardware::INSTRUCTIONS,
            "instructions retired in user code",
        ),
        event(
            "branch-misses",
            Hardware::BRANCH_MISSES,
            "mispredicted branches",
        ),
        event("l1d-misses", read_misses(WhichCache::L1D), l1d),
        event("llc-misses", llc_kind, llc),
        event("dtlb-misses", read_misses(WhichCache::DTLB), dtlb),
    ]
}
