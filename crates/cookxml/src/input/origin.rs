//! Where a document comes from, and the settings that it is read with.

use std::borrow::Cow;
use std::fmt;
use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use roxmltree::Node;

use super::decode::{Decoded, decode};
use super::dtd::{NEW_VALIDATOR, NewValidator};
use super::resolver::ResolveFault;
use super::source::Source;
use super::{Document, Element, Feed, FolderResolver, Limit, Limits, Resolver, pieces};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics};

/// A document to load, with its name, limits and resolver.
///
/// Every entry point takes `impl Into<Input>`: a `&str` or `String` is XML text, a `&[u8]` or `Vec<u8>` is XML in any
/// encoding, a `&Path` is a file, and a [`&Document`](Document), [`Element`] or roxmltree
/// [`Node`] is already parsed.
///
/// ```
/// use cookxml::{Document, Input};
///
/// let error = Document::parse(Input::reader(&b"<a>"[..]).name("upload.xml")).unwrap_err();
/// assert!(error.to_string().starts_with("upload.xml:1:2: <a> is never closed"));
/// ```
pub struct Input<'a> {
    content: Content<'a>,
    name: Option<PathBuf>,
    settings: Settings,
}

type Reader<'a> = Box<dyn Read + 'a>;

/// Each source of bytes brings the decoder with it, so that a program that loads only text does not link the tables
/// of all encodings.
type Decode = for<'b> fn(Cow<'b, [u8]>, Option<&Path>, bool) -> Result<Decoded<'b>, Diagnostic>;

