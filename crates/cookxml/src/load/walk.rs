//! The life cycle of an element. The numbers are the steps of "One element" in docs/semantics.md.
//!
//! Plain elements, references, includes and `load_into` differ only in their [`Plan`]. Another engine takes
//! the same steps one by one, through `context/engine.rs`.

use std::cell::RefCell;

use super::{
    Context, Destination, Frame, Layer, Lend, ObjectRef, Progress, State, Status, Taken, Target, Tracking, Trial,
    mistakes, uses_references,
};
use crate::input::{Element, Feed, Limit};
use crate::library::{Addition, Library, Tag, TagKind};
use crate::object::{Argument, Handler, Object};
use crate::report::{BoxError, DiagnosticKind};

pub(super) struct Walk<'w> {
    pub(super) library: &'w Library,
    pub(super) state: &'w mut State,
    /// The rest of the document, if it is read in pieces.
    pub(super) feed: Option<&'w dyn Feed>,
}

/// Where an element's object comes from.
pub(super) enum ObjectSource<'a> {
    /// From this tag's creator. Its finish step runs too.
    Creator(&'a Tag),
    /// An earlier object, or a copy of one.
    Reference(Object, Change),
    /// The caller has it, and keeps it.
    Lent(&'a dyn Lend),
}

/// What a reference's own attributes and content change.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    /// Nothing, or a handle whose own element is still open and will check it.
    None,
    Copy,
    Original,
}

/// What step 1 decides.
pub(super) struct Plan<'a> {
    pub(super) source: ObjectSource<'a>,
    /// The tag whose setters, adders and hooks apply.
    pub(super) tag: &'a Tag,
    pub(super) addition: Addition,
    /// None if the element has no reserved attribute.
    pub(super) tracking: Option<&'a Tracking>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(source: ObjectSource<'a>, tag: &'a Tag) -> Plan<'a> {
        Plan { source, tag, addition: tag.addition, tracking: None }
    }
}

