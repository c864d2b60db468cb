//! Mistakes about ids, and about the names and types by which a document or an engine asks for something.

use crate::library::{Library, Tag};
use crate::load::Frame;
use crate::object::Type;
use crate::report::wording::{bracketed, quoted};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Location};

pub(in crate::load) fn id_twice(id: &str, place: Location, first: Option<Location>) -> Diagnostic {
    let twice = Diagnostic::new(DiagnosticKind::Duplicate, format!("the id {} is defined twice", quoted(id))).at(place);
    match first {
        Some(first) => twice.with_note("it is first defined here", first),
        None => twice.with_help("the application has supplied it"),
    }
}

pub(in crate::load) fn var_cannot_keep(ty: Type) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Reference, format_args!("`var` cannot keep a `{ty}`, which has only one owner"))
        .with_help("register its tag as `shared` or `cloneable`")
}

pub(in crate::load) fn unfit(tag: &Tag, ty: Type) -> Diagnostic {
    let (wanted, found) = tag.object.both(ty);
    let message = format!("{} works on `{wanted}`, but this object is a `{found}`", bracketed(&tag.name));
    Diagnostic::new(DiagnosticKind::Reference, message)
}

pub(in crate::load) fn unregistered_tag(library: &Library, written: &str, local: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::UnknownTag, format_args!("no tag {} is registered", quoted(written)))
        .suggesting(local, library.unscoped().map(|tag| tag.name.as_str()))
}

#[cold]
pub(in crate::load) fn no_tag_for(ty: Type) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Library, format_args!("the library has no tag for `{ty}`"))
        .with_help("register one, so that its setters and methods can be found by name")
}

pub(in crate::load) fn no_converter(ty: Type) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Library, format_args!("the library has no converter for `{ty}`"))
}

pub(in crate::load) fn converter_loops(ty: Type) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Library,
        format_args!("the converter for `{ty}` asks itself, and has replaced none"),
    )
}

pub(in crate::load) fn open_variable() -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InvalidValue, "a `${` is never closed").with_help("write `$${` for a plain `${`")
}

pub(in crate::load) fn no_translation() -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Reference, "there is no such translation").with_help("write `@@` for a plain `@`")
}

pub(in crate::load) fn unknown_method(frame: &Frame<'_>, name: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Reference, format_args!("`{}` has no method {}", frame.tag.object, quoted(name)))
        .suggesting(name, frame.tag.named_adders.iter().map(|adder| adder.name.as_str()))
}

pub(crate) fn wrong_count(wanted: usize, given: usize) -> BoxError {
    let plural = if wanted == 1 { "" } else { "s" };
    Diagnostic::new(DiagnosticKind::InvalidValue, format!("it takes {wanted} parameter{plural}, not {given}")).into()
}
