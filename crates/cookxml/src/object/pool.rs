//! Emptied boxes, kept so that a run of siblings needs no allocation for each.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Object, Type};

const SLOTS: usize = 64;

/// One box for each type. Types that must share a slot only allocate more often.
pub(crate) struct Pool {
    boxes: [Option<Object>; SLOTS],
    /// For each slot, part of the hash of the first type that asked for it.
    owners: [u16; SLOTS],
}

impl Pool {
    pub(crate) fn new() -> Pool {
        Pool { boxes: [const { None }; SLOTS], owners: [0; SLOTS] }
    }

    /// A second type takes the next slot. Otherwise the speed of a load would change with each build's type ids.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(&mut self, ty: Type) -> &mut Option<Object> {
        let hash: u64 = FixedState::default().hash_one(ty.id);
        let (at, mark) = (hash as usize % SLOTS, (hash >> 32) as u16 | 1);
        if self.owners[at] == 0 {
            self.owners[at] = mark;
        }
        &mut self.boxes[if self.owners[at] == mark { at } else { at ^ 1 }]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn object<T: 'static>(&mut self, value: T) -> Object {
        self.object_with(move || value)
    }

    /// Makes the value only once there is a box for it, so that nothing needs to hold it meanwhile.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn recycle(&mut self, ty: Type, emptied: Object) -> &mut Object {
        self.slot(ty).insert(emptied)
    }
}
