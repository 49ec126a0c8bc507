//! Marks a reduction sequence. Each line is judged from the student's own line before it, so one slip is one mistake.

use super::advice::{contrast, pointer};
use super::chain::{Entry, Link, entries};
use super::citation::OPEN;
use super::difference::{are_same, differences};
use super::exercise::Exercise;
use super::reach::steps;
use super::reading::{Reader, Written};
use super::report::{Kind, Mistake, Report};
use super::step::{Claim, Judge};
use crate::engine::Config;
use crate::limits::TRACED_NODES;
use crate::present::{Detail, Printer, configuration};
use crate::rules::Role;
use crate::source::{Diagnostic, Span};
use crate::syntax::Piece;
use crate::syntax::print::Charset;
use crate::term::Term;
use crate::trace::{Chooser, Run, Tape};

struct Marker<'m> {
    exercise: &'m Exercise<'m>,
    reader: &'m Reader<'m>,
    judge: Judge<'m>,
    report: Report,
    /// The last line, as the rules gave it and as it is written. Empty if it could not be read.
    origins: Vec<Config>,
}

pub fn mark(exercise: &Exercise<'_>, reader: &Reader<'_>) -> Report {
    let (page, entries) = (reader.page, entries(reader));
    let start = exercise.start(reader.view).and_then(|start| start.clone().ok());
    let report = Report { mistakes: reader.slips.clone(), ..Report::empty(reader.view.kind, false) };
    let mut marker = Marker {
        exercise,
        reader,
        judge: Judge::new(reader, exercise.reveals),
        report,
        origins: Vec::from_iter(start),
    };
    for (index, entry) in entries.iter().enumerate() {
        // With no program to start from, an arrow before the first line is only an ornament.
        let link = if index == 0 && marker.origins.is_empty() { Link::None } else { entry.link };
        marker.report.steps += usize::from(link != Link::None);
        marker.take(entry, link, index == 0);
    }
    let Marker { mut report, origins, .. } = marker;
    let is_over = |config: &Config| steps(reader.view, config, 1).is_ok_and(|steps| steps.is_empty());
    report.is_complete = origins.first().is_some_and(is_over);
    if exercise.must_be_complete {
        let open = entries.iter().flat_map(|entry| &entry.names).filter(|name| page.text(**name) == OPEN);
        let open = open.map(|name| page.error(*name, "the rule for this step is still to be named"));
        let last = entries.last().filter(|_| !report.is_complete && !origins.is_empty());
        let last = last.map(|last| page.error(last.span, "the sequence stops here, but another step is possible"));
        report.mistakes.extend(open.chain(last).map(|diagnostic| Mistake::new(Kind::Unfinished, diagnostic)));
    }
    report
}

