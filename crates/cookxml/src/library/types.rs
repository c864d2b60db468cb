//! What a library knows about Rust types, apart from tags: converters, upcasts, collections, cloning.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Object, Spares, Type};
use crate::convert::wrappers::{List, Optional};
use crate::{BoxError, Context, Converter, Syntax};

/// Clones an object, unless something inside it cannot be cloned.
pub(crate) type Copier = fn(&Object, &Types) -> Option<Object>;

/// Gives the map and its length, which tells whether a key came twice.
type CollectMap = fn(Vec<(Object, Object)>) -> (Object, usize);

type Cast = Arc<dyn Fn(Object, &mut Spares) -> Object + Send + Sync>;

/// Where a converter came from. One replaces another of the same or a lower rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Parsed,
    Stock,
    /// Registered by a type's own `Cook::register`.
    Own,
    Explicit,
}

#[derive(Clone)]
pub(crate) struct AnyConverter {
    /// The rank, and whether it is for this very type and not made from the one for its items.
    standing: (Rank, bool),
    /// An `Arc<dyn Converter<V>>`.
    typed: Arc<dyn Any + Send + Sync>,
    boxed: fn(&Types, &str, &mut Context<'_>) -> Result<Object, BoxError>,
}

/// How a type is put together from objects of other types.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Optional { inner: Type, wrap: fn(Option<Object>) -> Object },
    Collection { item: Type, collect: fn(Vec<Object>) -> Object, split: fn(Object) -> Vec<Object> },
    Map { key: Type, value: Type, collect: CollectMap },
}

/// One registration about one type.
#[derive(Clone)]
pub(crate) struct Fact(Type, Trait);

#[derive(Clone)]
enum Trait {
    Converter(AnyConverter, Syntax),
    Shape(Shape),
    Copier(Copier),
    Handle(Copier),
    Scalar(fn(&Object) -> Option<String>),
    Upcast(Type, Cast),
}

fn copy<T: Clone + 'static>(object: &Object, _: &Types) -> Option<Object> {
    object.get::<T>().cloned().map(Object::new)
}

