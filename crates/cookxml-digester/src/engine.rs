//! Walks a document and sends each element's events to the rules that match it.

use std::borrow::Cow;
use std::rc::Rc;

use cookxml::roxmltree::{Node, NodeId};
use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Element, Instance, Severity};
use foldhash::HashSet;

use crate::context::{Detour, State, placed};
use crate::coverage::Tally;
use crate::matching::{Firing, Plan, RuleId};
use crate::stack::{Stack, short_name};
use crate::substitution::Substitution;
use crate::{Rule, RuleContext, RuleEvent, RuleSet};

const XINCLUDE: [&str; 2] = ["http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"];

pub(crate) struct Engine<'a> {
    pub(crate) cx: RuleContext<'a>,
    /// The elements that have been visited ahead of their turn, for a constructor.
    pub(crate) visited: HashSet<NodeId>,
    tally: Option<&'a mut Tally>,
}

/// Applies `rules` to the context's element as their root, and returns the root object.
pub(crate) fn run<T: 'static>(
    rules: &RuleSet,
    core: &mut Context<'_>,
    objects: Stack,
    substitution: Substitution,
    tally: Option<&mut Tally>,
) -> Result<T, BoxError> {
    let root: Element<'_> = core.take_element()?;
    let mut engine = Engine::new(RuleContext::new(core.at(&root), State::new(rules, objects, substitution)), tally);
    let plan: Rc<Plan> = engine.cx.state.planner.for_root(rules, &root);
    let result: Result<(), BoxError> = (engine.send_to_all(rules, |rule, cx| rule.start(cx)))
        .and_then(|()| engine.visit(&root, &plan, None))
        .and_then(|()| engine.send_to_all(rules, |rule, cx| rule.finish(cx)));
    match result {
        Ok(()) => engine.into_root(),
        Err(error) => Err(engine.abort(error)),
    }
}

