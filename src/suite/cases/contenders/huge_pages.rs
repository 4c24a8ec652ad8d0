//! Gives rival tables the memory that ours use, so that page size decides no comparison.

use std::alloc::Layout;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use allocator_api2::alloc::{AllocError, Allocator};

use crate::cpu::memory::Block;

#[derive(Clone, Copy, Default)]
pub(crate) struct HugePages;

// SAFETY: a block stays valid until it is given back, and all values of this type are alike.
unsafe impl Allocator for HugePages {
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let block = ManuallyDrop::new(Block::uninitialised(layout).ok_or(AllocError)?);
        Ok(NonNull::slice_from_raw_parts(block.start(), layout.size()))
    }

    unsafe fn deallocate(&self, start: NonNull<u8>, layout: Layout) {
        // SAFETY: the caller passes what `allocate` returned, and reported exactly this size.
        drop(unsafe { Block::from_raw(start, layout) });
    }
}
