//! Step 4: chooses each attribute's setter, by [`Tag::setter_for_attribute`], and gives it the value.

use std::borrow::Cow;

use super::{Focus, Frame, Layer, Walk, mistakes};
use crate::name::Name;

impl Walk<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_attributes(&mut self, frame: &Frame<'_>, layer: &Layer<'_>) {
        let (library, element) = (self.library, layer.element);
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
                None if Name::is_for_tools(attribute.namespace()) => {}
                None => cx.state.log.error(element, || mistakes::unknown_attribute(library, frame, element, attribute)),
            }
        }
    }
}
