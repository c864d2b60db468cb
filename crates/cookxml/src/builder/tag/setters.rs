//! A tag's setters and text handler.

use std::sync::Arc;

use super::TagBuilder;
use super::derived::action;
use crate::Context;
use crate::builder::{Member, Modifier};
use crate::library::{ANY, AnySetter, Converter, Setter, SetterForm, SetterKind, Syntax, TEXT, TextMode};
use crate::name::Name;
use crate::object::{Argument, Callback, Type};
use crate::report::BoxError;

/// # Setters
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    pub(super) fn add_setter<V: 'static>(
        self,
        name: &str,
        kind: SetterKind,
        own_syntax: Option<Arc<Syntax>>,
        callback: Callback,
    ) -> Self {
        self.member(Member::Setter { name: marked(name), value: Type::of::<V>(), own_syntax, kind }, callback)
    }

    /// A setter whose text the library's converter reads.
    fn converted<V: 'static>(self, name: &str, kind: SetterKind, setter: impl Setter<T, V>) -> Self {
        self.add_setter::<V>(
            name,
            kind,
            None,
            AnySetter::callback(
                setter,
                #[inline(always)]
                |text, cx| cx.convert(text),
            ),
        )
    }

    fn placeholder<V: 'static>(self, name: &str, kind: SetterKind) -> Self {
        self.add_setter::<V>(name, kind, None, Callback::new::<T>(|_, _, _| Ok(())))
    }

    pub(crate) fn modify(self, name: &str, modifier: Modifier) -> Self {
        self.edit(|tag| tag.modifiers.push((marked(name), modifier)))
    }

    /// Adds a setter. A document gives its value as an attribute or as a child element of that name.
    ///
    /// The library's [`Converter`] for `V` reads the text. If a tag makes `V`, the child element
    /// is built as that tag, or holds it. `name` may be `{uri}name`, `xml:name` or `xsi:name`.
    /// Written `@name` it is only an attribute, and written `<name>` only an element, so two setters can share it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("book").setter("year", |book, year| *book = year);
    /// let library = tags.build()?;
    ///
    /// assert_eq!(library.load_str::<u32>(r#"<book year="1965"/>"#)?, 1965);
    /// assert_eq!(library.load_str::<u32>("<book><year>1965</year></book>")?, 1965);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn setter<V: 'static>(self, name: &str, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        self.setter_impl(name, infallible(set))
    }

    /// Like [`setter`](Self::setter), for a closure that may fail or needs the [`Context`].
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u8>("wheel").setter_with("spokes", |wheel, spokes: u8, _| {
    ///     if spokes % 2 == 1 { Err("it must be even".into()) } else { Ok(*wheel = spokes) }
    /// });
    /// let error = tags.build()?.load_str::<u8>(r#"<wheel spokes="3"/>"#).unwrap_err();
    /// assert!(error.to_string().contains("it must be even"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn setter_with<V: 'static>(
        self,
        name: &str,
        set: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.setter_impl(name, set)
    }

    /// Like [`setter`](Self::setter), for a type that implements the trait.
    pub fn setter_impl<V: 'static>(self, name: &str, setter: impl Setter<T, V>) -> Self {
        self.converted(name, SetterKind::Single, setter)
    }

    /// Like [`setter`](Self::setter), with a converter of its own, such as [`Constants`](crate::Constants).
    pub fn setter_via<V: 'static>(
        self,
        name: &str,
        converter: impl Converter<V>,
        set: impl Fn(&mut T, V) + Send + Sync + 'static,
    ) -> Self {
        self.setter_via_with(name, converter, infallible(set))
    }

    /// Like [`setter_via`](Self::setter_via), for a closure that may fail or needs the [`Context`].
    pub fn setter_via_with<V: 'static>(
        self,
        name: &str,
        converter: impl Converter<V>,
        set: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let syntax = Some(Arc::new(converter.syntax()));
        let callback = AnySetter::callback(set, move |text, cx| converter.convert(text, cx));
        self.add_setter::<V>(name, SetterKind::Single, syntax, callback)
    }

    /// Adds a setter that is called once for each item: of a list in an attribute, or of
    /// repeated child elements.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<u16>>("server").list_setter("port", |ports, port| ports.push(port));
    /// let xml = r#"<server port="80, 443"><port>8080</port><port>8443</port></server>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<u16>>(xml)?, [80, 443, 8080, 8443]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn list_setter<V: 'static>(self, name: &str, push: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        self.converted(name, SetterKind::List, infallible(push))
    }

    /// Like [`list_setter`](Self::list_setter), for a closure that may fail or needs the [`Context`].
    pub fn list_setter_with<V: 'static>(
        self,
        name: &str,
        push: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.converted(name, SetterKind::List, push)
    }

    /// Makes the items that an element gives this tag's own [list setter](Self::list_setter) `name`
    /// replace those that the object has, as by its `Default`. `clear` runs before the first.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("server", |_| Ok(vec![80u16])).list_setter("port", Vec::push).replacing("port", Vec::clear);
    /// let library = tags.build()?;
    ///
    /// assert_eq!(library.load_str::<Vec<u16>>("<server/>")?, [80]);
    /// assert_eq!(library.load_str::<Vec<u16>>(r#"<server port="81, 82"/>"#)?, [81, 82]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn replacing(self, name: &str, clear: impl Fn(&mut T) + Send + Sync + 'static) -> Self {
        self.member(Member::Clear(marked(name)), action(clear))
    }

    /// Adds the setter for every attribute that has no other. It receives the name, as
    /// `{uri}name` if that has a namespace. It takes no child elements.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<(String, u8)>>("scores").wildcard_setter(|all, name, score| all.push((name.into(), score)));
    /// let scores: Vec<(String, u8)> = tags.build()?.load_str(r#"<scores red="3"/>"#)?;
    /// assert_eq!(scores, [("red".to_owned(), 3)]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn wildcard_setter<V: 'static>(self, set: impl Fn(&mut T, &str, V) + Send + Sync + 'static) -> Self {
        self.wildcard_setter_with(move |object, name, value, _| {
            set(object, name, value);
            Ok(())
        })
    }

    /// Like [`wildcard_setter`](Self::wildcard_setter), for a closure that may fail or needs the [`Context`].
    pub fn wildcard_setter_with<V: 'static>(
        self,
        set: impl Fn(&mut T, &str, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let callback = Callback::new::<T>(move |object, argument, cx| match argument {
            Argument::Text { name, text } => {
                let value: V = cx.convert(text)?;
                set(object, name, value, cx)
            }
            _ => Err("a wildcard setter takes only text".into()),
        });
        self.add_setter::<V>(ANY, SetterKind::Wildcard, None, callback)
    }

    /// Accepts an attribute or child element of this name, and does nothing with it or its content.
    /// `"*"` stands for every attribute that has no setter.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u16>("server").setter("port", |it, port| *it = port).ignore("comment");
    /// assert_eq!(tags.build()?.load_str::<u16>(r#"<server port="80"><comment>old</comment></server>"#)?, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ignore(self, name: &str) -> Self {
        self.placeholder::<String>(name, SetterKind::Ignored)
    }

    /// Tells schemas and suggestions of an attribute that the creator [takes](Context::take_attribute).
    pub fn creator_attribute<V: 'static>(self, name: &str) -> Self {
        self.placeholder::<V>(name, SetterKind::ForCreator)
    }

    /// Makes it a mistake to leave out the setter `name`, which may be an inherited one.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u16>("server").setter("port", |it, port| *it = port).required("port");
    /// assert!(tags.build()?.load_str::<u16>("<server/>").unwrap_err().to_string().contains("`port`"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn required(self, name: &str) -> Self {
        self.modify(name, Modifier::Required)
    }

    /// Lets one element give the setter `name` several values. Otherwise a second is a mistake,
    /// because it would silently replace the first.
    pub fn repeatable(self, name: &str) -> Self {
        self.modify(name, Modifier::Repeatable)
    }

    /// Lets documents write `alias` for the setter `name`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("pen").setter("colour", |it, colour| *it = colour).alias("colour", "color");
    /// assert_eq!(tags.build()?.load_str::<String>(r#"<pen color="red"/>"#)?, "red");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn alias(self, name: &str, alias: &str) -> Self {
        self.modify(name, Modifier::Alias(Name::expanded(alias)))
    }

    /// Makes the child element of the [list setter](Self::list_setter) `name` a wrapper around
    /// elements named `item`, or of any name if that is `*`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Vec<String>>("project").list_setter("modules", Vec::push).wrapped("modules", "module");
    /// let xml = "<project><modules><module>core</module><module>cli</module></modules></project>";
    /// assert_eq!(tags.build()?.load_str::<Vec<String>>(xml)?, ["core", "cli"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn wrapped(self, name: &str, item: &str) -> Self {
        self.modify(name, Modifier::Wrapped(Name::expanded(item)))
    }

    /// Describes the setter `name`, for schemas and references.
    pub fn setter_doc(self, name: &str, text: &str) -> Self {
        self.modify(name, Modifier::Doc(text.to_owned()))
    }
}

