//! Makes one term small enough to show by itself: the part in focus is marked, and far-off parts become `…`.
//!
//! The work depends on the detail asked for, and not on the size of the term.

use crate::limits::{deep, grouped};
use crate::syntax::marker;
use crate::syntax::print::{Line, quoted};
use crate::term::{Head, Key, Map, Place, Term, Value};

/// About how many nodes of a term to keep.
#[derive(Clone, Copy)]
pub struct Detail {
    nodes: usize,
}

/// How many nodes are looked at in search of a part.
const SEARCH: usize = 50_000;

/// The most nodes in an argument that counts as small, such as `x + 1`.
const SMALL: usize = 4;

impl Detail {
    pub fn new(nodes: usize) -> Detail {
        Detail { nodes }
    }

    /// The most detailed line that fits in `width`, or else the least detailed.
    pub fn fit(width: usize, render: impl Fn(Detail) -> Line) -> Line {
        let mut nodes = width.max(1);
        loop {
            let line = render(Detail::new(nodes));
            if line.width() <= width || nodes == 0 {
                return line;
            }
            nodes = (nodes * 4 / 5).min(nodes * 2 * width / line.width());
        }
    }

    pub fn fold(self, term: &Term) -> Term {
        self.within(term, self.nodes)
    }

    /// Folds `term`, but keeps the part that `way` leads to, and the way down to it as far out as the detail allows.
    pub fn around(self, term: &Term, way: &[usize], mark: Option<Head>) -> Term {
        let (mut path, mut focus) = (Vec::new(), term);
        for index in way {
            path.push((focus, *index));
            focus = focus.argument(*index);
        }
        path.reverse();
        let own = self.nodes.max(3) * if path.is_empty() { 3 } else { 2 } / 3;
        let kept = self.within(focus, own.max(focus.arguments().len() + 1));
        let bare = || Term::made(focus.head(), focus.arguments().iter().map(|_| marker::DOTS));
        let kept = if kept == marker::DOTS { bare() } else { kept };
        let mut left = self.nodes.saturating_sub(kept.size());
        let mut shown = mark.map_or(kept.clone(), |mark| Term::made(mark, [kept]));
        // The frames themselves are paid for first, so that near siblings do not crowd them out. The
        // outermost is always kept, since it says what kind of term this is.
        let mut inner = (self.nodes / 2).min(path.len());
        while inner + 1 < path.len() && inner > 0 && path[inner - 1].0.head() == Head::CONS {
            inner -= 1;
        }
        left = left.saturating_sub(inner);
        for frame in &path[..inner] {
            shown = self.framed(*frame, shown, &mut left);
        }
        match path[inner..] {
            [] => shown,
            [outermost] => self.framed(outermost, shown, &mut 0),
            [.., outermost] => self.framed(outermost, Term::made(marker::FOLD, [shown]), &mut 0),
        }
    }

    /// Folds a context, but keeps its hole.
    pub fn around_hole(self, context: &Term, mark: Option<Head>) -> Term {
        let way = way_to(context, &Term::atom(marker::HOLE, Place::NOWHERE));
        way.map_or_else(|| self.fold(context), |way| self.around(context, &way, mark))
    }

    /// `parent` with `shown` for one argument, and the others folded to the nodes that are `left`.
    fn framed(self, (parent, taken): (&Term, usize), shown: Term, left: &mut usize) -> Term {
        let mut arguments: Vec<Term> = Vec::new();
        for (index, argument) in parent.arguments().iter().enumerate() {
            arguments.push(if index == taken { shown.clone() } else { self.within(argument, *left) });
            *left = left.saturating_sub(if index == taken { 0 } else { arguments[index].size() });
        }
        Term::made(parent.head(), arguments)
    }

    fn within(self, term: &Term, nodes: usize) -> Term {
        let characters = (self.nodes * 2).max(12);
        match term.value() {
            Value::Node if let Some(name) = term.alias() => marker::meta(name.text()),
            Value::Big(number) if number.decimal().len() > characters + 16 => {
                let digits = number.decimal();
                let count = grouped(digits.trim_start_matches('-').len() as u64);
                marker::abridged(format!("{}…({count} digits)", &digits[..characters.min(40) / 2]))
            }
            Value::Text(text) if text.chars().nth(characters + 1).is_some() => {
                // It is left open, or it would read as another string.
                let mut start = quoted(&text.chars().take(characters).collect::<String>());
                start.pop();
                marker::abridged(start + "…")
            }
            Value::Map(map) => self.map(term.head(), map, nodes),
            Value::Node if term.head() == Head::CONS => self.list(term, nodes),
            Value::Node if matches!(term.head(), marker::REDEX | marker::CHANGED | marker::BOUND) => {
                Term::made(term.head(), [self.within(&term.arguments()[0], nodes.max(4))])
            }
            Value::Node => deep(|| self.node(term, nodes)),
            _ => term.clone(),
        }
    }

