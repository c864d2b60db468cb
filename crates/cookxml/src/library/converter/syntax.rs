//! How a converter describes what it reads.

use std::fmt;

use crate::report::wording::{listed, quoted};

/// The texts that a [`Converter`](super::Converter) reads. `Display` says it in words.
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
    /// One of these names, ignoring ASCII case, and `-` and `_` between letters or digits.
    Constants(Vec<String>),
    /// Any of these forms.
    Either(Vec<Syntax>),
    /// This form, or nothing but white space.
    Optional(Box<Syntax>),
    /// Items of this form, between commas or, if there is no comma, between white space.
    List(Box<Syntax>),
    /// One of these names, as it is written.
    ExactConstants(Vec<String>),
}

impl Syntax {
    /// Whether it may be that of a list, an array or a tuple.
    pub(crate) fn has_parts(&self) -> bool {
        match self {
            Syntax::Optional(inner) => inner.has_parts(),
            other => matches!(other, Syntax::List(_) | Syntax::Described(_)),
        }
    }

    pub(crate) fn has_constants(&self) -> bool {
        match self {
            Syntax::Either(forms) => forms.iter().any(Syntax::has_constants),
            other => matches!(other, Syntax::Constants(_) | Syntax::ExactConstants(_)),
        }
    }

    pub(crate) fn is_list_of_texts(&self) -> bool {
        match self {
            Syntax::Optional(inner) => inner.is_list_of_texts(),
            Syntax::List(item) => **item == Syntax::Text,
            _ => false,
        }
    }

    /// Whether white space around the text could be part of the value.
    pub(crate) fn may_keep_space(&self) -> bool {
        match self {
            Syntax::Optional(inner) => inner.may_keep_space(),
            other => matches!(other, Syntax::Text | Syntax::Character),
        }
    }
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
            Syntax::Constants(names) | Syntax::ExactConstants(names) => {
                f.write_str(&listed(names.iter().map(|name| quoted(name)), "or"))
            }
            Syntax::Either(forms) => {
                f.write_str(&forms.iter().map(Syntax::to_string).collect::<Vec<String>>().join(", or "))
            }
            Syntax::Optional(inner) => inner.fmt(f),
            Syntax::List(item) => write!(f, "a list, each item {item}"),
        }
    }
}
