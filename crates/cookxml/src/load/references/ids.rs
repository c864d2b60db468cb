//! Steps 5 and 10: gives objects their ids and variables, and fetches them again.

use roxmltree::Attribute;

use super::Tracking;
use super::budget::ELEMENT_BYTES;
use crate::input::{Element, Limit};
use crate::library::{Addition, Directive, Tag};
use crate::load::{Binding, Held, Layer, NameKind, Reserved, State, Walk, mistakes};
use crate::object::{Object, Type};
use crate::report::{Diagnostic, Location, Severity};

/// A name in a document that stands for an earlier object.
#[derive(Clone, Copy)]
pub(super) struct Reference<'a> {
    pub(super) kind: NameKind,
    pub(super) name: &'a str,
    pub(super) attribute: Attribute<'a, 'a>,
}

impl<'a> Reference<'a> {
    pub(super) fn new(kind: NameKind, attribute: Attribute<'a, 'a>) -> Reference<'a> {
        Reference { kind, name: attribute.value(), attribute }
    }

    /// None for an `<object>` that names a tag.
    pub(super) fn in_ctor(directive: Directive, attribute: Attribute<'a, 'a>) -> Option<Reference<'a>> {
        match (directive, attribute.value().split_once(':')) {
            (Directive::IdRef, _) => Some(Reference::new(NameKind::Id, attribute)),
            (Directive::VarRef, _) => Some(Reference::new(NameKind::Var, attribute)),
            (_, Some(("id", name))) => Some(Reference { kind: NameKind::Id, name, attribute }),
            (_, Some(("var", name))) => Some(Reference { kind: NameKind::Var, name, attribute }),
            _ => None,
        }
    }
}

/// What is known of an object that a reference has fetched.
pub(super) struct Earlier {
    pub(super) tag: Option<usize>,
    pub(super) is_no_add: bool,
    /// Whether an element around the reference is still filling it.
    pub(super) is_open: bool,
    pub(super) node: usize,
    pub(super) place: Option<Location>,
    pub(super) weight: usize,
}

fn reserved_for(kind: NameKind) -> Reserved {
    if kind == NameKind::Id { Reserved::Id } else { Reserved::Var }
}

