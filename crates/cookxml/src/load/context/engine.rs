//! The steps of the life cycle one by one and by name, for engines that walk a document themselves.

use roxmltree::Attribute;

use super::{Context, Focus};
use crate::input::Element;
use crate::library::{Addition, AnySetter, InheritableTagLibrary, Method, SetterForm, TagKind};
use crate::load::{Destination, Frame, Instance, Progress, Repeats, Status, Taken, Target, Value, Walk, mistakes};
use crate::object::{Item, List, Null, Object, Type};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// # For other engines
///
/// These methods work on [`Instance`]s. [`Loader::run`](crate::Loader::run) gives the first context.
impl<'a> Context<'a> {
    /// This load, seen from another element of the same document.
    #[inline]
    pub fn at<'c>(&'c mut self, element: &'c Element<'c>) -> Context<'c> {
        Context { counted: self.counted, ..Context::new(self.library, self.state, element, self.around()) }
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
        let above = self.around().filter(|_| std::ptr::eq(self.library, &*library.inner));
        Context { library: &library.inner, above, in_hand: None, ..self }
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

    /// Whether the load is bound to fail: it is halted, or is not lenient and has had an error.
    #[inline]
    pub fn has_failed(&self) -> bool {
        self.state.log.has_failed()
    }

    /// Runs the creator and start hooks of the tag `name` for the present element. They see
    /// `parent` as their [parent](Self::parent).
    ///
    /// # Errors
    /// If there is no such tag, or its creator fails.
    pub fn create(&mut self, name: &str, parent: Option<&mut Instance>) -> Result<Instance, BoxError> {
        let (library, element, rewrite) = (self.library, self.element, self.rewrite);
        let Some((tag, TagKind::Creator(creator))) = library.tag(name).map(|tag| (tag, &tag.kind)) else {
            return Err(mistakes::unregistered_tag(library, name, name).at(self.location()).into());
        };
        let (has_parent, additions) = (parent.is_some(), self.state.additions);
        let around = parent.and_then(|parent| parent.frame(library, element).ok());
        let taken = Taken::default();
        let object = creator.create(&mut Context {
            above: around.as_ref(),
            taken: Some(&taken),
            rewrite,
            ..self.at(element)
        })?;
        let mut instance = Instance { maker: u32::try_from(tag.index).ok(), has_parent, ..Instance::of(object) };
        self.walk().start(
            &Frame { parent: around.as_ref(), ..instance.frame(library, element)? },
            &tag.start_hooks,
            &taken,
        );
        instance.needs_no_parent = tag.addition == Addition::Never || self.state.additions > additions;
        let attributes = element.node().attributes().enumerate();
        for (_, attribute) in attributes.filter(|(index, _)| taken.attributes.contains(*index)) {
            instance.details.get_or_insert_default().taken.push(attribute.range().start);
        }
        Ok(instance)
    }

    /// Makes an object that exists already an instance of the tag `name`, with no creator and no start hooks. It takes
    /// attributes through [`set`](Self::set) and children through [`add_element`](Self::add_element).
    /// [`finish`](Self::finish) runs its end hooks, and asks for nothing that is required.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<u8>>("numbers").adder(Vec::push);
    /// tags.tag::<u8>("n").text(|n, value| *n = value);
    ///
    /// let loaded = tags.build()?.loader().run("<n>2</n>", |cx| {
    ///     let mut numbers = cx.reopen("numbers", vec![1_u8])?;
    ///     cx.add_element(&mut numbers, cx.element())?;
    ///     cx.cast::<Vec<u8>>(numbers)
    /// })?;
    /// assert_eq!(loaded.value, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no tag of that name creates a `T`.
    pub fn reopen<T: 'static>(&self, name: &str, object: T) -> Result<Instance, Diagnostic> {
        let tag = self.library.named(name, None).find(|tag| tag.has_creator() && tag.object.is::<T>());
        let tag =
            tag.ok_or_else(|| mistakes::no_tag_for(Type::of::<T>()).after(format_args!("as {}: ", quoted(name))))?;
        let mut instance = Instance { maker: u32::try_from(tag.index).ok(), ..Instance::new(object) };
        instance.details.get_or_insert_default().is_reopened = true;
        Ok(instance)
    }

    /// Reads an element as if it stood inside the instance's own. Its mistakes are reported, and the load goes on.
    ///
    /// # Errors
    /// If the library has no tag for the instance.
    pub fn add_element(&mut self, instance: &mut Instance, element: Element<'_>) -> Result<(), Diagnostic> {
        let frame = instance.frame(self.library, self.element)?;
        self.walk().visit(&element, Target::new(&frame, Destination::Adders), None);
        Ok(())
    }

    fn walk(&mut self) -> Walk<'_> {
        Walk { library: self.library, state: self.state, feed: None }
    }

    /// This context for as long as a frame lives.
    #[inline]
    fn narrowed(&mut self) -> Context<'_> {
        Context { focus: self.focus, ..self.at(self.element) }
    }

    /// Gives text to the instance's setter `name`, which is spelt as for [`Element::attribute`]. A bad value is
    /// reported at the present location, and the load goes on.
    ///
    /// # Errors
    /// Only if there is no such setter, or a repeat is [refused](Repeats::Refuse). The diagnostic is not reported.
    #[inline]
    pub fn set(&mut self, instance: &mut Instance, name: &str, text: &str) -> Result<(), Diagnostic> {
        let frame = instance.frame(self.library, self.element)?;
        let setter = frame.tag.setter_in_form(name, self.form()).or_else(|| frame.tag.wildcard());
        let setter = setter.ok_or_else(|| mistakes::unknown_setter(&frame, name))?;
        self.admit(&frame, setter, instance.repeats)?;
        self.narrowed().set_text(&frame, setter, name, text);
        Ok(())
    }

    /// Like [`set`](Self::set), for text that has served another purpose, so that the setter may do without it.
    /// Says whether a setter of that name, with no value yet, has taken it. A later value is no repeat.
    ///
    /// # Errors
    /// If the setter refuses it. That is not reported, and the instance is none the worse.
    pub fn try_set(&mut self, instance: &mut Instance, name: &str, text: &str) -> Result<bool, Diagnostic> {
        let Ok(frame) = instance.frame(self.library, self.element) else { return Ok(false) };
        let setter = frame.tag.setter_in_form(name, self.form()).filter(|setter| !frame.progress.is_given(setter));
        let Some(setter) = setter else { return Ok(false) };
        let (progress, scratch) = (frame.progress, Progress::default());
        let trial = Frame { progress: &scratch, ..frame };
        let result = self.narrowed().call_setter(&trial, setter, name, Value::Text(text));
        result.map_err(|error| {
            let lead = mistakes::invalid(text, &quoted(name));
            Diagnostic::from_error(DiagnosticKind::InvalidValue, error).or_at(|| self.location(), lead)
        })?;
        if setter.is_required {
            progress.note_value(setter, || self.name_location());
        }
        Ok(true)
    }

    /// How the text at the present location is written.
    #[inline]
    fn form(&self) -> SetterForm {
        match self.focus {
            Focus::Element => SetterForm::Either,
            Focus::Text => SetterForm::Element,
            _ => SetterForm::Attribute,
        }
    }

    /// Decides about a value for a setter that may have one.
    #[inline]
    fn admit(&self, frame: &Frame<'_>, setter: &AnySetter, repeats: Repeats) -> Result<(), Diagnostic> {
        match repeats {
            _ if !frame.progress.is_given(setter) || setter.is_repeatable || setter.is_placeholder() => {}
            Repeats::Report => {}
            Repeats::Refuse => return Err(mistakes::set_twice(setter).at(self.name_location())),
            Repeats::Replace => frame.progress.forget(setter),
        }
        Ok(())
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
        let frame = instance.frame(self.library, self.element)?;
        let found = self.library.method(frame.tag, method).ok_or_else(|| mistakes::unknown_method(&frame, method))?;
        if arguments.iter().flatten().any(|argument| argument.progress.is_incomplete()) {
            let to = if let Method::Setter(setter) = found { Destination::Setter(setter) } else { Destination::Adders };
            Target::new(&frame, to).note_lost_child::<()>();
            return Ok(());
        }
        if let Method::Setter(setter) = found {
            self.admit(&frame, setter, instance.repeats)?;
        }
        let mut items: Vec<Item> =
            arguments.into_iter().map(|argument| argument.unwrap_or_else(|| Instance::new(Null)).into()).collect();
        let argument: Result<Item, BoxError> = match found {
            Method::NamedAdder(adder) if adder.child.is::<List>() => Ok(Object::new(List { items }).into()),
            _ if items.len() == 1 => Ok(items.remove(0)),
            _ => Err(mistakes::wrong_count(1, items.len())),
        };
        let mut cx = self.narrowed();
        let call = |object: Object| match found {
            Method::NamedAdder(adder) => cx.call_adder(&frame, adder, object).map(drop),
            Method::Setter(setter) => cx.set_argument(&frame, setter, method, object),
            Method::Adders => match cx.offer(&frame, object, None)? {
                Some(unwanted) => Err(format!("it does not take a `{}`", unwanted.child.ty()).into()),
                None => Ok(()),
            },
        };
        argument.and_then(|argument| argument.convert(call)).map_err(|error| {
            let lead = format!("cannot call {}: ", quoted(method));
            Diagnostic::from_error(DiagnosticKind::Rejected, error).or_at(|| self.location(), lead).into()
        })
    }

    /// A string is text to a setter for one value, which may have a converter of its own.
    fn set_argument(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        mut object: Object,
    ) -> Result<(), BoxError> {
        if !object.ty().is::<String>() || setter.is_list() || setter.syntax.is_none() {
            return self.call_setter(frame, setter, name, Value::Object(object));
        }
        let text: String = object.take();
        self.call_setter(frame, setter, name, Value::Text(&text)).map_err(|error| {
            Diagnostic::from_error(DiagnosticKind::InvalidValue, error)
                .after(format_args!("invalid value {}: ", quoted(&text)))
                .into()
        })
    }

    /// For an instance that [`create`](Self::create) made, checks what is required and runs the
    /// end hooks and the finish step. Any other instance is returned as it is.
    ///
    /// An object that lacks something required, or that a hook refused, must reach no parent. If it was created
    /// without one it is returned, as the root of a lenient load is, and [`call`](Self::call) passes over it.
    ///
    /// # Errors
    /// If such an object was created for a parent, or a helper made nothing. The reasons have been reported,
    /// and returning this error adds no other.
    #[inline]
    pub fn finish(&mut self, instance: Instance) -> Result<Instance, BoxError> {
        let (library, element) = (self.library, self.element);
        let Some(frame) = instance.maker.and_then(|_| instance.frame(library, element).ok()) else {
            return Ok(instance);
        };
        if !instance.details.as_ref().is_some_and(|details| details.is_reopened) {
            self.walk().check_required(&frame);
        }
        self.walk().end(&frame);
        let tag = library.tags.get(frame.tag.index);
        let Instance { object, ty, has_parent, needs_no_parent, progress, .. } = instance;
        let target =
            Target { parent: None, to: if has_parent { Destination::Caller(&ty) } else { Destination::Root(&ty) } };
        let product = self.walk().finish(tag, object.into_inner(), &progress, element, target);
        let product = product.ok_or_else(|| self.location().error("the object could not be finished").into_follow_on());
        let product = Instance { needs_no_parent, ..Instance::of(product?) };
        if progress.is_incomplete() {
            product.progress.worsen(Status::Incomplete);
        }
        Ok(product)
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
        Item::from(instance).convert(|object| Ok(self.coerce(object, Type::of::<T>())?.take()))
    }

    /// The same object again if it is a handle, or a copy if it is [cloneable](crate::LibraryBuilder::cloneable).
    pub fn duplicate(&self, instance: &Instance) -> Option<Instance> {
        self.library.types.copy(&instance.object.borrow()).map(Instance::of)
    }

    /// Whether an instance is a [handle](crate::TagBuilder::handle), so that its duplicates are the same object.
    pub fn is_handle(&self, instance: &Instance) -> bool {
        self.library.types.is_handle(instance.ty)
    }
}
