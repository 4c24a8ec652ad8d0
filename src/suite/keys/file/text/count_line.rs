//! A first line that gives the size of what follows, as graph files and word lists have.

use super::dialect::Split;
use super::number::{as_count, is_numeric};
use super::rows::{Row, Rows, usual_width};

#[derive(PartialEq, Eq)]
pub(super) enum CountLine {
    No,
    /// It equals the number of rows after it but looks like any of them, or the reverse.
    Maybe,
    Yes,
}

/// `sample` holds the first of `rows`.
pub(super) fn detect(rows: &Rows, sample: &[Row]) -> CountLine {
    let [first, body @ ..] = sample else {
        return CountLine::No;
    };
    let filled = first.cells.iter().filter(|cell| !cell.trim().is_empty());
    let Some(sizes) = filled
        .map(|cell| as_count(cell))
        .collect::<Option<Vec<u64>>>()
    else {
        return CountLine::No;
    };
    if body.is_empty()
        || sizes.len() > 3
        || rows.dialect.split.is_listing()
        || matches!(rows.dialect.split, Split::Drawn(_))
    {
        return CountLine::No;
    }
    let (&last, bounds) = sizes.split_last().expect("a row has a filled cell");
    let width = usual_width(body);
    let has_other_width =
        first.cells.len() != width && body.iter().all(|row| row.cells.len() == width);
    if has_other_width
        && (rows.dialect.split == Split::Spaces || first.cells.len() == 1)
        && body.iter().all(|row| is_numeric(row.trimmed(0)))
    {
        return CountLine::Yes;
    }
    // A word list may hold a few numbers, and the count of a Hunspell dictionary is only a hint.
    let numbers = body.iter().filter(|row| is_numeric(row.trimmed(0))).count();
    let is_above_words = first.cells.len() == 1 && numbers * 2 < body.len();
    if !is_above_words && last > rows.rest().len() as u64 {
        return CountLine::No;
    }
    let most = last.saturating_mul(2).min(rows.rest().len() as u64);
    let following = count_rows(rows, most + 2).saturating_sub(1);
    if following != last {
        let is_near = (last / 2..=most).contains(&following);
        return match is_above_words && (numbers == 0 || is_near) {
            true => CountLine::Maybe,
            false => CountLine::No,
        };
    }
    // "vertices edges" or "rows columns entries": the first two columns stay within the bounds.
    let within_bounds = |row: &Row| {
        let mut bounds = bounds.iter().cycle().take(2).enumerate();
        bounds.all(|(column, &bound)| as_count(row.trimmed(column)).is_some_and(|n| n <= bound))
    };
    let stands_apart = has_other_width || (body.len() > 1 && numbers == 0);
    if stands_apart || (!bounds.is_empty() && body.iter().all(within_bounds)) {
        CountLine::Yes
    } else if last > 2 || is_above_words {
        CountLine::Maybe
    } else {
        // So short a file matches by chance.
        CountLine::No
    }
}

fn count_rows(rows: &Rows, most: u64) -> u64 {
    let (mut rows, mut row) = (rows.clone(), Row::default());
    let found = (0..most).take_while(|_| rows.read(&mut row).unwrap_or(false));
    found.count() as u64
}
