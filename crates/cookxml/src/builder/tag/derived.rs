//! What only the derive registers. Its tags are described through a `TagBuilder<dyn Any>`, whatever type they work
//! on, so that none of this is compiled again for a user's type.

use std::any::Any;
use std::sync::Arc;

use super::TagBuilder;
use super::setters::marked;
use crate::Context;
use crate::builder::{LibraryBuilder, Member, Mistake, Variant};
use crate::library::{AnyCreator, FinishStep, SetterKind, TEXT, TagKind};
use crate::object::{AsAny, Boxing, Callback, Eraser, Object, Receiver, Type, Upcast, Wrappers};
use crate::report::{Diagnostic, DiagnosticKind};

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

    /// Registers the tag for an enum's variant that holds one value. See [`Variant`].
    pub(crate) fn variant_tag(
        &mut self,
        name: &str,
        (held, creator, eraser): (Type, Option<AnyCreator>, Eraser),
        upcast: Upcast,
        of_enum: Wrappers,
        is_for_text_only: bool,
    ) -> TagBuilder<'_, dyn Any> {
        let for_tags: Upcast = upcast.clone();
        self.add_shapes(&of_enum.shapes).on_build(move |library| {
            // A literal variant answers only to its own name.
            if is_for_text_only && !library.is_literal(of_enum.value) {
                library.types.add_upcast(held, for_tags.clone());
            }
        });
        let wrap =
            FinishStep { product: of_enum.value, run: Arc::new(move |held, cx| Ok(upcast.apply(held, cx.pool()))) };
        let unwrap = move |mut given: Object, cx: &mut Context<'_>| {
            let value: Option<Object> = given.take();
            cx.pool().recycle(Type::of::<Option<Object>>(), given);
            value.map_or_else(|| cx.convert_blank(held), Ok)
        };
        let value = Receiver::untyped(held, |given, value, _| {
            match Boxing::Boxed.get(given).and_then(|given: &mut Option<Object>| given.replace(value.keep())) {
                Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a value already").into()),
                None => Ok(()),
            }
        });
        let mut tag = self
            .untyped_tag(name, Type::of::<Option<Object>>(), None)
            .made_by(AnyCreator::untyped(|cx| Ok(cx.pool().object(None::<Object>))), Callback::for_untyped)
            .then_finish(FinishStep { product: held, run: Arc::new(unwrap) }.then(wrap.clone()));
        // Merging keeps those of these that can be given such a value.
        tag.set_with(TEXT, SetterKind::Single, &value);
        tag.add_with(&value);
        tag.set_with("value", SetterKind::Single, &value);
        tag.edit(|tag| tag.variant = Some(Variant { held, wrap, creator, eraser, is_for_text_only }))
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

    pub(crate) fn default_case(self) -> Self {
        self.edit(|tag| tag.is_default_case = true)
    }

    pub(crate) fn only_in(self, namespaces: &[&str]) -> Self {
        self.edit(|tag| tag.only_in = namespaces.iter().map(|&uri| uri.to_owned()).collect())
    }

    /// Lets messages tell of the other way to write a map. The entry is described as its field is.
    pub(crate) fn map_entry(self) -> Self {
        self.edit(|tag| tag.is_map_entry = true)
    }

    pub(crate) fn set_with(&mut self, name: &str, kind: SetterKind, receiver: &Receiver) {
        let setter = Member::Setter { name: marked(name), value: receiver.ty, own_syntax: None, kind };
        self.again().member(setter, receiver.handler.clone().into());
    }

    pub(crate) fn add_with(&mut self, receiver: &Receiver) {
        self.again().member(Member::Adder(receiver.ty), receiver.handler.clone().into());
    }

    pub(crate) fn whole(self, name: &str, list: Receiver) -> Self {
        self.member(Member::Whole(marked(name), list.ty), list.handler.into())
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

    pub(crate) fn children_field(self, name: &'static str, child: Type) -> Self {
        self.member(Member::ChildrenField(name, child), action::<dyn Any>(|_| {}))
    }

    pub(crate) fn derived_from(self, ty: Type, variant: &'static str) -> Self {
        self.edit(|tag| tag.rust_name = Some((ty, variant)))
    }

    pub(crate) fn renamed(self) -> Self {
        self.edit(|tag| tag.is_renamed = true)
    }
}
