//! The fields of a derived struct that cannot exist before its end tag.

use super::{Object, Type};

/// One Rust type serves the drafts of all structs. Each says itself which type it counts as.
pub struct Slots {
    pub(super) ty: Type,
    /// A base that cannot exist yet is a draft in its turn.
    pub(crate) fields: Vec<Option<Object>>,
}

impl Slots {
    /// Moves a field's value out, once all of them have been seen to have one.
    #[inline]
    pub fn take<F: 'static>(&mut self, index: usize) -> F {
        self.filled(index).unpack()
    }

    #[inline(never)]
    fn filled(&mut self, index: usize) -> &mut Object {
        self.fields[index].as_mut().expect("a struct is assembled only when each field has a value")
    }
}
