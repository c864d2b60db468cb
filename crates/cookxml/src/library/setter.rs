//! Setters, which give an object its named values and its text.

use std::sync::Arc;

use super::{Reading, Step, Syntax};
use crate::Context;
use crate::object::{Argument, Callback, Handler, Type};
use crate::report::BoxError;

/// The registered name of a wildcard setter, and of the fallback tag.
pub(crate) const ANY: &str = "*";

/// The name under which a text handler stands among the setters. No attribute can have it.
pub(crate) const TEXT: &str = "#text";

/// Likewise, the name of the setter for all other child elements.
pub(crate) const ELEMENTS: &str = "#elements";

/// Likewise, the name of the setter that reads the tag's own element, as a literal variant's does.
pub(crate) const WHOLE: &str = "#whole";

/// Gives an object of type `T` a named value of type `V`, from an attribute or a child element.
///
/// ```
/// use cookxml::{BoxError, Context, InheritableTagLibrary, Setter};
///
/// struct Bit(u8);
///
/// impl Setter<u8, bool> for Bit {
///     fn set(&self, bits: &mut u8, on: bool, _: &mut Context<'_>) -> Result<(), BoxError> {
///         *bits |= u8::from(on) << self.0;
///         Ok(())
///     }
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag("mode").setter_impl("read", Bit(2)).setter_impl("write", Bit(1));
/// assert_eq!(tags.build()?.load_str::<u8>(r#"<mode read="yes" write="yes"/>"#)?, 6);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Setter<T: ?Sized, V>: Send + Sync + 'static {
    /// Stores the value, which a [`Converter`](crate::Converter) or a child's tag has made.
    ///
    /// # Errors
    /// An error is reported at the value, and the load goes on with the next.
    fn set(&self, object: &mut T, value: V, cx: &mut Context<'_>) -> Result<(), BoxError>;
}

impl<T: ?Sized, V, F> Setter<T, V> for F
where
    F: Fn(&mut T, V, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
{
    fn set(&self, object: &mut T, value: V, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self(object, value, cx)
    }
}

/// How an element's text reaches its [text handler](crate::TagBuilder::text).
///
/// In each mode, comments, CDATA and references do not split it, and no text means no call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextMode {
    /// All of it in one call after the children, without the white space around it.
    #[default]
    Trimmed,
    /// All of it in one call after the children, as written.
    Raw,
    /// Each run between children as written, in its turn among them.
    Pieces,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SetterKind {
    Single,
    /// It is called for each item.
    List,
    Wildcard,
    /// A name that is accepted and passed over.
    Ignored,
    /// The name of an attribute that the creator takes.
    ForCreator,
}

/// How a document may give a setter its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetterForm {
    /// As an attribute or as a child element.
    #[default]
    Either,
    /// Only as an attribute. The setter is registered as `@name`.
    Attribute,
    /// Only as a child element. The setter is registered as `<name>`.
    Element,
}

impl SetterForm {
    /// The form that a registered name asks for, and the name without its mark.
    pub(crate) fn split(marked: &str) -> (SetterForm, &str) {
        let element = || Some((SetterForm::Element, marked.strip_prefix('<')?.strip_suffix('>')?));
        marked
            .strip_prefix('@')
            .map(|name| (SetterForm::Attribute, name))
            .or_else(element)
            .unwrap_or((SetterForm::Either, marked))
    }

    pub(crate) fn mark(self, name: &str) -> String {
        match self {
            SetterForm::Either => name.to_owned(),
            SetterForm::Attribute => format!("@{name}"),
            SetterForm::Element => format!("<{name}>"),
        }
    }
}

/// Which spellings of a setter's name a document may use.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Matching {
    Loose,
    /// As a Rust name in a literal reading.
    Folded,
    Exact,
}

