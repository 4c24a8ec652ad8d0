//! Drawing PNG plots, with a font that is compiled in.

mod axis;
mod bars;
mod canvas;
mod encoding;
mod heat;
mod lines;
mod palette;

use std::path::Path;

pub(super) use axis::{Axis, Scale};
pub(super) use bars::{Bar, Bars};
pub(super) use heat::{Cell, Heat};
pub(super) use lines::{Line, Lines};
pub(super) use palette::Look;

use self::canvas::{Canvas, WIDTH};
use self::encoding::encode;

pub(super) struct Plot {
    pub title: String,
    pub kind: Kind,
}

pub(super) enum Kind {
    Lines(Lines),
    Bars(Bars),
    Heat(Heat),
}

impl Plot {
    /// In pixels.
    pub(super) fn size(&self) -> (u32, u32) {
        let height = match &self.kind {
            Kind::Lines(lines) => lines.height(),
            Kind::Bars(bars) => bars.height(),
            Kind::Heat(heat) => heat.height(),
        };
        (WIDTH as u32, height as u32)
    }
}

pub(super) fn draw(plot: &Plot, path: &Path) -> anyhow::Result<()> {
    let (width, height) = plot.size();
    let mut pixels = vec![0; 3 * width as usize * height as usize];
    let canvas = Canvas::new(&mut pixels, (width, height), &plot.title)?;
    match &plot.kind {
        Kind::Lines(lines) => lines.draw(&canvas)?,
        Kind::Bars(bars) => bars.draw(&canvas)?,
        Kind::Heat(heat) => heat.draw(&canvas)?,
    }
    canvas.finish()?;
    Ok(std::fs::write(path, encode(&pixels, (width, height))?)?)
}
