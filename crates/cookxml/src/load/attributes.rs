//! Step 4: chooses each attribute's setter, by [`Tag::setter_for_attribute`], and gives it the value.

use std::cell::OnceCell;

use roxmltree::Attribute;

use super::{BitSet, Context, Focus, Frame, Layer, Part, Walk, mistakes};
use crate::library::AnySetter;
use crate::name::{Name, XSI};

impl Walk<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_attributes(&mut self, frame: &Frame<'_>, layer: &Layer<'_>) {
        let element = layer.element;
        let mut cx = self.context(element, frame.parent);
        if element.source.is_irregular {
            return cx.set_irregular_attributes(frame, layer);
        }
        for (index, attribute) in element.node().attributes().enumerate() {
            if layer.taken.attributes.contains(index) {
                continue;
            }
            match attribute.namespace() {
                None => cx.set_attribute(frame, attribute, attribute.name(), attribute.value()),
                Some(uri) => cx.set_qualified_attribute(frame, attribute, uri, attribute.value()),
            }
        }
    }

    /// Gives their values to the setters that are for neither an attribute nor a child.
    #[inline(never)]
    pub(super) fn set_irregular(&mut self, frame: &Frame<'_>, layer: &Layer<'_>) {
        let Frame { tag, element, parent, .. } = *frame;
        if let Some(whole) = tag.whole.map(|index| &tag.setters[index])
            && let Some(literal) = self.literal(whole)
        {
            (literal.whole)(self, frame, whole, layer);
        }
        let is_declared =
            |uri: &&str| parent.is_none_or(|parent| parent.element.node().default_namespace() != Some(uri));
        if let Some((setter, uri)) = tag.xmlns.zip(element.node().default_namespace().filter(is_declared)) {
            self.context(element, parent).set_text(frame, &tag.setters[setter], "xmlns", uri);
        }
    }
}

impl<'a> Context<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_attribute(&mut self, frame: &'a Frame<'a>, attribute: Attribute<'_, '_>, name: &str, value: &str) {
        self.focus = Focus::on(attribute);
        match frame.tag.setter_for_attribute(name) {
            Some(setter) => self.set_text(frame, setter, name, value),
            None => self.pass_over(frame, attribute),
        }
    }

    #[inline(never)]
    fn set_qualified_attribute(&mut self, frame: &'a Frame<'a>, attribute: Attribute<'_, '_>, uri: &str, value: &str) {
        let (tag, name) = (frame.tag, attribute.name());
        self.focus = Focus::on(attribute);
        match (tag.attribute_in(&tag.attribute_setters, name, self.state.namespace(Some(uri))), tag.wildcard()) {
            (Some(setter), _) => self.set_text(frame, setter, "", value),
            (None, Some(wildcard)) => self.set_text(frame, wildcard, &format!("{{{uri}}}{name}"), value),
            (None, None) => self.pass_over(frame, attribute),
        }
    }

    /// In a document that has defaults, or control characters. A default gives way to a child for the same setter.
    #[inline(never)]
    fn set_irregular_attributes(&mut self, frame: &'a Frame<'a>, layer: &Layer<'_>) {
        let element = layer.element;
        let given_by_children: OnceCell<BitSet> = OnceCell::new();
        let is_given_by_child = |setter: &AnySetter| {
            let children = element.children().filter_map(|child| frame.tag.setter_for_child(element, &child));
            let fill = || {
                children.fold(BitSet::default(), |all, setter| {
                    all.insert(setter.index);
                    all
                })
            };
            given_by_children.get_or_init(fill).contains(setter.index)
        };
        for (_, attribute) in
            element.node().attributes().enumerate().filter(|it| !layer.taken.attributes.contains(it.0))
        {
            let (name, value) = (attribute.name(), element.value_of(attribute));
            match attribute.namespace() {
                None if element.is_default(attribute)
                    && frame.tag.attribute_setter(name).is_some_and(is_given_by_child) => {}
                None => self.set_attribute(frame, attribute, name, value),
                Some(uri) => self.set_qualified_attribute(frame, attribute, uri, value),
            }
        }
    }

    /// An attribute that no setter takes.
    #[inline(never)]
    fn pass_over(&mut self, frame: &Frame<'_>, attribute: Attribute<'_, '_>) {
        let (library, element) = (self.library, self.element);
        if (attribute.namespace(), attribute.name()) == (Some(XSI), "nil") && element.is_nil() {
            self.report(mistakes::nil_as_it_stands(element));
        } else if Name::is_for_tools(attribute.namespace()) || element.is_default(attribute) {
            self.state.ignore(element, Part::Attribute(attribute));
        } else if !frame.ignores_unknown {
            self.state.log.error_about(element, attribute.name(), || {
                mistakes::unknown_attribute(library, frame, element, attribute)
            });
        } else {
            self.state.ignore(element, Part::Attribute(attribute));
            let namespace = self.state.namespace(attribute.namespace());
            if namespace.uri.is_some()
                && (namespace.uri == element.namespace() || frame.tag.is_in(namespace))
                && let Some(setter) = frame.tag.attribute_setter(attribute.name()).filter(|setter| !setter.is_ignored())
            {
                self.state
                    .doubt(frame.tag, setter, element, &|| mistakes::prefixed_attribute(frame.tag, element, attribute));
            }
        }
    }
}
