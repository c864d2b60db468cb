//! Which named objects contain which.
//!
//! References can put an object inside itself, or chain objects deeper than any element is nested.
//! Either would leak, or overflow the stack of whoever walks or drops the result. So each object that
//! can be referred to has a node here, with the height of what it contains.

#[derive(Default)]
struct Node {
    /// How many levels lie below it. No container's is less than a child's plus their distance.
    height: usize,
    /// The nearest nodes that it is inside, and how many levels above it they are.
    containers: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refusal {
    Cycle,
    TooDeep,
}

#[derive(Default)]
pub(super) struct Nesting {
    nodes: Vec<Node>,
}

impl Nesting {
    pub(super) fn add(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    pub(super) fn height(&self, node: usize) -> usize {
        self.nodes[node].height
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

    /// Notes that `height` levels lie below `node`.
    pub(super) fn raise(&mut self, node: usize, height: usize, most: usize) -> Result<(), Refusal> {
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
