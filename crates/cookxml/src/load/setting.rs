//! The one way to call a setter, whether its value is an attribute, an element's text or a child's object.

use super::{Context, Focus, Frame, Repeat, mistakes};
use crate::input::{is_blank, trimmed};
use crate::library::{AnySetter, SetterKind, Syntax, TEXT, TextMode, WHOLE};
use crate::object::{Argument, Handler, Null, Object, Shape};
use crate::report::{BoxError, Diagnostic, Severity};

pub(super) enum Value<'v> {
    Text(&'v str),
    /// Text that `xml:space` says to keep as it is.
    Preserved(&'v str),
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

    /// Gives a setter an element's text: trimmed, unless the setter or `xml:space` says otherwise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_element_text(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, whole: &str) {
        self.focus = Focus::Text;
        if !whole.is_empty() && trimmed(whole).len() == whole.len() {
            return self.set_text(frame, setter, "", whole);
        }
        self.set_padded_text(frame, setter, whole);
    }

    #[inline(never)]
    fn set_padded_text(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, whole: &str) {
        let may_keep = !whole.is_empty() && setter.syntax.as_deref().is_some_and(Syntax::may_keep_space);
        let value = match trimmed(whole) {
            "" if setter.is_flag => Value::Text("true"),
            _ if setter.text_mode == TextMode::Raw && !whole.is_empty() => Value::Text(whole),
            _ if may_keep && self.keeps_padding(frame, setter) => Value::Preserved(whole),
            // No text means no call of a text handler.
            "" if setter.name == TEXT => return,
            text => Value::Text(text),
        };
        let stays_empty: bool =
            self.state.observer.is_some() && is_blank(whole) && !setter.is_flag && !frame.progress.is_filled(setter);
        let result = self.call_setter(frame, setter, "", value);
        if stays_empty {
            frame.progress.details().blank.insert(setter.index);
        }
        if let Err(error) = result {
            let is_bool = self.library.types.unwrapped(setter.value).is::<bool>() && frame.tag.is_derived;
            let help = (is_bool && is_blank(whole))
                .then_some("to let an empty element mean `true`, mark the field `#[cook(flag)]`");
            self.fail_value(help.into_iter().fold(error, mistakes::helped), trimmed(whole));
        }
    }

    /// Whether the white space around an element's text is meant, as it is in a child of literal mixed content.
    pub(super) fn keeps_padding(&self, frame: &Frame<'_>, setter: &AnySetter) -> bool {
        let is_own_text: bool = setter.name == TEXT || setter.name == WHOLE;
        match (setter.text_mode, setter.is_literal()) {
            (TextMode::Raw, _) => true,
            (_, true) if setter.separator.is_some() || setter.inner_separator.is_some() => false,
            (_, true) if is_own_text && frame.parent.is_some_and(|parent| parent.tag.is_mixed()) => true,
            _ => self.element.preserves_space(),
        }
    }

    /// Text whose white space is meant. If it is refused so, it may still be tried without.
    fn set_untrimmed(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        text: &str,
        may_trim: bool,
    ) -> Result<(), BoxError> {
        let outer = std::mem::replace(&mut self.state.keeps_space, true);
        let result = self.set_prepared_text(frame, setter, name, text);
        self.state.keeps_space = outer;
        match result {
            Err(_) if may_trim && is_blank(text) && setter.name == TEXT && setter.text_mode != TextMode::Raw => Ok(()),
            // Some items of a list may have been set already.
            Err(_)
                if may_trim
                    && trimmed(text) != text
                    && setter.separator.is_none()
                    && !matches!(self.focus, Focus::Attribute(_) if setter.is_list()) =>
            {
                self.set_prepared_text(frame, setter, name, trimmed(text))
            }
            other => other,
        }
    }

    /// Gives `None` for a nil element, if what that stands for is optional: a wrapper stands for the whole list, and
    /// an element inside one for an item. Says whether it is.
    pub(super) fn set_none(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        is_wrapper: bool,
    ) -> Result<bool, BoxError> {
        let is_optional = matches!(self.library.types.shape(setter.value), Some(Shape::Optional { .. }));
        match &setter.unset {
            Some(unset) if is_wrapper => self.unset(frame, setter, unset)?,
            _ if is_wrapper && setter.is_list() => return Ok(false),
            None if !is_optional => return Ok(false),
            Some(_) if !is_optional && setter.item_name.is_some() => return Ok(false),
            _ => self.call_setter(frame, setter, "", Value::Object(Object::new(Null)))?,
        }
        Ok(true)
    }

    /// Makes a value `None`, unless a list has items already.
    fn unset(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, unset: &Handler) -> Result<(), BoxError> {
        if !(setter.is_list() && frame.progress.has_value(setter)) {
            self.invoke(frame, unset, &mut Argument::Nothing)?;
        }
        frame.progress.note_value(setter, || self.name_location());
        Ok(())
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
        if is_repeated && (setter.is_placeholder() || !self.may_replace(frame, setter)) {
            return Ok(());
        }
        let result = match value {
            Value::Text(text) if setter.is_plain && self.state.rewriting.is_off() => {
                self.store(frame, setter, Argument::Text { name, text })
            }
            other => self.prepare(frame, setter, name, other),
        };
        result.inspect_err(|_| frame.progress.note_lost(setter))
    }

    /// A value that cannot go to the handler as it is.
    #[inline(never)]
    fn prepare(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        value: Value<'_>,
    ) -> Result<(), BoxError> {
        match value {
            _ if setter.is_placeholder() => Ok(()),
            Value::Text(text) if setter.text_mode != TextMode::Raw => self.set_prepared_text(frame, setter, name, text),
            Value::Text(text) => self.set_untrimmed(frame, setter, name, text, !setter.value.is::<String>()),
            Value::Preserved(text) => self.set_untrimmed(frame, setter, name, text, true),
            Value::Object(object) => self.set_object(frame, setter, name, object),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        mut argument: Argument<'_>,
    ) -> Result<(), BoxError> {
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
        let text = self.rewritten(text)?;
        let outer = std::mem::replace(&mut self.state.separator, setter.inner_separator.clone());
        let result = match setter.kind {
            _ if setter.syntax.is_none() => Err(mistakes::not_text(frame.tag)),
            SetterKind::List => self.set_list_text(frame, setter, &text),
            _ => self.store(frame, setter, Argument::Text { name, text: &text }),
        };
        self.state.separator = outer;
        result
    }

    pub(super) fn store_object(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        object: Object,
    ) -> Result<(), BoxError> {
        let mut object = self.coerce(object, setter.value)?;
        self.clear_default(frame, setter)?;
        self.store(frame, setter, Argument::Object(&mut object))?;
        self.state.pool.recycle(setter.value, object);
        Ok(())
    }

    fn set_object(
        &mut self,
        frame: &'a Frame<'a>,
        setter: &AnySetter,
        name: &str,
        object: Object,
    ) -> Result<(), BoxError> {
        let fits = self.library.can_coerce(object.ty(), setter.value);
        match &setter.unset {
            _ if setter.kind == SetterKind::Wildcard => {
                let text = self.library.types.as_text(&object);
                let text = text.ok_or("only a number, a string or the like can go to a wildcard setter")?;
                self.store(frame, setter, Argument::Text { name, text: &text })
            }
            Some(unset) if object.ty().is::<Null>() && !fits => self.unset(frame, setter, unset),
            _ if setter.is_list() && !fits => self.set_list_object(frame, setter, object),
            _ => self.store_object(frame, setter, object),
        }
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
            Repeat::Refused if self.state.log.wants_repeat(self.element) => self.report(twice(self)),
            Repeat::ReplacesWithWarning if self.state.log.has_room(Severity::Warning) => {
                self.report(twice(self).with_severity(Severity::Warning).with_help("the later value counts"));
            }
            _ => {}
        }
        matches!(repeat, Repeat::Replaces | Repeat::ReplacesWithWarning)
    }
}
