//! All the views of one language, built from its files.

use std::ops::Deref;
use std::rc::Rc;

use super::ast::{Declaration, Item};
use super::draft::{Draft, Section};
use super::findings::{Findings, no_source_syntax};
use super::parse::RuleFile;
use super::view::{View, ViewKind};
use crate::source::{Diagnostic, Span};
use crate::syntax::Signature;

/// All the views of one language. `V` is a view as it is made ready to run.
pub struct RuleSet<V> {
    pub sos: Rc<V>,
    pub machine: Rc<V>,
    pub typing: Option<Rc<V>>,
    pub big_step: Option<Rc<V>>,
}

impl Signature {
    /// The sorts of a language's `syntax.rules`.
    pub fn of_syntax(file: &RuleFile) -> Result<Signature, Diagnostic> {
        let section = Section { source: &file.source, items: file.items.iter().collect(), is_change: false };
        let mut signature = Signature::default();
        signature.declare(&file.source, &section.sorts())?;
        signature.close_syntax();
        Ok(signature)
    }
}

impl<V: From<View> + Deref<Target = View>> RuleSet<V> {
    /// The language that `own` defines over `syntax`, with `changes` made to it in turn.
    /// It must not be run if the findings have errors.
    pub fn build(syntax: &Signature, own: &[RuleFile], changes: &[RuleFile]) -> (Self, Findings) {
        let mut findings = Findings::default();
        let mut sections = ViewKind::ALL.map(|_| Vec::new());
        for (file, is_change) in own.iter().map(|file| (file, false)).chain(changes.iter().map(|file| (file, true))) {
            for (sections, items) in sections.iter_mut().zip(by_view(file, &mut findings)) {
                if !items.is_empty() {
                    sections.push(Section { source: &file.source, items, is_change });
                }
            }
        }
        let mut syntax = syntax.clone();
        if !changes.is_empty() {
            syntax.convert_locations();
        }
        let sos = Rc::new(V::from(Draft::build(
            ViewKind::Sos,
            &syntax,
            &sections[ViewKind::Sos as usize],
            None,
            &mut findings,
        )));
        let mut build = |kind: ViewKind| {
            Rc::new(V::from(Draft::build(kind, &syntax, &sections[kind as usize], Some(&sos), &mut findings)))
        };
        let machine = build(ViewKind::Machine);
        let [typing, big_step] = [ViewKind::Typing, ViewKind::BigStep]
            .map(|kind| (!sections[kind as usize].is_empty()).then(|| build(kind)));
        (RuleSet { sos, machine, typing, big_step }, findings)
    }

    pub fn view(&self, kind: ViewKind) -> Option<&Rc<V>> {
        match kind {
            ViewKind::Sos => Some(&self.sos),
            ViewKind::Machine => Some(&self.machine),
            ViewKind::Typing => self.typing.as_ref(),
            ViewKind::BigStep => self.big_step.as_ref(),
        }
    }

    pub fn views(&self) -> impl Iterator<Item = &Rc<V>> {
        ViewKind::ALL.into_iter().filter_map(|kind| self.view(kind))
    }

    /// A warning for when the SOS is changed and the big-step rules are not.
    pub fn big_step_caveat(&self) -> Option<&'static str> {
        let stale = self.sos.is_changed() && self.big_step.as_ref().is_some_and(|view| !view.is_changed());
        stale.then_some("the SOS rules are changed and the big-step rules are not, so the two may differ")
    }
}

/// A file's items under each view, in the order of [`ViewKind::ALL`].
fn by_view<'f>(file: &'f RuleFile, findings: &mut Findings) -> [Vec<&'f (Item, Span)>; 4] {
    let mut items = ViewKind::ALL.map(|_| Vec::new());
    let mut current = None;
    let names = ViewKind::ALL.map(ViewKind::name);
    for entry @ (item, span) in &file.items {
        let error = match (item, current) {
            (Item::Extends(_), _) => continue,
            (Item::View(name), _) => {
                current = names.iter().position(|known| *known == name.text);
                if current.is_some() {
                    continue;
                }
                Diagnostic::error(&file.source, name.span, format!("there is no view `{}`", name.text))
                    .suggest(&name.text, names)
                    .hint(format!("the views are {}", names.join(", ")))
            }
            (_, Some(view)) => {
                items[view].push(entry);
                continue;
            }
            (Item::Declaration(Declaration::Sort(_)), None) => no_source_syntax(&file.source, *span),
            (_, None) => Diagnostic::error(&file.source, *span, "this is in no view")
                .hint("put `view sos` or `view machine` above it"),
        };
        findings.errors.push(error);
        break;
    }
    items
}
