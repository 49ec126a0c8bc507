//! A view that is ready to run. Each judgement is translated when it is first used.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use super::code::Code;
use super::flow::Flow;
use super::row::Row;
use super::translate::{Care, subject_tests, translate};
use super::tree::{Candidate, Tree};
use crate::rules::{JudgementId, RuleId, RuleSet, View};
use crate::term::{HeadSet, Term};

pub type Rules = RuleSet<Semantics>;

pub struct Semantics {
    view: View,
    /// The heads that the first component of a final configuration can have.
    pub(super) final_heads: HeadSet,
    flow: OnceCell<Flow>,
    /// By judgement, the rules that may apply.
    quick: Box<[OnceCell<Tree>]>,
    /// By judgement, the rules that are about a subject, whether or not they apply.
    topical: Box<[OnceCell<Tree>]>,
    /// By rule.
    thorough: Box<[OnceCell<Rc<Code>>]>,
}

impl From<View> for Semantics {
    fn from(view: View) -> Semantics {
        let trees = || view.judgements.iter().map(|_| OnceCell::new()).collect();
        let thorough = view.rules_and_clauses().map(|_| OnceCell::new()).collect();
        let finals =
            view.rules_for(JudgementId::FINAL).map(|(_, rule)| rule.conclusion.inputs[0].heads(&view.signature));
        let final_heads = finals.fold(HeadSet::default(), HeadSet::union);
        Semantics { final_heads, flow: OnceCell::new(), quick: trees(), topical: trees(), thorough, view }
    }
}

impl Deref for Semantics {
    type Target = View;

    fn deref(&self) -> &View {
        &self.view
    }
}

impl Semantics {
    pub(super) fn thorough(&self, rule: RuleId) -> &Rc<Code> {
        self.thorough[usize::from(rule)].get_or_init(|| Rc::new(translate(self, rule, Care::Thorough).0))
    }

    #[inline(always)]
    pub(super) fn may_apply(&self, judgement: JudgementId, inputs: &Row<'_>) -> &[Rc<Code>] {
        let tree = self.quick[judgement.0].get_or_init(|| {
            let care = Care::Quick(self.flow.get_or_init(|| Flow::of(self)));
            self.tree(judgement, &|id| {
                let (code, tests) = translate(self, id, care);
                Candidate { code: Rc::new(code), tests }
            })
        });
        tree.select(inputs, &|rule| self.thorough(rule).clone())
    }

    pub(super) fn topical(&self, judgement: JudgementId, inputs: &Row<'_>) -> &[Rc<Code>] {
        let candidate = |id| Candidate { code: self.thorough(id).clone(), tests: subject_tests(self, self.rule(id)) };
        let tree = self.topical[judgement.0].get_or_init(|| self.tree(judgement, &candidate));
        tree.select(inputs, &|rule| self.thorough(rule).clone())
    }

    /// The rules for a judgement whose conclusion has the outermost constructor of these inputs' subject.
    pub fn rules_about(&self, judgement: JudgementId, inputs: &[Term]) -> Vec<RuleId> {
        Row::lend(inputs, self.judgement(judgement).subject, |inputs| {
            self.topical(judgement, inputs).iter().map(|code| code.rule).collect()
        })
    }

    #[cold]
    fn tree(&self, judgement: JudgementId, candidate: &dyn Fn(RuleId) -> Candidate) -> Tree {
        Tree::new(self.rules_for(judgement).map(|(id, _)| candidate(id)).collect(), self.signature.head_count())
    }
}
