//! A machine's control or stack, one item a line, with the top first.

use super::marks::{empty, gutter};
use crate::present::scene::Scene;
use crate::present::window::{Excerpt, Window};
use crate::syntax::SortId;
use crate::syntax::print::{Emphasis, Line};
use crate::term::Term;

/// No rule looks further into a list than this.
const TOUCHED: usize = 16;

pub fn show(scene: &Scene<'_>, position: usize, window: Window) -> Excerpt {
    let (list, previous) = (&scene.now.config[position], scene.before.as_ref().map(|before| &before.config[position]));
    let has_redex = position == 0 && scene.redex().is_some();
    let items = Items { list, previous, sort: Some(scene.view().components[position].sort), has_redex };
    let total = list.items().take(window.reach()).count();
    if total == 0 {
        return window.showing(vec![empty("  empty")], 0);
    }
    window.excerpt(total, 0, |range| items.lines(scene, window.width).take(range.end).skip(range.start).collect())
}

pub struct Items<'a> {
    pub list: &'a Term,
    /// The list a step ago.
    pub previous: Option<&'a Term>,
    pub sort: Option<SortId>,
    pub has_redex: bool,
}

impl Items<'_> {
    pub fn lines(&self, scene: &Scene<'_>, width: usize) -> impl Iterator<Item = Line> {
        let item_sort =
            self.sort.and_then(|sort| scene.view().signature.sort(sort).sequence()).map(|sequence| sequence.item);
        let pushed = self.pushed();
        self.list.items().enumerate().map(move |(index, item)| {
            let (is_next, is_new) = (self.has_redex && index == 0, index < pushed);
            let line = scene.printer().fitted(item, item_sort, width.saturating_sub(2).max(1));
            let emphasis = if is_next {
                Emphasis::Redex
            } else if is_new {
                Emphasis::Changed
            } else {
                Emphasis::None
            };
            gutter(is_next, is_new).then(&line.emphasised(emphasis))
        })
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
