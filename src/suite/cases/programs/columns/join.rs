//! `SELECT COUNT(*), SUM(price) FROM orders JOIN visits USING (customer)`.
//!
//! The table holds each customer's last order, and a column links each order to the one before.

use super::super::general::input::{Random, digest, mix};
use super::{BATCH_ROWS, Columns, RowTable, hash_into};
use crate::hash_table::prefetch;

/// On average.
const ORDERS_PER_CUSTOMER: usize = 4;
/// The rest have ordered nothing.
const VISITORS_PER_CUSTOMER: usize = 10;
const NO_ROW: u32 = u32::MAX;

pub(crate) struct Join {
    customers: Vec<u64>,
    prices: Vec<u32>,
    visitors: Vec<u64>,
}

struct Chains<'a> {
    customers: &'a [u64],
    batch_start: usize,
    earlier: Vec<u32>,
}

impl Columns for Chains<'_> {
    #[inline]
    fn matches(&self, index: usize, order: u32) -> bool {
        self.customers[order as usize] == self.customers[self.batch_start + index]
    }

    #[inline]
    fn prefetch(&self, peek: impl Fn(usize) -> Option<u32>) {
        if let Some(order) = peek(8) {
            prefetch(&self.customers[order as usize]);
        }
    }

    #[inline]
    fn add(&mut self, _: usize) -> u32 {
        NO_ROW
    }

    #[inline]
    fn update(&mut self, index: usize, last: &mut u32) {
        let order = self.batch_start + index;
        self.earlier[order] = std::mem::replace(last, order as u32);
    }
}

impl Join {
    /// The program, and its answer from an array with a place for each customer.
    pub(crate) fn new(orders: usize, visits: usize, random: &mut Random) -> (Self, u64) {
        let mut bought = vec![(0, 0); orders / ORDERS_PER_CUSTOMER];
        let order = |_| {
            let (customer, price) = (random.below(bought.len()), random.below(10_000) as u32);
            bought[customer].0 += 1;
            bought[customer].1 += u64::from(price);
            (mix(customer as u64), price)
        };
        let (customers, prices) = (0..orders).map(order).unzip();
        let (mut pairs, mut total) = (0, 0);
        let visit = |_| {
            let visitor = random.below(VISITORS_PER_CUSTOMER * bought.len());
            let (count, sum) = bought.get(visitor).unwrap_or(&(0, 0));
            (pairs, total) = (pairs + count, total + sum);
            mix(visitor as u64)
        };
        let program = Join {
            customers,
            prices,
            visitors: (0..visits).map(visit).collect(),
        };
        (program, digest([(pairs, total)]))
    }

    #[inline(never)]
    pub(super) fn run<T: RowTable>(&self) -> u64 {
        // An engine knows the rows of the build side, and not how many keys they have.
        let (mut table, mut hashes) = (T::with_capacity(self.customers.len()), Vec::new());
        let mut chains = Chains {
            customers: &self.customers,
            batch_start: 0,
            earlier: vec![0; self.customers.len()],
        };
        for batch in self.customers.chunks(BATCH_ROWS) {
            hash_into(&mut hashes, batch.iter());
            table.upsert(&hashes, &mut chains);
            chains.batch_start += batch.len();
        }
        let (mut pairs, mut total) = (0, 0);
        for batch in self.visitors.chunks(BATCH_ROWS) {
            hash_into(&mut hashes, batch.iter());
            let matches = |index: usize, order: u32| self.customers[order as usize] == batch[index];
            let prefetch_order = |order: u32| {
                prefetch(&self.customers[order as usize]);
                prefetch(&self.prices[order as usize]);
                prefetch(&chains.earlier[order as usize]);
            };
            table.find(&hashes, matches, prefetch_order, |_, mut order| {
                while order != NO_ROW {
                    pairs += 1;
                    total += u64::from(self.prices[order as usize]);
                    order = chains.earlier[order as usize];
                }
            });
        }
        digest([(pairs, total)])
    }
}
