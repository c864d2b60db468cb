//! An element's text and children, and what each child's name means.

use std::borrow::Cow;

use roxmltree::Node;

use super::context::Focus;
use super::{Context, Destination, Frame, Taken, Walk, mistakes};
use crate::common::{Item, Layer, List, is_directed};
use crate::input::{is_blank, trimmed};
use crate::library::{Action, Name, Object, Property, Shape, Tables, Tag, Type};
use crate::{Element, TextMode};

impl<'w> Walk<'w> {
    /// Gives the text and children of `element` to the object of `frame`, in document order.
    #[inline]
    pub(crate) fn content(&mut self, frame: &Frame<'_>, element: Element<'_>, taken: &Taken) {
        if taken.content || !element.node().has_children() {
            return;
        }
        let handler: Option<(usize, TextMode)> = frame.tag.text.map(|index| (index, frame.tag.properties[index].mode));
        // The run of text since the last child: its first node, and all of it.
        let mut piece: Option<(Node<'_, '_>, Cow<'_, str>)> = None;
        for node in element.node().children() {
            if node.is_element() {
                if let Some(((index, _), (first, text))) = handler.zip(piece.take()) {
                    self.set_text(frame, index, element, Focus::Piece(first), &text);
                }
                if self.state.log.is_halted {
                    return;
                }
                self.visit(element.at(node), Some(frame), Destination::Adders, None);
            } else if let Some(text) = node.is_text().then(|| node.text()).flatten() {
                match handler {
                    None if is_blank(text) => {}
                    None => self.state.log.error(element, || mistakes::unexpected_text(element, node)),
                    Some((_, TextMode::Pieces)) => piece.get_or_insert((node, "".into())).1 += text,
                    Some(_) => {}
                }
            }
        }
        match (handler, piece) {
            (Some((index, _)), Some((first, text))) => self.set_text(frame, index, element, Focus::Piece(first), &text),
            (Some((index, mode @ (TextMode::Trimmed | TextMode::Raw))), None) => {
                let whole: Cow<'_, str> = element.text();
                self.set_text(
                    frame,
                    index,
                    element,
                    Focus::Text,
                    if mode == TextMode::Raw { &whole } else { trimmed(&whole) },
                );
            }
            _ => {}
        }
    }

    fn set_text(&mut self, frame: &Frame<'_>, index: usize, element: Element<'_>, focus: Focus<'_>, text: &str) {
        if !text.is_empty() {
            Context { focus, ..self.context(element, frame.parent) }.set_text(frame, index, "", text);
        }
    }

    /// Tries a child's name as: a scoped tag, a tag that the parent takes, a setter, any other tag, the fallback.
    pub(super) fn child(&mut self, element: Element<'_>, parent: &Frame<'_>, outer: Option<&Layer<'_>>) {
        let tables: &'w Tables = self.tables;
        let mut named = tables.named(element.name()).filter(|tag| tag.is_in(element.namespace()));
        let mut tag: Option<&Tag> =
            tables.scoped(parent.tag, element).or_else(|| named.clone().find(|tag| tables.takes(parent.tag, tag)));
        if tag.is_none() {
            let other: Option<&Tag> = named.next();
            // An element that says where its object goes is a tag, even if a setter has its name.
            let is_tag: bool = outer.is_some() || (tables.has_common && other.is_some() && is_directed(element));
            if let Some(index) = property_for(parent, element).filter(|_| !is_tag) {
                return self.property_element(parent, index, element, false);
            }
            tag = other.or_else(|| tables.fallback());
        }
        match tag {
            Some(tag) => drop(self.element(tag, element, Some(parent), Destination::Adders, outer)),
            None => {
                self.state.log.error(element, || mistakes::unknown_child(tables, parent, element));
                self.abandon(element, Some(parent), Destination::Adders);
            }
        }
    }

    /// A child element that has a setter's name, or that is an item inside such an element.
    #[inline]
    fn property_element(&mut self, parent: &Frame<'_>, index: usize, element: Element<'_>, is_item: bool) {
        let property: &Property = &parent.tag.properties[index];
        match property.action {
            Action::Set(_) => {}
            Action::Ignore => return,
            Action::ForCreator => return self.state.log.error(element, || mistakes::attribute_only(parent, element)),
        }
        let is_wrapper: bool = property.item_name.is_some() && !is_item;
        let has_attributes: bool = element.node().attributes().len() > 0;
        let first_child: Option<Element<'_>> = element.children().next();
        if let Some(tag) = property
            .tag
            .filter(|_| !is_wrapper && (property.syntax.is_none() || has_attributes || first_child.is_some()))
        {
            self.element(&self.tables.tags[tag], element, Some(parent), Destination::Setter(index), None);
            return;
        }
        for attribute in element.node().attributes().filter(|attribute| !Name::is_for_tools(attribute.namespace())) {
            self.state.log.error(element, || mistakes::attribute_on_value(element, attribute));
        }
        match first_child {
            None if property.syntax.is_some() && !is_wrapper => {
                Context { focus: Focus::Text, ..self.context(element, parent.parent) }.set_text(
                    parent,
                    index,
                    "",
                    trimmed(&element.text()),
                );
            }
            Some(child) if property.syntax.is_some() && !is_wrapper && !is_blank(&element.text()) => {
                self.state.log.error(child, || mistakes::markup_in_value(element, child));
                self.abandon(element, Some(parent), Destination::Setter(index));
            }
            _ => self.property_children(parent, index, element, is_wrapper),
        }
    }

    /// A setter's element that holds its values as elements.
    fn property_children(&mut self, parent: &Frame<'_>, index: usize, element: Element<'_>, is_wrapper: bool) {
        let property: &Property = &parent.tag.properties[index];
        for node in element.node().children().filter(|node| node.is_text() && !node.text().is_some_and(is_blank)) {
            self.state.log.error(element, || mistakes::unexpected_text(element, node));
            parent.is_spoiled.set(true);
        }
        if let Some(Shape::Collection { item, .. }) =
            self.tables.types.shape(self.tables.types.unwrapped(property.value)).filter(|_| !property.is_list)
        {
            return self.property_collection(parent, index, element, item);
        }
        for child in element.children() {
            match property.item_name.as_deref().filter(|_| is_wrapper) {
                _ if self.state.log.is_halted => return,
                Some(item) if child.name() == item && child.namespace() == element.namespace() => {
                    self.nested(child, |walk| {
                        walk.property_element(parent, index, child, true);
                        None
                    });
                }
                Some(item) if self.tables.named(child.name()).next().is_none() => {
                    self.state.log.error(child, || mistakes::unknown_item(element, child, item));
                    self.abandon(child, Some(parent), Destination::Setter(index));
                }
                _ => drop(self.visit(child, Some(parent), Destination::Setter(index), None)),
            }
        }
        if !property.is_list && element.children().next().is_none() {
            self.state.log.error(element, || mistakes::empty_value(self.tables, element, property.value));
            parent.lose(index);
        }
    }

    /// A setter's element whose children are the items of one collection.
    fn property_collection(&mut self, parent: &Frame<'_>, index: usize, element: Element<'_>, item: Type) {
        let mut list: List = List::default();
        for child in element.children() {
            if self.state.log.is_halted {
                return;
            }
            match self.visit(child, Some(parent), Destination::Caller(item), None) {
                Some(object) => list.items.push(Item { object, location: None }),
                None => parent.is_spoiled.set(true),
            }
        }
        self.deliver(Object::new(list), element, Some(parent), Destination::Setter(index));
    }
}

/// The parent's setter of a child's name. A child in the parent's own namespace counts as one in none.
#[inline]
pub(super) fn property_for(parent: &Frame<'_>, child: Element<'_>) -> Option<usize> {
    let Some(uri) = child.namespace() else { return parent.tag.property(child.name()) };
    let is_at_home: bool = Some(uri) == parent.element.namespace() || Some(uri) == parent.tag.key.namespace.as_deref();
    let own: Option<usize> = if is_at_home { parent.tag.property(child.name()) } else { None };
    own.or_else(|| parent.tag.exact_property(&format!("{{{uri}}}{}", child.name())))
}
