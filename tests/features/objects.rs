//! The order of calls for each kind of object.

use std::cell::Cell;
use std::rc::Rc;

use cookxml::{BoxError, Context, InheritableTagLibrary, Shared, TagBuilder};

use crate::support::*;

#[derive(Default)]
struct Part {
    children: usize,
}

/// A toolkit's own handle.
#[derive(Clone, Default)]
struct Handle(Rc<Cell<usize>>);

fn call(cx: &mut Context<'_>, what: impl std::fmt::Display) -> Result<(), BoxError> {
    cx.scope_mut().value_mut::<Log>().unwrap().push(what.to_string());
    Ok(())
}

fn traced<T: 'static>(tag: TagBuilder<'_, T>, count: fn(&mut T)) -> TagBuilder<'_, T> {
    tag.on_start(|_, cx| call(cx, "start"))
        .setter_with("a", |_, _: String, cx| call(cx, "a"))
        .setter_with("b", |_, _: String, cx| call(cx, "b"))
        .adder_with(move |it, _: u8, cx| {
            count(it);
            call(cx, "child")
        })
        .text_with(|_, _: String, cx| call(cx, "text"))
        .on_end(|_, cx| call(cx, "end"))
}

fn kinds() -> InheritableTagLibrary {
    library(|tags| {
        let create = |cx: &mut Context<'_>| call(cx, "create").map(|()| Part::default());
        let count: fn(&mut Part) = |part| part.children += 1;
        tags.tag::<u8>("leaf");
        traced(tags.tag_with("owned", create), count);
        traced(tags.tag_with("shared", create), count).shared();
        traced(tags.tag_with("delayed", create), count).shared().delayed();
        traced(tags.tag_with("helper", create), count)
            .finish_with(|part, cx| call(cx, "finish").map(|()| part.children));
        traced(tags.tag_with("noadd", create), count).no_add();
        traced(tags.tag::<Handle>("handle"), |it| it.0.set(it.0.get() + 1)).handle();
        traced(tags.tag::<Handle>("latehandle"), |it| it.0.set(it.0.get() + 1)).handle().delayed();
        tags.tag::<()>("root")
            .adder_with(|_, it: Part, cx| call(cx, format!("add({})", it.children)))
            .adder_with(|_, it: Shared<Part>, cx| call(cx, format!("add({})", it.borrow().children)))
            .adder_with(|_, it: Handle, cx| call(cx, format!("add({})", it.0.get())))
            .adder_with(|_, it: usize, cx| call(cx, format!("add({it})")));
    })
}

