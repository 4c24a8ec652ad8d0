//! What macOS says about the machine. Asking allocates nothing, and starts no process.

use std::ffi::CStr;

/// The start of `buffer`, filled with the value of `name`.
#[cfg(all(target_os = "macos", not(miri)))]
pub(crate) fn read<'a>(name: &CStr, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let (value, mut len) = (buffer.as_mut_ptr().cast(), buffer.len());
    // SAFETY: the name ends in a zero, and the call writes at most `len` bytes to `value`. With no
    // new value, it sets nothing.
    let status =
        unsafe { libc::sysctlbyname(name.as_ptr(), value, &mut len, std::ptr::null_mut(), 0) };
    buffer.get(..len).filter(|_| status == 0)
}

#[cfg(not(all(target_os = "macos", not(miri))))]
pub(crate) fn read<'a>(_: &CStr, _: &'a mut [u8]) -> Option<&'a [u8]> {
    None
}

pub(crate) fn number(name: &CStr) -> Option<u64> {
    parse(read(name, &mut [0; 8])?)
}

/// Some numbers have four bytes, and some eight.
fn parse(bytes: &[u8]) -> Option<u64> {
    let narrow = || Some(u32::from_ne_bytes(bytes.try_into().ok()?).into());
    bytes
        .try_into()
        .ok()
        .map(u64::from_ne_bytes)
        .or_else(narrow)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn numbers_of_both_widths_are_read() {
        assert_eq!(parse(&16384_u32.to_ne_bytes()), Some(16384));
        assert_eq!(parse(&(16_u64 << 30).to_ne_bytes()), Some(16 << 30));
        assert_eq!(parse(b"arm64\0"), None);
    }
}
