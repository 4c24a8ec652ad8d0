//! How much memory there is, how much this process may take, and in what pages.

use std::path::Path;

use super::system_files::{bytes, field, macos_sysctl, read};

fn size_in(file: &str, name: &str) -> Option<u64> {
    bytes(field(&read(file)?, name)?)
}

pub(super) fn total() -> Option<u64> {
    size_in("/proc/meminfo", "MemTotal").or_else(|| bytes(&macos_sysctl("hw.memsize")?))
}

/// The bytes that this process can still take without swapping or meeting a limit.
pub(crate) fn available_memory() -> Option<u64> {
    // Half of the total is a cautious guess where the system gives nothing better.
    let free = size_in("/proc/meminfo", "MemAvailable").or_else(|| Some(total()? / 2));
    let membership = read("/proc/self/cgroup").unwrap_or_default();
    let rooms = [
        free,
        cgroup_room(Path::new("/sys/fs/cgroup"), &membership),
        resource_room("Max address space", "VmSize"),
        resource_room("Max data size", "VmData"),
    ];
    rooms.into_iter().flatten().min()
}

/// What is left under a `ulimit`.
fn resource_room(limit: &str, usage: &str) -> Option<u64> {
    let limits = read("/proc/self/limits")?;
    let soft = bytes(field(&limits, limit)?.split_whitespace().next()?)?;
    Some(soft.saturating_sub(size_in("/proc/self/status", usage).unwrap_or(0)))
}

/// What is left under the tightest limit of this process's control group and its ancestors.
fn cgroup_room(mount: &Path, membership: &str) -> Option<u64> {
    let room_in_hierarchy = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit, usage, cache) = match controllers {
            "" => (
                mount.into(),
                "memory.max",
                "memory.current",
                "inactive_file",
            ),
            "memory" => (
                mount.join("memory"),
                "memory.limit_in_bytes",
                "memory.usage_in_bytes",
                "total_inactive_file",
            ),
            _ => return None,
        };
        let room_in_group = |group: &Path| {
            let file = |name| read(root.join(group).join(name));
            let reclaimable = file("memory.stat").and_then(|stat| bytes(field(&stat, cache)?));
            let used = bytes(&file(usage)?)?.saturating_sub(reclaimable.unwrap_or(0));
            Some(bytes(&file(limit)?)?.saturating_sub(used))
        };
        Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(room_in_group)
            .min()
    };
    membership.lines().filter_map(room_in_hierarchy).min()
}

pub(super) fn page_bytes() -> Option<u64> {
    size_in("/proc/self/smaps", "KernelPageSize").or_else(|| bytes(&macos_sysctl("hw.pagesize")?))
}

/// `always`, `madvise` or `never`.
pub(super) fn huge_page_mode() -> Option<String> {
    let modes = read("/sys/kernel/mm/transparent_hugepage/enabled")?;
    Some(modes.split_once('[')?.1.split_once(']')?.0.to_owned())
}

pub(super) fn huge_page_bytes() -> Option<u64> {
    huge_page_mode().filter(|mode| mode != "never")?;
    bytes(&read("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size")?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(files: &[(&str, &str)], membership: &str) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, contents).unwrap();
        }
        cgroup_room(mount.path(), membership)
    }

    #[test]
    fn a_parent_group_limits_its_child_and_file_cache_counts_as_free() {
        let files = [
            ("a/b/memory.max", "max"),
            ("a/b/memory.current", "100"),
            ("a/memory.max", "1000"),
            ("a/memory.current", "400"),
            ("a/memory.stat", "anon 300\ninactive_file 50"),
        ];
        assert_eq!(room(&files, "0::/a/b"), Some(650));
        assert_eq!(room(&files[..2], "0::/a/b"), None);
    }

    #[test]
    fn a_version_1_container_sees_its_limit_at_the_root() {
        let files = [
            ("memory/memory.limit_in_bytes", "900"),
            ("memory/memory.usage_in_bytes", "200"),
        ];
        assert_eq!(
            room(&files, "5:cpu:/x\n4:memory:/docker/x\n0::/"),
            Some(700)
        );
    }
}
