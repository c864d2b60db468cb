//! Fills widgets from a struct and reads them back, through serde. Every value goes as text.

mod error;
mod read;
mod table;
mod widgets;
mod write;

pub use error::{FieldError, FormError};

/// The dotted name of a struct's field.
fn below(name: &str, field: &str) -> String {
    if name.is_empty() { field.to_owned() } else { format!("{name}.{field}") }
}

/// Whether `name` is `field`, or one of its own fields.
fn is_within(name: &str, field: &str) -> bool {
    name.strip_prefix(field).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The spelling that means the same variant: the very one, or else one that differs only in case, `-`, `_` and spaces.
fn find_variant<'a, S: AsRef<str>>(text: &str, spellings: &'a [S]) -> Option<&'a S> {
    let loose = |text: &str| text.replace(['-', '_', ' '], "").to_lowercase();
    let exact: Option<&S> = spellings.iter().find(|it| it.as_ref() == text);
    exact.or_else(|| spellings.iter().find(|it| loose(it.as_ref()) == loose(text)))
}
