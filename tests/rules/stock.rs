//! The stock rules.

use cookxml::{Cook, Shared};
use cookxml_digester::{Call, Create, Link, NestedProperties, Param, SetProperties, Target, XmlElement, XmlNode};

use crate::support::*;

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct Bean {
    name: String,
    max_size: u8,
    #[cook(namespace = "urn:x", rename = "name")]
    other: String,
    #[cook(children)]
    beans: Vec<Bean>,
}

#[test]
fn set_properties_reports_every_bad_value_and_unknown_name() {
    let rules = |rule: SetProperties| rules(|rules| _ = rules.register::<Bean>().at("b").create::<Bean>().rule(rule));
    let bean: Bean = rules(SetProperties::new())
        .load_str("<b xmlns:x='urn:x' xml:lang='en' name=' a ' x:name='b' maxSize='1'/>")
        .unwrap();
    assert_eq!((bean.name.as_str(), bean.other.as_str(), bean.max_size), (" a ", "b", 1));
    let wrong = "<b nmae='' max-size='many'/>";
    let bad_value = "1:22: invalid value `many` for `max-size`: expected a whole number from 0 to 255";
    assert_eq!(
        mistakes(rules(SetProperties::new()).load_str::<Bean>(wrong)),
        format!("1:4: `Bean` has no setter `nmae`; did you mean `name`?\n{bad_value}")
    );
    assert_eq!(mistakes(rules(SetProperties::new().ignore_unknown()).load_str::<Bean>(wrong)), bad_value);
    assert_eq!(
        rules(SetProperties::new().warn_unknown().ignore("max-size"))
            .loader()
            .load::<Bean>(wrong)
            .unwrap()
            .diagnostics
            .len(),
        1
    );
}

#[test]
fn a_type_without_a_tag_has_no_properties() {
    let rules = rules(|rules| _ = rules.at("b").create::<Bean>().rule(SetProperties::new().ignore_unknown()));
    assert!(mistakes(rules.load_str::<Bean>("<b name=''/>")).starts_with("1:2: the library has no tag for `Bean`"));
}

#[test]
fn properties_come_from_attribute_pairs_bodies_and_children() {
    let rules = rules(|rules| {
        rules.register::<Bean>();
        rules.at("?").create::<Bean>();
        rules.at("pair/set").set_property("key", "to");
        rules.at("body/?").body_property_with(|cx| Ok(cx.element().name().to_owned()));
        rules.at("!nested").rule(NestedProperties::new().alias("title", "name").ignore("skip").raw());
    });
    let name = |xml: &str| rules.load_str::<Bean>(xml).map(|bean| bean.name);
    assert_eq!(name("<pair><set/><set key='name' to='a'/></pair>").unwrap(), "a");
    assert_eq!(mistakes(name("<pair><set key='name'/></pair>")), "1:8: <set> needs `to`");
    assert_eq!(mistakes(name("<pair><set key='age' to='1'/></pair>")), "1:17: `Bean` has no setter `age`");
    assert_eq!(name("<body><name> \u{a0}b </name></body>").unwrap(), "\u{a0}b");
    assert_eq!(name("<nested><skip/><title> c <x>no</x></title></nested>").unwrap(), " c ");
    assert_eq!(mistakes(name("<nested><age/></nested>")), "1:10: `Bean` has no setter `age`");
}

#[test]
fn a_tag_created_by_name_takes_attributes_checks_requirements_and_is_finished() {
    let rules = rules(|rules| {
        rules
            .tags()
            .tag_with("sum", |cx| cx.require_attribute::<u8>("ctor"))
            .setter("plus", |sum, n: u8| *sum += n)
            .required("plus")
            .finish(|sum| sum.to_string());
        rules.at("n").rule(Create::named_by("class")).set_properties();
    });
    assert_eq!(rules.load_str::<String>("<n class='sum' ctor='1' plus='2'/>").unwrap(), "3");
    assert_eq!(mistakes(rules.load_str::<String>("<n class='sum' ctor='1'/>")), "1:2: <n> needs `plus`");
    assert_eq!(
        mistakes(rules.load_str::<String>("<n class='sun'/>")),
        "1:11: no tag `sun` is registered; did you mean `sum`?"
    );
    assert_eq!(mistakes(rules.load_str::<String>("<n/>")), "1:2: <n> needs `class`");
}

