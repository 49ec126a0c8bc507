//! Compares the stores or the outputs of two runs again and again, at the cost of what has changed.

use smallvec::SmallVec;

use super::node::{Map, Term};
use crate::limits::deep;

/// A map or a list smaller than this is compared outright.
const SMALL: usize = 16;
/// How many large maps of one run are kept in mind.
const MAPS: usize = 8;

/// The pairs that were last found to be equal.
#[derive(Clone, Default)]
pub struct Verified {
    maps: SmallVec<[[Map; 2]; 1]>,
    lists: Option<[Term; 2]>,
}

impl Verified {
    pub fn same_maps(&mut self, left: &Map, right: &Map) -> bool {
        if left.len() != right.len() || left.fingerprint() != right.fingerprint() {
            return false;
        }
        if left.len() < SMALL {
            return left
                .iter()
                .zip(right.iter())
                .all(|(left, right)| left.0 == right.0 && self.same_values(left.1, right.1));
        }
        let changes = |(index, [old, other]): (usize, &[Map; 2])| {
            Some((index, left.changes_from(old)?, right.changes_from(other)?))
        };
        let are_same = match self.maps.iter().enumerate().find_map(changes) {
            Some((index, mine, theirs)) => {
                self.maps.remove(index);
                mine.into_iter().chain(theirs).all(|key| match (left.get(key), right.get(key)) {
                    (Some(left), Some(right)) => self.same_values(left, right),
                    (left, right) => left == right,
                })
            }
            None => left == right,
        };
        if are_same {
            self.maps.drain(..self.maps.len().saturating_sub(MAPS - 1));
            self.maps.push([left.clone(), right.clone()]);
        }
        are_same
    }

    /// A value may be a large map too, such as an array.
    fn same_values(&mut self, left: &Term, right: &Term) -> bool {
        match left.as_map().zip(right.as_map()) {
            Some((mine, theirs)) => left.head() == right.head() && deep(|| self.same_maps(mine, theirs)),
            None => left == right,
        }
    }

    /// Whether two lists that grow at the front are equal. Only the items that are new since the last call are read.
    pub fn same_lists(&mut self, left: &Term, right: &Term) -> bool {
        let mut rests = [left, right];
        let is_known = |rests: [&Term; 2]| {
            self.lists.as_ref().is_some_and(|known| known.each_ref().map(Term::address) == rests.map(Term::address))
        };
        while let [Some(mine), Some(theirs)] = rests.map(Term::uncons) {
            if is_known(rests) {
                rests = [left, left];
                break;
            }
            if mine.0 != theirs.0 {
                return false;
            }
            rests = [mine.1, theirs.1];
        }
        let are_same = rests[0] == rests[1];
        self.lists = are_same.then(|| [left.clone(), right.clone()]);
        are_same
    }
}
