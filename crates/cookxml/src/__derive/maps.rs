//! The shapes of a field that is a map: of entries, of keyed children, or of attributes.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::sync::Arc;

use indexmap::IndexMap;

use super::entries::{AnyMap, Insert, Pairs};
use super::{
    AnyShape, Direct, Edits, InOption, Kind, Learn, NoKey, Place, Plural, Probe, Push, Receiver, Shape, Wrap, empty,
    in_option,
};
use crate::builder::LibraryBuilder;
use crate::load::{Context, KeyPlace, NewKey};
use crate::object::{Argument, Object, Type, handler};

/// Gives a key back if its entry counts.
pub type Claim<K> = fn(&mut Context<'_>, NewKey<K>) -> Option<K>;

fn claim_hashed<K: Hash + Eq + 'static>(cx: &mut Context<'_>, new: NewKey<K>) -> Option<K> {
    cx.claim_key::<K, foldhash::HashMap<K, KeyPlace>>(new)
}

fn claim_ordered<K: Ord + 'static>(cx: &mut Context<'_>, new: NewKey<K>) -> Option<K> {
    cx.claim_key::<K, BTreeMap<K, KeyPlace>>(new)
}

pub trait HashedKey<K> {
    fn claim(&self) -> Claim<K>;
}

impl<K: Hash + Eq + 'static> HashedKey<K> for &Probe<K> {
    fn claim(&self) -> Claim<K> {
        claim_hashed
    }
}

pub trait OrderedKey<K> {
    fn claim(&self) -> Claim<K>;
}

impl<K: Ord + 'static> OrderedKey<K> for Probe<K> {
    fn claim(&self) -> Claim<K> {
        claim_ordered
    }
}

/// What a map must be able to do.
pub trait MapOf<K, V>: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static {}

impl<K, V, M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static> MapOf<K, V> for M {}

pub fn map<M: MapOf<K, V>, K: 'static, V: 'static>(tags: &mut LibraryBuilder)
where
    for<'m> &'m M: IntoIterator,
{
    tags.map::<M, K, V>();
}

fn pairs<K: 'static, V: 'static>(map: impl MapOf<K, V>) -> Pairs {
    map.into_iter().map(|(key, value)| (Object::new(key), Object::new(value))).collect()
}

pub struct Entries<F, K, V, Way> {
    contains: fn(&F, &K) -> bool,
    claim: Claim<K>,
    edits: Edits<F>,
    split: fn(&mut Object) -> Option<Pairs>,
    register: Learn,
    is_whole: bool,
    types: PhantomData<fn(V, Way)>,
}

/// A field that is spelt as a map.
pub fn entries<M: MapOf<K, V>, K: 'static, V: 'static>(
    contains: fn(&M, &K) -> bool,
    claim: Claim<K>,
    register: Learn,
) -> Entries<M, K, V, Direct> {
    let edits = Edits { clear: Some(|map| *map = empty()), ..Edits::NONE };
    let split = |whole: &mut Object| Some(pairs(whole.take::<M>()));
    Entries { contains, claim, edits, split, register, is_whole: false, types: PhantomData }
}

pub fn optional_entries<M: MapOf<K, V>, K: 'static, V: 'static>(
    contains: fn(&Option<M>, &K) -> bool,
    claim: Claim<K>,
    register: Learn,
) -> Entries<Option<M>, K, V, InOption> {
    let split = |whole: &mut Object| whole.take::<Option<M>>().map(pairs);
    Entries { contains, claim, edits: in_option(), split, register, is_whole: true, types: PhantomData }
}

impl<F: Push<(K, V), Way> + 'static, K: 'static, V: 'static, Way> Shape for Entries<F, K, V, Way> {
    type Field = F;
    type Item = V;
    type Key = K;

    fn edits(&self) -> Edits<F> {
        Edits { ..self.edits }
    }

    fn erase<W: 'static>(&self, place: Place<F>, wrap: impl Wrap<W, V>) -> AnyShape {
        let Entries { contains, claim, split, register, is_whole, .. } = *self;
        let insert: Insert = Arc::new(move |host, key, value, setter, cx| {
            // The values of a whole map are items already.
            let (key, value): (K, V) = (key.take(), if setter.is_some() { wrap(value.take()) } else { value.take() });
            place.change(host, |map| {
                if let Some(key) = claim(cx, NewKey { map: place.id, setter, is_present: contains(map, &key), key }) {
                    map.push_item((key, value));
                }
            });
        });
        AnyShape(Kind::Map(AnyMap { key: Type::of::<K>(), value: Type::of::<W>(), insert, split, register, is_whole }))
    }
}

