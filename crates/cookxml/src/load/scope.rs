//! The named objects of a load, and the caller's own values.

use std::any::{Any, TypeId};
use std::fmt;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::Coercion;
use crate::library::{Copier, Object, Type};
use crate::report::wording::quoted;
use crate::{Diagnostic, DiagnosticKind, InheritableTagLibrary, Location};

/// The two sets of names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Id,
    Var,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Kind::Id { "id" } else { "variable" })
    }
}

pub(crate) enum Held {
    Kept(Object, Copier),
    /// Its element has not ended, and its object is no handle.
    Open,
    /// Its object went to the parent, and cannot be cloned.
    Moved(Type),
    /// Its element had a mistake, which has been reported.
    Lost,
}

/// What a name stands for.
pub(crate) struct Binding {
    pub(crate) held: Held,
    /// Where the document gave the name. The caller's have no place.
    pub(crate) place: Option<Location>,
    pub(crate) tag: Option<usize>,
    /// Its node among the objects that can be referred to.
    pub(crate) node: Option<usize>,
    /// What a copy counts as against the limit on repetition.
    pub(crate) weight: usize,
}

impl Binding {
    pub(crate) fn new(held: Held, place: Option<Location>) -> Binding {
        Binding { held, place, tag: None, node: None, weight: 0 }
    }
}

/// The ids, variables and typed values of one load.
///
/// A [`Loader`](crate::Loader) fills it beforehand, callbacks reach it through
/// [`Context::scope`](crate::Context::scope), and [`Loaded`](crate::Loaded) returns it.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.common();
/// let loaded = tags.build()?.loader().load::<()>(r#"<noadd><int id="rows" value="3"/></noadd>"#)?;
///
/// assert_eq!(loaded.scope.id::<i32>("rows")?, 3);
/// assert_eq!(
///     loaded.scope.id::<i32>("row").unwrap_err().to_string(),
///     "there is no id `row`; did you mean `rows`?"
/// );
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Scope {
    pub(super) library: InheritableTagLibrary,
    names: [IndexMap<String, Binding, RandomState>; 2],
    values: HashMap<TypeId, Box<dyn Any>>,
}

impl Scope {
    pub(super) fn new(library: InheritableTagLibrary) -> Scope {
        Scope { library, names: Default::default(), values: HashMap::default() }
    }

    /// The object with this `id`, as a `T` or upcast to one: the same object if it is a handle, or else a copy.
    ///
    /// # Errors
    /// If there is no such id, or its object is of another type or cannot be cloned.
    pub fn id<T: 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        self.fetch(Kind::Id, name)
    }

    /// The variable's value, as [`id`](Self::id) gives an id's.
    ///
    /// # Errors
    /// If there is no such variable, or its value is of another type.
    pub fn var<T: 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        self.fetch(Kind::Var, name)
    }

    /// The names of the ids, in the order in which they were first given.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.names(Kind::Id).keys().map(String::as_str)
    }

    /// The names of the variables, in the order in which they were first given.
    pub fn vars(&self) -> impl Iterator<Item = &str> {
        self.names(Kind::Var).keys().map(String::as_str)
    }

    /// The value of type `T`. A scope holds at most one of each type.
    pub fn value<T: 'static>(&self) -> Option<&T> {
        self.values.get(&TypeId::of::<T>())?.downcast_ref()
    }

    /// The value of type `T`, to change.
    pub fn value_mut<T: 'static>(&mut self) -> Option<&mut T> {
        self.values.get_mut(&TypeId::of::<T>())?.downcast_mut()
    }

    /// Stores a value, and returns the one of its type that was there.
    pub fn set_value<T: 'static>(&mut self, value: T) -> Option<T> {
        self.values.insert(TypeId::of::<T>(), Box::new(value))?.downcast().ok().map(|old| *old)
    }

    /// Removes the value of type `T`.
    pub fn take_value<T: 'static>(&mut self) -> Option<T> {
        self.values.remove(&TypeId::of::<T>())?.downcast().ok().map(|value| *value)
    }

    pub(crate) fn names(&self, kind: Kind) -> &IndexMap<String, Binding, RandomState> {
        &self.names[kind as usize]
    }

    pub(crate) fn names_mut(&mut self, kind: Kind) -> &mut IndexMap<String, Binding, RandomState> {
        &mut self.names[kind as usize]
    }

    pub(super) fn give<T: Clone + 'static>(&mut self, kind: Kind, name: &str, value: T) {
        let held: Held = Held::Kept(Object::new(value), |object, _| object.get::<T>().cloned().map(Object::new));
        self.names_mut(kind).insert(name.to_owned(), Binding::new(held, None));
    }

    fn fetch<T: 'static>(&self, kind: Kind, name: &str) -> Result<T, Diagnostic> {
        let mut coercion: Coercion<'_, '_> = Coercion { types: &self.library.tables.types, cx: None };
        match coercion.apply(self.copy(kind, name)?, Type::of::<T>()) {
            Ok(mut object) => Ok(object.take()),
            Err(error) => Err(Diagnostic::from_error(DiagnosticKind::Reference, error)
                .after(format_args!("for the {kind} {}: ", quoted(name)))),
        }
    }

    pub(crate) fn unknown(&self, kind: Kind, name: &str) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Reference, format_args!("there is no {kind} {}", quoted(name)))
            .suggesting(name, self.names(kind).keys().map(String::as_str))
    }

    /// A clone of what a name stands for.
    pub(crate) fn copy(&self, kind: Kind, name: &str) -> Result<Object, Diagnostic> {
        let refusal =
            |why: DiagnosticKind, what: &str| Diagnostic::new(why, format_args!("the {kind} {} {what}", quoted(name)));
        let binding: &Binding = self.names(kind).get(name).ok_or_else(|| self.unknown(kind, name))?;
        let refusal: Diagnostic = match &binding.held {
            Held::Kept(object, copier) => match copier(object, &self.library.tables.types) {
                Some(copy) => return Ok(copy),
                None => refusal(DiagnosticKind::Reference, "holds something that cannot be cloned"),
            },
            Held::Open => refusal(DiagnosticKind::Cycle, "is used inside its own element"),
            Held::Moved(ty) => refusal(DiagnosticKind::Reference, &format!("names a `{ty}`, which has only one owner"))
                .with_help("register its tag as `shared` to use one object twice, or as `cloneable` to copy it"),
            Held::Lost => {
                refusal(DiagnosticKind::Reference, "names an element that could not be built").into_follow_on()
            }
        };
        Err(match &binding.place {
            Some(place) => refusal.with_note("it is defined here", place.clone()),
            None => refusal,
        })
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope")
            .field("ids", &self.names(Kind::Id).keys())
            .field("vars", &self.names(Kind::Var).keys())
            .finish_non_exhaustive()
    }
}
