//! Fresh mappings of whole huge pages, which the suite gives to every table that it compares.

use std::alloc::Layout;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{LARGE, huge_page_bytes, huge_pages};

static SWITCHED_ON: AtomicBool = AtomicBool::new(false);

pub(super) fn switch_on() {
    SWITCHED_ON.store(true, Ordering::Relaxed);
}

/// The address and length of each live mapping. Memory from before the switch is not among them.
fn mappings() -> MutexGuard<'static, Vec<(usize, usize)>> {
    static MAPPINGS: Mutex<Vec<(usize, usize)>> = Mutex::new(Vec::new());
    MAPPINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether memory of this layout is mapped. Once true, it stays so.
pub(super) fn takes(layout: Layout) -> bool {
    layout.size() >= LARGE
        && SWITCHED_ON.load(Ordering::Relaxed)
        && huge_page_bytes().is_some_and(|page| layout.size() >= page / 2 && layout.align() <= page)
}

/// Zeroed memory that starts and ends on a huge page.
pub(super) fn map(size: usize) -> Option<NonNull<u8>> {
    let page = huge_page_bytes()?;
    let length = size.checked_next_multiple_of(page)?;
    let reserved = length.checked_add(page)?;
    let mut mappings = mappings();
    mappings.try_reserve(1).ok()?;
    // SAFETY: the mapping is new and private, and only its own unused ends are unmapped.
    let start = unsafe {
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let mapping = libc::mmap(std::ptr::null_mut(), reserved, protection, flags, -1, 0);
        if mapping == libc::MAP_FAILED {
            return None;
        }
        let head = mapping.addr().wrapping_neg() % page;
        if head > 0 {
            libc::munmap(mapping, head);
        }
        libc::munmap(mapping.byte_add(head + length), page - head);
        NonNull::new(mapping.byte_add(head).cast::<u8>())?
    };
    huge_pages::advise(start, length);
    mappings.push((start.addr().get(), length));
    Some(start)
}

/// Unmaps `start` if it came from [`map`], and says whether it did.
///
/// # Safety
/// The memory must never be used again.
pub(super) unsafe fn unmap(start: NonNull<u8>) -> bool {
    let mut mappings = mappings();
    let found = mappings
        .iter()
        .rposition(|&(address, _)| address == start.addr().get());
    let Some(index) = found else { return false };
    let (_, length) = mappings.swap_remove(index);
    // SAFETY: this is the whole of one mapping, which the caller gives up.
    unsafe { libc::munmap(start.as_ptr().cast(), length) };
    true
}

#[cfg(test)]
mod tests {
    use super::super::{Block, use_whole_huge_pages};
    use super::*;

    #[test]
    fn the_switch_maps_whole_pages_and_spares_earlier_memory() {
        let Some(page) = huge_page_bytes() else {
            return crate::skip::skip("no transparent huge pages");
        };
        let block = |size| Block::uninitialised(Layout::array::<u8>(size).unwrap()).unwrap();
        let length = |block: &Block| {
            let address = block.start().addr().get();
            mappings()
                .iter()
                .find(|mapping| mapping.0 == address)
                .map(|mapping| mapping.1)
        };
        let earlier = block(page);
        use_whole_huge_pages();
        drop(earlier);
        assert_eq!(length(&block(page / 2 - 1)), None);
        for (size, pages) in [(page / 2, 1), (page, 1), (page + 1, 2)] {
            let block = block(size);
            assert_eq!(block.start().addr().get() % page, 0);
            assert_eq!(length(&block), Some(pages * page));
        }
    }
}
