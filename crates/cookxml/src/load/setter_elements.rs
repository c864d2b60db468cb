//! A child element that has a setter's name.

use roxmltree::Node;

use super::{Frame, Part, Status, Walk, mistakes};
use crate::input::{Element, is_blank};
use crate::library::{AnySetter, SetterKind, Tag};
use crate::name::Name;

/// Whether an element says that it has no value, and has none. A `tag` may read `xsi:nil` itself.
pub(super) fn is_nothing(element: &Element<'_>, tag: Option<&Tag>) -> bool {
    element.is_nil() && element.is_empty() && tag.is_none_or(|tag| tag.setter("xsi:nil").is_none())
}

/// Those that are written, and not meant for XML tools.
pub(super) fn own_attributes<'a>(
    element: &Element<'a>,
) -> impl Iterator<Item = roxmltree::Attribute<'a, 'a>> + use<'a> {
    let element = *element;
    element.node().attributes().filter(move |it| !Name::is_for_tools(it.namespace()) && !element.is_default(*it))
}

impl Walk<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit_setter_element(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) {
        match element.sole_text().filter(|_| setter.is_plain_element && element.node().attributes().len() == 0) {
            Some(text) => self.context(element, parent.parent).set_element_text(parent, setter, text),
            None => self.visit_markup(parent, setter, element),
        }
    }

    /// An element of any name, inside `holder`, whose setter is told that name. Says whether that has taken it.
    pub(super) fn visit_entry(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        holder: &Element<'_>,
    ) -> bool {
        parent.progress.name_entry(element, holder);
        if let Some(literal) = self.literal(setter) {
            return (literal.entry)(self, parent, setter, element, holder);
        }
        self.guess(parent, setter, element, None);
        true
    }

    /// Does `work` for each child of a setter's element, with the part of that element that holds it, and ignores or
    /// reports the text between them. The children are called `item_name` if it is a wrapper.
    pub(super) fn each_value(
        &mut self,
        parent: &Frame<'_>,
        element: &Element<'_>,
        item_name: Option<&str>,
        work: &mut dyn FnMut(&mut Self, &Element<'_>, &Element<'_>),
    ) {
        self.each_part(element, &mut |walk, part, first| {
            for node in std::iter::successors(Some(first), Node::next_sibling) {
                if walk.state.log.is_halted {
                    return;
                } else if node.is_element() {
                    work(walk, &part.at(node), part);
                } else if node.is_text() && !node.text().is_some_and(is_blank) {
                    walk.skip_text(parent, part, node, item_name);
                }
            }
        });
    }

    fn skip_text(&mut self, parent: &Frame<'_>, element: &Element<'_>, text: Node<'_, '_>, item_name: Option<&str>) {
        if parent.ignores_unknown {
            return self.state.ignore(element, Part::Text(text));
        }
        self.state.log.error(element, || mistakes::text_in_wrapper(parent.tag, element, text, item_name));
        parent.progress.worsen(Status::Damaged);
    }

    #[inline(never)]
    fn visit_markup(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) {
        match (setter.kind, self.literal(setter)) {
            (SetterKind::Ignored, _) if setter.step.is_none() => {}
            (SetterKind::ForCreator, _) => self.state.log.error(element, || mistakes::attribute_only(parent, element)),
            (_, Some(literal)) => (literal.element)(self, parent, setter, element),
            (_, None) => self.guess(parent, setter, element, setter.item_name.as_deref()),
        }
    }
}
