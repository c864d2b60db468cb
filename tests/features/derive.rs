//! `#[derive(Cook)]`.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::marker::PhantomData;

use cookxml::{BoxError, Context, Cook, Location, Shared, from_str};

use crate::support::*;

#[derive(Clone, Debug, Default, PartialEq, Cook)]
#[cook(abstract)]
struct Label {
    #[cook(required, alias = "caption")]
    text: String,
    mnemonic: Option<char>,
    side: Side,
}

#[derive(Clone, Debug, Default, PartialEq, Cook)]
enum Side {
    #[default]
    TopLeft,
    #[cook(rename = "south", alias = "down")]
    Bottom,
}

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct Menu {
    #[cook(inherit)]
    label: Label,
    max_size: u16,
    #[cook(rename = "key")]
    keys: Vec<String>,
    #[cook(children)]
    entries: Vec<Entry>,
}

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct MenuItem {
    #[cook(inherit)]
    label: Label,
    #[cook(text)]
    hint: String,
}

#[derive(Clone, Debug, PartialEq, Cook)]
enum Entry {
    Menu(Menu),
    Item(MenuItem),
    Separator,
}

#[test]
fn derived_and_hand_registered_libraries_agree() {
    let by_hand = library(|tags| {
        tags.common();
        tags.constants([("top-left", Side::TopLeft), ("south", Side::Bottom), ("down", Side::Bottom)]);
        tags.abstract_tag::<Label>("label")
            .setter("text", |it, text| it.text = text)
            .required("text")
            .alias("text", "caption")
            .setter("mnemonic", |it, key| it.mnemonic = key)
            .setter("side", |it, side| it.side = side);
        tags.tag::<Menu>("menu")
            .inherit("label", |it| &mut it.label)
            .setter("max-size", |it, size| it.max_size = size)
            .list_setter("key", |it, key| it.keys.push(key))
            .adder(|it, entry| it.entries.push(entry))
            .cloneable();
        tags.tag::<MenuItem>("menuitem")
            .inherit("label", |it| &mut it.label)
            .text(|it, hint| it.hint = hint)
            .cloneable();
        tags.tag_with("separator", |_| Ok(Entry::Separator));
        tags.upcast(Entry::Menu).upcast(Entry::Item);
    });
    let derived = library(|tags| {
        tags.common().register::<Menu>();
    });
    let documents = [
        (
            "<menu text='File' maxSize='3' side='DOWN' key='a b'><key>c d</key><menuitem caption='Open' mnemonic='O'> hint </menuitem></menu>",
            0,
        ),
        (
            "<menu><text>File</text><separator/><menu id='m' text='Sub' mnemonic=''><separator/></menu><idref ctor='m' side='top_left'/></menu>",
            0,
        ),
        (
            "<menu txet='a' side='left' max-size='-1'><menuitem/><seperator/>words<menuitem text='a' caption='b'/></menu>",
            7,
        ),
    ];
    for (xml, mistakes) in documents {
        let [a, b] = [&by_hand, &derived].map(|library| library.loader().lenient(true).load::<Menu>(xml).unwrap());
        // Only the derive's help names its options.
        let said = |all: &cookxml::Diagnostics| -> Vec<String> {
            all.iter().map(|it| format!("{:?} {} {:?}", it.location(), it.message(), it.suggestion())).collect()
        };
        assert_eq!((&a.value, said(&a.diagnostics)), (&b.value, said(&b.diagnostics)));
        assert_eq!(a.diagnostics.len(), mistakes, "{}", a.diagnostics);
    }
    let menu: Menu = from_str(documents[0].0).unwrap();
    assert_eq!(
        (menu.max_size, menu.label.side, menu.keys.join("|"), menu.entries.len()),
        (3, Side::Bottom, "a|b|c d".into(), 1)
    );
}

#[test]
fn a_derived_tag_can_be_extended_and_inherited_from_by_hand() {
    let library = library(|tags| {
        tags.register::<Menu>();
        tags.extend_tag::<Label>("label").setter("shout", |label, text: String| label.text += &text.to_uppercase());
        tags.extend_tag::<Entry>("separator").ignore("thickness");
        tags.tag::<(MenuItem,)>("check").inherit("menuitem", |it| &mut it.0).finish(|it| it.0);
    });
    let menu: Menu =
        library.load_str("<menu text='a'><check text='b' shout='c'/><separator thickness='2'/></menu>").unwrap();
    assert!(matches!(&menu.entries[..], [Entry::Item(item), Entry::Separator] if item.label.text == "bC"));
}

