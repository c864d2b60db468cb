//! Enums whose variant is picked by an attribute, and variants for what is unknown.

use cookxml::{Cook, DiagnosticKind, XmlElement, from_str};

use crate::support::{kind, lenient, mistakes};

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[derive(Debug, PartialEq, Cook)]
struct File {
    name: String,
}

#[derive(Debug, PartialEq, Cook)]
#[cook(tag = "xsi:type")]
enum Target {
    File(File),
    #[cook(alias = "Async")]
    Wrapper {
        target: Box<Target>,
    },
    Null,
}

#[derive(Debug, PartialEq, Cook)]
struct Log {
    target: Vec<Target>,
}

fn log(content: &str) -> String {
    format!("<log {XSI} xmlns:n='urn:n'>{content}</log>")
}

#[test]
fn an_attribute_picks_the_variant() {
    let xml = log("<target xsi:type='n:Async'><target xsi:type='File' name='f'/></target><target xsi:type='Null'/>");
    let inner = Box::new(Target::File(File { name: "f".into() }));
    assert_eq!(from_str::<Log>(&xml).unwrap().target, [Target::Wrapper { target: inner }, Target::Null]);
    assert_eq!(from_str::<Target>(&format!("<target {XSI} xsi:type='Null'/>")).unwrap(), Target::Null);
}

#[test]
fn a_wrong_or_missing_type_costs_only_its_element() {
    let (loaded, said) =
        lenient::<Log>(&log("<target xsi:type='Fiel'/><target/><target xsi:type='File'/><target xsi:type='Null'/>"));
    assert_eq!((loaded.target, said.lines().count()), (vec![Target::Null], 3), "{said}");
    assert!(mistakes(from_str::<Log>(&log("<target xsi:type='Fiel'/>"))).contains("`File`"));
    assert!(from_str::<Log>(&log("<target><file name='f'/></target>")).is_err());
}

#[test]
fn any_attribute_may_pick_and_other_takes_the_rest() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(tag = "kind")]
    enum Field {
        Number(u8),
        Range {
            from: u8,
        },
        #[cook(other)]
        Unknown(String),
    }
    #[derive(Cook)]
    struct Form(#[cook(children)] Vec<Field>);
    let form: Form = from_str(
        "<form><field kind='number'>3</field><field kind='Range' from='1'/><field kind='x:y' a='1'><b/></field></form>",
    )
    .unwrap();
    assert_eq!(form.0, [Field::Number(3), Field::Range { from: 1 }, Field::Unknown("x:y".into())]);
    assert_eq!(kind(from_str::<Form>("<form><field kind='number'>x</field></form>")), DiagnosticKind::InvalidValue);
}

#[test]
fn other_takes_an_unknown_constant() {
    #[derive(Debug, PartialEq, Cook)]
    enum Fix {
        Gps,
        #[cook(other)]
        Other(String),
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Level {
        Low,
        #[cook(other)]
        Unknown,
    }
    #[derive(Cook)]
    struct Point {
        fix: Vec<Fix>,
        level: Vec<Level>,
    }
    let point: Point =
        from_str("<point level='low high'><fix>GPS</fix><fix>Two words</fix><fix>other</fix></point>").unwrap();
    assert_eq!(point.fix, [Fix::Gps, Fix::Other("Two words".into()), Fix::Other("other".into())]);
    assert_eq!(point.level, [Level::Low, Level::Unknown]);
}

#[test]
fn other_takes_an_unknown_tag_but_not_a_fields_element() {
    #[derive(Debug, PartialEq, Cook)]
    enum Shape {
        Circle {
            r: u8,
        },
        #[cook(other)]
        Unknown(String),
    }
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Svg {
        title: String,
        #[cook(children)]
        shapes: Vec<Shape>,
    }
    let svg: Svg = from_str("<svg><g a='1'><circle r='x'/></g><title>t</title><circle r='1'/><svg/></svg>").unwrap();
    assert_eq!(svg.title, "t");
    assert_eq!(svg.shapes, [Shape::Unknown("g".into()), Shape::Circle { r: 1 }, Shape::Unknown("svg".into())]);
}

#[test]
fn other_may_keep_the_element() {
    #[derive(Cook)]
    enum Node {
        Br,
        #[cook(other)]
        Unknown(XmlElement),
    }
    #[derive(Cook)]
    struct Body(#[cook(children)] Vec<Node>);
    let body: Body = from_str("<body><br/><a href='h'>t</a></body>").unwrap();
    assert!(matches!(&body.0[..], [Node::Br, Node::Unknown(link)] if link.attribute("href") == Some("h")));
}

#[test]
fn two_variants_may_hold_one_type() {
    #[derive(Debug, PartialEq, Cook)]
    enum Action {
        Open(File),
        Close(File),
    }
    assert_eq!(from_str::<Action>("<close name='f'/>").unwrap(), Action::Close(File { name: "f".into() }));
    assert_eq!(kind(from_str::<Action>("<open/>")), DiagnosticKind::Missing);
}

#[derive(Debug, PartialEq, Cook)]
#[cook(rename_all = "PascalCase")]
enum Change {
    Added(File),
    Gone,
}

#[test]
fn a_variant_that_holds_a_struct_has_both_names() {
    #[derive(Cook)]
    struct Commit {
        #[cook(children)]
        changes: Vec<Change>,
        first: Option<Change>,
    }
    #[derive(Cook)]
    struct Folder {
        #[cook(children)]
        _files: Vec<File>,
        #[cook(rename = "last")]
        _last: Option<Change>,
    }
    let added = || Change::Added(File { name: "f".into() });
    let commit: Commit =
        from_str("<commit><Added name='f'/><file name='f'/><first><Added name='f'/></first></commit>").unwrap();
    assert_eq!((commit.changes, commit.first), (vec![added(), added()], Some(added())));
    assert_eq!(from_str::<Change>("<Added name='f'/>").unwrap(), added());
    assert!(mistakes(from_str::<Change>("<Addde/>")).contains("did you mean `Added`"));
    assert_eq!(kind(from_str::<Commit>("<commit><added name='f'/></commit>")), DiagnosticKind::UnknownTag);
    assert_eq!(kind(from_str::<Folder>("<folder><Added name='f'/></folder>")), DiagnosticKind::UnknownTag);
}

#[test]
fn a_child_is_not_passed_over_for_its_case_alone() {
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Commit {
        #[cook(children)]
        changes: Vec<Change>,
        undone: Vec<Change>,
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Entry {
        File(File),
        #[cook(other)]
        Other,
    }
    #[derive(Cook)]
    struct Folder(#[cook(children)] Vec<Entry>);
    let commit: Commit =
        from_str("<commit><FILE name='f'/><added name='f'/><x/><undone><gone/></undone></commit>").unwrap();
    assert_eq!((commit.changes.len(), commit.undone), (2, vec![Change::Gone]));
    let folder: Folder = from_str("<folder><File name='f'/><Link/></folder>").unwrap();
    assert_eq!(folder.0, [Entry::File(File { name: "f".into() }), Entry::Other]);
}

#[test]
fn a_setter_may_take_a_list_of_options_of_what_a_variant_holds() {
    #[derive(Cook)]
    enum Cell {
        Number(#[allow(dead_code)] u8),
    }

    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.common().register::<Cell>();
    tags.tag::<String>("row").setter("cells", |row, cells: Vec<Option<u8>>| *row = format!("{cells:?}"));
    let xml = "<row><cells><int value='1'/><null/></cells></row>";
    assert_eq!(tags.build().unwrap().load_str::<String>(xml).unwrap(), "[Some(1), None]");
}
