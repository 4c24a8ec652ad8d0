//! Finding a key.
//!
//! ```text
//! home = the low bits of the hash;  tag = its top seven
//! for each of the 16 slots from home that has this tag:
//!     if its key is equal: found
//! if home has no overflow mark: absent
//! otherwise do the same with the candidates of the later windows
//! ```

use super::{Found, HashOf, Room, TypedTable, Vacancy};
use crate::cpu::prefetch_near;
use crate::map::window::{Matches, Tag};

impl<T> TypedTable<T> {
    #[inline(always)]
    pub(in crate::map) fn get(&self, hash: u64, is_wanted: impl FnMut(&T) -> bool) -> Option<&T> {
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
        is_wanted: impl FnMut(&T) -> bool,
    ) -> Option<Found<T>> {
        let found = self.find(hash, is_wanted)?;
        // SAFETY: the table has an entry.
        unsafe { self.record_destructor_unchecked() };
        Some(found)
    }

    /// Several entries at once. `find` gets the index of each.
    ///
    /// # Panics
    /// If two are the same.
    #[track_caller]
    pub(in crate::map) fn find_disjoint<const N: usize>(
        &mut self,
        mut find: impl FnMut(&mut Self, usize) -> Option<Found<T>>,
    ) -> [Option<Found<T>>; N] {
        let found: [_; N] = std::array::from_fn(|index| find(self, index));
        // By slot, since entries of no size share an address.
        let slots = found.each_ref().map(|found| Some(found.as_ref()?.slot));
        for (index, slot) in slots.iter().enumerate() {
            assert!(
                slot.is_none() || !slots[..index].contains(slot),
                "duplicate keys found: get_disjoint_mut needs distinct entries"
            );
        }
        found
    }

    /// The key's entry, or else room for it.
    #[inline(always)]
    pub(in crate::map) fn find_or_vacancy(
        &mut self,
        hash: u64,
        is_wanted: impl FnMut(&T) -> bool,
        hash_entry: impl HashOf<T>,
    ) -> Result<Found<T>, Vacancy> {
        self.find_or(hash, is_wanted, move |table| {
            table.make_room(hash, hash_entry)
        })
    }

    /// Two outcomes are common: the first matching tag is the key's, or none matches and the window
    /// has room. `make_room` must return room in the table that it is given.
    #[inline(always)]
    pub(in crate::map) fn find_or(
        &mut self,
        hash: u64,
        mut is_wanted: impl FnMut(&T) -> bool,
        make_room: impl FnOnce(&mut Self) -> Room,
    ) -> Result<Found<T>, Vacancy> {
        let (home, tag) = (self.raw.home(hash), Tag::of(hash));
        // Either outcome touches an entry near the home.
        prefetch_near(self.entry_hint(home.slot()));
        let window = self.raw.window(home);
        let matches = window.matching(tag);
        if let Some(offset) = matches.first() {
            let slot = home.slot() + offset;
            // SAFETY: a slot with a tag holds an entry.
            unsafe {
                let entry = self.entry(slot);
                if is_wanted(entry.as_ref()) {
                    self.record_destructor_unchecked();
                    return Ok(Found { slot, entry });
                }
            }
        } else if let Some(offset) = window.empty().first()
            && !self.raw.is_marked(home)
            && self.len() != self.capacity()
        {
            let slot = home.slot() + offset;
            return Err(Vacancy { slot, tag });
        }
        if let Some(found) = self.find_later(hash, matches.without_first(), is_wanted) {
            // SAFETY: the table has an entry.
            unsafe { self.record_destructor_unchecked() };
            return Ok(found);
        }
        let Room(slot) = make_room(self);
        Err(Vacancy { slot, tag })
    }

    /// Tries what is `pending` of the first window, and then the later windows.
    #[inline(always)]
    fn find_later(
        &self,
        hash: u64,
        pending: Matches,
        mut is_wanted: impl FnMut(&T) -> bool,
    ) -> Option<Found<T>> {
        let mut candidates = self.raw.candidates_from(hash, pending);
        loop {
            let slot = candidates.next(&self.raw)?;
            // SAFETY: a candidate is occupied.
            let entry = unsafe { self.entry(slot) };
            // SAFETY: as above.
            if is_wanted(unsafe { entry.as_ref() }) {
                return Some(Found { slot, entry });
            }
        }
    }

    #[inline(always)]
    pub(in crate::map) fn find(
        &self,
        hash: u64,
        mut is_wanted: impl FnMut(&T) -> bool,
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
        self.find_later(hash, Matches::default(), is_wanted)
    }
}

/// Tells the compiler to lay out the calling branch as the unlikely one.
#[cold]
#[inline]
fn rarely() {}
