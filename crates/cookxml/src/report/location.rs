//! Places in a file. They hold byte offsets, and work out lines and columns only when asked.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::wording::printable;
use super::{Diagnostic, DiagnosticKind};

/// Bytes between two remembered positions, so that a look-up is cheap even on one huge line.
const STRIDE: usize = 512;

/// A file's name and decoded text, shared by all locations in it.
pub(crate) struct File {
    name: String,
    text: String,
    checkpoints: OnceLock<Vec<Position>>,
}

#[derive(Clone, Copy)]
struct Position {
    line: usize,
    column: usize,
}

impl File {
    pub(crate) fn new(name: &str, text: String) -> Arc<File> {
        Arc::new(File { name: printable(name), text, checkpoints: OnceLock::new() })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    fn position(&self, offset: usize) -> Position {
        let checkpoints: &Vec<Position> = self.checkpoints.get_or_init(|| {
            let mut all: Vec<Position> = vec![Position { line: 1, column: 1 }];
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
                b'\r' | b'\n' => position = Position { line: position.line + 1, column: 1 },
                // Only the first byte of a character counts.
                0x80..=0xBF => {}
                _ => position.column += 1,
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
        self.span == other.span && self.file() == other.file()
    }
}

impl Eq for Location {}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.file.position(self.span.start);
        write!(f, "{}:{line}:{column}", self.file())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
