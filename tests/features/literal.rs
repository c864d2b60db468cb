//! Literal reading, beside the other options. `tests/literal` holds its eight rules against a second reader.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::rc::Rc;

use cookxml::{Cook, DiagnosticKind, Shared, XmlElement, from_str, library_for};

use crate::support::*;

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct Item {
    n: Option<u8>,
}

fn item(n: u8) -> Item {
    Item { n: Some(n) }
}

fn library_error<T: Cook>() -> String {
    library_for::<T>().unwrap_err().to_string()
}

#[test]
fn it_holds_for_all_that_a_type_holds_and_only_in_that_library() {
    #[derive(Debug, PartialEq, Cook)]
    struct Town {
        names: Vec<String>,
    }
    #[derive(Debug, Cook)]
    #[cook(literal)]
    struct Atlas {
        town: Box<Town>,
    }
    #[derive(Debug, Cook)]
    struct Shelf {
        names: Vec<String>,
        #[cook(children)]
        atlases: Vec<Atlas>,
    }

    let shelf: Shelf = from_str("<shelf names='a b'><ATLAS><town names='New York'/></ATLAS></shelf>").unwrap();
    assert_eq!((shelf.names.len(), &shelf.atlases[0].town.names[..]), (2, &["New York".to_owned()][..]));
    assert_eq!(from_str::<Town>("<town names='New York'/>").unwrap().names, ["New", "York"]);
}

#[test]
fn a_rust_name_matches_in_any_spelling_and_a_given_one_exactly() {
    #[derive(Debug, Default, PartialEq, Cook)]
    #[cook(literal, ignore_unknown)]
    struct MyRoot {
        max_size: Option<u8>,
        größe: Option<u8>,
        type_: Option<u8>,
        _id: Option<u8>,
        #[cook(rename = "Name", alias = "Title")]
        name: Option<u8>,
        inner: Option<Inner>,
    }
    #[derive(Debug, PartialEq, Cook)]
    #[cook(rename = "Inner", rename_all = "camelCase", literal)]
    struct Inner {
        min_size: Option<u8>,
    }

    let read: MyRoot =
        from_str("<My-ROOT MAX_SIZE='1' GRÖßE='2' Type='3' _ID='4' Title='5'><INNER minSize='6'/></My-ROOT>").unwrap();
    let (max_size, größe, type_, _id, name, inner) =
        (Some(1), Some(2), Some(3), Some(4), Some(5), Some(Inner { min_size: Some(6) }));
    assert_eq!(read, MyRoot { max_size, größe, type_, _id, name, inner });
    assert_eq!(
        from_str::<MyRoot>("<myroot _maxsize='1' maxsize-='1' name='2' title='3'/>").unwrap(),
        MyRoot::default()
    );
    assert!(mistakes(from_str::<Inner>("<Inner min_size='1'/>")).ends_with("did you mean `minSize`?"));
    assert!(from_str::<Inner>("<inner/>").is_err());
    let mut filled = MyRoot::default();
    library_for::<MyRoot>().unwrap().loader().load_into(&mut filled, "<MyRoot maxSize='7'/>").unwrap();
    assert_eq!(filled.max_size, Some(7));
}

