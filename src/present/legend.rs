//! What the names in some lines stand for.

use super::fold::Detail;
use super::plainly::plainly;
use super::printer::Printer;
use crate::syntax::print::{Emphasis, Ink, Line};
use crate::syntax::{SortId, marker};
use crate::term::Term;

const GAP: usize = 3;
/// No entry is cut to fewer columns than this.
const NARROWEST: usize = 22;

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub value: Term,
    /// The value, with the other names in it.
    pub shown: Term,
    pub sort: Option<SortId>,
    /// Whether it is a store or the like, which is a letter whatever the room.
    pub is_letter: bool,
}

#[derive(Default)]
pub struct Legend {
    pub entries: Vec<Entry>,
}

impl Entry {
    fn lead(&self, printer: Printer<'_>) -> Line {
        printer.charset.apply(Line::of(&self.name, Ink::Meta).and(" = ", Ink::Symbol))
    }

    pub fn whole(&self, printer: Printer<'_>) -> Line {
        self.lead(printer).then(&printer.whole(&self.shown, self.sort))
    }

    /// Cut to `width`, with the hole in sight if it is a context.
    pub fn cut(&self, printer: Printer<'_>, width: usize) -> Line {
        let lead = self.lead(printer);
        let room = width.saturating_sub(lead.width()).max(1);
        let folded = Detail::new(2 * room + 8).around_hole(&self.shown, Some(marker::REDEX));
        let line = printer.line(&plainly(&printer.view.signature, &folded), self.sort);
        lead.then(&printer.charset.clip(line, room).emphasised(Emphasis::None))
    }
}

/// The columns that an entry may take if it has all of `height`, three lines, two or one.
fn wraps(width: usize, height: usize) -> [usize; 4] {
    [(width * height).min(20_000), width * 5 / 2, width * 7 / 4, width].map(|each| each.max(1))
}

impl Legend {
    /// The parts come before the letters, and names of one stem are in order.
    pub fn new(mut entries: Vec<Entry>) -> Legend {
        entries.sort_by_cached_key(|entry| {
            let place = (entry.name.chars().next(), entry.name.len(), entry.name.clone());
            (entry.is_letter || entry.value.as_map().is_some(), place)
        });
        Legend { entries }
    }

    /// The fewest lines that show the start of every entry that is not a letter.
    pub fn least_height(&self, width: usize) -> usize {
        let count = self.entries.iter().filter(|entry| !entry.is_letter).count();
        count.div_ceil(((width + GAP) / (NARROWEST + GAP)).max(1))
    }

    /// `each` gives the most columns for a part and for a letter. The letters are left out if they have none.
    fn flowed(&self, printer: Printer<'_>, width: usize, each: (usize, usize)) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for entry in self.entries.iter().filter(|entry| each.1 > 0 || !entry.is_letter) {
            let line = entry.cut(printer, if entry.is_letter { each.1 } else { each.0 });
            match lines.pop_if(|last| last.width() + GAP + line.width() <= width) {
                Some(last) => lines.push(last.then(&Line::spaces(GAP)).then(&line)),
                None => lines.extend(line.wrapped(width, 4)),
            }
        }
        lines
    }

    /// Every entry, with as much of each as fits in `height`, and of the letters first. Each has a line at least.
    pub fn all(&self, printer: Printer<'_>, width: usize, height: usize) -> Vec<Line> {
        let [whole, three, two, _] = wraps(width, height);
        let shares = [(whole, whole), (three, whole), (two, whole), (width, whole), (width, two)];
        let mut tries = shares.into_iter().map(|each| self.flowed(printer, width, each));
        tries.find(|lines| lines.len() <= height).unwrap_or_else(|| self.flowed(printer, width, (width, width)))
    }

    /// Side by side, in at most `height` lines. Where room is short the letters go, and then the longest are cut.
    pub fn lines(&self, printer: Printer<'_>, width: usize, height: usize) -> Vec<Line> {
        let narrowest = NARROWEST.min(width);
        let shares = std::iter::successors(Some(width), |each| Some(each * 9 / 10).filter(|less| *less > narrowest));
        let with_letters = wraps(width, height).map(|each| (each, each));
        let without = wraps(width, height).into_iter().chain(shares).chain([narrowest]).map(|each| (each, 0));
        let mut lines = Vec::new();
        for each in with_letters.into_iter().chain(without).filter(|_| height > 0) {
            lines = self.flowed(printer, width, each);
            if lines.len() <= height {
                break;
            }
        }
        lines.truncate(height);
        lines
    }
}
