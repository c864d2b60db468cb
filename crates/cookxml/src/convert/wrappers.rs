//! The converters for `Option<V>` and `Vec<V>` that come with each converter for `V`.

use std::sync::Arc;

use crate::input::{is_blank, trimmed};
use crate::report::wording::quoted;
use crate::{BoxError, Context, Converter, Diagnostic, DiagnosticKind, Syntax};

/// The items of a list: between commas if there is one, so that items may hold spaces, or else between white space.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> {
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

pub(crate) struct Optional<C>(pub(crate) Arc<C>);

impl<V, C: Converter<V>> Converter<Option<V>> for Optional<C> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<Option<V>, BoxError> {
        match self.0.convert(text, cx) {
            Err(_) if is_blank(text) => Ok(None),
            other => other.map(Some),
        }
    }

    fn syntax(&self) -> Syntax {
        Syntax::Optional(Box::new(self.0.syntax()))
    }
}

pub(crate) struct List<V>(pub(crate) Arc<dyn Converter<V>>);

impl<V: 'static> Converter<Vec<V>> for List<V> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<Vec<V>, BoxError> {
        items(text).map(|item| self.0.convert(item, cx).map_err(|error| in_item(item, error))).collect()
    }

    fn syntax(&self) -> Syntax {
        Syntax::List(Box::new(self.0.syntax()))
    }
}
