//! The wording of the walk's diagnostics.
//!
//! Where a name is taken for a misspelt setter, that setter is marked as lost, so that it is not
//! reported as missing too.

use roxmltree::{Attribute, Node};

use super::content::property_for;
use super::context::Focus;
use super::{Coercion, Frame, mismatch};
use crate::input::trimmed;
use crate::library::{Action, Tables, Tag, Timing, Type};
use crate::report::wording::{bracketed, listed, nearest, quoted};
use crate::{Diagnostic, DiagnosticKind, Element, Location};

fn at(kind: DiagnosticKind, element: &Element<'_>, message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(kind, message).at(element.location())
}

/// What goes before a converter's or setter's own message.
pub(super) fn invalid(text: &str, what: &str) -> String {
    if text.is_empty() {
        format!("invalid empty value for {what}: ")
    } else {
        format!("invalid value {} for {what}: ", quoted(text))
    }
}

/// The names of the setters that do something, and have no namespace.
pub(super) fn setter_names(tag: &Tag) -> impl Iterator<Item = &str> {
    let useful = tag.named_properties().filter(|(_, property)| !matches!(property.action, Action::Ignore));
    useful.flat_map(|(_, property)| property.names()).filter(|name| !name.starts_with('{'))
}

fn lose_suggested(frame: &Frame<'_>, diagnostic: &Diagnostic) {
    if let Some(index) = diagnostic.suggestion().and_then(|name| frame.tag.exact_property(name)) {
        let is_given: bool = frame.given.contains(index);
        // The right spelling may still follow, and must not count as a second value.
        let follows = |name: &str| frame.tag.property(name) == Some(index);
        let element: Element<'_> = *frame.element;
        if !is_given
            && !element.node().attributes().any(|it| follows(it.name()))
            && !element.children().any(|it| follows(it.name()))
        {
            frame.lose(index);
        }
    }
}

pub(crate) fn suggesting_setter(diagnostic: Diagnostic, frame: &Frame<'_>, written: &str) -> Diagnostic {
    let diagnostic: Diagnostic = diagnostic.suggesting(written, setter_names(frame.tag));
    lose_suggested(frame, &diagnostic);
    diagnostic
}

pub(super) fn unknown_attribute(
    tables: &Tables,
    frame: &Frame<'_>,
    element: &Element<'_>,
    attribute: Attribute<'_, '_>,
) -> Diagnostic {
    let written: &str = element.written_attribute(attribute);
    let reserved: &[&str] = if tables.has_common { &crate::common::RESERVED } else { &[] };
    let unknown: Diagnostic = Diagnostic::new(
        DiagnosticKind::UnknownAttribute,
        format_args!("{} has no attribute {}", element.shown(), quoted(written)),
    )
    .at(element.attribute_location(attribute))
    .suggesting(written, setter_names(frame.tag).chain(reserved.iter().copied()));
    lose_suggested(frame, &unknown);
    match unknown.suggestion() {
        _ if attribute.namespace().is_some() && frame.tag.property(attribute.name()).is_some() => {
            unknown.suggesting("", []).with_help(format_args!("{} takes no prefix", quoted(attribute.name())))
        }
        Some(_) => unknown,
        None if setter_names(frame.tag).next().is_none() => unknown,
        None => unknown.with_help(format_args!("it takes {}", listed(setter_names(frame.tag).map(quoted), "and"))),
    }
}

pub(super) fn attribute_on_value(element: &Element<'_>, attribute: Attribute<'_, '_>) -> Diagnostic {
    let message: String =
        format!("{} has no attribute {}", element.shown(), quoted(element.written_attribute(attribute)));
    Diagnostic::new(DiagnosticKind::UnknownAttribute, message)
        .at(element.attribute_location(attribute))
        .with_help("its value goes between its tags")
}

