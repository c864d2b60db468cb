//! Mistakes about setters and their values.
//!
//! Where a name is taken for a misspelt setter, that setter is marked as lost, so that it is not
//! reported as missing too.

use roxmltree::Attribute;

use super::options::{picked_by, with_ignore, with_option};
use crate::input::Element;
use crate::library::{AnySetter, Library, SetterForm, TEXT, Tag};
use crate::load::{Context, Focus, Frame, Leftovers};
use crate::name::{Name, RESERVED, is_plural};
use crate::object::{List, Map, Null, Type};
use crate::report::wording::{bracketed, listed, nearest, odd_character, quoted};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Location, Severity};

/// What goes before a converter's or setter's own message.
pub(in crate::load) fn invalid(text: &str, what: &str) -> String {
    let value = if text.is_empty() {
        "empty value".to_owned()
    } else {
        format!("value {}{}", quoted(text), odd_character(text))
    };
    format!("invalid {value} for {what}: ")
}

/// The names of the setters that do something, and have no namespace.
pub(super) fn setter_names(tag: &Tag) -> impl Iterator<Item = &str> {
    let useful = tag.named_setters().filter(|setter| !setter.is_ignored());
    useful.flat_map(AnySetter::names).filter(|name| !name.starts_with('{'))
}

fn means(frame: &Frame<'_>, name: &str, setter: &AnySetter) -> bool {
    frame.tag.setter(name).is_some_and(|meant| meant.index == setter.index)
}

pub(super) fn losing_suggested(diagnostic: Diagnostic, frame: &Frame<'_>) -> Diagnostic {
    // The right spelling may still follow, and must not count as a second value.
    let names = frame
        .element
        .node()
        .attributes()
        .map(|it| it.name())
        .chain(frame.element.children().map(|it| it.attribute("setas").unwrap_or(it.name())));
    if let Some(setter) = diagnostic.suggestion().and_then(|name| frame.tag.exact_setter(name))
        && !frame.progress.is_given(setter)
        && !names.into_iter().any(|name| means(frame, name, setter))
    {
        frame.progress.note_lost(setter);
    }
    diagnostic
}

pub(in crate::load) fn suggesting_setter(diagnostic: Diagnostic, frame: &Frame<'_>, written: &str) -> Diagnostic {
    losing_suggested(diagnostic.suggesting(written, setter_names(frame.tag)), frame)
}

pub(super) fn no_attribute(element: &Element<'_>, attribute: Attribute<'_, '_>) -> Diagnostic {
    let message = format!("{} has no attribute {}", element.shown(), quoted(element.written_attribute(attribute)));
    Diagnostic::new(DiagnosticKind::UnknownAttribute, message).at(element.attribute_location(attribute))
}

pub(in crate::load) fn unknown_attribute(
    library: &Library,
    frame: &Frame<'_>,
    element: &Element<'_>,
    attribute: Attribute<'_, '_>,
) -> Diagnostic {
    let known = setter_names(frame.tag).chain(RESERVED.into_iter().filter(|_| library.has_common));
    let unknown = no_attribute(element, attribute).suggesting(element.written_attribute(attribute), known);
    let unknown = losing_suggested(unknown, frame);
    if attribute.namespace().is_some() && frame.tag.setter(attribute.name()).is_some() {
        let prefixed =
            unknown.suggesting("", []).with_help(format_args!("{} takes no prefix", quoted(attribute.name())));
        return with_option(prefixed, frame.tag, &attribute_namespace(attribute));
    }
    if frame.tag.element_setter(attribute.name()).is_some() {
        return unknown
            .suggesting("", [])
            .with_help(format_args!("write it as a child element, {}", bracketed(attribute.name())));
    }
    match listed(setter_names(frame.tag).map(quoted), "and") {
        names if names.is_empty() || unknown.suggestion().is_some() => with_ignore(unknown, frame.tag),
        names => with_ignore(unknown.with_help(format_args!("it takes {names}")), frame.tag),
    }
}

