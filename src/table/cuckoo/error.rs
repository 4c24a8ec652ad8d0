use std::fmt;

/// Why a [`CuckooMap`](super::CuckooMap) could not make room. The map is unchanged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TryReserveError {
    /// No table can be that large.
    CapacityOverflow,
    /// The system refused the memory.
    AllocationFailed,
    /// Many functions were drawn, and each sent too many keys to the same buckets.
    InseparableKeys,
}

impl fmt::Display for TryReserveError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::CapacityOverflow => {
                "capacity overflow: no cuckoo table can hold that many entries"
            }
            Self::AllocationFailed => {
                "allocation failed: the system refused memory for the cuckoo table"
            }
            Self::InseparableKeys => {
                "the hash family cannot separate these keys: every function drawn from it sent too \
                 many of them to the same buckets"
            }
        })
    }
}

impl std::error::Error for TryReserveError {}

/// For the methods that, like std's, have no way to return the error.
#[inline]
#[track_caller]
pub(super) fn or_panic<T>(result: Result<T, TryReserveError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
