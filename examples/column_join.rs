//! A hash join with repeated keys: every pair of a visit and an order by the same customer.
//!
//! The keys stay in their column. A `HashTable` holds each customer's last order, and a second
//! column links each order to the one before.
//!
//! ```sh
//! cargo run --release --example column_join
//! ```

use std::hash::BuildHasher;
use std::iter::successors;

use hashlab::hash_table::{Entry, prefetch};
use hashlab::{HashTable, RandomState};

const CUSTOMERS: u64 = 250_000;
const BATCH_ROWS: usize = 4096;

/// Calls `emit` with the row of each visit and each order that have the same customer.
fn join(orders: &[u64], visits: &[u64], mut emit: impl FnMut(usize, usize)) {
    let state = RandomState::new();
    let hash_all = |keys: &[u64]| Vec::from_iter(keys.iter().map(|key| state.hash_one(key)));

    let mut last_orders = HashTable::<usize>::with_capacity(orders.len());
    let mut earlier = vec![None; orders.len()];
    for (start, customers) in (0..).step_by(BATCH_ROWS).zip(orders.chunks(BATCH_ROWS)) {
        let hashes = hash_all(customers);
        let mut batch = last_orders.entry_batch(&hashes);
        for (index, &customer) in customers.iter().enumerate() {
            // Optional, and worth it for millions of orders: fetch what a later row will compare.
            if let Some(&last) = batch.peek(index + 8) {
                prefetch(&orders[last]);
            }
            let order = start + index;
            let is_theirs = |&last: &usize| orders[last] == customer;
            match batch.entry(index, is_theirs, |&last| state.hash_one(orders[last])) {
                Entry::Occupied(mut last) => {
                    earlier[order] = Some(std::mem::replace(last.get_mut(), order));
                }
                Entry::Vacant(place) => _ = place.insert(order),
            }
        }
    }

    for (start, visitors) in (0..).step_by(BATCH_ROWS).zip(visits.chunks(BATCH_ROWS)) {
        let hashes = hash_all(visitors);
        let found = last_orders.find_batch(&hashes, |index, &last| orders[last] == visitors[index]);
        for (visit, last) in (start..).zip(found) {
            successors(last.copied(), |&order| earlier[order]).for_each(|order| emit(visit, order));
        }
    }
}

fn main() {
    let random = RandomState::from_seed(1);
    let draws = |rows: std::ops::Range<u64>, ids: u64| {
        Vec::from_iter(rows.map(|row| random.hash_one(row) % ids))
    };
    // A customer has four orders on average, and nine visitors in ten are no customer.
    let orders = draws(0..4 * CUSTOMERS, CUSTOMERS);
    let visits = draws(4 * CUSTOMERS..12 * CUSTOMERS, 10 * CUSTOMERS);

    let mut pairs = 0;
    join(&orders, &visits, |visit, order| {
        assert_eq!(visits[visit], orders[order]);
        pairs += 1;
    });

    let mut orders_each = vec![0_u64; 10 * CUSTOMERS as usize];
    orders.iter().for_each(|&id| orders_each[id as usize] += 1);
    let expected: u64 = visits.iter().map(|&id| orders_each[id as usize]).sum();
    assert_eq!(pairs, expected);
    println!(
        "{} visits and {} orders make {pairs} pairs.",
        visits.len(),
        orders.len()
    );
}
