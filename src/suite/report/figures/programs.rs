//! Plots of the whole programs.

use super::charts::Chart;
use super::{Figures, Section};
use crate::suite::advice::programs::{of_kind, programs};
use crate::suite::advice::view::{Ratio, View};
use crate::suite::report::plot::{Kind, Look, Point, Scale, SpeedUp, SpeedUps};
use crate::suite::report::words;
use crate::suite::results::{Area, Role, Workload};

/// The name of the figure that opens a report.
pub(crate) const PROGRAMS: &str = "programs";
pub(crate) const UDB3: &str = "udb3";

pub(super) fn add(figures: &mut Figures, view: &View) {
    let bar = |ratio: &Ratio| SpeedUp {
        name: words::workload(ratio.comparison).to_owned(),
        value: ratio.speed_up,
        outcome: ratio.outcome,
        reading: words::reading(view, ratio.comparison, &ratio.subject),
    };
    let plot = programs(view).map(|programs| SpeedUps {
        bars: programs.ratios.iter().map(bar).collect(),
        footnote: format!(
            "Geometric mean {}. Blue is faster, orange slower, grey a tie.",
            words::times(programs.mean)
        ),
    });
    let title = "Whole programs: hashlab::HashMap over hashbrown";
    let caption = "Each program is written once, and runs on each map as shipped.";
    figures.add(
        Section::Answer,
        PROGRAMS,
        title,
        caption,
        plot.map(Kind::SpeedUps),
    );
    udb3(figures, view);
    for program in view.select(|comparison| comparison.is_in(Area::Program)) {
        figures.add_ranking(Section::Programs, view, program, "");
    }
}

fn udb3(figures: &mut Figures, view: &View) {
    let tasks = of_kind(view, Workload::is_udb3);
    let Some(first) = tasks.first() else { return };
    let mut chart = Chart::new(
        Scale::Linear.titled("peak resident bytes an entry (c: counting, r: insert or remove)"),
        Scale::FromZero.titled("ns an input (lower is faster)"),
    );
    for task in &tasks {
        let tag = Some(if task.workload == Some(Workload::Udb3Count) {
            "c"
        } else {
            "r"
        });
        for case in task
            .cases
            .iter()
            .filter(|case| case.role() != Role::Yardstick)
        {
            let Some(x) = case.measurement.peak_bytes_per_entry else {
                continue;
            };
            let name = format!(
                "{}{}",
                case.name,
                if case.is_batch() { " (batch call)" } else { "" }
            );
            let reading = words::reading(view, task, case);
            chart.extend_as(
                &name,
                Look::of(case.name),
                Point {
                    x,
                    y: case.time(),
                    tag,
                    reading,
                },
            );
        }
    }
    let title = format!("udb3: time against memory, {}", words::setting(first));
    let caption = "Towards the lower left is better. Both figures are averages over the checkpoints. \
        Each table has its default hash, where udb3 gives one to all. A batch call takes many keys at once, which the others cannot.";
    figures.add(Section::Memory, UDB3, &title, caption, chart.points());
}
