//! The tag library that reads rule files. Each rule's tag is a helper that finishes as an item.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use cookxml::{
    BoxError, Context, Diagnostic, DiagnosticKind, InheritableTagLibrary, LibraryBuilder, Severity, TagBuilder,
};

use super::{FileRule, Item, RuleFile, read};
use crate::registration::Registration;
use crate::rules::Property;
use crate::{Call, Create, Link, NestedProperties, Param, Rule, SetProperties, Target};

pub(super) static LIBRARY: LazyLock<InheritableTagLibrary> = LazyLock::new(|| {
    let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
    structure(&mut tags);
    creates(&mut tags);
    properties(&mut tags);
    links(&mut tags);
    calls(&mut tags);
    element(&mut tags, "custom-rule", &["name!"], |spec| Ok(FileRule::Named(spec.required("name").to_owned())));
    tags.build().expect("the library of rule files is sound")
});

/// The most parameters that a call can have: as many as a method can take.
const MOST_PARAMETERS: usize = 6;

/// The attributes of a rule's element, each checked by its setter, and its `alias` and `ignore` children.
#[derive(Default)]
struct Spec {
    texts: BTreeMap<&'static str, String>,
    flags: BTreeMap<&'static str, bool>,
    numbers: BTreeMap<&'static str, i16>,
    aliases: Vec<Alias>,
}

#[derive(Default)]
struct Alias {
    name: String,
    setter: Option<String>,
}

impl Spec {
    /// An empty attribute counts as an absent one, as in Digester.
    fn text(&self, name: &str) -> Option<&str> {
        self.texts.get(name).map(String::as_str).filter(|text| !text.is_empty())
    }

    fn required(&self, name: &str) -> &str {
        self.text(name).unwrap_or("")
    }

    fn flag(&self, name: &str) -> Option<bool> {
        self.flags.get(name).copied()
    }

    /// The items of `paramtypes`. Types come from the library, so only their number matters.
    fn type_count(&self) -> Option<usize> {
        let types = self.text("paramtypes")?.split(|c: char| c == ',' || c.is_ascii_whitespace());
        Some(types.filter(|name| !name.is_empty()).count()).filter(|count| *count > 0)
    }

    fn count(&self, name: &str) -> Result<Option<usize>, BoxError> {
        let number: Option<&i16> = self.numbers.get(name);
        number
            .map(|&number| usize::try_from(number).map_err(|_| format!("`{name}` cannot be negative").into()))
            .transpose()
    }
}

fn checked_count(count: usize) -> Result<usize, BoxError> {
    if count > MOST_PARAMETERS {
        Err(format!("a call takes at most {MOST_PARAMETERS} parameters").into())
    } else {
        Ok(count)
    }
}

/// Java passes over an attribute that it does not know, so here that is only a warning.
fn warning_of_strays<'b, T: 'static>(tag: TagBuilder<'b, T>, known: Vec<&'static str>) -> TagBuilder<'b, T> {
    tag.wildcard_setter_with(move |_, name, _: String, cx| {
        let element = cx.element();
        if element.node().attributes().any(|it| it.name() == name && element.is_default(it)) {
            return Ok(());
        }
        let message = format!("<{}> has no attribute `{name}`, which is passed over", element.written_name());
        let stray = Diagnostic::new(DiagnosticKind::UnknownAttribute, message).suggesting(name, known.iter().copied());
        let place = element.attributes().find(|it| it.name() == name).map_or_else(|| cx.location(), |it| it.location());
        cx.report(stray.at(place).with_severity(Severity::Warning));
        Ok(())
    })
}

fn rule<'b, R: Rule>(
    tags: &'b mut LibraryBuilder,
    name: &str,
    attributes: &[&'static str],
    make: fn(&Spec) -> Result<R, BoxError>,
) -> TagBuilder<'b, Spec> {
    element(tags, name, attributes, move |spec| Ok(FileRule::Stock(Registration::new(make(spec)?))))
}

