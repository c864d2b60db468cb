//! Matches children against content models, with a deterministic automaton that is built only as far as it is used.
//!
//! A state is a set of the graph's nodes. Making one costs the size of its model, and a step that has been taken
//! before costs one search. A model can have exponentially many states, so they are forgotten when there are too
//! many, and the work of making them is limited.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::model::{END, Models, Node};
use crate::report::{Diagnostic, DiagnosticKind};

/// How many nodes may be visited: so many in any document, and so many more for each child.
const WORK: usize = 1 << 24;
const WORK_PER_CHILD: usize = 256;

/// How many nodes the remembered states may hold.
const MOST_REMEMBERED: usize = 1 << 18;

/// A child that may come next.
struct Exit {
    ty: usize,
    /// The nodes after it, in the state's `targets`.
    targets: Range<usize>,
    /// Its place in the model.
    order: usize,
    state: Option<usize>,
}

struct State {
    nodes: Rc<[usize]>,
    may_end: bool,
    /// By their types.
    exits: Vec<Exit>,
    targets: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Automaton {
    states: Vec<State>,
    by_nodes: HashMap<Rc<[usize]>, usize>,
    /// For each node of the graph, the last search that came to it, and the state that is that node alone.
    visits: Vec<usize>,
    starts: Vec<Option<usize>>,
    searches: usize,
    remembered: usize,
    work: usize,
    children: usize,
}

impl Automaton {
    pub(super) fn new(models: &Models) -> Automaton {
        Automaton { visits: vec![0; models.0.len()], starts: vec![None; models.0.len()], ..Automaton::default() }
    }

    #[inline]
    pub(super) fn start(&mut self, models: &Models, node: usize) -> Result<usize, Diagnostic> {
        match self.starts[node] {
            Some(state) => Ok(state),
            None => self.state(models, vec![node]).inspect(|&state| self.starts[node] = Some(state)),
        }
    }

    pub(super) fn may_end(&self, state: usize) -> bool {
        self.states[state].may_end
    }

    /// The types of the children that may come next, in the model's order.
    pub(super) fn expected(&self, state: usize) -> Vec<usize> {
        let mut exits: Vec<&Exit> = self.states[state].exits.iter().collect();
        exits.sort_unstable_by_key(|exit| exit.order);
        exits.into_iter().map(|exit| exit.ty).collect()
    }

    /// The state after a child, if it may come next.
    #[inline]
    pub(super) fn step(&mut self, models: &Models, from: usize, ty: usize) -> Result<Option<usize>, Diagnostic> {
        self.children += 1;
        let State { exits, targets, .. } = &self.states[from];
        let Ok(exit) = exits.binary_search_by_key(&ty, |exit| exit.ty) else { return Ok(None) };
        if exits[exit].state.is_none() {
            let state: usize = self.state(models, targets[exits[exit].targets.clone()].to_vec())?;
            self.states[from].exits[exit].state = Some(state);
        }
        Ok(self.states[from].exits[exit].state)
    }

    /// The state after a child wherever the model that starts at `node` has it, to go on after one that is out of place.
    pub(super) fn resume(&mut self, models: &Models, node: usize, ty: usize) -> Result<Option<usize>, Diagnostic> {
        let children: Vec<(usize, usize)> = self.search(models, &[node], true)?.0;
        let after: Vec<usize> = children.into_iter().filter(|(child, _)| *child == ty).map(|(_, next)| next).collect();
        if after.is_empty() { Ok(None) } else { self.state(models, after).map(Some) }
    }

    /// If too many states are remembered, forgets all but the `open` ones, which get new numbers.
    #[inline]
    pub(super) fn tidy<'s>(
        &mut self,
        models: &Models,
        open: impl Iterator<Item = &'s mut usize>,
    ) -> Result<(), Diagnostic> {
        if self.remembered <= MOST_REMEMBERED + 4 * models.0.len() {
            return Ok(());
        }
        let old: Vec<State> = std::mem::take(&mut self.states);
        self.by_nodes.clear();
        self.starts.fill(None);
        self.remembered = 0;
        for state in open {
            *state = self.state(models, old[*state].nodes.to_vec())?;
        }
        Ok(())
    }

    #[inline(never)]
    fn state(&mut self, models: &Models, mut nodes: Vec<usize>) -> Result<usize, Diagnostic> {
        self.spend(nodes.len())?;
        nodes.sort_unstable();
        nodes.dedup();
        if let Some(&known) = self.by_nodes.get(&nodes[..]) {
            return Ok(known);
        }
        let (children, may_end) = self.search(models, &nodes, false)?;
        let mut children: Vec<(usize, (usize, usize))> = children.into_iter().enumerate().collect();
        children.sort_by_key(|(_, (ty, _))| *ty);
        let mut state = State { nodes: nodes.into(), may_end, exits: Vec::new(), targets: Vec::new() };
        for run in children.chunk_by(|(_, (a, _)), (_, (b, _))| a == b) {
            let (start, (order, (ty, _))) = (state.targets.len(), run[0]);
            state.targets.extend(run.iter().map(|(_, (_, next))| next));
            state.exits.push(Exit { ty, targets: start..state.targets.len(), order, state: None });
        }
        self.remembered += 8 + state.nodes.len() + state.targets.len();
        self.by_nodes.insert(state.nodes.clone(), self.states.len());
        self.states.push(state);
        Ok(self.states.len() - 1)
    }

    /// The children that the nodes lead to, each with the node after it, and whether they lead to the end.
    fn search(
        &mut self,
        models: &Models,
        from: &[usize],
        goes_past: bool,
    ) -> Result<(Vec<(usize, usize)>, bool), Diagnostic> {
        self.searches += 1;
        let (mut pending, mut children, mut visited) = (from.to_vec(), Vec::new(), 0);
        while let Some(node) = pending.pop() {
            visited += 1;
            match &models.0[node] {
                _ if std::mem::replace(&mut self.visits[node], self.searches) == self.searches => {}
                Node::Fork(next) => pending.extend(next.iter().rev()),
                Node::Child(ty, next) => {
                    children.push((*ty, *next));
                    pending.extend(goes_past.then_some(next));
                }
            }
        }
        self.spend(visited)?;
        Ok((children, self.visits[END] == self.searches))
    }

    fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        self.work += work;
        if self.work <= WORK + self.children.saturating_mul(WORK_PER_CHILD) {
            return Ok(());
        }
        let message =
            format!("matching the content models takes more than the limit of {WORK_PER_CHILD} steps for each element");
        Err(Diagnostic::new(DiagnosticKind::Limit, message).with_help("make the models smaller, or less ambiguous"))
    }
}
