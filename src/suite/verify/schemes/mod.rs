//! Experiments on hashing schemes: chaining, probing, cuckoo and FKS.

pub(super) mod chaining;
pub(super) mod cuckoo_inserts;
pub(super) mod cuckoo_map;
pub(super) mod dense_cuckoo;
pub(super) mod dense_probing;
pub(super) mod fks;
pub(super) mod hash_map;
pub(super) mod knuth;
pub(super) mod load_thresholds;
pub(super) mod other_slot;
pub(super) mod quadratic;
