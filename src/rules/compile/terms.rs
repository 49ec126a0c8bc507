//! The terms inside a rule: what each name is, and whether it has the sort that its position wants.

use super::scope::{Compiled, Compiler, Mode};
use crate::rules::ast::{self, Form};
use crate::rules::findings::TO_USE_NOTATION;
use crate::rules::rule::{Expr, Metavariable, REDEX_SLOT, Sorting};
use crate::source::{Diagnostic, closest};
use crate::syntax::declared::Word;
use crate::syntax::{Builtin, Shape, SortId, stem};
use crate::term::{Head, HeadSet, Map, Term};

impl Compiler<'_> {
    pub(super) fn each(&mut self, terms: &[&ast::Expr], sorts: &[Option<SortId>], mode: Mode) -> Compiled<Vec<Expr>> {
        terms
            .iter()
            .enumerate()
            .map(|(index, term)| self.term(term, sorts.get(index).copied().flatten(), mode))
            .collect()
    }

    pub(super) fn term(&mut self, written: &ast::Expr, wanted: Option<SortId>, mode: Mode) -> Compiled<Expr> {
        let compiled = match &written.form {
            Form::Named(word) => self.named(word, &written.parts, wanted, mode)?,
            Form::Number(digits) => Expr::Constant(self.number(written, digits)?),
            Form::Text(text) => Expr::Constant(Term::text(text.clone())),
            Form::EmptyMap => Expr::Constant(Term::map(Map::default())),
            Form::Constant(term) => Expr::Constant(term.clone()),
            Form::List | Form::Cons | Form::Pieces => self.sequence(written, wanted, mode)?,
            Form::Node(head) => self.node(*head, &written.parts, mode)?,
            Form::Builtin(Builtin::Plug) if mode == Mode::Match && self.has_unbound(written) => {
                Expr::Split(Builtin::Plug, self.each(&written.parts.iter().collect::<Vec<_>>(), &[], mode)?)
            }
            Form::Builtin(_) | Form::Call(_) if mode == Mode::Match && self.has_unbound(written) => {
                let text = &self.source.text()[written.span.range()];
                let refusal =
                    self.error(written.span, format!("`{text}` computes a value from a metavariable that is unbound"));
                return Err(refusal.hint(match self.operators {
                    Some(_) => {
                        format!("to match a piece of program, write its constructor in prefix form; {TO_USE_NOTATION}")
                    }
                    None => "this place is matched, so put a metavariable here, and compute in a premise".to_owned(),
                }));
            }
            Form::Call(function) => self.call(*function, written)?,
            Form::Builtin(builtin) => {
                let is_operator =
                    self.signature.constructor(builtin.head()).fixity.is_some() && *builtin != Builtin::Join;
                self.operators
                    .iter_mut()
                    .filter(|_| is_operator && wanted.is_some())
                    .for_each(|all| all.push(written.span));
                self.operation(*builtin, &written.parts, wanted)?
            }
        };
        match wanted {
            Some(sort) if !self.fits(written, wanted) => {
                let text = &self.source.text()[written.span.range()];
                Err(self.error(
                    written.span,
                    format!("`{text}` has the wrong sort: {} belongs here", self.signature.sort(sort).description),
                ))
            }
            _ => Ok(compiled),
        }
    }

    pub(super) fn fits(&self, written: &ast::Expr, wanted: Option<SortId>) -> bool {
        matches!(written.form, Form::Node(Head::ABSENT))
            || wanted.is_none_or(|sort| self.signature.sort(sort).heads.meets(self.heads(written)))
    }

    /// The heads that a term may turn out to have.
    pub(super) fn heads(&self, written: &ast::Expr) -> HeadSet {
        match &written.form {
            Form::Named(word) => match (self.signature.head(&word.text), self.signature.sort_of(&word.text)) {
                (Some(head), _) => HeadSet::of(&[head]),
                (None, Some(sort)) if written.parts.is_empty() => self.signature.sort(sort).heads,
                _ => match Builtin::named(&word.text) {
                    Some(Builtin::Fresh | Builtin::Next) => HeadSet::of(&[Head::INTEGER, Head::LOCATION]),
                    builtin => builtin.map_or(HeadSet::ALL, Builtin::results),
                },
            },
            Form::Number(_) => HeadSet::of(&[Head::INTEGER, Head::FLOAT]),
            Form::Text(_) => HeadSet::of(&[Head::STRING]),
            Form::EmptyMap => HeadSet::of(&[Head::MAP]),
            Form::List | Form::Cons | Form::Pieces => HeadSet::of(&[Head::CONS, Head::NIL]),
            Form::Node(head) => HeadSet::of(&[*head]),
            Form::Constant(term) => HeadSet::of(&[term.head()]),
            Form::Call(function) => {
                self.signature.constructor(*function).sort.map_or(HeadSet::ALL, |sort| self.signature.sort(sort).heads)
            }
            Form::Builtin(Builtin::Fresh | Builtin::Next) => HeadSet::of(&[Head::INTEGER, Head::LOCATION]),
            Form::Builtin(builtin) => builtin.results(),
        }
    }

    pub(super) fn has_unbound(&self, written: &ast::Expr) -> bool {
        let open = |word: &Word| self.signature.head(&word.text).is_none() && self.slot(&word.text).is_none();
        written.parts.is_empty() && written.name().is_some_and(open)
            || written.parts.iter().any(|part| self.has_unbound(part))
    }

    fn number(&self, written: &ast::Expr, digits: &str) -> Compiled<Term> {
        match Term::parse_integer(digits) {
            Some(integer) => integer.map_err(|limit| self.error(written.span, limit)),
            None => {
                let float = digits.parse().ok().filter(|float: &f64| float.is_finite());
                float.map(Term::float).ok_or_else(|| self.error(written.span, "this is not a finite decimal number"))
            }
        }
    }

    fn named(&mut self, word: &Word, parts: &[ast::Expr], wanted: Option<SortId>, mode: Mode) -> Compiled<Expr> {
        let name = word.text.as_str();
        if let Some(head) = self.signature.head(name) {
            self.check_arity(word, self.signature.constructor(head).parameters.len(), parts.len())?;
            return self.node(head, parts, mode);
        }
        if parts.is_empty() {
            return self.metavariable(word, mode);
        }
        if let Some(builtin) = Builtin::named(name) {
            self.check_arity(word, builtin.arity(), parts.len())?;
            return self.operation(builtin, parts, wanted);
        }
        let maps = HeadSet::of(&[Head::MAP, Head::ARRAY]);
        let sort =
            self.signature.sort_of(name).map(|sort| self.signature.sort(sort)).filter(|sort| sort.heads.meets(maps));
        let Some(sort) = sort else {
            let unknown = self.error(word.span, format!("`{name}` is an unknown constructor"));
            return Err(match closest(name, self.signature.constructor_names()) {
                Some(meant) => unknown.hint(format!("did you mean `{meant}`?")),
                None => unknown.hint(
                    "`sort … += …` adds a form, and `opsem rules LANGUAGE --format source` lists those that there are",
                ),
            });
        };
        self.check_arity(word, 1, parts.len())?;
        let key = if let Shape::Map { key, .. } = sort.shape { Some(key) } else { None };
        Ok(Expr::Operation(
            Builtin::Lookup,
            vec![self.metavariable(word, Mode::Build)?, self.term(&parts[0], key, Mode::Build)?],
        ))
    }

    fn arguments(&mut self, head: Head, parts: &[ast::Expr], mode: Mode) -> Compiled<Vec<Expr>> {
        let sorts: Vec<_> =
            self.signature.constructor(head).parameters.iter().map(|parameter| parameter.sort).collect();
        self.each(&parts.iter().collect::<Vec<_>>(), &sorts, mode)
    }

    fn node(&mut self, head: Head, parts: &[ast::Expr], mode: Mode) -> Compiled<Expr> {
        let parts = self.arguments(head, parts, mode)?;
        let frame = self.frames.iter().find(|(known, _)| mode == Mode::Build && *known == head);
        Ok(Expr::Node { head, parts, origin: frame.map_or(REDEX_SLOT, |(_, slot)| *slot) })
    }

    fn call(&mut self, head: Head, written: &ast::Expr) -> Compiled<Expr> {
        let function =
            self.view.function(head).ok_or_else(|| self.error(written.span, "this view has no such function"))?;
        let parts = self.arguments(head, &written.parts, Mode::Build)?;
        let slot = self.new_slot(
            Metavariable { name: String::new(), sort: self.signature.constructor(head).sort },
            written.span,
        )?;
        Ok(Expr::Call { function, head, parts, slot })
    }

    fn check_arity(&self, word: &Word, wanted: usize, given: usize) -> Compiled<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        Err(self.error(
            word.span,
            format!("`{}` has the wrong arity: it takes {wanted} argument{plural}, not {given}", word.text),
        ))
    }

    fn metavariable(&mut self, word: &Word, mode: Mode) -> Compiled<Expr> {
        let name = word.text.as_str();
        if name == "_" && mode == Mode::Match {
            return Ok(Expr::Wildcard);
        }
        if let Some(slot) = self.slot(name) {
            return Ok(Expr::Bound(slot));
        }
        let sort = self.signature.sort_of(name).ok_or_else(|| self.unknown_stem(word))?;
        if mode == Mode::Build {
            let bound: Vec<String> = self
                .metavariables
                .iter()
                .filter(|known| !known.name.is_empty())
                .map(|known| format!("`{}`", known.name))
                .collect();
            return Err(self
                .error(word.span, format!("the metavariable `{name}` is unbound: nothing gives it a value"))
                .hint(format!(
                    "the conclusion's inputs and the premises before this point bind {}",
                    if bound.is_empty() { "nothing".into() } else { bound.join(", ") }
                )));
        }
        let slot = self.new_slot(Metavariable { name: name.to_owned(), sort: Some(sort) }, word.span)?;
        Ok(Expr::Bind { slot, sort, looks_inside: false })
    }

    fn unknown_stem(&self, word: &Word) -> Diagnostic {
        let stems = self.signature.stems();
        let (stem, marks) = word.text.split_at(stem(&word.text).len());
        let meant =
            closest(&word.text, self.signature.constructor_names()).filter(|_| stem.len() > 2).map(str::to_owned);
        let meant = meant.or_else(|| Some(format!("{}{marks}", closest(stem, stems.iter().copied())?)));
        self.error(word.span, format!("`{}` is an unknown constructor, and no sort has the stem `{stem}`", word.text))
            .hints(meant.map(|meant| format!("did you mean `{meant}`?")))
            .hint(format!("the stems are {}", stems.join(", ")))
    }

    fn operation(&mut self, builtin: Builtin, parts: &[ast::Expr], wanted: Option<SortId>) -> Compiled<Expr> {
        let mut sorts = vec![None; parts.len()];
        let first = parts[0].name().and_then(|word| self.signature.sort_of(&word.text));
        if let (Builtin::Update, Some(Shape::Map { key, value, .. })) =
            (builtin, first.map(|sort| &self.signature.sort(sort).shape))
        {
            sorts = vec![None, Some(*key), Some(*value)];
        }
        let known = wanted.into_iter().chain(parts.iter().filter_map(|part| self.written_sort(part)));
        let log = known.filter(|_| builtin == Builtin::Join).find(|sort| self.signature.sort(*sort).is_log());
        if log.is_some() {
            sorts = parts.iter().map(|part| log.filter(|_| self.fits(part, log))).collect();
        }
        let (span, parts) = (parts[0].span, self.each(&parts.iter().collect::<Vec<_>>(), &sorts, Mode::Build)?);
        Ok(match (builtin, &parts[..]) {
            (Builtin::Substitute, [term, name, value]) => {
                let sorting = Sorting {
                    term: self.sort_of(term).or(wanted),
                    name: self.sort_of(name),
                    value: value.slot().and_then(|_| self.sort_of(value)),
                };
                Expr::Substitution(
                    parts,
                    sorting,
                    self.new_slot(Metavariable { name: String::new(), sort: sorting.term }, span)?,
                )
            }
            (Builtin::Negate, [Expr::Constant(constant)]) if let Some(value) = constant.as_int() => {
                Expr::Constant(Term::int(-value))
            }
            (Builtin::Infix | Builtin::Prefix, _) => {
                Expr::Application { form: builtin, meanings: self.signature.meanings(parts.len() - 1), parts }
            }
            (Builtin::Join, _) if log.is_some() => Expr::Operation(Builtin::Append, parts),
            (Builtin::Fresh | Builtin::Next, [map])
                if self.entry_sorts(map).is_some_and(|(key, _)| self.is_location(key)) =>
            {
                Expr::Operation(Builtin::Locate, vec![Expr::Operation(builtin, parts)])
            }
            _ => Expr::Operation(builtin, parts),
        })
    }
}
