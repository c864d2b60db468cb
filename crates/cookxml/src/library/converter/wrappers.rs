//! The converters for `Option<V>` and `Vec<V>` that come with each converter for `V`.

use std::sync::Arc;

use super::{AnyConverter, Convert, Syntax};
use crate::Context;
use crate::input::{is_blank, trimmed};
use crate::object::{Object, Shape, Type};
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

/// The converter for a type of this shape, if that holds the type `held`, whose converter is `of_held`.
pub(super) fn around(held: Type, of_held: &AnyConverter, shape: Shape) -> Option<AnyConverter> {
    let inside = || Box::new(Syntax::clone(&of_held.syntax));
    let (syntax, convert): (Syntax, Convert) = match shape {
        Shape::Optional { inner, wrap } if inner == held => {
            (Syntax::Optional(inside()), Arc::new(move |text, cx| optional(inner, wrap, text, cx)))
        }
        Shape::Collection { item, collect, .. } if item == held => {
            (Syntax::List(inside()), Arc::new(move |text, cx| Ok(collect(&mut items(item, text, cx)?))))
        }
        _ => return None,
    };
    Some(AnyConverter { priority: (of_held.priority.0, false), syntax: Arc::new(syntax), convert })
}

fn optional(
    inner: Type,
    wrap: fn(Option<&mut Object>) -> Object,
    text: &str,
    cx: &mut Context<'_>,
) -> Result<Object, BoxError> {
    match cx.convert_to(inner, text) {
        Ok(mut value) => {
            let wrapped = wrap(Some(&mut value));
            cx.pool().recycle(inner, value);
            Ok(wrapped)
        }
        Err(_) if is_blank(text) => Ok(wrap(None)),
        Err(refusal) => Err(refusal),
    }
}

fn items(ty: Type, text: &str, cx: &mut Context<'_>) -> Result<Vec<Object>, BoxError> {
    list_items(text).map(|item| cx.convert_to(ty, item).map_err(|error| in_item(item, error))).collect()
}