    /// Small arguments are kept first, and then the others from the left, for as long as the nodes last.
    fn node(self, term: &Term, nodes: usize) -> Term {
        let arguments = term.arguments();
        let Some(mut left) = nodes.checked_sub(1 + arguments.len()).or((term.size() == 2).then_some(0)) else {
            return marker::DOTS;
        };
        let mut shares = vec![0; arguments.len()];
        let mut order: Vec<usize> = (0..arguments.len()).collect();
        order.sort_by_key(|index| weight(&arguments[*index]).min(SMALL + 1));
        for index in order {
            let taken = (weight(&arguments[index]) - 1).min(left);
            (shares[index], left) = (taken + 1, left - taken);
        }
        // What is left over goes to the maps inside, which a term's size leaves out.
        let kept: Vec<Term> = arguments
            .iter()
            .zip(shares)
            .map(|(argument, share)| self.within(argument, share + left / arguments.len()))
            .collect();
        if kept.iter().all(|argument| *argument == marker::DOTS) && nodes < self.nodes {
            marker::DOTS
        } else {
            Term::made(term.head(), kept)
        }
    }

    /// Items share the detail, and a metavariable that ends the list is kept.
    fn list(self, list: &Term, nodes: usize) -> Term {
        let shown = (nodes / 2).max(4);
        let count = list.items().take(shown).count();
        let (mut items, mut rest, mut left) = (Vec::new(), list, nodes);
        while let Some((item, after)) = rest.uncons().filter(|_| items.len() < shown) {
            let share = left.saturating_sub(count - items.len() - 1);
            let kept = self.within(item, if weight(item) <= share { share } else { (share * 2 / 3).max(share.min(4)) });
            left = left.saturating_sub(kept.size());
            items.push(kept);
            rest = after;
        }
        Term::prepend(items, if rest.head() == Head::CONS { marker::DOTS } else { self.within(rest, left.max(8)) })
    }

    /// Keeps the entries next to the one that changed last.
    fn map(self, head: Head, map: &Map, nodes: usize) -> Term {
        let room = if head == Head::ARRAY { nodes.max(3) } else { nodes / 2 };
        let from = map.last_changed().filter(|_| map.len() > room && head == Head::MAP);
        let from = from.map(|key| map.range(..key).rev().take(room / 2).last().map_or(key, |(key, _)| key));
        let mut entries = map.range(from.unwrap_or(Key::Int(i64::MIN))..);
        let mut kept: Vec<Term> = Vec::new();
        if room > 0 && from.is_some_and(|key| map.range(..key).next().is_some()) {
            kept.extend([marker::DOTS, marker::DOTS]);
        }
        let share = nodes / map.len().clamp(1, room.max(1));
        kept.extend(entries.by_ref().take(room).flat_map(|(key, value)| [key.term(), self.within(value, share)]));
        if entries.next().is_some() || room == 0 && !map.is_empty() {
            kept.extend([marker::DOTS, marker::DOTS]);
        }
        Term::made(head, kept)
    }
}

fn weight(term: &Term) -> usize {
    let entries = |map: &Map| {
        map.iter().take(8).map(|(_, value)| value.size() - 1).fold(1 + 2 * map.len(), usize::saturating_add)
    };
    if term.alias().is_some() { 1 } else { term.as_map().map_or(term.size(), entries) }
}

/// The part that some arguments lead to.
pub fn at<'t>(term: &'t Term, way: &[usize]) -> Option<&'t Term> {
    way.iter().try_fold(term, |term, index| term.arguments().get(*index))
}

/// The arguments that lead to the first occurrence of `target`.
pub fn way_to(term: &Term, target: &Term) -> Option<Vec<usize>> {
    let mut way = Vec::new();
    find(term, target, &mut way, &mut { SEARCH }).then(|| way.into_iter().rev().collect())
}

/// Finds the first occurrence of `target`, and gives the way back out.
fn find(term: &Term, target: &Term, way: &mut Vec<usize>, budget: &mut usize) -> bool {
    if term.place() == target.place() && term.fingerprint() == target.fingerprint() {
        return true;
    }
    *budget = budget.saturating_sub(1);
    if *budget == 0 || term.size() <= target.size() && term.size() < u32::MAX as usize {
        return false;
    }
    let taken = deep(|| term.arguments().iter().position(|argument| find(argument, target, way, budget)));
    way.extend(taken);
    taken.is_some()
}
