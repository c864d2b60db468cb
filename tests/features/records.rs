//! The elements at a path, from an input of any size.

use std::cell::Cell;
use std::io::{self, Read};

use cookxml::{Cook, DiagnosticKind, Input, Limits, Location, Records, XmlElement};
use cookxml_tests::Trickle;

use crate::encodings::utf16;
use crate::generated::Generator;

#[derive(Debug, Cook)]
#[cook(namespace = "urn:r")]
struct R {
    n: u8,
    #[cook(text)]
    text: Option<String>,
}

fn shown(records: Records<'_, R>) -> Vec<String> {
    let value = |it: R| format!("{}{}", it.n, it.text.unwrap_or_default());
    records.map(|it| it.map_or_else(|error| error.to_string().replace("<input>:", ""), value)).collect()
}

/// The same whether the bytes come at once or one by one.
#[track_caller]
fn read_with(bytes: &[u8], path: &str, is_rootless: bool, limits: Limits) -> Vec<String> {
    let [at_once, trickled] = [usize::MAX, 1].map(|size| {
        shown(cookxml::records(Input::reader(Trickle(bytes, size)).limits(limits.clone()), path).rootless(is_rootless))
    });
    assert_eq!(at_once, trickled);
    at_once
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>, path: &str) -> Vec<String> {
    read_with(bytes.as_ref(), path, false, Limits::new())
}

#[track_caller]
fn appended(bytes: impl AsRef<[u8]>, path: &str) -> Vec<String> {
    read_with(bytes.as_ref(), path, true, Limits::new())
}

#[test]
fn records_read_a_few_bytes_at_a_time_are_those_of_the_whole_tree() {
    let mut well_formed = 0;
    for seed in 0..500 {
        let mut made = Generator::document(seed);
        if seed % 3 == 0 {
            made.break_it();
        }
        let bytes = if seed % 5 == 0 { utf16(&made.xml, u16::to_le_bytes) } else { made.xml.into_bytes() };
        let (depth, piece_bytes, read_bytes) = (made.rng.usize(..3), made.rng.usize(1..200), made.rng.usize(1..9));
        well_formed += usize::from(cookxml_tests::records(&bytes, depth, piece_bytes, read_bytes));
    }
    assert!((250..450).contains(&well_formed), "{well_formed} are well-formed");
}

#[test]
fn a_path_has_names_wildcards_prefixes_and_namespaces() {
    let xml = "<a xmlns:p='urn:r'><b><r n='1'/><x><r n='9'/></x><p:r n='2'/></b><r n='8'/><c><r n='3'/></c><b/></a>";
    assert_eq!(read(xml, "a/b/r"), ["1", "2"]);
    assert_eq!(read(xml, "/*/*/r"), ["1", "2", "3"]);
    assert_eq!([read(xml, "a/b/p:r"), read(xml, "a/b/{urn:r}r"), read(xml, "{}a/b/{}*/r")], [["2"], ["2"], ["9"]]);
    assert_eq!(read("<r n='1'/>", "r"), ["1"]);
    for (path, what) in [("a//r", "an empty step"), ("", "an empty step"), ("a/r[1]", "the step `r[1]`")] {
        assert!(read(xml, path)[0].starts_with(&format!("the path `{path}` has {what}; write a name")), "{path}");
    }
}

#[test]
fn a_path_that_leads_nowhere_is_not_quiet() {
    let xml = "<wiki>\n<info/><page/></wiki>";
    assert_eq!(read(xml, "page"), ["1:2: nothing lies at `page`, for lack of <page>: the root is <wiki>"]);
    let near = "2:2: nothing lies at `wiki/pgae`, for lack of <pgae>: in place of that step there is only <info> and <page>; \
                did you mean `page`?";
    assert_eq!(read(xml, "wiki/pgae"), [near]);
    assert!(read(xml, "wiki/{urn:x}page")[0].ends_with("<info> and <{}page>"));
    for (xml, warnings) in [(xml, 1), ("<wiki> </wiki>", 0)] {
        let mut records = cookxml::records::<R>(xml, "wiki/r");
        assert_eq!((records.by_ref().count(), records.diagnostics().len()), (0, warnings));
    }
}

#[test]
fn the_next_record_follows_a_mistake() {
    let xml = "<a>\n<r n='x'/>\n<r n='1'>&</r>\n<r n='1' n='1'/>\n<p:r/>\n<x>&e;</x>&\n<r n='2'/></a>";
    let starts = [
        "2:7: invalid value",
        "3:10: a bare `&`",
        "4:10: the attribute `n`",
        "5:2: the prefix",
        "6:4: the entity",
        "6:11: a bare",
        "2",
    ];
    let items = read(xml, "a/r");
    assert!(
        items.len() == starts.len() && items.iter().zip(starts).all(|(item, start)| item.starts_with(start)),
        "{items:#?}"
    );
}

