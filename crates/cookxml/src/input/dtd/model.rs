//! Reads content models, and compiles each to a graph whose size is that of its text.

use foldhash::HashSet;

use super::session::breach;
use super::subset::Reader;
use super::words::Words;
use crate::report::wording::bracketed;
use crate::report::{Diagnostic, DiagnosticKind};

/// How deep groups may be nested. Reading them recurses.
const NESTING: usize = 200;

/// The node at which an element may end.
pub(super) const END: usize = 0;

#[derive(Clone, Copy)]
pub(super) enum Content {
    Empty,
    Any,
    /// Text, and the children that the graph from this node allows.
    Mixed(usize),
    Children(usize),
}

pub(super) enum Node {
    /// Takes a child of this type, and goes on to that node.
    Child(usize, usize),
    /// Goes on to any of these without taking anything.
    Fork(Vec<usize>),
}

/// The graphs of all of a DTD's models. They share only their [`END`].
pub(super) struct Models(pub(super) Vec<Node>);

impl Default for Models {
    fn default() -> Models {
        Models(vec![Node::Fork(Vec::new())])
    }
}

enum Particle {
    Child(usize),
    Sequence(Vec<Particle>),
    Choice(Vec<Particle>),
    Repeated { inner: Box<Particle>, is_optional: bool, is_many: bool },
}

impl Models {
    fn add(&mut self, node: Node) -> usize {
        self.0.push(node);
        self.0.len() - 1
    }

    /// The node that takes `particle` and then goes on to `next`.
    fn compile(&mut self, particle: &Particle, next: usize) -> usize {
        match particle {
            Particle::Child(ty) => self.add(Node::Child(*ty, next)),
            Particle::Sequence(parts) => parts.iter().rev().fold(next, |next, part| self.compile(part, next)),
            Particle::Choice(parts) => {
                let starts: Vec<usize> = parts.iter().map(|part| self.compile(part, next)).collect();
                self.add(Node::Fork(starts))
            }
            Particle::Repeated { inner, is_optional, is_many } => {
                let fork: usize = self.add(Node::Fork(Vec::new()));
                let start: usize = self.compile(inner, if *is_many { fork } else { next });
                self.0[fork] = Node::Fork(vec![start, next]);
                if *is_optional { fork } else { start }
            }
        }
    }
}

impl Reader<'_, '_> {
    pub(super) fn content(&mut self, words: &mut Words<'_>) -> Result<Content, Diagnostic> {
        if words.eat("EMPTY") {
            return Ok(Content::Empty);
        } else if words.eat("ANY") {
            return Ok(Content::Any);
        } else if !words.eat("(") {
            return Err(words.expected("`EMPTY`, `ANY` or `(`"));
        }
        let is_mixed: bool = words.peek("#PCDATA");
        let particle: Particle = if is_mixed { self.mixed(words) } else { self.group(words, 0) }?;
        let start: usize = self.dtd.models.compile(&particle, END);
        Ok(if is_mixed { Content::Mixed(start) } else { Content::Children(start) })
    }

    fn mixed(&mut self, words: &mut Words<'_>) -> Result<Particle, Diagnostic> {
        let (entity, mut seen, mut children) = (words.entity(), HashSet::default(), Vec::new());
        words.eat("#PCDATA");
        while words.eat("|") {
            let name: &str = words.name()?;
            children.push(Particle::Child(self.dtd.number(name)));
            if !seen.insert(name) {
                self.session.invalid(words.spot(), |_| breach(format_args!("{} is listed twice", bracketed(name))));
            }
        }
        self.close_group(words, entity, "`|` or `)`")?;
        if !words.eat_adjacent("*") && !children.is_empty() {
            return Err(words.expected("`)*` to end a model that has `#PCDATA` and elements"));
        }
        Ok(Particle::Repeated { inner: Particle::Choice(children).into(), is_optional: true, is_many: true })
    }

    /// What follows a `(`.
    fn group(&mut self, words: &mut Words<'_>, depth: usize) -> Result<Particle, Diagnostic> {
        if depth == NESTING {
            let message = format!("the groups of a content model are nested beyond the limit of {NESTING}");
            return Err(Diagnostic::new(DiagnosticKind::Limit, message));
        }
        let (entity, mut parts) = (words.entity(), vec![self.particle(words, depth)?]);
        let is_choice: bool = words.peek("|");
        while words.eat(if is_choice { "|" } else { "," }) {
            parts.push(self.particle(words, depth)?);
        }
        self.close_group(words, entity, if is_choice { "`|` or `)`" } else { "`,` or `)`" })?;
        Ok(repeated(if is_choice { Particle::Choice(parts) } else { Particle::Sequence(parts) }, words))
    }

    fn particle(&mut self, words: &mut Words<'_>, depth: usize) -> Result<Particle, Diagnostic> {
        if words.eat("(") {
            self.group(words, depth + 1)
        } else {
            Ok(repeated(Particle::Child(self.dtd.number(words.name()?)), words))
        }
    }

    /// `entity` is the parameter entity that the group opened in.
    fn close_group(&mut self, words: &mut Words<'_>, entity: usize, expected: &'static str) -> Result<(), Diagnostic> {
        if !words.eat(")") {
            return Err(words.expected(expected));
        }
        if words.entity() != entity {
            self.session.invalid(words.spot(), |_| breach("a parameter entity holds only one end of this group"));
        }
        Ok(())
    }
}

fn repeated(particle: Particle, words: &mut Words<'_>) -> Particle {
    match ["?", "*", "+"].into_iter().find(|mark| words.eat_adjacent(mark)) {
        Some(mark) => Particle::Repeated { inner: particle.into(), is_optional: mark != "+", is_many: mark != "?" },
        None => particle,
    }
}
