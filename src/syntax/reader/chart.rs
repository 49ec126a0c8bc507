//! Earley's algorithm. Levels are applied as it predicts, or a chain of operators would take cubic time, and a chain
//! that nests to the right is completed in one move, as Leo showed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::grammar::Grammar;
use super::production::{Action, Opening, Part, Production, Reading, Yields};
use super::scan::{Candidate, Kind, Scanned};
use super::vocabulary::TerminalId;
use crate::limits::deep;
use crate::syntax::precedence::CLOSED;

pub type ItemId = u32;
const NONE: u32 = u32::MAX;

/// What stood for the part of a production before the dot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Child {
    /// The dot is at the start.
    None,
    /// With the cost of its spelling.
    Token(u8),
    EmptyList,
    Item(ItemId),
    /// The top of a chain of completions whose items have not been made. It is an index among the jumps.
    Jump(u32),
}

/// One way of reaching an item.
#[derive(Clone, Copy)]
pub struct Link {
    pub previous: ItemId,
    pub child: Child,
    /// The next of the item's other links.
    next: u32,
}

#[derive(Clone, Copy)]
pub struct Item {
    pub production: u32,
    pub dot: u16,
    reach: u8,
    /// Counted in atoms, which are the words and symbols that `scan` cuts a text into.
    pub origin: u32,
    pub end: u32,
    link: Link,
}

/// The one item that waits for some completion, which in turn completes it.
#[derive(Clone, Copy)]
struct Chain {
    waiter: ItemId,
    /// The reach that it then has.
    reach: u8,
    next: u32,
    top: u32,
}

pub struct Chart<'c> {
    pub grammar: &'c Grammar<'c>,
    pub scanned: &'c Scanned,
    pub items: Vec<Item>,
    other_links: Vec<Link>,
    /// For each position in the text, the first item there.
    starts: Vec<ItemId>,
    /// How far it has got.
    pub position: usize,
    /// The productions that have no token which the text lacks; and by class, those of them that fit it.
    enabled: Vec<u32>,
    fitting: Vec<Option<Vec<u32>>>,
    /// By slot and by production, the position after the one at which it was last predicted.
    predicted: [Vec<u32>; 2],
    current: FxHashMap<(u32, u16, u8, u32), ItemId>,
    chains: Vec<Chain>,
    chain_for: FxHashMap<(u32, u32, u8), u32>,
    /// Each jump, with the completed item that it starts from.
    jumps: Vec<(u32, ItemId)>,
    /// The productions, with their dots, that could have gone on here with a token that is not here.
    pub unmet: Vec<(u32, u16)>,
    work_left: usize,
}

pub enum Parsed {
    Whole(ItemId),
    Stopped,
    /// There are too many readings to go through.
    Swamped,
}

impl<'c> Chart<'c> {
    /// With `is_frugal`, it never tries a production that has a token which the text lacks.
    pub fn new(grammar: &'c Grammar<'c>, scanned: &'c Scanned, is_frugal: bool) -> Self {
        let is_possible = |part: &Part| !matches!(part, Part::Token(token) if is_frugal && !scanned.is_present[*token]);
        let enabled =
            (0..).zip(&grammar.productions).filter(|(_, production)| production.parts.iter().all(is_possible));
        Chart {
            grammar,
            scanned,
            items: Vec::new(),
            other_links: Vec::new(),
            starts: vec![0],
            position: 0,
            enabled: enabled
                .filter(|(_, production)| !matches!(production.yields, Yields::Nothing))
                .map(|(id, _)| id)
                .collect(),
            fitting: vec![None; grammar.classes.len()],
            predicted: [vec![0; grammar.slots.len()], vec![0; grammar.productions.len()]],
            current: FxHashMap::default(),
            chains: Vec::new(),
            chain_for: FxHashMap::default(),
            jumps: Vec::new(),
            unmet: Vec::new(),
            work_left: 20_000_000 + 400 * scanned.atoms.len(),
        }
    }

