//! What only derived code registers, because only a Rust type's shape calls for it.

use super::TagBuilder;
use super::setters::{infallible, marked};
use crate::Context;
use crate::builder::{LibraryBuilder, Member, Mistake, Modifier, Variant};
use crate::library::{AnyCreator, AnySetter, FinishStep};
use crate::object::{Callback, Type};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

pub(super) fn action<T: ?Sized + 'static>(act: impl Fn(&mut T) + Send + Sync + 'static) -> Callback {
    Callback::new::<T>(move |object, _, _| {
        act(object);
        Ok(())
    })
}

impl LibraryBuilder {
    /// Says that no one tag stands for a `T`, as its variants do.
    pub(crate) fn choice<T: 'static>(&mut self) {
        self.precedents().choices.insert(std::any::TypeId::of::<T>());
    }

    /// Registers the tag for an enum's variant that holds a `V`. See [`Variant`].
    pub(crate) fn variant_tag<V: 'static, P: 'static>(
        &mut self,
        name: &str,
        wrap: fn(V) -> P,
        default: Option<fn() -> V>,
        is_for_text_only: bool,
    ) -> TagBuilder<'_, Option<V>> {
        let variant = Variant {
            held: Type::of::<V>(),
            wrap: FinishStep::new(move |held, _| Ok(wrap(held))),
            creator: default.map(|default| AnyCreator::new(move |_: &mut Context<'_>| Ok(default()))),
            eraser: Callback::for_owned::<V>,
            is_for_text_only,
        };
        let set = |held: &mut Option<V>, value: V, _: &mut Context<'_>| -> Result<(), BoxError> {
            held.replace(value)
                .map_or(Ok(()), |_| Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a value already").into()))
        };
        // Merging keeps those of these that can be given a `V`.
        self.tag::<Option<V>>(name)
            .text_with(set)
            .adder_with(set)
            .setter_with("value", set)
            .finish_with(move |held, cx| held.map_or_else(|| cx.convert_blank(), Ok).map(wrap))
            .edit(|tag| tag.variant = Some(variant))
    }
}

impl<'b, T: ?Sized + 'static> TagBuilder<'b, T> {
    /// What [`new`](Self::new) needs in order to go on with this tag later.
    pub(crate) fn into_parts(self) -> (usize, &'b mut LibraryBuilder) {
        (self.index, self.library)
    }

    /// The name that other registrations know it by.
    pub(crate) fn key(self) -> String {
        self.library.definition(self.index).key().qualified()
    }

    pub(crate) fn with_placeholders(self) -> Self {
        self.edit(|tag| tag.has_placeholders = true)
    }

    /// Lets messages tell of the other way to write a map. The entry is described as its field is.
    pub(crate) fn map_entry(self) -> Self {
        self.edit(|tag| tag.is_map_entry = true)
    }

    pub(crate) fn needed(self, name: &str) -> Self {
        self.modify(name, Modifier::Needed)
    }

    pub(crate) fn lacks_default(self, why: &'static str) {
        let tag = self.library.definition(self.index).shown();
        self.library.mistake(Mistake::NeedsDefault { tag, why });
    }

    pub(crate) fn initializer(self, set: impl Fn(&mut T) + Send + Sync + 'static) -> Self {
        self.member(Member::Initializer, action(set))
    }

    pub(crate) fn unset(self, name: &str, unset: impl Fn(&mut T) + Send + Sync + 'static) -> Self {
        self.member(Member::Unset(marked(name)), action(unset))
    }

    pub(crate) fn prefers_wrapper(self, name: &str) -> Self {
        self.modify(name, Modifier::PrefersWrapper)
    }

    pub(crate) fn whole<V: 'static>(self, name: &str, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        let callback = AnySetter::callback(infallible(set), |text, cx| cx.convert(text));
        self.member(Member::Whole(marked(name), Type::of::<V>()), callback)
    }

    pub(crate) fn optional_child<C: 'static>(self) -> Self {
        self.member(Member::OptionalChild(Type::of::<C>()), action(|_: &mut T| {}))
    }
}
