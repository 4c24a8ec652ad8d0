//! Reports on made-up results, whose right answer is known.

mod figures;
mod sheets;

use crate::suite::advice::made_up::{ROUNDS, run};
use crate::suite::advice::view::View;
use crate::suite::results::names::*;
use crate::suite::results::{About, KeyKind, Results, Workload};

fn page(results: &Results) -> String {
    let views = [View::new(results)];
    super::page::page(&views, &[super::figures::figures(&views[0])]).into_string()
}
