//! Steps 6 and 11: hands an object to its parent, immediately or delayed.

use super::{Context, Frame, Layer, ObjectRef, Status, Value, Walk, mistakes};
use crate::input::Element;
use crate::library::{AnyAdder, AnySetter, Tag};
use crate::object::{Argument, Object, Type};
use crate::report::{BoxError, DiagnosticKind};

/// Where an element stands, and where its object goes.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) parent: Option<&'a Frame<'a>>,
    pub(super) to: Destination<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Destination<'a> {
    /// The parent's chain of adders.
    Adders,
    NamedAdder(&'a AnyAdder),
    Setter(&'a AnySetter),
    /// The parent's wildcard setter, under this name.
    Wildcard(&'a str),
    Nowhere,
    /// Back to the callback or collection that asked for it, as this type.
    Caller(&'a Type),
    /// Out of the load, as this type.
    Root(&'a Type),
}

impl<'a> Target<'a> {
    pub(super) fn new(parent: &'a Frame<'a>, to: Destination<'a>) -> Target<'a> {
        Target { parent: Some(parent), to }
    }

    pub(super) fn is_caller(self) -> bool {
        matches!(self.to, Destination::Caller(_) | Destination::Root(_))
    }

    /// The type that is taken there, if there is just one.
    pub(super) fn wanted(self) -> Option<Type> {
        match self.to {
            Destination::Caller(ty) | Destination::Root(ty) => Some(*ty),
            Destination::Setter(setter) => Some(setter.value),
            Destination::NamedAdder(adder) => Some(adder.child),
            _ => None,
        }
    }

    /// Notes that an object will not reach its parent, and so gives none.
    #[cold]
    pub(super) fn note_lost_child<T>(self) -> Option<T> {
        match self.to {
            Destination::Setter(setter) => self.parent?.progress.note_lost(setter),
            Destination::Nowhere | Destination::Caller(_) | Destination::Root(_) => {}
            _ => self.parent?.progress.worsen(Status::Damaged),
        }
        None
    }

    /// Notes that what has reached the parent already is incomplete, so that no hook of the parent's trusts it.
    #[cold]
    pub(super) fn note_incomplete_child(self) {
        self.parent.iter().for_each(|parent| parent.progress.worsen(Status::HoldsIncomplete));
    }
}

/// A child that no adder took.
pub(super) struct Unwanted {
    pub(super) child: Object,
    /// Whether any adder was for its type.
    pub(super) was_declined: bool,
}

impl Walk<'_> {
    /// Offers a clone of a handle to its parent, and says whether that took it. One that is bound to be incomplete
    /// is not offered: it waits for its end tag, where it is dropped.
    pub(super) fn add_immediately(
        &mut self,
        frame: &Frame<'_>,
        layer: &Layer<'_>,
        target: Target<'_>,
        is_new: bool,
    ) -> Option<bool> {
        let mut required = frame.tag.required.iter().map(|&index| &frame.tag.setters[index]);
        let may_get =
            |setter| frame.progress.has_value(setter) || layer.outwards().any(|it| self.may_give(it, frame, setter));
        let is_doomed = frame.progress.is_incomplete() || (is_new && !required.all(may_get));
        let ObjectRef::Owned(object) = frame.object else { return None };
        if is_doomed || target.is_caller() || matches!(target.to, Destination::Nowhere) {
            return None;
        }
        let handle = self.library.types.copy(&object.borrow())?;
        Some(self.add(handle, None, frame.element, target).is_some())
    }

    /// Gives an object to its target, or reports why not and gives none. Only a caller gets the object back.
    /// `maker` is the tag whose product it is, if any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add(
        &mut self,
        object: Object,
        maker: Option<&Tag>,
        element: &Element<'_>,
        target: Target<'_>,
    ) -> Option<Option<Object>> {
        let (Destination::Adders, Some(parent)) = (target.to, target.parent) else {
            return self.send(object, element, target);
        };
        let mut cx = self.context(element, Some(parent));
        match cx.offer(parent, object, maker) {
            Ok(None) => return Some(None),
            Ok(Some(unwanted)) => {
                self.state.log.error(element, || mistakes::misplaced(self.library, parent, element, &unwanted))
            }
            Err(error) => cx.fail(error, DiagnosticKind::Rejected, &mistakes::cannot_add(element, target)),
        }
        target.note_lost_child()
    }

    /// Like [`add`](Self::add), for any destination but the chain of adders.
    fn send(&mut self, object: Object, element: &Element<'_>, target: Target<'_>) -> Option<Option<Object>> {
        let library = self.library;
        let mut cx = self.context(element, target.parent);
        let (result, kind) = match (target.to, target.parent) {
            (Destination::Caller(&wanted) | Destination::Root(&wanted), _)
                if !library.can_coerce(object.ty(), wanted) =>
            {
                cx.state.log.error(element, || mistakes::wrong_value(library, element, object.ty(), wanted));
                return None;
            }
            (Destination::Caller(&wanted) | Destination::Root(&wanted), _) => {
                (cx.coerce(object, wanted).map(Some), DiagnosticKind::InvalidValue)
            }
            (Destination::Setter(setter), Some(parent)) => {
                (cx.call_setter(parent, setter, "", Value::Object(object)).map(|()| None), DiagnosticKind::InvalidValue)
            }
            (Destination::Wildcard(name), Some(parent)) => {
                let result = cx.call_setter(parent, parent.tag.wildcard()?, name, Value::Object(object));
                (result.map(|()| None), DiagnosticKind::InvalidValue)
            }
            (Destination::NamedAdder(adder), Some(parent)) => {
                (cx.call_adder(parent, adder, object).map(|_| None), DiagnosticKind::Rejected)
            }
            _ => return Some(None),
        };
        result.map(Some).unwrap_or_else(|error| {
            cx.fail(error, kind, &mistakes::cannot_add(element, target));
            target.note_lost_child()
        })
    }
}

impl<'a> Context<'a> {
    /// Notes that the object in hand is given a child of this type, and says whether it has been given one before.
    pub(crate) fn note_child(&self, child: Type) -> bool {
        let Some(Frame { tag, progress, .. }) = self.in_hand else { return false };
        tag.adders.iter().position(|adder| adder.child == child).is_some_and(|index| progress.note_child(tag, index))
    }

    /// Runs a parent's chain of adders. `maker` saves looking the child's type and upcasts up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn offer(
        &mut self,
        parent: &'a Frame<'a>,
        mut child: Object,
        maker: Option<&Tag>,
    ) -> Result<Option<Unwanted>, BoxError> {
        let (types, adders) = (&self.library.types, &parent.tag.adders);
        let original = maker.map_or_else(|| child.ty(), |maker| maker.product);
        let mut upcasts = maker.map_or_else(|| types.upcasts(original), |maker| &maker.upcasts);
        let mut was_declined = false;
        for adder in adders.iter().filter(|adder| adder.child == original) {
            let Some(declined) = self.ask(parent, adder, child)? else { return Ok(None) };
            (child, was_declined) = (declined, true);
        }
        // An upcast cannot be undone, so a child that is declined after one goes on as its new type.
        let mut current = original;
        for adder in adders.iter().filter(|adder| adder.child != original) {
            if adder.child != current {
                let Some(upcast) = upcasts.iter().find(|upcast| upcast.to == adder.child) else { continue };
                child = upcast.apply(child, &mut self.state.pool);
            }
            let Some(declined) = self.ask(parent, adder, child)? else { return Ok(None) };
            (child, current, upcasts, was_declined) = (declined, adder.child, types.upcasts(adder.child), true);
        }
        // Last, a scalar, list or map goes to the first adder whose type it can be made into.
        match adders.iter().find(|adder| !was_declined && self.library.can_coerce(original, adder.child)) {
            Some(adder) => {
                Ok(self.call_adder(parent, adder, child)?.map(|child| Unwanted { child, was_declined: true }))
            }
            None => Ok(Some(Unwanted { child, was_declined })),
        }
    }

    /// Makes a child into the adder's type, and offers it to that one. It comes back if it is declined.
    pub(super) fn call_adder(
        &mut self,
        parent: &'a Frame<'a>,
        adder: &AnyAdder,
        child: Object,
    ) -> Result<Option<Object>, BoxError> {
        let child = self.coerce(child, adder.child)?;
        self.ask(parent, adder, child)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask(&mut self, parent: &'a Frame<'a>, adder: &AnyAdder, mut child: Object) -> Result<Option<Object>, BoxError> {
        let mut argument = Argument::Object(&mut child);
        self.invoke(parent, &adder.handler, &mut argument)?;
        if matches!(argument, Argument::Object(_)) {
            return Ok(Some(child));
        }
        self.state.pool.recycle(adder.child, child);
        Ok(None)
    }
}
