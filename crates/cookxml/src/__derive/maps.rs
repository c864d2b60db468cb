//! A field that is a map.

use std::any::TypeId;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexMap;

pub use crate::load::NewKey;

use super::probes::Probe;
use super::records::{Access, Fields, Host};
use super::shapes::{Direct, InOption, Plural, Push, Shape, Spec, Wrap};
use crate::builder::{LibraryBuilder, TagBuilder};
use crate::library::SetterForm;
use crate::load::{Context, KeyPlace};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// Gives a key back if its entry counts.
pub type Claim<K> = fn(&mut Context<'_>, NewKey<K>) -> Option<K>;

pub trait HashedKey<K> {
    fn claim(&self) -> Claim<K>;
}

impl<K: Hash + Eq + 'static> HashedKey<K> for &Probe<K> {
    fn claim(&self) -> Claim<K> {
        |cx, new| cx.claim_key::<K, foldhash::HashMap<K, KeyPlace>>(new)
    }
}

pub trait OrderedKey<K> {
    fn claim(&self) -> Claim<K>;
}

impl<K: Ord + 'static> OrderedKey<K> for Probe<K> {
    fn claim(&self) -> Claim<K> {
        |cx, new| cx.claim_key::<K, BTreeMap<K, KeyPlace>>(new)
    }
}

type Pairs<K, V> = Vec<(K, V)>;

pub struct Entries<F, K, V, Way> {
    contains: fn(&F, &K) -> bool,
    into_entries: fn(F) -> Option<Pairs<K, V>>,
    /// Makes sure that there is a map.
    open: fn(&mut F),
    empty: fn() -> F,
    none: Option<fn() -> F>,
    register: fn(&mut LibraryBuilder),
    /// Whether a whole `<map>` replaces the default, as it would for any type, and can stand in the field's element.
    is_whole: bool,
    way: PhantomData<fn(Way)>,
}

/// What a map must be able to do.
pub trait MapOf<K, V>: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static {}

impl<K, V, M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static> MapOf<K, V> for M {}

/// A field that is spelt as a map.
pub fn entries<M: MapOf<K, V>, K, V>(
    contains: fn(&M, &K) -> bool,
    register: fn(&mut LibraryBuilder),
) -> Entries<M, K, V, Direct> {
    let into_entries = |map: M| Some(map.into_iter().collect());
    Entries {
        contains,
        into_entries,
        open: |_| {},
        empty: || M::from_iter([]),
        none: None,
        register,
        is_whole: false,
        way: PhantomData,
    }
}

pub fn optional_entries<M: MapOf<K, V>, K, V>(
    contains: fn(&Option<M>, &K) -> bool,
    register: fn(&mut LibraryBuilder),
) -> Entries<Option<M>, K, V, InOption> {
    let into_entries = |map: Option<M>| Some(map?.into_iter().collect());
    let open = |map: &mut Option<M>| _ = map.get_or_insert_with(|| M::from_iter([]));
    Entries {
        contains,
        into_entries,
        open,
        empty: || Some(M::from_iter([])),
        none: Some(|| None),
        register,
        is_whole: true,
        way: PhantomData,
    }
}

/// What an entry's own tag makes. Each field has a type of its own, so that two maps of one type stay apart.
struct Entry<T, K, V, const INDEX: usize>(K, V, PhantomData<T>);

impl<F: Push<(K, V), Way> + 'static, K: 'static, V: 'static, Way> Entries<F, K, V, Way> {
    /// Puts an entry in, unless the document has given its key. The `&str` is the setter that gave the key.
    fn inserter<T: 'static, O: Host<T>>(
        &self,
        at: impl Access<T, F>,
        claim: Claim<K>,
    ) -> impl Fn(&mut O, (K, V), Option<&'static str>, &mut Context<'_>) + Copy + Send + Sync + 'static {
        let contains = self.contains;
        move |host, (key, value), setter, cx| {
            let Some(field) = at.get(host) else { return };
            let new = NewKey { map: (TypeId::of::<T>(), at.index()), setter, is_present: contains(field, &key), key };
            claim(cx, new).into_iter().zip([value]).for_each(|entry| field.push_item(entry));
        }
    }

    /// Like [`inserter`](Self::inserter), for an element whose name is the key.
    fn name_inserter<T: 'static, O: Host<T>, W>(
        &self,
        at: impl Access<T, F>,
        claim: Claim<K>,
        wrap: impl Wrap<W, V>,
    ) -> impl Fn(&mut O, &str, W, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static {
        let insert = self.inserter(at, claim);
        move |host, name, value, cx| cx.convert(name).map(|key| insert(host, (key, wrap(value)), Some(""), cx))
    }
}

