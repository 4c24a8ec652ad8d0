//! Plots of experiments: observed against predicted.

use super::{Figures, Section, chart, exact};
use crate::suite::report::plot::{Line, Look, Scale};
use crate::suite::report::view::View;

pub(super) fn add(figures: &mut Figures, view: &View) {
    for experiment in &view.results.experiments {
        for (index, stored) in experiment.charts.iter().enumerate() {
            let (mut taken, mut formulas) = (Vec::new(), 0..);
            let lines = stored.series.iter().take(24).map(|series| {
                let look = if series.predicted {
                    Look::predicted(formulas.next().unwrap_or(0))
                } else {
                    Look::distinct(&series.name, &taken)
                };
                taken.push(look);
                Line {
                    name: series.name.clone(),
                    look,
                    points: series.points.iter().map(|&(x, y)| (x, exact(y))).collect(),
                }
            });
            let axis =
                |log, linear: Scale, label| if log { Scale::Log } else { linear }.titled(label);
            let kind = chart(
                axis(stored.log_x, Scale::Linear, &stored.x_label),
                // From zero, or sampling noise around a bound would fill the plot.
                axis(stored.log_y, Scale::FromZero, &stored.y_label),
                Some(lines.collect()),
                Vec::new(),
            );
            let name = format!("{:.100}-{}", experiment.id, index + 1);
            figures.add(
                Section::Guarantee(experiment.id.clone()),
                &name,
                stored.title.clone(),
                "",
                kind,
            );
        }
    }
}
