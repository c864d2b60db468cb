//! Converters, which make typed values from text.

mod constants;
mod sequences;
mod stock;
mod syntax;
mod wrappers;

use std::any::TypeId;
use std::marker::PhantomData;
use std::sync::Arc;

pub use constants::Constants;
pub(crate) use constants::{folded_constant, same_constant};
use foldhash::HashMap;
pub use sequences::Sequence;
pub(crate) use sequences::{Split, for_each_tuple};
pub(crate) use stock::{Parsed, STOCK, convert_usual};
pub use syntax::Syntax;
pub(crate) use wrappers::{in_item, list_items, separated};

use crate::Context;
use crate::object::{Object, Type, Wrappers};
use crate::report::BoxError;

/// Makes a value of type `V` from text.
///
/// A library has one converter for each type. These come with it, each also inside `Option` and
/// `Vec`: `bool`, `char`, all integers and their `NonZero` forms, `f32`, `f64`, `String`,
/// `Box<str>`, `Rc<str>`, `Arc<str>`, `Cow<str>`, `PathBuf`, `OsString`, and the IP and socket
/// addresses. [`parsed`](crate::LibraryBuilder::parsed) adds any `FromStr` type,
/// [`constants`](crate::LibraryBuilder::constants) adds names, and
/// [`converter`](crate::LibraryBuilder::converter) adds a function. An array or a tuple is added as in
/// `tags.register::<[f64; 3]>()`.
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

type Untyped = Arc<dyn ToObject>;

trait ToObject: Send + Sync {
    fn convert_object(&self, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError>;
}

struct Erased<C, V>(C, PhantomData<fn() -> V>);

impl<V: 'static, C: Converter<V>> ToObject for Erased<C, V> {
    #[inline]
    fn convert_object(&self, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let value: V = self.0.convert(text, cx)?;
        Ok(cx.pool().object(value))
    }
}

/// A [`Converter`] of any type.
#[derive(Clone)]
pub(crate) struct AnyConverter {
    /// With whether it was registered for this very type, and not for what the type holds.
    priority: (Priority, bool),
    syntax: Arc<Syntax>,
    converter: Untyped,
}

impl AnyConverter {
    #[inline]
    pub(crate) fn new<V: 'static>(converter: impl Converter<V>, priority: Priority) -> AnyConverter {
        AnyConverter::untyped((priority, true), converter.syntax(), Arc::new(Erased(converter, PhantomData)))
    }

    #[inline(never)]
    fn untyped(priority: (Priority, bool), syntax: Syntax, converter: Untyped) -> AnyConverter {
        AnyConverter { priority, syntax: Arc::new(syntax), converter }
    }

    #[inline]
    pub(crate) fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        self.converter.convert_object(text, cx)
    }

    /// Whether its answer depends on the text alone.
    pub(crate) fn is_self_contained(&self) -> bool {
        self.priority.0 <= Priority::Stock || matches!(*self.syntax, Syntax::Constants(_) | Syntax::ExactConstants(_))
    }

    /// Whether it is a stock one for a single value, which asks no other converter.
    pub(crate) fn is_leaf(&self) -> bool {
        self.priority == (Priority::Stock, true)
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
    /// Adds the converter for a type, and those for its wrappers.
    pub(crate) fn add(&mut self, converter: AnyConverter, wrappers: &Wrappers) {
        let mut all: Vec<(Type, AnyConverter)> = vec![(wrappers.value, converter)];
        for &(ty, shape) in &wrappers.shapes {
            if let Some(wrapper) = all.iter().find_map(|(held, inner)| wrappers::around(*held, inner, shape)) {
                all.push((ty, wrapper));
            }
        }
        for (ty, converter) in all {
            self.insert(ty, converter);
        }
    }

    fn insert(&mut self, ty: Type, converter: AnyConverter) {
        let (chain, priority) = (self.by_type.entry(ty.id).or_default(), converter.priority);
        self.replaces_stock |= priority.0 > Priority::Stock && chain.iter().any(|it| it.priority.0 == Priority::Stock);
        chain.insert(chain.partition_point(|known| known.priority <= priority), converter);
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
    pub(crate) fn syntax(&self, ty: Type) -> Option<&Arc<Syntax>> {
        self.get(ty).map(|converter| &converter.syntax)
    }
}
