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
        self.object_with(move || value)
    }

    /// Makes the value only once there is a box for it, so that nothing needs to hold it meanwhile.
    #[inline(always)]
    pub(crate) fn object_with<T: 'static>(&mut self, make: impl FnOnce() -> T) -> Object {
        let mut spare: Option<Object> = self.slot(Type::of::<T>()).take();
        // A second round is for a new box, if the spare one is another type's.
        loop {
            if let Some(mut object) = spare
                && let Some(inside @ None) = object.slot()
            {
                *inside = Some(make());
                return object;
            }
            spare = Some(Object::empty::<T>());
        }
    }

    /// Keeps the box of an object of type `ty` whose value has been taken, or is about to be.
    #[inline]
    pub(crate) fn recycle(&mut self, ty: Type, emptied: Object) -> &mut Object {
        self.slot(ty).insert(emptied)
    }
}
