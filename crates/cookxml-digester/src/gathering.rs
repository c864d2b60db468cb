//! Gathers a constructor's parameters before its element's other rules fire.
//!
//! Those rules need the object, and the parameters may stand anywhere inside the element. So the content is walked
//! twice: here for the `Param`s alone, and then as usual.

use cookxml::{BoxError, Element};

use crate::RuleEvent;
use crate::engine::Engine;
use crate::matching::{Firing, Plan};
use crate::registration::Role;

/// Keeps the place in the stack of an object that does not exist yet. Messages show its name.
struct NotYetConstructed;

impl<'a> Engine<'a> {
    /// `at` is the place in the plan of the rule that constructs.
    pub(crate) fn gather_parameters(&mut self, plan: &Plan, at: usize) -> Result<(), BoxError> {
        let (element, rule, height) = (self.cx.element, self.cx.rule, self.cx.state.objects.len());
        self.cx.state.objects.push(NotYetConstructed);
        self.gather(&element, plan, at + 1)?;
        self.cx.state.objects.entries.truncate(height);
        self.cx.state.planner.rewind(element);
        self.cx.rule = rule;
        Ok(())
    }

    fn gather(&mut self, element: &Element<'a>, plan: &Plan, from: usize) -> Result<(), BoxError> {
        let (height, mut has_content) = (self.cx.state.objects.len(), true);
        for firing in &plan.firings[from..] {
            match self.role(firing) {
                role if role.gathers() => {
                    has_content = false;
                    break;
                }
                Role::Param(_) => self.fill(firing)?,
                role @ (Role::Create(_) | Role::Plugin) => {
                    has_content &= matches!(role, Role::Create(create) if !create.takes_content());
                    self.cx.state.objects.push(NotYetConstructed);
                }
                _ => {}
            }
        }
        // The element's other rules have yet to begin, and must find these as they are.
        let requests = std::mem::take(&mut self.cx.requests);
        for child in element.children().filter(|_| has_content && !requests.skips_content) {
            let own = self.cx.state.planner.for_child(plan, &child);
            if self.makes_parameter(&own) {
                self.visit(&child, &own, None)?;
                self.visited.insert(child.node().id());
            } else {
                self.cx.element = child;
                self.cx.requests.clear();
                self.gather(&child, &own, 0)?;
            }
        }
        (self.cx.element, self.cx.requests) = (*element, requests);
        self.cx.state.objects.entries.truncate(height);
        Ok(())
    }

    fn role(&self, firing: &Firing) -> &Role {
        &self.cx.state.planner.registration(firing.id).role
    }

    fn fill(&mut self, param: &Firing) -> Result<(), BoxError> {
        self.fire(param, RuleEvent::Begin, |rule, cx| rule.begin(cx))?;
        self.body(self.cx.element.text(), std::slice::from_ref(param), None)?;
        self.fire(param, RuleEvent::End, |rule, cx| rule.end(cx))
    }

    /// Whether an element's own object is a parameter, so that all its rules must fire now.
    fn makes_parameter(&self, plan: &Plan) -> bool {
        let mut roles = plan.firings.iter().map(|firing| self.role(firing));
        roles.any(|role| matches!(role, Role::Create(_) | Role::Plugin))
            && roles.any(|role| matches!(role, Role::Param(param) if param.takes_top()))
    }
}
