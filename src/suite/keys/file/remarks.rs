//! What the reader tells the user, and how it quotes a file safely.

use std::fmt;

#[derive(Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<Warning>,
}

/// Something assumed or skipped. Displayed, it may quote the file.
pub(crate) struct Warning {
    shown: String,
    /// The same without any of the file's text, so that it can be stored with results.
    pub(super) stored: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.shown)
    }
}

impl Remarks {
    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// `warning` must hold none of the file's text.
    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        let shown = warning.into();
        let stored = shown.clone();
        self.warnings.push(Warning { shown, stored });
    }

    /// `word` makes the warning from a phrase that stands for `cell`.
    pub(super) fn warn_about(&mut self, cell: &str, word: impl Fn(&str) -> String) {
        let (shown, stored) = (word(&quoted(cell)), word("a value"));
        self.warnings.push(Warning { shown, stored });
    }
}

/// How often something happened in a file, and where it first did.
#[derive(Clone, Copy, Default)]
pub(super) struct Occurrences {
    count: usize,
    first_line: usize,
}

impl Occurrences {
    pub(super) fn record(&mut self, line: usize) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    pub(super) fn warn(self, what: &str, remarks: &mut Remarks) {
        let line = self.first_line;
        match self.count {
            0 => {}
            1 => remarks.warn(format!("line {line}: {what}")),
            count => remarks.warn(format!("line {line} and {} more: {what}", count - 1)),
        }
    }
}

/// "1 key", "2 keys".
pub(super) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The start of `text` in quotes, with control and invisible characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 72;
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// `text` as it is, unless it would act on a terminal.
pub(crate) fn printable(text: &str) -> String {
    if text.contains(char::is_control) {
        format!("{text:?}")
    } else {
        text.to_owned()
    }
}
