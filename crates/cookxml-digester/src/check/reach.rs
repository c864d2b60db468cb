//! Which rules can meet in a document, judged by their patterns alone.

use std::cell::Cell;

use foldhash::HashSet;

use crate::matching::{Part, Test};
use crate::registration::Role;
use crate::rule::RuleEvent;
use crate::rule_set::Built;

/// How many steps may be compared for one rule set. Past that nothing more is known, and so nothing is warned of.
const MOST_WORK: usize = 4_000_000;

/// Stands for a pattern of which nothing is known.
const ANYWHERE: &[&Part] = &[&Part::Gap];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    /// The rule that created the object so far below the top.
    Object(usize),
    /// The innermost call or constructor.
    Call,
}

pub(super) struct Reach<'b> {
    rules: &'b Built,
    /// For each group.
    steps: Vec<Option<Vec<&'b Part>>>,
    work: Cell<usize>,
}

impl<'b> Reach<'b> {
    pub(super) fn new(rules: &'b Built) -> Reach<'b> {
        let mut reach = Reach { rules, steps: Vec::new(), work: 0.into() };
        for group in &rules.groups {
            let pattern = group.pattern().filter(|_| !rules.has_own_matcher);
            let parts = pattern
                .and_then(|it| rules.patterns.parts_backwards(it).map(|it| reach.spend(8).and(Some(it))).collect());
            reach.steps.push(parts.map(|parts: Vec<&Part>| parts.into_iter().rev().collect()));
        }
        reach
    }

    fn spend(&self, work: usize) -> Option<()> {
        self.work.set(self.work.get().saturating_add(work));
        (self.work.get() <= MOST_WORK).then_some(())
    }

    fn steps_of(&self, rule: usize) -> Option<&[&'b Part]> {
        self.steps[self.rules.registrations[rule].group].as_deref()
    }

    /// The rules of which one has opened what `rule` finds when it fires. None if that may come from elsewhere.
    pub(super) fn find(&self, rule: usize, sought: Sought) -> Option<Vec<usize>> {
        let own: &[&Part] = self.steps_of(rule)?;
        let (mut found, mut depth) = (Vec::new(), if let Sought::Object(depth) = sought { depth } else { 0 });
        for path in (1..=own.len()).rev().map(|end| &own[..end]) {
            let is_own_element: bool = path.len() == own.len();
            if !is_own_element && own[path.len() - 1..=path.len()].contains(&&Part::Gap) {
                return None;
            }
            let (inner, mut is_sure) = (found.len(), false);
            for (other, registration) in self.rules.registrations.iter().enumerate() {
                self.spend(1)?;
                let is_later: bool = is_own_element && other >= rule;
                let is_relevant: bool = match (&registration.role, sought) {
                    (Role::Custom, Sought::Object(_)) => registration.events.has(RuleEvent::Begin),
                    (role, Sought::Object(_)) => matches!(role, Role::Create(_) | Role::Plugin),
                    (role, Sought::Call) => role.gathers() && !is_later,
                };
                if !is_relevant || !self.overlap(self.steps_of(other).unwrap_or(ANYWHERE), path)? {
                    continue;
                }
                if !is_later && self.always_fires(other, path)? {
                    is_sure = true;
                    found.truncate(if depth == 0 { inner } else { found.len() });
                }
                found.push(other);
            }
            if is_sure && depth == 0 {
                return Some(found);
            } else if is_sure {
                let only: usize = found.pop().filter(|_| found.is_empty())?;
                depth -= matches!(self.rules.registrations[only].role, Role::Create(_)).then_some(1)?;
            }
        }
        None
    }

    /// Whether a rule fires at every element that `path` matches.
    fn always_fires(&self, rule: usize, path: &[&Part]) -> Option<bool> {
        let steps: &[&Part] = self.steps_of(rule).unwrap_or_default();
        if steps == path || !covers(steps, path) {
            return Some(steps == path);
        }
        // A pattern that is `path` itself would be the better match.
        self.spend(self.steps.len())?;
        Some(!self.steps.iter().flatten().any(|it| it == path))
    }

    /// The rules that have the same pattern as `rule`, itself among them.
    pub(super) fn beside(&self, rule: usize) -> Vec<usize> {
        self.rules_where(rule, |own, other| own == other)
    }

    /// The rules that would fire wherever `rule` does, if its pattern were not the better match.
    pub(super) fn hidden_by(&self, rule: usize) -> Vec<usize> {
        let patterns = &self.rules.patterns;
        let pattern = |rule: usize| self.rules.groups[self.rules.registrations[rule].group].pattern();
        let rank = |rule: usize| pattern(rule).and_then(|it| patterns.rank(it));
        let mut wider: Vec<usize> = self.rules_where(rule, |own, other| covers(other, own));
        wider.retain(|&it| pattern(it).is_some_and(|it| !patterns.always_fires(it)) && rank(it) < rank(rule));
        wider
    }

    fn rules_where(&self, rule: usize, relation: impl Fn(&[&Part], &[&Part]) -> bool) -> Vec<usize> {
        let all = 0..self.rules.registrations.len();
        let Some(own) = self.steps_of(rule).filter(|own| self.spend(own.len().saturating_mul(all.len())).is_some())
        else {
            return Vec::new();
        };
        all.filter(|&other| self.steps_of(other).is_some_and(|other| relation(own, other))).collect()
    }

    /// The calls and constructors whose parameters a rule that `is_it` may fill. None if that is not known.
    ///
    /// `*/a/b` could fire inside any call. If there is one at `a`, it is taken to be meant for that.
    pub(super) fn fed_by(&self, is_it: impl Fn(&Role) -> bool) -> Option<HashSet<usize>> {
        let having = |is_it: &dyn Fn(&Role) -> bool| {
            let rules = self.rules.registrations.iter().enumerate().filter(|(_, it)| is_it(&it.role));
            Vec::from_iter(rules.map(|(rule, _)| (rule, self.steps_of(rule).unwrap_or(ANYWHERE))))
        };
        let (calls, mut fed) = (having(&Role::gathers), HashSet::default());
        for (_, own) in having(&is_it) {
            let (mut named, mut possible): (Vec<usize>, Vec<usize>) = Default::default();
            for (path, &(call, steps)) in (1..=own.len()).flat_map(|end| calls.iter().map(move |it| (&own[..end], it)))
            {
                self.spend(1)?;
                let is_named =
                    |steps: &[&Part]| matches!(steps.last(), Some(Part::Element(Test { name: Some(_), .. })));
                match self.overlap(steps, path)? {
                    true if is_named(steps) && is_named(path) => named.push(call),
                    true if path.last() == Some(&&Part::Gap) && path.len() < own.len() => possible.push(call),
                    true => _ = fed.insert(call),
                    false => {}
                }
            }
            fed.extend(if named.is_empty() { possible } else { named });
        }
        Some(fed)
    }

    /// Whether some path matches both. Namespaces and predicates are taken to agree.
    fn overlap(&self, a: &[&Part], b: &[&Part]) -> Option<bool> {
        let agree = |a: &Part, b: &Part| match (a, b) {
            (Part::Element(Test { name: Some(a), .. }), Part::Element(Test { name: Some(b), .. })) => a == b,
            _ => true,
        };
        if a.last().zip(b.last()).is_some_and(|(a, b)| !agree(a, b)) {
            return Some(false);
        }
        self.spend(a.len().saturating_mul(b.len()))?;
        // For each start of `b`, whether it shares a path with the start of `a` that has been read.
        let mut row: Vec<bool> = (0..=b.len()).map(|end| b[..end].iter().all(|it| **it == Part::Gap)).collect();
        for &step in a {
            let mut diagonal: bool = row[0];
            row[0] &= *step == Part::Gap;
            for (at, &other) in b.iter().enumerate() {
                let has_gap: bool = *step == Part::Gap || *other == Part::Gap;
                let shares: bool = if has_gap { row[at] || row[at + 1] } else { diagonal && agree(step, other) };
                diagonal = std::mem::replace(&mut row[at + 1], shares);
            }
        }
        Some(row[b.len()])
    }
}

/// Whether one pattern plainly matches all that another does.
fn covers(wide: &[&Part], narrow: &[&Part]) -> bool {
    let takes_all = |(wide, narrow): (&&Part, &&Part)| match (wide, narrow) {
        (Part::Element(Test { name, qualifier: None, predicates }), Part::Element(narrow)) if predicates.is_empty() => {
            name.is_none() || *name == narrow.name
        }
        _ => wide == narrow,
    };
    let (tail, is_long_enough) = match wide {
        [Part::Gap, tail @ ..] => (tail, (1..=narrow.len()).contains(&tail.len())),
        _ => (wide, wide.len() == narrow.len()),
    };
    is_long_enough && tail.iter().rev().zip(narrow.iter().rev()).all(takes_all)
}
