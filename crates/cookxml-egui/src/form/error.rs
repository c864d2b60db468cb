//! Why a form could not be filled or read.

use std::fmt;

use cookxml::{Diagnostic, DiagnosticKind, Error};

/// What is wrong with one field of a struct.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldError {
    /// The field's name, which is its widget's: `age`, or `address.city`. It is empty if the whole struct was refused.
    pub field: String,
    /// What is wrong, in words for the user if it is [their input](Self::is_input).
    pub message: String,
    /// Whether the user can mend it. If not, the struct and the document do not fit each other.
    pub is_input: bool,
}

/// All the fields that could not be filled or read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormError(pub(super) Vec<FieldError>);

impl FormError {
    /// At least one, in the struct's order.
    pub fn fields(&self) -> &[FieldError] {
        &self.0
    }
}

impl FieldError {
    pub(super) fn unfit(field: &str, message: impl fmt::Display) -> FieldError {
        FieldError { field: field.to_owned(), message: message.to_string(), is_input: false }
    }
}

impl From<FieldError> for FormError {
    fn from(error: FieldError) -> FormError {
        FormError(vec![error])
    }
}

impl From<FormError> for Error {
    fn from(FormError(fields): FormError) -> Error {
        let kind =
            |field: &FieldError| if field.is_input { DiagnosticKind::InvalidValue } else { DiagnosticKind::Reference };
        Error::from(fields.iter().map(|field| Diagnostic::new(kind(field), field)).collect::<cookxml::Diagnostics>())
    }
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.field.is_empty() {
            write!(f, "the field `{}`: ", self.field)?;
        }
        f.write_str(&self.message)
    }
}

impl fmt::Display for FormError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(FieldError::to_string).collect::<Vec<String>>().join("\n"))
    }
}

impl std::error::Error for FieldError {}

impl std::error::Error for FormError {}

impl serde::ser::Error for FieldError {
    fn custom<T: fmt::Display>(message: T) -> FieldError {
        FieldError::unfit("", message)
    }
}
