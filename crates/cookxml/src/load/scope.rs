//! The named objects of a load, and the caller's own values.

use std::any::{Any, TypeId};
use std::fmt;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::coerce;
use crate::library::InheritableTagLibrary;
use crate::object::{Copier, Object, Type, Types};
use crate::report::wording::{SuggestionBudget, quoted};
use crate::report::{Diagnostic, DiagnosticKind, Location};

/// The two sets of names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NameKind {
    Id,
    Var,
}

impl fmt::Display for NameKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == NameKind::Id { "id" } else { "variable" })
    }
}

pub(super) enum Held {
    Kept(Object, Copier),
    /// Its element has not ended, and its object is no handle.
    Open,
    /// Its object went to the parent, and cannot be cloned.
    Moved(Type),
    /// Its element had a mistake, which has been reported.
    Lost,
    /// A limit left no room for a copy.
    Refused(Diagnostic),
}

impl Held {
    pub(super) fn of(object: &Object, types: &Types) -> Held {
        let kept = types.copier(object.ty()).and_then(|copier| Some(Held::Kept(copier(object, types)?, copier)));
        kept.unwrap_or(Held::Moved(object.ty()))
    }

    pub(super) fn ty(&self) -> Option<Type> {
        match self {
            Held::Kept(object, _) => Some(object.ty()),
            Held::Moved(ty) => Some(*ty),
            Held::Open | Held::Lost | Held::Refused(_) => None,
        }
    }
}

/// What a name stands for.
pub(super) struct Binding {
    pub(super) held: Held,
    /// Where the document gave the name. The caller's have no place.
    pub(super) place: Option<Location>,
    pub(super) tag: Option<usize>,
    /// Its node among the objects that can be referred to.
    pub(super) node: Option<usize>,
    /// What a copy counts as against the limit on repetition.
    pub(super) weight: usize,
    /// Its handle is incomplete, but in a parent already. The application may have it, and the document not.
    pub(super) is_incomplete: bool,
    /// Whether it comes from an earlier load, and so gives way.
    pub(super) is_inherited: bool,
}

impl Binding {
    pub(super) fn new(held: Held, place: Option<Location>) -> Binding {
        Binding { held, place, tag: None, node: None, weight: 0, is_incomplete: false, is_inherited: false }
    }
}

/// The objects that the caller has named.
pub(super) struct Supplied(Vec<(NameKind, String, Object, Copier)>);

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
    pub(super) suggestions: SuggestionBudget,
}

impl Scope {
    pub(super) fn new(library: InheritableTagLibrary) -> Scope {
        Scope { library, names: Default::default(), values: HashMap::default(), suggestions: Default::default() }
    }

