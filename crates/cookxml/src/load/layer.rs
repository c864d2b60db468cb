//! The elements that make one object, and their reserved attributes.

use std::cell::Cell;

use roxmltree::Attribute;

use super::{BitSet, Frame, Origin, Walk, mistakes};
use crate::input::{Element, is_blank};
use crate::library::{Tag, TextMode};
use crate::name::{COMMON_ATTRIBUTES, RESERVED};
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind};

/// In the order of [`RESERVED`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reserved {
    Id,
    IdRef,
    Var,
    VarRef,
    Tag,
    // The last three say where the object goes.
    SetAs,
    Func,
    Add,
}

impl Reserved {
    /// Whether an attribute is this one, on an element whose tag is not known.
    pub(super) fn is(self, attribute: Attribute<'_, '_>) -> bool {
        attribute.name() == RESERVED[self as usize] && attribute.namespace().is_none_or(|uri| uri == COMMON_ATTRIBUTES)
    }
}

/// Which reserved attribute this is. A setter of the tag's own goes first, unless the attribute has CookXml's prefix.
#[inline]
fn reserved_index(element: &Element<'_>, attribute: Attribute<'_, '_>, tag: &Tag) -> Option<usize> {
    let index = RESERVED.iter().position(|name| *name == attribute.name())?;
    match attribute.namespace() {
        None => (!is_for_setter(element, attribute.name(), tag)).then_some(index),
        Some(uri) => (uri == COMMON_ATTRIBUTES).then_some(index),
    }
}

/// A setter that only matches loosely yields if the element gives it its value under another spelling.
fn is_for_setter(element: &Element<'_>, name: &str, tag: &Tag) -> bool {
    let Some(setter) = tag.attribute_setter(name) else { return false };
    let attributes = element.node().attributes().filter(|it| it.namespace().is_none() && it.name() != name);
    let mut others =
        attributes.map(|it| it.name()).chain(element.children().map(|it| it.attribute("setas").unwrap_or(it.name())));
    tag.attribute_setters.exact.get(name).is_some()
        || !(setter.is_ignored() || others.any(|other| tag.setter(other).is_some_and(|it| it.index == setter.index)))
}

/// Whether an element needs anything of this folder.
pub(super) fn uses_references(tag: &Tag, element: &Element<'_>) -> bool {
    !tag.has_creator()
        || tag.is_noadd_tag()
        || element.node().attributes().any(|it| reserved_index(element, it, tag).is_some())
}

/// Whether an element that is built as `tag` says where its object goes.
pub(super) fn is_directed(element: &Element<'_>, tag: &Tag) -> bool {
    element
        .node()
        .attributes()
        .any(|it| reserved_index(element, it, tag).is_some_and(|at| at >= Reserved::SetAs as usize))
}

/// The parts of an element that are not left to its setters and adders.
#[derive(Default)]
pub(super) struct Taken {
    pub(super) attributes: BitSet,
    pub(super) content: Cell<bool>,
}

/// One of the elements that make one object: the element itself, or an include that stands for it.
pub(super) struct Layer<'a> {
    pub(super) element: &'a Element<'a>,
    pub(super) taken: Taken,
    /// Each reserved attribute's index among the element's attributes, from 1.
    reserved: [u32; RESERVED.len()],
    pub(super) include: Option<&'a Layer<'a>>,
}