#[test]
#[allow(dead_code)]
fn two_fields_that_could_take_one_name_fail_the_build() {
    #[derive(Cook)]
    #[cook(literal)]
    struct Account {
        login: String,
        log_in: bool,
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Renamed {
        id: u8,
        #[cook(rename = "ID")]
        other: u8,
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Beside {
        item: Option<u8>,
        #[cook(children)]
        items: Vec<Item>,
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Heir {
        #[cook(inherit)]
        base: Item,
        n: u8,
    }
    #[derive(Cook)]
    #[cook(literal)]
    enum Variants {
        Item(Item),
        #[cook(rename = "ITEM")]
        Other(u8),
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Holder {
        one: Variants,
    }
    #[derive(Debug, Cook)]
    #[cook(literal)]
    struct Apart {
        #[cook(rename = "id")]
        a: u8,
        #[cook(rename = "ID")]
        b: u8,
        #[cook(attribute)]
        login: u8,
        #[cook(element)]
        log_in: u8,
    }

    assert_eq!(
        library_error::<Account>(),
        "in tag `account`, both `login` and `log-in` could take `log-in`; rename one, or mark the one that is only an attribute `attribute`"
    );
    for error in
        [library_error::<Renamed>(), library_error::<Beside>(), library_error::<Heir>(), library_error::<Holder>()]
    {
        assert!(error.contains("could take"), "{error}");
    }
    let apart: Apart = from_str("<apart ID='2' id='1' logIn='3'><login>4</login></apart>").unwrap();
    assert_eq!((apart.a, apart.b, apart.login, apart.log_in), (1, 2, 3, 4));
}

#[test]
fn a_struct_is_read_from_the_fields_element_however_it_is_held() {
    #[derive(Debug, Default, Cook)]
    #[cook(shared)]
    struct Handle {
        n: u8,
    }
    #[derive(Debug, Cook)]
    struct Drafted {
        at: Ipv4Addr,
    }
    type Boxed = Box<Item>;
    #[derive(Debug, Cook)]
    #[cook(literal, ignore_unknown)]
    struct R {
        items: Vec<Item>,
        counted: Rc<Item>,
        aliased: Boxed,
        shared: Shared<Item>,
        handle: Shared<Handle>,
        drafted: Drafted,
        raw: XmlElement,
        #[cook(wrapped = "*")]
        named: BTreeMap<String, Item>,
        env: BTreeMap<String, u8>,
    }

    let xml =
        "<r><items><item n='1'/></items><items n='2'/><counted n='3'/><aliased n='4'/><shared n='5'/><handle n='6'/>
        <drafted at='1.2.3.4'/><raw><item/></raw><named><item n='7'/></named><ENV key='a' value='8'/></r>";
    let read: R = from_str(xml).unwrap();
    assert_eq!(read.items, [Item::default(), item(2)]);
    assert_eq!(
        [&*read.counted, &*read.aliased, &read.shared.borrow(), &read.named["item"]],
        [&item(3), &item(4), &item(5), &item(7)]
    );
    assert_eq!((read.handle.borrow().n, read.drafted.at.octets(), read.env["a"]), (6, [1, 2, 3, 4], 8));
    assert_eq!(read.raw.to_string(), "<raw><item/></raw>");
}

#[test]
fn a_list_of_lists_has_one_for_each_element() {
    #[derive(Debug, Cook)]
    #[cook(literal)]
    struct Sheet {
        #[cook(wrapped = "c")]
        row: Vec<Vec<Option<u32>>>,
        #[cook(wrapped = "i")]
        group: Vec<Vec<Item>>,
        #[cook(separator = " ")]
        line: Vec<Vec<u8>>,
        #[cook(wrapped = "*")]
        cities: BTreeMap<String, Vec<String>>,
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Unwrapped {
        #[allow(dead_code)]
        group: Vec<Vec<Item>>,
    }

    let xml = format!(
        "<sheet {XSI}><row><c>1</c><c xsi:nil='1'/></row><row/><row><c> 3 </c></row><group><i n='1'/><i n='2'/></group>
         <line>1 2</line><line>3</line><cities><us>Washington, D.C.</us></cities><cities/></sheet>"
    );
    let read: Sheet = from_str(&xml).unwrap();
    assert_eq!(read.row, [vec![Some(1), None], vec![], vec![Some(3)]]);
    assert_eq!((read.group, read.line), (vec![vec![item(1), item(2)]], vec![vec![1, 2], vec![3]]));
    assert_eq!(read.cities, BTreeMap::from([("us".to_owned(), vec!["Washington, D.C.".to_owned()])]));
    assert!(
        mistakes(from_str::<Sheet>("<sheet><row><c>x</c></row></sheet>"))
            .starts_with("1:16: invalid value `x` for <c>")
    );
    assert!(library_error::<Unwrapped>().contains("`wrapped`"));
}

#[test]
fn a_trait_object_is_picked_by_the_one_child() {
    trait Part: std::fmt::Debug {}
    impl Part for Item {}
    #[derive(Debug, Cook)]
    #[cook(literal)]
    struct R {
        #[cook(types(Item))]
        part: Box<dyn Part>,
    }

    assert_eq!(
        format!("{:?}", from_str::<R>("<r><part><Item n='1'/></part></r>").unwrap().part),
        "Item { n: Some(1) }"
    );
    assert!(from_str::<R>("<r><part n='1'/></r>").is_err());
}

#[derive(Debug, PartialEq, Cook)]
enum Value {
    #[cook(text)]
    Plain(u8),
    Auto,
    Named(Item),
    Nothing(Option<u8>),
    Nested(Box<Cell>),
}

#[derive(Debug, PartialEq, Cook)]
#[cook(tag = "t", namespace = "urn:c")]
enum Cell {
    N(u8),
    Again(Box<Cell>),
    #[cook(other)]
    Other(String),
}

#[derive(Debug, Cook)]
#[cook(literal, ignore_unknown)]
struct Values {
    v: Vec<Value>,
}

#[test]
fn an_enum_is_picked_by_text_by_attribute_or_by_the_one_child() {
    let xml = format!(
        "<values {XSI}><v>1</v><v>auto</v><v><AUTO/></v><v><named n='2'/><zz/></v><v><nothing xsi:nil='true'/></v>
         <v><nested t='n'>3</nested></v><v><nested t='date'>x</nested></v></values>"
    );
    let nested = |cell| Value::Nested(Box::new(cell));
    assert_eq!(
        from_str::<Values>(&xml).unwrap().v,
        [
            Value::Plain(1),
            Value::Auto,
            Value::Auto,
            Value::Named(item(2)),
            Value::Nothing(None),
            nested(Cell::N(3)),
            nested(Cell::Other("date".into()))
        ]
    );
    let read = |inside: &str| from_str::<Values>(&format!("<values><v>{inside}</v></values>"));
    assert_eq!(
        mistakes(read("<item n='2'/>")),
        "1:10: <v> needs <auto>, <named>, <nothing> or <nested> inside it, and has <item>; to accept any other, mark a variant `#[cook(other)]`"
    );
    assert!(mistakes(read("<auto/><auto/>")).contains("<v> holds one value, and <auto> is a second"));
    assert!(mistakes(read("1<auto/>")).contains("<v> holds text"));
    assert_eq!(kind(read("<nested t='again'/>")), DiagnosticKind::Limit);
}

#[test]
fn what_would_change_a_value_is_an_error_under_ignore_unknown_too() {
    #[derive(Debug, Cook)]
    #[cook(literal, ignore_unknown)]
    #[allow(dead_code)]
    struct R {
        state: Option<u32>,
        name: Option<String>,
        #[cook(flag)]
        bold: bool,
        price: Vec<f64>,
        amount: Option<Amount>,
        #[cook(wrapped = "i")]
        list: Vec<u8>,
        need: Vec<String>,
    }
    #[derive(Debug, Cook)]
    #[allow(dead_code)]
    struct Amount(#[cook(text)] u32);

    for (inside, message) in [
        ("<state><code>3</code></state>", "<state> holds text, so it cannot contain <code>"),
        ("<name>a <b>big</b> one</name>", "make the field an `XmlElement`"),
        ("<amount>1<x/>2</amount>", "<amount> holds text, so it cannot contain <x>"),
        ("<bold val='0'/>", "a flag is `true` by being there"),
        ("<bold>false</bold>", "<bold> must be empty"),
        ("<price>1,50</price>", "no comma"),
        ("<price>1 2</price>", "`#[cook(separator = \" \")]`"),
        ("<price>1</price><price/>", "invalid empty value"),
        ("<need xsi:nil='true'/>", "<need> is nil, but its value is no `Option`"),
        ("<name xsi:nil='true'>a</name>", "<name> is nil, but it has content"),
        ("<name>a</name><NAME>b</NAME>", "make the field a `Vec`"),
    ] {
        let error = mistakes(from_str::<R>(&format!("<r {XSI}>{inside}</r>")));
        assert!(error.contains(message) && !error.contains('\n'), "{inside}: {error}");
    }
    assert!(mistakes(from_str::<R>("<r list='3'/>")).contains("give it as a child element"));
}

#[test]
fn a_record_needs_no_name_but_must_be_in_the_models_namespace() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(literal)]
    struct Row {
        n: u8,
    }

    let read = |xml: &str| cookxml::records::<Box<Row>>(xml, "all/*").collect::<Result<Vec<_>, _>>();
    assert_eq!(read("<all><a n='1'/><b n='2'/></all>").unwrap(), [1, 2].map(|n| Box::new(Row { n })));
    assert!(mistakes(read("<all xmlns='urn:a'><a n='1'/></all>")).contains("`#[cook(namespace = \"urn:a\")]`"));
    assert!(mistakes(from_str::<Row>("<a n='1'/>")).contains("expected <row>"));
    assert!(mistakes(from_str::<Row>("<ROW xmlns='urn:a' n='1'/>")).contains("`#[cook(namespace = \"urn:a\")]`"));
}

#[test]
fn a_base_keeps_its_reading_and_the_common_tags_still_serve() {
    #[derive(Debug, Cook)]
    #[cook(literal, abstract)]
    struct Base {
        towns: Vec<String>,
        at: Ipv4Addr,
    }
    #[derive(Debug, Cook)]
    struct Heir {
        #[cook(inherit)]
        base: Base,
        words: Vec<String>,
    }
    #[derive(Debug, Cook)]
    #[cook(literal, common)]
    struct List(#[cook(children)] Vec<Item>);

    let heir: Heir = from_str("<heir towns='New York' words='a b' at='1.1.1.1'/>").unwrap();
    assert_eq!((heir.base.towns.len(), heir.words.len(), heir.base.at.octets()), (1, 2, [1; 4]));
    let list: List = from_str("<list><Item id='a' n='1'/><idref ctor='a'/></list>").unwrap();
    assert_eq!(list.0, [item(1), item(1)]);
}

#[test]
fn a_child_in_no_namespace_is_no_variant_of_a_foreign_one() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(literal, ignore_unknown)]
    struct R {
        #[cook(children)]
        parts: Vec<Part>,
        #[cook(elements)]
        rest: BTreeMap<String, String>,
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Part {
        #[cook(namespace = "urn:m")]
        Title(String),
    }

    let read: R = from_str("<r xmlns:m='urn:m'><title>a</title><m:Title>b</m:Title></r>").unwrap();
    assert_eq!((&read.parts[..], read.rest["title"].as_str()), (&[Part::Title("b".into())][..], "a"));
}

#[test]
fn a_child_of_mixed_content_keeps_the_space_of_its_own_text_only() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(literal, ignore_unknown)]
    struct P(#[cook(children, text)] Vec<Inline>);
    #[derive(Debug, PartialEq, Cook)]
    enum Inline {
        #[cook(text)]
        Text(String),
        B(String),
        A(#[cook(text)] String),
        New {
            class: String,
        },
        List(#[cook(text, separator = ",")] Vec<String>),
    }

    let read: P = from_str(
        "<p>a<x/>b<b> c </b><a> d </a><new><class> e </class></new><list xml:space='preserve'> f, g </list></p>",
    )
    .unwrap();
    let (new, list) = (Inline::New { class: "e".into() }, Inline::List(vec!["f".into(), "g".into()]));
    assert_eq!(read.0, [Inline::Text("ab".into()), Inline::B(" c ".into()), Inline::A(" d ".into()), new, list]);
}

#[test]
#[allow(dead_code)]
fn constants_are_not_picked_by_an_elements_name() {
    #[derive(Cook)]
    enum Constant {
        A,
        #[cook(other)]
        Other,
    }
    #[derive(Cook)]
    #[cook(literal)]
    struct Wrapped(#[cook(rename = "w", wrapped = "*")] Vec<Constant>);
    #[derive(Cook)]
    #[cook(literal)]
    struct Children(#[cook(children)] Vec<Constant>);

    for error in [library_error::<Wrapped>(), library_error::<Children>()] {
        assert!(error.contains("a `Constant` is read from text; mark such an enum `#[cook(tags)]`"), "{error}");
    }
}

#[test]
fn a_name_that_is_ignored_takes_no_other_spelling_from_a_field() {
    #[derive(Debug, Cook)]
    #[cook(literal, ignore = "maxSize")]
    struct R {
        max_size: u8,
    }

    assert_eq!(from_str::<R>("<r maxSize='1' MAXSIZE='2'/>").unwrap().max_size, 2);
}

#[test]
fn each_reading_reaches_the_depth_limit_on_a_small_stack() {
    #[derive(Cook)]
    #[cook(literal)]
    #[allow(dead_code)]
    struct Deep {
        own: Option<Box<Deep>>,
        #[cook(path = "step/far")]
        far: Option<Box<Deep>>,
        #[cook(wrapped = "item")]
        list: Vec<Deep>,
        pick: Option<Pick>,
        mixed: Option<Mixed>,
    }
    #[derive(Cook)]
    #[allow(dead_code)]
    enum Pick {
        #[cook(rename = "pick")]
        Nested(Box<Pick>),
        Mixed(Mixed),
        #[cook(text)]
        Text(String),
    }
    #[derive(Cook)]
    #[allow(dead_code)]
    struct Mixed(#[cook(children, text)] Vec<Pick>);

    for names in [&["own"][..], &["step", "far"], &["list", "item"], &["pick"], &["mixed"]] {
        let open: String = names.iter().map(|name| format!("<{name}>")).collect();
        let close: String = names.iter().rev().map(|name| format!("</{name}>")).collect();
        let levels = 255 / names.len();
        let xml = format!("<deep>{}{}</deep>", open.repeat(levels), close.repeat(levels));
        let load = move || from_str::<Deep>(&xml).map(drop).map_err(|error| error.to_string());
        assert_eq!(std::thread::Builder::new().stack_size(2 << 20).spawn(load).unwrap().join().unwrap(), Ok(()));
    }
}

#[test]
fn a_variants_namespace_does_not_reach_its_siblings() {
    #[derive(Debug, PartialEq, Cook)]
    #[cook(literal, ignore_unknown, namespace = "urn:s")]
    struct Svg(#[cook(children)] Vec<Node>);
    #[derive(Debug, PartialEq, Cook)]
    enum Node {
        Path {
            d: u8,
        },
        #[cook(namespace = "urn:i")]
        Layer(#[cook(children)] Vec<Node>),
    }

    let xml =
        "<svg xmlns='urn:s' xmlns:i='urn:i'><path d='1'/><i:path d='9'/><layer/><i:layer><path d='2'/></i:layer></svg>";
    assert_eq!(from_str::<Svg>(xml).unwrap().0, [Node::Path { d: 1 }, Node::Layer(vec![Node::Path { d: 2 }])]);
}

#[test]
fn text_is_not_joined_around_a_child() {
    #[derive(Debug, Cook)]
    #[cook(literal, ignore = "br")]
    #[allow(dead_code)]
    struct Text {
        #[cook(text)]
        own: String,
        span: Vec<String>,
    }

    assert_eq!(from_str::<Text>("<text><span/> un<!-- -->able <br/> </text>").unwrap().own, "unable");
    for child in ["<span>believ</span>", "<br/>"] {
        let said = mistakes(from_str::<Text>(&format!("<text>un{child}able</text>")));
        assert!(said.contains("stands in the middle of the text of <text>") && said.lines().count() == 1, "{said}");
    }
}
