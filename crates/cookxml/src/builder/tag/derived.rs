//! What only the derive registers. Its tags are described through a `TagBuilder<dyn Any>`, whatever type they work
//! on, so that none of this is compiled again for a user's type.

use std::any::Any;

use super::TagBuilder;
use super::setters::marked;
use crate::builder::{LibraryBuilder, Member, Mistake, Modifier, Variant};
use crate::library::{AnyCreator, FinishStep, SetterKind, TagKind};
use crate::object::{AsAny, Callback, Eraser, Handler, Type};

pub(super) fn action<T: ?Sized + 'static>(act: impl Fn(&mut T) + Send + Sync + 'static) -> Callback {
    Callback::new::<T>(move |object, _, _| {
        act(object);
        Ok(())
    })
}

impl LibraryBuilder {
    /// Says that no one tag stands for the type, as its variants do.
    pub(crate) fn choice(&mut self, ty: Type) {
        self.precedents().choices.insert(ty.id);
    }

    /// Begins an abstract tag for the type `ty`. Without `as_any`, only untyped tags can inherit from it.
    pub(crate) fn untyped_tag(&mut self, name: &str, ty: Type, as_any: Option<AsAny>) -> TagBuilder<'_, dyn Any> {
        self.abstract_tag(name).edit(|tag| (tag.ty, tag.as_any) = (ty, as_any))
    }
}

impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// The same tag, for callbacks on another type: `dyn Any`, or the one that it really works on.
    pub(crate) fn typed<U: ?Sized + 'static>(&mut self) -> TagBuilder<'_, U> {
        TagBuilder::new(self.index, self.library)
    }

    pub(crate) fn made_by(self, creator: AnyCreator, eraser: Eraser) -> Self {
        self.edit(|tag| (tag.kind, tag.eraser) = (TagKind::Creator(creator), Some(eraser)))
    }

    pub(crate) fn initializer(self, set: impl Fn(&mut T) + Send + Sync + 'static) -> Self {
        self.member(Member::Initializer, action(set))
    }
}

impl TagBuilder<'_, dyn Any> {
    /// The same tag, for a call that takes `self`.
    pub(crate) fn again(&mut self) -> TagBuilder<'_, dyn Any> {
        self.typed()
    }

    pub(crate) fn library(&mut self) -> &mut LibraryBuilder {
        self.library
    }

    /// The name that other registrations know it by.
    pub(crate) fn key(&mut self) -> String {
        self.library.definition(self.index).key().qualified()
    }

    pub(crate) fn works_on(&mut self) -> Type {
        self.library.definition(self.index).ty
    }

    pub(crate) fn lacks_default(&mut self, why: &'static str) {
        let tag = self.library.definition(self.index).shown();
        self.library.mistake(Mistake::NeedsDefault { tag, why });
    }

    /// Adds a finish step after any that it has.
    pub(crate) fn then_finish(self, next: FinishStep) -> Self {
        self.edit(|tag| {
            tag.finish = Some(match tag.finish.take() {
                Some(first) => first.then(next),
                None => next,
            })
        })
    }

    pub(crate) fn with_placeholders(self) -> Self {
        self.edit(|tag| tag.has_placeholders = true)
    }

    /// Lets messages tell of the other way to write a map. The entry is described as its field is.
    pub(crate) fn map_entry(self) -> Self {
        self.edit(|tag| tag.is_map_entry = true)
    }

    pub(crate) fn variant(self, variant: Variant) -> Self {
        self.edit(|tag| tag.variant = Some(variant))
    }

    pub(crate) fn untyped_setter(self, name: &str, kind: SetterKind, value: Type, set: Handler) -> Self {
        self.member(Member::Setter { name: marked(name), value, own_syntax: None, kind }, set.into())
    }

    pub(crate) fn untyped_adder(self, child: Type, add: Handler) -> Self {
        self.member(Member::Adder(child), add.into())
    }

    pub(crate) fn whole(self, name: &str, list: Type, set: Handler) -> Self {
        self.member(Member::Whole(marked(name), list), set.into())
    }

    pub(crate) fn end_hook(self, hook: Callback) -> Self {
        self.member(Member::EndHook, hook)
    }

    pub(crate) fn unset(self, name: &str, unset: impl Fn(&mut dyn Any) + Send + Sync + 'static) -> Self {
        self.member(Member::Unset(marked(name)), action(unset))
    }

    pub(crate) fn optional_child(self, child: Type) -> Self {
        self.member(Member::OptionalChild(child), action::<dyn Any>(|_| {}))
    }

    pub(crate) fn needed(self, name: &str) -> Self {
        self.modify(name, Modifier::Needed)
    }

    pub(crate) fn shown_default(self, name: &str, shown: &str) -> Self {
        self.modify(name, Modifier::Default(shown.to_owned()))
    }

    pub(crate) fn prefers_wrapper(self, name: &str) -> Self {
        self.modify(name, Modifier::PrefersWrapper)
    }
}
