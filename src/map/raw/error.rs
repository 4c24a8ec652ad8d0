//! Why a table could not be allocated.

use std::alloc::Layout;
use std::collections::TryReserveError;

pub(in crate::map) enum NoMemory {
    CapacityOverflow,
    Refused(Layout),
}

impl NoMemory {
    /// Panics where std's collections would abort, so that the entries outlive the failure.
    #[cold]
    pub(in crate::map) fn raise(self) -> ! {
        match self {
            NoMemory::CapacityOverflow => panic!("hash table capacity overflow"),
            NoMemory::Refused(layout) => {
                panic!("hash table allocation of {} bytes failed", layout.size())
            }
        }
    }

    /// Callers expect std's own error type. It has no constructor, so a `Vec` is made to fail
    /// in the same way, with a larger request if the allocator has relented.
    #[cold]
    pub(in crate::map) fn into_std(self) -> TryReserveError {
        let failure = |bytes| {
            let mut vector = Vec::<u8>::new();
            let error = vector.try_reserve_exact(bytes).err();
            // An allocation that nothing uses may be assumed to succeed.
            std::hint::black_box(&vector);
            error
        };
        let refusal = match self {
            NoMemory::CapacityOverflow => None,
            NoMemory::Refused(layout) => {
                failure(layout.size()).or_else(|| failure(isize::MAX as usize))
            }
        };
        refusal
            .or_else(|| failure(usize::MAX))
            .expect("no vector holds usize::MAX bytes")
    }
}