#[test]
fn an_ignored_failure_skips_the_element_and_never_touches_the_parent() {
    let rules = rules(|rules| {
        rules.register::<Bean>().at("b").create::<Bean>();
        let factory = Create::new(|cx| cx.require_attribute::<bool>("ok").map(|_| Bean::default()));
        rules.at("b/*").rule(factory.ignore_failure()).set_properties().rule(Link::next_method("addBean"));
    });
    let loaded = rules.loader().load::<Bean>("<b><c name='lost'><d ok='1'/></c><c ok='1' name='kept'/></b>").unwrap();
    assert_eq!(loaded.value, Bean { beans: vec![Bean { name: "kept".into(), ..Bean::default() }], ..Bean::default() });
    assert_eq!(loaded.diagnostics.to_string(), "<input>:1:5: warning: <c> needs `ok`");
}

#[test]
fn a_parent_gets_its_child_complete_whatever_the_order_of_later_rules() {
    let rules = rules(|rules| {
        rules.at("a").create::<Log>();
        rules
            .at("a/b")
            .create::<String>()
            .rule(Call::new(|it: &mut String, (text,): (String,)| *it = text).with_body())
            .set_next(Log::push);
        rules.at("a/wrong").set_next(Log::push).create::<String>();
    });
    assert_eq!(rules.load_str::<Log>("<a><b>x</b></a>").unwrap(), ["x"]);
    assert!(mistakes(rules.load_str::<Log>("<a><wrong/></a>")).starts_with(
        "1:5: this element has no object to be handed on: the top of the stack is another's `Vec<String>`"
    ));
}

#[test]
fn an_object_goes_to_two_places_only_if_it_can_be_cloned() {
    struct Single;
    let rules = rules(|rules| {
        rules.at("a").create::<Log>();
        rules.at("a/b").create::<u8>().set_next(|log: &mut Log, n: u8| log.push(n.to_string()));
        rules
            .at("a/b/c")
            .create_with(|_| Ok(5u8))
            .set_next(|n: &mut u8, c: u8| *n += c)
            .set_root(|log: &mut Log, c: u8| log.push(format!("root{c}")))
            .set_top(|c: &mut u8, n: &mut u8| *c += *n);
        rules
            .at("a/single")
            .create_with(|_| Ok(Single))
            .set_next(|_: &mut Log, _: Single| {})
            .set_root(|_: &mut Log, _: Single| {});
    });
    assert_eq!(rules.load_str::<Log>("<a><b><c/><c/></b></a>").unwrap(), ["root5", "root10", "15"]);
    assert!(mistakes(rules.load_str::<Log>("<a><single/></a>")).starts_with("1:5: a `Single` is needed in two places"));
}

#[test]
fn a_handle_can_be_linked_at_its_start_tag_and_be_given_its_parent() {
    #[derive(Default, Cook)]
    #[cook(shared)]
    struct Node {
        name: String,
        #[cook(skip)]
        seen: Log,
    }
    let rules = rules(|rules| {
        rules.register::<Node>();
        rules
            .tags()
            .extend_tag::<Node>("node")
            .named_adder("see", |node, other: Shared<Node>| node.seen.push(format!("[{}]", other.borrow().name)));
        rules.at("n").rule(Create::tag("node")).set_properties();
        rules
            .at("n/n")
            .rule(Create::tag("node"))
            .rule(Link::next_method("see").on_begin())
            .set_properties()
            .rule(Link::top_method("see"));
        rules.at("n/n").set_next(|parent: &mut Shared<Node>, child: Shared<Node>| {
            parent.borrow_mut().seen.extend(child.borrow().seen.clone())
        });
    });
    assert_eq!(rules.load_str::<Shared<Node>>("<n name='p'><n name='c'/></n>").unwrap().borrow().seen, ["[]", "[p]"]);
}

