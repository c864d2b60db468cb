//! Emptied boxes, kept so that a run of siblings needs no allocation for each.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Object, Type};

const SLOTS: usize = 64;

/// One box for each type. Two types may share a slot; they then only allocate more often.
pub(crate) struct Pool([Option<Object>; SLOTS]);

impl Pool {
    pub(crate) fn new() -> Pool {
        Pool([const { None }; SLOTS])
    }

    #[inline]
    fn slot(&mut self, ty: Type) -> &mut Option<Object> {
        &mut self.0[FixedState::default().hash_one(ty.id) as usize % SLOTS]
    }

    #[inline(always)]
    pub(crate) fn object<T: 'static>(&mut self, value: T) -> Object {
        if let Some(mut emptied) = self.slot(Type::of::<T>()).take()
            && let Some(inside) = emptied.slot()
        {
            *inside = Some(value);
            return emptied;
        }
        Object::new(value)
    }

    /// Keeps the box of an object of type `ty` whose value has been taken.
    #[inline]
    pub(crate) fn recycle(&mut self, ty: Type, emptied: Object) {
        *self.slot(ty) = Some(emptied);
    }
}
