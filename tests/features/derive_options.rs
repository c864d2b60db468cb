//! The derive's options for formats that others designed.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use cookxml::{Cook, DiagnosticKind, Error, XmlElement, from_input, from_str, library_for};

use crate::support::{failure, kind, mistakes};

fn help<T>(result: Result<T, Error>) -> String {
    failure(result).diagnostics().iter().filter_map(|it| it.help()).collect::<Vec<_>>().join("\n")
}

#[derive(Debug, Default, PartialEq, Cook)]
struct Part {
    size: u8,
}

#[test]
fn ignore_unknown_reaches_everything_below() {
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Kit {
        name: String,
        part: Part,
        #[cook(wrapped = "tag")]
        tags: Vec<String>,
    }
    let kit: Kit = from_str(
        "<kit v='1' xmlns:o='urn:o'>text<name lang='en'>a</name><o:name>b</o:name><kit><name>c</name></kit>
           <part x='1'>more<size unit='m'>2</size><y/></part><tags n='1'><tag w='1'>t</tag><z/>loose</tags></kit>",
    )
    .unwrap();
    assert_eq!((kit.name.as_str(), kit.part.size, kit.tags), ("a", 2, vec!["t".to_owned()]));
    assert_eq!(kind(from_str::<Kit>("<kit name='a'><part size='x'/></kit>")), DiagnosticKind::InvalidValue);
    assert_eq!(kind(from_str::<Kit>("<kit><part/></kit>")), DiagnosticKind::Missing);
    assert_eq!(from_str::<Kit>("<kit><part/><name>a<note>n</note></name></kit>").unwrap().name, "a");
}

#[test]
fn the_loader_ignores_and_a_type_denies_again() {
    #[derive(Default, Cook)]
    #[cook(deny_unknown)]
    struct Lock {
        part: Part,
    }
    #[derive(Default, Cook)]
    struct Door {
        lock: Lock,
    }
    let library = library_for::<Door>().unwrap();
    let load = |xml: &str| library.loader().ignore_unknown(true).load::<Door>(xml).map(|it| it.value.lock.part.size);
    assert_eq!(load("<door a='1'><b/><lock><part size='2'/></lock></door>").unwrap(), 2);
    assert_eq!(kind(load("<door><lock a='1'/></door>")), DiagnosticKind::UnknownAttribute);
    assert_eq!(kind(load("<door><lock><part><b/></part></lock></door>")), DiagnosticKind::UnknownTag);
    assert_eq!(kind(load("<window/>")), DiagnosticKind::UnknownTag);
}

#[test]
fn a_default_is_the_value_of_what_is_left_out() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Server {
        #[cook(default = 80)]
        port: u16,
        #[cook(default = "localhost")]
        host: String,
        #[cook(default = vec![1, 2])]
        retries: Vec<u8>,
        #[cook(default = Some(5))]
        wait: Option<u8>,
    }
    let expected = Server { port: 80, host: "localhost".into(), retries: vec![1, 2], wait: Some(5) };
    assert_eq!(from_str::<Server>("<server/>").unwrap(), expected);
    let given: Server = from_str("<server port='1' host='' retries='3' wait=''/>").unwrap();
    assert_eq!(given, Server { port: 1, host: String::new(), retries: vec![3], wait: None });
    assert!(library_for::<Server>().unwrap().markdown().contains("localhost"));
}

#[test]
fn an_attribute_and_an_element_may_share_a_name() {
    #[derive(Cook)]
    struct Page {
        #[cook(attribute)]
        title: String,
        #[cook(element, rename = "title")]
        heading: String,
        #[cook(attribute)]
        id: Option<u8>,
        #[cook(element)]
        body: Option<String>,
    }
    let page: Page = from_str("<page title='a' id='1'><title>b</title><body>c</body></page>").unwrap();
    assert_eq!((&*page.title, &*page.heading, page.id, page.body.as_deref()), ("a", "b", Some(1), Some("c")));
    assert!(mistakes(from_str::<Page>("<page title='a'><title/><id>1</id></page>")).contains("attribute"));
    assert!(mistakes(from_str::<Page>("<page title='a' body='c'><title/></page>")).contains("element"));
    assert_eq!(kind(from_str::<Page>("<page title='a'/>")), DiagnosticKind::Missing);
}

