//! What marking found: as text for a student, and as JSON or a spreadsheet's rows for a class.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::mark::{Mistake, Report};
use crate::present::counted;
use crate::source::{Diagnostic, visible};
use crate::syntax::print::Charset;

/// An answer's report, or why it could not be marked.
pub type Outcome = Result<Report, String>;

const COLUMNS: [&str; 9] = ["file", "ok", "complete", "steps", "right", "mistakes", "line", "kind", "message"];

pub fn text(out: &mut dyn Write, file: &str, report: &Report, charset: Charset) -> io::Result<()> {
    for Mistake { diagnostic, .. } in &report.mistakes {
        let hints = diagnostic.hints.iter().map(|hint| charset.spell(hint)).collect();
        writeln!(out, "{}\n", Diagnostic { message: charset.spell(&diagnostic.message), hints, ..diagnostic.clone() })?;
    }
    let steps = counted(report.steps as u64, if report.is_tree { "node" } else { "step" });
    let mistakes =
        if report.is_ok() { "no mistakes".to_owned() } else { counted(report.mistakes.len() as u64, "mistake") };
    let extent = if report.is_complete { "complete" } else { "not complete" };
    writeln!(
        out,
        "{}: {mistakes}; {} of {steps} right; {extent}.",
        visible(file),
        crate::limits::grouped(report.right as u64)
    )
}

pub fn json(file: &str, outcome: &Outcome, charset: Charset) -> Value {
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            return json!({"file": file, "ok": false, "complete": false, "steps": 0, "right": 0, "mistakes": [], "error": error});
        }
    };
    let mistake = |mistake: &Mistake| json!({"line": mistake.line, "kind": mistake.kind.name(), "message": charset.spell(&mistake.message())});
    json!({
        "file": file,
        "ok": report.is_ok(),
        "complete": report.is_complete,
        "steps": report.steps,
        "right": report.right,
        "mistakes": report.mistakes.iter().map(mistake).collect::<Vec<_>>(),
        "view": report.view.name(),
    })
}

pub fn csv_heading(out: &mut dyn Write) -> io::Result<()> {
    record(out, COLUMNS.map(String::from))
}

/// The last three columns are for the first mistake.
pub fn csv_row(out: &mut dyn Write, file: &str, outcome: &Outcome, charset: Charset) -> io::Result<()> {
    let report = outcome.as_ref().ok();
    let count = |count: fn(&Report) -> usize| report.map(count).map(|count| count.to_string()).unwrap_or_default();
    let (line, kind, message) = match outcome.as_ref().map(|report| report.mistakes.first()) {
        Ok(Some(first)) => (first.line.to_string(), first.kind.name(), first.message()),
        Ok(None) => Default::default(),
        Err(error) => (String::new(), "error", error.clone()),
    };
    let [ok, complete] = [report.is_some_and(Report::is_ok), report.is_some_and(|report| report.is_complete)]
        .map(|holds| holds.to_string());
    let (steps, right, mistakes) =
        (count(|report| report.steps), count(|report| report.right), count(|report| report.mistakes.len()));
    record(
        out,
        [inert(file), ok, complete, steps, right, mistakes, line, kind.to_owned(), inert(&charset.spell(&message))],
    )
}

/// A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let text = visible(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into_owned() }
}

/// Text is always quoted, since some spreadsheets would start a new cell at a `;`.
fn record(out: &mut dyn Write, fields: [String; COLUMNS.len()]) -> io::Result<()> {
    let mut row = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    row.write_record(fields)?;
    out.write_all(&row.into_inner().map_err(|error| error.into_error())?)
}
