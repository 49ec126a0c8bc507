//! The part of a pane that is in sight. Only that part is ever worked out.

use std::ops::Range;

use crate::syntax::print::Line;

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub width: usize,
    pub height: usize,
    /// How many lines the user has scrolled from where the pane would put itself.
    pub scroll: isize,
    /// The line that was at the top a step ago. It stays there unless the pane's mark would be out of sight.
    pub held: Option<usize>,
    /// Whether to scroll through a term, where otherwise it is folded to fit.
    pub unfolded: bool,
}

#[derive(Default)]
pub struct Excerpt {
    pub lines: Vec<Line>,
    pub more_above: bool,
    pub more_below: bool,
    /// The window's, as far as there was anything to scroll to.
    pub scroll: isize,
    /// The index of the first line in sight.
    pub top: usize,
}

impl Window {
    pub fn new(width: usize, height: usize) -> Window {
        Window { width: width.max(1), height, scroll: 0, held: None, unfolded: false }
    }

    /// How far from its focus a pane may be asked for lines. The line that is held is an index into those that a pane
    /// made a step ago, so to count it would be to make more of them at every step.
    pub fn reach(self) -> usize {
        self.height + self.scroll.unsigned_abs() + 1
    }

    /// The lines in sight out of `total`, when the pane would start at `top`.
    pub fn excerpt(self, total: usize, top: usize, lines: impl FnOnce(Range<usize>) -> Vec<Line>) -> Excerpt {
        let last_top = total.saturating_sub(self.height);
        let natural = top.min(last_top);
        let top = natural.saturating_add_signed(self.scroll).min(last_top);
        Excerpt {
            lines: lines(top..total.min(top + self.height)),
            more_above: top > 0,
            more_below: top < last_top,
            scroll: top as isize - natural as isize,
            top,
        }
    }

    /// The same, but it stays where it was a step ago if the lines `marked` are in sight there.
    pub fn following(
        self,
        total: usize,
        top: usize,
        marked: Option<Range<usize>>,
        lines: impl FnOnce(Range<usize>) -> Vec<Line>,
    ) -> Excerpt {
        let last_top = total.saturating_sub(self.height);
        let shows = |held: &usize| {
            marked.as_ref().is_none_or(|marked| *held <= marked.start && marked.end <= held + self.height)
        };
        self.excerpt(total, self.held.map(|held| held.min(last_top)).filter(shows).unwrap_or(top), lines)
    }

    /// For lines that are all at hand, with the one at `focus` in sight.
    pub fn showing(self, lines: Vec<Line>, focus: usize) -> Excerpt {
        self.showing_all_of(lines, Some(focus..focus + 1))
    }

    /// The same with as many of the lines `marked` in sight as can be.
    pub fn showing_all_of(self, mut lines: Vec<Line>, marked: Option<Range<usize>>) -> Excerpt {
        let top = marked.as_ref().map_or(0, |marked| self.top_for_all(marked));
        self.following(lines.len(), top, marked, |range| lines.drain(range).collect())
    }

    pub fn top_for_all(self, marked: &Range<usize>) -> usize {
        self.top_for(marked.start).max(marked.end.saturating_sub(self.height)).min(marked.start)
    }

    /// A top that has `focus` in sight, and that stays put while the focus moves by a line or two.
    pub fn top_for(self, focus: usize) -> usize {
        let half = (self.height / 2).max(1);
        if focus + 1 < self.height { 0 } else { (focus + half + 1).saturating_sub(self.height).div_ceil(half) * half }
            .min(focus)
    }
}