pub(super) fn attribute_only(parent: &Frame<'_>, element: &Element<'_>) -> Diagnostic {
    at(
        DiagnosticKind::MisplacedTag,
        element,
        format_args!("{} must be an attribute of {}", quoted(element.name()), parent.element.shown()),
    )
}

pub(super) fn markup_in_value(element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    at(
        DiagnosticKind::MisplacedTag,
        child,
        format_args!("{} holds text, so it cannot contain {}", element.shown(), child.shown()),
    )
}

pub(super) fn unexpected_text(element: &Element<'_>, node: Node<'_, '_>) -> Diagnostic {
    let message: String =
        format!("{} cannot contain the text {}", element.shown(), quoted(trimmed(node.text().unwrap_or(""))));
    Diagnostic::new(DiagnosticKind::UnexpectedText, message).at(element.piece_location(node))
}

pub(super) fn missing(frame: &Frame<'_>, index: usize) -> Diagnostic {
    let what: String =
        if frame.tag.text == Some(index) { "text".to_owned() } else { quoted(&frame.tag.properties[index].name) };
    at(DiagnosticKind::Missing, frame.element, format_args!("{} needs {what}", frame.element.shown()))
}

pub(crate) fn missing_for_creator(element: &Element<'_>, name: &str) -> Diagnostic {
    match element.node().attributes().find(|attribute| nearest(attribute.name(), [name]).is_some()) {
        Some(near) => Diagnostic::new(
            DiagnosticKind::UnknownAttribute,
            format_args!("{} has no attribute {}", element.shown(), quoted(near.name())),
        )
        .at(element.attribute_location(near))
        .suggesting(near.name(), [name]),
        None => {
            let form: &str = if element.children().any(|child| child.name() == name) { " as an attribute" } else { "" };
            at(DiagnosticKind::Missing, element, format_args!("{} needs {}{form}", element.shown(), quoted(name)))
        }
    }
}

pub(super) fn given_twice(frame: &Frame<'_>, index: usize, element: &Element<'_>, focus: Focus) -> Diagnostic {
    let owner: Element<'_> = *frame.element;
    let again: Location = match focus.attribute(element) {
        Some(attribute) => element.attribute_location(attribute),
        _ => element.location(),
    };
    let name: String = quoted(&frame.tag.properties[index].name);
    // Another engine gives an element's text to an object that belongs to some element around it.
    if matches!(focus, Focus::Text) && owner.node() == element.node() {
        return Diagnostic::new(DiagnosticKind::Duplicate, format_args!("{name} is given twice")).at(again);
    }
    let is_it = |name: &str| frame.tag.property(name) == Some(index);
    let as_attribute = owner
        .node()
        .attributes()
        .filter(|it| it.namespace().is_none() && is_it(it.name()))
        .map(|it| owner.attribute_location(it));
    let as_child = owner
        .children()
        .filter(|it| it.attribute("setas").map_or(property_for(frame, it) == Some(index), is_it))
        .map(|it| it.location());
    let first: Option<Location> = as_attribute.chain(as_child).next().filter(|first| *first != again);
    let message: String = format!("{} is given {name} twice", owner.shown());
    let twice: Diagnostic = Diagnostic::new(DiagnosticKind::Duplicate, message).at(again);
    first.into_iter().fold(twice, |twice, first| twice.with_note("it is first given here", first))
}

fn tag_list<'t>(tags: impl IntoIterator<Item = &'t Tag>, joint: &str) -> String {
    element_list(tags.into_iter().map(|tag| tag.name.as_str()), joint)
}

fn element_list<'n>(names: impl Iterator<Item = &'n str>, joint: &str) -> String {
    let mut names: Vec<String> = names.map(bracketed).collect();
    names.dedup();
    listed(names, joint)
}

