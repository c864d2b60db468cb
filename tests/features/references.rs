//! Ids and variables.

use cookxml::{DiagnosticKind, Shared};

use crate::support::*;

#[test]
fn a_reference_to_a_handle_is_the_same_object_and_its_attributes_accumulate() {
    let xml = "<node><node id='a' name='x'/><idref ctor='a' size='2'/><node idref='a' name='y'><node name='z'/></node></node>";
    let root: Shared<Node> = nodes().load_str(xml).unwrap();
    let children = &root.borrow().children;
    assert!(children[0].ptr_eq(&children[1]) && children[0].ptr_eq(&children[2]));
    assert_eq!((children[0].borrow().show(), children[0].borrow().size), ("y(z)".into(), 2));
}

#[test]
fn a_reference_to_a_cloneable_value_is_a_copy() {
    assert_eq!(
        log(&nodes(), "<log><log id='a' v='1'/><idref ctor='a' v='2'/><idref ctor='a'/></log>"),
        "v=1 v=1 v=2 v=1"
    );
}

#[test]
fn a_reference_to_anything_else_says_what_to_change() {
    assert_eq!(
        mistakes(nodes().load_str::<Log>("<log><once id='a'/><idref ctor='a'/></log>")),
        "1:33: the id `a` names a `Once`, which has only one owner (it is defined here: 1:16); \
         register its tag as `shared` to use one object twice, or as `cloneable` to copy it"
    );
    assert_eq!(
        mistakes(nodes().load_str::<Log>("<log><once var='a'/></log>")),
        "1:17: `var` cannot keep a `Once`, which has only one owner; register its tag as `shared` or `cloneable`"
    );
    assert_eq!(
        mistakes(shown("<node><log id='a' add='no'/><node idref='a'/></node>")),
        "1:42: <node> works on `Shared<Node>`, but this object is a `Vec<String>`"
    );
}

#[test]
fn an_unknown_late_or_repeated_id_shows_the_places() {
    assert_eq!(
        mistakes(shown("<node><node id='file'/><idref ctor='fiel'/></node>")),
        "1:37: there is no id `fiel`; did you mean `file`?"
    );
    assert_eq!(
        mistakes(shown("<node><idref ctor='a'/><node id='a'/></node>")),
        "1:20: there is no id `a` (it is defined later, here, but must come first: 1:34)"
    );
    assert_eq!(
        mistakes(shown("<node><node id='a'/><node id='a'/></node>")),
        "1:31: the id `a` is defined twice (it is first defined here: 1:17)"
    );
}

#[test]
fn in_a_lenient_load_the_later_of_two_ids_counts() {
    let xml = "<node><node id='a' name='1'/><node id='a' name='2'/><idref ctor='a'/></node>";
    assert_eq!(nodes().loader().lenient(true).load::<Shared<Node>>(xml).unwrap().value.borrow().show(), "(1 2 2)");
}

#[test]
fn an_id_in_an_element_that_failed_is_no_second_mistake() {
    assert_eq!(
        mistakes(shown("<node><ndoe><node id='a'/></ndoe><idref ctor='a'/></node>")),
        "1:8: unknown tag <ndoe>; did you mean `node`?"
    );
}

#[test]
fn no_object_gets_inside_itself() {
    assert_eq!(
        mistakes(shown("<node id='a'><node><idref ctor='a'/></node></node>")),
        "1:21: this would put an object inside itself (the object is defined here: 1:11)"
    );
    assert_eq!(
        mistakes(nodes().load_str::<Log>("<log id='a'><idref ctor='a'/></log>")),
        "1:26: the id `a` is used inside its own element (it is defined here: 1:10)"
    );
    for roundabout in [
        "<node id='a'><node><node id='b'/></node></node><idref ctor='b'><idref ctor='a'/></idref>",
        "<node id='a'/><node var='b'><idref ctor='a'/></node><idref ctor='a' add='no'><varref ctor='b' setas='first'/></idref>",
        "<node id='a'/><idref ctor='a' id='b'/><idref ctor='a'><idref ctor='b'/></idref>",
        "<node id='a'><first><idref ctor='a'/></first></node>",
    ] {
        let twice = format!("<node>{roundabout}</node>");
        let kinds: Vec<_> = failure(shown(&twice)).diagnostics().iter().map(|it| it.kind()).collect();
        assert_eq!(kinds, [DiagnosticKind::Cycle], "{roundabout}");
    }
}

