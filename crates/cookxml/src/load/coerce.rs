//! Makes an object into the type that a setter, an adder or the caller takes.

use super::Context;
use crate::common::{Anything, List, Map, Null};
use crate::library::{Object, Shape, Spares, Type, Types};
use crate::report::wording::quoted;
use crate::{BoxError, Diagnostic, DiagnosticKind};

pub(crate) struct Coercion<'c, 'a> {
    pub(crate) types: &'c Types,
    /// Converters need a context, so without one scalars are not read again as text.
    pub(crate) cx: Option<&'c mut Context<'a>>,
}

impl Coercion<'_, '_> {
    /// Whether `apply` has a way, though a converter or an item may yet refuse.
    pub(crate) fn allows(&self, from: Type, to: Type) -> bool {
        from == to
            || to.is::<Anything>()
            || self.types.route(from, to).is_some()
            || (self.types.is_scalar(from) && self.types.syntax(to).is_some())
            || match self.types.shape(to) {
                Some(Shape::Optional { inner, .. }) => from.is::<Null>() || self.allows(from, inner),
                Some(Shape::Collection { .. }) => from.is::<List>(),
                Some(Shape::Map { .. }) => from.is::<Map>(),
                None => false,
            }
    }

    pub(crate) fn apply(&mut self, mut object: Object, to: Type) -> Result<Object, BoxError> {
        let from: Type = object.ty();
        if from == to {
            return Ok(object);
        }
        if to.is::<Anything>() {
            return Ok(Object::new(Anything(object)));
        }
        if let Some(route) = self.types.route(from, to) {
            return Ok(match &mut self.cx {
                Some(cx) => route.apply(object, &mut cx.state.spares),
                None => route.apply(object, &mut Spares::new()),
            });
        }
        match self.types.shape(to) {
            Some(Shape::Optional { wrap, .. }) if from.is::<Null>() => Ok(wrap(None)),
            Some(Shape::Optional { inner, wrap })
                if from == inner || !self.types.is_scalar(from) || self.cx.is_none() =>
            {
                Ok(wrap(Some(self.apply(object, inner)?)))
            }
            Some(Shape::Collection { item, collect, .. }) if from.is::<List>() => {
                let items = object.take::<List>().items.into_iter();
                items.map(|each| each.convert(|object| self.apply(object, item))).collect::<Result<_, _>>().map(collect)
            }
            Some(Shape::Map { key, value, collect }) if from.is::<Map>() => {
                let mut entries: Vec<(Object, Object)> = Vec::new();
                for (each_key, each_value) in object.take::<Map>().entries {
                    entries.push((
                        each_key.convert(|object| self.apply(object, key))?,
                        each_value.convert(|object| self.apply(object, value))?,
                    ));
                }
                let written: usize = entries.len();
                match collect(entries) {
                    (map, length) if length == written => Ok(map),
                    _ => Err(Diagnostic::new(
                        DiagnosticKind::Duplicate,
                        format_args!("two of its keys are the same `{key}`"),
                    )
                    .into()),
                }
            }
            _ => match (self.types.as_text(&object).filter(|_| self.types.syntax(to).is_some()), &mut self.cx) {
                (Some(text), Some(cx)) => self.types.convert_to(to, &text, cx).map_err(|error| {
                    let refused: Diagnostic = Diagnostic::from_error(DiagnosticKind::InvalidValue, error);
                    refused.after(format_args!("invalid value {}: ", quoted(&text))).into()
                }),
                _ => Err(mismatch(from, to).into()),
            },
        }
    }
}

pub(crate) fn mismatch(found: Type, wanted: Type) -> Diagnostic {
    let (shown, help): (String, Option<&str>) = match found {
        ty if ty.is::<Null>() => ("no value".to_owned(), None),
        ty if ty.is::<List>() => {
            ("a list".to_owned(), Some("if that type is a collection, register it with `LibraryBuilder::collection`"))
        }
        ty if ty.is::<Map>() => {
            ("a map".to_owned(), Some("if that type is a map, register it with `LibraryBuilder::map`"))
        }
        ty => (format!("`{}`", ty.beside(wanted)), None),
    };
    let mismatch: Diagnostic = Diagnostic::new(
        DiagnosticKind::InvalidValue,
        format_args!("expected `{}`, found {shown}", wanted.beside(found)),
    );
    help.into_iter().fold(mismatch, Diagnostic::with_help)
}
