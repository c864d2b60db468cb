//! Registers the common tags.

use std::path::PathBuf;

use foldhash::HashSet;

use super::{Anything, Item, List, Map, Null, TAG_NAMESPACE};
use crate::library::{Fact, Object, Special};
use crate::report::wording::quoted;
use crate::{BoxError, Context, Cook, Diagnostic, DiagnosticKind, LibraryBuilder, TextMode};

pub(crate) struct CommonTags;

impl Cook for CommonTags {
    fn register(tags: &mut LibraryBuilder) {
        tags.namespace(TAG_NAMESPACE);
        tags.converter_with(|text, _| Ok(Anything(Object::new(text.to_owned()))));
        tags.learn([Fact::copier::<List>(List::copy), Fact::copier::<Map>(Map::copy), Fact::cloneable::<Null>()]);
        references(tags);
        scalars(tags);
        lists(tags);
        maps(tags);
    }
}

fn references(tags: &mut LibraryBuilder) {
    for (name, special, doc, ctor) in [
        (
            "idref",
            Special::IdRef,
            "An earlier object again: the same one if it is a handle, or else a copy.",
            "The object's `id`.",
        ),
        ("varref", Special::VarRef, "A variable's value.", "The variable's name."),
        ("object", Special::Object, "An object by name.", "A tag's name, `id:name` or `var:name`."),
        ("include", Special::Include, "Builds an element from elsewhere in this place.", "`file`, `file#id` or `#id`."),
    ] {
        tags.abstract_tag::<()>(name)
            .special(special)
            .doc(doc)
            .creator_attribute::<String>("ctor")
            .required("ctor")
            .setter_doc("ctor", ctor);
    }
    tags.abstract_tag::<()>("base")
        .special(Special::Base)
        .doc("Stands for the parent: its attributes and content go to the parent's object.");
    tags.tag::<()>("noadd")
        .no_add()
        .adder(|(), _: Anything| {})
        .doc("Builds its children and adds them to nothing: a place for definitions.");
    tags.tag::<Null>("null").doc("`None`, for whatever takes an `Option`.");
}

fn scalars(tags: &mut LibraryBuilder) {
    fn scalar<V: Default + 'static>(tags: &mut LibraryBuilder, name: &str) {
        let doc: String = format!("A `{}`. What takes another type reads it as text.", std::any::type_name::<V>());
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
            *text = read_text(&reference, cx)?;
            Ok(())
        })
        .text_with(|text, content: String, cx| match cx.element().attribute("src") {
            Some(_) if crate::input::is_blank(&content) => Ok(()),
            Some(_) => Err("its text comes from `src`".into()),
            None => {
                text.push_str(&content);
                Ok(())
            }
        })
        .text_mode(TextMode::Raw);
}

fn read_text(reference: &str, cx: &mut Context<'_>) -> Result<String, BoxError> {
    let source = cx.element().source;
    let name: PathBuf = source.settings.resolve(reference, source.name())?;
    let text: String = source.settings.fetch_text(&name)?;
    cx.state.references.note_read(name, text.len(), &source.settings.limits)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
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
                set.items.retain(|item| cx.tables.types.as_text(&item.object).is_none_or(|text| seen.insert(text)));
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
        .adder_with(|map, (key, value): (Item, Item), cx| Ok(map.insert(key, value, &cx.tables.types)?));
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