/// A rule's tag. In `attributes`, `name!` is required, `name?` a flag, `name#` a number, and
/// `name~` is accepted and means nothing here, since types come from the library.
fn element<'b>(
    tags: &'b mut LibraryBuilder,
    name: &str,
    attributes: &[&'static str],
    make: impl Fn(&Spec) -> Result<FileRule, BoxError> + Send + Sync + 'static,
) -> TagBuilder<'b, Spec> {
    let bare = |attribute: &&'static str| attribute.trim_end_matches(['!', '?', '#', '~']);
    let tag = tags.tag::<Spec>(name).finish_with(move |spec, cx| {
        Ok(Item::Rule { pattern: spec.required("pattern").to_owned(), rule: make(&spec)?, location: cx.location() })
    });
    let tag = warning_of_strays(tag, ["pattern"].iter().chain(attributes).map(bare).collect());
    ["pattern"].iter().chain(attributes).fold(tag, |tag, attribute| {
        let name: &'static str = bare(attribute);
        let tag: TagBuilder<'b, Spec> = match attribute[name.len()..].trim_end_matches('!') {
            "?" => tag.setter(name, move |spec, flag| _ = spec.flags.insert(name, flag)),
            "#" => tag.setter(name, move |spec, number| _ = spec.numbers.insert(name, number)),
            "~" => tag.ignore(name),
            _ => tag.setter(name, move |spec, text| _ = spec.texts.insert(name, text)),
        };
        if attribute.ends_with('!') { tag.required(name) } else { tag }
    })
}

fn structure(tags: &mut LibraryBuilder) {
    warning_of_strays(tags.tag::<RuleFile>("digester-rules"), vec!["namespaceURI"])
        .setter("namespaceURI", |file, uri| file.namespace = uri)
        .adder(|file, item| file.items.push(item));
    warning_of_strays(tags.tag::<(String, Vec<Item>)>("pattern"), vec!["value"])
        .setter("value", |pattern, value| pattern.0 = value)
        .required("value")
        .adder(|pattern, item| pattern.1.push(item))
        .finish(|(value, items)| Item::Pattern { value, items });

    let file = |items: &mut Vec<Item>, reference: String, cx: &mut Context<'_>| -> Result<(), BoxError> {
        items.push(Item::File(read(&reference, cx)?));
        Ok(())
    };
    warning_of_strays(tags.tag::<Vec<Item>>("include"), vec!["path", "url", "class"])
        .setter_with("path", file)
        .setter_with("url", file)
        .setter_with("class", |items, name, cx| {
            items.push(Item::Source { name, location: cx.location() });
            Ok(())
        })
        .finish_with(|items, _| match items.is_empty() {
            true => Err(Diagnostic::new(DiagnosticKind::Missing, "it needs `path`, `url` or `class`").into()),
            false => Ok(Item::Pattern { value: String::new(), items }),
        });
}

fn creates(tags: &mut LibraryBuilder) {
    fn create(spec: &Spec) -> Result<Create, BoxError> {
        let class: &str = spec.required("classname");
        let values = spec.text("params").into_iter().flat_map(|all| all.split(',')).map(str::trim_ascii);
        let defaults: Vec<Option<String>> = values.map(|value| (value != "null").then(|| value.to_owned())).collect();
        let create: Create = match spec.type_count().unwrap_or(defaults.len()) {
            0 => Create::tag(class),
            count if defaults.is_empty() || defaults.len() == count => {
                Create::named_constructor(class, checked_count(count)?).with_defaults(defaults)
            }
            count => return Err(format!("`params` has {} values for {count} `paramtypes`", defaults.len()).into()),
        };
        let create: Create = spec.text("attrname").into_iter().fold(create, Create::overridden_by);
        Ok(if spec.flag("ignore-exceptions") == Some(true) { create.ignore_failure() } else { create })
    }
    rule(tags, "object-create-rule", &["classname!", "attrname", "paramtypes", "params"], create);
    rule(tags, "factory-create-rule", &["classname!", "attrname", "ignore-exceptions?"], create);
    rule(tags, "node-create-rule", &["type", "drop-blank-text?"], |spec| {
        let create: Create = match spec.text("type").unwrap_or("element") {
            "element" => Create::element(),
            "fragment" => Create::fragment(),
            _ => return Err("`type` must be `element` or `fragment`".into()),
        };
        Ok(if spec.flag("drop-blank-text") == Some(true) { create.drop_blank_text() } else { create })
    });
}

