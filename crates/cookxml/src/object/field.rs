//! The way to a derived field, in its struct or in that struct's draft, and what is done to it there.

use std::any::{Any, TypeId};
use std::sync::Arc;

use super::{Object, Slots, Type};
use crate::Context;

/// A guess at what a handler works on. An accessor is told and does not try both, because it would then have to ask
/// for the type twice.
#[derive(Clone, Copy)]
pub enum Boxing {
    /// The `Option` in an `Object`'s box.
    Boxed,
    /// The value itself, which the caller lent or an heir holds.
    Bare,
}

impl Boxing {
    /// The value, if the guess is right and it is a `T`.
    #[inline]
    pub fn get<T: 'static>(self, object: &mut dyn Any) -> Option<&mut T> {
        if let Boxing::Bare = self {
            return bare(object);
        }
        if let Some(Some(value)) = object.downcast_mut() { Some(value) } else { None }
    }
}

#[inline(never)]
fn bare<T: 'static>(object: &mut dyn Any) -> Option<&mut T> {
    object.downcast_mut()
}

/// The one function that is compiled for each field.
pub type Accessor<F> = fn(Boxing, &mut dyn Any) -> Option<&mut F>;

/// A struct or an enum, and a field's place in it or in a variant.
pub(crate) type FieldId = (TypeId, usize);

pub(crate) struct Place<F> {
    pub(crate) id: FieldId,
    pub(crate) accessor: Accessor<F>,
}

impl<F> Clone for Place<F> {
    fn clone(&self) -> Place<F> {
        *self
    }
}

impl<F> Copy for Place<F> {}

impl<F: 'static> Place<F> {
    /// Does nothing to another variant, or to a draft in which the field has no value yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn change(&self, object: &mut dyn Any, change: impl FnOnce(&mut F)) {
        let field: Option<&mut F> = match (self.accessor)(Boxing::Boxed, object) {
            None => self.unboxed(object),
            found => found,
        };
        if let Some(field) = field {
            change(field);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&self, object: &mut dyn Any, value: F) {
        let field: Option<&mut F> = match (self.accessor)(Boxing::Boxed, object) {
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
            return (self.accessor)(Boxing::Bare, object);
        }
        let Some(Some(field)) = slot(object, self.id) else { return None };
        Boxing::Boxed.get(field.as_any())
    }
}

#[inline(never)]
fn fill_slot(object: &mut dyn Any, id: FieldId, value: Object) {
    if let Some(slot) = slot(object, id) {
        *slot = Some(value);
    }
}

/// A field's slot, if the object is a draft.
pub(crate) fn slot(object: &mut dyn Any, (_, index): FieldId) -> Option<&mut Option<Object>> {
    object.downcast_mut::<Slots>()?.fields.get_mut(index)
}

/// What can be done to a field besides giving it a value, as far as its shape allows.
pub(crate) struct Edits<F> {
    /// Makes it an empty collection.
    pub(crate) clear: Option<fn(&mut F)>,
    /// Makes it `None`.
    pub(crate) unset: Option<fn(&mut F)>,
    /// For a collection in an `Option`, whether that is `None`.
    pub(crate) is_empty: Option<fn(&F) -> bool>,
}

impl<F> Edits<F> {
    pub(crate) const NONE: Edits<F> = Edits { clear: None, unset: None, is_empty: None };
}

impl<I> Edits<Option<I>> {
    #[inline]
    pub(crate) fn optional(clear: Option<fn(&mut Option<I>)>) -> Self {
        Edits { clear, unset: Some(|field| *field = None), is_empty: Some(Option::is_none) }
    }
}

pub(crate) enum Edit<'a> {
    /// Gives it its seed.
    Reset,
    Clear,
    Unset,
    /// Exchanges it with an object of its type.
    Swap(&'a mut Object),
    /// Only asks whether it is empty.
    Inspect(&'a mut bool),
}

/// A field of any type. Its methods are compiled for each type, used or not.
pub(crate) trait Store: Send + Sync {
    fn seed(&self) -> Object;
    /// Does nothing to a draft's field that has no value yet.
    fn edit(&self, host: &mut dyn Any, edit: Edit<'_>);
}

impl dyn Store {
    pub(crate) fn is_empty(&self, host: &mut dyn Any) -> bool {
        let mut is_empty = false;
        self.edit(host, Edit::Inspect(&mut is_empty));
        is_empty
    }

    pub(crate) fn set(&self, host: &mut dyn Any, id: FieldId, mut value: Object) {
        match slot(host, id) {
            Some(slot) => *slot = Some(value),
            None => self.edit(host, Edit::Swap(&mut value)),
        }
    }
}

pub(crate) struct Stored<F> {
    pub(crate) place: Place<F>,
    pub(crate) seed: fn() -> F,
    pub(crate) edits: Edits<F>,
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

pub(crate) type Pairs = Vec<(Object, Object)>;

/// Puts a key and a value in, unless the document has given that key. The name is `NewKey::setter`.
pub(crate) type Insert =
    Arc<dyn Fn(&mut dyn Any, &mut Object, &mut Object, Option<&'static str>, &mut Context<'_>) + Send + Sync>;

/// A map of any type.
#[derive(Clone)]
pub(crate) struct AnyMap {
    pub(crate) key: Type,
    pub(crate) value: Type,
    pub(crate) insert: Insert,
    /// The entries of a value of the field's type, unless that is `None`.
    pub(crate) split: fn(&mut Object) -> Option<Pairs>,
    /// Whether a whole `<map>` replaces the default, as it would for any type, and can stand in the field's element.
    pub(crate) is_whole: bool,
}
