//! Objects and types with their Rust types erased. Names are kept, for messages.

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::hash::{Hash, Hasher};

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

    /// The name, with module paths only if it would otherwise read the same as `other`.
    pub(crate) fn beside(self, other: Type) -> String {
        if self != other && self.to_string() == other.to_string() { (self.name)().to_owned() } else { self.to_string() }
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
    fn get(&self) -> Option<&dyn Any>;
}

impl<T: 'static> Slot for Option<T> {
    fn ty(&self) -> Type {
        Type::of::<T>()
    }

    fn get(&self) -> Option<&dyn Any> {
        Some(self.as_ref()?)
    }
}

/// A value of any type, until it is taken.
pub(crate) struct Object(Box<dyn Slot>);

impl Object {
    pub(crate) fn new<T: 'static>(value: T) -> Object {
        Object(Box::new(Some(value)))
    }

    #[inline]
    pub(crate) fn ty(&self) -> Type {
        self.0.ty()
    }

    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        self.0.get()?.downcast_ref()
    }

    /// The `Option` that holds the value. To reach the value itself would take a dynamic call.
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
        self.slot().and_then(Option::take).expect("an object has the type that it was looked up by")
    }
}

/// Emptied boxes, kept by type so that a run of siblings needs no allocation for each.
pub(crate) struct Spares([Option<Object>; Spares::PLACES]);

impl Spares {
    const PLACES: usize = 64;

    pub(crate) fn new() -> Spares {
        Spares([const { None }; Spares::PLACES])
    }

    /// Two types may share a place; they then only allocate more often.
    #[inline]
    fn place(&mut self, id: TypeId) -> &mut Option<Object> {
        let mut bits: LowBits = LowBits(0);
        id.hash(&mut bits);
        &mut self.0[bits.0 as usize % Spares::PLACES]
    }

    #[inline(always)]
    pub(crate) fn fill<T: 'static>(&mut self, value: T) -> Object {
        if let Some(mut spare) = self.place(TypeId::of::<T>()).take()
            && let Some(slot) = spare.slot()
        {
            *slot = Some(value);
            return spare;
        }
        Object::new(value)
    }

    /// Keeps the box of an object of type `ty` that has been taken.
    #[inline]
    pub(crate) fn keep(&mut self, ty: Type, emptied: Object) {
        *self.place(ty.id) = Some(emptied);
    }
}

/// A `TypeId` is a hash already.
struct LowBits(u64);

impl Hasher for LowBits {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |bits, &byte| bits.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
