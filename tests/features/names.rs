//! What an element's name means, and namespaces.

use cookxml::LibraryBuilder;

use crate::support::*;

#[test]
fn a_child_is_a_scoped_tag_then_a_taken_tag_then_a_setter_then_any_tag_then_the_fallback() {
    let meanings: [fn(&mut LibraryBuilder); 5] = [
        |tags| _ = tags.tag_with("x", |_| Ok("scoped")).scoped_to("a"),
        |tags| _ = tags.tag_with("taken", |_| Ok("taken")).element_name("x"),
        |tags| _ = tags.extend_tag::<Log>("a").setter("x", |log, _: String| log.push("setter".into())),
        |tags| _ = tags.tag::<()>("x").no_add().on_end(|_, cx| cx.add_to_ancestor("other")),
        |tags| _ = tags.fallback_tag(|_| Ok("fallback")),
    ];
    for (first, expected) in ["scoped", "taken", "setter", "other", "fallback"].into_iter().enumerate() {
        let library = library(|tags| {
            tags.tag::<Log>("a").adder(|log, child: &'static str| log.push(child.into()));
            meanings[first..].iter().for_each(|register| register(tags));
        });
        assert_eq!(log(&library, "<a><x/></a>"), expected);
    }
}

#[test]
fn tag_names_are_exact() {
    let library = library(|tags| _ = tags.tag::<Log>("menu"));
    assert_eq!(mistakes(library.load_str::<Log>("<Menu/>")), "1:2: unknown tag <Menu>; did you mean `menu`?");
}

fn two_namespaces() -> cookxml::InheritableTagLibrary {
    library(|tags| {
        tags.namespace("urn:a");
        tags.tag::<Log>("list")
            .adder(note::<char>("item"))
            .setter("name", note::<String>("name"))
            .setter("{urn:q}size", note::<u8>("size"));
        tags.tag_with("item", |_| Ok('a'));
        tags.tag_with("{urn:b}item", |_| Ok('b'));
        tags.tag::<Log>("{}plain").setter("xml:lang", note::<String>("lang"));
    })
}

#[test]
fn tags_match_by_uri_and_a_document_without_namespaces_sees_them_all() {
    let library = two_namespaces();
    assert_eq!(
        log(&library, r#"<z:list xmlns:z="urn:a" xmlns="urn:b"><item/><z:item/><z:name>n</z:name></z:list>"#),
        "item=b item=a name=n"
    );
    assert_eq!(log(&library, r#"<list xmlns=""><item/></list>"#), "item=b");
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<plain xmlns="urn:a"/>"#)),
        "1:2: unknown tag <plain> in the namespace `urn:a`; the library's <plain> is in no namespace"
    );
}

#[test]
fn a_prefixed_name_never_sets_a_plain_one() {
    let library = two_namespaces();
    assert_eq!(log(&library, r#"<list xmlns:q="urn:q" q:size="1"/>"#), "size=1");
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<list xmlns:q="urn:q" q:name="x"/>"#)),
        "1:23: <list> has no attribute `q:name`; `name` takes no prefix"
    );
    assert!(library.load_str::<Log>(r#"<list xmlns:q="urn:q"><q:name>x</q:name></list>"#).is_err());
    assert!(library.load_str::<Log>(r#"<list size="1"/>"#).is_err());
}

#[test]
fn xml_and_xsi_attributes_are_passed_over_unless_a_setter_takes_them() {
    let attributes = r#"xml:lang="en" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="x""#;
    assert_eq!(log(&two_namespaces(), &format!("<list {attributes}/>")), "");
    assert_eq!(log(&two_namespaces(), &format!("<plain {attributes}/>")), "lang=en");
}
