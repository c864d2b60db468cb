//! Values that a derived type could misread without a word.

use std::collections::BTreeMap;

use cookxml::{Context, Cook, DiagnosticKind, Severity, from_str, library_for};

use crate::support::{failure, kind, lenient, library, mistakes};

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[derive(Debug, Default, PartialEq, Cook)]
struct Item {
    n: u8,
}

#[test]
fn a_list_reads_alike_however_its_type_is_spelt() {
    type Names = Vec<String>;
    type Nick = Option<String>;
    #[derive(Default, Cook)]
    struct Trip {
        city: Option<Vec<String>>,
        stop: Names,
        #[cook(wrapped = "name")]
        guests: Option<Names>,
        nick: Nick,
    }
    let trip: Trip = from_str(&format!(
        "<trip {XSI}><city>New York</city><city>Rome</city><stop>Le Havre</stop>
         <guests><name>A B</name></guests><nick xsi:nil='true'/></trip>"
    ))
    .unwrap();
    assert_eq!(trip.city.unwrap(), ["New York", "Rome"]);
    assert_eq!((trip.stop, trip.guests.unwrap(), trip.nick), (vec!["Le Havre".into()], vec!["A B".into()], None));
}

#[test]
fn text_that_is_no_item_may_be_a_list_of_them() {
    #[derive(Default, Cook)]
    struct Line {
        p: Vec<u32>,
        q: Option<Vec<u32>>,
    }
    let line: Line = from_str("<line><p>1 2 3</p><p>4</p><q>5, 6</q></line>").unwrap();
    assert_eq!((line.p, line.q.unwrap()), (vec![1, 2, 3, 4], vec![5, 6]));
    assert!(mistakes(from_str::<Line>("<line><p>1 x</p></line>")).contains("`1 x`"));
}

#[test]
fn an_empty_element_with_a_plural_name_holds_no_items() {
    #[derive(Default, Cook)]
    struct Box {}
    #[derive(Default, Cook)]
    struct Entry {}
    #[derive(Default, Cook)]
    struct Order {
        items: Vec<Item>,
        item: Vec<Item>,
        boxes: Vec<Box>,
        entries: Vec<Entry>,
    }
    let order: Order = from_str("<order><items/><item/><boxes> </boxes><entries/></order>").unwrap();
    assert_eq!([order.items.len(), order.item.len(), order.boxes.len(), order.entries.len()], [0, 1, 0, 0]);
    let (nil, warning) = lenient::<Order>(&format!("<order {XSI}><items xsi:nil='true'/></order>"));
    assert!(nil.items.is_empty() && warning.contains("is nil"), "{warning}");
    assert_eq!(from_str::<Order>("<order><items n='2'/></order>").unwrap().items, [Item { n: 2 }]);
}

#[test]
fn nil_is_none_and_otherwise_a_warning() {
    #[derive(Default, Cook)]
    struct User {
        nick: Option<String>,
        item: Option<Item>,
        name: String,
    }
    let xml = format!("<user {XSI}><nick xsi:nil='true'/><item xsi:nil='1'/><name xsi:nil='true'/></user>");
    let loaded = library_for::<User>().unwrap().loader().load::<User>(xml).unwrap();
    assert_eq!((loaded.value.nick, loaded.value.item, loaded.value.name), (None, None, String::new()));
    assert_eq!(loaded.diagnostics.iter().map(|it| it.severity()).collect::<Vec<_>>(), [Severity::Warning]);
    let user: User = from_str(&format!("<user {XSI}><nick xsi:nil='false'/></user>")).unwrap();
    assert_eq!(user.nick.as_deref(), Some(""));
}

#[test]
fn preserved_space_is_kept_also_when_inherited() {
    #[derive(Default, Cook)]
    struct Run {
        t: Vec<String>,
        size: u8,
        #[cook(text)]
        text: String,
    }
    assert_eq!(from_str::<Run>("<run><t xml:space='preserve'> day</t><t> x </t></run>").unwrap().t, [" day", "x"]);
    let run: Run =
        from_str("<run xml:space='preserve'><t> a </t><t xml:space='default'> b </t><size> 3 </size></run>").unwrap();
    assert_eq!((run.t, run.size), (vec![" a ".into(), "b".into()], 3));
    assert_eq!(from_str::<Run>("<run xml:space='preserve'> c </run>").unwrap().text, " c ");
}

