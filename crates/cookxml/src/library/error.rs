//! What `build` says about a wrong library.

use std::fmt;

use crate::{Diagnostic, DiagnosticKind, Diagnostics, Error};

/// The mistakes in a library's registrations, a line for each.
///
/// It converts into [`Error`], so that `?` serves for both the build and the load.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<String>("name");
/// tags.tag::<u32>("name");
/// assert_eq!(
///     tags.build().unwrap_err().to_string(),
///     "tag `name` is registered twice, for `String` and for `u32`; \
///      add to it with `extend_tag`, or replace it with `.overriding()`"
/// );
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct LibraryError {
    pub(super) problems: Vec<String>,
}

impl LibraryError {
    /// Each mistake, in words.
    pub fn problems(&self) -> impl Iterator<Item = &str> {
        self.problems.iter().map(String::as_str)
    }
}

impl fmt::Display for LibraryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problems.join("\n"))
    }
}

impl fmt::Debug for LibraryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the tag library is wrong")?;
        self.problems().try_for_each(|problem| write!(f, "\n  - {problem}"))
    }
}

impl std::error::Error for LibraryError {}

impl From<LibraryError> for Error {
    fn from(error: LibraryError) -> Error {
        error
            .problems()
            .map(|problem| Diagnostic::new(DiagnosticKind::Library, problem))
            .collect::<Diagnostics>()
            .into()
    }
}
