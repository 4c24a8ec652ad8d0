//! A group-by, as a query engine runs one: `SELECT customer, COUNT(*), SUM(amount) GROUP BY customer`.
//!
//! Each batch of rows is turned into dense group ids, and each aggregate is then a plain loop over
//! a column.
//!
//! ```sh
//! cargo run --release --example group_by
//! ```

use std::hash::BuildHasher;
use std::time::Instant;

use hashlab::{HashMap, RandomState};

const CUSTOMERS: u64 = 3_000_000;
const ORDERS: u64 = 12_000_000;
const BATCH_ROWS: usize = 4096;

/// One row for each group, in order of first appearance.
#[derive(Default, PartialEq)]
struct Groups {
    customers: Vec<u64>,
    orders: Vec<u64>,
    totals: Vec<u64>,
}

impl Groups {
    fn add(&mut self, customer: u64) -> usize {
        self.customers.push(customer);
        self.customers.len() - 1
    }

    fn aggregate(&mut self, ids: &[usize], amounts: &[u64]) {
        self.orders.resize(self.customers.len(), 0);
        self.totals.resize(self.customers.len(), 0);
        for (&id, amount) in ids.iter().zip(amounts) {
            self.orders[id] += 1;
            self.totals[id] += amount;
        }
    }
}

/// `find_ids` writes the group id of each customer of a batch, and adds the groups that are new.
fn group_by(
    name: &str,
    (customers, amounts): (&[u64], &[u64]),
    mut find_ids: impl FnMut(&[u64], &mut Groups, &mut [usize]),
) -> Groups {
    let start = Instant::now();
    let (mut groups, mut ids) = (Groups::default(), [0; BATCH_ROWS]);
    for (customers, amounts) in customers.chunks(BATCH_ROWS).zip(amounts.chunks(BATCH_ROWS)) {
        find_ids(customers, &mut groups, &mut ids);
        groups.aggregate(&ids, amounts);
    }
    println!(
        "{name}: {} groups in {:.0?}",
        groups.customers.len(),
        start.elapsed()
    );
    groups
}

fn main() {
    let random = RandomState::from_seed(1);
    let customers: Vec<u64> = (0..ORDERS)
        .map(|order| random.hash_one(order) % CUSTOMERS)
        .collect();
    let amounts: Vec<u64> = (0..ORDERS).map(|order| 1 + order % 100).collect();
    let columns = (&customers[..], &amounts[..]);

    let mut map = HashMap::new();
    let groups = group_by("hashlab's upsert_batch", columns, |batch, groups, ids| {
        map.upsert_batch(
            batch,
            |row| groups.add(batch[row]),
            |row, id| ids[row] = *id,
        );
    });

    let mut map = std::collections::HashMap::new();
    let expected = group_by("std's entry", columns, |batch, groups, ids| {
        for (&customer, id) in batch.iter().zip(ids) {
            *id = *map.entry(customer).or_insert_with(|| groups.add(customer));
        }
    });
    assert!(groups == expected);

    let best = (0..groups.totals.len())
        .max_by_key(|&id| groups.totals[id])
        .expect("there are orders");
    println!(
        "Customer {} spent most: {} in {} orders.",
        groups.customers[best], groups.totals[best], groups.orders[best]
    );
}
