//! Step 1, for an element with reserved attributes or a directive: makes the [`Plan`] for its life cycle.
//! `ids` has steps 5 and 10. A `<base>` has no object and so no life cycle: it repeats steps 4 and 7 for its parent.

mod budget;
mod destination;
mod ids;
mod include;
mod nesting;
mod tracking;

pub(super) use budget::Budget;
pub(super) use include::Includes;
pub(super) use nesting::Nesting;
use roxmltree::Attribute;
pub(super) use tracking::Tracking;

use super::references::ids::{Earlier, Reference};
use super::{Change, Destination, Layer, NameKind, ObjectSource, Origin, Plan, Reserved, Target, Walk, mistakes};
use crate::input::Element;
use crate::library::{Addition, Directive, Tag, TagKind};
use crate::object::{Object, Type};
use crate::report::{Diagnostic, DiagnosticKind};

/// Says something of the element that an include names.
type Look<'l, 'w> = &'l mut dyn FnMut(&mut Walk<'w>, Element<'_>) -> bool;

/// The ways from the walk into this folder, as a [feature](crate::library::Library::features) of the common tags.
pub(crate) struct References {
    pub(super) build: fn(&mut Walk<'_>, &Tag, &Layer<'_>, Target<'_>) -> Option<Object>,
    pub(super) peek_include: for<'w> fn(&mut Walk<'w>, &Element<'_>, Look<'_, 'w>) -> Option<bool>,
    pub(super) peek_type: fn(&Walk<'_>, Directive, &Element<'_>) -> Option<Type>,
    pub(super) lose_names: fn(&mut Walk<'_>, &Element<'_>),
}

pub(crate) static REFERENCES: References = References {
    build: |walk, tag, layer, target| walk.build_with_references(tag, layer, target),
    peek_include: |walk, include, look| walk.peek_include(include, look),
    peek_type: |walk, directive, element| walk.peek_type(directive, element),
    lose_names: |walk, element| walk.lose_names(element),
};

impl<'w> Walk<'w> {
    /// None without the common tags.
    pub(super) fn references(&self) -> Option<&'static References> {
        self.library.feature()
    }

    fn build_with_references(&mut self, tag: &Tag, unread: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        let (tag, layer) = (&self.library.tags[tag.index], Layer::read(tag, unread.element).inside(unread.include));
        layer.take_as(unread);
        let Some(to) = self.destination(&layer, tag, target) else { return self.leave_out(&layer, target) };
        let target = Target { to, ..target };
        match tag.kind {
            TagKind::Directive(Directive::Include) => self.include(&layer, target),
            TagKind::Directive(Directive::Base) => self.splice(&layer, target),
            _ => match self.plan(tag, &layer) {
                Some((plan, earlier)) => self.tracked(plan, earlier, &layer, target),
                None => self.leave_out(&layer, target),
            },
        }
    }

    /// Settles where the object comes from, and whose setters and adders apply. A mistake is reported, and gives none.
    #[inline(never)]
    fn plan(&mut self, own: &'w Tag, layer: &Layer<'_>) -> Option<(Plan<'w>, Option<Earlier>)> {
        let element = layer.element;
        let (mut maker, mut reference) = (own, None);
        if let TagKind::Directive(directive) = own.kind {
            let ctor = self.take_ctor(layer)?;
            reference = Reference::in_ctor(directive, ctor);
            if reference.is_none() {
                maker = self.tag_named(element, ctor, None)?;
            }
        } else if let Some(idref) = layer.get(Reserved::IdRef) {
            self.forbid(layer, &[Reserved::VarRef])?;
            reference = Some(Reference::new(NameKind::Id, idref));
        } else if let Some(varref) = layer.get(Reserved::VarRef) {
            reference = Some(Reference::new(NameKind::Var, varref));
        }
        let (mut plan, earlier) = match reference {
            Some(reference) => {
                self.plan_reference(own, layer, reference).map(|(plan, earlier)| (plan, Some(earlier)))?
            }
            None => (Plan::new(ObjectSource::Creator(maker), maker), None),
        };
        if let Some((element, name)) = layer.find(Reserved::Tag).last() {
            let ty = if let ObjectSource::Reference(object, _) = &plan.source { object.ty() } else { maker.object };
            plan.tag = self.tag_named(element, name, Some(ty))?;
            if earlier.as_ref().is_some_and(|earlier| !earlier.is_no_add) {
                plan.addition = plan.tag.addition;
            }
        }
        if plan.addition == Addition::Never && layer.find(Reserved::SetAs).chain(layer.find(Reserved::Func)).count() > 0
        {
            self.state
                .log
                .error(element, || Diagnostic::new(DiagnosticKind::MisplacedTag, "this object goes into no parent"));
            return None;
        }
        Some((plan, earlier))
    }

