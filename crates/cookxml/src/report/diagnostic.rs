//! One mistake in a document.

use std::fmt;
use std::sync::Arc;

use super::wording::{nearest, odd_character, printable};
use super::{BoxError, Location};

/// What sort of mistake a [`Diagnostic`] reports. Match on this; the wording of messages may improve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A file could not be read, or may not be.
    Io,
    /// The bytes do not fit the encoding, or the encoding is unknown.
    Encoding,
    /// The text is not well-formed XML.
    Syntax,
    /// The document goes over one of its [`Limits`](crate::Limits).
    Limit,
    /// An element's name means nothing to the library.
    UnknownTag,
    /// A known tag stands where its object is not taken.
    MisplacedTag,
    /// No setter takes an attribute.
    UnknownAttribute,
    /// A converter or setter refused a value.
    InvalidValue,
    /// Something required is absent.
    Missing,
    /// Something that can be given once is given again.
    Duplicate,
    /// An element without a text handler holds text.
    UnexpectedText,
    /// A name refers to nothing, or to something that cannot be used there.
    Reference,
    /// An object, file or entity contains itself.
    Cycle,
    /// A creator, adder or other callback failed.
    Rejected,
    /// The document asks for something that its tag library knows but cannot do.
    Unsupported,
    /// The library is wrong, whatever the document says.
    Library,
    /// The document breaks a rule of its DTD, and is being [validated](crate::Input::validate).
    Validity,
}

/// Whether a [`Diagnostic`] fails a strict load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It fails a strict load.
    Error,
    /// It fails no load.
    Warning,
}

/// One mistake: its kind, cause, place and, where one is near, the name that was meant.
///
/// `Display` gives one line. [`render`](Self::render) and `Debug` add an excerpt of the source.
/// Control characters are escaped in all of them.
///
/// ```
/// use cookxml::{Diagnostic, DiagnosticKind};
///
/// let unknown = Diagnostic::new(DiagnosticKind::Reference, "there is no theme `drak`")
///     .suggesting("drak", ["light", "dark"]);
/// assert_eq!(unknown.to_string(), "there is no theme `drak`; did you mean `dark`?");
/// ```
#[derive(Clone)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone)]
struct Parts {
    kind: DiagnosticKind,
    severity: Severity,
    message: String,
    location: Option<Location>,
    path: Option<String>,
    suggestion: Option<String>,
    help: Option<String>,
    notes: Vec<(String, Location)>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
    is_follow_on: bool,
}

#[inline(never)]
fn shown(text: &dyn fmt::Display) -> String {
    printable(&text.to_string())
}

impl Diagnostic {
    /// An error without a place. A load that receives it from a callback supplies one.
    pub fn new(kind: DiagnosticKind, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::saying(kind, &message)
    }

    fn saying(kind: DiagnosticKind, message: &dyn fmt::Display) -> Diagnostic {
        Diagnostic(Box::new(Parts {
            kind,
            severity: Severity::Error,
            message: shown(message),
            location: None,
            path: None,
            suggestion: None,
            help: None,
            notes: Vec::new(),
            cause: None,
            is_follow_on: false,
        }))
    }

    /// A callback's error as a diagnostic: itself if it is one, or else one of `kind` that keeps it
    /// as its [`cause`](Self::cause).
    pub fn from_error(kind: DiagnosticKind, error: BoxError) -> Diagnostic {
        match error.downcast::<Diagnostic>() {
            Ok(diagnostic) => *diagnostic,
            Err(error) => {
                let mut message: String = error.to_string();
                for source in std::iter::successors(error.source(), |error| error.source()).take(8) {
                    let source: String = source.to_string();
                    if !message.contains(&source) {
                        message = format!("{message}: {source}");
                    }
                }
                let mut diagnostic = Diagnostic::new(kind, message);
                diagnostic.0.cause = Some(Arc::from(error));
                diagnostic
            }
        }
    }

    /// Sets the place.
    #[must_use]
    pub fn at(mut self, location: Location) -> Diagnostic {
        self.0.location = Some(location);
        self
    }

