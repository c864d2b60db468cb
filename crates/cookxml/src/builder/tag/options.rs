//! Setters for formats that others designed.

use super::TagBuilder;
use crate::Context;
use crate::builder::Modifier;
use crate::library::{ANY, ELEMENTS, SetterForm, TextMode};
use crate::report::BoxError;

/// # Other people's formats
///
/// Where these methods name a setter, `#text` is the text handler.
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Splits the text of the [list setter](Self::list_setter) `name` at `separator`, in an attribute and in an
    /// element alike. `" "` stands for any run of white space. For any other setter, it splits an array or a tuple.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<String>>("book").list_setter("author", Vec::push).separator("author", ";");
    /// let authors: Vec<String> = tags.build()?.load_str(r#"<book author="Austen, J.; Eliot, G."/>"#)?;
    /// assert_eq!(authors, ["Austen, J.", "Eliot, G."]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn separator(self, name: &str, separator: &str) -> Self {
        self.modify(name, Modifier::Separator(separator.to_owned()))
    }

    /// Lets an empty element of the setter `name` mean `true`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<bool>("test").setter("skipped", |test, skipped| *test = skipped).flag("skipped");
    /// assert!(tags.build()?.load_str::<bool>("<test><skipped/></test>")?);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn flag(self, name: &str) -> Self {
        self.modify(name, Modifier::Flag)
    }

    /// Gives the setter `name` its text with the white space around it.
    pub fn raw(self, name: &str) -> Self {
        self.modify(name, Modifier::TextMode(TextMode::Raw))
    }

    /// Gives what the creator made a value for the setter `name`, in case the document leaves that out. `shown`
    /// describes the value in schemas and references. Heirs inherit it, and [`load_into`](crate::Loader::load_into) skips it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u16>("server").setter("port", |it, port| *it = port).setter_default("port", "80", |it| *it = 80);
    /// assert_eq!(tags.build()?.load_str::<u16>("<server/>")?, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn setter_default(self, name: &str, shown: &str, set: impl Fn(&mut T) + Send + Sync + 'static) -> Self {
        self.modify(name, Modifier::Default(shown.to_owned())).initializer(set)
    }

    /// Adds the setter for every child element that nothing else takes. It receives the element's name, as
    /// `{uri}name` if that is in another namespace than its parent.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<(String, u8)>>("scores").element_setter(|all, name, score, _| Ok(all.push((name.into(), score))));
    /// let scores: Vec<(String, u8)> = tags.build()?.load_str("<scores><red>3</red></scores>")?;
    /// assert_eq!(scores, [("red".to_owned(), 3)]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn element_setter<V: 'static>(
        self,
        set: impl Fn(&mut T, &str, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.setter_with(ELEMENTS, move |object, value, cx| set(object, &cx.entry_name(), value, cx))
    }

    /// Like [`element_setter`](Self::element_setter), for the children of a wrapper element called `name`.
    pub fn wrapper_setter<V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut T, &str, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let name = SetterForm::Element.mark(SetterForm::split(name).1);
        self.list_setter_with(&name, move |object, value, cx| set(object, &cx.entry_name(), value, cx))
            .wrapped(&name, ANY)
    }
}
