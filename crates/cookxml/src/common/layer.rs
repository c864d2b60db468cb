//! An element's reserved attributes.

use roxmltree::Attribute;

use super::ATTRIBUTE_NAMESPACE;
use crate::Element;
use crate::library::Tag;
use crate::load::Taken;

pub(crate) const RESERVED: [&str; 8] = ["id", "idref", "var", "varref", "tag", "setas", "func", "add"];

/// In the order of `RESERVED`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reserved {
    Id,
    IdRef,
    Var,
    VarRef,
    Tag,
    SetAs,
    Func,
    Add,
}

/// One of the elements that make one object: the element itself, or an include that stands for it.
pub(crate) struct Layer<'a> {
    pub(super) element: Element<'a>,
    pub(super) taken: Taken,
    /// Each reserved attribute's index among the element's attributes, from 1.
    places: [u32; RESERVED.len()],
    pub(super) outer: Option<&'a Layer<'a>>,
}

/// Which reserved attribute this is. A setter of the tag's own goes first, unless the attribute has CookXml's prefix.
#[inline]
pub(super) fn reserved(attribute: Attribute<'_, '_>, tag: Option<&Tag>) -> Option<usize> {
    let which: usize = RESERVED.iter().position(|name| *name == attribute.name())?;
    match attribute.namespace() {
        None => tag.is_none_or(|tag| tag.exact_property(attribute.name()).is_none()).then_some(which),
        Some(uri) => (uri == ATTRIBUTE_NAMESPACE).then_some(which),
    }
}

/// Whether an element says where its object goes.
pub(crate) fn is_directed(element: Element<'_>) -> bool {
    element
        .node()
        .attributes()
        .any(|attribute| reserved(attribute, None).is_some_and(|which| which >= Reserved::SetAs as usize))
}

impl<'a> Layer<'a> {
    pub(super) fn read(tag: Option<&Tag>, element: Element<'a>, outer: Option<&'a Layer<'a>>) -> Layer<'a> {
        let mut layer: Layer<'a> = Layer { element, taken: Taken::default(), places: [0; RESERVED.len()], outer };
        for (place, attribute) in (1..).zip(element.node().attributes()) {
            // Written both with and without the prefix, the second is left to be reported as unknown.
            if let Some(which) = reserved(attribute, tag).filter(|&which| layer.places[which] == 0) {
                layer.places[which] = place;
                layer.taken.attributes.insert(place as usize - 1);
            }
        }
        layer
    }

    pub(super) fn get(&self, which: Reserved) -> Option<Attribute<'a, 'a>> {
        self.element.node().attributes().nth(self.places[which as usize].checked_sub(1)? as usize)
    }

    /// The name that an `id` or `var` gives. An empty one gives none.
    pub(super) fn name(&self, which: Reserved) -> Option<Attribute<'a, 'a>> {
        self.get(which).filter(|attribute| !attribute.value().is_empty())
    }

    /// This layer and the includes around it, innermost first.
    pub(super) fn outwards(&'a self) -> impl Iterator<Item = &'a Layer<'a>> {
        std::iter::successors(Some(self), |layer| layer.outer)
    }
}
