//! A parsed document that owns its text.

use std::fmt;
use std::path::PathBuf;

use super::decode::Decoded;
use super::dtd::{self, Body, Session, restore_controls};
use super::source::{Earlier, Source, with_plain_line_ends};
use super::{Element, Input, Settings, Usage, guard, malformed};
use crate::report::{Diagnostic, DiagnosticKind, Diagnostics, Error};

/// An error, with the source if that can be tried again.
pub(super) type Failure<'a> = Box<(Option<Source<'a>>, Diagnostic)>;

type Tree<'a> = roxmltree::Document<'a>;

self_cell::self_cell!(
    struct Parsed<'a> {
        owner: Source<'a>,
        #[covariant]
        dependent: Tree,
    }
);

/// A document that has been read, decoded and parsed, to build from many times.
///
/// ```
/// # use cookxml::{Document, InheritableTagLibrary};
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<String>("name").text(|name, text| *name = text);
/// let library = tags.build()?;
///
/// let document = Document::parse("<name>Ada</name>")?;
/// let first: String = library.load(&document)?;
/// let second: String = library.load(&document)?;
/// assert_eq!([first, second], ["Ada", "Ada"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Document<'a>(Parsed<'a>);

impl<'a> Document<'a> {
    /// Reads and parses text, bytes, a reader or a file.
    ///
    /// # Errors
    /// If the input cannot be read or decoded, is not well-formed, goes over a limit, or is
    /// [to be valid](Input::validate) and is not. Depth is sure to be checked only by a load.
    pub fn parse(input: impl Into<Input<'a>>) -> Result<Document<'a>, Error> {
        let document: Document<'a> = input.into().into_document()?;
        if document.warnings().has_errors() { Err(document.warnings().clone().into()) } else { Ok(document) }
    }

    /// A file that another document includes, by its resolved name.
    pub(crate) fn included(name: PathBuf, settings: &Settings, earlier: Usage) -> Result<Document<'a>, Diagnostic> {
        let decoded = settings.decode_fetched(settings.fetch(&name)?, &name, settings.validates())?;
        Document::new(decoded, Some(name), settings.clone(), Some(earlier))
    }

    /// Breaches of validity are left among its diagnostics.
    pub(super) fn new(
        decoded: Decoded<'a>,
        name: Option<PathBuf>,
        settings: Settings,
        earlier: Earlier,
    ) -> Result<Document<'a>, Diagnostic> {
        Document::read(decoded, name, settings, earlier, Document::of)
    }

    /// Applies the DTD and checks the limits, and leaves the rest to `parse`.
    pub(super) fn read<T>(
        Decoded { text, warning }: Decoded<'a>,
        name: Option<PathBuf>,
        settings: Settings,
        earlier: Earlier,
        parse: fn(Source<'a>) -> Result<T, Failure<'a>>,
    ) -> Result<T, Diagnostic> {
        let attempt = |source, may_fetch_dtd: bool, warnings| {
            let apply = |text: &str, session: &mut Session<'_>| {
                (session.is_included, session.earlier) = (earlier.is_some(), earlier.unwrap_or_default());
                session.may_fetch_dtd = may_fetch_dtd;
                dtd::apply(text, session)
            };
            Document::prepare(source, warnings, apply).and_then(parse)
        };
        let source = Source::new(with_plain_line_ends(text), name, settings);
        let (source, error) = match attempt(source, true, warning.iter().cloned().collect()) {
            Ok(document) => return Ok(document),
            Err(failure) => *failure,
        };
        // A DTD that merely lies beside a document must not spoil one that can be read without it.
        let Some(source) = source.filter(|it| it.has_fetched_dtd && !it.settings.validates()) else {
            return Err(error);
        };
        attempt(source, false, warning.into_iter().chain([dtd::passed_over(error.clone())]).collect())
            .map_err(|_| error)
    }

    /// Gives a source its body, and checks the limits.
    pub(super) fn prepare(
        mut source: Source<'a>,
        warnings: Vec<Diagnostic>,
        apply: impl FnOnce(&str, &mut Session<'_>) -> Result<Body, Diagnostic>,
    ) -> Result<Source<'a>, Failure<'a>> {
        if let Err(error) = source.prepare(warnings, apply) {
            return Err((Some(source), error).into());
        }
        match guard::check(source.body(), &source.settings.limits) {
            Ok(()) => Ok(source),
            Err((refusal, span)) if source.has_fetched_dtd => {
                let refusal: Diagnostic = refusal.at(source.location(span));
                Err((Some(source), refusal).into())
            }
            Err((refusal, span)) => Err((None, refusal.at(source.into_location(span))).into()),
        }
    }

    /// Parses a source that has been prepared.
    pub(super) fn of(source: Source<'a>) -> Result<Document<'a>, Failure<'a>> {
        let parsed = Parsed::try_new_or_recover(source, |source| {
            let tree = Tree::parse(source.body()).map_err(|error| malformed::explain(source, &error))?;
            restore(source, &tree).map(|()| tree)
        });
        parsed.map(Document).map_err(|(source, error)| (Some(source), error).into())
    }

    /// What was odd about it, such as a DTD that could not be read. A load of it reports these too.
    ///
    /// ```
    /// let document = cookxml::Document::parse("<?xml version='1.0' encodng='UTF-8'?><a/>")?;
    /// assert_eq!(document.warnings()[0].suggestion(), Some("encoding"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn warnings(&self) -> &Diagnostics {
        &self.0.borrow_owner().diagnostics
    }

    /// The root element.
    pub fn root(&self) -> Element<'_> {
        Element::new(self.0.borrow_dependent().root_element(), self.0.borrow_owner())
    }
}

/// Keeps each text and value that was parsed with control characters in disguise as it is meant.
fn restore(source: &Source<'_>, tree: &Tree<'_>) -> Result<(), Diagnostic> {
    if source.controls == 0 {
        return Ok(());
    }
    let texts = tree.descendants().filter(|it| it.is_text()).filter_map(|it| Some((it.range().start, it.text()?)));
    let values = tree.descendants().flat_map(|node| node.attributes()).map(|it| (it.range().start, it.value()));
    let restored = Vec::from_iter(texts.chain(values).filter_map(|(at, text)| Some((at, restore_controls(text)?))));
    if restored.iter().map(|(_, (_, count))| count).sum::<usize>() != source.controls {
        let message = "control characters cannot be read in a namespace's URI, or together with U+10FF00 to U+10FF1F";
        return Err(Diagnostic::new(DiagnosticKind::Unsupported, message).at(source.location(0..0)));
    }
    source.restored.get_or_init(|| restored.into_iter().map(|(at, (text, _))| (at, text)).collect());
    Ok(())
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("root", &self.root()).finish()
    }
}
