//! All the mistakes of one load.

use std::fmt;
use std::ops::Deref;

use super::{Diagnostic, Severity};

/// The diagnostics of one load, in document order. It dereferences to a slice.
///
/// A load keeps at most 100 errors and 100 warnings; [`is_truncated`](Self::is_truncated) tells
/// whether there were more.
#[derive(Clone, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    truncated: bool,
}

/// The most errors, and the most warnings, that a load keeps.
pub(crate) const MOST_DIAGNOSTICS: usize = 100;

const TRUNCATED: &str = "there are more mistakes than these; mend these first";

impl Diagnostics {
    pub(crate) fn new(list: Vec<Diagnostic>, truncated: bool) -> Diagnostics {
        Diagnostics { list, truncated }
    }

    /// Whether any of them is an error and not only a warning.
    pub fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
    }

    /// Whether the document has mistakes beyond these.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// Each one [rendered](Diagnostic::render), with blank lines between.
    pub fn render(&self) -> String {
        self.joined(Diagnostic::render, "\n\n")
    }

    /// For an entry point that cannot return its warnings.
    pub(crate) fn log(&self) {
        for warning in self {
            log::warn!(target: "cookxml", "{warning}");
        }
    }

    fn joined(&self, show: fn(&Diagnostic) -> String, between: &str) -> String {
        let mut parts: Vec<String> = self.iter().map(show).collect();
        parts.extend(self.truncated.then(|| format!("note: {TRUNCATED}")));
        parts.join(between)
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.list.iter()
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Diagnostics {
        Diagnostics::new(diagnostics.into_iter().collect(), false)
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.joined(Diagnostic::to_string, "\n"))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render())
    }
}

/// A failed load, with every mistake that it found.
///
/// `Display` gives a line for each. `Debug`, which is what `?` in `main` and `unwrap` print, gives
/// them [rendered](Self::render).
///
/// ```
/// # use cookxml::{DiagnosticKind, InheritableTagLibrary};
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<u8>("level").setter("value", |level, value| *level = value);
/// let error = tags.build()?.load_str::<u8>(r#"<level valeu="3"/>"#).unwrap_err();
///
/// assert_eq!(error.diagnostics()[0].kind(), DiagnosticKind::UnknownAttribute);
/// assert_eq!(
///     error.to_string(),
///     "<input>:1:8: <level> has no attribute `valeu`; did you mean `value`?"
/// );
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Diagnostics);

impl Error {
    /// The mistakes, in document order.
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let error = cookxml::from_str::<Server>(r#"<server prot="80"/>"#).unwrap_err();
    /// let first = error.diagnostics().iter().next().unwrap();
    /// assert_eq!((first.kind(), first.suggestion()), (cookxml::DiagnosticKind::UnknownAttribute, Some("port")));
    /// ```
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.0
    }

    /// The mistakes, by value.
    pub fn into_diagnostics(self) -> Diagnostics {
        self.0
    }

    /// The mistakes as a compiler would print them.
    pub fn render(&self) -> String {
        self.0.render()
    }
}

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Error {
        Error(diagnostics)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(Diagnostics::new(vec![diagnostic], false))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` prints this after "Error: ", which would push the first line out of place.
        write!(f, "the load failed\n\n{}", self.render())
    }
}

impl std::error::Error for Error {}
