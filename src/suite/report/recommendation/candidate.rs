//! Who may be recommended, and who is preferred on a tie.

use super::products::{HASHES, PRODUCTS, Product};
use crate::suite::report::view::Entry;
use crate::suite::results::{CaseId, KeyFileSummary, Reason, Results, Role};

/// Textbook tables, instruments and yardsticks cannot be had from any crate.
pub(super) fn is_usable_table(results: &Results, entry: &Entry) -> bool {
    let is_offered =
        entry.role() == Role::Custom || product(entry).is_some() || stored_lines(entry).is_some();
    is_offered && !is_ruled_out(results, entry)
}

pub(super) fn is_usable_hash(results: &Results, entry: &Entry) -> bool {
    !matches!(entry.role(), Role::Yardstick | Role::Study) && !is_ruled_out(results, entry)
}

pub(super) fn is_proven(entry: &Entry) -> bool {
    entry.about.is_some_and(|about| about.guarantee.is_some())
}

/// The lower, the simpler. Users' contenders come last.
pub(super) fn complexity<'a>(entry: &Entry<'a>) -> (usize, &'a str) {
    let tables = PRODUCTS.iter().map(|product| product.contender);
    let place = tables
        .chain(HASHES.iter().copied())
        .position(|name| name == entry.name);
    let place = place.filter(|_| entry.role() != Role::Custom);
    (place.unwrap_or(usize::MAX), entry.name)
}

pub(super) fn title<'a>(entry: &Entry<'a>) -> &'a str {
    product(entry).map_or(entry.name, |product| product.title)
}

/// Only its author knows how a user's contender is named and made.
pub(super) fn rust_lines(entry: &Entry, file: &KeyFileSummary) -> Option<String> {
    let key = if file.kind == "text" { "String" } else { "u64" };
    let lines = product(entry).map(|product| product.rust_lines(key));
    lines.or_else(|| stored_lines(entry).map(str::to_owned))
}

/// A user's contender may have the name of a standard one.
fn product(entry: &Entry) -> Option<&'static Product> {
    let product = PRODUCTS
        .iter()
        .find(|product| product.contender == entry.name);
    product.filter(|_| entry.role() != Role::Custom)
}

/// Stored results may bring lines for a contender that this release does not know.
fn stored_lines<'a>(entry: &Entry<'a>) -> Option<&'a str> {
    entry
        .about
        .filter(|about| about.role != Role::Custom)?
        .usage
        .as_deref()
}

/// Whether it gave a wrong answer anywhere, or is or uses a hash that spreads these keys badly.
fn is_ruled_out(results: &Results, entry: &Entry) -> bool {
    let hash = match product(entry) {
        Some(product) => product.hasher,
        None => Some(entry.name.strip_prefix("hashbrown-").unwrap_or(entry.name)),
    };
    let mut spreads = results.key_file.iter().flat_map(|file| &file.spread);
    spreads.any(|spread| spread.bad && Some(spread.hash.as_str()) == hash)
        || results.unmeasured.iter().any(|case| {
            case.reason == Reason::WrongAnswer
                && CaseId::parse(&case.id).is_some_and(|id| id.contender == entry.name)
        })
}
