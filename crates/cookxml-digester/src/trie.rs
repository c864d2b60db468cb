//! The stock matcher: all patterns in one tree of steps, walked as an automaton.
//!
//! An element's states follow from its parent's by one look-up of its name in each, so patterns
//! that the path does not begin to match cost nothing.

use cookxml::Element;
use foldhash::HashMap;

use crate::pattern::{Part, Pattern, Rank, Test};
use crate::{Matcher, Step};

#[derive(Default)]
struct State {
    named: HashMap<String, Vec<(Test, usize)>>,
    any: Vec<(Test, usize)>,
    /// The state after a `*`, which is entered together with this one.
    gap: Option<usize>,
    /// Whether it follows a `*`, and so survives any element.
    is_gap: bool,
    /// The patterns that end here. One without a rank always fires.
    ends: Vec<(usize, Option<Rank>)>,
}

pub(crate) struct Trie {
    states: Vec<State>,
}

impl Trie {
    pub(crate) fn new(patterns: impl Iterator<Item = Pattern>, fires_all: bool) -> Trie {
        let mut trie: Trie = Trie { states: vec![State::default()] };
        for (index, pattern) in patterns.enumerate() {
            let end: usize = pattern.steps().fold(0, |state, part| trie.follow(state, part));
            trie.states[end].ends.push((index, (!fires_all && !pattern.is_additive).then(|| pattern.rank())));
        }
        trie
    }

    /// The state after `part`, which is added if it is new.
    fn follow(&mut self, from: usize, part: Part) -> usize {
        let (new, is_gap): (usize, bool) = (self.states.len(), part == Part::Gap);
        let state: &mut State = &mut self.states[from];
        let next: usize = match part {
            Part::Gap if state.is_gap => from,
            Part::Gap => *state.gap.get_or_insert(new),
            Part::Element(name, test) => {
                let edges: &mut Vec<(Test, usize)> =
                    name.map_or(&mut state.any, |name| state.named.entry(name).or_default());
                edges.iter().find(|(known, _)| *known == test).map(|(_, next)| *next).unwrap_or_else(|| {
                    edges.push((test, new));
                    new
                })
            }
        };
        if next == new {
            self.states.push(State { is_gap, ..State::default() });
        }
        next
    }

    fn enter(&self, state: usize, step: &mut Step<'_>) {
        for state in [Some(state), self.states[state].gap].into_iter().flatten() {
            if !step.kept().contains(&state) {
                step.keep(state);
            }
        }
    }

    fn advance(&self, from: usize, step: &mut Step<'_>) {
        let (state, element): (&State, Element<'_>) = (&self.states[from], step.element());
        if state.is_gap {
            self.enter(from, step);
        }
        for (test, next) in state.named.get(element.name()).into_iter().flatten().chain(&state.any) {
            step.is_by_name &= *test == Test::default();
            if passes(element, test) {
                self.enter(*next, step);
            }
        }
    }
}

fn passes(element: Element<'_>, test: &Test) -> bool {
    test.namespace.as_deref().is_none_or(|uri| element.namespace().unwrap_or("") == uri)
        && test.predicates.iter().all(|predicate| {
            element.node().attributes().any(|attribute| {
                attribute.name() == predicate.name
                    && attribute.namespace() == predicate.namespace.as_deref()
                    && predicate.value.as_deref().is_none_or(|value| attribute.value() == value)
            })
        })
}

impl Matcher for Trie {
    fn step(&self, step: &mut Step<'_>) {
        step.is_by_name = true;
        if step.is_root() {
            [Some(0), self.states[0].gap].into_iter().flatten().for_each(|state| self.advance(state, step));
        }
        for &state in step.inherited() {
            self.advance(state, step);
        }
        let best: Option<Rank> =
            step.kept().iter().flat_map(|&state| &self.states[state].ends).filter_map(|(_, rank)| *rank).max();
        for index in 0..step.kept().len() {
            for (pattern, rank) in &self.states[step.kept()[index]].ends {
                if rank.is_none() || *rank == best {
                    step.fire(*pattern);
                }
            }
        }
    }
}