#[test]
fn fields_of_one_type_take_the_elements_of_their_own_names() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Server {
        port: u16,
        next: Option<Box<Server>>,
    }
    #[derive(Debug, Default, PartialEq, Cook)]
    #[cook(rename_all = "camelCase", ignore = "note")]
    struct Config {
        #[cook(required)]
        main_server: Server,
        backup: Option<Server>,
        #[cook(wrapped = "server")]
        mirrors: Vec<Server>,
        r#type: BTreeSet<u8>,
        #[cook(skip)]
        cache: Vec<std::time::Instant>,
    }
    let server = |port, next: Option<Server>| Server { port, next: next.map(Box::new) };
    let xml = "<config type='2 1' note='x'><mainServer port='1'><next port='2'/></mainServer><mirrors><server port='3'/></mirrors></config>";
    let expected = Config {
        main_server: server(1, Some(server(2, None))),
        mirrors: vec![server(3, None)],
        r#type: [1, 2].into(),
        ..Config::default()
    };
    assert_eq!(from_str::<Config>(xml).unwrap(), expected);
    assert_eq!(
        mistakes(from_str::<Config>("<config cache=''/>")).lines().next(),
        Some("1:2: <config> needs `mainServer`")
    );
}

#[test]
fn an_optional_child_may_come_once_and_required_children_must_come() {
    #[derive(Default, Cook)]
    struct Leaf;
    #[derive(Default, Cook)]
    struct Holder {
        #[cook(children, required)]
        leaf: Option<Box<Leaf>>,
    }
    assert!(from_str::<Holder>("<holder><leaf/></holder>").unwrap().leaf.is_some());
    assert_eq!(
        mistakes(from_str::<Holder>("<holder><leaf/><leaf/></holder>")),
        "1:17: cannot add <leaf> to <holder>: it takes only one"
    );
    assert_eq!(mistakes(from_str::<Holder>("<holder/>")), "1:2: in <holder>: it needs a child element for `leaf`");
}

#[test]
fn maps_are_filled_from_entries_keyed_children_and_attributes() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Host {
        name: String,
    }
    #[derive(Default, Cook)]
    #[cook(common)]
    struct Maps {
        env: BTreeMap<String, u8>,
        #[cook(rename = "entry")]
        more: BTreeMap<String, u8>,
        role: HashMap<u8, Host>,
        #[cook(children, key = name)]
        hosts: BTreeMap<String, Host>,
        #[cook(attributes)]
        rest: BTreeMap<String, bool>,
    }
    let xml = "<maps on='yes'><env key='a' value='1'/><env key='b'>2</env><entry key='c'><value>3</value></entry>\
               <map setas='env'><mapentry key='d' value='4'/></map><role key='1'><host name='r'/></role><host name='h'/></maps>";
    let maps: Maps = from_str(xml).unwrap();
    assert_eq!(
        format!("{:?} {:?} {:?}", maps.env, maps.more, maps.rest),
        r#"{"a": 1, "b": 2, "d": 4} {"c": 3} {"on": true}"#
    );
    assert_eq!((maps.role[&1].name.as_str(), maps.hosts["h"].name.as_str()), ("r", "h"));
    assert_eq!(
        mistakes(from_str::<Maps>("<maps><host/><host/></maps>")),
        "1:15: the key `` is given twice (it is first given here: 1:8)"
    );
    assert_eq!(mistakes(from_str::<Maps>("<maps><env key='a'/></maps>")), "1:8: in <env>: it needs a `value`");
}