impl Marker<'_> {
    fn take(&mut self, entry: &Entry, link: Link, is_first: bool) {
        let written = match &entry.written {
            _ if let Some(real) = self.unfolded(entry.span, link) => real,
            Ok(written) => self.filled_in(written, is_first),
            Err(slip) => {
                self.report.mistakes.extend(slip.clone().map(|slip| unreadable(self.reader, entry.span, slip)));
                return self.origins.clear();
            }
        };
        let claim = Claim { origins: &self.origins, written: &written, span: entry.span };
        let outcome = match link {
            _ if self.origins.is_empty() => Ok(Vec::new()),
            Link::None => self.same_again(claim, is_first),
            Link::Step => self.judge.one_step(claim),
            Link::Steps => self.judge.many_steps(claim),
        };
        let named = match (&outcome, link) {
            (Ok(reached), Link::Step) if !reached.is_empty() => self.judge.check_names(claim, &entry.names),
            (Ok(_), _) => self.judge.cited(&entry.names).map(drop),
            (Err(_), _) => Ok(()),
        };
        let is_right = link != Link::None && named.is_ok() && outcome.as_ref().is_ok_and(|reached| !reached.is_empty());
        self.report.right += usize::from(is_right);
        self.report.mistakes.extend(named.err());
        self.origins = outcome.unwrap_or_else(|mistake| {
            self.report.mistakes.push(mistake.in_part_at(entry.span.start));
            Vec::new()
        });
        self.origins.extend((!self.origins.contains(&written)).then_some(written));
    }

    /// A component that the view's notation does not show goes on as it was.
    fn filled_in(&self, written: &Written, is_first: bool) -> Config {
        let (view, mut config) = (self.reader.view, Config::from(&written.phrase.terms[..]));
        for position in written.left_out.iter().copied() {
            let is_hidden = view.template.pieces().all(|piece| piece != Piece::Slot(position));
            let given = self.exercise.starting_values.iter().find(|(role, _)| *role == view.components[position].role);
            match (self.origins.first(), given) {
                (Some(before), _) if is_hidden => config[position] = before[position].clone(),
                (_, Some((_, value)))
                    if is_first && view.signature.is_member(value, view.components[position].sort) =>
                {
                    config[position] = value.clone()
                }
                _ => {}
            }
        }
        config
    }

    /// `opsem trace` shortens a long configuration, and in ASCII a hole looks like a list and a location like a name. Such a line is
    /// known by being just what it would print.
    fn unfolded(&self, span: Span, link: Link) -> Option<Config> {
        let text = Some(&self.reader.page.source.text()[span.range()]).filter(|text| {
            text.contains('…') || text.contains("...") || self.reader.page.is_trace && text.is_ascii()
        })?;
        let is_it = |config: &Config| {
            let run = Run::new(self.reader.view, config.clone(), Chooser::default(), &Tape::default());
            [Charset::Unicode, Charset::Ascii]
                .into_iter()
                .any(|charset| configuration(&run, Detail::new(TRACED_NODES), charset).text() == text)
        };
        match link {
            _ if self.origins.is_empty() => None,
            Link::None => self.origins.iter().find(|origin| is_it(origin)).cloned(),
            _ => self.judge.possible(&self.origins, span).ok()?.into_iter().map(|(_, step)| step.next).find(is_it),
        }
    }

    /// For the first line, which has to be the program, and for a line that starts with the last configuration.
    fn same_again(&self, claim: Claim<'_>, is_first: bool) -> Result<Vec<Config>, Mistake> {
        let (view, mut real) = (self.reader.view, claim.origins[0].clone());
        let is_input_free = is_first && self.exercise.program.is_some_and(|setup| setup.awaits_input());
        if let Some(position) = view.position(Role::Input).filter(|_| is_input_free) {
            real[position] = claim.written[position].clone();
        }
        if are_same(&view.signature, claim.written, &real) {
            return Ok(vec![real]);
        }
        let (kind, message, source) = match is_first {
            true => (Kind::Start, "this is not where the exercise starts", "the first configuration"),
            false => (Kind::Wrong, "this does not go on from the line before", "the line before"),
        };
        Err(other_start(
            self.reader,
            kind,
            message,
            (claim.written, claim.span),
            (&real, source),
            self.exercise.reveals,
        ))
    }
}

/// Whether it starts as `s = …` or `let s = …` does.
fn is_equation(text: &str) -> bool {
    let named = ["let ", "where ", "Let "].into_iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    named
        .split_once('=')
        .is_some_and(|(name, _)| name.trim().chars().all(|mark| mark.is_alphanumeric() || "_'′".contains(mark)))
}

fn other_start(
    reader: &Reader<'_>,
    kind: Kind,
    message: &str,
    (written, span): (&[Term], Span),
    (real, source): (&[Term], &str),
    reveals: bool,
) -> Mistake {
    let (view, difference) = (reader.view, differences(&reader.view.signature, written, real, 1).pop());
    let diagnostic =
        reader.page.error(difference.as_ref().map_or(span, |difference| pointer(reader, difference, span)), message);
    let right = reveals.then(|| format!("{source} is `{}`", Printer::new(view).whole_configuration(real)));
    Mistake::new(kind, diagnostic.hints(difference.map(|difference| contrast(view, &difference, source))).hints(right))
}

/// A configuration that cannot be read, with advice for the usual reasons.
fn unreadable(reader: &Reader<'_>, span: Span, mut slip: Diagnostic) -> Mistake {
    let (page, view) = (reader.page, reader.view);
    let (text, found) = (page.text(span).trim(), page.text(slip.span));
    let store = view.position(Role::Store).filter(|position| *position > 0);
    let wants_store = store.is_some_and(|position| {
        slip.message.contains(&view.signature.sort(view.components[position].sort).description)
    });
    let is_last =
        page.text(Span::new(slip.span.end.min(span.end), span.end)).trim_start().starts_with(['>', '⟩', ')', '[']);
    let lacks_definition = wants_store && is_last && found.starts_with(char::is_alphabetic) && found != "nil";
    if page.is_trace && text.contains('…') {
        slip =
            slip.hint("a line that a trace has shortened is known only from the lines before it, or from `--program`");
    } else if is_equation(page.text(span)) {
        slip = slip.hint("an abbreviation is written `define NAME = …`, at the left margin");
    } else if lacks_definition {
        slip.hints =
            vec![format!("`{found}` is not defined; add a line such as `define {found} = {{}}` above the answer")];
    } else if store.is_some() && view.bare.is_none() && text.starts_with(['{', '[']) && text.ends_with(['}', ']']) {
        let letters: Vec<String> = view.written_order().map(|position| view.letter(position)).collect();
        slip.hints = vec![format!(
            "a store alone is no configuration here: even the last has the form ⟨{}⟩",
            letters.join(", ")
        )];
    }
    Mistake { lacks_definition, ..Mistake::new(Kind::Unreadable, slip) }
}
