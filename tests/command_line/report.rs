//! `hashlab report` on stored results, end to end.

use std::fs;

use crate::command::Sandbox;
use serde_json::json;

/// Writes `results.json` with one comparison, in which hashlab's map takes half of hashbrown's time.
fn sandbox_with_results() -> Sandbox {
    let case = |name: &str, time: f64| {
        let id = format!("table/get-hit/{name}/u64-random/n=20000");
        json!({"id": id, "ns_per_op": time, "samples": [time]})
    };
    let results = json!({
        "format": 1,
        "machine": {"cpu": "A | <CPU>"},
        "contenders": {"hashlab": {"role": "ours"}},
        "measurements": [case("hashlab", 2.0), case("hashbrown-foldhash", 4.0)],
    });
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("results.json"), results.to_string()).unwrap();
    sandbox
}

#[test]
fn the_terminal_has_the_answer_of_the_page_on_one_screen() {
    let sandbox = sandbox_with_results();
    let stdout = sandbox.succeeds("report results.json --out out").stdout;
    assert!(stdout.lines().count() <= 24, "{stdout}");
    assert!(stdout.lines().all(|line| line.len() <= 100), "{stdout}");
    for text in [stdout, sandbox.read("out/index.html")] {
        for part in [
            "What to use on this machine",
            "has 2.00x the speed of",
            "1 won, 0 tied, 0 lost",
            "not measured in this run",
        ] {
            assert!(text.contains(part), "{part} is not in {text}");
        }
    }
}

#[test]
fn markdown_has_each_part_that_the_script_splices() {
    let sandbox = sandbox_with_results();
    let stdout = sandbox
        .succeeds("report results.json --out out --markdown")
        .stdout;
    let part = |name: &str| {
        let (_, rest) = stdout
            .split_once(&format!("<!-- {name} -->\n"))
            .expect(name);
        rest.split_once(&format!("<!-- end of {name} -->\n"))
            .expect(name)
            .0
    };
    let script = fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/scripts/reference-report"
    ))
    .unwrap();
    let spliced = script
        .lines()
        .filter_map(|line| line.strip_prefix("splice ")?.split_once(' '));
    assert_eq!(
        spliced
            .filter(|(_, name)| !part(name.trim_matches('"')).is_empty())
            .count(),
        4
    );

    assert!(part("conditions").contains(r"A \| \<CPU>"));
    assert!(
        part("headlines").contains("](out/plot-grid.png)")
            && sandbox.path("out/plot-grid.png").exists()
    );
    assert!(
        part("headlines")
            .contains("| Looking up, 20,000 keys | hashlab::HashMap | hashbrown | **2.00x** |")
    );
    for name in ["headlines", "map speed", "kernel speed"] {
        let rows = part(name).lines().filter(|line| line.starts_with('|'));
        let widths: Vec<usize> = rows.map(|row| row.matches('|').count()).collect();
        assert!(
            widths.len() > 2 && widths.iter().all(|&width| width == widths[0]),
            "{name}"
        );
    }
}

#[test]
fn a_file_of_format_1_gives_a_whole_report() {
    let sandbox = Sandbox::new();
    fs::write(
        sandbox.path("old.json"),
        include_str!("../data/format-1.json"),
    )
    .unwrap();
    let stdout = sandbox.succeeds("report old.json --out out").stdout;
    assert!(stdout.contains("A guarantee is broken in example."));
    let page = sandbox.read("out/index.html");
    for part in [
        "Recommendation for example.txt",
        "plot-grid.png",
        "plot-example-1.png",
        "does not fit in memory",
        "simulated instructions",
    ] {
        assert!(page.contains(part), "{part}");
    }
}