#[test]
fn a_flag_is_true_where_its_element_stands() {
    #[derive(Cook)]
    struct Case {
        #[cook(flag)]
        skipped: bool,
    }
    let skipped = |content: &str| from_str::<Case>(&format!("<case>{content}</case>")).map(|it| it.skipped).ok();
    let forms = ["", "<skipped/>", "<skipped> </skipped>", "<skipped>false</skipped>", "<skipped>why</skipped>"];
    assert_eq!(forms.map(skipped), [Some(false), Some(true), Some(true), Some(false), None]);
}

#[test]
fn a_separator_splits_attributes_elements_and_text() {
    #[derive(Cook)]
    struct Row {
        #[cook(separator = ",")]
        names: Vec<String>,
        #[cook(separator = " ")]
        points: Option<Vec<String>>,
        #[cook(text, separator = ";")]
        sizes: Vec<u8>,
    }
    let row: Row = from_str("<row names='New York'><names>a b, c</names><points>1,2\n 3,4</points>5; 6</row>").unwrap();
    assert_eq!(row.names, ["New York", "a b", "c"]);
    assert_eq!((row.points.unwrap(), row.sizes), (vec!["1,2".to_owned(), "3,4".to_owned()], vec![5, 6]));
}

#[test]
fn raw_exact_and_from_str_turn_off_what_is_forgiving() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(exact)]
    enum Unit {
        #[cook(rename = "mb")]
        Millibit,
        #[cook(rename = "MB")]
        Megabyte,
    }
    #[derive(Debug, PartialEq, Cook)]
    #[cook(from_str)]
    struct Percent(u8);
    impl std::str::FromStr for Percent {
        type Err = &'static str;
        fn from_str(text: &str) -> Result<Percent, &'static str> {
            text.parse().ok().filter(|&it| it <= 100).map(Percent).ok_or("at most 100")
        }
    }
    #[derive(Cook)]
    struct Disk {
        #[cook(raw)]
        label: Option<String>,
        #[cook(raw)]
        line: Vec<String>,
        unit: Option<Unit>,
        full: Option<Percent>,
    }
    let disk: Disk = from_str("<disk unit='MB' full='50'><label> a </label><line> b</line></disk>").unwrap();
    assert_eq!((disk.label.unwrap(), disk.line), (" a ".to_owned(), vec![" b".to_owned()]));
    assert_eq!((disk.unit, disk.full), (Some(Unit::Megabyte), Some(Percent(50))));
    assert_eq!(kind(from_str::<Disk>("<disk unit='Mb'/>")), DiagnosticKind::InvalidValue);
    assert!(mistakes(from_str::<Disk>("<disk full='250'/>")).contains("at most 100"));
}

#[test]
fn the_names_of_elements_may_be_keys() {
    #[derive(Cook)]
    struct Project {
        name: String,
        #[cook(wrapped = "*")]
        properties: BTreeMap<String, String>,
        #[cook(elements)]
        rest: BTreeMap<String, u8>,
    }
    let project: Project =
        from_str("<project><a>1</a><name>n</name><properties><java.v>8</java.v><project/></properties></project>")
            .unwrap();
    assert_eq!(
        format!("{} {:?} {:?}", project.name, project.properties, project.rest),
        r#"n {"java.v": "8", "project": ""} {"a": 1}"#
    );
    assert_eq!(kind(from_str::<Project>("<project name=''><a>1</a><a>2</a></project>")), DiagnosticKind::Duplicate);
}

