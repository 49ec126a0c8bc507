//! A second opinion on what rules mean: every derivation, found in the most obvious way.
//!
//! It shares nothing with the engine but terms and the checked rules, and knows the operations of `while` and `imp`.

use std::rc::Rc;

use crate::rules::{Condition, Expr, JudgementId, REDEX_SLOT, Requirement, Rule, RuleId, View};
use crate::syntax::{Builtin, Shape, SortId};
use crate::term::{Head, Key, Place, Term, Value};

pub struct Tree {
    pub rule: RuleId,
    pub inputs: Vec<Term>,
    pub outputs: Vec<Term>,
    /// The redex's.
    pub place: Place,
    /// The key that its first range over a map took.
    pub key: Option<i64>,
    pub premises: Vec<Rc<Tree>>,
}

/// A rule, part of the way through its premises.
#[derive(Clone)]
struct Partial {
    slots: Vec<Term>,
    key: Option<i64>,
    premises: Vec<Rc<Tree>>,
}

struct Naive<'v> {
    view: &'v View,
    /// None once it has given up.
    fuel: std::cell::Cell<Option<u32>>,
}

/// In the order of the rules. None if that is too much work, or if a number does not fit in a word.
pub fn derivations(view: &View, judgement: JudgementId, inputs: &[Term]) -> Option<Vec<Rc<Tree>>> {
    let naive = Naive { view, fuel: Some(20_000).into() };
    let trees = naive.derive(judgement, inputs, 0);
    naive.fuel.get().map(|_| trees)
}

impl Tree {
    /// Every instance with its depth, root first.
    pub fn nodes(&self, depth: usize) -> Vec<(usize, &Tree)> {
        [(depth, self)].into_iter().chain(self.premises.iter().flat_map(|premise| premise.nodes(depth + 1))).collect()
    }

    /// The deepest instance of a step judgement that is not quiet. Of several, it is the last.
    pub fn axiom(&self, view: &View) -> &Tree {
        let works = |rule: &Rule| view.judgement(rule.conclusion.judgement).is_step() && !rule.tags.quiet;
        let working = self.nodes(0).into_iter().filter(|(_, node)| works(view.rule(node.rule)));
        working.max_by_key(|(depth, _)| *depth).map_or(self, |(_, node)| node)
    }
}

