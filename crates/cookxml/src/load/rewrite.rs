//! What happens to a value's text before it is converted: `@key` is translated, and then each `${name}` filled in.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Context, Scope, mistakes};
use crate::report::BoxError;

pub(super) type Translate = Rc<dyn Fn(&str) -> Option<String>>;

/// Which of the two a load does. Most do neither.
#[derive(Default)]
pub(super) struct Rewriting {
    pub(super) translate: Option<Translate>,
    pub(super) interpolates: bool,
    /// Whether a document may have chosen the translations, so that each use counts as a copy.
    pub(super) is_counted: bool,
}

impl Rewriting {
    #[inline]
    pub(super) fn is_off(&self) -> bool {
        self.translate.is_none() && !self.interpolates
    }

    fn apply<'t>(&self, text: &'t str, scope: &Scope) -> Result<Cow<'t, str>, BoxError> {
        let translated: Cow<'t, str> = match self.translate.as_ref().zip(text.strip_prefix('@')) {
            Some((_, key)) if key.starts_with('@') => key.into(),
            Some((translate, key)) => translate(key).ok_or_else(mistakes::no_translation)?.into(),
            None => text.into(),
        };
        if self.interpolates && translated.contains("${") {
            return Ok(interpolated(&translated, scope)?.into());
        }
        Ok(translated)
    }
}

/// What a variable holds is never looked at again, so it may be anyone's text.
fn interpolated(mut rest: &str, scope: &Scope) -> Result<String, BoxError> {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("${") {
        text += before;
        if before.ends_with('$') {
            text.push('{');
            rest = after;
            continue;
        }
        let name: &str;
        (name, rest) = after.split_once('}').ok_or_else(mistakes::open_variable)?;
        text += &scope.supplied_text(name)?;
    }
    Ok(text + rest)
}

impl Context<'_> {
    pub(super) fn rewritten<'t>(&mut self, written: &'t str) -> Result<Cow<'t, str>, BoxError> {
        let text: Cow<'t, str> = self.state.rewriting.apply(written, &self.state.scope)?;
        if self.state.rewriting.is_counted {
            self.count_copy(text.len().saturating_sub(written.len()))?;
        }
        Ok(text)
    }

    /// Adds translations for the rest of the load. They are tried before those that it has already.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("button").setter("text", |button, text| *button = text).on_start(|_, cx| {
    ///     cx.translate(|key| (key == "open").then(|| "Ouvrir".into()));
    ///     Ok(())
    /// });
    /// assert_eq!(tags.build()?.load_str::<String>(r#"<button text="@open"/>"#)?, "Ouvrir");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn translate(&mut self, lookup: impl Fn(&str) -> Option<String> + 'static) {
        self.state.rewriting.is_counted = true;
        let earlier: Option<Translate> = self.state.rewriting.translate.take();
        self.state.rewriting.translate = Some(Rc::new(move |key| lookup(key).or_else(|| earlier.as_ref()?(key))));
    }
}
