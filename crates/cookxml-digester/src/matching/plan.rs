//! Turns a matcher's answers into lists of rules to fire, and remembers them for the rest of a load.

use std::rc::Rc;
use std::sync::Arc;

use cookxml::Element;
use cookxml::roxmltree::NodeId;
use foldhash::HashMap;

use super::siblings::OpenParents;
use super::{Part, Step, Test, is_foreign};
use crate::registration::{Group, Registration, Role};
use crate::rule::Events;
use crate::{Rule, RuleSet};

/// Past so many entries in a table, a document is too varied for more to pay.
const MOST_REMEMBERED: usize = 4096;
const LONGEST_REMEMBERED: usize = 1024;

/// Whether a table of so many names takes this element's too.
pub(super) fn has_room(names: usize, element: Element<'_>) -> bool {
    names < MOST_REMEMBERED && element.name().len() <= LONGEST_REMEMBERED
}

/// One registration among those of a load.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct RuleId {
    /// 0 is the set that loads, and the rest are mounted.
    pub(crate) set: u32,
    pub(crate) index: u32,
}

#[derive(Clone)]
pub(crate) struct Firing {
    pub(crate) rule: Arc<dyn Rule>,
    pub(crate) events: Events,
    pub(crate) id: RuleId,
}

/// What happens at an element, and how matching goes on inside it.
pub(crate) struct Plan {
    pub(crate) firings: Vec<Firing>,
    /// The events that any of them wants.
    pub(crate) events: Events,
    id: usize,
    set: u32,
    kept: Rc<[usize]>,
}

impl Plan {
    /// This plan with other rules to fire.
    pub(crate) fn with_firings(&self, firings: Vec<Firing>) -> Plan {
        Plan { events: wanted(&firings), firings, id: self.id, set: self.set, kept: self.kept.clone() }
    }
}

fn wanted(firings: &[Firing]) -> Events {
    firings.iter().fold(Events::default(), |events, firing| events.and(firing.events))
}

pub(crate) struct Planner {
    /// The element where paths start.
    pub(crate) root: NodeId,
    pub(crate) sets: Vec<RuleSet>,
    mounted: HashMap<usize, u32>,
    /// By a parent's plan and a child's name, where nothing else decided.
    by_name: Vec<HashMap<Box<str>, Rc<Plan>>>,
    names: usize,
    /// By the rule set and all that its matcher said.
    by_answer: HashMap<Vec<usize>, Rc<Plan>>,
    pub(crate) parents: OpenParents,
    made: usize,
    kept: Vec<usize>,
    fired: Vec<usize>,
    answer: Vec<usize>,
}

impl Planner {
    pub(crate) fn new(rules: &RuleSet) -> Planner {
        let (mounted, by_name, names, by_answer, parents, made, kept, fired, answer) = Default::default();
        let (root, sets) = (NodeId::new(0), vec![rules.clone()]);
        Planner { root, sets, mounted, by_name, names, by_answer, parents, made, kept, fired, answer }
    }

    #[inline]
    pub(crate) fn rules(&self, id: RuleId) -> &RuleSet {
        &self.sets[id.set as usize]
    }

    #[inline]
    pub(crate) fn registration(&self, id: RuleId) -> &Registration {
        &self.rules(id).0.registrations[id.index as usize]
    }

    pub(crate) fn group(&self, id: RuleId) -> &Group {
        &self.rules(id).0.groups[self.registration(id).group]
    }

    /// A rule's pattern, for a message.
    pub(crate) fn text(&self, id: RuleId) -> String {
        self.group(id).text(&self.rules(id).0.patterns)
    }

    /// Whether the last step of a rule's pattern is a name, and no wildcard.
    pub(crate) fn names_element(&self, id: RuleId) -> bool {
        let last = self.group(id).pattern().and_then(|it| self.rules(id).0.patterns.parts_backwards(it).next());
        matches!(last, Some(Part::Element(Test { name: Some(_), .. })))
    }

    /// The plan for an element that `rules` take for their root.
    pub(crate) fn for_root(&mut self, rules: &RuleSet, element: &Element<'_>) -> Rc<Plan> {
        if rules.identity() == self.sets[0].identity() {
            return self.matched(0, element, None);
        }
        let set: u32 = *self.mounted.entry(rules.identity()).or_insert_with(|| {
            self.sets.push(rules.clone());
            self.sets.len() as u32 - 1
        });
        self.matched(set, element, None)
    }

