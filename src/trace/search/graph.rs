//! The graph of a search: its states by number, and the edges between them.

pub type StateId = u32;

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: StateId,
    /// Which of that state's branches it is.
    pub branch: u32,
}

/// States are expanded in the order of their numbers, so all the edges fit in one list.
#[derive(Default)]
pub struct Graph {
    /// The edge that first led to each state.
    reached_by: Vec<Option<Edge>>,
    targets: Vec<StateId>,
    /// Where each expanded state's targets end.
    ends: Vec<u32>,
}

impl Graph {
    pub fn states(&self) -> std::ops::Range<StateId> {
        0..self.reached_by.len() as StateId
    }

    pub fn expanded(&self) -> StateId {
        self.ends.len() as StateId
    }

    pub(super) fn add_state(&mut self, reached_by: Option<Edge>) -> StateId {
        self.reached_by.push(reached_by);
        self.states().end - 1
    }

    /// Those of the next state to be expanded.
    pub(super) fn add_edges(&mut self, targets: &[StateId]) {
        self.targets.extend(targets);
        self.ends.push(self.targets.len() as u32);
    }

    /// By branch.
    pub fn targets(&self, state: StateId) -> &[StateId] {
        let start = state.checked_sub(1).and_then(|before| self.ends.get(before as usize)).copied().unwrap_or(0);
        self.ends.get(state as usize).map_or(&[], |end| &self.targets[start as usize..*end as usize])
    }

    /// How many edges lead to each state.
    pub fn arrivals(&self) -> Vec<u32> {
        let mut arrivals = vec![0; self.reached_by.len()];
        self.targets.iter().for_each(|target| arrivals[*target as usize] += 1);
        arrivals
    }

    pub(super) fn path_to(&self, state: StateId) -> Vec<Edge> {
        let back = std::iter::successors(self.reached_by[state as usize], |edge| self.reached_by[edge.from as usize]);
        let mut path: Vec<Edge> = back.collect();
        path.reverse();
        path
    }

    /// Peels off the states that nothing leads to; whatever is left is on or after a cycle.
    pub fn has_cycle(&self) -> bool {
        let mut arrivals = self.arrivals();
        let mut free: Vec<StateId> = self.states().filter(|state| arrivals[*state as usize] == 0).collect();
        while let Some(state) = free.pop() {
            for target in self.targets(state) {
                arrivals[*target as usize] -= 1;
                free.extend((arrivals[*target as usize] == 0).then_some(*target));
            }
        }
        arrivals.iter().any(|left| *left > 0)
    }
}
