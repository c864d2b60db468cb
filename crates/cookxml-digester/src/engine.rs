//! Walks a document and sends each element's events to the rules that match it.

use std::borrow::Cow;
use std::rc::Rc;

use cookxml::roxmltree::Node;
use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Element, Instance};

use crate::context::{Requests, placed};
use crate::plan::{Firing, Plan, Planner};
use crate::rule_set::Registration;
use crate::stack::{Stack, short_name};
use crate::substitution::Substitution;
use crate::{Rule, RuleContext, RuleEvent, RuleSet};

struct Engine<'a> {
    cx: RuleContext<'a>,
    planner: Planner<'a>,
}

/// Applies `rules` to the context's element as their root, and returns the root object.
pub(crate) fn run<T: 'static>(
    rules: &RuleSet,
    core: &mut Context<'_>,
    objects: Stack,
    substitution: Substitution,
) -> Result<T, BoxError> {
    let root: Element<'_> = core.take_element()?;
    let cx: RuleContext<'_> = RuleContext {
        core: core.at(&root),
        rules: rules.clone(),
        element: root,
        top: root.node().id(),
        objects,
        named: Default::default(),
        parameters: Vec::new(),
        bodies: Vec::new(),
        substitution,
        requests: Requests::default(),
        declarations: Default::default(),
        root: None,
    };
    let mut engine: Engine<'_> = Engine { cx, planner: Planner::new(root.node().id()) };
    let plan: Rc<Plan> = engine.planner.for_root(rules, &root);
    let all = || rules.0.groups.iter().flat_map(|group| &group.registrations);
    let result: Result<(), BoxError> = all()
        .try_for_each(|registration| engine.send(registration, |rule, cx| rule.start(cx)))
        .and_then(|()| engine.visit(&root, &plan, None))
        .and_then(|()| {
            engine.cx.rules = rules.clone();
            all().try_for_each(|registration| engine.send(registration, |rule, cx| rule.finish(cx)))
        });
    match result {
        Ok(()) => engine.into_root(),
        Err(error) => Err(engine.cx.core().abort(error)),
    }
}

impl<'a> Engine<'a> {
    fn into_root<T: 'static>(mut self) -> Result<T, BoxError> {
        let root: Option<Instance> =
            self.cx.objects.entries.drain(..).next().map(|bottom| bottom.object).or(self.cx.root.take());
        match (Instance::new(()).downcast::<T>(), root) {
            (Ok(unit), _) => Ok(unit),
            (_, Some(root)) => self.cx.core().cast(root),
            (_, None) => {
                let message: String = format!(
                    "no rule created a `{}` for <{}> or anything in it",
                    short_name::<T>(),
                    self.cx.element.written_name()
                );
                Err(Diagnostic::new(DiagnosticKind::UnknownTag, message).at(self.cx.location()).into())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send(
        &mut self,
        registration: &Registration,
        event: impl FnOnce(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        event(&*registration.rule, &mut self.cx).map_err(|error| registration.blamed(error))
    }

    /// Sends an event to one firing, if it wants it. A mounted rule looks its names up in its own set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire(
        &mut self,
        firing: &Firing,
        kind: RuleEvent,
        event: impl FnOnce(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        if !firing.registration.events.has(kind) {
            return Ok(());
        }
        if self.cx.rules.identity() != firing.rules.identity() {
            self.cx.rules = firing.rules.clone();
        }
        self.send(&firing.registration, event)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire_each(
        &mut self,
        plan: &Plan,
        kind: RuleEvent,
        event: impl Fn(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        plan.firings.iter().try_for_each(|firing| self.fire(firing, kind, &event))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, element: &Element<'a>, plan: &Plan, parent: Option<&Plan>) -> Result<(), BoxError> {
        self.cx.element = *element;
        self.cx.requests.clear();
        log::debug!("{}: {} rules fire", self.cx.path(), plan.firings.len());
        self.visit_from(0, false, element, plan, parent)
    }

    /// Visits an element whose first `begun` rules have had their `begin`. A rule that skips the
    /// element or mounts others changes the plan for the rest of the visit.
    fn visit_from(
        &mut self,
        begun: usize,
        has_mounted: bool,
        element: &Element<'a>,
        plan: &Plan,
        parent: Option<&Plan>,
    ) -> Result<(), BoxError> {
        for (at, firing) in plan.firings.iter().enumerate().skip(begun) {
            self.fire(firing, RuleEvent::Begin, |rule, cx| rule.begin(cx))?;
            if self.cx.requests.skips_element || (self.cx.requests.mount.is_some() && !has_mounted) {
                let (begun, plan): (usize, Plan) = self.changed(plan, at);
                return self.visit_from(begun, true, element, &plan, parent);
            }
        }
        let has_content: bool = !self.cx.requests.skips_content;
        if has_content && element.node().has_children() {
            self.content(element, plan)?;
        }

        let parent: Option<&Plan> = parent.filter(|parent| parent.events.has(RuleEvent::ChildBody));
        if plan.events.has(RuleEvent::Body) || parent.is_some() {
            let text: Cow<'_, str> = if has_content { element.text() } else { "".into() };
            let text: Cow<'_, str> =
                self.cx.substitution.apply(text).map_err(|error| placed(error, || element.text_location()))?;
            self.fire_each(plan, RuleEvent::Body, |rule, cx| rule.body(cx, &text))?;
            if let Some(parent) = parent {
                self.fire_each(parent, RuleEvent::ChildBody, |rule, cx| rule.child_body(cx, &text))?;
            }
        }
        plan.firings.iter().rev().try_for_each(|firing| self.fire(firing, RuleEvent::End, |rule, cx| rule.end(cx)))
    }

    /// The plan after what the rule `at` has asked for, and how many of its rules have begun.
    #[inline(never)]
    fn changed(&mut self, plan: &Plan, at: usize) -> (usize, Plan) {
        match self.cx.requests.mount.as_ref().filter(|_| !self.cx.requests.skips_element) {
            Some(rules) => {
                let mounted: Rc<Plan> = self.planner.for_root(rules, &self.cx.element);
                let (earlier, later): (&[Firing], &[Firing]) = plan.firings.split_at(at + 1);
                (at + 1, mounted.with_firings([earlier, &mounted.firings, later].concat()))
            }
            None => (at, plan.with_firings(plan.firings[..at].to_vec())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn content(&mut self, element: &Element<'a>, plan: &Plan) -> Result<(), BoxError> {
        let wants_text: bool = plan.events.has(RuleEvent::Text);
        if wants_text {
            self.piece(plan, element.node().first_child())?;
        }
        for child in element.children() {
            let own: Rc<Plan> = self.planner.for_child(plan, &child);
            self.visit(&child, &own, Some(plan))?;
            self.cx.element = *element;
            if self.cx.core.is_halted() {
                return Err("the load has too many mistakes to go on".into());
            }
            if wants_text {
                self.piece(plan, child.node().next_sibling())?;
            }
        }
        Ok(())
    }

    /// Sends the run of text from `next` up to an element, if there is any.
    #[inline(never)]
    fn piece(&mut self, plan: &Plan, mut next: Option<Node<'a, 'a>>) -> Result<(), BoxError> {
        let mut piece: Cow<'a, str> = Cow::Borrowed("");
        while let Some(node) = next.filter(|node| !node.is_element()) {
            if node.is_text() {
                piece += node.text().unwrap_or("");
            }
            next = node.next_sibling();
        }
        if piece.is_empty() { Ok(()) } else { self.fire_each(plan, RuleEvent::Text, |rule, cx| rule.text(cx, &piece)) }
    }
}
