//! Pairs a field that got nothing with something in its element that no field took, and names the option that would
//! bring the two together. This only words advice, so it may guess.

use roxmltree::Attribute;

use super::{Frame, is_directed};
use crate::input::{Element, is_blank};
use crate::library::{ANY, AnySetter, Child, ChildrenField, Library, SetterForm, TEXT, Tag};
use crate::name::{Name, Namespace, XSI, folded, is_plural};
use crate::report::Location;
use crate::report::wording::{nearest, printable, quoted};

/// Bounds the work for one element.
const MOST_PARTS: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Cure {
    /// The lower, the surer.
    pub(super) rank: usize,
    pub(super) option: &'static str,
    pub(super) help: String,
    pub(super) location: Location,
}

/// An element, or one of its attributes.
#[derive(Clone, Copy)]
struct Part<'a>(Element<'a>, Option<Attribute<'a, 'a>>);

impl<'a> Part<'a> {
    /// The attributes and the children of an element.
    fn all_in(element: Element<'a>) -> impl Iterator<Item = Part<'a>> {
        let is_data =
            move |it: &Attribute<'_, '_>| Name::is_data(it.namespace(), it.name()) && !element.is_default(*it);
        let attributes =
            element.node().attributes().filter(is_data).map(move |attribute| Part(element, Some(attribute)));
        attributes.chain(element.children().map(|child| Part(child, None)))
    }

    fn name(&self) -> &'a str {
        self.1.map_or(self.0.name(), |attribute| attribute.name())
    }

    fn namespace(&self) -> Option<&'a str> {
        self.1.map_or(self.0.namespace(), |attribute| attribute.namespace())
    }

    fn is_element(&self) -> bool {
        self.1.is_none()
    }

    fn is_like(&self, name: &str) -> bool {
        folded(self.name()) == folded(name) || folded(&self.spelt().replace(':', "-")) == folded(name)
    }

    /// Its name as an option writes it, but for a namespace of the document's own.
    fn spelt(&self) -> String {
        match self.namespace() {
            Some(roxmltree::NS_XML_URI) => format!("xml:{}", self.name()),
            Some(XSI) => format!("xsi:{}", self.name()),
            _ => self.name().to_owned(),
        }
    }

    fn as_step(&self) -> String {
        format!("{}{}", if self.is_element() { "" } else { "@" }, self.spelt())
    }

    fn shown(&self) -> String {
        self.1.map_or(self.0.shown(), |attribute| quoted(self.0.written_attribute(attribute)))
    }

    /// `help` follows "there is" and this part.
    fn cure(&self, option: &'static str, help: &str) -> Option<Cure> {
        let location: Location = self.1.map_or_else(|| self.0.location(), |it| self.0.attribute_location(it));
        Some(Cure { rank: 0, option, help: printable(&format!("there is {}{help}", self.shown())), location })
    }

    fn mark(&self, option: &'static str, value: &str) -> Option<Cure> {
        self.cure(option, &format!("; mark the field `#[cook({option} = {value:?})]`"))
    }

    /// The steps from this part to the first one below it that has a name.
    fn find_below(&self, name: &str) -> Option<(String, Part<'a>)> {
        let mut found: Vec<(String, Part<'a>)> = vec![(self.as_step(), *self)];
        for at in 0..MOST_PARTS {
            let (path, part) = found.get(at)?.clone();
            if at > 0 && part.is_like(name) {
                return Some((path, part));
            }
            let inside = Part::all_in(part.0).take(if part.is_element() { MOST_PARTS - found.len() } else { 0 });
            found.extend(inside.map(|it| (format!("{path}/{}", it.as_step()), it)));
        }
        None
    }
}

/// What an open element has that none of its tag's fields takes, one of each name.
pub(super) struct Leftovers<'a> {
    library: &'a Library,
    root_namespace: &'a str,
    tag: &'a Tag,
    element: Element<'a>,
    parts: Vec<Part<'a>>,
    /// Whether that is all that the element has.
    is_all: bool,
}

/// The cure of the first attempt that has one, ranked by its place.
fn first(attempts: &[&dyn Fn() -> Option<Cure>]) -> Option<Cure> {
    attempts.iter().enumerate().find_map(|(rank, attempt)| Some(Cure { rank, ..attempt()? }))
}

