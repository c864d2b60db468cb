//! An open element. Frames live on the call stack, each linked to its parent.

use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeSet;

use crate::Element;
use crate::library::{Object, Sealed, Tag};

/// A set of small numbers that allocates only from 64 on. It can be added to through `&`.
#[derive(Default)]
pub(crate) struct Bits {
    low: Cell<u64>,
    #[allow(clippy::box_collection, reason = "the set is rare, and a frame should be small")]
    high: Cell<Option<Box<BTreeSet<usize>>>>,
}

impl Bits {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        let high: Option<Box<BTreeSet<usize>>> = self.high.take();
        let is_empty: bool = self.low.get() == 0 && high.is_none();
        self.high.set(high);
        is_empty
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        if index < 64 { self.low.get() >> index & 1 == 1 } else { self.with_high(|high| high.contains(&index)) }
    }

    /// Says whether `index` is new.
    #[inline]
    pub(crate) fn insert(&self, index: usize) -> bool {
        if index < 64 {
            self.low.replace(self.low.get() | 1 << index) >> index & 1 == 0
        } else {
            self.with_high(|high| high.insert(index))
        }
    }

    #[cold]
    fn with_high<R>(&self, work: impl FnOnce(&mut BTreeSet<usize>) -> R) -> R {
        let mut high: Box<BTreeSet<usize>> = self.high.take().unwrap_or_default();
        let result: R = work(&mut high);
        self.high.set(Some(high));
        result
    }

    /// Moves all of `other` into this set.
    #[inline]
    pub(crate) fn absorb(&self, other: &Bits) {
        self.low.set(self.low.get() | other.low.take());
        if let Some(mut others) = other.high.take() {
            self.with_high(|high| high.append(&mut others));
        }
    }
}

/// The parts of an element that are not left to its setters and adders.
#[derive(Default)]
pub(crate) struct Taken {
    pub(crate) attributes: Bits,
    pub(crate) content: bool,
}

pub(super) const BORROWED: &str = "the object is borrowed by a callback that has not returned";

/// Where an open object is kept.
#[derive(Clone, Copy)]
pub(crate) enum Holder<'a> {
    Ours(&'a RefCell<Object>),
    Callers(&'a dyn Lend),
}

/// Keeps an object borrowed. To fill one in place is much quicker than to return one.
pub(super) enum Guard<'a> {
    Empty,
    Ours(RefMut<'a, Object>),
    Callers(RefMut<'a, dyn Any>),
}

impl<'a> Holder<'a> {
    /// Our object's slot, or the caller's object itself. None while a callback has it.
    #[inline(always)]
    pub(super) fn lend<'g>(self, guard: &'g mut Guard<'a>) -> Option<&'g mut dyn Any> {
        *guard = match self {
            Holder::Ours(object) => Guard::Ours(object.try_borrow_mut().ok()?),
            Holder::Callers(object) => Guard::Callers(object.lend()?),
        };
        match guard {
            Guard::Empty => None,
            Guard::Ours(object) => Some(object.as_any()),
            Guard::Callers(object) => Some(&mut **object),
        }
    }

    /// The object, if it is a `T` and no callback has it.
    pub(crate) fn typed<T: 'static>(self) -> Option<RefMut<'a, T>> {
        match self {
            Holder::Ours(object) => RefMut::filter_map(object.try_borrow_mut().ok()?, |it| it.slot()?.as_mut()).ok(),
            Holder::Callers(object) => RefMut::filter_map(object.lend()?, <dyn Any>::downcast_mut).ok(),
        }
    }
}

impl<'a> From<&'a RefCell<Object>> for Holder<'a> {
    #[inline]
    fn from(object: &'a RefCell<Object>) -> Holder<'a> {
        Holder::Ours(object)
    }
}

/// An object that the caller owns.
pub(crate) trait Lend {
    fn lend(&self) -> Option<RefMut<'_, dyn Any>>;
}

impl<T: Any> Lend for RefCell<&mut T> {
    fn lend(&self) -> Option<RefMut<'_, dyn Any>> {
        Some(RefMut::map(self.try_borrow_mut().ok()?, |object| &mut **object as &mut dyn Any))
    }
}

pub(crate) struct Frame<'a> {
    pub(crate) parent: Option<&'a Frame<'a>>,
    pub(crate) element: &'a Element<'a>,
    pub(crate) tag: &'a Tag,
    pub(crate) object: Holder<'a>,
    /// The setters that have been given a value, good or bad.
    pub(crate) given: Bits,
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
        element: &'a Element<'a>,
        parent: Option<&'a Frame<'a>>,
        object: impl Into<Holder<'a>>,
    ) -> Frame<'a> {
        Frame {
            parent,
            element,
            tag,
            object: object.into(),
            given: Bits::default(),
            is_spoiled: Cell::new(false),
            is_incomplete: Cell::new(false),
        }
    }

    /// What empties a list before this element's first item, unless that has come.
    #[inline]
    pub(crate) fn pending_clear(&self, property: usize) -> Option<&'a Sealed> {
        self.tag.properties[property].clear.as_ref().filter(|_| !self.given.contains(property))
    }

    /// Notes that a value meant for this setter has been reported and will not arrive.
    #[cold]
    pub(crate) fn lose(&self, property: usize) {
        self.given.insert(property);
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
