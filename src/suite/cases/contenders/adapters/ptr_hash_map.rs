//! A map on ptr_hash's perfect hash function, which by itself stores no keys.

use allocator_api2::vec::Vec;
use ptr_hash::hash::{KeyHasher, StrongerIntHash};
use ptr_hash::{FastPtrHash, KeyT, PtrHashParams};

use super::built_once::Static;
use super::gave_up;
use super::huge_pages::{HugePages, cloned_onto_huge_pages};
use crate::cpu::prefetch;
use crate::suite::cases::Fault;
use crate::suite::cases::contenders::items::read;

/// Queries between a prefetch and its use, for the function's pilots and for our slots.
const AHEAD: usize = 32;

pub(crate) struct PtrHashMap<K: KeyT>
where
    StrongerIntHash: KeyHasher<K>,
{
    /// The fastest kind, which leaves 1% of the slots empty. Its hash is the one that ptr_hash
    /// advises for regular keys: the default saves a multiplication, but on consecutive ids it
    /// searches for minutes and then fails.
    function: FastPtrHash<StrongerIntHash, K>,
    /// An empty slot holds a copy of the first entry, whose key never arrives there.
    slots: Vec<(K, u64), HugePages>,
}

impl<K: KeyT + Copy + Eq> PtrHashMap<K>
where
    StrongerIntHash: KeyHasher<K>,
{
    fn function_bytes(&self) -> usize {
        let (pilots, remapping) = self.function.bits_per_element();
        ((pilots + remapping) * self.function.n() as f64 / 8.0) as usize
    }

    #[inline(always)]
    fn matching(&self, slot: usize, key: K) -> Option<&u64> {
        let (stored, value) = &self.slots[slot];
        std::hint::select_unpredictable(*stored == key, Some(value), None)
    }
}

impl<K: KeyT + Copy + Eq + 'static> Static<K> for PtrHashMap<K>
where
    StrongerIntHash: KeyHasher<K>,
{
    type Value = u64;

    fn build(entries: impl Iterator<Item = (K, u64)>, _: u64) -> Result<Self, Fault> {
        let (keys, values): (std::vec::Vec<K>, std::vec::Vec<u64>) = entries.unzip();
        let function = FastPtrHash::try_new(&keys, PtrHashParams::default_fast())
            .ok_or_else(|| gave_up("ptr_hash found no perfect function"))?;
        let mut slots = Vec::new_in(HugePages);
        slots.resize(function.max_index(), (keys[0], values[0]));
        let mut entries = keys.iter().copied().zip(values);
        function.index_stream::<AHEAD, _>(&keys).for_each(|slot| {
            slots[slot] = entries.next().expect("there is one slot a key");
        });
        Ok(PtrHashMap { function, slots })
    }

    #[inline(always)]
    fn get(&self, key: &K) -> Option<&u64> {
        self.matching(self.function.index(key), *key)
    }

    fn allocation_size(&self) -> usize {
        size_of_val(&*self.slots) + self.function_bytes()
    }

    fn move_to_huge_pages(&mut self) {
        if let Some(copy) = cloned_onto_huge_pages(&self.function, self.function_bytes()) {
            self.function = copy;
        }
    }

    /// Its streaming query, followed by a second stage that prefetches the slots.
    fn get_batch(&self, keys: &[K]) -> u64 {
        let mut waiting = [0; AHEAD];
        let (mut sum, mut index) = (0_u64, 0_usize);
        self.function
            .index_stream::<AHEAD, _>(keys)
            .for_each(|slot| {
                prefetch(self.slots.as_ptr().wrapping_add(slot));
                let earlier = std::mem::replace(&mut waiting[index % AHEAD], slot);
                if let Some(due) = index.checked_sub(AHEAD) {
                    sum = sum.wrapping_add(read(self.matching(earlier, keys[due])));
                }
                index += 1;
            });
        (keys.len().saturating_sub(AHEAD)..keys.len()).fold(sum, |sum, due| {
            sum.wrapping_add(read(self.matching(waiting[due % AHEAD], keys[due])))
        })
    }
}
