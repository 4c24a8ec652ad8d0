//! Keys that are stored as text. Each stage answers one question, mostly from the first rows.
//!
//! | Stage | Question | With the help of |
//! |---|---|---|
//! | `encoding` | Which characters are these bytes? | |
//! | `dialect` | How do lines become `rows` of cells? | `comments`, `drawing`, `delimiter`, `trial` |
//! | `layout` | Which cells are keys? | `count_line`, `column`, `header`, `filler` |
//! | `collect` | Are they integers or text? | `number` |
//!
//! For JSON lines, `json` takes the place of the middle two.

mod collect;
mod column;
mod comments;
mod count_line;
mod delimiter;
mod dialect;
mod drawing;
mod encoding;
mod filler;
mod header;
mod json;
mod layout;
mod number;
mod rows;
mod scan;
mod trial;

use anyhow::Result;

pub(super) use encoding::is_text;

use super::keys::Keys;
use super::limits;
use super::options::Options;
use super::remarks::Remarks;
use super::source::Source;
use json::JsonField;
use layout::Layout;

/// Takes a key's line and text, and answers whether to go on.
type Visit<'a> = dyn FnMut(usize, &str) -> Result<bool> + 'a;

/// The keys of a text as they are written. They can be walked more than once.
trait KeyCells {
    /// Returns whether the walk reached the end. Only then does it report what it skipped.
    fn for_each(&self, remarks: &mut Remarks, visit: &mut Visit) -> Result<bool>;
}

/// The keys, and whether any is a negative integer.
pub(super) fn read(
    source: Source,
    name: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<(Keys, bool)> {
    limits::check_first_line(source.head())?;
    let text = encoding::decode(source.into_bytes()?, options.encoding, remarks)?;
    if let Some(field) = JsonField::detect(&text, options, remarks)? {
        return collect::keys(&field, options.kind, remarks);
    }
    let rows = dialect::detect(&text, name, options, remarks);
    let layout = Layout::detect(rows, options, remarks)?;
    collect::keys(&layout, options.kind, remarks)
}