/// A [`Setter`] of any type, with all that its tag and that tag's ancestors say about it.
pub(crate) struct AnySetter {
    /// Its place among the tag's setters.
    pub(crate) index: usize,
    pub(crate) name: String,
    pub(crate) aliases: Vec<String>,
    pub(crate) matching: Matching,
    /// Its field's name, unless that is `name` with `_` for `-`.
    pub(crate) rust_name: Option<&'static str>,
    /// For the end of a path, or a step on it: the setter for the element around its own.
    pub(crate) within: Option<usize>,
    /// What paths take from its element.
    pub(crate) step: Option<Box<Step>>,
    pub(crate) reading: Reading,
    /// The tag that it was registered on, unless it is a default.
    pub(crate) owner: Option<usize>,
    pub(crate) doc: Option<String>,
    pub(crate) kind: SetterKind,
    pub(crate) form: SetterForm,
    /// Whether an attribute's text goes to the handler just as it is.
    pub(crate) is_plain: bool,
    /// The same for an element that has nothing but text.
    pub(crate) is_plain_element: bool,
    /// Whether it is a map's, and so uses the names of the elements that it is given.
    pub(crate) is_keyed: bool,
    pub(crate) value: Type,
    /// None if the value cannot be written as text.
    pub(crate) syntax: Option<Arc<Syntax>>,
    pub(crate) handler: Handler,
    /// Empties a list before the first item that an element gives it.
    pub(crate) clear: Option<Handler>,
    /// Makes the value `None`, where the handler cannot be given that.
    pub(crate) unset: Option<Handler>,
    /// Whether a list's element is a wrapper when it is empty, or holds an item first.
    pub(crate) prefers_wrapper: bool,
    /// Whether a list's name is the plural of its items' tag.
    pub(crate) is_plural: bool,
    /// What stands between a list's items.
    pub(crate) separator: Option<String>,
    /// What stands between the parts of one value or item, such as an array.
    pub(crate) inner_separator: Option<Arc<str>>,
    pub(crate) is_flag: bool,
    /// What it is when left out, in words.
    pub(crate) default: Option<String>,
    pub(crate) is_required: bool,
    pub(crate) is_repeatable: bool,
    /// The name of the elements that the setter's own element is a wrapper around, or `*` for any.
    pub(crate) item_name: Option<String>,
    /// The tag as which the setter's own element can be built.
    pub(crate) value_tag: Option<usize>,
    pub(crate) text_mode: TextMode,
}

impl AnySetter {
    /// A loose one of which nothing more is said.
    pub(crate) fn new(name: &str, kind: SetterKind, value: Type, handler: Handler) -> AnySetter {
        AnySetter {
            index: 0,
            name: name.to_owned(),
            aliases: Vec::new(),
            matching: Matching::Loose,
            rust_name: None,
            within: None,
            step: None,
            reading: Reading::Guessed,
            owner: None,
            doc: None,
            kind,
            form: SetterForm::Either,
            is_plain: false,
            is_plain_element: false,
            is_keyed: false,
            value,
            syntax: None,
            handler,
            clear: None,
            unset: None,
            prefers_wrapper: false,
            is_plural: false,
            separator: None,
            inner_separator: None,
            is_flag: false,
            default: None,
            is_required: false,
            is_repeatable: !matches!(kind, SetterKind::Single | SetterKind::ForCreator)
                || name == TEXT
                || name == ELEMENTS,
            item_name: None,
            value_tag: None,
            text_mode: TextMode::Trimmed,
        }
    }

    /// Calls `setter` with an object as it is, and with a text after `convert`.
    pub(crate) fn callback<T: ?Sized + 'static, V: 'static>(
        setter: impl Setter<T, V>,
        convert: impl Fn(&str, &mut Context<'_>) -> Result<V, BoxError> + Send + Sync + 'static,
    ) -> Callback {
        Callback::new::<T>(
            #[inline(always)]
            move |object, argument, cx| {
                let value: V = match argument {
                    Argument::Text { text, .. } => convert(text, cx)?,
                    Argument::Object(value) => value.take(),
                    Argument::Nothing => return Ok(()),
                };
                setter.set(object, value, cx)
            },
        )
    }

    pub(crate) fn is_list(&self) -> bool {
        self.kind == SetterKind::List
    }

    pub(crate) fn is_literal(&self) -> bool {
        self.reading != Reading::Guessed
    }

    /// Whether a document can write its name, unlike that of a wildcard or a text handler.
    pub(crate) fn has_name(&self) -> bool {
        ![ANY, TEXT, ELEMENTS, WHOLE].contains(&self.name.as_str())
    }

    /// Whether it has a name on the tag's own element, and not at the end of a path.
    pub(crate) fn is_named(&self) -> bool {
        self.within.is_none() && self.has_name()
    }

    pub(crate) fn is_ignored(&self) -> bool {
        self.kind == SetterKind::Ignored
    }

    /// Whether it only makes a name known, and stores nothing.
    pub(crate) fn is_placeholder(&self) -> bool {
        matches!(self.kind, SetterKind::Ignored | SetterKind::ForCreator)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.aliases).map(String::as_str)
    }
}
