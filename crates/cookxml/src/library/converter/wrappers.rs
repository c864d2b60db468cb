//! The converters for `Option<V>` and `Vec<V>` that come with each converter for `V`.

use std::sync::Arc;

use super::{AnyConverter, Syntax, ToObject, Untyped};
use crate::Context;
use crate::input::{is_blank, trimmed};
use crate::object::{Object, Shape, Type, WrapOption};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// The items of a list: between commas if there is one, so that items may hold spaces, or else between white space.
pub(crate) fn list_items(text: &str) -> impl Iterator<Item = &str> {
    let by_comma: bool = text.contains(',');
    text.split(move |c: char| if by_comma { c == ',' } else { c.is_ascii_whitespace() })
        .map(trimmed)
        .filter(move |item| by_comma || !item.is_empty())
}

/// The items between a separator, of which `" "` is any run of white space.
pub(crate) fn separated<'t>(text: &'t str, separator: &str, keeps_space: bool) -> Vec<&'t str> {
    match separator {
        " " => text.split_ascii_whitespace().collect(),
        _ if is_blank(text) => Vec::new(),
        _ => text.split(separator).map(|item| if keeps_space { item } else { trimmed(item) }).collect(),
    }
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
    let (syntax, converter): (Syntax, Untyped) = match shape {
        Shape::Optional { inner, wrap } if inner == held => {
            (Syntax::Optional(inside()), Arc::new(Optional(inner, wrap)))
        }
        Shape::Collection { item, collect, .. } if item == held => {
            (Syntax::List(inside()), Arc::new(Items(item, collect)))
        }
        _ => return None,
    };
    Some(AnyConverter::untyped((of_held.priority.0, false), syntax, converter))
}

struct Optional(Type, WrapOption);

impl ToObject for Optional {
    fn convert_object(&self, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let Optional(inner, wrap) = *self;
        match cx.convert_to(inner, text) {
            Ok(value) => Ok(wrap(Some(cx.pool().recycle(inner, value)))),
            Err(_) if is_blank(text) => Ok(wrap(None)),
            Err(refusal) => Err(refusal),
        }
    }
}

struct Items(Type, fn(&mut [Object]) -> Object);

impl ToObject for Items {
    fn convert_object(&self, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let Items(ty, collect) = *self;
        cx.using_separator(|separator, cx| {
            let items: Vec<&str> = match separator {
                Some(separator) => separated(text, separator, cx.keeps_space()),
                None if cx.is_literal() => vec![text],
                None => list_items(text).collect(),
            };
            let items = items.into_iter().map(|item| cx.convert_to(ty, item).map_err(|error| in_item(item, error)));
            Ok(collect(&mut items.collect::<Result<Vec<Object>, BoxError>>()?))
        })
    }
}