    /// The plan for a child that is not foreign, if its name has settled that before.
    #[inline]
    pub(crate) fn by_name(&self, parent: &Plan, element: &Element<'_>) -> Option<Rc<Plan>> {
        self.by_name.get(parent.id)?.get(element.name()).filter(|_| !is_foreign(element.node())).cloned()
    }

    pub(crate) fn for_child(&mut self, parent: &Plan, element: &Element<'_>) -> Rc<Plan> {
        self.matched(parent.set, element, Some(parent))
    }

    /// Whether a foreign element has a sibling of its name that is not foreign.
    pub(crate) fn has_native_namesake(&mut self, element: Element<'_>) -> bool {
        let siblings = self.parents.siblings_of(element);
        siblings.gives_way_in_stream(element, true).unwrap_or_else(|| !siblings.native_namesakes(element).is_empty())
    }

    /// Lets an element's content be matched a second time.
    pub(crate) fn rewind(&mut self, element: Element<'_>) {
        self.parents.rewind(element);
    }

    fn matched(&mut self, set: u32, element: &Element<'_>, parent: Option<&Plan>) -> Rc<Plan> {
        self.kept.clear();
        self.fired.clear();
        self.answer.clear();
        let mut step = Step {
            element: *element,
            root: self.root,
            inherited: parent.map(|parent| &parent.kept[..]),
            kept: &mut self.kept,
            fired: &mut self.fired,
            pending: &mut self.answer,
            parents: &mut self.parents,
            is_foreign: parent.is_some() && is_foreign(element.node()),
            is_by_name: false,
        };
        self.sets[set as usize].0.matcher.step(&mut step);
        let is_by_name: bool = step.is_by_name;
        self.fired.sort_unstable();
        self.fired.dedup();

        self.answer.extend([set as usize, self.kept.len()].iter().chain(&self.kept).chain(&self.fired));
        let plan: Rc<Plan> = self.by_answer.get(&self.answer).cloned().unwrap_or_else(|| self.new_plan(set));
        let is_kept: bool = is_by_name && has_room(self.names, *element);
        if let Some(parent) = parent.filter(|parent| is_kept && parent.id < MOST_REMEMBERED) {
            self.by_name.resize_with(self.by_name.len().max(parent.id + 1), HashMap::default);
            self.by_name[parent.id].insert(element.name().into(), plan.clone());
            self.names += 1;
        }
        plan
    }

    /// The plan for the answer in hand.
    fn new_plan(&mut self, set: u32) -> Rc<Plan> {
        let rules = &self.sets[set as usize].0;
        let firing = |index: usize| {
            let Registration { rule, events, .. } = &rules.registrations[index];
            Firing { rule: rule.clone(), events: *events, id: RuleId { set, index: index as u32 } }
        };
        let in_group = |group: &usize| rules.groups[*group].registrations.clone().map(firing);
        let matched = self.fired.iter().filter_map(|&pattern| rules.by_pattern.get(pattern));
        let mut firings: Vec<Firing> = matched.flat_map(in_group).collect();
        if firings.is_empty() {
            firings.extend(rules.fallback.iter().flat_map(in_group));
        }
        firings.extend(rules.mandatory.iter().flat_map(in_group));
        let firings: Vec<Firing> = self.with_early_setters(firings);

        self.made += 1;
        let plan = Rc::new(Plan { events: wanted(&firings), firings, id: self.made, set, kept: self.kept[..].into() });
        if self.by_answer.len() < MOST_REMEMBERED {
            self.by_answer.insert(self.answer.clone(), plan.clone());
        }
        plan
    }

    /// An attribute that a closure takes still goes to its setter, if a later rule sets that object's properties.
    /// It goes there first, so that a closure which stands in for the setter has the last word.
    fn with_early_setters(&self, firings: Vec<Firing>) -> Vec<Firing> {
        let (mut all, mut ahead) = (Vec::new(), None);
        for firing in firings.into_iter().rev() {
            let id: RuleId = firing.id;
            all.push(firing);
            match (&self.registration(id).role, ahead) {
                (Role::SetProperties(rule), _) => ahead = Some((rule, id)),
                (Role::Create(_) | Role::Plugin, _) => ahead = None,
                (Role::Closure { attribute: Some(name), .. }, Some((rule, id))) => {
                    let rule: Arc<dyn Rule> = Arc::new(rule.only(name));
                    all.push(Firing { events: Events::wanted_by(&*rule), rule, id });
                }
                _ => {}
            }
        }
        all.reverse();
        all
    }
}
