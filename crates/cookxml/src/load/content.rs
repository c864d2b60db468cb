//! An element's text and children, and what each child's name means.

use std::borrow::Cow;

use roxmltree::Node;

use super::context::Focus;
use super::{Context, Destination, Frame, Taken, Walk, mistakes};
use crate::common::{Item, Layer, List, is_directed};
use crate::input::{is_blank, trimmed};
use crate::library::{Action, Meaning, Name, Object, Property, Shape, Tables, Tag, Type};
use crate::{Element, TextMode};

impl<'w> Walk<'w> {
    /// Gives the text and children of `element` to the object of `frame`, in document order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn content(&mut self, frame: &Frame<'_>, element: &Element<'_>, taken: &Taken) {
        if !taken.content && element.node().has_children() {
            self.text_and_children(frame, element);
        }
    }

    fn text_and_children(&mut self, frame: &Frame<'_>, element: &Element<'_>) {
        let Some(index) = frame.tag.text else {
            return self.children(frame, element, |walk, node, text| {
                if !is_blank(text) {
                    walk.state.log.error(element, || mistakes::unexpected_text(element, *node));
                }
            });
        };
        let mode: TextMode = frame.tag.properties[index].mode;
        if mode == TextMode::Pieces {
            return self.children(frame, element, |walk, node, _| walk.piece(frame, index, element, *node));
        }
        self.children(frame, element, |_, _, _| {});
        let whole: Cow<'_, str> = element.text();
        let text: &str = if mode == TextMode::Raw { &whole } else { trimmed(&whole) };
        if !text.is_empty() {
            self.set_text(frame, index, element, Focus::Text, text);
        }
    }

    /// Builds each child element, and shows `on_text` each text node in its turn.
    #[inline]
    fn children(&mut self, frame: &Frame<'_>, element: &Element<'_>, on_text: impl Fn(&mut Self, &Node<'_, '_>, &str)) {
        let Some(first) = element.node().first_child() else { return };
        // One place is filled again for each node, and lent: copying nodes about is much of a walk's time.
        let mut child: Element<'_> = element.at(first);
        while !self.state.log.is_halted {
            if child.node.is_element() {
                self.nested(&child, |walk| {
                    walk.child(&child, frame, None);
                    None
                });
            } else if child.node.is_text() {
                on_text(self, &child.node, child.node.text().unwrap_or(""));
            }
            let Some(next) = child.node.next_sibling() else { return };
            child.node = next;
        }
    }

    /// Sets the run of text up to the next element, if `node` is the first of it.
    fn piece(&mut self, frame: &Frame<'_>, index: usize, element: &Element<'_>, node: Node<'_, '_>) {
        if node
            .prev_siblings()
            .skip(1)
            .find(|before| before.is_text() || before.is_element())
            .is_some_and(|before| before.is_text())
        {
            return;
        }
        let texts = node.next_siblings().take_while(|after| !after.is_element()).filter(Node::is_text);
        let run: Cow<'_, str> = texts.fold(Cow::Borrowed(""), |run, text| run + text.text().unwrap_or(""));
        if !run.is_empty() {
            self.set_text(frame, index, element, Focus::Piece(node.id()), &run);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_text(&mut self, frame: &Frame<'_>, index: usize, element: &Element<'_>, focus: Focus, text: &str) {
        let mut cx: Context<'_> = Context { focus, ..self.context(element, frame.parent) };
        cx.set_open(frame, index, "", text);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn child(&mut self, element: &Element<'_>, parent: &Frame<'_>, outer: Option<&Layer<'_>>) {
        let usual: Option<Meaning> =
            parent.tag.usual_meaning(element.name()).filter(|_| element.namespace().is_none() && outer.is_none());
        match usual.or_else(|| self.meaning(element, parent, outer.is_some())) {
            Some(Meaning::Tag(index)) => {
                drop(self.element(&self.tables.tags[index], element, Some(parent), Destination::Adders, outer))
            }
            Some(Meaning::Setter(index)) if outer.is_some() => self.included_property(parent, index, element, outer),
            Some(Meaning::Setter(index)) => self.property_element(parent, index, element, false),
            None => {}
        }
    }

    /// Tries a child's name as: a scoped tag, a tag that the parent takes, a setter, any other tag, the fallback.
    /// A name that means nothing is reported.
    #[inline(never)]
    fn meaning(&mut self, element: &Element<'_>, parent: &Frame<'_>, is_included: bool) -> Option<Meaning> {
        let tables: &'w Tables = self.tables;
        if let Some(tag) = tables.child(parent.tag, element.name(), element.namespace()) {
            return Some(Meaning::Tag(tag.index));
        }
        let other: Option<&Tag> = tables.named(element.name()).find(|tag| tag.is_in(element.namespace()));
        // An element that says where its object goes is a tag, even if a setter has its name.
        let is_tag: bool = tables.has_common && other.is_some() && is_directed(*element);
        let setter: Option<Meaning> = property_for(parent, element)
            .filter(|&index| !is_tag && (!is_included || parent.tag.properties[index].tag.is_some()))
            .map(Meaning::Setter);
        let meaning: Option<Meaning> =
            setter.or_else(|| other.or(tables.fallback()).map(|tag| Meaning::Tag(tag.index)));
        if meaning.is_none() {
            self.state.log.error(element, || mistakes::unknown_child(tables, parent, element));
            self.abandon(element, Some(parent), Destination::Adders);
        }
        meaning
    }

    /// An included element that has a setter's name is built as the tag that makes the setter's value.
    #[inline(never)]
    fn included_property(
        &mut self,
        parent: &Frame<'_>,
        index: usize,
        element: &Element<'_>,
        outer: Option<&Layer<'_>>,
    ) {
        if let Some(tag) = parent.tag.properties[index].tag {
            self.element(&self.tables.tags[tag], element, Some(parent), Destination::Setter(index), outer);
        }
    }

    /// A child element that has a setter's name, or that is an item inside such an element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn property_element(&mut self, parent: &Frame<'_>, index: usize, element: &Element<'_>, is_item: bool) {
        let property: &Property = &parent.tag.properties[index];
        let takes_text: bool =
            property.syntax.is_some() && property.item_name.is_none() && matches!(property.action, Action::Set(_));
        match element.sole_text().filter(|_| takes_text && element.node().attributes().len() == 0) {
            Some(text) => self.set_text(parent, index, element, Focus::Text, trimmed(text)),
            None => self.any_property_element(parent, index, element, is_item),
        }
    }

    #[inline(never)]
    fn any_property_element(&mut self, parent: &Frame<'_>, index: usize, element: &Element<'_>, is_item: bool) {
        let property: &Property = &parent.tag.properties[index];
        match property.action {
            Action::Set(_) => {}
            Action::Ignore => return,
            Action::ForCreator => return self.state.log.error(element, || mistakes::attribute_only(parent, element)),
        }
        let is_wrapper: bool = property.item_name.is_some() && !is_item;
        let has_attributes: bool = element.node().attributes().len() > 0;
        let first_child: Option<Element<'_>> = element.children().next();
        let holds_value = |tag: usize| {
            !has_attributes && first_child.is_some_and(|child| self.is_value(property, &self.tables.tags[tag], &child))
        };
        let is_markup: bool = property.syntax.is_none() || has_attributes || first_child.is_some();
        if let Some(tag) = property.tag.filter(|&tag| is_markup && !is_wrapper && !holds_value(tag)) {
            self.element(&self.tables.tags[tag], element, Some(parent), Destination::Setter(index), None);
            return;
        }
        for attribute in element.node().attributes().filter(|attribute| !Name::is_for_tools(attribute.namespace())) {
            self.state.log.error(element, || mistakes::attribute_on_value(element, attribute));
        }
        match first_child {
            None if property.syntax.is_some() && !is_wrapper => {
                self.set_text(parent, index, element, Focus::Text, trimmed(&element.text()));
            }
            Some(child) if property.syntax.is_some() && !is_wrapper && !is_blank(&element.text()) => {
                self.state.log.error(&child, || mistakes::markup_in_value(element, &child));
                self.abandon(element, Some(parent), Destination::Setter(index));
            }
            _ => self.property_children(parent, index, element, is_wrapper),
        }
    }

    /// Whether a child of a setter's element makes the setter's value, and is no part of a `tag`.
    fn is_value(&self, property: &Property, tag: &Tag, child: &Element<'_>) -> bool {
        let (name, namespace): (&str, Option<&str>) = (child.name(), child.namespace());
        self.tables.child(tag, name, namespace).is_none()
            && tag.property(name).is_none()
            && self.tables.named(name).any(|it| it.is_in(namespace) && self.tables.makes(it, property.value))
            && !(self.tables.has_common && is_directed(*child))
    }

    /// A setter's element that holds its values as elements.
    fn property_children(&mut self, parent: &Frame<'_>, index: usize, element: &Element<'_>, is_wrapper: bool) {
        let property: &Property = &parent.tag.properties[index];
        for node in element.node().children().filter(|node| node.is_text() && !node.text().is_some_and(is_blank)) {
            self.state.log.error(element, || mistakes::unexpected_text(element, node));
            parent.is_spoiled.set(true);
        }
        if let Some(Shape::Collection { item, .. }) =
            self.tables.types.shape(self.tables.types.unwrapped(property.value)).filter(|_| !property.is_list())
        {
            return self.property_collection(parent, index, element, item);
        }
        let tables: &Tables = self.tables;
        let is_unknown = |child: &Element<'_>| {
            let scoped: Option<&Tag> = tables.scoped(parent.tag, child.name(), child.namespace());
            scoped.or(tables.named(child.name()).next()).or(tables.fallback()).is_none()
        };
        for child in element.children() {
            match property.item_name.as_deref().filter(|_| is_wrapper) {
                _ if self.state.log.is_halted => return,
                Some(item) if child.name() == item && child.namespace() == element.namespace() => {
                    self.nested(&child, |walk| {
                        walk.property_element(parent, index, &child, true);
                        None
                    });
                }
                Some(item) if self.tables.named(child.name()).next().is_none() => {
                    self.state.log.error(&child, || mistakes::unknown_item(element, &child, item));
                    self.abandon(&child, Some(parent), Destination::Setter(index));
                }
                None if property.is_list()
                    && is_unknown(&child)
                    && self.tables.value_makers(property).next().is_none() =>
                {
                    self.state.log.error(&child, || mistakes::unknown_in_list(element, &child));
                    self.abandon(&child, Some(parent), Destination::Setter(index));
                }
                _ => drop(self.visit(&child, Some(parent), Destination::Setter(index), None)),
            }
        }
        if element.children().next().is_some() {
            return;
        }
        if is_wrapper && property.is_list() {
            self.deliver(Object::new(List::default()), element, Some(parent), Destination::Setter(index));
        } else if !property.is_list() {
            self.state.log.error(element, || mistakes::empty_value(self.tables, element, property.value));
            parent.lose(index);
        }
    }

    /// A setter's element whose children are the items of one collection.
    fn property_collection(&mut self, parent: &Frame<'_>, index: usize, element: &Element<'_>, item: Type) {
        let mut list: List = List::default();
        for child in element.children() {
            if self.state.log.is_halted {
                return;
            }
            match self.visit(&child, Some(parent), Destination::Caller(&item), None) {
                Some(object) => list.items.push(Item { object, location: None }),
                None => parent.is_spoiled.set(true),
            }
        }
        self.deliver(Object::new(list), element, Some(parent), Destination::Setter(index));
    }
}

/// The parent's setter of a child's name. A child in the parent's own namespace counts as one in none.
#[inline]
pub(super) fn property_for(parent: &Frame<'_>, child: &Element<'_>) -> Option<usize> {
    let Some(uri) = child.namespace() else { return parent.tag.property(child.name()) };
    let is_at_home: bool = Some(uri) == parent.element.namespace() || Some(uri) == parent.tag.key.namespace.as_deref();
    let own: Option<usize> = if is_at_home { parent.tag.property(child.name()) } else { None };
    own.or_else(|| parent.tag.exact_property(&format!("{{{uri}}}{}", child.name())))
}
