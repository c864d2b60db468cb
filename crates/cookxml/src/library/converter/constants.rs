//! Named constants.

use std::fmt;
use std::sync::Arc;

use super::{Converter, Syntax};
use crate::Context;
use crate::input::trimmed;
use crate::name::loose;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

type Make<V> = Arc<dyn Fn() -> V + Send + Sync>;

/// A converter from names to values. A name matches whatever its ASCII case, `-` and `_`.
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
    open: bool,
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

    fn names(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|(name, _)| name.as_str())
    }
}

impl<V: 'static> Converter<V> for Constants<V> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        let wanted: &str = trimmed(text);
        let exact = || self.values.iter().find(|(name, _)| name == wanted);
        if let Some((_, make)) = exact().or_else(|| self.values.iter().find(|(name, _)| loose(name).eq(loose(wanted))))
        {
            return Ok(make());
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
        Err(Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {expected}"))
            .suggesting(wanted, self.names())
            .into())
    }

    fn syntax(&self) -> Syntax {
        let names = Syntax::Constants(self.names().map(str::to_owned).collect());
        if self.open { Syntax::Either(vec![names, Syntax::Described("a plain value".to_owned())]) } else { names }
    }
}

impl<V> Default for Constants<V> {
    fn default() -> Constants<V> {
        Constants { values: Vec::new(), open: false }
    }
}

impl<V> Clone for Constants<V> {
    fn clone(&self) -> Constants<V> {
        Constants { values: self.values.clone(), open: self.open }
    }
}

impl<V: 'static> fmt::Debug for Constants<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.names()).finish()
    }
}
