//! An object whose type only a name in a document decides.

use std::cell::RefCell;
use std::fmt;

use roxmltree::Attribute;

use super::{Bits, Verdict};
use crate::common::Item;
use crate::library::{Object, Type};
use crate::{BoxError, Context, Diagnostic, DiagnosticKind, Location};

/// An object of any type, which a [`Context`] can [fill by name](Context::set).
///
/// Tags never need this. It is for engines, such as `cookxml-digester`, that walk a document by
/// rules of their own and use a library in place of reflection.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<u32>("counter").setter("start", |counter, start| *counter = start);
///
/// let loaded = tags.build()?.loader().run("<anything/>", |cx| {
///     let mut counter = cx.create("counter", None)?;
///     cx.set(&mut counter, "start", "41")?;
///     *counter.get_mut::<u32>().unwrap() += 1;
///     cx.cast::<u32>(counter)
/// })?;
/// assert_eq!(loaded.value, 42);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Instance {
    pub(super) object: RefCell<Object>,
    /// The object knows this too, but only through a dynamic call.
    pub(super) ty: Type,
    /// The tag that made it, until it is finished.
    pub(super) maker: Option<u32>,
    pub(super) given: Bits,
    pub(super) verdict: Verdict,
    /// Kept apart, because engines move instances often and few have these.
    pub(super) rare: Option<Box<Rare>>,
}

#[derive(Default)]
pub(super) struct Rare {
    /// Where the attributes that its creator took start.
    pub(super) taken: Vec<usize>,
    pub(super) location: Option<Location>,
}

impl Instance {
    /// Holds a value. The first tag that is registered for `T` supplies its setters and adders.
    pub fn new<T: 'static>(value: T) -> Instance {
        Instance::of(Object::new(value))
    }

    #[inline]
    pub(super) fn of(object: Object) -> Instance {
        Instance {
            ty: object.ty(),
            object: RefCell::new(object),
            maker: None,
            given: Bits::default(),
            verdict: Verdict::Whole,
            rare: None,
        }
    }

    /// Sets where a failure to [cast](Context::cast) it is reported.
    #[must_use]
    pub fn at(mut self, location: Location) -> Instance {
        self.rare.get_or_insert_default().location = Some(location);
        self
    }

    /// The value, if it is a `T`.
    pub fn get_mut<T: 'static>(&mut self) -> Option<&mut T> {
        self.object.get_mut().slot()?.as_mut()
    }

    /// The value, if it is a `T`, without any upcast.
    ///
    /// # Errors
    /// With the instance itself, if it is not.
    pub fn downcast<T: 'static>(mut self) -> Result<T, Instance> {
        self.object.get_mut().slot().and_then(Option::take).ok_or(self)
    }

    /// The value's type, without module paths. This is for people to read.
    pub fn type_name(&self) -> String {
        self.ty.to_string()
    }

    /// Whether its creator took this attribute, so that it is for no setter.
    #[inline]
    pub fn has_taken(&self, attribute: Attribute<'_, '_>) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.taken.contains(&attribute.range().start))
    }
}

impl From<Item> for Instance {
    fn from(item: Item) -> Instance {
        item.location.into_iter().fold(Instance::of(item.object), Instance::at)
    }
}

impl From<Instance> for Item {
    fn from(instance: Instance) -> Item {
        Item { object: instance.object.into_inner(), location: instance.rare.and_then(|rare| rare.location) }
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Instance({})", self.type_name())
    }
}

/// The parameters of a [method](crate::TagBuilder::method): a tuple of up to six values.
///
/// ```
/// use cookxml::{Arguments, Instance};
///
/// let library = cookxml::InheritableTagLibrary::builder().build()?;
/// let loaded = library.loader().run("<a/>", |cx| {
///     <(u8, Option<bool>)>::from_values(vec![Some(Instance::new("7".to_owned())), None], cx)
/// })?;
/// assert_eq!(loaded.value, (7, None));
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Arguments: Sized + 'static {
    /// How many there are.
    const COUNT: usize;

    /// [Casts](Context::cast) each value. Only an `Option` may be absent.
    ///
    /// # Errors
    /// If there are too many or too few, or one does not cast.
    fn from_values(values: Vec<Option<Instance>>, cx: &mut Context<'_>) -> Result<Self, BoxError>;
}

pub(super) fn wrong_count(wanted: usize, given: usize) -> BoxError {
    let plural: &str = if wanted == 1 { "" } else { "s" };
    Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("it takes {wanted} parameter{plural}, not {given}"))
        .into()
}

macro_rules! tuples {
    ($($count:literal => ($($index:literal $name:ident $part:ident),*);)*) => {$(
        impl<$($part: 'static),*> Arguments for ($($part,)*) {
            const COUNT: usize = $count;

            fn from_values(values: Vec<Option<Instance>>, _cx: &mut Context<'_>) -> Result<Self, BoxError> {
                let values = <[Option<Instance>; $count]>::try_from(values).map_err(|values| wrong_count($count, values.len()))?;
                let [$($name),*] = values;
                Ok(($(_cx.argument::<$part>($index, $name)?,)*))
            }
        }
    )*};
}

tuples! {
    0 => ();
    1 => (0 a A);
    2 => (0 a A, 1 b B);
    3 => (0 a A, 1 b B, 2 c C);
    4 => (0 a A, 1 b B, 2 c C, 3 d D);
    5 => (0 a A, 1 b B, 2 c C, 3 d D, 4 e E);
    6 => (0 a A, 1 b B, 2 c C, 3 d D, 4 e E, 5 f F);
}
