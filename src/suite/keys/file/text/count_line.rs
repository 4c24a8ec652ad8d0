//! A first line that gives the size of what follows, as graph files and word lists have.

use super::dialect::Split;
use super::number::{as_count, is_numeric};
use super::rows::{Row, Rows, usual_width};

#[derive(PartialEq, Eq)]
pub(super) enum CountLine {
    No,
    /// It equals the number of rows after it, but looks like any of them.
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
        || matches!(rows.dialect.split, Split::Counted | Split::Drawn(_))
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
    if !has_rows(rows, last.saturating_add(1)) {
        return CountLine::No;
    }
    // "vertices edges" or "rows columns entries": the first two columns stay within the bounds.
    let within_bounds = |row: &Row| {
        let mut bounds = bounds.iter().cycle().take(2).enumerate();
        bounds.all(|(column, &bound)| as_count(row.trimmed(column)).is_some_and(|n| n <= bound))
    };
    let is_above_words = body.len() > 1 && !body.iter().any(|row| is_numeric(row.trimmed(0)));
    if has_other_width || is_above_words || (!bounds.is_empty() && body.iter().all(within_bounds)) {
        CountLine::Yes
    } else if last > 2 {
        CountLine::Maybe
    } else {
        // So short a file matches by chance.
        CountLine::No
    }
}

fn has_rows(rows: &Rows, count: u64) -> bool {
    if count > rows.rest().len() as u64 {
        return false;
    }
    let (mut rows, mut row) = (rows.clone(), Row::default());
    let found = (0..=count).take_while(|_| rows.read(&mut row).unwrap_or(false));
    found.count() as u64 == count
}