pub(in crate::load) fn prefixed_attribute(
    tag: &Tag,
    element: &Element<'_>,
    attribute: Attribute<'_, '_>,
) -> Diagnostic {
    let message = format!(
        "{} is ignored, as {} takes no prefix",
        quoted(element.written_attribute(attribute)),
        quoted(attribute.name())
    );
    let ignored = Diagnostic::new(DiagnosticKind::UnknownAttribute, message).at(element.attribute_location(attribute));
    with_option(ignored, tag, &attribute_namespace(attribute))
}

fn attribute_namespace(attribute: Attribute<'_, '_>) -> String {
    format!("to read it, mark the root `#[cook(attribute_namespace = {:?})]`", attribute.namespace().unwrap_or(""))
}

/// For another engine, which may read the right spelling from anywhere. Only a required setter counts as lost.
#[cold]
pub(in crate::load) fn unknown_setter(frame: &Frame<'_>, name: &str) -> Diagnostic {
    let message = format!("`{}` has no setter {}", frame.tag.object, quoted(name));
    let unknown = Diagnostic::new(DiagnosticKind::UnknownAttribute, message).suggesting(name, setter_names(frame.tag));
    if let Some(setter) = unknown.suggestion().and_then(|name| frame.tag.setter(name)).filter(|it| it.is_required) {
        frame.progress.note_lost(setter);
    }
    unknown
}

pub(in crate::load) fn attribute_on_value(
    library: &Library,
    tag: &Tag,
    setter: &AnySetter,
    element: &Element<'_>,
    attribute: Attribute<'_, '_>,
) -> Diagnostic {
    let is_choice =
        setter.syntax.is_none() && setter.value_tag.is_none() && library.makers(setter.value).next().is_some();
    let unknown = no_attribute(element, attribute).with_help("its value goes between its tags");
    if is_choice {
        with_option(unknown, tag, &picked_by(element.written_attribute(attribute)))
    } else {
        with_ignore(unknown, tag)
    }
}

pub(in crate::load) fn missing(
    library: &Library,
    root_namespace: &str,
    frame: &Frame<'_>,
    setter: &AnySetter,
) -> Diagnostic {
    let what = match setter.form {
        _ if setter.name == TEXT => "text".to_owned(),
        _ if setter.within.is_some() => quoted(&frame.tag.path_of(setter)),
        SetterForm::Element => bracketed(&setter.name),
        _ => quoted(&setter.name),
    };
    let missing = Diagnostic::new(DiagnosticKind::Missing, format_args!("{} needs {what}", frame.element.shown()));
    let element = frame.element;
    // Only what is passed over has not been reported as misspelt already.
    let names = element.attributes().map(|it| it.name()).chain(element.children().map(|it| it.name()));
    let passed_over = names.filter(|name| frame.ignores_unknown && frame.tag.setter(name).is_none());
    let cure =
        || frame.tag.is_derived.then(|| Leftovers::of(library, root_namespace, frame).cure_for_setter(setter, None))?;
    if let Some(near) = nearest(Name::split(&setter.name).1, passed_over).filter(|_| setter.within.is_none()) {
        missing.with_help(format_args!("it has {}, which is passed over", quoted(near)))
    } else if library.is_shadowed(frame.tag, setter) {
        missing.with_help("an element of that name goes to its children, so the library must rename one of the two")
    } else if let Some(child) = element.children().next().filter(|_| frame.tag.is_map_entry) {
        missing.with_help(match is_plural(element.name(), child.name()) {
            true => {
                format!("read its children into a `Vec` of structs, marked `#[cook(wrapped = \"{}\")]`", child.name())
            }
            false => "if its children's names are the keys, mark the field `#[cook(wrapped = \"*\")]`".to_owned(),
        })
    } else if let Some(cure) = cure() {
        missing.with_help(cure.help)
    } else if frame.tag.has_placeholders {
        missing.with_help("if it may be left out, make the field an `Option` or mark it `#[cook(default)]`")
    } else {
        missing
    }
}

