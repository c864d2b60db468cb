//! One calling convention for setters, adders, text handlers and hooks, so that inheritance is written once.
//!
//! A [`Callback`] works on one type. `inherit` knows both a base's type and its heir's, so it stores a
//! [`Projection`], which makes a callback for the one into a callback for the other. Last, an [`Eraser`]
//! makes each into the [`Handler`] that a load calls.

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
pub(crate) type Handler =
    Box<dyn Fn(&mut dyn Any, &mut Argument<'_>, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync>;

pub(crate) type Projection = Arc<dyn Fn(&Callback) -> Callback + Send + Sync>;

pub(crate) type Eraser = fn(&Callback) -> Handler;

trait Typed<T: ?Sized>: Send + Sync {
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
    fn call(&self, object: &mut T, argument: &mut Argument<'_>, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self(object, argument, cx)
    }

    fn erase(self: Arc<Self>) -> Handler
    where
        T: Sized + 'static,
    {
        Box::new(move |object, argument, cx| with_downcast(object, |object| self(object, argument, cx)))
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

    fn typed<T: ?Sized + 'static>(&self) -> Arc<dyn Typed<T>> {
        self.0.downcast_ref::<Arc<dyn Typed<T>>>().expect(CHECKED).clone()
    }

    pub(crate) fn projection<T: ?Sized + 'static, B: ?Sized + 'static>(
        view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static,
    ) -> Projection {
        let view = Arc::new(view);
        Arc::new(move |base| {
            let (base, view) = (base.typed::<B>(), view.clone());
            Callback::new::<T>(move |object, argument, cx| base.call(view(object), argument, cx))
        })
    }

    /// The eraser for an object that is a `T`.
    pub(crate) fn for_owned<T: 'static>(&self) -> Handler {
        self.typed::<T>().erase()
    }

    /// The eraser for an object that is a `Shared<T>`.
    pub(crate) fn for_shared<T: 'static>(&self) -> Handler {
        let callback = self.typed::<T>();
        Box::new(move |object, argument, cx| {
            with_downcast(object, |shared: &mut Shared<T>| {
                let mut object = shared.as_rc().try_borrow_mut().map_err(|_| "the object is borrowed elsewhere")?;
                callback.call(&mut object, argument, cx)
            })
        })
    }

    /// The eraser for a callback on `()`, as which any object can be seen.
    pub(crate) fn for_any(&self) -> Handler {
        let callback = self.typed::<()>();
        Box::new(move |_, argument, cx| callback.call(&mut (), argument, cx))
    }
}
