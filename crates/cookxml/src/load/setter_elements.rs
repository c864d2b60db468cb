//! A child element that has a setter's name. It holds the value as text, is built as the value's tag, or holds
//! the elements that make the value.

use super::{Destination, Frame, Layer, Status, Target, Walk, can_coerce, is_directed, mistakes};
use crate::input::{Element, is_blank, trimmed};
use crate::library::{AnySetter, Directive, SetterKind, Tag, TagKind};
use crate::name::Name;
use crate::object::{List, Object, Type};

impl Walk<'_> {
    /// `item_name` is that of the elements that this one is a wrapper around.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit_setter_element(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        item_name: Option<&str>,
    ) {
        let takes_text = setter.syntax.is_some() && item_name.is_none() && !setter.is_placeholder();
        match element.sole_text().filter(|_| takes_text && element.node().attributes().len() == 0) {
            Some(text) => self.context(element, parent.parent).on_text().set_text(parent, setter, "", trimmed(text)),
            None => self.visit_markup(parent, setter, element, item_name),
        }
    }

    /// A setter's element that is more than one piece of text.
    fn visit_markup(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, item_name: Option<&str>) {
        match setter.kind {
            SetterKind::Ignored => return,
            SetterKind::ForCreator => {
                return self.state.log.error(element, || mistakes::attribute_only(parent, element));
            }
            _ => {}
        }
        let target = Target::new(parent, Destination::Setter(setter));
        let (has_attributes, first_child) = (element.node().attributes().len() > 0, element.children().next());
        let takes_text = setter.syntax.is_some() && item_name.is_none();
        if let Some(tag) = setter.value_tag.map(|index| &self.library.tags[index]).filter(|_| item_name.is_none())
            && (has_attributes || first_child.map_or(!takes_text, |child| !self.is_value(&child, element, setter, tag)))
        {
            return drop(self.build(tag, element, target, None));
        }
        for attribute in element.node().attributes().filter(|attribute| !Name::is_for_tools(attribute.namespace())) {
            self.state.log.error(element, || mistakes::attribute_on_value(element, attribute));
        }
        match first_child {
            None if takes_text => {
                self.context(element, parent.parent).on_text().set_text(parent, setter, "", trimmed(&element.text()));
            }
            Some(child) if takes_text && !is_blank(&element.text()) => {
                self.state.log.error(&child, || mistakes::markup_in_value(element, &child));
                self.leave_out(&Layer::plain(element), target);
            }
            _ => self.visit_values(parent, setter, element, item_name),
        }
    }

    /// Whether a child of a setter's element, `holder`, makes the setter's value and is no part of a `tag`.
    fn is_value(&mut self, child: &Element<'_>, holder: &Element<'_>, setter: &AnySetter, tag: &Tag) -> bool {
        let (library, name, namespace) = (self.library, child.name(), child.namespace());
        if library.child(tag, name, namespace).is_some() || tag.setter(name).is_some() {
            return false;
        }
        let Some(own) = library.tag_for_value(None, child, Some(setter.value)).filter(|own| own.name == name) else {
            // An included file may have the setter's element as its root.
            return name == holder.name() && !std::ptr::eq(child.source, holder.source);
        };
        let fits = |ty: Type| {
            can_coerce(library, ty, setter.value) && !tag.adders.iter().any(|it| can_coerce(library, ty, it.child))
        };
        // What cannot be found counts as the value if nothing else is there, so that its own error is the only one.
        let is_alone = holder.children().nth(1).is_none();
        match own.kind {
            _ if library.has_common && is_directed(child, own) => false,
            TagKind::Directive(Directive::Base) => false,
            TagKind::Directive(Directive::Include) => self
                .peek_include(child, |walk, included| walk.is_value(&included, holder, setter, tag))
                .unwrap_or(is_alone),
            TagKind::Directive(directive) => self.peek_type(directive, child).map_or(is_alone, fits),
            _ => library.makes(own, setter.value) || (own.is_common() && fits(own.product)),
        }
    }

    /// A setter's element that holds its values as elements.
    fn visit_values(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, item_name: Option<&str>) {
        let (library, target) = (self.library, Target::new(parent, Destination::Setter(setter)));
        for node in element.node().children().filter(|node| node.is_text() && !node.text().is_some_and(is_blank)) {
            self.state.log.error(element, || mistakes::unexpected_text(element, node));
            parent.progress.worsen(Status::Damaged);
        }
        if let Some(item) = library.types.item(setter.value).filter(|_| !setter.is_list()) {
            return self.visit_collection(parent, setter, element, item);
        }
        for child in element.children() {
            let is_tag = library.named(child.name(), None).next().is_some();
            let is_known = || is_tag || library.tag_for_value(Some(parent.tag), &child, None).is_some();
            match item_name {
                _ if self.state.log.is_halted => return,
                Some(item) if child.name() == item && child.namespace() == element.namespace() => {
                    self.descend(&child, |walk| walk.visit_setter_element(parent, setter, &child, None));
                }
                Some(item) if !is_tag => {
                    self.state.log.error(&child, || mistakes::unknown_item(element, &child, item));
                    self.leave_out(&Layer::plain(&child), target);
                }
                None if setter.is_list() && !is_known() && library.value_makers(setter).next().is_none() => {
                    self.state.log.error(&child, || mistakes::unknown_in_list(element, &child));
                    self.leave_out(&Layer::plain(&child), target);
                }
                _ => drop(self.visit(&child, target, None)),
            }
        }
        if element.children().next().is_some() {
            return;
        }
        if !setter.is_list() {
            self.state.log.error(element, || mistakes::empty_value(library, element, setter.value));
            target.note_lost_child::<()>();
        } else if item_name.is_some() {
            self.add(Object::new(List::default()), None, element, target);
        }
    }

    /// A setter's element whose children are the items of one collection.
    fn visit_collection(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, item: Type) {
        let mut list = List::default();
        for child in element.children() {
            match self.visit(&child, Target::new(parent, Destination::Caller(&item)), None) {
                _ if self.state.log.is_halted => return,
                Some(object) => list.items.push(object.into()),
                None => parent.progress.worsen(Status::Damaged),
            }
        }
        self.add(Object::new(list), None, element, Target::new(parent, Destination::Setter(setter)));
    }
}
