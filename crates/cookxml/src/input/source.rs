//! A document's text, ready for roxmltree, and the way back from its offsets to the user's.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::dtd::{EntityBudget, Expanded, Fault, expand};
use super::markup::declaration;
use super::origin::shown;
use super::{Settings, dtd};
use crate::report::{Diagnostic, File, Location, boundary};

pub(crate) struct Source<'a> {
    name: Option<PathBuf>,
    pub(crate) settings: Settings,
    text: Cow<'a, str>,
    body: Body,
    /// The copy that locations share. Most loads never make one.
    file: OnceLock<Arc<File>>,
}

/// What roxmltree parses.
enum Body {
    /// The text from an offset on, past the declaration and any DOCTYPE.
    From(usize),
    Expanded(Expanded),
}

/// Drops a byte order mark and turns each lone CR into LF, which roxmltree gets wrong beside a reference.
pub(super) fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    let text: Cow<'_, str> = match text {
        Cow::Borrowed(text) => text.trim_start_matches('\u{feff}').into(),
        Cow::Owned(text) if text.starts_with('\u{feff}') => text.trim_start_matches('\u{feff}').to_owned().into(),
        owned => owned,
    };
    let bytes: &[u8] = text.as_bytes();
    let mut lone = memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n')).peekable();
    if lone.peek().is_none() {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    for at in lone {
        plain.push_str(&text[plain.len()..at]);
        plain.push('\n');
    }
    plain.push_str(&text[plain.len()..]);
    plain.into()
}

impl<'a> Source<'a> {
    /// The text of a document that the caller parsed.
    pub(super) fn parsed(text: &'a str, name: Option<PathBuf>, settings: Settings) -> Source<'a> {
        Source { name, settings, text: text.into(), body: Body::From(0), file: OnceLock::new() }
    }

    pub(super) fn prepare(
        text: Cow<'a, str>,
        name: Option<PathBuf>,
        settings: Settings,
    ) -> Result<Source<'a>, Diagnostic> {
        let mut source = Source { text: with_plain_line_ends(text), ..Source::parsed("", name, settings) };
        source.body =
            source.find_body().map_err(|(error, span)| error.or_at(|| Location::new(source.file(), span), ""))?;
        Ok(source)
    }

    fn find_body(&self) -> Result<Body, Fault> {
        let start: usize = declaration(&self.text).map_or(0, |declaration| declaration.end);
        let Some(doctype) = dtd::find_doctype(&self.text, start) else {
            return Ok(Body::From(start));
        };
        let mut budget = EntityBudget::new(&self.settings, self.text.len());
        let (dtd, end) = dtd::read(&self.text, doctype, self.name(), &mut budget)?;
        if dtd.changes_nothing() {
            return Ok(Body::From(end));
        }
        expand(&self.text, end, &dtd, &mut budget).map(Body::Expanded)
    }

    pub(crate) fn name(&self) -> Option<&Path> {
        self.name.as_deref()
    }

    /// The text that roxmltree's ranges refer to.
    pub(crate) fn body(&self) -> &str {
        match &self.body {
            Body::From(start) => &self.text[*start..],
            Body::Expanded(expanded) => &expanded.text,
        }
    }

    fn file(&self) -> Arc<File> {
        self.file.get_or_init(|| File::new(&shown(self.name()), self.text.to_string())).clone()
    }

    /// Like [`location`](Self::location), for a document that is refused. That may be huge, so only
    /// a little of what follows the span is kept.
    pub(super) fn into_location(self, span: Range<usize>) -> Location {
        const AFTER: usize = 64 << 10;
        let Body::From(start) = self.body else {
            return self.location(span);
        };
        let span: Range<usize> = start + span.start..start + span.end;
        let text: String = match self.text {
            Cow::Owned(text) => text,
            Cow::Borrowed(text) => text[..boundary(text, span.end + AFTER)].to_owned(),
        };
        Location::new(File::new(&shown(self.name.as_deref()), text), span)
    }

    /// Where a span of the [body](Self::body) stands in the user's file.
    pub(crate) fn location(&self, span: Range<usize>) -> Location {
        let (file, span): (Option<&Arc<File>>, Range<usize>) = match &self.body {
            Body::From(start) => (None, start + span.start..start + span.end),
            Body::Expanded(expanded) => expanded.origin(span).unwrap_or((None, 0..0)),
        };
        Location::new(file.cloned().unwrap_or_else(|| self.file()), span)
    }
}
