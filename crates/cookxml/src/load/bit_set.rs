//! A set of small numbers.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;

/// It allocates only from 64 on, and can be added to through `&`.
#[derive(Default)]
pub(super) struct BitSet {
    low: Cell<u64>,
    high: OnceCell<Box<RefCell<BTreeSet<usize>>>>,
}

impl BitSet {
    #[inline]
    pub(super) fn contains(&self, index: usize) -> bool {
        if index < 64 {
            return self.low.get() >> index & 1 == 1;
        }
        self.high.get().is_some_and(|high| high.borrow().contains(&index))
    }

    /// Whether it has each number below 64 whose bit is set.
    #[inline]
    pub(super) fn contains_all(&self, bits: u64) -> bool {
        self.low.get() & bits == bits
    }

    #[inline]
    pub(super) fn insert(&self, index: usize) {
        if index < 64 {
            return self.low.set(self.low.get() | 1 << index);
        }
        self.insert_high(index);
    }

    #[cold]
    fn insert_high(&self, index: usize) {
        self.high.get_or_init(Box::default).borrow_mut().insert(index);
    }

    pub(super) fn remove(&self, index: usize) {
        match self.high.get() {
            _ if index < 64 => self.low.set(self.low.get() & !(1 << index)),
            Some(high) => _ = high.borrow_mut().remove(&index),
            None => {}
        }
    }
}
