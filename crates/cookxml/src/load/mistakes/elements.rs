//! Elements and text that stand where nothing takes them. The log places each at its element.

use roxmltree::{Attribute, Node};

use super::options::{OTHER, picked_by, with_ignore, with_option};
use super::setters::{invalid, losing_suggested, mismatch, setter_names};
use crate::input::{Element, trimmed};
use crate::library::{ANY, Addition, AnySetter, Library, SetterForm, Tag, list_items};
use crate::load::{Destination, Frame, Target, Unwanted};
use crate::name::{Name, Namespace, folded, loose};
use crate::object::Type;
use crate::report::wording::{bracketed, listed, odd_character, quoted};
use crate::report::{Diagnostic, DiagnosticKind, Severity};

fn misplacement(message: String) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::MisplacedTag, message)
}

fn unknown(message: String) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::UnknownTag, message)
}

pub(super) fn tag_list<'t>(tags: impl IntoIterator<Item = &'t Tag>, joint: &str) -> String {
    element_list(tags.into_iter().map(|tag| &tag.name), joint)
}

fn element_list<'n>(names: impl Iterator<Item = &'n String>, joint: &str) -> String {
    let mut names: Vec<String> = names.map(|name| bracketed(name)).collect();
    names.dedup();
    listed(names, joint)
}

pub(in crate::load) fn attribute_only(parent: &Frame<'_>, element: &Element<'_>) -> Diagnostic {
    misplacement(format!("{} must be an attribute of {}", quoted(element.name()), parent.element.shown()))
}

pub(super) fn holds_text(element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    misplacement(format!("{} holds text, so it cannot contain {}", element.shown(), child.shown()))
}

pub(in crate::load) fn markup_in_value(tag: &Tag, element: &Element<'_>, child: &Element<'_>) -> Diagnostic {
    with_option(holds_text(element, child), tag, "to keep the markup, make the field an `XmlElement`")
}

fn unexpected_text(element: &Element<'_>, node: Node<'_, '_>) -> Diagnostic {
    let text = trimmed(node.text().unwrap_or(""));
    let message = format!("{} cannot contain the text {}{}", element.shown(), quoted(text), odd_character(text));
    Diagnostic::new(DiagnosticKind::UnexpectedText, message).at(element.piece_location(node))
}

/// Text in an element that has no text handler. If that is all it holds, it was likely meant for an attribute.
pub(in crate::load) fn stray_text(frame: &Frame<'_>, element: &Element<'_>, node: Node<'_, '_>) -> Diagnostic {
    let stray = unexpected_text(element, node);
    let is_free = |it: &&AnySetter| {
        it.syntax.is_some() && it.form != SetterForm::Element && !it.is_placeholder() && !frame.progress.is_given(it)
    };
    let (free, usual) = (frame.tag.named_setters().filter(is_free), ["text", "label", "title", "value", "name"]);
    let by_name = usual.into_iter().find_map(|name| free.clone().find(|it| it.name == name));
    let mut required = free.clone().filter(|it| it.is_required);
    let only_required = required.next().filter(|_| required.next().is_none());
    let meant = by_name.filter(|it| it.is_required).or(only_required).or(by_name);
    let (Some(setter), Some(text)) = (meant, element.sole_text().map(trimmed)) else {
        return with_ignore(stray, frame.tag);
    };
    frame.progress.note_lost(setter);
    let attribute = format!("{}=\"{}\"", setter.name, escaped(text).replace('"', "&quot;"));
    let stray = stray.with_help(format_args!("write it as an attribute, {}", quoted(&attribute)));
    with_option(stray, frame.tag, "or, to read it as it is, mark a field `#[cook(text)]`")
}

/// Text in a setter's element that holds its values as elements, named `item` if it is a wrapper.
pub(in crate::load) fn text_in_wrapper(
    tag: &Tag,
    element: &Element<'_>,
    node: Node<'_, '_>,
    item: Option<&str>,
) -> Diagnostic {
    let stray = unexpected_text(element, node);
    let Some(item) = item.filter(|item| *item != ANY).map(|item| Name::split(item).1) else {
        return with_ignore(stray, tag);
    };
    let items = list_items(node.text().unwrap_or("")).take(3).map(|text| format!("<{item}>{}</{item}>", escaped(text)));
    stray.with_help(format_args!("write an element for each item, as in {}", quoted(&String::from_iter(items))))
}

/// As much of a text as a message shows, as XML writes it.
fn escaped(text: &str) -> String {
    String::from_iter(text.chars().take(100)).replace('&', "&amp;").replace('<', "&lt;")
}

