//! A field as one value, an `Option` or a list, however its type is spelt.

use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use indexmap::IndexSet;

use super::maps::Claim;
use super::probes::Probe;
use super::records::{Access, Fields, Host};
use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// What the derive's options say of a setter, as far as its shape needs to know.
pub struct Spec<'a, K> {
    pub name: &'a str,
    pub is_required: bool,
    pub is_wrapped: bool,
    pub is_registered: bool,
    pub claim: Claim<K>,
}

/// In each method, `wrap` makes an item of what a document gives: itself, or a pointer to it.
pub trait Shape<F: 'static>: Sized {
    type Item: 'static;
    type Key: 'static;

    /// Whether a struct without `Default` can do without it.
    const IS_OPTIONAL: bool = true;

    fn setter<T: 'static, O: Host<T>, V: 'static, const INDEX: usize>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        spec: Spec<'_, Self::Key>,
        wrap: impl Wrap<V, Self::Item>,
    );

    fn is_optional(&self) -> bool {
        Self::IS_OPTIONAL
    }

    fn item_probe(&self) -> Probe<Self::Item> {
        Probe::NEW
    }

    fn key_probe(&self) -> Probe<Self::Key> {
        Probe::NEW
    }
}

pub trait Wrap<V, I>: Fn(V) -> I + Copy + Send + Sync + 'static {}

impl<V, I, W: Fn(V) -> I + Copy + Send + Sync + 'static> Wrap<V, I> for W {}

#[diagnostic::on_unimplemented(
    message = "`children` needs a `Vec`, a set, a map or an `Option`",
    label = "without `children`, the field takes one element of its own name"
)]
pub trait Children<F: 'static>: Shape<F> {
    /// `missing` is the message for a field that must not stay empty.
    fn children<T: 'static, O: Host<T>, V: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        missing: Option<&'static str>,
        wrap: impl Wrap<V, Self::Item>,
    );
}

#[diagnostic::on_unimplemented(message = "`wrapped`, `separator` and `elements` need a `Vec`, a set or a map")]
pub trait Plural<F: 'static>: Shape<F> {
    fn elements<T: 'static, O: Host<T>, V: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        claim: Claim<Self::Key>,
        wrap: impl Wrap<V, Self::Item>,
    );
}

pub fn expect_plural<F: 'static>(_: &impl Plural<F>) {}

/// The key of all but a map.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NoKey;

impl Cook for NoKey {
    fn register(_: &mut LibraryBuilder) {}
}

pub fn require_children<T: 'static, O: Host<T>, F: 'static>(
    fields: &mut Fields<'_, T, O>,
    at: impl Access<T, F>,
    missing: Option<&'static str>,
    is_empty: fn(&F) -> bool,
) {
    let Some(message) = missing else { return };
    fields.tag().on_end(move |host, _| match at.get(host).is_some_and(|field| is_empty(field)) {
        true => Err(Diagnostic::new(DiagnosticKind::Missing, message).into()),
        false => Ok(()),
    });
}

/// Gives a field its one child, and refuses a second.
fn set_only<T: 'static, O: Host<T>, F: 'static>(
    host: &mut O,
    at: impl Access<T, F>,
    is_empty: fn(&F) -> bool,
    child: F,
) -> Result<(), BoxError> {
    if at.get(host).is_some_and(|field| !is_empty(field)) {
        return Err(Diagnostic::new(DiagnosticKind::Duplicate, "it takes only one").into());
    }
    at.set(host, child);
    Ok(())
}

pub struct One<F>(pub PhantomData<F>);

impl<F: 'static> Shape<F> for One<F> {
    type Item = F;
    type Key = NoKey;
    const IS_OPTIONAL: bool = false;

    fn setter<T: 'static, O: Host<T>, V: 'static, const INDEX: usize>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        spec: Spec<'_, NoKey>,
        wrap: impl Wrap<V, F>,
    ) {
        fields.tag().setter(spec.name, move |host, value| at.set(host, wrap(value)));
    }
}

pub struct Maybe<I>(pub PhantomData<I>);

impl<I: 'static> Shape<Option<I>> for Maybe<I> {
    type Item = I;
    type Key = NoKey;

    fn setter<T: 'static, O: Host<T>, V: 'static, const INDEX: usize>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, Option<I>>,
        spec: Spec<'_, NoKey>,
        wrap: impl Wrap<V, I>,
    ) {
        if spec.is_required {
            // Blank text would be `None`, which is not what "required" promises.
            fields.tag().setter(spec.name, move |host, value| at.set(host, Some(wrap(value))));
        } else {
            fields.tags.add_shapes(&[crate::object::Shape::optional::<V>()]);
            fields.tag().setter(spec.name, move |host, value: Option<V>| at.set(host, value.map(wrap)));
        }
    }
}

