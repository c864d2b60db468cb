//! The stock matcher: all patterns in one tree, walked as an automaton.
//!
//! A step is a run of edges: its name, its namespace, each predicate, and one that ends it. Each edge is found by one
//! look-up, so patterns that an element does not begin to match cost nothing.

use std::sync::Arc;

use cookxml::roxmltree::Node;
use foldhash::HashMap;

use super::patterns::Rank;
use super::siblings::is_foreign;
use super::syntax::Predicate;
use super::{Matcher, Part, Pattern, Patterns, Step, Test};
use crate::spelling::{Qualifier, prefix_of};

/// Stands for a name, URI or value that some pattern has.
type Symbol = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Any,
    /// Any, but a foreign element gives way to a native namesake.
    NativeFirst,
    /// None, the root's, or that of a parent which the step before has taken.
    Native,
    Uri(Symbol),
    Prefix(Symbol),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    /// None for `?`.
    Name(Option<Symbol>),
    Space(Space),
    Attribute(Space, Symbol),
    Value(Symbol),
    Position(usize),
    EndOfStep,
}

struct End {
    pattern: usize,
    rank: Option<Rank>,
    always_fires: bool,
}

#[derive(Default)]
struct State {
    /// The state after a `*`, which is entered together with this one.
    gap: Option<usize>,
    /// Whether it follows a `*`, and so survives any element.
    is_gap: bool,
    /// Which of the edges that need more than a name leave it.
    tests_namespace: bool,
    tests_attributes: bool,
    tests_position: bool,
    ends: Vec<End>,
}

pub(crate) struct Trie {
    states: Vec<State>,
    edges: HashMap<(usize, Edge), usize>,
    symbols: HashMap<String, Symbol>,
}

