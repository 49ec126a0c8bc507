//! From a rule to its code.

use super::code::{
    Action, Build, Check, Code, Congruence, FEW, Handover, HeadTest, Operand, Operation, Others, Path, Range,
    RowNumber, Stage,
};
use super::derivation::Site;
use super::flow::{Flow, Spot};
use crate::rules::{Claim, Condition, Expr, JudgementId, REDEX_SLOT, Requirement, Role, Rule, RuleId, Sharing, View};
use crate::syntax::Builtin;
use crate::term::{Head, HeadSet, Term};

/// How a rule is translated.
#[derive(Clone, Copy)]
pub enum Care<'a> {
    /// It leaves out the tests that cannot fail, and gives those on its inputs to the decision tree.
    Quick(&'a Flow),
    /// It makes every test itself, in the order in which the rule is written, so that a failure can be placed.
    Thorough,
}

struct Translator<'a> {
    view: &'a View,
    rule: &'a Rule,
    care: Care<'a>,
    guards: Vec<HeadTest>,
    slots: Vec<Path>,
    thread: Option<RowNumber>,
    hole: Option<RowNumber>,
    stages: Vec<Stage>,
    /// By row, how many other terms it has.
    widths: Vec<usize>,
    /// Those of the stage that is being written.
    checks: Vec<(Check, (Site, Option<Expr>))>,
    site: Site,
}

/// The code, and the tests on its inputs that it leaves to the decision tree.
pub fn translate(view: &View, id: RuleId, care: Care<'_>) -> (Code, Vec<HeadTest>) {
    let rule = view.rule(id);
    let Claim { judgement, inputs, outputs } = &rule.conclusion;
    let mut translator = Translator {
        view,
        rule,
        care,
        guards: Vec::new(),
        slots: vec![Path::default(); rule.metavariables.len()],
        thread: None,
        hole: None,
        stages: Vec::new(),
        widths: vec![inputs.len() - 1],
        checks: Vec::new(),
        site: Site::Inputs,
    };
    translator.part(Site::Inputs, |this| {
        for (position, input) in inputs.iter().enumerate() {
            let path = Path::position(0, position, view.judgement(*judgement).subject);
            this.pattern(input, &path, Spot::of(view, *judgement, position, true));
        }
    });
    for (index, premise) in rule.premises.iter().enumerate() {
        translator.part(Site::Premise(index), |this| match &premise.requirement {
            Requirement::Claim(claim) => this.claim(claim),
            Requirement::Condition(condition) => this.condition(condition),
        });
    }
    let outputs = translator.part(Site::Outputs, |this| this.handover(outputs, 0));
    translator.act(Action::Conclude(outputs), 0);
    let Translator { guards, slots, thread, hole, stages, .. } = translator;
    let shared_name = match &rule.tags.sharing {
        Sharing::Through(name) => rule.slot_named(name).map(|slot| slots[slot].clone()),
        Sharing::None | Sharing::All => None,
    };
    let (is_quiet, is_step) = (rule.tags.quiet, view.judgement(*judgement).is_step());
    let does_work = is_step && !is_quiet;
    let congruence = if let Care::Quick(flow) = care { Congruence::of(view, flow, rule, &stages) } else { None };
    (
        Code { congruence, rule: id, stages: stages.into(), slots, thread, hole, is_quiet, does_work, shared_name },
        guards,
    )
}

/// The tests that say whether a rule is about a subject at all: on its head, and on that of its first item.
pub fn subject_tests(view: &View, rule: &Rule) -> Vec<HeadTest> {
    let position = view.judgement(rule.conclusion.judgement).subject;
    let (subject, path) = (&rule.conclusion.inputs[position], Path::subject(0));
    let test = |path, pattern: &Expr| HeadTest { path, heads: Box::new(pattern.heads(&view.signature)) };
    let first = matches!(subject, Expr::Node { head: Head::CONS, .. }).then(|| test(path.then(0), subject.top()));
    [test(path, subject)].into_iter().chain(first).collect()
}

