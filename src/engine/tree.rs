//! A decision tree over the inputs of a judgement, whose leaves are the rules that may apply, in file order.
//!
//! A branch is grown when a term first takes it, so that no set of rules can make loading slow.

use std::cell::OnceCell;
use std::rc::Rc;

use super::code::{Code, HeadTest, Path};
use super::row::Row;
use crate::rules::RuleId;
use crate::term::{Head, Term};

pub struct Candidate {
    pub code: Rc<Code>,
    /// The tests that are left. Each comes after those that say that its path leads somewhere.
    pub tests: Vec<HeadTest>,
}

pub struct Tree {
    /// None at a leaf. Two for each head: for a term that has it, and for a list whose first item has it.
    branches: Box<[OnceCell<Box<Tree>>]>,
    path: Path,
    rules: Box<[Rc<Code>]>,
    candidates: Vec<Candidate>,
}

/// Gives a rule's thorough code, which can stop at a part of the input that is not there yet.
pub type Thorough<'a> = &'a dyn Fn(RuleId) -> Rc<Code>;

impl Tree {
    pub fn new(candidates: Vec<Candidate>, head_count: usize) -> Tree {
        let path = candidates.iter().find_map(|candidate| candidate.tests.first()).map(|test| test.path.clone());
        let branches = (0..if path.is_some() { 2 * head_count } else { 0 }).map(|_| OnceCell::new()).collect();
        let rules = candidates.iter().map(|candidate| candidate.code.clone()).collect();
        Tree { branches, path: path.unwrap_or_default(), rules, candidates }
    }

    #[inline(always)]
    pub fn select(&self, inputs: &Row<'_>, thorough: Thorough<'_>) -> &[Rc<Code>] {
        let mut tree = self;
        while !tree.branches.is_empty() {
            let term = inputs.read(&tree.path);
            let index = if term.head() == Head::CONS {
                2 * term.argument(0).head().index() + 1
            } else {
                2 * term.head().index()
            };
            tree = tree.branches[index].get().unwrap_or_else(|| tree.grow(index, term, thorough));
        }
        &tree.rules
    }

    #[cold]
    #[inline(never)]
    #[expect(clippy::borrowed_box, reason = "it is what a cell gives, and the caller takes either")]
    fn grow(&self, index: usize, term: &Term, thorough: Thorough<'_>) -> &Box<Tree> {
        let first_item = self.path.then(0);
        let head_at = |path: &Path| match term.uncons() {
            _ if *path == self.path => Some(term.head()),
            Some((first, _)) if *path == first_item => Some(first.head()),
            _ => None,
        };
        let remaining = |Candidate { code, tests }: &Candidate| {
            let failure = tests.iter().find_map(|test| head_at(&test.path).filter(|head| !test.heads.contains(*head)));
            let tests = tests.iter().filter(|test| head_at(&test.path).is_none()).cloned().collect();
            match failure {
                None => Some(Candidate { code: code.clone(), tests }),
                Some(Head::AWAITED) => Some(Candidate { code: thorough(code.rule), tests: Vec::new() }),
                Some(_) => None,
            }
        };
        let candidates = self.candidates.iter().filter_map(remaining).collect();
        self.branches[index].get_or_init(|| Box::new(Tree::new(candidates, self.branches.len() / 2)))
    }
}
