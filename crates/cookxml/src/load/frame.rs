//! An open element. Frames live on the call stack, each linked to its parent.

use std::any::Any;
use std::cell::{RefCell, RefMut};

use super::Progress;
use crate::input::Element;
use crate::library::Tag;
use crate::object::Object;

pub(super) struct Frame<'a> {
    pub(super) parent: Option<&'a Frame<'a>>,
    pub(super) element: &'a Element<'a>,
    pub(super) tag: &'a Tag,
    pub(super) object: ObjectRef<'a>,
    pub(super) progress: &'a Progress,
    /// Whether what nothing takes is passed over here.
    pub(super) ignores_unknown: bool,
}

impl<'a> Frame<'a> {
    /// This frame and its ancestors, nearest first.
    pub(super) fn upwards(&'a self) -> impl Iterator<Item = &'a Frame<'a>> {
        std::iter::successors(Some(self), |frame| frame.parent)
    }
}

/// Where an open object is kept.
#[derive(Clone, Copy)]
pub(super) enum ObjectRef<'a> {
    Owned(&'a RefCell<Object>),
    Lent(&'a dyn Lend),
}

impl<'a> ObjectRef<'a> {
    /// What a handler works on. None while a callback has it.
    #[inline]
    pub(super) fn borrow(self) -> Option<RefMut<'a, dyn Any>> {
        match self {
            ObjectRef::Owned(object) => Some(RefMut::map(object.try_borrow_mut().ok()?, Object::as_any)),
            ObjectRef::Lent(object) => object.lend(),
        }
    }

    /// The object, if it is a `T` and no callback has it.
    pub(super) fn typed<T: 'static>(self) -> Option<RefMut<'a, T>> {
        let object = RefMut::filter_map(self.borrow()?, |object| match self {
            ObjectRef::Owned(_) => object.downcast_mut::<Option<T>>()?.as_mut(),
            ObjectRef::Lent(_) => object.downcast_mut(),
        });
        object.ok()
    }
}

/// An object that the caller owns.
pub(super) trait Lend {
    fn lend(&self) -> Option<RefMut<'_, dyn Any>>;
}

impl<T: Any> Lend for RefCell<&mut T> {
    fn lend(&self) -> Option<RefMut<'_, dyn Any>> {
        Some(RefMut::map(self.try_borrow_mut().ok()?, |object| &mut **object as &mut dyn Any))
    }
}
