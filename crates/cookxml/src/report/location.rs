//! Places in a file. They hold byte offsets, and work out lines and columns only when asked.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::wording::printable;
use super::{Diagnostic, DiagnosticKind};

/// Bytes between two remembered positions, so that a look-up is cheap even on one huge line.
const STRIDE: usize = 512;

/// A file's name and decoded text, or an excerpt of that, shared by all locations in it.
pub(crate) struct File {
    name: String,
    text: String,
    start: Position,
    checkpoints: OnceLock<Vec<Position>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Position {
    line: usize,
    column: usize,
    /// In the whole decoded file, which a stream never holds.
    offset: u64,
}

impl Position {
    pub(crate) const START: Position = Position { line: 1, column: 1, offset: 0 };

    /// The position after a text in which every CR has its LF.
    pub(crate) fn after(self, text: &str) -> Position {
        let offset: u64 = self.offset + text.len() as u64;
        let width = |line: &str| line.trim_end_matches('\r').chars().count();
        match memchr::memrchr(b'\n', text.as_bytes()) {
            Some(last) => {
                let line: usize = self.line.saturating_add(memchr::memchr_iter(b'\n', text.as_bytes()).count());
                Position { line, column: 1 + width(&text[last + 1..]), offset }
            }
            None => Position { column: self.column.saturating_add(width(text)), offset, ..self },
        }
    }
}

impl File {
    pub(crate) fn new(name: &str, text: String) -> Arc<File> {
        File::excerpt(name, text, Position::START)
    }

    pub(crate) fn excerpt(name: &str, text: String, start: Position) -> Arc<File> {
        Arc::new(File { name: printable(name), text, start, checkpoints: OnceLock::new() })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    fn position(&self, offset: usize) -> Position {
        let checkpoints: &Vec<Position> = self.checkpoints.get_or_init(|| {
            let mut all: Vec<Position> = vec![self.start];
            for block in 0..self.text.len() / STRIDE {
                all.push(self.advance(all[block], block * STRIDE..(block + 1) * STRIDE));
            }
            all
        });
        let block: usize = offset / STRIDE;
        self.advance(checkpoints[block], block * STRIDE..offset)
    }

    fn advance(&self, mut position: Position, over: Range<usize>) -> Position {
        let bytes: &[u8] = self.text.as_bytes();
        for index in over {
            match bytes[index] {
                b'\r' if bytes.get(index + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => (position.line, position.column) = (position.line.saturating_add(1), 1),
                // Only the first byte of a character counts.
                0x80..=0xBF => {}
                _ => position.column = position.column.saturating_add(1),
            }
        }
        position
    }
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// A place in a document. It outlives the load, so an application can report its own errors there.
///
/// All locations in a file share one copy of its text, which lives as long as any of them.
///
/// ```
/// # use cookxml::{InheritableTagLibrary, Location};
/// struct Job(Location);
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag_with("job", |cx| Ok(Job(cx.location())));
/// let job: Job = tags.build()?.load_str("\n  <job/>")?;
///
/// assert_eq!(job.0.error("the job timed out").to_string(), "<input>:2:4: the job timed out");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Location {
    file: Arc<File>,
    span: Range<usize>,
}

impl Location {
    /// Clamps `span` to the text and to whole characters.
    pub(crate) fn new(file: Arc<File>, span: Range<usize>) -> Location {
        let start: usize = boundary(&file.text, span.start);
        let end: usize = boundary(&file.text, span.end).max(start);
        Location { file, span: start..end }
    }

    /// The file's name as it was given, or `<input>` if it has none.
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line, from 1. LF, CRLF and CR each end a line.
    pub fn line(&self) -> usize {
        self.file.position(self.span.start).line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.file.position(self.span.start).column
    }

    /// The bytes of [`file_text`](Self::file_text) that this location covers.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The whole file, decoded, without its byte order mark. If a limit refused it, its end may be missing.
    /// Of a file that is read as [records](crate::Records), it is only a stretch around this place.
    pub fn file_text(&self) -> &str {
        &self.file.text
    }

    /// The text that this location covers.
    pub fn text(&self) -> &str {
        &self.file.text[self.span()]
    }

    /// An error of kind [`Rejected`](DiagnosticKind::Rejected) at this place.
    pub fn error(&self, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Rejected, message).at(self.clone())
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Location) -> bool {
        let place = |it: &Location| (it.file.start.offset + it.span.start as u64, it.span.len());
        place(self) == place(other) && self.file() == other.file()
    }
}

impl Eq for Location {}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column, .. } = self.file.position(self.span.start);
        write!(f, "{}:{line}:{column}", self.file())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
