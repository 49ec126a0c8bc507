//! The lists inside a rule: `[a, b]`, `a :: b :: rest`, and `vs, e, es`.

use super::scope::{Compiled, Compiler, Mode};
use crate::rules::ast::{self, Form};
use crate::rules::rule::{Expr, REDEX_SLOT};
use crate::syntax::{Builtin, SortId};
use crate::term::Head;

/// One item of a list, or a whole list that stands for a run of them.
enum Stretch<T> {
    Item(T),
    Run(T),
}

impl Compiler<'_> {
    /// A log is written the other way about, `rest :: b :: a`.
    pub(super) fn sequence(&mut self, written: &ast::Expr, wanted: Option<SortId>, mode: Mode) -> Compiled<Expr> {
        let mut stretches = Vec::new();
        flatten(written, &mut stretches);
        let is_log = |sort: &SortId| self.signature.sort(*sort).is_log();
        let leading = stretches
            .first()
            .and_then(|(Stretch::Item(first) | Stretch::Run(first))| self.signature.sort_of(&first.name()?.text));
        let wanted = wanted.or(leading.filter(is_log));
        if wanted.as_ref().is_some_and(is_log) {
            stretches.reverse();
        }
        if matches!(written.form, Form::Cons)
            && let Some(Stretch::Item(rest)) = stretches.pop()
        {
            stretches.push(Stretch::Run(rest));
        }
        let item_sort = wanted.and_then(|sort| self.signature.sort(sort).sequence()).map(|sequence| sequence.item);
        let compile = |stretch| match stretch {
            Stretch::Item(item) => self.term(item, item_sort, mode).map(Stretch::Item),
            Stretch::Run(run) => self.term(run, wanted, mode).map(Stretch::Run),
        };
        let mut stretches: Vec<_> = stretches.into_iter().map(compile).collect::<Compiled<_>>()?;
        let node = |head, parts| Expr::Node { head, parts, origin: REDEX_SLOT };
        let rest = match stretches.pop_if(|last| matches!(last, Stretch::Run(_))) {
            Some(Stretch::Run(rest)) => rest,
            _ => node(Head::NIL, Vec::new()),
        };
        Ok(stretches.into_iter().rfold(rest, |rest, stretch| match (stretch, mode) {
            (Stretch::Item(item), _) => node(Head::CONS, vec![item, rest]),
            (Stretch::Run(run), Mode::Match) => Expr::Split(Builtin::Run, vec![run, rest]),
            (Stretch::Run(run), Mode::Build) => Expr::Operation(Builtin::Run, vec![run, rest]),
        }))
    }
}

/// In prefix form every part of a chain of `::` is given as an item, since which end is the rest depends on the sort.
fn flatten<'e>(written: &'e ast::Expr, stretches: &mut Vec<Stretch<&'e ast::Expr>>) {
    match (&written.form, &written.parts[..]) {
        (Form::Cons, [first, rest]) if matches!(rest.form, Form::Cons) => {
            stretches.push(Stretch::Item(first));
            flatten(rest, stretches);
        }
        (Form::Cons | Form::List, items) => stretches.extend(items.iter().map(Stretch::Item)),
        (Form::Pieces, pieces) => pieces.iter().for_each(|piece| flatten(piece, stretches)),
        _ => stretches.push(Stretch::Run(written)),
    }
}