/// Adds what the parent would take, if that is anything.
fn with_children(diagnostic: Diagnostic, library: &Library, parent: &Frame<'_>) -> Diagnostic {
    // A setter whose value cannot be text is written only as a child, and most others can be.
    let setters = parent.tag.named_setters().filter(|it| !it.is_placeholder() && it.form != SetterForm::Attribute);
    let (values, sections): (Vec<&AnySetter>, Vec<&AnySetter>) = setters.partition(|it| it.syntax.is_some());
    let tags = library.children(parent.tag).into_iter().map(|tag| &tag.name);
    let children: Vec<&String> = tags.chain(sections.into_iter().map(|it| &it.name)).collect();
    let (shown, setters) = (parent.element.shown(), listed(setter_names(parent.tag).map(quoted), "and"));
    if !children.is_empty() {
        let also = match element_list(values.into_iter().map(|it| &it.name), "and") {
            values if values.is_empty() || diagnostic.kind() != DiagnosticKind::UnknownTag => String::new(),
            values => format!(", and for its own values {values}"),
        };
        diagnostic.with_help(format_args!("{shown} can contain {}{also}", element_list(children.into_iter(), "and")))
    } else if !setters.is_empty() && diagnostic.kind() == DiagnosticKind::UnknownTag {
        diagnostic.with_help(format_args!("{shown} takes {setters}"))
    } else {
        diagnostic
    }
}

/// For an item that stands where its wrapper should.
fn lacking_wrapper(parent: &Frame<'_>, element: &Element<'_>) -> Option<Diagnostic> {
    let is_its = |it: &&AnySetter| it.item_name.as_deref().is_some_and(|item| Name::split(item).1 == element.name());
    let setter = parent.tag.named_setters().find(is_its)?;
    let (item, wrapper) = (element.shown(), Name::split(&setter.name).1);
    parent.progress.note_lost(setter);
    let misplaced = misplacement(format!("{} cannot contain {item} directly", parent.element.shown()));
    Some(misplaced.with_help(format_args!(
        "put it inside <{wrapper}>, as in <{wrapper}>{item}..</{}></{wrapper}>",
        element.written_name()
    )))
}

pub(in crate::load) fn foreign_tag(tag: &Tag, element: &Element<'_>) -> Diagnostic {
    let namespace =
        |uri: Option<&str>| uri.map_or("no namespace".to_owned(), |it| format!("the namespace {}", quoted(it)));
    let help = format!("the library's {} is in {}", bracketed(&tag.name), namespace(tag.key.namespace.as_deref()));
    let foreign =
        unknown(format!("unknown tag {} in {}", element.shown(), namespace(element.namespace()))).with_help(help);
    let uri = element.namespace().unwrap_or("").escape_debug();
    with_option(foreign, tag, &format!("to read it, mark its type `#[cook(namespace = \"{uri}\")]`"))
}

/// Why a name that is registered does not serve here.
fn registered_otherwise(library: &Library, element: &Element<'_>) -> Option<Diagnostic> {
    let (name, shown) = (element.name(), element.shown());
    let spelt_otherwise = || library.tags.iter().find(|tag| tag.folded_name == Some(folded(name)) && !tag.is_nameless);
    let tag = library
        .named(name, None)
        .next()
        .or_else(|| library.tags.iter().find(|tag| tag.name == name))
        .or_else(spelt_otherwise)?;
    if !tag.is_in(Namespace { uri: element.namespace(), is_of_root: true }) {
        return Some(foreign_tag(tag, element));
    }
    if let Some(parent) = tag.scope {
        return Some(misplacement(format!("{shown} can stand only inside {}", bracketed(&library.tags[parent].name))));
    }
    if !tag.is_abstract() {
        return None;
    }
    let is_abstract = unknown(format!("{shown} is an abstract tag"));
    let heirs = tag_list(library.unscoped().filter(|heir| heir.ancestors.contains(&tag.index)), "or");
    Some(if heirs.is_empty() { is_abstract } else { is_abstract.with_help(format_args!("write {heirs}")) })
}

fn unknown_tag<'n>(library: &'n Library, element: &Element<'_>, likely: impl Iterator<Item = &'n str>) -> Diagnostic {
    let unknown = unknown(format!("unknown tag {}", element.shown())).suggesting(element.name(), likely);
    let others = library.unscoped().map(|tag| tag.name.as_str());
    if unknown.suggestion().is_some() { unknown } else { unknown.suggesting(element.name(), others) }
}