#[test]
fn a_constants_separator_is_ignored_only_between_letters_or_digits() {
    #[derive(Debug, PartialEq, Cook)]
    enum Grade {
        #[cook(rename = "1")]
        One,
        B,
        #[cook(rename = "-")]
        Dash,
        TopMark,
    }
    #[derive(Cook)]
    struct Test {
        grade: Grade,
    }
    let grade = |text: &str| from_str::<Test>(&format!("<test grade='{text}'/>")).ok().map(|it| it.grade);
    assert_eq!(["-1", "B-", "", " ", "_"].map(grade), [None, None, None, None, None]);
    assert_eq!(["1", "b", "-", "TOP_MARK"].map(grade), [Grade::One, Grade::B, Grade::Dash, Grade::TopMark].map(Some));
}

#[test]
fn a_variant_may_hold_a_plain_value() {
    #[derive(Debug, PartialEq, Cook)]
    enum Step {
        Run(String),
        #[cook(rename = "echo")]
        Say(String),
        Wait(u8),
    }
    #[derive(Cook)]
    struct Job(#[cook(children)] Vec<Step>);
    let job: Job = from_str("<job><run>make</run><echo> done </echo><wait>3</wait></job>").unwrap();
    assert_eq!(job.0, [Step::Run("make".into()), Step::Say("done".into()), Step::Wait(3)]);
    assert_eq!(kind(from_str::<Job>("<job><wait>x</wait></job>")), DiagnosticKind::InvalidValue);
}

#[test]
fn a_renamed_variant_runs_the_creator_of_what_it_holds() {
    #[derive(Debug, Default, PartialEq, Cook)]
    #[cook(creator = numbered)]
    struct Task {
        #[cook(skip)]
        number: u8,
        title: String,
    }
    fn numbered(cx: &mut Context) -> Result<Task, cookxml::BoxError> {
        Ok(Task { number: cx.require_attribute("number")?, ..Task::default() })
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Todo {
        #[cook(rename = "urgent")]
        Urgent(Task),
    }
    let todo: Todo = from_str("<urgent number='7' title='t'/>").unwrap();
    assert_eq!(todo, Todo::Urgent(Task { number: 7, title: "t".into() }));
}

#[test]
fn an_element_that_names_its_type_is_no_empty_list() {
    #[derive(Cook)]
    #[cook(tags)]
    enum Pet {
        Dog,
        Cat,
    }
    #[derive(Default, Cook)]
    struct Home {
        pet: Vec<Pet>,
    }
    let error = failure(from_str::<Home>(&format!("<home {XSI}><pet xsi:type='Dog'/></home>")));
    assert!(format!("{error:#}").contains("tag = \"xsi:type\""), "{error:#}");
}

#[test]
fn a_constant_wins_over_a_variant_for_text() {
    #[derive(Debug, PartialEq, Cook)]
    enum Colour {
        Red,
        #[cook(text)]
        Other(String),
    }
    #[derive(Cook)]
    struct Pen {
        colour: Colour,
    }
    assert_eq!(from_str::<Pen>("<pen colour='red'/>").unwrap().colour, Colour::Red);
    assert_eq!(from_str::<Pen>("<pen><colour>red</colour></pen>").unwrap().colour, Colour::Red);
    assert_eq!(from_str::<Pen>("<pen colour='teal'/>").unwrap().colour, Colour::Other("teal".into()));
}

#[test]
fn types_of_one_name_may_meet() {
    mod db {
        #[derive(Default, cookxml::Cook)]
        pub struct Config {
            pub url: String,
        }
    }
    mod web {
        #[derive(Default, cookxml::Cook)]
        pub struct Config {
            pub port: u16,
        }
    }
    #[derive(Default, Cook)]
    struct Config {
        db: db::Config,
        web: web::Config,
    }
    let app: Config = from_str("<config><db url='u'/><web port='80'/></config>").unwrap();
    assert_eq!((app.db.url.as_str(), app.web.port), ("u", 80));
    assert_eq!(kind(from_str::<Config>("<config><db port='80'/></config>")), DiagnosticKind::UnknownAttribute);
}

#[test]
fn the_exact_namespace_wins() {
    #[derive(Default, Cook)]
    #[cook(rename = "title", namespace = "urn:m")]
    struct MediaTitle(#[cook(text)] String);
    #[derive(Default, Cook)]
    struct Post {
        title: String,
        #[cook(children)]
        media: Vec<MediaTitle>,
    }
    let post: Post = from_str("<post xmlns:m='urn:m'><m:title>b</m:title><title>a</title></post>").unwrap();
    assert_eq!((post.title.as_str(), post.media.len(), post.media[0].0.as_str()), ("a", 1, "b"));
}

#[test]
fn shadowed_setters_are_listed_and_a_required_one_is_a_warning() {
    #[derive(Default, Cook)]
    struct Left {
        name: String,
    }
    #[derive(Default, Cook)]
    struct Right {
        #[cook(required)]
        name: String,
    }
    #[derive(Default, Cook)]
    struct Both {
        #[cook(inherit)]
        left: Left,
        #[cook(inherit)]
        right: Right,
        item: Option<Item>,
        #[cook(children)]
        items: Vec<Item>,
    }
    let library = library_for::<Both>().unwrap();
    let both = library.tags().find(|tag| tag.name() == "both").unwrap();
    let mut shadowed: Vec<_> = both.shadowed_setters().map(|setter| setter.name().to_owned()).collect();
    shadowed.sort();
    assert_eq!(shadowed, ["item", "name"]);
    let loaded = library.loader().load::<Both>("<both name='n'/>").unwrap();
    assert_eq!((loaded.value.left.name.as_str(), loaded.value.right.name.as_str()), ("n", ""));
    assert_eq!(loaded.diagnostics.iter().map(|it| it.severity()).collect::<Vec<_>>(), [Severity::Warning]);
}

#[test]
fn a_creator_that_takes_the_content_gets_all_of_it() {
    #[derive(Default, Cook)]
    #[cook(creator = markup)]
    struct Html {
        #[cook(skip)]
        names: Vec<String>,
    }
    fn markup(cx: &mut Context) -> Result<Html, cookxml::BoxError> {
        let element = cx.take_element()?;
        Ok(Html { names: element.children().map(|child| child.name().to_owned()).collect() })
    }
    #[derive(Default, Cook)]
    struct Mail {
        body: Html,
    }
    assert_eq!(from_str::<Mail>("<mail><body><html>hi</html></body></mail>").unwrap().body.names, ["html"]);
}

#[test]
fn a_name_is_spelt_one_way_everywhere() {
    let tags = library(|tags| {
        tags.tag_with("a", |cx| {
            let names: Vec<_> = cx.element().attributes().map(|it| it.written_name().to_owned()).collect();
            let (lang, href) = (cx.require_string("xml:lang")?.to_owned(), cx.take_attribute::<String>("{urn:x}href")?);
            Ok(format!("{names:?} {lang} {href:?} {:?}", cx.element().attribute("{urn:x}href")))
        });
    });
    let read: String = tags.load_str("<a xmlns:x='urn:x' xml:lang='en' x:href='h'/>").unwrap();
    assert_eq!(read, r#"["xml:lang", "x:href"] en Some("h") Some("h")"#);
}

#[test]
fn repeats_of_one_mistake_do_not_crowd_out_others() {
    let (_, said) = lenient::<Item>(&format!("<item>{}<n>x</n></item>", "<unknown/>".repeat(300)));
    assert!(said.contains("invalid value `x`"), "{said}");
    let different: String = (0..300).map(|at| format!("<unknown{at}/>")).collect();
    let (_, said) = lenient::<Item>(&format!("<item>{different}<n>x</n></item>"));
    assert!(said.contains("invalid value `x`"), "{said}");
}

#[test]
fn an_entry_without_its_value_is_a_mistake() {
    #[derive(Cook)]
    #[cook(tags)]
    enum Switch {
        On,
        Off,
    }
    #[derive(Cook)]
    struct Panel {
        #[cook(wrapped = "*")]
        switches: BTreeMap<String, Switch>,
    }
    assert_eq!(from_str::<Panel>("<panel><switches><fan><on/></fan></switches></panel>").unwrap().switches.len(), 1);
    assert_eq!(kind(from_str::<Panel>("<panel><switches><fan/></switches></panel>")), DiagnosticKind::Missing);
}

#[test]
fn a_nil_wrapper_is_no_nil_item() {
    #[derive(Debug, Cook)]
    struct Readings {
        #[cook(wrapped = "n")]
        list: Vec<Option<u8>>,
        #[cook(wrapped = "*")]
        map: Option<BTreeMap<String, Option<u8>>>,
    }
    let read = |content: &str| {
        let (readings, said) = lenient::<Readings>(&format!("<readings {XSI}>{content}</readings>"));
        (format!("{readings:?}"), said.lines().count())
    };
    let wrappers = read("<list xsi:nil='true'/><map xsi:nil='true'/>");
    assert_eq!(wrappers, ("Readings { list: [], map: None }".into(), 1));
    let items = read("<list><n xsi:nil='true'/></list><map><k xsi:nil='true'/></map>");
    assert_eq!(items, (r#"Readings { list: [None], map: Some({"k": None}) }"#.into(), 0));
}

#[test]
fn a_plural_element_that_holds_only_what_is_passed_over_has_no_items() {
    #[derive(Cook)]
    #[cook(ignore_unknown)]
    struct Order {
        items: Vec<Item>,
    }
    assert_eq!(from_str::<Order>("<order><items count='0'><note/></items></order>").unwrap().items, []);
}
