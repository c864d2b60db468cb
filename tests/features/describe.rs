//! A library's account of itself. `.ci/run` also checks the schemas with a validator.

use cookxml::{Cook, Syntax, roxmltree};

use crate::support::*;

/// Holds `<tool>`s | <script>alert(1)</script>
///
/// # Examples
/// Not for the authors of documents.
#[derive(Default, Cook)]
struct Toolbar {
    #[cook(inherit)]
    widget: Widget,
    /// Which way *it* runs: `a|b`.
    #[cook(required, alias = "axis")]
    direction: Direction,
    #[cook(children)]
    tools: Vec<Tool>,
    overflow: Option<Tool>,
}

#[derive(Default, Cook)]
#[cook(abstract)]
struct Widget {
    visible: bool,
}

#[derive(Default, Cook)]
struct Tool(#[cook(text)] String);

#[derive(Default, Cook)]
enum Direction {
    #[default]
    LeftToRight,
    #[cook(rename = "<\"up\">")]
    Up,
}

#[test]
fn a_library_lists_tags_setters_types_constants_children_and_descriptions() {
    let library = cookxml::library_for::<Toolbar>().unwrap();
    assert_eq!(
        library.tags().map(|tag| (tag.name(), tag.is_abstract())).collect::<Vec<_>>(),
        [("toolbar", false), ("widget", true), ("tool", false)]
    );
    let toolbar = library.tag("toolbar").unwrap();
    assert_eq!(toolbar.doc(), Some("Holds `<tool>`s | <script>alert(1)</script>"));
    assert_eq!(toolbar.children().collect::<Vec<_>>(), [library.tag("tool").unwrap()]);
    let setters: Vec<_> = toolbar
        .setters()
        .map(|it| (it.name(), it.type_name(), it.syntax().cloned(), it.defined_by().unwrap().name()))
        .collect();
    let constants = Syntax::Constants(vec!["left-to-right".into(), "<\"up\">".into()]);
    assert_eq!(
        setters,
        [
            ("direction", "Direction".into(), Some(constants), "toolbar"),
            ("overflow", "Option<Tool>".into(), None, "toolbar"),
            ("visible", "bool".into(), Some(Syntax::Boolean), "widget"),
        ]
    );
}

#[test]
fn the_markdown_reference_keeps_text_as_text() {
    let expected = r#"## `<toolbar>`

Holds `<tool>`s \| \<script\>alert(1)\</script\>

- Inherits from: `widget`
- Can contain: `<tool>`

| Attribute | Value | Description |
|---|---|---|
| `direction`, `axis` (required) | `left-to-right`, `<"up">` | Which way \*it\* runs: `a\|b`. |
| `overflow` | an element: `<tool>` |  |

## `widget` (abstract)

| Attribute | Value | Description |
|---|---|---|
| `visible` | true or false |  |

## `<tool>`

- Text: text
"#;
    assert_eq!(cookxml::library_for::<Toolbar>().unwrap().markdown(), expected);
}

#[test]
fn the_schema_is_well_formed_and_keeps_text_as_text() {
    let library = library(|tags| {
        tags.common().namespace("urn:\"a\"").register::<Toolbar>();
    });
    for schema in [library.xml_schema(), library.xml_schema_for("urn:\"a\"")] {
        let document = roxmltree::Document::parse(&schema).unwrap();
        assert!(document.descendants().any(|node| node.text() == Some("Holds `<tool>`s | <script>alert(1)</script>")));
        assert!(
            document
                .descendants()
                .any(|node| node.has_tag_name("enumeration") && node.attribute("value") == Some("<\"up\">"))
        );
        let defined: Vec<_> = document.root_element().children().filter_map(|node| node.attribute("name")).collect();
        let mut used = document.descendants().filter_map(|node| node.attribute("type"));
        assert!(used.all(|name| name.starts_with("xs:") || defined.contains(&name)));
    }
}

#[test]
fn a_setter_that_replaces_an_inherited_one_does_not_take_its_description() {
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.tag::<u8>("base").setter("size", |_, _: u8| {}).setter_doc("size", "No effect.");
    tags.tag::<u8>("plain").inherit("base", |it| it);
    tags.tag::<u8>("own").inherit("base", |it| it).setter("size", |it, size| *it = size);
    let library = tags.build().unwrap();
    let doc = |tag| library.tag(tag).unwrap().setters().next().unwrap().doc();
    assert_eq!([doc("plain"), doc("own")], [Some("No effect."), None]);
}
