//! The one way to call a setter, whether its value is an attribute, an element's text or a child's object.

use std::borrow::Cow;

use super::{Context, Focus, Frame, MOST_DIAGNOSTICS, Repeat, can_coerce, mistakes};
use crate::library::{AnySetter, SetterKind, in_item, list_items};
use crate::object::{Argument, Item, List, Object, Shape};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, Severity};

pub(super) enum Value<'v> {
    Text(&'v str),
    Object(Object),
}

impl<'a> Context<'a> {
    /// Gives a setter the text that is in focus, and reports a refusal there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_text(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, name: &str, text: &str) {
        if let Err(error) = self.call_setter(frame, setter, name, Value::Text(text)) {
            self.fail_value(error, text);
        }
    }

    /// `name` is the one that the value was written under, which a wildcard setter receives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_setter(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        value: Value<'_>,
    ) -> Result<(), BoxError> {
        let is_repeated = frame.progress.is_given(setter) && !setter.is_repeatable;
        if setter.is_placeholder() || (is_repeated && !self.may_replace(frame, setter)) {
            return Ok(());
        }
        let result = match value {
            Value::Text(text)
                if setter.kind == SetterKind::Single && setter.syntax.is_some() && self.state.translate.is_none() =>
            {
                self.store(frame, setter, Argument::Text(text))
            }
            Value::Text(text) => self.set_prepared_text(frame, setter, name, text),
            Value::Object(object) => self.set_object(frame, setter, name, object),
        };
        result.inspect_err(|_| frame.progress.note_lost(setter))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, mut argument: Argument<'_>) -> Result<(), BoxError> {
        self.invoke(frame, &setter.handler, &mut argument)?;
        frame.progress.note_value(setter, || self.name_location());
        Ok(())
    }

    /// Text that must first be translated, split or named.
    fn set_prepared_text(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        text: &str,
    ) -> Result<(), BoxError> {
        let text = self.translated(text)?;
        match setter.kind {
            _ if setter.syntax.is_none() => Err("it cannot be written as text; give it as a child element".into()),
            SetterKind::List => self.set_list_text(frame, setter, &text),
            SetterKind::Wildcard => self.store(frame, setter, Argument::Named(name, &text)),
            _ => self.store(frame, setter, Argument::Text(&text)),
        }
    }

    fn store_object(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, object: Object) -> Result<(), BoxError> {
        let mut object = self.coerce(object, setter.value)?;
        self.clear_default(frame, setter)?;
        self.store(frame, setter, Argument::Object(&mut object))?;
        self.state.pool.recycle(setter.value, object);
        Ok(())
    }

    /// A list's default goes only when there is something to replace it: a good item, or an empty list.
    fn clear_default(&mut self, frame: &'a Frame<'a>, setter: &AnySetter) -> Result<(), BoxError> {
        let clear = setter.clear.as_ref().filter(|_| !frame.progress.has_value(setter));
        clear.map_or(Ok(()), |clear| self.invoke(frame, clear, &mut Argument::Nothing))
    }

    /// An attribute holds a list, and an element one item.
    fn set_list_text(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, text: &str) -> Result<(), BoxError> {
        let set_item = |cx: &mut Context<'a>, item: &str| {
            if frame.progress.has_value(setter) {
                return cx.store(frame, setter, Argument::Text(item));
            }
            cx.convert_to(setter.value, item).and_then(|object| cx.store_object(frame, setter, object))
        };
        if !matches!(self.focus, Focus::Attribute(_)) {
            return set_item(self, text);
        }
        self.set_items(frame, setter, list_items(text), |cx, item| set_item(cx, item).map_err(|it| in_item(item, it)))
    }

    fn set_object(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        mut object: Object,
    ) -> Result<(), BoxError> {
        if setter.kind == SetterKind::Wildcard {
            let text = self.library.types.as_text(&object);
            let text = text.ok_or("only a number, a string or the like can go to a wildcard setter")?;
            return self.store(frame, setter, Argument::Named(name, &text));
        }
        if !setter.is_list() || can_coerce(self.library, object.ty(), setter.value) {
            return self.store_object(frame, setter, object);
        }
        let items: Vec<Item> = match self.library.types.shape(object.ty()) {
            Some(Shape::Collection { split, .. }) => split(object).into_iter().map(Item::from).collect(),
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

    /// Whether a second value goes to a setter that has room for one. It is reported, unless an include means it.
    #[cold]
    fn may_replace(&mut self, frame: &Frame<'_>, setter: &AnySetter) -> bool {
        let (first, place) = frame.progress.details().origins.get(&setter.index).cloned().unzip();
        let repeat = frame.progress.details().origin.after(first.unwrap_or_default());
        self.report_repeat(repeat, |cx| mistakes::given_twice(frame, setter, cx, place))
    }

    /// Says whether the second value counts.
    pub(super) fn report_repeat(&mut self, repeat: Repeat, twice: impl FnOnce(&Self) -> Diagnostic) -> bool {
        match repeat {
            Repeat::Refused if self.state.log.has_room(Severity::Error) => self.report(twice(self)),
            Repeat::ReplacesWithWarning if self.state.log.has_room(Severity::Warning) => {
                self.report(twice(self).with_severity(Severity::Warning).with_help("the later value counts"));
            }
            _ => {}
        }
        matches!(repeat, Repeat::Replaces | Repeat::ReplacesWithWarning)
    }

    /// Looks `@key` up, if the load has translations. `@@` stands for a plain `@`.
    fn translated<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, BoxError> {
        let Some(translate) = &self.state.translate else { return Ok(text.into()) };
        match text.strip_prefix('@') {
            Some(key) if key.starts_with('@') => Ok(key.into()),
            Some(key) => Ok(translate(key).ok_or_else(mistakes::no_translation)?.into()),
            None => Ok(text.into()),
        }
    }
}
