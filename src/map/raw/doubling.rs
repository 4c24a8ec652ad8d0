//! Where entries go when a table doubles, worked out without reading the new tags.
//!
//! Entries are moved in the order of their slots, so each lands just after one of the last few.
//! Reading a window whose tag was only just written stalls the processor. So the latest slots of
//! each half of the new table are remembered as bits:
//!
//! ```text
//! for each occupied slot of the old table:
//!     slide the bits along to that slot
//!     guess the first clear bit from the key's home, in the half that its hash names; set it
//! ```
//!
//! The bits know nothing of the few keys that lay outside their first window, so a guess is checked.

use super::RawTable;
use crate::map::window::{EMPTY, TAG_BITS, WIDTH};

/// Where the bits of the upper half start.
const UPPER: usize = 32;
const BOTH_HALVES: u64 = ((1 << WIDTH) - 1) * (1 | 1 << UPPER);

pub(in crate::map) struct Doubling {
    old_mask: usize,
    /// The old slot of the latest entry.
    latest: usize,
    /// For each half, whether each of the 16 slots up to `latest` is taken.
    taken: u64,
}

impl Doubling {
    #[inline(always)]
    pub(in crate::map) fn between(old: &RawTable, new: &RawTable) -> Option<Self> {
        let old_mask = old.geometry.mask;
        (new.geometry.mask == 2 * old_mask + 1).then_some(Doubling {
            old_mask,
            latest: 0,
            taken: 0,
        })
    }

    /// An empty slot in the first window of `hash` in `new`, unless the guess is wrong.
    #[inline(always)]
    pub(in crate::map) fn slot_for(
        &mut self,
        old_slot: usize,
        hash: u64,
        new: &RawTable,
    ) -> Option<usize> {
        self.taken = self.taken >> (old_slot - self.latest).min(WIDTH) & BOTH_HALVES;
        self.latest = old_slot;
        let past_home = old_slot.wrapping_sub(hash as usize & self.old_mask);
        if past_home >= WIDTH {
            return None;
        }
        let is_upper = hash as usize & (self.old_mask + 1) != 0;
        let home_bit = usize::from(is_upper) * UPPER + WIDTH - 1 - past_home;
        // The carry runs through the taken slots, and stops at the first free one.
        let free = (self.taken + (1 << home_bit)) & !self.taken;
        self.taken |= free;
        let slot = new.home(hash).0 + (free.trailing_zeros() as usize - home_bit) % WIDTH;
        // SAFETY: a whole window of tags follows every home.
        (unsafe { new.tags.add(slot).read() } & TAG_BITS == EMPTY).then_some(slot)
    }
}

#[cfg(test)]
mod tests {
    use std::alloc::Layout;

    use super::*;
    use crate::hash::draws::Draws;
    use crate::map::raw::EntryType;
    use crate::map::window::Tag;

    const UNIT: &EntryType = &EntryType {
        layout: Layout::new::<()>(),
        drop_rest: None,
    };

    fn place(table: &mut RawTable, hash: u64) -> usize {
        let slot = (table.first_empty(table.home(hash))).unwrap_or_else(|| table.overflow(hash));
        // SAFETY: the slot is empty, and an entry has no size.
        unsafe { table.set_tag(slot, Tag::of(hash)) };
        table.len += 1;
        slot
    }

    #[test]
    fn most_entries_get_a_guess_and_it_is_the_first_empty_slot() {
        let table = |capacity| RawTable::allocate(capacity, UNIT).ok().unwrap();
        // The sparse table has gaps that are longer than the bits.
        for (entries, least_guessed) in [(3584, 3200), (100, 100)] {
            let (mut old, mut new, mut draws) = (table(3584), table(7168), Draws::new(1));
            let hashes = std::iter::repeat_with(|| draws.bits()).take(entries);
            let mut placed: Vec<_> = hashes.map(|hash| (place(&mut old, hash), hash)).collect();
            placed.sort_unstable();

            let mut doubling = Doubling::between(&old, &new).unwrap();
            let mut guessed = 0;
            for (old_slot, hash) in placed {
                let guess = doubling.slot_for(old_slot, hash, &new);
                let slot = place(&mut new, hash);
                assert!(guess.is_none_or(|guess| guess == slot));
                guessed += usize::from(guess.is_some());
            }
            assert!(guessed >= least_guessed, "{guessed} of {entries}");
        }
        assert!(Doubling::between(&table(3584), &table(14336)).is_none());
    }
}
