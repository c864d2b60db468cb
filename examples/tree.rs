//! Loads any XML through the fallback creator and prints it as JSON: `cargo run --example tree FILE`.

use std::process::ExitCode;

use cookxml::{Element, Error, InheritableTagLibrary, Input, LibraryBuilder, TextMode};
use serde_json::{Map, Value};

#[derive(Default)]
struct Tree {
    name: String,
    attributes: Map<String, Value>,
    children: Vec<Value>,
}

fn to_json(input: Input<'_>) -> Result<Value, Error> {
    let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
    tags.fallback_tag(|cx| {
        let element: Element<'_> = cx.element();
        let namespace: String = element.namespace().map_or(String::new(), |uri| format!("{{{uri}}}"));
        Ok(Tree { name: namespace + element.name(), ..Tree::default() })
    })
    .wildcard_setter(|tree, name, value: String| drop(tree.attributes.insert(name.to_owned(), value.into())))
    .text(|tree, text: String| tree.children.push(text.into()))
    .text_mode(TextMode::Pieces)
    .adder(|tree, child| tree.children.push(child))
    .finish(|tree| {
        Value::from_iter([
            ("name", Value::from(tree.name)),
            ("attributes", tree.attributes.into()),
            ("children", tree.children.into()),
        ])
    });
    tags.build()?.load(input)
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: tree FILE");
        return ExitCode::from(2);
    };
    cookxml_examples::finish(to_json(Input::path(path)).map(|json| format!("{json}\n")))
}

#[test]
fn keeps_namespaces_and_raw_text_in_order() {
    let json = to_json(r#"<a xmlns="urn:a" xml:lang="en" k="v"> x<!-- c -->y<b xmlns=""/>z</a>"#.into()).unwrap();
    let expected = serde_json::json!({
        "name": "{urn:a}a",
        "attributes": {"{http://www.w3.org/XML/1998/namespace}lang": "en", "k": "v"},
        "children": [" xy", {"name": "b", "attributes": {}, "children": []}, "z"],
    });
    assert_eq!(json, expected);
}
