//! The common library's reserved attributes and value tags.

use std::collections::{BTreeMap, BTreeSet};

use cookxml::{InheritableTagLibrary, Input, MemoryResolver, Shared};

use crate::support::*;

fn debug<V: std::fmt::Debug>(log: &mut Log, value: V) {
    log.push(format!("{value:?}"));
}

fn tables() -> InheritableTagLibrary {
    library(|tags| {
        tags.common().collection::<BTreeSet<u8>>().map::<BTreeMap<u8, Vec<String>>, _, _>();
        tags.tag::<Log>("table")
            .setter("rows", debug::<usize>)
            .required("rows")
            .setter("text", debug::<Option<String>>)
            .setter("ratio", debug::<f64>)
            .setter("widths", debug::<Vec<u8>>)
            .list_setter("each", debug::<u8>)
            .setter("keys", debug::<BTreeSet<u8>>)
            .setter("names", debug::<BTreeMap<u8, Vec<String>>>)
            .setter("env", debug::<BTreeMap<String, String>>)
            .named_adder("addFooter", debug::<char>);
    })
}

fn content(xml: &str) -> String {
    let loaded = tables().load_str::<Log>(&format!("<table rows='0'>\n{xml}</table>"));
    loaded.map_or_else(|error| error.to_string().replace("<input>:", ""), |log| log[1..].join(" "))
}

#[test]
fn the_library_is_opt_in_and_a_tags_own_id_setter_wins() {
    let register = |tags: &mut cookxml::LibraryBuilder| {
        tags.tag::<Log>("own").setter("id", note::<u8>("id")).cloneable();
        tags.tag::<Log>("wild").wildcard_setter(|log, name, _: String| log.push(name.into()));
    };
    assert_eq!(log(&library(register), "<wild id='x'/>"), "id");
    let with_common = library(|tags| register(tags.common()));
    assert_eq!(log(&with_common, "<wild id='x'/>"), "");
    let loaded = with_common.loader().load::<Log>("<own xmlns:c='http://cookxml.sf.net/' id='7' c:id='x'/>").unwrap();
    assert_eq!((loaded.value, loaded.scope.ids().collect::<Vec<_>>()), (vec!["id=7".to_owned()], vec!["x"]));
}

