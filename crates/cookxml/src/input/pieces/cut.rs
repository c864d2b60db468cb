//! Chooses where a document is cut.
//!
//! A cut lies before a start tag that follows a sibling element. So no run of text is split, and each part of an
//! element holds an element. Only an element that is longer than a piece is ever cut.

use std::ops::Range;

use memchr::memchr;

use crate::input::scanner::{Markup, Scanner, depth_change};

/// A stretch of a document, with the start tags that are open at its two ends.
#[derive(Clone, Default)]
pub(in crate::input) struct Cut {
    pub(super) range: Range<usize>,
    pub(super) reopened: Vec<Range<usize>>,
    pub(super) left_open: Vec<Range<usize>>,
    /// Whether its end may be wrong although the document is well-formed.
    pub(super) is_guess: bool,
}

pub(super) struct Cutter<'t> {
    text: &'t [u8],
    size: usize,
    at: usize,
    open: Vec<Range<usize>>,
    may_guess: bool,
}

impl<'t> Cutter<'t> {
    pub(super) fn new(text: &'t str, size: usize) -> Cutter<'t> {
        Cutter { text: text.as_bytes(), size, at: 0, open: Vec::new(), may_guess: true }
    }

    /// Goes back to the start of a wrong guess. A document that has misled it once would do so again.
    pub(super) fn rewind(&mut self, wrong: Cut) {
        (self.at, self.open, self.may_guess) = (wrong.range.start, wrong.reopened, false);
    }

    /// A cut at least `size` on, if the innermost open element seems to go on past it.
    fn guess(&self, size: usize) -> Option<usize> {
        let (mut from, mut end, mut depth) = (self.at, self.at + size, 0);
        loop {
            end += memchr(b'<', self.text.get(end..self.at + 2 * size)?)?;
            depth += depth_change(&self.text[from..end]);
            match depth {
                ..0 => return None,
                0 if self.text[end + 1] > b'?' => return Some(end),
                _ => (from, end) = (end, end + 1),
            }
        }
    }

    fn scan(&mut self, size: usize) -> Option<usize> {
        let (mut scanner, mut follows_sibling) = (Scanner::at(self.at), false);
        loop {
            let (markup, tag) = scanner.next(self.text)?;
            let is_far = |parent: &Range<usize>| tag.start >= parent.start.max(self.at) + size;
            match markup {
                Markup::Start | Markup::Empty if follows_sibling && self.open.last().is_some_and(is_far) => {
                    return Some(tag.start);
                }
                Markup::Start => self.open.push(tag),
                Markup::End => _ = self.open.pop()?,
                Markup::Empty => {}
                Markup::Opaque => continue,
                Markup::Declaration | Markup::Broken => return None,
            }
            follows_sibling = markup != Markup::Start;
        }
    }
}

impl Iterator for Cutter<'_> {
    type Item = Cut;

    fn next(&mut self) -> Option<Cut> {
        let (start, reopened) = (self.at, self.open.clone());
        // Each piece repeats the open start tags, which must not make the work quadratic.
        let size: usize = self.size.max(reopened.iter().map(Range::len).sum());
        let is_last: bool = (self.text.len() - start) / 2 <= size;
        let guess = (!is_last && self.may_guess && !reopened.is_empty()).then(|| self.guess(size)).flatten();
        self.at = guess.or_else(|| if is_last { None } else { self.scan(size) }).unwrap_or_else(|| {
            self.open.clear();
            self.text.len()
        });
        let cut = Cut { range: start..self.at, reopened, left_open: self.open.clone(), is_guess: guess.is_some() };
        (start < self.at).then_some(cut)
    }
}
