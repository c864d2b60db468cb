//! What a load has ignored, and the fields that it never filled.

#![allow(dead_code)]

use std::collections::BTreeMap;

use cookxml::{Cook, Coverage, Input, library_for};

fn coverage<T: Cook>(xml: &str) -> Coverage {
    let load =
        |input: Input<'_>| library_for::<T>().unwrap().loader().ignore_unknown(true).load_with_coverage::<T>(input).1;
    let whole = load(Input::text(xml));
    assert_eq!(load(Input::text(xml).piece_bytes(1)).to_string(), whole.to_string());
    whole
}

fn ignored(coverage: &Coverage) -> Vec<String> {
    coverage.ignored().map(|it| format!("{} {}", it.path(), it.count())).collect()
}

fn unfilled(coverage: &Coverage) -> Vec<String> {
    coverage.unfilled().map(|it| format!("{} {}", it.name(), it.option().unwrap_or("-"))).collect()
}

#[derive(Default, Cook)]
struct Song {
    title: Option<String>,
}

#[derive(Cook)]
enum Shape {
    Circle { radius: Option<u8> },
    Label(String),
    Song(Song),
}

macro_rules! in_both_readings {
    ($module:ident $(, $option:ident)?) => {
        mod $module {
            use super::*;

            #[test]
            fn all_that_is_ignored_is_listed_by_its_path() {
                #[derive(Cook)]
                #[cook(ignore = "known" $(, $option)?)]
                struct R {
                    name: String,
                    #[cook(wrapped = "i")]
                    list: Vec<u8>,
                    shape: Shape,
                    #[cook(path = "a/b")]
                    b: u8,
                }

                let xml = "<!DOCTYPE r [<!ATTLIST r d CDATA '1'>]><r xmlns:m='urn:m' m:x='1' xml:lang='en' known='1'>t<name lang='en'>a</name>
                    <m:name><b/></m:name><m:name/><list n='1'>t<i u='1'>1</i><j/></list><shape><note/><circle radius='1' r='2'/></shape>
                    <a k='1'><b>1</b><c/></a></r>";
                let coverage = coverage::<R>(xml);
                let paths = "r/@m:x 1,r/@xml:lang 1,r/a/@k 1,r/a/c 1,r/list/@n 1,r/list/i/@u 1,r/list/j 1,r/list/text() 1,r/m:name 2,r/name/@lang 1,\
                    r/shape/circle/@r 1,r/shape/note 1,r/text() 1";
                assert_eq!(ignored(&coverage).join(","), paths);
                assert_eq!(coverage.ignored().find(|it| it.count() == 2).unwrap().location().line(), 2);
                coverage.assert_filled();
            }

            #[test]
            fn a_field_that_stays_empty_is_paired_with_its_cure() {
                #[derive(Default, Cook)]
                #[cook($($option)?)]
                struct R {
                    titel: Option<String>,
                    entries: Vec<u8>,
                    step: Vec<u8>,
                    mass: Option<u8>,
                    depth: Option<u8>,
                    shapes: Vec<Shape>,
                    width: Option<u8>,
                    val: Option<u8>,
                    base: Base,
                    #[cook(wrapped = "itme")]
                    items: Vec<u8>,
                    #[cook(path = "a/valeu")]
                    value: Option<u8>,
                    #[cook(attribute)]
                    only: Option<u8>,
                    absent: Option<Song>,
                    note: Option<Note>,
                }
                #[derive(Default, Cook)]
                struct Base {
                    id: u8,
                }
                #[derive(Cook)]
                struct Note {
                    body: Option<String>,
                }

                let xml = "<r xmlns:m='urn:m' title='a' id='1' m:val='1'><entry>1</entry><all><step>1</step></all><mass kg='1'/>
                    <far><down depth='1'/></far><circle/><m:width>1</m:width><items><item>1</item></items><a><value>1</value></a>
                    <only>1</only><note>text</note></r>";
                let expected = "Note.body text,R.absent -,R.base inherit,R.depth path,R.entries rename,R.items wrapped,R.mass path,\
                    R.only attribute,R.shapes children,R.step wrapped,R.titel rename,R.val namespace,R.value path,R.width namespace";
                assert_eq!(unfilled(&coverage::<R>(xml)).join(","), expected);
            }

            #[test]
            fn each_kind_of_field_counts_once_under_its_own_type() {
                #[derive(Cook)]
                #[cook($($option)?)]
                struct R {
                    #[cook(inherit)]
                    song: Song,
                    #[cook(children)]
                    shapes: Vec<Shape>,
                    env: BTreeMap<String, u8>,
                    #[cook(attributes)]
                    rest: BTreeMap<String, u8>,
                    #[cook(flag)]
                    is_on: bool,
                    #[cook(rename = "N")]
                    number: Option<u8>,
                    #[cook(skip)]
                    skipped: u8,
                }

                assert_eq!(unfilled(&coverage::<R>("<r><N/></r>")).join(","), "R.env -,R.is_on -,R.number -,R.rest -,R.shapes -,Song.title -");
                let xml = "<r z='1' N='2'><env key='a' value='1'/><is-on/><song title='a'/><label/><circle/></r>";
                assert_eq!(unfilled(&coverage::<R>(xml)), ["Shape::Circle.radius -"]);
            }
        }
    };
}