/// # Text
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Sets the handler of the element's own text, which is converted to `V`. Without one, any
    /// text but white space is a mistake.
    ///
    /// ```
    /// use cookxml::TextMode;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("b").text(|bold, text: String| *bold = text.to_uppercase());
    /// tags.tag::<String>("p")
    ///     .text(|line, text: String| *line += &text)
    ///     .text_mode(TextMode::Pieces)
    ///     .adder(|line, bold: String| *line += &bold);
    /// assert_eq!(tags.build()?.load_str::<String>("<p>a <b> big </b> day</p>")?, "a BIG day");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn text<V: 'static>(self, set: impl Fn(&mut T, V) + Send + Sync + 'static) -> Self {
        self.setter(TEXT, set)
    }

    /// Like [`text`](Self::text), for a closure that may fail or needs the [`Context`].
    pub fn text_with<V: 'static>(
        self,
        set: impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.setter_with(TEXT, set)
    }

    /// Sets how the text reaches its handler.
    pub fn text_mode(self, mode: TextMode) -> Self {
        self.modify(TEXT, Modifier::TextMode(mode))
    }

    /// Makes it a mistake for the element to have no text.
    pub fn text_required(self) -> Self {
        self.modify(TEXT, Modifier::Required)
    }
}

pub(super) fn infallible<T: ?Sized, V>(
    set: impl Fn(&mut T, V) + Send + Sync + 'static,
) -> impl Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static {
    move |object, value, _| {
        set(object, value);
        Ok(())
    }
}

/// A setter's name as definitions hold it.
pub(super) fn marked(name: &str) -> String {
    match SetterForm::split(name) {
        (SetterForm::Either, name) => Name::expanded(name),
        (form, name) => form.mark(&Name::expanded(name)),
    }
}
