//! The steps for one element: choose its tag, create, fill, finish, hand over.
//!
//! The walk is inlined by force only in optimised builds. In others that would make its stack
//! frames too large for a document at the depth limit.

use std::cell::RefCell;

use super::frame::{BORROWED, Guard, Holder};
use super::{Context, Frame, Lend, State, Taken, mistakes};
use crate::common::Layer;
use crate::input::Limit;
use crate::library::{Argument, Object, Origin, Sealed, Tables, Tag, Timing, Type};
use crate::{BoxError, DiagnosticKind, Element};

/// Where an element's object goes.
#[derive(Clone, Copy)]
pub(crate) enum Destination<'a> {
    /// The parent's chain of adders.
    Adders,
    /// One of the parent's setters.
    Setter(usize),
    NamedAdder(usize),
    Nowhere,
    /// Back to whoever asked for it, as this type.
    Caller(&'a Type),
}

pub(crate) struct Walk<'w> {
    pub(crate) tables: &'w Tables,
    pub(crate) state: &'w mut State,
}

impl<'w> Walk<'w> {
    #[inline]
    pub(crate) fn context<'c>(&'c mut self, element: &'c Element<'c>, above: Option<&'c Frame<'c>>) -> Context<'c> {
        Context::new(self.tables, self.state, element, above)
    }

    /// Builds an element. Only `Destination::Caller` gets an object back, and only if all went well enough.
    ///
    /// `outer` is the include that the element stands in for.
    pub(crate) fn visit(
        &mut self,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
        outer: Option<&Layer<'_>>,
    ) -> Option<Object> {
        self.nested(element, |walk| match (parent, to) {
            (Some(parent), Destination::Adders) => {
                walk.child(element, parent, outer);
                None
            }
            _ => {
                let tag: &Tag = walk.tag_for_value(element, parent, to)?;
                walk.element(tag, element, parent, to, outer)
            }
        })
    }

    /// Does the work for an element one level down, unless that is too deep.
    #[inline]
    pub(super) fn nested(
        &mut self,
        element: &Element<'_>,
        work: impl FnOnce(&mut Self) -> Option<Object>,
    ) -> Option<Object> {
        let limits = &element.source.settings.limits;
        if self.state.depth >= limits.get(Limit::Depth) {
            self.state.log.report(element, limits.refusal(Limit::Depth));
            return None;
        }
        self.state.depth += 1;
        self.state.deepest = self.state.deepest.max(self.state.depth);
        self.state.elements += 1;
        let result: Option<Object> = work(self);
        self.state.depth -= 1;
        result
    }

    /// The tag of an element whose object goes to a setter or the caller: of several, the one that makes the right type.
    fn tag_for_value(
        &mut self,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<&'w Tag> {
        let tables: &'w Tables = self.tables;
        let wanted: Option<Type> = match (to, parent) {
            (Destination::Caller(ty), _) => Some(*ty),
            (Destination::Setter(index), Some(parent)) => Some(parent.tag.properties[index].value),
            (Destination::NamedAdder(index), Some(parent)) => Some(parent.tag.named_adders[index].1),
            _ => None,
        };
        let mut named = tables.named(element.name()).filter(|tag| tag.is_in(element.namespace()));
        let found: Option<&Tag> = parent
            .and_then(|parent| tables.scoped(parent.tag, element.name(), element.namespace()))
            .or_else(|| named.clone().find(|tag| wanted.is_some_and(|ty| tables.makes(tag, ty))))
            .or_else(|| named.next())
            .or_else(|| tables.fallback());
        if found.is_none() {
            self.state.log.error(element, || mistakes::unknown_value_tag(tables, element, wanted));
            self.abandon(element, parent, to);
        }
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn element(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
        outer: Option<&Layer<'_>>,
    ) -> Option<Object> {
        if self.tables.has_common {
            self.with_reserved(tag, element, parent, to, outer)
        } else {
            self.plain(tag, element, parent, to)
        }
    }

    /// An element that uses nothing of the common library.
    pub(crate) fn plain(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        let mut taken: Taken = Taken::default();
        let Some(object) = self.create(tag, element, parent, &mut taken) else {
            self.abandon(element, parent, to);
            return None;
        };
        let object: RefCell<Object> = RefCell::new(object);
        let frame: Frame<'_> = Frame::new(tag, element, parent, &object);
        self.start(&frame, &mut taken);
        self.attributes(&frame, element, &taken);
        let to: Destination<'_> = self.add_early(tag, &frame, &object, to);
        self.content(&frame, element, &taken);
        self.end(&frame);
        let verdict: Verdict = Verdict::of(&frame);
        let product: Object = self.finish(tag, object.into_inner(), verdict, element, parent, to)?;
        self.deliver_product(tag, product, element, parent, to)
    }

    /// Fills an object that the caller has, as if the root's creator had made it.
    pub(super) fn fill(&mut self, element: &Element<'_>, object: &dyn Lend, ty: Type) -> bool {
        let tables: &Tables = self.tables;
        let mut named =
            tables.named(element.name()).filter(|tag| tag.is_in(element.namespace())).chain(tables.fallback());
        let Some(tag) = named.find(|tag| tag.is_typed() && tag.object == ty) else {
            self.state.log.error(element, || mistakes::cannot_fill(tables, element, ty));
            return false;
        };
        self.nested(element, |walk| {
            let mut taken: Taken =
                if tables.has_common { walk.refuse_reserved(tag, element) } else { Taken::default() };
            let frame: Frame<'_> = Frame::new(tag, element, None, Holder::Callers(object));
            walk.start(&frame, &mut taken);
            walk.attributes(&frame, element, &taken);
            walk.content(&frame, element, &taken);
            walk.end(&frame);
            None
        });
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn create(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        taken: &mut Taken,
    ) -> Option<Object> {
        let Origin::Create(create) = &tag.origin else { return None };
        let mut cx: Context<'_> = Context { taken: Some(taken), ..self.context(element, parent) };
        create(&mut cx)
            .map_err(|error| cx.fail(error, DiagnosticKind::Rejected, &format!("cannot create {}: ", element.shown())))
            .ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start(&mut self, frame: &Frame<'_>, taken: &mut Taken) {
        for hook in &frame.tag.starts {
            let mut cx: Context<'_> = Context { taken: Some(&mut *taken), ..self.context(frame.element, frame.parent) };
            if let Err(error) = cx.invoke(frame, hook, &mut Argument::Nothing) {
                cx.fail(error, DiagnosticKind::Rejected, &format!("in {}: ", frame.element.shown()));
                frame.is_spoiled.set(true);
            }
        }
    }

    /// Gives a handle to its parent before its children, and says where the object is still to go after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add_early<'d>(
        &mut self,
        tag: &Tag,
        frame: &Frame<'_>,
        object: &RefCell<Object>,
        to: Destination<'d>,
    ) -> Destination<'d> {
        match (tag.timing, to) {
            (Timing::AtEnd, _) | (_, Destination::Caller(_) | Destination::Nowhere) => to,
            (Timing::Never, _) => Destination::Nowhere,
            (Timing::BeforeChildren, _) => {
                let Some(handle) = self.tables.types.copy(&object.borrow()) else { return to };
                self.deliver(handle, frame.element, frame.parent, to);
                Destination::Nowhere
            }
        }
    }

    /// Checks that the object is complete.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&mut self, frame: &Frame<'_>) {
        for &index in &frame.tag.required {
            let is_given: bool = frame.given.contains(index);
            if !is_given && !self.is_for_creator(frame, index) {
                self.state.log.error(frame.element, || mistakes::missing(frame, index));
                frame.lose(index);
            }
        }
        for hook in &frame.tag.ends {
            if frame.is_incomplete.get() || self.state.log.is_halted {
                return;
            }
            if let Err(error) = self.context(frame.element, frame.parent).invoke(frame, hook, &mut Argument::Nothing) {
                self.fail_whole(error, frame.element, Verdict::of(frame));
                frame.is_incomplete.set(true);
            }
        }
    }

    /// A creator asks for its own attributes.
    fn is_for_creator(&self, frame: &Frame<'_>, index: usize) -> bool {
        matches!(frame.tag.properties[index].action, crate::library::Action::ForCreator)
    }

    /// Turns a helper into its product. Any other object is its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn finish(
        &mut self,
        tag: &Tag,
        object: Object,
        verdict: Verdict,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        if self.state.log.is_halted {
            return None;
        }
        let Some(finish) = &tag.finish else { return Some(object) };
        if verdict != Verdict::Incomplete {
            match finish(object, &mut self.context(element, parent)) {
                Ok(product) => return Some(product),
                Err(error) => self.fail_whole(error, element, verdict),
            }
        }
        self.spoil(parent, to);
        None
    }

    #[cold]
    fn fail_whole(&mut self, error: BoxError, element: &Element<'_>, verdict: Verdict) {
        if verdict == Verdict::Whole || !self.state.log.has_errors() {
            self.context(element, None).fail(error, DiagnosticKind::Rejected, &format!("in {}: ", element.shown()));
        }
    }

    /// Notes that an object will not reach its parent.
    #[cold]
    pub(crate) fn spoil(&mut self, parent: Option<&Frame<'_>>, to: Destination<'_>) {
        match (parent, to) {
            (Some(parent), Destination::Setter(index)) => parent.lose(index),
            (Some(parent), Destination::Adders | Destination::NamedAdder(_)) => parent.is_spoiled.set(true),
            _ => {}
        }
    }

    /// Leaves out an element with all that it holds.
    #[cold]
    pub(crate) fn abandon(&mut self, element: &Element<'_>, parent: Option<&Frame<'_>>, to: Destination<'_>) {
        self.spoil(parent, to);
        if self.tables.has_common {
            self.lose_names(element);
        }
    }
}

/// How an element's content went.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Whole,
    Spoiled,
    Incomplete,
}

impl Verdict {
    #[inline]
    pub(crate) fn of(frame: &Frame<'_>) -> Verdict {
        match (frame.is_incomplete.get(), frame.is_spoiled.get()) {
            (true, _) => Verdict::Incomplete,
            (false, true) => Verdict::Spoiled,
            (false, false) => Verdict::Whole,
        }
    }
}

impl<'a> Context<'a> {
    /// Runs a handler on an open object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn invoke(
        &mut self,
        frame: &'a Frame<'a>,
        handler: &Sealed,
        argument: &mut Argument<'_>,
    ) -> Result<(), BoxError> {
        let outer: Option<&'a Frame<'a>> = std::mem::replace(&mut self.above, frame.parent);
        let result: Option<Result<(), BoxError>> =
            frame.object.lend(&mut Guard::Empty).map(|object| handler(object, argument, self));
        self.above = outer;
        result.ok_or(BORROWED)?
    }
}