fn calls(tag: &str) -> String {
    let xml = format!(r#"<root><{tag} b="" a="">x<leaf/><leaf/></{tag}></root>"#);
    kinds().loader().value(Log::new()).load::<()>(&xml).unwrap().scope.take_value::<Log>().unwrap().join(" ")
}

#[test]
fn an_owned_value_reaches_its_parent_complete() {
    assert_eq!(calls("owned"), "create start b a child child text end add(2)");
}

#[test]
fn a_handle_reaches_its_parent_after_its_attributes_and_empty() {
    assert_eq!(calls("shared"), "create start b a add(0) child child text end");
    assert_eq!(calls("handle"), "start b a add(0) child child text end");
}

#[test]
fn a_delayed_handle_reaches_its_parent_complete() {
    assert_eq!(calls("delayed"), "create start b a child child text end add(2)");
    assert_eq!(calls("latehandle"), "start b a child child text end add(2)");
}

#[test]
fn a_helper_reaches_its_parent_as_its_product() {
    assert_eq!(calls("helper"), "create start b a child child text end finish add(2)");
}

#[test]
fn a_no_add_object_never_reaches_its_parent() {
    assert_eq!(calls("noadd"), "create start b a child child text end");
}

#[test]
fn no_add_adders_reach_an_ancestor_through_other_no_add_objects_only() {
    let library = library(|tags| {
        tags.tag::<Log>("grid")
            .adder(|grid, (row, cell): (u8, char)| grid.push(format!("{row}{cell}")))
            .adder(|_, _: bool| {});
        tags.tag::<()>("group").no_add();
        tags.tag::<bool>("button");
        tags.tag::<u8>("row")
            .no_add()
            .setter("n", |row, n| *row = n)
            .adder_with(|row, cell: char, cx| cx.add_to_ancestor((*row, cell)));
        tags.tag::<char>("cell").text(|cell, text| *cell = text);
    });
    let row = r#"<row n="1"><cell>a</cell></row>"#;
    assert_eq!(log(&library, &format!("<grid>{row}<group>{row}</group></grid>")), "1a 1a");
    assert_eq!(
        mistakes(library.load_str::<Log>(&format!("<grid><button>{row}</button></grid>"))),
        "1:27: <button> does not take <cell> in this place"
    );
}

#[test]
fn a_creator_consumes_the_attributes_that_it_takes() {
    let library = library(|tags| {
        tags.tag_with("box", |cx| Ok(vec![format!("ctor={}", cx.require_attribute::<u8>("ctor")?)]))
            .wildcard_setter(|log, name, _: String| log.push(name.into()));
    });
    assert_eq!(log(&library, r#"<box a="" ctor="7" b=""/>"#), "ctor=7 a b");
    assert_eq!(mistakes(library.load_str::<Log>("<box/>")), "1:2: <box> needs `ctor`");
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<box ctr="1"/>"#)),
        "1:6: <box> has no attribute `ctr`; did you mean `ctor`?"
    );
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<box ctor="x"/>"#)),
        "1:12: invalid value `x` for `ctor`: expected a whole number from 0 to 255"
    );
}

#[test]
fn a_creator_that_takes_its_content_leaves_the_attributes_to_setters() {
    let library = library(|tags| {
        tags.tag_with("raw", |cx| Ok(cx.take_content()?.children().map(|it| it.name().to_owned()).collect::<Log>()))
            .setter("a", note::<u8>("a"));
        tags.tag_with("all", |cx| Ok(vec![cx.take_element()?.attribute("a").unwrap().to_owned()]));
    });
    assert_eq!(log(&library, r#"<raw a="1">text<x/><y/></raw>"#), "x y a=1");
    assert_eq!(log(&library, r#"<all a="1" b="2"><x/></all>"#), "1");
}

#[test]
fn a_mistake_in_a_subtree_that_a_creator_builds_is_reported_once() {
    let library = library(|tags| {
        tags.tag::<u8>("n");
        tags.tag_with("first", |cx| {
            let first = cx.take_content()?.children().next().unwrap();
            cx.build::<u8>(first)
        });
    });
    assert_eq!(mistakes(library.load_str::<u8>("<first><nn/></first>")), "1:9: unknown tag <nn>; did you mean `n`?");
}

#[test]
fn a_helper_that_lacks_something_required_is_not_finished() {
    let library = library(|tags| {
        tags.tag::<Option<u8>>("n").setter("v", |n, v| *n = Some(v)).required("v").finish(Option::unwrap);
        tags.tag::<Log>("list").adder(note::<u8>("n"));
    });
    let loaded =
        library.loader().lenient(true).load::<Log>(r#"<list><n/><n v="x"/><n vv="1"/><n v="2"/></list>"#).unwrap();
    assert_eq!((loaded.value.join(" "), loaded.diagnostics.len()), ("n=2".into(), 3));
}

#[test]
fn callbacks_reach_the_open_ancestors_but_not_the_object_in_hand() {
    let library = library(|tags| {
        tags.tag::<Log>("g")
            .setter("name", |log, name| log.push(name))
            .on_end(|log, cx| {
                log.push(format!("in:{}", cx.ancestor::<Log>().map_or("none".into(), |outer| outer[0].clone())));
                log.push(format!("direct:{}", cx.parent::<Log>().is_some()));
                Ok(())
            })
            .adder(|log, child: Log| log.extend(child));
        tags.tag::<()>("skip").no_add().adder_with(|_, child: Log, cx| cx.add_to_ancestor(child));
    });
    assert_eq!(
        log(&library, r#"<g name="a"><skip><g name="b"/></skip><g name="c"/></g>"#),
        "a b in:a direct:false c in:a direct:true in:none direct:false"
    );
}

#[test]
fn deferred_work_runs_in_order_after_the_root_and_fails_at_its_own_place() {
    let library = library(|tags| {
        tags.tag::<()>("a").no_add().on_end(|_, cx| call(cx, "end")).setter_with("later", |_, word: String, cx| {
            cx.defer(move |scope| {
                scope.value_mut::<Log>().unwrap().push(word.clone());
                if word == "bad" { Err("too late".into()) } else { Ok(()) }
            });
            Ok(())
        });
    });
    let loaded =
        library.loader().lenient(true).value(Log::new()).load::<()>(r#"<a later="1"><a later="bad"/></a>"#).unwrap();
    assert_eq!(loaded.scope.value::<Log>().unwrap().join(" "), "end end 1 bad");
    assert_eq!(loaded.diagnostics.to_string(), "<input>:1:24: too late");
}

#[test]
fn a_fluent_builder_that_is_lost_gives_one_mistake() {
    let library = library(|tags| {
        tags.tag_with("n", |cx| cx.require_attribute::<u8>("v"));
        tags.tag::<cookxml::Fluent<u8>>("sum")
            .try_step("less", |sum, n| sum.checked_sub(n).ok_or("below zero"))
            .step("more", u8::saturating_add)
            .step_adder(u8::saturating_mul)
            .finish_builder(|sum| sum.to_string());
    });
    assert_eq!(library.load_str::<String>("<sum more='3' less='1'><n v='4'/></sum>").unwrap(), "8");
    assert_eq!(
        mistakes(library.load_str::<String>("<sum less='1' more='3'/>")),
        "1:12: invalid value `1` for `less`: below zero"
    );
    assert_eq!(mistakes(library.load_str::<u8>("<n><v>1</v></n>")), "1:2: <n> needs `v` as an attribute");
}

#[test]
fn a_setter_of_borrowed_text_and_a_replacing_without_its_list_are_wrong_libraries() {
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.tag::<cookxml::Fluent<String>>("a").step("b", |all, more: &'static str| all + more).replacing("b", |_| {});
    let message = tags.build().unwrap_err().to_string();
    assert!(message.contains("takes `&str`; let it take a `String`"), "{message}");
    assert!(message.contains("has no list setter `b` of its own to replace"), "{message}");
}
