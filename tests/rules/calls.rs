//! Parameters, constructors, and closures that fail.

use cookxml::{Cook, Shared};
use cookxml_digester::{Call, Create, Link, Param, RuleSetBuilder, Target};

use crate::support::*;

#[derive(Clone, Debug, Default, PartialEq, Cook)]
struct Bean {
    name: String,
    size: u8,
    tags: Vec<String>,
    #[cook(converter = hex)]
    colour: u32,
    #[cook(children)]
    beans: Vec<Bean>,
}

fn hex(text: &str) -> Result<u32, std::num::ParseIntError> {
    u32::from_str_radix(text, 16)
}

fn named(name: &str) -> Bean {
    Bean { name: name.into(), ..Bean::default() }
}

#[test]
fn an_elements_own_object_is_a_parameter_only_once_it_is_filled() {
    #[derive(Default)]
    struct Single(String);
    let add = || Call::new(|log: &mut Log, (bean,): (Bean,)| log.push(bean.name)).on(Target::FromTop(1));
    let rules = rules(|rules| {
        rules.register::<Bean>().at("a").create::<Log>();
        rules.at("a/nested").create::<Bean>().nested_properties().rule(add()).param(Param::stack(0, 0));
        rules
            .at("a/called")
            .create::<Bean>()
            .rule(Call::method("name", 1).with_body())
            .rule(add())
            .param(Param::stack(0, 0));
        rules.at("a/both").create::<Bean>().rule(add()).param(Param::stack(0, 0)).body_property("name");
        rules.at("a/both").set_next(|log: &mut Log, bean: Bean| log.push(bean.name + "!"));
        rules.at("a/inner").call(|log: &mut Log, (bean,): (Bean,)| log.push(bean.name)).create::<Bean>();
        rules.at("a/inner/take").param(Param::stack(0, 0));
        rules.at("a/inner/name").body_property("name");
        rules
            .at("a/single")
            .create::<Single>()
            .body(|it: &mut Single, text| it.0 = text)
            .rule(Call::new(|log: &mut Log, (it,): (Single,)| log.push(it.0)).on(Target::FromBottom(0)))
            .param(Param::stack(0, 0));
    });
    let xml = "<a><nested><name>1</name></nested><called>2</called><both>3</both>\
               <inner><take/><name>4</name></inner><single>5</single></a>";
    assert_eq!(clean::<Log>(&rules, xml), ["1", "2", "3", "3!", "4", "5"]);
}

#[test]
fn a_repeated_parameter_is_collected_for_a_list() {
    type Lists = (Vec<String>, Option<Vec<u8>>, Vec<Bean>);
    let with = |first: fn() -> Param| {
        rules(|rules| {
            rules.register::<Bean>().at("a").create::<Lists>().call(|it: &mut Lists, all: Lists| *it = all);
            rules.at("a/s").param(first());
            rules.at("a/n").param(Param::body(1));
            rules.at("a/b").create::<Bean>().set_properties().param(Param::stack(2, 0));
        })
    };
    let (plain, items) = (with(|| Param::body(0)), with(|| Param::body(0).item()));
    let xml = "<a><s>x y</s><n>1</n><b name='b'/><s>z</s><n>2</n></a>";
    assert_eq!(clean::<Lists>(&plain, xml), (vec!["x y".into(), "z".into()], Some(vec![1, 2]), vec![named("b")]));
    let split: Lists = (vec!["x".into(), "y".into()], None, vec![]);
    assert_eq!(clean::<Lists>(&with(|| Param::body(0).list()), "<a><s>x y</s></a>"), split);
    let (lists, warning) = lenient::<Lists>(&plain, "<a><s>x y</s></a>");
    assert!(lists == split && warning.starts_with("1:7: warning: this text is split into a list"), "{warning}");
    let constructing = rules(|rules| {
        rules.at("a").construct(|(all,): (Log,)| all);
        rules.at("a/s").param(Param::body(0));
    });
    assert_eq!(clean::<Log>(&constructing, "<a><s>x y</s></a>"), ["x y"]);
    assert_eq!(clean::<Lists>(&items, "<a><s>x y</s></a>").0, ["x y"]);
    assert!(lenient::<Lists>(&plain, "<a><n>1</n><n>x</n></a>").1.starts_with("1:15: invalid value `x`"));

    let file = "<call-method-rule pattern='a' methodname='setTags' paramcount='1'/><call-param-rule pattern='a/t' paramnumber='0'/>\
                <call-method-rule pattern='a/b' methodname='setName' paramcount='1'/><call-param-rule pattern='a/b/n' paramnumber='0'/>";
    let rules = with_file(file, |it| _ = it.register::<Bean>().at("a").create::<Bean>()).unwrap();
    let (bean, warning) = lenient::<Bean>(&rules, "<a><t>x y</t><t>z</t><b><n>1</n><n>2</n></b></a>");
    assert_eq!((bean.tags, bean.name), (vec!["x y".into(), "z".into()], "2".into()));
    assert!(warning.starts_with("1:34: warning: parameter 0 of the call is given twice"), "{warning}");
}