impl<'a> Layer<'a> {
    /// A layer without reserved attributes.
    #[inline]
    pub(super) fn plain(element: &'a Element<'a>) -> Layer<'a> {
        Layer { element, taken: Taken::default(), reserved: [0; RESERVED.len()], include: None }
    }

    pub(super) fn read(tag: &Tag, element: &'a Element<'a>) -> Layer<'a> {
        let mut layer = Layer::plain(element);
        for (place, attribute) in (1..).zip(element.node().attributes()) {
            // Written both with and without the prefix, the second is left to be reported as unknown.
            if let Some(which) = reserved_index(element, attribute, tag).filter(|&which| layer.reserved[which] == 0) {
                layer.reserved[which] = place;
                layer.taken.attributes.insert(place as usize - 1);
            }
        }
        layer
    }

    /// Takes what has been taken from another layer of the same element.
    pub(super) fn take_as(&self, other: &Layer<'_>) {
        let indexes = 0..self.element.node().attributes().len();
        indexes.filter(|&index| other.taken.attributes.contains(index)).for_each(|it| self.taken.attributes.insert(it));
    }

    pub(super) fn inside(self, include: Option<&'a Layer<'a>>) -> Layer<'a> {
        Layer { include, ..self }
    }

    pub(super) fn get(&self, which: Reserved) -> Option<Attribute<'a, 'a>> {
        self.element.node().attributes().nth(self.reserved[which as usize].checked_sub(1)? as usize)
    }

    /// Whether it has nothing for the setters and adders of `tag`.
    pub(super) fn is_empty(&self, tag: &Tag) -> bool {
        let text = self.element.text();
        (0..self.element.node().attributes().len()).all(|index| self.taken.attributes.contains(index))
            && self.element.children().next().is_none()
            && (text.is_empty()
                || (is_blank(&text) && tag.text_handler().is_none_or(|it| it.text_mode == TextMode::Trimmed)))
    }

    /// This layer and the includes around it, innermost first.
    pub(super) fn outwards(&'a self) -> impl Iterator<Item = &'a Layer<'a>> {
        std::iter::successors(Some(self), |layer| layer.include)
    }

    /// Each of those layers that has this attribute. An empty `id` or `var` is none.
    pub(super) fn find(&'a self, which: Reserved) -> impl Iterator<Item = (&'a Element<'a>, Attribute<'a, 'a>)> {
        let found = self.outwards().filter_map(move |layer| Some((layer.element, layer.get(which)?)));
        found.filter(move |(_, it)| !it.value().is_empty() || !matches!(which, Reserved::Id | Reserved::Var))
    }
}

type Step<'w> = fn(&mut Walk<'w>, &Frame<'_>, &Layer<'_>);

impl<'w> Walk<'w> {
    /// Does a step for the element, and then for each include around it, whose values replace the element's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn each_layer(&mut self, frame: &Frame<'_>, layer: &Layer<'_>, step: Step<'w>) {
        step(self, frame, layer);
        if let Some(include) = layer.include {
            self.each_include(frame, include, step);
        }
    }

    #[cold]
    fn each_include(&mut self, frame: &Frame<'_>, first: &Layer<'_>, step: Step<'w>) {
        for (include, layer) in (1..).zip(first.outwards()) {
            frame.progress.with_origin(Origin { include, ..Origin::default() }, || step(self, frame, layer));
        }
    }

    /// For a root whose object the caller has. Its `id` can still serve an include.
    pub(super) fn layer_for_lent<'a>(&mut self, tag: &Tag, element: &'a Element<'a>) -> Layer<'a> {
        use Reserved::{Func, IdRef, SetAs, Var, VarRef};
        let layer = if self.library.has_common { Layer::read(tag, element) } else { Layer::plain(element) };
        self.forbid(&layer, &[IdRef, Var, VarRef, Reserved::Tag, SetAs, Func]);
        layer
    }

    /// Reports those of these attributes that the element has. It gives none if there is any.
    pub(super) fn forbid(&mut self, layer: &Layer<'_>, forbidden: &[Reserved]) -> Option<()> {
        let element = layer.element;
        let report = |attribute: Attribute<'_, '_>| {
            let message = format!("{} cannot be used on this {}", quoted(attribute.name()), element.shown());
            let unknown = || Diagnostic::new(DiagnosticKind::UnknownAttribute, message);
            self.state.log.error(element, || unknown().at(element.attribute_location(attribute)));
        };
        (forbidden.iter().filter_map(|&which| layer.get(which)).map(report).count() == 0).then_some(())
    }

    /// Takes the `ctor` of a directive, which says all that `idref` and `varref` could.
    pub(super) fn take_ctor<'a>(&mut self, layer: &Layer<'a>) -> Option<Attribute<'a, 'a>> {
        let element = layer.element;
        let Some((index, ctor)) = element.find_attribute("ctor") else {
            let help = if element.name() == "include" { "that names the file" } else { "that names the object" };
            self.state.log.error(element, || mistakes::missing_for_creator(element, "ctor").with_help(help));
            return None;
        };
        layer.taken.attributes.insert(index);
        self.forbid(layer, &[Reserved::IdRef, Reserved::VarRef]).map(|()| ctor)
    }

    /// Reports a mistake in an attribute's value, and gives none.
    pub(super) fn reject<T>(
        &mut self,
        element: &Element<'_>,
        attribute: Attribute<'_, '_>,
        mistake: impl FnOnce() -> Diagnostic,
    ) -> Option<T> {
        self.state.log.error(element, || mistake().at(element.value_location(attribute)));
        None
    }
}
