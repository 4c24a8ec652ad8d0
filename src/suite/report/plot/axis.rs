//! From values to pixels, and where the ticks go.

use crate::suite::report::words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    /// Linear, and including zero.
    FromZero,
    Log,
    /// Logarithmic, with ticks at powers of two.
    Doubling,
    /// The same, labelled in bytes.
    Bytes,
}

pub(crate) struct Axis {
    pub label: String,
    pub scale: Scale,
}

/// An axis fitted to its data and its place.
pub(super) struct Ruler {
    scale: Scale,
    /// In logarithms, where the scale has them.
    range: (f64, f64),
    pixels: (i32, i32),
}

impl Scale {
    pub(crate) fn titled(self, label: &str) -> Axis {
        Axis {
            label: label.to_owned(),
            scale: self,
        }
    }

    /// `None` for a value that the scale cannot show.
    fn project(self, value: f64) -> Option<f64> {
        let projected = if matches!(self, Scale::Linear | Scale::FromZero) {
            value
        } else {
            value.log10()
        };
        (projected.abs() < 1e150).then_some(projected)
    }
}

impl Ruler {
    pub(super) fn new(scale: Scale, values: impl Iterator<Item = f64>, pixels: (i32, i32)) -> Self {
        let zero = (scale == Scale::FromZero).then_some(0.0);
        let projected = values.chain(zero).filter_map(|value| scale.project(value));
        let (low, high) = projected
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let margin = if high - low > 1e-9 * high.abs() {
            0.05 * (high - low)
        } else {
            0.5_f64.max(0.1 * high.abs())
        };
        let low = if scale == Scale::FromZero && low == 0.0 {
            0.0
        } else {
            low - margin
        };
        Ruler {
            scale,
            range: (low, high + margin),
            pixels,
        }
    }

    /// `None` outside the range.
    pub(super) fn pixel(&self, value: f64) -> Option<i32> {
        let share = (self.scale.project(value)? - self.range.0) / (self.range.1 - self.range.0);
        (0.0..=1.0).contains(&share).then(|| {
            self.pixels.0 + (share * f64::from(self.pixels.1 - self.pixels.0)).round() as i32
        })
    }

    /// Between two and about eight, each a pixel and its label.
    pub(super) fn ticks(&self) -> Vec<(i32, String)> {
        let (low, high) = self.range;
        let powers = |base: f64| {
            let exponents =
                (low / base.log10()).floor() as i32..=(high / base.log10()).ceil() as i32;
            exponents.map(move |exponent| base.powi(exponent))
        };
        let mut values: Vec<f64> = match self.scale {
            Scale::Linear | Scale::FromZero => round_steps(low, high),
            _ if high - low < 0.8 => round_steps(10_f64.powf(low), 10_f64.powf(high)),
            Scale::Log if high - low < 2.9 => powers(10.0)
                .flat_map(|power| [power, 2.0 * power, 5.0 * power])
                .collect(),
            Scale::Log => powers(10.0).collect(),
            Scale::Doubling | Scale::Bytes => powers(2.0).collect(),
        };
        values.retain(|&value| self.pixel(value).is_some());
        let step = values
            .len()
            .div_ceil(if self.scale == Scale::Bytes { 7 } else { 9 })
            .max(1);
        values
            .into_iter()
            .step_by(step)
            .filter_map(|value| Some((self.pixel(value)?, self.label(value))))
            .collect()
    }

    fn label(&self, value: f64) -> String {
        let plain = |value: f64| format!("{}", (value * 1e6).round() / 1e6);
        match value.abs() {
            _ if self.scale == Scale::Bytes => words::bytes(value as u64),
            0.0 => "0".to_owned(),
            ..1e-3 | 1e9.. => format!("{value:.0e}"),
            1e6.. => format!("{}M", plain(value / 1e6)),
            1e3.. if self.scale != Scale::Doubling => format!("{}k", plain(value / 1e3)),
            _ => plain(value),
        }
    }
}

/// Multiples of 1, 2 or 5 times a power of ten.
fn round_steps(low: f64, high: f64) -> Vec<f64> {
    let wanted = (high - low) / 7.0;
    let power = 10_f64.powf(wanted.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= wanted)
        .unwrap_or(10.0 * power);
    let first = (low / step).ceil();
    (0..9)
        .map(|index| (first + f64::from(index)) * step)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_data_gets_ticks() {
        let data: [&[f64]; 7] = [
            &[],
            &[0.0],
            &[3.0],
            &[3.1, 3.2],
            &[2.0, 9.0],
            &[1e-18, 1e9],
            &[-1.0, f64::NAN, 1e300, 4.0],
        ];
        for scale in [
            Scale::Linear,
            Scale::FromZero,
            Scale::Log,
            Scale::Doubling,
            Scale::Bytes,
        ] {
            for values in data {
                let ticks = Ruler::new(scale, values.iter().copied(), (0, 1000)).ticks();
                assert!((2..=9).contains(&ticks.len()), "{values:?}: {ticks:?}");
            }
        }
    }
}