impl Fact {
    /// The converter for `V` and those that follow from it.
    pub(crate) fn converters<V: 'static, C: Converter<V>>(converter: C, rank: Rank) -> Vec<Fact> {
        let converter: Arc<C> = Arc::new(converter);
        let list: Arc<List<V>> = Arc::new(List(converter.clone()));
        let mut facts: Vec<Fact> = Fact::wrappers::<V>().into();
        facts.extend([
            Fact::converter::<Option<V>>(Arc::new(Optional(converter.clone())), (rank, false)),
            Fact::converter::<Option<Vec<V>>>(Arc::new(Optional(list.clone())), (rank, false)),
            Fact::converter::<Vec<V>>(list, (rank, false)),
            Fact::converter::<V>(converter, (rank, true)),
        ]);
        facts
    }

    fn converter<V: 'static>(converter: Arc<dyn Converter<V>>, standing: (Rank, bool)) -> Fact {
        let syntax: Syntax = converter.syntax();
        let boxed = |types: &Types, text: &str, cx: &mut Context<'_>| types.convert::<V>(text, cx).map(Object::new);
        Fact(Type::of::<V>(), Trait::Converter(AnyConverter { standing, typed: Arc::new(converter), boxed }, syntax))
    }

    /// What lets a `V` reach an `Option<V>`, and a list of them a `Vec<V>`.
    pub(crate) fn wrappers<V: 'static>() -> [Fact; 3] {
        [Fact::optional::<V>(), Fact::collection::<Vec<V>, V>(), Fact::optional::<Vec<V>>()]
    }

    pub(crate) fn optional<V: 'static>() -> Fact {
        let wrap = |inner: Option<Object>| Object::new(inner.map(|mut inner| inner.take::<V>()));
        Fact(Type::of::<Option<V>>(), Trait::Shape(Shape::Optional { inner: Type::of::<V>(), wrap }))
    }

    pub(crate) fn collection<C: FromIterator<V> + IntoIterator<Item = V> + 'static, V: 'static>() -> Fact {
        let collect =
            |items: Vec<Object>| Object::new(items.into_iter().map(|mut item| item.take::<V>()).collect::<C>());
        let split = |mut whole: Object| whole.take::<C>().into_iter().map(Object::new).collect();
        Fact(Type::of::<C>(), Trait::Shape(Shape::Collection { item: Type::of::<V>(), collect, split }))
    }

    pub(crate) fn map<M: FromIterator<(K, V)> + 'static, K: 'static, V: 'static>() -> Fact
    where
        for<'m> &'m M: IntoIterator,
    {
        let collect = |entries: Vec<(Object, Object)>| {
            let map: M = entries.into_iter().map(|(mut key, mut value)| (key.take(), value.take())).collect();
            let length: usize = (&map).into_iter().count();
            (Object::new(map), length)
        };
        Fact(Type::of::<M>(), Trait::Shape(Shape::Map { key: Type::of::<K>(), value: Type::of::<V>(), collect }))
    }

    pub(crate) fn cloneable<T: Clone + 'static>() -> Fact {
        Fact::copier::<T>(copy::<T>)
    }

    pub(crate) fn copier<T: 'static>(copier: Copier) -> Fact {
        Fact(Type::of::<T>(), Trait::Copier(copier))
    }

    pub(super) fn handle<T: Clone + 'static>() -> Fact {
        Fact(Type::of::<T>(), Trait::Handle(copy::<T>))
    }

    /// A type whose objects may be read again as text by another type's converter.
    pub(crate) fn scalar<T: Display + 'static>() -> Fact {
        Fact(Type::of::<T>(), Trait::Scalar(|object| object.get::<T>().map(T::to_string)))
    }

    pub(super) fn upcast<A: 'static, B: 'static>(cast: impl Fn(A) -> B + Send + Sync + 'static) -> Fact {
        let cast: Cast = Arc::new(move |mut object, spares| {
            let value: B = cast(object.take());
            spares.keep(Type::of::<A>(), object);
            spares.fill(value)
        });
        Fact(Type::of::<A>(), Trait::Upcast(Type::of::<B>(), cast))
    }
}

/// A chain of upcasts.
#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) to: Type,
    steps: Vec<Cast>,
}

impl Route {
    #[inline]
    pub(crate) fn apply(&self, object: Object, spares: &mut Spares) -> Object {
        self.steps.iter().fold(object, |object, step| step(object, spares))
    }
}

#[derive(Clone, Default)]
struct Entry {
    converter: Option<(AnyConverter, Arc<Syntax>)>,
    shape: Option<Shape>,
    copier: Option<Copier>,
    is_handle: bool,
    scalar: Option<fn(&Object) -> Option<String>>,
    /// Single steps while facts are learnt; all that can be reached, nearest first, once they are connected.
    routes: Vec<Route>,
}

#[derive(Clone, Default)]
pub(crate) struct Types {
    entries: HashMap<TypeId, Entry>,
    replaces_stock: bool,
}

impl Types {
    pub(crate) fn learn(&mut self, Fact(ty, learnt): &Fact) {
        let entry: &mut Entry = self.entries.entry(ty.id).or_default();
        match learnt {
            Trait::Converter(new, syntax) => {
                if entry.converter.as_ref().is_none_or(|(old, _)| old.standing <= new.standing) {
                    let was_stock: bool =
                        entry.converter.as_ref().is_some_and(|(old, _)| old.standing.0 == Rank::Stock);
                    self.replaces_stock |= was_stock && new.standing.0 != Rank::Stock;
                    entry.converter = Some((new.clone(), Arc::new(syntax.clone())));
                }
            }
            Trait::Shape(shape) => entry.shape = Some(*shape),
            Trait::Copier(copier) => entry.copier = Some(*copier),
            Trait::Handle(copier) => (entry.copier, entry.is_handle) = (Some(*copier), true),
            Trait::Scalar(text) => entry.scalar = Some(*text),
            Trait::Upcast(to, cast) => {
                entry.routes.retain(|route| route.to != *to);
                entry.routes.push(Route { to: *to, steps: vec![cast.clone()] });
            }
        }
    }

