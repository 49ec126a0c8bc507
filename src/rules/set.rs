//! All the views of one language, built from its files.

use std::ops::Deref;
use std::rc::Rc;

use super::draft::Sections;
use super::findings::Findings;
use super::lint;
use super::parse::RuleFile;
use super::view::{View, ViewKind};
use crate::source::Diagnostic;
use crate::syntax::Signature;

/// `V` is a view as it is made ready to run.
pub struct RuleSet<V> {
    /// What the views have in common: the syntax of programs, with its sugar and its functions.
    pub syntax: Rc<V>,
    /// In the order of [`ViewKind::ALL`].
    views: [Option<Rc<V>>; 4],
    /// The views that a change has dropped, and may have defined afresh.
    pub dropped: Vec<ViewKind>,
}

impl View {
    /// What is declared outside any view, in a language's `own` files and in the `changes` to it.
    /// Its forms have the heads that they have in `kin`.
    pub fn of_syntax(
        own: &[RuleFile],
        changes: &[RuleFile],
        keeps_places: bool,
        kin: Option<&Signature>,
    ) -> Result<View, Vec<Diagnostic>> {
        let (sections, mut findings) = (Sections::of(own, changes).map_err(|error| vec![error])?, Findings::default());
        let signature = kin.map_or_else(Signature::default, Signature::akin_to);
        let mut syntax =
            View { keeps_places, signature, ..View::empty() }.extended(&sections.common, None, &mut findings);
        if findings.errors.is_empty() && syntax.signature.program.is_none() {
            let (source, name) =
                (&own[0].source, own[0].heading.name.as_ref().map(|name| name.span).unwrap_or_default());
            findings.errors.push(
                Diagnostic::error(source, name, "nothing says which sort a program is")
                    .hint("add a line such as `program e`"),
            );
        }
        syntax.signature.close_syntax();
        if changes.iter().any(|file| !file.is_notated()) {
            syntax.signature.convert_locations();
        }
        if findings.errors.is_empty() { Ok(syntax) } else { Err(findings.errors) }
    }
}

impl<V> Clone for RuleSet<V> {
    fn clone(&self) -> Self {
        RuleSet { syntax: self.syntax.clone(), views: self.views.clone(), dropped: self.dropped.clone() }
    }
}

impl<V: From<View> + Deref<Target = View>> RuleSet<V> {
    /// `syntax` is that of the same files. The rules must not be run if the findings have errors.
    pub fn build(syntax: &Rc<V>, own: &[RuleFile], changes: &[RuleFile]) -> (Self, Findings) {
        let (sections, mut findings) = (Sections::of(own, changes).unwrap_or_default(), Findings::default());
        let mut views: [Option<Rc<V>>; 4] = Default::default();
        for (kind, sections) in
            ViewKind::ALL.into_iter().zip(&sections.by_view).filter(|(_, sections)| !sections.is_empty())
        {
            let fresh = View { kind, declared: Vec::new(), added: Vec::new(), ..View::clone(syntax) };
            if let Some(lack) = lint::lack(kind, sections) {
                findings.errors.push(lack);
                continue;
            }
            let view =
                fresh.extended(sections, views[ViewKind::Sos as usize].as_ref().map(|sos| &***sos), &mut findings);
            views[kind as usize] = Some(Rc::new(V::from(view)));
        }
        (RuleSet { syntax: syntax.clone(), views, dropped: sections.dropped }, findings)
    }

    pub fn view(&self, kind: ViewKind) -> Option<&Rc<V>> {
        self.views[kind as usize].as_ref()
    }

    pub fn views(&self) -> impl Iterator<Item = &Rc<V>> {
        self.views.iter().flatten()
    }

    /// A warning for when the SOS is changed and the big-step rules are not.
    pub fn big_step_caveat(&self) -> Option<&'static str> {
        let stale = self.view(ViewKind::Sos)?.is_changed() && !self.view(ViewKind::BigStep)?.is_changed();
        stale.then_some("the SOS rules are changed and the big-step rules are not, so the two may differ")
    }
}
