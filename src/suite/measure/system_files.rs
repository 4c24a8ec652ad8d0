//! Reading what the system says about itself. What it does not say is `None`.

use std::path::Path;
use std::process::Command;

pub(super) fn read(path: impl AsRef<Path>) -> Option<String> {
    Some(std::fs::read_to_string(path).ok()?.trim().to_owned())
}

/// The value on the first line of the form `name: value` or `name value`.
pub(super) fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| {
        let rest = line.strip_prefix(name)?.strip_prefix([':', ' ', '\t'])?;
        Some(rest.trim_start_matches([':', ' ', '\t']).trim_end())
    })
}

/// Reads a size such as `4096`, `32K` or `2048 kB`.
pub(super) fn bytes(text: &str) -> Option<u64> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let shift = match unit.trim() {
        "" => 0,
        "K" | "kB" => 10,
        "M" => 20,
        _ => return None,
    };
    digits.parse::<u64>().ok()?.checked_mul(1 << shift)
}

/// A value from macOS, which has no `/proc` or `/sys`.
pub(super) fn macos_sysctl(name: &str) -> Option<String> {
    if !cfg!(target_os = "macos") {
        return None;
    }
    let output = Command::new("/usr/sbin/sysctl")
        .args(["-n", name])
        .output()
        .ok()?;
    let value = String::from_utf8(output.stdout).ok()?.trim().to_owned();
    (!value.is_empty()).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_found_by_its_whole_name() {
        let text = "model name\t: Example CPU\nMemTotal:   16 kB\nfile_dirty 3\nfile 7";
        assert_eq!(field(text, "model name"), Some("Example CPU"));
        assert_eq!(field(text, "MemTotal"), Some("16 kB"));
        assert_eq!(field(text, "file"), Some("7"));
        assert_eq!(field(text, "Mem"), None);
    }

    #[test]
    fn sizes_are_read_with_their_units() {
        let sizes = ["512", "48K", "2 kB", "3M", "max", ""].map(bytes);
        assert_eq!(
            sizes,
            [
                Some(512),
                Some(48 << 10),
                Some(2048),
                Some(3 << 20),
                None,
                None
            ]
        );
    }
}
