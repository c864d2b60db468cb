//! A field as one value, an `Option` or a list, however its type is spelt.

use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexSet;

use super::entries::AnyMap;
use super::{Edits, Learn, Place, Probe, Receiver, collection};
use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::object::{Object, Type, WrapOption, wrap_option};

/// A field's shape with its types erased.
pub struct AnyShape(pub(super) Kind);

pub(super) enum Kind {
    One(Receiver),
    /// `either` takes an `Option` of the type `inner`, which `wrap` makes.
    Optional {
        either: Receiver,
        inner: Type,
        wrap: WrapOption,
    },
    /// A list with `whole` may also be given all at once, as any type may. That registers it as a collection.
    List {
        push: Receiver,
        whole: Option<Learn>,
    },
    Map(AnyMap),
}

pub trait Shape {
    type Field: 'static;
    type Item: 'static;
    type Key: 'static;

    /// Whether a struct without `Default` can do without it.
    const IS_OPTIONAL: bool = true;

    fn edits(&self) -> Edits<Self::Field>;

    fn erase<V: 'static>(&self, place: Place<Self::Field>, wrap: impl Wrap<V, Self::Item>) -> AnyShape;
}

/// Makes an item of what a document gives: itself, or a pointer to it.
pub trait Wrap<V, I>: Fn(V) -> I + Copy + Send + Sync + 'static {}

impl<V, I, W: Fn(V) -> I + Copy + Send + Sync + 'static> Wrap<V, I> for W {}

/// A shape whose items are made of values of type `V`, with probes for the types that a document gives.
pub struct Reader<S: Shape, V, W> {
    pub(super) shape: S,
    pub(super) wrap: W,
    pub value: Probe<V>,
    pub key: Probe<S::Key>,
}

pub fn reader<S: Shape, V, W: Fn(V) -> S::Item>(shape: S, wrap: W) -> Reader<S, V, W> {
    Reader { shape, wrap, value: Probe::NEW, key: Probe::NEW }
}

pub fn is_optional<S: Shape>(_: S) -> bool {
    S::IS_OPTIONAL
}

#[diagnostic::on_unimplemented(
    message = "`children` needs a `Vec`, a set, a map or an `Option`",
    label = "without `children`, the field takes one element of its own name"
)]
pub trait Children: Shape {}

#[diagnostic::on_unimplemented(message = "`wrapped`, `separator` and `elements` need a `Vec`, a set or a map")]
pub trait Plural: Shape {}

pub fn children<S: Children>(shape: S) -> S {
    shape
}

pub fn plural<S: Plural>(shape: S) -> S {
    shape
}

/// The key of all but a map.
pub struct NoKey;

impl Cook for NoKey {
    fn register(_: &mut LibraryBuilder) {}
}

pub struct One<F>(PhantomData<F>);

impl<F> One<F> {
    pub const NEW: One<F> = One(PhantomData);
}

impl<F: 'static> Shape for One<F> {
    type Field = F;
    type Item = F;
    type Key = NoKey;
    const IS_OPTIONAL: bool = false;

    #[inline]
    fn edits(&self) -> Edits<F> {
        Edits::NONE
    }

    #[inline]
    fn erase<V: 'static>(&self, place: Place<F>, wrap: impl Wrap<V, F>) -> AnyShape {
        AnyShape(Kind::One(Receiver::new(move |host, value, _| place.set(host, wrap(value)))))
    }
}

pub struct Maybe<I>(PhantomData<I>);

impl<I> Maybe<I> {
    pub const NEW: Maybe<I> = Maybe(PhantomData);
}

#[inline]
pub(super) fn unset<I>(field: &mut Option<I>) {
    *field = None;
}

impl<I: 'static> Shape for Maybe<I> {
    type Field = Option<I>;
    type Item = I;
    type Key = NoKey;

    #[inline]
    fn edits(&self) -> Edits<Option<I>> {
        Edits { clear: None, unset: Some(unset), is_empty: Some(Option::is_none) }
    }

    #[inline]
    fn erase<V: 'static>(&self, place: Place<Option<I>>, wrap: impl Wrap<V, I>) -> AnyShape {
        let either = Receiver::new(move |host, value: Option<V>, _| place.set(host, value.map(wrap)));
        AnyShape(Kind::Optional { either, inner: Type::of::<V>(), wrap: wrap_option::<V> })
    }
}

