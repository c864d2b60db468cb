//! Gives an element's attributes, and any other text values, to setters.

use std::any::Any;
use std::borrow::Cow;

use roxmltree::{Attribute, Attributes};

use super::context::Focus;
use super::dispatch::dispatch;
use super::frame::{BORROWED, Guard};
use super::{Context, Frame, Taken, Walk, mistakes};
use crate::convert::wrappers::{in_item, items};
use crate::library::{Action, Argument, Name, Property, PropertyKind};
use crate::report::wording::quoted;
use crate::{BoxError, Diagnostic, DiagnosticKind, Element};

impl Walk<'_> {
    /// Sets the attributes of `element` on the object of `frame`, in document order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attributes(&mut self, frame: &Frame<'_>, element: &Element<'_>, taken: &Taken) {
        let attributes: Attributes<'_, '_> = element.node().attributes();
        if attributes.len() == 0 {
            return;
        }
        let mut cx: Context<'_> = self.context(element, frame.parent);
        let mut guard: Guard<'_> = Guard::Empty;
        if let Some(object) = cx.borrow(frame, &mut guard) {
            cx.set_attributes(frame, object, attributes, taken);
        }
    }
}

/// Which setter came after which, the last time. Most documents keep to one order of attributes,
/// and to check a guess is quicker than to look a name up.
pub(super) struct Successors([u8; 256]);

impl Successors {
    pub(super) fn new() -> Successors {
        Successors([0; 256])
    }

    /// `last` is a setter's index plus one, or 0 at the start. Two that share a place only spoil each other's guesses.
    #[inline]
    fn after(&mut self, tag: usize, last: usize) -> &mut u8 {
        &mut self.0[(tag * 23 + last) % 256]
    }
}