impl Walk<'_> {
    pub(super) fn fetch(&mut self, element: &Element<'_>, reference: Reference<'_>) -> Option<(Object, Earlier)> {
        let (Reference { kind, name, attribute }, limits) = (reference, element.limits());
        let State { scope, log, nesting, budget, includes, .. } = &mut *self.state;
        let Some(binding) = scope.names_mut(kind).get_mut(name) else {
            if !includes.has_failed || !log.has_errors() {
                log.error(element, || unknown_name(scope.unknown(kind, name), element, reference));
            }
            return None;
        };
        if binding.is_incomplete {
            return None;
        }
        let address = match (&binding.held, &binding.place) {
            (Held::Kept(supplied, _), place) if place.is_none() || binding.is_inherited => {
                self.library.types.address(supplied.ty(), supplied.boxed())
            }
            _ => None,
        };
        let original = *binding.node.get_or_insert_with(|| nesting.add_supplied(address));
        let (ty, tag) = (binding.held.ty(), binding.tag.and_then(|index| self.library.tags.get(index)));
        let is_no_add = tag.is_some_and(|tag| tag.addition == Addition::Never && Some(tag.object) == ty);
        let mut earlier = Earlier {
            tag: binding.tag,
            is_no_add,
            is_open: nesting.is_open(original),
            node: original,
            place: binding.place.clone(),
            weight: binding.weight,
        };
        let fetched = scope.copy(kind, name).and_then(|object| {
            if !self.library.types.is_handle(object.ty()) {
                budget.bring(earlier.weight, limits)?;
                // A copy is a new object, but it holds the same handles as the original.
                (earlier.node, earlier.is_open) = (nesting.add(), false);
                let attached = nesting.attach(original, earlier.node, 0, limits.get(Limit::Depth));
                attached.map_err(|_| limits.refusal(Limit::Depth))?;
            }
            Ok((object, earlier))
        });
        fetched.map_err(|error| log.report(element, error.at(element.value_location(attribute)))).ok()
    }

    /// The type of the object that a reference or an `<object>` would give, if it would give one.
    pub(super) fn peek_type(&self, directive: Directive, element: &Element<'_>) -> Option<Type> {
        let (_, ctor) = element.find_attribute("ctor")?;
        match Reference::in_ctor(directive, ctor) {
            Some(reference) => self.state.scope.names(reference.kind).get(reference.name)?.held.ty(),
            None => Some(self.library.tag(ctor.value().rsplit(':').next()?)?.product),
        }
    }

    /// Registers the ids of an object whose attributes are set. Only a handle can be fetched before its end tag.
    pub(in crate::load) fn register_ids(&mut self, layer: &Layer<'_>, object: &Object, tag: &Tag, tracking: &Tracking) {
        let types = &self.library.types;
        for (element, id) in layer.find(Reserved::Id) {
            let place = element.value_location(id);
            let held =
                if types.is_handle(object.ty()) && tag.finish.is_none() { Held::of(object, types) } else { Held::Open };
            let binding =
                Binding { tag: Some(tag.index), node: tracking.node, ..Binding::new(held, Some(place.clone())) };
            let earlier = self.state.scope.names_mut(NameKind::Id).insert(id.value().to_owned(), binding);
            // One element that is included twice is no mistake.
            if let Some(earlier) =
                earlier.filter(|earlier| !earlier.is_inherited && earlier.place.as_ref() != Some(&place))
            {
                let twice = || mistakes::id_twice(id.value(), place, earlier.place);
                if tag.reusable_id && earlier.tag == Some(tag.index) {
                    let reused = twice().with_severity(Severity::Warning).with_help("from here on it means this one");
                    self.state.log.report(element, reused);
                } else {
                    self.state.log.error(element, twice);
                }
            }
        }
    }

    /// Points the ids at the finished object, and assigns the variables. `is_in_parent` says that a parent has it already.
    pub(in crate::load) fn bind_names(
        &mut self,
        layer: &Layer<'_>,
        product: Option<&Object>,
        tag: &Tag,
        tracking: &Tracking,
        is_in_parent: bool,
    ) {
        let (types, weight) = (&self.library.types, tracking.weights.0 + self.state.weight() - tracking.weights.1);
        for kind in [NameKind::Id, NameKind::Var] {
            for (element, name) in layer.find(reserved_for(kind)) {
                let place = element.value_location(name);
                match self.state.scope.names_mut(kind).get_mut(name.value()).filter(|_| kind == NameKind::Id) {
                    // An element inside has taken the id, which has been reported.
                    Some(binding) if binding.place.as_ref() != Some(&place) => continue,
                    Some(binding) if product.is_none() && is_in_parent => {
                        binding.is_incomplete = true;
                        continue;
                    }
                    _ => {}
                }
                let whole = element.source.body().len() + self.state.elements * ELEMENT_BYTES;
                let is_copied = product.is_some_and(|it| types.copier(it.ty()).is_some() && !types.is_handle(it.ty()));
                if is_copied && let Err(refusal) = self.state.budget.ask(weight, whole, element.limits()) {
                    self.state.log.report(element, refusal);
                }
                // Most ids are never used, so one that is too costly to keep is a mistake only where it is.
                let room = if is_copied { self.state.budget.keep(weight, whole, element.limits()) } else { Ok(()) };
                let held = match room {
                    Ok(()) => product.map_or(Held::Lost, |product| Held::of(product, types)),
                    Err(refusal) => Held::Refused(refusal),
                };
                if let (Held::Moved(ty), NameKind::Var) = (&held, kind) {
                    self.state.log.error(element, || mistakes::var_cannot_keep(*ty).at(place.clone()));
                }
                let binding =
                    Binding { tag: Some(tag.index), node: tracking.node, weight, ..Binding::new(held, Some(place)) };
                self.state.scope.names_mut(kind).insert(name.value().to_owned(), binding);
            }
        }
    }

    /// Marks the names given in an element that is left out, so that their use is no second mistake.
    pub(super) fn lose_names(&mut self, element: &Element<'_>) {
        for attribute in element.node().descendants().flat_map(|node| node.attributes()) {
            for kind in [NameKind::Id, NameKind::Var].into_iter().filter(|&kind| reserved_for(kind).is(attribute)) {
                let lost = || Binding::new(Held::Lost, Some(element.value_location(attribute)));
                self.state.scope.names_mut(kind).entry(attribute.value().to_owned()).or_insert_with(lost);
            }
        }
    }
}

/// Places an unknown name, and points to its definition if that merely comes too late.
fn unknown_name(unknown: Diagnostic, element: &Element<'_>, reference: Reference<'_>) -> Diagnostic {
    let unknown = unknown.at(element.value_location(reference.attribute));
    let later = element.node().document().descendants().skip(element.node().id().get_usize() + 1);
    let defines = |it: &Attribute<'_, '_>| it.value() == reference.name && reserved_for(reference.kind).is(*it);
    let Some(definition) = later.flat_map(|node| node.attributes()).find(defines) else { return unknown };
    unknown
        .suggesting("", [])
        .with_note("it is defined later, here, but must come first", element.value_location(definition))
}
