//! All that the docs say about a run, as Markdown between markers.

use std::path::PathBuf;

use super::figures::{self, PROGRAMS, Section, UDB3};
use super::sheets::{self, Cell, NOT_MEASURED, Sheet};
use super::{answer, findings, remarks, words};
use crate::suite::advice::view::View;

/// `path` says where a figure's picture is.
pub(super) fn markdown(view: &View, path: &dyn Fn(&str) -> PathBuf) -> String {
    let figures = figures::figures(view);
    let picture = |wanted: &dyn Fn(&str, &Section) -> bool| {
        let figure = figures
            .iter()
            .find(|figure| wanted(&figure.name, &figure.section));
        figure.map_or(String::new(), |figure| {
            let (title, path) = (&figure.plot.title, path(&figure.name));
            let source = path.display().to_string();
            // Markdown cannot give a picture a size.
            maud::html! { img src=(source) alt=(title) width="560"; }.into_string() + "\n\n"
        })
    };
    let table = |sheet| table(view, &sheet);
    let bullets = findings::all(view).map(|finding| {
        format!(
            "- {}\n",
            escaped(finding.as_deref().unwrap_or(NOT_MEASURED))
        )
    });
    [
        (
            "headlines",
            picture(&|name, _| name == PROGRAMS) + &bullets.concat(),
        ),
        ("conditions", conditions(view)),
        ("programs", table(sheets::programs(view))),
        (
            "udb3",
            picture(&|name, _| name == UDB3) + &table(sheets::udb3(view)),
        ),
        ("boost", table(sheets::boost(view))),
        ("hash table", table(sheets::hash_table(view))),
        ("advice", advice(view)),
        (
            "one to one",
            table(sheets::by_size(view)) + "\n" + &table(sheets::by_key_type(view)),
        ),
        ("map speed", table(sheets::map(view))),
        ("kernel speed", table(sheets::kernels(view))),
        (
            "memory",
            picture(&|name, section| *section == Section::Memory && name != UDB3),
        ),
    ]
    .map(|(name, text)| {
        format!(
            "<!-- {name} -->\n{}\n\n<!-- end of {name} -->\n",
            text.trim_end()
        )
    })
    .join("\n")
}

fn conditions(view: &View) -> String {
    let results = view.results;
    let mut sentences = vec![format!("Measured on {}.", words::conditions(results))];
    if !results.build.features.is_empty() {
        sentences.push(format!(
            "Cargo features: {}.",
            results.build.features.join(", ")
        ));
    }
    sentences.extend(remarks::cautions(view).into_iter().map(str::to_owned));
    sentences.extend(remarks::notes(view));
    sentences.extend(
        results
            .run
            .warnings
            .iter()
            .map(|warning| format!("Warning: {warning}.")),
    );
    escaped(&sentences.join(" "))
}

fn advice(view: &View) -> String {
    let topic = |(heading, lines): answer::Topic| {
        let rows = lines
            .into_iter()
            .map(|line| <[String; 2]>::from(line).map(Cell::Text).into());
        table(
            view,
            &Sheet {
                head: vec!["For".to_owned(), heading.to_owned()],
                rows: rows.collect(),
            },
        )
    };
    let tables: Vec<String> = answer::answer(view).into_iter().map(topic).collect();
    tables.join("\n")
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

fn table(view: &View, sheet: &Sheet) -> String {
    if sheet.rows.is_empty() {
        return format!("This was {NOT_MEASURED}.\n");
    }
    let text = |cell: Option<&Cell>| match cell {
        Some(Cell::Text(text) | Cell::Number(text)) => escaped(text),
        Some(Cell::Ratio(Some(ratio))) => words::speed_up(ratio),
        _ => String::new(),
    };
    let line = |cell: &dyn Fn(usize) -> String| {
        let cells: Vec<String> = (0..sheet.head.len()).map(cell).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let mut table = line(&|column| escaped(&sheet.head[column]));
    table += &line(&|column| if sheet.is_text(column) { "---" } else { "--:" }.to_owned());
    for row in &sheet.rows {
        table += &line(&|column| text(row.get(column)));
    }
    table
        + &sheet
            .states(view)
            .map_or(String::new(), |states| format!("\n{}\n", escaped(&states)))
}