pub(in crate::load) fn unknown_child(library: &Library, parent: &Frame<'_>, element: &Element<'_>) -> Diagnostic {
    if parent.tag.setter(element.name()).is_some_and(|it| it.form == SetterForm::Attribute) {
        return attribute_only(parent, element);
    }
    if let Some(unwrapped) = lacking_wrapper(parent, element) {
        return unwrapped;
    }
    let unknown = registered_otherwise(library, element).unwrap_or_else(|| {
        let likely = library.children(parent.tag).into_iter().map(|tag| &*tag.name).chain(setter_names(parent.tag));
        let unknown = losing_suggested(unknown_tag(library, element, likely), parent);
        if unknown.suggestion().is_some() { unknown } else { with_children(unknown, library, parent) }
    });
    with_ignore(unknown, parent.tag)
}

pub(in crate::load) fn unknown_value_tag(library: &Library, element: &Element<'_>, wanted: Option<Type>) -> Diagnostic {
    // To mend the namespace of some other tag would not make it the right one.
    let mut makers = wanted.into_iter().flat_map(|ty| library.makers(ty)).peekable();
    let is_expected: bool = makers.peek().is_none() || makers.any(|tag| folded(&tag.name) == folded(element.name()));
    let otherwise = registered_otherwise(library, element);
    otherwise.filter(|_| is_expected || element.namespace().is_none()).unwrap_or_else(|| {
        let makers = wanted.into_iter().flat_map(|ty| library.makers(ty));
        let variants = makers.clone().flat_map(|tag| &tag.variant_names).filter(|(_, owner)| Some(*owner) == wanted);
        let names = makers.clone().map(|tag| &tag.name).chain(variants.map(|(name, _)| name));
        let unknown = unknown_tag(library, element, names.clone().map(String::as_str));
        let is_other_case = makers.clone().any(|tag| tag.is_derived && loose(&tag.name).eq(loose(element.name())));
        let suggests_one: bool = names.clone().any(|name| unknown.suggestion() == Some(name));
        match element_list(names, "or") {
            _ if is_other_case => {
                unknown.with_help(format_args!("to read it as it is, use `#[cook(rename = \"{}\")]`", element.name()))
            }
            makers if makers.is_empty() || suggests_one => unknown,
            makers => unknown.suggesting("", []).with_help(format_args!("expected {makers}")),
        }
    })
}

pub(in crate::load) fn unknown_item(tag: &Tag, wrapper: &Element<'_>, child: &Element<'_>, item: &str) -> Diagnostic {
    let unknown = unknown(format!("{} holds only {}, not {}", wrapper.shown(), bracketed(item), child.shown()));
    with_ignore(unknown.suggesting(child.name(), [item]), tag)
}

fn wrapped(item: &Element<'_>) -> String {
    format!("if it is a wrapper, mark the field `#[cook(wrapped = \"{}\")]`", item.name())
}

pub(in crate::load) fn unknown_in_list(
    tag: &Tag,
    setter: &AnySetter,
    list: &Element<'_>,
    child: &Element<'_>,
) -> Diagnostic {
    let unknown = unknown(format!("{} cannot contain {}", list.shown(), child.shown()));
    if setter.syntax.is_none() {
        return with_option(
            unknown,
            tag,
            "to read children by their names, make each item a struct with a map marked `#[cook(elements)]`",
        );
    }
    let unknown = unknown.with_help(format_args!("it holds one item as text; write a {} for each", list.shown()));
    with_option(unknown, tag, &wrapped(child))
}

pub(in crate::load) fn empty_value(library: &Library, tag: &Tag, element: &Element<'_>, wanted: Type) -> Diagnostic {
    let makers = tag_list(library.makers(wanted), "or");
    let what = if makers.is_empty() { "an element" } else { &makers };
    let empty = Diagnostic::new(DiagnosticKind::Missing, format_args!("{} needs {what} inside it", element.shown()));
    let picker =
        element.attribute("xsi:type").map(|_| "xsi:type").or_else(|| Some(element.attributes().next()?.written_name()));
    picker.into_iter().fold(empty, |empty, name| with_option(empty, tag, &picked_by(name)))
}

pub(in crate::load) fn unknown_case(tag: &Tag, attribute: &str, name: &str) -> Diagnostic {
    let cases = || tag.switch.iter().flat_map(|switch| &switch.cases).map(|(case, _)| case.as_str());
    let message = format!("{}expected {}", invalid(name, &quoted(attribute)), listed(cases().map(quoted), "or"));
    with_option(Diagnostic::new(DiagnosticKind::InvalidValue, message).suggesting(name, cases()), tag, OTHER)
}

pub(in crate::load) fn misspelt_switch(element: &Element<'_>, written: Attribute<'_, '_>, name: &str) -> Diagnostic {
    let message =
        format!("{} needs {} to say what it is, and has {}", element.shown(), quoted(name), quoted(written.name()));
    Diagnostic::new(DiagnosticKind::Missing, message)
        .suggesting(written.name(), [name])
        .at(element.attribute_location(written))
}

