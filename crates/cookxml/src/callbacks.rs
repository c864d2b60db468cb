//! The traits that a tag's behaviour is made of. Closures implement them all.

use crate::{BoxError, Context};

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

/// Gives an object of type `T` a named value of type `V`, from an attribute or a child element.
///
/// ```
/// use cookxml::{BoxError, Context, InheritableTagLibrary, Setter};
///
/// struct Bit(u8);
///
/// impl Setter<u8, bool> for Bit {
///     fn set(&self, bits: &mut u8, on: bool, _: &mut Context<'_>) -> Result<(), BoxError> {
///         *bits |= u8::from(on) << self.0;
///         Ok(())
///     }
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag("mode").setter_impl("read", Bit(2)).setter_impl("write", Bit(1));
/// assert_eq!(tags.build()?.load_str::<u8>(r#"<mode read="yes" write="yes"/>"#)?, 6);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Setter<T: ?Sized, V>: Send + Sync + 'static {
    /// Stores the value, which a [`Converter`](crate::Converter) or a child's tag has made.
    ///
    /// # Errors
    /// An error is reported at the value, and the load goes on with the next.
    fn set(&self, object: &mut T, value: V, cx: &mut Context<'_>) -> Result<(), BoxError>;
}

impl<T: ?Sized, V, F> Setter<T, V> for F
where
    F: Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
{
    fn set(&self, object: &mut T, value: V, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self(object, value, cx)
    }
}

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
