//! What the page starts with.

use maud::{Markup, html};

use super::{each_run, table};
use crate::suite::report::findings::{self, Duel};
use crate::suite::report::headlines::headlines;
use crate::suite::report::recommendation::recommendation;
use crate::suite::report::view::View;
use crate::suite::report::words::{self, number};

pub(super) fn findings(views: &[View]) -> Markup {
    each_run(views, |view| {
        let run = &view.results.run;
        html! {
            @if run.interrupted { p.notice { "This run was interrupted, and holds only the comparisons that it finished." } }
            @if view.results.machine.emulated { p.notice { "Emulated: these times say nothing about any real CPU." } }
            @for warning in &run.warnings { p.notice { "Warning: " (warning) } }
            (key_file(view))
            div.columns {
                @for finding in findings::findings(view) {
                    div {
                        h4 { (finding.heading) }
                        ul { @for sentence in &finding.sentences { li { (sentence) } } }
                    }
                }
            }
            (headline_table(view))
            (scoreboard(view))
        }
    })
}

fn key_file(view: &View) -> Markup {
    html! {
        @if let (Some(file), Some(advice)) = (&view.results.key_file, recommendation(view)) {
            h3 { "Recommendation for " (file.name) }
            p.faint { (words::count(file.count)) " " (file.kind) " keys, " (words::count(file.distinct)) " distinct, queried in the file's order." }
            @if let Some(verdict) = &advice.verdict { p.verdict { (verdict) } }
            table { @for (purpose, choice) in &advice.choices { tr { th { (purpose) } td { (choice) } } } }
            @for (name, code) in &advice.usage { h4 { "To use " (name) } pre { code { (code) } } }
            details {
                summary { "How each hash spreads these keys" }
                p.faint { "Colliding pairs over those that a random function would have, in the bits that hashbrown uses; the worst of four seeds." }
                (table(html! { th { "Hash" } th.n { "Low bits (index)" } th.n { "Top 7 bits (tag)" } }, html! {
                    @for spread in &file.spread {
                        tr.loss[spread.bad] { td { (spread.hash) } td.n { (number(spread.low_bits)) } td.n { (number(spread.high_bits)) } }
                    }
                }))
            }
        }
    }
}

fn headline_table(view: &View) -> Markup {
    let headlines = headlines(view);
    let head = html! { th { "Case" } th { "Ours" } th { "Against" } th.n.wide { "ns, ours and theirs" } th.n { "Speed-up" } th.n.wide { "95% interval" } };
    html! {
        @if !headlines.is_empty() {
            h3 { "Headline match-ups" }
            (table(head, html! {
                @for row in &headlines {
                    @let outcome = words::outcome(row.speed_up);
                    tr {
                        td { (row.case) } td { (row.ours) } td { (row.rival) }
                        td.n.wide { (number(row.ns[0])) " / " (number(row.ns[1])) }
                        td.n.(outcome) { (number(row.speed_up.value)) "x " (outcome) }
                        td.n.wide { (words::interval(row.speed_up)) }
                    }
                }
            }))
        }
    }
}

fn scoreboard(view: &View) -> Markup {
    let records = findings::records(view);
    let duel = |duel: &Duel| html! { td.(words::outcome(duel.speed_up)) { b { (number(duel.speed_up.value)) "x" } " " (duel.rival) ", " (duel.setting) } };
    let head = html! { th { "Workload" } th { "Contender" } th.n { "Won, tied, lost" } th { "Best speed-up" } th { "Worst" } };
    html! {
        @if !records.is_empty() {
            details {
                summary { "Every workload, against its fastest rival at each size" }
                (table(head, html! {
                    @for record in &records {
                        tr {
                            td { (record.workload) } td { (record.contender) }
                            td.n { (record.count("win")) ", " (record.count("tie")) ", " (record.count("loss")) }
                            (duel(record.best())) (duel(record.worst()))
                        }
                    }
                }))
            }
        }
    }
}