    pub fn production(&self, item: ItemId) -> &'c Production {
        &self.grammar.productions[self.items[item as usize].production as usize]
    }

    pub fn next_part(&self, item: ItemId) -> Option<Part> {
        self.production(item).parts.get(usize::from(self.items[item as usize].dot)).copied()
    }

    pub fn has_alternatives(&self) -> bool {
        !self.other_links.is_empty()
    }

    /// The items at the position that the reading has got to.
    pub fn last_items(&self) -> std::ops::Range<ItemId> {
        self.starts[self.position]..self.items.len() as ItemId
    }

    pub fn parse(&mut self, root: usize) -> Parsed {
        self.start(root as u32);
        let mut scans = Vec::new();
        loop {
            let mut item = self.starts[self.position];
            while (item as usize) < self.items.len() {
                match self.next_part(item) {
                    None => self.complete(item),
                    Some(Part::Token(token)) => scans.extend(self.candidate(token).map(|candidate| (item, candidate))),
                    Some(Part::Slot(slot, _)) => self.predict(item, slot),
                }
                if self.work_left == 0 {
                    return Parsed::Swamped;
                }
                item += 1;
            }
            self.choose_scans(&mut scans);
            let Some(length) = scans.first().map(|(_, candidate)| usize::from(candidate.length)) else {
                let is_whole = |item: &ItemId| {
                    self.items[*item as usize].production == root as u32 && self.next_part(*item).is_none()
                };
                let whole = self.last_items().find(is_whole).filter(|_| self.position == self.scanned.atoms.len());
                return whole.map_or(Parsed::Stopped, Parsed::Whole);
            };
            self.position += length;
            self.starts.resize(self.position + 1, self.items.len() as ItemId);
            self.unmet.clear();
            self.current.clear();
            self.current.shrink_to(256);
            for (item, candidate) in scans.drain(..) {
                self.advance(item, Child::Token(candidate.cost), CLOSED);
            }
        }
    }

    fn candidate(&self, token: TerminalId) -> Option<Candidate> {
        self.scanned
            .candidates(self.position)
            .iter()
            .filter(|candidate| candidate.terminal as usize == token)
            .max_by_key(|candidate| candidate.length)
            .copied()
    }

    /// The longest token wins. A `-` before a number is a subtraction if it can be, and otherwise the number's sign.
    fn choose_scans(&self, scans: &mut Vec<(ItemId, Candidate)>) {
        let longest = scans.iter().map(|(_, candidate)| candidate.length).max();
        scans.retain(|(_, candidate)| Some(candidate.length) == longest);
        let is_sign = |item: ItemId| {
            matches!(self.production(item).action, Action::Number(_, true)) && self.items[item as usize].dot == 0
        };
        if !scans.iter().any(|(item, _)| is_sign(*item)) {
            return;
        }
        let is_number = self
            .scanned
            .atoms
            .get(self.position + 1)
            .is_some_and(|atom| matches!(atom.kind, Kind::Integer | Kind::Decimal));
        if is_number && scans.iter().any(|(item, _)| self.items[*item as usize].dot > 0) {
            // In a configuration, what came before may have been misread: `1 > -2` where `>` could close a bracket.
            let is_afresh = |item: ItemId| self.items[item as usize].dot == 0;
            scans.retain(|(item, _)| !is_afresh(*item) || is_sign(*item) && self.grammar.reading != Reading::Program);
            scans.iter_mut().filter(|(item, _)| is_afresh(*item)).for_each(|(_, sign)| sign.cost += 4);
        } else if is_number {
            scans.retain(|(item, _)| is_sign(*item) || self.production(*item).parts.len() == 1);
        }
    }

    fn start(&mut self, production: u32) {
        let (here, link) = (self.position as u32, Link { previous: NONE, child: Child::None, next: NONE });
        self.items.push(Item { production, dot: 0, reach: CLOSED, origin: here, end: here, link });
    }

    fn predict(&mut self, item: ItemId, slot: usize) {
        let (grammar, stamp) = (self.grammar, self.position as u32 + 1);
        let Opening { class, need, may_be_empty } = grammar.slots[slot];
        if may_be_empty {
            self.advance(item, Child::EmptyList, CLOSED);
        }
        if std::mem::replace(&mut self.predicted[0][slot], stamp) == stamp {
            return;
        }
        let fitting = self.fitting[class].take().unwrap_or_else(|| grammar.fitting(class, &self.enabled));
        for id in &fitting {
            let production = &grammar.productions[*id as usize];
            if self.predicted[1][*id as usize] != stamp
                && need.admits(production.grip, CLOSED)
                && !matches!(production.parts[0], Part::Token(token) if self.candidate(token).is_none())
            {
                self.predicted[1][*id as usize] = stamp;
                self.start(*id);
            }
        }
        self.fitting[class] = Some(fitting);
    }

    /// The reach that `waiter` has if it takes a completed production. None if it cannot take it.
    fn takes(&self, waiter: ItemId, production: u32, reach: u8) -> Option<u8> {
        let Some(Part::Slot(slot, _)) = self.next_part(waiter) else { return None };
        let (Opening { class, need, .. }, own) = (self.grammar.slots[slot], self.production(waiter));
        self.grammar.fit(class, production as usize)?;
        let is_last = usize::from(self.items[waiter as usize].dot) + 1 == own.parts.len();
        need.admits(self.grammar.productions[production as usize].grip, reach)
            .then(|| if is_last { need.reach(own.grip, reach) } else { CLOSED })
    }

    fn waiting_at(&self, origin: u32) -> std::ops::Range<ItemId> {
        self.starts[origin as usize]..self.starts[origin as usize + 1]
    }

    fn complete(&mut self, item: ItemId) {
        let Item { production, reach, origin, .. } = self.items[item as usize];
        if origin as usize == self.position {
            return;
        }
        let is_infix = matches!(self.production(item).parts[..], [Part::Slot(..), .., Part::Slot(..)]);
        let chain = if is_infix { self.chain(origin, production, reach) } else { NONE };
        if let Some(first) = self.chains.get(chain as usize).filter(|first| first.next != NONE) {
            let top = self.chains[first.top as usize];
            self.jumps.push((chain, item));
            return self.advance(top.waiter, Child::Jump(self.jumps.len() as u32 - 1), top.reach);
        }
        for waiter in self.waiting_at(origin) {
            self.work_left = self.work_left.saturating_sub(1);
            if let Some(reach) = self.takes(waiter, production, reach) {
                self.advance(waiter, Child::Item(item), reach);
            }
        }
    }

    fn chain(&mut self, origin: u32, production: u32, reach: u8) -> u32 {
        if let Some(known) = self.chain_for.get(&(origin, production, reach)) {
            return *known;
        }
        let mut takers =
            self.waiting_at(origin).filter_map(|waiter| Some((waiter, self.takes(waiter, production, reach)?)));
        let ends_there = |(waiter, _): &(ItemId, u8)| {
            let item = self.items[*waiter as usize];
            usize::from(item.dot) + 1 == self.production(*waiter).parts.len() && item.origin < origin
        };
        let Some((waiter, own_reach)) = takers.next().filter(|_| takers.next().is_none()).filter(ends_there) else {
            return NONE;
        };
        let item = self.items[waiter as usize];
        let next = deep(|| self.chain(item.origin, item.production, own_reach));
        let id = self.chains.len() as u32;
        self.chains.push(Chain {
            waiter,
            reach: own_reach,
            next,
            top: self.chains.get(next as usize).map_or(id, |next| next.top),
        });
        self.chain_for.insert((origin, production, reach), id);
        id
    }

    fn advance(&mut self, previous: ItemId, child: Child, reach: u8) {
        let old = self.items[previous as usize];
        let link = Link { previous, child, next: NONE };
        let item = Item { dot: old.dot + 1, reach, end: self.position as u32, link, ..old };
        if let Some(Part::Token(token)) = self.production(previous).parts.get(usize::from(item.dot))
            && self.candidate(*token).is_none()
        {
            return self.unmet.push((item.production, item.dot));
        }
        let id = self.items.len() as ItemId;
        match *self.current.entry((item.production, item.dot, reach, item.origin)).or_insert(id) {
            known if known == id => self.items.push(item),
            known => {
                let first = &mut self.items[known as usize].link;
                self.other_links.push(Link { next: first.next, ..link });
                first.next = self.other_links.len() as u32 - 1;
                self.work_left = self.work_left.saturating_sub(8);
            }
        }
    }

    /// Each way of reaching an item, with the items made that a jump passed over.
    pub fn links(&mut self, item: ItemId) -> SmallVec<[Link; 2]> {
        let (end, mut links) = (self.items[item as usize].end, SmallVec::new());
        let mut at = NONE;
        loop {
            let mut link = if at == NONE { self.items[item as usize].link } else { self.other_links[at as usize] };
            if let Child::Jump(jump) = link.child {
                link.child = Child::Item(self.retrace(jump, end));
                *(if at == NONE { &mut self.items[item as usize].link } else { &mut self.other_links[at as usize] }) =
                    link;
            }
            links.push(link);
            at = link.next;
            if at == NONE {
                return links;
            }
        }
    }

    fn retrace(&mut self, jump: u32, end: u32) -> ItemId {
        let (mut chain, mut completed) = self.jumps[jump as usize];
        while let Chain { waiter, reach, next, .. } = self.chains[chain as usize]
            && next != NONE
        {
            let (old, link) =
                (self.items[waiter as usize], Link { previous: waiter, child: Child::Item(completed), next: NONE });
            self.items.push(Item { dot: old.dot + 1, reach, end, link, ..old });
            (chain, completed) = (next, self.items.len() as ItemId - 1);
        }
        completed
    }

    /// The completed items that can be reached in more than one way, the shortest first.
    pub fn doubtful(&self) -> Vec<ItemId> {
        let is_doubtful = |id: &ItemId| self.items[*id as usize].link.next != NONE && self.next_part(*id).is_none();
        let mut doubtful: Vec<ItemId> = (0..self.items.len() as ItemId).filter(is_doubtful).collect();
        doubtful.sort_by_key(|id| self.items[*id as usize].end - self.items[*id as usize].origin);
        doubtful
    }
}