impl<F: Push<(K, V), Way> + 'static, K: 'static, V: 'static, Way> Shape<F> for Entries<F, K, V, Way> {
    type Item = V;
    type Key = K;

    fn setter<T: 'static, O: Host<T>, W: 'static, const INDEX: usize>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        spec: Spec<'_, K>,
        wrap: impl Wrap<W, V>,
    ) {
        let Entries { into_entries, open, empty, none, is_whole, .. } = self;
        let insert = self.inserter(at, spec.claim);
        let (form, name) = SetterForm::split(spec.name);
        let marked = if spec.is_wrapped { SetterForm::Element } else { form }.mark(name);
        if let Some(none) = none.filter(|_| !spec.is_required) {
            fields.tag().unset(&marked, move |host| at.set(host, none()));
        }
        if spec.is_wrapped {
            let tag = fields.tag().wrapper_setter(name, self.name_inserter(at, spec.claim, wrap));
            tag.replacing(&marked, move |host| _ = at.change(host, open));
            return;
        }
        (self.register)(fields.tags);
        fields.tag().setter_with(&marked, move |host, whole: F, cx| {
            let entries = into_entries(whole);
            if is_whole && !cx.has_keys((TypeId::of::<T>(), at.index())) {
                at.change(host, |field| *field = none.filter(|_| entries.is_none()).unwrap_or(empty)());
            }
            entries.into_iter().flatten().for_each(|entry| insert(host, entry, None, cx));
            Ok(())
        });
        if is_whole {
            fields.tag().prefers_wrapper(&marked);
        }
        // A map that must come whole, or that its owner's own converter reads, has no entries.
        if !(is_whole && (spec.is_registered || spec.is_required)) && form != SetterForm::Attribute {
            let owner = fields.tag().key();
            entry_tag(fields.tags, name, &owner).finish_with(move |entry: (Option<K>, Option<W>), _| {
                let (key, value) = entry
                    .0
                    .zip(entry.1)
                    .ok_or_else(|| Diagnostic::new(DiagnosticKind::Missing, "it needs a `value`"))?;
                Ok(Entry::<T, K, V, INDEX>(key, wrap(value), PhantomData))
            });
            fields.tag().adder_with(move |host, entry: Entry<T, K, V, INDEX>, cx| {
                insert(host, (entry.0, entry.1), Some("key"), cx);
                Ok(())
            });
        }
    }
}

fn entry_tag<'b, K: 'static, V: 'static>(
    tags: &'b mut LibraryBuilder,
    name: &str,
    owner: &str,
) -> TagBuilder<'b, (Option<K>, Option<V>)> {
    let set_value = |entry: &mut (Option<K>, Option<V>), value: V, _: &mut Context<'_>| -> Result<(), BoxError> {
        let twice = |_| Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a `value` already").into());
        entry.1.replace(value).map_or(Ok(()), twice)
    };
    tags.tag::<(Option<K>, Option<V>)>(name)
        .scoped_to(owner)
        .map_entry()
        .setter("key", |entry, key| entry.0 = Some(key))
        .required("key")
        .setter_with("value", set_value)
        .adder_with(set_value)
        .text_with(move |entry, text: String, cx| set_value(entry, cx.convert(&text)?, cx))
}

impl<F: Push<(K, V), Way> + 'static, K: 'static, V: 'static, Way> Plural<F> for Entries<F, K, V, Way> {
    fn elements<T: 'static, O: Host<T>, W: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        claim: Claim<K>,
        wrap: impl Wrap<W, V>,
    ) {
        fields.tag().element_setter(self.name_inserter(at, claim, wrap));
    }
}

/// The maps that are recognised under any name.
pub trait KnownMap: MapOf<Self::Key, Self::Value> {
    type Key: 'static;
    type Value: 'static;
    fn has_key(&self, key: &Self::Key) -> bool;
    fn register(tags: &mut LibraryBuilder);
}

macro_rules! known_maps {
    ($($map:ty where [$($bounds:tt)*];)*) => {$(
        impl<V: 'static, $($bounds)*> KnownMap for $map {
            type Key = K;
            type Value = V;

            fn has_key(&self, key: &K) -> bool {
                self.contains_key(key)
            }

            fn register(tags: &mut LibraryBuilder) {
                tags.map::<Self, K, V>();
            }
        }
    )*};
}

known_maps! {
    BTreeMap<K, V> where [K: Ord + 'static];
    HashMap<K, V, S> where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
    IndexMap<K, V, S> where [K: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
}

pub trait AsMap {
    type Shape;
    fn shape(&self) -> Self::Shape;
}

impl<M: KnownMap> AsMap for &&&Probe<M> {
    type Shape = Entries<M, M::Key, M::Value, Direct>;

    fn shape(&self) -> Self::Shape {
        Entries { is_whole: true, ..entries(M::has_key, M::register) }
    }
}

impl<M: KnownMap> AsMap for &&Probe<Option<M>> {
    type Shape = Entries<Option<M>, M::Key, M::Value, InOption>;

    fn shape(&self) -> Self::Shape {
        optional_entries(|map: &Option<M>, key| map.as_ref().is_some_and(|map| map.has_key(key)), M::register)
    }
}
