//! Fires the rules of the elements around a stream's records, whose tags come in steps of their own.

use std::rc::Rc;

use cookxml::roxmltree::NodeId;
use cookxml::{BoxError, Diagnostic, DiagnosticKind, Element};

use crate::context::Detour;
use crate::engine::Engine;
use crate::matching::Plan;
use crate::{RuleEvent, RuleSet};

/// The most text that is gathered for the `body` of one.
const LONGEST_BODY: usize = 16 << 20;

struct Ancestor {
    /// For its content. None if a rule has skipped it, or one around it.
    plan: Option<Rc<Plan>>,
    /// The rules that have begun, and so must end.
    ending: Option<Rc<Plan>>,
    body: String,
}

/// Outermost first.
#[derive(Default)]
pub(super) struct Ancestors {
    open: Vec<Ancestor>,
    /// Their nodes at the latest step.
    ids: Vec<NodeId>,
}

fn unstreamable(what: &str, element: &Element<'_>) -> BoxError {
    let message = format!("a rule {what} <{}>, which a stream never holds whole", element.written_name());
    Diagnostic::new(DiagnosticKind::Unsupported, message)
        .with_help("make that element the record, or load the document whole")
        .into()
}

impl Ancestors {
    /// Finds them again around an element, or in it, since each step may have another tree.
    pub(super) fn reseat(&mut self, engine: &mut Engine<'_>) {
        let (node, cx) = (engine.cx.element.node(), &mut engine.cx);
        let depth: usize = node.ancestors().count() - 1;
        let around = node.ancestors().skip(depth - self.ids.len()).take(self.ids.len()).map(|it| it.id());
        if !around.clone().eq(self.ids.iter().rev().copied()) {
            let mut now = Vec::from_iter(around);
            now.reverse();
            let owners = cx.state.objects.entries.iter_mut().flat_map(|entry| &mut entry.owner);
            for id in owners.chain(cx.state.parameters.iter_mut().map(|call| &mut call.element)) {
                *id = self.ids.iter().position(|old| old == id).map_or(*id, |level| now[level]);
            }
            self.ids = now;
        }
        cx.state.planner.root = node.document().root_element().id();
        cx.state.planner.parents.reseat(&self.ids);
    }

    pub(super) fn parent(&self) -> Option<&Plan> {
        self.open.last()?.plan.as_deref()
    }

    /// The plan for the engine's element, which is a child of the innermost. None if it is skipped.
    pub(super) fn plan(&self, rules: &RuleSet, engine: &mut Engine<'_>) -> Option<Rc<Plan>> {
        let element = engine.cx.element;
        if self.open.is_empty() {
            return Some(engine.cx.state.planner.for_root(rules, &element));
        }
        if let Some(foreign) = engine.cx.state.planner.parents.note_in_stream(element) {
            let message = format!(
                "<{}> was taken for a `{}`, because a stream cannot look ahead",
                foreign.text(),
                element.name()
            );
            let late = Diagnostic::new(DiagnosticKind::Duplicate, message)
                .at(foreign)
                .with_note("the real one is here", element.location());
            engine
                .cx
                .report(late.with_help("call `RuleSetBuilder::skip_foreign`, or write the namespace in the pattern"));
        }
        Some(engine.plan_for(self.parent()?, &element))
    }

    pub(super) fn start(&mut self, rules: &RuleSet, engine: &mut Engine<'_>) -> Result<(), BoxError> {
        let (element, mut ending) = (engine.cx.element, self.plan(rules, engine));
        let (mut begun, mut is_skipped): (usize, bool) = (0, false);
        while let Some(plan) = ending.clone().filter(|plan| begun < plan.firings.len()) {
            engine.fire(&plan.firings[begun], RuleEvent::Begin, |rule, cx| rule.begin(cx))?;
            match &engine.cx.requests.detour {
                Some(Detour::Construct(_))
                    if engine.cx.state.parameters.last().is_some_and(|it| !it.slots.is_empty()) =>
                {
                    return Err(unstreamable("looks for a constructor's parameters in", &element));
                }
                Some(Detour::Skip) => is_skipped = true,
                _ if engine.cx.requests.skips_content => return Err(unstreamable("takes the content of", &element)),
                _ => {}
            }
            (begun, ending) = match engine.take_detour(&plan, begun)? {
                Some((begun, plan)) => (begun, Some(Rc::new(plan))),
                None => (begun + 1, Some(plan)),
            };
        }
        self.open.push(Ancestor { plan: ending.clone().filter(|_| !is_skipped), ending, body: String::new() });
        self.ids.push(element.node().id());
        Ok(())
    }

    pub(super) fn text(&mut self, text: &str, engine: &mut Engine<'_>) -> Result<(), BoxError> {
        let [outer @ .., Ancestor { plan: Some(plan), body, .. }] = &mut self.open[..] else { return Ok(()) };
        let parent_wants: bool =
            outer.last().and_then(|it| it.plan.as_ref()).is_some_and(|it| it.events.has(RuleEvent::ChildBody));
        // The white space between records would grow without bound.
        if (parent_wants || plan.events.has(RuleEvent::Body)) && !text.trim_ascii().is_empty() {
            if body.len() + text.len() > LONGEST_BODY {
                let message = format!("the text around the records is longer than {LONGEST_BODY} bytes");
                return Err(Diagnostic::new(DiagnosticKind::Limit, message).into());
            }
            body.push_str(text);
        }
        plan.firings.iter().try_for_each(|firing| engine.fire(firing, RuleEvent::Text, |rule, cx| rule.text(cx, text)))
    }

    pub(super) fn end(&mut self, engine: &mut Engine<'_>) -> Result<(), BoxError> {
        self.ids.pop();
        engine.cx.state.planner.parents.reseat(&self.ids);
        let Some(Ancestor { ending: Some(plan), body, .. }) = self.open.pop() else { return Ok(()) };
        engine.body(body.into(), &plan.firings, self.parent())?;
        engine.end(&plan)
    }
}
