//! Series of points with intervals, joined by lines.

use anyhow::Result;

use super::axis::Ruler;
use super::canvas::{Canvas, FAINT, GRID, INK, TOP, Type, WIDTH};
use super::{Axis, Look};
use crate::suite::results::stats::Estimate;

const LEFT: i32 = 135;
const RIGHT: i32 = WIDTH - 35;
const BOTTOM: i32 = TOP + 500;
const LEGEND: i32 = BOTTOM + 115;
const LEGEND_ROW: i32 = 38;

pub(crate) struct Line {
    pub name: String,
    pub look: Look,
    pub points: Vec<(f64, Estimate)>,
}

pub(crate) struct Lines {
    pub x: Axis,
    pub y: Axis,
    pub lines: Vec<Line>,
    /// Named places on the x axis, such as the size of a cache.
    pub boundaries: Vec<(f64, &'static str)>,
}

impl Lines {
    fn legend_columns(&self) -> usize {
        if self.lines.iter().any(|line| line.name.chars().count() > 36) {
            1
        } else {
            2
        }
    }

    pub(super) fn height(&self) -> i32 {
        LEGEND + LEGEND_ROW * self.lines.len().div_ceil(self.legend_columns()) as i32
    }

    pub(super) fn draw(&self, canvas: &Canvas) -> Result<()> {
        let points = || self.lines.iter().flat_map(|line| &line.points);
        let x = Ruler::new(self.x.scale, points().map(|point| point.0), (LEFT, RIGHT));
        let y = Ruler::new(
            self.y.scale,
            points().flat_map(|(_, y)| [y.low, y.high]),
            (BOTTOM, TOP),
        );
        self.draw_frame(canvas, &x, &y)?;
        for line in self.lines.iter().rev() {
            let mut last = None;
            for &(at, estimate) in &line.points {
                let Some(here) = x.pixel(at).zip(y.pixel(estimate.value)) else {
                    continue;
                };
                if let Some(last) = last.replace(here) {
                    canvas.stroke(last, here, line.look)?;
                }
                if let (Some(low), Some(high)) = (y.pixel(estimate.low), y.pixel(estimate.high)) {
                    canvas.line((here.0, low), (here.0, high), line.look.colour, 2)?;
                }
                canvas.marker(here, line.look)?;
            }
        }
        self.draw_legend(canvas)
    }

    fn draw_frame(&self, canvas: &Canvas, x: &Ruler, y: &Ruler) -> Result<()> {
        for (pixel, label) in x.ticks() {
            canvas.line((pixel, TOP), (pixel, BOTTOM), GRID, 1)?;
            canvas.text(
                &label,
                (pixel, BOTTOM + 24),
                Type::CENTRE.within(2 * (WIDTH - pixel)),
            )?;
        }
        for (pixel, label) in y.ticks() {
            canvas.line((LEFT, pixel), (RIGHT, pixel), GRID, 1)?;
            canvas.text(&label, (LEFT - 10, pixel), Type::RIGHT.within(LEFT - 55))?;
        }
        for (pixel, name) in self
            .boundaries
            .iter()
            .filter_map(|&(at, name)| Some((x.pixel(at)?, name)))
        {
            canvas.dashed_line((pixel, TOP), (pixel, BOTTOM), FAINT, 2)?;
            canvas.text(name, (pixel - 6, TOP + 16), Type::RIGHT.coloured(FAINT))?;
        }
        canvas.line((LEFT, TOP), (LEFT, BOTTOM), INK, 2)?;
        canvas.line((LEFT, BOTTOM), (RIGHT, BOTTOM), INK, 2)?;
        canvas.text(
            &self.x.label,
            ((LEFT + RIGHT) / 2, BOTTOM + 64),
            Type::CENTRE.within(RIGHT - LEFT),
        )?;
        canvas.upright_text(
            &self.y.label,
            (24, (TOP + BOTTOM) / 2),
            Type::CENTRE.within(BOTTOM - TOP + 40),
        )
    }

    fn draw_legend(&self, canvas: &Canvas) -> Result<()> {
        let columns = self.legend_columns();
        let width = (WIDTH - 40) / columns as i32;
        for (index, line) in self.lines.iter().enumerate() {
            let (left, middle) = (
                30 + width * (index % columns) as i32,
                LEGEND + LEGEND_ROW * (index / columns) as i32,
            );
            if line.points.len() > 1 {
                canvas.stroke((left, middle), (left + 56, middle), line.look)?;
            }
            canvas.marker((left + 28, middle), line.look)?;
            canvas.text(
                &line.name,
                (left + 68, middle),
                Type::LEFT.within(width - 78),
            )?;
        }
        Ok(())
    }
}
