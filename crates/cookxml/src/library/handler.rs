//! One calling convention for setters, adders, text handlers and hooks, so that inheritance is written once.
//!
//! A handler is typed by the object that it works on. `inherit` knows both a base's type and its
//! heir's, so it can *lift* a handler of the one into a handler of the other. Last, each is *sealed*
//! to work on `dyn Any`.

use std::any::Any;
use std::sync::Arc;

use super::Object;
use crate::{BoxError, Context, Converter, Shared};

pub(crate) enum Argument<'a> {
    Nothing,
    Text(&'a str),
    /// A name and a text, for a wildcard setter.
    Named(&'a str, &'a str),
    /// An object of the very type that the handler takes. One that keeps it leaves `Nothing`.
    Object(&'a mut Object),
}

impl Argument<'_> {
    #[inline(never)]
    pub(super) fn value<V: 'static>(
        &mut self,
        converter: Option<&dyn Converter<V>>,
        cx: &mut Context<'_>,
    ) -> Result<V, BoxError> {
        match (self, converter) {
            (Argument::Text(text), Some(converter)) => converter.convert(text, cx),
            (other, _) => other.object(),
        }
    }

    pub(super) fn object<V: 'static>(&mut self) -> Result<V, BoxError> {
        match std::mem::replace(self, Argument::Nothing) {
            Argument::Object(object) => Ok(object.take()),
            _ => Err("it cannot be written as text; give it as a child element".into()),
        }
    }
}

trait Handle<T: ?Sized>: Send + Sync {
    fn call(&self, object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>) -> Result<(), BoxError>;

    /// The closure seals itself, so that a load makes one dynamic call and not two. Those that go
    /// to a different place each time are most of what it costs.
    fn sealed(self: Arc<Self>) -> Sealed
    where
        T: Sized + 'static;
}

impl<T: ?Sized, F> Handle<T> for F
where
    F: Fn(&mut T, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
{
    fn call(&self, object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self(object, argument, cx)
    }

    fn sealed(self: Arc<Self>) -> Sealed
    where
        T: Sized + 'static,
    {
        Box::new(move |object, argument, cx| unsealed(object, |object| self(object, argument, cx)))
    }
}

type Handler<T> = Arc<dyn Handle<T>>;

/// A handler for an object of the type that it was sealed with.
pub(crate) type Sealed =
    Box<dyn Fn(&mut dyn Any, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync>;

/// A `Handler<T>` of some `T`.
#[derive(Clone)]
pub(super) struct Erased(Arc<dyn Any + Send + Sync>);

pub(super) type Lift = Arc<dyn Fn(&Erased) -> Erased + Send + Sync>;

pub(super) type Seal = fn(&Erased) -> Sealed;

/// Works on the `T` in an object's slot, or on one that the caller lent.
#[inline(always)]
fn unsealed<T: 'static, R>(object: &mut dyn Any, work: impl FnOnce(&mut T) -> R) -> R {
    work(match object.downcast_mut() {
        Some(Some(value)) => value,
        _ => object.downcast_mut().expect(CHECKED),
    })
}

const CHECKED: &str = "`build` has checked the types of each tag and base";

impl Erased {
    pub(super) fn new<T: ?Sized + 'static>(
        handler: impl Fn(&mut T, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Erased {
        Erased(Arc::new(Arc::new(handler) as Handler<T>))
    }

    fn typed<T: ?Sized + 'static>(&self) -> Handler<T> {
        self.0.downcast_ref::<Handler<T>>().expect(CHECKED).clone()
    }
}

pub(super) fn lift<T: ?Sized + 'static, B: ?Sized + 'static>(
    view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static,
) -> Lift {
    let view: Arc<_> = Arc::new(view);
    Arc::new(move |base| {
        let (base, view): (Handler<B>, Arc<_>) = (base.typed(), view.clone());
        Erased::new::<T>(move |object, argument, cx| base.call(view(object), argument, cx))
    })
}

pub(super) fn seal_owned<T: 'static>(handler: &Erased) -> Sealed {
    handler.typed::<T>().sealed()
}

pub(super) fn seal_shared<T: 'static>(handler: &Erased) -> Sealed {
    let handler: Handler<T> = handler.typed();
    Box::new(move |object, argument, cx| {
        unsealed(object, |shared: &mut Shared<T>| {
            let mut object = shared.as_rc().try_borrow_mut().map_err(|_| "the object is borrowed elsewhere")?;
            handler.call(&mut object, argument, cx)
        })
    })
}

/// Any object can be seen as `()`.
pub(super) fn seal_unit(handler: &Erased) -> Sealed {
    let handler: Handler<()> = handler.typed();
    Box::new(move |_, argument, cx| handler.call(&mut (), argument, cx))
}