    /// Sets the severity.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.0.severity = severity;
        self
    }

    /// Says what to change.
    #[must_use]
    pub fn with_help(mut self, help: impl fmt::Display) -> Diagnostic {
        self.0.help = Some(shown(&help));
        self
    }

    /// Points at a second place, such as where a name was first used.
    #[must_use]
    pub fn with_note(mut self, note: impl fmt::Display, location: Location) -> Diagnostic {
        self.0.notes.push((shown(&note), location));
        self
    }

    /// Suggests the candidate that `written` is most likely a misspelling of, if there is one.
    #[must_use]
    pub fn suggesting<'a>(self, written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.with_suggestion(written, nearest(written, candidates))
    }

    fn with_suggestion(mut self, written: &str, suggestion: Option<&str>) -> Diagnostic {
        self.0.suggestion = suggestion.map(printable);
        // Without this, the name and the suggestion could look the same.
        let odd: String = odd_character(written);
        if self.0.message.contains(written) && !self.0.message.contains(&odd) {
            self.0.message += &odd;
        }
        self
    }

    pub(crate) fn with_optional_note(self, note: &str, location: Option<Location>) -> Diagnostic {
        location.into_iter().fold(self, |diagnostic, location| diagnostic.with_note(note, location))
    }

    /// Marks it as the result of a mistake that has been reported, so that a load does not report it too.
    pub(crate) fn into_follow_on(mut self) -> Diagnostic {
        self.0.is_follow_on = true;
        self
    }

    pub(crate) fn is_follow_on(&self) -> bool {
        self.0.is_follow_on
    }

    /// Puts `lead` before the message, to say what it is about.
    ///
    /// ```
    /// use cookxml::{Diagnostic, DiagnosticKind};
    ///
    /// let missing = Diagnostic::new(DiagnosticKind::Missing, "it has no icon");
    /// assert_eq!(missing.after("in the theme `dark`: ").message(), "in the theme `dark`: it has no icon");
    /// ```
    #[must_use]
    pub fn after(mut self, lead: impl fmt::Display) -> Diagnostic {
        self.0.message = shown(&format_args!("{lead}{}", self.0.message));
        self
    }

    /// Gives a diagnostic that has no place yet its place, and puts `lead` before its message.
    pub(crate) fn or_at(self, location: impl FnOnce() -> Location, lead: impl fmt::Display) -> Diagnostic {
        if self.0.location.is_some() { self } else { self.at(location()).after(lead) }
    }

    pub(crate) fn or_in(mut self, path: impl FnOnce() -> Option<String>) -> Diagnostic {
        self.0.path = self.0.path.take().or_else(path);
        self
    }

    /// The sort of mistake.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// Whether it fails a strict load.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, without the place or the suggestion.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place. A file that cannot be opened and a wrong library have none.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The elements from its file's root to the mistake, as in `/menubar/menu/menuitem`.
    pub fn element_path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// The name that was probably meant.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }

    /// Advice on what to change.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The other places that matter, each with what it is.
    pub fn notes(&self) -> impl Iterator<Item = (&str, &Location)> {
        self.0.notes.iter().map(|(note, location)| (note.as_str(), location))
    }

    /// The error that a callback failed with. Its text is already part of the message.
    pub fn cause(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        self.0.cause.as_deref()
    }

    /// The diagnostic as a compiler would print it, without colour or a final line end.
    ///
    /// Without the `snippets` feature the excerpts of the source are left out.
    pub fn render(&self) -> String {
        super::render::render(self)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        if self.severity() == Severity::Warning {
            f.write_str("warning: ")?;
        }
        f.write_str(self.message())?;
        for (note, location) in self.notes() {
            write!(f, " ({note}: {location})")?;
        }
        if let Some(help) = self.help() {
            write!(f, "; {help}")?;
        }
        if let Some(suggestion) = self.suggestion() {
            write!(f, "; did you mean `{suggestion}`?")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}

impl std::error::Error for Diagnostic {}
