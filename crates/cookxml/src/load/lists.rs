//! The part of calling a setter that only a list needs: its default, and its items.

use super::{Context, Focus, Frame, mistakes};
use crate::library::{AnySetter, in_item, separated};
use crate::object::{Argument, Item, List, Object, Shape, Type};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, MOST_DIAGNOSTICS};

impl<'a> Context<'a> {
    /// A list's default goes only when there is something to replace it: a good item, or an empty list.
    pub(super) fn clear_default(&mut self, frame: &'a Frame<'a>, setter: &AnySetter) -> Result<(), BoxError> {
        let clear = setter.clear.as_ref().filter(|_| !frame.progress.has_value(setter));
        clear.map_or(Ok(()), |clear| self.invoke(frame, clear, &mut Argument::Nothing))
    }

    pub(super) fn set_list_text(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        text: &str,
    ) -> Result<(), BoxError> {
        match &setter.separator {
            _ if setter.is_literal() && setter.item_name.is_some() && matches!(self.focus, Focus::Attribute(_)) => {
                Err(mistakes::not_text(frame.tag))
            }
            Some(separator) => self.set_item_texts(frame, setter, separated(text, separator, self.keeps_space())),
            None if setter.is_literal() => match self.convert_for(frame, setter.value, text) {
                Ok(item) => self.store_object(frame, setter, item),
                Err(refusal) => Err(mistakes::lacking_separator(refusal, text)),
            },
            None => self.guess_items(frame, setter, text),
        }
    }

    pub(super) fn set_item_texts(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        items: Vec<&str>,
    ) -> Result<(), BoxError> {
        self.set_items(frame, setter, items, |cx, item| {
            let result = cx.convert_to(setter.value, item).and_then(|object| cx.store_object(frame, setter, object));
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
    pub(super) fn set_items<I>(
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
        self.open_list(frame, setter)
    }

    /// Converts with the object in hand, as its setter's handler would.
    pub(super) fn convert_for(&mut self, frame: &'a Frame<'a>, ty: Type, text: &str) -> Result<Object, BoxError> {
        let outer = self.in_hand.replace(frame);
        let object = self.convert_to(ty, text);
        self.in_hand = outer;
        object
    }

    /// Counts a list as given, though it may have no item.
    pub(super) fn open_list(&mut self, frame: &'a Frame<'a>, setter: &AnySetter) -> Result<(), BoxError> {
        let stays_empty: bool = self.state.observer.is_some() && !frame.progress.is_filled(setter);
        self.clear_default(frame, setter)?;
        frame.progress.note_value(setter, || self.name_location());
        if stays_empty {
            frame.progress.details().blank.insert(setter.index);
        }
        Ok(())
    }
}