pub(in crate::load) fn foreign_case(element: &Element<'_>, attribute: Attribute<'_, '_>) -> Diagnostic {
    let message =
        format!("the type {} is not in the model's namespace, and is read as if it were", quoted(attribute.value()));
    Diagnostic::new(DiagnosticKind::InvalidValue, message)
        .with_severity(Severity::Warning)
        .with_help("give the variant its `namespace`; with `#[cook(literal)]`, the prefix counts")
        .at(element.value_location(attribute))
}

pub(super) fn not_nillable(element: &Element<'_>) -> String {
    let why = if element.is_empty() { "its value is no `Option`" } else { "it has content" };
    format!("{} is nil, but {why}", element.shown())
}

pub(in crate::load) fn nil_as_it_stands(element: &Element<'_>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Unsupported, format_args!("{}, so it is read as it stands", not_nillable(element)))
        .with_severity(Severity::Warning)
        .at(element.location())
}

/// What goes before the message of an adder or setter that refused an element's object.
pub(in crate::load) fn cannot_add(element: &Element<'_>, target: Target<'_>) -> String {
    let shown = element.shown();
    match (target.to, target.parent) {
        (Destination::Adders, Some(parent)) => format!("cannot add {shown} to {}: ", parent.element.shown()),
        (Destination::NamedAdder(adder), _) => format!("cannot add {shown} with {}: ", quoted(&adder.name)),
        (Destination::Setter(setter), _) => format!("cannot set {} from {shown}: ", quoted(&setter.name)),
        (Destination::Wildcard(name), _) => format!("cannot set {} from {shown}: ", quoted(name)),
        _ => format!("in {shown}: "),
    }
}

pub(in crate::load) fn misplaced(
    library: &Library,
    parent: &Frame<'_>,
    element: &Element<'_>,
    unwanted: &Unwanted,
) -> Diagnostic {
    let (around, shown, child) = (parent.element.shown(), element.shown(), unwanted.child.ty());
    if unwanted.was_declined {
        return misplacement(format!("{around} does not take this {shown}"));
    }
    if let Some(unwrapped) = lacking_wrapper(parent, element) {
        return unwrapped;
    }
    let misplaced = misplacement(format!("{around} cannot contain {shown}"));
    match unmet(library, parent.tag, child).map(|wanted| child.both(wanted)) {
        Some((made, wanted)) => misplaced.with_help(format_args!(
            "it makes a `{made}`, and no tag makes the `{wanted}` that {around} takes; the library may lack a finish step or an upcast"
        )),
        None => with_ignore(with_children(misplaced, library, parent), parent.tag),
    }
}

/// A type that `parent` takes and nothing makes, if nothing takes `child` either: the two were likely meant to meet.
fn unmet(library: &Library, parent: &Tag, child: Type) -> Option<Type> {
    let takes_it = |tag: &Tag| !tag.is_common() && tag.adders.iter().any(|it| library.can_coerce(child, it.child));
    let is_made = |ty: Type| library.tags.iter().any(|tag| tag.has_creator() && library.can_coerce(tag.product, ty));
    parent.adders.iter().map(|it| it.child).find(|ty| !is_made(*ty)).filter(|_| !library.tags.iter().any(takes_it))
}

pub(in crate::load) fn no_ancestor_takes(element: &Element<'_>, refuser: Option<&Element<'_>>) -> Diagnostic {
    let message = match refuser {
        Some(refuser) => format!("{} does not take {} in this place", refuser.shown(), element.shown()),
        None => format!("there is nothing for {} to go into", element.shown()),
    };
    misplacement(message).at(element.location())
}

pub(in crate::load) fn wrong_value(library: &Library, element: &Element<'_>, found: Type, wanted: Type) -> Diagnostic {
    match tag_list(library.makers(wanted).filter(|tag| tag.addition != Addition::Never), "or") {
        none if none.is_empty() => {
            mismatch(found, wanted).after(format_args!("{} makes the wrong type: ", element.shown()))
        }
        makers => misplacement(format!("expected {makers}, found {}", element.shown())),
    }
}

pub(in crate::load) fn cannot_fill(library: &Library, element: &Element<'_>, ty: Type) -> Diagnostic {
    match library.named(element.name(), element.namespace()).next().map(|tag| tag.object.both(ty)) {
        Some((own, given)) => {
            misplacement(format!("{} works on `{own}`, so it cannot be loaded into `{given}`", element.shown()))
        }
        None => unknown_value_tag(library, element, Some(ty)),
    }
}
