//! The premises that are no judgement: equations and tests.

use super::scope::{Compiled, Compiler, Mode};
use crate::rules::ast::{self, Form};
use crate::rules::rule::{Condition, Expr};
use crate::source::Span;
use crate::syntax::{Builtin, SortId};
use crate::term::{Head, HeadSet};

impl Compiler<'_> {
    /// Either side may be the one that is known.
    pub(super) fn equality(&mut self, left: &ast::Expr, right: &ast::Expr) -> Compiled<Condition> {
        let lookup = match (&left.form, &left.parts[..]) {
            (Form::Named(map), [key]) => Some((map, key)),
            (Form::Builtin(Builtin::Lookup), [map, key]) => map.name().zip(Some(key)),
            _ => None,
        };
        if let Some((map, key)) = lookup
            && let Some(slot) = self.slot(&map.text)
            && self.has_unbound(key)
            && key.parts.is_empty()
        {
            let (key, mut value) = (self.term(key, None, Mode::Match)?, self.term(right, None, Mode::Match)?);
            self.settle(&mut value, self.entry_sorts(&Expr::Bound(slot)).map(|(_, value)| value).as_slice());
            return Ok(Condition::Entry { map: Expr::Bound(slot), key, value });
        }
        let computes = |side: &ast::Expr| match &side.form {
            Form::Named(word) => !side.parts.is_empty() && self.signature.head(&word.text).is_none(),
            form => matches!(form, Form::Builtin(_) | Form::Call(_)) && !matches!(form, Form::Builtin(Builtin::Plug)),
        };
        let pattern_first = match (self.has_unbound(left), self.has_unbound(right)) {
            (true, true) => !computes(left),
            (false, false) => computes(right) && !computes(left),
            (left_is_open, _) => left_is_open,
        };
        let (written_pattern, written_value) = if pattern_first { (left, right) } else { (right, left) };
        let is_log = |sort: &SortId| self.signature.sort(*sort).is_log();
        let log = self.written_sort(written_pattern).filter(is_log).filter(|log| self.fits(written_value, Some(*log)));
        let value = self.term(written_value, log, Mode::Build)?;
        let known_sort = value.slot().and_then(|slot| self.metavariables[slot].sort);
        let mut pattern = self.term(written_pattern, known_sort, Mode::Match)?;
        self.settle(&mut pattern, self.sort_of(&value).as_slice());
        if !self.heads(written_pattern).meets(self.heads(written_value)) {
            return Err(
                self.error(Span::new(left.span.start, right.span.end), "the two sides of `=` are of different sorts")
            );
        }
        Ok(Condition::Equation { value, pattern, pattern_first })
    }

    pub(super) fn test(&mut self, test: &ast::Expr) -> Compiled<Condition> {
        if let (Form::Builtin(Builtin::In), [pattern, whole]) = (&test.form, &test.parts[..])
            && self.has_unbound(pattern)
            && !pattern.parts.is_empty()
        {
            let whole = self.term(whole, None, Mode::Build)?;
            return Ok(Condition::Part { pattern: self.term(pattern, None, Mode::Match)?, whole });
        }
        let compiled = self.term(test, None, Mode::Build)?;
        if !self.heads(test).meets(HeadSet::of(&[Head::TRUE, Head::FALSE])) {
            return Err(self.error(test.span, "this premise is not a judgement, an equation or a truth value"));
        }
        Ok(Condition::Test(compiled))
    }
}
