//! A child element that has a setter's name.

use super::{Frame, Walk, mistakes};
use crate::input::Element;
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
        match element
            .sole_text()
            .filter(|_| setter.is_plain && setter.item_name.is_none() && element.node().attributes().len() == 0)
        {
            Some(text) => self.context(element, parent.parent).set_element_text(parent, setter, text),
            None => self.visit_markup(parent, setter, element, setter.item_name.as_deref()),
        }
    }

    /// An element of any name, inside `holder`, whose setter is told that name.
    pub(super) fn visit_entry(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        holder: &Element<'_>,
    ) {
        let foreign = element.namespace().filter(|&uri| Some(uri) != holder.namespace());
        parent.progress.details().entry_name =
            foreign.map_or(element.name().to_owned(), |uri| format!("{{{uri}}}{}", element.name()));
        self.visit_markup(parent, setter, element, None);
    }

    /// `item_name` is that of the elements that this one is a wrapper around.
    #[inline(never)]
    fn visit_markup(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, item_name: Option<&str>) {
        match setter.kind {
            SetterKind::Ignored => {}
            SetterKind::ForCreator => self.state.log.error(element, || mistakes::attribute_only(parent, element)),
            _ => self.guess(parent, setter, element, item_name),
        }
    }
}
