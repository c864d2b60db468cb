//! A large text, parsed a piece at a time while the walk goes through it.
//!
//! A tree takes six times its text, and faulting that memory in costs more than the walk. A piece's tree stays in the cache.

mod cut;
mod piece;
mod queue;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::OnceLock;
use std::thread;

use roxmltree::Node;

use self::cut::Cut;
pub(super) use self::piece::Extent;
use self::piece::Whole;
use self::queue::{Closer, Queue};
use super::source::Source;
use super::{Document, Element, malformed};
use crate::report::Diagnostic;

/// More helpers than this only wait for the walk.
const MOST_THREADS: usize = 8;

/// Is given a part of an element, with the first node that is new in it. Says whether to go on.
pub(crate) type VisitPart<'v> = dyn for<'e> FnMut(&Element<'e>, Node<'e, 'e>) -> bool + 'v;

/// Gives the walk what lies beyond the piece that an element begins in.
pub(crate) trait Feed {
    /// Visits the later parts of a [cut](Element::is_cut) element. It may be asked once for each, in the order of the walk.
    fn later_parts(&self, element: &Element<'_>, visit: &mut VisitPart<'_>);
}

struct LazyTree<'a> {
    source: &'a Source<'a>,
    tree: OnceLock<Result<roxmltree::Document<'a>, Diagnostic>>,
}

impl LazyTree<'_> {
    fn parsed(&self) -> Result<&roxmltree::Document<'_>, &Diagnostic> {
        let parse =
            || roxmltree::Document::parse(self.source.body()).map_err(|it| malformed::explain(self.source, &it));
        self.tree.get_or_init(parse).as_ref()
    }

    fn check(&self) -> Result<(), Diagnostic> {
        self.parsed().map(drop).map_err(Diagnostic::clone)
    }
}

impl Whole for LazyTree<'_> {
    fn source(&self) -> &Source<'_> {
        self.source
    }

    fn tree(&self) -> Option<&roxmltree::Document<'_>> {
        self.parsed().ok()
    }
}

struct Pieces<'q, 'a> {
    whole: &'a LazyTree<'a>,
    queue: &'q Queue<'a>,
    /// The latest piece. None once the whole tree has taken over.
    current: RefCell<Option<Rc<Document<'a>>>>,
}

fn range(element: &Element<'_>) -> std::ops::Range<usize> {
    element.source.extent.as_ref().map_or(0..0, |extent| extent.cut.range.clone())
}

impl<'a> Pieces<'_, 'a> {
    /// The piece that follows `end`, or the later one that the walk of a child has come to.
    fn beyond(&self, end: usize) -> Option<Rc<Document<'a>>> {
        let mut current = self.current.borrow_mut();
        if range(&current.as_ref()?.root()).start < end {
            // The last piece's memory is free for the next.
            *current = None;
            *current = self.whole.tree.get().is_none().then(|| self.queue.next().map(Rc::new)).flatten();
        }
        current.clone()
    }

    /// Checks the pieces that the walk did not come to.
    fn finish(&self) -> Result<(), Diagnostic> {
        let mut end: usize = 0;
        while let Some(piece) = self.beyond(end) {
            end = range(&piece.root()).end;
            if end == self.whole.source.body().len() && self.whole.tree.get().is_none() {
                return Ok(());
            }
        }
        self.whole.check()
    }
}

impl Feed for Pieces<'_, '_> {
    fn later_parts(&self, element: &Element<'_>, visit: &mut VisitPart<'_>) {
        let (depth, mut end) = (element.node.ancestors().count() - 1, range(element).end);
        while let Some(piece) = self.beyond(end) {
            let Some(part) = piece.root().reopened(depth) else { break };
            let first = part.node.children().find(|node| !part.at(*node).is_reopened());
            if !first.is_none_or(|first| visit(&part, first)) || !part.is_cut() {
                return;
            }
            end = range(&part).end;
        }
        element.rest_from(end).into_iter().for_each(|(whole, first)| _ = visit(&whole, first));
    }
}

/// Whether a text is worth cutting, and its pieces can be read as it would be.
pub(super) fn suits(source: &Source<'_>) -> bool {
    // If the text does not parse with what a DTD beside it has put in, it is read again without.
    let may_be_read_again: bool = source.has_fetched_dtd && source.is_expanded() && !source.settings.validates();
    source.body().len() / 2 > source.settings.piece_bytes && source.controls == 0 && !may_be_read_again
}

/// Lends `work` the root. If the text turns out to be malformed, what `work` made is dropped.
pub(super) fn with_root<R>(
    source: &Source<'_>,
    work: impl FnOnce(Element<'_>, &dyn Feed) -> R,
) -> Result<R, Diagnostic> {
    let (whole, threads) = (LazyTree { source, tree: OnceLock::new() }, source.settings.threads.clamp(1, MOST_THREADS));
    let queue = Queue::new(&whole, source.settings.piece_bytes, threads);
    thread::scope(|scope| {
        let _closer = Closer(&queue);
        // A thread that cannot be started leaves its share to the others.
        (1..threads)
            .for_each(|_| _ = thread::Builder::new().name("cookxml".into()).spawn_scoped(scope, || queue.help()));
        let first: Option<Rc<Document<'_>>> = queue.next().map(Rc::new);
        let pieces = Pieces { whole: &whole, queue: &queue, current: RefCell::new(first.clone()) };
        let result: R = match &first {
            Some(first) => work(first.root(), &pieces),
            None => work(Element::new(whole.parsed().map_err(Diagnostic::clone)?.root_element(), source), &pieces),
        };
        pieces.finish().map(|()| result)
    })
}
