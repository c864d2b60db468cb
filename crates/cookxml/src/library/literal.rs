//! Literal reading: what is settled about a setter's element, and which tag or setter a name means.

use std::cell::LazyCell;

use super::{AnySetter, Child, Library, Meaning, SetterNames, Switch, Tag};
use crate::name::{Namespace, folded};
use crate::object::Type;

/// How a setter's element, or each item in its wrapper, gives a value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// It depends on the element: the setter is loose.
    Guessed,
    Text,
    /// It is `true` by being there.
    Flag,
    /// It is built as this tag.
    Tag(usize),
    /// Its one child picks the tag. If the value has a converter, it may hold text instead.
    Choice,
    /// Its own name picks the tag.
    Named,
    /// It gives none, and only paths lead through it.
    Step,
}

/// The setters for what is on and in an element that paths lead through.
#[derive(Default)]
pub(crate) struct Step {
    pub(crate) attributes: SetterNames,
    pub(crate) elements: SetterNames,
}

/// The first of `tags` whose name is `name`, or else the first that answers to it in another spelling.
fn answering<'t>(tags: impl Iterator<Item = &'t Tag> + Clone, name: &str) -> Option<&'t Tag> {
    tags.clone().find(|tag| tag.name == name).or_else(|| {
        let name: String = folded(name);
        tags.into_iter().find(|tag| tag.folded_name.as_ref() == Some(&name))
    })
}

/// Whether a child of `parent` in this namespace can be `tag`.
fn fits(tag: &Tag, parent: &Tag, namespace: Namespace<'_>) -> bool {
    if namespace.uri.is_some() { tag.is_in(namespace) } else { !tag.is_foreign_to(parent) }
}

impl Child<'_> {
    /// Seeks it in its own namespace. Failing that, one in its parent's counts as one in none.
    fn seek<T>(&self, find: impl Fn(Namespace<'_>) -> Option<T>) -> Option<T> {
        let is_with_parent = || self.namespace.uri.is_some() && self.namespace.uri == self.parent.namespace();
        find(self.namespace).or_else(|| is_with_parent().then(|| find(None.into())).flatten())
    }
}

impl Library {
    pub(crate) fn is_literal(&self, ty: Type) -> bool {
        self.dialects.get(&ty.id).is_some_and(|dialect| dialect.is_literal)
    }

    /// What a child of a literal tag means, if a field has its name.
    pub(crate) fn literal_meaning<'a>(
        &'a self,
        parent: &'a Tag,
        child: Child<'_>,
    ) -> Option<Meaning<&'a Tag, &'a AnySetter>> {
        child.seek(|namespace| self.field_for(parent, child.element.name(), namespace))
    }

    /// The same, as far as the child's own name and namespace tell.
    pub(crate) fn field_for<'a>(
        &'a self,
        parent: &'a Tag,
        name: &str,
        namespace: Namespace<'_>,
    ) -> Option<Meaning<&'a Tag, &'a AnySetter>> {
        let is_there = |tag: &&Tag| fits(tag, parent, namespace);
        let scoped = parent.scoped.iter().map(|&index| &self.tags[index]);
        if let Some(tag) = answering(scoped.filter(is_there), name) {
            return Some(Meaning::Tag(tag));
        }
        if let Some(index) = parent.element_setters.find_in(namespace, name, || parent.is_in(namespace)) {
            return Some(Meaning::Setter(&parent.setters[index]));
        }
        let taken = parent.adders.iter().flat_map(|adder| self.makers(adder.child));
        answering(taken.filter(is_there), name).map(Meaning::Tag)
    }

    /// The tag that an element's name picks among those that make a `ty`, for a setter of `parent`.
    pub(crate) fn pick(&self, parent: &Tag, ty: Type, child: Child<'_>) -> Option<&Tag> {
        let named = |namespace: Namespace<'_>| {
            answering(self.makers(ty).filter(|tag| fits(tag, parent, namespace)), child.element.name())
        };
        child.seek(named).or_else(|| self.otherwise(ty))
    }

    /// The literal tag for a `ty` that a root, or a child of a loose tag, means by this name.
    pub(crate) fn literal_maker(&self, ty: Type, name: &str, namespace: Namespace<'_>) -> Option<&Tag> {
        answering(self.makers(ty).filter(|tag| tag.is_literal && tag.is_in(namespace)), name)
    }

    /// The case of a literal switch that a value names.
    pub(crate) fn literal_case(&self, switch: &Switch, name: &str, is_there: &dyn Fn(usize) -> bool) -> Option<usize> {
        let wanted = LazyCell::new(|| Some(folded(name)));
        switch.case_among(name, is_there, &|tag, _| self.tags[tag].folded_name == *wanted)
    }
}
