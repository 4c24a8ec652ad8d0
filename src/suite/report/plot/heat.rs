//! A grid of times, darker where slower.

use anyhow::Result;
use plotters::style::{RGBColor, WHITE};

use super::canvas::{Canvas, GRID, INK, TOP, Type, WIDTH};
use crate::suite::report::words;

const LEFT: i32 = 290;
const ROW: i32 = 50;
const GRID_TOP: i32 = TOP + 70;
/// The multiple of the fastest time at which a cell is darkest.
const DARKEST: f64 = 16.0;

pub(crate) enum Cell {
    Time(f64),
    /// Why there is no time.
    Fault(&'static str),
    Empty,
}

pub(crate) struct Heat {
    pub unit: String,
    pub columns: Vec<String>,
    pub rows: Vec<(String, Vec<Cell>)>,
}

impl Heat {
    pub(super) fn height(&self) -> i32 {
        GRID_TOP + ROW * self.rows.len() as i32 + 65
    }

    pub(super) fn draw(&self, canvas: &Canvas) -> Result<()> {
        let width = (WIDTH - LEFT - 10) / self.columns.len().max(1) as i32;
        let centred = Type::CENTRE.within(width - 10);
        for (column, name) in self.columns.iter().enumerate() {
            let centre = LEFT + width * column as i32 + width / 2;
            let (upper, lower) = name.rsplit_once('-').unwrap_or(("", name));
            canvas.text(upper, (centre, GRID_TOP - 52), centred)?;
            canvas.text(lower, (centre, GRID_TOP - 22), centred)?;
        }
        let times = self
            .rows
            .iter()
            .flat_map(|(_, cells)| cells)
            .filter_map(|cell| {
                if let Cell::Time(time) = cell {
                    Some(*time)
                } else {
                    None
                }
            });
        let fastest = times.fold(f64::INFINITY, f64::min);
        for (row, (name, cells)) in self.rows.iter().enumerate() {
            let top = GRID_TOP + ROW * row as i32;
            canvas.text(
                name,
                (LEFT - 12, top + ROW / 2),
                Type::RIGHT.within(LEFT - 20),
            )?;
            for (column, cell) in cells.iter().enumerate() {
                let (text, fill, ink) = match cell {
                    Cell::Time(time) => {
                        let depth = (time / fastest).log(DARKEST).min(1.0);
                        (
                            words::number(*time),
                            shade(depth),
                            if depth > 0.55 { WHITE } else { INK },
                        )
                    }
                    Cell::Fault(reason) => (reason.to_string(), RGBColor(0xe6, 0x9f, 0x00), INK),
                    Cell::Empty => (String::new(), GRID, INK),
                };
                let left = LEFT + width * column as i32;
                canvas.rectangle((left + 1, top + 1), (left + width - 2, top + ROW - 2), fill)?;
                canvas.text(
                    &text,
                    (left + width / 2, top + ROW / 2),
                    centred.coloured(ink),
                )?;
            }
        }
        canvas.text(&self.unit, (WIDTH / 2, self.height() - 32), Type::CENTRE)
    }
}

/// From nearly white to dark blue. Lightness alone carries the value.
fn shade(depth: f64) -> RGBColor {
    let between = |light: f64, dark: f64| (light + (dark - light) * depth) as u8;
    RGBColor(
        between(240.0, 8.0),
        between(247.0, 48.0),
        between(255.0, 107.0),
    )
}
