//! Adders, which put a child's object into its parent.

use crate::Context;
use crate::object::{Argument, Callback, Handler, Type};
use crate::report::BoxError;

/// Puts a child of type `C` into a parent of type `T`, or declines it.
///
/// ```
/// use cookxml::{Added, Adder, BoxError, Context, InheritableTagLibrary};
///
/// struct AtMost(usize);
///
/// impl<C> Adder<Vec<C>, C> for AtMost {
///     fn add(&self, list: &mut Vec<C>, child: C, _: &mut Context<'_>) -> Result<Added<C>, BoxError> {
///         if list.len() == self.0 {
///             return Ok(Added::Declined(child));
///         }
///         list.push(child);
///         Ok(Added::Taken)
///     }
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<u8>("n");
/// tags.tag::<Vec<u8>>("single").adder_impl(AtMost(1));
/// let error = tags.build()?.load_str::<Vec<u8>>("<single><n/><n/></single>").unwrap_err();
/// assert_eq!(error.to_string(), "<input>:1:14: <single> does not take this <n>");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Adder<T: ?Sized, C>: Send + Sync + 'static {
    /// Takes the child, or gives it back for the next adder in the chain.
    ///
    /// # Errors
    /// An error is reported at the child, and no further adder is tried.
    fn add(&self, parent: &mut T, child: C, cx: &mut Context<'_>) -> Result<Added<C>, BoxError>;
}

impl<T: ?Sized, C, R, F> Adder<T, C> for F
where
    F: Fn(&mut T, C, &mut Context<'_>) -> Result<R, BoxError> + Send + Sync + 'static,
    R: Into<Added<C>>,
{
    fn add(&self, parent: &mut T, child: C, cx: &mut Context<'_>) -> Result<Added<C>, BoxError> {
        self(parent, child, cx).map(Into::into)
    }
}

/// What an [`Adder`] did with a child. A closure that never declines may return `()` in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Added<C> {
    /// The parent has the child.
    Taken,
    /// The child goes on to the next adder.
    Declined(C),
}

impl<C> From<()> for Added<C> {
    fn from((): ()) -> Added<C> {
        Added::Taken
    }
}

/// An [`Adder`] of any type.
pub(crate) struct AnyAdder {
    /// What `func` calls it. One in the chain has no name.
    pub(crate) name: String,
    pub(crate) child: Type,
    /// Those of a method, whose child is a list of them.
    pub(crate) parameters: Vec<Type>,
    pub(crate) handler: Handler,
}

impl AnyAdder {
    /// Calls `adder`, and leaves a child that it declines in the argument.
    pub(crate) fn callback<T: ?Sized + 'static, C: 'static>(adder: impl Adder<T, C>) -> Callback {
        Callback::new::<T>(
            #[inline(always)]
            move |parent, argument, cx| {
                if let Argument::Object(object) = argument
                    && let Some(slot) = object.slot::<C>()
                    && let Some(child) = slot.take()
                {
                    match adder.add(parent, child, cx)? {
                        Added::Declined(child) => *slot = Some(child),
                        Added::Taken => *argument = Argument::Nothing,
                    }
                }
                Ok(())
            },
        )
    }
}
