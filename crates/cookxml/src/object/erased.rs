//! Objects and types with their Rust types erased. Names are kept, for messages.

use std::any::{Any, TypeId, type_name};
use std::fmt;

use super::{Slots, Types};

#[derive(Clone, Copy)]
pub(crate) struct Type {
    pub(crate) id: TypeId,
    name: fn() -> &'static str,
}

impl Type {
    #[inline]
    pub(crate) fn of<T: ?Sized + 'static>() -> Type {
        Type { id: TypeId::of::<T>(), name: type_name::<T> }
    }

    #[inline]
    pub(crate) fn is<T: ?Sized + 'static>(self) -> bool {
        self.id == TypeId::of::<T>()
    }

    /// The name with its module paths.
    pub(crate) fn path(self) -> &'static str {
        (self.name)()
    }

    /// The names of two types, with module paths only if they would otherwise read the same.
    pub(crate) fn both(self, other: Type) -> (String, String) {
        let short = (self.to_string(), other.to_string());
        if self != other && short.0 == short.1 { ((self.name)().to_owned(), (other.name)().to_owned()) } else { short }
    }
}

impl Default for Type {
    fn default() -> Type {
        Type::of::<()>()
    }
}

impl PartialEq for Type {
    #[inline]
    fn eq(&self, other: &Type) -> bool {
        self.id == other.id
    }
}

/// The name without module paths: `Vec<String>`.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.name)()
            .split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':')
            .try_for_each(|path| f.write_str(path.rsplit("::").next().unwrap_or(path)))
    }
}

/// A box that a value can be moved out of and into again.
trait Slot: Any {
    fn ty(&self) -> Type;
}

impl<T: 'static> Slot for Option<T> {
    #[inline]
    fn ty(&self) -> Type {
        Type::of::<T>()
    }
}

impl Slot for Slots {
    fn ty(&self) -> Type {
        self.ty
    }
}

/// A value of any type, until it is taken.
pub struct Object(Box<dyn Slot>);

impl Object {
    /// Derived code hands its values over this way.
    #[inline]
    pub fn new<T: 'static>(value: T) -> Object {
        Object(Box::new(Some(value)))
    }

    #[inline]
    pub(super) fn empty<T: 'static>() -> Object {
        Object(Box::new(None::<T>))
    }

    pub(crate) fn draft(ty: Type, fields: Vec<Option<Object>>) -> Object {
        Object(Box::new(Slots { ty, fields }))
    }

    #[inline]
    pub(crate) fn ty(&self) -> Type {
        self.0.ty()
    }

    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        self.boxed().downcast_ref::<Option<T>>()?.as_ref()
    }

    /// The `Option` that holds the value.
    pub(crate) fn boxed(&self) -> &dyn Any {
        &*self.0
    }

    /// The [`Copier`](super::Copier) of a type that is `Clone`.
    #[inline]
    pub(crate) fn cloned<T: Clone + 'static>(&self, _: &Types) -> Option<Object> {
        self.get::<T>().cloned().map(Object::new)
    }

    /// Like [`boxed`](Self::boxed), to change. To reach the value itself would take a dynamic call.
    #[inline]
    pub(crate) fn as_any(&mut self) -> &mut dyn Any {
        &mut *self.0
    }

    #[inline]
    pub(crate) fn slot<T: 'static>(&mut self) -> Option<&mut Option<T>> {
        self.as_any().downcast_mut()
    }

    /// Moves the value out, where the library's tables have already shown its type.
    #[inline]
    pub(crate) fn take<T: 'static>(&mut self) -> T {
        let Some(slot) = self.slot() else { wrong_type() };
        let Some(value) = slot.take() else { wrong_type() };
        value
    }

    /// Takes an object that was only lent.
    pub(crate) fn keep(&mut self) -> Object {
        std::mem::replace(self, Object::new(()))
    }

    /// Like [`take`](Self::take), where a program's size counts for more than the call.
    #[inline(never)]
    pub(crate) fn unpack<T: 'static>(&mut self) -> T {
        self.take()
    }
}

#[cold]
fn wrong_type() -> ! {
    unreachable!("an object has the type that it was looked up by")
}
