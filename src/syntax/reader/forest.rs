//! The cheapest ways of reading each part of a text.

use smallvec::SmallVec;

use super::chart::{Chart, Child, ItemId, Link};
use super::production::{Leaning, Part};
use crate::limits::deep;

/// How many equally cheap ways of reading one part are compared.
const WAYS: usize = 32;
const UNKNOWN: u32 = u32::MAX;
/// The cost of a reading that goes round in a circle.
const ENDLESS: u32 = u32::MAX / 2;

/// What stood for one part of a production, and which atoms that was.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    pub child: Child,
    pub start: u32,
    pub end: u32,
}

/// A branch for each part of a production.
pub type Way = SmallVec<[Branch; 4]>;

pub struct Forest<'c> {
    pub chart: Chart<'c>,
    /// By item, outside a side condition and inside one.
    costs: Vec<[u32; 2]>,
}

impl<'c> Forest<'c> {
    pub fn new(chart: Chart<'c>) -> Self {
        Forest { chart, costs: Vec::new() }
    }

    /// Whether an item's parts are in a side condition, given whether the item is.
    pub fn is_condition(&self, item: ItemId, is_in_one: bool) -> bool {
        if let Leaning::Sets(is_condition) = self.chart.production(item).leaning { is_condition } else { is_in_one }
    }

    fn cost(&mut self, item: ItemId, is_condition: bool) -> u32 {
        if self.costs.len() <= item as usize {
            self.costs.resize(self.chart.items.len(), [UNKNOWN; 2]);
        }
        let side = usize::from(is_condition);
        if self.costs[item as usize][side] == UNKNOWN {
            self.costs[item as usize][side] = ENDLESS;
            let links = self.chart.links(item);
            self.costs[item as usize][side] =
                deep(|| links.iter().map(|link| self.cost_by(item, *link, is_condition)).min()).unwrap_or(0);
        }
        self.costs[item as usize][side]
    }

    fn cost_by(&mut self, item: ItemId, link: Link, is_condition: bool) -> u32 {
        let production = self.chart.production(item);
        let own = match link.child {
            Child::None => {
                let leans_away =
                    production.leaning == if is_condition { Leaning::Notation } else { Leaning::Operation };
                return production.cost + 2 * u32::from(leans_away);
            }
            Child::Token(cost) => cost.into(),
            Child::Item(child) if let Some(Part::Slot(slot, _)) = self.chart.next_part(link.previous) => {
                let grammar = self.chart.grammar;
                let fit = grammar.fit(grammar.slots[slot].class, self.chart.items[child as usize].production as usize);
                self.cost(child, self.is_condition(child, is_condition)) + u32::from(fit.unwrap_or(0))
            }
            _ => 0,
        };
        own.saturating_add(self.cost(link.previous, is_condition)).min(ENDLESS)
    }

    /// There is at least one.
    pub fn ways(&mut self, item: ItemId, is_condition: bool) -> SmallVec<[Way; 1]> {
        let mut links = self.chart.links(item);
        if links.len() > 1 {
            let least = self.cost(item, is_condition);
            let is_cheapest: Vec<bool> =
                links.iter().map(|link| self.cost_by(item, *link, is_condition) <= least).collect();
            let mut marks = is_cheapest.iter();
            links.retain(|_| marks.next() == Some(&true) || !is_cheapest.contains(&true));
        }
        let mut all = SmallVec::new();
        for Link { previous, child, .. } in links {
            if child == Child::None {
                all.push(Way::new());
            } else if all.len() < WAYS {
                let branch = Branch {
                    child,
                    start: self.chart.items[previous as usize].end,
                    end: self.chart.items[item as usize].end,
                };
                let mut ways = deep(|| self.ways(previous, is_condition));
                ways.iter_mut().for_each(|way| way.push(branch));
                all.extend(ways);
            }
        }
        all
    }
}
