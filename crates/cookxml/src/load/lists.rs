//! The part of calling a setter that only a list needs: its default, and its items.

use super::{Context, Focus, Frame, mistakes};
use crate::library::{AnySetter, in_item, list_items, separated};
use crate::object::{Argument, Item, List, Object, Shape};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, MOST_DIAGNOSTICS};

impl<'a> Context<'a> {
    /// A list's default goes only when there is something to replace it: a good item, or an empty list.
    pub(super) fn clear_default(&mut self, frame: &'a Frame<'a>, setter: &AnySetter) -> Result<(), BoxError> {
        let clear = setter.clear.as_ref().filter(|_| !frame.progress.has_value(setter));
        clear.map_or(Ok(()), |clear| self.invoke(frame, clear, &mut Argument::Nothing))
    }

    /// An attribute holds a list, and an element one item, unless the setter has a separator.
    pub(super) fn set_list_text(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        text: &str,
    ) -> Result<(), BoxError> {
        let store = |cx: &mut Self, object: Object| cx.store_object(frame, setter, object);
        let items: Vec<&str> = match setter.separator.as_deref() {
            Some(separator) => separated(text, separator, self.keeps_space()),
            None if matches!(self.focus, Focus::Attribute(_)) => list_items(text).collect(),
            None => {
                let refusal = match self.convert_to(setter.value, text) {
                    Ok(object) => return store(self, object),
                    Err(refusal) => refusal,
                };
                // Text that is no item may be a list of them.
                let is_other = list_items(text).ne([text]);
                let items =
                    is_other.then(|| list_items(text).map(|item| self.convert_to(setter.value, item).ok()).collect());
                let items: Vec<Object> =
                    items.flatten().ok_or_else(|| mistakes::naming_separator(refusal, frame.tag, text))?;
                return self.set_items(frame, setter, items, store);
            }
        };
        self.set_items(frame, setter, items, |cx, item| {
            let result = cx.convert_to(setter.value, item).and_then(|object| store(cx, object));
            result.map_err(|error| mistakes::naming_separator(in_item(item, error), frame.tag, item))
        })
    }

    pub(super) fn set_list_object(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        mut object: Object,
    ) -> Result<(), BoxError> {
        let items: Vec<Item> = match self.library.types.shape(object.ty()) {
            Some(Shape::Collection { split, .. }) => split(&mut object).into_iter().map(Item::from).collect(),
            _ if object.ty().is::<List>() => object.take::<List>().items,
            _ => vec![object.into()],
        };
        self.set_items(frame, setter, items, |cx, item| item.convert(|object| cx.store_object(frame, setter, object)))
    }

    /// A bad item costs only itself. The error holds a diagnostic for each.
    fn set_items<I>(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        items: impl IntoIterator<Item = I>,
        set_item: impl Fn(&mut Self, I) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        let mut errors: Vec<BoxError> = Vec::new();
        for item in items {
            errors.extend(set_item(self, item).err().filter(|_| errors.len() <= MOST_DIAGNOSTICS));
        }
        if errors.len() > 1 {
            let each = errors.into_iter().map(|error| Diagnostic::from_error(DiagnosticKind::InvalidValue, error));
            return Err(Error::from(Diagnostics::from_iter(each)).into());
        }
        errors.pop().map_or(Ok(()), Err)?;
        self.clear_default(frame, setter)?;
        frame.progress.note_value(setter, || self.name_location());
        Ok(())
    }
}
