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

    fn flowed(&self, printer: Printer<'_>, width: usize, has_letters: bool, each: usize) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for entry in self.entries.iter().filter(|entry| has_letters || !entry.is_letter) {
            let line = entry.cut(printer, each);
            match lines.pop_if(|last| last.width() + GAP + line.width() <= width) {
                Some(last) => lines.push(last.then(&Line::spaces(GAP)).then(&line)),
                None => lines.extend(line.wrapped(width, 4)),
            }
        }
        lines
    }

    /// Every entry: side by side if they then fit in `height`, and otherwise each on a line or two of its own.
    pub fn all(&self, printer: Printer<'_>, width: usize, height: usize) -> Vec<Line> {
        let whole = self.flowed(printer, width, true, (width * height).clamp(1, 20_000));
        if whole.len() <= height { whole } else { self.flowed(printer, width, true, width) }
    }

    /// Side by side, in at most `height` lines. Where room is short the letters go, and then the longest are cut.
    pub fn lines(&self, printer: Printer<'_>, width: usize, height: usize) -> Vec<Line> {
        let narrowest = NARROWEST.min(width);
        let shares = std::iter::successors(Some(width), |each| Some(each * 9 / 10).filter(|less| *less > narrowest));
        let widths = [(width * height).min(20_000), 2 * width - width / 4].into_iter().chain(shares).chain([narrowest]);
        let tries = [(true, (width * height).min(20_000)), (true, width)].into_iter();
        let mut lines = Vec::new();
        for (has_letters, each) in tries.chain(widths.map(|each| (false, each))).filter(|_| height > 0) {
            lines = self.flowed(printer, width, has_letters, each.max(1));
            if lines.len() <= height {
                break;
            }
        }
        lines.truncate(height);
        lines
    }
}