/// # Building
impl Trie {
    /// Leaves out the patterns that have a mistake.
    pub(crate) fn new<'p>(all: &Patterns, patterns: impl Iterator<Item = &'p Pattern>) -> Trie {
        let mut trie = Trie { states: vec![State::default()], edges: HashMap::default(), symbols: HashMap::default() };
        // For each segment, the states before and after its last part.
        let mut reached: Vec<(usize, usize)> = Vec::new();
        for segment in &all.segments {
            let start: (usize, usize) = segment.outer.map_or((0, 0), |outer| reached[outer]);
            let follow = |(_, state), part| (state, trie.add_part(state, part, None, segment.options.skips_foreign));
            reached.push(segment.parts().fold(start, follow));
        }
        let mut restricted: HashMap<(usize, *const str), usize> = HashMap::default();
        for (index, pattern) in patterns.enumerate().filter(|(_, pattern)| all.mistake(pattern).is_none()) {
            let (segment, (before, after)) = (&all.segments[pattern.segment], reached[pattern.segment]);
            let (skips_foreign, whole) = (segment.options.skips_foreign, segment.whole);
            let takes_ancestor = if whole.starts_with_gap { segment.options.is_extended } else { whole.is_additive };
            let any = Part::Element(Test::default());
            let end: usize = match (all.parts_backwards(pattern).next(), &pattern.namespace) {
                (Some(Part::Gap), None) if takes_ancestor => after,
                (Some(last @ Part::Element(_)), Some(uri)) => *restricted
                    .entry((after, Arc::as_ptr(uri)))
                    .or_insert_with(|| trie.add_part(before, last, Some(uri), skips_foreign)),
                (Some(Part::Element(_)), None) => after,
                // A last `*` needs one element at least.
                (_, uri) => trie.add_part(after, &any, uri.as_deref(), skips_foreign),
            };
            let (rank, always_fires) = (all.rank(pattern), all.always_fires(pattern));
            trie.states[end].ends.push(End { pattern: index, rank, always_fires });
        }
        trie
    }

    /// The state after `part`, which is added if it is new. `uri` is for a step that has no namespace.
    fn add_part(&mut self, from: usize, part: &Part, uri: Option<&str>, skips_foreign: bool) -> usize {
        let Part::Element(test) = part else { return self.add_gap(from) };
        let qualifier = test.qualifier.as_ref().map(|it| it.map(String::as_str)).or(uri.map(Qualifier::Uri));
        let space: Space = match qualifier {
            Some(qualifier) => self.add_space(qualifier),
            None if skips_foreign => Space::Native,
            None if test.name.is_some() => Space::NativeFirst,
            None => Space::Any,
        };
        let mut edges = vec![Edge::Name(test.name.as_deref().map(|name| self.add_symbol(name))), Edge::Space(space)];
        for predicate in &test.predicates {
            match predicate {
                Predicate::Position(position) => edges.push(Edge::Position(*position)),
                Predicate::Attribute { qualifier, name, value } => {
                    let qualifier = qualifier.as_ref().map_or(Qualifier::Uri(""), |it| it.map(String::as_str));
                    edges.push(Edge::Attribute(self.add_space(qualifier), self.add_symbol(name)));
                    edges.extend(value.as_deref().map(|value| Edge::Value(self.add_symbol(value))));
                }
            }
        }
        edges.into_iter().chain([Edge::EndOfStep]).fold(from, |state, edge| self.add_edge(state, edge))
    }

    fn add_gap(&mut self, from: usize) -> usize {
        if self.states[from].gap.is_none() && !self.states[from].is_gap {
            self.states[from].gap = Some(self.states.len());
            self.states.push(State { is_gap: true, ..State::default() });
        }
        self.states[from].gap.unwrap_or(from)
    }

    fn add_edge(&mut self, from: usize, edge: Edge) -> usize {
        let state: &mut State = &mut self.states[from];
        state.tests_namespace |= matches!(edge, Edge::Space(Space::Native | Space::Uri(_) | Space::Prefix(_)));
        state.tests_attributes |= matches!(edge, Edge::Attribute(..));
        state.tests_position |= matches!(edge, Edge::Position(_));
        *self.edges.entry((from, edge)).or_insert_with(|| {
            self.states.push(State::default());
            self.states.len() - 1
        })
    }

    fn add_space(&mut self, qualifier: Qualifier<&str>) -> Space {
        match qualifier {
            Qualifier::Uri(uri) => Space::Uri(self.add_symbol(uri)),
            Qualifier::Prefix(prefix) => Space::Prefix(self.add_symbol(prefix)),
        }
    }

    fn add_symbol(&mut self, text: &str) -> Symbol {
        let new: Symbol = self.symbols.len();
        self.symbol(text).unwrap_or_else(|| *self.symbols.entry(text.to_owned()).or_insert(new))
    }
}

/// # Matching
impl Trie {
    fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    fn follow(&self, from: usize, edge: Edge) -> Option<usize> {
        self.edges.get(&(from, edge)).copied()
    }

    /// The qualifiers that name something which is in `namespace` and is written so.
    fn spaces(&self, namespace: Option<&str>, written: &str) -> impl Iterator<Item = Space> + use<> {
        let by_uri = self.symbol(namespace.unwrap_or("")).map(Space::Uri);
        by_uri.into_iter().chain(self.symbol(prefix_of(written)).map(Space::Prefix))
    }

    fn enter(&self, state: usize, step: &mut Step<'_>) {
        step.kept.extend([Some(state), self.states[state].gap].into_iter().flatten());
    }

