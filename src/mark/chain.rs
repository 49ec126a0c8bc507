//! Cuts a sequence into its configurations.
//!
//! An arrow may belong to a term, as in `λf: Nat -> Nat. f`. So the text is cut at every arrow, and a piece takes in
//! the next for as long as the reader can go on through the arrow between them.

use super::page::Arrow;
use super::reading::{Reader, Unread, Written};
use crate::source::Span;

/// How many arrows one configuration may have outside brackets.
const MOST_ARROWS: usize = 200;
/// How many lines may stand before the first configuration.
const MOST_HEADINGS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// No arrow leads to it. It is the first, or a line starts by writing the last configuration again.
    None,
    Step,
    Steps,
}

pub struct Entry {
    pub link: Link,
    pub span: Span,
    /// The rules that are named for the step to it.
    pub names: Vec<Span>,
    pub written: Result<Written, Unread>,
}

pub fn entries(reader: &Reader<'_>) -> Vec<Entry> {
    let (page, mut entries) = (reader.page, Vec::<Entry>::new());
    let arrows = page.arrows(page.whole());
    let piece = |first: usize, last: usize| {
        let start = first.checked_sub(1).map_or(0, |before| arrows[before].span.end);
        Span::new(start, arrows.get(last).map_or(page.whole().end, |after| after.span.start))
    };
    let is_within_line = |index: usize| {
        let (before, after) = (page.trimmed(piece(index, index)), page.trimmed(piece(index + 1, index + 1)));
        before.zip(after).is_some_and(|(before, after)| page.line_of(before.end) == page.line_of(after.start))
    };
    let mut first = usize::from(!arrows.is_empty() && page.trimmed(piece(0, 0)).is_none());
    let heading = heading(reader, piece(0, 0));
    entries.extend(heading.map(|heading| entry(reader, None, heading)));
    while first <= arrows.len() {
        let arrow = first.checked_sub(1).map(|before| arrows[before]);
        let is_open = first < arrows.len() && is_within_line(first);
        let mut start = piece(first, first).start.max(heading.map_or(0, |heading| heading.end));
        if let Some((ended, again)) = is_open.then(|| repeated(reader, arrow, piece(first, first))).flatten() {
            entries.push(ended);
            start = again;
        }
        let arrow = arrow.filter(|_| start == piece(first, first).start);
        let read = |last: usize| entry(reader, arrow, Span::new(start, piece(first, last).end));
        let (mut best, mut taken, mut is_on_line) = (read(first), first, true);
        let mut is_hungry = goes_on(&best);
        for last in (first + 1..=arrows.len()).take(MOST_ARROWS) {
            is_on_line &= is_within_line(last - 1);
            if !is_hungry || best.written.is_ok() && !is_within_line(last - 1) {
                break;
            }
            let longer = read(last);
            is_hungry = goes_on(&longer);
            let gets_further =
                matches!(&longer.written, Err(Some(error)) if error.span.start >= arrows[last - 1].span.end);
            if longer.written.is_ok() || best.written.is_err() && is_on_line && gets_further {
                (best, taken) = (longer, last);
            }
        }
        let follows_slip =
            arrow.is_some() && is_within_line(first - 1) && entries.last().is_some_and(|last| last.written.is_err());
        if !(follows_slip && best.written.is_err()) {
            entries.push(best);
        }
        first = taken + 1;
    }
    // Some people name the rule on the line that the step starts from.
    if entries.first().is_some_and(|first| first.link == Link::None && !first.names.is_empty()) {
        entries.iter_mut().fold(Vec::new(), |names, entry| std::mem::replace(&mut entry.names, names));
    }
    entries
}

/// Some lines before the first configuration that are no part of it, such as a title.
fn heading(reader: &Reader<'_>, piece: Span) -> Option<Span> {
    let (lines, is_read) = (reader.page.lines(piece), |span| entry(reader, None, span).written.is_ok());
    let mut starts = lines.iter().skip(1).take(MOST_HEADINGS).map(|line| line.start);
    let is_needed = lines.len() > 1 && !goes_on(&entry(reader, None, piece));
    let start = starts.find(|start| is_needed && is_read(Span::new(*start, piece.end)))?;
    Some(Span::new(piece.start, start)).filter(|heading| !goes_on(&entry(reader, None, *heading)))
}

/// Whether the reader took all of it.
fn goes_on(entry: &Entry) -> bool {
    entry
        .written
        .as_ref()
        .err()
        .is_none_or(|error| error.as_ref().is_some_and(|error| error.span.start >= entry.span.end))
}

/// For lines such as `a -> b` and `b -> c`: the entry that ends the one, and where the other starts.
fn repeated(reader: &Reader<'_>, arrow: Option<Arrow>, piece: Span) -> Option<(Entry, usize)> {
    let lines = reader.page.lines(piece);
    let last = *lines.last().filter(|_| lines.len() > 1 && arrow.is_some())?;
    let ended = entry(reader, arrow, Span::new(piece.start, last.start));
    let is_whole = || entry(reader, arrow, piece).written.is_ok();
    (reader.configuration(last).is_ok() && (ended.written.is_ok() || !is_whole())).then_some((ended, last.start))
}

fn entry(reader: &Reader<'_>, arrow: Option<Arrow>, piece: Span) -> Entry {
    let (page, names) = (reader.page, &reader.names);
    let link = arrow.map_or(Link::None, |arrow| if arrow.is_starred { Link::Steps } else { Link::Step });
    let entry = |span: Span, names| {
        let span = page.trimmed(span).unwrap_or(Span::new(span.start, span.start));
        Entry { link, span, names, written: reader.configuration(span) }
    };
    let Some(span) = page.trimmed(piece) else { return entry(piece, Vec::new()) };
    if let Some(citation) = arrow.and_then(|arrow| names.at_start(page, arrow.span, span)) {
        return entry(citation.rest, citation.names);
    }
    let Some(citation) = names.at_end(page, span) else { return entry(span, Vec::new()) };
    let (cited, whole) = (entry(citation.rest, citation.names), entry(span, Vec::new()));
    match (cited.written.is_ok(), whole.written.is_ok()) {
        (true, false) => cited,
        (false, true) => whole,
        _ if citation.is_likely => cited,
        _ => whole,
    }
}
