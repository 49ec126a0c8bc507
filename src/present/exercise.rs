//! Configurations and derivations written out in full, as an answer has them and as an exercise starts from.

use std::rc::Rc;

use super::fold::Detail;
use super::printer::Printer;
use crate::engine::Derivation;
use crate::languages::Program;
use crate::limits::PRINTED_NODES;
use crate::rules::{JudgementId, Role, View};
use crate::syntax::print::Line;
use crate::syntax::reader::{Defining, Definition};
use crate::syntax::{SortId, marker};
use crate::term::Term;

/// What an exercise leaves for the student to fill in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Rules,
    /// Every configuration or judgement but the first.
    Steps,
}

impl Blank {
    pub fn name(self) -> &'static str {
        ["rules", "steps"][self as usize]
    }
}

/// Each abbreviation of a program: its name, and the text that defines it.
pub fn definitions(program: &Program) -> Vec<(String, String)> {
    let text = program.source.text();
    let written = |Definition { name, body }: Definition| {
        (text[name.range()].to_owned(), format!("define {}", text[name.start..body.end].trim_end()))
    };
    Defining::of(&program.source).definitions.into_iter().map(written).collect()
}

impl Printer<'_> {
    /// The program's definitions are shown as their letter.
    fn written(self, term: &Term, sort: Option<SortId>) -> Term {
        match self.view.position(Role::Definitions).filter(|_| sort == self.view.sort_of(Role::Definitions)) {
            Some(position) => marker::meta(&self.view.letter(position)),
            None if term.size() > PRINTED_NODES => Detail::new(10_000).fold(term),
            None => term.clone(),
        }
    }

    pub fn whole_configuration(self, config: &[Term]) -> Line {
        let components = config.iter().zip(&self.view.components);
        self.configuration(&components.map(|(term, own)| self.written(term, Some(own.sort))).collect::<Vec<_>>())
    }

    /// Outputs that are not given are shown as `?`.
    pub fn whole_judgement(self, judgement: JudgementId, terms: &[Term]) -> Line {
        let judgement = self.view.judgement(judgement);
        let count = judgement.forms.first().map_or(0, |form| form.positions.len());
        let at = |position| {
            terms.get(position).map_or(marker::meta("?"), |term| self.written(term, judgement.sort_at(position)))
        };
        self.judgement(judgement, &(0..count).map(at).collect::<Vec<_>>())
    }

    /// The line that says what the letter for the program's definitions stands for, if the view has one.
    pub fn definition_of_letter(self, config: &[Term]) -> Option<String> {
        let position = self.view.position(Role::Definitions)?;
        let value = self.sorted(&config[position], self.view.sort_of(Role::Definitions));
        Some(format!("define {} = {value}", self.charset.spell(&self.view.letter(position))))
    }
}

/// The nodes of a tree as it is written, root first, each with its depth. Quiet rules are left out, unless that
/// leaves nothing.
pub fn nodes<'d>(view: &View, root: &'d Rc<Derivation>) -> Vec<(usize, &'d Derivation)> {
    let (mut nodes, mut pending) = (Vec::new(), vec![(0, &**root)]);
    while let Some((depth, node)) = pending.pop() {
        let rule = view.rule(node.rule);
        if !(rule.tags.quiet && view.judgement(rule.conclusion.judgement).is_helper()) {
            nodes.extend((!rule.tags.quiet).then_some((depth, node)));
            pending
                .extend(node.premises.iter().rev().map(|premise| (depth + usize::from(!rule.tags.quiet), &**premise)));
        }
    }
    if nodes.is_empty() { vec![(0, root)] } else { nodes }
}