/// Adds what the parent would take, if that is anything.
fn with_children(diagnostic: Diagnostic, tables: &Tables, parent: &Frame<'_>) -> Diagnostic {
    // A setter whose value cannot be text is written as a child too.
    let sections = parent.tag.named_properties().filter(|(_, it)| it.syntax.is_none() && it.tag.is_some());
    let names = tables.children(parent.tag).into_iter().map(|tag| &tag.name).chain(sections.map(|(_, it)| &it.name));
    let children: String = element_list(names.map(String::as_str), "and");
    match (children.is_empty(), setter_names(parent.tag).next()) {
        (false, _) => diagnostic.with_help(format_args!("{} can contain {children}", parent.element.shown())),
        (true, Some(_)) if diagnostic.kind() == DiagnosticKind::UnknownTag => diagnostic.with_help(format_args!(
            "{} takes {}",
            parent.element.shown(),
            listed(setter_names(parent.tag).map(quoted), "and")
        )),
        _ => diagnostic,
    }
}

/// Why a name that is registered does not serve here.
fn registered_otherwise(tables: &Tables, element: &Element<'_>) -> Option<Diagnostic> {
    let tag: &Tag =
        tables.named(element.name()).next().or_else(|| tables.tags.iter().find(|tag| tag.name == element.name()))?;
    let namespace =
        |uri: Option<&str>| uri.map_or("no namespace".to_owned(), |uri| format!("the namespace {}", quoted(uri)));
    Some(match tag.scope {
        _ if !tag.is_in(element.namespace()) => at(
            DiagnosticKind::UnknownTag,
            element,
            format_args!("unknown tag {} in {}", element.shown(), namespace(element.namespace())),
        )
        .with_help(format_args!(
            "the library's {} is in {}",
            bracketed(&tag.name),
            namespace(tag.key.namespace.as_deref())
        )),
        Some(parent) => at(
            DiagnosticKind::MisplacedTag,
            element,
            format_args!("{} can stand only inside {}", element.shown(), bracketed(&tables.tags[parent].name)),
        ),
        None => {
            let heirs: Vec<&Tag> = tables.unscoped().filter(|heir| heir.ancestors.contains(&tag.index)).collect();
            let is_abstract: Diagnostic =
                at(DiagnosticKind::UnknownTag, element, format_args!("{} is an abstract tag", element.shown()));
            if heirs.is_empty() {
                is_abstract
            } else {
                is_abstract.with_help(format_args!("write {}", tag_list(heirs, "or")))
            }
        }
    })
}

fn unknown_tag<'n>(tables: &'n Tables, element: &Element<'_>, likely: impl IntoIterator<Item = &'n str>) -> Diagnostic {
    let unknown: Diagnostic = at(DiagnosticKind::UnknownTag, element, format_args!("unknown tag {}", element.shown()))
        .suggesting(element.name(), likely);
    if unknown.suggestion().is_some() {
        unknown
    } else {
        unknown.suggesting(element.name(), tables.unscoped().map(|tag| tag.name.as_str()))
    }
}

pub(super) fn unknown_child(tables: &Tables, parent: &Frame<'_>, element: &Element<'_>) -> Diagnostic {
    if let Some(known) = registered_otherwise(tables, element) {
        return known;
    }
    let children: Vec<&Tag> = tables.children(parent.tag);
    let unknown: Diagnostic =
        unknown_tag(tables, element, children.iter().map(|tag| tag.name.as_str()).chain(setter_names(parent.tag)));
    lose_suggested(parent, &unknown);
    if unknown.suggestion().is_some() { unknown } else { with_children(unknown, tables, parent) }
}

pub(super) fn unknown_value_tag(tables: &Tables, element: &Element<'_>, wanted: Option<Type>) -> Diagnostic {
    if let Some(known) = registered_otherwise(tables, element) {
        return known;
    }
    let makers: Vec<&Tag> = wanted.into_iter().flat_map(|ty| tables.makers(ty)).collect();
    let unknown: Diagnostic = unknown_tag(tables, element, makers.iter().map(|tag| tag.name.as_str()));
    if unknown.suggestion().is_some() || makers.is_empty() {
        unknown
    } else {
        unknown.with_help(format_args!("expected {}", tag_list(makers, "or")))
    }
}