#[test]
fn calls_gather_convert_and_check_their_parameters() {
    let rules = rules(|rules| {
        rules.at("a").create::<Log>();
        rules.at("a/one").call(|log: &mut Log, (n,): (u8,)| log.push(n.to_string())).param(Param::attribute(0, "n"));
        rules.at("a/none").call(|log: &mut Log, (): ()| log.push("none".into()));
        rules
            .at("a/two")
            .call(|log: &mut Log, it: (u8, Option<String>)| log.push(format!("{it:?}")))
            .param(Param::attribute(0, "n"));
        rules.at("a/two").call(|log: &mut Log, (text,): (String,)| log.push(text)).param(Param::body(0));
        rules.at("a/two/s").param(Param::body(1));
    });
    assert_eq!(
        rules.load_str::<Log>("<a><one/><one n=' 7'/><none/><two n='1'> t </two></a>").unwrap(),
        ["7", "none", "t", "(1, None)"]
    );
    assert_eq!(
        mistakes(rules.load_str::<Log>("<a><one n='x'/></a>")),
        "1:12: invalid value `x`: expected a whole number from 0 to 255"
    );
    assert_eq!(mistakes(rules.load_str::<Log>("<a><two/></a>")), "1:5: parameter 0, a `u8`, is not given");
    assert_eq!(
        mistakes(rules.load_str::<Log>("<a><two><s/></two></a>")),
        "1:10: parameter 1 is given, but the call has 1, counted from 0"
    );
}

#[test]
fn a_parameter_from_the_stack_is_moved_or_cloned() {
    struct Single(String);
    let rules = rules(|rules| {
        rules.at("a").create::<Log>();
        rules.at("a/m").create_with(|_| Ok(3u8));
        rules
            .at("a/m")
            .rule(
                Call::new(|log: &mut Log, (n, it): (u8, Single)| log.push(format!("{n}{}", it.0)))
                    .on(Target::FromTop(1)),
            )
            .param(Param::stack(0, 0));
        rules
            .at("a/m/s")
            .create_with(|_| Ok(Single(String::new())))
            .param(Param::stack(1, 0))
            .body(|it: &mut Single, text| it.0 = text);
    });
    assert_eq!(rules.load_str::<Log>("<a><m><s>x</s></m></a>").unwrap(), ["3x"]);
}

#[test]
fn a_node_keeps_all_that_it_held_and_no_rule_fires_inside() {
    let rules = rules(|rules| {
        rules.at("a/e").rule(Create::element());
        rules.at("a/f").rule(Create::fragment());
        rules.at("*/inner").on_begin(|_| Err("fired".into()));
    });
    let content = "<x:inner x:k='a\"&#10;' xmlns=''/> <i>1</i> <?pi go?>a&lt;<![CDATA[<&]]>b&#13;<!-- c -->";
    let element: XmlElement =
        rules.load_str(&format!("<a xmlns:x='urn:x' xmlns='urn:d'><e>{content}</e></a>")).unwrap();
    let written = r#"<e xmlns:x="urn:x" xmlns="urn:d"><x:inner xmlns="" x:k="a&#34;&#10;"/> <i>1</i> <?pi go?>a&lt;<![CDATA[<&]]>b&#13;<!-- c --></e>"#;
    assert_eq!(element.to_string(), written);
    assert_eq!(XmlElement::copy(cookxml::Document::parse(written).unwrap().root()), element);
    let fragment: Vec<XmlNode> = rules.load_str("<a xmlns:x='urn:x'><f>t<x:inner/></f></a>").unwrap();
    assert_eq!(fragment.iter().map(XmlNode::to_string).collect::<Log>(), ["t", r#"<x:inner xmlns:x="urn:x"/>"#]);
}

#[test]
fn a_parameter_that_is_given_twice_is_not_lost() {
    let mut rules = cookxml_digester::RuleSet::builder();
    rules.at("a").create::<Vec<(u8,)>>().call(Vec::<(u8,)>::push);
    rules.at("a/b").param(cookxml_digester::Param::body(0));
    let rules = rules.build().unwrap();
    assert_eq!(rules.load_str::<Vec<(u8,)>>("<a><b>1</b></a>").unwrap(), [(1,)]);
    let error = rules.load_str::<Vec<(u8,)>>("<a><b>1</b><b>2</b></a>").unwrap_err().to_string();
    assert!(error.starts_with("<input>:1:13: parameter 0 of the call is given twice"), "{error}");
}

#[test]
fn the_markup_types_are_the_cores_under_their_old_paths() {
    let element: cookxml_digester::XmlElement = cookxml::from_str("<a k='v'>t</a>").unwrap();
    let attribute: &cookxml_digester::XmlAttribute = &element.attributes[0];
    assert_eq!((attribute.value.as_str(), &element.children[0]), ("v", &cookxml_digester::XmlNode::Text("t".into())));
}
