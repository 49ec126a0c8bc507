//! The part of a pane that is in sight. Only that part is ever worked out.

use std::ops::Range;

use crate::syntax::print::Line;

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub width: usize,
    pub height: usize,
    /// How many lines the user has scrolled from where the pane would put itself.
    pub scroll: isize,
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
}

impl Window {
    pub fn new(width: usize, height: usize) -> Window {
        Window { width: width.max(1), height, scroll: 0, unfolded: false }
    }

    /// How far from its focus a pane may be asked for lines.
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
        }
    }

    /// The same for lines that are all at hand, with the one at `focus` in sight.
    pub fn showing(self, mut lines: Vec<Line>, focus: usize) -> Excerpt {
        self.excerpt(lines.len(), self.top_for(focus), |range| lines.drain(range).collect())
    }

    /// A top that has `focus` in sight, and that stays put while the focus moves by a line or two.
    pub fn top_for(self, focus: usize) -> usize {
        let half = (self.height / 2).max(1);
        if focus + 1 < self.height { 0 } else { (focus + half + 1).saturating_sub(self.height).div_ceil(half) * half }
            .min(focus)
    }
}
