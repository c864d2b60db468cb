//! Where a loose reading could go two ways, it drops nothing or says so.

use std::collections::BTreeMap;
use std::fmt::Debug;

use cookxml::{Cook, library_for};

/// The value as `Debug` shows it, then any warnings; or the errors. What is unknown is ignored.
fn read<T: Cook + Debug>(inside: &str) -> String {
    let xml = format!("<r>{inside}</r>");
    let shown = match library_for::<T>().unwrap().loader().ignore_unknown(true).load::<T>(xml.as_str()) {
        Ok(loaded) => format!("{:?} {}", loaded.value, loaded.diagnostics),
        Err(error) => format!("error {error}"),
    };
    shown.replace("<input>:", "").trim().to_owned()
}

#[track_caller]
fn assert_says(said: String, start: &str, words: &[&str]) {
    assert!(said.starts_with(start) && words.iter().all(|word| said.contains(word)), "{said}");
}

/// A root with one field.
macro_rules! root {
    ($name:literal, $ty:ty $(, $($option:tt)+)?) => {
        #[derive(Debug, Cook)]
        #[allow(dead_code)]
        struct R(#[cook(rename = $name $(, $($option)+)?)] $ty);
    };
}

#[derive(Debug, Cook)]
#[allow(dead_code)]
struct Song(#[cook(rename = "title")] Option<String>);

#[test]
fn an_element_that_is_both_an_item_and_a_wrapper_is_an_error() {
    {
        root!("songs", Vec<Song>);
        for inside in
            ["<songs title='all'><song title='a'/></songs>", "<songs><title>all</title><Song title='a'/></songs>"]
        {
            assert_says(read::<R>(inside), "error 1:", &["wrapped = \"", "literal"]);
        }
        assert_eq!(read::<R>("<songs n='1'><song title='a'/><title>all</title></songs>"), r#"R([Song(Some("a"))])"#);
    }
    {
        root!("list", Vec<Song>);
        assert_says(
            read::<R>("<list><song title='a'/><title>all</title></list>"),
            "error 1:28:",
            &["wrapped = \"song\"", "literal"],
        );
        assert_eq!(read::<R>("<list><song title='a'/><note/></list>"), r#"R([Song(Some("a"))])"#);
    }
    root!("song", Vec<Song>);
    assert_eq!(read::<R>("<song title='a'><song title='nested'/></song>"), r#"R([Song(Some("a"))])"#);
}

#[test]
fn a_wrappers_items_are_found_in_any_case_and_never_pass_as_one_empty_item() {
    root!("steps", Vec<Song>);
    assert_eq!(
        read::<R>("<Steps><SONG title='a'/><Song title='b'/></Steps>"),
        r#"R([Song(Some("a")), Song(Some("b"))])"#
    );
    for inside in ["<Steps><S title='a'/></Steps>", "<steps><s><title>a</title></s></steps>"] {
        assert_says(read::<R>(inside), "error 1:", &["wrapped = \"", "literal"]);
    }
}

#[derive(Debug, Cook)]
#[allow(dead_code)]
enum When {
    At(String),
    Stamp(String),
}

#[test]
fn a_field_that_is_named_like_a_variant_can_hold_any() {
    root!("at", When);
    assert_eq!(read::<R>("<At><Stamp>noon</Stamp></At>"), r#"R(Stamp("noon"))"#);
    assert_eq!(read::<R>("<At><At>noon</At></At>"), r#"R(At("noon"))"#);
    assert_eq!(read::<R>("<At>noon</At>"), r#"R(At("noon"))"#);
    assert_says(read::<R>("<At><Hour>noon</Hour></At>"), r#"R(At("")) 1:9: warning"#, &["without the <Hour>"]);
}

#[test]
fn an_element_that_has_its_structs_own_fields_is_that_struct() {
    root!("best", Song);
    for inside in ["<song><title>b</title></song><title>a</title>", "<title>a</title><song title='b'/>"] {
        assert_eq!(read::<R>(&format!("<best>{inside}</best>")), r#"R(Song(Some("a")))"#);
    }
    assert_eq!(read::<R>("<best><song title='b'/><note/></best>"), r#"R(Song(Some("b")))"#);
}

#[test]
fn an_element_that_picks_no_variant_is_reported_whatever_its_name() {
    {
        root!("status", Vec<When>);
        assert_says(read::<R>("<status kind='at'/>"), "error 1:5: <status> needs <at> or <stamp>", &["tag = \"kind\""]);
        assert_says(read::<R>("<status><hour/></status>"), "R([]) 1:5: warning: <status> gives no item", &["other"]);
        assert_eq!(read::<R>("<status/>"), "R([])");
    }
    root!("time", Vec<When>);
    assert_says(read::<R>("<time kind='at'/>"), "error 1:5: <time> needs", &[]);
}

#[test]
fn what_is_ignored_around_a_value_is_warned_of_once() {
    {
        root!("state", Vec<String>);
        let said = read::<R>("<state>a<code>3</code></state><state>b<code>4</code></state>");
        assert_says(said.clone(), r#"R(["a", "b"]) 1:13: warning: <state> is read as text"#, &["`path`", "literal"]);
        assert_eq!(said.lines().count(), 1);
        assert_eq!(read::<R>("<state lang='en'>a</state>"), r#"R(["a"])"#);
    }
    {
        root!("state", Option<u32>);
        assert_says(read::<R>("<state><code>3</code></state>"), "R(None) 1:12: warning", &["<code>"]);
        assert_says(read::<R>("<state code='3'/>"), "R(None) 1:11: warning", &["path = \"state/@code\""]);
    }
    root!("bold", bool, flag);
    assert_says(read::<R>("<bold val='0'/>"), "R(true) 1:10: warning", &["`val`"]);
}

#[test]
fn an_elements_text_that_gives_other_than_one_item_is_warned_of() {
    root!("price", Vec<f64>);
    assert_says(read::<R>("<price>1,50</price>"), "R([1.0, 50.0]) 1:11: warning", &["separator", "literal"]);
    assert_says(read::<R>("<price>1 500</price>"), "R([1.0, 500.0]) 1:11: warning", &["separator", "literal"]);
    assert_says(read::<R>("<price/><price>2</price>"), "R([2.0]) 1:5: warning", &["separator", "literal"]);
    assert_says(read::<R>("<price>2</price><price> </price>"), "R([2.0]) 1:21: warning", &["gives no item"]);
    assert_eq!(read::<R>("<price/>"), "R([])");
}

#[test]
fn lists_in_lists_and_maps_keep_their_shape() {
    {
        root!("row", Vec<Vec<u32>>, wrapped = "c");
        assert_eq!(read::<R>("<row><c>1</c><c>2</c></row><row/><row><c>3</c></row>"), "R([[1, 2], [], [3]])");
        assert_eq!(read::<R>("<row><c>1 2</c><c>3</c></row>"), "R([[1, 2], [3]])");
        assert_says(read::<R>("<row><c>1</c><c>2</c></row>"), "R([[1], [2]]) 1:5: warning", &["literal"]);
    }
    {
        root!("row", Vec<Vec<Song>>, wrapped = "c");
        assert_eq!(read::<R>("<row><c title='a'/><c/></row>"), r#"R([[Song(Some("a")), Song(None)]])"#);
    }
    {
        root!("m", BTreeMap<String, Vec<String>>, wrapped = "*");
        assert_eq!(
            read::<R>("<m><us>New York</us><it>Rome, Pisa</it></m>"),
            r#"R({"it": ["Rome", "Pisa"], "us": ["New York"]})"#
        );
        assert_eq!(read::<R>("<m/>"), "R({})");
    }
    {
        root!("m", BTreeMap<String, Vec<u8>>, wrapped = "*");
        assert_eq!(read::<R>("<m><a>1 2</a></m>"), r#"R({"a": [1, 2]})"#);
    }
    root!("m", BTreeMap<String, Vec<String>>);
    assert_eq!(read::<R>("<m key='us'>New York</m>"), r#"R({"us": ["New York"]})"#);
}

#[test]
#[allow(dead_code)]
fn an_enum_is_no_base() {
    #[derive(Default, Cook)]
    enum Shape {
        #[default]
        Dot,
        Circle {
            r: u8,
        },
    }
    #[derive(Cook)]
    struct Item {
        #[cook(inherit)]
        shape: Shape,
    }

    assert!(library_for::<Item>().unwrap_err().to_string().starts_with("tag `item` inherits from the enum `Shape`"));
}

#[test]
fn a_field_named_xmlns_gets_what_its_element_declares() {
    #[derive(Debug, Cook)]
    #[cook(namespace = "urn:a")]
    #[allow(dead_code)]
    struct A {
        xmlns: Option<String>,
        a: Option<Box<A>>,
    }

    let read = |xml| format!("{:?}", cookxml::from_str::<A>(xml).unwrap());
    assert_eq!(read("<a xmlns='urn:a'><a/></a>"), r#"A { xmlns: Some("urn:a"), a: Some(A { xmlns: None, a: None }) }"#);
    assert_eq!(read("<a><a xmlns='urn:a'/></a>"), r#"A { xmlns: None, a: Some(A { xmlns: Some("urn:a"), a: None }) }"#);
}

#[test]
fn a_default_may_ignore_what_is_unknown() {
    let library = crate::support::library(|tags| {
        tags.any_tag::<u8>().ignore_unknown();
        tags.tag::<u8>("lax");
        tags.tag::<u8>("own").deny_unknown();
        tags.tag::<u16>("other");
    });
    assert!(library.load_str::<u8>("<lax a='1'><b/></lax>").is_ok());
    assert!(library.load_str::<u8>("<own a='1'/>").is_err() && library.load_str::<u16>("<other a='1'/>").is_err());
    let for_all = crate::support::library(|tags| {
        tags.any_tag::<()>().ignore_unknown();
        tags.tag::<u16>("other");
    });
    assert!(for_all.load_str::<u16>("<other a='1'/>").is_ok());
}

#[test]
fn an_attribute_with_the_elements_own_prefix_is_warned_of() {
    #[derive(Debug, Cook)]
    #[cook(namespace = "urn:w")]
    struct R(
        #[cook(rename = "val")]
        #[allow(dead_code)]
        Option<u8>,
    );

    let loader = || library_for::<R>().unwrap().loader().ignore_unknown(true);
    let said = |xml: &str| loader().load::<R>(xml).unwrap().diagnostics.to_string();
    assert!(said("<w:r xmlns:w='urn:w' w:val='3'/>").ends_with("`#[cook(attribute_namespace = \"urn:w\")]`"));
    assert_eq!(said("<r xmlns='urn:w' xmlns:o='urn:o' o:val='3'/>"), "");
}

#[test]
fn a_common_tag_beside_a_held_value_is_no_part_of_it() {
    #[derive(Debug, Cook)]
    #[cook(common)]
    #[allow(dead_code)]
    struct R(#[cook(rename = "list")] Vec<Song>);

    assert_eq!(read::<R>("<list><song title='a'/><noadd/></list>"), r#"R([Song(Some("a"))])"#);
}
