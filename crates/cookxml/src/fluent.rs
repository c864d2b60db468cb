//! Builders whose methods take `self`.

use crate::builder::TagBuilder;
use crate::report::BoxError;

/// Holds a builder whose methods take `self` and return it, so that they can be setters and adders.
///
/// A tag whose object is a `Fluent` has [`step`](TagBuilder::step), [`try_step`](TagBuilder::try_step),
/// [`step_adder`](TagBuilder::step_adder) and [`finish_builder`](TagBuilder::finish_builder).
///
/// ```
/// use std::thread::Builder;
/// use cookxml::{Fluent, InheritableTagLibrary};
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag_with("thread", |_| Ok(Fluent::new(Builder::new())))
///     .step("name", Builder::name)
///     .try_step("stack-kib", |thread, kib: usize| kib.checked_mul(1024).map(|size| thread.stack_size(size)).ok_or("too large"))
///     .try_finish_builder(|thread| thread.spawn(|| ()));
///
/// let worker: std::thread::JoinHandle<()> = tags.build()?.load_str(r#"<thread name="worker" stack-kib="64"/>"#)?;
/// assert_eq!(worker.thread().name(), Some("worker"));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fluent<B>(Option<B>);

impl<B> Fluent<B> {
    /// Wraps a builder.
    pub fn new(builder: B) -> Fluent<B> {
        Fluent(Some(builder))
    }

    /// Replaces the builder with what `change` makes of it. This does nothing once it is lost.
    pub fn update(&mut self, change: impl FnOnce(B) -> B) {
        self.0 = self.0.take().map(change);
    }

    /// Like [`update`](Self::update), for a change that may fail.
    ///
    /// # Errors
    /// If `change` does. The builder is then lost.
    pub fn try_update<E>(&mut self, change: impl FnOnce(B) -> Result<B, E>) -> Result<(), E> {
        self.0 = self.0.take().map(change).transpose()?;
        Ok(())
    }

    /// The builder, unless it was lost to a change that failed.
    pub fn into_inner(self) -> Option<B> {
        self.0
    }
}

impl<B: Default> Default for Fluent<B> {
    fn default() -> Fluent<B> {
        Fluent::new(B::default())
    }
}

/// # Builders whose methods take `self`
impl<B: 'static> TagBuilder<'_, Fluent<B>> {
    /// Adds a [setter](Self::setter) that is a method of the builder. For one that takes a `&str`
    /// or is generic, write a closure that takes a `String`.
    pub fn step<V: 'static>(self, name: &str, method: impl Fn(B, V) -> B + Send + Sync + 'static) -> Self {
        self.setter(name, move |fluent, value| fluent.update(|builder| method(builder, value)))
    }

    /// Like [`step`](Self::step), for a method that may fail. The builder is then lost, so even a
    /// lenient load leaves the element out.
    pub fn try_step<V: 'static, E: Into<BoxError>>(
        self,
        name: &str,
        method: impl Fn(B, V) -> Result<B, E> + Send + Sync + 'static,
    ) -> Self {
        self.setter_with(name, move |fluent, value, _| {
            fluent.try_update(|builder| method(builder, value)).map_err(Into::into)
        })
    }

    /// Adds an [adder](Self::adder) that is a method of the builder.
    pub fn step_adder<C: 'static>(self, method: impl Fn(B, C) -> B + Send + Sync + 'static) -> Self {
        self.adder(move |fluent, child| fluent.update(|builder| method(builder, child)))
    }

    /// Sets the [finish step](Self::finish), which receives the builder.
    pub fn finish_builder<P: 'static>(self, build: impl Fn(B) -> P + Send + Sync + 'static) -> Self {
        self.try_finish_builder(move |builder| Ok::<P, BoxError>(build(builder)))
    }

    /// Like [`finish_builder`](Self::finish_builder), for a method that may fail.
    pub fn try_finish_builder<P: 'static, E: Into<BoxError>>(
        self,
        build: impl Fn(B) -> Result<P, E> + Send + Sync + 'static,
    ) -> Self {
        self.finish_with(move |fluent, _| {
            build(fluent.into_inner().ok_or("its builder was lost to an earlier error")?).map_err(Into::into)
        })
    }
}
