//! A document's body as it has been written again, and where each part came from.

use std::ops::Range;
use std::sync::Arc;

use super::session::Spot;
use crate::report::File;

/// The text that roxmltree parses in place of the user's.
#[derive(Default)]
pub(in crate::input) struct Expanded {
    pub(in crate::input) text: String,
    pub(in crate::input) has_defaults: bool,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    /// It is its origin, byte for byte.
    Copy,
    /// It is what its origin stands for.
    Replacement,
    /// It is attributes that the DTD adds to the tag which is its origin.
    Default,
}

/// A stretch of the expanded text, which runs up to the next piece.
struct Piece {
    start: usize,
    from: Spot,
    relation: Relation,
}

impl Expanded {
    /// Notes where the text that is written next comes from.
    pub(super) fn mark(&mut self, from: Spot, relation: Relation) {
        let start: usize = self.text.len();
        self.has_defaults |= relation == Relation::Default;
        self.pieces.pop_if(|last| last.start == start);
        let is_same = |last: &Piece| {
            last.relation == relation && last.from.span == from.span && last.from.is_in(from.file.as_ref())
        };
        if relation == Relation::Copy || !self.pieces.last().is_some_and(is_same) {
            self.pieces.push(Piece { start, from, relation });
        }
    }

    pub(super) fn is_untouched(&self) -> bool {
        self.pieces.is_empty()
    }

    fn piece_at(&self, offset: usize) -> Option<&Piece> {
        self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last()
    }

    pub(in crate::input) fn is_default(&self, offset: usize) -> bool {
        self.piece_at(offset).is_some_and(|piece| piece.relation == Relation::Default)
    }

    /// The file and span that a span of the expanded text came from. No file means the document.
    pub(in crate::input) fn origin(&self, span: Range<usize>) -> Option<(Option<&Arc<File>>, Range<usize>)> {
        let (first, last) = (self.piece_at(span.start)?, self.piece_at(span.end.saturating_sub(1).max(span.start))?);
        let start: usize =
            first.from.span.start + if first.relation == Relation::Copy { span.start - first.start } else { 0 };
        let end: usize = match (last.from.is_in(first.from.file.as_ref()), last.relation) {
            (true, Relation::Copy) => last.from.span.start + (span.end - last.start),
            (true, _) => last.from.span.end,
            (false, _) => first.from.span.end,
        };
        Some((first.from.file.as_ref(), start..end))
    }
}