in_both_readings!(loose);
in_both_readings!(literal, literal);

#[test]
fn a_wrapper_that_was_read_as_an_item_and_a_misnamed_child_are_told() {
    #[derive(Cook)]
    #[cook(literal)]
    struct R {
        songs: Vec<Song>,
        #[cook(children)]
        shapes: Vec<Shape>,
    }

    let report = coverage::<R>("<r><songs><track title='a'/></songs><cirlce/></r>");
    let helps: Vec<&str> = report.unfilled().filter_map(|it| it.help()).collect();
    assert!(helps[0].ends_with("mark the type or variant `#[cook(rename = \"cirlce\")]`"), "{helps:?}");
    assert!(helps[1].ends_with("mark the field `songs` `#[cook(wrapped = \"track\")]`"), "{helps:?}");
}

#[test]
fn reports_add_up_over_files_and_records() {
    #[derive(Cook)]
    #[cook(literal, ignore_unknown)]
    struct Size {
        width: Option<u8>,
        height: Option<u8>,
        depht: Option<u8>,
    }

    let files = ["<size width='1' x='1'/>", "<size height='1' x='1' depth='1'/>", "<size/>"];
    let all: Coverage = files.into_iter().map(coverage::<Size>).collect();
    assert_eq!(
        (ignored(&all), unfilled(&all)),
        (vec!["size/@depth 1".into(), "size/@x 2".into()], vec!["Size.depht rename".into()])
    );
    all.assert_filled_except(&["Size.depht"]);

    let xml = files.concat();
    let mut records = cookxml::records::<Size>(xml.as_str(), "size").rootless(true).with_coverage();
    assert_eq!(records.by_ref().count(), 3);
    let streamed = records.coverage().unwrap();
    assert_eq!((ignored(&streamed), unfilled(&streamed)), (ignored(&all), unfilled(&all)));
    assert!(cookxml::records::<Size>("<size/>", "size").coverage().is_none());
}

#[test]
#[should_panic = "nothing filled Song.title\n\nnever filled: Song.title; there is `titel`"]
fn the_assertion_shows_the_report() {
    coverage::<Song>("<song titel='a'/>").assert_filled();
}

#[test]
#[should_panic = "no element was read"]
fn the_assertion_fails_if_nothing_was_loaded() {
    coverage::<Song>("<song title='a'").assert_filled();
}

#[test]
fn a_document_cannot_make_the_report_large_or_unprintable() {
    let names: String = (0..1200).map(|n| format!("<n{n}/>")).collect();
    let report = coverage::<Song>(&format!("<song xmlns:m='urn:\u{202e}' m:title='a'>{names}</song>"));
    assert_eq!((report.ignored().count(), report.unlisted()), (1000, 201));
    assert!(!report.to_string().contains('\u{202e}') && report.to_string().ends_with("ignored: other paths (201)\n"));
}

#[test]
fn a_tag_that_is_registered_by_hand_is_covered_too() {
    let library = crate::support::library(|tags| {
        tags.tag::<u8>("fan").setter("max-speed", |fan, speed| *fan = speed).ignore("note");
    });
    let (loaded, report) = library.loader().load_with_coverage::<u8>("<fan max-sped='1'/>");
    assert!(loaded.is_err());
    assert_eq!(unfilled(&report), ["<fan>.max-speed rename"]);
}

#[test]
fn no_cure_is_invented_for_a_bad_value_or_for_an_item_that_was_read() {
    #[derive(Cook)]
    #[cook(literal)]
    struct R {
        #[cook(wrapped = "n")]
        list: Vec<u8>,
        edit: Vec<Edit>,
    }
    #[derive(Cook)]
    struct Edit {
        name: Option<String>,
        #[cook(namespace = "urn:g")]
        edit_mode: Option<u8>,
    }

    let report = coverage::<R>("<r><list><n>x</n></list><edit name='a'><plus name='b'/></edit></r>");
    assert_eq!(unfilled(&report), ["Edit.edit_mode -", "R.list -"]);
}

#[test]
fn an_xml_lang_that_nothing_takes_is_listed_and_named() {
    #[derive(Cook)]
    #[cook(literal)]
    struct R {
        lang: Option<String>,
        xml_id: Option<String>,
        comment: Vec<String>,
    }

    let report =
        coverage::<R>("<r xml:lang='en' xml:id='a' xml:space='default'><comment xml:lang='de'>a</comment></r>");
    assert_eq!(ignored(&report), ["r/@xml:id 1", "r/@xml:lang 1", "r/comment/@xml:lang 1"]);
    let helps: Vec<&str> = report.unfilled().filter_map(|it| it.help()).collect();
    assert!(
        helps[0].ends_with("rename = \"xml:lang\")]`") && helps[1].ends_with("rename = \"xml:id\")]`"),
        "{helps:?}"
    );
}
