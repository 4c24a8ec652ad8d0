//! Finding a key.
//!
//! ```text
//! home = the low bits of the hash;  tag = its top seven
//! for each of the 16 slots from home that has this tag:
//!     if its key is equal: found
//! if home has no overflow mark: absent
//! otherwise do the same in the second window, out of line
//! ```

use super::{Found, TypedTable, Vacancy};
use crate::cpu::prefetch_near;
use crate::map::window::Tag;

impl<T> TypedTable<T> {
    #[inline(always)]
    pub(in crate::map) fn get(&self, hash: u64, is_wanted: impl Fn(&T) -> bool) -> Option<&T> {
        match self.find(hash, is_wanted) {
            // SAFETY: the entry is borrowed for as long as the table.
            Some(found) => Some(unsafe { found.entry.as_ref() }),
            None => None,
        }
    }

    #[inline(always)]
    pub(in crate::map) fn find_mut(
        &mut self,
        hash: u64,
        is_wanted: impl Fn(&T) -> bool,
    ) -> Option<Found<T>> {
        self.record_entry_type();
        self.find(hash, is_wanted)
    }

    /// The key's entry, or else room for it.
    ///
    /// Only the two common outcomes are handled here: the first matching tag is the key's, or none
    /// matches and the window has room. That is short enough to inline, which makes inserts in the
    /// cache a third faster.
    #[inline(always)]
    pub(in crate::map) fn find_or_vacancy(
        &mut self,
        hash: u64,
        is_wanted: impl Fn(&T) -> bool,
        hash_entry: impl Fn(&T) -> u64,
    ) -> Result<Found<T>, Vacancy> {
        self.record_entry_type();
        let (home, tag) = (self.raw.home(hash), Tag::of(hash));
        // Either outcome touches an entry near the home.
        prefetch_near(self.entry_hint(home.slot()));
        let window = self.raw.window(home);
        if let Some(offset) = window.matching(tag).first() {
            let slot = home.slot() + offset;
            // SAFETY: a slot with a tag holds an entry.
            let entry = unsafe { self.entry(slot) };
            // SAFETY: as above.
            if is_wanted(unsafe { entry.as_ref() }) {
                return Ok(Found { slot, entry });
            }
        } else if let Some(offset) = window.empty().first()
            && !self.raw.is_marked(home)
            && self.len() != self.capacity()
        {
            let slot = home.slot() + offset;
            return Err(Vacancy { slot, tag });
        }
        let (slot, is_found) = self.find_or_make_room(hash, is_wanted, hash_entry);
        if is_found {
            // SAFETY: the slot is occupied.
            let entry = unsafe { self.entry(slot) };
            Ok(Found { slot, entry })
        } else {
            Err(Vacancy { slot, tag })
        }
    }

    /// A slot and whether the key is in it, as a pair that is returned in registers.
    #[cold]
    #[inline(never)]
    fn find_or_make_room(
        &mut self,
        hash: u64,
        is_wanted: impl Fn(&T) -> bool,
        hash_entry: impl Fn(&T) -> u64,
    ) -> (usize, bool) {
        match self.find(hash, is_wanted) {
            Some(found) => (found.slot, true),
            None => (self.vacancy(hash, hash_entry).slot, false),
        }
    }

    #[inline(always)]
    pub(in crate::map) fn find(
        &self,
        hash: u64,
        is_wanted: impl Fn(&T) -> bool,
    ) -> Option<Found<T>> {
        let home = self.raw.home(hash);
        let mut candidates = self.raw.window(home).matching(Tag::of(hash));
        if candidates.first().is_some() {
            // SAFETY: a slot with a tag exists, and the home is no later.
            let home_entry = unsafe { self.entry(home.slot()) };
            // Where hits are predicted this runs before the tags arrive, so the two cache misses
            // overlap. Where misses are predicted it wastes no bandwidth.
            prefetch_near(home_entry.as_ptr());
            while let Some(offset) = candidates.first() {
                // SAFETY: a slot with a tag holds an entry.
                let entry = unsafe { home_entry.add(offset) };
                // SAFETY: as above.
                if is_wanted(unsafe { entry.as_ref() }) {
                    return Some(Found {
                        slot: home.slot() + offset,
                        entry,
                    });
                }
                rarely();
                candidates = candidates.without_first();
            }
        }
        if !self.raw.is_marked(home) {
            return None;
        }
        // SAFETY: `find_overflowed` passes occupied slots.
        let mut is_wanted = move |slot| is_wanted(unsafe { self.entry(slot).as_ref() });
        let slot = self.raw.find_overflowed(hash, &mut is_wanted)?;
        // SAFETY: it returns one of those.
        let entry = unsafe { self.entry(slot) };
        Some(Found { slot, entry })
    }
}

/// Tells the compiler to lay out the calling branch as the unlikely one.
#[cold]
#[inline]
fn rarely() {}