impl<'a> Context<'a> {
    /// An open object, unless a callback further up has it, which is reported.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<'f, 'g>(&mut self, frame: &'f Frame<'f>, guard: &'g mut Guard<'f>) -> Option<&'g mut dyn Any> {
        frame.object.lend(guard).or_else(|| {
            self.fail(BORROWED.into(), DiagnosticKind::Rejected, "");
            None
        })
    }

    /// Like [`set_text`](Self::set_text), for an object that is not in hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_open(&mut self, frame: &Frame<'_>, index: usize, name: &str, text: &str) {
        if let Some(object) = self.borrow(frame, &mut Guard::Empty) {
            self.set_text(frame, object, index, name, text);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_attributes(
        &mut self,
        frame: &Frame<'_>,
        object: &mut dyn Any,
        attributes: Attributes<'a, 'a>,
        taken: &Taken,
    ) {
        let may_guess: bool = taken.attributes.is_empty() && self.state.translate.is_none();
        let expectable: &[Property] = if may_guess { &frame.tag.properties } else { &[] };
        let (tag, mut last): (usize, usize) = (frame.tag.index, 0);
        for (place, attribute) in attributes.enumerate() {
            self.focus = Focus::on(attribute);
            let guess: usize = usize::from(*self.state.successors.after(tag, last));
            if let Some(property) = expectable.get(guess)
                && let Some(handler) = property.plain_handler()
                && property.has_short_name(attribute.name())
                && attribute.namespace().is_none()
                && frame.given.insert(guess)
            {
                let mut text: Argument<'_> = Argument::Text(attribute.value());
                if let Err(error) = dispatch(property.number, || handler(object, &mut text, self)) {
                    self.fail_value(error, attribute.value());
                    frame.lose(guess);
                }
                last = guess + 1;
            } else if !taken.attributes.contains(place)
                && let Some(index) = self.unexpected_attribute(frame, object, attribute)
            {
                *self.state.successors.after(tag, last) = u8::try_from(index).unwrap_or(0);
                last = index + 1;
            }
        }
    }

    /// Looks an attribute's setter up, calls it, and returns its index.
    #[inline(never)]
    fn unexpected_attribute(
        &mut self,
        frame: &Frame<'_>,
        object: &mut dyn Any,
        attribute: Attribute<'a, 'a>,
    ) -> Option<usize> {
        let (name, found): (Cow<'_, str>, Option<usize>) = match attribute.namespace() {
            None => (attribute.name().into(), frame.tag.property(attribute.name())),
            Some(uri) => {
                let name: String = format!("{{{uri}}}{}", attribute.name());
                let found: Option<usize> = frame.tag.exact_property(&name);
                (name.into(), found)
            }
        };
        match found.or(frame.tag.wildcard) {
            Some(index) => self.set_text(frame, object, index, &name, attribute.value()),
            None if Name::is_for_tools(attribute.namespace()) => {}
            None => {
                let (tables, element) = (self.tables, self.element);
                self.state.log.error(element, || mistakes::unknown_attribute(tables, frame, element, attribute));
            }
        }
        found
    }

    /// Marks a setter as given, unless that would silently replace an earlier value.
    #[inline]
    pub(super) fn claim(&mut self, frame: &Frame<'_>, index: usize) -> bool {
        let is_fine: bool = frame.given.insert(index) || frame.tag.properties[index].repeatable;
        if !is_fine {
            self.fail_twice(frame, index);
        }
        is_fine
    }

    #[cold]
    fn fail_twice(&mut self, frame: &Frame<'_>, index: usize) {
        let (element, focus): (Element<'_>, Focus) = (*self.element, self.focus);
        self.state.log.error(&element, || mistakes::given_twice(frame, index, &element, focus));
    }

    /// Gives a setter the text that is in focus. `object` is the frame's, and the context is that of its parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_text(&mut self, frame: &Frame<'_>, object: &mut dyn Any, index: usize, name: &str, text: &str) {
        let property: &Property = &frame.tag.properties[index];
        let result: Result<(), BoxError> = match property.plain_handler() {
            Some(handler) if self.state.translate.is_none() && frame.given.insert(index) => {
                let mut text: Argument<'_> = Argument::Text(text);
                dispatch(property.number, || handler(object, &mut text, self))
            }
            _ => self.set_prepared(frame, object, index, name, text),
        };
        if let Err(error) = result {
            self.fail_value(error, text);
            frame.lose(index);
        }
    }

    /// Calls a setter that has had a value, or whose text must first be translated, split or named.
    #[inline(never)]
    fn set_prepared(
        &mut self,
        frame: &Frame<'_>,
        object: &mut dyn Any,
        index: usize,
        name: &str,
        text: &str,
    ) -> Result<(), BoxError> {
        let property: &Property = &frame.tag.properties[index];
        let Action::Set(handler) = &property.action else { return Ok(()) };
        if let Some(clear) = frame.pending_clear(index) {
            clear(object, &mut Argument::Nothing, self)?;
        }
        if !self.claim(frame, index) {
            return Ok(());
        }
        let text: Cow<'_, str> = self.translated(text)?;
        match (property.kind, self.focus) {
            (PropertyKind::Wildcard, _) => handler(object, &mut Argument::Named(name, &text), self),
            (PropertyKind::List, Focus::Value(_)) => items(&text).try_for_each(|item| {
                handler(object, &mut Argument::Text(item), self).map_err(|error| in_item(item, error))
            }),
            _ => handler(object, &mut Argument::Text(&text), self),
        }
    }

    /// Reports that the text in focus was refused.
    #[cold]
    pub(super) fn fail_value(&mut self, error: BoxError, text: &str) {
        let what: String = match self.focus.attribute(self.element) {
            Some(attribute) => quoted(self.element.written_attribute(attribute)),
            _ => self.element.shown(),
        };
        self.fail(error, DiagnosticKind::InvalidValue, &mistakes::invalid(text, &what));
    }

    /// Looks `@key` up, if the load has translations. `@@` stands for a plain `@`.
    #[inline]
    pub(crate) fn translated<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, BoxError> {
        let Some((translate, key)) =
            self.state.translate.as_ref().and_then(|translate| Some((translate, text.strip_prefix('@')?)))
        else {
            return Ok(text.into());
        };
        if key.starts_with('@') {
            return Ok(key.into());
        }
        translate(key).map(Cow::Owned).ok_or_else(|| {
            Diagnostic::new(DiagnosticKind::Reference, "there is no such translation")
                .with_help("write `@@` for a plain `@`")
                .into()
        })
    }
}