impl<I: 'static> Children for Maybe<I> {}

/// Marks a collection that is the field itself.
pub struct Direct;

/// Marks a collection in an `Option`.
pub struct InOption;

pub trait Push<I, Way> {
    fn push_item(&mut self, item: I);
}

impl<I, C: Extend<I>> Push<I, Direct> for C {
    #[inline]
    fn push_item(&mut self, item: I) {
        self.extend(std::iter::once(item));
    }
}

impl<I, C: Extend<I> + FromIterator<I>> Push<I, InOption> for Option<C> {
    fn push_item(&mut self, item: I) {
        self.get_or_insert_with(empty).extend(std::iter::once(item));
    }
}

pub(super) fn empty<C: FromIterator<I>, I>() -> C {
    C::from_iter(std::iter::empty())
}

/// The edits of a collection in an `Option`.
pub(super) fn in_option<C: FromIterator<I>, I>() -> Edits<Option<C>> {
    Edits { clear: Some(|it| *it = Some(empty())), unset: Some(unset), is_empty: Some(Option::is_none) }
}

pub struct Many<F, I, Way> {
    edits: Edits<F>,
    whole: Option<Learn>,
    types: PhantomData<fn(I, Way)>,
}

/// A field that is spelt as a `Vec` or a set.
pub fn many<C, I>(clear: fn(&mut C), is_empty: fn(&C) -> bool) -> Many<C, I, Direct> {
    Many { edits: Edits { clear: Some(clear), unset: None, is_empty: Some(is_empty) }, whole: None, types: PhantomData }
}

pub fn optional_many<C: FromIterator<I> + IntoIterator<Item = I> + 'static, I: 'static>() -> Many<Option<C>, I, InOption>
{
    Many { edits: in_option(), whole: Some(collection::<C>), types: PhantomData }
}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Shape for Many<F, I, Way> {
    type Field = F;
    type Item = I;
    type Key = NoKey;

    #[inline]
    fn edits(&self) -> Edits<F> {
        Edits { ..self.edits }
    }

    #[inline]
    fn erase<V: 'static>(&self, place: Place<F>, wrap: impl Wrap<V, I>) -> AnyShape {
        let push = Receiver::of_objects(Type::of::<V>(), move |host, item: &mut Object| {
            _ = place.change(host, |list| list.push_item(wrap(item.take())))
        });
        AnyShape(Kind::List { push, whole: self.whole })
    }
}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Children for Many<F, I, Way> {}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Plural for Many<F, I, Way> {}

/// The collections that are recognised under any name.
pub trait KnownList: IntoIterator<Item: 'static> + Extend<Self::Item> + FromIterator<Self::Item> + 'static {
    fn has_none(&self) -> bool;
}

macro_rules! known_lists {
    ($($list:ty where [$($bounds:tt)*];)*) => {$(
        impl<$($bounds)*> KnownList for $list {
            fn has_none(&self) -> bool {
                self.is_empty()
            }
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

pub trait AsList {
    type Shape;
    fn shape(&self) -> Self::Shape;
}

impl<C: KnownList> AsList for &&&&&Probe<C> {
    type Shape = Many<C, C::Item, Direct>;

    fn shape(&self) -> Self::Shape {
        Many { whole: Some(collection::<C>), ..many(|it| *it = empty(), C::has_none) }
    }
}

impl<C: KnownList> AsList for &&&&Probe<Option<C>> {
    type Shape = Many<Option<C>, C::Item, InOption>;

    fn shape(&self) -> Self::Shape {
        optional_many()
    }
}

pub trait AsOption<I> {
    fn shape(&self) -> Maybe<I> {
        Maybe::NEW
    }
}

impl<I> AsOption<I> for &Probe<Option<I>> {}

pub trait AsAny<F> {
    fn shape(&self) -> One<F> {
        One::NEW
    }
}

impl<F> AsAny<F> for Probe<F> {}
