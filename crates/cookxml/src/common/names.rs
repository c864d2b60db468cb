//! Gives objects their ids and variables, and fetches them again.

use roxmltree::Attribute;

use super::layer::{Layer, Reserved, reserved};
use super::nesting::Refusal;
use super::references::{Anchor, ELEMENT_BYTES};
use crate::input::Limit;
use crate::library::{Object, Tag, Types};
use crate::load::{Binding, Held, Kind, Walk};
use crate::report::wording::quoted;
use crate::{Diagnostic, DiagnosticKind, Element, Limits, Location};

/// How many times over the ids of nested values may keep copies of a document.
const KEPT_TIMES: usize = 32;

/// A name in a document that stands for an earlier object.
#[derive(Clone, Copy)]
pub(super) struct Reference<'a> {
    pub(super) kind: Kind,
    pub(super) name: &'a str,
    pub(super) attribute: Attribute<'a, 'a>,
}

/// An earlier object, or a copy of one.
pub(super) struct Fetched {
    pub(super) object: Object,
    pub(super) tag: Option<usize>,
    pub(super) node: usize,
    pub(super) place: Option<Location>,
    pub(super) weight: usize,
}

impl Walk<'_> {
    pub(super) fn fetch(&mut self, element: &Element<'_>, reference: Reference<'_>) -> Option<Fetched> {
        let Reference { kind, name, attribute } = reference;
        let limits: &Limits = &element.source.settings.limits;
        let Some(binding) = self.state.scope.names_mut(kind).get_mut(name) else {
            if !self.state.references.has_lost_file || !self.state.log.has_errors() {
                let scope = &self.state.scope;
                self.state.log.error(element, || unknown(scope.unknown(kind, name), element, reference));
            }
            return None;
        };
        let references = &mut self.state.references;
        let original: usize = *binding.node.get_or_insert_with(|| references.nesting.add());
        let is_copy: bool = matches!(&binding.held, Held::Kept(object, _) if !self.tables.types.is_handle(object.ty()));
        let (tag, place, weight): (Option<usize>, Option<Location>, usize) =
            (binding.tag, binding.place.clone(), binding.weight);
        let fetched: Result<Fetched, Diagnostic> =
            references.bring(if is_copy { weight } else { 0 }, limits).and_then(|()| {
                // A copy is a new object, but it holds the same handles as the original.
                let node: usize = if is_copy { references.nesting.add() } else { original };
                if is_copy {
                    references
                        .nesting
                        .attach(original, node, 0, limits.get(Limit::Depth))
                        .map_err(|_| limits.refusal(Limit::Depth))?;
                }
                Ok(Fetched { object: self.state.scope.copy(kind, name)?, tag, node, place, weight })
            });
        fetched.map_err(|error| self.state.log.report(element, error.at(element.value_location(attribute)))).ok()
    }

    /// Notes that the object of `node` goes into the objects that are open. A cycle is left to the caller to report.
    pub(super) fn attach(&mut self, node: usize, element: &Element<'_>) -> Result<(), Refusal> {
        let references = &mut self.state.references;
        let (container, its_depth): (usize, usize) = match references.anchor {
            Anchor::Root => (*references.root.get_or_insert_with(|| references.nesting.add()), 0),
            Anchor::Node(container, depth) => (container, depth),
            Anchor::Loose => return Ok(()),
        };
        let limits: &Limits = &element.source.settings.limits;
        let result: Result<(), Refusal> =
            references.nesting.attach(node, container, self.state.depth - its_depth, limits.get(Limit::Depth));
        if result == Err(Refusal::TooDeep) {
            self.state.log.report(element, limits.refusal(Limit::Depth));
        }
        result
    }

    /// Registers the ids of an object whose attributes are set. Only a handle can be fetched before its end tag.
    pub(super) fn open_ids(&mut self, layers: &Layer<'_>, object: &Object, tag: &Tag, node: Option<usize>) {
        let types: &Types = &self.tables.types;
        for (layer, id) in layers.outwards().filter_map(|layer| Some((layer, layer.name(Reserved::Id)?))) {
            let place: Location = layer.element.value_location(id);
            let held: Held =
                if types.is_handle(object.ty()) && tag.finish.is_none() { keep(object, types) } else { Held::Open };
            let binding: Binding = Binding { tag: Some(tag.index), node, ..Binding::new(held, Some(place.clone())) };
            // One element that is included twice is no mistake.
            match self.state.scope.names_mut(Kind::Id).insert(id.value().to_owned(), binding) {
                Some(earlier) if earlier.place.as_ref() != Some(&place) => self.state.log.error(&layer.element, || {
                    let twice: Diagnostic = Diagnostic::new(
                        DiagnosticKind::Duplicate,
                        format_args!("the id {} is defined twice", quoted(id.value())),
                    )
                    .at(place);
                    match earlier.place {
                        Some(first) => twice.with_note("it is first defined here", first),
                        None => twice.with_help("the application has supplied it"),
                    }
                }),
                _ => {}
            }
        }
    }

    /// Points the ids at the finished object, and assigns the variables.
    pub(super) fn close_names(
        &mut self,
        layers: &Layer<'_>,
        product: Option<&Object>,
        tag: &Tag,
        node: Option<usize>,
        weight: usize,
    ) {
        let types: &Types = &self.tables.types;
        for layer in layers.outwards() {
            for (kind, name) in [(Kind::Id, Reserved::Id), (Kind::Var, Reserved::Var)]
                .into_iter()
                .filter_map(|(kind, which)| Some((kind, layer.name(which)?)))
            {
                let place: Location = layer.element.value_location(name);
                let names = self.state.scope.names(kind);
                // An element inside has taken the id, which has been reported.
                if kind == Kind::Id
                    && names.get(name.value()).is_some_and(|binding| binding.place.as_ref() != Some(&place))
                {
                    continue;
                }
                let held: Held = product.map_or(Held::Lost, |product| keep(product, types));
                match &held {
                    Held::Kept(object, _) if !types.is_handle(object.ty()) => self.count_kept(&layer.element, weight),
                    Held::Moved(ty) if kind == Kind::Var => self.state.log.error(&layer.element, || {
                        Diagnostic::new(
                            DiagnosticKind::Reference,
                            format_args!("`var` cannot keep a `{ty}`, which has only one owner"),
                        )
                        .at(place.clone())
                        .with_help("register its tag as `shared` or `cloneable`")
                    }),
                    _ => {}
                }
                let binding: Binding = Binding { held, place: Some(place), tag: Some(tag.index), node, weight };
                self.state.scope.names_mut(kind).insert(name.value().to_owned(), binding);
            }
        }
    }

    /// Values with ids inside values with ids are kept once for each level.
    fn count_kept(&mut self, element: &Element<'_>, weight: usize) {
        let (limits, references) = (&element.source.settings.limits, &mut self.state.references);
        references.kept = references.kept.saturating_add(weight);
        let whole: usize = element.source.body().len() + self.state.elements * ELEMENT_BYTES + references.credit;
        if references.kept.saturating_sub(whole.saturating_mul(KEPT_TIMES))
            > limits.get(Limit::RepeatBytes).saturating_mul(4)
        {
            self.state.log.report(element, limits.refusal(Limit::RepeatBytes));
        }
    }

    /// Marks the names given in an element that is left out, so that their use is no second mistake.
    pub(crate) fn lose_names(&mut self, element: &Element<'_>) {
        for node in element.node().descendants() {
            for attribute in node.attributes() {
                let kind: Kind = match reserved(attribute, None) {
                    Some(which) if which == Reserved::Id as usize => Kind::Id,
                    Some(which) if which == Reserved::Var as usize => Kind::Var,
                    _ => continue,
                };
                let lost = || Binding::new(Held::Lost, Some(element.at(node).value_location(attribute)));
                self.state.scope.names_mut(kind).entry(attribute.value().to_owned()).or_insert_with(lost);
            }
        }
    }
}

fn keep(object: &Object, types: &Types) -> Held {
    let kept: Option<Held> =
        types.copier(object.ty()).and_then(|copier| Some(Held::Kept(copier(object, types)?, copier)));
    kept.unwrap_or(Held::Moved(object.ty()))
}

/// Places an unknown name, and points to its definition if that merely comes too late.
fn unknown(diagnostic: Diagnostic, element: &Element<'_>, reference: Reference<'_>) -> Diagnostic {
    let diagnostic: Diagnostic = diagnostic.at(element.value_location(reference.attribute));
    let which: usize = if reference.kind == Kind::Id { Reserved::Id } else { Reserved::Var } as usize;
    let defines = |attribute: &Attribute<'_, '_>| {
        attribute.value() == reference.name && reserved(*attribute, None) == Some(which)
    };
    let mut later = element.node().document().descendants().skip(element.node().id().get_usize() + 1);
    match later.find_map(|node| node.attributes().find(defines)) {
        Some(definition) => diagnostic
            .suggesting("", [])
            .with_note("it is defined later, here, but must come first", element.value_location(definition)),
        None => diagnostic,
    }
}
