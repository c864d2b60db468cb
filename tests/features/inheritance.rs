//! The order of ancestors, and the views through which they are reached.

use crate::support::*;

fn heir<'b>(tags: &'b mut cookxml::LibraryBuilder, name: &'static str, bases: &[&str]) -> cookxml::TagBuilder<'b, Log> {
    let tag = tags.tag::<Log>(name).on_start(move |log, _| {
        log.insert(0, name.to_owned());
        Ok(())
    });
    bases.iter().fold(tag, |tag, base| tag.inherit(base, |log| log))
}

#[test]
fn ancestors_are_depth_first_with_a_shared_one_after_all_its_heirs() {
    let library = library(|tags| {
        heir(tags, "d", &["b", "c"]);
        heir(tags, "b", &["a", "x"]);
        heir(tags, "c", &["a", "y"]);
        for name in ["a", "x", "y"] {
            heir(tags, name, &[]);
        }
    });
    // Hooks run from the furthest ancestor on, and each puts its name first.
    assert_eq!(log(&library, "<d/>"), "d b x c a y");
    assert_eq!(library.tag("d").unwrap().ancestors().map(|tag| tag.name()).collect::<String>(), "bxcay");
}

#[test]
fn in_a_diamond_a_sibling_hides_the_shared_base() {
    let library = library(|tags| {
        tags.abstract_tag::<Log>("top").setter("v", note::<u8>("top"));
        tags.abstract_tag::<Log>("left").inherit("top", |log| log);
        tags.abstract_tag::<Log>("right").inherit("top", |log| log).setter("v", note::<u8>("right"));
        tags.tag::<Log>("bottom").inherit("left", |log| log).inherit("right", |log| log);
    });
    assert_eq!(log(&library, r#"<bottom v="1"/>"#), "right=1");
}

#[test]
fn a_shared_base_is_reached_through_the_first_declared_path() {
    let library = library(|tags| {
        tags.abstract_tag::<u8>("top").setter("v", |it, v| *it = v);
        tags.abstract_tag::<u8>("left").inherit("top", |it| it);
        tags.abstract_tag::<u8>("right").inherit("top", |it| it);
        tags.tag::<(u8, u8)>("bottom").inherit("left", |it| &mut it.0).inherit("right", |it| &mut it.1);
    });
    assert_eq!(library.load_str::<(u8, u8)>(r#"<bottom v="7"/>"#).unwrap(), (7, 0));
}

#[test]
fn fields_and_trait_objects_mix_at_any_depth() {
    trait Counter {
        fn count(&mut self) -> &mut u32;
    }
    #[derive(Default)]
    struct Inner(u32);
    impl Counter for Inner {
        fn count(&mut self) -> &mut u32 {
            &mut self.0
        }
    }
    let library = library(|tags| {
        tags.abstract_tag::<u32>("level0").setter("n", |it, n| *it = n).adder(|it, _: bool| *it += 1);
        for level in 1..=200 {
            tags.abstract_tag::<u32>(&format!("level{level}")).inherit(&format!("level{}", level - 1), |it| it);
        }
        tags.abstract_tag::<dyn Counter>("counter").inherit("level200", |it| it.count());
        tags.abstract_tag::<Inner>("inner").inherit::<dyn Counter>("counter", |it| it);
        tags.tag::<(Inner,)>("outer").inherit_type(|it| &mut it.0).shared();
        tags.tag::<bool>("one");
    });
    let outer: cookxml::Shared<(Inner,)> = library.load_str(r#"<outer n="5"><one/></outer>"#).unwrap();
    assert_eq!(outer.borrow().0.0, 6);
}

#[test]
fn heirs_inherit_text_handlers_scoped_tags_aliases_and_requirements() {
    let library = library(|tags| {
        tags.abstract_tag::<Log>("base")
            .setter("v", note::<u8>("base"))
            .alias("v", "w")
            .required("v")
            .text(note::<String>("text"))
            .adder(note::<bool>("item"));
        tags.tag::<bool>("item").scoped_to("base");
        tags.tag::<Log>("heir").inherit("base", |log| log).setter("v", note::<u8>("heir"));
        tags.tag::<Log>("rebel").inherit("base", |log| log).ignore("v");
    });
    assert_eq!(log(&library, r#"<heir w="1">hi<item/></heir>"#), "heir=1 item=false text=hi");
    assert_eq!(mistakes(library.load_str::<Log>("<heir/>")), "1:2: <heir> needs `v`");
    assert_eq!(log(&library, "<rebel/>"), "");
}

#[test]
fn a_library_that_arrives_by_two_routes_counts_once() {
    let base = library(|tags| _ = tags.tag::<Log>("a").adder(|_, _: u8| {}));
    let [left, right] = ["x", "y"].map(|name| {
        library(|tags| {
            tags.extend(&base).extend_tag::<Log>("a").setter(name, note::<u8>(name));
        })
    });
    let both = library(|tags| {
        tags.extend(&left).extend(&right);
    });
    assert_eq!(log(&both, r#"<a x="1" y="2"/>"#), "x=1 y=2");
    assert!(left.load_str::<Log>(r#"<a y="2"/>"#).is_err());
}

#[test]
fn an_explicit_override_replaces_a_tag_a_setter_or_a_creator() {
    let base = library(|tags| {
        tags.tag::<Log>("a").setter("v", note::<u8>("old")).setter("kept", note::<u8>("kept"));
        tags.tag::<Log>("b").setter("v", note::<u8>("old"));
    });
    let new = library(|tags| {
        tags.extend(&base);
        tags.extend_tag::<Log>("a")
            .overriding()
            .setter("v", note::<u8>("new"))
            .creator(|_: &mut cookxml::Context<'_>| Ok(vec!["made".into()]));
        tags.tag::<Log>("b").overriding();
    });
    assert_eq!(log(&new, r#"<a v="1" kept="2"/>"#), "made new=1 kept=2");
    assert_eq!(mistakes(new.load_str::<Log>(r#"<b v="1"/>"#)), "1:4: <b> has no attribute `v`");
    assert_eq!(log(&base, r#"<a v="1"/>"#), "old=1");
}
