//! Observations as text and as charts.

use crate::suite::results::{Chart, Series};

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(super) fn sorted(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values
}

/// Points (n, v) for a logarithmic axis: one in n of the sorted values is at least v.
pub(super) fn rarity_curve(sorted: &[f64]) -> Vec<(f64, f64)> {
    let count = sorted.len();
    let ranks = std::iter::successors(Some(count), |rank| {
        Some(rank * 3 / 4).filter(|&rank| rank > 0)
    });
    ranks
        .map(|rank| (count as f64 / rank as f64, sorted[count - rank]))
        .collect()
}

pub(super) fn spread(values: &[f64]) -> String {
    let sorted = sorted(values);
    let [median, highest] = [sorted.len() / 2, sorted.len() - 1].map(|rank| number(sorted[rank]));
    format!(
        "median {median}, mean {}, highest {highest}",
        number(mean(values))
    )
}

pub(super) fn share(count: usize, trials: usize) -> String {
    format!(
        "{} ({count} of {trials})",
        number(count as f64 / trials as f64)
    )
}

pub(super) fn number(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        ..1e-3 => format!("{value:.1e}"),
        ..0.1 => format!("{value:.4}"),
        ..10.0 => format!("{value:.3}"),
        _ => format!("{value:.1}"),
    }
}

/// A chart with linear axes.
pub(super) fn chart(title: &str, x_label: &str, y_label: &str, series: Vec<Series>) -> Chart {
    Chart {
        title: title.into(),
        x_label: x_label.into(),
        y_label: y_label.into(),
        series,
        ..Chart::default()
    }
}

pub(super) fn observed(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series {
        name: name.into(),
        predicted: false,
        points: points.into_iter().collect(),
    }
}

pub(super) fn predicted(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series {
        predicted: true,
        ..observed(name, points)
    }
}
