//! What a literal reading refuses.

use roxmltree::Attribute;

use super::elements::{holds_text, markup_in_value, not_nillable, tag_list};
use super::options::{picked_by, with_ignore, with_option};
use super::setters::no_attribute;
use crate::input::Element;
use crate::library::{ANY, AnySetter, Library, Reading, SetterForm, Tag};
use crate::name::Name;
use crate::object::Type;
use crate::report::wording::{bracketed, listed};
use crate::report::{Diagnostic, DiagnosticKind};

const NO_FLAG: &str = "a flag is `true` by being there; to read what it has, use a `path` or an `Option` of a struct";

pub(in crate::load) fn content_in_flag(element: &Element<'_>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("{} must be empty", element.shown())).with_help(NO_FLAG)
}

pub(in crate::load) fn attribute_on_flag(element: &Element<'_>, attribute: Attribute<'_, '_>) -> Diagnostic {
    no_attribute(element, attribute).with_help(NO_FLAG)
}

/// The names of what paths take from a setter's element, but for those of the form `other`.
fn inside<'t>(tag: &'t Tag, setter: &AnySetter, other: SetterForm) -> impl Iterator<Item = &'t str> + Clone + use<'t> {
    let within: Option<usize> = Some(setter.index);
    tag.setters.iter().filter(move |it| it.within == within && it.form != other).map(|it| Name::split(&it.name).1)
}

pub(in crate::load) fn attribute_on_literal(
    tag: &Tag,
    setter: &AnySetter,
    element: &Element<'_>,
    attribute: Attribute<'_, '_>,
) -> Diagnostic {
    let unknown =
        no_attribute(element, attribute).suggesting(attribute.name(), inside(tag, setter, SetterForm::Element));
    let option: String = match setter.reading {
        Reading::Choice if setter.item_name.is_none() => picked_by(element.written_attribute(attribute)),
        _ => format!("to read it, mark a field `#[cook(path = \"{}/@{}\")]`", element.name(), attribute.name()),
    };
    with_ignore(with_option(unknown, tag, &option), tag)
}

pub(in crate::load) fn markup_in_literal(
    tag: &Tag,
    setter: &AnySetter,
    element: &Element<'_>,
    child: &Element<'_>,
) -> Diagnostic {
    let option: String = match setter.is_list() && setter.item_name.is_none() {
        true => format!("if it is a wrapper, mark the field `#[cook(wrapped = \"{}\")]`", child.name()),
        false => format!("to read {}, give the field a `path` to it", child.shown()),
    };
    with_option(markup_in_value(tag, element, child), tag, &option)
}

const MIXED: &str = "for text among elements, use `#[cook(children, text)]` or an `XmlElement`";

pub(in crate::load) fn markup_in_text(tag: &Tag, element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    let option: String =
        format!("{MIXED}; if it stands apart from the text, skip it with `#[cook(ignore = \"{}\")]`", child.name());
    with_option(holds_text(element, child), tag, &option)
}

pub(in crate::load) fn child_in_text(tag: &Tag, element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    let message: String = format!("{} stands in the middle of the text of {}", child.shown(), element.shown());
    with_option(Diagnostic::new(DiagnosticKind::MisplacedTag, message), tag, MIXED)
}

pub(in crate::load) fn nil_without_option(element: &Element<'_>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::InvalidValue, not_nillable(element))
}

pub(in crate::load) fn second_choice(setter: &AnySetter, holder: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    let second = Diagnostic::new(
        DiagnosticKind::Duplicate,
        format_args!("{} holds one value, and {} is a second", holder.shown(), child.shown()),
    );
    if setter.is_list() {
        second.with_help("if it is a wrapper, mark the field `#[cook(wrapped = \"*\")]`")
    } else {
        second
    }
}

/// `unknown` is the name of a child that picks nothing.
pub(in crate::load) fn no_choice(
    library: &Library,
    tag: &Tag,
    element: &Element<'_>,
    wanted: Type,
    unknown: Option<&str>,
) -> Diagnostic {
    let mut message: String = format!("{} needs {} inside it", element.shown(), tag_list(library.makers(wanted), "or"));
    message.extend(unknown.map(|name| format!(", and has {}", bracketed(name))));
    let missing = Diagnostic::new(DiagnosticKind::Missing, message);
    match (unknown, element.attributes().next()) {
        (Some(name), _) => {
            let missing = missing.suggesting(name, library.makers(wanted).map(|tag| tag.name.as_str()));
            with_option(missing, tag, super::OTHER)
        }
        (None, Some(attribute)) => with_option(missing, tag, &picked_by(attribute.written_name())),
        _ => missing,
    }
}

/// A child of a wrapper, of a step, or of an element that holds a variant.
pub(in crate::load) fn unknown_in_literal(
    library: &Library,
    tag: &Tag,
    setter: &AnySetter,
    holder: &Element<'_>,
    child: &Element<'_>,
) -> Diagnostic {
    let own: Vec<&str> = match (setter.item_name.as_deref(), setter.reading) {
        (None | Some(ANY), Reading::Choice | Reading::Named) => {
            library.makers(setter.value).map(|it| it.name.as_str()).collect()
        }
        (item, _) => item.map(|item| Name::split(item).1).into_iter().collect(),
    };
    let known = own.into_iter().chain(inside(tag, setter, SetterForm::Attribute));
    let unknown = Diagnostic::new(
        DiagnosticKind::UnknownTag,
        format_args!("{} cannot contain {}", holder.shown(), child.shown()),
    );
    match (unknown.suggesting(child.name(), known.clone()), listed(known.map(bracketed), "and")) {
        (unknown, known) if known.is_empty() || unknown.suggestion().is_some() => with_ignore(unknown, tag),
        (unknown, known) => with_ignore(unknown.with_help(format_args!("it can contain {known}")), tag),
    }
}
