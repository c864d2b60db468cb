//! A text of any length as a series of small documents. Each is a stretch of it inside the start tags that are open there.

mod events;
mod path;
mod split;
mod window;

use std::io::Read;
use std::path::PathBuf;

pub(crate) use self::events::{Event, EventKind, Events};
use self::path::Step;
use self::split::{Open, Split, Splitter};
use self::window::Window;
use super::decode::{TextReader, declared_encoding};
use super::dtd::Prolog;
use super::malformed::AFTER_ROOT;
use super::markup::{Token, Tokens, skip_space};
use super::origin::shown;
use super::scanner::{Markup, Scanner};
use super::source::Source;
use super::{Document, Limit, Settings};
use crate::report::{Diagnostic, DiagnosticKind};

struct Stretch {
    document: Document<'static>,
    /// How many of its elements began earlier, and how long the end tags are that it was given.
    reopened: usize,
    added: usize,
}

/// An error, and whether the text after it can still be read.
type Failure = (Diagnostic, bool);

struct Stretches<'a> {
    window: Window<'a>,
    name: Option<PathBuf>,
    settings: Settings,
    path: Vec<Step>,
    is_for_engine: bool,
    is_rootless: bool,
    is_text: bool,
    prolog: Prolog,
    /// What the first document declares. None before its root.
    encoding: Option<String>,
    open: Open,
    /// So many bytes did not parse together, and are now taken a record at a time to find the one to blame.
    suspect: usize,
    is_done: bool,
    warnings: Vec<Diagnostic>,
}

/// Whether a text between two documents holds nothing.
fn is_filler(text: &str) -> bool {
    Tokens::new(text, 0).all(|(token, range)| match token {
        Token::Text => text[range].chars().all(|c| c.is_ascii_whitespace() || c == '\u{feff}'),
        Token::Opaque => !text[range.clone()].starts_with("<![") && !is_declaration(&text[range]),
        _ => false,
    })
}

fn is_declaration(markup: &str) -> bool {
    markup.starts_with("<?xml") && skip_space(markup, 5) > 5
}

