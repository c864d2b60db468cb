//! Converters, which make typed values from text.

mod constants;
mod stock;
mod syntax;
mod wrappers;

use std::any::{Any, TypeId};
use std::sync::Arc;

pub use constants::Constants;
pub(crate) use constants::{folded_constant, same_constant};
use foldhash::HashMap;
pub(crate) use stock::{Parsed, STOCK, convert_usual};
pub use syntax::Syntax;
pub(crate) use wrappers::{in_item, list_items};

use crate::Context;
use crate::object::{Object, Type};
use crate::report::BoxError;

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

/// Where a converter came from. One replaces another of the same or a lower priority.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Priority {
    Parsed,
    Stock,
    /// Registered by a type's own `Cook::register`.
    Own,
    Explicit,
}

/// A [`Converter`] of any type.
#[derive(Clone)]
pub(crate) struct AnyConverter {
    /// With whether it was registered for this very type, and not for what the type holds.
    priority: (Priority, bool),
    syntax: Arc<Syntax>,
    /// An `Arc<dyn Converter<V>>`.
    typed: Arc<dyn Any + Send + Sync>,
    pub(crate) to_object: fn(&str, &mut Context<'_>) -> Result<Object, BoxError>,
}

impl AnyConverter {
    /// Whether its answer depends on the text alone.
    pub(crate) fn is_self_contained(&self) -> bool {
        self.priority.0 <= Priority::Stock || matches!(*self.syntax, Syntax::Constants(_) | Syntax::ExactConstants(_))
    }

    pub(crate) fn typed<V: 'static>(&self) -> Option<&Arc<dyn Converter<V>>> {
        self.typed.downcast_ref()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Converters {
    /// For each type, the converter in force comes last, after those that it replaced.
    by_type: HashMap<TypeId, Vec<AnyConverter>>,
    /// Whether a stock converter has been replaced, so that [`convert_usual`] cannot stand in for them.
    pub(crate) replaces_stock: bool,
}

impl Converters {
    /// Adds the converter for `V`, and those for an `Option` and a `Vec` of it.
    pub(crate) fn add<V: 'static>(&mut self, converter: Arc<dyn Converter<V>>, priority: Priority) {
        let list = Syntax::List(Box::new(converter.syntax()));
        self.insert::<Option<V>>(Arc::new(wrappers::Optional(converter.syntax())), (priority, false));
        self.insert::<Option<Vec<V>>>(Arc::new(wrappers::Optional(list.clone())), (priority, false));
        self.insert::<Vec<V>>(Arc::new(wrappers::Items(list)), (priority, false));
        self.insert(converter, (priority, true));
    }

    fn insert<V: 'static>(&mut self, converter: Arc<dyn Converter<V>>, priority: (Priority, bool)) {
        let chain = self.by_type.entry(TypeId::of::<V>()).or_default();
        self.replaces_stock |= priority.0 > Priority::Stock && chain.iter().any(|it| it.priority.0 == Priority::Stock);
        let to_object = |text: &str, cx: &mut Context<'_>| cx.convert::<V>(text).map(|value| cx.pool().object(value));
        let (syntax, typed) = (Arc::new(converter.syntax()), Arc::new(converter));
        let place = chain.partition_point(|known| known.priority <= priority);
        chain.insert(place, AnyConverter { priority, syntax, typed, to_object });
    }

    pub(crate) fn chain(&self, ty: Type) -> &[AnyConverter] {
        self.by_type.get(&ty.id).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn get(&self, ty: Type) -> Option<&AnyConverter> {
        self.chain(ty).last()
    }

    /// Whether one was registered for this very type, and not only for what it holds.
    pub(crate) fn has_own(&self, ty: Type) -> bool {
        self.get(ty).is_some_and(|converter| converter.priority.1)
    }

    /// What the type's converter reads, if it has one.
    pub(crate) fn syntax(&self, ty: Type) -> Option<&Syntax> {
        self.get(ty).map(|converter| &*converter.syntax)
    }
}
