//! Any XML as JSON, through the fallback creator.

use cookxml::{Element, InheritableTagLibrary, LibraryBuilder, LibraryError, TextMode};
use serde_json::{Map, Value};

#[derive(Default)]
struct Tree {
    name: String,
    attributes: Map<String, Value>,
    children: Vec<Value>,
}

/// It makes a [`Value`] of any element.
pub fn json_library() -> Result<InheritableTagLibrary, LibraryError> {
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
    tags.build()
}