#[test]
fn a_lenient_load_goes_on_after_a_bad_value_for_a_call() {
    let rules = rules(|rules| {
        rules.register::<Bean>().at("a").create::<Bean>();
        rules.tags().extend_tag::<Bean>("bean").method("grow", |it, (by,): (u8,)| it.size += by);
        rules
            .at("a/f")
            .call(|it: &mut Bean, (by, _): (u8, bool)| it.size += by)
            .param(Param::body(0))
            .param(Param::attribute(1, "b"));
        rules.at("a/m").rule(Call::method("grow", 1).with_body());
        rules.at("a/s").rule(Call::method("setColour", 1).with_body());
    });
    let (bean, errors) =
        lenient::<Bean>(&rules, "<a><f b='on'>x</f><f>1</f><m>y</m><s>z</s><f b='on'>1</f><m>2</m></a>");
    assert_eq!(
        (bean.size, errors.replace(": expected a whole number from 0 to 255", "").as_str()),
        (
            3,
            "1:14: invalid value `x`\n1:20: parameter 1, a `bool`, is not given\n1:30: invalid value `y`\n\
             1:38: invalid value `z`: invalid digit found in string"
        )
    );
    assert_eq!(clean::<Bean>(&rules, "<a><s>10</s></a>").colour, 16);
}

#[test]
fn a_constructor_gets_its_parameters_from_anywhere_in_its_element_before_other_rules_fire() {
    let rules = rules(|rules| {
        rules.register::<Bean>().at("r").create::<Bean>();
        let make = |(name, size, first): (String, u8, Option<Bean>)| Bean {
            size,
            beans: Vec::from_iter(first),
            ..named(&name)
        };
        rules
            .at("*/b")
            .construct(make)
            .set_properties()
            .param(Param::attribute(0, "name"))
            .rule(Link::next_method("addBean"));
        rules.at("*/b/deep/n[2]").param(Param::body(1));
        rules.at("*/b/first").create::<Bean>().param(Param::stack(2, 0)).nested_properties();
        rules.at("*/b/tag").call(|it: &mut Bean, (tag,): (String,)| it.tags.push(tag));
        rules.at("*/b/tag/n").param(Param::body(0));
    });
    let size = |n: u8| format!("<deep><n/><n>{n}</n></deep>");
    let xml = format!(
        "<r><b name='o' colour='f'><tag><n>t</n></tag><b name='i'>{}</b><first><name>f</name></first>{}</b></r>",
        size(1),
        size(2)
    );
    let beans = vec![named("f"), Bean { size: 1, ..named("i") }];
    assert_eq!(
        clean::<Bean>(&rules, &xml).beans,
        [Bean { size: 2, colour: 15, tags: vec!["t".into()], beans, ..named("o") }]
    );

    let (root, errors) = lenient::<Bean>(&rules, &format!("<r><b name='lost'/><b name='kept'>{}</b></r>", size(1)));
    assert_eq!((root.beans.len(), errors.as_str()), (1, "1:5: parameter 1, a `u8`, is not given"));
}

