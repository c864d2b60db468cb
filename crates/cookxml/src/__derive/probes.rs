//! Lets derived code choose by which traits a type has.
//!
//! Method resolution tries a receiver with more `&` first, so `Probe::<T>::NEW.learn()` finds the first
//! implementation whose bounds hold.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use super::{KnownList, KnownMap, Table};
use crate::builder::LibraryBuilder;
use crate::cook::{Cook, FieldType, cooked};

pub struct Probe<T>(PhantomData<T>);

/// One constant for each type costs the compiler less than references that are taken at each use.
pub type Probing<T> = &'static &'static &'static &'static Probe<T>;

impl<T: 'static> Probe<T> {
    pub const NEW: Probing<T> = &&&&Probe(PhantomData);
}

/// A probe for what a document gives, from the function that wraps that.
pub fn given<V, F>(_: impl Fn(V) -> F) -> Probing<V> {
    Probe::NEW
}

/// `Box<str>` and `Rc<Path>` have no `new` of their own. This one stands in, so that such a type is read whole.
pub trait Unsized: Sized {
    fn new(whole: Self) -> Self {
        whole
    }
}

impl<T> Unsized for T {}

/// A trait with one method, and its answer for each receiver.
macro_rules! probe {
    ($name:ident, $method:ident -> $answer:ty { $([$($bounds:tt)*] $receiver:ty => $body:expr,)* }) => {
        pub trait $name<T> {
            fn $method(&self) -> $answer;
        }
        $(impl<$($bounds)*> $name<T> for $receiver {
            #[inline]
            fn $method(&self) -> $answer { $body }
        })*
    };
}
pub(super) use probe;

/// Registers something about a type.
pub type Learn = fn(&mut LibraryBuilder);

fn nothing(_: &mut LibraryBuilder) {}

probe!(Learns, learn -> Learn {
    [T: Cook] &&Probe<T> => cooked::<T>,
    [T: FromStr<Err: Display> + 'static] &Probe<T> => |tags| _ = tags.parsed::<T>(),
});

impl<T> FieldType<T> for Probe<T> {}

probe!(NotesClone, note_clone -> Learn {
    [T: Clone + 'static] &Probe<T> => |tags| _ = tags.cloneable::<T>(),
    [T] Probe<T> => nothing,
});

probe!(NotesFromStr, note_from_str -> Learn {
    [T: FromStr<Err: Display> + 'static] &Probe<T> => |tags| _ = tags.parsed::<T>(),
    [T] Probe<T> => nothing,
});

probe!(MayBeEmpty, may_be_empty -> bool {
    [T] &&&Probe<Option<T>> => true,
    [T: KnownList] &&Probe<T> => true,
    [T: KnownMap] &Probe<T> => true,
    [T] Probe<T> => false,
});

/// Makes a field's first value: a default, or a placeholder that stands there until the document gives the real one.
pub struct Seed<T> {
    /// It is called only if the seed exists.
    pub make: fn() -> T,
    /// For a struct this looks at all its fields, so it is asked only while a library is built.
    pub exists: fn() -> bool,
    pub is_default: bool,
}

pub const ALWAYS: fn() -> bool = || true;
pub(super) const NEVER: fn() -> bool = || false;

fn no_seed<T>() -> T {
    unreachable!("a struct is made beforehand only if each field has a seed")
}

impl<T> Seed<T> {
    pub const NONE: Seed<T> = Seed { make: no_seed, exists: NEVER, is_default: false };
}

/// A derived type, which may be able to make a placeholder without having a `Default`.
pub trait Seeded: Sized {
    fn seed() -> Seed<Self>;
}

/// A derived struct that is a tag.
pub trait Record {
    fn table() -> Table;
}

probe!(Seeds, seed -> Seed<T> {
    [T: Default] &&Probe<T> => Seed { make: T::default, exists: ALWAYS, is_default: true },
    [T: Seeded] &Probe<T> => T::seed(),
    [T] Probe<T> => Seed::NONE,
});

probe!(HasTable, base_table -> Option<Table> {
    [T: Record] &Probe<T> => Some(T::table()),
    [T] Probe<T> => None,
});
