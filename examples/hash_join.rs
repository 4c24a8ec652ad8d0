//! A hash join: revenue by region, from a table of customers and a column of orders.
//!
//! ```sh
//! cargo run --release --example hash_join
//! ```

use std::collections::HashMap;
use std::time::Instant;

use hashlab::hash::{HashFamily, Tabulation};
use hashlab::table::CuckooMap;

const CUSTOMERS: u64 = 4_000_000;
const ORDERS: u64 = 8_000_000;
const REGIONS: usize = 4;

fn revenue<'a>(regions: impl Iterator<Item = Option<&'a u64>>, amounts: &[u64]) -> [u64; REGIONS] {
    let mut totals = [0; REGIONS];
    for (region, amount) in regions.zip(amounts) {
        if let Some(&region) = region {
            totals[region as usize] += amount;
        }
    }
    totals
}

fn main() {
    let random = Tabulation::from_seed(1);
    let customers = || (0..CUSTOMERS).map(|id| (id, random.hash(id) % REGIONS as u64));
    // A few orders name a customer that does not exist.
    let buyers: Vec<u64> = (0..ORDERS)
        .map(|order| random.hash(!order) % (CUSTOMERS + CUSTOMERS / 50))
        .collect();
    let amounts: Vec<u64> = (0..ORDERS).map(|order| 1 + order % 100).collect();

    let start = Instant::now();
    let regions: CuckooMap<u64, u64> = customers().collect();
    let totals = revenue(regions.get_batch(&buyers), &amounts);
    println!(
        "CuckooMap with get_batch: {totals:?} in {:.0?}",
        start.elapsed()
    );

    let start = Instant::now();
    let regions: HashMap<u64, u64> = customers().collect();
    let expected = revenue(buyers.iter().map(|buyer| regions.get(buyer)), &amounts);
    println!(
        "std's HashMap:            {expected:?} in {:.0?}",
        start.elapsed()
    );
    assert_eq!(totals, expected);
}
