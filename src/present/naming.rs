//! Shortens lines as a textbook does, by naming their parts.
//!
//! A name stands for one term, or for one context, in every line that shares a [`Naming`]. So a line is true
//! however much of it is named. The work depends on the width of a line, and not on the size of its terms.

use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::Contexts;
use super::legend::{Entry, Legend};
use super::plainly::plainly;
use crate::limits::deep;
use crate::syntax::print::Line;
use crate::syntax::{Builtin, Segment, Shape, Signature, SortId, marker, typeset};
use crate::term::{Head, Key, Map, Place, Symbol, Term, Value};

/// A part is not worth a name unless it takes this many columns.
const SHORTEST: usize = 9;
/// About the columns of a name.
const NAME: usize = 2;
/// A way down with this many levels is a context, unless one name would do instead.
const LONG_WAY: usize = 3;
/// A way down with more levels than this is always a context.
const LONGEST_WAY: usize = 60;
/// What the step makes is named only in a line that is this many times too long.
const OVERFLOW: usize = 2;
const MOST_NAMES_A_LINE: usize = 40;
/// A larger part of a legend's entry has an entry of its own.
const LARGEST_ENTRY: usize = 20_000;
/// A store with more entries than this is given as a change to the one before it, where it is one.
const LARGEST_STORE: usize = 16;

/// A term in one slot of a line.
#[derive(Clone)]
pub struct Part {
    pub term: Term,
    pub sort: Option<SortId>,
    /// The arguments that lead to what must stay in sight.
    pub way: Option<Vec<usize>>,
    /// What to wrap that in.
    pub mark: Option<Head>,
    /// Whether it is what a step makes, of which only the pieces that were there before may be named.
    pub is_result: bool,
}

impl Part {
    pub fn plain(term: Term, sort: Option<SortId>) -> Part {
        Part { term, sort, way: None, mark: None, is_result: false }
    }
}

/// A store or the like that is always shown by a letter: this metavariable, if no other value has it.
pub fn lettered(metavariable: &str, value: &Term) -> Term {
    // Inside a map, the value adds nothing to the size of the terms around it.
    let held: Map = [(Key::Name(Symbol::new(metavariable)), value.clone())].into_iter().collect();
    Term::made(marker::LETTER, [Term::map(held)])
}

fn letter_of(term: &Term) -> Option<(Key, &Term)> {
    term.arguments().first().filter(|_| term.head() == marker::LETTER)?.as_map()?.iter().next()
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Term,
    Context,
}

#[derive(Default)]
pub struct Naming {
    /// A part with more nodes than this is always named.
    largest: usize,
    /// Whether every map that has entries is named.
    pub names_maps: bool,
    /// Whether a context is better than several names. It is not in a chain, where each line would need its own.
    pub likes_contexts: bool,
    /// What is never named: the redex, as far as its rule looks into it.
    pub kept: FxHashSet<Term>,
    /// The fingerprints of the pieces of the redex.
    old: FxHashSet<u64>,
    /// The names that other lines on the screen have, each with its meaning if it may be used for that here too.
    pub elsewhere: Vec<(String, Option<Term>)>,
    contexts: Contexts,
    chosen: FxHashMap<Term, Kind>,
    /// The subscripts that are settled beforehand, by stem.
    numbers: FxHashMap<String, FxHashMap<Term, usize>>,
    /// For a large store, the one that was numbered just before it.
    earlier: FxHashMap<Term, Term>,
    last_store: Option<Term>,
    names: FxHashMap<(String, Term), Term>,
    taken: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
    used: Vec<Entry>,
}