pub(super) fn unknown_item(wrapper: &Element<'_>, child: &Element<'_>, item: &str) -> Diagnostic {
    let message: String = format!("{} holds only {}, not {}", wrapper.shown(), bracketed(item), child.shown());
    at(DiagnosticKind::UnknownTag, child, message).suggesting(child.name(), [item])
}

pub(super) fn unknown_in_list(list: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    at(DiagnosticKind::UnknownTag, child, format_args!("{} cannot contain {}", list.shown(), child.shown()))
        .with_help(format_args!("it holds one item as text; write a {} for each", list.shown()))
}

pub(super) fn empty_value(tables: &Tables, element: &Element<'_>, wanted: Type) -> Diagnostic {
    let makers: String = tag_list(tables.makers(wanted), "or");
    at(
        DiagnosticKind::Missing,
        element,
        format_args!("{} needs {} inside it", element.shown(), if makers.is_empty() { "an element" } else { &makers }),
    )
}

pub(super) fn misplaced(
    tables: &Tables,
    parent: &Frame<'_>,
    element: &Element<'_>,
    child: Type,
    was_declined: bool,
) -> Diagnostic {
    let (around, shown): (String, String) = (parent.element.shown(), element.shown());
    if was_declined {
        return at(DiagnosticKind::MisplacedTag, element, format_args!("{around} does not take this {shown}"));
    }
    let misplaced: Diagnostic =
        at(DiagnosticKind::MisplacedTag, element, format_args!("{around} cannot contain {shown}"));
    match unmet(tables, parent.tag, child) {
        Some(wanted) => misplaced.with_help(format_args!(
            "it makes a `{}`, and no tag makes the `{}` that {around} takes; the library may lack a finish step or an upcast",
            child.beside(wanted),
            wanted.beside(child)
        )),
        None => with_children(misplaced, tables, parent),
    }
}

/// A type that `parent` takes and nothing makes, if nothing takes `child` either: the two were likely meant to meet.
fn unmet(tables: &Tables, parent: &Tag, child: Type) -> Option<Type> {
    let fits = |from: Type, to: Type| Coercion { types: &tables.types, cx: None }.allows(from, to);
    let is_taken = |tag: &Tag| !tag.is_common() && tag.adders.iter().any(|(ty, _)| fits(child, *ty));
    let is_made = |ty: Type| tables.tags.iter().any(|tag| tag.is_typed() && fits(tag.product, ty));
    parent.adders.iter().map(|(ty, _)| *ty).find(|ty| !is_made(*ty)).filter(|_| !tables.tags.iter().any(is_taken))
}

pub(super) fn wrong_value(tables: &Tables, element: &Element<'_>, found: Type, wanted: Type) -> Diagnostic {
    match tag_list(tables.makers(wanted).filter(|tag| tag.timing != Timing::Never), "or") {
        makers if makers.is_empty() => mismatch(found, wanted)
            .or_at(|| element.location(), format_args!("{} makes the wrong type: ", element.shown())),
        makers => {
            at(DiagnosticKind::MisplacedTag, element, format_args!("expected {makers}, found {}", element.shown()))
        }
    }
}

pub(super) fn cannot_fill(tables: &Tables, element: &Element<'_>, ty: Type) -> Diagnostic {
    match tables.named(element.name()).find(|tag| tag.is_in(element.namespace())) {
        Some(tag) => at(
            DiagnosticKind::MisplacedTag,
            element,
            format_args!(
                "{} works on `{}`, so it cannot be loaded into `{}`",
                element.shown(),
                tag.object.beside(ty),
                ty.beside(tag.object)
            ),
        ),
        None => unknown_value_tag(tables, element, Some(ty)),
    }
}