impl<'a> Leftovers<'a> {
    pub(super) fn of(library: &'a Library, root_namespace: &'a str, frame: &Frame<'a>) -> Leftovers<'a> {
        let mut all = Leftovers {
            library,
            root_namespace,
            tag: frame.tag,
            element: *frame.element,
            parts: Vec::new(),
            is_all: true,
        };
        for part in Part::all_in(all.element) {
            let is_new = || {
                !all.parts.iter().any(|it| {
                    (it.name(), it.namespace(), it.is_element()) == (part.name(), part.namespace(), part.is_element())
                })
            };
            if all.takes(all.tag, &all.element, &part) {
                all.is_all = false;
            } else if all.parts.len() < MOST_PARTS && is_new() {
                all.parts.push(part);
            }
        }
        all
    }

    fn takes(&self, tag: &Tag, parent: &Element<'_>, part: &Part<'_>) -> bool {
        let namespace = Namespace::under(self.root_namespace, part.namespace());
        if !part.is_element() {
            return tag.attribute_in(&tag.attribute_setters, part.name(), namespace).or(tag.wildcard()).is_some();
        }
        let child =
            Child { element: &part.0, namespace, parent, is_included: false, ignores_unknown: true, is_directed };
        self.library.meaning(tag, child).is_some()
    }

    fn find(&self, fits: &dyn Fn(&Part<'a>) -> bool) -> Option<&Part<'a>> {
        self.parts.iter().find(|part| fits(part))
    }

    /// One whose name is a slip of the hand away, or its plural or singular.
    fn near(&self, name: &str) -> Option<&Part<'a>> {
        let near: Option<&str> = nearest(name, self.parts.iter().map(Part::name));
        self.find(&|it| Some(it.name()) == near || is_plural(name, it.name()) || is_plural(it.name(), name))
    }

    /// `holder` is the list whose item the element is read as, if it is.
    pub(super) fn cure_for_setter(&self, setter: &AnySetter, holder: Option<&AnySetter>) -> Option<Cure> {
        if setter.within.is_some() {
            return self.cure_for_path(setter);
        } else if !setter.has_name() {
            let field: &str = setter.rust_name.filter(|_| setter.name == TEXT)?;
            return self.find(&|it| it.is_like(field))?.cure("text", "; drop the field's `text`");
        }
        let (library, (uri, name)) = (self.library, Name::split(&setter.name));
        let namesake = || self.find(&|it| it.is_like(name));
        let makers = || library.makers(setter.value).filter(|tag| !tag.is_common());
        first(&[
            &|| self.in_other_namespace(namesake()?, uri),
            &|| match (namesake()?, setter.form) {
                (part, SetterForm::Attribute) if part.is_element() => {
                    part.cure("attribute", "; drop the field's `attribute`")
                }
                (part, SetterForm::Element) if !part.is_element() => {
                    part.cure("element", "; drop the field's `element`")
                }
                (part, _) => part.mark("rename", &part.spelt()),
            },
            &|| self.in_own_element(setter),
            &|| {
                let item = self
                    .find(&|it| it.is_element() && Part::all_in(it.0).any(|part| self.takes(self.tag, &it.0, &part)))?;
                let list: String =
                    quoted(&holder.filter(|it| self.is_all && it.is_list() && it.item_name.is_none())?.name);
                item.cure(
                    "wrapped",
                    &format!("; if that is the item, mark the field {list} `#[cook(wrapped = {:?})]`", item.name()),
                )
            },
            &|| {
                let base: &Tag = &library.tags[setter.value_tag.filter(|_| !setter.is_list())?];
                let base: &Tag = Some(base).filter(|base| base.product == setter.value)?;
                let part = self.find(&|it| self.takes(base, &self.element, it))?;
                part.cure("inherit", &format!(", which a `{}` takes; mark the field `#[cook(inherit)]`", base.product))
            },
            &|| match self.find(&|it| it.is_element() && makers().any(|tag| it.is_like(&tag.name)))? {
                part if setter.value_tag.is_some() && makers().nth(1).is_none() => part.mark("rename", part.name()),
                part => part.cure("children", "; mark the field `#[cook(children)]`"),
            },
            &|| self.further_down(name, setter.is_list()),
            &|| self.near(name).and_then(|part| part.mark("rename", part.name())),
            &|| {
                let has_text: bool =
                    setter.syntax.is_some() && self.tag.text.is_none() && !is_blank(&self.element.text());
                let help = "if that is the element's own text, mark the field `#[cook(text)]`".to_owned();
                has_text.then(|| Cure { rank: 0, option: "text", help, location: self.element.text_location() })
            },
        ])
    }

    pub(super) fn cure_for_children(&self, field: &ChildrenField) -> Option<Cure> {
        let makers = || self.library.makers(field.child).filter(|tag| !tag.is_common());
        let is_child = |part: &Part<'_>| part.is_element() && makers().any(|tag| part.is_like(&tag.name));
        first(&[
            &|| match self.find(&is_child)? {
                part if part.namespace().is_some() && part.namespace() != self.element.namespace() => part.cure(
                    "namespace",
                    &format!("; mark its type or variant `#[cook(namespace = {:?})]`", part.namespace()?),
                ),
                part => {
                    part.cure("rename", &format!("; mark its type or variant `#[cook(rename = {:?})]`", part.name()))
                }
            },
            &|| {
                let wrapper = self.find(&|it| it.is_element() && Part::all_in(it.0).any(|part| is_child(&part)))?;
                wrapper.cure(
                    "wrapped",
                    &format!("; for `children`, write `#[cook(rename = {:?}, wrapped = \"*\")]`", wrapper.name()),
                )
            },
            &|| {
                let names = [field.name].into_iter().chain(makers().map(|tag| tag.name.as_str()));
                let part =
                    names.into_iter().find_map(|name| self.find(&|it| it.is_like(name)).or_else(|| self.near(name)))?;
                let help = format!(
                    "; `children` go by their types' names, so mark the type or variant `#[cook(rename = {:?})]`",
                    part.name()
                );
                part.cure("rename", &help)
            },
        ])
    }

    fn in_other_namespace(&self, part: &Part<'_>, wanted: Option<&str>) -> Option<Cure> {
        let namespace = Namespace::under(self.root_namespace, part.namespace());
        let is_at_home: bool = self.tag.is_in(namespace) || namespace.uri == self.element.namespace();
        match (part.namespace(), wanted) {
            (found, _) if found == wanted || Name::is_for_tools(found) => None,
            (Some(uri), None) if !part.is_element() && !self.tag.takes_attributes_in(namespace) => {
                let help = format!(
                    "; mark the field `#[cook(namespace = {uri:?})]`, or the root `#[cook(attribute_namespace = {uri:?})]`"
                );
                part.cure(if is_at_home { "attribute_namespace" } else { "namespace" }, &help)
            }
            (Some(_), None) if is_at_home || !part.is_element() => None,
            (Some(uri), _) => part.mark("namespace", uri),
            (None, _) => part.cure("namespace", ", in no namespace; drop the field's `namespace`"),
        }
    }

    /// For a setter whose element is there, and has given it nothing.
    fn in_own_element(&self, setter: &AnySetter) -> Option<Cure> {
        let own = self
            .element
            .children()
            .find(|it| self.tag.setter_for_child(&self.element, it).is_some_and(|it| it.index == setter.index))?;
        match (own.children().next().map(|child| Part(child, None)), Part::all_in(own).next()?) {
            (Some(item), _) if setter.is_list() && setter.item_name.as_deref() != Some(ANY) => {
                match item.namespace().filter(|&uri| Some(uri) != own.namespace()) {
                    Some(uri) => item.mark("wrapped", &format!("{{{uri}}}{}", item.name())),
                    None => item.mark("wrapped", item.name()),
                }
            }
            (_, part) => part.mark("path", &format!("{}/{}", own.name(), part.as_step())),
        }
    }

    fn further_down(&self, name: &str, is_list: bool) -> Option<Cure> {
        let (wrapper, (path, part)) = self.parts.iter().find_map(|it| Some((it, it.find_below(name)?)))?;
        let (option, more) = match is_list && part.is_element() && path.matches('/').count() == 1 {
            true => ("wrapped", format!("rename = {:?}, wrapped = {:?}", wrapper.name(), part.name())),
            false => ("path", format!("path = {path:?}")),
        };
        part.cure(option, &format!(", wrapped in {}; mark the field `#[cook({more})]`", wrapper.shown()))
    }

    /// Follows a path for as far as the element has it, and seeks a namesake of the next step.
    fn cure_for_path(&self, setter: &AnySetter) -> Option<Cure> {
        let mut steps: Vec<&AnySetter> =
            std::iter::successors(Some(setter), |it| Some(&self.tag.setters[it.within?])).collect();
        let mut element: Element<'_> = self.element;
        while let Some(step) = steps.pop() {
            let (name, is_element) = (Name::split(&step.name).1, step.form != SetterForm::Attribute);
            let parts: Vec<Part<'_>> = Part::all_in(element).take(MOST_PARTS).collect();
            match parts.iter().find(|it| it.name() == name && it.is_element() == is_element) {
                Some(next) if !steps.is_empty() && next.namespace() == element.namespace() => element = next.0,
                Some(part) if part.namespace().is_some_and(|uri| !is_element || Some(uri) != element.namespace()) => {
                    let step: String = format!("{{{}}}{name}", part.namespace()?);
                    return part
                        .cure("namespace", &format!(", in a namespace; write that step of the `path` as {step:?}"));
                }
                Some(own) => {
                    let part = Part::all_in(own.0).next().filter(|_| is_element)?;
                    return part.cure("path", &format!("; add {:?} to the `path`", format!("/{}", part.as_step())));
                }
                None => {
                    let near: Option<&str> = nearest(name, parts.iter().map(Part::name));
                    let part = parts.iter().find(|it| it.is_like(name) || Some(it.name()) == near)?;
                    return part.cure("path", &format!("; write {:?} for {name:?} in the `path`", part.as_step()));
                }
            }
        }
        None
    }
}
