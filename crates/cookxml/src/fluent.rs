//! Builders whose methods take `self`.

/// Holds a builder whose methods take `self` and return it, so that they can be setters and adders.
///
/// ```
/// use std::thread::Builder;
/// use cookxml::{Fluent, InheritableTagLibrary};
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag_with("thread", |_| Ok(Fluent::new(Builder::new())))
///     .setter("name", Fluent::step(Builder::name))
///     .setter("stack-size", Fluent::step(Builder::stack_size))
///     .finish(Fluent::into_inner);
///
/// let builder: Builder = tags.build()?.load_str(r#"<thread name="worker" stack-size="65536"/>"#)?;
/// assert_eq!(builder.spawn(|| ())?.thread().name(), Some("worker"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fluent<B>(Option<B>);

impl<B> Fluent<B> {
    /// Wraps a builder.
    pub fn new(builder: B) -> Fluent<B> {
        Fluent(Some(builder))
    }

    /// Turns a method of the builder into a closure for a setter, an adder or a text handler.
    pub fn step<V>(method: impl Fn(B, V) -> B + Send + Sync) -> impl Fn(&mut Fluent<B>, V) + Send + Sync {
        move |fluent: &mut Fluent<B>, value: V| fluent.update(|builder| method(builder, value))
    }

    /// Replaces the builder with what `change` makes of it.
    pub fn update(&mut self, change: impl FnOnce(B) -> B) {
        self.0 = self.0.take().map(change);
    }

    /// The builder.
    ///
    /// # Panics
    /// If an earlier step panicked, and so lost it.
    pub fn into_inner(self) -> B {
        self.0.expect("a step of this builder panicked")
    }
}

impl<B: Default> Default for Fluent<B> {
    fn default() -> Fluent<B> {
        Fluent::new(B::default())
    }
}
