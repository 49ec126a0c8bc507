//! A rule in progress: its inputs, the outputs of its premises so far, and the terms that it makes from them.

use std::cell::RefCell;
use std::rc::Rc;

use crate::engine::budget::Budget;
use crate::engine::code::{Build, Code, FEW, Handover, Operand, Operation, Others, Path, RowNumber, Stage};
use crate::engine::derivation::Derivation;
use crate::engine::fault::Fault;
use crate::engine::notes::Notes;
use crate::engine::operations;
use crate::engine::row::Row;
use crate::term::{Head, Place, Term};

/// One use of a judgement.
#[derive(Clone, Copy)]
pub struct Call<'t> {
    /// The rule whose premise it is.
    pub caller: Option<&'t Scope<'t>>,
    pub depth: u32,
    pub notes: Option<&'t RefCell<Notes>>,
}

/// One use of a rule.
pub struct Frame<'t> {
    pub code: &'t Code,
    pub call: Call<'t>,
    /// The redex's.
    pub place: Place,
}

/// What gave a row.
#[derive(Clone, Copy)]
pub enum Origin<'t> {
    Rule,
    /// A premise, which has concluded in this scope.
    Premise(&'t Scope<'t>),
    /// A premise that has been noted.
    Noted(&'t Rc<Derivation>),
}

pub struct Scope<'t> {
    pub frame: &'t Frame<'t>,
    pub row: Row<'t>,
    pub number: RowNumber,
    /// How many scopes are under it on the stack.
    pub height: u32,
    pub outer: Option<&'t Scope<'t>>,
    pub origin: Origin<'t>,
}

impl<'t> Scope<'t> {
    #[inline(always)]
    pub fn with(&'t self, row: Row<'t>, origin: Origin<'t>, height: u32) -> Scope<'t> {
        Scope { frame: self.frame, row, number: self.number + 1, height: height + 1, outer: Some(self), origin }
    }

    #[inline(always)]
    pub fn stage(&self) -> &'t Stage {
        &self.frame.code.stages[self.number as usize]
    }

    /// This one, and those before it in its rule.
    pub fn chain(&self) -> impl Iterator<Item = &Scope<'t>> {
        std::iter::successors(Some(self), |scope| scope.outer)
    }

    #[inline(always)]
    pub fn row(&self, number: RowNumber) -> &Row<'t> {
        let mut scope = self;
        while scope.number != number
            && let Some(outer) = scope.outer
        {
            scope = outer;
        }
        &scope.row
    }

    #[inline(always)]
    pub fn read(&self, path: &Path) -> &'t Term {
        self.row(path.row).read(path)
    }

    /// A matched subterm keeps its place in the source, and whatever is made takes the redex's.
    #[inline(always)]
    pub fn build(&self, build: &Build) -> Term {
        match build {
            Build::Read(path) => self.read(path).clone(),
            Build::Pair(head, parts) => self.pair(*head, parts),
            _ => self.make(build),
        }
    }

    #[inline(never)]
    fn pair(&self, head: Head, [first, second]: &[Build; 2]) -> Term {
        Term::short_node(head, self.frame.place, [self.build(first), self.build(second)])
    }

    #[inline(never)]
    fn make(&self, build: &Build) -> Term {
        match build {
            Build::Atom(head) => Term::atom(*head, self.frame.place),
            Build::Constant(term) => term.clone().at(self.frame.place),
            Build::Node { head, parts, origin } => self.node(*head, parts, origin.as_ref()),
            Build::Read(_) | Build::Pair(..) => self.build(build),
        }
    }

    #[inline(never)]
    fn node(&self, head: Head, parts: &[Build], origin: Option<&Path>) -> Term {
        let place = origin.map_or(self.frame.place, |origin| self.read(origin).place());
        match parts {
            [first, second, third] => {
                Term::short_node(head, place, [self.build(first), self.build(second), self.build(third)])
            }
            _ => Term::node(head, place, parts.iter().map(|part| self.build(part))),
        }
    }

    /// Lends the row for a premise, or for the conclusion.
    #[inline(always)]
    pub fn hand_over<M, R>(&self, terms: &Handover, machine: M, then: impl FnOnce(M, &Row<'_>) -> R) -> R {
        let made;
        let subject = match &terms.subject {
            Build::Read(path) => self.read(path),
            built => {
                made = self.build(built);
                &made
            }
        };
        let (patch, mut few, many): (_, _, Vec<_>);
        let others = match &terms.others {
            Others::Shared(row, range) => &self.row(*row).others[range.clone()],
            Others::Patched(row, range, changed, built) => {
                (patch, few) = (self.build(built), [subject; FEW]);
                for (index, term) in self.row(*row).others[range.clone()].iter().take(FEW).enumerate() {
                    few[index] = if index == *changed { &patch } else { term };
                }
                &few[..range.len()]
            }
            Others::Listed(paths) if paths.len() <= FEW => {
                few = [subject; FEW];
                for (term, path) in few.iter_mut().zip(paths) {
                    *term = self.read(path);
                }
                &few[..paths.len()]
            }
            Others::Listed(paths) => {
                many = paths.iter().map(|path| self.read(path)).collect();
                &many
            }
        };
        then(machine, &Row { subject, others })
    }

    #[inline(always)]
    pub fn look<'a>(&'a self, operand: &'a Operand) -> &'a Term {
        match operand {
            Operand::Read(path) => self.read(path),
            Operand::Constant(term) => term,
        }
    }

    #[inline(always)]
    pub fn compute(&self, operation: &Operation, budget: &mut Budget) -> Result<Term, Fault> {
        let place = self.frame.place;
        let value = match operation {
            Operation::Unary(builtin, operand) => operations::unary(*builtin, self.look(operand), budget),
            Operation::Binary(builtin, [left, right]) => {
                operations::binary(*builtin, self.look(left), self.look(right), budget)
            }
            Operation::Ternary(builtin, [first, second, third]) => {
                // A constant that is stored takes the redex's place, as anything else that is made does.
                let stored =
                    if let Operand::Constant(term) = third { &term.clone().at(place) } else { self.look(third) };
                operations::ternary(*builtin, self.look(first), self.look(second), stored)
            }
            Operation::Supplied { operator, operands, meanings } => {
                let builtin =
                    meanings.get(self.look(operator).head().index()).copied().flatten().ok_or(Fault::WrongKind)?;
                match &operands[..] {
                    [left, right] => operations::binary(builtin, self.look(left), self.look(right), budget),
                    operands => operations::unary(builtin, self.look(&operands[0]), budget),
                }
            }
        };
        Ok(value?.at(place))
    }
}