impl Translator<'_> {
    fn check(&mut self, check: Check, pattern: Option<&Expr>) {
        let is_shown = self.site == Site::Inputs && matches!(self.care, Care::Thorough);
        self.checks.push((check, (self.site, pattern.filter(|_| is_shown).cloned())));
    }

    /// Ends a stage, and gives the number of the row that it makes, which has `width` other terms.
    fn act(&mut self, action: Action, width: usize) -> RowNumber {
        let (checks, provenance): (Vec<_>, Vec<_>) = std::mem::take(&mut self.checks).into_iter().unzip();
        self.stages.push(Stage { checks: checks.into(), action, site: self.site, provenance: provenance.into() });
        self.widths.push(width);
        self.stages.len() as RowNumber
    }

    fn part<T>(&mut self, site: Site, translate: impl FnOnce(&mut Self) -> T) -> T {
        self.site = site;
        let row = matches!(self.care, Care::Thorough).then(|| self.act(Action::Open, 0));
        let translated = translate(self);
        row.inspect(|row| self.check(Check::Held(*row), None));
        translated
    }

    fn test_head(&mut self, path: &Path, heads: HeadSet, spot: Spot, pattern: Option<&Expr>) {
        let test = || HeadTest { path: path.clone(), heads: Box::new(heads) };
        match self.care {
            Care::Quick(flow) if flow.heads_at(self.view, spot).is_within(heads) => {}
            Care::Quick(_) if self.site == Site::Inputs && path.row == 0 => self.guards.push(test()),
            _ => self.check(Check::Head(test()), pattern),
        }
    }

    fn pattern(&mut self, pattern: &Expr, path: &Path, spot: Spot) {
        match pattern {
            Expr::Wildcard => {}
            Expr::Bind { slot, sort, looks_inside } => {
                self.slots[*slot] = path.clone();
                self.test_head(path, self.view.signature.sort(*sort).heads, spot, Some(pattern));
                if *looks_inside {
                    self.check(Check::Member(path.clone(), *sort), Some(pattern));
                }
            }
            Expr::Node { head, parts, origin } => {
                if *origin != REDEX_SLOT {
                    self.slots[*origin] = path.clone();
                }
                self.test_head(path, HeadSet::of(&[*head]), spot, Some(pattern));
                for (index, part) in parts.iter().enumerate() {
                    self.pattern(part, &path.then(index), Spot::Argument(*head, index));
                }
            }
            Expr::Split(form, parts) => {
                let sort = parts[0].slot().and_then(|slot| self.rule.metavariables[slot].sort);
                let is_redex = self.rule.hole().is_some_and(|(_, hole)| std::ptr::eq(hole, &parts[1]));
                let range = sort
                    .filter(|_| *form == Builtin::Plug)
                    .map_or(Range::Tails(sort), |sort| Range::Holes(sort, is_redex));
                let row = self.act(Action::Each(range, path.clone()), 1);
                self.hole = self.hole.or(is_redex.then_some(row));
                match &parts[0] {
                    Expr::Bind { slot, .. } => self.slots[*slot] = Path::position(row, 1, 0),
                    other => self.pattern(other, &Path::position(row, 1, 0), Spot::Computed),
                }
                self.pattern(&parts[1], &Path::subject(row), Spot::Computed);
            }
            _ => {
                let value = self.operand(pattern);
                self.check_equal(path, value, pattern);
            }
        }
    }

    /// Components that a premise must leave alone are checked together.
    fn check_equal(&mut self, path: &Path, value: Operand, pattern: &Expr) {
        let known = if let Operand::Read(known) = &value { known.as_other() } else { None };
        let Some(((row, index), (earlier, start))) = path.as_other().zip(known).filter(|_| self.site != Site::Inputs)
        else {
            return self.check(Check::Equal(path.clone(), value), Some(pattern));
        };
        match self.checks.last_mut() {
            Some((Check::Unchanged(new, range, old, first), _))
                if (*new, range.end, *old, *first + range.len()) == (row, index, earlier, start) =>
            {
                range.end += 1
            }
            _ => self.check(Check::Unchanged(row, index..index + 1, earlier, start), None),
        }
    }

    fn build(&mut self, expr: &Expr) -> Build {
        match expr {
            Expr::Bound(slot) | Expr::Bind { slot, .. } => Build::Read(self.slots[*slot].clone()),
            Expr::Constant(term) => Build::Constant(term.clone()),
            Expr::Wildcard | Expr::Split(..) => unreachable!("a rule that builds a pattern is refused"),
            Expr::Call { function, parts, slot, .. } => {
                let inputs = self.handover(parts, 0);
                self.slots[*slot] = Path::subject(self.act(Action::Apply(*function, inputs), 0));
                Build::Read(self.slots[*slot].clone())
            }
            Expr::Operation(Builtin::Plug, parts) => {
                let action = Action::Plug(self.value(&parts[0]), self.value(&parts[1]));
                Build::Read(Path::subject(self.act(action, 0)))
            }
            Expr::Substitution(parts, sorting, slot) => {
                let paths = [0, 1, 2].map(|index| self.value(&parts[index]));
                self.slots[*slot] = Path::subject(self.act(Action::Substitute(Box::new((paths, *sorting))), 0));
                Build::Read(self.slots[*slot].clone())
            }
            Expr::Node { head, parts, origin: REDEX_SLOT } if parts.is_empty() => Build::Atom(*head),
            Expr::Node { head, parts, origin: REDEX_SLOT } if let [first, second] = &parts[..] => {
                Build::Pair(*head, Box::new([self.build(first), self.build(second)]))
            }
            Expr::Node { head, parts, origin } => Build::Node {
                head: *head,
                parts: parts.iter().map(|part| self.build(part)).collect(),
                origin: (*origin != REDEX_SLOT).then(|| self.slots[*origin].clone()),
            },
            Expr::Operation(..) | Expr::Application { .. } => {
                let operation = self.operation(expr);
                Build::Read(Path::subject(self.act(Action::Compute(operation), 0)))
            }
        }
    }

    /// Any other term is taken as the test that it is true.
    fn operation(&mut self, expr: &Expr) -> Operation {
        match (expr, expr.parts()) {
            (Expr::Operation(builtin, _), [first]) => Operation::Unary(*builtin, self.operand(first)),
            (Expr::Operation(builtin, _), [first, second]) if *builtin != Builtin::Plug => {
                Operation::Binary(*builtin, [first, second].map(|part| self.operand(part)))
            }
            (Expr::Operation(builtin, _), [first, second, third]) => {
                Operation::Ternary(*builtin, [first, second, third].map(|part| self.operand(part)))
            }
            (Expr::Application { meanings, .. }, parts) => {
                let mut operands: Vec<Operand> = parts.iter().map(|part| self.operand(part)).collect();
                let operator = operands.remove(parts.len() - 2);
                Operation::Supplied { operator, operands: operands.into(), meanings: meanings.clone() }
            }
            _ => Operation::Binary(Builtin::Equal, [self.operand(expr), Operand::Constant(Term::boolean(true))]),
        }
    }

    fn operand(&mut self, expr: &Expr) -> Operand {
        match expr {
            Expr::Constant(term) => Operand::Constant(term.clone()),
            _ => Operand::Read(self.value(expr)),
        }
    }

    fn value(&mut self, expr: &Expr) -> Path {
        let built = self.build(expr);
        self.stored(built)
    }

    fn stored(&mut self, built: Build) -> Path {
        if let Build::Read(path) = built { path } else { Path::subject(self.act(Action::Make(built), 0)) }
    }

    fn handover(&mut self, terms: &[Expr], subject: usize) -> Handover {
        let mut others: Vec<Build> = terms.iter().map(|term| self.build(term)).collect();
        let subject = if others.is_empty() { Build::Atom(Head::NIL) } else { others.remove(subject) };
        let source = |(index, term): (usize, &Build)| match term {
            Build::Read(path) if let Some((row, other)) = path.as_other() => {
                let start = other.checked_sub(index)?;
                (start + others.len() <= self.widths[row as usize]).then_some((row, start))
            }
            _ => None,
        };
        let sources: Vec<_> = others.iter().enumerate().map(source).collect();
        // If all but one are from one row, then one of the first two is.
        for (row, start) in sources.iter().take(2).flatten().copied().chain(others.is_empty().then_some((0, 0))) {
            let range = start..start + others.len();
            let odd: Vec<usize> = (0..others.len()).filter(|index| sources[*index] != Some((row, start))).collect();
            match odd[..] {
                [] => return Handover { subject, others: Others::Shared(row, range) },
                [odd] if others.len() <= FEW => {
                    return Handover { subject, others: Others::Patched(row, range, odd, others.remove(odd)) };
                }
                _ => {}
            }
        }
        Handover { subject, others: Others::Listed(others.into_iter().map(|term| self.stored(term)).collect()) }
    }

    fn claim(&mut self, Claim { judgement, inputs, outputs }: &Claim) {
        let inputs = self.handover(inputs, self.view.judgement(*judgement).subject);
        if let Build::Read(subject) = &inputs.subject {
            self.rule_out_hopeless(*judgement, subject);
        }
        let row = self.act(Action::Call(*judgement, inputs), outputs.len().saturating_sub(1));
        for (position, output) in outputs.iter().enumerate() {
            self.pattern(output, &Path::position(row, position, 0), Spot::of(self.view, *judgement, position, false));
        }
    }

    /// No rule steps a value, so the tree can tell the rule for a left operand from the rule for a right one.
    fn rule_out_hopeless(&mut self, judgement: JudgementId, subject: &Path) {
        // The tree goes first, so it cannot follow a path that only a test in an earlier premise makes safe.
        let is_reachable =
            self.stages.is_empty() && !self.checks.iter().any(|(check, _)| matches!(check, Check::Head(_)));
        if !(matches!(self.care, Care::Quick(_)) && is_reachable) {
            return;
        }
        let position = self.view.judgement(judgement).subject;
        let subjects = self.view.rules_for(judgement).map(|(_, rule)| &rule.conclusion.inputs[position]);
        let heads = subjects.fold(HeadSet::default(), |all, subject| all.union(subject.heads(&self.view.signature)));
        self.guards.push(HeadTest { path: subject.clone(), heads: Box::new(heads) });
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Equation { value, pattern, .. } => {
                let path = self.value(value);
                self.pattern(pattern, &path, Spot::Computed);
            }
            Condition::Test(test) => {
                let test = self.operation(test);
                self.check(Check::Holds(test), None);
            }
            Condition::Entry { map, key, value } => {
                let map = self.value(map);
                let threads = self.view.position(Role::Threads).map(|position| Path::position(0, position, 0));
                let is_step = self.rule.conclusion.judgement == JudgementId::STEP;
                let picks_thread = is_step && self.thread.is_none() && threads.as_ref() == Some(&map);
                let row = self.act(Action::Each(if picks_thread { Range::Threads } else { Range::Entries }, map), 1);
                self.thread = self.thread.or(picks_thread.then_some(row));
                self.pattern(key, &Path::position(row, 1, 0), Spot::Computed);
                self.pattern(value, &Path::subject(row), Spot::Computed);
            }
            Condition::Part { pattern, whole } => {
                let whole = self.value(whole);
                let row = self.act(Action::Each(Range::Parts, whole), 0);
                self.pattern(pattern, &Path::subject(row), Spot::Computed);
            }
        }
    }
}
