//! The converter trait, and how a converter describes what it reads.

use std::fmt;

use crate::report::wording::{listed, quoted};
use crate::{BoxError, Context};

/// Makes a value of type `V` from text.
///
/// A library has one converter for each type. These come with it, each also inside `Option` and
/// `Vec`: `bool`, `char`, all integers and their `NonZero` forms, `f32`, `f64`, `String`,
/// `Box<str>`, `Rc<str>`, `Arc<str>`, `Cow<str>`, `PathBuf`, `OsString`, and the IP and socket
/// addresses. [`parsed`](crate::LibraryBuilder::parsed) adds any `FromStr` type,
/// [`constants`](crate::LibraryBuilder::constants) adds names, and
/// [`converter`](crate::LibraryBuilder::converter) adds a function.
///
/// ```
/// use cookxml::{BoxError, Context, Converter, InheritableTagLibrary};
///
/// struct Radix(u32);
///
/// impl Converter<u32> for Radix {
///     fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<u32, BoxError> {
///         Ok(u32::from_str_radix(text, self.0)?)
///     }
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<u32>("file").setter_via("mode", Radix(8), |file, mode| *file = mode);
/// assert_eq!(tags.build()?.load_str::<u32>(r#"<file mode="644"/>"#)?, 0o644);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Converter<V>: Send + Sync + 'static {
    /// Makes the value. An attribute's text arrives as written; an element's is trimmed.
    ///
    /// # Errors
    /// Say what was expected. The load adds the value, its name and its place.
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError>;

    /// What the text looks like, for schemas and references.
    fn syntax(&self) -> Syntax {
        Syntax::Text
    }
}

impl<V, F> Converter<V> for F
where
    F: Fn(&str, &mut Context<'_>) -> Result<V, BoxError> + Send + Sync + 'static,
{
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        self(text, cx)
    }
}

/// The texts that a [`Converter`] reads. `Display` says it in words.
///
/// ```
/// use cookxml::Syntax;
///
/// let byte = Syntax::Integer { min: 0, max: 255 };
/// assert_eq!(byte.to_string(), "a whole number from 0 to 255");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Any text, or a form that only the converter knows.
    Text,
    /// A form that only the converter checks, said in words: "a colour such as `#ff8000`".
    Described(String),
    /// `true`, `yes`, `on`, `1` or their opposites, in any case.
    Boolean,
    /// One character.
    Character,
    /// A whole number in a range.
    Integer {
        /// The least.
        min: i128,
        /// The greatest.
        max: u128,
    },
    /// A floating-point number.
    Number,
    /// One of these names, ignoring ASCII case, `-` and `_`.
    Constants(Vec<String>),
    /// Any of these forms.
    Either(Vec<Syntax>),
    /// This form, or nothing but white space.
    Optional(Box<Syntax>),
    /// Items of this form, between commas or, if there is no comma, between white space.
    List(Box<Syntax>),
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Syntax::Text => f.write_str("text"),
            Syntax::Described(words) => f.write_str(words),
            Syntax::Boolean => f.write_str("true or false"),
            Syntax::Character => f.write_str("one character"),
            Syntax::Integer { min, max } if *max <= u128::from(u16::MAX) => {
                write!(f, "a whole number from {min} to {max}")
            }
            Syntax::Integer { min, .. } if *min >= 0 => write!(f, "a whole number, {min} or more"),
            Syntax::Integer { .. } => f.write_str("a whole number"),
            Syntax::Number => f.write_str("a number"),
            Syntax::Constants(names) => f.write_str(&listed(names.iter().map(|name| quoted(name)), "or")),
            Syntax::Either(forms) => {
                f.write_str(&forms.iter().map(Syntax::to_string).collect::<Vec<String>>().join(", or "))
            }
            Syntax::Optional(inner) => inner.fmt(f),
            Syntax::List(item) => write!(f, "a list, each item {item}"),
        }
    }
}