    fn advance(&self, from: usize, name: Option<Symbol>, step: &mut Step<'_>) {
        if self.states[from].is_gap {
            step.keep(from);
        }
        let element = step.element();
        for named in name.map(Some).into_iter().chain([None]).filter_map(|name| self.follow(from, Edge::Name(name))) {
            let take = |space: Space, step: &mut Step<'_>| {
                if let Some(start) = self.follow(named, Edge::Space(space)) {
                    self.finish_step(start, space == Space::NativeFirst && step.is_foreign, step);
                }
            };
            take(Space::Any, step);
            take(Space::NativeFirst, step);
            if self.states[named].tests_namespace {
                step.is_by_name = false;
                self.spaces(element.namespace(), element.written_name()).for_each(|space| take(space, step));
                if is_native(step, !self.states[from].is_gap) {
                    take(Space::Native, step);
                }
            }
        }
    }

    /// Follows the predicates from `start`, and enters each step that the element passes whole.
    fn finish_step(&self, start: usize, may_give_way: bool, step: &mut Step<'_>) {
        let element = step.element();
        if may_give_way {
            self.survey(start, step);
        }
        step.pending.push(start);
        while let Some(at) = step.pending.pop() {
            let state: &State = &self.states[at];
            step.is_by_name &= !state.tests_attributes && !state.tests_position;
            self.follow_attributes(at, element.node(), step.pending);
            if may_give_way && step.parents.siblings_of(element).claimed.contains(&at) {
                continue;
            }
            if state.tests_position {
                let position: usize = if step.is_root() { 1 } else { count(at, step) };
                step.pending.extend(self.follow(at, Edge::Position(position)));
            }
            if let Some(next) = self.follow(at, Edge::EndOfStep) {
                self.enter(next, step);
            }
        }
    }

    fn follow_attributes(&self, from: usize, node: Node<'_, '_>, reached: &mut Vec<usize>) {
        for attribute in node.attributes().take_while(|_| self.states[from].tests_attributes) {
            let Some(name) = self.symbol(attribute.name()) else { continue };
            let spaces = self.spaces(attribute.namespace(), &node.document().input_text()[attribute.range_qname()]);
            for present in spaces.filter_map(|space| self.follow(from, Edge::Attribute(space, name))) {
                reached.push(present);
                reached.extend(self.symbol(attribute.value()).and_then(|it| self.follow(present, Edge::Value(it))));
            }
        }
    }

    /// Notes how far the element's native namesakes get from `start`. There, the element gives way to them.
    fn survey(&self, start: usize, step: &mut Step<'_>) {
        let element = step.element();
        let siblings = step.parents.siblings_of(element);
        let ends_here: bool = self.states[start].tests_position || self.follow(start, Edge::EndOfStep).is_some();
        if let Some(gives_way) = siblings.gives_way_in_stream(element, ends_here) {
            // The namesake's attributes are gone, so only the step without predicates is known to be its.
            _ = if gives_way { siblings.claimed.insert(start) } else { siblings.claimed.remove(&start) };
            return;
        }
        if !siblings.surveyed.insert(start) {
            return;
        }
        let namesakes = siblings.native_namesakes(element).to_vec();
        for node in namesakes.into_iter().filter_map(|id| element.node().document().get_node(id)) {
            step.pending.push(start);
            while let Some(at) = step.pending.pop() {
                siblings.claimed.insert(at);
                self.follow_attributes(at, node, step.pending);
            }
        }
    }
}

fn count(at: usize, step: &mut Step<'_>) -> usize {
    let count: &mut usize = step.parents.siblings_of(step.element).counts.entry(at).or_default();
    *count += 1;
    *count
}

fn is_native(step: &Step<'_>, has_taken_parent: bool) -> bool {
    let node: Node<'_, '_> = step.element.node();
    let of_root = || node.document().get_node(step.root).and_then(|root| root.tag_name().namespace());
    step.is_root()
        || step.element.namespace().is_none_or(|uri| Some(uri) == of_root())
        || (has_taken_parent && !is_foreign(node))
}

impl Matcher for Trie {
    fn step(&self, step: &mut Step<'_>) {
        step.is_by_name = !step.is_foreign;
        let name: Option<Symbol> = self.symbol(step.element().name());
        if step.is_root() {
            [Some(0), self.states[0].gap].into_iter().flatten().for_each(|state| self.advance(state, name, step));
        }
        for &state in step.inherited() {
            self.advance(state, name, step);
        }
        step.kept.sort_unstable();
        step.kept.dedup();
        let ends = step.kept.iter().flat_map(|&state| &self.states[state].ends);
        let best: Option<Rank> = ends.clone().filter_map(|end| end.rank).max();
        step.fired.extend(ends.filter(|end| end.always_fires || end.rank == best).map(|end| end.pattern));
    }
}
