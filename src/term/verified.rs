//! Compares the stores or the outputs of two runs again and again, at the cost of what has changed.

use smallvec::SmallVec;

use super::node::{Map, Term};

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
        if left.len() < SMALL || left.fingerprint() != right.fingerprint() {
            return left == right && left.len() == right.len();
        }
        let is_known = |[old, other]: &[Map; 2]| {
            let agree = |key| left.get(key) == right.get(key);
            left.changes_from(old)
                .zip(right.changes_from(other))
                .is_some_and(|keys| keys.0.into_iter().chain(keys.1).all(agree))
        };
        let known = self.maps.iter().position(is_known);
        if known.is_none() && left != right {
            return false;
        }
        if known.is_some() || self.maps.len() == MAPS {
            self.maps.remove(known.unwrap_or(0));
        }
        self.maps.push([left.clone(), right.clone()]);
        true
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
