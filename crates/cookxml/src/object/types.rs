//! What a library knows about Rust types, apart from tags and converters: upcasts, collections, cloning.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Object, Pool, Shape, Shaped, Shared, Type, Wrappers};

/// Clones an object, unless something inside it cannot be cloned.
pub(crate) type Copier = fn(&Object, &Types) -> Option<Object>;

type Address = fn(&dyn Any) -> Option<usize>;

type Cast = Arc<dyn Fn(Object, &mut Pool) -> Object + Send + Sync>;

/// The way from one type to another, in one or more steps.
#[derive(Clone)]
pub(crate) struct Upcast {
    pub(crate) to: Type,
    steps: Vec<Cast>,
}

impl Upcast {
    pub(crate) fn new<A: 'static, B: 'static>(cast: impl Fn(A) -> B + Send + Sync + 'static) -> Upcast {
        let step: Cast = Arc::new(move |mut object, pool| {
            let result = pool.object_with(|| cast(object.take()));
            pool.recycle(Type::of::<A>(), object);
            result
        });
        Upcast { to: Type::of::<B>(), steps: vec![step] }
    }

    #[inline]
    pub(crate) fn apply(&self, mut object: Object, pool: &mut Pool) -> Object {
        for step in &self.steps {
            object = step(object, pool);
        }
        object
    }
}

#[derive(Clone, Default)]
struct TypeInfo {
    shape: Option<Shape>,
    copier: Option<Copier>,
    is_handle: bool,
    address: Option<Address>,
    to_text: Option<fn(&Object) -> Option<String>>,
    /// Single steps at first; after `chain_upcasts`, all that can be reached, nearest first.
    upcasts: Vec<Upcast>,
}

#[derive(Clone, Default)]
pub(crate) struct Types(HashMap<TypeId, TypeInfo>);

/// # Registration
impl Types {
    #[inline(never)]
    fn info(&mut self, ty: Type) -> &mut TypeInfo {
        self.0.entry(ty.id).or_default()
    }

    #[inline(never)]
    pub(crate) fn add_shapes(&mut self, shapes: &[Shaped]) {
        for &(ty, shape) in shapes {
            self.info(ty).shape = Some(shape);
        }
    }

    pub(crate) fn add_copier(&mut self, ty: Type, copier: Copier) {
        self.info(ty).copier = Some(copier);
    }

    pub(crate) fn add_cloneable<T: Clone + 'static>(&mut self) {
        self.add_copier(Type::of::<T>(), Object::cloned::<T>);
        self.add_shapes(&[Shape::optional::<T>()]);
    }

    pub(crate) fn add_handle<T: Clone + 'static>(&mut self) {
        self.add_cloneable::<T>();
        self.info(Type::of::<T>()).is_handle = true;
    }

    pub(crate) fn add_shared<T: 'static>(&mut self) {
        self.add_handle::<Shared<T>>();
        self.add_shapes(&Wrappers::of::<Shared<T>>().shapes);
        self.info(Type::of::<Shared<T>>()).address = Some(|handle| {
            let boxed = || handle.downcast_ref::<Option<Shared<T>>>()?.as_ref();
            Some(Rc::as_ptr(handle.downcast_ref::<Shared<T>>().or_else(boxed)?.as_rc()).addr())
        });
    }

    /// A type whose objects may be read again as text by another type's converter.
    pub(crate) fn add_scalar<T: Display + 'static>(&mut self) {
        self.info(Type::of::<T>()).to_text = Some(|object| object.get::<T>().map(T::to_string));
    }

    pub(crate) fn add_upcast(&mut self, from: Type, upcast: Upcast) {
        let known = &mut self.info(from).upcasts;
        known.retain(|known| known.to != upcast.to);
        known.push(upcast);
    }

    /// Joins single upcasts into the shortest chains.
    pub(crate) fn chain_upcasts(&mut self) {
        let chained: Vec<(TypeId, Vec<Upcast>)> = self.0.keys().map(|&from| (from, self.reachable(from))).collect();
        for (from, upcasts) in chained {
            self.0.entry(from).or_default().upcasts = upcasts;
        }
    }

    fn reachable(&self, from: TypeId) -> Vec<Upcast> {
        let mut found: Vec<Upcast> = Vec::new();
        let mut queue = VecDeque::from(self.0[&from].upcasts.clone());
        while let Some(upcast) = queue.pop_front() {
            if upcast.to.id != from && found.iter().all(|known| known.to != upcast.to) {
                for next in self.upcasts(upcast.to) {
                    queue.push_back(Upcast { to: next.to, steps: [&upcast.steps[..], &next.steps[..]].concat() });
                }
                found.push(upcast);
            }
        }
        found
    }
}

/// # Look-up
impl Types {
    pub(crate) fn upcasts(&self, from: Type) -> &[Upcast] {
        self.0.get(&from.id).map_or(&[], |info| &info.upcasts)
    }

    pub(crate) fn upcast(&self, from: Type, to: Type) -> Option<&Upcast> {
        self.upcasts(from).iter().find(|upcast| upcast.to == to)
    }

    pub(crate) fn shape(&self, ty: Type) -> Option<Shape> {
        self.0.get(&ty.id)?.shape
    }

    /// `ty` without any `Option` around it.
    pub(crate) fn unwrapped(&self, ty: Type) -> Type {
        match self.shape(ty) {
            Some(Shape::Optional { inner, .. }) => self.unwrapped(inner),
            _ => ty,
        }
    }

    /// The type of the items, if `ty` is a collection or an `Option` of one.
    pub(crate) fn item(&self, ty: Type) -> Option<Type> {
        let Shape::Collection { item, .. } = self.shape(self.unwrapped(ty))? else { return None };
        Some(item)
    }

    pub(crate) fn copier(&self, ty: Type) -> Option<Copier> {
        self.0.get(&ty.id)?.copier
    }

    pub(crate) fn copy(&self, object: &Object) -> Option<Object> {
        self.copier(object.ty())?(object, self)
    }

    pub(crate) fn is_handle(&self, ty: Type) -> bool {
        self.0.get(&ty.id).is_some_and(|info| info.is_handle)
    }

    /// What all clones of a `Shared` have in common. Those of another handle cannot be recognised.
    /// `handle` is a `ty`, or the box of an object that is one.
    pub(crate) fn address(&self, ty: Type, handle: &dyn Any) -> Option<usize> {
        self.0.get(&ty.id)?.address?(handle)
    }

    pub(crate) fn is_scalar(&self, ty: Type) -> bool {
        self.0.get(&ty.id).is_some_and(|info| info.to_text.is_some())
    }

    pub(crate) fn as_text(&self, object: &Object) -> Option<String> {
        self.0.get(&object.ty().id)?.to_text?(object)
    }
}