#[test]
fn a_broken_file_ends_with_the_error_of_a_whole_load() {
    let good = "<a>\n  <r n='1'/>\n  <r n='2'>é</r>\n";
    let endings: [&[u8]; 12] = [
        b"",
        b"<r n='3'>",
        b"<r n='",
        b"<!-- a",
        b"</a",
        b"</b>",
        b"<r n='3'></a>",
        b"<r n='3><r n='4'/></a>",
        b"</a>x",
        b"</a><a/>",
        b"<r n='3'>\xE9</r></a>",
        b"\xC3",
    ];
    for ending in endings {
        let bytes = [good.as_bytes(), ending].concat();
        let whole = cookxml::Document::parse(&bytes).unwrap_err().to_string().replace("<input>:", "");
        let whole = whole.replace(
            "a document has one root, which holds all else",
            "if records are appended without a root, call `rootless`",
        );
        assert_eq!(read(&bytes, "a/r"), ["1", "2é", &whole]);
    }
    assert_eq!(read("", "a/r"), ["1:1: the document is empty"]);
    assert_eq!(read("<p:a><r n='1'/></p:a>", "a/r").len(), 1);
}

#[test]
fn no_beginning_of_a_document_passes_for_all_of_it() {
    let xml =
        "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY e '>'>]><a><!-- c --><b><r n='1'>é<![CDATA[x]]></r></b><x/></a>";
    for length in 0..xml.len() {
        let last = cookxml::records::<R>(&xml.as_bytes()[..length], "a/b/r").last();
        assert!(last.is_some_and(|it| it.is_err()), "{length}");
    }
}

#[test]
fn a_reader_that_fails_ends_with_its_error_and_one_that_waits_holds_no_record_back() {
    struct Failing<'a>(&'a Cell<usize>);

    impl Read for Failing<'_> {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            let is_first = self.0.replace(self.0.get() + 1) == 0;
            Err(if is_first { io::ErrorKind::Interrupted.into() } else { io::Error::other("the line is down") })
        }
    }

    let calls = Cell::new(0);
    let mut records = cookxml::records::<R>(Input::reader(b"<a>\n<r n='1'/>".chain(Failing(&calls))), "a/r");
    assert_eq!((records.next().unwrap().unwrap().n, calls.get(), records.bytes_read()), (1, 0, 14));
    assert_eq!(shown(records), ["2:11: cannot read `<input>`: the line is down"]);
    assert!(shown(cookxml::records(Input::path("absent.xml"), "a/r"))[0].starts_with("cannot read `absent.xml`"));
}

#[test]
fn encodings_entities_defaults_and_the_ancestors_apply() {
    let dtd = "<!DOCTYPE a [<!ENTITY e '日本'><!ENTITY two '<r/><r n=\"3\"/>'><!ATTLIST r n CDATA '7'><!ATTLIST a xmlns:p CDATA 'urn:r'>]>";
    let xml = format!(
        "<?xml version='1.0' encoding='Shift_JIS'?>{dtd}<a xml:space='preserve'>\r<p:r n='7'> &e;表\r\n</p:r>&two;\r\n<r n='表'/></a>"
    );
    for bytes in [
        encoding_rs::SHIFT_JIS.encode(&xml).0.into_owned(),
        utf16(&xml, u16::to_be_bytes),
        format!("\u{feff}{xml}").into(),
    ] {
        let items = read(bytes, "a/r");
        assert_eq!(items[..3], ["7 日本表\n", "7", "3"]);
        assert!(items[3].starts_with("4:7: invalid value `表`"), "{items:?}");
    }
    assert_eq!(shown(cookxml::records(&xml, "a/r"))[0], "7 日本表\n");
    assert_eq!(read("<?xml version='1.1'?><a><r n='1'>x&#1;y</r></a>", "a/r"), ["1x\u{1}y"]);
    for head in ["encoding='latin1'", "encodng='latin1'"] {
        let xml = format!("<?xml version='1.0' {head}?><a><r n='1'/><r n='2'>café</r></a>");
        let whole = cookxml::Document::parse(xml.as_bytes()).unwrap_err().to_string().replace("<input>:", "");
        assert_eq!(read(&xml, "a/r"), ["1", &whole]);
    }
}

#[test]
fn lines_and_columns_are_the_files_own_far_into_it() {
    #[derive(Cook)]
    struct Placed {
        #[cook(location)]
        at: Option<Location>,
    }

    let xml = format!("<a>{}{}</a>", "<placed/>\r\n".repeat(20_000), "<é/><placed/>".repeat(20_000));
    let places = Vec::from_iter(cookxml::records::<Placed>(&xml, "a/placed").map(|it| it.unwrap().at.unwrap()));
    assert_eq!([places[19_999].to_string(), places[39_999].to_string()], ["<input>:20000:2", "<input>:20001:259993"]);
    assert!(places[39_999].file_text().len() < 100_000 && places.iter().skip(1).all(|it| *it != places[0]));
    assert!(places[39_999].error("late").render().contains("<é/><placed/></a>"));
}