impl Walk<'_> {
    /// Builds an element as `tag`. `include` is the one that the element stands in for.
    ///
    /// The object comes back only if the target is the caller.
    #[inline(never)]
    pub(super) fn build(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        target: Target<'_>,
        include: Option<&Layer<'_>>,
    ) -> Option<Object> {
        let layer = Layer::plain(element).inside(include);
        let Some(tag) = self.choose_case(tag, &layer) else { return self.leave_out(&layer, target) };
        self.warn_of_shadowed(tag, element);

        // 1. Read the reserved attributes. That ends in `life_cycle` too, with another plan.
        if self.library.has_common && (include.is_some() || uses_references(tag, element)) {
            return (self.references()?.build)(self, tag, &layer, target);
        }
        self.life_cycle(Plan::new(ObjectSource::Creator(tag), tag), &layer, target)
    }

    /// Like [`build`](Self::build), for a child that goes to its parent's adders. Most need no step 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn build_child(
        &mut self,
        tag: &Tag,
        element: &Element<'_>,
        parent: &Frame<'_>,
        include: Option<&Layer<'_>>,
    ) {
        let target = Target::new(parent, Destination::Adders);
        if self.library.has_common || tag.is_irregular {
            return drop(self.build(tag, element, target, include));
        }
        self.life_cycle(Plan::new(ObjectSource::Creator(tag), tag), &Layer::plain(element), target);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn life_cycle(&mut self, plan: Plan<'_>, layer: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        let Plan { source, tag, addition, tracking } = plan;
        let (element, is_new) = (layer.element, !matches!(source, ObjectSource::Reference(..)));
        let change = if let ObjectSource::Reference(_, change) = source { change } else { Change::None };

        // 2. Create the object.
        let mut owned: Option<RefCell<Object>> = None;
        let (object, maker) = match source {
            ObjectSource::Creator(maker) => {
                let object = self.create(maker, layer, target)?;
                (ObjectRef::Owned(owned.insert(RefCell::new(object))), Some(maker))
            }
            ObjectSource::Reference(object, _) => (ObjectRef::Owned(owned.insert(RefCell::new(object))), None),
            ObjectSource::Lent(object) => (ObjectRef::Lent(object), None),
        };
        let progress = Progress::default();
        let ignores_unknown = self.ignores_unknown(tag, target);
        let frame = Frame { parent: target.parent, element, tag, object, progress: &progress, ignores_unknown };

        // 3. Run the start hooks. On a copy they would overwrite the copied values, so a changed one gets only its location.
        if is_new {
            self.start(&frame, &tag.start_hooks, &layer.taken);
        } else if change == Change::Copy {
            self.start(&frame, &tag.location_hooks, &layer.taken);
        }

        // 4. Set the attributes. A literal variant takes its content here too.
        if tag.is_irregular {
            self.set_irregular(&frame, layer);
        }
        self.each_layer(&frame, layer, Walk::set_attributes);

        // 5. Register the id.
        if let (Some(tracking), ObjectRef::Owned(object)) = (tracking, object) {
            self.register_ids(layer, &object.borrow(), tag, tracking);
        }

        // 6. Add the object to its parent, if it is immediate.
        let was_taken =
            if addition == Addition::Immediate { self.add_immediately(&frame, layer, target, is_new) } else { None };
        let is_in_parent = was_taken == Some(true);

        // 7. Go through the children and text.
        self.each_layer(&frame, layer, Walk::visit_content);

        if let Some(observer) = &mut self.state.observer {
            observer.note_read(self.library, &self.state.root_namespace, &frame, target);
        }

        // 8. Check what is required, and run the end hooks.
        if is_new {
            self.check_required(&frame);
        }
        if is_new || change != Change::None {
            self.end(&frame);
        }

        // A lent object stays with the caller.
        let object = owned?.into_inner();

        // 9. Run the finish step.
        let product = self.finish(maker, object, &progress, element, target);

        // 10. Point the id at the finished object, and assign the variable.
        if let Some(tracking) = tracking {
            self.bind_names(layer, product.as_ref(), tag, tracking, is_in_parent);
        }

        // 11. Add the object to its parent, if it is delayed.
        match product {
            Some(_) if was_taken.is_some() || (addition == Addition::Never && !target.is_caller()) => None,
            Some(product) => self.add(product, maker, element, target)?,
            None if is_in_parent || (addition == Addition::Never && progress.has_passed_on_incomplete(tag)) => {
                target.note_incomplete_child();
                None
            }
            None if addition == Addition::Never => None,
            None => target.note_lost_child(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn create(&mut self, tag: &Tag, layer: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        let TagKind::Creator(creator) = &tag.kind else { return None };
        let mut cx = Context { taken: Some(&layer.taken), ..self.context(layer.element, target.parent) };
        match creator.create(&mut cx) {
            Ok(object) if cx.state.trial == Trial::None => Some(object),
            Ok(object) => cx.state.trial.end().then_some(object),
            Err(_) if cx.state.trial.absorbs_failure(layer.element) => None,
            Err(error) => {
                cx.fail(error, DiagnosticKind::Rejected, &format!("cannot create {}: ", layer.element.shown()));
                self.leave_out(layer, target)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(&mut self, frame: &Frame<'_>, hooks: &[Handler], taken: &Taken) {
        for hook in hooks {
            let mut cx = Context { taken: Some(taken), ..self.context(frame.element, frame.parent) };
            if let Err(error) = cx.invoke(frame, hook, &mut Argument::Nothing) {
                cx.fail(error, DiagnosticKind::Rejected, &format!("in {}: ", frame.element.shown()));
                frame.progress.worsen(Status::Incomplete);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_required(&mut self, frame: &Frame<'_>) {
        if !frame.tag.required_bits.is_some_and(|bits| frame.progress.has_values(bits)) {
            self.report_missing(frame);
        }
    }

    #[cold]
    fn report_missing(&mut self, frame: &Frame<'_>) {
        let required = frame.tag.required.iter().map(|&index| &frame.tag.setters[index]);
        for setter in required.filter(|setter| !frame.progress.has_value(setter)) {
            if !frame.progress.is_given(setter) {
                let State { log, root_namespace, .. } = &mut *self.state;
                log.error(frame.element, || mistakes::missing(self.library, root_namespace, frame, setter));
            }
            frame.progress.worsen(Status::Incomplete);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end(&mut self, frame: &Frame<'_>) {
        for hook in &frame.tag.end_hooks {
            if frame.progress.is_incomplete() || self.state.log.is_halted {
                return;
            }
            if let Err(error) = self.context(frame.element, frame.parent).invoke(frame, hook, &mut Argument::Nothing) {
                self.refuse(error, frame.element, frame.progress);
            }
        }
    }

    /// Turns a helper into its product; any other object is its own. An incomplete one gives none, unless it is
    /// the root, which a lenient load returns as far as it got if no placeholder would come with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(
        &mut self,
        maker: Option<&Tag>,
        object: Object,
        progress: &Progress,
        element: &Element<'_>,
        target: Target<'_>,
    ) -> Option<Object> {
        let step = maker.and_then(|maker| maker.finish.as_ref());
        let is_spared = || {
            step.is_none() && !maker.is_some_and(|it| it.has_placeholders) && matches!(target.to, Destination::Root(_))
        };
        if self.state.log.is_halted || (progress.is_incomplete() && !is_spared()) {
            return None;
        }
        let Some(step) = step else { return Some(object) };
        let product = (step.run)(object, &mut self.context(element, target.parent));
        product.map_err(|error| self.refuse(error, element, progress)).ok()
    }

    /// Reports that a check of the whole object failed, unless an earlier mistake may be why.
    #[cold]
    fn refuse(&mut self, error: BoxError, element: &Element<'_>, progress: &Progress) {
        if progress.status() == Status::Sound || !self.state.log.has_errors() {
            self.context(element, None).fail(error, DiagnosticKind::Rejected, &format!("in {}: ", element.shown()));
        }
        progress.worsen(Status::Incomplete);
    }

    /// Skips an element whose mistake has been reported, with all that it holds.
    #[cold]
    pub(super) fn leave_out(&mut self, layer: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        if let Some(references) = self.references() {
            layer.outwards().for_each(|layer| (references.lose_names)(self, layer.element));
        }
        target.note_lost_child()
    }

    /// Does the work for an element one level down, unless that is too deep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn descend<R: Default>(&mut self, element: &Element<'_>, work: impl FnOnce(&mut Self) -> R) -> R {
        if self.state.depth >= element.limits().get(Limit::Depth) {
            self.state.log.report(element, element.limits().refusal(Limit::Depth));
            return R::default();
        }
        self.state.depth += 1;
        self.state.deepest = self.state.deepest.max(self.state.depth);
        self.state.elements += 1;
        let result = work(self);
        self.state.depth -= 1;
        result
    }

    #[inline]
    pub(super) fn context<'c>(&'c mut self, element: &'c Element<'c>, above: Option<&'c Frame<'c>>) -> Context<'c> {
        Context::new(self.library, self.state, element, above)
    }
}
