//! A tag's adders.

use super::TagBuilder;
use super::setters::infallible;
use crate::Context;
use crate::builder::{Definition, Member};
use crate::library::{Added, Adder, AnyAdder};
use crate::object::Type;
use crate::report::BoxError;

/// # Adders
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Adds an adder for the children whose object is a `C`, or can be
    /// [upcast](crate::LibraryBuilder::upcast) to one.
    ///
    /// It goes before the tag's earlier adders, which go before inherited ones. An adder for a
    /// child's exact type goes before all that need an upcast.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u8>("n").text(|it, n| *it = n);
    /// tags.tag::<u32>("sum").adder(|sum, n: u8| *sum += u32::from(n));
    /// assert_eq!(tags.build()?.load_str::<u32>("<sum><n>1</n><n>2</n></sum>")?, 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn adder<C: 'static>(self, add: impl Fn(&mut T, C) + Send + Sync + 'static) -> Self {
        self.adder_impl(infallible(add))
    }

    /// Like [`adder`](Self::adder), for a closure that may fail, may [decline](Added), or needs the [`Context`].
    ///
    /// ```
    /// use cookxml::Added;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value);
    /// tags.tag::<(u32, u32)>("sums")
    ///     .adder(|sums, odd: u32| sums.1 += odd)
    ///     .adder_with(|sums, n: u32, _| {
    ///         if n % 2 == 1 {
    ///             return Ok(Added::Declined(n));
    ///         }
    ///         sums.0 += n;
    ///         Ok(Added::Taken)
    ///     });
    /// let xml = "<sums><n>1</n><n>2</n><n>3</n></sums>";
    /// assert_eq!(tags.build()?.load_str::<(u32, u32)>(xml)?, (2, 4));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn adder_with<C: 'static, R: Into<Added<C>>>(
        self,
        add: impl Fn(&mut T, C, &mut Context<'_>) -> Result<R, BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.adder_impl(add)
    }

    /// Like [`adder`](Self::adder), for a type that implements the trait.
    pub fn adder_impl<C: 'static>(self, adder: impl Adder<T, C>) -> Self {
        self.member(Member::Adder(Type::of::<C>()), AnyAdder::callback(adder))
    }

    /// Replaces the whole chain of adders with this one: [`clear_adders`](Self::clear_adders), then [`adder`](Self::adder).
    pub fn set_adder<C: 'static>(self, add: impl Fn(&mut T, C) + Send + Sync + 'static) -> Self {
        self.clear_adders().adder(add)
    }

    /// Drops the tag's adders so far, its inherited ones and the default ones.
    pub fn clear_adders(self) -> Self {
        self.edit(Definition::clear_adders)
    }

    /// Adds an adder that is no part of the chain. A child asks for it by name, with the common
    /// library's `func` attribute.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag::<Vec<i32>>("row").adder(Vec::push).named_adder("prepend", |row, n| row.insert(0, n));
    /// let xml = r#"<row><int value="1"/><int value="2" func="prepend"/></row>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<i32>>(xml)?, [2, 1]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn named_adder<C: 'static>(self, name: &str, add: impl Fn(&mut T, C) + Send + Sync + 'static) -> Self {
        self.named_adder_with(name, infallible(add))
    }

    /// Like [`named_adder`](Self::named_adder), for a closure that may fail or needs the [`Context`].
    pub fn named_adder_with<C: 'static>(
        self,
        name: &str,
        add: impl Fn(&mut T, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.named_adder_of(name, vec![Type::of::<C>()], add)
    }

    pub(crate) fn named_adder_of<C: 'static>(self, name: &str, parameters: Vec<Type>, add: impl Adder<T, C>) -> Self {
        self.member(Member::NamedAdder(name.to_owned(), Type::of::<C>(), parameters), AnyAdder::callback(add))
    }
}
