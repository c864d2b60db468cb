//! A tag's adders.

use super::TagBuilder;
use super::setters::infallible;
use crate::common::List;
use crate::library::definition::Role;
use crate::library::handler::Erased;
use crate::library::{Argument, Type};
use crate::{Added, Adder, Arguments, BoxError, Context};

/// # Adders
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Adds an adder for the children whose object is a `C`, or can be
    /// [upcast](crate::LibraryBuilder::upcast) to one.
    ///
    /// It goes before the tag's earlier adders, which go before inherited ones. An adder for a
    /// child's exact type goes before all that need an upcast.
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
        let handler: Erased = Erased::new::<T>(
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
        );
        self.member(Role::Adder(Type::of::<C>()), handler)
    }

    /// Replaces the whole chain of adders with this one: [`clear_adders`](Self::clear_adders), then [`adder`](Self::adder).
    pub fn set_adder<C: 'static>(self, add: impl Fn(&mut T, C) + Send + Sync + 'static) -> Self {
        self.clear_adders().adder(add)
    }

    /// Drops the tag's adders so far, its inherited ones and the default ones.
    pub fn clear_adders(self) -> Self {
        self.edit(|tag| {
            tag.clears_adders = true;
            tag.members.retain(|member| !matches!(member.role, Role::Adder(_)));
        })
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

    /// Adds a named adder that takes several values, or none, as a tuple. A document gives them
    /// as a `<list func="name">`, and a rule as the parameters of a [call](Context::call).
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag::<String>("line").method("repeat", |line, (word, times): (String, u8)| *line += &word.repeat(times.into()));
    /// let xml = r#"<line><list func="repeat"><string text="ab"/><int value="2"/></list></line>"#;
    /// assert_eq!(tags.build()?.load_str::<String>(xml)?, "abab");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn method<A: Arguments>(self, name: &str, call: impl Fn(&mut T, A) + Send + Sync + 'static) -> Self {
        self.method_with(name, infallible(call))
    }

    /// Like [`method`](Self::method), for a closure that may fail or needs the [`Context`].
    pub fn method_with<A: Arguments>(
        self,
        name: &str,
        call: impl Fn(&mut T, A, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.named_adder_with(name, move |object, list: List, cx| {
            let arguments: A = A::from_values(list.items.into_iter().map(|item| Some(item.into())).collect(), cx)?;
            call(object, arguments, cx)
        })
    }

    /// Like [`named_adder`](Self::named_adder), for a closure that may fail or needs the [`Context`].
    pub fn named_adder_with<C: 'static>(
        self,
        name: &str,
        add: impl Fn(&mut T, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let handler: Erased = Erased::new::<T>(move |parent, argument, cx| {
            let child: C = argument.object()?;
            add(parent, child, cx)
        });
        self.member(Role::NamedAdder(name.to_owned(), Type::of::<C>()), handler)
    }
}
