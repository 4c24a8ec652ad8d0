//! A table of coloured cells.

use plotters::style::{RGBColor, WHITE};

use super::canvas::{Canvas, FAINT, INK, Meaning, TOP, Type, WIDTH};
use super::palette::{Pixel, blend, shade};

const LEFT: i32 = 280;
const FIRST_ROW: i32 = TOP + 56;
const HEADING: i32 = 46;
const ROW: i32 = 52;
const FOOTNOTE: i32 = 30;

/// A number is a depth of colour, from 0 to 1.
#[derive(Clone, Copy, Default)]
pub(crate) enum Tone {
    Good(f64),
    Bad(f64),
    Neutral,
    /// An amount that is neither good nor bad.
    Amount(f64),
    #[default]
    Empty,
}

#[derive(Default)]
pub(crate) struct Cell {
    pub text: String,
    /// A second line, in smaller type.
    pub below: String,
    pub tone: Tone,
    /// The cell in words.
    pub reading: String,
}

pub(crate) struct RowGroup {
    pub heading: Option<String>,
    pub rows: Vec<(String, Vec<Cell>)>,
}

pub(crate) struct Grid {
    /// Each heading has two lines.
    pub columns: Vec<[String; 2]>,
    pub row_groups: Vec<RowGroup>,
    /// Those that its cells speak of.
    pub contenders: Vec<String>,
    pub footnotes: &'static [&'static str],
}

impl Grid {
    pub(super) fn height(&self) -> i32 {
        let headings = self
            .row_groups
            .iter()
            .filter(|row_group| row_group.heading.is_some());
        let rows: usize = self
            .row_groups
            .iter()
            .map(|row_group| row_group.rows.len())
            .sum();
        let footnotes = FOOTNOTE * self.footnotes.len() as i32;
        FIRST_ROW + HEADING * headings.count() as i32 + ROW * rows as i32 + footnotes + 28
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let width = (WIDTH - LEFT - 10) / self.columns.len().max(1) as i32;
        let left = |column: usize| LEFT + width * column as i32;
        let centred = Type::CENTRE.sized(27).within(width - 10);
        for (column, [upper, lower]) in self.columns.iter().enumerate() {
            let centre = left(column) + width / 2;
            canvas.text(upper, (centre, FIRST_ROW - 46), centred);
            canvas.text(lower, (centre, FIRST_ROW - 18), centred);
        }
        let mut top = FIRST_ROW;
        for row_group in &self.row_groups {
            if let Some(heading) = &row_group.heading {
                canvas.text(heading, (14, top + 22), Type::LEFT.sized(31));
                canvas.line((14, top + 41), (WIDTH - 12, top + 41), INK, 2);
                top += HEADING;
            }
            for (name, cells) in &row_group.rows {
                let label = Type::RIGHT.sized(27).within(LEFT - 20);
                canvas.label(name, (LEFT - 12, top + ROW / 2), label);
                for (column, cell) in cells.iter().enumerate() {
                    canvas.group(Meaning::Value(cell.reading.clone()), |canvas| {
                        cell.draw(canvas, (left(column), top), width);
                    });
                }
                top += ROW;
            }
        }
        for (line, footnote) in (1..).zip(self.footnotes) {
            let faint = Type::CENTRE.sized(25).coloured(FAINT);
            canvas.text(footnote, (WIDTH / 2, top + FOOTNOTE * line), faint);
        }
    }
}

impl Cell {
    fn draw(&self, canvas: &mut Canvas, (left, top): Pixel, width: i32) {
        // Good and bad are equally strong at equal depths, and light enough for dark text.
        let (fill, ink) = match self.tone {
            Tone::Good(depth) => (blend(0xd6ebfb, 0x5aaeea, depth), INK),
            Tone::Bad(depth) => (blend(0xfde5cc, 0xf09548, depth), INK),
            Tone::Neutral => (RGBColor(228, 228, 228), INK),
            Tone::Amount(depth) => (shade(depth), if depth > 0.55 { WHITE } else { INK }),
            Tone::Empty => (RGBColor(250, 250, 250), INK),
        };
        canvas.rectangle((left + 1, top + 1), (left + width - 2, top + ROW - 2), fill);
        let centre = left + width / 2;
        let centred = Type::CENTRE.within(width - 10).coloured(ink);
        if self.below.is_empty() {
            canvas.text(&self.text, (centre, top + ROW / 2), centred);
        } else {
            canvas.text(&self.text, (centre, top + 16), centred.sized(28));
            canvas.text(&self.below, (centre, top + 39), centred.sized(23));
        }
    }
}
