//! The converters for `Option<V>` and `Vec<V>` that come with each converter for `V`.

use super::{Converter, Syntax};
use crate::Context;
use crate::input::{is_blank, trimmed};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// The items of a list: between commas if there is one, so that items may hold spaces, or else between white space.
pub(crate) fn list_items(text: &str) -> impl Iterator<Item = &str> {
    let by_comma: bool = text.contains(',');
    text.split(move |c: char| if by_comma { c == ',' } else { c.is_ascii_whitespace() })
        .map(trimmed)
        .filter(move |item| by_comma || !item.is_empty())
}

/// Says which item of a list an error is about.
pub(crate) fn in_item(item: &str, error: BoxError) -> BoxError {
    Diagnostic::from_error(DiagnosticKind::InvalidValue, error)
        .after(format_args!("in the item {}, ", quoted(item)))
        .into()
}

/// Holds the syntax of what is inside.
pub(super) struct Optional(pub(super) Syntax);

impl<V: 'static> Converter<Option<V>> for Optional {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<Option<V>, BoxError> {
        match cx.convert(text) {
            Err(_) if is_blank(text) => Ok(None),
            other => other.map(Some),
        }
    }

    fn syntax(&self) -> Syntax {
        Syntax::Optional(Box::new(self.0.clone()))
    }
}

/// Holds the syntax of the list.
pub(super) struct Items(pub(super) Syntax);

impl<V: 'static> Converter<Vec<V>> for Items {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<Vec<V>, BoxError> {
        list_items(text).map(|item| cx.convert(item).map_err(|error| in_item(item, error))).collect()
    }

    fn syntax(&self) -> Syntax {
        self.0.clone()
    }
}
