//! Which named objects contain which.
//!
//! References can put an object inside itself, or chain objects deeper than any element is nested.
//! Either would leak, or overflow the stack of whoever walks or drops the result. So each object that
//! can be referred to has a node here, with the height of what it contains.

use foldhash::HashMap;

use crate::input::{Element, Limit};
use crate::report::{Diagnostic, DiagnosticKind, Location};

#[derive(Default)]
struct Node {
    /// How many levels lie below it. No container's is less than a child's plus their distance.
    height: usize,
    /// The nearest nodes that it is inside, and how many levels above it they are.
    containers: Vec<(usize, usize)>,
    /// How many open elements are filling it.
    open: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refusal {
    Cycle,
    TooDeep,
}

impl Refusal {
    /// `definition` is where the object got its name.
    pub(super) fn explain(self, element: &Element<'_>, definition: Option<Location>) -> Diagnostic {
        match self {
            Refusal::Cycle => Diagnostic::new(DiagnosticKind::Cycle, "this would put an object inside itself")
                .with_optional_note("the object is defined here", definition),
            Refusal::TooDeep => element.limits().refusal(Limit::Depth),
        }
    }
}

/// What an object that begins now goes into.
#[derive(Clone, Copy, Default)]
pub(super) enum Container {
    /// The root, which has no node until one is needed.
    #[default]
    Root,
    /// This node, whose element is at this depth.
    Node(usize, usize),
    /// Nothing: an element around it is not added.
    None,
}

#[derive(Default)]
pub(in crate::load) struct Nesting {
    nodes: Vec<Node>,
    root: Option<usize>,
    /// The handles that the application supplied, by address: it may give one several names.
    supplied: HashMap<usize, usize>,
    container: Container,
}

impl Nesting {
    pub(super) fn add(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    pub(super) fn add_supplied(&mut self, address: Option<usize>) -> usize {
        let node = self.add();
        address.map_or(node, |address| *self.supplied.entry(address).or_insert(node))
    }

    /// Notes that the root's object is the application's own.
    pub(in crate::load) fn supply_root(&mut self, address: Option<usize>) {
        let root = self.add_supplied(address);
        (self.root, self.nodes[root].open) = (Some(root), 1);
    }

    pub(super) fn height(&self, node: usize) -> usize {
        self.nodes[node].height
    }

    pub(super) fn is_open(&self, node: usize) -> bool {
        self.nodes[node].open > 0
    }

    /// Puts `child` some levels below `container`. A refusal changes nothing.
    pub(super) fn attach(
        &mut self,
        child: usize,
        container: usize,
        distance: usize,
        most: usize,
    ) -> Result<(), Refusal> {
        // If the child already contains the container, the new height exceeds that of every node
        // between them, so raising is sure to reach the child.
        self.lift(container, self.nodes[child].height + distance, Some(child), most)?;
        self.nodes[child].containers.push((container, distance));
        Ok(())
    }

    /// Begins an element at `depth`, whose object may have a node. What is returned is for [`leave`](Self::leave).
    pub(super) fn enter(
        &mut self,
        node: Option<usize>,
        goes_into_parent: bool,
        depth: usize,
        most: usize,
    ) -> Result<Container, Refusal> {
        let outer = self.container;
        match (node.filter(|_| goes_into_parent), outer) {
            (Some(node), Container::Node(container, its_depth)) => {
                self.attach(node, container, depth - its_depth, most)?
            }
            (Some(node), Container::Root) => {
                let root = self.root.unwrap_or_else(|| self.add());
                self.root = Some(root);
                self.attach(node, root, depth, most)?;
            }
            _ => {}
        }
        self.container =
            node.map_or(if goes_into_parent { outer } else { Container::None }, |node| Container::Node(node, depth));
        node.into_iter().for_each(|node| self.nodes[node].open += 1);
        Ok(outer)
    }

    /// Ends that element, with `height` levels below it.
    pub(super) fn leave(
        &mut self,
        node: Option<usize>,
        outer: Container,
        height: usize,
        most: usize,
    ) -> Result<(), Refusal> {
        self.container = outer;
        let Some(node) = node else { return Ok(()) };
        self.nodes[node].open -= 1;
        self.lift(node, height, None, most)
    }

    /// Each node is raised at most `most` times in a load, which bounds the work.
    fn lift(&mut self, node: usize, height: usize, forbidden: Option<usize>, most: usize) -> Result<(), Refusal> {
        let mut undo: Vec<(usize, usize)> = Vec::new();
        let mut queue: Vec<(usize, usize)> = vec![(node, height)];
        while let Some((index, height)) = queue.pop() {
            if Some(index) == forbidden || height > most {
                undo.into_iter().rev().for_each(|(index, height)| self.nodes[index].height = height);
                return Err(if Some(index) == forbidden { Refusal::Cycle } else { Refusal::TooDeep });
            }
            let node: &mut Node = &mut self.nodes[index];
            if node.height < height {
                undo.push((index, std::mem::replace(&mut node.height, height)));
                queue.extend(node.containers.iter().map(|&(container, distance)| (container, height + distance)));
            }
        }
        Ok(())
    }
}