#[test]
fn the_limits_apply_to_each_record_and_to_each_thing_between() {
    let limited = |content: &str| {
        let xml = format!("<!DOCTYPE a [<!ENTITY e '12345'>]><a><r n='1'/>\n{content}<r n='2'/></a>");
        read_with(xml.as_bytes(), "a/r", false, Limits::new().input_bytes(100).entity_bytes(12).depth(4).attributes(2))
    };
    assert_eq!(limited(&"<r n='3'>&e;&e;</r><x><y/></x>".repeat(50)).len(), 52);
    let long = "-".repeat(101).replace("--", "x-");
    for (content, refusal) in [
        (format!("<r n='3'>{long}</r>"), "2:2: <r> is longer than 100 bytes"),
        (format!("<x>{}</x>", "<y/>".repeat(30)), "2:2: <x> is longer than 100 bytes"),
        (format!("<!--{long} -->"), "1:48: what begins here is longer than 100 bytes"),
        (long.clone(), "1:48: what begins here is longer than 100 bytes"),
        ("<r n='3'>&e;&e;&e;</r>".into(), "2:16: entities and defaults add more than 12 bytes"),
        ("<x><x><x><x/></x></x></x>".into(), "2:11: elements are nested more than 4 deep"),
        ("<x a='' b='' c=''/>".into(), "2:14: an element has more than 2 attributes"),
    ] {
        let items = limited(&content);
        assert!(items.len() == 2 && items[1].starts_with(refusal), "{items:?}");
    }
    for start in ["", "<!--", "<a>", "<a><r>", "<a><r n='", "<a/>"] {
        let endless =
            Input::reader(start.as_bytes().chain(io::repeat(b' '))).limits(Limits::new().input_bytes(1 << 20));
        let errors =
            Vec::from_iter(cookxml::records::<R>(endless, "a/r").map(|it| it.unwrap_err().diagnostics()[0].kind()));
        assert_eq!(errors, [DiagnosticKind::Limit], "{start}");
    }
}

#[test]
fn a_dtd_that_is_passed_over_for_its_size_ends_nothing() {
    let files = cookxml::MemoryResolver::new().file("a.dtd", " ".repeat(200));
    let input = Input::text("<!DOCTYPE a SYSTEM 'a.dtd'><a><r n='1'/><r n='2'/></a>").resolver(files);
    let mut records = cookxml::records::<R>(input.limits(Limits::new().input_bytes(100)), "a/r");
    assert_eq!(records.next().unwrap().unwrap().n, 1);
    assert_eq!(records.diagnostics()[0].kind(), DiagnosticKind::Limit);
    assert_eq!(shown(records), ["2"]);
}

#[test]
fn appended_records_are_read_on_request() {
    assert_eq!(appended("<r n='1'/>\n<x/><!-- c --><r n='2'>a</r>\n<!-- end -->\n", "r"), ["1", "2a"]);
    assert_eq!(appended("<a><r n='1'/></a><a><r n='2'/></a>", "a/r"), ["1", "2"]);
    assert_eq!(appended(" \n", "r"), [""; 0]);
    let own = "<?xml version='1.0'?><!DOCTYPE r [<!ATTLIST r n CDATA '1'>]><r/><r/><!-- c -->\n\u{feff}<?xml version='1.0'?><r/>";
    assert_eq!(appended(own, "r")[..2], ["1", "1"]);
    assert!(appended(own, "r")[2].starts_with("2:24: <r> needs `n`"));
    for (rest, error) in [
        ("<r n='2'", "2:1: the file ends inside this tag"),
        ("junk", "2:1: expected an element"),
        ("<?xml version='1.0'?>", "2:22: the document has no root element"),
        ("<?xml version='1.0' encoding='latin1'?><r n='2'/>", "2:1: this document's encoding is not that of the first"),
    ] {
        let items = appended(format!("<r n='1'/>\n{rest}"), "r");
        assert!(items.len() == 2 && items[1].starts_with(error), "{items:?}");
    }
    assert!(read("<r n='1'/><r n='2'/>", "r")[0].ends_with("call `rootless`"));
}

#[test]
fn a_loaders_options_hold_for_every_record_and_a_records_names_for_that_one() {
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.common();
    let xml = "<a><list><int id='i' var='v' value='1'/></list><list><int id='i' value='2'/><varref ctor='v'/><idref ctor='k'/></list>\
               <list><idref ctor='i'/><int value='5'/></list></a>";
    let mut lists =
        tags.build().unwrap().loader().lenient(true).var("v", 3).id("k", 4).records::<Vec<i32>>(xml, "a/list");
    assert_eq!([lists.next().unwrap().unwrap(), lists.next().unwrap().unwrap()], [vec![1], vec![2, 3, 4]]);
    assert_eq!(lists.scope().unwrap().id::<i32>("i").unwrap(), 2);
    assert_eq!(lists.next().unwrap().unwrap(), [5]);
    assert!(lists.diagnostics()[0].message().starts_with("there is no id `i`"));
}

#[test]
fn what_a_stream_cannot_do_is_refused() {
    let refusal =
        |input: Input<'_>| cookxml::records::<XmlElement>(input, "a").next().unwrap().unwrap_err().to_string();
    assert!(
        refusal(Input::text("<a/>").validate(true)).starts_with("a file that is read as records cannot be validated")
    );
    assert!(refusal((&cookxml::Document::parse("<a/>").unwrap()).into()).starts_with("the input is already parsed"));
}
