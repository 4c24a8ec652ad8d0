//! Zeroed, aligned memory, on huge pages when it is large and the system offers them.

use std::alloc::Layout;
use std::ptr::NonNull;

pub(crate) const CACHE_LINE: usize = 64;

/// An allocation that starts on a cache line. It never drops what is put in it.
pub(crate) struct Block {
    start: NonNull<u8>,
    layout: Layout,
}

// SAFETY: a block is uniquely owned bytes; whoever stores values in it answers for those.
unsafe impl Send for Block {}
// SAFETY: as above.
unsafe impl Sync for Block {}

impl Block {
    /// `None` if the system has no such memory to give.
    pub(crate) fn zeroed(layout: Layout) -> Option<Block> {
        Block::allocate(layout, std::alloc::alloc_zeroed)
    }

    /// For rivals, which do not need the zeros and must not pay for them.
    #[cfg(feature = "suite")]
    pub(crate) fn uninitialised(layout: Layout) -> Option<Block> {
        Block::allocate(layout, std::alloc::alloc)
    }

    fn allocate(layout: Layout, from_heap: unsafe fn(Layout) -> *mut u8) -> Option<Block> {
        let layout = Block::padded(layout)?;
        let start = if huge::suits(layout) {
            huge::map(layout.size())
        } else {
            // SAFETY: `padded` gives no layout of size zero.
            unsafe { from_heap(layout) }
        };
        NonNull::new(start).map(|start| Block { start, layout })
    }

    fn padded(layout: Layout) -> Option<Layout> {
        Layout::from_size_align(layout.size().max(1), layout.align().max(CACHE_LINE)).ok()
    }

    /// Takes back a block that was forgotten.
    ///
    /// # Safety
    /// `start` and `layout` must be those of a block that nothing else owns.
    #[cfg(feature = "suite")]
    pub(crate) unsafe fn from_raw(start: NonNull<u8>, layout: Layout) -> Block {
        let layout = Block::padded(layout).expect("the layout was allocated before");
        Block { start, layout }
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> NonNull<u8> {
        self.start
    }

    pub(crate) fn size(&self) -> usize {
        self.layout.size()
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: `allocate` made the same choice for this layout, and the block is not used again.
        unsafe {
            if huge::suits(self.layout) {
                huge::unmap(self.start.as_ptr(), self.layout.size());
            } else {
                std::alloc::dealloc(self.start.as_ptr(), self.layout);
            }
        }
    }
}

/// An integer type, for which zeroed memory is a value.
pub(crate) trait Integer: Copy {}
impl Integer for u8 {}
impl Integer for u32 {}
impl Integer for u64 {}

/// A fixed number of integers in a [`Block`].
pub(crate) struct Integers<T> {
    block: Block,
    len: usize,
    element: std::marker::PhantomData<T>,
}

impl<T: Integer> Integers<T> {
    pub(crate) fn zeroed(len: usize) -> Option<Self> {
        Some(Integers {
            block: Block::zeroed(Layout::array::<T>(len).ok()?)?,
            len,
            element: std::marker::PhantomData,
        })
    }
}

impl<T: Integer> std::ops::Deref for Integers<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the block holds `len` integers, initialised from the start as zeros.
        unsafe { std::slice::from_raw_parts(self.block.start().cast().as_ptr(), self.len) }
    }
}

impl<T: Integer> std::ops::DerefMut for Integers<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the borrow is unique.
        unsafe { std::slice::from_raw_parts_mut(self.block.start().cast().as_ptr(), self.len) }
    }
}

/// Mapped directly, because an allocator may hand back memory that already lies on small pages.
#[cfg(target_os = "linux")]
mod huge {
    use std::alloc::Layout;

    const HUGE_PAGE: usize = 2 << 20;

    pub(super) fn suits(layout: Layout) -> bool {
        layout.size() >= HUGE_PAGE && layout.align() <= HUGE_PAGE
    }

    /// Null on failure. The tail after the last whole huge page stays on small pages, so that
    /// the table occupies no more than it reports.
    pub(super) fn map(size: usize) -> *mut u8 {
        let reserved = size + HUGE_PAGE;
        // SAFETY: the mapping is new and private, and only its own unused ends are unmapped.
        unsafe {
            let protection = libc::PROT_READ | libc::PROT_WRITE;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let mapping = libc::mmap(std::ptr::null_mut(), reserved, protection, flags, -1, 0);
            if mapping == libc::MAP_FAILED {
                return std::ptr::null_mut();
            }
            let mapping = mapping.cast::<u8>();
            let head = mapping.addr().next_multiple_of(HUGE_PAGE) - mapping.addr();
            let kept = size.next_multiple_of(libc::sysconf(libc::_SC_PAGESIZE) as usize);
            let start = mapping.add(head);
            unmap(mapping, head);
            unmap(start.add(kept), HUGE_PAGE - head);
            // Refused where huge pages are off; small pages serve then.
            libc::madvise(start.cast(), kept, libc::MADV_HUGEPAGE);
            start
        }
    }

    /// # Safety
    /// The range must come from [`map`] and never be used again.
    pub(super) unsafe fn unmap(start: *mut u8, size: usize) {
        if size > 0 {
            // SAFETY: the caller gives up the range.
            unsafe { libc::munmap(start.cast(), size) };
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod huge {
    pub(super) fn suits(_: std::alloc::Layout) -> bool {
        false
    }

    pub(super) fn map(_: usize) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub(super) unsafe fn unmap(_: *mut u8, _: usize) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_zeroed_aligned_and_writable_to_its_end() {
        for len in [0, 1, 4097, (2 << 20) - 1, 2 << 20, (5 << 20) + 1] {
            let mut bytes = Integers::<u8>::zeroed(len).unwrap();
            assert_eq!(bytes.as_ptr().addr() % CACHE_LINE, 0);
            assert!(bytes.iter().all(|&byte| byte == 0));
            bytes.fill(7);
            assert_eq!(bytes.iter().filter(|&&byte| byte == 7).count(), len);
        }
    }

    #[test]
    fn impossible_sizes_are_refused() {
        assert!(Integers::<u64>::zeroed(usize::MAX / 4).is_none());
        assert!(Integers::<u8>::zeroed(usize::MAX / 4).is_none());
    }
}