#[test]
fn variants_may_have_fields_be_renamed_nest_and_take_text() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Span(#[cook(children, text)] Vec<Inline>);
    #[derive(Debug, PartialEq, Cook)]
    enum Inline {
        #[cook(text)]
        Text(String),
        #[cook(rename = "b")]
        Bold(Span),
        #[cook(rename = "i")]
        Italic(Box<Span>),
        Link {
            #[cook(required)]
            href: String,
        },
        Code(#[cook(text, raw)] String),
        Break(Break),
        #[cook(skip)]
        _Cursor(std::time::Instant),
    }
    #[derive(Debug, PartialEq, Cook)]
    #[cook(tags)]
    enum Break {
        Br,
    }
    let span: Span = from_str("<span>a <b>b<i/></b><link href='x'/><code> c </code><br/></span>").unwrap();
    assert_eq!(
        format!("{span:?}"),
        r#"Span([Text("a "), Bold(Span([Text("b"), Italic(Span([]))])), Link { href: "x" }, Code(" c "), Break(Br)])"#
    );
    assert_eq!(from_str::<Inline>("<br/>").unwrap(), Inline::Break(Break::Br));
}

#[test]
fn trait_objects_are_children_and_bases() {
    trait Shape {
        fn sides(&mut self) -> &mut u8;
    }
    #[derive(Default, Cook)]
    #[cook(inherit = dyn Shape)]
    struct Polygon {
        #[cook(skip)]
        sides: u8,
    }
    #[derive(Default, Cook)]
    #[cook(shared, upcast = Shared<dyn Shape>)]
    struct Star {
        points: u8,
    }
    impl Shape for Polygon {
        fn sides(&mut self) -> &mut u8 {
            &mut self.sides
        }
    }
    impl Shape for Star {
        fn sides(&mut self) -> &mut u8 {
            &mut self.points
        }
    }
    #[derive(Default, Cook)]
    struct Canvas {
        #[cook(children, types(Polygon))]
        boxed: Vec<Box<dyn Shape>>,
        #[cook(children)]
        shared: Vec<Shared<dyn Shape>>,
        best: Option<Box<dyn Shape>>,
    }
    let library = library(|tags| {
        tags.register::<Canvas>().register::<Star>();
        tags.abstract_tag::<dyn Shape>("shape").setter("sides", |shape, sides| *shape.sides() = sides);
    });
    let mut canvas: Canvas = library
        .load_str("<canvas><polygon sides='3'/><star points='5'/><best><polygon sides='4'/></best></canvas>")
        .unwrap();
    assert_eq!(
        [*canvas.boxed[0].sides(), *canvas.shared[0].borrow_mut().sides(), *canvas.best.unwrap().sides()],
        [3, 5, 4]
    );
}

#[test]
fn generic_types_may_appear_with_several_arguments() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Range<T, Unit = ()> {
        min: T,
        max: Option<T>,
        #[cook(skip)]
        unit: PhantomData<Unit>,
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Tree<T> {
        Leaf(#[cook(text)] T),
        Fork {
            #[cook(children)]
            all: Vec<Tree<T>>,
        },
    }
    #[derive(Default, Cook)]
    struct Plot {
        x: Range<i8>,
        #[cook(children)]
        y: Vec<Range<f32>>,
    }
    let plot: Plot = from_str("<plot><x min='-1'/><range max='0.5'/></plot>").unwrap();
    assert_eq!((plot.x.min, plot.y[0].max), (-1, Some(0.5)));
    assert_eq!(from_str::<Tree<u8>>("<fork><leaf>1</leaf></fork>").unwrap(), Tree::Fork { all: vec![Tree::Leaf(1)] });
}

#[test]
fn values_come_from_converters_from_str_and_newtypes() {
    #[derive(Debug, Default, PartialEq, Cook)]
    struct Port(u16);
    #[derive(Debug, PartialEq)]
    struct Word(String);
    impl std::str::FromStr for Word {
        type Err = std::convert::Infallible;
        fn from_str(text: &str) -> Result<Word, Self::Err> {
            Ok(Word(text.to_owned()))
        }
    }
    fn octal(text: &str) -> Result<u32, std::num::ParseIntError> {
        u32::from_str_radix(text, 8)
    }
    #[derive(Default, Cook)]
    struct Values {
        port: Port,
        words: Vec<Word>,
        address: Option<std::net::IpAddr>,
        #[cook(converter = octal)]
        mode: Option<u32>,
        #[cook(text, converter = octal)]
        mask: u32,
        #[cook(registered)]
        wait: std::time::Duration,
    }
    let library = library(|tags| {
        tags.register::<Values>().converter(|text| text.parse().map(std::time::Duration::from_secs));
    });
    let it: Values =
        library.load_str("<values port='80' words='a b' address='::1' mode='10' wait='2'>11</values>").unwrap();
    assert_eq!(
        (it.port, it.words.len(), it.address.is_some(), it.mode, it.mask, it.wait.as_secs()),
        (Port(80), 2, true, Some(8), 9, 2)
    );
    assert_eq!(
        mistakes(library.load_str::<Values>("<values mode='9'/>")),
        "1:15: invalid value `9` for `mode`: invalid digit found in string"
    );
    assert_eq!(failure(from_str::<Values>("<values/>")).diagnostics()[0].kind(), cookxml::DiagnosticKind::Library);
}

#[test]
fn a_type_may_have_a_creator_a_check_a_finish_step_and_a_location() {
    #[derive(Cook)]
    #[cook(creator = Job::new, on_end = Job::check, finish = Job::into_line)]
    struct Job {
        #[cook(skip)]
        kind: String,
        retries: u8,
        #[cook(location)]
        at: Option<Location>,
    }
    impl Job {
        fn new(cx: &mut Context<'_>) -> Result<Job, BoxError> {
            Ok(Job { kind: cx.require_attribute("ctor")?, retries: 3, at: None })
        }
        fn check(&mut self, _: &mut Context<'_>) -> Result<(), BoxError> {
            if self.retries > 9 { Err("too many retries".into()) } else { Ok(()) }
        }
        fn into_line(self, _: &mut Context<'_>) -> Result<String, BoxError> {
            Ok(format!("{} x{} at {}", self.kind, self.retries, self.at.unwrap()))
        }
    }
    let library = cookxml::library_for::<Job>().unwrap();
    assert_eq!(library.load_str::<String>("\n<job ctor='sync'/>").unwrap(), "sync x3 at <input>:2:2");
    assert_eq!(mistakes(library.load_str::<String>("<job ctor='a' retries='10'/>")), "1:2: in <job>: too many retries");
}

#[test]
fn shared_types_are_added_at_once_unless_delayed_and_may_have_several_bases() {
    #[derive(Default, Cook)]
    #[cook(abstract)]
    struct Size {
        width: u8,
    }
    #[derive(Default, Cook)]
    #[cook(shared)]
    struct Early {
        #[cook(inherit)]
        size: Size,
        #[cook(inherit)]
        label: Label,
    }
    #[derive(Default, Cook)]
    #[cook(shared, delayed)]
    struct Late {
        #[cook(inherit)]
        early: Early,
    }
    let library = library(|tags| {
        tags.register::<Late>();
        tags.tag::<Log>("log")
            .adder(|log, it: Shared<Early>| log.push(format!("{}{}", it.borrow().label.text, it.borrow().size.width)))
            .adder(|log, it: Shared<Late>| {
                log.push(format!("{}{}", it.borrow().early.label.text, it.borrow().early.size.width))
            });
    });
    assert_eq!(
        log(&library, "<log><early text='a'><width>1</width></early><late text='b'><width>1</width></late></log>"),
        "a0 b1"
    );
}

#[test]
fn namespaces_and_scopes_keep_names_apart() {
    #[derive(Default, Cook)]
    #[cook(rename = "item", scoped_to = "feed")]
    struct FeedItem {
        title: String,
    }
    #[derive(Default, Cook)]
    #[cook(namespace = "urn:feed")]
    struct Feed {
        #[cook(rename = "xml:lang")]
        language: String,
        #[cook(namespace = "urn:x")]
        title: String,
        #[cook(children)]
        items: Vec<FeedItem>,
    }
    let feed: Feed = from_str(
        "<feed xmlns='urn:feed' xmlns:x='urn:x' xml:lang='en'><x:title>a</x:title><item><title>b</title></item></feed>",
    )
    .unwrap();
    assert_eq!([&feed.language, &feed.title, &feed.items[0].title], ["en", "a", "b"]);
}

#[test]
fn a_list_that_is_given_replaces_its_default() {
    #[derive(Cook)]
    #[cook(abstract)]
    struct Lists {
        host: Vec<String>,
        #[cook(wrapped = "port")]
        ports: BTreeSet<u8>,
    }
    impl Default for Lists {
        fn default() -> Lists {
            Lists { host: vec!["home".into()], ports: [80].into() }
        }
    }
    #[derive(Default, Cook)]
    #[cook(common)]
    struct Server {
        #[cook(inherit)]
        lists: Lists,
    }
    for (xml, expected) in [
        ("<server/>", r#"["home"] {80}"#),
        ("<server host='a b'><host>c</host></server>", r#"["a", "b", "c"] {80}"#),
        ("<server><host>a</host><ports><port>1</port><port>2</port></ports></server>", r#"["a"] {1, 2}"#),
        ("<server host='a'><base><host>b</host></base></server>", r#"["a", "b"] {80}"#),
        ("<server host=''><ports/></server>", "[] {}"),
        (
            "<server><list setas='ports'><int value='1'/></list><int setas='ports' value='2'/></server>",
            r#"["home"] {1, 2}"#,
        ),
    ] {
        let Lists { host, ports } = from_str::<Server>(xml).unwrap().lists;
        assert_eq!(format!("{host:?} {ports:?}"), expected, "{xml}");
    }
}

#[test]
fn a_required_option_is_never_none() {
    #[derive(Default, Cook)]
    struct Bind {
        #[cook(required)]
        port: Option<u16>,
    }
    assert_eq!(from_str::<Bind>("<bind port='1'/>").unwrap().port, Some(1));
    assert_eq!(
        failure(from_str::<Bind>("<bind port=''/>")).diagnostics()[0].kind(),
        cookxml::DiagnosticKind::InvalidValue
    );
}

#[test]
fn an_included_section_goes_where_it_would_if_written_in_place() {
    #[derive(Default, Cook)]
    struct Database {
        url: String,
        pool: u8,
    }
    #[derive(Default, Cook)]
    #[cook(common)]
    struct Config {
        database: Database,
        replica: Option<Database>,
    }
    let files =
        cookxml::MemoryResolver::new().file("a", "<database url='a' pool='1'/>").file("b", "<replica url='b'/>");
    let xml = cookxml::Input::text("<config><include ctor='a' pool='2'/><include ctor='b'/></config>");
    let Config { database, replica } = cookxml::from_input(xml.resolver(files)).unwrap();
    assert_eq!((database.url, database.pool, replica.unwrap().url), ("a".into(), 2, "b".into()));
}

#[derive(Debug, Default, PartialEq, Cook)]
struct Sink {
    name: String,
    #[cook(children)]
    parts: Vec<Part>,
}

#[derive(Debug, Default, PartialEq, Cook)]
struct Part {}

#[derive(Debug, Default, PartialEq, Cook)]
#[cook(common)]
struct Pipe {
    out: Option<Sink>,
    triggers: Vec<String>,
    #[cook(converter = str::parse::<u8>)]
    tries: Option<u8>,
    #[cook(children)]
    parts: Vec<Part>,
}

#[test]
fn a_setters_element_may_be_its_tag_or_hold_it() {
    let direct: Pipe = cookxml::from_str("<pipe><out name='a'><part/></out></pipe>").unwrap();
    assert_eq!(direct.out, Some(Sink { name: "a".into(), parts: vec![Part {}] }));
    assert_eq!(cookxml::from_str::<Pipe>("<pipe><out><sink name='a'><part/></sink></out></pipe>").unwrap(), direct);
    assert_eq!(cookxml::from_str::<Pipe>("<pipe><out><part/><name>a</name></out></pipe>").unwrap(), direct);
    assert_eq!(
        mistakes(cookxml::from_str::<Pipe>("<pipe><out><sink/><sink/></out></pipe>")),
        "1:20: <pipe> is given `out` twice (it is first given here: 1:8)"
    );
}

#[test]
fn blank_text_that_a_fields_converter_refuses_is_none() {
    let tries = |text: &str| cookxml::from_str::<Pipe>(&format!("<pipe tries='{text}'/>")).map(|it| it.tries).ok();
    assert_eq!([tries(" "), tries("3"), tries("x")], [Some(None), Some(Some(3)), None]);
}

#[test]
fn a_wrong_child_is_told_what_would_do() {
    assert_eq!(
        mistakes(cookxml::from_str::<Pipe>("<pipe><zzz/><triggers><on>x</on></triggers><include file='a'/></pipe>")),
        "1:8: unknown tag <zzz>; <pipe> can contain <part> and <out>, and for its own values <triggers> and <tries>; \
         to ignore what is unknown, use `#[cook(ignore_unknown)]`, or for someone else's format `#[cook(literal, ignore_unknown)]`\n\
         1:24: <triggers> cannot contain <on>; it holds one item as text; write a <triggers> for each; \
         if it is a wrapper, mark the field `#[cook(wrapped = \"on\")]`\n\
         1:45: <include> needs `ctor`; that names the file"
    );
}