impl<F: Push<(K, V), Way> + 'static, K: 'static, V: 'static, Way> Plural for Entries<F, K, V, Way> {}

/// A map of children. The key of each is its field `member`.
pub struct Keyed<M, K, V> {
    pub member: &'static str,
    pub key: fn(&V) -> K,
    pub contains: fn(&M, &K) -> bool,
    pub claim: Claim<K>,
    pub insert: fn(&mut M, K, V),
    pub is_empty: fn(&M) -> bool,
}

impl<M: 'static, K: 'static, V: 'static> Shape for Keyed<M, K, V> {
    type Field = M;
    type Item = V;
    type Key = K;

    fn edits(&self) -> Edits<M> {
        Edits { is_empty: Some(self.is_empty), ..Edits::NONE }
    }

    fn erase<W: 'static>(&self, place: Place<M>, wrap: impl Wrap<W, V>) -> AnyShape {
        let Keyed { member, key, contains, claim, insert, .. } = *self;
        let push = Receiver::new(move |host, child, cx| {
            let child: V = wrap(child);
            let (key, setter) = (key(&child), Some(member));
            place.change(host, |map| {
                if let Some(key) = claim(cx, NewKey { map: place.id, setter, is_present: contains(map, &key), key }) {
                    insert(map, key, child);
                }
            });
        });
        AnyShape(Kind::List { push, whole: None })
    }
}

/// A map of the attributes that nothing else takes. It holds the function that inserts one.
pub struct Attributes<M, V>(pub fn(&mut M, &str, V));

impl<M: 'static, V: 'static> Shape for Attributes<M, V> {
    type Field = M;
    type Item = V;
    type Key = NoKey;

    fn edits(&self) -> Edits<M> {
        Edits::NONE
    }

    fn erase<W: 'static>(&self, place: Place<M>, wrap: impl Wrap<W, V>) -> AnyShape {
        let insert = self.0;
        let handler = handler(move |host, argument, cx| {
            let Argument::Text { name, text } = *argument else {
                return Err("a wildcard setter takes only text".into());
            };
            let value: V = wrap(cx.convert(text)?);
            place.change(host, |map| insert(map, name, value));
            Ok(())
        });
        AnyShape(Kind::One(Receiver { ty: Type::of::<W>(), handler }))
    }
}

/// The maps that are recognised under any name.
pub trait KnownMap: MapOf<Self::Key, Self::Value> {
    type Key: 'static;
    type Value: 'static;
    const CLAIM: Claim<Self::Key>;
    const REGISTER: Learn;
    fn has_key(&self, key: &Self::Key) -> bool;
}

macro_rules! known_maps {
    ($($map:ty, $claim:ident where [$($bounds:tt)*];)*) => {$(
        impl<V: 'static, $($bounds)*> KnownMap for $map {
            type Key = K;
            type Value = V;
            const CLAIM: Claim<K> = $claim;
            const REGISTER: Learn = map::<Self, K, V>;

            fn has_key(&self, key: &K) -> bool {
                self.contains_key(key)
            }
        }
    )*};
}

known_maps! {
    BTreeMap<K, V>, claim_ordered where [K: Ord + 'static];
    HashMap<K, V, S>, claim_hashed where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
    IndexMap<K, V, S>, claim_hashed where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
}

pub trait AsMap {
    type Shape;
    fn shape(&self) -> Self::Shape;
}

impl<M: KnownMap> AsMap for &&&Probe<M> {
    type Shape = Entries<M, M::Key, M::Value, Direct>;

    fn shape(&self) -> Self::Shape {
        Entries { is_whole: true, ..entries(M::has_key, M::CLAIM, M::REGISTER) }
    }
}

impl<M: KnownMap> AsMap for &&Probe<Option<M>> {
    type Shape = Entries<Option<M>, M::Key, M::Value, InOption>;

    fn shape(&self) -> Self::Shape {
        optional_entries(|map: &Option<M>, key| map.as_ref().is_some_and(|map| map.has_key(key)), M::CLAIM, M::REGISTER)
    }
}
