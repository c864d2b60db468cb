//! A document's text, ready for roxmltree, and the way back from its offsets to the user's.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use roxmltree::{NS_XML_URI, Node};

use super::dtd::{Body, Session, Usage};
use super::origin::shown;
use super::pieces::Extent;
use super::{Settings, trimmed};
use crate::report::{Diagnostic, Diagnostics, File, Location, Position, boundary};

pub(crate) struct Source<'a> {
    name: Option<PathBuf>,
    pub(crate) settings: Settings,
    text: Cow<'a, str>,
    /// Where the text begins in its file.
    pub(super) start: Position,
    body: Body,
    /// The warnings of reading it, and its breaches of the DTD.
    pub(crate) diagnostics: Diagnostics,
    pub(crate) usage: Usage,
    pub(super) has_fetched_dtd: bool,
    /// The system id of an external DTD that was passed over.
    pub(super) unread_dtd: Option<String>,
    /// Whether the tree differs from what the user wrote in ways that a load must mind: it has attributes that only
    /// the DTD supplies, or control characters in disguise.
    pub(crate) is_irregular: bool,
    pub(super) controls: usize,
    /// The texts and values that have control characters, by where they start.
    pub(super) restored: OnceLock<HashMap<usize, String>>,
    /// Each node from which `xml:space` means something else than before, and whether it preserves.
    spaces: OnceLock<Vec<(usize, bool)>>,
    /// Where its text lies in another, if it is a piece.
    pub(super) extent: Option<Extent<'a>>,
    /// The copy that locations share. Most loads never make one.
    file: OnceLock<Arc<File>>,
}

/// What a load has spent before it includes a file. None for the document that it starts with.
pub(super) type Earlier = Option<Usage>;

/// Drops a byte order mark, and mends the line ends.
pub(super) fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    with_plain_returns(match text {
        Cow::Borrowed(text) => text.trim_start_matches('\u{feff}').into(),
        Cow::Owned(text) if text.starts_with('\u{feff}') => text.trim_start_matches('\u{feff}').to_owned().into(),
        owned => owned,
    })
}

/// Turns each lone CR into LF, which roxmltree gets wrong beside a reference.
pub(super) fn with_plain_returns(text: Cow<'_, str>) -> Cow<'_, str> {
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
    /// A text whose DTD has not been applied, as that of a document that the caller parsed needs none.
    pub(super) fn new(text: Cow<'a, str>, name: Option<PathBuf>, settings: Settings) -> Source<'a> {
        Source {
            name,
            settings,
            text,
            start: Position::START,
            body: Body::From(0),
            diagnostics: Diagnostics::default(),
            usage: Usage::default(),
            has_fetched_dtd: false,
            unread_dtd: None,
            is_irregular: false,
            controls: 0,
            restored: OnceLock::new(),
            spaces: OnceLock::new(),
            extent: None,
            file: OnceLock::new(),
        }
    }

    /// The source of a piece of this one's body.
    pub(super) fn piece<'p>(&self, text: String, extent: Extent<'p>) -> Source<'p> {
        let plain = Source::new(text.into(), self.name.clone(), self.settings.clone());
        Source { extent: Some(extent), is_irregular: self.is_irregular, usage: self.usage, ..plain }
    }

    /// The source that this is a piece of, or else itself.
    pub(crate) fn whole(&self) -> &Source<'_> {
        self.extent.as_ref().map_or(self, |extent| extent.whole.source())
    }

    /// Where a span of the body lies in that of the [whole](Self::whole).
    pub(super) fn in_whole(&self, span: Range<usize>) -> Range<usize> {
        let start: usize = self.extent.as_ref().map_or(span.start, |extent| extent.in_whole(span.start));
        start..start + span.len()
    }

    pub(super) fn is_expanded(&self) -> bool {
        matches!(self.body, Body::Expanded(_))
    }

    /// Takes as its body what `apply` makes of the text with the DTD. `warnings` are those that there are already.
    pub(super) fn prepare(
        &mut self,
        warnings: Vec<Diagnostic>,
        apply: impl FnOnce(&str, &mut Session<'_>) -> Result<Body, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let file = || self.file();
        let mut session = Session::new(&self.settings, self.name(), &file, self.text.len());
        let body: Result<Body, Diagnostic> = apply(&self.text, &mut session);
        let diagnostics: Diagnostics = session.take_diagnostics(warnings);
        let Session { usage, has_fetched_dtd, unread_dtd, controls, .. } = session;
        (self.diagnostics, self.usage, self.controls) = (diagnostics, usage, controls);
        (self.has_fetched_dtd, self.unread_dtd) = (has_fetched_dtd, unread_dtd);
        self.body = body?;
        self.is_irregular = controls > 0 || matches!(&self.body, Body::Expanded(it) if it.has_defaults);
        Ok(())
    }

    /// The user's own text.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Whether the attribute that starts here in the body is one that only the DTD supplies.
    pub(super) fn is_default(&self, offset: usize) -> bool {
        matches!(&self.whole().body, Body::Expanded(it) if it.is_default(self.in_whole(offset..offset).start))
    }

    /// Whether the nearest `xml:space`, on an element or around it, says `preserve`.
    pub(super) fn preserves_space(&self, element: Node<'_, '_>) -> bool {
        // Looking through all the ancestors' attributes for each text would take quadratic time.
        let changes = self.spaces.get_or_init(|| {
            let (mut changes, mut open) = (Vec::new(), Vec::new());
            let mut close_up_to = |at: usize, open: &mut Vec<(usize, bool)>, own: Option<bool>| {
                while let Some((end, _)) = open.pop_if(|(end, _)| *end <= at) {
                    changes.push((end, open.last().is_some_and(|(_, preserves)| *preserves)));
                }
                changes.extend(own.map(|preserves| (at, preserves)));
            };
            for node in
                element.document().descendants().take(if self.body().contains("xml:space") { usize::MAX } else { 0 })
            {
                let Some(value) = node.attribute((NS_XML_URI, "space")) else { continue };
                let (at, preserves) = (node.id().get_usize(), trimmed(value) == "preserve");
                close_up_to(at, &mut open, Some(preserves));
                open.push((at + node.descendants().size_hint().0, preserves));
            }
            close_up_to(usize::MAX, &mut open, None);
            changes
        });
        changes[..changes.partition_point(|(at, _)| *at <= element.id().get_usize())].last().is_some_and(|it| it.1)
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
        self.file.get_or_init(|| File::excerpt(&shown(self.name()), self.text.to_string(), self.start)).clone()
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
        Location::new(File::excerpt(&shown(self.name.as_deref()), text, self.start), span)
    }

    /// Where a span of the [body](Self::body) stands in the user's file.
    pub(crate) fn location(&self, span: Range<usize>) -> Location {
        if self.extent.is_some() {
            return self.whole().location(self.in_whole(span));
        }
        let (file, span): (Option<&Arc<File>>, Range<usize>) = match &self.body {
            Body::From(start) => (None, start + span.start..start + span.end),
            Body::Expanded(expanded) => expanded.origin(span).unwrap_or((None, 0..0)),
        };
        Location::new(file.cloned().unwrap_or_else(|| self.file()), span)
    }
}
