//! Marks and text at pixel positions.

use std::sync::LazyLock;

use anyhow::{Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::palette::{Look, Marker};

/// With the text size below, still legible at a phone's width.
pub(super) const WIDTH: i32 = 1100;
pub(super) const TEXT: i32 = 29;
/// The space that the title takes.
pub(super) const TOP: i32 = 70;
pub(super) const INK: RGBColor = RGBColor(30, 30, 30);
pub(super) const FAINT: RGBColor = RGBColor(110, 110, 110);
pub(super) const GRID: RGBColor = RGBColor(226, 226, 226);

const FONT: &str = "hashlab";

pub(super) type Pixel = (i32, i32);

pub(super) struct Canvas<'a>(DrawingArea<BitMapBackend<'a>, Shift>);

/// How a piece of text is set. It shrinks to fit `room`.
#[derive(Clone, Copy)]
pub(super) struct Type {
    align: HPos,
    room: i32,
    size: i32,
    colour: RGBColor,
}

impl Type {
    pub(super) const LEFT: Type = Type {
        align: HPos::Left,
        room: WIDTH - 20,
        size: TEXT,
        colour: INK,
    };
    pub(super) const CENTRE: Type = Type {
        align: HPos::Center,
        ..Type::LEFT
    };
    pub(super) const RIGHT: Type = Type {
        align: HPos::Right,
        ..Type::LEFT
    };

    pub(super) fn within(self, room: i32) -> Type {
        Type { room, ..self }
    }

    pub(super) fn coloured(self, colour: RGBColor) -> Type {
        Type { colour, ..self }
    }
}

impl<'a> Canvas<'a> {
    /// Draws into `pixels`, three bytes each.
    pub(super) fn new(pixels: &'a mut [u8], size: (u32, u32), title: &str) -> Result<Self> {
        static HAS_FONT: LazyLock<bool> = LazyLock::new(|| {
            plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).is_ok()
        });
        ensure!(*HAS_FONT, "the built-in font is damaged");
        let canvas = Canvas(BitMapBackend::with_buffer(pixels, size).into_drawing_area());
        canvas.0.fill(&WHITE)?;
        canvas.text(
            title,
            (WIDTH / 2, 32),
            Type {
                size: 36,
                ..Type::CENTRE
            },
        )?;
        Ok(canvas)
    }

    pub(super) fn finish(self) -> Result<()> {
        Ok(self.0.present()?)
    }

    fn style(&self, text: &str, setting: Type) -> Result<TextStyle<'static>> {
        let at_size = |size: i32| {
            (FONT, size)
                .into_font()
                .color(&setting.colour)
                .pos(Pos::new(setting.align, VPos::Center))
        };
        let width = self
            .0
            .estimate_text_size(text, &at_size(setting.size))?
            .0
            .max(1) as i32;
        Ok(at_size(
            (setting.size * setting.room / width).clamp(8, setting.size),
        ))
    }

    pub(super) fn text(&self, text: &str, at: Pixel, setting: Type) -> Result<()> {
        Ok(self.0.draw_text(text, &self.style(text, setting)?, at)?)
    }

    pub(super) fn upright_text(&self, text: &str, at: Pixel, setting: Type) -> Result<()> {
        Ok(self.0.draw_text(
            text,
            &self
                .style(text, setting)?
                .transform(FontTransform::Rotate270),
            at,
        )?)
    }

    pub(super) fn rectangle(&self, corner: Pixel, opposite: Pixel, colour: RGBColor) -> Result<()> {
        Ok(self
            .0
            .draw(&Rectangle::new([corner, opposite], colour.filled()))?)
    }

    pub(super) fn line(&self, from: Pixel, to: Pixel, colour: RGBColor, width: u32) -> Result<()> {
        if from != to {
            self.0
                .draw(&PathElement::new([from, to], colour.stroke_width(width)))?;
        }
        Ok(())
    }

    pub(super) fn dashed_line(
        &self,
        from: Pixel,
        to: Pixel,
        colour: RGBColor,
        width: u32,
    ) -> Result<()> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let steps = (f64::from(dx).hypot(dy.into()) / 11.0) as i32 | 1;
        let at = |step: i32| (from.0 + dx * step / steps, from.1 + dy * step / steps);
        (0..steps)
            .step_by(2)
            .try_for_each(|step| self.line(at(step), at(step + 1), colour, width))
    }

    pub(super) fn stroke(&self, from: Pixel, to: Pixel, look: Look) -> Result<()> {
        if look.dashed {
            self.dashed_line(from, to, look.colour, 3)
        } else {
            self.line(from, to, look.colour, 4)
        }
    }

    pub(super) fn marker(&self, (x, y): Pixel, look: Look) -> Result<()> {
        let style = look.colour.filled();
        match look.marker {
            Marker::None => {}
            Marker::Circle => self.0.draw(&Circle::new((x, y), 8, style))?,
            Marker::Square => self
                .0
                .draw(&Rectangle::new([(x - 7, y - 7), (x + 7, y + 7)], style))?,
            Marker::Triangle => self.0.draw(&Polygon::new(
                [(x, y - 11), (x + 10, y + 7), (x - 10, y + 7)],
                style,
            ))?,
            Marker::Diamond => self.0.draw(&Polygon::new(
                [(x, y - 11), (x + 10, y), (x, y + 11), (x - 10, y)],
                style,
            ))?,
        }
        Ok(())
    }
}
