//! One piece: a stretch of a document, made well-formed by the tags around it.

use roxmltree::{Node, NodeId};

use super::Cut;
use crate::input::markup::name_at;
use crate::input::source::Source;
use crate::input::{Document, Element};

/// The document that pieces are cut from.
pub(in crate::input) trait Whole: Sync {
    fn source(&self) -> &Source<'_>;

    /// Its tree, which is parsed at the first call. None if it is malformed, and then the load's result does not count.
    fn tree(&self) -> Option<&roxmltree::Document<'_>>;
}

/// Where a piece lies in its document.
pub(in crate::input) struct Extent<'a> {
    pub(in crate::input) whole: &'a dyn Whole,
    pub(super) cut: Cut,
    /// In the piece's text, where the reopened tags end and the added end tags begin.
    start: usize,
    end: usize,
}

impl Extent<'_> {
    /// Where an offset in the piece lies in the whole.
    pub(in crate::input) fn in_whole(&self, offset: usize) -> usize {
        if offset >= self.start {
            return self.cut.range.start + offset - self.start;
        }
        let mut rest: usize = offset;
        for tag in &self.cut.reopened {
            if rest < tag.len() {
                return tag.start + rest;
            }
            rest -= tag.len();
        }
        rest
    }
}

/// None if the stretch is malformed, or its end was guessed wrongly.
pub(super) fn parse<'a>(whole: &'a dyn Whole, cut: &Cut) -> Option<Document<'a>> {
    let body: &str = whole.source().body();
    let start: usize = cut.reopened.iter().map(|tag| tag.len()).sum();
    let mut text = String::with_capacity(cut.range.len() + 2 * start + 256);
    text.extend(cut.reopened.iter().chain([&cut.range]).map(|range| &body[range.clone()]));
    let extent = Extent { whole, cut: cut.clone(), start, end: text.len() };
    text.extend(cut.left_open.iter().rev().flat_map(|tag| ["</", &body[name_at(body, tag.start + 1)], ">"]));
    let piece: Document<'a> = Document::of(whole.source().piece(text, extent)).ok()?;
    // A guess also parses if the innermost element has ended, and a sibling of its name has begun.
    (!cut.is_guess || piece.root().reopened(cut.reopened.len())?.is_cut()).then_some(piece)
}

/// # In a piece
///
/// Whatever a piece cannot tell about an element, the whole tree tells. So the walk is right however it looks ahead,
/// and is quick where it need not.
impl<'a> Element<'a> {
    /// Whether it goes on in a later piece.
    #[inline]
    pub(crate) fn is_cut(&self) -> bool {
        self.source.extent.as_ref().is_some_and(|extent| self.node.range().end > extent.end)
    }

    /// Whether it began in an earlier piece.
    #[inline]
    pub(in crate::input) fn is_reopened(&self) -> bool {
        self.source.extent.as_ref().is_some_and(|extent| self.node.range().start < extent.start)
    }

    /// This piece's part of the element that was open `depth` levels down where the piece begins.
    pub(super) fn reopened(&self, depth: usize) -> Option<Element<'a>> {
        Some(self.at(self.node.document().get_node(NodeId::from(depth))?)).filter(Element::is_reopened)
    }

    /// The element with all that it holds.
    #[inline]
    pub(crate) fn whole(&self) -> Element<'a> {
        if self.is_cut() || self.is_reopened() { self.in_whole().unwrap_or(*self) } else { *self }
    }

    #[cold]
    fn in_whole(&self) -> Option<Element<'a>> {
        let extent: &Extent<'a> = self.source.extent.as_ref()?;
        let (tree, start) = (extent.whole.tree()?, extent.in_whole(self.node.range().start));
        // Nodes are numbered in document order.
        let (mut low, mut high): (usize, usize) = (1, tree.descendants().len());
        while low < high {
            let middle: usize = low.midpoint(high);
            let is_before: bool = tree.get_node(NodeId::from(middle))?.range().start < start;
            (low, high) = if is_before { (middle + 1, high) } else { (low, middle) };
        }
        Some(Element::new(tree.get_node(NodeId::from(low))?, extent.whole.source()))
    }

    /// The element in the whole tree, and its first node from `end` on.
    #[cold]
    pub(super) fn rest_from(&self, end: usize) -> Option<(Element<'a>, Node<'a, 'a>)> {
        let whole: Element<'a> = self.in_whole()?;
        Some((whole, whole.node.children().find(|node| node.range().start >= end)?))
    }

    /// The same, for what lies beyond this piece.
    pub(crate) fn rest(&self) -> Option<(Element<'a>, Node<'a, 'a>)> {
        self.rest_from(self.source.extent.as_ref()?.cut.range.end)
    }
}
