//! The steps for an element that has reserved attributes, or whose tag is one of the special ones.

use std::cell::RefCell;

use roxmltree::Attribute;

use super::layer::{Layer, Reserved, reserved};
use super::names::{Fetched, Reference};
use super::nesting::Refusal;
use super::references::{Anchor, ELEMENT_BYTES};
use crate::input::Limit;
use crate::library::{Object, Origin, Special, Tables, Tag, Timing};
use crate::load::{Bits, Destination, Frame, Kind, Taken, Verdict, Walk, mistakes};
use crate::report::wording::{bracketed, quoted};
use crate::{Diagnostic, DiagnosticKind, Element, Location};

/// An element's object, before its attributes are set.
struct Subject<'t> {
    object: Object,
    /// The tag that made it, unless it is an earlier object.
    maker: Option<&'t Tag>,
    /// The tag whose setters and adders apply.
    tag: &'t Tag,
    /// The tag that says when it is added. A no-add object stays one under any tag, since what it holds is not tracked.
    timer: Option<&'t Tag>,
    /// An earlier object's node, and where it was defined.
    earlier: Option<(usize, Option<Location>)>,
    /// What it weighs already, if it is a copy.
    weight: usize,
}

impl<'w> Walk<'w> {
    #[inline]
    pub(crate) fn with_reserved(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
        outer: Option<&Layer<'_>>,
    ) -> Option<Object> {
        let is_plain: bool = tag.is_typed()
            && outer.is_none()
            && !is_noadd(tag)
            && element.node().attributes().all(|it| reserved(it, Some(tag)).is_none());
        if is_plain {
            self.plain(tag, element, parent, to)
        } else {
            self.layered(&self.tables.tags[tag.index], element, parent, to, outer)
        }
    }