impl<'a> Engine<'a> {
    pub(crate) fn new(cx: RuleContext<'a>, tally: Option<&'a mut Tally>) -> Engine<'a> {
        Engine { cx, visited: HashSet::default(), tally }
    }

    fn into_root<T: 'static>(mut self) -> Result<T, BoxError> {
        let (cx, unit) = (&mut self.cx, Instance::new(()).downcast::<T>());
        let pushed: Option<Instance> = cx.state.objects.entries.drain(..).next().map(|bottom| bottom.object);
        let created: Option<Instance> = cx.take_root(pushed.is_some() || unit.is_ok());
        cx.rule = RuleId::default();
        let root = match (unit, pushed.or(created)) {
            (Ok(unit), _) => Ok(unit),
            (_, Some(root)) => cx.core().cast(root),
            (_, None) => {
                let (class, element) = (short_name::<T>(), cx.element.written_name());
                let message = format!("no rule created a `{class}` for <{element}> or anything in it");
                Err(Diagnostic::new(DiagnosticKind::UnknownTag, message).at(cx.location()).into())
            }
        };
        root.inspect(|_| cx.report_lost_roots())
    }

    /// Reports the error that ends the load. It points at the rule too, if the rule may be what is wrong.
    #[cold]
    pub(crate) fn abort(&mut self, error: BoxError) -> BoxError {
        let error: BoxError = match error.downcast::<Diagnostic>() {
            Ok(diagnostic) if diagnostic.kind() == DiagnosticKind::Limit => diagnostic,
            Ok(diagnostic) => self.cx.group().blamed(*diagnostic).into(),
            Err(other) => other,
        };
        self.cx.core().abort(error)
    }

    pub(crate) fn send_to_all(
        &mut self,
        rules: &RuleSet,
        event: impl Fn(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        (0..).zip(&rules.0.registrations).try_for_each(|(index, registration)| {
            self.cx.rule = RuleId { set: 0, index };
            event(&*registration.rule, &mut self.cx)
        })
    }

    /// Sends an event to one firing, if it wants it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fire(
        &mut self,
        firing: &Firing,
        kind: RuleEvent,
        event: impl FnOnce(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        if !firing.events.has(kind) {
            return Ok(());
        }
        self.cx.rule = firing.id;
        event(&*firing.rule, &mut self.cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn visit(&mut self, element: &Element<'a>, plan: &Plan, parent: Option<&Plan>) -> Result<(), BoxError> {
        self.cx.element = *element;
        self.cx.requests.clear();
        log::debug!("{}: {} rules fire", self.cx.path(), plan.firings.len());
        if let Some(tally) = &mut self.tally {
            tally.note(&self.cx, plan, parent);
        }
        self.visit_from(0, element, plan, parent)
    }

    /// Visits an element whose first `begun` rules have had their `begin`.
    fn visit_from(
        &mut self,
        begun: usize,
        element: &Element<'a>,
        plan: &Plan,
        parent: Option<&Plan>,
    ) -> Result<(), BoxError> {
        for (at, firing) in plan.firings.iter().enumerate().skip(begun) {
            self.fire(firing, RuleEvent::Begin, |rule, cx| rule.begin(cx))?;
            if self.cx.requests.detour.is_some()
                && let Some((begun, plan)) = self.take_detour(plan, at)?
            {
                return self.visit_from(begun, element, &plan, parent);
            }
        }
        let has_content: bool = !self.cx.requests.skips_content;
        if has_content && element.node().has_children() {
            self.content(element, plan)?;
        }

        let parent: Option<&Plan> = parent.filter(|parent| parent.events.has(RuleEvent::ChildBody));
        if plan.events.has(RuleEvent::Body) || parent.is_some() {
            self.body(if has_content { element.text() } else { "".into() }, &plan.firings, parent)?;
        }
        self.end(plan)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&mut self, plan: &Plan) -> Result<(), BoxError> {
        plan.firings.iter().rev().try_for_each(|firing| self.fire(firing, RuleEvent::End, |rule, cx| rule.end(cx)))
    }

    /// Sends the element's text to its own rules and to its parent's. It is substituted once, unless rules differ in how.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn body(&mut self, text: Cow<'_, str>, own: &[Firing], parent: Option<&Plan>) -> Result<(), BoxError> {
        let mut substituted: Option<Cow<'_, str>> = None;
        for (kind, firings) in [(RuleEvent::Body, own), (RuleEvent::ChildBody, parent.map_or(&[], |it| &it.firings))] {
            for firing in firings.iter().filter(|firing| firing.events.has(kind)) {
                let cx: &mut RuleContext<'a> = &mut self.cx;
                cx.rule = firing.id;
                let text: &str = match &mut substituted {
                    Some(text) if !cx.state.substitution.varies => text,
                    stale => stale.insert(
                        cx.substitute(Cow::Borrowed(&text)).map_err(|it| placed(it, || cx.element.text_location()))?,
                    ),
                };
                if kind == RuleEvent::Body { firing.rule.body(cx, text) } else { firing.rule.child_body(cx, text) }?;
            }
        }
        Ok(())
    }

    /// Does what the rule `at` has asked for. If that changes the plan, gives the new one, and how many of
    /// its rules have begun.
    #[inline(never)]
    pub(crate) fn take_detour(&mut self, plan: &Plan, at: usize) -> Result<Option<(usize, Plan)>, BoxError> {
        Ok(match self.cx.requests.detour.take() {
            Some(Detour::Skip) => Some((at, plan.with_firings(plan.firings[..at].to_vec()))),
            Some(Detour::Mount(rules)) => {
                self.cx.state.substitution.admit(&rules);
                let mounted: Rc<Plan> = self.cx.state.planner.for_root(&rules, &self.cx.element);
                if let Some(tally) = &mut self.tally {
                    tally.note_rules(&self.cx, &mounted);
                }
                let (earlier, later) = plan.firings.split_at(at + 1);
                Some((at + 1, mounted.with_firings([earlier, &mounted.firings, later].concat())))
            }
            Some(Detour::Construct(construct)) => {
                if self.cx.state.parameters.last().is_some_and(|call| !call.slots.is_empty()) {
                    self.gather_parameters(plan, at)?;
                }
                construct(&mut self.cx)?;
                return self.take_detour(plan, at);
            }
            None => None,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn content(&mut self, element: &Element<'a>, plan: &Plan) -> Result<(), BoxError> {
        let wants_text: bool = plan.events.has(RuleEvent::Text);
        if wants_text {
            self.piece(plan, element.node().first_child())?;
        }
        for child in element.children() {
            let own: Rc<Plan> = self.plan_for(plan, &child);
            if self.visited.is_empty() || !self.visited.remove(&child.node().id()) {
                self.visit(&child, &own, Some(plan))?;
            }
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

    #[inline]
    pub(crate) fn plan_for(&mut self, parent: &Plan, child: &Element<'a>) -> Rc<Plan> {
        self.cx.state.planner.by_name(parent, child).unwrap_or_else(|| self.match_child(parent, child))
    }

    /// An `<xi:include>` is foreign to its parent, so it always comes this way.
    #[inline(never)]
    fn match_child(&mut self, parent: &Plan, child: &Element<'a>) -> Rc<Plan> {
        let plan: Rc<Plan> = self.cx.state.planner.for_child(parent, child);
        let is_xinclude = child.name() == "include" && child.namespace().is_some_and(|uri| XINCLUDE.contains(&uri));
        if is_xinclude && !plan.firings.iter().any(|firing| self.cx.state.planner.names_element(firing.id)) {
            let message = format!("<{}> is not expanded, so no rule sees what it names", child.written_name());
            let warning = Diagnostic::new(DiagnosticKind::Unsupported, message).with_severity(Severity::Warning);
            self.cx.core.at(child).report(warning.with_help("expand it first, as `xmllint --xinclude` does"));
        }
        plan
    }

    /// Sends the run of text from `next` up to an element, if there is any.
    #[inline(never)]
    fn piece(&mut self, plan: &Plan, mut next: Option<Node<'a, 'a>>) -> Result<(), BoxError> {
        let mut piece: Cow<'a, str> = Cow::Borrowed("");
        while let Some(node) = next.filter(|node| !node.is_element()) {
            if node.is_text() {
                piece += self.cx.element.text_of(node);
            }
            next = node.next_sibling();
        }
        let mut firings = plan.firings.iter().filter(|_| !piece.is_empty());
        firings.try_for_each(|firing| self.fire(firing, RuleEvent::Text, |rule, cx| rule.text(cx, &piece)))
    }
}
