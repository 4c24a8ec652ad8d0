//! Gives rival tables the memory that ours use, so that page size decides no comparison.

use std::alloc::Layout;
use std::ptr::NonNull;

use allocator_api2::alloc::{AllocError, Allocator};

use crate::cpu::memory::{self, CACHE_LINE};

#[derive(Clone, Copy, Default)]
pub(crate) struct HugePages;

// SAFETY: a block stays valid until it is given back, and all values of this type are alike.
unsafe impl Allocator for HugePages {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let start = padded(layout)
            .and_then(memory::allocate)
            .ok_or(AllocError)?;
        Ok(NonNull::slice_from_raw_parts(start, layout.size()))
    }

    unsafe fn deallocate(&self, start: NonNull<u8>, layout: Layout) {
        let layout = padded(layout).expect("the layout was allocated before");
        // SAFETY: the caller passes what `allocate` returned, and reported exactly this size.
        unsafe { memory::release(start, layout) };
    }
}

/// Never empty. A table too large for L1 starts on a cache line, as ours do; for a smaller one the
/// allocator's slow path for large alignments would cost more than that gains.
fn padded(layout: Layout) -> Option<Layout> {
    let align = if layout.size() >= 32 << 10 {
        CACHE_LINE
    } else {
        1
    };
    Layout::from_size_align(layout.size().max(1), layout.align().max(align)).ok()
}
