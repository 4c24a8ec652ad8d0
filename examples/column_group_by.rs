//! A group-by on two columns: `SELECT store, product, SUM(amount) GROUP BY store, product`.
//!
//! The keys stay in columns, and a `HashTable` holds each group's hash and number. The comparison
//! reads the very columns that a new group appends to.
//!
//! ```sh
//! cargo run --release --example column_group_by
//! ```

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use hashlab::hash_table::prefetch;
use hashlab::{HashTable, RandomState};

const SALES: u64 = 1_000_000;
const BATCH_ROWS: usize = 4096;

/// A column of numbers and a column of text, which lies end to end.
#[derive(Default)]
struct Keys {
    stores: Vec<u32>,
    product_ends: Vec<usize>,
    products: String,
}

impl Keys {
    fn get(&self, row: usize) -> (u32, &str) {
        let start = row.checked_sub(1).map_or(0, |last| self.product_ends[last]);
        (
            self.stores[row],
            &self.products[start..self.product_ends[row]],
        )
    }

    fn push(&mut self, (store, product): (u32, &str)) {
        self.stores.push(store);
        self.products.push_str(product);
        self.product_ends.push(self.products.len());
    }
}

/// The groups in order of first appearance, and the total of each.
fn group_by(sales: &Keys, amounts: &[u64]) -> (Keys, Vec<u64>) {
    let state = RandomState::new();
    let (mut groups, mut totals) = (Keys::default(), Vec::new());
    // With the hash in the entry, growing the table reads no column.
    let mut table = HashTable::<(u64, usize)>::new();
    let mut hashes = Vec::new();
    for start in (0..amounts.len()).step_by(BATCH_ROWS) {
        let rows = start..amounts.len().min(start + BATCH_ROWS);
        hashes.clear();
        hashes.extend(rows.clone().map(|row| state.hash_one(sales.get(row))));

        let mut batch = table.entry_batch(&hashes);
        for (index, row) in rows.enumerate() {
            // Optional, and worth it for millions of groups: fetch what later rows will compare.
            if let Some(&(_, group)) = batch.peek(index + 12) {
                prefetch(&groups.stores[group]);
                prefetch(&groups.product_ends[group]);
                prefetch(&totals[group]);
            }
            if let Some(&(_, group)) = batch.peek(index + 6) {
                prefetch(groups.get(group).1);
            }
            let key = sales.get(row);
            let has_key = |&(_, group): &(u64, usize)| groups.get(group) == key;
            let entry = batch.entry(index, has_key, |&(hash, _)| hash);
            let entry = entry.or_insert_with(|| {
                groups.push(key);
                totals.push(0);
                (hashes[index], totals.len() - 1)
            });
            totals[entry.get().1] += amounts[row];
        }
    }
    (groups, totals)
}

fn main() {
    let random = RandomState::from_seed(1);
    let mut sales = Keys::default();
    for sale in 0..SALES {
        let draw = random.hash_one(sale);
        sales.push(((draw % 50) as u32, &format!("item-{}", (draw >> 32) % 5000)));
    }
    let amounts: Vec<u64> = (0..SALES).map(|sale| 1 + sale % 100).collect();

    let (groups, totals) = group_by(&sales, &amounts);

    let mut expected = BTreeMap::new();
    for (row, amount) in amounts.iter().enumerate() {
        *expected.entry(sales.get(row)).or_insert(0) += amount;
    }
    assert_eq!(totals.len(), expected.len());
    assert!((0..totals.len()).all(|group| totals[group] == expected[&groups.get(group)]));

    let best = (0..totals.len()).max_by_key(|&group| totals[group]);
    let best = best.expect("there are sales");
    let (store, product) = groups.get(best);
    println!(
        "Of {} groups, {product} in store {store} sold most: {}.",
        totals.len(),
        totals[best]
    );
}
