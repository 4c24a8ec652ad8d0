//! The figures that the docs quote, as Markdown between markers.

use std::path::Path;

use super::headlines::{NOT_MEASURED, Ratio, Row, Sheet, Variant};
use super::view::{Outcome, View};
use super::{figures, remarks, words};

/// `grid` is where the picture of the grid is.
pub(crate) fn markdown(view: &View, grid: &Path) -> String {
    let picture = figures::has_grid(view).then(|| {
        format!(
            "![hashlab's speed-up over the best rival, for each workload and table size]({})\n\n",
            grid.display()
        )
    });
    let headlines = picture.unwrap_or_default() + &table(view, Sheet::Headlines);
    [
        ("conditions", conditions(view)),
        ("headlines", headlines),
        ("map speed", table(view, Sheet::Map)),
        ("kernel speed", table(view, Sheet::Kernels)),
    ]
    .map(|(name, text)| format!("<!-- {name} -->\n{text}\n<!-- end of {name} -->\n"))
    .join("\n")
}

fn conditions(view: &View) -> String {
    let mut sentences = vec![format!("Measured on {}.", words::conditions(view.results))];
    sentences.extend(remarks::cautions(view).into_iter().map(str::to_owned));
    sentences.extend(remarks::noise(view));
    escaped(&sentences.join(" ")) + "\n"
}

/// Stored text must not become markup.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '|' | '<' | '[' | '*' | '`' => format!("\\{character}"),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

fn table(view: &View, sheet: Sheet) -> String {
    let mut head = vec!["Task", "Ours", "Against", sheet.main_heading()];
    head.extend(sheet.variants(view).into_iter().map(Variant::heading));
    head.push("Over the fastest rivals");
    let line = |cells: &str| format!("| {cells} |\n");
    let rule = format!("|---|---|---|{}---|\n", "--:|".repeat(head.len() - 4));
    let mut table = line(&head.join(" | ")) + &rule;
    for row in sheet.rows(view) {
        let mut cells = cells(view, sheet, &row);
        cells.resize(head.len(), String::new());
        table += &line(&cells.join(" | "));
    }
    table
}

fn cells(view: &View, sheet: Sheet, row: &Row) -> Vec<String> {
    let Some(figures) = &row.figures else {
        return vec![
            row.case.clone(),
            String::new(),
            String::new(),
            NOT_MEASURED.to_owned(),
        ];
    };
    let name = |name| escaped(words::product(view.results, name));
    let states = |ratio: &Ratio| {
        ratio
            .states()
            .map(|states| format!(" ({states})"))
            .unwrap_or_default()
    };
    let figure = |ratio: &Ratio| {
        let speed_up = ratio.duel.speed_up;
        let mut remarks = Vec::new();
        remarks.extend((ratio.duel.outcome == Outcome::Tie).then(|| "tie".to_owned()));
        remarks.extend((sheet != Sheet::Headlines).then(|| words::interval(speed_up)));
        remarks.extend(ratio.states());
        let remarks = (!remarks.is_empty()).then(|| format!(" ({})", remarks.join("; ")));
        format!(
            "**{}**{}",
            words::times(speed_up.value),
            remarks.unwrap_or_default()
        )
    };
    let rival = |ratio: &Ratio| {
        let other = escaped(words::product(view.results, ratio.duel.other.name));
        if figures.repeats(ratio) {
            return format!("{other} is the fastest rival");
        }
        format!(
            "{} over {other}{}",
            words::speed_up(&ratio.duel),
            states(ratio)
        )
    };
    let main = &figures.main;
    let mut cells = vec![
        row.case.clone(),
        name(main.duel.subject.name),
        name(main.duel.other.name),
        figure(main),
    ];
    cells.extend(
        figures
            .variants
            .iter()
            .map(|variant| variant.as_ref().map(figure).unwrap_or_default()),
    );
    cells.push(
        figures
            .rivals
            .iter()
            .map(rival)
            .collect::<Vec<_>>()
            .join("; "),
    );
    cells
}
