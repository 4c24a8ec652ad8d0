//! One look for each contender, the same in every plot and every report.
//!
//! The colours are Okabe and Ito's and Paul Tol's, which stay apart under the common kinds of
//! colour blindness. Markers and dashes repeat what the colours say.

use plotters::style::RGBColor;

const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const SKY: RGBColor = RGBColor(0x56, 0xb4, 0xe9);
const GREEN: RGBColor = RGBColor(0x00, 0x9e, 0x73);
const TEAL: RGBColor = RGBColor(0x44, 0xaa, 0x99);
const INDIGO: RGBColor = RGBColor(0x33, 0x22, 0x88);
const VERMILION: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const ORANGE: RGBColor = RGBColor(0xe6, 0x9f, 0x00);
const PINK: RGBColor = RGBColor(0xcc, 0x79, 0xa7);
const PURPLE: RGBColor = RGBColor(0xaa, 0x44, 0x99);
const WINE: RGBColor = RGBColor(0x88, 0x22, 0x55);
const OLIVE: RGBColor = RGBColor(0x99, 0x99, 0x33);
const SAND: RGBColor = RGBColor(0xdd, 0xcc, 0x77);
const FOREST: RGBColor = RGBColor(0x11, 0x77, 0x33);
const GREY: RGBColor = RGBColor(0x99, 0x99, 0x99);
const BLACK: RGBColor = RGBColor(0, 0, 0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marker {
    None,
    Circle,
    Square,
    Triangle,
    Diamond,
}

use Marker::{Circle, Diamond, Square, Triangle};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Look {
    pub(super) colour: RGBColor,
    pub(super) marker: Marker,
    pub(super) dashed: bool,
}

const MARKERS: [Marker; 4] = [Circle, Square, Triangle, Diamond];

impl Look {
    /// A hasher keeps its colour inside hashbrown, and a family keeps it on a lesser kernel.
    pub(crate) fn of(contender: &str) -> Look {
        Look::known(contender).unwrap_or_else(|| {
            let choice = contender
                .trim_start_matches("hashbrown-")
                .bytes()
                .map(usize::from)
                .sum::<usize>();
            Look::solid([BLACK, FOREST, PURPLE][choice % 3], MARKERS[choice % 4])
        })
    }

    fn known(contender: &str) -> Option<Look> {
        for (suffix, marker) in [
            ("-portable", Triangle),
            ("-avx2", Diamond),
            ("-again", Diamond),
            ("-division", Square),
        ] {
            if let Some(original) = contender.strip_suffix(suffix) {
                return Look::known(original).map(|look| Look {
                    marker,
                    dashed: true,
                    ..look
                });
            }
        }
        let (colour, marker) = match contender.trim_start_matches("hashbrown-") {
            "cuckoo-batch" | "tabulation" | "string-polynomial" => (BLUE, Circle),
            "cuckoo" | "mixed-tabulation" | "rolling-polynomial" => (SKY, Triangle),
            "cuckoo-batch-no-prefetch" | "multiply-shift" => (INDIGO, Diamond),
            "cuckoo-batch-both" => (PURPLE, Triangle),
            "cuckoo-batch-in-turn" => (INDIGO, Square),
            "fks-batch" | "multiply-mod-prime" | "dot-product" => (GREEN, Diamond),
            "fks" => (TEAL, Circle),
            "foldhash" => (VERMILION, Square),
            "ahash" => (ORANGE, Triangle),
            "default" => (WINE, Diamond),
            "rapidhash" => (WINE, Circle),
            "rustc-hash" => (OLIVE, Diamond),
            "siphash" | "std-hashmap" => (SAND, Square),
            "std-btreemap" => (SAND, Triangle),
            "polymur-hash" | "ptr-hash-batch" => (PINK, Square),
            "ptr-hash" => (PINK, Triangle),
            "two-array-cuckoo" => (FOREST, Circle),
            "shared-array-cuckoo" => (FOREST, Square),
            "chaining" => (TEAL, Triangle),
            "linear-probing" => (TEAL, Square),
            "quadratic" => (FOREST, Diamond),
            "copy" | "one-line-floor" | "rereading" => {
                return Some(Look {
                    dashed: true,
                    ..Look::solid(GREY, Circle)
                });
            }
            name if name.starts_with("polynomial") => (TEAL, Square),
            name if name.starts_with("tabulation-") => (BLUE, Circle),
            _ => return None,
        };
        Some(Look::solid(colour, marker))
    }

    /// For a series that may be a contender or not: its own look, or else one not `taken` yet.
    pub(crate) fn distinct(name: &str, taken: &[Look]) -> Look {
        let free = |colour: &RGBColor| taken.iter().all(|look| look.colour != *colour);
        // Experiments name a family by its type.
        let contender = match name {
            "Tabulation" => "tabulation",
            "MultiplyModPrime" => "multiply-mod-prime",
            "MultiplyShift" => "multiply-shift",
            other => other,
        };
        Look::known(contender)
            .filter(|look| free(&look.colour))
            .unwrap_or_else(|| {
                let colours = [
                    BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INDIGO, WINE, OLIVE, PINK,
                ];
                Look::solid(
                    colours.into_iter().find(free).unwrap_or(BLACK),
                    MARKERS[taken.len() % 4],
                )
            })
    }

    /// For the `index`-th formula of a plot, as against an observation.
    pub(crate) fn predicted(index: usize) -> Look {
        Look {
            colour: [BLACK, GREY, SAND, FOREST][index % 4],
            marker: Marker::None,
            dashed: true,
        }
    }

    fn solid(colour: RGBColor, marker: Marker) -> Look {
        Look {
            colour,
            marker,
            dashed: false,
        }
    }
}
