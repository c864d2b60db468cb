//! Loads any XML through the fallback creator and prints it as JSON: `cargo run --example tree FILE`.
//!
//! `--validate` checks it against its DTD. `--root FOLDER` lets it read the files under that folder, and not only
//! those under its own.

use std::process::ExitCode;

use cookxml::{Element, Error, FolderResolver, InheritableTagLibrary, Input, LibraryBuilder, TextMode};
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
    let loaded = tags.build()?.loader().load(input)?;
    loaded.diagnostics.iter().for_each(|warning| eprintln!("{}", warning.render()));
    Ok(loaded.value)
}

fn input() -> Option<Input<'static>> {
    let (mut arguments, mut validates, mut root) = (std::env::args_os().skip(1), false, None);
    loop {
        match arguments.next()? {
            flag if flag == "--validate" => validates = true,
            flag if flag == "--root" => root = Some(FolderResolver::new(arguments.next()?)),
            path => {
                return arguments
                    .next()
                    .is_none()
                    .then(|| root.into_iter().fold(Input::path(path).validate(validates), Input::resolver));
            }
        }
    }
}

fn main() -> ExitCode {
    let Some(input) = input() else {
        eprintln!("usage: tree [--validate] [--root FOLDER] FILE");
        return ExitCode::from(2);
    };
    cookxml_examples::finish(to_json(input).map(|json| format!("{json}\n")))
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
