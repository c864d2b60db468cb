//! A parsed document that owns its text.

use std::fmt;
use std::path::PathBuf;

use super::source::Source;
use super::{Element, Input, Settings, guard, malformed};
use crate::report::{Diagnostic, Error};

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
    /// If the input cannot be read or decoded, is not well-formed, or goes over a limit. Depth is
    /// sure to be checked only by a load.
    pub fn parse(input: impl Into<Input<'a>>) -> Result<Document<'a>, Error> {
        Ok(Document::new(input.into().into_source()?)?)
    }

    /// A file that another document includes, by its resolved name.
    pub(crate) fn included(name: PathBuf, settings: &Settings) -> Result<Document<'a>, Diagnostic> {
        let text: String = settings.fetch_text(&name)?;
        Document::new(Source::prepare(text.into(), Some(name), settings.clone())?)
    }

    fn new(source: Source<'a>) -> Result<Document<'a>, Diagnostic> {
        if let Err((limit, span)) = guard::check(source.body(), &source.settings.limits) {
            return Err(source.settings.limits.refusal(limit).at(source.into_location(span)));
        }
        Parsed::try_new(source, |source| Tree::parse(source.body()).map_err(|error| malformed::explain(source, &error)))
            .map(Document)
    }

    /// The root element.
    pub fn root(&self) -> Element<'_> {
        Element::new(self.0.borrow_dependent().root_element(), self.0.borrow_owner())
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("root", &self.root()).finish()
    }
}