    /// Joins single upcasts into the shortest routes.
    pub(super) fn connect(&mut self) {
        let connected: Vec<(TypeId, Vec<Route>)> = self
            .entries
            .iter()
            .filter(|(_, entry)| !entry.routes.is_empty())
            .map(|(&from, _)| (from, self.reachable(from)))
            .collect();
        for (from, routes) in connected {
            self.entries.entry(from).or_default().routes = routes;
        }
    }

    fn reachable(&self, from: TypeId) -> Vec<Route> {
        let mut found: Vec<Route> = Vec::new();
        let mut queue: VecDeque<Route> = self.entries[&from].routes.iter().cloned().collect();
        while let Some(route) = queue.pop_front() {
            if route.to.id != from && found.iter().all(|known| known.to != route.to) {
                let onward = self.routes(route.to).iter();
                queue.extend(
                    onward.map(|next| Route { to: next.to, steps: [&route.steps[..], &next.steps[..]].concat() }),
                );
                found.push(route);
            }
        }
        found
    }

    #[inline]
    pub(crate) fn routes(&self, from: Type) -> &[Route] {
        self.entries.get(&from.id).map_or(&[], |entry| &entry.routes)
    }

    #[inline]
    pub(crate) fn route(&self, from: Type, to: Type) -> Option<&Route> {
        self.routes(from).iter().find(|route| route.to == to)
    }

    pub(crate) fn converter<V: 'static>(&self) -> Option<&Arc<dyn Converter<V>>> {
        self.entries.get(&TypeId::of::<V>())?.converter.as_ref()?.0.typed.downcast_ref()
    }

    /// Whether no stock converter has been replaced, so that [`usual`](crate::convert::stock::usual) may stand in for them.
    #[inline]
    pub(crate) fn keeps_stock(&self) -> bool {
        !self.replaces_stock
    }

    pub(crate) fn convert<V: 'static>(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        self.converter::<V>().ok_or_else(|| no_converter(Type::of::<V>()))?.convert(text, cx)
    }

    pub(crate) fn convert_to(&self, ty: Type, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let (converter, _) =
            self.entries.get(&ty.id).and_then(|entry| entry.converter.as_ref()).ok_or_else(|| no_converter(ty))?;
        (converter.boxed)(self, text, cx)
    }

    /// What the type's converter reads, if it has one.
    pub(crate) fn syntax(&self, ty: Type) -> Option<&Syntax> {
        self.entries.get(&ty.id)?.converter.as_ref().map(|(_, syntax)| &**syntax)
    }

    pub(crate) fn shape(&self, ty: Type) -> Option<Shape> {
        self.entries.get(&ty.id)?.shape
    }

    /// `ty` without any `Option` around it.
    pub(crate) fn unwrapped(&self, ty: Type) -> Type {
        match self.shape(ty) {
            Some(Shape::Optional { inner, .. }) => self.unwrapped(inner),
            _ => ty,
        }
    }

    pub(crate) fn copier(&self, ty: Type) -> Option<Copier> {
        self.entries.get(&ty.id)?.copier
    }

    pub(crate) fn copy(&self, object: &Object) -> Option<Object> {
        self.copier(object.ty())?(object, self)
    }

    pub(crate) fn is_handle(&self, ty: Type) -> bool {
        self.entries.get(&ty.id).is_some_and(|entry| entry.is_handle)
    }

    pub(crate) fn is_scalar(&self, ty: Type) -> bool {
        self.entries.get(&ty.id).is_some_and(|entry| entry.scalar.is_some())
    }

    pub(crate) fn as_text(&self, object: &Object) -> Option<String> {
        self.entries.get(&object.ty().id)?.scalar?(object)
    }
}

fn no_converter(ty: Type) -> BoxError {
    crate::Diagnostic::new(crate::DiagnosticKind::Library, format_args!("the library has no converter for `{ty}`"))
        .into()
}