impl<I: 'static> Children<Option<I>> for Maybe<I> {
    fn children<T: 'static, O: Host<T>, V: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, Option<I>>,
        missing: Option<&'static str>,
        wrap: impl Wrap<V, I>,
    ) {
        fields
            .tag()
            .optional_child::<V>()
            .adder_with(move |host, child, _| set_only(host, at, Option::is_none, Some(wrap(child))));
        require_children(fields, at, missing, Option::is_none);
    }
}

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
        self.get_or_insert_with(|| C::from_iter([])).extend([item]);
    }
}

pub struct Many<F, I, Way> {
    clear: fn(&mut F),
    is_empty: fn(&F) -> bool,
    none: Option<fn() -> F>,
    /// For a field that may also be given whole, as any type may: registers its type as a collection.
    whole: Option<fn(&mut LibraryBuilder)>,
    types: PhantomData<fn(I, Way)>,
}

/// A field that is spelt as a `Vec` or a set.
pub fn many<C, I>(clear: fn(&mut C), is_empty: fn(&C) -> bool) -> Many<C, I, Direct> {
    Many { clear, is_empty, none: None, whole: None, types: PhantomData }
}

pub fn optional_many<C: FromIterator<I> + IntoIterator<Item = I> + 'static, I: 'static>() -> Many<Option<C>, I, InOption>
{
    let whole: fn(&mut LibraryBuilder) = |tags| _ = tags.collection::<C>();
    Many {
        clear: |it| *it = Some(C::from_iter([])),
        is_empty: Option::is_none,
        none: Some(|| None),
        whole: Some(whole),
        types: PhantomData,
    }
}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Shape<F> for Many<F, I, Way> {
    type Item = I;
    type Key = NoKey;

    fn setter<T: 'static, O: Host<T>, V: 'static, const INDEX: usize>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        spec: Spec<'_, NoKey>,
        wrap: impl Wrap<V, I>,
    ) {
        let (name, clear) = (spec.name, self.clear);
        let tag = fields.tag().list_setter(name, move |host, item| _ = at.change(host, |it| it.push_item(wrap(item))));
        tag.replacing(name, move |host| _ = at.change(host, clear));
        if let Some(none) = self.none.filter(|_| !spec.is_required) {
            fields.tag().unset(name, move |host| at.set(host, none()));
        }
        if let Some(register) = self.whole.filter(|_| !spec.is_wrapped) {
            register(fields.tags);
            fields.tag().whole(name, move |host, all| at.set(host, all)).prefers_wrapper(name);
        }
    }
}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Children<F> for Many<F, I, Way> {
    fn children<T: 'static, O: Host<T>, V: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        missing: Option<&'static str>,
        wrap: impl Wrap<V, I>,
    ) {
        if let Some(register) = self.whole.filter(|_| self.none.is_some()) {
            register(fields.tags);
            fields.tag().adder_with(move |host, all: F, _| set_only(host, at, self.is_empty, all));
        }
        fields.tag().adder(move |host, child| _ = at.change(host, |it| it.push_item(wrap(child))));
        require_children(fields, at, missing, self.is_empty);
    }
}

impl<F: Push<I, Way> + 'static, I: 'static, Way> Plural<F> for Many<F, I, Way> {
    fn elements<T: 'static, O: Host<T>, V: 'static>(
        self,
        fields: &mut Fields<'_, T, O>,
        at: impl Access<T, F>,
        _: Claim<NoKey>,
        wrap: impl Wrap<V, I>,
    ) {
        fields.tag().element_setter(move |host, _, item, _| {
            at.change(host, |it| it.push_item(wrap(item)));
            Ok(())
        });
    }
}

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
        Many { whole: Some(|tags| _ = tags.collection::<C>()), ..many(|it| *it = C::from_iter([]), C::has_none) }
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
        Maybe(PhantomData)
    }
}

impl<I> AsOption<I> for &Probe<Option<I>> {}

pub trait AsAny<F> {
    fn shape(&self) -> One<F> {
        One(PhantomData)
    }
}

impl<F> AsAny<F> for Probe<F> {}