    /// The object with this `id`, as a `T` or upcast to one: the same object if it is a handle, or else a copy.
    ///
    /// # Errors
    /// If there is no such id, or its object is of another type or cannot be cloned.
    pub fn id<T: 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        self.fetch(NameKind::Id, name)
    }

    /// The variable's value, as [`id`](Self::id) gives an id's.
    ///
    /// # Errors
    /// If there is no such variable, or its value is of another type.
    pub fn var<T: 'static>(&self, name: &str) -> Result<T, Diagnostic> {
        self.fetch(NameKind::Var, name)
    }

    /// The names of the ids, in the order in which they were first given.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.names(NameKind::Id).keys().map(String::as_str)
    }

    /// The names of the variables, in the order in which they were first given.
    pub fn vars(&self) -> impl Iterator<Item = &str> {
        self.names(NameKind::Var).keys().map(String::as_str)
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

    /// The value of type `T`, to change. If there is none, it is made first. This is for what a tag library notes
    /// over a whole load.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag_with("next", |cx| {
    ///     let count: &mut u8 = cx.scope_mut().value_or_default();
    ///     *count += 1;
    ///     Ok(*count)
    /// });
    /// assert_eq!(tags.build()?.load_str::<Vec<u8>>("<list><next/><next/></list>")?, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn value_or_default<T: Default + 'static>(&mut self) -> &mut T {
        let value = self.values.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        value.downcast_mut().expect("a value is kept under its own type")
    }

    pub(super) fn names(&self, kind: NameKind) -> &IndexMap<String, Binding, RandomState> {
        &self.names[kind as usize]
    }

    pub(super) fn names_mut(&mut self, kind: NameKind) -> &mut IndexMap<String, Binding, RandomState> {
        &mut self.names[kind as usize]
    }

    pub(super) fn give<T: Clone + 'static>(&mut self, kind: NameKind, name: &str, value: T) {
        let held = Held::Kept(Object::new(value), Object::cloned::<T>);
        self.names_mut(kind).insert(name.to_owned(), Binding::new(held, None));
    }

    pub(super) fn inherit(&mut self, earlier: &Scope) {
        // A tag's index means nothing to another library.
        let is_same_library: bool = std::ptr::eq(&*self.library.inner, &*earlier.library.inner);
        for kind in [NameKind::Id, NameKind::Var] {
            for (name, binding) in earlier.names(kind).iter().filter(|(_, binding)| !binding.is_incomplete) {
                let Held::Kept(object, copier) = &binding.held else { continue };
                let Some(copy) = copier(object, &earlier.library.inner.types) else { continue };
                let inherited = Binding {
                    tag: binding.tag.filter(|_| is_same_library),
                    weight: binding.weight,
                    is_inherited: true,
                    ..Binding::new(Held::Kept(copy, *copier), binding.place.clone())
                };
                self.names_mut(kind).entry(name.clone()).or_insert(inherited);
            }
        }
    }

    /// Copies of all that has a name, before the document has given any.
    pub(super) fn supplied(&self) -> Supplied {
        let all = [NameKind::Id, NameKind::Var]
            .into_iter()
            .flat_map(|kind| self.names(kind).iter().map(move |it| (kind, it)));
        let copy = |(kind, (name, binding)): (NameKind, (&String, &Binding))| match &binding.held {
            Held::Kept(object, copier) => {
                Some((kind, name.clone(), copier(object, &self.library.inner.types)?, *copier))
            }
            _ => None,
        };
        Supplied(all.filter_map(copy).collect())
    }

    /// Takes back all that a document has done to the names.
    pub(super) fn restore(&mut self, Supplied(supplied): &Supplied) {
        self.suggestions = SuggestionBudget::default();
        if self.names.iter().flat_map(IndexMap::values).all(|it| it.place.is_none() && it.node.is_none()) {
            return;
        }
        self.names.iter_mut().for_each(IndexMap::clear);
        for (kind, name, object, copier) in supplied {
            let held = copier(object, &self.library.inner.types).map_or(Held::Lost, |copy| Held::Kept(copy, *copier));
            self.names_mut(*kind).insert(name.clone(), Binding::new(held, None));
        }
    }

    fn fetch<T: 'static>(&self, kind: NameKind, name: &str) -> Result<T, Diagnostic> {
        match coerce(&self.library.inner, None, self.copy(kind, name)?, Type::of::<T>()) {
            Ok(mut object) => Ok(object.take()),
            Err(error) => Err(Diagnostic::from_error(DiagnosticKind::Reference, error)
                .after(format_args!("for the {kind} {}: ", quoted(name)))),
        }
    }

    /// The text of a variable that the caller supplied. Those of the document are refused, because each could
    /// be twice as long as the one before.
    pub(super) fn supplied_text(&self, name: &str) -> Result<String, Diagnostic> {
        let binding = self.names(NameKind::Var).get(name).ok_or_else(|| self.unknown(NameKind::Var, name))?;
        let text: Option<String> = match (&binding.held, &binding.place) {
            (Held::Kept(object, _), None) => {
                let literal = || object.get::<&str>().map(|&text| text.to_owned());
                self.library.inner.types.as_text(object).or_else(literal)
            }
            _ => None,
        };
        text.ok_or_else(|| {
            let message = format!("the variable {} is no string or number from the application", quoted(name));
            Diagnostic::new(DiagnosticKind::Reference, message)
        })
    }

    pub(super) fn unknown(&self, kind: NameKind, name: &str) -> Diagnostic {
        let unknown = Diagnostic::new(DiagnosticKind::Reference, format_args!("there is no {kind} {}", quoted(name)));
        self.suggestions.suggest(unknown, name, self.names(kind).keys().map(String::as_str))
    }

    /// A clone of what a name stands for.
    pub(super) fn copy(&self, kind: NameKind, name: &str) -> Result<Object, Diagnostic> {
        let refusal =
            |why: DiagnosticKind, what: &str| Diagnostic::new(why, format_args!("the {kind} {} {what}", quoted(name)));
        let binding: &Binding = self.names(kind).get(name).ok_or_else(|| self.unknown(kind, name))?;
        let refusal: Diagnostic = match &binding.held {
            Held::Kept(object, copier) => match copier(object, &self.library.inner.types) {
                Some(copy) => return Ok(copy),
                None => refusal(DiagnosticKind::Reference, "holds something that cannot be cloned"),
            },
            Held::Refused(limit) => limit.clone().after(format_args!("the {kind} {} was not kept: ", quoted(name))),
            Held::Open => refusal(DiagnosticKind::Cycle, "is used inside its own element"),
            Held::Moved(ty) => refusal(DiagnosticKind::Reference, &format!("names a `{ty}`, which has only one owner"))
                .with_help("register its tag as `shared` to use one object twice, or as `cloneable` to copy it"),
            Held::Lost => {
                refusal(DiagnosticKind::Reference, "names an element that could not be built").into_follow_on()
            }
        };
        Err(refusal.with_optional_note("it is defined here", binding.place.clone()))
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope")
            .field("ids", &self.names(NameKind::Id).keys())
            .field("vars", &self.names(NameKind::Var).keys())
            .finish_non_exhaustive()
    }
}
