//! Registers the common tags.

use foldhash::HashSet;

use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::input::{Settings, is_blank};
use crate::library::{Directive, TextMode};
use crate::load::Context;
use crate::load::REFERENCES;
use crate::name::COMMON_TAGS;
use crate::object::{Anything, Item, List, Map, Null, Object, Type};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

impl LibraryBuilder {
    /// Turns on the [common library](crate::guide::common): `id`, `idref`, `setas`, `<include>`, lists, maps and the rest.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// let xml = r#"<list><int id="n" value="7"/><idref ctor="n"/></list>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<u8>>(xml)?, [7, 7]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn common(&mut self) -> &mut LibraryBuilder {
        self.register::<CommonTags>()
    }
}

struct CommonTags;

impl Cook for CommonTags {
    fn register(tags: &mut LibraryBuilder) {
        tags.namespace(COMMON_TAGS);
        tags.converter_with(|text, _| Ok(Anything(Object::new(text.to_owned()))));
        tags.on_build(|library| {
            library.has_common = true;
            library.add_feature(&REFERENCES);
            library.types.add_copier(Type::of::<List>(), List::copy);
            library.types.add_copier(Type::of::<Map>(), Map::copy);
            library.types.add_cloneable::<Null>();
        });
        references(tags);
        scalars(tags);
        lists(tags);
        maps(tags);
    }
}

fn references(tags: &mut LibraryBuilder) {
    for (name, directive, doc, ctor) in [
        (
            "idref",
            Directive::IdRef,
            "An earlier object again: the same one if it is a handle, or else a copy.",
            "The object's `id`.",
        ),
        ("varref", Directive::VarRef, "A variable's value.", "The variable's name."),
        ("object", Directive::Object, "An object by name.", "A tag's name, `id:name` or `var:name`."),
        (
            "include",
            Directive::Include,
            "Builds an element from elsewhere in this place.",
            "`file`, `file#id` or `#id`.",
        ),
    ] {
        tags.abstract_tag::<()>(name)
            .directive(directive)
            .doc(doc)
            .creator_attribute::<String>("ctor")
            .required("ctor")
            .setter_doc("ctor", ctor);
    }
    tags.abstract_tag::<()>("base")
        .directive(Directive::Base)
        .doc("Stands for the parent: its attributes and content go to the parent's object.");
    tags.tag::<()>("noadd")
        .no_add()
        .adder(|(), _: Anything| {})
        .doc("Builds its children and adds them to nothing: a place for definitions.");
    tags.tag::<Null>("null").doc("`None`, for whatever takes an `Option`.");
}

fn scalars(tags: &mut LibraryBuilder) {
    fn scalar<V: Default + 'static>(tags: &mut LibraryBuilder, name: &str) {
        let doc = format!("A `{}`. What takes another type reads it as text.", std::any::type_name::<V>());
        tags.tag::<V>(name).doc(&doc).setter("value", |scalar, value| *scalar = value).required("value");
    }
    scalar::<bool>(tags, "boolean");
    scalar::<char>(tags, "char");
    scalar::<i8>(tags, "byte");
    scalar::<i16>(tags, "short");
    scalar::<i32>(tags, "int");
    scalar::<i64>(tags, "long");
    scalar::<f32>(tags, "float");
    scalar::<f64>(tags, "double");
    tags.tag::<String>("string")
        .doc("A string, from an attribute.")
        .setter("text", |string, text| *string = text)
        .alias("text", "value")
        .required("text");
    tags.tag::<String>("text")
        .doc("A string: the element's text as written, or a file's.")
        .setter_with("src", |text, reference: String, cx| {
            *text = cx.read(&reference, Settings::fetch_text)?.replace("\r\n", "\n").replace('\r', "\n");
            Ok(())
        })
        .text_with(|text, content: String, cx| match cx.element().attribute("src") {
            Some(_) if is_blank(&content) => Ok(()),
            Some(_) => Err("its text comes from `src`".into()),
            None => {
                text.push_str(&content);
                Ok(())
            }
        })
        .text_mode(TextMode::Raw);
}

fn item(Anything(object): Anything, cx: &Context<'_>) -> Item {
    Item { object, location: Some(cx.location()) }
}

fn lists(tags: &mut LibraryBuilder) {
    tags.abstract_tag::<List>("collection").adder_with(|list, child, cx| {
        list.items.push(item(child, cx));
        Ok(())
    });
    for name in ["list", "vector", "stack", "linkedlist", "array"] {
        tags.tag::<List>(name)
            .inherit("collection", |list| list)
            .doc("Its children in order, for whatever takes a `Vec` or another collection.");
    }
    tags.extend_tag::<List>("array")
        .ignore("type")
        .creator_attribute::<usize>("size")
        .on_start(|_, cx| cx.take_attribute::<usize>("size").map(drop))
        .on_end(|array, cx| match cx.take_attribute::<usize>("size")? {
            Some(size) if size != array.items.len() => {
                Err(format!("`size` is {size}, but it has {} items", array.items.len()).into())
            }
            _ => Ok(()),
        });
    for name in ["set", "hashset", "treeset"] {
        tags.tag::<List>(name)
            .inherit("collection", |set| set)
            .doc("Like `list`, but a number or string that comes again is left out.")
            .on_end(|set, cx| {
                let mut seen: HashSet<String> = HashSet::default();
                set.items.retain(|item| cx.library.types.as_text(&item.object).is_none_or(|text| seen.insert(text)));
                Ok(())
            });
    }
}

#[derive(Default)]
struct MapEntry {
    key: Option<Item>,
    value: Option<Item>,
}

fn maps(tags: &mut LibraryBuilder) {
    let doc: &str = "Its `mapentry` children, for whatever takes a map.";
    tags.tag::<Map>("map")
        .doc(doc)
        .adder_with(|map, (key, value): (Item, Item), cx| Ok(map.insert(key, value, &cx.library.types)?));
    for name in ["hashmap", "hashtable", "treemap", "weakhashmap", "identityhashmap", "properties"] {
        tags.tag::<Map>(name).inherit("map", |map| map).doc(doc);
    }
    let set_value = |entry: &mut MapEntry, value: Anything, cx: &mut Context<'_>| -> Result<(), BoxError> {
        match entry.value.replace(item(value, cx)) {
            Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "the entry has a value already").into()),
            None => Ok(()),
        }
    };
    tags.tag::<MapEntry>("mapentry")
        .doc("One entry of a map. Its value is an attribute, or its child.")
        .setter_with("key", |entry, key, cx| {
            entry.key = Some(item(key, cx));
            Ok(())
        })
        .alias("key", "attr")
        .alias("key", "attribute")
        .required("key")
        .setter_with("value", set_value)
        .adder_with(set_value)
        .finish_with(|entry, cx| {
            let needs_value = || {
                Diagnostic::new(
                    DiagnosticKind::Missing,
                    format_args!("{} needs {}", cx.element().shown(), quoted("value")),
                )
                .at(cx.location())
            };
            Ok(entry.key.zip(entry.value).ok_or_else(needs_value)?)
        });
}