enum Encoded<'a> {
    Bytes(Cow<'a, [u8]>),
    Reader(Reader<'a>),
    File(PathBuf),
}

enum Content<'a> {
    Text(Cow<'a, str>),
    Encoded(Encoded<'a>, Decode),
    Node(Node<'a, 'a>),
    Element(Element<'a>),
}

/// What a document hands on to the files that it includes.
#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) limits: Limits,
    resolver: Option<(Arc<dyn Resolver>, Decode)>,
    local_texts: Vec<(String, Arc<str>)>,
    pub(super) dtd: Option<Arc<str>>,
    pub(super) validator: Option<NewValidator>,
    /// Whether the load has a use for the elements of a namespace. None if it has for all.
    pub(super) takes_namespace: Option<Arc<TakesNamespace>>,
    pub(super) piece_bytes: usize,
    pub(super) threads: usize,
}

impl Default for Settings {
    fn default() -> Settings {
        let (limits, resolver, local_texts, dtd, validator, takes_namespace) = Default::default();
        Settings { limits, resolver, local_texts, dtd, validator, takes_namespace, piece_bytes: 64 << 10, threads: 1 }
    }
}

type TakesNamespace = dyn Fn(&str) -> bool + Send + Sync;

impl<'a> Input<'a> {
    fn new(content: Content<'a>) -> Input<'a> {
        Input { content, name: None, settings: Settings::default() }
    }

    fn encoded(content: Encoded<'a>) -> Input<'a> {
        Input::new(Content::Encoded(content, decode))
    }

    /// XML text. An encoding that it declares is not applied again.
    pub fn text(xml: &'a str) -> Input<'a> {
        Input::new(Content::Text(xml.into()))
    }

    /// XML in the encoding that its byte order mark or declaration names, or else in UTF-8.
    pub fn bytes(xml: &'a [u8]) -> Input<'a> {
        Input::encoded(Encoded::Bytes(xml.into()))
    }

    /// The bytes that `reader` gives, up to the [limit](Limits::input_bytes).
    pub fn reader(reader: impl Read + 'a) -> Input<'a> {
        Input::encoded(Encoded::Reader(Box::new(reader)))
    }

    /// A file. It may refer to the files under its own folder.
    pub fn path(path: impl AsRef<Path>) -> Input<'a> {
        let path: &Path = path.as_ref();
        let folder = FolderResolver::new(path.parent().unwrap_or(path));
        Input::encoded(Encoded::File(path.to_owned())).name(path).resolver(folder)
    }

    /// Sets the name that diagnostics show and that references are relative to.
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let input = cookxml::Input::text(r#"<server port="x"/>"#).name("site.xml");
    /// assert!(cookxml::from_input::<Server>(input).unwrap_err().to_string().starts_with("site.xml:1:"));
    /// ```
    #[must_use]
    pub fn name(mut self, name: impl Into<PathBuf>) -> Input<'a> {
        self.name = Some(name.into());
        self
    }

    /// Sets the limits.
    ///
    /// This and the other settings do nothing to a [`Document`] or an [`Element`], which keeps
    /// those that it was parsed with. Only [`validate`](Self::validate) reads its text again.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Input<'a> {
        self.settings.limits = limits;
        self
    }

    /// Sets which other files the document may read.
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Input<'a> {
        self.settings.resolver = Some((Arc::new(resolver), decode));
        self
    }

    /// Supplies the text of the DTD or external entity with this public or system id.
    ///
    /// A URL is never fetched, so this is the way to apply a DTD that a document names by one.
    ///
    /// ```
    /// # use cookxml::{Document, Input};
    /// let xml = r#"<!DOCTYPE a PUBLIC "-//Acme//A" "http://acme.example/a.dtd"><a/>"#;
    /// let input = Input::text(xml).local_text("-//Acme//A", r#"<!ATTLIST a unit CDATA "kg">"#);
    /// assert_eq!(Document::parse(input)?.root().attribute("unit"), Some("kg"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[must_use]
    pub fn local_text(mut self, id: impl Into<String>, text: impl Into<Arc<str>>) -> Input<'a> {
        self.settings.local_texts.push((id.into(), text.into()));
        self
    }

    /// Supplies the DTD for a document that names no external one. Its entities and defaults apply, and the
    /// document is [validated](Self::validate) against it if that is asked for.
    ///
    /// ```
    /// # use cookxml::{Document, Input};
    /// let input = Input::text("<list><item/></list>").dtd("<!ELEMENT list EMPTY> <!ELEMENT item EMPTY>");
    /// let error = Document::parse(input.validate(true)).unwrap_err();
    /// assert_eq!(error.diagnostics()[0].message(), "<item> cannot come here; <list> must be empty");
    /// ```
    #[must_use]
    pub fn dtd(mut self, text: impl Into<Arc<str>>) -> Input<'a> {
        self.settings.dtd = Some(text.into());
        self
    }

    /// Whether to check the document against its DTD, and the DTD and the declaration against XML's full syntax.
    ///
    /// A strict load of an invalid document builds nothing, and fails with all the breaches. A lenient one
    /// goes on, and returns them. A DTD that cannot be had is an error in both.
    ///
    /// ```
    /// # use cookxml::{Document, Input};
    /// let xml = "<!DOCTYPE list [<!ELEMENT list (item+)> <!ELEMENT item EMPTY>]>\n<list><itme/></list>";
    /// let error = Document::parse(Input::text(xml).validate(true)).unwrap_err();
    /// assert_eq!(
    ///     error.to_string(),
    ///     "<input>:2:8: <itme> is not declared in the DTD; expected <item> \
    ///      (<list> is declared here: <input>:1:27); did you mean `item`?"
    /// );
    /// ```
    #[must_use]
    pub fn validate(mut self, validate: bool) -> Input<'a> {
        self.settings.validator = validate.then_some(NEW_VALIDATOR);
        self
    }

    /// Sets how many threads may work on the load, counting the caller's. Without this, none is started.
    ///
    /// The others parse ahead where a document is [read in pieces](crate::guide::large_files), and end with the load. All
    /// objects are built on the caller's thread, in document order. More than three seldom help, and eight is the most.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Samples { n: Vec<u8> }
    ///
    /// let xml = format!("<samples>{}</samples>", "<n>7</n>".repeat(100_000));
    /// let samples: Samples = cookxml::from_input(cookxml::Input::text(&xml).threads(2))?;
    /// assert_eq!(samples.n.len(), 100_000);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Input<'a> {
        self.settings.threads = threads;
        self
    }

    /// Sets about how much text is parsed at a time, where a document is [read in pieces](crate::guide::large_files).
    ///
    /// It changes no value and no diagnostic. With `usize::MAX`, a load parses all before it builds anything.
    #[must_use]
    pub fn piece_bytes(mut self, bytes: usize) -> Input<'a> {
        self.settings.piece_bytes = bytes.max(1);
        self
    }

    pub(crate) fn with_settings(self, settings: Settings) -> Input<'a> {
        Input { settings, ..self }
    }

    pub(crate) fn for_namespaces(mut self, takes: impl Fn(&str) -> bool + Send + Sync + 'static) -> Input<'a> {
        // Only a DTD that the resolver gives is affected.
        self.settings.takes_namespace = self.settings.resolver.is_some().then(|| Arc::new(takes) as _);
        self
    }

    /// Parses the input, unless it is parsed already, and lends `work` its element and what reading it found.
    pub(crate) fn with_element<R>(self, work: impl FnOnce(Element<'_>, &Diagnostics) -> R) -> Result<R, Diagnostic> {
        let source: Source<'_>;
        let element: Element<'_> = match self.content {
            Content::Element(element) => element,
            Content::Node(node) => {
                source = Source::new(node.document().input_text().into(), self.name, self.settings.clone());
                Element::new(element_of(node)?, &source)
            }
            _ => return self.into_document().map(|document| work(document.root(), document.warnings())),
        };
        let source: &Source<'_> = element.source;
        if !self.settings.validates() {
            return Ok(work(element, &source.diagnostics));
        }
        let own: Settings = source.settings.clone();
        let settings = Settings {
            resolver: self.settings.resolver.or(own.resolver),
            local_texts: [own.local_texts, self.settings.local_texts].concat(),
            dtd: self.settings.dtd.or(own.dtd),
            validator: self.settings.validator,
            ..own
        };
        let decoded = Decoded { text: source.text().into(), warning: None };
        Ok(work(element, Document::new(decoded, source.name().map(Path::to_owned), settings, None)?.warnings()))
    }

    /// Like [`with_element`](Self::with_element), but a large text is parsed while `work` goes through it.
    pub(crate) fn with_pieces<R>(
        self,
        work: impl FnOnce(Element<'_>, &Diagnostics, Option<&dyn Feed>) -> R,
    ) -> Result<R, Diagnostic> {
        if matches!(self.content, Content::Node(_) | Content::Element(_)) {
            return self.with_element(|root, found| work(root, found, None));
        }
        let (decoded, name, settings) = self.decode()?;
        let parse_small = |source| if pieces::suits(&source) { Ok(Err(source)) } else { Document::of(source).map(Ok) };
        match Document::read(decoded, name, settings, None, parse_small)? {
            Ok(document) => Ok(work(document.root(), document.warnings(), None)),
            Err(large) => pieces::with_root(&large, |root, feed| work(root, &large.diagnostics, Some(feed))),
        }
    }

    pub(super) fn into_document(self) -> Result<Document<'a>, Diagnostic> {
        let (decoded, name, settings) = self.decode()?;
        Document::new(decoded, name, settings, None)
    }

    fn decode(self) -> Result<(Decoded<'a>, Option<PathBuf>, Settings), Diagnostic> {
        let (name, settings): (Option<&Path>, &Settings) = (self.name.as_deref(), &self.settings);
        let decoded: Decoded<'a> = match self.content {
            Content::Text(text) => {
                settings.check_length(text.len(), name)?;
                Decoded { text, warning: None }
            }
            Content::Encoded(content, decode) => decode(settings.bytes_of(content, name)?, name, settings.validates())?,
            Content::Node(_) | Content::Element(_) => return Err(already_parsed()),
        };
        Ok((decoded, self.name, self.settings))
    }

    /// Its bytes as they come, and whether they are text that has been decoded already.
    pub(super) fn into_reader(self) -> Result<(Reader<'a>, bool, Option<PathBuf>, Settings), Diagnostic> {
        if self.settings.validates() {
            let refusal =
                Diagnostic::new(DiagnosticKind::Unsupported, "a file that is read as records cannot be validated");
            return Err(
                refusal.with_help("validation needs all of it at once; leave `Input::validate` out, or load it whole")
            );
        }
        let is_text: bool = matches!(self.content, Content::Text(_));
        let reader: Reader<'a> = match self.content {
            Content::Text(Cow::Borrowed(text)) => Box::new(text.as_bytes()),
            Content::Text(Cow::Owned(text)) => Box::new(Cursor::new(text)),
            Content::Encoded(Encoded::Bytes(bytes), _) => Box::new(Cursor::new(bytes)),
            Content::Encoded(Encoded::Reader(reader), _) => reader,
            Content::Encoded(Encoded::File(path), _) => Box::new(open(&path)?),
            Content::Node(_) | Content::Element(_) => return Err(already_parsed()),
        };
        Ok((reader, is_text, self.name, self.settings))
    }
}

