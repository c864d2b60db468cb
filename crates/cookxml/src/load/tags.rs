//! What is settled about an element's tag before its life cycle begins.

use super::{Layer, Target, Walk, mistakes};
use crate::input::Element;
use crate::library::Tag;
use crate::object::Type;

impl<'w> Walk<'w> {
    /// The case that a switch's attribute picks, or else the tag itself. An unknown value is reported, and gives none.
    pub(super) fn choose_case(&mut self, tag: &Tag, layer: &Layer<'_>) -> Option<&'w Tag> {
        let (library, element) = (self.library, layer.element);
        let found = tag.switch.as_ref().and_then(|switch| Some((switch, element.find_attribute(&switch.attribute)?)));
        let Some((switch, (index, attribute))) = found else { return Some(&library.tags[tag.index]) };
        let name = switch.case_name(attribute.value());
        let Some(case) = switch.case(name, library.has_loose_names).map(|case| &library.tags[case]) else {
            return self.reject(element, attribute, || {
                mistakes::unknown_case(tag, element.written_attribute(attribute), name)
            });
        };
        // A case may have a setter for the attribute that picked it.
        if case.attribute_setter(&switch.attribute).is_none() {
            layer.taken.attributes.insert(index);
        }
        Some(case)
    }

    /// Says once in a load that a required setter of a tag can never be given its value.
    pub(super) fn warn_of_shadowed(&mut self, tag: &Tag, element: &Element<'_>) {
        if tag.is_irregular && self.state.warned_tags.insert(tag.index) {
            for setter in tag.shadowed.iter().filter(|setter| setter.is_required) {
                self.state.log.report(element, mistakes::shadowed(self.library, element, setter));
            }
        }
    }

    /// The tag has the first word, then the type that its object is taken as, then the parent, then the loader.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn ignores_unknown(&self, tag: &Tag, target: Target<'_>) -> bool {
        let own =
            if tag.ignores_unknown_as.is_empty() { tag.ignores_unknown } else { self.ignores_unknown_as(tag, target) };
        own.unwrap_or(target.parent.map_or(self.state.ignores_unknown, |parent| parent.ignores_unknown))
    }

    #[inline(never)]
    fn ignores_unknown_as(&self, tag: &Tag, target: Target<'_>) -> Option<bool> {
        let types = &self.library.types;
        let reaches = |ty: Type, taken: Type| ty == taken || types.upcast(ty, taken).is_some();
        let is_taken_as = |ty: Type| match (target.wanted(), target.parent) {
            (Some(wanted), _) => types.unwrapped(wanted) != tag.product && reaches(ty, types.unwrapped(wanted)),
            (None, parent) => parent.is_some_and(|parent| {
                let adders = || parent.tag.adders.iter();
                adders().all(|it| it.child != tag.product) && adders().any(|it| reaches(ty, it.child))
            }),
        };
        tag.ignores_unknown_as.iter().find(|(ty, _)| is_taken_as(*ty)).map(|&(_, ignores)| ignores)
    }
}
