//! A field as one value, an `Option` or a list, however its type is spelt.

use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::convert::identity;
use std::hash::{BuildHasher, Hash};
use std::iter::{empty, once};
use std::marker::PhantomData;

use indexmap::IndexSet;

use super::{Kind, KnownMap, Learn, MapOf, Probe, Probing, Row, Sequence};
use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::object::{Edits, Object, Receiver, Type, wrap_option};

/// What a row has become: its shape `S`, and probes for the types of value and key that a document gives.
pub struct Reader<S, V: 'static, K: 'static = NoKey> {
    pub shape: PhantomData<S>,
    pub value: Probing<V>,
    pub key: Probing<K>,
}

pub struct One;
pub struct Maybe;
pub struct Many;
pub struct Entries;

/// The key of all but a map.
pub struct NoKey;

impl Cook for NoKey {
    fn register(_: &mut LibraryBuilder) {}
}

#[diagnostic::on_unimplemented(
    message = "`children` needs a `Vec`, a set, a map or an `Option`",
    label = "without `children`, the field takes one element of its own name"
)]
pub trait Children {}
impl Children for Maybe {}
impl Children for Many {}

#[diagnostic::on_unimplemented(message = "`wrapped`, `elements` and mixed content need a collection")]
pub trait Plural {}
impl Plural for Many {}
impl Plural for Entries {}

#[diagnostic::on_unimplemented(message = "`separator` needs a collection, an array or a tuple")]
pub trait Separable<V> {}
impl<V> Separable<V> for Many {}
impl<V> Separable<V> for Entries {}
#[diagnostic::do_not_recommend]
impl<V: Sequence> Separable<V> for One {}
#[diagnostic::do_not_recommend]
impl<V: Sequence> Separable<V> for Maybe {}

pub fn separable<S: Separable<V>, V>(_: PhantomData<S>, _: Probing<V>) {}

pub fn children<S: Children>(_: PhantomData<S>) {}

pub fn plural<S: Plural>(_: PhantomData<S>) {}

/// Makes an item of what a document gives: itself, or a pointer to it.
pub trait Wrap<V, I>: Fn(V) -> I + Copy + Send + Sync + 'static {}

impl<V, I, W: Fn(V) -> I + Copy + Send + Sync + 'static> Wrap<V, I> for W {}

pub fn collection<C: IntoIterator<Item: 'static> + FromIterator<C::Item> + 'static>(tags: &mut LibraryBuilder) {
    tags.collection::<C>();
}

// `inline` puts all of a type's code into one codegen unit, with one copy of its drop glue. `cold` keeps the commonest
// shapes from being copied into each row.
impl<F: 'static> Row<'_, F> {
    #[cold]
    #[inline]
    pub fn one<V: 'static>(self, wrap: impl Fn(V) -> F + Copy + Send + Sync + 'static) -> Reader<One, V> {
        let place = self.place;
        self.add(Edits::NONE, Kind::One(Receiver::new(move |host, value| place.set(host, wrap(value)))))
    }

    /// A field that is spelt as a `Vec` or a set.
    #[cold]
    #[inline]
    pub fn many<I, V: 'static>(
        self,
        wrap: impl Wrap<V, I>,
        clear: fn(&mut F),
        is_empty: fn(&F) -> bool,
    ) -> Reader<Many, V>
    where
        F: Extend<I>,
    {
        let edits = Edits { clear: Some(clear), unset: None, is_empty: Some(is_empty) };
        self.list(edits, None, move |list, value| list.extend(once(wrap(value.take::<V>()))))
    }

    #[inline]
    fn list<V: 'static>(
        self,
        edits: Edits<F>,
        whole: Option<Learn>,
        push: impl Fn(&mut F, &mut Object) + Send + Sync + 'static,
    ) -> Reader<Many, V> {
        let place = self.place;
        let push = Receiver::untyped(Type::of::<V>(), move |host, value, _| {
            place.change(host, |list| push(list, value));
            Ok(())
        });
        self.add(edits, Kind::List(push, whole))
    }
}

impl<C: 'static> Row<'_, Option<C>> {
    #[cold]
    #[inline]
    pub fn maybe<V: 'static>(self, wrap: impl Wrap<V, C>) -> Reader<Maybe, V> {
        let place = self.place;
        let either = Receiver::new(move |host, value: Option<V>| place.set(host, value.map(wrap)));
        self.add(Edits::optional(None), Kind::Optional(either, Type::of::<V>(), wrap_option::<V>))
    }

    pub fn optional_many<I: 'static, V: 'static>(self, wrap: impl Wrap<V, I>) -> Reader<Many, V>
    where
        C: Extend<I> + FromIterator<I> + IntoIterator<Item = I>,
    {
        let edits = Edits::optional(Some(|list| *list = Some(empty::<I>().collect())));
        self.list(edits, Some(collection::<C>), move |list, value| {
            list.get_or_insert_with(|| empty::<I>().collect()).extend(once(wrap(value.take::<V>())));
        })
    }
}

/// The collections that are recognised under any name.
pub trait KnownList: IntoIterator<Item: 'static> + Extend<Self::Item> + FromIterator<Self::Item> + 'static {
    const IS_EMPTY: fn(&Self) -> bool;
}

macro_rules! known_lists {
    ($($list:ty where [$($bounds:tt)*];)*) => {$(
        impl<$($bounds)*> KnownList for $list {
            const IS_EMPTY: fn(&Self) -> bool = Self::is_empty;
        }
    )*};
}

known_lists! {
    Vec<I> where [I: 'static];
    VecDeque<I> where [I: 'static];
    LinkedList<I> where [I: 'static];
    BTreeSet<I> where [I: Ord + 'static];
    HashSet<I, S> where [I: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
    IndexSet<I, S> where [I: Hash + Eq + 'static, S: BuildHasher + Default + 'static];
}

/// The probe for a type whose spelling does not show its shape, as it may be an alias.
pub trait Shaped<F> {
    type Reader;
    fn shape(&self, row: Row<'_, F>) -> Self::Reader;
}

macro_rules! shaped {
    ($([$($bounds:tt)*] $field:ty, $receiver:ty => |$row:ident| -> $reader:ty $body:block)*) => {$(
        impl<$($bounds)*> Shaped<$field> for $receiver {
            type Reader = $reader;
            #[inline]
            fn shape(&self, $row: Row<'_, $field>) -> $reader $body
        }
    )*};
}

shaped! {
    [C: KnownList] C, &&&&&Probe<C> => |row| -> Reader<Many, C::Item> {
        let edits = Edits { clear: Some(|list| *list = empty().collect()), unset: None, is_empty: Some(C::IS_EMPTY) };
        row.list(edits, Some(collection::<C>), |list, item| list.extend(once(item.take())))
    }
    [C: KnownList] Option<C>, &&&&Probe<Option<C>> => |row| -> Reader<Many, C::Item> { row.optional_many(identity) }
    [M: KnownMap + MapOf<M::Key, M::Value>] M, &&&Probe<M> => |row| -> Reader<Entries, M::Value, M::Key> { row.entries(identity, M::OPS) }
    [M: KnownMap + MapOf<M::Key, M::Value>] Option<M>, &&Probe<Option<M>> => |row| -> Reader<Entries, M::Value, M::Key> {
        row.optional_entries(identity, M::OPS)
    }
    [I: 'static] Option<I>, &Probe<Option<I>> => |row| -> Reader<Maybe, I> { row.maybe(identity) }
    [F: 'static] F, Probe<F> => |row| -> Reader<One, F> { row.one(identity) }
}
