//! The arguments of a constructor.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Head, Term, mix};

pub type Arguments = SmallVec<[Term; 3]>;

#[derive(Debug)]
pub struct Node {
    fingerprint: u64,
    size: u32,
    height: u16,
    holds_map: bool,
    arguments: Arguments,
}

/// A node no higher than this is dropped by plain recursion, which is faster.
const SHALLOW: u16 = 64;

impl Node {
    #[inline]
    pub(super) fn new(head: Head, arguments: Arguments) -> Node {
        let (mut fingerprint, mut height, mut holds_map) = (head.index() as u64, 0, false);
        let mut size = 1u32;
        for argument in &arguments {
            fingerprint = mix(fingerprint, argument.fingerprint());
            holds_map |= argument.holds_map();
            if let Term::Node(_, node) = argument {
                height = height.max(node.height);
                size = size.saturating_add(node.size);
            } else {
                size = size.saturating_add(1);
            }
        }
        Node { fingerprint, size, height: height.saturating_add(1), holds_map, arguments }
    }

    #[inline]
    pub fn arguments(&self) -> &[Term] {
        &self.arguments
    }

    #[inline]
    pub(super) fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub(super) fn size(&self) -> usize {
        self.size as usize
    }

    #[inline]
    pub(super) fn holds_map(&self) -> bool {
        self.holds_map
    }

    #[cold]
    fn dismantle(&mut self) {
        let mut pending: SmallVec<[Term; 8]> = self.arguments.drain(..).collect();
        while let Some(term) = pending.pop() {
            if let Term::Node(_, shared) = term
                && let Some(mut node) = Rc::into_inner(shared)
            {
                node.height = 0;
                pending.extend(node.arguments.drain(..));
            }
        }
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.height > SHALLOW {
            self.dismantle();
        }
    }
}
