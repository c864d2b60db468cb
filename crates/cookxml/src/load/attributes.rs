//! Gives an element's attributes, and any other text values, to setters.

use std::borrow::Cow;

use roxmltree::Attribute;

use super::context::Focus;
use super::{Context, Frame, Taken, Walk, mistakes};
use crate::convert::wrappers::{in_item, items};
use crate::library::{Action, Argument, Name, Property};
use crate::report::wording::quoted;
use crate::{BoxError, Diagnostic, DiagnosticKind, Element};

impl Walk<'_> {
    /// Sets the attributes of `element` on the object of `frame`, in document order.
    #[inline]
    pub(crate) fn attributes(&mut self, frame: &Frame<'_>, element: Element<'_>, taken: &Taken) {
        let mut cx: Context<'_> = self.context(element, frame.parent);
        for (index, attribute) in element.node().attributes().enumerate() {
            if !taken.attributes.contains(index) {
                cx.attribute(frame, attribute);
            }
        }
    }
}

impl<'a> Context<'a> {
    #[inline]
    fn attribute(&mut self, frame: &'a Frame<'a>, attribute: Attribute<'a, 'a>) {
        self.focus = Focus::Value(attribute);
        let (name, found): (Cow<'_, str>, Option<usize>) = match attribute.namespace() {
            None => (attribute.name().into(), frame.tag.property(attribute.name())),
            Some(uri) => {
                let name: String = format!("{{{uri}}}{}", attribute.name());
                let found: Option<usize> = frame.tag.exact_property(&name);
                (name.into(), found)
            }
        };
        match found.or(frame.tag.wildcard) {
            Some(index) => self.set_text(frame, index, &name, attribute.value()),
            None if Name::is_for_tools(attribute.namespace()) => {}
            None => {
                let element: Element<'_> = self.element;
                let tables = self.tables;
                self.state.log.error(element, || mistakes::unknown_attribute(tables, frame, element, attribute));
            }
        }
    }

    /// Marks a setter as given, unless that would silently replace an earlier value.
    #[inline]
    pub(super) fn claim(&mut self, frame: &Frame<'_>, index: usize) -> bool {
        let is_fine: bool = frame.given.borrow_mut().insert(index) || frame.tag.properties[index].repeatable;
        if !is_fine {
            let (element, focus): (Element<'_>, Focus<'_>) = (self.element, self.focus);
            self.state.log.error(element, || mistakes::given_twice(frame, index, element, focus));
        }
        is_fine
    }

    /// Gives a setter the text that is in focus.
    #[inline]
    pub(super) fn set_text(&mut self, frame: &'a Frame<'a>, index: usize, name: &str, text: &str) {
        let property: &Property = &frame.tag.properties[index];
        let Action::Set(handler) = &property.action else { return };
        if !self.claim(frame, index) {
            return;
        }
        let result: Result<(), BoxError> = self.translated(text).and_then(|text| {
            if frame.tag.wildcard == Some(index) {
                self.invoke(frame, handler, Argument::Named(name, &text))
            } else if property.is_list && matches!(self.focus, Focus::Value(_)) {
                items(&text).try_for_each(|item| {
                    self.invoke(frame, handler, Argument::Text(item)).map_err(|error| in_item(item, error))
                })
            } else {
                self.invoke(frame, handler, Argument::Text(&text))
            }
        });
        if let Err(error) = result {
            self.fail_value(error, text);
            frame.lose(index);
        }
    }

    /// Reports that the text in focus was refused.
    #[cold]
    pub(super) fn fail_value(&mut self, error: BoxError, text: &str) {
        let what: String = match self.focus {
            Focus::Value(attribute) => quoted(self.element.written_attribute(attribute)),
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
