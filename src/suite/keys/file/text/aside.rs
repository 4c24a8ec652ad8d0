//! Lines that are not rows.

pub(super) enum Aside {
    Comment,
    /// Text around a table, such as a prompt.
    Caption,
    /// Part of a drawn table's rules or footer.
    Frame,
}

/// `(2 rows)`, `(1 row affected)`, `2 rows in set (0.00 sec)` or `2 rows selected.`
pub(super) fn is_row_count(line: &str) -> bool {
    let after_bracket = line.strip_prefix('(').unwrap_or(line);
    let after_count = after_bracket.trim_start_matches(|c: char| c.is_ascii_digit());
    let Some(rest) = after_count.strip_prefix(" row") else {
        return false;
    };
    let rest = rest.strip_prefix('s').unwrap_or(rest).trim_end();
    after_count.len() < after_bracket.len()
        && (matches!(rest, ")" | " affected)" | " selected.") || rest.starts_with(" in set"))
}

pub(super) fn is_code_fence(line: &str) -> bool {
    let language = line.trim_end().strip_prefix("```");
    language.is_some_and(|language| language.chars().all(char::is_alphanumeric))
}
