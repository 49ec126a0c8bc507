//! The inputs or the outputs of a judgement, borrowed from wherever they were matched or made.

use super::code::FEW;
use super::code::Path;
use crate::term::Term;

#[derive(Clone, Copy)]
pub struct Row<'t> {
    pub subject: &'t Term,
    pub others: &'t [&'t Term],
}

impl<'t> Row<'t> {
    pub fn of(subject: &'t Term) -> Row<'t> {
        Row { subject, others: &[] }
    }

    /// Lends a row of some terms, of which one is its subject.
    #[inline(always)]
    pub fn lend<R>(terms: &[Term], subject: usize, then: impl FnOnce(&Row<'_>) -> R) -> R {
        let Some(first) = terms.get(subject) else { return Row::lend_nothing(then) };
        let (mut few, many): (_, Vec<_>);
        let others = match terms.get(1..) {
            Some(others) if subject == 0 && others.len() <= FEW => {
                few = [first; FEW];
                few.iter_mut().zip(others).for_each(|(lent, term)| *lent = term);
                &few[..others.len()]
            }
            _ => {
                many = terms.iter().take(subject).chain(terms.iter().skip(subject + 1)).collect();
                &many
            }
        };
        then(&Row { subject: first, others })
    }

    #[cold]
    fn lend_nothing<R>(then: impl FnOnce(&Row<'_>) -> R) -> R {
        then(&Row::of(&Term::NIL))
    }

    /// In the order of their positions.
    pub fn terms(self, subject: usize) -> impl Iterator<Item = &'t Term> {
        let (before, after) = self.others.split_at(subject);
        before.iter().copied().chain([self.subject]).chain(after.iter().copied())
    }

    #[inline(always)]
    pub fn read(&self, path: &Path) -> &'t Term {
        let mut term = self.others.get(path.other).copied().unwrap_or(self.subject);
        if let Some(step) = path.first {
            term = term.argument(usize::from(step));
            for step in &path.further {
                term = term.argument(usize::from(*step));
            }
        }
        term
    }
}
