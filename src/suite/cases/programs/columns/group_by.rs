//! `SELECT store, product, SUM(amount) FROM sales GROUP BY store, product`.

use super::super::general::input::{Random, digest};
use super::{BATCH_ROWS, Columns, RowTable, hash_into};
use crate::hash_table::prefetch;

const STORES: usize = 50;

/// A column of numbers and a column of text, which lies end to end.
struct KeyColumns {
    stores: Vec<u32>,
    product_offsets: Vec<u32>,
    product_bytes: Vec<u8>,
}

impl KeyColumns {
    fn new() -> Self {
        KeyColumns {
            stores: Vec::new(),
            product_offsets: vec![0],
            product_bytes: Vec::new(),
        }
    }

    #[inline]
    fn get(&self, row: usize) -> (u32, &[u8]) {
        let product = self.product_offsets[row] as usize..self.product_offsets[row + 1] as usize;
        (self.stores[row], &self.product_bytes[product])
    }

    #[inline]
    fn push(&mut self, (store, product): (u32, &[u8])) {
        self.stores.push(store);
        self.product_bytes.extend_from_slice(product);
        self.product_offsets.push(self.product_bytes.len() as u32);
    }
}

pub(crate) struct GroupBy {
    keys: KeyColumns,
    amounts: Vec<u32>,
}

struct Groups<'a> {
    sales: &'a GroupBy,
    batch_start: usize,
    keys: KeyColumns,
    totals: Vec<u64>,
}

impl Columns for Groups<'_> {
    #[inline]
    fn matches(&self, index: usize, group: u32) -> bool {
        self.keys.get(group as usize) == self.sales.keys.get(self.batch_start + index)
    }

    #[inline]
    fn prefetch(&self, peek: impl Fn(usize) -> Option<u32>) {
        if let Some(group) = peek(12) {
            prefetch(&self.keys.stores[group as usize]);
            prefetch(&self.keys.product_offsets[group as usize]);
            prefetch(&self.totals[group as usize]);
        }
        // The text's place is known only once its offset has arrived.
        if let Some(group) = peek(6) {
            prefetch(self.keys.get(group as usize).1);
        }
    }

    #[inline]
    fn add(&mut self, index: usize) -> u32 {
        self.keys
            .push(self.sales.keys.get(self.batch_start + index));
        self.totals.push(0);
        self.totals.len() as u32 - 1
    }

    #[inline]
    fn update(&mut self, index: usize, group: &mut u32) {
        self.totals[*group as usize] += u64::from(self.sales.amounts[self.batch_start + index]);
    }
}

fn label((store, product): (u32, &[u8])) -> u64 {
    u64::from(store) << 8 | product.len() as u64
}

impl GroupBy {
    /// The program, and its answer from an array with a place for each group.
    pub(crate) fn new(groups: usize, rows: usize, random: &mut Random) -> (Self, u64) {
        let words = random.vocabulary(groups.div_ceil(STORES));
        let numbered = |(number, word)| format!("{word}-{number}");
        let products: Vec<_> = words.iter().enumerate().map(numbered).collect();
        let key = |group: usize| ((group % STORES) as u32, products[group / STORES].as_bytes());
        let mut order: Vec<_> = (0..rows).map(|row| (row % groups) as u32).collect();
        for last in 1..rows {
            order.swap(last, random.below(last + 1));
        }
        let amounts: Vec<_> = (0..rows).map(|_| random.below(10_000) as u32).collect();
        let (mut keys, mut totals) = (KeyColumns::new(), vec![0; groups]);
        for (&group, &amount) in order.iter().zip(&amounts) {
            keys.push(key(group as usize));
            totals[group as usize] += u64::from(amount);
        }
        let answer = digest((0..groups).map(|group| label(key(group))).zip(totals));
        (GroupBy { keys, amounts }, answer)
    }

    #[inline(never)]
    pub(super) fn run<T: RowTable>(&self) -> u64 {
        let (mut table, mut hashes) = (T::with_capacity(0), Vec::new());
        let mut groups = Groups {
            sales: self,
            batch_start: 0,
            keys: KeyColumns::new(),
            totals: Vec::new(),
        };
        for start in (0..self.amounts.len()).step_by(BATCH_ROWS) {
            let rows = start..self.amounts.len().min(start + BATCH_ROWS);
            hash_into(&mut hashes, rows.map(|row| self.keys.get(row)));
            groups.batch_start = start;
            table.upsert(&hashes, &mut groups);
        }
        let labels = (0..groups.totals.len()).map(|group| label(groups.keys.get(group)));
        digest(labels.zip(groups.totals.iter().copied()))
    }
}
