//! Makes an object into the type that a setter, an adder or the caller takes.

use super::{Context, mistakes};
use crate::library::Library;
use crate::object::{Anything, Item, List, Map, Null, Object, Pool, Shape, Type};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

impl Context<'_> {
    pub(crate) fn coerce(&mut self, object: Object, to: Type) -> Result<Object, BoxError> {
        coerce(self.library, Some(self), object, to)
    }
}

/// Converters need a context, so without one scalars are not read again as text.
pub(super) fn coerce(
    library: &Library,
    mut cx: Option<&mut Context<'_>>,
    mut object: Object,
    to: Type,
) -> Result<Object, BoxError> {
    let (types, from) = (&library.types, object.ty());
    if from == to {
        return Ok(object);
    }
    if to.is::<Anything>() {
        return Ok(Object::new(Anything(object)));
    }
    if let Some(upcast) = types.upcast(from, to) {
        return Ok(match cx {
            Some(cx) => upcast.apply(object, cx.pool()),
            None => upcast.apply(object, &mut Pool::new()),
        });
    }
    let is_text = types.is_scalar(from) && cx.is_some();
    let mut part = |item: Item, ty: Type| item.convert(|object| coerce(library, cx.as_deref_mut(), object, ty));
    match types.shape(to) {
        Some(Shape::Optional { wrap, .. }) if from.is::<Null>() => Ok(wrap(None)),
        Some(Shape::Optional { inner, wrap }) if from == inner || !is_text => {
            Ok(wrap(Some(&mut part(object.into(), inner)?)))
        }
        Some(Shape::Collection { item, collect, .. }) if from.is::<List>() => {
            let items = object.take::<List>().items.into_iter().map(|each| part(each, item));
            Ok(collect(&mut items.collect::<Result<Vec<Object>, BoxError>>()?))
        }
        Some(Shape::Map { key, value, collect }) if from.is::<Map>() => {
            let entries = object.take::<Map>().entries;
            let written = entries.len();
            let entries = entries.into_iter().map(|entry| Ok((part(entry.0, key)?, part(entry.1, value)?)));
            match collect(entries.collect::<Result<_, BoxError>>()?) {
                (map, length) if length == written => Ok(map),
                _ => {
                    Err(Diagnostic::new(DiagnosticKind::Duplicate, format!("two of its keys are the same `{key}`"))
                        .into())
                }
            }
        }
        _ => match (types.as_text(&object).filter(|_| library.converters.get(to).is_some()), cx) {
            (Some(text), Some(cx)) => cx.convert_to(to, &text).map_err(|error| {
                let refused = Diagnostic::from_error(DiagnosticKind::InvalidValue, error);
                refused.after(format_args!("invalid value {}: ", quoted(&text))).into()
            }),
            _ => Err(mistakes::mismatch(from, to).into()),
        },
    }
}
