//! One calling convention for setters, adders, text handlers and hooks, so that inheritance is written once.
//!
//! A [`Callback`] works on one type. `inherit` knows both a base's type and its heir's, so it stores a
//! [`Projection`], which makes a callback for the one into a callback for the other. Last, an [`Eraser`]
//! makes each into the [`Handler`] that a load calls.
//!
//! The derive's callbacks are untyped: they are handlers from the start, so that little is compiled for each type.

use std::any::Any;
use std::sync::Arc;

use super::{Object, Shared};
use crate::Context;
use crate::report::BoxError;

pub(crate) enum Argument<'a> {
    Nothing,
    /// Only a wildcard setter reads the name.
    Text {
        name: &'a str,
        text: &'a str,
    },
    /// An object of the very type that the callback takes. An adder that keeps it leaves `Nothing`.
    Object(&'a mut Object),
}

/// Works on an open object: the slot of an [`Object`], or a value that the caller lent.
pub(crate) type Handler = Arc<dyn Typed<dyn Any>>;

#[inline]
pub(crate) fn handler(
    call: impl Fn(&mut dyn Any, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
) -> Handler {
    Arc::new(call)
}

/// Its second parameter is for a base whose callbacks are untyped.
pub(crate) type Projection = Arc<dyn Fn(&Callback, Option<AsAny>) -> Callback + Send + Sync>;

/// A [`Widen<T>`] of some `T`. Code for a base cannot do that itself, since a base may be unsized.
pub(crate) type AsAny = &'static (dyn Any + Send + Sync);

type Widen<T> = fn(&mut T) -> &mut dyn Any;

#[inline]
pub(crate) fn as_any<T: 'static>() -> AsAny {
    &(widen::<T> as Widen<T>)
}

#[inline]
fn widen<T: 'static>(object: &mut T) -> &mut dyn Any {
    object
}

pub(crate) type Eraser = fn(&Callback) -> Handler;

pub(crate) trait Typed<T: ?Sized>: Send + Sync {
    fn call(&self, object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>) -> Result<(), BoxError>;

    /// The closure erases itself, so that a load makes one dynamic call and not two.
    fn erase(self: Arc<Self>) -> Handler
    where
        T: Sized + 'static;
}

impl<T: ?Sized, F> Typed<T> for F
where
    F: Fn(&mut T, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
{
    #[inline]
    fn call(&self, object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self(object, argument, cx)
    }

    fn erase(self: Arc<Self>) -> Handler
    where
        T: Sized + 'static,
    {
        handler(move |object, argument, cx| with_downcast(object, |object| self(object, argument, cx)))
    }
}

const CHECKED: &str = "`build` has checked the types of each tag and base";

#[inline(always)]
fn with_downcast<T: 'static, R>(object: &mut dyn Any, work: impl FnOnce(&mut T) -> R) -> R {
    work(match object.downcast_mut() {
        Some(Some(value)) => value,
        _ => object.downcast_mut().expect(CHECKED),
    })
}

/// An `Arc<dyn Typed<T>>` of some `T`.
#[derive(Clone)]
pub(crate) struct Callback(Arc<dyn Any + Send + Sync>);

impl Callback {
    pub(crate) fn new<T: ?Sized + 'static>(
        call: impl Fn(&mut T, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Callback {
        Callback(Arc::new(Arc::new(call) as Arc<dyn Typed<T>>))
    }

    fn typed<T: ?Sized + 'static>(&self, as_any: Option<AsAny>) -> Arc<dyn Typed<T>> {
        if let Some(typed) = self.0.downcast_ref::<Arc<dyn Typed<T>>>() {
            return typed.clone();
        }
        let (untyped, widen) =
            (self.for_untyped(), *as_any.and_then(|it| it.downcast_ref::<Widen<T>>()).expect(CHECKED));
        Arc::new(move |object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>| {
            untyped.call(widen(object), argument, cx)
        })
    }

    pub(crate) fn projection<T: ?Sized + 'static, B: ?Sized + 'static>(
        view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static,
    ) -> Projection {
        let view = Arc::new(view);
        Arc::new(move |base, as_any| {
            let (base, view) = (base.typed::<B>(as_any), view.clone());
            Callback::new::<T>(move |object, argument, cx| base.call(view(object), argument, cx))
        })
    }

    /// The eraser for an object that only untyped callbacks work on.
    pub(crate) fn for_untyped(&self) -> Handler {
        self.0.downcast_ref::<Handler>().expect(CHECKED).clone()
    }

    /// The eraser for an object that is a `T`.
    pub(crate) fn for_owned<T: 'static>(&self) -> Handler {
        match self.0.downcast_ref::<Arc<dyn Typed<T>>>() {
            Some(typed) => typed.clone().erase(),
            None => self.for_untyped(),
        }
    }

    /// The eraser for an object that is a `Shared<T>`.
    pub(crate) fn for_shared<T: 'static>(&self) -> Handler {
        let callback = self.typed::<T>(Some(as_any::<T>()));
        handler(move |object, argument, cx| {
            with_downcast(object, |shared: &mut Shared<T>| {
                let mut object = shared.as_rc().try_borrow_mut().map_err(|_| "the object is borrowed elsewhere")?;
                callback.call(&mut object, argument, cx)
            })
        })
    }

    /// The eraser for a callback on `()`, as which any object can be seen.
    pub(crate) fn for_any(&self) -> Handler {
        let callback = self.typed::<()>(None);
        handler(move |_, argument, cx| callback.call(&mut (), argument, cx))
    }
}

impl From<Handler> for Callback {
    fn from(untyped: Handler) -> Callback {
        Callback(Arc::new(untyped))
    }
}
