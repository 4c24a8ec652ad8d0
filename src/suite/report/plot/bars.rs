//! A ranking as horizontal bars with intervals.

use anyhow::Result;

use super::Look;
use super::canvas::{Canvas, INK, TOP, Type, WIDTH};
use crate::suite::report::words;
use crate::suite::results::stats::Estimate;

const LEFT: i32 = 450;
const RIGHT: i32 = WIDTH - 130;
const ROW: i32 = 42;

pub(crate) struct Bar {
    pub name: String,
    pub look: Look,
    pub value: Estimate,
}

pub(crate) struct Bars {
    pub unit: String,
    /// Shortest first.
    pub bars: Vec<Bar>,
}

impl Bars {
    pub(super) fn height(&self) -> i32 {
        TOP + ROW * self.bars.len() as i32 + 65
    }

    pub(super) fn draw(&self, canvas: &Canvas) -> Result<()> {
        // One very slow contender would flatten the rest, so its bar is broken off.
        let typical = self
            .bars
            .get(self.bars.len() / 2)
            .map_or(1.0, |bar| bar.value.value);
        let longest = self
            .bars
            .iter()
            .map(|bar| bar.value.high)
            .fold(0.0, f64::max)
            .min(5.0 * typical);
        let pixel =
            |value: f64| LEFT + ((value / longest).min(1.0) * f64::from(RIGHT - LEFT)) as i32;
        for (row, bar) in self.bars.iter().enumerate() {
            let (middle, end) = (TOP + ROW * row as i32 + ROW / 2, pixel(bar.value.value));
            canvas.text(
                &bar.name,
                (LEFT - 14, middle),
                Type::RIGHT.within(LEFT - 24),
            )?;
            canvas.rectangle((LEFT, middle - 14), (end, middle + 14), bar.look.colour)?;
            if bar.value.value > longest {
                for gap in [end - 50, end - 34] {
                    canvas.line(
                        (gap - 6, middle + 17),
                        (gap + 6, middle - 17),
                        plotters::style::WHITE,
                        6,
                    )?;
                }
            }
            let (low, high) = (pixel(bar.value.low), pixel(bar.value.high));
            canvas.line((low, middle), (high, middle), INK, 2)?;
            for edge in [low, high] {
                canvas.line((edge, middle - 7), (edge, middle + 7), INK, 2)?;
            }
            canvas.text(
                &words::number(bar.value.value),
                (high + 12, middle),
                Type::LEFT.within(WIDTH - RIGHT - 16),
            )?;
        }
        let bottom = TOP + ROW * self.bars.len() as i32;
        canvas.line((LEFT, TOP), (LEFT, bottom), INK, 2)?;
        canvas.text(&self.unit, (WIDTH / 2, bottom + 32), Type::CENTRE)
    }
}