impl Naive<'_> {
    fn give_up<T>(&self) -> Option<T> {
        self.fuel.set(None);
        None
    }

    fn derive(&self, judgement: JudgementId, inputs: &[Term], depth: u32) -> Vec<Rc<Tree>> {
        let (redex, mut trees) = (inputs[self.view.judgement(judgement).subject].top(), Vec::new());
        for (id, rule) in self.view.rules_for(judgement) {
            let start = Partial { slots: vec![redex.clone(); rule.metavariables.len()], key: None, premises: vec![] };
            let mut ways = Vec::from_iter(self.fit(start, &rule.conclusion.inputs, inputs));
            for premise in &rule.premises {
                ways = ways.iter().flat_map(|way| self.meet(way, &premise.requirement, depth)).flatten().collect();
            }
            for Partial { slots, key, premises } in ways {
                self.fuel.set(self.fuel.get().and_then(|fuel| fuel.checked_sub(1)));
                if let Some(outputs) = self.values(&rule.conclusion.outputs, &slots) {
                    let (inputs, place) = (inputs.to_vec(), redex.place());
                    trees.push(Rc::new(Tree { rule: id, inputs, outputs, place, key, premises }));
                }
            }
        }
        trees
    }

    /// Each way in which one more premise holds.
    fn meet(&self, way: &Partial, requirement: &Requirement, depth: u32) -> Option<Vec<Partial>> {
        self.fuel.set(self.fuel.get()?.checked_sub(1).filter(|_| depth < 150));
        let value = |expr| self.value(expr, &way.slots);
        let fit = |pattern, term| self.fit(way.clone(), [pattern], [&term]);
        Some(match requirement {
            Requirement::Claim(claim) => {
                let trees = self.derive(claim.judgement, &self.values(&claim.inputs, &way.slots)?, depth + 1);
                let with = |tree: &Rc<Tree>| {
                    let mut way = self.fit(way.clone(), &claim.outputs, &tree.outputs)?;
                    way.premises.push(tree.clone());
                    Some(way)
                };
                trees.iter().filter_map(with).collect()
            }
            Requirement::Condition(Condition::Test(test)) => {
                vec![(value(test)?.head() == Head::TRUE).then(|| way.clone())?]
            }
            Requirement::Condition(Condition::Equation { value: known, pattern, .. }) => {
                vec![fit(pattern, value(known)?)?]
            }
            Requirement::Condition(Condition::Entry { map, key, value: held }) => {
                let with = |(found, term): (Key, &Term)| {
                    let way = Partial { key: way.key.or(found.term().as_int()), ..way.clone() };
                    self.fit(way, [key, held], [&found.term(), term])
                };
                value(map)?.as_map()?.iter().filter_map(with).collect()
            }
            other => panic!("the naive interpreter does not know {other:?}"),
        })
    }

    fn fit<'a>(
        &self,
        mut way: Partial,
        patterns: impl IntoIterator<Item = &'a Expr>,
        terms: impl IntoIterator<Item = &'a Term>,
    ) -> Option<Partial> {
        patterns
            .into_iter()
            .zip(terms)
            .all(|(pattern, term)| self.matches(pattern, term, &mut way.slots))
            .then_some(way)
    }

    fn matches(&self, pattern: &Expr, term: &Term, slots: &mut [Term]) -> bool {
        match pattern {
            Expr::Wildcard => true,
            Expr::Bind { slot, sort, .. } => {
                slots[*slot] = term.clone();
                self.is_of(term, *sort)
            }
            Expr::Node { head, parts, origin } => {
                if *origin != REDEX_SLOT {
                    slots[*origin] = term.clone();
                }
                term.head() == *head
                    && parts.iter().zip(term.arguments()).all(|(part, argument)| self.matches(part, argument, slots))
            }
            _ => self.value(pattern, slots).is_some_and(|value| value == *term),
        }
    }

    fn is_of(&self, term: &Term, sort: SortId) -> bool {
        let signature = &self.view.signature;
        let holds_it = |inner| match (&signature.sort(inner).shape, term.as_map()) {
            (Shape::Sequence(list), None) => term.items().all(|item| self.is_of(item, list.item)),
            (Shape::Map { key, value, .. }, Some(map)) => {
                map.iter().all(|(known, held)| self.is_of(&known.term(), *key) && self.is_of(held, *value))
            }
            _ => false,
        };
        signature.sort(sort).heads.contains(term.head())
            && (!matches!(term.head(), Head::CONS | Head::MAP)
                || signature.sort(sort).included.iter().copied().any(holds_it))
    }

    fn values(&self, exprs: &[Expr], slots: &[Term]) -> Option<Vec<Term>> {
        exprs.iter().map(|expr| self.value(expr, slots)).collect()
    }

    fn value(&self, expr: &Expr, slots: &[Term]) -> Option<Term> {
        let (place, mut parts) = (slots[REDEX_SLOT].place(), self.values(expr.parts(), slots)?);
        Some(match expr {
            Expr::Bound(slot) => slots[*slot].clone(),
            Expr::Constant(term) => term.clone().at(place),
            Expr::Node { head, origin, .. } => Term::node(*head, slots[*origin].place(), parts),
            Expr::Operation(builtin, _) => self.operate(*builtin, &parts)?.at(place),
            Expr::Application { meanings, .. } => {
                let operator = parts.remove(parts.len() - 2);
                self.operate((*meanings.get(operator.head().index())?)?, &parts)?.at(place)
            }
            other => panic!("the naive interpreter does not know {other:?}"),
        })
    }

    fn operate(&self, builtin: Builtin, operands: &[Term]) -> Option<Term> {
        use Builtin::*;
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        let word = |term: &Term| term.as_int().or_else(|| (term.head() == Head::INTEGER).then(|| self.give_up())?);
        let words = || word(first).zip(word(last));
        let number = |value: Option<i64>| value.map(Term::int).or_else(|| self.give_up());
        let keys = || Some(first.as_map()?.iter().filter_map(|(key, _)| key.term().as_int()).collect::<Vec<_>>());
        let joined = |front: &Term, back: &Term| Term::list(front.items().chain(back.items()).cloned().collect());
        Some(match builtin {
            Add => number(words().map(|(left, right)| left.checked_add(right))?)?,
            Subtract => number(words().map(|(left, right)| left.checked_sub(right))?)?,
            Multiply => number(words().map(|(left, right)| left.checked_mul(right))?)?,
            Quotient => Term::int(word(first)?.checked_div(word(last)?)?),
            Remainder => Term::int(word(first)?.checked_rem(word(last)?)?),
            Negate => number(word(first)?.checked_neg())?,
            Less => Term::boolean(word(first)? < word(last)?),
            AtMost => Term::boolean(word(first)? <= word(last)?),
            Greater => Term::boolean(word(first)? > word(last)?),
            AtLeast => Term::boolean(word(first)? >= word(last)?),
            Equal | Unequal => Term::boolean((first == last) == (builtin == Equal)),
            Not => Term::boolean(first.head() == Head::FALSE),
            In | NotIn => Term::boolean(last.as_map()?.get(Key::of(first)?).is_some() == (builtin == In)),
            Lookup => first.as_map()?.get(Key::of(last)?)?.clone(),
            Update => Term::map(first.as_map()?.with(Key::of(&operands[1])?, last.clone())),
            Remove => Term::map(first.as_map()?.without(Key::of(last)?)),
            Size => Term::int(first.as_map().map_or(first.items().count(), |map| map.len()) as i64),
            Fresh => Term::int(keys().and_then(|keys| (0..).find(|number| !keys.contains(number)))?),
            Builtin::Next => Term::int(keys()?.iter().max().map_or(0, |greatest| greatest + 1)),
            Locate => Term::location(first.as_int()?),
            Join if let (Value::Text(front), Value::Text(back)) = (first.value(), last.value()) => {
                Term::text([front, back].concat())
            }
            Join => joined(first, last),
            Append => joined(last, first),
            Collect => {
                let (dead, live) = (entries_in(&operands[1]), entries_in(last));
                let freed = dead.iter().filter(|entry| !live.contains(entry)).filter_map(|(_, held)| Key::of(held));
                Term::map(freed.fold(first.as_map()?.clone(), |store, location| store.without(location)))
            }
            other => panic!("the naive interpreter does not know {other:?}"),
        })
    }
}

/// Those of every map in a term, however deep.
fn entries_in(term: &Term) -> Vec<(Key, &Term)> {
    let own: Vec<_> = term.as_map().into_iter().flat_map(|map| map.iter()).collect();
    let inner = own.iter().map(|(_, held)| *held).chain(term.arguments()).flat_map(entries_in);
    inner.chain(own.iter().copied()).collect()
}