    #[inline(never)]
    fn layered(
        &mut self,
        tag: &'w Tag,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
        outer: Option<&Layer<'_>>,
    ) -> Option<Object> {
        let mut layer: Layer<'_> = Layer::read(Some(tag), *element, outer);
        let Some(to) = self.direction(&layer, tag, parent, to) else {
            self.abandon_layers(&layer, parent, to);
            return None;
        };
        let subject: Option<Subject<'w>> = match tag.origin {
            Origin::Special(Special::Base) => return self.base(tag, layer, parent, to),
            Origin::Special(Special::Include) => {
                match self.ctor(&mut layer).filter(|_| self.refuse(&layer, &[Reserved::IdRef, Reserved::VarRef])) {
                    Some(ctor) => return self.include(&layer, ctor, parent, to),
                    None => None,
                }
            }
            _ => self.subject(tag, &mut layer, parent),
        };
        match subject {
            Some(subject) if subject.timer.unwrap_or(subject.tag).timing == Timing::Never && is_sent(&layer) => {
                self.state.log.error(element, || {
                    Diagnostic::new(DiagnosticKind::MisplacedTag, "this object goes into no parent")
                        .at(element.location())
                });
                self.abandon_layers(&layer, parent, to);
                None
            }
            Some(subject) => self.placed(subject, &mut layer, parent, to),
            None => {
                self.abandon_layers(&layer, parent, to);
                None
            }
        }
    }

    pub(super) fn abandon_layers(&mut self, layers: &Layer<'_>, parent: Option<&Frame<'_>>, to: Destination<'_>) {
        layers.outwards().for_each(|layer| self.abandon(&layer.element, parent, to));
    }

    /// Reports a mistake in an attribute's value.
    fn wrong<T>(
        &mut self,
        element: &Element<'_>,
        attribute: Attribute<'_, '_>,
        make: impl FnOnce() -> Diagnostic,
    ) -> Option<T> {
        self.state.log.error(element, || make().at(element.value_location(attribute)));
        None
    }

    /// Reports those of these attributes that the element has, and says whether it has none.
    fn refuse(&mut self, layer: &Layer<'_>, refused: &[Reserved]) -> bool {
        let element: Element<'_> = layer.element;
        let found: Vec<Attribute<'_, '_>> = refused.iter().filter_map(|&which| layer.get(which)).collect();
        for &attribute in &found {
            let message: String = format!("{} cannot be used on this {}", quoted(attribute.name()), element.shown());
            self.state.log.error(&element, || {
                Diagnostic::new(DiagnosticKind::UnknownAttribute, message).at(element.attribute_location(attribute))
            });
        }
        found.is_empty()
    }

    /// For a root whose object the caller has. Its `id` can still serve an include.
    pub(crate) fn refuse_reserved(&mut self, tag: &Tag, element: &Element<'_>) -> Taken {
        let layer: Layer<'_> = Layer::read(Some(tag), *element, None);
        self.refuse(
            &layer,
            &[Reserved::IdRef, Reserved::Var, Reserved::VarRef, Reserved::Tag, Reserved::SetAs, Reserved::Func],
        );
        layer.taken
    }

    fn ctor<'l>(&mut self, layer: &mut Layer<'l>) -> Option<Attribute<'l, 'l>> {
        let element: Element<'l> = layer.element;
        let Some((index, ctor)) = element.plain_attribute("ctor") else {
            let help: &str = if element.name() == "include" { "that names the file" } else { "that names the object" };
            self.state.log.error(&element, || mistakes::missing_for_creator(&element, "ctor").with_help(help));
            return None;
        };
        layer.taken.attributes.insert(index);
        Some(ctor)
    }

    /// Where `setas`, `func` or `add` sends the object. What an include says goes before what its target says.
    fn direction<'d>(
        &mut self,
        layer: &Layer<'_>,
        tag: &Tag,
        parent: Option<&Frame<'_>>,
        to: Destination<'d>,
    ) -> Option<Destination<'d>> {
        const DIRECTIONS: [Reserved; 3] = [Reserved::SetAs, Reserved::Func, Reserved::Add];
        let element: Element<'_> = layer.element;
        let is_overruled: bool =
            layer.outwards().skip(1).any(|outer| DIRECTIONS.iter().any(|&which| outer.get(which).is_some()));
        let mut given =
            DIRECTIONS.into_iter().filter_map(|which| Some((which, layer.get(which)?))).filter(|_| !is_overruled);
        let Some((which, attribute)) = given.next() else { return Some(to) };
        let (name, value): (&str, &str) = (attribute.name(), attribute.value());
        let mistake = |kind: DiagnosticKind, message: String| move || Diagnostic::new(kind, message);
        if let Some((_, second)) = given.next() {
            return self.wrong(
                &element,
                second,
                mistake(
                    DiagnosticKind::Duplicate,
                    format!("`{}` cannot be used together with `{name}`", second.name()),
                ),
            );
        }
        if which == Reserved::Add {
            return match (self.context(&element, parent).convert::<bool>(value), to) {
                (Ok(false), Destination::Adders | Destination::Setter(_) | Destination::NamedAdder(_)) => {
                    Some(Destination::Nowhere)
                }
                (Ok(_), _) => Some(to),
                (Err(error), _) => self.wrong(
                    &element,
                    attribute,
                    mistake(
                        DiagnosticKind::InvalidValue,
                        format!("invalid value {} for `add`: {error}", quoted(value)),
                    ),
                ),
            };
        }
        let Some(parent) = parent.filter(|_| !matches!(to, Destination::Caller(_)) && tag.timing != Timing::Never)
        else {
            return self.wrong(
                &element,
                attribute,
                mistake(
                    DiagnosticKind::MisplacedTag,
                    format!("this {} goes into no parent, so `{name}` can do nothing", element.shown()),
                ),
            );
        };
        let (found, what): (Option<Destination<'d>>, &str) = match which {
            Reserved::SetAs => {
                (parent.tag.property(value).or(parent.tag.wildcard).map(Destination::Setter), "attribute")
            }
            _ => (parent.tag.named_adder(value, self.tables.loose_names).map(Destination::NamedAdder), "adder"),
        };
        found.or_else(|| {
            self.wrong(&element, attribute, || {
                let unknown: Diagnostic = Diagnostic::new(
                    DiagnosticKind::Reference,
                    format_args!("{} has no {what} {}", parent.element.shown(), quoted(value)),
                );
                match which {
                    Reserved::SetAs => mistakes::suggesting_setter(unknown, parent, value),
                    _ => unknown.suggesting(value, parent.tag.named_adders.iter().map(|(name, ..)| name.as_str())),
                }
            })
        })
    }

    /// Creates or fetches the object, and settles which tag governs it.
    #[inline(never)]
    fn subject(&mut self, tag: &'w Tag, layer: &mut Layer<'_>, parent: Option<&Frame<'_>>) -> Option<Subject<'w>> {
        let element: Element<'_> = layer.element;
        let by = |kind: Kind, attribute| Reference { kind, name: Attribute::value(&attribute), attribute };
        let mut maker: &'w Tag = tag;
        let reference: Option<Reference<'_>> = match tag.origin {
            Origin::Special(special) => {
                let ctor: Attribute<'_, '_> =
                    self.ctor(layer).filter(|_| self.refuse(layer, &[Reserved::IdRef, Reserved::VarRef]))?;
                match (special, ctor.value().split_once(':')) {
                    (Special::IdRef, _) => Some(by(Kind::Id, ctor)),
                    (Special::VarRef, _) => Some(by(Kind::Var, ctor)),
                    (_, Some(("id", name))) => Some(Reference { name, ..by(Kind::Id, ctor) }),
                    (_, Some(("var", name))) => Some(Reference { name, ..by(Kind::Var, ctor) }),
                    _ => {
                        maker = self.tag_named(&element, ctor, |_| true)?;
                        None
                    }
                }
            }
            _ => match layer.get(Reserved::IdRef) {
                Some(idref) => Some(by(Kind::Id, self.refuse(layer, &[Reserved::VarRef]).then_some(idref)?)),
                None => layer.get(Reserved::VarRef).map(|varref| by(Kind::Var, varref)),
            },
        };
        let mut subject: Subject<'w> = match reference {
            Some(reference) => self.earlier(tag, &element, reference)?,
            None => Subject {
                object: self.create(maker, &element, parent, &mut layer.taken)?,
                maker: Some(maker),
                timer: Some(maker),
                tag: maker,
                earlier: None,
                weight: 0,
            },
        };
        if let Some((element, name)) =
            layer.outwards().filter_map(|layer| Some((layer.element, layer.get(Reserved::Tag)?))).last()
        {
            let ty = subject.object.ty();
            subject.tag = self.tag_named(&element, name, |tag| tag.object == ty)?;
            if subject.tag.object != ty {
                return self.wrong(&element, name, || unfit(subject.tag, &subject.object));
            }
        }
        Some(subject)
    }

    fn earlier(&mut self, own: &'w Tag, element: &Element<'_>, reference: Reference<'_>) -> Option<Subject<'w>> {
        let tables: &'w Tables = self.tables;
        let Fetched { object, tag, node, place, weight } = self.fetch(element, reference)?;
        let recorded: Option<&Tag> =
            tag.and_then(|index| tables.tags.get(index)).filter(|tag| tag.is_typed() && tag.object == object.ty());
        let tag: &'w Tag = match own.is_typed() {
            true if own.object == object.ty() => own,
            // A helper's tag can name its product again, though its setters no longer apply.
            true if own.product == object.ty() => {
                tables.for_object(object.ty()).or_else(|| tables.special(Special::IdRef))?
            }
            true => return self.wrong(element, reference.attribute, || unfit(own, &object)),
            false => recorded.or_else(|| tables.for_object(object.ty())).unwrap_or(own),
        };
        Some(Subject {
            object,
            maker: None,
            timer: recorded.filter(|tag| tag.timing == Timing::Never),
            tag,
            earlier: Some((node, place)),
            weight,
        })
    }

    /// The tag that an attribute names as `name` or `prefix:name`. Of several, one that `fits`.
    fn tag_named(
        &mut self,
        element: &Element<'_>,
        attribute: Attribute<'_, '_>,
        fits: impl Fn(&Tag) -> bool,
    ) -> Option<&'w Tag> {
        let tables: &'w Tables = self.tables;
        let (namespace, name): (Option<&str>, &str) = match attribute.value().split_once(':') {
            Some((prefix, name)) => (Some(element.node().lookup_namespace_uri(Some(prefix)).unwrap_or("")), name),
            None => (None, attribute.value()),
        };
        let mut named = tables.named(name).filter(|tag| tag.is_typed() && tag.is_in(namespace));
        named.clone().find(|tag| fits(tag)).or_else(|| named.next()).or_else(|| {
            self.wrong(element, attribute, || {
                Diagnostic::new(
                    DiagnosticKind::UnknownTag,
                    format_args!("no tag {} is registered", quoted(attribute.value())),
                )
                .suggesting(name, tables.unscoped().map(|tag| tag.name.as_str()))
            })
        })
    }

    /// Does an element's remaining steps, while keeping track of what its object is inside.
    fn placed(
        &mut self,
        subject: Subject<'w>,
        layer: &mut Layer<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        let element: Element<'_> = layer.element;
        let governor: &Tag = subject.timer.unwrap_or(subject.tag);
        let is_named: bool =
            layer.outwards().any(|layer| layer.name(Reserved::Id).or(layer.name(Reserved::Var)).is_some());
        // A no-add object is inside nothing, and passes its children on.
        let node: Option<usize> = match &subject.earlier {
            _ if governor.timing == Timing::Never => None,
            Some((node, _)) => Some(*node),
            None => is_named.then(|| self.state.references.nesting.add()),
        };
        let is_added: bool = !matches!(to, Destination::Nowhere) && !is_noadd(governor);
        if let Some(Err(refusal)) = node.filter(|_| is_added).map(|node| self.attach(node, &element)) {
            if refusal == Refusal::Cycle {
                let cycle: Diagnostic =
                    Diagnostic::new(DiagnosticKind::Cycle, "this would put an object inside itself")
                        .at(element.location());
                let place: Option<Location> = subject.earlier.and_then(|(_, place)| place);
                self.state.log.report(
                    &element,
                    place.into_iter().fold(cycle, |cycle, place| cycle.with_note("the object is defined here", place)),
                );
            }
            self.abandon_layers(layer, parent, to);
            return None;
        }
        let (depth, anchor, deepest): (usize, Anchor, usize) =
            (self.state.depth, self.state.references.anchor, self.state.deepest);
        self.state.references.anchor = match node {
            Some(node) => Anchor::Node(node, depth),
            None if is_added => anchor,
            None => Anchor::Loose,
        };
        self.state.deepest = depth + node.map_or(0, |node| self.state.references.nesting.height(node));

        let result: Option<Object> = self.filled(subject, layer, parent, to, node);

        let limits = &element.source.settings.limits;
        if node.is_some_and(|node| {
            self.state.references.nesting.raise(node, self.state.deepest - depth, limits.get(Limit::Depth)).is_err()
        }) {
            self.state.log.report(&element, limits.refusal(Limit::Depth));
        }
        self.state.deepest = if is_added { self.state.deepest.max(deepest) } else { deepest };
        self.state.references.anchor = anchor;
        result
    }

    fn filled(
        &mut self,
        subject: Subject<'w>,
        layer: &mut Layer<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
        node: Option<usize>,
    ) -> Option<Object> {
        let Subject { object, maker, tag, timer, .. } = subject;
        let element: Element<'_> = layer.element;
        let (elements, brought): (usize, usize) = (self.state.elements, self.state.references.brought);
        let object: RefCell<Object> = RefCell::new(object);
        let frame: Frame<'_> = Frame::new(tag, &element, parent, &object);
        if maker.is_some() {
            self.start(&frame, &mut layer.taken);
        }
        self.overlay(&frame, layer, Walk::attributes);
        self.open_ids(layer, &object.borrow(), tag, node);
        let to: Destination<'_> = self.add_early(timer.unwrap_or(tag), &frame, &object, to);
        self.overlay(&frame, layer, Walk::content);
        let product: Option<Object> = match maker {
            Some(maker) => {
                self.end(&frame);
                let verdict: Verdict = Verdict::of(&frame);
                self.finish(maker, object.into_inner(), verdict, &element, parent, to)
            }
            None => Some(object.into_inner()),
        };
        let own: usize = layer.outwards().map(|layer| layer.element.node().range().len()).sum();
        let weight: usize = own
            + subject.weight
            + (self.state.elements - elements + 1) * ELEMENT_BYTES
            + (self.state.references.brought - brought);
        self.close_names(layer, product.as_ref(), tag, node, weight);
        self.deliver(product?, &element, parent, to)
    }

    /// Does a step for the element and then for each include around it, whose values replace the element's.
    fn overlay(
        &mut self,
        frame: &Frame<'_>,
        layers: &Layer<'_>,
        step: fn(&mut Self, &Frame<'_>, &Element<'_>, &Taken),
    ) {
        step(self, frame, &layers.element, &layers.taken);
        layers
            .outwards()
            .skip(1)
            .for_each(|layer| self.replacing(frame, |walk| step(walk, frame, &layer.element, &layer.taken)));
    }

    /// Lets `work` give values to setters that have one already.
    fn replacing(&mut self, frame: &Frame<'_>, work: impl FnOnce(&mut Self)) {
        let given: Bits = Bits::default();
        given.absorb(&frame.given);
        // A list goes on: only its default is replaced.
        for (index, property) in frame.tag.properties.iter().enumerate() {
            if property.clear.is_some() && given.contains(index) {
                frame.given.insert(index);
            }
        }
        work(self);
        frame.given.absorb(&given);
    }

    /// `<base>` stands for its parent. As a root it is like `<noadd>`.
    #[inline(never)]
    fn base(&mut self, tag: &Tag, layer: Layer<'_>, parent: Option<&Frame<'_>>, to: Destination<'_>) -> Option<Object> {
        let Some(parent) = parent.filter(|_| matches!(to, Destination::Adders)) else {
            let noadd: &Tag = self.tables.named("noadd").find(|tag| is_noadd(tag)).unwrap_or(tag);
            return noadd
                .is_typed()
                .then(|| self.layered(&self.tables.tags[noadd.index], &layer.element, parent, to, layer.outer))?;
        };
        for layer in layer.outwards() {
            self.refuse(layer, &[Reserved::IdRef, Reserved::Var, Reserved::VarRef, Reserved::Tag]);
            self.replacing(parent, |walk| {
                walk.attributes(parent, &layer.element, &layer.taken);
                walk.content(parent, &layer.element, &layer.taken);
            });
        }
        None
    }
}

/// Whether the element, or an include around it, names a setter or adder for its object.
fn is_sent(layers: &Layer<'_>) -> bool {
    layers.outwards().any(|layer| layer.get(Reserved::SetAs).or(layer.get(Reserved::Func)).is_some())
}

fn is_noadd(tag: &Tag) -> bool {
    tag.timing == Timing::Never && tag.is_common()
}

fn unfit(tag: &Tag, object: &Object) -> Diagnostic {
    let (wanted, found): (String, String) = (tag.object.beside(object.ty()), object.ty().beside(tag.object));
    Diagnostic::new(
        DiagnosticKind::Reference,
        format_args!("{} works on `{wanted}`, but this object is a `{found}`", bracketed(&tag.name)),
    )
}
