//! Step 4: chooses each attribute's setter, by [`Tag::setter_for_attribute`], and gives it the value.

use roxmltree::Attribute;

use super::{Context, Focus, Frame, Layer, Walk, mistakes};
use crate::name::{Name, XSI};

impl Walk<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_attributes(&mut self, frame: &Frame<'_>, layer: &Layer<'_>) {
        let element = layer.element;
        let mut cx = self.context(element, frame.parent);
        for (index, attribute) in element.node().attributes().enumerate() {
            if layer.taken.attributes.contains(index) {
                continue;
            }
            match attribute.namespace() {
                None => cx.set_attribute(frame, attribute, attribute.name()),
                Some(uri) => cx.set_qualified_attribute(frame, attribute, uri),
            }
        }
    }
}

impl<'a> Context<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_attribute(&mut self, frame: &'a Frame<'a>, attribute: Attribute<'_, '_>, name: &str) {
        self.focus = Focus::on(attribute);
        match frame.tag.setter_for_attribute(name) {
            Some(setter) => self.set_text(frame, setter, name, attribute.value()),
            None => self.pass_over(frame, attribute),
        }
    }

    #[inline(never)]
    fn set_qualified_attribute(&mut self, frame: &'a Frame<'a>, attribute: Attribute<'_, '_>, uri: &str) {
        self.set_attribute(frame, attribute, &format!("{{{uri}}}{}", attribute.name()));
    }

    /// An attribute that no setter takes.
    #[inline(never)]
    fn pass_over(&mut self, frame: &Frame<'_>, attribute: Attribute<'_, '_>) {
        let (library, element) = (self.library, self.element);
        if (attribute.namespace(), attribute.name()) == (Some(XSI), "nil") && element.is_nil() {
            self.report(mistakes::not_nillable(element));
        } else if !frame.ignores_unknown && !Name::is_for_tools(attribute.namespace()) {
            self.state.log.error_about(element, attribute.name(), || {
                mistakes::unknown_attribute(library, frame, element, attribute)
            });
        }
    }
}