fn properties(tags: &mut LibraryBuilder) {
    warning_of_strays(tags.tag::<Alias>("alias"), vec!["attr-name", "prop-name"])
        .setter("attr-name", |alias, name| alias.name = name)
        .required("attr-name")
        .setter("prop-name", |alias, setter| alias.setter = setter);
    warning_of_strays(tags.tag::<Alias>("ignore"), vec!["attr-name", "elem-name"])
        .setter("attr-name", |alias, name| alias.name = name)
        .alias("attr-name", "elem-name")
        .required("attr-name");
    rule(tags, "set-properties-rule", &["ignore-missing-property?"], |spec| {
        let rule: SetProperties = match spec.flag("ignore-missing-property") {
            Some(true) => SetProperties::new().ignore_unknown(),
            Some(false) => SetProperties::new(),
            None => SetProperties::new().warn_unknown(),
        };
        Ok(aliased(spec, rule, SetProperties::alias, SetProperties::ignore))
    })
    .adder(|spec, alias| spec.aliases.push(alias));
    rule(tags, "set-nested-properties-rule", &["allow-unknown-child-elements?"], |spec| {
        let rule: NestedProperties = NestedProperties::new();
        let rule: NestedProperties =
            if spec.flag("allow-unknown-child-elements") == Some(true) { rule.ignore_unknown() } else { rule };
        Ok(aliased(spec, rule, NestedProperties::alias, NestedProperties::ignore))
    })
    .adder(|spec, alias| spec.aliases.push(alias));
    rule(tags, "set-property-rule", &["name!", "value!"], |spec| {
        Ok(Property::Pair { name: spec.required("name").to_owned(), value: spec.required("value").to_owned() })
    });
    rule(tags, "bean-property-setter-rule", &["propertyname", "propertynameFromAttribute"], |spec| {
        Ok(match (spec.text("propertyname"), spec.text("propertynameFromAttribute").map(str::to_owned)) {
            (_, Some(attribute)) => Property::Found(Box::new(move |cx| cx.require_string(&attribute))),
            (Some(name), None) => Property::Named(name.to_owned()),
            (None, None) => Property::OfElement,
        })
    });
}

fn aliased<R>(spec: &Spec, rule: R, alias: fn(R, &str, &str) -> R, ignore: fn(R, &str) -> R) -> R {
    spec.aliases.iter().fold(rule, |rule, each| match each.setter.as_deref().filter(|setter| !setter.is_empty()) {
        Some(setter) => alias(rule, &each.name, setter),
        None => ignore(rule, &each.name),
    })
}

fn links(tags: &mut LibraryBuilder) {
    fn link(spec: &Spec, make: fn(&str) -> Link) -> Result<Link, BoxError> {
        let link: Link = make(spec.required("methodname"));
        Ok(if spec.flag("fireOnBegin") == Some(true) { link.on_begin() } else { link })
    }
    let attributes: &[&str] = &["methodname!", "paramtype~", "exactMatch~", "fireOnBegin?"];
    rule(tags, "set-next-rule", attributes, |spec| link(spec, Link::next_method));
    rule(tags, "set-top-rule", attributes, |spec| link(spec, Link::top_method));
    rule(tags, "set-root-rule", attributes, |spec| link(spec, Link::root_method));
}

fn calls(tags: &mut LibraryBuilder) {
    let attributes: &[&str] =
        &["methodname!", "targetoffset#", "paramcount#", "paramtypes", "usingElementBodyAsArgument?", "useExactMatch~"];
    rule(tags, "call-method-rule", attributes, |spec| {
        let method: &str = spec.required("methodname");
        let call: Call = match spec.count("paramcount")? {
            count if count == Some(0) || spec.flag("usingElementBodyAsArgument") == Some(true) => {
                Call::method(method, 1).with_body()
            }
            Some(count) => Call::method(method, checked_count(count)?),
            None => Call::method(method, checked_count(spec.type_count().unwrap_or(0))?).with_implied_count(),
        };
        let offset: i16 = spec.numbers.get("targetoffset").copied().unwrap_or(0);
        let distance: usize = offset.unsigned_abs().into();
        Ok(call.on(if offset < 0 { Target::FromBottom(distance - 1) } else { Target::FromTop(distance) }))
    });
    rule(tags, "call-param-rule", &["paramnumber#!", "attrname", "from-stack?", "stack-index#", "item?"], |spec| {
        let index: usize = spec.count("paramnumber")?.unwrap_or(0);
        let param: Param = match (
            spec.text("attrname"),
            spec.count("stack-index")?.or((spec.flag("from-stack") == Some(true)).then_some(0)),
        ) {
            (Some(_), Some(_)) => return Err("a parameter comes from an attribute or from the stack, not both".into()),
            (Some(name), None) => Param::attribute(index, name),
            (None, Some(depth)) => Param::stack(index, depth),
            (None, None) => Param::body(index),
        };
        Ok(spec
            .flag("item")
            .into_iter()
            .fold(param, |param, is_item| if is_item { param.item() } else { param.list() }))
    });
    rule(tags, "object-param-rule", &["paramnumber#!", "type!", "value", "attrname"], |spec| {
        let index: usize = spec.count("paramnumber")?.unwrap_or(0);
        let param: Param = match (spec.texts.get("value"), spec.required("type")) {
            (Some(value), _) => Param::constant(index, value.clone()),
            (None, "java.lang.String") => Param::constant(index, String::new()),
            (None, class) => Param::tag(index, class),
        };
        Ok(spec.text("attrname").into_iter().fold(param, Param::if_attribute))
    });
}
