//! The part of a stream's text that is in memory.

use std::ops::Range;
use std::sync::Arc;

use crate::input::decode::{ReadError, TextReader};
use crate::report::{Diagnostic, File, Location, Position, boundary};

/// How much an excerpt has on either side of what it is for. A rendered diagnostic shows no more.
pub(super) const MARGIN: usize = 256;

pub(super) struct Window<'a> {
    pub(super) reader: TextReader<'a>,
    name: String,
    pub(super) text: String,
    /// All before this has been dealt with.
    pub(super) start: usize,
    /// An offset a margin before the start, and where that is in the file.
    known: (usize, Position),
    failure: Option<Diagnostic>,
}

impl<'a> Window<'a> {
    pub(super) fn new(reader: TextReader<'a>, name: String) -> Window<'a> {
        Window { reader, name, text: String::new(), start: 0, known: (0, Position::START), failure: None }
    }

    /// Reads more, and says whether there was any.
    pub(super) fn extend(&mut self) -> Result<bool, Diagnostic> {
        self.failure.clone().map_or(Ok(()), Err)?;
        self.reader.read_to(&mut self.text).map_err(|ReadError { diagnostic, sequel: (sequel, length) }| {
            let (text, start, span) = self.excerpt(self.text.len()..self.text.len());
            let place =
                || Location::new(File::excerpt(&self.name, text + &sequel, start), span.start..span.start + length);
            self.failure.insert(diagnostic.or_at(place, "")).clone()
        })
    }

    /// Moves the start. Offsets that were taken before no longer hold.
    pub(super) fn advance(&mut self, to: usize) {
        let kept: usize = boundary(&self.text, to.saturating_sub(MARGIN)).max(self.known.0);
        (self.start, self.known) = (to, (kept, self.position(kept)));
        // Only once that is half of it, so that no text is moved again and again.
        if kept > self.text.len() / 2 {
            self.text.drain(..kept);
            self.text.shrink_to(1 << 20);
            (self.start, self.known.0) = (to - kept, 0);
        }
    }

    fn position(&self, offset: usize) -> Position {
        self.known.1.after(&self.text[self.known.0..offset])
    }

    /// A span with its margins, where those begin in the file, and the span's place in them.
    pub(super) fn excerpt(&self, span: Range<usize>) -> (String, Position, Range<usize>) {
        let from: usize = boundary(&self.text, span.start.saturating_sub(MARGIN)).max(self.known.0);
        let text: String = self.text[from..boundary(&self.text, span.end + MARGIN)].to_owned();
        (text, self.position(from), span.start - from..span.end - from)
    }

    pub(super) fn file(&self, span: Range<usize>) -> (Arc<File>, Range<usize>) {
        let (text, start, span) = self.excerpt(span);
        (File::excerpt(&self.name, text, start), span)
    }

    /// The text from the start to `end`, without margins.
    pub(super) fn head(&self, end: usize) -> Arc<File> {
        File::excerpt(&self.name, self.text[self.start..end].to_owned(), self.position(self.start))
    }

    pub(super) fn location(&self, span: Range<usize>) -> Location {
        let (file, span) = self.file(span);
        Location::new(file, span)
    }
}
