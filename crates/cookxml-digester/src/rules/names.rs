//! Checks, before any document is read, that a library has the names that rules will look up.

use cookxml::{Diagnostic, DiagnosticKind, InheritableTagLibrary, TagInfo};

pub(crate) fn check_tag<'l>(library: &'l InheritableTagLibrary, name: &str) -> Result<TagInfo<'l>, Diagnostic> {
    library.tag(name).filter(|tag| !tag.is_abstract()).ok_or_else(|| {
        Diagnostic::new(DiagnosticKind::UnknownTag, format_args!("no tag `{name}` is registered"))
            .suggesting(name, library.tags().filter(|tag| !tag.is_abstract()).map(|tag| tag.name()))
    })
}

/// `class` is what to call the object, whose tag is one of `tags`.
pub(crate) fn no_setter<'l>(class: &str, name: &str, tags: impl IntoIterator<Item = TagInfo<'l>>) -> Diagnostic {
    let setters = tags.into_iter().flat_map(|tag| tag.setters());
    Diagnostic::new(DiagnosticKind::UnknownAttribute, format_args!("{class} has no setter `{name}`"))
        .suggesting(name, setters.map(|setter| setter.name()))
}

/// Which object a method is called on shows only in a load, so here any tag may have it.
pub(super) fn check_method(library: &InheritableTagLibrary, name: &str) -> Result<(), Diagnostic> {
    if library.tags().any(|tag| tag.has_method(name)) {
        return Ok(());
    }
    let setters = library.tags().flat_map(|tag| tag.setters()).map(|setter| format!("set_{}", setter.name()));
    let classes = library.tags().flat_map(|tag| tag.children()).filter_map(|child| child.name().rsplit('.').next());
    let adder = |class: &str| {
        format!(
            "add{}",
            String::from_iter(class.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c }))
        )
    };
    let derived: Vec<String> = setters.chain(classes.map(adder)).collect();
    let known = library.tags().flat_map(|tag| tag.named_adders()).chain(derived.iter().map(String::as_str));
    let unknown: Diagnostic = Diagnostic::new(DiagnosticKind::Reference, format_args!("no tag has a method `{name}`"))
        .suggesting(name, known);
    let help: &str = "register it with `TagBuilder::method`";
    Err(if unknown.suggestion().is_some() { unknown } else { unknown.with_help(help) })
}
