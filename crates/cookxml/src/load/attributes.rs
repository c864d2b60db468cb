//! Step 4: chooses each attribute's setter, by [`Tag::setter_for_attribute`], and gives it the value.

use std::borrow::Cow;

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
            let name: Cow<'_, str> = match attribute.namespace() {
                None => attribute.name().into(),
                Some(uri) => format!("{{{uri}}}{}", attribute.name()).into(),
            };
            cx.focus = Focus::on(attribute);
            match frame.tag.setter_for_attribute(&name) {
                Some(setter) => cx.set_text(frame, setter, &name, attribute.value()),
                None => cx.pass_over(frame, attribute),
            }
        }
    }
}

impl Context<'_> {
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