fn open(path: &Path) -> Result<fs::File, Diagnostic> {
    fs::File::open(path).map_err(|error| unreadable(shown(Some(path)), error.into()))
}

fn already_parsed() -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Io, "the input is already parsed; load it as it is")
}

/// The element that a caller's node stands for.
fn element_of<'a>(node: Node<'a, 'a>) -> Result<Node<'a, 'a>, Diagnostic> {
    if node.is_element() {
        return Ok(node);
    }
    node.first_element_child()
        .ok_or_else(|| Diagnostic::new(DiagnosticKind::Syntax, "the node to load is neither an element nor a document"))
}

/// A file's name as diagnostics show it.
pub(super) fn shown(name: Option<&Path>) -> Cow<'_, str> {
    name.map_or("<input>".into(), Path::to_string_lossy)
}

pub(super) fn unreadable(name: Cow<'_, str>, error: BoxError) -> Diagnostic {
    Diagnostic::from_error(DiagnosticKind::Io, error).after(format_args!("cannot read {}: ", quoted(&name)))
}

impl Settings {
    pub(super) fn validates(&self) -> bool {
        self.validator.is_some()
    }

    pub(super) fn local_text(&self, id: &str) -> Option<&Arc<str>> {
        self.local_texts.iter().rev().find(|(known, _)| known == id).map(|(_, text)| text)
    }

