//! Where a loose reading is in doubt.

use roxmltree::Attribute;

use super::elements::tag_list;
use super::options::{OTHER, with_option};
use crate::input::Element;
use crate::library::{Library, Tag};
use crate::object::Type;
use crate::report::wording::{bracketed, quoted};
use crate::report::{Diagnostic, DiagnosticKind};

fn wrapped_or_literal(item: &str) -> String {
    format!(
        "if it is a wrapper, mark the field `#[cook(wrapped = \"{item}\")]`; if it is one item, mark the root `#[cook(literal)]`"
    )
}

pub(in crate::load) fn unnamed_item(tag: &Tag, list: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    let message = format!("{} is read as one item, which takes nothing of {}", list.shown(), child.shown());
    with_option(Diagnostic::new(DiagnosticKind::UnknownTag, message), tag, &wrapped_or_literal(child.name()))
}

pub(in crate::load) fn item_or_wrapper(tag: &Tag, element: &Element<'_>, item: &str) -> Diagnostic {
    let message = format!(
        "{} could be one item or a wrapper around {}, and either would lose something",
        element.shown(),
        bracketed(item)
    );
    with_option(Diagnostic::new(DiagnosticKind::MisplacedTag, message), tag, &wrapped_or_literal(item))
}

pub(in crate::load) fn markup_ignored(tag: &Tag, element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    let message = format!("{} is read as text, without the {} in it", element.shown(), child.shown());
    let option =
        "to read that, give the field a `path` or make it an `XmlElement`; with `#[cook(literal)]`, this is an error";
    with_option(Diagnostic::new(DiagnosticKind::MisplacedTag, message), tag, option)
}

pub(in crate::load) fn attribute_ignored(tag: &Tag, element: &Element<'_>, attribute: Attribute<'_, '_>) -> Diagnostic {
    let message =
        format!("{} is read as empty, without its {}", element.shown(), quoted(element.written_attribute(attribute)));
    let ignored = Diagnostic::new(DiagnosticKind::UnknownAttribute, message).at(element.attribute_location(attribute));
    with_option(
        ignored,
        tag,
        &format!("to read that, mark the field `#[cook(path = \"{}/@{}\")]`", element.name(), attribute.name()),
    )
}

pub(in crate::load) fn no_item(library: &Library, tag: &Tag, element: &Element<'_>, wanted: Type) -> Diagnostic {
    let message =
        format!("{} gives no item, as it holds no {}", element.shown(), tag_list(library.makers(wanted), "or"));
    let is_enum: bool = library.makers(wanted).nth(1).is_some();
    with_option(
        Diagnostic::new(DiagnosticKind::Missing, message),
        tag,
        if is_enum { OTHER } else { "name its items with `wrapped`" },
    )
}

pub(in crate::load) fn list_for_each_item(tag: &Tag, wrapper: &Element<'_>) -> Diagnostic {
    let message = format!("each item in {} is read as a list of its own", wrapper.shown());
    with_option(
        Diagnostic::new(DiagnosticKind::InvalidValue, message),
        tag,
        "with `#[cook(literal)]`, the wrapper is one inner list",
    )
}

pub(in crate::load) fn text_split(tag: &Tag, element: &Element<'_>, text: &str, items: usize) -> Diagnostic {
    let message = match items {
        0 => format!("this {} is empty, and gives no item", element.shown()),
        _ => format!("{} in {} is read as {items} items", quoted(text), element.shown()),
    };
    let option = "if that is meant, give the field a `separator`; with `#[cook(literal)]`, one element is one item";
    with_option(Diagnostic::new(DiagnosticKind::InvalidValue, message).at(element.text_location()), tag, option)
}