pub(in crate::load) fn shadowed(library: &Library, element: &Element<'_>, setter: &AnySetter) -> Diagnostic {
    let owner = setter.owner.map_or(String::new(), |owner| format!(" of `{}`", library.tags[owner].object));
    let message = format!(
        "the required {}{owner} is never set: another setter of {} has its name",
        quoted(&setter.name),
        element.shown()
    );
    Diagnostic::new(DiagnosticKind::Library, message).with_severity(Severity::Warning)
}

pub(in crate::load) fn not_text(tag: &Tag) -> BoxError {
    let message =
        Diagnostic::new(DiagnosticKind::InvalidValue, "it cannot be written as text; give it as a child element");
    with_option(message, tag, "if the attribute is something else, mark the field `#[cook(element)]`").into()
}

pub(in crate::load) fn missing_for_creator(element: &Element<'_>, name: &str) -> Diagnostic {
    if let Some(near) =
        element.node().attributes().find(|attribute| nearest(attribute.name(), [Name::split(name).1]).is_some())
    {
        return no_attribute(element, near).suggesting(near.name(), [name]);
    }
    let form = if element.children().any(|child| child.name() == name) { " as an attribute" } else { "" };
    let message = format!("{} needs {}{form}", element.shown(), quoted(name));
    Diagnostic::new(DiagnosticKind::Missing, message).at(element.location())
}

#[cold]
pub(in crate::load) fn set_twice(setter: &AnySetter) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Duplicate, format_args!("{} is given twice", quoted(&setter.name)))
}

/// `first` is the place of the earlier value, unless that is in the object's own element.
pub(in crate::load) fn given_twice(
    frame: &Frame<'_>,
    setter: &AnySetter,
    cx: &Context<'_>,
    first: Option<Location>,
) -> Diagnostic {
    let (owner, again, name) = (frame.element, cx.name_location(), quoted(&frame.tag.path_of(setter)));
    // Another engine gives an element's text to an object that belongs to some element around it.
    if matches!(cx.focus, Focus::Text) && owner.node() == cx.element.node() {
        return set_twice(setter).at(again);
    }
    let attributes = owner.node().attributes().filter(|it| it.namespace().is_none() && means(frame, it.name(), setter));
    let children = owner.children().filter(|child| match child.attribute("setas") {
        Some(name) => means(frame, name, setter),
        None => frame.tag.setter_for_child(owner, child).is_some_and(|meant| meant.index == setter.index),
    });
    let own = attributes.map(|it| owner.attribute_location(it)).chain(children.map(|it| it.location()));
    let first = first.into_iter().chain(own).next().filter(|first| *first != again);
    let message = format!("{} is given {name} twice", owner.shown());
    let is_both = !matches!(cx.focus, Focus::Attribute(_))
        && owner.attribute(&setter.name).is_some()
        && cx.element.name() == setter.name;
    let twice = Diagnostic::new(DiagnosticKind::Duplicate, message)
        .at(again)
        .with_optional_note("it is first given here", first);
    let option = "if the two differ, give each a field, marked `#[cook(attribute)]` and `#[cook(element)]`";
    match is_both {
        true => with_option(twice, frame.tag, option),
        false if setter.is_literal() => with_option(twice, frame.tag, "to keep each, make the field a `Vec`"),
        false => twice,
    }
}

pub(crate) fn mismatch(found: Type, wanted: Type) -> Diagnostic {
    let (found_name, wanted_name) = found.both(wanted);
    let expected =
        |found: &str| Diagnostic::new(DiagnosticKind::InvalidValue, format!("expected `{wanted_name}`, found {found}"));
    match found {
        ty if ty.is::<Null>() => expected("no value"),
        ty if ty.is::<List>() => {
            expected("a list").with_help("if that type is a collection, register it with `LibraryBuilder::collection`")
        }
        ty if ty.is::<Map>() => {
            expected("a map").with_help("if that type is a map, register it with `LibraryBuilder::map`")
        }
        _ => expected(&format!("`{found_name}`")),
    }
}
