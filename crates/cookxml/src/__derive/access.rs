//! The way to a field, in its struct or in that struct's draft, and what is done to it there.

use std::any::{Any, TypeId};

use crate::load::Context;
use crate::object::{Argument, Handler, Object, Slots, Type, handler};
use crate::report::BoxError;

/// What a handler works on, with a guess at whether that is an `Object`'s box or the value itself.
///
/// An accessor is told and does not try both, because it would then have to ask for the type twice.
pub struct Host<'a> {
    object: &'a mut dyn Any,
    is_boxed: bool,
}

impl<'a> Host<'a> {
    #[inline]
    pub(super) fn boxed(object: &'a mut dyn Any) -> Host<'a> {
        Host { object, is_boxed: true }
    }

    #[inline]
    pub fn get<T: 'static>(self) -> Option<&'a mut T> {
        if !self.is_boxed {
            return self.object.downcast_mut();
        }
        match self.object.downcast_mut() {
            Some(Some(value)) => Some(value),
            _ => None,
        }
    }
}

/// The one function that is compiled for each field.
pub type Accessor<F> = fn(Host<'_>) -> Option<&mut F>;

/// A struct or an enum, and a field's place in it or in a variant.
pub(super) type FieldId = (TypeId, usize);

pub struct Place<F> {
    pub(super) id: FieldId,
    pub(super) accessor: Accessor<F>,
}

impl<F> Clone for Place<F> {
    fn clone(&self) -> Place<F> {
        *self
    }
}

impl<F> Copy for Place<F> {}

impl<F: 'static> Place<F> {
    /// None if the object is another variant, or a draft in which the field has no value yet.
    #[inline(always)]
    pub(super) fn change<R>(&self, object: &mut dyn Any, change: impl FnOnce(&mut F) -> R) -> Option<R> {
        let field: &mut F = match (self.accessor)(Host::boxed(object)) {
            Some(field) => field,
            None => self.unboxed(object)?,
        };
        Some(change(field))
    }

    #[inline(always)]
    pub(super) fn set(&self, object: &mut dyn Any, value: F) {
        match (self.accessor)(Host::boxed(object)) {
            Some(field) => *field = value,
            None => self.set_unboxed(object, value),
        }
    }

    #[inline(never)]
    fn unboxed<'h>(&self, object: &'h mut dyn Any) -> Option<&'h mut F> {
        if !object.is::<Slots>() {
            return (self.accessor)(Host { object, is_boxed: false });
        }
        let Some(Some(field)) = slot(object, self.id) else { return None };
        Host::boxed(field.as_any()).get()
    }

    #[inline(never)]
    fn set_unboxed(&self, object: &mut dyn Any, value: F) {
        if let Some(field) = (self.accessor)(Host { object, is_boxed: false }) {
            *field = value;
        } else if let Some(slot) = slot(object, self.id) {
            *slot = Some(Object::new(value));
        }
    }
}

/// A field's slot, if the object is a draft.
pub(super) fn slot(object: &mut dyn Any, (_, index): FieldId) -> Option<&mut Option<Object>> {
    object.downcast_mut::<Slots>()?.fields.get_mut(index)
}

/// What can be done to a field besides giving it a value, as far as its shape allows.
pub struct Edits<F> {
    /// Makes it an empty collection.
    pub(super) clear: Option<fn(&mut F)>,
    /// Makes it `None`.
    pub(super) unset: Option<fn(&mut F)>,
    /// For a collection in an `Option`, whether that is `None`.
    pub(super) is_empty: Option<fn(&F) -> bool>,
}

impl<F> Edits<F> {
    pub(super) const NONE: Edits<F> = Edits { clear: None, unset: None, is_empty: None };
}

#[derive(Clone, Copy)]
pub(super) enum Edit {
    Reset,
    Clear,
    Unset,
}

/// A field of any type.
pub(super) trait Store: Send + Sync {
    fn seed(&self) -> Object;
    fn set(&self, host: &mut dyn Any, value: &mut Object);
    fn edit(&self, host: &mut dyn Any, edit: Edit);
    fn is_empty(&self, host: &mut dyn Any) -> bool;
}

pub(super) struct Stored<F> {
    pub(super) place: Place<F>,
    pub(super) seed: fn() -> F,
    pub(super) edits: Edits<F>,
}

impl<F: 'static> Store for Stored<F> {
    fn seed(&self) -> Object {
        Object::new((self.seed)())
    }

    fn set(&self, host: &mut dyn Any, value: &mut Object) {
        self.place.set(host, value.take());
    }

    fn edit(&self, host: &mut dyn Any, edit: Edit) {
        match (edit, self.edits.clear, self.edits.unset) {
            (Edit::Reset, ..) => self.place.set(host, (self.seed)()),
            (Edit::Clear, Some(change), _) | (Edit::Unset, _, Some(change)) => _ = self.place.change(host, change),
            _ => {}
        }
    }

    fn is_empty(&self, host: &mut dyn Any) -> bool {
        let Some(is_empty) = self.edits.is_empty else { return false };
        matches!(self.place.change(host, |field| is_empty(field)), Some(true))
    }
}

/// A value of any type, as derived code hands it over.
pub struct Value(pub(super) Object);

impl Value {
    pub fn new<T: 'static>(value: T) -> Value {
        Value(Object::new(value))
    }
}

/// Takes one value, from text or from an object, and so serves as a setter and as an adder.
#[derive(Clone)]
pub(super) struct Receiver {
    pub(super) ty: Type,
    pub(super) handler: Handler,
}

impl Receiver {
    pub(super) fn new<V: 'static>(
        receive: impl Fn(&mut dyn Any, V, &mut Context<'_>) + Send + Sync + 'static,
    ) -> Receiver {
        let handler = handler(move |host, argument, cx| {
            let value: V = match std::mem::replace(argument, Argument::Nothing) {
                Argument::Text { text, .. } => cx.convert(text)?,
                Argument::Object(object) => object.take(),
                Argument::Nothing => return Ok(()),
            };
            receive(host, value, cx);
            Ok(())
        });
        Receiver { ty: Type::of::<V>(), handler }
    }

    pub(super) fn untyped(
        ty: Type,
        receive: impl Fn(&mut dyn Any, &mut Object, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Receiver {
        let handler = handler(move |host, argument, cx| match std::mem::replace(argument, Argument::Nothing) {
            Argument::Text { text, .. } => receive(host, &mut cx.convert_to(ty, text)?, cx),
            Argument::Object(object) => receive(host, object, cx),
            Argument::Nothing => Ok(()),
        });
        Receiver { ty, handler }
    }

    pub(super) fn give(&self, host: &mut dyn Any, value: &mut Object, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self.handler.call(host, &mut Argument::Object(value), cx)
    }
}

/// Takes an object that was only lent.
pub(super) fn keep(object: &mut Object) -> Object {
    std::mem::replace(object, Object::new(()))
}
