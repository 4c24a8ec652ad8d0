//! `CuckooMap`.

use super::{Access, Adapter, entries};
use crate::cpu::Kernel;
use crate::hash::HashFamily;
use crate::suite::cases::Fault;
use crate::suite::cases::contenders::items::{BenchKey, BenchValue, add_up, read, sum};
use crate::suite::results::Reason;
use crate::table::cuckoo::TryReserveError;
use crate::table::{CuckooMap, Key};

pub(crate) fn create<K: Key, V, H: HashFamily>(
    capacity: usize,
    seed: u64,
) -> Result<CuckooMap<K, V, H>, Fault> {
    let mut map = CuckooMap::with_seed(seed);
    map.try_reserve(capacity).map_err(fault)?;
    Ok(map)
}

#[cold]
fn fault(error: TryReserveError) -> Fault {
    let reason = match error {
        TryReserveError::InseparableKeys => Reason::Degenerate,
        _ => Reason::Skipped,
    };
    Fault::new(reason, error)
}

impl<K: BenchKey + Key, V: BenchValue, H: HashFamily + Clone + 'static> Adapter<K>
    for CuckooMap<K, V, H>
{
    #[inline(always)]
    fn value(&self, key: &K) -> u64 {
        read(self.get(key.borrow()))
    }

    fn allocation_size(&self) -> Option<usize> {
        Some(self.allocation_size())
    }

    #[inline(always)]
    fn insert(&mut self, key: K, value: u64) -> Result<(), Fault> {
        self.try_insert(key, V::of(value)).map(drop).map_err(fault)
    }

    #[inline(always)]
    fn remove(&mut self, key: &K) -> u64 {
        self.remove(key.borrow()).map_or(0, V::number)
    }

    #[inline(always)]
    fn increment(&mut self, key: &K) -> Result<(), Fault> {
        match self.get_mut(key.borrow()) {
            Some(count) => count.add_one(),
            None => Adapter::insert(self, key.clone(), 1)?,
        }
        Ok(())
    }

    fn sum_of_values(&self) -> Option<u64> {
        sum(self.values())
    }

    fn duplicate(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn load_batch(&mut self, keys: &mut Vec<K>) -> Result<(), Fault> {
        self.extend(entries::<K, V>(keys));
        Ok(())
    }

    fn look_up_batch(&self, keys: &[K], access: Access) -> Result<u64, Fault> {
        Ok(match access {
            Access::Prefetching(prefetch) => {
                add_up(self.get_batch_with(keys, prefetch, Kernel::best()))
            }
            Access::OnKernel(kernel) => add_up(self.get_batch_on(keys, kernel)),
            _ => add_up(self.get_batch(keys)),
        })
    }
}
