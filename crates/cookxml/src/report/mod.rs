//! What a load says about a wrong document, and how that is shown.

mod diagnostic;
mod error;
mod location;
mod render;
mod sort;
pub(crate) mod wording;

pub use diagnostic::{Diagnostic, DiagnosticKind, Severity};
pub(crate) use error::MOST_DIAGNOSTICS;
pub use error::{Diagnostics, Error};
pub use location::Location;
pub(crate) use location::{File, Position, boundary};
pub(crate) use sort::sort_few;

/// What a callback fails with: any error, by `?` or `.into()`.
///
/// The load adds the location. Return a [`Diagnostic`] to choose the kind, the place or a
/// suggestion yourself.
///
/// ```
/// fn even(text: &str) -> Result<u32, cookxml::BoxError> {
///     let number: u32 = text.parse()?;
///     if number % 2 == 1 {
///         return Err("expected an even number".into());
///     }
///     Ok(number)
/// }
/// assert_eq!(even("3").unwrap_err().to_string(), "expected an even number");
/// ```
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;