    fn plan_reference(
        &mut self,
        own: &'w Tag,
        layer: &Layer<'_>,
        reference: Reference<'_>,
    ) -> Option<(Plan<'w>, Earlier)> {
        let (library, element) = (self.library, layer.element);
        let (object, earlier) = self.fetch(element, reference)?;
        let ty = object.ty();
        let tag = match own.has_creator() {
            false => library.tag_for_object(ty, earlier.tag).unwrap_or(own),
            true if own.object == ty => own,
            // A helper's tag can name its product again, though its setters no longer apply.
            true if own.product == ty => {
                library.tag_for_object(ty, None).or_else(|| library.directive(Directive::IdRef))?
            }
            true => return self.reject(element, reference.attribute, || mistakes::unfit(own, ty)),
        };
        // A no-add object stays one under any tag, since what it holds is not tracked.
        let addition = if earlier.is_no_add { Addition::Never } else { tag.addition };
        let change = match library.types.is_handle(ty) {
            _ if earlier.is_open || layer.outwards().all(|layer| layer.is_empty(tag)) => Change::None,
            true => Change::Original,
            false => Change::Copy,
        };
        Some((Plan { addition, ..Plan::new(ObjectSource::Reference(object, change), tag) }, earlier))
    }

    /// The tag that an attribute names as `name` or `prefix:name`, which must be one for `ty` if that is given.
    fn tag_named(&mut self, element: &Element<'_>, attribute: Attribute<'_, '_>, ty: Option<Type>) -> Option<&'w Tag> {
        let (library, written) = (self.library, attribute.value());
        let (namespace, name) = match written.split_once(':') {
            Some((prefix, name)) => (Some(element.node().lookup_namespace_uri(Some(prefix)).unwrap_or("")), name),
            None => (None, written),
        };
        let mut named = library.named(name, namespace).filter(|tag| tag.has_creator());
        named.clone().find(|tag| ty.is_none_or(|ty| tag.object == ty)).or_else(|| {
            self.reject(element, attribute, || match named.next().zip(ty) {
                Some((tag, ty)) => mistakes::unfit(tag, ty),
                None => mistakes::unregistered_tag(library, written, name),
            })
        })
    }

    /// `<base>` stands for its parent. Where it has none to fill, it is like `<noadd>`.
    #[inline(never)]
    fn splice(&mut self, base: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        let (Some(parent), Destination::Adders) = (target.parent, target.to) else {
            let noadd = self.library.named("noadd", None).find(|tag| tag.is_noadd_tag())?;
            return self.build(noadd, base.element, target, base.include);
        };
        let origin = parent.progress.details().next_splice();
        for (splice_include, layer) in base.outwards().enumerate() {
            self.forbid(layer, &[Reserved::IdRef, Reserved::Var, Reserved::VarRef, Reserved::Tag]);
            parent.progress.with_origin(Origin { splice_include, ..origin }, || {
                self.set_attributes(parent, layer);
                self.visit_content(parent, layer);
            });
        }
        None
    }
}
