//! The eight rules, as plainly as they can be written. A value is its `Debug` text, and a refusal is `None`.

use cookxml::roxmltree::{Attribute, Node};

use crate::model::{Count, Field, HOME, Name, Source, Type};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

type Element<'a> = Node<'a, 'a>;

fn matches(name: Name, written: &str) -> bool {
    let fold = |name: &str| {
        let middle = name.trim_matches(['-', '_']);
        name.replacen(middle, &middle.replace(['-', '_'], ""), 1).to_lowercase()
    };
    match name {
        Name::Rust(name) => fold(name) == fold(written),
        Name::Exact(name) => name == written,
    }
}

fn is_called(element: Element<'_>, name: Name) -> bool {
    element.tag_name().namespace().is_none_or(|uri| uri == HOME) && matches(name, element.tag_name().name())
}

fn variant(variants: &'static [(Name, Type)], element: Element<'_>) -> Option<&'static Type> {
    variants.iter().find(|(name, _)| is_called(element, *name)).map(|(_, ty)| ty)
}

fn text(element: Element<'_>) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

fn convert(text: &str, ty: &Type) -> Option<String> {
    let number = |text: &str| text.trim().parse::<u8>().ok();
    match (ty, &Vec::from_iter(text.split_whitespace())[..]) {
        (Type::Text, _) => Some(format!("{text:?}")),
        (Type::Number, _) => Some(number(text)?.to_string()),
        (Type::Pair, [a, b]) => Some(format!("{:?}", (number(a)?, number(b)?))),
        (Type::Flag, [word @ ("true" | "false")]) => Some(word.to_string()),
        (Type::Flag, ["1"]) => Some("true".to_owned()),
        (Type::Constants(all), _) => all.iter().find(|(name, _)| matches(*name, text.trim())).map(|it| it.1.to_owned()),
        _ => None,
    }
}

/// Where a field's value is written.
enum Place<'a> {
    Attribute(Attribute<'a, 'a>),
    Element(Element<'a>),
}

/// The starts of the attributes and nodes that some field has used, and the elements that paths lead through.
#[derive(Default)]
struct Used<'a> {
    starts: Vec<usize>,
    steps: Vec<Element<'a>>,
}

fn find<'a>(element: Element<'a>, path: &[Name], ty: &'static Type, used: &mut Used<'a>) -> Vec<Place<'a>> {
    let children = element.children().filter(Node::is_element);
    match (path, ty) {
        ([Name::Exact("*")], Type::Choice(variants)) => {
            children.filter(|it| variant(variants, *it).is_some()).map(Place::Element).collect()
        }
        ([Name::Exact(name)], _) if name.starts_with('@') => attributes(element, Name::Exact(&name[1..])),
        ([name], _) => children.filter(|it| is_called(*it, *name)).map(Place::Element).collect(),
        _ => (children.filter(|it| is_called(*it, path[0])))
            .flat_map(|step| {
                used.starts.push(step.range().start);
                used.steps.push(step);
                find(step, &path[1..], ty, used)
            })
            .collect(),
    }
}

