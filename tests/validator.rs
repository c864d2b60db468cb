//! A generated schema, as xmllint reads it, agrees with a load but for the differences that the manual lists.

use std::collections::BTreeMap;
use std::process::Command;

use cookxml::{Cook, InheritableTagLibrary, XmlElement, library_for};

/// A document's attributes and content, whether it loads, and whether it is valid.
type Case<'a> = (&'a str, &'a str, bool, bool);

fn check<T: 'static>(library: &InheritableTagLibrary, schema: &str, cases: &[Case<'_>]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.xsd"), schema).unwrap();
    let mut wrong = Vec::new();
    for &(attributes, content, loads, is_valid) in cases {
        let xml = format!("<r xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' {attributes}>{content}</r>");
        std::fs::write(folder.path().join("d.xml"), &xml).unwrap();
        let lint =
            Command::new("xmllint").args(["--noout", "--schema", "s.xsd", "d.xml"]).current_dir(&folder).output();
        let lint = lint.expect("this test needs xmllint");
        // 3 is a failed validation; a broken schema gives another status.
        if (library.load_str::<T>(&xml).is_ok(), lint.status.code()) != (loads, Some(if is_valid { 0 } else { 3 })) {
            wrong.push(format!(
                "{xml}\n{:?}\n{}",
                library.load_str::<T>(&xml).err(),
                String::from_utf8_lossy(&lint.stderr)
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn check_derived<T: Cook>(cases: &[Case<'_>]) {
    let library = library_for::<T>().unwrap();
    check::<T>(&library, &library.xml_schema(), cases);
}

#[derive(Default, Cook)]
struct Item {
    n: u8,
}

#[test]
fn values_and_their_forms() {
    #[derive(Cook)]
    enum Corner {
        TopLeft,
    }
    #[derive(Default, Cook)]
    struct R {
        title: String,
        max_width: Option<u8>,
        corner: Option<Corner>,
        font: Option<Item>,
        items: Vec<Item>,
        p: Vec<u8>,
    }
    check_derived::<R>(&[
        ("xml:lang='en' corner='top-left'", "<title xml:lang='en' xml:space='preserve'> t</title>", true, true),
        ("corner='TopLeft'", "<max-width xsi:nil='true'/><font xsi:nil='true'/>", true, true),
        ("", "<corner>TOP_LEFT</corner><items><item n='1'/></items><items/><p>1 2</p>", true, true),
        ("corner='top'", "", false, false),
        ("", "<max-width>wide</max-width>", false, false),
        ("", "<title lang='en'/>", false, false),
        // The manual's differences.
        ("title='a'", "<title>b</title>", false, true),
        ("maxWidth='1'", "", true, false),
        ("", "<font><item/></font>", true, false),
        ("", "<title xsi:nil='true'>t</title>", true, false),
    ]);
}

#[test]
fn options_on_fields() {
    #[derive(Cook)]
    #[cook(exact)]
    enum Unit {
        Kb,
    }
    #[derive(Cook)]
    enum Fix {
        Gps,
        #[cook(other)]
        Other,
    }
    #[derive(Cook)]
    struct R {
        #[cook(attribute, default = 1)]
        id: u8,
        #[cook(element)]
        body: Option<String>,
        #[cook(flag)]
        on: bool,
        #[cook(separator = ";")]
        sizes: Vec<u8>,
        #[cook(wrapped = "*")]
        env: BTreeMap<String, String>,
        any: Option<XmlElement>,
        unit: Option<Unit>,
        fix: Option<Fix>,
    }
    check_derived::<R>(&[
        ("id='2' sizes='1;2' unit='kb' fix='new'", "<body/><on/><sizes>3; 4</sizes>", true, true),
        ("", "<env><a>1</a></env><any x='1'>t<y/></any>", true, true),
        ("", "<id>1</id>", false, false),
        ("body=''", "", false, false),
        ("unit='KB'", "", false, false),
        ("", "<on>why</on>", false, false),
    ]);
}

#[test]
fn what_is_unknown_and_what_an_attribute_picks() {
    #[derive(Cook)]
    #[cook(tag = "xsi:type")]
    enum Target {
        File {
            #[cook(rename = "n")]
            _n: u8,
        },
    }
    #[derive(Cook)]
    #[cook(tag = "kind")]
    enum Shape {
        Dot,
    }
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Loose {
        n: u8,
    }
    #[derive(Cook)]
    struct R {
        target: Vec<Target>,
        shape: Vec<Shape>,
        loose: Option<Loose>,
    }
    check_derived::<R>(&[
        ("", "<target xsi:type='File' n='1'/><shape kind='dot'/><loose n='1' x='2'>t<y/></loose>", true, true),
        ("", "<target xsi:type='File' n='x'/>", false, false),
        ("", "<target xsi:type='Mail'/>", false, false),
        ("", "<shape kind='line'/>", false, false),
        ("x='1'", "", false, false),
        // The manual's differences.
        ("", "<loose><n>x</n></loose>", false, true),
        ("xmlns:n='urn:n'", "<target xsi:type='n:File'/>", true, false),
    ]);
}

#[test]
fn a_variants_own_name() {
    #[derive(Cook)]
    #[expect(dead_code, reason = "only loading counts")]
    enum Line {
        Extra(Item),
        Gap,
    }
    #[derive(Cook)]
    struct R {
        #[cook(children)]
        lines: Vec<Line>,
        last: Option<Line>,
    }
    check_derived::<R>(&[
        ("", "<extra n='1'/><item/><last><extra/></last>", true, true),
        ("", "<extra n='x'/>", false, false),
    ]);
}

#[test]
fn children_in_no_namespace() {
    #[derive(Cook)]
    #[cook(namespace = "urn:r")]
    struct R {
        item: Vec<Item>,
    }
    let library = library_for::<R>().unwrap();
    check::<R>(
        &library,
        &library.xml_schema_for("urn:r"),
        &[
            ("xmlns='urn:r'", "<item n='1'/><item xmlns='' n='2'/>", true, true),
            ("xmlns='urn:r'", "<item n='x'/>", false, false),
        ],
    );
}

#[test]
fn names_that_no_schema_can_declare() {
    let mut tags = InheritableTagLibrary::builder();
    tags.tag::<u8>("r").setter("xmlns", |it, n| *it = n).setter("m²", |it, n| *it = n).setter("n", |it, n| *it = n);
    let library = tags.build().unwrap();
    check::<u8>(&library, &library.xml_schema(), &[("n='1'", "", true, true), ("n='x'", "", false, false)]);
}

#[test]
#[allow(dead_code)]
fn a_literal_model() {
    #[derive(Cook)]
    enum Shape {
        Disc(Item),
        Label(String),
        Line { length: u8 },
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct R {
        mask: Option<u8>,
        xyz: Option<[u8; 3]>,
        items: Vec<Item>,
        shape: Option<Shape>,
        #[cook(wrapped = "*")]
        all: Vec<Shape>,
        #[cook(wrapped = "c")]
        row: Vec<Vec<u8>>,
        #[cook(path = "a/b/@c")]
        c: Option<u8>,
        #[cook(path = "mask/@unit")]
        unit: Option<String>,
    }
    check_derived::<R>(&[
        ("mask='0xFF' xyz='1 2 3'", "<items n='1'/><items/><shape><disc n='1'/></shape>", true, true),
        ("", "<all><label>a</label><line length='1'/></all><row><c>1</c></row>", true, true),
        ("", "<a><b c='1'/></a><mask unit='bit'>1</mask>", true, true),
        ("mask='0xG'", "", false, false),
        ("", "<items><item/></items>", false, false),
        ("", "<shape><item/></shape>", false, false),
        // The manual's differences.
        ("mask='0x100' xyz='1'", "<a><z/></a>", false, true),
        ("", "<shape><Disc/></shape>", true, false),
    ]);
}
