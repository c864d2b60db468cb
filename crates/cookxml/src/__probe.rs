//! Lets derived code choose a public library call by which traits a type has. Not public API.
//!
//! Method resolution tries a receiver with more `&` first, so `(&&&Probe::<T>::NEW).learn(tags)`
//! finds the first of the traits below whose bounds hold.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::hash::Hash;
use std::marker::PhantomData;
use std::str::FromStr;

use foldhash::HashMap;

pub use crate::load::NewKey;

use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::load::{Context, KeyPlace};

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

pub trait HashedKey<K> {
    fn claim_key(&self, new: NewKey<K>, cx: &mut Context<'_>) -> Option<K>;
}

impl<K: Hash + Eq + 'static> HashedKey<K> for &Probe<K> {
    fn claim_key(&self, new: NewKey<K>, cx: &mut Context<'_>) -> Option<K> {
        cx.claim_key::<K, HashMap<K, KeyPlace>>(new)
    }
}

pub trait OrderedKey<K> {
    fn claim_key(&self, new: NewKey<K>, cx: &mut Context<'_>) -> Option<K>;
}

impl<K: Ord + 'static> OrderedKey<K> for Probe<K> {
    fn claim_key(&self, new: NewKey<K>, cx: &mut Context<'_>) -> Option<K> {
        cx.claim_key::<K, BTreeMap<K, KeyPlace>>(new)
    }
}
