//! What one file says about one view, or about them all.

use std::sync::Arc;

use crate::rules::ast::{Declaration, Item};
use crate::rules::parse::RuleFile;
use crate::rules::view::ViewKind;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::declared::{Alternative, Quality, SortDeclaration, Word};
use crate::syntax::{Generation, stem, tokens};

pub struct Section<'a> {
    pub source: &'a Arc<Source>,
    pub items: Vec<&'a (Item, Span)>,
    pub generation: Generation,
    pub is_notated: bool,
}

/// The sections of all the files of a language.
#[derive(Default)]
pub struct Sections<'a> {
    pub common: Vec<Section<'a>>,
    /// In the order of [`ViewKind::ALL`].
    pub by_view: [Vec<Section<'a>>; 4],
    /// The views that a change has dropped.
    pub dropped: Vec<ViewKind>,
}

impl<'a> Section<'a> {
    /// Whether the file changes a language, and is not part of it.
    pub fn is_change(&self) -> bool {
        self.generation > 0
    }

    pub fn configuration(&self) -> Option<Span> {
        self.declarations()
            .find_map(|(declaration, span)| matches!(declaration, Declaration::Configuration(_)).then_some(span))
    }

    pub fn declarations(&self) -> impl Iterator<Item = (&'a Declaration, Span)> {
        self.items.iter().filter_map(|(item, span)| {
            if let Item::Declaration(declaration) = item { Some((declaration, *span)) } else { None }
        })
    }
}

impl<'a> Sections<'a> {
    pub fn of(own: &'a [RuleFile], changes: &'a [RuleFile]) -> Result<Self, Diagnostic> {
        let mut sections = Sections::default();
        for (generation, file) in own.iter().map(|file| (0, file)).chain((1..).zip(changes)) {
            sections.add(file, generation)?;
        }
        Ok(sections)
    }

    /// Whether a change that adds to a sort under `view sos` means that programs may have the new forms.
    fn adds_syntax(&self, sort: &SortDeclaration, file: &RuleFile) -> bool {
        let of_file = file.items.iter().skip_while(|(item, _)| !matches!(item, Item::View(_)));
        let items = self.by_view[ViewKind::Sos as usize]
            .iter()
            .flat_map(|section| section.items.iter().copied())
            .chain(of_file);
        let declared =
            items.filter_map(
                |(item, _)| if let Item::Declaration(Declaration::Sort(sort)) = item { Some(sort) } else { None },
            );
        let local: Vec<&str> =
            declared.filter(|sort| !sort.extends).flat_map(|sort| &sort.stems).map(|word| word.text.as_str()).collect();
        let is_local = |alternative: &Alternative| {
            let words = alternative
                .name
                .iter()
                .chain(alternative.parameters.iter().map(|(word, _)| word))
                .chain(&alternative.texts);
            words.flat_map(|word| tokens(&word.text)).any(|word| local.contains(&stem(word)))
                || alternative.qualities.iter().any(|quality| matches!(quality, Quality::Runtime))
        };
        sort.extends && !local.contains(&sort.stems[0].text.as_str()) && !sort.alternatives.iter().any(is_local)
    }

    fn add(&mut self, file: &'a RuleFile, generation: Generation) -> Result<(), Diagnostic> {
        let (source, names) = (&file.source, ViewKind::ALL.map(ViewKind::name));
        let kind = |name: &Word| {
            ViewKind::ALL.into_iter().find(|kind| kind.name() == name.text).ok_or_else(|| {
                let unknown = Diagnostic::error(source, name.span, format!("there is no view `{}`", name.text));
                unknown.suggest(&name.text, names).hint(format!("the views are {}", names.join(", ")))
            })
        };
        let fresh = || Section { source, items: Vec::new(), generation, is_notated: file.is_notated() };
        let (mut common, mut own, mut current) = (fresh(), names.map(|_| fresh()), None);
        for entry @ (item, span) in &file.items {
            match (item, current) {
                (Item::View(name), _) => current = Some(kind(name)?),
                (Item::DropViews(dropped), _) | (Item::Drop(dropped), None)
                    if current.is_some() || file.is_notated() =>
                {
                    for kind in dropped.iter().map(kind).collect::<Result<Vec<_>, _>>()? {
                        self.by_view[kind as usize].clear();
                        own[kind as usize].items.clear();
                        self.dropped.push(kind);
                    }
                }
                (Item::Declaration(declaration), _) if declaration.is_of_programs() => common.items.push(entry),
                (Item::Declaration(Declaration::Sort(sort)), Some(ViewKind::Sos))
                    if generation > 0 && self.adds_syntax(sort, file) =>
                {
                    common.items.push(entry)
                }
                (_, Some(view)) => own[view as usize].items.push(entry),
                (Item::Declaration(declaration), None) if !declaration.is_of_a_view() => common.items.push(entry),
                (_, None) => {
                    return Err(Diagnostic::error(source, *span, "this is in no view")
                        .hint("put `view sos` or `view machine` above it"));
                }
            }
        }
        self.common.push(common);
        for (all, section) in self.by_view.iter_mut().zip(own).filter(|(_, section)| !section.items.is_empty()) {
            all.push(section);
        }
        Ok(())
    }
}

impl Declaration {
    /// Whether it is about how programs are written, wherever it stands.
    fn is_of_programs(&self) -> bool {
        matches!(
            self,
            Declaration::Sugar(_)
                | Declaration::Spelling(..)
                | Declaration::Comment(..)
                | Declaration::Program(_)
                | Declaration::Extension
        )
    }

    fn is_of_a_view(&self) -> bool {
        matches!(self, Declaration::Configuration(_) | Declaration::Clause(_) | Declaration::UnreadClause(..))
    }
}