    fn check_length(&self, length: usize, name: Option<&Path>) -> Result<(), Diagnostic> {
        self.limits.check(Limit::InputBytes, length).map_err(|refusal| refusal.after(format_args!("{}: ", shown(name))))
    }

    fn read(&self, mut reader: impl Read, expected: usize, name: Option<&Path>) -> Result<Vec<u8>, Diagnostic> {
        self.check_length(expected, name)?;
        let most: usize = self.limits.get(Limit::InputBytes).saturating_add(1);
        let mut bytes: Vec<u8> = Vec::new();
        let mut room: usize = expected.saturating_add(1).max(8 << 10).min(most);
        // The buffer is grown here, exactly: left to itself, it would double past the limit.
        while room > 0 {
            let start: usize = bytes.len();
            bytes.reserve_exact(room + 1);
            let read = reader.by_ref().take(room as u64).read_to_end(&mut bytes);
            read.map_err(|error| unreadable(shown(name), error.into()))?;
            if bytes.len() - start < room {
                break;
            }
            // The byte beyond the limit comes with the last step, and does not move the buffer again.
            let left: usize = most - bytes.len();
            room = if left <= bytes.len() + 1 { left } else { bytes.len() };
        }
        self.check_length(bytes.len(), name)?;
        Ok(bytes)
    }

