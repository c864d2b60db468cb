//! The typed front of one tag's registration.

mod adders;
mod choices;
mod derived;
mod objects;
mod options;
mod setters;

use std::fmt;
use std::marker::PhantomData;

use super::{Base, Definition, LibraryBuilder, Member};
use crate::library::{Directive, TagKind};
use crate::object::{Callback, Eraser, Projection, Type};

/// Describes one tag, whose setters and adders work on a `T`.
///
/// Each kind of callback has a plain method for a closure that cannot fail, a `_with` method for
/// one that returns a `Result` and receives the [`Context`](crate::Context), and an `_impl` method
/// for a type that implements the trait.
///
/// ```
/// #[derive(Default)]
/// struct Server { host: String, port: u16 }
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<Server>("server")
///     .setter("host", |server, host| server.host = host)
///     .required("host")
///     .setter_with("port", |server, port, _| {
///         if port < 1024 {
///             return Err("that port is reserved".into());
///         }
///         server.port = port;
///         Ok(())
///     });
///
/// let loaded = tags.build()?.load_str::<Server>(r#"<server port="80"/>"#);
/// assert_eq!(
///     loaded.err().unwrap().to_string(),
///     "<input>:1:2: <server> needs `host`\n\
///      <input>:1:15: invalid value `80` for `port`: that port is reserved"
/// );
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct TagBuilder<'b, T: ?Sized> {
    library: &'b mut LibraryBuilder,
    /// The place of its definition.
    index: usize,
    object: PhantomData<fn(&mut T)>,
}

/// # Inheritance and names
impl<'b, T: ?Sized + 'static> TagBuilder<'b, T> {
    pub(super) fn new(index: usize, library: &'b mut LibraryBuilder) -> TagBuilder<'b, T> {
        TagBuilder { library, index, object: PhantomData }
    }

    fn edit(self, change: impl FnOnce(&mut Definition)) -> Self {
        change(self.library.definition(self.index));
        self
    }

    fn member(self, member: Member, callback: Callback) -> Self {
        self.edit(|tag| tag.members.push((member, callback)))
    }

    fn base<B: ?Sized + 'static>(
        self,
        name: Option<&str>,
        view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static,
    ) -> Self {
        self.projected_base(name, Type::of::<B>(), Callback::projection(view))
    }

    pub(crate) fn projected_base(self, name: Option<&str>, ty: Type, projection: Projection) -> Self {
        let name = name.map(str::to_owned);
        self.edit(|tag| tag.bases.push(Base { name, home: tag.home.clone(), ty, projection }))
    }

    pub(crate) fn directive(self, directive: Directive) -> Self {
        self.edit(|tag| (tag.kind, tag.eraser) = (TagKind::Directive(directive), Some(Callback::for_any as Eraser)))
    }

    /// Inherits the setters, adders, text handler, hooks and scoped tags of the tag `base`.
    ///
    /// `view` shows this tag's object as the base's: a field of it, itself as a trait object, or
    /// just itself. A tag may have several bases; the first declared is searched first.
    ///
    /// ```
    /// trait Labelled { fn set_text(&mut self, text: String); }
    ///
    /// #[derive(Default)]
    /// struct Button { text: String, width: u32 }
    /// impl Labelled for Button { fn set_text(&mut self, text: String) { self.text = text } }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.abstract_tag::<u32>("sized").setter("width", |width, value| *width = value);
    /// tags.abstract_tag::<dyn Labelled>("labelled").setter("text", |it, text| it.set_text(text));
    /// tags.tag::<Button>("button")
    ///     .inherit("sized", |button| &mut button.width)
    ///     .inherit::<dyn Labelled>("labelled", |button| button);
    ///
    /// let button: Button = tags.build()?.load_str(r#"<button text="OK" width="80"/>"#)?;
    /// assert_eq!((button.text.as_str(), button.width), ("OK", 80));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn inherit<B: ?Sized + 'static>(
        self,
        base: &str,
        view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static,
    ) -> Self {
        self.base(Some(base), view)
    }

    /// Like [`inherit`](Self::inherit), from the first tag that is registered for the type `B`.
    pub fn inherit_type<B: ?Sized + 'static>(self, view: impl Fn(&mut T) -> &mut B + Send + Sync + 'static) -> Self {
        self.base(None, view)
    }

    /// Makes this tag exist only directly inside `parent` and its heirs, where it goes before any
    /// other meaning of its name. Other registrations then know it as `parent/name`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("sum").adder(|sum, item: u32| *sum += item);
    /// tags.tag::<u32>("item").scoped_to("sum").text(|item, number| *item = number);
    /// tags.tag::<String>("word").adder(|word, item: char| word.push(item));
    /// tags.tag::<char>("item").scoped_to("word").text(|item, letter| *item = letter);
    /// let library = tags.build()?;
    ///
    /// assert_eq!(library.load_str::<u32>("<sum><item>1</item><item>2</item></sum>")?, 3);
    /// assert_eq!(library.load_str::<String>("<word><item>1</item><item>2</item></word>")?, "12");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn scoped_to(self, parent: &str) -> Self {
        self.edit(|tag| tag.scope = Some(parent.to_owned()))
    }

    /// Sets the name that documents write, where it is not the registered one.
    ///
    /// Several tags may share it. An element then means the one whose object its parent takes.
    pub fn element_name(self, name: &str) -> Self {
        self.edit(|tag| tag.element_name = Some(name.to_owned()))
    }

    /// Says that registering a name again is meant.
    ///
    /// On a new tag, this replaces the earlier tag of that name. On an
    /// [extension](LibraryBuilder::extend_tag), the setters, named adders, creator and finish step
    /// given here replace the tag's own. Hiding an inherited setter needs no such mark.
    pub fn overriding(self) -> Self {
        self.edit(|tag| tag.overriding = true)
    }

    /// Passes over the attributes, child elements and text that nothing takes, in this tag's elements and all
    /// below them. Bad values are still mistakes. Heirs inherit this.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("item").ignore_unknown().setter("title", |item, title| *item = title);
    /// let xml = r#"<item id="7"><title lang="en">Rain</title><link>x</link></item>"#;
    /// assert_eq!(tags.build()?.load_str::<String>(xml)?, "Rain");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ignore_unknown(self) -> Self {
        self.edit(|tag| tag.ignores_unknown = Some(true))
    }

    /// Makes this tag's elements, and all below them, strict again inside one that [ignores](Self::ignore_unknown).
    pub fn deny_unknown(self) -> Self {
        self.edit(|tag| tag.ignores_unknown = Some(false))
    }

    /// Describes the tag, for schemas and references.
    pub fn doc(self, text: &str) -> Self {
        self.edit(|tag| tag.doc = Some(text.to_owned()))
    }
}

impl<T: ?Sized> fmt::Debug for TagBuilder<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TagBuilder<{}>", std::any::type_name::<T>())
    }
}
