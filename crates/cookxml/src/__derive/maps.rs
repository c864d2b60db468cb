//! The shapes of a field that is a map: of entries, of keyed children, or of attributes.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::iter::{empty, once};
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Entries, Kind, Learn, Many, One, Probe, Reader, Row, Wrap, probe};
use crate::builder::LibraryBuilder;
use crate::load::{Context, KeyPlace, NewKey};
use crate::object::{AnyMap, Argument, Edits, Insert, Object, Pairs, Receiver, Type, handler};

/// Gives a key back if its entry counts.
pub type Claim<K> = fn(&mut Context<'_>, NewKey<K>) -> Option<K>;

probe!(Claims, claim -> Claim<T> {
    [T: Hash + Eq + 'static] &Probe<T> => |cx, new| cx.claim_key::<T, foldhash::HashMap<T, KeyPlace>>(new),
    [T: Ord + 'static] Probe<T> => |cx, new| cx.claim_key::<T, BTreeMap<T, KeyPlace>>(new),
});

/// What a map of entries must be able to do.
pub trait MapOf<K, V>: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + Extend<(K, V)> + 'static {}

impl<K, V, M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + Extend<(K, V)> + 'static> MapOf<K, V> for M {}

pub fn map<M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static, K: 'static, V: 'static>(
    tags: &mut LibraryBuilder,
) where
    for<'m> &'m M: IntoIterator,
{
    tags.map::<M, K, V>();
}

fn pairs<K: 'static, V: 'static>(map: impl MapOf<K, V>) -> Pairs {
    map.into_iter().map(|(key, value)| (Object::new(key), Object::new(value))).collect()
}

/// What only code that knows a map's very type can do.
pub struct MapOps<M, K> {
    pub contains: fn(&M, &K) -> bool,
    pub claim: Claim<K>,
    pub register: Learn,
    /// See `AnyMap`.
    pub is_whole: bool,
}

impl<F: 'static> Row<'_, F> {
    pub fn entries<K: 'static, V: 'static, W: 'static>(
        self,
        wrap: impl Wrap<W, V>,
        ops: MapOps<F, K>,
    ) -> Reader<Entries, W, K>
    where
        F: MapOf<K, V>,
    {
        let edits = Edits { clear: Some(|map| *map = empty().collect()), ..Edits::NONE };
        self.map(wrap, ops, edits, |map| map, |whole| Some(pairs(whole.take::<F>())))
    }

    /// `open` leads from the field to its map.
    fn map<M: MapOf<K, V>, K: 'static, V: 'static, W: 'static>(
        self,
        wrap: impl Wrap<W, V>,
        MapOps { contains, claim, register, is_whole }: MapOps<M, K>,
        edits: Edits<F>,
        open: fn(&mut F) -> &mut M,
        split: fn(&mut Object) -> Option<Pairs>,
    ) -> Reader<Entries, W, K> {
        let place = self.place;
        let insert: Insert = Arc::new(move |host, key, value, setter, cx| {
            // The values of a whole map are items already.
            let (key, value): (K, V) = (key.take(), if setter.is_some() { wrap(value.take()) } else { value.take() });
            place.change(host, |field| {
                let map = open(field);
                if let Some(key) = claim(cx, NewKey { map: place.id, setter, is_present: contains(map, &key), key }) {
                    map.extend(once((key, value)));
                }
            });
        });
        let (key, value) = (Type::of::<K>(), Type::of::<W>());
        self.add(edits, Kind::Map(AnyMap { key, value, insert, split, is_whole }, register))
    }

    /// A map of children. The key of each is its field `member`.
    pub fn keyed<K: 'static, V: 'static, W: 'static>(
        self,
        wrap: impl Wrap<W, V>,
        (member, key): (&'static str, fn(&V) -> K),
        contains: fn(&F, &K) -> bool,
        claim: Claim<K>,
        insert: fn(&mut F, K, V),
        is_empty: fn(&F) -> bool,
    ) -> Reader<Many, W, K> {
        let place = self.place;
        let push = Receiver::untyped(Type::of::<W>(), move |host, child, cx| {
            let child: V = wrap(child.take());
            let (key, setter) = (key(&child), Some(member));
            place.change(host, |map| {
                if let Some(key) = claim(cx, NewKey { map: place.id, setter, is_present: contains(map, &key), key }) {
                    insert(map, key, child);
                }
            });
            Ok(())
        });
        self.add(Edits { is_empty: Some(is_empty), ..Edits::NONE }, Kind::List(push, None))
    }

    /// A map of the attributes that nothing else takes.
    pub fn attributes<V: 'static, W: 'static>(
        self,
        wrap: impl Wrap<W, V>,
        insert: fn(&mut F, &str, V),
    ) -> Reader<One, W> {
        let place = self.place;
        let handler = handler(move |host, argument, cx| {
            let Argument::Text { name, text } = *argument else { return Err("it takes only text".into()) };
            let value: V = wrap(cx.convert(text)?);
            place.change(host, |map| insert(map, name, value));
            Ok(())
        });
        self.add(Edits::NONE, Kind::One(Receiver { ty: Type::of::<W>(), handler }))
    }
}

impl<M: 'static> Row<'_, Option<M>> {
    pub fn optional_entries<K: 'static, V: 'static, W: 'static>(
        self,
        wrap: impl Wrap<W, V>,
        ops: MapOps<M, K>,
    ) -> Reader<Entries, W, K>
    where
        M: MapOf<K, V>,
    {
        let edits = Edits::optional(Some(|map| *map = Some(empty().collect())));
        let split = |whole: &mut Object| whole.take::<Option<M>>().map(pairs);
        self.map(wrap, ops, edits, |map| map.get_or_insert_with(|| empty().collect()), split)
    }
}

/// The maps that are recognised under any name.
#[diagnostic::on_unimplemented(message = "`attributes` and `key` need a map, and `{Self}` is none")]
pub trait KnownMap: Sized + 'static {
    type Key: 'static;
    type Value: 'static;
    const INSERT: fn(&mut Self, Self::Key, Self::Value);
    const OPS: MapOps<Self, Self::Key>;
}

pub fn insert_attribute<M: KnownMap<Key: for<'n> From<&'n str>>>(map: &mut M, name: &str, value: M::Value) {
    M::INSERT(map, name.into(), value);
}

macro_rules! known_maps {
    ($($map:ty where [$($bounds:tt)*];)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<V: 'static, $($bounds)*> KnownMap for $map {
            type Key = K;
            type Value = V;
            const INSERT: fn(&mut Self, K, V) = |map, key, value| _ = map.insert(key, value);
            const OPS: MapOps<Self, K> = MapOps {
                contains: Self::contains_key::<K>,
                claim: |cx, new| Probe::<K>::NEW.claim()(cx, new),
                register: map::<Self, K, V>,
                is_whole: true,
            };
        }
    )*};
}

known_maps! {
    BTreeMap<K, V> where [K: Ord + 'static];
    HashMap<K, V, S> where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
    IndexMap<K, V, S> where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
}
