//! Marks to an SVG element, whose groups the page's script can hide and read.

use maud::{Markup, html};
use plotters::style::RGBColor;

use super::Look;
use super::canvas::{Align, Canvas, INK, Mark, Meaning, WIDTH};
use super::palette::{Marker, RADIUS};

pub(super) fn element(canvas: &Canvas, height: i32, title: &str) -> Markup {
    html! { svg.plot viewBox={ "0 0 " (WIDTH) " " (height) } role="img" aria-label=(title) fill=(hex(INK)) { (marks(canvas)) } }
}

/// A legend's sample of a line.
pub(crate) fn swatch(look: Look) -> Markup {
    let mut canvas = Canvas::default();
    canvas.sample((0, 12), look);
    html! { svg viewBox="0 0 56 24" aria-hidden="true" { (marks(&canvas)) } }
}

fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn marks(canvas: &Canvas) -> Markup {
    html! { @for each in &canvas.0 { (mark(each)) } }
}

fn mark(mark: &Mark) -> Markup {
    match *mark {
        Mark::Text(ref words, (x, y), setting) => {
            let anchor = match setting.align {
                Align::Left => None,
                Align::Centre => Some("middle"),
                Align::Right => Some("end"),
            };
            // A size here is the height of a line, and a browser's is that of an em.
            let size = setting.size * 6 / 7;
            let fill = (setting.colour != INK).then(|| hex(setting.colour));
            let turn = setting.upright.then(|| format!("rotate(-90 {x} {y})"));
            html! { text x=(x) y=(y + size / 3) font-size=(size) text-anchor=[anchor] fill=[fill] transform=[turn] { (words) } }
        }
        Mark::Rectangle((left, top), (right, bottom), colour) => {
            html! { rect x=(left) y=(top) width=(right - left) height=(bottom - top) fill=(hex(colour)) {} }
        }
        Mark::Line(from, to, pen) => {
            let path = format!("M{} {} {} {}", from.0, from.1, to.0, to.1);
            html! { path d=(path) stroke=(hex(pen.colour)) stroke-width=(pen.width) stroke-dasharray=[pen.dashed.then_some(9)] {} }
        }
        Mark::Marker(at, look) => match look.marker {
            // Unseen, but there to be pointed at.
            Marker::None => html! { circle cx=(at.0) cy=(at.1) r=(RADIUS) fill="none" {} },
            Marker::Circle => {
                html! { circle cx=(at.0) cy=(at.1) r=(RADIUS) fill=(hex(look.colour)) {} }
            }
            shape => {
                let corners = shape.corners(at).into_iter();
                let path: String = corners.map(|(x, y)| format!("{x} {y} ")).collect();
                html! { path d={ "M" (path) "z" } fill=(hex(look.colour)) {} }
            }
        },
        Mark::Group(Meaning::Series(ref name), ref inner) => {
            html! { g data-series=(name) { (marks(inner)) } }
        }
        Mark::Group(Meaning::Value(ref reading), ref inner) => {
            html! { g data-reading=(reading) { (marks(inner)) } }
        }
    }
}