fn attributes(element: Element<'_>, name: Name) -> Vec<Place<'_>> {
    element
        .attributes()
        .filter(|it| it.namespace().is_none() && matches(name, it.name()))
        .map(Place::Attribute)
        .collect()
}

pub struct Reader {
    pub is_strict: bool,
}

impl Reader {
    pub fn root(&self, element: Element<'_>, name: &'static str, ty: &'static Type) -> Option<String> {
        is_called(element, Name::Rust(name)).then(|| self.value(element, ty, false))?
    }

    /// Refuses, if the load is strict, what is on or in an element and has not been used.
    fn rest(&self, element: Element<'_>, used: &[usize], takes_text: bool) -> Option<()> {
        let attributes = element.attributes().filter(|it| it.namespace() != Some(XSI)).map(|it| it.range().start);
        let mut starts = attributes.chain(element.children().filter(Node::is_element).map(|it| it.range().start));
        let is_clean = starts.all(|start| used.contains(&start)) && (takes_text || text(element).trim().is_empty());
        (is_clean || !self.is_strict).then_some(())
    }

    /// The text of an element that may hold no markup.
    fn plain_text(&self, element: Element<'_>, used: &[usize], in_mixed: bool) -> Option<String> {
        self.rest(element, used, true).filter(|()| element.first_element_child().is_none())?;
        Some(if in_mixed { text(element) } else { text(element).trim().to_owned() })
    }

    pub fn value(&self, element: Element<'_>, ty: &'static Type, in_mixed: bool) -> Option<String> {
        match ty {
            Type::Fields(name, fields) => self.fields(element, name, fields, in_mixed),
            Type::Holds(name, held) => Some(format!("{name}({})", self.value(element, held, in_mixed)?)),
            Type::Choice(variants) => {
                let picked =
                    element.children().filter(Node::is_element).filter_map(|it| Some((it, variant(variants, it)?)));
                let [(child, ty)] = Vec::from_iter(picked)[..] else { return None };
                self.rest(element, &[child.range().start], false).and_then(|()| self.value(child, ty, false))
            }
            Type::Tagged(variants) => {
                let Some(written) = element.attribute((XSI, "type")) else {
                    return self.value(element, &variants[0].1, in_mixed);
                };
                let (uri, name) = match written.split_once(':') {
                    Some((prefix, name)) => (Some(element.lookup_namespace_uri(Some(prefix))?), name),
                    None => (element.default_namespace(), written),
                };
                let (_, ty) = variants.iter().find(|it| matches(it.0, name) && uri.is_none_or(|uri| uri == HOME))?;
                self.value(element, ty, in_mixed)
            }
            Type::Flag => {
                let is_bare = element.attributes().all(|it| it.namespace() == Some(XSI));
                (is_bare && self.plain_text(element, &[], false)?.is_empty()).then(|| "true".to_owned())
            }
            _ => convert(&self.plain_text(element, &[], in_mixed)?, ty),
        }
    }

    fn fields(&self, element: Element<'_>, name: &str, fields: &'static [Field], in_mixed: bool) -> Option<String> {
        let mut used = Used::default();
        let places: Vec<Vec<Place<'_>>> = Vec::from_iter(fields.iter().map(|Field(_, _, source, ty)| match source {
            Source::Named(name) | Source::Separated(name, _) => {
                attributes(element, *name).into_iter().chain(find(element, &[*name], ty, &mut used)).collect()
            }
            // A wrapper cannot be an attribute, so one of its name is refused.
            Source::Path(path @ [name @ Name::Rust(_), _]) => {
                attributes(element, *name).into_iter().chain(find(element, path, ty, &mut used)).collect()
            }
            Source::Path(path) => find(element, path, ty, &mut used),
            Source::Children | Source::Mixed => find(element, &[Name::Exact("*")], ty, &mut used),
            Source::Text => Vec::new(),
        }));
        let mut values = Vec::new();
        for place in places.iter().flatten() {
            used.starts.push(match place {
                Place::Attribute(attribute) => attribute.range().start,
                Place::Element(element) => {
                    values.push(*element);
                    element.range().start
                }
            });
        }
        let has = |wanted: fn(&Source) -> bool| fields.iter().any(|field| wanted(&field.2));
        let (has_text, is_mixed) = (has(|it| matches!(it, Source::Text)), has(|it| matches!(it, Source::Mixed)));
        self.rest(element, &used.starts, has_text || is_mixed)?;
        used.steps
            .iter()
            .filter(|step| !values.contains(step))
            .try_for_each(|step| self.rest(*step, &used.starts, false))?;
        let is_text = |it: Element<'_>| it.is_text() && it.text().is_some_and(|text| !text.trim().is_empty());
        let is_in_text = |it: Element<'_>| it.prev_siblings().any(is_text) && it.next_siblings().any(is_text);
        if has_text && element.children().any(|it| it.is_element() && (!values.contains(&it) || is_in_text(it))) {
            return None;
        }
        let shown = fields.iter().zip(places).map(|(field, places)| {
            Some(format!("{}: {}", field.0, self.field(element, field, places, &used.starts, in_mixed)?))
        });
        let shown: Vec<String> = shown.collect::<Option<_>>()?;
        Some(if shown.is_empty() { name.to_owned() } else { format!("{name} {{ {} }}", shown.join(", ")) })
    }

    fn field(
        &self,
        element: Element<'_>,
        field: &Field,
        places: Vec<Place<'_>>,
        used: &[usize],
        in_mixed: bool,
    ) -> Option<String> {
        let Field(_, count, source, ty) = field;
        let mut values: Vec<Option<String>> = Vec::new();
        let mut run = (element.first_child(), String::new());
        // Takes the text up to a child, or to the end.
        let mut text_before = |end: Option<Element<'_>>| {
            while let Some(node) = run.0.filter(|node| Some(node.id()) != end.map(|end| end.id())) {
                run = (node.next_sibling(), run.1.clone() + node.text().filter(|_| node.is_text()).unwrap_or(""));
            }
            let text = std::mem::take(&mut run.1);
            (matches!(source, Source::Mixed) && !text.is_empty()).then(|| Some(format!("Text({text:?})")))
        };
        for place in places {
            let text = match (place, source, ty) {
                (
                    Place::Element(child),
                    Source::Children | Source::Mixed | Source::Path([.., Name::Exact("*")]),
                    Type::Choice(all),
                ) => {
                    values.extend(text_before(Some(child)));
                    values.push(Some(self.value(child, variant(all, child)?, matches!(source, Source::Mixed))?));
                    continue;
                }
                (Place::Element(child), _, Type::Fields(..) | Type::Choice(_) | Type::Tagged(_) | Type::Flag) => {
                    values.push(Some(self.value(child, ty, false)?));
                    continue;
                }
                (Place::Element(child), ..) => self.plain_text(child, used, false)?,
                (Place::Attribute(attribute), ..) => attribute.value().to_owned(),
            };
            match (source, convert(&text, ty)) {
                (Source::Separated(..), _) if text.trim().is_empty() => {}
                (Source::Separated(_, by), _) => values.extend(text.split(*by).map(|item| convert(item.trim(), ty))),
                (_, None)
                    if *count == Count::Optional
                        && text.trim().is_empty()
                        && !matches!(ty, Type::Fields(..) | Type::Choice(_)) =>
                {
                    values.push(None)
                }
                (_, value) => values.push(Some(value?)),
            }
        }
        values.extend(text_before(None));
        let own = text(element);
        if matches!(source, Source::Text) && !own.trim().is_empty() {
            values.push(convert(if in_mixed { &own } else { own.trim() }, ty));
        }
        match (count, &values[..]) {
            (Count::Many, _) => Some(format!("[{}]", Vec::from_iter(values.into_iter().flatten()).join(", "))),
            (Count::Optional, [] | [None]) => Some("None".to_owned()),
            (Count::Optional, [Some(value)]) => Some(format!("Some({value})")),
            (Count::One, []) if matches!(ty, Type::Flag) => Some("false".to_owned()),
            (Count::One, [value]) => value.clone(),
            _ => None,
        }
    }
}
