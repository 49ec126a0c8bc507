//! A machine's control or stack, with the top first. A long item takes more lines where there are some to spare.

use super::marks::{empty, gutter};
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::syntax::SortId;
use crate::syntax::print::{Emphasis, Line};
use crate::term::Term;

/// No rule looks further into a list than this.
const TOUCHED: usize = 16;
/// The most lines that an item is given: in a pane, and when that has the whole screen.
const ROWS: (usize, usize) = (4, 20);

pub fn show(scene: &Scene<'_>, position: usize, window: Window) -> Excerpt {
    let (list, previous) = (&scene.now.config[position], scene.before.as_ref().map(|before| &before.config[position]));
    let has_redex = position == 0 && scene.redex().is_some();
    let items = Items { list, previous, sort: Some(scene.view().components[position].sort), has_redex };
    let mut lines = items.lines(scene, window, window.reach());
    lines.extend(lines.is_empty().then(|| empty("  empty")));
    window.excerpt(lines.len(), 0, |range| lines.drain(range).collect())
}

pub struct Items<'a> {
    pub list: &'a Term,
    /// The list a step ago.
    pub previous: Option<&'a Term>,
    pub sort: Option<SortId>,
    pub has_redex: bool,
}

impl Items<'_> {
    /// The lines of the first `count` items. The redex has room before the others do.
    pub fn lines(&self, scene: &Scene<'_>, window: Window, count: usize) -> Vec<Line> {
        let lines = |rows: usize| {
            let redex_rows = rows.max((window.height / 2).min(ROWS.0));
            let own = |index| if self.has_redex && index == 0 { redex_rows } else { rows };
            let items = self.list.items().take(count).enumerate();
            items.flat_map(|(index, item)| self.item(scene, index, item, window.width, own(index))).collect::<Vec<_>>()
        };
        if window.unfolded {
            return lines(ROWS.1);
        }
        let has_spare = self.list.items().take(window.height).count() < window.height;
        let mut roomy = (2..=ROWS.0).rev().filter(|_| has_spare).map(lines);
        roomy.find(|lines| lines.len() <= window.height).unwrap_or_else(|| lines(1))
    }

    fn item(&self, scene: &Scene<'_>, index: usize, item: &Term, width: usize, rows: usize) -> Vec<Line> {
        let sequence = self.sort.and_then(|sort| scene.view().signature.sort(sort).sequence());
        let (is_next, is_new) = (self.has_redex && index == 0, index < self.pushed());
        let emphasis = match (is_next, is_new) {
            (true, _) => Emphasis::Redex,
            (_, true) => Emphasis::Changed,
            _ => Emphasis::None,
        };
        let lines = scene.printer().fitted_rows(
            item,
            sequence.map(|sequence| sequence.item),
            width.saturating_sub(2).max(1),
            rows,
        );
        let row = |(row, line): (usize, &Line)| {
            let indent = line.text().len() - line.text().trim_start().len();
            let lead = gutter(is_next && row == 0, is_new && row == 0).then(&Line::spaces(indent));
            lead.then(&line.slice(indent, line.text().len()).emphasised(emphasis))
        };
        lines.iter().enumerate().map(row).collect()
    }

    /// How many items lie above the part that the list shares with its previous self.
    fn pushed(&self) -> usize {
        let tails = |list| {
            std::iter::successors(Some(list), |list: &&Term| Some(list.uncons()?.1))
                .take(TOUCHED)
                .map(Term::fingerprint)
        };
        let Some(previous) = self.previous else { return 0 };
        tails(self.list).position(|tail| tails(previous).any(|old| old == tail)).unwrap_or(TOUCHED)
    }
}
