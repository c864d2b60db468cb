//! Turns a matcher's answers into lists of rules to fire, and remembers them for the rest of a load.

use std::rc::Rc;

use cookxml::Element;
use cookxml::roxmltree::NodeId;
use foldhash::HashMap;

use crate::rule::Events;
use crate::rule_set::Registration;
use crate::{RuleSet, Step};

/// Past so many entries in a table, a document is too varied for more to pay.
const MOST_REMEMBERED: usize = 4096;

/// A rule that fires, and the set in which it looks its names up.
#[derive(Clone)]
pub(crate) struct Firing {
    pub(crate) registration: Registration,
    pub(crate) rules: RuleSet,
}

/// What happens at an element, and how matching goes on inside it.
pub(crate) struct Plan {
    pub(crate) firings: Vec<Firing>,
    /// The events that any of them wants.
    pub(crate) events: Events,
    id: usize,
    rules: RuleSet,
    kept: Vec<usize>,
}

impl Plan {
    /// This plan with other rules to fire.
    pub(crate) fn with_firings(&self, firings: Vec<Firing>) -> Plan {
        Plan { events: wanted(&firings), firings, id: self.id, rules: self.rules.clone(), kept: self.kept.clone() }
    }
}

fn wanted(firings: &[Firing]) -> Events {
    firings.iter().fold(Events::default(), |events, firing| events.and(firing.registration.events))
}

pub(crate) struct Planner<'a> {
    root: NodeId,
    /// By a parent's plan and a child's name, where nothing else decided.
    by_name: HashMap<(usize, &'a str), Rc<Plan>>,
    /// By the rule set and all that its matcher said.
    by_answer: HashMap<Vec<usize>, Rc<Plan>>,
    made: usize,
    kept: Vec<usize>,
    fired: Vec<usize>,
    answer: Vec<usize>,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(root: NodeId) -> Planner<'a> {
        let (by_name, by_answer, kept, fired, answer) = Default::default();
        Planner { root, by_name, by_answer, made: 0, kept, fired, answer }
    }

    /// The plan for an element that `rules` take for their root.
    pub(crate) fn for_root(&mut self, rules: &RuleSet, element: &Element<'a>) -> Rc<Plan> {
        self.matched(rules, element, None)
    }

    #[inline]
    pub(crate) fn for_child(&mut self, parent: &Plan, element: &Element<'a>) -> Rc<Plan> {
        match self.by_name.get(&(parent.id, element.name())) {
            Some(plan) => plan.clone(),
            None => self.matched(&parent.rules, element, Some(parent)),
        }
    }

    #[inline(never)]
    fn matched(&mut self, rules: &RuleSet, element: &Element<'a>, parent: Option<&Plan>) -> Rc<Plan> {
        self.kept.clear();
        self.fired.clear();
        let mut step: Step<'_> = Step {
            element: *element,
            root: self.root,
            inherited: parent.map(|parent| &parent.kept[..]),
            kept: &mut self.kept,
            fired: &mut self.fired,
            is_by_name: false,
        };
        rules.0.matcher.step(&mut step);
        let is_by_name: bool = step.is_by_name;
        self.fired.sort_unstable();
        self.fired.dedup();

        self.answer.clear();
        self.answer.extend([rules.identity(), self.kept.len()].iter().chain(&self.kept).chain(&self.fired));
        let plan: Rc<Plan> = self.by_answer.get(&self.answer).cloned().unwrap_or_else(|| self.new_plan(rules));
        if let Some(parent) = parent.filter(|_| is_by_name && self.by_name.len() < MOST_REMEMBERED) {
            self.by_name.insert((parent.id, element.name()), plan.clone());
        }
        plan
    }

    /// The plan for the answer in hand.
    fn new_plan(&mut self, rules: &RuleSet) -> Rc<Plan> {
        let firing = |registration: &Registration| Firing { registration: registration.clone(), rules: rules.clone() };
        let in_group = |group: &usize| rules.0.groups[*group].registrations.iter().map(firing);
        let matched = self.fired.iter().filter_map(|&pattern| rules.0.by_pattern.get(pattern));
        let mut firings: Vec<Firing> = matched.flat_map(in_group).collect();
        if firings.is_empty() {
            firings.extend(rules.0.fallback.iter().flat_map(in_group));
        }
        firings.extend(rules.0.mandatory.iter().flat_map(in_group));

        self.made += 1;
        let (events, kept): (Events, Vec<usize>) = (wanted(&firings), self.kept.clone());
        let plan: Rc<Plan> = Rc::new(Plan { firings, events, id: self.made, rules: rules.clone(), kept });
        if self.by_answer.len() < MOST_REMEMBERED {
            self.by_answer.insert(self.answer.clone(), plan.clone());
        }
        plan
    }
}
