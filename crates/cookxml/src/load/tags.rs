//! What is settled about an element's tag before its life cycle begins.

use roxmltree::Attribute;

use super::{Layer, Target, Walk, mistakes};
use crate::input::{Element, trimmed};
use crate::library::{Switch, Tag};
use crate::name::{Name, Namespace, loose};
use crate::object::Type;

impl<'w> Walk<'w> {
    /// The case that a switch's attribute picks, or else the tag itself. An unknown value is reported, and gives none.
    pub(super) fn choose_case(&mut self, tag: &Tag, layer: &Layer<'_>) -> Option<&'w Tag> {
        let (library, element) = (self.library, layer.element);
        let Some(switch) = &tag.switch else { return Some(&library.tags[tag.index]) };
        let Some((index, attribute)) = self.switch_attribute(tag, switch, element) else {
            return self.choose_without_attribute(tag, switch, element);
        };
        let (name, namespace) = (switch.case_name(attribute.value()), self.case_namespace(switch, element, attribute));
        let is_there = |case: usize| namespace.is_some_and(|namespace| library.tags[case].is_in(namespace));
        let found: Option<usize> = match tag.is_literal {
            true => library.literal_case(switch, name, &is_there),
            false => switch.case(name, library.has_loose_names, &is_there),
        };
        if found.is_some_and(|case| !is_there(case)) && name != trimmed(attribute.value()) {
            self.state.log.report(element, mistakes::foreign_case(element, attribute));
        }
        let Some(case) = found.or(switch.otherwise).map(|case| &library.tags[case]) else {
            return self.reject(element, attribute, || {
                let name: &str = if tag.is_literal { trimmed(attribute.value()) } else { name };
                mistakes::unknown_case(tag, element.written_attribute(attribute), name)
            });
        };
        // A case may have a setter for the attribute that picked it.
        let namespace = self.state.namespace(attribute.namespace());
        if case.attribute_in(&case.attribute_setters, attribute.name(), namespace).is_none() {
            layer.taken.attributes.insert(index);
        }
        Some(case)
    }

    /// The attribute that picks a case, with its place among the element's.
    pub(super) fn switch_attribute<'e>(
        &self,
        tag: &Tag,
        switch: &Switch,
        element: &Element<'e>,
    ) -> Option<(usize, Attribute<'e, 'e>)> {
        let is_it = |(_, it): &(usize, Attribute<'_, '_>)| {
            it.name() == switch.attribute && tag.takes_attributes_in(self.state.namespace(it.namespace()))
        };
        element.find_attribute(&switch.attribute).or_else(|| element.node().attributes().enumerate().find(is_it))
    }

    /// The namespace of the case that an attribute names. Only an `xsi:type` has one, and none if its prefix is unknown.
    fn case_namespace<'e>(
        &self,
        switch: &Switch,
        element: &Element<'e>,
        attribute: Attribute<'e, 'e>,
    ) -> Option<Namespace<'e>> {
        let uri: Option<&str> = match trimmed(attribute.value()).split_once(':') {
            _ if !switch.is_by_xsi_type() => None,
            Some((prefix, _)) => Some(element.node().lookup_namespace_uri(Some(prefix))?),
            None => element.node().default_namespace().filter(|uri| !uri.is_empty()),
        };
        Some(self.state.namespace(uri))
    }

    /// The default case, or else the switch, whose creator says what is missing.
    fn choose_without_attribute(&mut self, tag: &Tag, switch: &Switch, element: &Element<'_>) -> Option<&'w Tag> {
        let (chosen, (uri, name)) =
            (&self.library.tags[switch.default.unwrap_or(tag.index)], Name::split(&switch.attribute));
        let is_misspelt = |it: &Attribute<'_, '_>| it.namespace() == uri && loose(it.name()).eq(loose(name));
        let Some(misspelt) = element.node().attributes().find(is_misspelt) else { return Some(chosen) };
        self.state.log.error(element, || mistakes::misspelt_switch(element, misspelt, name));
        None
    }

    /// Says once in a load that a required setter of a tag can never be given its value.
    pub(super) fn warn_of_shadowed(&mut self, tag: &Tag, element: &Element<'_>) {
        if !tag.shadowed.is_empty() && self.state.warned_tags.insert(tag.index) {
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
