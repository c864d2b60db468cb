//! Lets derived code choose by which traits a type has.
//!
//! Method resolution tries a receiver with more `&` first, so `(&&&Probe::<T>::NEW).learn(tags)`
//! finds the first of the traits below whose bounds hold.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use crate::builder::LibraryBuilder;
use crate::cook::Cook;

#[derive(Debug)]
pub struct Probe<T>(PhantomData<T>);

impl<T> Probe<T> {
    pub const NEW: Probe<T> = Probe(PhantomData);
}

pub trait ViaCook {
    fn learn(&self, tags: &mut LibraryBuilder);
}

impl<T: Cook> ViaCook for &&Probe<T> {
    fn learn(&self, tags: &mut LibraryBuilder) {
        tags.register::<T>();
    }
}

pub trait ViaFromStr {
    fn learn(&self, tags: &mut LibraryBuilder);
}

impl<T: FromStr<Err: Display> + 'static> ViaFromStr for &Probe<T> {
    fn learn(&self, tags: &mut LibraryBuilder) {
        tags.parsed::<T>();
    }
}

/// Reached only by a type with neither trait, so that the compiler says what `Cook` says.
pub trait ViaNeither<T> {
    fn learn(&self, tags: &mut LibraryBuilder)
    where
        T: Cook,
    {
        tags.register::<T>();
    }
}

impl<T> ViaNeither<T> for Probe<T> {}

pub trait IsClone {
    fn note_clone(&self, tags: &mut LibraryBuilder);
}

impl<T: Clone + 'static> IsClone for &Probe<T> {
    fn note_clone(&self, tags: &mut LibraryBuilder) {
        tags.cloneable::<T>();
    }
}

pub trait IsNotClone {
    fn note_clone(&self, _: &mut LibraryBuilder) {}
}

impl<T> IsNotClone for Probe<T> {}

pub trait HasFromStr {
    fn note_from_str(&self, tags: &mut LibraryBuilder);
}

impl<T: FromStr<Err: Display> + 'static> HasFromStr for &Probe<T> {
    fn note_from_str(&self, tags: &mut LibraryBuilder) {
        tags.parsed::<T>();
    }
}

pub trait HasNoFromStr {
    fn note_from_str(&self, _: &mut LibraryBuilder) {}
}

impl<T> HasNoFromStr for Probe<T> {}

pub trait HasDefault<T> {
    fn default_fn(&self) -> Option<fn() -> T>;
}

impl<T: Default> HasDefault<T> for &Probe<T> {
    #[inline]
    fn default_fn(&self) -> Option<fn() -> T> {
        Some(T::default)
    }
}

pub trait HasNoDefault<T> {
    #[inline]
    fn default_fn(&self) -> Option<fn() -> T> {
        None
    }
}

impl<T> HasNoDefault<T> for Probe<T> {}

/// Makes a value to stand in a field until the document gives the real one. It gives one whenever it exists.
pub type Seed<T> = Option<fn() -> Option<T>>;

/// A derived type, which may be able to make such a placeholder without having a `Default`.
pub trait Seeded: Sized {
    fn seed() -> Seed<Self>;
}

pub trait SeedsByDefault<T> {
    fn seed(&self) -> Seed<T>;
}

impl<T: Default> SeedsByDefault<T> for &&Probe<T> {
    #[inline]
    fn seed(&self) -> Seed<T> {
        Some(|| Some(T::default()))
    }
}

pub trait HasSeed<T> {
    fn seed(&self) -> Seed<T>;
}

impl<T: Seeded> HasSeed<T> for &Probe<T> {
    #[inline]
    fn seed(&self) -> Seed<T> {
        T::seed()
    }
}

pub trait HasNoSeed<T> {
    #[inline]
    fn seed(&self) -> Seed<T> {
        None
    }
}

impl<T> HasNoSeed<T> for Probe<T> {}
