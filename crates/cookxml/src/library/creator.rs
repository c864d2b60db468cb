//! Creators, which make an element's object, and the finish steps that turn a helper into its product.

use std::sync::Arc;

use crate::Context;
use crate::object::{Argument, Handler, Object, Type};
use crate::report::BoxError;

/// Makes the object for an element.
///
/// [`LibraryBuilder::tag`](crate::LibraryBuilder::tag) uses `Default`, and
/// [`tag_with`](crate::LibraryBuilder::tag_with) takes a closure. Implement the trait for a
/// creator that many tags share.
///
/// ```
/// use cookxml::{BoxError, Context, Creator, InheritableTagLibrary};
///
/// struct TagName;
///
/// impl Creator<String> for TagName {
///     fn create(&self, cx: &mut Context<'_>) -> Result<String, BoxError> {
///         Ok(cx.element().name().to_owned())
///     }
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.abstract_tag("north").creator(TagName);
/// assert_eq!(tags.build()?.load_str::<String>("<north/>")?, "north");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Creator<T>: Send + Sync + 'static {
    /// Makes the object.
    ///
    /// # Errors
    /// An error is reported at the element, which is then left out with all that it holds.
    fn create(&self, cx: &mut Context<'_>) -> Result<T, BoxError>;
}

impl<T, F> Creator<T> for F
where
    F: Fn(&mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
{
    fn create(&self, cx: &mut Context<'_>) -> Result<T, BoxError> {
        self(cx)
    }
}

/// A trait of our own, because a `dyn Fn` would compile each closure again for `FnOnce`.
trait Create: Send + Sync + 'static {
    fn create_object(&self, cx: &mut Context<'_>) -> Result<Object, BoxError>;
}

impl<F: Fn(&mut Context<'_>) -> Result<Object, BoxError> + Send + Sync + 'static> Create for F {
    #[inline]
    fn create_object(&self, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        self(cx)
    }
}

type Finish = dyn Fn(Object, &mut Context<'_>) -> Result<Object, BoxError> + Send + Sync;

/// A [`Creator`] of any type.
#[derive(Clone)]
pub(crate) struct AnyCreator(Arc<dyn Create>);

impl AnyCreator {
    pub(crate) fn new<T: 'static>(creator: impl Creator<T>) -> AnyCreator {
        AnyCreator::untyped(move |cx| creator.create(cx).map(|value| cx.pool().object(value)))
    }

    #[inline]
    pub(crate) fn untyped(
        create: impl Fn(&mut Context<'_>) -> Result<Object, BoxError> + Send + Sync + 'static,
    ) -> AnyCreator {
        AnyCreator(Arc::new(create))
    }

    pub(crate) fn map(self, wrap: fn(Object) -> Object) -> AnyCreator {
        AnyCreator::untyped(move |cx| self.create(cx).map(wrap))
    }

    /// Runs `initializers` on each object.
    pub(crate) fn then(self, initializers: Vec<Handler>) -> AnyCreator {
        AnyCreator::untyped(move |cx| {
            let mut object = self.create(cx)?;
            initializers.iter().try_for_each(|set| set.call(object.as_any(), &mut Argument::Nothing, cx))?;
            Ok(object)
        })
    }

    #[inline]
    pub(crate) fn create(&self, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        self.0.create_object(cx)
    }
}

#[derive(Clone)]
pub(crate) struct FinishStep {
    pub(crate) product: Type,
    pub(crate) run: Arc<Finish>,
}

impl FinishStep {
    pub(crate) fn then(self, next: FinishStep) -> FinishStep {
        FinishStep { product: next.product, run: Arc::new(move |helper, cx| (next.run)((self.run)(helper, cx)?, cx)) }
    }

    pub(crate) fn new<T: 'static, P: 'static>(
        finish: impl Fn(T, &mut Context<'_>) -> Result<P, BoxError> + Send + Sync + 'static,
    ) -> FinishStep {
        let run: Arc<Finish> = Arc::new(move |mut helper, cx| {
            let product: P = finish(helper.take(), cx)?;
            cx.pool().recycle(Type::of::<T>(), helper);
            Ok(cx.pool().object(product))
        });
        FinishStep { product: Type::of::<P>(), run }
    }
}