#[test]
fn an_open_handle_can_be_changed_from_inside_without_being_added() {
    assert_eq!(
        shown("<node id='a'><node name='b'><idref ctor='a' add='false' name='a'/></node></node>").unwrap(),
        "a(b)"
    );
}

#[test]
fn names_go_in_before_a_load_and_come_out_typed() {
    let mine = Shared::new(Node::default());
    let xml = "<node var='root'><idref ctor='mine' name='x'/><varref ctor='n' setas='size'/>\
               <noadd><list id='list'><int value='1'/></list></noadd></node>";
    let loaded = nodes().loader().id("mine", mine.clone()).var("n", 4u32).load::<Shared<Node>>(xml).unwrap();
    assert_eq!((mine.borrow().name.as_str(), loaded.value.borrow().size), ("x", 4));
    assert!(loaded.scope.var::<Shared<Node>>("root").unwrap().ptr_eq(&loaded.value));
    assert_eq!(loaded.scope.id::<Vec<i32>>("list").unwrap(), [1]);
    assert_eq!(
        loaded.scope.var::<bool>("n").unwrap_err().to_string(),
        "for the variable `n`: expected `bool`, found `u32`"
    );
}

#[test]
fn a_helpers_id_points_at_its_product() {
    let library = library(|tags| {
        tags.common();
        tags.tag::<u8>("double2").setter("of", |it, of| *it = of).finish(|it| u32::from(it) * 2);
    });
    let xml = "<list><double2 id='a' of='4'/><idref ctor='a'/><double2 idref='a'/></list>";
    assert_eq!(library.load_str::<Vec<u32>>(xml).unwrap(), [8, 8, 8]);
}

#[test]
fn a_no_add_object_stays_one_however_it_is_named_again() {
    let library = library(|tags| {
        tags.extend(&nodes());
        tags.tag::<Node>("loose").shared().no_add();
    });
    let load = |again: &str| library.load_str::<Shared<Node>>(&format!("<node name='a'><loose id='l'/>{again}</node>"));
    assert_eq!(load("<node idref='l'/><idref ctor='l' tag='node'/>").unwrap().borrow().show(), "a");
    assert_eq!(mistakes(load("<idref ctor='l' setas='first'/>")), "1:32: this object goes into no parent");
}

#[derive(Clone, Default, cookxml::Cook)]
#[cook(common, on_end = in_order)]
struct Range {
    #[cook(required)]
    min: u8,
    max: u8,
    #[cook(location)]
    at: Option<cookxml::Location>,
    #[cook(skip)]
    checks: u8,
}

fn in_order(range: &mut Range, _: &mut cookxml::Context<'_>) -> Result<(), cookxml::BoxError> {
    range.checks += 1;
    if range.min > range.max { Err("min is above max".into()) } else { Ok(()) }
}

#[test]
fn a_changed_copy_is_checked_and_has_its_own_place() {
    let load = |again: &str| {
        cookxml::from_str::<Vec<Range>>(&format!("<list><range id='a' min='1' max='5'/>\n{again}</list>"))
    };
    assert_eq!(mistakes(load("<range idref='a' min='9'/>")), "2:2: in <range>: min is above max");
    assert_eq!(mistakes(load("<idref ctor='a'><min>9</min></idref>")), "2:2: in <idref>: min is above max");
    let ranges = load("<idref ctor='a' max='7'/>\n<idref ctor='a' id='b'> </idref>").unwrap();
    let seen: Vec<_> = ranges.iter().map(|it| (it.min, it.max, it.at.as_ref().unwrap().line(), it.checks)).collect();
    assert_eq!(seen, [(1, 5, 1, 1), (1, 7, 2, 2), (1, 5, 1, 1)]);
}

#[test]
fn a_changed_handle_is_checked_once_its_own_element_has_ended_and_no_start_hook_runs_again() {
    let library = library(|tags| {
        tags.extend(&nodes());
        tags.extend_tag::<Node>("node")
            .on_start(|node, _| {
                node.name = "new".into();
                Ok(())
            })
            .on_end(|node, _| if node.size == 1 { Err("one".into()) } else { Ok(()) });
    });
    let load = |xml: &str| library.load_str::<Shared<Node>>(xml).map(|node| node.borrow().show());
    assert_eq!(mistakes(load("<node><node id='a'/><idref ctor='a' size='1'/></node>")), "1:22: in <idref>: one");
    assert_eq!(load("<node><node id='a' name='a'/><idref ctor='a' size='2'/></node>").unwrap(), "new(a a)");
    assert_eq!(load("<node id='a'><idref ctor='a' add='no' size='1'/><size>2</size></node>").unwrap(), "new");
}

