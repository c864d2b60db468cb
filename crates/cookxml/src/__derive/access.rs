//! The way to a field, in its struct or in that struct's draft, and what is done to it there.

use std::any::{Any, TypeId};

use crate::load::Context;
use crate::object::{Argument, Handler, Object, Slots, Type, handler};
use crate::report::BoxError;

/// A guess at what a handler works on. An accessor is told and does not try both, because it would then have to ask
/// for the type twice.
#[derive(Clone, Copy)]
pub enum Held {
    /// The `Option` in an `Object`'s box.
    Boxed,
    /// The value itself, which the caller lent or an heir holds.
    Bare,
}

impl Held {
    #[inline]
    pub fn get<T: 'static>(self, object: &mut dyn Any) -> Option<&mut T> {
        match self {
            Held::Boxed => object.downcast_mut::<Option<T>>()?.as_mut(),
            Held::Bare => bare(object),
        }
    }
}

#[inline(never)]
fn bare<T: 'static>(object: &mut dyn Any) -> Option<&mut T> {
    object.downcast_mut()
}

/// The one function that is compiled for each field.
pub type Accessor<F> = fn(Held, &mut dyn Any) -> Option<&mut F>;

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
        let field: &mut F = match (self.accessor)(Held::Boxed, object) {
            Some(field) => field,
            None => self.unboxed(object)?,
        };
        Some(change(field))
    }

    #[inline(always)]
    pub(super) fn set(&self, object: &mut dyn Any, value: F) {
        let field: Option<&mut F> = match (self.accessor)(Held::Boxed, object) {
            None => self.unboxed(object),
            found => found,
        };
        match field {
            Some(field) => *field = value,
            None => fill_slot(object, self.id, Object::new(value)),
        }
    }

    #[inline(never)]
    fn unboxed<'h>(&self, object: &'h mut dyn Any) -> Option<&'h mut F> {
        if !object.is::<Slots>() {
            return (self.accessor)(Held::Bare, object);
        }
        let Some(Some(field)) = slot(object, self.id) else { return None };
        Held::Boxed.get(field.as_any())
    }
}

#[inline(never)]
fn fill_slot(object: &mut dyn Any, id: FieldId, value: Object) {
    if let Some(slot) = slot(object, id) {
        *slot = Some(value);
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

pub(super) enum Edit<'a> {
    /// Gives it its seed.
    Reset,
    Clear,
    Unset,
    /// Exchanges it with an object of its type.
    Swap(&'a mut Object),
    /// Only asks whether it is empty.
    Inspect(&'a mut bool),
}

/// A field of any type. Its two methods are compiled for each type, used or not.
pub(super) trait Store: Send + Sync {
    fn seed(&self) -> Object;
    /// Does nothing to a draft's field that has no value yet.
    fn edit(&self, host: &mut dyn Any, edit: Edit<'_>);
}

impl dyn Store {
    pub(super) fn is_empty(&self, host: &mut dyn Any) -> bool {
        let mut is_empty = false;
        self.edit(host, Edit::Inspect(&mut is_empty));
        is_empty
    }

    pub(super) fn set(&self, host: &mut dyn Any, id: FieldId, mut value: Object) {
        match slot(host, id) {
            Some(slot) => *slot = Some(value),
            None => self.edit(host, Edit::Swap(&mut value)),
        }
    }
}

pub(super) struct Stored<F> {
    pub(super) place: Place<F>,
    pub(super) seed: fn() -> F,
    pub(super) edits: Edits<F>,
}

impl<F: 'static> Store for Stored<F> {
    #[inline]
    fn seed(&self) -> Object {
        Object::new((self.seed)())
    }

    #[inline]
    fn edit(&self, host: &mut dyn Any, edit: Edit<'_>) {
        self.place.change(host, |field| match (edit, &self.edits) {
            (Edit::Reset, _) => *field = (self.seed)(),
            (Edit::Clear, Edits { clear: Some(change), .. }) | (Edit::Unset, Edits { unset: Some(change), .. }) => {
                change(field);
            }
            (Edit::Swap(object), _) => {
                if let Some(Some(value)) = object.slot() {
                    std::mem::swap(field, value);
                }
            }
            (Edit::Inspect(answer), Edits { is_empty: Some(is_empty), .. }) => *answer = is_empty(field),
            _ => {}
        });
    }
}

/// A value of any type, as derived code hands it over.
pub struct Value(pub(super) Object);

impl Value {
    #[inline]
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
    #[inline]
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

    /// `receive` takes the value out only where it is to go, which saves copies of a large one.
    #[inline]
    pub(super) fn of_objects(
        ty: Type,
        receive: impl Fn(&mut dyn Any, &mut Object) + Send + Sync + 'static,
    ) -> Receiver {
        let handler = handler(move |host, argument, cx| {
            let object: &mut Object = match std::mem::replace(argument, Argument::Nothing) {
                Argument::Text { text, .. } => cx.convert_in_pool(ty, text)?,
                Argument::Object(object) => object,
                Argument::Nothing => return Ok(()),
            };
            receive(host, object);
            Ok(())
        });
        Receiver { ty, handler }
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