impl<'a> Stretches<'a> {
    fn new(
        reader: Box<dyn Read + 'a>,
        is_text: bool,
        name: Option<PathBuf>,
        settings: Settings,
        path: Vec<Step>,
    ) -> Stretches<'a> {
        let window = Window::new(TextReader::new(reader, name.clone(), is_text), shown(name.as_deref()).into_owned());
        let (is_for_engine, is_rootless, prolog, encoding, open, suspect, is_done, warnings) = Default::default();
        Stretches {
            window,
            name,
            settings,
            path,
            is_for_engine,
            is_rootless,
            is_text,
            prolog,
            encoding,
            open,
            suspect,
            is_done,
            warnings,
        }
    }

    fn next(&mut self) -> Option<Result<Stretch, Failure>> {
        let next = if self.is_done { Ok(None) } else { self.read() };
        self.is_done |= matches!(next, Ok(None) | Err((_, false)));
        self.warnings.extend(self.window.reader.warning.take());
        next.transpose()
    }

    fn read(&mut self) -> Result<Option<Stretch>, Failure> {
        if self.open.tags.is_empty() && !self.read_prolog().map_err(|error| (error, false))? {
            return Ok(None);
        }
        loop {
            let Stretches { window, open, path, settings, .. } = self;
            let size: usize = if self.suspect > 0 { 1 } else { settings.piece_bytes.min(1 << 20) };
            let (limits, is_for_engine, is_rootless) = (&settings.limits, self.is_for_engine, self.is_rootless);
            let splitter = Splitter { window, open, path, limits, size, is_for_engine, is_rootless };
            let (end, open) = match splitter.split().map_err(|error| (error, false))? {
                Split::At(end, open) => (end, Some(open)),
                Split::Last(end) => (end, None),
            };
            let (length, stretch) = (end - self.window.start, self.parse(end, open.as_ref()));
            if stretch.is_err() && self.suspect == 0 && open.is_some() {
                self.suspect = length;
                continue;
            }
            // Each later stretch would repeat a start tag that stays open, and an engine must not miss an end tag.
            let is_whole: bool = open
                .as_ref()
                .is_some_and(|open| open.on_path == self.open.on_path && open.tags.len() <= self.open.tags.len());
            self.suspect = self.suspect.saturating_sub(length);
            self.is_done = open.is_none();
            self.open = open.unwrap_or_default();
            self.window.advance(end);
            return stretch.map(Some).map_err(|error| {
                let may_go_on: bool = is_whole && error.kind() != DiagnosticKind::Limit;
                let is_appended: bool = error.message() == AFTER_ROOT;
                (
                    if is_appended {
                        error.with_help("if records are appended without a root, call `rootless`")
                    } else {
                        error
                    },
                    may_go_on,
                )
            });
        }
    }

    fn parse(&self, end: usize, open: Option<&Open>) -> Result<Stretch, Diagnostic> {
        let (text, start, range) = self.window.excerpt(self.window.start..end);
        let names = open.iter().flat_map(|open| open.tags.iter().rev()).map(|tag| &tag.file.text()[tag.name()]);
        let end_tags = String::from_iter(names.flat_map(|name| ["</", name, ">"]));
        let mut source = Source::new(text.into(), self.name.clone(), self.settings.clone());
        source.start = start;
        let prepared = Document::prepare(source, Vec::new(), |text, session| {
            self.prolog.apply(&self.open.tags, (text, range), &end_tags, session)
        });
        let document = prepared.and_then(Document::of).map_err(|failure| failure.1)?;
        Ok(Stretch { document, reopened: self.open.tags.len(), added: end_tags.len() })
    }

    /// Reads what stands before a root. Says whether anything is to follow.
    fn read_prolog(&mut self) -> Result<bool, Diagnostic> {
        let mut scanner = Scanner::at(self.window.start);
        let end: usize = loop {
            let (text, start) = (&self.window.text, self.window.start);
            let next = scanner.next(text.as_bytes());
            if next.as_ref().map_or(text.len(), |(_, range)| range.start) - start
                > self.settings.limits.get(Limit::InputBytes)
            {
                return Err(self.settings.limits.too_long("what begins here").at(self.window.location(start..start)));
            }
            match next {
                // The earlier document may have ended in a comment, and this one may have a byte order mark.
                Some((Markup::Opaque, range))
                    if self.encoding.is_some()
                        && range.start > start
                        && is_declaration(&text[range.clone()])
                        && is_filler(&text[start..range.start]) =>
                {
                    self.window.advance(range.start);
                    scanner = Scanner::at(self.window.start);
                }
                Some((Markup::Opaque | Markup::Declaration, _)) => {}
                Some((_, tag)) => break tag.end,
                None if self.window.extend()? => {}
                None if self.is_rootless && is_filler(&self.window.text[start..]) => return Ok(false),
                None => break self.window.text.len(),
            }
        };
        if self.encoding.is_some() && !Prolog::is_in(&self.window.text[self.window.start..end]) {
            return Ok(true);
        }
        let head = self.window.head(end);
        let encoding: String = if self.is_text { String::new() } else { declared_encoding(head.text()) };
        if *self.encoding.get_or_insert_with(|| encoding.clone()) != encoding && is_declaration(head.text()) {
            let other = Diagnostic::new(DiagnosticKind::Encoding, "this document's encoding is not that of the first");
            let at: usize = self.window.start;
            return Err(other.with_help("save them all as UTF-8").at(self.window.location(at..at + 5)));
        }
        let (prolog, warnings, length) = Prolog::read(&head, self.name.as_deref(), &self.settings)?;
        self.prolog = prolog;
        self.warnings.extend(warnings);
        self.window.advance(self.window.start + length);
        Ok(true)
    }
}
