//! Lets derived code choose by which traits a type has.
//!
//! Method resolution tries a receiver with more `&` first, so `(&&&Probe::<T>::NEW).learn()`
//! finds the first of the traits below whose bounds hold.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use super::Table;
use crate::builder::LibraryBuilder;
use crate::cook::Cook;

pub struct Probe<T>(PhantomData<T>);

impl<T> Probe<T> {
    pub const NEW: Probe<T> = Probe(PhantomData);
}

/// Registers something about a type.
pub type Learn = fn(&mut LibraryBuilder);

fn nothing(_: &mut LibraryBuilder) {}

fn cooked<T: Cook>(tags: &mut LibraryBuilder) {
    tags.register::<T>();
}

fn parsed<T: FromStr<Err: Display> + 'static>(tags: &mut LibraryBuilder) {
    tags.parsed::<T>();
}

pub fn collection<C: IntoIterator<Item: 'static> + FromIterator<C::Item> + 'static>(tags: &mut LibraryBuilder) {
    tags.collection::<C>();
}

pub trait ViaCook {
    fn learn(&self) -> Learn;
}

impl<T: Cook> ViaCook for &&Probe<T> {
    fn learn(&self) -> Learn {
        cooked::<T>
    }
}

pub trait ViaFromStr {
    fn learn(&self) -> Learn;
}

impl<T: FromStr<Err: Display> + 'static> ViaFromStr for &Probe<T> {
    fn learn(&self) -> Learn {
        parsed::<T>
    }
}

/// Reached only by a type with neither trait, so that the compiler says what `Cook` says.
pub trait ViaNeither<T> {
    fn learn(&self) -> Learn
    where
        T: Cook,
    {
        cooked::<T>
    }
}

impl<T> ViaNeither<T> for Probe<T> {}

pub trait IsClone {
    fn note_clone(&self) -> Learn;
}

impl<T: Clone + 'static> IsClone for &Probe<T> {
    fn note_clone(&self) -> Learn {
        |tags| _ = tags.cloneable::<T>()
    }
}

pub trait IsNotClone {
    fn note_clone(&self) -> Learn {
        nothing
    }
}

impl<T> IsNotClone for Probe<T> {}

pub trait HasFromStr {
    fn note_from_str(&self) -> Learn;
}

impl<T: FromStr<Err: Display> + 'static> HasFromStr for &Probe<T> {
    fn note_from_str(&self) -> Learn {
        parsed::<T>
    }
}

pub trait HasNoFromStr {
    fn note_from_str(&self) -> Learn {
        nothing
    }
}

impl<T> HasNoFromStr for Probe<T> {}

/// Makes a field's first value: a default, or a placeholder that stands there until the document gives the real one.
pub struct Seed<T> {
    /// It is called only if the seed exists.
    pub make: fn() -> T,
    /// For a struct this looks at all its fields, so it is asked only while a library is built.
    pub exists: fn() -> bool,
    pub is_default: bool,
}

pub fn always() -> bool {
    true
}

pub(super) fn never() -> bool {
    false
}

fn no_seed<T>() -> T {
    unreachable!("a struct is made beforehand only if each field has a seed")
}

impl<T> Seed<T> {
    pub const NONE: Seed<T> = Seed::placeholder(never, no_seed);

    #[inline]
    pub const fn default(make: fn() -> T) -> Seed<T> {
        Seed { make, exists: always, is_default: true }
    }

    #[inline]
    pub const fn placeholder(exists: fn() -> bool, make: fn() -> T) -> Seed<T> {
        Seed { make, exists, is_default: false }
    }
}

/// A derived type, which may be able to make a placeholder without having a `Default`.
pub trait Seeded: Sized {
    fn seed() -> Seed<Self>;
}

pub trait SeedsByDefault<T> {
    fn seed(&self) -> Seed<T>;
}

impl<T: Default> SeedsByDefault<T> for &&Probe<T> {
    #[inline]
    fn seed(&self) -> Seed<T> {
        Seed { make: T::default, exists: always, is_default: true }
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
        Seed::NONE
    }
}

impl<T> HasNoSeed<T> for Probe<T> {}

/// A derived struct that is a tag.
pub trait Record: 'static {
    fn table() -> Table;
}

pub trait IsRecord {
    fn base_table(&self) -> Option<fn() -> Table>;
}

impl<T: Record> IsRecord for &Probe<T> {
    fn base_table(&self) -> Option<fn() -> Table> {
        Some(T::table)
    }
}

pub trait IsNoRecord {
    fn base_table(&self) -> Option<fn() -> Table> {
        None
    }
}

impl<T> IsNoRecord for Probe<T> {}
