//! Gives an element's attributes, and any other text values, to setters.

use std::any::Any;
use std::borrow::Cow;
use std::cell::RefMut;

use roxmltree::{Attribute, Attributes};

use super::context::Focus;
use super::frame::BORROWED;
use super::{Context, Frame, Taken, Walk, mistakes};
use crate::convert::wrappers::{in_item, items};
use crate::library::{Action, Argument, Name, Property, PropertyKind, Sealed};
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
        let Some(mut object) = cx.borrow(frame) else { return };
        for (place, attribute) in attributes.enumerate() {
            if !taken.attributes.contains(place) {
                cx.focus = Focus::on(attribute);
                match frame.tag.exact_property(attribute.name()).filter(|_| attribute.namespace().is_none()) {
                    Some(index) => cx.set_text(frame, &mut *object, index, attribute.name(), attribute.value()),
                    None => cx.unusual_attribute(frame, &mut *object, attribute),
                }
            }
        }
    }
}

impl<'a> Context<'a> {
    /// An open object, unless a callback further up has it, which is reported.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn borrow<'f>(&mut self, frame: &'f Frame<'f>) -> Option<RefMut<'f, dyn Any>> {
        frame.object.lend().or_else(|| {
            self.fail(BORROWED.into(), DiagnosticKind::Rejected, "");
            None
        })
    }

    /// An attribute with a namespace, or with no setter of exactly its name.
    #[inline(never)]
    fn unusual_attribute(&mut self, frame: &Frame<'_>, object: &mut dyn Any, attribute: Attribute<'a, 'a>) {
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
        let Action::Set(handler) = &property.action else { return };
        let is_plain: bool = property.kind == PropertyKind::Single && self.state.translate.is_none();
        let clear: Option<&Sealed> = if is_plain { None } else { frame.pending_clear(index) };
        if !self.claim(frame, index) {
            return;
        }
        let result: Result<(), BoxError> = match is_plain {
            true => handler(object, &mut Argument::Text(text), self),
            false => clear
                .map_or(Ok(()), |clear| clear(object, &mut Argument::Nothing, self))
                .and_then(|()| self.set_prepared(handler, object, property.kind, name, text)),
        };
        if let Err(error) = result {
            self.fail_value(error, text);
            frame.lose(index);
        }
    }

    /// Calls a setter whose text must first be translated, split or named.
    #[inline(never)]
    fn set_prepared(
        &mut self,
        handler: &Sealed,
        object: &mut dyn Any,
        kind: PropertyKind,
        name: &str,
        text: &str,
    ) -> Result<(), BoxError> {
        let text: Cow<'_, str> = self.translated(text)?;
        match (kind, self.focus) {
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
