//! What a method takes in one place.

use std::fmt;

use crate::library::{AnySetter, InheritableTagLibrary, Library};
use crate::load::{Instance, mistakes};
use crate::object::{Anything, Object, Type};
use crate::report::{Diagnostic, DiagnosticKind};

/// The type of one parameter of a [method](crate::TagInfo::parameters) or of [`Arguments`](crate::Arguments).
///
/// ```
/// use cookxml::{InheritableTagLibrary, Instance, Parameter};
///
/// let library = InheritableTagLibrary::builder().build()?;
/// assert!(Parameter::of::<Vec<u8>>().is_list(&library));
///
/// let refusal = Parameter::of::<bool>().check(&library, &Instance::new("maybe".to_owned())).unwrap_err();
/// assert_eq!(refusal.message(), "invalid value `maybe`: expected true or false");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Parameter {
    pub(crate) ty: Type,
    /// Whether it takes any number of `ty`, as a list's setter does.
    repeats: bool,
}

impl Parameter {
    pub(super) fn new(ty: Type) -> Parameter {
        Parameter { ty, repeats: false }
    }

    pub(crate) fn any() -> Parameter {
        Parameter::of::<Anything>()
    }

    /// What a setter's own converter takes shows only when it is called.
    pub(super) fn of_setter(library: &Library, setter: &AnySetter) -> Parameter {
        let is_usual = setter.syntax.as_ref() == library.converters.syntax(setter.value) && !setter.is_list();
        Parameter {
            repeats: setter.is_list(),
            ..if is_usual { Parameter::new(setter.value) } else { Parameter::any() }
        }
    }

    /// A parameter of the type `T`.
    pub fn of<T: 'static>() -> Parameter {
        Parameter::new(Type::of::<T>())
    }

    /// Whether it takes an [`Instance::list`].
    pub fn is_list(&self, library: &InheritableTagLibrary) -> bool {
        self.repeats || library.inner.types.item(self.ty).is_some()
    }

    /// Checks a value as far as that can be done outside a load. A converter of your own is not run, since it
    /// may need the load's [`Scope`](crate::Scope).
    ///
    /// # Errors
    /// If a call with this value is bound to fail.
    pub fn check(&self, library: &InheritableTagLibrary, value: &Instance) -> Result<(), Diagnostic> {
        let object = value.object();
        if !library.inner.can_coerce(object.ty(), self.ty) {
            return Err(mistakes::mismatch(object.ty(), self.ty));
        }
        let converter = library.inner.converters.get(self.ty).filter(|converter| converter.is_self_contained());
        let Some(text) = converter.and_then(|_| library.inner.types.as_text(&object)) else { return Ok(()) };
        let trial = library.loader().run("<a/>", |cx| Ok(cx.coerce(Object::new(text), self.ty).err()));
        let refusal = trial.ok().and_then(|loaded| loaded.value);
        refusal.map_or(Ok(()), |error| Err(Diagnostic::from_error(DiagnosticKind::InvalidValue, error)))
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Parameter({})", self.ty)
    }
}
