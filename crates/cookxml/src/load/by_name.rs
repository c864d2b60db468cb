//! Creating, filling and joining objects by name, for engines that walk a document themselves.

use roxmltree::Attribute;

use super::context::Focus;
use super::instance::wrong_count;
use super::{Coercion, Context, Destination, Frame, Instance, Taken, Verdict, Walk, mistakes};
use crate::common::{Item, List, Null};
use crate::library::{Argument, Method, Object, Origin, Tables, Tag, Type};
use crate::report::wording::quoted;
use crate::{BoxError, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary};

/// # For other engines
///
/// These methods work on [`Instance`]s. [`Loader::run`](crate::Loader::run) gives the first context.
impl<'a> Context<'a> {
    /// This load, seen from another element of the same document.
    #[inline]
    pub fn at<'c>(&'c mut self, element: &'c Element<'c>) -> Context<'c> {
        Context { counted: self.counted, ..Context::new(self.tables, self.state, element, self.above) }
    }

    /// Makes the [`location`](Self::location) the value of one of the element's attributes.
    #[must_use]
    #[inline]
    pub fn on_attribute(self, attribute: Attribute<'_, '_>) -> Context<'a> {
        Context { focus: Focus::on(attribute), ..self }
    }

    /// Makes the [`location`](Self::location) the element's text.
    #[must_use]
    #[inline]
    pub fn on_text(self) -> Context<'a> {
        Context { focus: Focus::Text, ..self }
    }

    /// Looks tags and converters up in another library. The open ancestors belong to the first
    /// library, so they are then out of sight.
    #[must_use]
    #[inline]
    pub fn with_library(self, library: &'a InheritableTagLibrary) -> Context<'a> {
        let above: Option<&'a Frame<'a>> = self.above.filter(|_| std::ptr::eq(self.tables, &*library.tables));
        Context { tables: &library.tables, above, ..self }
    }

    /// Passes each attribute that is [taken](Self::take_attribute) through `rewrite` before it is converted.
    #[must_use]
    pub fn rewriting(self, rewrite: &'a dyn Fn(&str) -> Result<String, BoxError>) -> Context<'a> {
        Context { rewrite: Some(rewrite), ..self }
    }

    /// Records an error at the present location, unless it has a place of its own. What is
    /// returned stands for it: a callback can fail with that, and nothing is reported twice.
    pub fn abort(&mut self, error: BoxError) -> BoxError {
        self.fail(error, DiagnosticKind::Rejected, "");
        self.location().error("the load was ended").into_follow_on().into()
    }

    /// Converts the text that the present location holds. A bad value is reported there, and gives none.
    #[inline]
    pub fn convert_or_report<V: 'static>(&mut self, text: &str) -> Option<V> {
        self.convert(text).map_err(|error| self.fail_value(error, text)).ok()
    }

    /// Whether the load has so many errors, or so grave a one, that no more work should be done.
    #[inline]
    pub fn is_halted(&self) -> bool {
        self.state.log.is_halted
    }

    /// Runs the creator and start hooks of the tag `name` for the present element. They see
    /// `parent` as their [parent](Self::parent).
    ///
    /// # Errors
    /// If there is no such tag, or its creator fails.
    pub fn create(&mut self, name: &str, parent: Option<&mut Instance>) -> Result<Instance, BoxError> {
        let (tables, element): (&Tables, Element<'_>) = (self.tables, *self.element);
        let Some((tag, Origin::Create(create))) = tables.called(name).map(|tag| (tag, &tag.origin)) else {
            let unknown: Diagnostic =
                Diagnostic::new(DiagnosticKind::UnknownTag, format_args!("no tag {} is registered", quoted(name)));
            return Err(unknown
                .suggesting(name, tables.unscoped().map(|tag| tag.name.as_str()))
                .at(self.location())
                .into());
        };
        let around: Option<Frame<'_>> =
            parent.and_then(|parent| Some(Frame::new(governor(tables, parent)?, &element, None, &parent.object)));
        let (mut taken, rewrite) = (Taken::default(), self.rewrite);
        let object: Object =
            create(&mut Context { above: around.as_ref(), taken: Some(&mut taken), rewrite, ..self.at(&element) })?;
        let mut instance: Instance = Instance { maker: u32::try_from(tag.index).ok(), ..Instance::of(object) };
        let frame: Frame<'_> = Frame::new(tag, &element, around.as_ref(), &instance.object);
        Walk { tables, state: self.state }.start(&frame, &mut taken);
        let attributes = element.node().attributes().enumerate();
        for (_, attribute) in attributes.filter(|(index, _)| taken.attributes.contains(*index)) {
            instance.rare.get_or_insert_default().taken.push(attribute.range().start);
        }
        Ok(instance)
    }

    /// Lends an instance to `work` as an open element's object.
    #[inline(always)]
    fn open<R>(
        &mut self,
        instance: &mut Instance,
        tag: &Tag,
        work: impl for<'f> FnOnce(&mut Context<'f>, &'f Frame<'f>) -> R,
    ) -> R {
        let (element, focus): (&'a Element<'a>, Focus) = (self.element, self.focus);
        let frame: Frame<'_> = Frame::new(tag, element, None, &instance.object);
        frame.given.absorb(&instance.given);
        frame.is_spoiled.set(instance.verdict != Verdict::Whole);
        frame.is_incomplete.set(instance.verdict == Verdict::Incomplete);
        let result: R = work(&mut Context { focus, ..self.at(element) }, &frame);
        instance.given.absorb(&frame.given);
        instance.verdict = Verdict::of(&frame);
        result
    }

    /// Gives text to the instance's setter `name`, which may be `{uri}name`. A bad value is
    /// reported at the present location, and the load goes on.
    ///
    /// # Errors
    /// Only if there is no such setter. The diagnostic has no place yet, and is not reported.
    #[inline]
    pub fn set(&mut self, instance: &mut Instance, name: &str, text: &str) -> Result<(), Diagnostic> {
        let tag: &Tag = governor(self.tables, instance).ok_or_else(|| unregistered(instance))?;
        let Some(index) = tag.property(name).or(tag.wildcard) else {
            return Err(self.unknown_setter(instance, tag, name));
        };
        match tag.properties[index].plain_handler() {
            // The usual case needs no frame.
            Some(handler) if self.state.translate.is_none() && instance.given.insert(index) => {
                let above: Option<&'a Frame<'a>> = self.above.take();
                let result: Result<(), BoxError> =
                    handler(instance.object.get_mut().as_any(), &mut Argument::Text(text), self);
                self.above = above;
                if let Err(error) = result {
                    self.fail_value(error, text);
                    self.open(instance, tag, |_, frame| frame.lose(index));
                }
            }
            _ => self.set_in_frame(instance, tag, index, name, text),
        }
        Ok(())
    }

    #[inline(never)]
    fn set_in_frame(&mut self, instance: &mut Instance, tag: &Tag, index: usize, name: &str, text: &str) {
        self.open(instance, tag, |cx, frame| cx.set_open(frame, index, name, text));
    }

    #[cold]
    fn unknown_setter(&mut self, instance: &mut Instance, tag: &Tag, name: &str) -> Diagnostic {
        let message: String = format!("`{}` has no setter {}", instance.type_name(), quoted(name));
        let unknown: Diagnostic =
            Diagnostic::new(DiagnosticKind::UnknownAttribute, message).suggesting(name, mistakes::setter_names(tag));
        // A misspelt setter is not missing too.
        let meant: Option<usize> = unknown.suggestion().and_then(|name| tag.property(name));
        if let Some(index) = meant.filter(|&index| tag.properties[index].required) {
            self.open(instance, tag, |_, frame| frame.lose(index));
        }
        unknown
    }

    /// Calls a method of an instance. A string among the arguments is converted as text.
    ///
    /// The name is tried as a [method](crate::TagBuilder::method) or
    /// [named adder](crate::TagBuilder::named_adder); as a setter, with or without `set` before
    /// it; as `add`, alone or before the name of a tag that the adders take; and as `add` before
    /// the name of a repeatable setter.
    ///
    /// # Errors
    /// If there is no such method, the arguments do not fit, or the method fails.
    pub fn call(
        &mut self,
        instance: &mut Instance,
        method: &str,
        arguments: Vec<Option<Instance>>,
    ) -> Result<(), BoxError> {
        let tag: &Tag = governor(self.tables, instance).ok_or_else(|| unregistered(instance))?;
        let Some(found) = self.tables.method(tag, method) else {
            let message: String = format!("`{}` has no method {}", instance.type_name(), quoted(method));
            return Err(Diagnostic::new(DiagnosticKind::Reference, message)
                .suggesting(method, tag.named_adders.iter().map(|(name, ..)| name.as_str()))
                .into());
        };
        let mut items: Vec<Item> =
            arguments.into_iter().map(|argument| argument.unwrap_or_else(|| Instance::new(Null)).into()).collect();
        let argument: Result<Item, BoxError> = match found {
            Method::Named(index) if tag.named_adders[index].1.is::<List>() => {
                Ok(Item { object: Object::new(List { items }), location: None })
            }
            _ if items.len() == 1 => Ok(items.remove(0)),
            _ => Err(wrong_count(1, items.len())),
        };
        let result: Result<(), BoxError> = self.open(instance, tag, |cx, frame| {
            argument?.convert(|object| match found {
                Method::Named(index) => {
                    cx.give(frame, &frame.tag.named_adders[index].2, object, frame.tag.named_adders[index].1)
                }
                Method::Setter(index) => cx.set_object(frame, index, object),
                Method::Adders => cx
                    .offer(frame, object)?
                    .map_or(Ok(()), |(refused, _)| Err(format!("it does not take a `{}`", refused.ty()).into())),
            })
        });
        result.map_err(|error| {
            Diagnostic::from_error(DiagnosticKind::Rejected, error)
                .or_at(|| self.location(), format_args!("cannot call {}: ", quoted(method)))
                .into()
        })
    }

    /// For an instance that [`create`](Self::create) made, checks what is required and runs the
    /// end hooks and the finish step. Any other instance is returned as it is.
    ///
    /// # Errors
    /// If a helper made nothing. The reasons have been reported, and returning this error adds no other.
    #[inline]
    pub fn finish(&mut self, mut instance: Instance) -> Result<Instance, BoxError> {
        let Some(tag) = instance.maker.and_then(|_| governor(self.tables, &instance)) else { return Ok(instance) };
        self.open(&mut instance, tag, |cx, frame| Walk { tables: cx.tables, state: cx.state }.end(frame));
        let mut walk: Walk<'_> = Walk { tables: self.tables, state: self.state };
        let product: Option<Object> =
            walk.finish(tag, instance.object.into_inner(), instance.verdict, self.element, None, Destination::Nowhere);
        Ok(Instance::of(
            product.ok_or_else(|| self.location().error("the object could not be finished").into_follow_on())?,
        ))
    }

    /// An instance's value as a `T`: as it is, upcast, or, from a string or number, converted.
    ///
    /// # Errors
    /// If there is no way, or the converter refuses.
    #[inline]
    pub fn cast<T: 'static>(&mut self, mut instance: Instance) -> Result<T, BoxError> {
        if let Some(value) = instance.object.get_mut().slot::<T>().and_then(Option::take) {
            return Ok(value);
        }
        let mut coercion: Coercion<'_, '_> = Coercion { types: &self.tables.types, cx: Some(self) };
        Item::from(instance).convert(|object| Ok(coercion.apply(object, Type::of::<T>())?.take()))
    }

    pub(super) fn argument<T: 'static>(&mut self, index: usize, value: Option<Instance>) -> Result<T, BoxError> {
        match value {
            Some(value) if !value.ty.is::<Null>() => self.cast(value),
            _ => self.cast(Instance::new(Null)).map_err(|_| {
                let wanted: Type = Type::of::<T>();
                Diagnostic::new(DiagnosticKind::Missing, format_args!("parameter {index}, a `{wanted}`, is not given"))
                    .into()
            }),
        }
    }

    /// The same object again if it is a handle, or a copy if it is [cloneable](crate::LibraryBuilder::cloneable).
    pub fn duplicate(&self, instance: &Instance) -> Option<Instance> {
        self.tables.types.copy(&instance.object.borrow()).map(Instance::of)
    }

    /// Whether an instance is a [handle](crate::TagBuilder::handle), so that its duplicates are the same object.
    pub fn is_handle(&self, instance: &Instance) -> bool {
        self.tables.types.is_handle(instance.ty)
    }
}

/// The tag that made an instance, if this library is the one that did, or else the first for its type.
#[inline]
fn governor<'t>(tables: &'t Tables, instance: &Instance) -> Option<&'t Tag> {
    let is_its = |tag: &&Tag| tag.is_typed() && tag.object == instance.ty;
    instance
        .maker
        .and_then(|index| tables.tags.get(index as usize))
        .filter(is_its)
        .or_else(|| tables.for_object(instance.ty))
}

#[cold]
fn unregistered(instance: &Instance) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Library, format_args!("the library has no tag for `{}`", instance.type_name()))
        .with_help("register one, so that its setters and methods can be found by name")
}
