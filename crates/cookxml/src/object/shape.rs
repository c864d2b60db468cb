//! How an `Option`, a collection or a map is put together from objects.
//!
//! A user's crate compiles these functions for each type that has a tag or a converter, so they do no more than
//! needs the type.

use super::{Object, Type};

/// Gives the map and its length, which tells whether a key came twice.
type CollectMap = fn(Vec<(Object, Object)>) -> (Object, usize);

pub(crate) type WrapOption = fn(Option<&mut Object>) -> Object;

/// The functions empty the objects that they are lent.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Optional { inner: Type, wrap: WrapOption },
    Collection { item: Type, collect: fn(&mut [Object]) -> Object, split: fn(&mut Object) -> Vec<Object> },
    Map { key: Type, value: Type, collect: CollectMap },
}

/// A type with its shape.
pub(crate) type Shaped = (Type, Shape);

impl Shape {
    #[inline]
    pub(crate) fn optional<V: 'static>() -> Shaped {
        (Type::of::<Option<V>>(), Shape::Optional { inner: Type::of::<V>(), wrap: wrap_option::<V> })
    }

    /// Like [`collection`](Self::collection), without the iterators, which are much more to compile.
    #[inline]
    fn vec<V: 'static>() -> Shaped {
        (Type::of::<Vec<V>>(), Shape::Collection { item: Type::of::<V>(), collect: collect::<V>, split: split::<V> })
    }

    pub(crate) fn collection<C: FromIterator<V> + IntoIterator<Item = V> + 'static, V: 'static>() -> Shaped {
        let collect = |items: &mut [Object]| Object::new(C::from_iter(items.iter_mut().map(Object::unpack)));
        let split = |whole: &mut Object| whole.unpack::<C>().into_iter().map(Object::new).collect();
        (Type::of::<C>(), Shape::Collection { item: Type::of::<V>(), collect, split })
    }

    pub(crate) fn map<M: FromIterator<(K, V)> + 'static, K: 'static, V: 'static>() -> Shaped
    where
        for<'m> &'m M: IntoIterator,
    {
        let collect = |entries: Vec<(Object, Object)>| {
            let map: M = entries.into_iter().map(|(mut key, mut value)| (key.unpack(), value.unpack())).collect();
            let length = (&map).into_iter().count();
            (Object::new(map), length)
        };
        (Type::of::<M>(), Shape::Map { key: Type::of::<K>(), value: Type::of::<V>(), collect })
    }
}

/// A type, with the `Option` and the `Vec` that need no registration of their own.
#[derive(Clone, Copy)]
pub(crate) struct Wrappers {
    pub(crate) value: Type,
    /// Each comes after the type that it holds.
    pub(crate) shapes: [Shaped; 3],
}

impl Wrappers {
    #[inline]
    pub(crate) fn of<V: 'static>() -> Wrappers {
        let shapes = [Shape::optional::<V>(), Shape::vec::<V>(), Shape::optional::<Vec<V>>()];
        Wrappers { value: Type::of::<V>(), shapes }
    }
}

#[inline]
pub(crate) fn wrap_option<V: 'static>(inner: Option<&mut Object>) -> Object {
    Object::new(inner.map(Object::unpack::<V>))
}

#[inline]
fn collect<V: 'static>(items: &mut [Object]) -> Object {
    let mut all: Vec<V> = Vec::with_capacity(items.len());
    for item in items {
        all.push(item.unpack());
    }
    Object::new(all)
}

#[inline]
fn split<V: 'static>(whole: &mut Object) -> Vec<Object> {
    drain(whole, pop::<V>)
}

#[inline]
fn pop<V: 'static>(whole: &mut Object) -> Option<Object> {
    let Some(Some(all)) = whole.slot::<Vec<V>>() else { return None };
    all.pop().map(Object::new)
}

#[inline(never)]
fn drain(whole: &mut Object, pop: fn(&mut Object) -> Option<Object>) -> Vec<Object> {
    let mut items: Vec<Object> = std::iter::from_fn(|| pop(whole)).collect();
    items.reverse();
    items
}
