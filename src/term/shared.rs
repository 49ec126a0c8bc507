//! The part of a term that is on the heap, and that its copies share.

use std::rc::Rc;

use super::number::BigInteger;
use super::{Head, Map, Term, mix};

#[derive(Debug)]
pub struct Shared {
    pub fingerprint: u64,
    pub size: u32,
    height: u32,
    pub holds_map: bool,
    pub body: Body,
}

#[derive(Debug)]
#[repr(u8)]
pub enum Body {
    /// This many arguments, and then padding.
    Few(u8, [Term; FEW]),
    Many(Box<[Term]>),
    Int(i64),
    Big(Box<BigInteger>),
    Float(f64),
    Text(String),
    Map(Map),
}

pub const FEW: usize = 3;

/// A node no higher than this is dropped by plain recursion, which is faster.
const SHALLOW: u32 = 64;

impl Shared {
    #[inline]
    pub fn leaf(head: Head, content: u64, body: Body) -> Rc<Shared> {
        Rc::new(Shared {
            fingerprint: mix(head.index() as u64, content),
            size: 1,
            height: 0,
            holds_map: head == Head::MAP,
            body,
        })
    }

    #[inline(always)]
    pub fn node<A: AsRef<[Term]>>(head: Head, arguments: A, body: impl FnOnce(A) -> Body) -> Rc<Shared> {
        let (mut fingerprint, mut size, mut height, mut holds_map) = (head.index() as u64, 1u32, 0, false);
        for argument in arguments.as_ref() {
            fingerprint = mix(fingerprint, argument.fingerprint());
            size = size.saturating_add(argument.size() as u32);
            if let Some(shared) = &argument.shared {
                height = height.max(shared.height);
                holds_map |= shared.holds_map;
            }
        }
        Rc::new(Shared { fingerprint, size, height: height.saturating_add(1), holds_map, body: body(arguments) })
    }

    #[inline]
    pub fn arguments(&self) -> &[Term] {
        match &self.body {
            Body::Few(count, terms) => &terms[..usize::from(*count).min(FEW)],
            Body::Many(terms) => terms,
            _ => &[],
        }
    }

    /// Moves the arguments that are high themselves to `pending`.
    fn release(&mut self, pending: &mut Vec<Rc<Shared>>) {
        let arguments = match &mut self.body {
            Body::Few(_, terms) => &mut terms[..],
            Body::Many(terms) => terms,
            _ => &mut [],
        };
        let high =
            arguments.iter_mut().filter_map(|argument| argument.shared.take_if(|shared| shared.height > SHALLOW));
        pending.extend(high.filter(|shared| Rc::strong_count(shared) == 1));
        self.height = 0;
    }

    #[cold]
    fn dismantle(&mut self) {
        let mut pending = Vec::new();
        self.release(&mut pending);
        while let Some(shared) = pending.pop() {
            if let Some(mut unshared) = Rc::into_inner(shared) {
                unshared.release(&mut pending);
            }
        }
    }
}

impl Drop for Shared {
    #[inline]
    fn drop(&mut self) {
        if self.height > SHALLOW {
            self.dismantle();
        }
    }
}
