//! Extending or merging libraries breaks none of their documents.

use cookxml::{Cook, LibraryBuilder};

use crate::support::*;

#[derive(Default, Cook)]
struct Point {
    x: u8,
}

#[derive(Default, Cook)]
struct Line {
    from: Point,
    to: Option<Point>,
}

fn polar(tags: &mut LibraryBuilder) {
    tags.tag::<u8>("polar").setter("r", |it, r| *it = r).finish(|r| Point { x: r * 2 });
}

#[test]
fn a_second_tag_for_a_type_leaves_a_setters_element_as_it_was() {
    let by_hand = library(|tags| {
        tags.tag::<Point>("point").setter("x", |it, x| it.x = x);
        tags.tag::<Line>("line").setter("from", |it, from| it.from = from).setter("to", |it, to| it.to = to);
    });
    let extended_first = library(|tags| polar(tags.extend(&by_hand)));
    let libraries = [
        library(|tags| polar(tags.register::<Line>())),
        library(|tags| _ = tags.extend(&library(polar)).extend(&by_hand)),
        library(|tags| _ = tags.extend(&extended_first).upcast(|x: i8| Point { x: x as u8 }).tag::<i8>("signed")),
        extended_first,
    ];
    for library in libraries {
        let line: Line = library.load_str("<line><from x='1'/><to><polar r='2'/></to></line>").unwrap();
        assert_eq!((line.from.x, line.to.unwrap().x), (1, 4));
    }
}

#[test]
fn no_variant_of_a_choice_is_guessed() {
    #[derive(Cook)]
    enum Shape {
        Empty,
        Line(Line),
    }
    #[derive(Default, Cook)]
    struct Page {
        shape: Option<Shape>,
    }
    assert_eq!(
        mistakes(cookxml::from_str::<Page>("<page><shape/></page>")),
        "1:8: <shape> needs <empty> or <line> inside it"
    );
    let page: Page = cookxml::from_str("<page><shape><line><from x='3'/></line></shape></page>").unwrap();
    assert!(matches!(page.shape, Some(Shape::Line(line)) if line.from.x == 3));
}

#[test]
fn a_derived_type_is_in_the_namespace_of_each_library_that_uses_it() {
    #[derive(Default, Cook)]
    struct Path {
        #[cook(children)]
        points: Vec<Point>,
    }
    let holding_paths = |uri: &str, root: &str| {
        library(|tags| _ = tags.namespace(uri).register::<Path>().tag::<Vec<Path>>(root).adder(Vec::push))
    };
    let merged = library(|tags| {
        tags.extend(&holding_paths("", "c")).extend(&holding_paths("urn:a", "a")).extend(&holding_paths("urn:b", "b"));
        tags.extend_tag::<Point>("{urn:b}point").alias("x", "left");
    });
    let load = |root: &str, uri: &str| {
        let xml =
            format!("<{root} xmlns='urn:{root}'><path xmlns='{uri}'><point><left>4</left></point></path></{root}>");
        merged.load_str::<Vec<Path>>(&xml).map(|paths| paths[0].points[0].x)
    };
    assert_eq!((load("a", "urn:a").unwrap(), load("b", "urn:b").unwrap()), (4, 4));
    assert!(load("a", "urn:other").is_err());
    assert!(merged.xml_schema_for("urn:b").contains(r#"name="point""#));
}

#[test]
fn an_alias_goes_before_an_ignored_default_and_a_list_can_be_overridden() {
    let library = library(|tags| {
        tags.any_tag::<()>().ignore("comment");
        tags.tag::<Log>("a").list_setter("note", note::<String>("list")).replacing("note", Vec::clear);
        tags.extend_tag::<Log>("a").overriding().setter("note", note::<String>("one")).alias("note", "comment");
    });
    assert_eq!(log(&library, "<a comment='x y'/>"), "one=x y");
}