#[test]
fn a_supplied_handle_is_one_object_under_all_its_names() {
    let mut mine = Shared::new(Node::default());
    let loader = |it: &Shared<Node>| nodes().loader().id("a", it.clone()).id("b", it.clone()).var("c", it.clone());
    for inner in ["<idref ctor='b'/>", "<node><varref ctor='c'/></node>"] {
        let error = failure(loader(&mine).load::<Shared<Node>>(&format!("<idref ctor='a'>{inner}</idref>")));
        assert_eq!(error.diagnostics()[0].message(), "this would put an object inside itself");
    }
    let error = failure(loader(&mine).load_into(&mut mine, "<node><idref ctor='a'/></node>"));
    assert_eq!(error.diagnostics()[0].kind(), DiagnosticKind::Cycle);
    assert!(loader(&mine).load::<Shared<Node>>("<node><idref ctor='a'/><idref ctor='b'/></node>").is_ok());
}

#[test]
fn a_reference_an_include_or_null_in_a_setters_element_is_its_value_unless_the_value_takes_it() {
    #[derive(Clone, Debug, Default, cookxml::Cook)]
    struct User(#[cook(text)] String);
    #[derive(Clone, Debug, Default, cookxml::Cook)]
    struct Database {
        #[cook(required)]
        host: String,
        #[cook(children)]
        users: Vec<User>,
    }
    #[derive(Default, cookxml::Cook)]
    #[cook(common)]
    struct App {
        db: Option<Database>,
    }
    let load = |db: &str| {
        let files = cookxml::MemoryResolver::new()
            .file("whole", "<database host='w'/>")
            .file("field", "<db host='f'/>")
            .file("parts", "<base host='p'/>")
            .file("loop", "<include ctor='loop'/>")
            .file("broken", "<database");
        let xml = format!(
            "<app><noadd><database id='h' var='v' host='h'/><user id='u'>x</user></noadd>\n<db>{db}</db></app>"
        );
        let app = cookxml::from_input::<App>(cookxml::Input::text(&xml).resolver(files));
        app.map(|app| app.db.map(|db| format!("{}{}", db.host, db.users.len())))
    };
    for (db, expected) in [
        ("<idref ctor='h'/>", Some("h0")),
        ("<varref ctor='v' host='g'/>", Some("g0")),
        ("<object ctor='database' host='o'/>", Some("o0")),
        ("<include ctor='#h'/>", Some("h0")),
        ("<include ctor='whole'/>", Some("w0")),
        ("<include ctor='field'/>", Some("f0")),
        ("<null/>", None),
        ("<include ctor='parts'/>", Some("p0")),
        ("<idref ctor='u'/><host>k</host>", Some("k1")),
        ("<include ctor='#u'/><host>k</host>", Some("k1")),
    ] {
        assert_eq!(load(db).unwrap().as_deref(), expected, "{db}");
    }
    for (db, kind) in [
        ("<idref ctor='absent'/>", DiagnosticKind::Reference),
        ("<include ctor='loop'/>", DiagnosticKind::Cycle),
        ("<include ctor='broken'/>", DiagnosticKind::Syntax),
    ] {
        assert_eq!(failure(load(db)).diagnostics().iter().map(|it| it.kind()).collect::<Vec<_>>(), [kind], "{db}");
    }
}

#[test]
fn names_from_an_earlier_load_give_way_and_still_show_a_cycle() {
    #[derive(Default)]
    struct Node(Vec<cookxml::Shared<Node>>);
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.common();
    tags.tag::<Node>("node").shared().adder(|node, child| node.0.push(child));
    let library = tags.build().unwrap();
    let first = library.loader().load::<cookxml::Shared<Node>>("<node id='a' var='b'/>").unwrap();
    let load = |xml: &str| library.loader().names_from(&first.scope).load::<cookxml::Shared<Node>>(xml);

    assert!(load("<varref ctor='b'/>").unwrap().value.ptr_eq(&first.value));
    assert!(!load("<node id='a'/>").unwrap().scope.id::<cookxml::Shared<Node>>("a").unwrap().ptr_eq(&first.value));
    assert!(load("<node id='a'><node id='a'/></node>").is_err());
    let cycle = load("<idref ctor='a'><varref ctor='b'/></idref>").err().unwrap();
    assert_eq!(cycle.diagnostics()[0].kind(), cookxml::DiagnosticKind::Cycle);
}