#[test]
fn a_subtree_is_kept_whole() {
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Plugin {
        configuration: XmlElement,
        extra: Option<XmlElement>,
        #[cook(elements)]
        rest: Vec<XmlElement>,
    }
    let plugin: Plugin =
        from_str("<plugin><configuration a='1'>x<plugin><b/></plugin>y</configuration><p/><q>t</q></plugin>").unwrap();
    assert_eq!((plugin.configuration.attribute("a"), plugin.configuration.text().as_str()), (Some("1"), "xy"));
    assert_eq!(plugin.configuration.children().map(XmlElement::local_name).collect::<Vec<_>>(), ["plugin"]);
    assert_eq!(plugin.rest.iter().map(XmlElement::local_name).collect::<Vec<_>>(), ["p", "q"]);
    assert_eq!(plugin.extra, None);
}

#[test]
fn a_namespace_may_be_a_constant_and_repeat() {
    const OLD: &str = "urn:gpx:1.0";
    #[derive(Cook)]
    #[cook(namespace = OLD, namespace = "urn:gpx:1.1")]
    struct Gpx {
        part: Part,
    }
    let size = |uri: &str| {
        from_str::<Gpx>(&format!("<gpx xmlns='{uri}'><part><size>1</size></part></gpx>")).ok().map(|it| it.part.size)
    };
    assert_eq!([OLD, "urn:gpx:1.1", "urn:gpx:2"].map(size), [Some(1), Some(1), None]);
}

#[test]
fn counted_pointers_hold_derived_types_and_input_may_be_owned() {
    #[derive(Cook)]
    struct Pair {
        left: Rc<Part>,
        right: Vec<Arc<Part>>,
    }
    let xml = String::from("<pair><left size='1'/><right size='2'/></pair>");
    let (text, bytes): (Pair, Arc<Pair>) = (from_input(xml.clone()).unwrap(), from_input(xml.into_bytes()).unwrap());
    assert_eq!((text.left.size, bytes.right[0].size), (1, 2));
}

#[test]
fn a_refusal_names_the_option_that_would_cure_it() {
    #[derive(Default, Cook)]
    enum Kind {
        #[default]
        Plain,
    }
    #[derive(Default, Cook)]
    struct Form {
        done: bool,
        kind: Kind,
        sizes: Vec<u8>,
        env: BTreeMap<String, String>,
    }
    let cures = [
        ("<form x='1'/>", "ignore_unknown"),
        ("<form><x/></form>", "ignore_unknown"),
        ("<form><done/></form>", "flag"),
        ("<form kind='fancy'/>", "other"),
        ("<form sizes='1;2'/>", "separator"),
        ("<form><env><home>h</home></env></form>", "wrapped = \"*\""),
        ("<form><sizes><size>1</size></sizes></form>", "wrapped = \"size\""),
        ("<form xmlns='urn:x'/>", "namespace"),
    ];
    for (xml, option) in cures {
        assert!(help(from_str::<Form>(xml)).contains(option), "{xml}: {:#}", failure(from_str::<Form>(xml)));
    }
}

#[test]
fn passing_over_makes_up_no_item_and_hides_no_cause() {
    #[derive(Cook)]
    struct Note {
        body: String,
    }
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Suite {
        properties: Vec<Part>,
        settings: BTreeMap<String, String>,
        note: Option<Note>,
        group: Vec<BTreeMap<String, String>>,
        #[cook(wrapped = "*")]
        env: BTreeMap<String, String>,
    }
    let cures = [
        ("<suite><properties><property size='1'/></properties></suite>", "wrapped = \"property\""),
        ("<suite><settings><setting name='a'/></settings></suite>", "wrapped = \"setting\""),
        ("<suite><note bdoy='b'/></suite>", "`bdoy`"),
        ("<suite><group if='c'><a>1</a></group></suite>", "cook(elements)"),
        ("<suite><note>b</note></suite>", "cook(text)"),
        ("<suite><env><a/><a/></env></suite>", "Vec<XmlElement>"),
        ("<Suite/>", "rename = \"Suite\""),
    ];
    for (xml, cure) in cures {
        assert!(help(from_str::<Suite>(xml)).contains(cure), "{xml}: {:?}", failure(from_str::<Suite>(xml)));
    }
}
