//! An open element. Frames live on the call stack, each linked to its parent.

use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};

use crate::Element;
use crate::library::{Object, Tag};

/// A set of small numbers that allocates only from 64 on.
#[derive(Default)]
pub(crate) struct Bits {
    low: u64,
    high: Vec<u64>,
}

impl Bits {
    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        let word: u64 = if index < 64 { self.low } else { self.high.get(index / 64 - 1).copied().unwrap_or(0) };
        word >> (index % 64) & 1 == 1
    }

    /// Says whether `index` is new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let word: &mut u64 = if index < 64 { &mut self.low } else { self.high_word(index / 64 - 1) };
        let before: u64 = *word;
        *word |= 1 << (index % 64);
        *word != before
    }

    #[cold]
    fn high_word(&mut self, word: usize) -> &mut u64 {
        self.high.resize(self.high.len().max(word + 1), 0);
        &mut self.high[word]
    }

    pub(crate) fn merge(&mut self, other: &Bits) {
        self.low |= other.low;
        other.high.iter().enumerate().for_each(|(word, bits)| *self.high_word(word) |= bits);
    }
}

/// The parts of an element that are not left to its setters and adders.
#[derive(Default)]
pub(crate) struct Taken {
    pub(crate) attributes: Bits,
    pub(crate) content: bool,
}

/// Where an open object is kept: in a box of ours, or with the caller.
pub(crate) trait Lend {
    /// None while a callback has it.
    fn lend(&self) -> Option<RefMut<'_, dyn Any>>;
}

impl Lend for RefCell<Object> {
    #[inline]
    fn lend(&self) -> Option<RefMut<'_, dyn Any>> {
        RefMut::filter_map(self.try_borrow_mut().ok()?, Object::as_any).ok()
    }
}

impl<T: Any> Lend for RefCell<&mut T> {
    fn lend(&self) -> Option<RefMut<'_, dyn Any>> {
        Some(RefMut::map(self.try_borrow_mut().ok()?, |object| &mut **object as &mut dyn Any))
    }
}

pub(crate) struct Frame<'a> {
    pub(crate) parent: Option<&'a Frame<'a>>,
    pub(crate) element: Element<'a>,
    pub(crate) tag: &'a Tag,
    pub(crate) object: &'a dyn Lend,
    /// The setters that have been given a value, good or bad.
    pub(crate) given: RefCell<Bits>,
    /// The object lacks something that the document meant it to have, so a failed check of the
    /// whole would only be a follow-on error.
    pub(crate) is_spoiled: Cell<bool>,
    /// The object lacks something required, so its end hooks and finish step must not see it.
    pub(crate) is_incomplete: Cell<bool>,
}

impl<'a> Frame<'a> {
    #[inline]
    pub(crate) fn new(
        tag: &'a Tag,
        element: Element<'a>,
        parent: Option<&'a Frame<'a>>,
        object: &'a dyn Lend,
    ) -> Frame<'a> {
        Frame {
            parent,
            element,
            tag,
            object,
            given: RefCell::default(),
            is_spoiled: Cell::new(false),
            is_incomplete: Cell::new(false),
        }
    }

    /// Notes that a value meant for this setter has been reported and will not arrive.
    #[cold]
    pub(crate) fn lose(&self, property: usize) {
        self.given.borrow_mut().insert(property);
        self.is_spoiled.set(true);
        if self.tag.properties[property].required {
            self.is_incomplete.set(true);
        }
    }

    /// This frame and its ancestors, nearest first.
    pub(crate) fn upwards(&'a self) -> impl Iterator<Item = &'a Frame<'a>> {
        std::iter::successors(Some(self), |frame| frame.parent)
    }
}
