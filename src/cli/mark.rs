//! `opsem mark`.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Error, Result};

use super::args::{self, MarkFormat};
use super::destination::to_standard_output;
use super::input::standard_input;
use super::load::announced;
use super::status::{Status, say};
use crate::export::{json, marks};
use crate::languages::{Course, LoadError, Origin, Setup, header_options};
use crate::mark::{Exercise, Report, mark};
use crate::source::{Source, read_file};
use crate::syntax::print::Charset;

pub fn command(arguments: &args::Mark, charset: Charset) -> Result<Status> {
    let format = if arguments.json { MarkFormat::Json } else { arguments.format };
    let load = |file| Ok::<Setup, Error>(announced(arguments.loading.request(file)?.load()?));
    let setup = arguments.program.as_deref().map(load).transpose()?;
    let exercise = setup.as_ref().map(|setup| arguments.set(Exercise::on_program(setup)));
    if let Some((setup, kind)) = setup.as_ref().zip(arguments.view) {
        setup.semantics(kind).map_err(Error::msg)?;
    }
    let (mut worst, mut courses) = (Status::Success, Courses::default());
    to_standard_output(|out| {
        if format == MarkFormat::Csv {
            marks::csv_heading(out)?;
        }
        for path in &arguments.answers {
            let outcome = mark_file(arguments, path, exercise.as_ref(), &mut courses);
            let status = outcome
                .as_ref()
                .map_or(Status::Unusable, |report| if report.is_ok() { Status::Success } else { Status::Failure });
            worst = std::cmp::max_by_key(worst, status, |status| *status as u8);
            let (file, in_words) = (path.to_string_lossy(), |outcome: Result<Report, LoadError>| {
                outcome.map_err(|error| in_words(&error))
            });
            match (format, outcome) {
                (MarkFormat::Text, Ok(report)) => marks::text(out, &file, &report, charset)?,
                (MarkFormat::Text, Err(error)) => {
                    out.flush()?;
                    say(error);
                }
                (MarkFormat::Json, outcome) => json::write(out, &marks::json(&file, &in_words(outcome), charset))?,
                (MarkFormat::Csv, outcome) => marks::csv_row(out, &file, &in_words(outcome), charset)?,
            }
        }
        Ok(worst)
    })
}

impl args::Mark {
    fn set<'e>(&self, mut exercise: Exercise<'e>) -> Exercise<'e> {
        (exercise.view, exercise.step) = (self.view.or(exercise.view), self.step.unwrap_or(0));
        (exercise.must_be_complete, exercise.reveals) = (self.complete, self.reveal);
        exercise
    }
}

/// The course of the last answer, with what chose it. A class's answers mostly ask for the same one.
#[derive(Default)]
struct Courses(Option<(String, Course)>);

impl Courses {
    fn of(&mut self, arguments: &args::Mark, path: &Path, answer: &Arc<Source>) -> Result<&Course, LoadError> {
        let key =
            format!("{:?}", (path.parent(), path.extension(), answer.text().lines().next().and_then(header_options)));
        let known = match self.0.take().filter(|(known, _)| *known == key) {
            Some(known) => known,
            None => {
                let course = arguments.loading.request_for(Origin::File(path.to_owned())).course(answer)?;
                course.doubts.iter().for_each(say);
                (key, course)
            }
        };
        Ok(&self.0.insert(known).1)
    }
}

fn mark_file(
    arguments: &args::Mark,
    path: &Path,
    set: Option<&Exercise<'_>>,
    courses: &mut Courses,
) -> Result<Report, LoadError> {
    let answer = if path.as_os_str() == "-" { standard_input()? } else { read_file(path)? };
    match set {
        Some(exercise) => mark(exercise, &answer),
        None => mark(&arguments.set(Exercise::in_course(courses.of(arguments, path, &answer)?)), &answer),
    }
    .map_err(|lack| LoadError::Usage(format!("cannot mark {}: {lack}", answer.name())))
}

/// On one line, for a row.
fn in_words(error: &LoadError) -> String {
    match error {
        LoadError::Read(error) => error.to_string(),
        LoadError::Usage(message) => message.clone(),
        LoadError::Text(all) => all
            .iter()
            .take(1)
            .map(|first| format!("{}: {}", first.source.locate(first.span.start), first.message))
            .collect(),
    }
}
