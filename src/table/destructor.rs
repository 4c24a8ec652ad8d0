//! Dropping entries from a type that does not name theirs.
//!
//! A generic `Drop` would demand that whatever the values borrow outlives the map, which std's map
//! does not. So a map's memory has no type parameter, and keeps a function that drops its entries.
//! A `PhantomData` beside it still makes the compiler check values whose own `Drop` reads a borrow.

use crate::type_id::type_id;
use std::any::TypeId;

/// Typed entries in an untyped `Memory`.
pub(super) trait DropEntries {
    type Memory;
    const NEEDS_DROP: bool;

    /// # Safety
    /// The memory must hold entries of this type, which nothing else will drop.
    unsafe fn drop_entries(memory: &mut Self::Memory);
}

/// Holds no pointer to code for entries that need no drop, and otherwise keeps its first for as
/// long as it can. A map then outlives a shared library that changed it.
pub(super) struct Destructor<M>(Option<(DropFunction<M>, TypeId)>);

type DropFunction<M> = unsafe fn(&mut M);

impl<M> Destructor<M> {
    /// Leaks the entries.
    pub(super) const NONE: Self = Destructor(None);

    #[inline]
    pub(super) fn of<T: DropEntries<Memory = M>>() -> Self {
        Destructor(T::NEEDS_DROP.then(|| (T::drop_entries as _, type_id::<T>())))
    }

    /// Must be called before a value is stored or lent mutably. A map is covariant, so its type may
    /// have changed to one with another destructor, as from `for<'a> fn(&'a u8)` to `fn(&'b u8)`.
    #[inline(always)]
    pub(super) fn follow<T: DropEntries<Memory = M>>(&mut self) {
        if T::NEEDS_DROP && matches!(self.0, Some((_, known)) if known != type_id::<T>()) {
            *self = Self::of::<T>();
        }
    }

    /// # Safety
    /// As for [`DropEntries::drop_entries`], with the type that this was last told of.
    #[inline(always)]
    pub(super) unsafe fn run(self, memory: &mut M) {
        if let Some((drop_entries, _)) = self.0 {
            // SAFETY: the caller's promise.
            unsafe { drop_entries(memory) }
        }
    }
}

impl<M> Clone for Destructor<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Destructor<M> {}

#[cfg(test)]
mod tests {
    use std::marker::PhantomData;

    use super::*;

    struct Entries<P>(PhantomData<P>);

    impl<P> DropEntries for Entries<P> {
        type Memory = &'static str;
        const NEEDS_DROP: bool = std::mem::needs_drop::<P>();

        unsafe fn drop_entries(memory: &mut &'static str) {
            *memory = "replaced";
        }
    }

    #[test]
    fn entries_that_need_no_drop_keep_no_pointer_to_code() {
        let mut destructor = Destructor::of::<Entries<&str>>();
        destructor.follow::<Entries<&str>>();
        assert!(destructor.0.is_none());
    }

    /// The first function stands for the host's, and `Entries`' own for a plugin's.
    #[test]
    fn the_first_function_is_kept_until_the_type_changes() {
        let first: DropFunction<&'static str> = |memory| *memory = "first";
        let mut destructor = Destructor(Some((first, type_id::<Entries<Box<fn(&u8)>>>())));
        let mut ran = ["", ""];
        destructor.follow::<Entries<Box<fn(&u8)>>>();
        // SAFETY: these functions ask for nothing.
        unsafe { destructor.run(&mut ran[0]) };
        destructor.follow::<Entries<Box<fn(&'static u8)>>>();
        // SAFETY: as above.
        unsafe { destructor.run(&mut ran[1]) };
        assert_eq!(ran, ["first", "replaced"]);
    }
}