#[test]
fn a_scalar_with_setas_equals_the_attribute() {
    assert_eq!(log(&tables(), "<table><int setas='rows' value='2'/></table>"), log(&tables(), "<table rows='2'/>"));
    assert_eq!(content("<float setas='ratio' value='0.1'/><string setas='widths' text='1 2'/>"), "0.1 [1, 2]");
    assert_eq!(content("<text setas='text'> a\n</text>"), r#"Some(" a\n")"#);
    assert_eq!(content("<text> a\n</text>"), r#"Some("a")"#);
    assert_eq!(content("<null setas='text'/>"), "None");
    assert_eq!(content("<null setas='ratio'/>"), "2:2: cannot set `ratio` from <null>: expected `f64`, found no value");
    assert_eq!(
        content("<int setas='rows' value='2'/>"),
        "2:2: <table> is given `rows` twice (it is first given here: 1:8)"
    );
    assert_eq!(
        mistakes(tables().load_str::<Log>("<table><int setas='rows' value='-2'/></table>")),
        "1:9: cannot set `rows` from <int>: invalid value `-2`: expected a whole number, 0 or more"
    );
    assert_eq!(
        mistakes(tables().load_str::<Log>("<table><int setas='rwos' value='2'/></table>")),
        "1:20: <table> has no attribute `rwos`; did you mean `rows`?"
    );
}

#[test]
fn func_names_an_adder_and_add_turns_adding_off() {
    assert_eq!(content("<char func='addfooter' value='x'/><char add='false' value='y'/>"), "'x'");
    assert_eq!(
        content("<char func='addFoter' value='x'/>"),
        "2:13: <table> has no adder `addFoter`; did you mean `addFooter`?"
    );
    assert_eq!(
        content("<char add='maybe' value='x'/>"),
        "2:12: invalid value `maybe` for `add`: expected true or false"
    );
    assert_eq!(content("<char setas='text' add='no' value='x'/>"), "2:25: `add` cannot be used together with `setas`");
    assert_eq!(content("<noadd setas='text'/>"), "2:15: this <noadd> goes into no parent, so `setas` can do nothing");
}

#[test]
fn lists_and_sets_reach_typed_collections() {
    let items = "<int value='3'/><string text='1'/><byte value='3'/>";
    for list in ["list", "vector", "stack", "linkedlist", "array"] {
        assert_eq!(content(&format!("<{list} setas='widths'>{items}</{list}>")), "[3, 1, 3]");
    }
    assert_eq!(
        content(&format!("<hashset setas='widths'>{items}</hashset><treeset setas='keys'>{items}</treeset>")),
        "[3, 1] {1, 3}"
    );
    assert_eq!(content(&format!("<list setas='each'>{items}</list>")), "3 1 3");
    assert_eq!(
        content("<list setas='widths'><int value='300'/></list>"),
        "2:23: invalid value `300`: expected a whole number from 0 to 255"
    );
    assert_eq!(
        content("<array setas='widths' type='int' size='2'/>"),
        "2:2: in <array>: `size` is 2, but it has 0 items"
    );
    let nodes: Vec<Shared<Node>> = nodes().load_str("<list><node name='a'><node name='b'/></node></list>").unwrap();
    assert_eq!(nodes[0].borrow().show(), "a(b)");
}

#[test]
fn maps_take_entries_in_each_form_and_refuse_a_repeated_key() {
    let entries = "<mapentry key='1' value='a b'/><mapentry attr='2'><list><string text='c'/></list></mapentry>\
                   <mapentry><int setas='key' value='3'/><list setas='value'/></mapentry>";
    assert_eq!(content(&format!("<hashmap setas='names'>{entries}</hashmap>")), r#"{1: ["a", "b"], 2: ["c"], 3: []}"#);
    assert_eq!(content("<env><properties><mapentry key='k' value='v'/></properties></env>"), r#"{"k": "v"}"#);
    assert_eq!(
        content("<map setas='env'><mapentry key='k' value='1'/><mapentry key='k' value='2'/></map>"),
        "2:62: the key `k` is given twice (it is first given here: 2:33)"
    );
    assert_eq!(
        content("<map setas='names'><mapentry key='1' value=''/><mapentry key='01' value=''/></map>"),
        "2:2: cannot set `names` from <map>: two of its keys are the same `u8`"
    );
    assert_eq!(content("<map setas='env'><mapentry key='k'/></map>"), "2:19: <mapentry> needs `value`");
}

#[test]
fn text_reads_a_file_through_the_resolver() {
    let files = MemoryResolver::new().file("note.txt", "a\r\nb");
    assert_eq!(tables().load::<String>(Input::text("<text src='note.txt'/>").resolver(files)).unwrap(), "a\nb");
    assert!(tables().load_str::<String>("<text src='Cargo.toml'/>").is_err());
}

#[test]
fn base_stands_for_the_parent_and_noadd_for_nothing() {
    assert_eq!(
        shown("<node name='a'><base name='b'><node name='c'/></base><noadd><node name='d'/></noadd></node>").unwrap(),
        "b(c)"
    );
    assert_eq!(
        nodes().loader().load::<()>("<base><int id='n' value='1'/></base>").unwrap().scope.id::<i32>("n").unwrap(),
        1
    );
}

#[test]
fn object_makes_only_what_is_registered() {
    assert_eq!(
        shown("<node name='a'><object ctor='node' name='b' id='b'/><object ctor='id:b'/></node>").unwrap(),
        "a(b b)"
    );
    assert_eq!(mistakes(shown("<object ctor='java.lang.Runtime'/>")), "1:15: no tag `java.lang.Runtime` is registered");
}

#[test]
fn tag_changes_the_setters_of_all_attributes_and_not_the_creator() {
    let library = library(|tags| {
        tags.common();
        tags.tag_with("a", |_| Ok(vec!["made by a".to_owned()]));
        tags.tag::<Log>("b").setter("first", note::<u8>("first"));
    });
    assert_eq!(log(&library, "<a first='1' tag='b'/>"), "made by a first=1");
    assert_eq!(
        mistakes(library.load_str::<Log>("<a tag='int'/>")),
        "1:9: <int> works on `i32`, but this object is a `Vec<String>`"
    );
}

#[test]
fn translations_reach_setters_before_conversion() {
    let load = |xml: &str| tables().loader().translate(|key| (key == "n").then(|| "5".into())).load::<Log>(xml);
    assert_eq!(
        load("<table rows='@n' text='@@n'><ratio>@n</ratio></table>").unwrap().value,
        ["5", r#"Some("@n")"#, "5.0"]
    );
    assert_eq!(
        mistakes(load("<table rows='@m'/>")),
        "1:14: invalid value `@m` for `rows`: there is no such translation; write `@@` for a plain `@`"
    );
    assert_eq!(log(&tables(), "<table rows='1' text='@n'/>"), r#"1 Some("@n")"#);
}

#[test]
fn a_setter_wins_over_a_reserved_attribute_in_any_spelling_unless_it_has_its_value() {
    #[derive(Default, cookxml::Cook)]
    #[cook(common, rename_all = "PascalCase")]
    struct User {
        id: u8,
        id_ref: u8,
        add: u8,
    }
    let load = |xml: &str| {
        let loaded = cookxml::library_for::<User>().unwrap().loader().load::<User>(xml).unwrap();
        ([loaded.value.id, loaded.value.id_ref, loaded.value.add], loaded.scope.ids().collect::<String>())
    };
    assert_eq!(load("<user id='7' idref='8' add='9'/>"), ([7, 8, 9], "".into()));
    assert_eq!(load("<user id='a' Id='7'/>"), ([7, 0, 0], "a".into()));
    assert_eq!(load("<user id='a'><Id>7</Id></user>"), ([7, 0, 0], "a".into()));
}