#[test]
fn a_rule_file_constructs_by_class_and_count_with_defaults() {
    let register = |rules: &mut RuleSetBuilder| {
        rules.register::<Bean>().constructor("my.Bean", |(name,): (String,)| named(&name));
        rules.constructor("my.Bean", |(name, size): (Option<String>, u8)| Bean {
            size,
            ..named(&name.unwrap_or("?".into()))
        });
        rules.constructor_with("my.Failing", |_: (String, u8), _| Err::<Bean, _>("no".into()));
    };
    let file = |types: &str| {
        let create = format!("<object-create-rule classname='my.Bean' attrname='class' {types}/>");
        let params = "<call-param-rule paramnumber='0' attrname='n'/><call-param-rule pattern='s' paramnumber='1'/>";
        with_file(&format!("<pattern value='b'>{create}{params}<set-properties-rule/></pattern>"), register)
    };
    let rules = file("paramtypes='java.lang.String,int' params='null, 7'").unwrap();
    assert_eq!(clean::<Bean>(&rules, "<b n='a' colour='f'><s>1</s></b>"), Bean { size: 1, colour: 15, ..named("a") });
    assert_eq!(clean::<Bean>(&rules, "<b/>"), Bean { size: 7, ..named("?") });
    assert_eq!(mistakes(rules.load_str::<Bean>("<b class='my.Failing' n=''/>")), "1:2: no");
    assert!(
        mistakes(rules.load_str::<Bean>("<b class='x'/>"))
            .starts_with("1:11: `x` has no constructor with 2 parameters")
    );
    assert!(mistakes(file("paramtypes='a,b,c'")).starts_with("2:21: `my.Bean` has no constructor with 3 parameters"));
    assert!(mistakes(file("paramtypes='a,b' params='a,b'")).starts_with("2:21: invalid value `b`"));
    assert!(mistakes(file("paramtypes='a,b' params='a'")).ends_with("`params` has 1 values for 2 `paramtypes`"));
}

#[test]
fn a_constructor_without_parameters_leaves_an_outer_call_open() {
    let rules = rules(|rules| {
        rules.at("a").create::<u8>().call(|it: &mut u8, (n, m): (u8, u8)| *it = n + m);
        rules.at("a/b").construct(|(): ()| 1u8).param(Param::stack(0, 0)).param(Param::body(1));
    });
    assert_eq!(clean::<u8>(&rules, "<a><b>2</b></a>"), 3);
}

#[test]
fn a_closure_that_fails_is_a_located_error_that_keeps_its_cause() {
    let full = || Err(std::io::Error::other("the disk is full").into());
    let rules = rules(|rules| {
        rules.at("a").create::<u8>();
        rules.at("a/next").create::<u8>().set_next_with(move |_: &mut u8, _: u8, _| full());
        rules.at("a/root").create::<u8>().set_root_with(move |_: &mut u8, _: u8, _| full());
        rules.at("a/top").create::<u8>().set_top_with(move |_: &mut u8, _: &mut u8, _| full());
        rules.at("a/call").call_with(move |_: &mut u8, (): (), _| full());
        rules
            .at("a/value")
            .body_with(move |_: &mut u8, _: u8, _| full())
            .attribute_with("k", move |_: &mut u8, _: u8, _| full());
    });
    for name in ["next", "root", "top", "call"] {
        let error = rules.loader().lenient(true).load::<u8>(&format!("<a><{name}/><{name}/></a>")).unwrap_err();
        assert_eq!(error.to_string(), "<input>:1:5: the disk is full");
        assert!(error.diagnostics()[0].cause().is_some_and(|cause| cause.is::<std::io::Error>()));
    }
    assert_eq!(
        lenient::<u8>(&rules, "<a><value k='1'>2</value></a>").1,
        "1:14: invalid value `1`: the disk is full\n1:17: invalid value `2`: the disk is full"
    );
}

#[test]
fn a_method_that_gets_a_copy_of_its_parent_is_warned_of_once() {
    let rules = rules(|rules| {
        rules.register::<Bean>().at("a").create::<Bean>();
        rules.tags().tag::<u8>("child").named_adder("join", |_, mut parent: Bean| parent.beans.clear());
        rules.at("a/c").create::<u8>().rule(Link::top_method("join"));
        rules.tags().tag::<Log>("log").shared();
        rules
            .tags()
            .extend_tag::<u8>("child")
            .named_adder("note", |_, log: Shared<Log>| log.borrow_mut().push("c".into()));
        rules.at("log").rule(Create::tag("log"));
        rules.at("log/c").create::<u8>().rule(Link::top_method("note"));
    });
    assert_eq!(
        lenient::<Bean>(&rules, "<a><c/><c/></a>").1,
        "1:5: warning: `join` gets a copy of the `Bean`, so any change that it makes there is lost; \
         register the parent's tag as `shared`"
    );
    assert_eq!(*clean::<Shared<Log>>(&rules, "<log><c/></log>").borrow(), ["c"]);
}
