//! Named constants.

use std::fmt;
use std::sync::Arc;

use super::{Converter, Syntax};
use crate::Context;
use crate::input::trimmed;
use crate::name::{best_match, folded};
use crate::object::Type;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

type Make<V> = Arc<dyn Fn() -> V + Send + Sync>;

type Otherwise<V> = Arc<dyn Fn(&str) -> V + Send + Sync>;

/// A name in lower case, without the `-` and `_` between its letters or digits. So `-1` is not `1`.
pub(crate) fn folded_constant(name: &str) -> impl Iterator<Item = char> {
    let is_separator = |c: char| c == '-' || c == '_';
    let is_word = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    let joins = move |at: usize| {
        is_word(name[..at].trim_end_matches(is_separator).chars().next_back())
            && is_word(name[at..].trim_start_matches(is_separator).chars().next())
    };
    name.char_indices().filter(move |&(at, c)| !is_separator(c) || !joins(at)).map(|(_, c)| c.to_ascii_lowercase())
}

pub(crate) fn same_constant(a: &str, b: &str) -> bool {
    // The length bounds the work on a long run of separators.
    a.len().abs_diff(b.len()) < 64 && folded_constant(a).eq(folded_constant(b))
}

/// `renamed` is given only in a literal reading.
fn find_inexact(
    wanted: &str,
    names: &mut dyn Iterator<Item = (usize, &str)>,
    renamed: Option<&[usize]>,
) -> Option<usize> {
    let Some(renamed) = renamed else {
        return best_match(wanted, &mut names.filter(|(_, name)| same_constant(name, wanted)));
    };
    let key: String = folded(wanted);
    best_match(wanted, &mut names.filter(|(index, name)| !renamed.contains(index) && folded(name) == key))
}

/// A converter from names to values. A name matches whatever its ASCII case, and whatever `-` and `_` stand
/// between its letters and digits.
///
/// Use it for a whole type with [`LibraryBuilder::constants`](crate::LibraryBuilder::constants),
/// or for one setter with [`setter_via`](crate::TagBuilder::setter_via).
///
/// ```
/// use cookxml::{Constants, InheritableTagLibrary};
///
/// let span = Constants::new([("REMAINDER", 0), ("RELATIVE", -1)]).or_converted();
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<i32>("cell").setter_via("width", span, |cell, width| *cell = width);
/// let library = tags.build()?;
///
/// assert_eq!(library.load_str::<i32>(r#"<cell width="relative"/>"#)?, -1);
/// assert_eq!(library.load_str::<i32>(r#"<cell width="3"/>"#)?, 3);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Constants<V> {
    values: Vec<(String, Make<V>)>,
    /// The places of those that a derive was told to rename. In a literal reading, they match only as written.
    pub(crate) renamed: Vec<usize>,
    open: bool,
    is_exact: bool,
    otherwise: Option<Otherwise<V>>,
    /// What a refusal adds when it has no suggestion.
    pub(crate) help: Option<&'static str>,
}

impl<V: 'static> Constants<V> {
    /// Constants that are cloned for each use.
    pub fn new<N: Into<String>>(values: impl IntoIterator<Item = (N, V)>) -> Constants<V>
    where
        V: Clone + Send + Sync,
    {
        values.into_iter().fold(Constants::default(), |all, (name, value)| all.with(name, move || value.clone()))
    }

    /// Adds a constant that `make` makes anew for each use.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, make: impl Fn() -> V + Send + Sync + 'static) -> Constants<V> {
        self.values.push((name.into(), Arc::new(make)));
        self
    }

    /// Hands any other text to the library's converter for `V`. This is for one setter's
    /// constants: a converter for a whole type has no other to turn to.
    #[must_use]
    pub fn or_converted(mut self) -> Constants<V> {
        self.open = true;
        self
    }

    /// Makes the names match only as they are written.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.converter_impl(cookxml::Constants::new([("Mb", 125_000u32)]).exact().otherwise(|_| 1));
    /// tags.tag::<u32>("unit").text(|unit, bytes| *unit = bytes);
    /// assert_eq!(tags.build()?.load_str::<u32>("<unit>MB</unit>")?, 1);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[must_use]
    pub fn exact(mut self) -> Constants<V> {
        self.is_exact = true;
        self
    }

    /// Makes a value of any other text, which `make` receives trimmed.
    #[must_use]
    pub fn otherwise(mut self, make: impl Fn(&str) -> V + Send + Sync + 'static) -> Constants<V> {
        self.otherwise = Some(Arc::new(make));
        self
    }

    pub(crate) fn find(&self, text: &str, cx: &Context<'_>) -> Option<V> {
        let wanted: &str = trimmed(text);
        let found = self.names().position(|name| name == wanted).or_else(|| {
            let renamed: Option<&[usize]> = cx.library.is_literal(Type::of::<V>()).then_some(&self.renamed);
            find_inexact(wanted, &mut self.names().enumerate().filter(|_| !self.is_exact), renamed)
        });
        found.map(|index| (self.values[index].1)())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|(name, _)| name.as_str())
    }
}

impl<V: 'static> Converter<V> for Constants<V> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        if let Some(value) = self.find(text, cx).or_else(|| self.otherwise.as_ref().map(|make| make(trimmed(text)))) {
            return Ok(value);
        }
        let mut expected: String = Syntax::Constants(self.names().map(str::to_owned).collect()).to_string();
        // If these constants are the library's converter, asking it would never end.
        if self.open && !cx.is_converting::<V>() {
            match cx.convert(text) {
                Ok(value) => return Ok(value),
                Err(error) => {
                    expected = format!("{expected}, or else {}", error.to_string().trim_start_matches("expected "))
                }
            }
        }
        let refusal = Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {expected}"));
        let refusal = refusal.suggesting(trimmed(text), self.names());
        let help = self.help.filter(|_| refusal.suggestion().is_none());
        Err(help.into_iter().fold(refusal, Diagnostic::with_help).into())
    }

    fn syntax(&self) -> Syntax {
        let names = self.names().map(str::to_owned).collect();
        let names = if self.is_exact { Syntax::ExactConstants(names) } else { Syntax::Constants(names) };
        match (self.open, &self.otherwise) {
            (_, Some(_)) => Syntax::Either(vec![names, Syntax::Described("any other text".to_owned())]),
            (true, _) => Syntax::Either(vec![names, Syntax::Described("a plain value".to_owned())]),
            _ => names,
        }
    }
}

impl<V> Default for Constants<V> {
    fn default() -> Constants<V> {
        Constants { values: Vec::new(), renamed: Vec::new(), open: false, is_exact: false, otherwise: None, help: None }
    }
}

impl<V> Clone for Constants<V> {
    fn clone(&self) -> Constants<V> {
        Constants {
            values: self.values.clone(),
            renamed: self.renamed.clone(),
            otherwise: self.otherwise.clone(),
            ..*self
        }
    }
}

impl<V: 'static> fmt::Debug for Constants<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.names()).finish()
    }
}