/// Writes a line, with each of its terms as the [`Pass`] shows it.
pub type Render<'r> = &'r dyn Fn(&mut Pass<'_>) -> Line;

impl Naming {
    pub fn new(largest: usize) -> Naming {
        Naming { largest, ..Naming::default() }
    }

    /// Notes the pieces of a term that is there before a step.
    pub fn remember(&mut self, term: &Term) {
        let mut pending = std::collections::VecDeque::from([term]);
        for _ in 0..4 * self.largest {
            let Some(piece) = pending.pop_front() else { break };
            self.old.insert(piece.fingerprint());
            pending.extend(piece.arguments());
        }
    }

    /// Gives a value the next subscript of its sort, from 0, unless it has one.
    #[expect(clippy::mutable_key_type, reason = "what a term remembers is no part of its hash")]
    pub fn number(&mut self, stem: &str, value: &Term) {
        let numbers = self.numbers.entry(stem.to_owned()).or_default();
        let next = numbers.len();
        if *numbers.entry(value.clone()).or_insert(next) == next
            && let Some(store) = value.as_map()
        {
            let before = self.last_store.replace(value.clone()).filter(|_| store.len() > LARGEST_STORE);
            self.earlier.extend(before.map(|before| (value.clone(), before)));
        }
    }

    /// Starts again with nothing chosen to be named.
    pub fn forget_choices(&mut self) {
        self.chosen.clear();
    }

    /// Keeps the choices, and starts again with an empty legend.
    pub fn forget_names(&mut self) {
        (self.names, self.taken, self.counts, self.used) = Default::default();
    }

    /// Chooses parts to name until `length` of the line is within `width`, or until none is left that may be named.
    /// The nodes of `pattern` are not among them.
    pub fn fit(
        &mut self,
        signature: &Signature,
        pattern: &[Term],
        width: usize,
        length: &dyn Fn(&Line) -> usize,
        render: Render<'_>,
    ) {
        for _ in 0..MOST_NAMES_A_LINE {
            let mut pass = Pass::new(self, signature, pattern, true);
            let line = render(&mut pass);
            let length = length(&line);
            if length <= width {
                return;
            }
            let (offers, excess) = (pass.offers, (length - width) * line.width() / length);
            let allowed = || offers.iter().filter(|offer| !offer.is_new || length > OVERFLOW * width);
            let of = |kind| allowed().filter(move |offer| offer.kind == kind);
            let enough = of(Kind::Term).filter(|offer| offer.saving >= excess).min_by_key(|offer| offer.saving);
            let long_way = of(Kind::Context).filter(|offer| self.likes_contexts && offer.depth >= LONG_WAY);
            let best = enough
                .or(long_way.max_by_key(|offer| offer.saving))
                .or(of(Kind::Term).max_by_key(|offer| offer.saving))
                .or(of(Kind::Context).max_by_key(|offer| offer.saving));
            let Some(best) = best else { return };
            self.chosen.insert(best.term.clone(), best.kind);
        }
    }

    /// The line with the names that are chosen, which go into the legend.
    pub fn show(&mut self, signature: &Signature, pattern: &[Term], render: Render<'_>) -> Line {
        render(&mut Pass::new(self, signature, pattern, false))
    }

    /// What each name that has been shown stands for, and each name in those, up to `most` of them.
    /// The letters for values that are `known` are left out.
    pub fn legend(&mut self, signature: &Signature, most: usize, known: &dyn Fn(&Term) -> bool) -> Legend {
        let mut next = 0;
        let (largest, mut entries) = (std::mem::replace(&mut self.largest, LARGEST_ENTRY), Vec::new());
        while let Some(mut entry) = self.used.get(next).filter(|_| entries.len() < most).cloned() {
            next += 1;
            if entry.is_letter && known(&entry.value) {
                continue;
            }
            // Only a legend that is whole can refer to further entries without end.
            let is_whole = most == usize::MAX;
            if let Some(change) = self.as_change(&entry.value).filter(|_| is_whole) {
                entry.shown = Pass::new(self, signature, &[], false).term(&change, entry.sort).0;
            } else if is_whole || entry.value.size() <= LARGEST_ENTRY {
                entry.shown = Pass::new(self, signature, &[], false).opened(&entry.value, entry.sort).0;
            }
            entries.push(entry);
        }
        self.largest = largest;
        Legend::new(entries)
    }

    /// Those that have been shown here or elsewhere, each with its meaning if it has one.
    pub fn names_in_use(&self) -> Vec<(String, Option<Term>)> {
        let own = self.used.iter().map(|entry| (entry.name.clone(), Some(entry.value.clone())));
        own.chain(self.elsewhere.iter().cloned()).collect()
    }

    /// `m₄[x ↦ 3]`, if that is what a store is.
    fn as_change(&self, store: &Term) -> Option<Term> {
        let (before, map) = (self.earlier.get(store)?, store.as_map()?);
        let (key, value) = map.last_changed().and_then(|key| Some((key, map.get(key)?.clone())))?;
        let is_it = before.as_map()?.with(key, value.clone()).fingerprint() == map.fingerprint();
        is_it.then(|| Term::made(Builtin::Update.head(), [before.clone(), key.term(), value]))
    }

    /// `letter` is the metavariable that the name should be if it can.
    fn name(&mut self, stem: &str, letter: Option<&str>, value: &Term, sort: Option<SortId>) -> Term {
        let key = (stem.to_owned(), value.clone());
        if let Some(name) = self.names.get(&key) {
            return name.clone();
        }
        let numbers = self.numbers.get(stem);
        let settled = numbers.and_then(|numbers| numbers.get(value)).map(|number| format!("{stem}{number}"));
        let known = self
            .elsewhere
            .iter()
            .find(|(name, meaning)| name.starts_with(&typeset(stem)) && meaning.as_ref() == Some(value));
        let is_free = |text: &String| letter.is_some() || self.elsewhere.iter().all(|(name, _)| name != text);
        let own = settled.or(letter.map(str::to_owned)).map(|text| typeset(&text));
        let mut text = own.or(known.map(|(name, _)| name.clone()));
        let count = self.counts.entry(stem.to_owned()).or_insert(numbers.map_or(1, |numbers| numbers.len()));
        while text.as_ref().is_none_or(|text| self.taken.contains(text)) {
            text = Some(typeset(&format!("{stem}{count}"))).filter(is_free);
            *count += 1;
        }
        let text = text.unwrap_or_default();
        let name = marker::meta(&text);
        let (value, is_letter) = (value.clone(), letter.is_some());
        self.used.push(Entry { name: text.clone(), shown: value.clone(), value, sort, is_letter });
        self.taken.insert(text);
        self.names.insert(key, name.clone());
        name
    }
}

/// A part that could be named, with the columns that would save.
struct Offer {
    term: Term,
    kind: Kind,
    saving: usize,
    /// That of a context's hole.
    depth: usize,
    is_new: bool,
}

/// One writing of one line.
pub struct Pass<'a> {
    naming: &'a mut Naming,
    signature: &'a Signature,
    pattern: &'a [Term],
    /// A trial only measures, and gives out no names.
    is_trial: bool,
    is_in_result: bool,
    offers: Vec<Offer>,
    offered: FxHashMap<Term, usize>,
}