    fn bytes_of<'a>(&self, content: Encoded<'a>, name: Option<&Path>) -> Result<Cow<'a, [u8]>, Diagnostic> {
        match content {
            Encoded::Bytes(bytes) => self.check_length(bytes.len(), name).map(|()| bytes),
            Encoded::Reader(reader) => Ok(self.read(reader, 0, name)?.into()),
            Encoded::File(path) => {
                let file: fs::File = open(&path)?;
                let length: u64 = file.metadata().map_or(0, |metadata| metadata.len());
                Ok(self.read(file, length.try_into().unwrap_or(usize::MAX), name)?.into())
            }
        }
    }

    fn resolver(&self, reference: &str) -> Result<&(Arc<dyn Resolver>, Decode), Diagnostic> {
        self.resolver.as_ref().ok_or_else(|| {
            unreadable(reference.into(), ResolveFault::NoResolver.into())
                .with_help("load it from a path, or give it a resolver with `Input::resolver`")
        })
    }

    /// The name of the file that `reference` means in the file `from`.
    pub(crate) fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, Diagnostic> {
        self.resolver(reference)?.0.resolve(reference, from).map_err(|error| unreadable(reference.into(), error))
    }

    /// The bytes of a resolved file.
    pub(crate) fn fetch(&self, name: &Path) -> Result<Vec<u8>, Diagnostic> {
        let shown: Cow<'_, str> = shown(Some(name));
        let reader: Box<dyn Read + '_> =
            self.resolver(&shown)?.0.open(name).map_err(|error| unreadable(shown, error))?;
        let mut bytes: Vec<u8> = self.read(reader, 0, Some(name))?;
        // A load keeps every file that it includes, and most are smaller than the first buffer.
        bytes.shrink_to_fit();
        Ok(bytes)
    }

    /// The decoded text of a resolved file.
    pub(crate) fn fetch_text(&self, name: &Path) -> Result<String, Diagnostic> {
        Ok(self.decode_fetched(self.fetch(name)?, name, false)?.text.into_owned())
    }

    pub(super) fn decode_fetched<'a>(
        &self,
        bytes: Vec<u8>,
        name: &Path,
        is_strict: bool,
    ) -> Result<Decoded<'a>, Diagnostic> {
        let (_, decode) = self.resolver(&shown(Some(name)))?;
        decode(bytes.into(), Some(name), is_strict)
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(xml: &'a str) -> Input<'a> {
        Input::text(xml)
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(xml: &'a String) -> Input<'a> {
        Input::text(xml)
    }
}

impl<'a> From<&'a [u8]> for Input<'a> {
    fn from(xml: &'a [u8]) -> Input<'a> {
        Input::bytes(xml)
    }
}

impl<'a> From<&'a Vec<u8>> for Input<'a> {
    fn from(xml: &'a Vec<u8>) -> Input<'a> {
        Input::bytes(xml)
    }
}

impl From<String> for Input<'_> {
    fn from(xml: String) -> Self {
        Input::new(Content::Text(xml.into()))
    }
}

impl From<Vec<u8>> for Input<'_> {
    fn from(xml: Vec<u8>) -> Self {
        Input::encoded(Encoded::Bytes(xml.into()))
    }
}

impl From<&Path> for Input<'_> {
    fn from(path: &Path) -> Self {
        Input::path(path)
    }
}

impl From<&PathBuf> for Input<'_> {
    fn from(path: &PathBuf) -> Self {
        Input::path(path)
    }
}

/// An element or document node that the caller parsed. Of the limits, those on parsing no longer apply.
impl<'a> From<Node<'a, '_>> for Input<'a> {
    fn from(node: Node<'a, '_>) -> Input<'a> {
        Input::new(Content::Node(node))
    }
}

impl<'a> From<Element<'a>> for Input<'a> {
    fn from(element: Element<'a>) -> Input<'a> {
        Input::new(Content::Element(element))
    }
}

impl<'a> From<&'a Document<'_>> for Input<'a> {
    fn from(document: &'a Document<'_>) -> Input<'a> {
        document.root().into()
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).field("limits", &self.settings.limits).finish_non_exhaustive()
    }
}
