//! Types that register themselves, and the entry points that need nothing else.

use std::any::TypeId;
use std::marker::PhantomData;
use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use foldhash::HashMap;

use crate::builder::{LibraryBuilder, LibraryError};
use crate::input::Input;
use crate::library::{InheritableTagLibrary, Sequence, Split, for_each_tuple};
use crate::load::Records;
use crate::object::Shared;
use crate::report::Error;

/// A type that can register its own tags and converters. `#[derive(Cook)]` writes this.
///
/// ```
/// use cookxml::{Cook, LibraryBuilder};
///
/// #[derive(Default)]
/// struct Port(u16);
///
/// impl Cook for Port {
///     fn register(tags: &mut LibraryBuilder) {
///         tags.tag::<Port>("port").text(|port, number| port.0 = number);
///     }
/// }
///
/// let port: Port = cookxml::from_str("<port>8080</port>")?;
/// assert_eq!(port.0, 8080);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "cookxml does not know how to make a `{Self}`",
    label = "this type implements neither `Cook` nor `FromStr`",
    note = "derive `Cook` for it, or mark the field `#[cook(converter = function)]`, `#[cook(registered)]` or `#[cook(skip)]`"
)]
pub trait Cook: 'static {
    /// Registers the type, and the types that it holds. Call it through
    /// [`LibraryBuilder::register`], which does so only once.
    fn register(tags: &mut LibraryBuilder);
}

impl LibraryBuilder {
    /// Lets a type [register itself](Cook), unless it has already.
    pub fn register<T: Cook>(&mut self) -> &mut LibraryBuilder {
        self.register_once(TypeId::of::<T>(), &(T::register as fn(&mut LibraryBuilder)))
    }
}

pub(crate) fn cooked<T: Cook>(tags: &mut LibraryBuilder) {
    tags.register::<T>();
}

/// What the derive is left with for a field whose type is neither `Cook` nor `FromStr`, so that the compiler says what
/// `Cook` says. It has no public path, or the error would name the derive's hidden module.
#[allow(unnameable_types)]
pub trait FieldType<T> {
    /// The function that registers the type.
    fn learn(&self) -> fn(&mut LibraryBuilder)
    where
        T: Cook,
    {
        cooked::<T>
    }
}

/// Implements `Cook` for the types that have a stock converter, and so nothing to register.
macro_rules! stock {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Cook for $ty {
            fn register(_: &mut LibraryBuilder) {}
        }
    )*};
}

stock!(bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, String);
stock!(Box<str>, Rc<str>, Arc<str>, std::borrow::Cow<'static, str>, std::path::PathBuf, std::ffi::OsString);

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Option<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>();
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Vec<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>();
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Rc<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>().pointer(Rc::<T>::new);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Arc<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>().pointer(Arc::<T>::new);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Box<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>().pointer(Box::<T>::new);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook> Cook for Shared<T> {
    fn register(tags: &mut LibraryBuilder) {
        tags.register::<T>().pointer(Shared::<T>::new);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Cook, const N: usize> Cook for [T; N] {
    fn register(tags: &mut LibraryBuilder) {
        sequence::<Self>(tags.plain::<Self>().register::<T>());
    }
}

macro_rules! tuple {
    ($($item:ident $place:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($item: Cook),*> Cook for ($($item,)*) {
            fn register(tags: &mut LibraryBuilder) {
                sequence::<Self>(tags.plain::<Self>()$(.register::<$item>())*);
            }
        }
    };
}
for_each_tuple!(tuple);

/// Registers the converter for an array or a tuple, without those for its items.
pub fn sequence<S: Sequence>(tags: &mut LibraryBuilder) {
    tags.converter_impl(Split::<S>(PhantomData));
}

/// The library of `T` and all that it holds. It is built at the first call and kept.
///
/// ```
/// #[derive(Default, cookxml::Cook)]
/// struct Server { port: u16 }
///
/// let library = cookxml::library_for::<Server>()?;
/// assert!(library.xml_schema().contains(r#"<xs:element name="server""#));
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// # Errors
/// If the registrations are wrong, as when two types have the same tag.
pub fn library_for<T: Cook>() -> Result<InheritableTagLibrary, LibraryError> {
    static BUILT: LazyLock<RwLock<HashMap<TypeId, InheritableTagLibrary>>> = LazyLock::new(RwLock::default);
    if let Some(library) = BUILT.read().unwrap_or_else(PoisonError::into_inner).get(&TypeId::of::<T>()) {
        return Ok(library.clone());
    }
    // Built outside the lock: `register` may ask for another type's library.
    let mut tags = LibraryBuilder::new();
    tags.register::<T>();
    let library: InheritableTagLibrary = tags.build()?;
    Ok(BUILT.write().unwrap_or_else(PoisonError::into_inner).entry(TypeId::of::<T>()).or_insert(library).clone())
}

/// Loads XML text with [`T`'s own library](library_for).
///
/// ```
/// #[derive(Default, cookxml::Cook)]
/// struct Server { port: u16 }
///
/// let server: Server = cookxml::from_str(r#"<server port="8080"/>"#)?;
/// assert_eq!(server.port, 8080);
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// # Errors
/// With all of the document's mistakes, if it has any.
pub fn from_str<T: Cook>(xml: &str) -> Result<T, Error> {
    from_input(Input::text(xml))
}

/// Loads a file with [`T`'s own library](library_for).
///
/// ```
/// #[derive(Debug, Default, cookxml::Cook)]
/// struct Server { port: u16 }
///
/// let error = cookxml::from_path::<Server>("absent.xml").unwrap_err();
/// assert!(error.to_string().starts_with("cannot read `absent.xml`"));
/// ```
///
/// # Errors
/// If the file cannot be read, or with all of the document's mistakes.
pub fn from_path<T: Cook>(path: impl AsRef<Path>) -> Result<T, Error> {
    from_input(Input::path(path))
}

/// Loads any [`Input`] with [`T`'s own library](library_for): bytes, a reader, or one with limits of its own.
///
/// ```
/// #[derive(Default, cookxml::Cook)]
/// struct Server { port: u16 }
///
/// let server: Server = cookxml::from_input(&b"<server port='80'/>"[..])?;
/// assert_eq!(server.port, 80);
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// # Errors
/// With all of the document's mistakes, if it has any.
pub fn from_input<'a, T: Cook>(input: impl Into<Input<'a>>) -> Result<T, Error> {
    library_for::<T>()?.load(input)
}

/// Builds each element at `path` with [`T`'s own library](library_for), from an input of any size.
///
/// ```no_run
/// #[derive(cookxml::Cook)]
/// #[cook(literal, ignore_unknown, namespace = "*")]
/// struct Page { title: String }
///
/// for page in cookxml::records::<Page>(std::path::Path::new("dump.xml"), "mediawiki/page") {
///     println!("{}", page?.title);
/// }
/// # Ok::<(), cookxml::Error>(())
/// ```
pub fn records<'a, T: Cook>(input: impl Into<Input<'a>>, path: &str) -> Records<'a, T> {
    library_for::<T>().map_or_else(|error| Records::new(Err(error.into())), |library| library.records(input, path))
}