/// A term as it is shown, and about how many columns it takes.
type Shown = (Term, usize);

impl<'a> Pass<'a> {
    fn new(naming: &'a mut Naming, signature: &'a Signature, pattern: &'a [Term], is_trial: bool) -> Self {
        let (offers, offered) = Default::default();
        Pass { naming, signature, pattern, is_trial, is_in_result: false, offers, offered }
    }

    pub fn part(&mut self, part: &Part) -> Term {
        let shown = match &part.way {
            None => {
                self.is_in_result = part.is_result;
                self.term(&part.term, part.sort).0
            }
            Some(way) => {
                let (core, sort) = way.iter().fold((&part.term, part.sort), |(node, sort), index| {
                    (node.argument(*index), self.signature.position_of(node, *index, sort))
                });
                let context = self.naming.contexts.around(&part.term, way);
                if way.len() > LONGEST_WAY {
                    self.naming.chosen.insert(context.clone(), Kind::Context);
                }
                self.is_in_result = part.is_result;
                let is_carried_over = part.is_result && self.naming.old.contains(&core.fingerprint());
                let is_opened = !is_carried_over && !core.arguments().is_empty() && core.head() != marker::LETTER;
                let (core, _) = if is_opened { self.opened(core, sort) } else { self.term(core, sort) };
                self.is_in_result = false;
                let core = part.mark.map_or(core.clone(), |mark| Term::made(mark, [core]));
                self.around(&context, part.sort, way, &core).0
            }
        };
        plainly(self.signature, &shown)
    }

    /// The columns are those of the context alone.
    fn around(&mut self, context: &Term, sort: Option<SortId>, way: &[usize], core: &Term) -> Shown {
        let Some((taken, rest)) = way.split_first() else { return (core.clone(), 0) };
        if self.naming.chosen.contains_key(context) {
            return (self.plugged(context, sort, core.clone()), NAME + 2);
        }
        let shown = self.rebuilt(context, sort, |pass, index, argument, sort| match index == *taken {
            true => pass.around(argument, sort, rest, core),
            false => pass.term(argument, sort),
        });
        if !rest.is_empty() && context.head() != Head::MAP {
            self.offer(context, way.len(), shown.1.saturating_sub(2));
        }
        shown
    }

    fn plugged(&mut self, context: &Term, sort: Option<SortId>, core: Term) -> Term {
        let stem = ["E", "C", "X"].into_iter().find(|stem| self.signature.sort_of(stem).is_none()).unwrap_or("Ctx");
        Term::made(Builtin::Plug.head(), [self.name(stem, None, context, sort), core])
    }

    fn name(&mut self, stem: &str, letter: Option<&str>, value: &Term, sort: Option<SortId>) -> Term {
        match self.is_trial {
            true => marker::meta(&typeset(&letter.map_or(format!("{stem}1"), str::to_owned))),
            false => self.naming.name(stem, letter, value, sort),
        }
    }

