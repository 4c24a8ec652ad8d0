//! Finding an owned key, or room for it: what `insert` and `entry` share.

use std::hash::{BuildHasher, Hash};

use super::{HashMap, by_key, has_key};
use crate::map::typed::{Found, Room, TypedTable, Vacancy};

/// Makes room for one key, doubling the table if it is full.
#[inline(always)]
pub(super) fn grow_by_need<K: Hash, V, S: BuildHasher>(
    table: &mut TypedTable<(K, V)>,
    hash: u64,
    hasher: &S,
) -> Room {
    table.make_room(hash, by_key(hasher))
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// It takes the key and gives it back. Lending it to the rare path would keep it out of registers
    /// on the common one too.
    ///
    /// Each type of `make_room` gets a copy of its own, which is inlined if it has one caller.
    #[inline]
    #[allow(clippy::type_complexity, reason = "a name would only hide the pair")]
    pub(super) fn place(
        &mut self,
        key: K,
        make_room: impl FnOnce(&mut TypedTable<(K, V)>, u64, &S) -> Room,
    ) -> (K, Result<Found<(K, V)>, Vacancy>) {
        let hash = self.hasher.hash_one(&key);
        if let Some(place) = self.table.common_outcome(hash, has_key(&key)) {
            return (key, place);
        }
        self.detached(move |map| {
            let make_room = |table: &mut _| make_room(table, hash, &map.hasher);
            let place = map.table.find_or(hash, has_key(&key), make_room);
            (key, place)
        })
    }
}
