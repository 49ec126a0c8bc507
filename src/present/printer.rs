//! Prints the terms and configurations of one view, whole or folded to fit.

use super::fold::Detail;
use super::plainly::plainly;
use crate::limits::PRINTED_NODES;
use crate::rules::View;
use crate::syntax::print::{Charset, Line};
use crate::syntax::{SortId, Template};
use crate::term::{Head, Term};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub view: &'a View,
    pub charset: Charset,
}

impl<'a> Printer<'a> {
    pub fn new(view: &'a View) -> Self {
        Printer { view, charset: Charset::Unicode }
    }

    /// A term on one line, which never groups with the brackets of a configuration. Its sort, if known, says how a
    /// list is written.
    pub fn line(self, term: &Term, sort: Option<SortId>) -> Line {
        self.charset.apply(self.view.signature.line_beside(Some(&self.view.template), term, sort))
    }

    /// In full, unless its tree is too large to print.
    pub fn text(self, term: &Term) -> String {
        self.sorted(term, None)
    }

    /// As a program would have it.
    pub fn sorted(self, term: &Term, sort: Option<SortId>) -> String {
        self.charset.apply(self.view.signature.line(&printable(term), sort)).to_string()
    }

    pub fn whole(self, term: &Term, sort: Option<SortId>) -> Line {
        self.line(&printable(term), sort)
    }

    /// A term short enough for a sentence.
    pub fn brief(self, term: &Term) -> String {
        self.text(&Detail::new(12).fold(term))
    }

    /// A term over several indented lines, each at most `width` wide.
    pub fn block(self, term: &Term, sort: Option<SortId>, width: usize) -> Vec<Line> {
        self.view
            .signature
            .block(&self.view.template, &plainly(&self.view.signature, term), sort, width)
            .into_iter()
            .flat_map(|line| self.charset.apply(line).wrapped(width, 2))
            .collect()
    }

    /// A term on one line, folded as far as it takes to fit in `width`.
    pub fn fitted(self, term: &Term, sort: Option<SortId>, width: usize) -> Line {
        let shown = |detail: Detail| self.line(&plainly(&self.view.signature, &detail.fold(term)), sort);
        let (folded, fuller) = (Detail::fit(width, shown), shown(Detail::new(2 * width + 8)));
        // Where folding leaves little but dots, the start of the term says more.
        let is_bare = folded.text().matches('…').count() > 1 || 2 * folded.width() < width;
        self.charset.clip(if is_bare { fuller } else { folded }, width)
    }

    /// The same, wrapped onto as many as `rows` lines.
    pub fn fitted_rows(self, term: &Term, sort: Option<SortId>, width: usize, rows: usize) -> Vec<Line> {
        let mut room = width * rows;
        loop {
            let lines = self.fitted(term, sort, room).wrapped(width, 2);
            if lines.len() <= rows || room <= width {
                return lines;
            }
            room = (room * 7 / 8).max(width);
        }
    }

    /// The text of an output, without its older items once there are `enough` bytes.
    pub fn output(self, log: &Term, enough: usize) -> String {
        self.view.signature.output(log, enough)
    }

    /// A configuration, from terms for its components.
    pub fn configuration(self, components: &[Term]) -> Line {
        if let Some(bare) = self.view.bare.filter(|_| components.iter().any(|term| term.head() == Head::ABSENT)) {
            return self.line(&components[bare], Some(self.view.components[bare].sort));
        }
        self.template(&self.view.template, components, |position| Some(self.view.components[position].sort))
    }

    pub(super) fn template(
        self,
        template: &Template,
        arguments: &[Term],
        sort_at: impl Fn(usize) -> Option<SortId>,
    ) -> Line {
        self.charset.apply(self.view.signature.filled(template, arguments, sort_at))
    }
}

fn printable(term: &Term) -> Term {
    if term.size() > PRINTED_NODES { Detail::new(10_000).fold(term) } else { term.clone() }
}