    fn term(&mut self, term: &Term, position: Option<SortId>) -> Shown {
        let signature = self.signature;
        let stem = |sort: Option<SortId>| sort.map_or("t", |sort| &signature.sort(sort).stem);
        if let Some((metavariable, value)) = letter_of(term) {
            let metavariable = metavariable.to_string();
            let sort = signature.sort_of(&metavariable);
            return (self.name(stem(sort), Some(&metavariable), value, sort), NAME);
        }
        if let Some(alias) = term.alias().filter(|_| matches!(term.value(), Value::Node)) {
            return (marker::meta(alias.text()), alias.text().len());
        }
        let chosen = self.naming.chosen.get(term).copied();
        if chosen == Some(Kind::Context) {
            return (self.plugged(term, position, Term::atom(marker::HOLE, Place::NOWHERE)), NAME + 3);
        }
        let is_operation =
            Builtin::of_head(term.head()).is_some() || matches!(term.head(), marker::COMPUTED | marker::QUOTED);
        let is_opened_map = term.head() == Head::MAP && term.as_map().is_none();
        let may_be_named =
            !(is_operation || is_opened_map || self.pattern.contains(term) || self.naming.kept.contains(term));
        if chosen.is_some() || may_be_named && self.is_bulky(term) {
            if !self.is_trial && term.as_map().is_none() {
                self.naming.chosen.insert(term.clone(), Kind::Term);
            }
            let sort = self.sort_of(term, position);
            return (self.name(stem(sort), None, term, sort), NAME);
        }
        let shown = self.opened(term, position);
        if may_be_named {
            self.offer(term, 0, shown.1);
        }
        shown
    }

    fn is_bulky(&self, term: &Term) -> bool {
        let largest = self.naming.largest;
        match term.value() {
            Value::Map(map) if term.head() == Head::MAP && !map.is_empty() && self.naming.names_maps => true,
            Value::Map(map) => map.len() > largest / 2 || map.iter().any(|(_, value)| value.size() > largest),
            Value::Big(number) => number.decimal().len() > largest,
            Value::Text(text) => text.len() > largest,
            _ => term.size() > largest,
        }
    }

    fn opened(&mut self, term: &Term, sort: Option<SortId>) -> Shown {
        match term.value() {
            Value::Node => self.rebuilt(term, sort, |pass, _, argument, sort| pass.term(argument, sort)),
            Value::Map(map) => {
                // A map inside a map is named, or closures that share an environment would each spell it out.
                let outer = std::mem::replace(&mut self.naming.names_maps, true);
                let shown: Vec<_> = map.iter().map(|(key, value)| (key, deep(|| self.term(value, None)))).collect();
                self.naming.names_maps = outer;
                let columns = shown.iter().map(|(_, (_, columns))| columns + 6).sum();
                let map = shown.into_iter().map(|(key, (value, _))| (key, value)).collect();
                (if term.head() == Head::ARRAY { Term::array_of(map) } else { Term::map(map) }, columns)
            }
            Value::Name(name) => (term.clone(), name.text().len().min(SHORTEST - 1)),
            Value::Text(text) => (term.clone(), text.len()),
            Value::Big(number) => (term.clone(), number.decimal().len()),
            _ => (term.clone(), 2),
        }
    }

    fn rebuilt(
        &mut self,
        node: &Term,
        sort: Option<SortId>,
        mut show: impl FnMut(&mut Self, usize, &Term, Option<SortId>) -> Shown,
    ) -> Shown {
        let own = |segment: &Segment| match segment {
            Segment::Keyword(text) | Segment::Symbol(text) | Segment::Arrow(text) => text.chars().count(),
            Segment::Break(_) => 1,
            Segment::Slot(_) => 0,
        };
        let mut columns = self.signature.constructor(node.head()).template.0.iter().map(own).sum::<usize>().max(1);
        if node.arguments().is_empty() {
            return (node.clone(), columns.min(SHORTEST - 1));
        }
        let mut arguments = Vec::new();
        for (index, argument) in node.arguments().iter().enumerate() {
            let sort = self.signature.position_of(node, index, sort);
            let shown = deep(|| show(self, index, argument, sort));
            arguments.push(shown.0);
            columns += shown.1;
        }
        (Term::made(node.head(), arguments), columns)
    }

    fn offer(&mut self, term: &Term, depth: usize, columns: usize) {
        if !self.is_trial || columns < SHORTEST {
            return;
        }
        let index = *self.offered.entry(term.clone()).or_insert(self.offers.len());
        if index == self.offers.len() {
            let is_new = self.is_in_result && !self.naming.old.contains(&term.fingerprint());
            let kind = if depth > 0 { Kind::Context } else { Kind::Term };
            self.offers.push(Offer { term: term.clone(), kind, depth, saving: 0, is_new });
        }
        self.offers[index].saving += columns - NAME;
    }

    fn sort_of(&self, term: &Term, position: Option<SortId>) -> Option<SortId> {
        let signature = self.signature;
        let is_collection = |sort: &SortId| {
            !matches!(signature.sort(*sort).shape, Shape::Plain) && signature.sort(*sort).heads.contains(term.head())
        };
        let first = || signature.sorts().map(|(sort, _)| sort).find(|sort| signature.is_member(term, *sort));
        signature.constructor(term.head()).sort.or(position.filter(is_collection)).or_else(first).or(position)
    }
}
